"""Survey questions, and the time to an event."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.duration.survfunc import survdiff
from statsmodels.stats.proportion import proportion_confint

from .summaries import heading_of, weighted
from .tables import tidy


def weighted_share(is_yes: pd.Series, weights: pd.Series | None) -> list[float]:
    """A share, and the ends of Wilson's interval."""
    share, size = is_yes.astype(float).mean(), float(len(is_yes))
    if weights is not None and size:
        share, error, w = (
            weighted("mean", is_yes, weights),
            weighted("error", is_yes, weights),
            weights.loc[is_yes.index],
        )
        size = share * (1 - share) / error**2 if error > 1e-10 else w.sum() ** 2 / (w**2).sum()
    return [share, *proportion_confint(share * size, size, method="wilson")] if size else [np.nan] * 3


def listed_options(lists: pd.Series, marker: str) -> pd.DataFrame:
    """A column for each option in the lists. A marker inside brackets parts nothing."""
    chosen = [
        {piece.strip() for piece in re.split(re.escape(marker) + r"(?![^()]*\))", each)} for each in lists.fillna("")
    ]
    options = sorted(set().union(*chosen) - {""})
    return pd.DataFrame({option: [option in own for own in chosen] for option in options}, index=lists.index)


def per_group(lines: Callable[[Any], list[Any]], groups: pd.Series | None, index: pd.Index) -> list[Any]:
    """Calls `lines` with each group's rows, and starts each line that it gives with the group."""
    if groups is None:
        return [[None, *line] for line in lines(index)]
    found = groups.dropna().unique()
    return [[group, *line] for group in found for line in lines(groups[groups == group].index.intersection(index))]


def grouped_table(lines: list[Any], names: list[str], groups: pd.Series | None) -> pd.DataFrame:
    """The column that `names` calls "" has the groups, if there are any."""
    table = tidy(pd.DataFrame(lines, columns=names))
    return table.drop(columns="") if groups is None else table.rename(columns={"": groups.name})


def tick_all(ticks: pd.DataFrame, groups: pd.Series | None = None, weights: Any = None) -> pd.DataFrame:
    ticks = ticks.fillna(False).astype(bool)
    sizes, lines = ticks.mul(1 if weights is None else weights.loc[ticks.index], axis=0).sum(), []
    for option in sizes.sort_values(ascending=False, kind="stable").index:

        def counted(rows: pd.Index, ticked: pd.Series = ticks[option]) -> list[Any]:
            return [[ticked.loc[rows].sum(), len(rows), *weighted_share(ticked.loc[rows], weights)]]

        lines += [[option, *line] for line in per_group(counted, groups, ticks.index)]
    return grouped_table(lines, ["option", "", "count", "base", "share", "low", "high"], groups)


def rating_counts(items: pd.DataFrame, scale: list[str], groups: pd.Series | None = None, weights: Any = None) -> Any:
    """`scale` runs from low to high."""
    items = items.astype(object).map(heading_of, na_action="ignore")
    answers, lines = scale[::-1] + sorted(set(items.melt()["value"].dropna()) - set(scale)), []
    for name, item in items.items():

        def counted(rows: pd.Index, given: pd.Series = item) -> list[Any]:
            hits = {answer: given.loc[rows] == answer for answer in answers if len(rows)}
            return [[answer, hit.sum(), len(rows), weighted_share(hit, weights)[0]] for answer, hit in hits.items()]

        lines += [[name, *line] for line in per_group(counted, groups, item.dropna().index)]
    return grouped_table(lines, ["item", "", "answer", "count", "base", "share"], groups)


def cronbach_alpha(items: list[pd.Series]) -> dict[str, float]:
    rows, count = pd.concat(items, axis=1).astype(float).dropna(), len(items)
    whole = rows.sum(axis=1).var()
    return (
        {"alpha": count / (count - 1) * (1 - rows.var().sum() / whole), "n": len(rows)} if whole and count > 1 else {}
    )


def kaplan_meier(times: pd.Series, happened: pd.Series, groups: pd.Series | None = None) -> pd.DataFrame:
    """With Greenwood's variance, and log-log intervals."""

    def curve(rows: pd.Index) -> list[Any]:
        each = happened.loc[rows].astype(int).groupby(times.loc[rows]).agg(["sum", "size"])
        events, at_risk = each["sum"], each["size"][::-1].cumsum()[::-1]
        survival, variance = (1 - events / at_risk).cumprod(), (events / at_risk / (at_risk - events)).cumsum()
        power = np.exp(stats.norm.ppf(0.975) * np.sqrt(variance) / np.log(survival)).mask(survival == 1, 1)
        ends = [(survival ** (power**side)).where(survival > 0) for side in (-1, 1)]
        return list(zip(each.index, at_risk, events, each["size"] - events, survival, *ends))

    names = ["", "time", "at_risk", "events", "censored", "survival", "low", "high"]
    return grouped_table(per_group(curve, groups, times.index), names, groups)


def log_rank(times: pd.Series, happened: pd.Series, groups: pd.Series | None = None) -> dict[str, float]:
    groups = pd.Series(0, times.index) if groups is None else groups.dropna()
    own = times.loc[groups.index].to_numpy(float), happened.loc[groups.index].to_numpy(int), pd.factorize(groups)[0]
    test = dict(zip(["statistic", "p_value"], survdiff(*own))) if groups.nunique() > 1 else {}
    return {"n": len(groups), "events": own[1].sum(), **test}
