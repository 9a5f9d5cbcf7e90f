"""Periods, pivots, near matches, comparisons, edits and checks."""

import datetime
import functools
import sys

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F

from .job import col, visible
from .tables import ROW, category_number, counted, in_order, join_in_order, numbered, shown


def period_start(name: str, period: str) -> Column:
    return F.to_date(col(name)) if period == "day" else F.trunc(col(name), period)


def periods_between(table: DataFrame, name: str, period: str) -> DataFrame:
    """Every period from a column's first to its last."""
    step = F.expr("INTERVAL 3 MONTH" if period == "quarter" else f"INTERVAL 1 {period}")
    return table.agg(F.sequence(F.min(col(name)), F.max(col(name)), step).alias("all")).select(
        F.explode("all").alias(name)
    )


def every_period(table: DataFrame, keys: list[str], name: str, period: str, zeros: list[str]) -> DataFrame:
    """Gives each combination of the other keys a row for every period."""
    others = [col(key) for key in keys if key != name]
    periods = periods_between(table, name, period)
    wanted = table.select(others).distinct().crossJoin(periods) if others else periods
    empty = wanted.select(*map(col, keys)).subtract(table.select(*map(col, keys)))
    return table.unionByName(empty.withColumns({zero: F.lit(0) for zero in zeros}), allowMissingColumns=True)


def period_name(day: datetime.date | None, period: str) -> str:
    if day is None:
        return "(missing)"
    names = {"year": f"{day.year}", "quarter": f"{day.year} Q{(day.month + 2) // 3}", "month": f"{day:%Y-%m}"}
    return names.get(period, day.isoformat())


def as_percent(table: DataFrame, names: list[str], of: str) -> DataFrame:
    """Each of these columns as a share of its row, of its column or of all of them."""
    line = sum((F.coalesce(col(name), F.lit(0)) for name in names), F.lit(0))
    everything = Window.partitionBy()
    wholes = {"row": line, "total": F.sum(line).over(everything)}
    return table.withColumns({name: col(name) / wholes.get(of, F.sum(col(name)).over(everything)) for name in names})


def pivot_table(
    table: DataFrame,
    rows: dict[str, Column],
    across: tuple[Column, Column, str | None],
    statistics: list[tuple[str, Column, bool, bool]],
    down: tuple[str, str] | None,
    empty: bool,
    percent: str | None,
) -> DataFrame:
    """`across` is the column, its order and its period. `down` is a date among the rows, and its period. Each
    statistic has a name, a value, whether it is 0 for no rows, and whether it adds up."""
    value, order, period = across
    table = table.withColumn("_quern_across", value)
    found = (
        table.select("_quern_across", order.alias("_quern_order")).distinct().orderBy(F.asc_nulls_last("_quern_order"))
    )
    values = [row[0] for row in found.take(20_000)]
    if period and empty:
        values = sorted(row[0] for row in periods_between(table, "_quern_across", period).collect()) + [None] * (
            None in values
        )
    keys = {f"_quern_key{at}": key for at, key in enumerate(rows.values())}
    each = [F.struct(statistic.alias("value")).alias(f"_{at}") for at, (_, statistic, _, _) in enumerate(statistics)]
    long = table.groupBy(*(key.alias(name) for name, key in keys.items()), "_quern_across").agg(*each)
    place = category_number("_quern_across", values)
    cells, zeros = {}, []
    for at, heading in enumerate(period_name(v, period) if period else shown(v) or "(blank)" for v in values):
        for which, (name, _, is_zero, _) in enumerate(statistics):
            cell = F.first(F.when(place == at, F.col(f"_{which}")), ignorenulls=True)
            label = f"{heading} {name}" if len(statistics) > 1 else heading
            cells[label] = F.when(cell.isNull(), 0).otherwise(cell["value"]) if is_zero else cell["value"]
            zeros += [label] * is_zero
    wide = long.groupBy(*keys).agg(*cells.values()).toDF(*rows, *cells)
    wide = every_period(wide, list(rows), *down, zeros) if down and empty else wide
    for which, (_, _, _, adds_up) in enumerate(statistics):
        wide = as_percent(wide, list(cells)[which :: len(statistics)], percent) if percent and adds_up else wide
    return wide


