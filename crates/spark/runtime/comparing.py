"""Tests of groups. Spark sums and ranks the rows, and the driver tests those figures."""

import itertools
import math
from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F
from scipy import stats

from .inference import fisher_chance, mean_ends, means_tested, spare_rows, t_metrics, wilson_ends
from .tables import ROW, counted, figures
from .weighting import Analysis, small_table, weight_of, weighted_percentile


def group_samples(rows: DataFrame, is_weighted: bool) -> list[Any]:
    """For each group `g`, in the order of `o`: what a test of the means of `x` needs."""
    x, w, n = F.col("x"), F.col("w"), F.count("*")
    means = rows.groupBy("g").agg((F.sum(x * w) / F.sum(w)).alias("centre"))
    miss = x - F.col("centre")
    each = {
        "n": n,
        "events": F.sum(x),
        "mean": F.first("centre"),
        "median": weighted_percentile(x, w, 0.5) if is_weighted else F.median(x),
        "variance": F.sum(w * miss**2) / F.sum(w) * n / (n - 1),
        "uncertainty": F.sum((w * miss) ** 2) / F.sum(w) ** 2 * n / (n - 1),
        "size": F.sum(w) ** 2 / F.sum(w * w),
    }
    summary = rows.join(F.broadcast(means), "g").groupBy("g", "o").agg(*(v.alias(k) for k, v in each.items()))
    return summary.fillna(math.nan, ["variance", "uncertainty"]).orderBy("o").collect()


def with_ranks(rows: DataFrame, value: Column) -> DataFrame:
    """Adds each row's rank, and in `ties` the square of the number of its equals, less 1."""
    equal = Window.partitionBy(value)
    more = {"rank": F.mean(ROW).over(equal), "ties": F.count("*").over(equal) ** 2 - 1}
    return counted(rows.orderBy(value)).withColumns(more)


def ranks_tested(method: str, rows: DataFrame, samples: list[Any]) -> tuple[dict[str, float], Any]:
    sums = with_ranks(rows, F.col("x")).groupBy("g").agg(F.mean("rank"), F.sum("ties")).collect()
    ranks, ties, n = {row[0]: row[1] for row in sums}, sum(row[2] for row in sums), sum(each.n for each in samples)
    variance = (n * (n + 1) - ties / (n - 1)) / 12
    if method == "mann_whitney" and len(samples) == 2:
        a, b = samples
        u = a.n * (ranks[a.g] - (a.n + 1) / 2)
        p = 2 * stats.norm.sf(max(abs(u - a.n * b.n / 2) - 0.5, 0) / math.sqrt(variance * a.n * b.n / n))
        if min(a.n, b.n) <= 8 and not ties and n <= 5000:
            values = rows.select("g", "x").collect()
            p = stats.mannwhitneyu(*([x for g, x in values if g == each.g] for each in samples)).pvalue
        return {"statistic": u, "p_value": p}, None
    h = sum(each.n * (ranks[each.g] - (n + 1) / 2) ** 2 for each in samples) / variance

    def followed(a: Any, b: Any) -> tuple[float, ...]:
        gap = ranks[a.g] - ranks[b.g]
        return gap, math.nan, math.nan, 2 * stats.norm.sf(abs(gap) / math.sqrt(variance / a.n + variance / b.n))

    metrics = {"statistic": h, "p_value": stats.chi2.sf(h, len(samples) - 1), "degrees_of_freedom": len(samples) - 1}
    return metrics, followed


def shares_tested(samples: list[Any]) -> tuple[dict[str, float], Any]:
    def tested(*some: Any) -> tuple[float, float]:
        counts = np.array([[each.events, each.n - each.events] for each in some])
        if not counts.sum(axis=0).all():
            return 0.0, 1.0
        statistic, p, _, expected = stats.chi2_contingency(counts, correction=False)
        is_sparse = (expected < 5 - 1e-9).mean() > 0.2 or expected.min() < 1 - 1e-9
        return statistic, fisher_chance(counts.tolist()) if is_sparse else p

    def followed(a: Any, b: Any) -> tuple[float, ...]:
        (a_low, a_high), (b_low, b_high), gap = wilson_ends(a.mean, a.n), wilson_ends(b.mean, b.n), a.mean - b.mean
        down, up = math.hypot(a.mean - a_low, b_high - b.mean), math.hypot(a_high - a.mean, b.mean - b_low)
        return gap, gap - down, gap + up, tested(a, b)[1]

    metrics = dict(zip(["statistic", "p_value"], tested(*samples)))
    if len(samples) == 2:
        metrics.update(zip(["difference", "low", "high"], followed(*samples)))
    return metrics, followed


