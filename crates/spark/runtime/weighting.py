"""Sampling weights, and the small tables that analyses make on the driver."""

import math
from typing import Any, NamedTuple

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .job import col
from .tables import figures


class Analysis(NamedTuple):
    table: DataFrame
    metrics: dict[str, float]


def small_table(like_this: DataFrame, types: dict[str, str], rows: list[Any]) -> DataFrame:
    """Rows from the driver. NaN becomes missing."""

    def plain(value: Any, kind: str) -> Any:
        if value is None or kind not in ("double", "long"):
            return value
        return None if not math.isfinite(value) else float(value) if kind == "double" else int(value)

    schema = ", ".join(f"_{at} {kind}" for at, kind in enumerate(types.values()))
    values = [[plain(value, kind) for value, kind in zip(row, types.values())] for row in rows]
    return like_this.sparkSession.createDataFrame(values, schema).toDF(*types)


def weighable(table: DataFrame, name: str) -> DataFrame:
    """The rows whose weight is above 0."""
    if table.where(col(name) < 0).take(1):
        raise ValueError(f"A weight cannot be below 0, and {name!r} has one that is.")
    return table.where(col(name) > 0)


def weight_of(name: str | None) -> Column:
    return (col(name).cast("double") if name else F.lit(1.0)).alias("w")


def weighted_percentile(x: Column, w: Column, share: float) -> Column:
    """The value at which the running weight reaches a share. Exactly between two, it is their mean."""
    pairs = F.array_sort(F.collect_list(F.when(x.isNotNull(), F.struct(x.alias("x"), w.alias("w")))))

    def first_past(goal: float) -> Column:
        start = F.struct((goal * F.sum(F.when(x.isNotNull(), w))).alias("left"), F.min(x).alias("x"))

        def onward(state: Column, pair: Column) -> Column:
            moved = F.struct((state["left"] - pair["w"]).alias("left"), pair["x"].alias("x"))
            return F.when(state["left"] < 0, state).otherwise(moved)

        return F.aggregate(pairs, start, onward)["x"]

    return (first_past(share - 1e-12) + first_past(share + 1e-12)) / 2


def weighted_figure(statistic: str, value: Column, name: str, share: float = 0.5) -> Column:
    """A statistic with sampling weights. `error` is the standard error of the mean."""
    x, w = value.cast("double"), F.when(value.isNotNull(), col(name).cast("double"))
    if statistic in ("median", "percentile"):
        return weighted_percentile(x, w, share)
    if statistic in ("rows", "count"):
        return F.coalesce(F.sum(w), F.lit(0.0))
    mean, rows = F.sum(x * w) / F.sum(w), F.count(w)

    def squares(power: int) -> Column:
        around = F.sum(w**power * x * x) - 2 * mean * F.sum(w**power * x) + mean * mean * F.sum(w**power)
        return F.greatest(around, F.lit(0.0)) / F.sum(w) ** power * rows / (rows - 1)

    each = {"sum": F.sum(x * w), "mean": mean, "variance": squares(1), "std": F.sqrt(squares(1))}
    return {**each, "error": F.sqrt(squares(2))}[statistic]


def weighted_shares(table: DataFrame, name: str) -> tuple[Column, Column]:
    """A group's share of all the weight, and its standard error."""
    w = col(name).cast("double")
    total, all_squares, rows = map(F.lit, figures(table, F.sum(w), F.sum(w * w), F.count(w)))
    share, own = F.sum(w) / total, F.sum(w * w)
    spread = own * (1 - share) ** 2 + F.greatest(all_squares - own, F.lit(0.0)) * share**2
    return share, F.sqrt(spread * rows / (rows - 1)) / total