def period_before(name: str, time: str, period: str, a_year: bool, per: list[str]) -> Column:
    """A column's value in the period before, or in the same one a year before."""
    day = col(time) if period == "number" else F.to_date(col(time))
    months = F.year(day) * 12 + F.month(day) - 1
    days = F.datediff(day, F.lit("1970-01-05"))
    numbers = {
        "number": (day, 1),
        "year": (F.year(day), 1),
        "quarter": (F.floor(months / 3), 4 if a_year else 1),
        "month": (months, 12 if a_year else 1),
        "week": (F.year(F.date_add(F.trunc(day, "week"), 3)) * 100 + F.weekofyear(day), 100)
        if a_year
        else (F.floor(days / 7), 1),
        "day": (months * 100 + F.dayofmonth(day), 1200) if a_year else (days, 1),
    }
    number, back = numbers[period]
    earlier = Window.partitionBy(*map(col, per)).orderBy(number).rangeBetween(-back, -back)
    return F.when(number.isNotNull(), F.first(col(name)).over(earlier))


def join_latest(left: DataFrame, right: DataFrame, keys: list[str], time: str, how: str) -> DataFrame:
    """Matches each row with the latest of the other's whose `_time` is not after its own."""
    right = numbered(right).withColumnRenamed(ROW, "_quern_match").cache()
    marks = right.select(*map(col, keys), "_quern_time", "_quern_match").where(F.col("_quern_time").isNotNull())
    both = numbered(left).withColumn("_quern_time", col(time)).unionByName(marks, allowMissingColumns=True)
    so_far = Window.partitionBy(*map(col, keys)).orderBy("_quern_time", F.asc_nulls_last("_quern_match"))
    latest = F.last("_quern_match", ignorenulls=True).over(so_far.rowsBetween(Window.unboundedPreceding, 0))
    left = in_order(both.withColumn("_quern_match", latest).where(F.col(ROW).isNotNull())).drop("_quern_time")
    return join_in_order(left, right.drop("_quern_time"), [*keys, "_quern_match"], how).drop("_quern_match")


def as_text(value: Column, kind: str) -> Column:
    """Spark would write 1 as 1.0, and ten million as 1.0E7."""
    if kind != "double":
        return value.cast("string")
    plain = F.call_function("format_number", value + 0, F.lit("0." + "#" * 24))
    is_plain = (value == 0) | ((F.abs(value) >= 1e-7) & (F.abs(value) < 1e16))
    return F.when(is_plain, plain).otherwise(F.regexp_replace(value.cast("string"), "([.]0)?E", "e"))


def differences(new: DataFrame, old: DataFrame, keys: list[str], names: list[str]) -> DataFrame:
    """The rows that were added or removed, and each value that changed."""

    def side(table: DataFrame, mark: str) -> DataFrame:
        turn = F.row_number().over(Window.partitionBy(*map(col, keys)).orderBy(ROW))
        own = [*map(col, keys), turn, F.col(ROW), *map(col, names)]
        return numbered(table).select(*(value.alias(f"{mark}{at}") for at, value in enumerate(own)))

    def entry(*values: Column | str | None) -> Column:
        fields = zip(values, ("change", "column", "before", "after"))
        return F.struct(*(F.lit(value).cast("string").alias(name) for value, name in fields))

    def change(at: int, name: str) -> Column:
        now, was = F.col(f"new{at}"), F.col(f"old{at}")
        kinds = [dict(table.dtypes)[name] for table in (old, new)]
        before, after = as_text(was, kinds[0]), as_text(now, kinds[1])
        same = before.eqNullSafe(after) if "string" in kinds else now.eqNullSafe(was)
        if "double" in kinds and "string" not in kinds:
            same |= F.coalesce(F.abs(now - was) <= F.least(F.abs(now) * 1e-14, F.lit(1e-6)), F.lit(False))
        return F.when(~same, entry("changed", name, before, after))

    row = len(keys) + 1
    paired = [F.col(f"new{at}").eqNullSafe(F.col(f"old{at}")) for at in range(row)]
    both = side(new, "new").join(side(old, "old"), paired, "full")
    unchanged = F.when(F.lit(False), entry(None, None, None, None))
    changes = F.array_compact(F.array(unchanged, *(change(at, name) for at, name in enumerate(names, row + 1))))
    entries = (
        F.when(F.col(f"old{row}").isNull(), F.array(entry("added", None, None, None)))
        .when(F.col(f"new{row}").isNull(), F.array(entry("removed", None, None, None)))
        .otherwise(changes)
    )
    own = [F.coalesce(f"new{at}", f"old{at}") for at in range(len(keys))]
    return both.orderBy(F.asc_nulls_last(f"new{row}"), f"old{row}").select(*own, F.inline(entries))


