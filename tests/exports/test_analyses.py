"""Tests, regressions, surveys and weights give the same tables and figures in Spark."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from quern_cli import ROOT, quern, same, write_notebook

WORDS = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree", "Don't know"])


def people():
    """With gaps, ties, unequal groups, a group of one, a constant and a weight of 0."""
    dice, rows = np.random.default_rng(3), 160
    x, three = dice.normal(10, 2, rows).round(1), dice.choice(["it's", "b", "c"], rows, p=[0.5, 0.3, 0.2])
    ticks = dice.random((rows, 2)) < [0.6, 0.3]
    frame = pd.DataFrame(
        {
            "x": x,
            "y": (x / 2 + (three == "b") + dice.normal(size=rows)).round(2),
            "two": dice.choice(["p", "q"], rows, p=[0.7, 0.3]),
            "three": three,
            "won": np.where(x + dice.normal(0, 3, rows) > 10, "yes", "no"),
            "again": dice.choice(["yes", "no"], rows),
            "rare": np.where(dice.random(rows) < 0.05, "yes", "no"),
            "visits": dice.poisson(np.exp(x / 10)),
            "q1": dice.choice(WORDS, rows),
            "q2": dice.choice(WORDS[:5], rows),
            "tea": np.where(ticks[:, 0], "Yes", "No"),
            "cake": np.where(ticks[:, 1], "Yes", "No"),
            "likes": [", ".join(np.array(["tea (green, black)", "cake"])[row]) or None for row in ticks],
        }
    )
    frame = frame.mask(dice.random(frame.shape) < 0.04)
    weights = np.r_[0, dice.integers(1, 9, rows - 1) / 2]
    return frame.assign(w=weights, site=np.arange(rows) % 23, same=1.5, lone=["a", "b"] * 79 + ["a", "z"])


def each(step, *variations, **shared):
    return [{"step": step, **shared, **variation} for variation in variations]


WEIGHTED = {"weight": "w"}
PRODUCT = {"interactions": [{"first": "two", "second": "three"}], "features": ["x", "two", "three"]}
STATISTICS = ("rows", "count", "sum", "mean", "median", "percentile", "std", "variance", "share", "max")
STEPS = {
    "groups": [
        *each(
            "compare_groups",
            *({"group": "two", "test": test} for test in ("welch", "student", "mann_whitney")),
            *({"group": "three", "test": test, "gives": "pairs"} for test in ("anova", "welch_anova", "kruskal")),
            {"group": "lone"},
            {"group": "lone", "test": "anova"},
            {"group": "three", **WEIGHTED},
            {"group": "two", "value": "q1"},
            {"group": "two", "value": "won"},
            {"group": "two", "value": "won", **WEIGHTED},
            {"group": "three", "value": "rare", "gives": "pairs"},
            value="y",
        ),
        *each(
            "compare_groups",
            {"value": "x", "with": "y"},
            {"value": "x", "with": "y", **WEIGHTED},
            {"value": "q1", "with": "q2"},
            {"value": "won", "with": "again"},
            layout="paired",
        ),
        *each(
            "compare_groups",
            {"value": "x", "against": 10},
            {"value": "visits", "against": 3, "paired_test": "wilcoxon"},
            {"value": "won", "against": 0.4},
            layout="one_sample",
        ),
    ],
    "regressions": each(
        "regression",
        {"references": [{"column": "three", "level": "c"}], "features": ["x", "three", "same"]},
        {**PRODUCT, "gives": "terms"},
        {**PRODUCT, "cluster": "site"},
        WEIGHTED,
        {"target": "won", "robust": True},
        {"target": "visits", "family": "poisson", "exposure": "y", "gives": "terms"},
        target="y",
        features=["x", "three"],
    ),
    "tables": [
        *each(
            "cross_table",
            *({"percent": percent} for percent in ("row", "column", "total")),
            WEIGHTED,
            {"across": "rare"},
            rows="q2",
            across="three",
        ),
        *each("correlation", {}, {"method": "spearman", "against": "x"}, columns=["x", "y", "same", "w"], pairs=True),
        *each("survival", {}, {"status": "won"}, {"status": "won", "group": "three"}, time="visits"),
    ],
    "surveys": [
        *each("tick_all", {}, {"base": "ticked", "by": "two"}, {"event": "no", **WEIGHTED}, columns=["tea", "cake"]),
        *each("tick_all", {}, {"base": "all", "by": "three", **WEIGHTED}, columns=["likes"]),
        *each("ratings", {}, {"by": "two", **WEIGHTED}, columns=["q1", "q2"]),
        *each("scale_score", {"reversed": ["q2"]}, {"scoring": "sum"}, columns=["q1", "q2"]),
        {"step": "value_counts", "columns": ["three"], "share": True, **WEIGHTED},
        {
            "step": "group",
            "by": ["two"],
            "measures": [{"statistic": name, "columns": ["x"]} for name in STATISTICS],
            **WEIGHTED,
        },
        {"step": "chart", "kind": "bar", "x": "three", "y": "x", **WEIGHTED},
    ],
}


def agree_in_all(ours, theirs, agree):
    for cell, result in ours.items():
        assert result["status"] == "ok", (cell, result.get("error"))
        agree(result, theirs[cell], cell, tolerance=1e-6)
        figures = theirs[cell].get("metrics") or {}
        assert bool(figures) == bool(result.get("metrics")), cell
        for name, figure in figures.items():
            assert same(figure, result["metrics"][name], 1e-6), (cell, name)


@pytest.mark.parametrize("name", STEPS)
def test_analyses(tmp_path, both, agree, name):
    people().to_csv(tmp_path / "people.csv", index=False)
    cells = [{"id": f"{step['step']}{at}", "input": "data", **step} for at, step in enumerate(STEPS[name])]
    notebook = write_notebook(tmp_path, [{"id": "data", "step": "source", "file": "people.csv"}, *cells], format=2)
    agree_in_all(*both(notebook, tmp_path), agree)


def test_the_example_survey(tmp_path, both, agree):
    shutil.copy(ROOT / "examples/data/library-survey.csv", tmp_path)
    cells = json.loads((ROOT / "examples/survey.quern.json").read_text())["cells"][1:]
    agree_in_all(*both(write_notebook(tmp_path, cells, format=2), tmp_path), agree)


@pytest.mark.parametrize("example", ["orders", "weather", "penguins", "world"])
def test_other_pyspark_scripts_need_no_scipy(example):
    notebook = ROOT / f"examples/{example}.quern.json"
    assert "from scipy" not in quern("export", notebook, "--to", "pyspark", "--data-dir", ROOT / "examples/data")
