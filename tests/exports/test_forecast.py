"""The export sums the same periods as Quern, and its forecasts are near Quern's."""

import numpy as np
import pandas as pd
import pytest
from quern_cli import column, write_notebook

DICE = np.random.default_rng(2)


def orders():
    times = pd.Timestamp("2020-01-17") + pd.to_timedelta(DICE.integers(0, 1200 * 86400, 6000), unit="s")
    return pd.DataFrame({"at": times, "shop": DICE.choice(["it's", "b", None], 6000), "y": DICE.integers(1, 9, 6000)})


def series(**times):
    count = len(next(iter(times.values())))
    at = np.arange(count)
    return pd.DataFrame({**times, "y": (200 + at + 20 * np.sin(at * np.pi / 6) + DICE.normal(0, 2, count)).round(1)})


MONTHS = pd.date_range("2015-01-31", periods=60, freq="ME")
TABLES = {
    "orders": (orders(), {"per": ["shop"]}),
    "weeks": (orders(), {"period": "week", "combine": "count"}),
    "month_ends": (series(day=MONTHS.date), {}),
    "working_days": (series(day=pd.bdate_range("2024-01-03", periods=60).date), {}),
    "hours": (series(time=pd.date_range("2024-01-01", periods=400, freq="15min")), {"combine": "mean"}),
    "parts": (series(year=MONTHS.year, month=MONTHS.month_name()), {}),
    "years": (series(year=np.arange(1950, 2020, 5)), {}),
    "steps": (series(t=np.arange(30) * 10), {}),
}


def notebook_of(folder, tables, **shared):
    cells = []
    for name, (frame, settings) in tables.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
        cells.append({"id": f"{name}_data", "step": "source", "file": f"{name}.csv"})
        cells.append({"id": name, "step": "forecast", "value": "y", **settings, **shared})
    return write_notebook(folder, cells, format=2)


def test_the_periods_and_their_totals_are_the_same(both, tmp_path):
    """Repeating the last season shows the last totals themselves."""
    ours, theirs = both(notebook_of(tmp_path, TABLES, method="seasonal_naive", season=4, horizon=7), tmp_path)
    for name in TABLES:
        assert theirs[name]["columns"] == ours[name]["columns"], name
        assert [row[:-3] for row in theirs[name]["table"]] == [row[:-3] for row in ours[name]["table"]], name
        assert column(theirs[name], "forecast") == pytest.approx(column(ours[name], "forecast")), name


def test_the_forecasts_are_near_and_the_difference_is_named(target, both, tmp_path):
    days = pd.date_range("2021-01-01", periods=900).date
    weekly = pd.DataFrame({"day": days, "y": 90 + 30 * (np.arange(900) % 7 > 4) + DICE.normal(0, 1, 900)})
    notebook = notebook_of(tmp_path, {"months": TABLES["month_ends"], "days": (weekly, {})})
    ours, theirs = both(notebook, tmp_path)
    for name in ("months", "days"):
        assert column(theirs[name], "forecast") == pytest.approx(column(ours[name], "forecast"), rel=0.05)
        assert all(low < middle < high for *_, middle, low, high in theirs[name]["table"])
    named = {"pyspark": "statsforecast package", "pandas": "smoothing of statsmodels"}[target]
    assert named in (tmp_path / "script.py").read_text()