def list_items(name: str, marker: str) -> Column:
    """The items of a list. One that is in square brackets loses those, and its items' quotes."""
    padding = F.when(col(name).rlike(r"(?s)^\s*\[.*\]\s*$"), "[\\s\\[\\]'\"]+").otherwise(r"\s+")
    ends = F.concat(F.lit("^"), padding, F.lit("|"), padding, F.lit("$"))
    pieces = F.split(col(name), "".join(f"\\x{{{ord(letter):x}}}" for letter in marker))
    return F.array_remove(F.transform(pieces, lambda item: F.regexp_replace(item, ends, F.lit(""))), "")


def transposed(table: DataFrame, names: str | None, kind: str, period: str | None) -> DataFrame:
    """Brings the rows to one machine, since each becomes a column."""
    kinds = dict(table.dtypes)
    turned = [name for name in visible(table) if name != names]
    values = [as_text(col(name), kinds[name]) if kind == "string" else col(name).cast(kind) for name in turned]
    rows = table.select(col(names) if names else F.lit(None), *values).take(20_000)
    headings = ["column"]
    for at, row in enumerate(rows, 1):
        wanted = f"row_{at}" if not names else period_name(row[0], period) if period else shown(row[0])
        numbers = (f"{wanted}_{n}" if n > 1 else wanted for n in range(1, len(rows) + 3))
        headings.append(next(name for name in numbers if name not in headings))
    lines = [(name, *(row[at] for row in rows)) for at, name in enumerate(turned, 1)]
    schema = ", ".join(["name string", *(f"c{at} {kind}" for at in range(len(rows)))])
    return table.sparkSession.createDataFrame(lines, schema).toDF(*headings)


def edited(table: DataFrame, edits: list[tuple[int, Column, str, Column]]) -> DataFrame:
    """Each edit has its row's number, a test for what the row held, a column and the new value."""
    table = counted(table)
    changes: dict[str, Column] = {}
    for number, is_it, name, value in edits:
        found = table.where(is_it).orderBy(F.col(ROW) != number).select(ROW).take(2)
        if found and (found[0][0] == number or len(found) == 1):
            changes[name] = F.when(F.col(ROW) == found[0][0], value).otherwise(changes.get(name, col(name)))
        else:
            print(f"The edit of {name} in row {number} was held back: the row has changed.", file=sys.stderr)
    return table.withColumns(changes).drop(ROW)


def repeats(names: list[str]) -> Column:
    has_a_value = functools.reduce(lambda a, b: a | b, (col(name).isNotNull() for name in names))
    return has_a_value & (F.count("*").over(Window.partitionBy(*map(col, names))) > 1)


def with_checks(table: DataFrame, breaches: list[tuple[str, Column]], stop: bool) -> DataFrame:
    """Tells of each check that some rows break."""
    for claim, breach in breaches:
        rows = table.select(breach.alias("broken")).where("broken").count()
        if rows and stop:
            raise ValueError(f"{claim!r} fails in {rows:,} rows.")
        if rows:
            print(f"{claim!r} fails in {rows:,} rows.", file=sys.stderr)
    return table
