"""Survey questions, and the time to an event."""

import math
import re
from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F
from scipy import stats

from .inference import weighted_ends, wilson_ends
from .job import col
from .tables import figures, shown
from .weighting import Analysis, small_table, weight_of


def answer_text(name: str) -> Column:
    """A value as Quern writes it, in small letters."""
    return F.lower(F.trim(F.regexp_replace(col(name).cast("string"), r"^(-?\d+)\.0$", "$1")))


def scored(name: str, points: dict[str, float]) -> Column:
    return F.create_map(*(F.lit(part) for point in points.items() for part in point))[col(name).cast("string")]


def listed_options(name: str, marker: str) -> Column:
    """The pieces of a list. A marker inside brackets parts nothing."""
    pieces = F.split(col(name), re.escape(marker) + r"(?![^()]*\))")
    return F.array_distinct(F.array_remove(F.transform(pieces, lambda x: F.regexp_replace(x, r"^\s+|\s+$", "")), ""))


def ticked_options(boxes: dict[str, Column]) -> Column:
    return F.array_compact(F.array(*(F.when(is_ticked, name) for name, is_ticked in boxes.items())))


def grouped_rows(table: DataFrame, by: tuple[str, Column] | None, *columns: Column) -> tuple[DataFrame, list[Any]]:
    """The columns beside each row's group `g`, and the groups in their order."""
    key, order = (col(by[0]), by[1]) if by else (F.lit(0), F.lit(0))
    rows = table.select(key.alias("g"), order.alias("o"), *columns).where("g IS NOT NULL")
    return rows, [row.g for row in rows.select("g", "o").distinct().orderBy("o").collect()]


def by_group(rows: DataFrame, by: tuple[str, Column] | None, types: dict[str, str], lines: list[Any]) -> DataFrame:
    """A small table that has the groups as `_group`, under their own name or not at all."""
    made = small_table(rows, {name: kind or dict(rows.dtypes)["g"] for name, kind in types.items()}, lines)
    return made.withColumnRenamed("_quern_group", by[0]) if by else made.drop("_quern_group")


def tick_all(table: DataFrame, chosen: Column, in_base: Column, names: list[str], **options: Any) -> Analysis:
    """`chosen` lists each row's options, and `names` any that nobody may have chosen. Takes `by` and `weight`."""
    by, weight = options.get("by"), options.get("weight")
    rows, groups = grouped_rows(table, by, chosen.alias("chosen"), in_base.alias("counts"), weight_of(weight))
    sums = [F.count("*"), F.sum("w"), F.sum(rows.w**2)]
    bases = {row[0]: row[1:] for row in rows.where("counts").groupBy("g").agg(*sums).collect()}
    picks = rows.withColumn("option", F.explode("chosen")).groupBy("option", "g").agg(*sums).collect()
    ticks = {row[:2]: row[2:] for row in picks}
    names = names or sorted({option for option, _ in ticks})
    lines = []
    for option in sorted(names, key=lambda name: -sum(own[1] for key, own in ticks.items() if key[0] == name)):
        for group in groups:
            count, own, squares = ticks.get((option, group), (0, 0.0, 0.0))
            size, whole, all_squares = bases.get(group, (0, math.nan, math.nan))
            share = own / whole
            spread = (squares * (1 - share) ** 2 + (all_squares - squares) * share**2) / whole**2
            uncertainty = spread * size / (size - 1) if size > 1 else 0
            ends = weighted_ends(share, uncertainty, whole**2 / all_squares) if weight else wilson_ends(share, whole)
            lines.append([option, group, count, size, share, *ends])
    types = {"option": "string", "_quern_group": "", "count": "long", "base": "long"}
    types.update(dict.fromkeys(["share", "low", "high"], "double"))
    return Analysis(by_group(rows, by, types, lines), {"base": sum(size for size, _, _ in bases.values())})


