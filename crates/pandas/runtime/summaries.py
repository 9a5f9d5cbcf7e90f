"""Statistics, groups and periods."""

from typing import Any

import numpy as np
import pandas as pd

from .job import kind_of, text_of
from .tables import in_order, tidy, with_columns
from .values import finite, period_start


def most_common(values: pd.Series, orders: Any = None) -> Any:
    """Of equally common values, the first in their order."""
    modes = values.mode().rename(values.name).sort_values(key=in_order(orders or {}))
    return modes.iloc[0] if len(modes) else modes.min()


def of_lengths(lengths: pd.Series, statistic: str) -> Any:
    """A statistic of durations or times, to the nearest microsecond."""
    if lengths.dtype.kind != "m":
        return lengths.agg(statistic)
    seconds = lengths.dt.total_seconds().agg(statistic)
    return pd.NaT if pd.isna(seconds) else pd.Timedelta(round(seconds * 1e6), "us")


def moment_of(values: pd.Series, degree: int) -> float:
    """With the degree 3, the population's skewness. With 4, its kurtosis."""
    numbers = values.dropna().astype(float)
    return (
        float((((numbers - numbers.mean()) / numbers.std(ddof=0)) ** degree).mean())
        if numbers.nunique() > 1
        else np.nan
    )


def correlation(a: pd.Series, b: pd.Series) -> float:
    """Over the rows of `a` that have both values."""
    return float(pd.DataFrame({"a": a, "b": b.loc[a.index]}).astype(float).corr().iloc[0, 1])


def weighted(statistic: str, values: pd.Series, weights: pd.Series, share: float = 0.5) -> float:
    """A statistic with sampling weights. "error" is the standard error of the mean."""
    w = weights.loc[values.dropna().index].to_numpy(float)
    if statistic in ("rows", "count") or not len(w):
        return float(w.sum()) if statistic in ("rows", "count") else np.nan
    x = values.dropna().to_numpy(float)
    if statistic in ("median", "percentile"):
        reached = w[np.argsort(x)].cumsum() / w.sum()
        return float(np.sort(x)[np.searchsorted(reached, [share - 1e-12, share + 1e-12]).clip(max=len(x) - 1)].mean())
    mean, more = np.average(x, weights=w), len(x) / (len(x) - 1) if len(x) > 1 else np.nan
    variance, error = w @ (x - mean) ** 2 / w.sum() * more, np.sqrt(w**2 @ (x - mean) ** 2 * more) / w.sum()
    return float(
        {"sum": w @ x, "mean": mean, "variance": variance, "std": np.sqrt(variance), "error": error}[statistic]
    )


