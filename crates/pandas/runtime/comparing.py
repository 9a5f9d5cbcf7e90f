"""Tests of groups, cross-tables and correlations, with SciPy and statsmodels."""

import itertools
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import confint_proportions_2indep, proportion_confint

from .inference import fisher_chance, mean_ends, means_tested, second_order_test, spare_rows, t_metrics
from .summaries import weighted
from .tables import tidy


def samples_by(values: pd.Series, groups: pd.Series, least: int = 1) -> dict[Any, Any]:
    """Each group's numbers, in the order of `groups`."""
    each = values.loc[groups.index].dropna().astype(float).groupby(groups, sort=False)
    found = {group: own.to_numpy() for group, own in each if len(own) >= least}
    return {group: found[group] for group in groups.dropna().unique() if group in found}


def samples_table(name: str, samples: dict[Any, Any], shares: bool = False) -> pd.DataFrame:
    """Each sample's size and its mean or share, with a 95% interval."""
    rows = []
    for label, x in samples.items():
        if shares:
            rows.append([label, len(x), int(x.sum()), x.mean(), *proportion_confint(x.sum(), len(x), method="wilson")])
        else:
            deviation = pd.Series(x).std()
            reach = stats.t.ppf(0.975, len(x) - 1) * deviation / np.sqrt(len(x))
            rows.append([label, len(x), np.median(x), deviation, x.mean(), x.mean() - reach, x.mean() + reach])
    own = ["count", "share"] if shares else ["median", "std", "mean"]
    return tidy(pd.DataFrame(rows, columns=["_quern_name", "n", *own, "low", "high"])).rename(
        columns={"_quern_name": name}
    )


def weighted_sample(group: Any, x: pd.Series, weights: pd.Series) -> Any:
    """What a test of weighted means needs of some values."""
    w, own = weights.loc[x.index], {key: weighted(key, x, weights) for key in ("mean", "median", "variance", "error")}
    more = {"uncertainty": own["error"] ** 2, "size": w.sum() ** 2 / (w**2).sum()}
    return SimpleNamespace(group=group, n=len(x), events=int(x.sum()), **own, **more)


def weighted_samples(values: pd.Series, groups: pd.Series, weights: pd.Series) -> list[Any]:
    """One for each group that has two rows or more."""
    each = {group: values.loc[groups[groups == group].index].dropna() for group in groups.dropna().unique()}
    return [weighted_sample(group, x, weights) for group, x in each.items() if len(x) > 1]


def weighted_t_test(gaps: pd.Series, weights: pd.Series) -> dict[str, float]:
    sample = weighted_sample("", gaps, weights)
    return t_metrics(sample.mean, sample.error, spare_rows(sample))


def weighted_pairs(method: str, samples: list[Any]) -> pd.DataFrame:
    followed = means_tested(method, samples)[1]
    rows = [[a.group, b.group, *followed(a, b)] for a, b in itertools.combinations(samples, 2)]
    return tidy(pd.DataFrame(rows, columns=["first", "second", "difference", "low", "high", "p_value"]))


def weighted_table(name: str, samples: list[Any], shares: bool = False) -> pd.DataFrame:
    rows = []
    for each in samples:
        own = {"count": each.events, "share": each.mean}
        own = own if shares else {"median": each.median, "std": np.sqrt(each.variance), "mean": each.mean}
        rows.append({name: each.group, "n": each.n, **own, **dict(zip(["low", "high"], mean_ends(each, shares, True)))})
    return tidy(pd.DataFrame(rows))


def weighted_chi_square(a: pd.Series, b: pd.Series, weights: pd.Series) -> dict[str, float]:
    cells = pd.DataFrame({"a": a, "b": b, "w": weights, "square": weights**2}).dropna()
    sums = cells.groupby(["a", "b"]).sum().astype(float).unstack(fill_value=0)
    return second_order_test(len(cells), sums["w"].to_numpy(), sums["square"].to_numpy())


def outcome(test: Any) -> dict[str, float]:
    return {"statistic": test.statistic, "p_value": test.pvalue}


