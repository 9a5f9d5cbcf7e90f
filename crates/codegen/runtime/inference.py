"""Tests from summed figures, with or without survey weights. Every runtime carries this.

A sample has `n`, `mean`, `variance`, the squared error of its mean as `uncertainty`, and its effective `size`.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats


def wilson_ends(share: float, size: float) -> tuple[float, float]:
    pull = 1.959963984540054**2 / size
    reach = math.sqrt(max(pull * share * (1 - share), 0) + pull * pull / 4)
    return max((share + pull / 2 - reach) / (1 + pull), 0), min((share + pull / 2 + reach) / (1 + pull), 1)


def weighted_ends(share: float, uncertainty: float, effective_size: float) -> tuple[float, float]:
    """Wilson's interval for a weighted share with this squared standard error."""
    return wilson_ends(share, share * (1 - share) / uncertainty if uncertainty > 1e-20 else effective_size)


def spare_rows(sample: Any) -> float:
    return float(max(sample.size - 1, 1))


def mean_ends(sample: Any, are_shares: bool, is_weighted: bool) -> tuple[float, float]:
    if are_shares and is_weighted:
        return weighted_ends(sample.mean, sample.uncertainty, sample.size)
    if are_shares:
        return wilson_ends(sample.mean, sample.n)
    reach = stats.t.ppf(0.975, spare_rows(sample)) * math.sqrt(sample.uncertainty)
    return sample.mean - reach, sample.mean + reach


def t_metrics(difference: float, error: float, freedom: float) -> dict[str, float]:
    t, reach = difference / error, stats.t.ppf(0.975, freedom) * error
    ends = {"difference": difference, "low": difference - reach, "high": difference + reach}
    return {"statistic": t, "p_value": 2 * stats.t.sf(abs(t), freedom), "degrees_of_freedom": freedom, **ends}


def gap_error(a: Any, b: Any, pool: list[Any]) -> tuple[float, float]:
    """The standard error of a difference, and its freedom. With a pool, the spreads are taken to be equal."""
    if pool:
        freedom = sum(each.n - 1 for each in pool)
        variance = sum(each.variance * (each.n - 1) for each in pool if each.n > 1) / freedom
        return math.sqrt(variance / a.n + variance / b.n), freedom
    both = a.uncertainty + b.uncertainty
    return math.sqrt(both), 1 / sum((each.uncertainty / both) ** 2 / spare_rows(each) for each in (a, b))


def means_tested(method: str, samples: list[Any]) -> tuple[dict[str, float], Any]:
    """The metrics, and past two groups what gives the difference, the ends and the p-value of a pair."""
    pool, k = samples if method in ("student", "anova") else [], len(samples)
    if method in ("welch", "student") and k == 2:
        return t_metrics(samples[0].mean - samples[1].mean, *gap_error(samples[0], samples[1], pool)), None
    means = np.array([each.mean for each in samples])
    weights = np.array([each.n if pool else 1 / each.uncertainty for each in samples])
    statistic = weights @ (means - np.average(means, weights=weights)) ** 2 / (k - 1)
    if pool:
        error, below = gap_error(samples[0], samples[1], pool)
        statistic /= error**2 / (1 / samples[0].n + 1 / samples[1].n)
    else:
        doubt = ((1 - weights / weights.sum()) ** 2 / [spare_rows(each) for each in samples]).sum() / (k * k - 1)
        statistic, below = statistic / (1 + 2 * (k - 2) * doubt), 1 / (3 * doubt)

    def followed(a: Any, b: Any) -> tuple[float, ...]:
        (error, freedom), gap = gap_error(a, b, pool), a.mean - b.mean
        reach = stats.studentized_range.ppf(0.95, k, freedom) * error / math.sqrt(2)
        return gap, gap - reach, gap + reach, stats.studentized_range.sf(abs(gap) / error * math.sqrt(2), k, freedom)

    metrics = {"statistic": statistic, "p_value": stats.f.sf(statistic, k - 1, below), "degrees_of_freedom": k - 1}
    return metrics, followed


def second_order_test(rows: float, sums: Any, squares: Any) -> dict[str, float]:
    """Rao and Scott's, from a cross-table's sums of weights and of their squares."""
    if sums.ndim < 2 or min(sums.shape) < 2:
        return {}
    shares, own = (sums / sums.sum()).ravel(), squares.ravel() / sums.sum() ** 2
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
