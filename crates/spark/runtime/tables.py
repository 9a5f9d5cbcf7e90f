"""Steps that Spark has no single call for."""

import functools
import math
from collections.abc import Callable
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from .job import TEST, col, kinds

ROW = "_row"  # A row's place in the table, for the steps that depend on it.


def numbered(table: DataFrame) -> DataFrame:
    return table.withColumn(ROW, F.monotonically_increasing_id())


def in_order(table: DataFrame) -> DataFrame:
    return table.orderBy(ROW).drop(ROW)


def keep(table: DataFrame, names: list[str]) -> DataFrame:
    return table.select(*map(col, names), *(name for name in (TEST, "_new") if name in table.columns))


def renamed(table: DataFrame, names: dict[str, str]) -> DataFrame:
    """All at once, so that two columns can swap names."""
    return table.toDF(*(names.get(name, name) for name in table.columns))


def replaced(name: str, changes: dict[str, str]) -> Column:
    return F.coalesce(
        F.create_map(*(F.lit(text) for change in changes.items() for text in change))[col(name)], col(name)
    )


def join_in_order(left: DataFrame, right: DataFrame, keys: list[str], how: str) -> DataFrame:
    """Keeps the left table's columns and rows in their order."""
    plain = {name: f"_key{at}" for at, name in enumerate(keys)}
    both = renamed(numbered(left), plain).join(
        renamed(numbered(right), {**plain, ROW: "_other"}), list(plain.values()), how
    )
    both = both.orderBy(F.asc_nulls_last(ROW), *["_other"] * (how != "anti"))
    added = [name for name in right.columns if name not in keys and how != "anti"]
    return renamed(both, {key: name for name, key in plain.items()}).select(*map(col, left.columns + added))


def simplest(value: Any) -> Column:
    """A whole value stays whole, so that filling with it does not change a column's type."""
    return F.lit(int(value) if value is not None and value == int(value) and abs(value) < 2**53 else value)


def common_values(table: DataFrame, name: str, least_rows: int) -> list[str]:
    counts = table.groupBy(col(name).alias("value")).count().dropna()
    return [row[0] for row in counts.where(F.col("count") >= least_rows).collect()]


def missing_figures(name: str) -> dict[str, Column]:
    return {"missing": F.count_if(col(name).isNull()), "share": F.mean(col(name).isNull().cast("int"))}


def place_in(name: str, values: list[Any]) -> Column:
    """The place of a column's value in a list, from 0."""
    place = F.call_function("array_position", F.array(*map(F.lit, values)), col(name))
    return F.when(place > 0, place - 1)


def training(table: DataFrame) -> DataFrame:
    return table.where(~F.col(TEST).eqNullSafe(True)) if TEST in table.columns else table


def figures(table: DataFrame, *aggregates: Column) -> list[Any]:
    return list(table.agg(*aggregates).collect()[0])


def counted(table: DataFrame) -> DataFrame:
    """Numbers the rows 1, 2, 3... without bringing them to one machine."""
    table = numbered(table).cache()
    part = F.shiftright(ROW, 33)
    starts, total = [], 0
    for index, rows in sorted(table.groupBy(part).count().collect()):
        starts += [F.lit(index).cast("long"), F.lit(total)]
        total += rows
    return table.withColumn(ROW, F.create_map(*starts)[part] + F.col(ROW) % 2**33 + 1) if starts else table


def marked(table: DataFrame, is_test: Column, name: str) -> DataFrame:
    """Records a split. It is cached so that random choices are made once."""
    return table.withColumn(TEST, is_test).withColumn(name, F.when(F.col(TEST), "test").otherwise("train")).cache()


def among_first(table: DataFrame, rows: int, per: list[str], order: list[Column]) -> DataFrame:
    """The first rows of each group, with their numbers. Ties go to the earlier row."""
    place = F.row_number().over(Window.partitionBy(*map(col, per)).orderBy(*order, ROW))
    return numbered(table).withColumn("_place", place).where(F.col("_place") <= rows).drop("_place")


def bin_label(name: str, edges: list[tuple[float, bool]], labels: list[str]) -> Column:
    """Each edge says whether a value on it goes in the bin above."""
    label = F.when(col(name).isNull(), None)
    for (edge, above), text in zip(edges, labels):
        label = label.when(col(name) < edge if above else col(name) <= edge, text)
    return label.otherwise(labels[len(edges)])


def shown(value: Any) -> str:
    """A value as Quern writes it in a name."""
    if isinstance(value, bool):
        return str(value).lower()
    return "(missing)" if value is None else str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def categories(table: DataFrame, name: str, most: int = 10_000) -> list[Any]:
    """From the most common down."""
    counts = table.groupBy(col(name).alias("value")).count()
    return [row[0] for row in counts.orderBy(F.desc("count"), F.asc_nulls_last("value")).take(most)]


def one_hot_columns(table: DataFrame, name: str, most: int) -> Callable[[DataFrame], DataFrame]:
    """Learns a column's categories, and gives the function that encodes them."""
    known = categories(table, name)
    kept = sorted(known[: most - 1] if len(known) > most else known, key=lambda value: (value is None, value))
    tests = {shown(value): col(name).eqNullSafe(value) for value in kept}
    if len(known) > most:
        rest = known[most - 1 :]
        tests["(other)"] = F.coalesce(
            col(name).isin([value for value in rest if value is not None]), F.lit(None in rest)
        )
    flags = {f"{name}={label}": test.cast("long") for label, test in tests.items()}
    return lambda rows: rows.withColumns(flags).drop(col(name))


