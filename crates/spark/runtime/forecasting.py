"""Forecasts. The cluster sums the rows into periods, and an executor forecasts each group with statsforecast."""

import datetime
from collections.abc import Iterator
from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .job import col


def date_from_parts(names: list[str], months_in_a_step: int, numbers: dict[str, int]) -> Column:
    """From the columns of a year, a month or a quarter, and perhaps a day."""
    known = [F.when(col(names[1]) == text, number) for text, number in numbers.items()]
    month = (F.coalesce(*known, col(names[1]).cast("int")) - 1) * months_in_a_step + 1
    return F.make_date(col(names[0]), month, col(names[2]) if names[2:] else F.lit(1))


class Calendar:
    """Numbers periods of `stride` units. Of each `cycle` of them, only the `places` are open."""

    def __init__(self, unit: str, stride: int, origin: int, cycle: int, places: list[int], after: int, at: int) -> None:
        self.unit, self.stride, self.origin, self.cycle, self.places = unit, stride, origin, cycle, places
        self.named_after, self.named_at = after, at
        self.micros = {"hour": 3_600_000_000, "step": 1}.get(unit, 86_400_000_000)

    def ticks(self, time: Column) -> Column:
        return time.cast("long") if self.unit == "step" else F.unix_micros(time.cast("timestamp"))

    def period(self, time: Column) -> Column:
        by_month = self.unit == "month"
        units = F.year(time) * 12 + F.month(time) - 1 if by_month else F.floor(self.ticks(time) / self.micros)
        slot = F.floor((units - self.origin) / self.stride)
        ranks = [F.lit(self.places.index(place) if place in self.places else None) for place in range(self.cycle)]
        return F.floor(slot / self.cycle) * len(self.places) + F.array(*ranks)[F.pmod(slot, F.lit(self.cycle))]

    def start(self, period: int, later: int = 0) -> int:
        """The first tick of a period, or of the unit that is so many later."""
        cycles, rank = divmod(period, len(self.places))
        units = self.origin + self.stride * (cycles * self.cycle + self.places[rank]) + later
        if self.unit == "month":
            units = (datetime.date(units // 12, units % 12 + 1, 1) - datetime.date(1970, 1, 1)).days
        return units * self.micros

    def tick(self, period: int) -> int:
        """The time that a period is known by. The 31st of a short month is its last day."""
        start, end = self.start(period, self.named_after), self.start(period, self.named_after + 1)
        return min(start + self.named_at, end - self.micros + self.named_at % self.micros)


def period_totals(
    table: DataFrame, calendar: Calendar, time: Column, value: Column, per: list[str], combine: str
) -> DataFrame:
    keys = [col(name).alias(f"_key{at}") for at, name in enumerate(per)]
    rows = table.select(
        *keys,
        calendar.period(time).alias("period"),
        calendar.ticks(time).alias("tick"),
        value.cast("double").alias("y"),
    ).dropna(subset=["period", "y"])
    total = {"mean": F.avg("y"), "last": F.max_by("y", "tick")}.get(combine, F.sum("y"))
    figures = [total.alias("y"), F.min("tick").alias("first"), F.max("tick").alias("last"), F.count("y").alias("rows")]
    return rows.groupBy(*rows.columns[: len(per) + 1]).agg(*figures).cache()


def whole_periods(totals: DataFrame, calendar: Calendar, holds_one_time: bool, last: str) -> range:
    """The table's periods, without a first or a last that is only partly there."""
    found = totals.groupBy("period").agg(F.min("first"), F.max("last"), F.sum("rows")).orderBy("period").collect()

    def is_partial(side: int) -> bool:
        bounds = np.array([[calendar.start(row[0]), calendar.start(row[0], calendar.stride)] for row in found])
        unused = abs(np.array([row[1 + side] for row in found]) - bounds[:, side]) / (bounds[:, 1] - bounds[:, 0])
        inwards = slice(None, None, -1 if side else 1)
        unused, rows = unused[inwards], [row[3] for row in found][inwards]
        is_cut_short = not holds_one_time and unused[0] > np.quantile(unused[1:], 0.95) + 0.02
        return bool(is_cut_short or (min(rows[1:31]) >= 8 and rows[0] < min(rows[1:31]) / 2))

    starts_late, stops_early = (len(found) >= 3 and is_partial(side) for side in (0, 1))
    drops_last = last == "drop" or (last == "auto" and stops_early)
    return range(found[0][0] + starts_late, found[-1][0] + 1 - drops_last) if found else range(0)


class Forecaster:
    """Forecasts one series."""

    def __init__(self, method: str, seasons: list[int], horizon: int) -> None:
        self.method, self.seasons, self.horizon = method, seasons, horizon

    def models(self, values: Any) -> list[Any]:
        from statsforecast import models

        seasons = [length for length in self.seasons if len(values) >= 2 * length] or [1]
        if self.method == "seasonal_naive" or len(values) < 8 or np.ptp(values) == 0:
            return [models.SeasonalNaive(seasons[0]) if self.method == "seasonal_naive" else models.Naive()]
        kinds: dict[str, list[Any]] = {"smoothing": [models.AutoETS], "theta": [models.AutoTheta]}
        chosen = kinds.get(self.method, [models.AutoETS, models.AutoTheta])
        if seasons[-1] > 24:
            return [models.MSTL(seasons, models.AutoETS(model="ZZN"))]
        return [kind(season_length=seasons[0]) for kind in chosen]

    def __call__(self, values: Any) -> Any:
        """The forecast, the low end and the high end, each for every period ahead."""
        from statsforecast import models

        if self.method == "intermittent" or (self.method == "auto" and min(values) == 0 == np.median(values)):
            mean = models.TSB(0.1, 0.1).forecast(values, self.horizon)["mean"]
            return np.array([mean, 0 * mean, np.maximum(mean, np.quantile(values, 0.965))])
        each = [model.forecast(values, self.horizon, level=[95]) for model in self.models(values)]
        lines = np.mean([[one["mean"], one["lo-95"], one["hi-95"]] for one in each], axis=0)
        return np.maximum(lines, 0) if min(values) >= 0 else lines


def forecast_groups(totals: DataFrame, calendar: Calendar, span: range, zeros: bool, method: Forecaster) -> DataFrame:
    """A row for each group and future period. With `zeros`, a period with no row is 0."""

    def future(group: Any) -> Iterator[tuple[Any, ...]]:
        key, rows = group
        periods, known = np.array(sorted(rows)).T
        every = np.arange(max(int(periods[0]), span.stop - 20_000), span.stop if zeros else int(periods[-1]) + 1)
        values = np.interp(every, periods, known) * (np.isin(every, periods) if zeros else 1)
        if len(values if zeros else known) >= 3:
            for ahead, figures in enumerate(method(values).T, 1):
                yield (*key, calendar.tick(int(every[-1]) + ahead), *map(float, figures))

    keys = [(name, kind) for name, kind in totals.dtypes if name.startswith("_key")]
    rows = totals.where(F.col("period").between(span.start, span.stop - 1)).rdd
    groups = rows.map(lambda row: (tuple(row[: len(keys)]), (row["period"], row["y"]))).groupByKey()
    schema = [*(" ".join(key) for key in keys), "_time long", "_forecast double", "_low double", "_high double"]
    result = totals.sparkSession.createDataFrame(groups.flatMap(future), ", ".join(schema))
    result = result.orderBy(*(F.col(name).asc_nulls_last() for name, _ in keys), "_time").cache()
    return result if calendar.unit == "step" else result.withColumn("_time", F.timestamp_micros("_time"))
