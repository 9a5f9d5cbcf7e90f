"""Controls and big numbers give the same in Spark, as exported and with --set."""

import contextlib
import io
import json
import runpy
import sys

import pandas as pd
import pytest
from quern_cli import column, quern, write_notebook

pytestmark = pytest.mark.pyspark
ODD = "x' OR '1' = '1\\"
CELLS = [
    {"id": "data", "step": "source", "file": "data.csv"},
    {"id": "city", "step": "control", "column": "city", "value": "Ely"},
    {"id": "towns", "step": "control", "kind": "several", "column": "city"},
    {"id": "least", "step": "control", "kind": "slider", "column": "n", "value": "3"},
    {"id": "days", "step": "control", "kind": "dates", "column": "day"},
    {
        "id": "query",
        "step": "sql",
        "query": "SELECT day, n * :least AS m FROM input WHERE city = :city AND city IN (:towns) AND day >= :days_from",
    },
    {"id": "model", "step": "model", "target": "line", "features": ["n"], "algorithm": "least_squares"},
    {"id": "suppose", "step": "what_if", "model": "model", "values": [{"column": "n", "follows": {"value": "least"}}]},
    {"id": "big", "step": "big_number", "value": "n", "time": "day"},
    {
        "id": "lines",
        "step": "chart",
        "kind": "bar",
        "x": "city",
        "y": "n",
        "more": ["k"],
        "summary": "sum",
        "order": "label",
    },
    {
        "id": "kept",
        "step": "filter",
        "conditions": [
            {"column": "city", "test": "one_of", "follows": {"values": "towns"}},
            {"column": "n", "test": "above", "follows": {"value": "least"}},
            {"column": "day", "test": "between", "follows": {"value": "days", "upper": "days"}},
            {"column": "k", "test": "differs", "value": "2"},
        ],
    },
    {
        "id": "times",
        "step": "calculate",
        "column": "n",
        "places": 1,
        "terms": [{"operation": "add", "column": "k"}, {"operation": "divide", "follows": {"number": "least"}}],
    },
    {"id": "top", "step": "top", "by": "n", "follows": {"count": "least"}},
]


@pytest.fixture
def with_settings(spark, tmp_path, monkeypatch):
    days = pd.date_range("2024-01-01", periods=70).date
    frame = pd.DataFrame(
        {"day": days, "city": (["Ely", "Portland, OR", ODD] * 24)[:70], "n": range(70), "k": [1, 2] * 35}
    )
    frame["line"] = 2 * frame.n + 1
    frame.to_csv(tmp_path / "data.csv", index=False)

    def run(cells, *settings):
        notebook, script = write_notebook(tmp_path, cells, format=2), tmp_path / "script.py"
        script.write_text(quern("export", notebook, "--to", "pyspark"))
        arguments = ["--data-dir", str(tmp_path), "--json", *(f"--set={each}" for each in settings)]
        monkeypatch.setattr(sys, "argv", ["script.py", "--charts", str(tmp_path), *arguments])
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            runpy.run_path(str(script), run_name="__main__")
        return [json.loads(text)["cells"] for text in (quern("run", notebook, *arguments), printed.getvalue())]

    return run


@pytest.mark.parametrize("settings", [[], [f"city={ODD}", f"towns=Portland, OR,{ODD}", "least=5", "days=2024-01-20.."]])
def test_the_script_takes_the_same_settings(with_settings, agree, settings):
    ours, theirs = with_settings(CELLS, *settings)
    assert 0 < ours["query"]["rows"] < 30 and ours["top"]["rows"] == (5 if settings else 3)
    for cell in ("city", "towns", "least", "days", "query", "big", "lines", "kept", "times", "top"):
        agree(ours[cell], theirs[cell], cell)
    assert column(theirs["suppose"], "predicted") == pytest.approx([11 if settings else 7])


def test_a_setting_that_the_script_cannot_follow_is_refused(with_settings):
    cells = [CELLS[0], CELLS[3], {"id": "some", "step": "sample", "amount": "rows", "follows": {"count": "least"}}]
    with pytest.raises(SystemExit, match="least is fixed in the step"):
        with_settings(cells, "least=4")
    with pytest.raises(SystemExit, match="There are: least"):
        with_settings(cells, "most=4")
