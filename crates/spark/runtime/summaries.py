"""Pivots and statistics."""

import math
from collections.abc import Callable

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from .job import col, kinds
from .tables import categories, category_number, figures, in_own_order, shown


def missing_figures(name: str) -> dict[str, Column]:
    return {"missing": F.count_if(col(name).isNull()), "share": F.mean(col(name).isNull().cast("int"))}


def pivoted(
    table: DataFrame, rows: list[str], across: str, summary: Column, order: Column, empty: int | None
) -> DataFrame:
    found = (
        table.select(col(across), order.alias("_quern_order"))
        .distinct()
        .orderBy(F.asc_nulls_last("_quern_order"))
        .take(20_000)
    )
    places = category_number(across, [row[0] for row in found])
    keys = [col(name).alias(f"_quern_key{at}") for at, name in enumerate(rows)]
    wide = (
        table.withColumn("_quern_place", places)
        .groupBy(*keys)
        .pivot("_quern_place", list(range(len(found))))
        .agg(summary)
    )
    wide = wide if empty is None else wide.fillna(empty, wide.columns[len(rows) :])
    return wide.toDF(*rows, *(shown(row[0]) or "(blank)" for row in found))


def per_column(table: DataFrame, names: list[str], measures: Callable[[str], dict[str, Column]]) -> DataFrame:
    """One row of aggregates for each column, in one pass."""
    rows = [F.struct(F.lit(name).alias("column"), *(v.alias(k) for k, v in measures(name).items())) for name in names]
    return table.agg(F.array(*rows).alias("rows")).select(F.inline("rows"))


def description(name: str) -> dict[str, Column]:
    x = col(name).cast("double")
    quartiles = {"p25": F.percentile(x, 0.25), "median": F.median(x), "p75": F.percentile(x, 0.75)}
    return {"count": F.count(x), "mean": F.mean(x), "std": F.stddev(x), "min": F.min(x), **quartiles, "max": F.max(x)}


def column_profile(table: DataFrame, orders: dict[str, list[str]]) -> DataFrame:
    rows = []
    for name, kind in kinds(table):
        x, place = col(name), in_own_order(name, orders)
        ends = F.min_by(x, place), F.max_by(x, place)
        missing, distinct, low, high = figures(table, F.count_if(x.isNull()), F.count_distinct(x), *ends)
        common = (categories(table.where(x.isNotNull()), name, 1, orders) or [None])[0]
        rows.append((name, kind, missing, distinct, *(None if v is None else shown(v) for v in (common, low, high))))
    schema = "column string, type string, missing long, distinct long, most_common string, min string, max string"
    return table.sparkSession.createDataFrame(rows, schema)


def correlation_table(table: DataFrame, rows: list[str], names: list[str], spearman: bool = False) -> DataFrame:
    """Each pair uses the rows that have both values."""

    def ranked(x: Column, other: Column) -> Column:
        has_both = x.isNotNull() & other.isNotNull()
        below, equal = (
            F.rank().over(Window.partitionBy(has_both).orderBy(x)),
            F.count("*").over(Window.partitionBy(has_both, x)),
        )
        return F.when(has_both, below + (equal - 1) / 2)

    pairs = [(col(row), col(name)) for row in rows for name in names]
    if spearman:
        table = table.select(*(F.array(ranked(a, b), ranked(b, a)).alias(f"_{at}") for at, (a, b) in enumerate(pairs)))
        pairs = [(F.col(name)[0], F.col(name)[1]) for name in table.columns]
    values = iter(figures(table, *(F.nanvl(F.corr(a, b), F.lit(None)) for a, b in pairs)))
    schema = ", ".join(["_name string", *(f"_{at} double" for at in range(len(names)))])
    return table.sparkSession.createDataFrame([(row, *(next(values) for _ in names)) for row in rows], schema).toDF(
        "column", *names
    )


def chi_square(table: DataFrame, a: str, b: str) -> dict[str, float]:
    cells = table.groupBy(col(a).alias("a"), col(b).alias("b")).count().dropna()
    totals = [F.sum("count").over(Window.partitionBy(side)) for side in ("a", "b")]
    cells = cells.withColumn("term", F.pow("count", 2) / totals[0] / totals[1])
    rows, terms, down, across = figures(
        cells, F.sum("count"), F.sum("term"), F.count_distinct("a"), F.count_distinct("b")
    )
    if min(down, across) < 2:
        return {}
    statistic, freedom = max(rows * (terms - 1), 0.0), (down - 1) * (across - 1)
    # The upper tail of the chi-square distribution, by its finite series.
    half, start = statistic / 2, freedom % 2 / 2
    series = (
        math.exp((start + n) * math.log(half or 1e-300) - half - math.lgamma(start + n + 1))
        for n in range(freedom // 2)
    )
    p = sum(series) + (math.erfc(math.sqrt(half)) if freedom % 2 else 0)
    strength = math.sqrt(statistic / rows / (min(down, across) - 1))
    return {"chi_square": statistic, "degrees_of_freedom": freedom, "p_value": p, "cramers_v": strength}