def shares_test(*samples: Any) -> dict[str, float]:
    """Chi-square, with Fisher's p-value where the counts are small."""
    counts = np.array([[x.sum(), len(x) - x.sum()] for x in samples], dtype=int)
    if not counts.sum(axis=0).all():
        return {"statistic": 0.0, "p_value": 1.0}
    statistic, p, _, expected = stats.chi2_contingency(counts, correction=False)
    is_sparse = (expected < 5 - 1e-9).mean() > 0.2 or expected.min() < 1 - 1e-9
    return {"statistic": statistic, "p_value": fisher_chance(counts.tolist()) if is_sparse else p}


def sign_test(gaps: Any, share: float | None = None) -> dict[str, float]:
    """Against a share, or else McNemar's exact test."""
    up, down = int((gaps > 0).sum()), int((gaps < 0).sum())
    count = min(up, down) if share is None else up
    return {"statistic": count, "p_value": stats.binomtest(count, up + down, share or 0.5).pvalue if up + down else 1}


def pairs_table(samples: dict[Any, Any], method: str) -> pd.DataFrame:
    """Tukey's, Games and Howell's, or with Holm's correction Dunn's test or that of shares."""
    labels, each, rows = list(samples), list(samples.values()), []
    ranks = np.split(stats.rankdata(np.concatenate(each)), np.cumsum([len(x) for x in each])[:-1])
    tukey: Any = stats.tukey_hsd(*each, equal_var=method == "anova") if "anova" in method else None
    for a, b in itertools.combinations(range(len(each)), 2):
        x, y = each[a], each[b]
        if tukey:
            ends = tukey.confidence_interval()
            found = [tukey.statistic[a, b], ends.low[a, b], ends.high[a, b], tukey.pvalue[a, b]]
        elif method in ("kruskal", "mann_whitney"):
            gap, variance = ranks[a].mean() - ranks[b].mean(), np.concatenate(ranks).var(ddof=1)
            found = [gap, np.nan, np.nan, 2 * stats.norm.sf(abs(gap) / np.sqrt(variance / len(x) + variance / len(y)))]
        else:
            ends = confint_proportions_2indep(x.sum(), len(x), y.sum(), len(y), method="newcomb")
            found = [x.mean() - y.mean(), *ends, shares_test(x, y)["p_value"]]
        rows.append([labels[a], labels[b], *found])
    table = pd.DataFrame(rows, columns=["first", "second", "difference", "low", "high", "p_value"])
    return tidy(table if tukey else table.assign(p_value=multipletests(table["p_value"], method="holm")[1]))


def chi_square(a: pd.Series, b: pd.Series, fisher: bool = False) -> dict[str, float]:
    counts = pd.DataFrame({"a": a, "b": b}).value_counts().unstack(fill_value=0).to_numpy(int)
    if min(counts.shape) < 2:
        return {}
    statistic, p, freedom, _ = stats.chi2_contingency(counts, correction=False)
    found = {"chi_square": statistic, "degrees_of_freedom": freedom, "p_value": p}
    found["cramers_v"] = stats.contingency.association(counts)
    return {**found, "fisher_p_value": fisher_chance(counts.tolist())} if fisher and counts.size <= 60 else found


def correlation_pairs(numbers: pd.DataFrame, method: str, against: str | None = None) -> pd.DataFrame:
    """Each pair with its interval and its test, the strongest first."""
    matrix, rows = numbers.astype(float).corr(method), []
    pairs = [(name, against) for name in numbers if name != against] if against else itertools.combinations(numbers, 2)
    for a, b in pairs:
        r, n = matrix.loc[a, b], len(numbers[[a, b]].dropna())
        reach = stats.norm.ppf(0.975) * np.sqrt((1 + r * r / 2 * (method == "spearman")) / (n - 3)) if n > 3 else np.nan
        p = 2 * stats.t.sf(abs(r) * np.sqrt((n - 2) / (1 - r * r)), n - 2)
        rows.append([a, b, r, np.tanh(np.arctanh(r) - reach), np.tanh(np.arctanh(r) + reach), p, n])
    table = pd.DataFrame(rows, columns=["first", "second", "correlation", "low", "high", "p_value", "n"])
    return tidy(table.sort_values("correlation", key=abs, ascending=False, kind="stable"))
