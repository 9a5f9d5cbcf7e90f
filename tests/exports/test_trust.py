"""Splits that keep rows apart, codes, gaps and replayed sorts carry over to Spark."""

import numpy as np
import pandas as pd
import pytest
from quern_cli import column, same, write_notebook

ROWS = 600
SPLIT = {"id": "split", "step": "split", "method": "every_nth"}
MODEL = {"id": "model", "step": "model", "target": "y", "algorithm": "least_squares"}


@pytest.fixture
def run(tmp_path, both):
    def on(frame, *cells):
        frame.to_csv(tmp_path / "rows.csv", index=False)
        frame[:200].to_csv(tmp_path / "again.csv", index=False)
        source = {"id": "rows", "step": "source", "file": "rows.csv"}
        ours, theirs = both(write_notebook(tmp_path, [source, *cells], format=2), tmp_path)
        assert {cell: result.get("error") for cell, result in theirs.items() if result["status"] != "ok"} == {}
        return ours, theirs

    return on


@pytest.fixture
def visits():
    dice = np.random.default_rng(3)
    patient, a = dice.integers(0, 60, ROWS), dice.normal(size=ROWS).round(4)
    return pd.DataFrame({"patient": patient, "a": a, "y": dice.normal(size=60)[patient] + a})


def parts(result, key):
    frame = pd.DataFrame({name: column(result, name) for name in (key, "split")})
    trained, tested = (set(frame[key][frame.split == side]) for side in ("train", "test"))
    assert 0.05 < (frame.split == "test").mean() < 0.4
    return trained, tested


def test_subjects_stay_whole(run, visits):
    by_groups = {"id": "groups", "input": "rows", "step": "split", "method": "groups", "column": "patient"}
    _, theirs = run(visits, MODEL, by_groups)
    for cell in ("model", "groups"):
        assert set.isdisjoint(*parts(theirs[cell], "patient"))


def test_copies_stay_together(run, visits):
    by_repeats = {"id": "repeats", "input": "rows", "step": "split", "method": "repeats"}
    _, theirs = run(pd.concat([visits[["a", "y"]][:300]] * 2), MODEL, by_repeats)
    for cell in ("model", "repeats"):
        assert set.isdisjoint(*parts(theirs[cell], "a"))


def test_a_drifting_target_is_tested_on_the_same_latest_rows(run, visits):
    frame = pd.DataFrame({"day": pd.date_range("2020-01-01", periods=ROWS), "a": visits.a, "y": visits.a.cumsum()})
    ours, theirs = run(frame, MODEL)
    assert column(theirs["model"], "split") == column(ours["model"], "split") == ["train"] * 480 + ["test"] * 120
    assert theirs["model"]["metrics"] == pytest.approx(ours["model"]["metrics"], rel=1e-4)


def test_codes_and_gaps_are_features(run, visits):
    frame = visits.assign(zip=10000 + 7 * visits.patient, a=visits.a.where(visits.a < 1)).drop(columns="patient")
    ours, theirs = run(frame, SPLIT, {**MODEL, "algorithm": "ridge"})
    assert ours["model"]["metrics"]["r2"] > 0.9
    assert theirs["model"]["metrics"] == pytest.approx(ours["model"]["metrics"], abs=2e-3)


def test_a_query_that_selects_the_split_keeps_it(run, visits):
    query = {"id": "query", "step": "sql", "query": "SELECT a, y, split FROM split WHERE a > -1"}
    ours, theirs = run(visits, SPLIT, query, MODEL)
    assert theirs["model"]["metrics"] == pytest.approx(ours["model"]["metrics"], abs=1e-6)


def test_predictions_replay_sorts_and_renamings(run, visits):
    frame = pd.DataFrame({"at": range(ROWS), "a": visits.a, "y": visits.a.shift().fillna(0) + visits.y / 10})
    ours, theirs = run(
        frame.sample(frac=1, random_state=1),
        {"id": "rename", "step": "rename_columns", "renames": [{"column": "a", "name": "dose"}]},
        {"id": "sort", "step": "sort", "keys": [{"column": "at"}]},
        {"id": "lag", "step": "window", "function": "lag", "columns": ["dose"]},
        {"id": "whole", "step": "filter", "conditions": [{"column": "at", "test": "differs", "value": "0"}]},
        SPLIT,
        {**MODEL, "ignore": ["at"]},
        {"id": "again", "step": "source", "file": "again.csv"},
        {"id": "new", "step": "predict", "model": "model"},
        {**MODEL, "id": "plain", "input": "split", "features": ["dose"]},
        {"id": "if", "step": "what_if", "model": "plain", "values": [{"column": "dose", "value": "0.5"}]},
    )
    assert same(sorted(theirs["new"]["table"])[1:], sorted(ours["new"]["table"])[1:], 1e-6)
    assert same(theirs["if"]["table"], ours["if"]["table"], 1e-6)
    assert theirs["if"]["columns"][0]["name"] == "dose"