def samples_table(rows: DataFrame, name: str, samples: list[Any], are_shares: bool, is_weighted: bool) -> DataFrame:
    own = {"count": "long", "share": "double"} if are_shares else dict.fromkeys(["median", "std", "mean"], "double")
    types = {"_quern_key": dict(rows.dtypes)["g"], "n": "long", **own, "low": "double", "high": "double"}
    lines = []
    for each in samples:
        spread = [each.events] if are_shares else [each.median, math.sqrt(each.variance)]
        lines.append([each.g, each.n, *spread, each.mean, *mean_ends(each, are_shares, is_weighted)])
    return small_table(rows, types, lines).toDF(name, *list(types)[1:])


def compare_groups(
    table: DataFrame, x: Column, group: tuple[str, Column, Column], method: str, **options: Any
) -> Analysis:
    """`group` is a name, its values and their order. The options are `weight`, `shares` and `pairs`."""
    name, key, order = group
    weight = options.get("weight")
    rows = table.select(x.cast("double").alias("x"), key.alias("g"), order.alias("o"), weight_of(weight))
    rows = rows.dropna(subset=["x", "g"])
    samples = [each for each in group_samples(rows, bool(weight)) if each.n > 1 or "welch" not in method]
    if method in ("mann_whitney", "kruskal"):
        metrics, followed = ranks_tested(method, rows, samples)
    elif method in ("chi_square", "fisher"):
        metrics, followed = shares_tested(samples)
    else:
        metrics, followed = means_tested(method, samples)
    metrics = {key: float(value) for key, value in {**metrics, "n": sum(each.n for each in samples)}.items()}
    if not options.get("pairs"):
        return Analysis(samples_table(rows, name, samples, bool(options.get("shares")), bool(weight)), metrics)
    pairs = [[a.g, b.g, *followed(a, b)] for a, b in itertools.combinations(samples, 2)]
    if "anova" not in method:
        floor = 0.0  # Holm's correction
        for done, pair in enumerate(sorted(pairs, key=lambda pair: pair[-1])):
            pair[-1] = floor = max(floor, min(pair[-1] * (len(pairs) - done), 1))
    types = dict.fromkeys(["first", "second"], dict(rows.dtypes)["g"])
    types.update(dict.fromkeys(["difference", "low", "high", "p_value"], "double"))
    return Analysis(small_table(table, types, pairs), metrics)


def signed_ranks_tested(gaps: DataFrame) -> dict[str, float]:
    few = [row.x for row in gaps.take(51)]
    if len(few) <= 50:
        found = stats.wilcoxon(few)
        return {"statistic": found.statistic, "p_value": found.pvalue}
    ranked = with_ranks(gaps.where("x != 0"), F.abs("x"))
    n, above, ties = figures(ranked, F.count("*"), F.sum(F.when(F.col("x") > 0, F.col("rank"))), F.sum("ties"))
    total = n * (n + 1) / 2
    statistic = min(above or 0, total - (above or 0))
    deviation = math.sqrt((total * (2 * n + 1) - ties / 4) / 12)
    return {"statistic": statistic, "p_value": 2 * stats.norm.cdf((statistic - total / 2) / deviation)}


def compare_columns(
    table: DataFrame, columns: dict[str, Column], against: float, method: str, **options: Any
) -> Analysis:
    """Two columns row by row, or one with a number. The options are `weight` and `shares`."""
    weight = options.get("weight")
    values = F.array(*(each.cast("double") for each in columns.values()))
    both = table.select(values.alias("v"), weight_of(weight)).where(F.forall("v", lambda each: each.isNotNull()))
    rows = both.select(F.posexplode("v").alias("o", "x"), "w").withColumn(
        "g", F.array(*map(F.lit, columns))[F.col("o")]
    )
    samples = group_samples(rows, bool(weight))
    gap = both.v[0] - (both.v[1] if len(columns) == 2 else against)
    gaps = both.select(gap.alias("x"), "w", F.lit(0).alias("g"), F.lit(0).alias("o"))
    if method == "t":
        [own] = group_samples(gaps, False)
        metrics = t_metrics(own.mean, math.sqrt(own.uncertainty), spare_rows(own))
    elif method == "wilcoxon":
        metrics = signed_ranks_tested(gaps)
    else:
        up, down = figures(gaps, F.count_if(gaps.x > 0), F.count_if(gaps.x < 0))
        count, share = (up, against) if method == "binomial" else (min(up, down), 0.5)
        metrics = {"statistic": count, "p_value": stats.binomtest(count, up + down, share).pvalue if up + down else 1}
    metrics = {key: float(value) for key, value in {**metrics, "n": samples[0].n}.items()}
    return Analysis(samples_table(rows, "column", samples, bool(options.get("shares")), bool(weight)), metrics)
