"""Cross-tables and correlations. Spark counts, and the driver tests the counts."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from scipy import stats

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


def fisher_chance(counts: list[list[float]]) -> float:
    """Fisher's exact test. NaN if there are too many tables to list."""
    down, across = sorted(int(sum(row)) for row in counts), sorted(int(sum(each)) for each in zip(*counts))

    def cost(values: list[int]) -> float:
        return sum(math.lgamma(value + 1) for value in values)

    def dealt(left: int, room: list[int]) -> Iterator[list[int]]:
        for first in range(max(left - sum(room[1:]), 0), min(left, room[0]) + 1):
            yield from ([first, *rest] for rest in (dealt(left - first, room[1:]) if room[1:] else [[]]))

    def costs(room: list[int], sizes: list[int]) -> Iterator[float]:
        for column in dealt(sizes[0], room):
            rest = [had - taken for had, taken in zip(room, column)]
            yield from (cost(column) + more for more in (costs(rest, sizes[1:]) if sizes[2:] else [cost(rest)]))

    observed, chance = cost([int(count) for row in counts for count in row]), 0.0
    constant = cost(down) + cost(across) - cost([sum(down)])
    for listed, each in enumerate(costs(down, across)):
        if listed > 500_000:
            return math.nan
        chance += math.exp(constant - each) if each >= observed - 1e-7 else 0
    return min(chance, 1.0)


def fisher_metrics(table: DataFrame, a: str, b: str) -> dict[str, float]:
    counts = crossed_sums(table, a, b)[0]
    has_test = len(counts) > 1 and 1 < len(counts[0]) <= 60 / len(counts)
    return {"fisher_p_value": fisher_chance(counts)} if has_test else {}


def rao_scott(table: DataFrame, a: str, b: str, weight: str) -> dict[str, float]:
    """The second-order test of a weighted cross-table."""
    sizes, sums, squares = map(np.array, crossed_sums(table, a, b, weight))
    if sums.ndim < 2 or min(sums.shape) < 2:
        return {}
    rows, shares, own = sizes.sum(), (sums / sums.sum()).ravel(), squares.ravel() / sums.sum() ** 2
    statistic, _, freedom, _ = stats.chi2_contingency(sums / sums.sum() * rows, correction=False)
    if freedom > 200:
        effects = np.eye(freedom) * rows * own.sum()
    else:
        down, across = (np.vstack([np.eye(size - 1), -np.ones(size - 1)]) for size in sums.shape)
        contrasts = np.kron(down, across)[shares > 0]
        scaled = contrasts / shares[shares > 0, None]
        centred = (scaled - contrasts.sum(axis=0)) * np.sqrt(own[shares > 0, None] * rows / (rows - 1))
        effects = np.linalg.pinv(contrasts.T @ scaled / rows) @ centred.T @ centred
    above = np.trace(effects) ** 2 / np.trace(effects @ effects)
    p = stats.f.sf(statistic / np.trace(effects), above, above * (rows - 1))
    strength = math.sqrt(statistic / rows / (min(sums.shape) - 1))
    return {"chi_square": statistic, "degrees_of_freedom": int(freedom), "p_value": p, "cramers_v": strength}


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