def weighable(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows whose weight is above 0."""
    if (table[name] < 0).any():
        raise ValueError(f"A weight cannot be below 0, and {name!r} has one that is.")
    return table[table[name] > 0]


def periods_between(starts: pd.Series, period: str) -> pd.Series:
    """Every period from the first to the last."""
    ends = starts.dropna().to_numpy("datetime64[D]")
    days = np.arange(ends.min(), ends.max() + 1) if len(ends) else ends
    return period_start(pd.Series(days.astype("datetime64[us]")), period).drop_duplicates().rename(starts.name)


def every_period(table: pd.DataFrame, keys: list[str], name: str, period: str, zeros: list[str]) -> pd.DataFrame:
    """Gives each combination of the other keys a row for every period."""
    others, wanted = [key for key in keys if key != name], periods_between(table[name], period).to_frame()
    wanted = table[others].drop_duplicates().merge(wanted, how="cross") if others else wanted
    both = table.merge(wanted, on=keys, how="outer", indicator="_quern_from")
    is_empty = both.pop("_quern_from") == "right_only"
    return with_columns(both, {zero: both[zero].mask(is_empty, both[zero].head(0).sum()) for zero in zeros})


def heading_of(value: Any, kind: str = "") -> str:
    """A value as a column's name. `kind` is a type or a period."""
    if pd.isna(value) or kind not in ("year", "quarter", "month"):
        return text_of(value, "date" if kind in ("week", "day") else kind) or "(blank)"
    return {"year": f"{value.year}", "quarter": f"{value.year} Q{value.quarter}", "month": text_of(value)[:7]}[kind]


def spread(long: pd.DataFrame, rows: list[str], across: pd.Series, zeros: list[str], kind: str = "") -> pd.DataFrame:
    """Pivots: a column for each value of `across`, and each figure. `zeros` are 0 where there is no row."""
    wide, parts = long[rows].drop_duplicates().reset_index(drop=True), []
    figures = [name for name in long if name not in (*rows, across.name)]
    for value in across.drop_duplicates():
        own = long[long[across.name].isna() if pd.isna(value) else long[across.name] == value]
        beside = wide.merge(own.assign(_quern_found=1), on=rows, how="left")
        for name in figures:
            cells = (
                beside[name].mask(beside["_quern_found"].isna(), long[name].head(0).sum())
                if name in zeros
                else beside[name]
            )
            parts.append(cells.rename(heading_of(value, kind) + (f" {name}" if len(figures) > 1 else "")))
    return with_distinct_names(pd.concat([wide, *parts], axis=1))


def with_distinct_names(table: pd.DataFrame) -> pd.DataFrame:
    names: list[str] = []
    for wanted in table.columns:
        tries = (f"{wanted}_{n}" if n > 1 else wanted for n in range(1, len(names) + 2))
        names.append(next(name for name in tries if name not in names))
    return table.set_axis(names, axis=1)


def as_shares(table: pd.DataFrame, columns: slice, of: str) -> pd.DataFrame:
    """Some columns as shares of their "row", their "column" or the "total"."""
    cells = table.iloc[:, columns].astype("Float64").astype(float)
    whole = {"row": cells.sum(axis=1), "column": cells.sum(), "total": cells.sum().sum()}[of]
    shares = cells.div(whole, axis=0 if of == "row" else 1).replace([np.inf, -np.inf], np.nan)
    return with_columns(table, shares.astype("Float64"))


def earlier_by_calendar(table: pd.DataFrame, name: str, time: str, period: str, a_year: bool, per: list[str]) -> Any:
    """A column's value in the period before, or in the same one a year before."""
    when = table[time]
    if period == "number":
        number, back = when, 1
    else:
        months, weeks = when.dt.year * 12 + when.dt.month - 1, when.dt.isocalendar().astype("Int64")
        days = (when - pd.Timestamp("1970-01-05")).dt.days
        number, back = {
            "year": (when.dt.year, 1),
            "quarter": (months // 3, 4 if a_year else 1),
            "month": (months, 12 if a_year else 1),
            "week": (weeks.year * 100 + weeks.week, 100) if a_year else (days // 7, 1),
            "day": (months * 100 + when.dt.day, 1200) if a_year else (days, 1),
        }[period]
    now = table[per].assign(_quern_period=number)
    before = table[per].assign(_quern_period=number + back, _quern_value=table[name])[number.notna()]
    return now.merge(before.drop_duplicates(list(now)), how="left")["_quern_value"].set_axis(table.index)


def relative_change(now: pd.Series, before: pd.Series) -> pd.Series:
    return finite((now - before) / before.abs())


def described(numbers: pd.DataFrame) -> pd.DataFrame:
    table = numbers.astype(float).describe().T.rename(columns={"25%": "p25", "50%": "median", "75%": "p75"})
    return tidy(table.astype({"count": int}).reset_index(names="column"))


def correlations(numbers: pd.DataFrame, method: str) -> pd.DataFrame:
    """Each pair uses the rows that have both values."""
    matrix = numbers.astype(float).corr(method).reset_index(names="column", allow_duplicates=True)
    return tidy(with_distinct_names(matrix))


def column_profile(table: pd.DataFrame, kinds: dict[str, str], orders: dict[str, list[str]]) -> pd.DataFrame:
    rows = []
    for name, column in table.items():
        kind, values = kinds.get(name, kind_of(column)), column.dropna().sort_values(key=in_order(orders))
        some = (
            [text_of(each, kind) for each in (most_common(values, orders), values.iloc[0], values.iloc[-1])]
            if len(values)
            else [pd.NA] * 3
        )
        rows.append([name, kind, column.isna().sum(), values.nunique(), *some])
    return tidy(pd.DataFrame(rows, columns=["column", "type", "missing", "distinct", "most_common", "min", "max"]))


def latest_change(table: pd.DataFrame, time: str, period: str, figure: Any, unfinished: bool) -> pd.DataFrame:
    """A figure for the latest finished period, and for the one before. With no `period`, they are the last values."""
    keys = period_start(table[time], period) if period else table[time]
    recent = (table[time].dt.normalize() if period else keys).dropna().drop_duplicates().sort_values().tail(60)
    both, name = [*recent[::-1], None, None][:2], text_of(recent.max())
    if period and len(recent):
        step = pd.DateOffset(months=3) if period == "quarter" else pd.DateOffset(**{period + "s": 1})
        is_short = keys.max() + step - recent.max() > recent.diff().max() and not recent.isin(keys).all()
        first = keys.max() - step if is_short and not unfinished and keys.nunique() > 1 else keys.max()
        day = f"{first.day} {first:%b %Y}"
        names = {"day": day, "week": f"Week of {day}", "month": f"{first:%b %Y}"}
        both, name = [first, first - step], names.get(period) or heading_of(first, period)
    now, before = (figure(table[keys == key]) if key is not None and (keys == key).any() else np.nan for key in both)
    change = now / before - 1 if pd.notna(now) and pd.notna(before) and before > 0 else None
    figures = pd.DataFrame({"value": [now], "previous": [before], "change": [change]}).apply(finite)
    return tidy(pd.DataFrame({"period": [name]}).join(figures))
