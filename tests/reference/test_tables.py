"""Table steps against pandas and DuckDB, on seeded tables with gaps, ties, duplicates and mixed scripts."""

import re
import unicodedata

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest
from dateutil.relativedelta import relativedelta
from quern_cli import quern, run, same

ROWS = 120
NAMES = ["Ada", "ada", "Émile", "zoë", "Zoe", "item 9", "item 10", "Ωμέγα", "Жанна", "東京", "مريم"]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Aug", "Oct", "Dec"]
TESTS = {"equals": "=", "differs": "IS DISTINCT FROM", "below": "<", "at_most": "<=", "above": ">", "at_least": ">="}


def clock(seconds):
    whole = round(abs(seconds))
    return f"{'-' * (seconds < 0)}{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}"


def by_eye(text):
    letters = "".join(c for c in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(c))
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), letters), text


@pytest.fixture(params=range(4))
def frame(request):
    dice = np.random.default_rng(request.param)
    moments = pd.Timestamp("2020-12-20") + pd.to_timedelta(dice.integers(0, 24 * 4, ROWS) * 6, unit="h")
    frame = pd.DataFrame(
        {
            "name": dice.choice(NAMES, ROWS),
            "month": dice.choice(MONTHS, ROWS),
            "tenths": dice.integers(-20, 20, ROWS).astype(float),
            "at": moments,
            "born": pd.Timestamp("2003-12-15") + pd.to_timedelta(dice.integers(0, 1500, ROWS), unit="D"),
            "seconds": dice.integers(-100, 3000, ROWS) * 60.0,
        }
    )
    frame = frame.mask(dice.random(frame.shape) < 0.1)
    return pd.concat([frame, frame[:15]], ignore_index=True).rename_axis("id").reset_index()


@pytest.fixture
def steps(tmp_path, frame):
    def on(*all_steps):
        result = run(tmp_path, frame, *all_steps, format=2)
        assert result["status"] == "ok", result.get("error")
        return pd.DataFrame(result["table"], columns=[each["name"] for each in result["columns"]], dtype=object)

    return on


def listed(values):
    return [None if pd.isna(value) else value for value in values]


def ids(frame, where):
    return [row[0] for row in duckdb.sql(f"SELECT id FROM frame WHERE {where} ORDER BY id").fetchall()]


def condition(column, test, value):
    return {"step": "filter", "conditions": [{"column": column, "test": test, "value": value}]}


def test_a_day_is_the_whole_day(frame, steps):
    for test, sign in TESTS.items():
        expected = ids(frame, f"\"at\"::DATE {sign} DATE '2021-01-01'")
        assert list(steps(condition("at", test, "2021-01-01")).id) == expected, test


def test_computed_decimals_compare_and_bin_as_exact_ones(frame, steps):
    computed = {"step": "formula", "name": "x", "formula": "tenths * 0.1"}
    for (test, sign), tenths in zip(TESTS.items(), [3, 7, -3, 6, 12, -7]):
        assert list(steps(computed, condition("x", test, tenths / 10)).id) == ids(frame, f"tenths {sign} {tenths}")
    edges = [{"at": at / 10, "belongs": "below"} for at in (-7, 3, 6, 12)]
    binned = steps(computed, {"step": "bin", "column": "x", "method": "edges", "edges": edges, "labels": list("abcde")})
    assert list(binned.x_bin) == listed(pd.cut(frame.tenths, [-99, -7, 3, 6, 12, 99], labels=list("abcde")))


def test_sorts_are_stable_and_in_a_persons_order(frame, steps):
    keys = [{"column": "month", "order": "descending"}, {"column": "name"}]
    ordered = frame.assign(
        month=pd.Categorical(frame.month, MONTHS), name=pd.Categorical(frame.name, sorted(NAMES, key=by_eye))
    )
    expected = ordered.sort_values(["month", "name"], ascending=[False, True], kind="stable")
    assert list(steps({"step": "sort", "keys": keys}).id) == list(expected.id)
    by_code_point = steps({"step": "sql", "query": "SELECT id FROM input ORDER BY name NULLS LAST, id"})
    assert list(by_code_point.id) == list(frame.sort_values("name", kind="stable").id)


