"""Rows, their order, and the values of a column."""

import datetime
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from .job import TEST, col
from .spellings import number_text

ROW = "_quern_row"  # A row's place in the table, for the steps that depend on it.


def numbered(table: DataFrame) -> DataFrame:
    return table.withColumn(ROW, F.monotonically_increasing_id())


def in_order(table: DataFrame) -> DataFrame:
    return table.orderBy(ROW).drop(ROW)


def keep(table: DataFrame, names: list[str]) -> DataFrame:
    return table.select(*map(col, names), *(name for name in (TEST, "_quern_new") if name in table.columns))


def renamed(table: DataFrame, names: dict[str, str]) -> DataFrame:
    """All at once, so that two columns can swap names."""
    return table.toDF(*(names.get(name, name) for name in table.columns))


def replaced(name: str, changes: dict[str, str]) -> Column:
    return F.coalesce(
        F.create_map(*(F.lit(text) for change in changes.items() for text in change))[col(name)], col(name)
    )


def join_in_order(left: DataFrame, right: DataFrame, keys: list[str], how: str) -> DataFrame:
    """Keeps the left table's columns and rows in their order."""
    plain = {name: f"_quern_key{at}" for at, name in enumerate(keys)}
    both = renamed(numbered(left), plain).join(
        renamed(numbered(right), {**plain, ROW: "_quern_other"}), list(plain.values()), how
    )
    both = both.orderBy(F.asc_nulls_last(ROW), *["_quern_other"] * (how != "anti"))
    added = [name for name in right.columns if name not in keys and how != "anti"]
    return renamed(both, {key: name for name, key in plain.items()}).select(*map(col, left.columns + added))


def place_in(name: str, values: list[Any]) -> Column:
    """The place of a column's value in a list, from 0."""
    place = F.call_function("array_position", F.array(*map(F.lit, values)), col(name))
    return F.when(place > 0, place - 1)


def natural(name: str) -> Column:
    """Sorts without regard to case or accents, and digits as numbers."""
    accented = "àáâãäåāăąçćčďđèéêëēėęěğģìíîïīįıķĺļľłñńņňòóôõöøōőŕřśşšșţťțùúûüūůűųýÿźżžάέήίόύώё"
    plain = "aaaaaaaaacccddeeeeeeeeggiiiiiiikllllnnnnoooooooorrsssstttuuuuuuuuyyzzzαεηιουωе"
    padded = F.regexp_replace(F.translate(F.lower(col(name)), accented, plain), "[0-9]+", "0" * 20 + "$0")
    return F.concat(F.regexp_replace(padded, "0*([0-9]{20,})", "$1"), F.lit("\0"), col(name))


def in_sequence(name: str, values: list[str]) -> Column:
    """Sorts these values in this order, and then any others."""
    place = F.coalesce(place_in(name, values), F.lit(len(values)))
    return F.concat(F.lpad(place.cast("string"), 9, "0"), natural(name))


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


def in_some_groups(names: list[str], share: float, seed: int) -> Column:
    """True for about a share of the groups that these columns make."""
    return F.pmod(F.xxhash64(*map(col, names), F.lit(seed)), F.lit(10000)) < share * 10000


def among_latest(table: DataFrame, name: str, share: float) -> Column:
    """True for about a share of the rows, those with the latest times."""
    is_time = dict(table.dtypes)[name] in ("date", "timestamp")
    time = (col(name).cast("timestamp") if is_time else col(name)).cast("double")
    return F.coalesce(time > figures(table, F.percentile(time, 1 - share))[0], F.lit(False))


def among_first(table: DataFrame, rows: int, per: list[str], order: list[Column]) -> DataFrame:
    """The first rows of each group, with their numbers. Ties go to the earlier row."""
    place = F.row_number().over(Window.partitionBy(*map(col, per)).orderBy(*order, ROW))
    return numbered(table).withColumn("_quern_place", place).where(F.col("_quern_place") <= rows).drop("_quern_place")


def shown(value: Any) -> str:
    """A value as Quern writes it in a name."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "microseconds").rstrip("0").rstrip(".")
    return "(missing)" if value is None else number_text(value) if isinstance(value, float) else str(value)


def in_own_order(name: str, orders: dict[str, list[str]] | None) -> Column:
    return in_sequence(name, orders[name]) if orders and name in orders else col(name)


def categories(table: DataFrame, name: str, most: int = 10_000, orders: Any = None) -> list[Any]:
    """From the most common down, and equally common ones in their order."""
    counts = table.groupBy(col(name).alias("value"), in_own_order(name, orders).alias("place")).count()
    return [row[0] for row in counts.orderBy(F.desc("count"), F.asc_nulls_last("place")).take(most)]


def category_number(name: str, known: list[Any]) -> Column:
    pairs = [F.lit(part) for at, value in enumerate(known) if value is not None for part in (value, at)]
    found = F.create_map(*pairs)[col(name)] if pairs else F.lit(None)
    missing = known.index(None) if None in known else len(known)
    return F.when(col(name).isNull(), missing).otherwise(F.coalesce(found, F.lit(len(known)))).cast("long")


def outside(name: str, low: float | None, high: float | None) -> Column:
    return F.coalesce((col(name) < F.lit(low)) | (col(name) > F.lit(high)), F.lit(False))


def like(table: DataFrame, original: DataFrame) -> DataFrame:
    """New rows in the shape of the table that a model started from. Columns that it does not need may be absent."""
    own = {name: col(name) if name in table.columns else F.lit(None).cast(kind) for name, kind in original.dtypes}
    return table.select(
        *(value.alias(name) for name, value in own.items()), F.struct(*map(col, table.columns)).alias("_quern_new")
    )
