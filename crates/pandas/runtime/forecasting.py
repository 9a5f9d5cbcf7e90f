"""Forecasts, with statsmodels, over Quern's periods."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.seasonal import STL


class Calendar:
    """Numbers periods of `stride` units. Of each `cycle` of them, only the `places` are open."""

    def __init__(self, unit: str, stride: int, origin: int, cycle: int, places: list[int], after: int, at: int) -> None:
        self.unit = {"hour": "datetime64[h]", "day": "datetime64[D]", "month": "datetime64[M]"}.get(unit)
        self.origin = origin - 1970 * 12 if unit == "month" else origin
        self.stride, self.cycle, self.places, self.named_after, self.named_at = stride, cycle, places, after, at

    def period(self, times: pd.Series) -> pd.Series:
        units = times.to_numpy().astype(self.unit).astype(int) if self.unit else times.to_numpy(int)
        cycles, place = divmod((units - self.origin) // self.stride, self.cycle)
        ranks = pd.Series(place, times.index).map({own: at for at, own in enumerate(self.places)})
        return ranks + cycles * len(self.places)

    def start(self, period: int, later: int = 0) -> Any:
        """The first moment of a period, or of the unit that is so many later."""
        cycles, rank = divmod(int(period), len(self.places))
        units = self.origin + self.stride * (cycles * self.cycle + self.places[rank]) + later
        return pd.Timestamp(np.array(units).astype(self.unit).astype("datetime64[us]")[()]) if self.unit else units

    def name(self, period: int) -> Any:
        """The time that a period is known by. The 31st of a short month is its last day."""
        start, end = self.start(period, self.named_after), self.start(period, self.named_after + 1)
        if not self.unit:
            return start
        late, day = pd.Timedelta(microseconds=self.named_at), pd.Timedelta(days=1)
        return start + late if start + late < end else end - day + late % day

    def whole_periods(self, times: pd.Series, holds_one_time: bool, last: str) -> range:
        """The table's periods, without a first or a last that is only partly there."""
        found = times.groupby(self.period(times)).agg(["min", "max", "size"])

        def is_partial(found: pd.DataFrame, side: str) -> bool:
            bounds = [(self.start(at), self.start(at, self.stride)) for at in found.index]
            unused = [abs(time - ends[side == "max"]) / (ends[1] - ends[0]) for time, ends in zip(found[side], bounds)]
            rows, fewest = found["size"].iloc[0], found["size"].iloc[1:31].min()
            is_cut_short = not holds_one_time and unused[0] > np.quantile(unused[1:], 0.95) + 0.02
            return bool(is_cut_short or (fewest >= 8 and rows < fewest / 2))

        starts_late = len(found) >= 3 and is_partial(found, "min")
        drops_last = last == "drop" or (last == "auto" and len(found) >= 3 and is_partial(found.iloc[::-1], "max"))
        return range(int(found.index[0]) + starts_late, int(found.index[-1]) + 1 - drops_last)


def repeated_ahead(values: pd.Series, season: int, horizon: int) -> pd.DataFrame:
    """Repeats the last season."""
    season = season if len(values) >= 2 * season else 1
    middle = np.resize(values.tail(season).to_numpy(), horizon)
    reach = 1.96 * np.sqrt((values.diff(season) ** 2).mean() * (np.arange(horizon) // season + 1))
    return pd.DataFrame({"forecast": middle, "low": middle - reach, "high": middle + reach})


def smoothed_ahead(values: pd.Series, season: int, horizon: int) -> pd.DataFrame:
    """The exponential smoothing with the best AICc, or for a short or flat series its last value."""
    if len(values) < 8 or values.nunique() == 1:
        return repeated_ahead(values, 1, horizon)
    if 24 < season <= len(values) / 2:  # Smoothing cannot learn so long a season, so it is taken out first.
        pattern = STL(values, season).fit().seasonal
        rest = smoothed_ahead(values - pattern, 1, horizon)
        return rest.add(np.resize(pattern.tail(season).to_numpy(), horizon), axis=0)
    seasons = [None, "add", "mul"][: 1 if season < 2 or len(values) < 2 * season else 2 + (values.min() > 0)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # A candidate that does not converge loses.
        fits = [
            ETSModel(values, "add", trend, damped, kind, season if kind else None).fit(disp=False)
            for kind in seasons
            for trend, damped in ((None, False), ("add", False), ("add", True))
        ]
        best = min(fits, key=lambda fit: np.nan_to_num(fit.aicc, nan=np.inf))
        errors = np.random.default_rng(1).normal(0, np.sqrt(best.mse), (horizon, 1000))
        frame = best.get_prediction(len(values), len(values) + horizon - 1, random_errors=errors).summary_frame()
    lines = frame[["mean", "pi_lower", "pi_upper"]].set_axis(["forecast", "low", "high"], axis=1)
    return lines.clip(lower=0) if values.min() >= 0 else lines


def forecast(
    rows: pd.DataFrame, calendar: Calendar, span: range, combine: str, zeros: bool, method: Any, **settings: int
) -> Any:
    """`rows` has any keys, and then `time` and `value`. With `zeros`, a period with no row is 0."""
    keys, parts = list(rows.columns[:-2]), []
    rows = rows.sort_values("time", kind="stable").assign(period=calendar.period(rows["time"]))
    rows = rows[rows["period"].between(span.start, span.stop - 1)].astype({"period": int, "value": float})
    for key, own in rows.groupby(keys, dropna=False) if keys else [((), rows)]:
        totals = own.groupby("period")["value"].agg(combine)
        every = totals.reindex(range(totals.index[0], span.stop if zeros else totals.index[-1] + 1))
        if len(every if zeros else totals) >= 3:
            values = every.fillna(0) if zeros else every.interpolate()
            ahead = method(values.reset_index(drop=True), **settings).reset_index(drop=True)
            times = [calendar.name(every.index[-1] + 1 + at) for at in ahead.index]
            parts.append(pd.DataFrame({**dict(zip(keys, key)), "time": times}).join(ahead))
    return pd.concat(parts, ignore_index=True).astype(rows.dtypes[keys])