def test_windows_and_pivots_follow_the_calendar(frame, steps):
    ordered = frame.assign(month=pd.Categorical(frame.month, MONTHS)).sort_values("month", kind="stable")
    lagged = steps({"step": "window", "function": "lag", "columns": ["id"], "order": "month", "per": ["name"]})
    assert list(lagged.id_lag) == listed(ordered.groupby("name", dropna=False).id.shift().sort_index())
    complete = {"step": "drop_missing", "columns": ["tenths", "month"]}
    pivot = {"step": "pivot", "rows": ["tenths"], "across": "month", "summary": "value", "value": "name"}
    wide = steps(complete, pivot)
    expected = frame.dropna(subset=["tenths", "month"]).groupby(["tenths", "month"]).name.first().unstack()[MONTHS]
    assert wide.iloc[:, 1:].to_numpy().tolist() == [listed(row) for row in expected.to_numpy()]


def test_durations_add_up(frame, steps):
    lengths = {"step": "change_type", "columns": ["seconds"], "to": "duration"}
    measures = [{"statistic": each, "columns": ["seconds"], "name": each} for each in ("sum", "median", "max")]
    grouped = steps(lengths, {"step": "group", "by": ["month"], "measures": measures}).dropna(subset="month")
    expected = frame.groupby("month").seconds.agg(["sum", "median", "max"]).loc[MONTHS].map(clock)
    assert grouped.iloc[:, 1:].to_numpy().tolist() == expected.to_numpy().tolist()


def test_ages_and_weeks(frame, steps):
    spans = [None if pd.isna(a) or pd.isna(b) else relativedelta(b, a) for a, b in zip(frame.born, frame["at"])]
    for unit, count in [("years", lambda span: span.years), ("months", lambda span: span.years * 12 + span.months)]:
        ages = steps({"step": "date_difference", "from": "born", "to": "at", "unit": unit, "whole": True})
        assert list(ages[unit]) == [span and count(span) for span in spans]
    parts = steps({"step": "date_parts", "columns": ["at"], "parts": ["year", "week"]})
    weeks = frame["at"].dt.isocalendar()
    assert (list(parts.at_year), list(parts.at_week)) == (listed(weeks.year), listed(weeks.week))


def test_a_line_has_every_day(frame, steps):
    line = steps({"step": "chart", "kind": "line", "x": "born"})
    expected = frame.set_index("born").id.loc[lambda each: each.index.notna()].resample("D").count()
    assert list(line.Count) == list(expected)


def test_rules_leave_gaps_missing(frame, steps):
    rules = [{"column": "tenths", "test": "below", "value": 0, "then": "cold"}]
    labelled = steps({"step": "rules", "rules": rules, "otherwise": "warm"})
    query = "SELECT CASE WHEN tenths < 0 THEN 'cold' WHEN tenths >= 0 THEN 'warm' END FROM frame ORDER BY id"
    assert list(labelled.label) == [row[0] for row in duckdb.sql(query).fetchall()]


def test_a_written_number_is_extracted_whole(tmp_path):
    dice = np.random.default_rng(5)
    values = dice.normal(size=300) * 10.0 ** dice.integers(-3, 9, 300)
    written = [format(value, dice.choice([",.2f", ".3e", ".4f", ",.0f", "+.1f"])) for value in values]
    around = ["{}", "about {} m", "Δ = {}°C", "重さ {}kg", "total: {}, paid in 2024"]
    frame = pd.DataFrame({"t": [dice.choice(around).format(text) for text in written]})
    result = run(tmp_path, frame, {"step": "extract_text", "column": "t"}, format=2)
    assert same([row[1] for row in result["table"]], [float(text.replace(",", "")) for text in written], 0)
    assert result["warnings"] == []


def test_other_programs_read_times_and_formats(tmp_path):
    frame = pd.DataFrame({"start": ["09:46:00"], "worked": ["41:00:00"], "pay": [1200.5]})
    run(
        tmp_path,
        frame,
        {"step": "change_type", "columns": ["start"], "to": "time"},
        {"step": "change_type", "columns": ["worked"], "to": "duration"},
        {"step": "label_columns", "columns": ["pay"], "show": "number", "prefix": "$"},
        format=2,
    )
    for extension in ("xlsx", "parquet"):
        quern("run", tmp_path / "test.quern.json", "--out", tmp_path / "out", "--format", extension)
    start, worked, pay = openpyxl.load_workbook(tmp_path / "out/step2.xlsx").active[2]
    assert (str(start.value), worked.value, pay.number_format) == ("09:46:00", pd.Timedelta(hours=41), '"$"#,##0.00')
    assert list(map(str, pd.read_parquet(tmp_path / "out/step2.parquet").iloc[0])) == ["09:46:00", "41:00:00", "1200.5"]
