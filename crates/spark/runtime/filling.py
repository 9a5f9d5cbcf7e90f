"""Values for gaps."""

import functools
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from .job import col
from .tables import ROW, figures, in_order, in_own_order, numbered


def simplest(value: Any) -> Column:
    """A whole value stays whole, so that filling with it does not change a column's type."""
    return F.lit(int(value) if value is not None and value == int(value) and abs(value) < 2**53 else value)


def fill_per_group(table: DataFrame, learned: DataFrame) -> DataFrame:
    """`learned` has the keys, and then the column to fill."""
    *per, name = learned.columns
    keys = [f"_quern_key{at}" for at in range(len(per))]
    same = functools.reduce(
        Column.__and__, (col(each).eqNullSafe(F.col(key)) for each, key in zip(per, keys)), F.lit(True)
    )
    joined = numbered(table).join(learned.toDF(*keys, "_quern_value"), same, "left")
    return in_order(joined.withColumn(name, F.coalesce(col(name), "_quern_value"))).drop(*keys, "_quern_value")


def most_common(table: DataFrame, per: list[str], name: str, orders: Any = None) -> DataFrame:
    """Of equally common values it takes the lowest, where Spark's mode takes any."""
    counts = table.where(col(name).isNotNull()).groupBy(*map(col, [*per, name])).agg(F.count("*").alias("_quern_rows"))
    return counts.groupBy(*map(col, per)).agg(
        F.min_by(col(name), F.struct(-F.col("_quern_rows"), in_own_order(name, orders))).alias(name)
    )


def fill_from_neighbours(table: DataFrame, donors: DataFrame, names: list[str], k: int) -> DataFrame:
    """As scikit-learn's KNNImputer. Every row with a gap is compared with every donor."""
    others = [F.col(f"_quern_donor{at}") for at in range(len(names))]
    donors = numbered(donors).select(
        F.col(ROW).alias("_quern_donor"), *(col(n).alias(f"_quern_donor{at}") for at, n in enumerate(names))
    )
    gaps = F.array_compact(F.array(*(F.pow(col(name) - other, 2) for name, other in zip(names, others))))
    distance = F.aggregate(gaps, F.lit(0.0), lambda total, gap: total + gap) / F.size(gaps)
    table = filled = numbered(table).cache()
    for name, other, overall in zip(names, others, figures(donors, *map(F.mean, others))):
        pairs = (
            table.where(col(name).isNull())
            .crossJoin(donors.where(other.isNotNull()))
            .withColumn("_quern_far", distance)
        )
        place = F.row_number().over(Window.partitionBy(ROW).orderBy("_quern_far", "_quern_donor"))
        nearest = (
            pairs.where(F.col("_quern_far").isNotNull())
            .withColumn("_quern_place", place)
            .where(F.col("_quern_place") <= k)
        )
        filled = filled.join(nearest.groupBy(ROW).agg(F.mean(other).alias("_quern_mean")), ROW, "left")
        filled = filled.withColumn(name, F.coalesce(col(name), "_quern_mean", F.lit(overall))).drop("_quern_mean")
    return in_order(filled).cache()
