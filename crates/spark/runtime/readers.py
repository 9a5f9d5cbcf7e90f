"""Controls, the filters that follow them, and big numbers."""

import datetime
import functools
import json
import math
import operator
import re
import sys
from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .job import Job, col


def constant(value: str | None, kind: str) -> str:
    """A value as SQL. Text is spelled in hexadecimal, so that nothing in it can be read as SQL."""
    if value is None or (value == "" and kind != "text"):
        return "NULL"
    if kind == "text":
        return f"CAST(X'{value.encode().hex()}' AS STRING)"
    try:
        if kind == "date":
            return f"DATE '{datetime.date.fromisoformat(value)}'"
        if kind == "datetime":
            return f"TIMESTAMP '{datetime.datetime.fromisoformat(value)}'"
        if kind == "boolean":
            return {"true": "true", "false": "false"}[value.lower()]
        if kind == "integer" and re.fullmatch("-?[0-9]{1,18}", value):
            return f"({int(value)})"
        if math.isfinite(float(value)):
            return f"({float(value)!r}D)"
    except (ValueError, KeyError):
        pass
    sys.exit(f"{value!r} is not a {kind} value. Write numbers as 1200.5, and dates as 2024-12-31.")


def values_set(typed: list[str], name: str, widget: str) -> list[str]:
    """The values in what followed each --set NAME=."""
    if widget == "several":
        lists = (
            json.loads(each) if re.fullmatch(r'\[(".*"|[-0-9., ]*)]', each) else re.split(",(?! )", each)
            for each in typed
        )
        return [str(value) for each in lists for value in each if value != ""]
    if len(typed) > 1:
        sys.exit(f"{name} takes one value. Set it once.")
    if widget == "dates":
        return (typed[0].split("..", 1) * 2)[:2]
    return [value for value in typed if value]


def control(
    job: Job,
    name: str,
    widget: str,
    kind: str,
    values: list[str],
    least: str = "",
    column: DataFrame | None = None,
    fixed_in: str = "",
) -> DataFrame:
    """Settles a control's values, and gives them as a table. `column` has the dates of an open range."""
    typed = [each.split("=", 1)[1] for each in job.arguments.set if each.split("=")[0].lower() == name]
    if typed and fixed_in:
        sys.exit(f"{name} is fixed in the step {fixed_in!r}. Export the notebook again, with this --set.")
    values = job.chosen[name] = values_set(typed, name, widget) if typed else values
    constants = [constant(value, kind) for value in values]
    if widget == "dates":
        is_open = "" in values
        ends = column.toDF("day").agg(F.min("day"), F.max("day")).take(1)[0] if column and is_open else (None, None)
        for end, value, usual in zip(("_from", "_to"), values, ends):
            job.constants[name + end] = constant(value or str(usual or "")[:10], kind)
        return job.spark.sql(f"SELECT DATE({constants[0]}) AS `from`, DATE({constants[1]}) AS `to`")
    job.constants[name] = constants[0] if values else constant(None if widget == "one" else least, kind)
    job.constants[name + "[]"] = ", ".join(constants or ["NULL"])
    job.constants[name + " is all"] = str(not values)
    types = {"text": "string", "integer": "long", "number": "double", "datetime": "timestamp"}
    chosen = F.expr(f"array({', '.join(constants)})").cast(
        f"array<{'double' if widget == 'slider' else types.get(kind, kind)}>"
    )
    return job.spark.range(1).select(F.explode(chosen).alias("value"))


def meets(table: DataFrame, name: str, test: str, values: list[str]) -> Column | None:
    """Tests a column against a control's values. Where those are empty, there is no test."""
    if not any(values):
        return None
    own, stored = col(name), dict(table.dtypes)[name]
    kind = {"string": "text", "double": "number", "date": "date", "timestamp": "datetime", "boolean": "boolean"}.get(
        stored, "integer"
    )
    if kind == "datetime" and all(len(value) <= 10 for value in values):
        own, kind = own.cast("date"), "date"
    if test in ("contains", "lacks", "starts", "ends"):
        part = F.startswith if test == "starts" else F.endswith if test == "ends" else F.contains
        met = part(F.lower(own.cast("string")), F.lit(values[0].lower()))
    elif test == "matches":
        met = own.cast("string").rlike("(?Ud)" + values[0])
    elif test == "between":
        ends = zip((operator.ge, operator.le), values)
        met = functools.reduce(operator.and_, [holds(own, F.expr(constant(end, kind))) for holds, end in ends if end])
    elif test in ("below", "at_most", "above", "at_least"):
        holds = {"below": operator.lt, "at_most": operator.le, "above": operator.gt, "at_least": operator.ge}[test]
        met = holds(own, F.expr(constant(values[0], kind)))
    else:
        met = own.isin([F.expr(constant(value, kind)) for value in values])
    return F.coalesce(~met, F.lit(True)) if test in ("differs", "none_of", "lacks") else met


def filtered(table: DataFrame, tests: list[Column | None], every: bool, keep: bool) -> DataFrame:
    present = [test for test in tests if test is not None]
    if not present:
        return table
    met = functools.reduce(operator.and_ if every else operator.or_, present)
    return table.where(met if keep else ~F.coalesce(met, F.lit(False)))


def first_day_of(day: datetime.date, period: str, later: int = 0) -> datetime.date:
    """The first day of a day's period, or of one so many later."""
    if period in ("day", "week"):
        return day + datetime.timedelta(later if period == "day" else 7 * later - day.weekday())
    size = {"month": 1, "quarter": 3, "year": 12}[period]
    month = ((day.year * 12 + day.month - 1) // size + later) * size
    return datetime.date(month // 12, month % 12 + 1, 1)


def name_of_period(first: Any, period: str) -> str:
    if not period or first is None:
        return str(first)
    day = f"{first.day} {first:%b %Y}"
    names = {"week": f"Week of {day}", "month": f"{first:%b %Y}", "quarter": f"{first.year} Q{(first.month + 2) // 3}"}
    return str(first.year) if period == "year" else names.get(period, day)


def latest_change(table: DataFrame, time: str, period: str, value: Column, unfinished: bool) -> DataFrame:
    """A figure for the latest finished period, and for the one before. With no `period`, they are the last values."""
    key = F.to_date(col(time)) if period else col(time)
    recent: list[Any] = [
        row[0] for row in table.select(key.alias("key")).dropna().distinct().orderBy(F.desc("key")).take(60)
    ]
    both = (recent + [None, None])[:2]
    if period and recent:
        gap = max(((later - day).days for later, day in zip(recent, recent[1:])), default=math.inf)
        is_short = (first_day_of(recent[0], period, 1) - recent[0]).days > gap
        are_periods = all(first_day_of(day, period) == day for day in recent)
        has_earlier = table.where(key < first_day_of(recent[0], period)).take(1)
        back = int(is_short and not are_periods and not unfinished and bool(has_earlier))
        both = [first_day_of(recent[0], period, -back - step) for step in (0, 1)]
        key = F.date_trunc(period, key).cast("date")
    rows = table.where(key.isin(both)).groupBy(key.alias("key")).agg(value.cast("double")).collect()
    found = {row[0]: row[1] for row in rows}
    now, before = found.get(both[0]), found.get(both[1])
    change = now / before - 1 if now is not None and before is not None and before > 0 else None
    names = ("period", "value", "previous", "change")
    each = zip(names, (name_of_period(both[0], period), now, before, change), ("string", "double", "double", "double"))
    return table.sparkSession.range(1).select(*(F.lit(figure).cast(kind).alias(name) for name, figure, kind in each))
