"""Cross-tables and correlations. Spark counts, and the driver tests the counts."""

from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from scipy import stats

from .inference import fisher_chance, second_order_test
from .job import col
from .summaries import correlation_table
from .tables import figures, shown
from .weighting import small_table, weight_of


def crossed_sums(table: DataFrame, a: str, b: str, weight: str | None = None) -> list[list[list[float]]]:
    """Three tables: the numbers of rows, the sums of their weights, and those of their squares."""
    rows = table.select(col(a).alias("a"), col(b).alias("b"), weight_of(weight)).dropna()
    cells = {row[:2]: row[2:] for row in rows.groupBy("a", "b").agg(*(F.sum(rows.w**n) for n in range(3))).collect()}
    down, across = (sorted({key[side] for key in cells}) for side in (0, 1))
    return [[[cells.get((x, y), (0, 0, 0))[n] for y in across] for x in down] for n in range(3)]


def cross_shares(table: DataFrame, a: str, b: str, orders: list[Column], percent: str, weight: str | None) -> DataFrame:
    rows = table.select(col(a).alias("a"), col(b).alias("b"), weight_of(weight), F.struct(*orders).alias("o"))
    cells = rows.dropna().groupBy("a", "b", "o").agg(F.sum("w"), F.count("*")).collect()
    down, across = ([*dict.fromkeys(row[n] for row in sorted(cells, key=lambda row: row.o[n]))] for n in (0, 1))
    sums, lines = {row[:2]: row[3] for row in cells}, []
    wholes = {y: sum(sums.get((x, y), 0) for x in down) for y in across}
    for x in down:
        own = [sums.get((x, y), 0) for y in across]
        whole = {"none": 1, "row": sum(own), "total": sum(wholes.values())}.get(percent)
        size = sum(row[4] for row in cells if row.a == x)
        lines.append([x, *(value / (whole or wholes[y]) for value, y in zip(own, across)), size])
    types = {"a": dict(rows.dtypes)["a"], **{f"_{at}": "double" for at in range(len(across))}, "n": "long"}
    made = small_table(table, types, lines)
    return (made if weight else made.drop("n")).toDF(a, *(shown(y) or "(blank)" for y in across), *["n"] * bool(weight))


def fisher_metrics(table: DataFrame, a: str, b: str) -> dict[str, float]:
    counts = crossed_sums(table, a, b)[0]
    has_test = len(counts) > 1 and 1 < len(counts[0]) <= 60 / len(counts)
    return {"fisher_p_value": fisher_chance(counts)} if has_test else {}


def rao_scott(table: DataFrame, a: str, b: str, weight: str) -> dict[str, float]:
    sizes, sums, squares = map(np.array, crossed_sums(table, a, b, weight))
    return second_order_test(sizes.sum(), sums, squares)


def correlation_pairs(table: DataFrame, names: list[str], against: str | None, spearman: bool) -> DataFrame:
    """Each pair with its interval and its test, the strongest first."""
    others = [against] if against else names
    matrix = {row[0]: row[1:] for row in correlation_table(table, names, others, spearman).collect()}
    pairs = [(a, b) for at, a in enumerate(names) for b in (others if against else names[at + 1 :])]
    sizes = figures(table, F.lit(0), *(F.count_if(col(a).isNotNull() & col(b).isNotNull()) for a, b in pairs))[1:]
    rows: list[tuple[Any, ...]] = []
    for (a, b), n in zip(pairs, sizes):
        r = np.float64(matrix[a][others.index(b)])
        with np.errstate(all="ignore"):
            reach = 1.959963984540054 * np.sqrt((1 + r * r / 2 * spearman) / (n - 3)) if n > 3 else np.nan
            p = 2 * stats.t.sf(abs(r) * np.sqrt((n - 2) / (1 - r * r)), n - 2)
            rows.append((a, b, r, *np.tanh(np.arctanh(r) + np.array([-reach, reach])), p, n))
    rows.sort(key=lambda row: -np.nan_to_num(abs(row[2]), nan=-1))
    types = {
        "first": "string",
        "second": "string",
        **dict.fromkeys(["correlation", "low", "high", "p_value"], "double"),
    }
    return small_table(table, {**types, "n": "long"}, rows)