def category_number(name: str, known: list[Any]) -> Column:
    pairs = [F.lit(part) for at, value in enumerate(known) if value is not None for part in (value, at)]
    found = F.create_map(*pairs)[col(name)] if pairs else F.lit(None)
    missing = known.index(None) if None in known else len(known)
    return F.when(col(name).isNull(), missing).otherwise(F.coalesce(found, F.lit(len(known)))).cast("long")


def scaled(table: DataFrame, names: list[str], method: str) -> dict[str, Column]:
    """Learns each column's centre and spread. Spark's StandardScaler would divide by the sample's deviation."""

    def measures(x: Column) -> Column:
        if method == "robust":
            return F.array(F.median(x), F.percentile(x, 0.75) - F.percentile(x, 0.25))
        return F.array(F.min(x), F.max(x) - F.min(x)) if method == "min_max" else F.array(F.mean(x), F.stddev_pop(x))

    learned = figures(table, *(measures(col(name)) for name in names)) if names else []
    return {name: (col(name) - centre) / (spread or 1.0) for name, (centre, spread) in zip(names, learned)}


def fill_per_group(table: DataFrame, learned: DataFrame) -> DataFrame:
    """`learned` has the keys, and then the column to fill."""
    *per, name = learned.columns
    keys = [f"_key{at}" for at in range(len(per))]
    same = functools.reduce(
        Column.__and__, (col(each).eqNullSafe(F.col(key)) for each, key in zip(per, keys)), F.lit(True)
    )
    joined = numbered(table).join(learned.toDF(*keys, "_value"), same, "left")
    return in_order(joined.withColumn(name, F.coalesce(col(name), "_value"))).drop(*keys, "_value")


def most_common(table: DataFrame, per: list[str], name: str) -> DataFrame:
    """Of equally common values it takes the lowest, where Spark's mode takes any."""
    counts = table.where(col(name).isNotNull()).groupBy(*map(col, [*per, name])).agg(F.count("*").alias("_rows"))
    return counts.groupBy(*map(col, per)).agg(F.min_by(col(name), F.struct(-F.col("_rows"), col(name))).alias(name))


def fill_from_neighbours(table: DataFrame, donors: DataFrame, names: list[str], k: int) -> DataFrame:
    """As scikit-learn's KNNImputer. Every row with a gap is compared with every donor."""
    others = [F.col(f"_donor{at}") for at in range(len(names))]
    donors = numbered(donors).select(
        F.col(ROW).alias("_donor"), *(col(n).alias(f"_donor{at}") for at, n in enumerate(names))
    )
    gaps = F.array_compact(F.array(*(F.pow(col(name) - other, 2) for name, other in zip(names, others))))
    distance = F.aggregate(gaps, F.lit(0.0), lambda total, gap: total + gap) / F.size(gaps)
    table = filled = numbered(table).cache()
    for name, other, overall in zip(names, others, figures(donors, *map(F.mean, others))):
        pairs = table.where(col(name).isNull()).crossJoin(donors.where(other.isNotNull())).withColumn("_far", distance)
        place = F.row_number().over(Window.partitionBy(ROW).orderBy("_far", "_donor"))
        nearest = pairs.where(F.col("_far").isNotNull()).withColumn("_place", place).where(F.col("_place") <= k)
        filled = filled.join(nearest.groupBy(ROW).agg(F.mean(other).alias("_mean")), ROW, "left")
        filled = filled.withColumn(name, F.coalesce(col(name), "_mean", F.lit(overall))).drop("_mean")
    return in_order(filled).cache()


def pivoted(
    table: DataFrame, rows: list[str], across: str, summary: Column, order: Column, empty: int | None
) -> DataFrame:
    found = table.select(col(across), order.alias("_order")).distinct().orderBy(F.asc_nulls_last("_order")).take(20_000)
    places = category_number(across, [row[0] for row in found])
    keys = [col(name).alias(f"_key{at}") for at, name in enumerate(rows)]
    wide = table.withColumn("_place", places).groupBy(*keys).pivot("_place", list(range(len(found)))).agg(summary)
    wide = wide if empty is None else wide.fillna(empty, wide.columns[len(rows) :])
    return wide.toDF(*rows, *(shown(row[0]) or "(blank)" for row in found))


def outside(name: str, low: float | None, high: float | None) -> Column:
    return F.coalesce((col(name) < F.lit(low)) | (col(name) > F.lit(high)), F.lit(False))


def per_column(table: DataFrame, names: list[str], measures: Callable[[str], dict[str, Column]]) -> DataFrame:
    """One row of aggregates for each column, in one pass."""
    rows = [F.struct(F.lit(name).alias("column"), *(v.alias(k) for k, v in measures(name).items())) for name in names]
    return table.agg(F.array(*rows).alias("rows")).select(F.inline("rows"))


def description(name: str) -> dict[str, Column]:
    x = col(name).cast("double")
    quartiles = {"p25": F.percentile(x, 0.25), "median": F.median(x), "p75": F.percentile(x, 0.75)}
    return {"count": F.count(x), "mean": F.mean(x), "std": F.stddev(x), "min": F.min(x), **quartiles, "max": F.max(x)}


def column_profile(table: DataFrame) -> DataFrame:
    rows = []
    for name, kind in kinds(table):
        x = col(name)
        missing, distinct, low, high = figures(table, F.count_if(x.isNull()), F.count_distinct(x), F.min(x), F.max(x))
        common = (categories(table.where(x.isNotNull()), name, 1) or [None])[0]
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


def like(table: DataFrame, original: DataFrame) -> DataFrame:
    """New rows in the shape of the table that a model started from. Columns that it does not need may be absent."""
    own = {name: col(name) if name in table.columns else F.lit(None).cast(kind) for name, kind in original.dtypes}
    return table.select(
        *(value.alias(name) for name, value in own.items()), F.struct(*map(col, table.columns)).alias("_new")
    )