def rating_counts(table: DataFrame, items: dict[str, str], scale: list[str], **options: Any) -> DataFrame:
    """`items` names each column, and `scale` runs from low to high. Takes `by` and `weight`."""
    by, values = options.get("by"), [col(name).alias(f"_{at}") for at, name in enumerate(items)]
    rows, groups = grouped_rows(table, by, weight_of(options.get("weight")), *values)
    rows, found = rows.cache(), []
    for at in range(len(items)):
        sums = rows.where(f"_{at} IS NOT NULL").groupBy("g", f"_{at}").agg(F.count("*"), F.sum("w")).collect()
        found.append({(group, shown(answer) or "(blank)"): own for group, answer, *own in sums})
    answers = scale[::-1] + sorted({answer for each in found for _, answer in each} - set(scale))
    lines = []
    for item, each in zip(items.values(), found):
        for group in groups:
            own = [each.get((group, answer), (0, 0.0)) for answer in answers]
            size, whole = map(sum, zip(*own))
            lines += [[item, group, answer, n, size, w / whole] for answer, (n, w) in zip(answers, own) if size]
    types = {
        "item": "string",
        "_quern_group": "",
        "answer": "string",
        "count": "long",
        "base": "long",
        "share": "double",
    }
    return by_group(rows, by, types, lines)


def cronbach_alpha(table: DataFrame, items: list[Column]) -> dict[str, float]:
    rows = table.select(*(item.cast("double").alias(f"_{at}") for at, item in enumerate(items))).dropna()
    total = F.aggregate(F.array(*rows.columns), F.lit(0.0), lambda so_far, item: so_far + item)
    size, whole, *own = figures(rows, F.count("*"), F.variance(total), *map(F.variance, rows.columns))
    return {"alpha": len(own) / (len(own) - 1) * (1 - sum(own) / whole), "n": size} if whole and own[1:] else {}


def log_rank(moments: DataFrame, groups: list[Any]) -> dict[str, float]:
    places = range(len(groups))
    own = [F.sum(F.when(moments.g == group, moments.gone).otherwise(0)) for group in groups]
    times = moments.groupBy("time").agg(F.sum("events").alias("d"), *(own[at].alias(f"_{at}") for at in places))
    times = times.select("d", *(F.sum(f"_{at}").over(Window.orderBy(F.desc("time"))).alias(f"_{at}") for at in places))
    left = sum((F.col(f"_{at}") for at in places), F.lit(0.0))
    spread, shares = (
        F.when(left > 1, times.d * (left - times.d) / (left - 1)),
        [F.col(f"_{at}") / left for at in places],
    )
    cells = [F.sum(spread * shares[a] * (int(a == b) - shares[b])) for a in places for b in places]
    sums = np.array(figures(times, *(F.sum(times.d * share) for share in shares), *cells), dtype=float)
    observed = {row[0]: row[1] for row in moments.groupBy("g").agg(F.sum("events")).collect()}
    excess = np.array([observed[group] for group in groups]) - sums[: len(groups)]
    covariance = sums[len(groups) :].reshape(len(groups), -1)
    statistic = float(excess @ np.linalg.pinv(covariance, 1e-10) @ excess)
    freedom = int(np.linalg.matrix_rank(covariance, 1e-10 * covariance.max()))
    return {"statistic": statistic, "p_value": float(stats.chi2.sf(statistic, freedom)), "degrees_of_freedom": freedom}


def kaplan_meier(table: DataFrame, time: str, happened: Column, by: tuple[str, Column] | None) -> Analysis:
    rows, groups = grouped_rows(table, by, col(time).cast("double").alias("time"), happened.cast("long").alias("e"))
    moments = rows.groupBy("g", "o", "time").agg(F.sum("e").alias("events"), F.count("*").alias("gone"))
    later, so_far = (Window.partitionBy("g").orderBy(order) for order in (F.desc("time"), F.asc("time")))
    moments = moments.withColumn("at_risk", F.sum("gone").over(later)).cache()
    events, at_risk = moments.events, moments.at_risk
    logarithm = F.when(events < at_risk, F.sum(F.log1p(-events / at_risk)).over(so_far))
    variance = F.sum(events / at_risk / (at_risk - events)).over(so_far)
    power = F.when(logarithm == 0, 1.0).otherwise(F.exp(1.959963984540054 * F.sqrt(variance) / logarithm))
    curves = moments.select(
        "o",
        *([moments.g.alias("_quern_group")] if by else []),
        *("time", "at_risk", "events"),
        (moments.gone - events).alias("censored"),
        F.coalesce(F.exp(logarithm), F.lit(0.0)).alias("survival"),
        F.exp(logarithm / power).alias("low"),
        F.exp(logarithm * power).alias("high"),
    )
    curves = curves.orderBy("o", "time").drop("o").withColumnRenamed("_quern_group", by[0] if by else "")
    metrics = dict(zip(["n", "events"], figures(moments, F.sum("gone"), F.sum("events"))))
    return Analysis(curves, {**metrics, **(log_rank(moments, groups) if groups[1:] else {})})
