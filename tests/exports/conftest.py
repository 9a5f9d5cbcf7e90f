"""Each test here runs for pandas and for Spark, unless it names its target. `-k pandas` picks one."""

import contextlib
import io
import json
import os
import runpy
import sys

import pytest
from quern_cli import assert_clean, quern, same, write_notebook

os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable, MPLBACKEND="agg")


@pytest.fixture(scope="session")
def spark():
    """One session for every script, since starting one takes longer than most of them run."""
    from pyspark.sql import SparkSession

    settings = {"spark.sql.shuffle.partitions": "2", "spark.ui.enabled": "false", "spark.driver.memory": "3g"}
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(params=["pandas", "pyspark"])
def target(request):
    return request.param


@pytest.fixture
def library(target, request):
    """Has the target ready to run scripts in this process."""
    session = request.getfixturevalue("spark") if target == "pyspark" else None
    yield target
    if session:
        session.catalog.clearCache()


@pytest.fixture
def both(library, tmp_path, monkeypatch):
    """Runs a notebook in Quern, and exported. Gives the cells' results from each."""

    def run(notebook, data):
        script = tmp_path / "script.py"
        script.write_text(quern("export", notebook, "--to", library, "--data-dir", data))
        if library == "pandas":
            assert_clean(script)
        monkeypatch.setattr(sys, "argv", ["script.py", "--data-dir", str(data), "--json", "--charts", str(tmp_path)])
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            runpy.run_path(str(script), run_name="__main__")
        return [
            json.loads(text)["cells"]
            for text in (quern("run", notebook, "--data-dir", data, "--json"), printed.getvalue())
        ]

    return run


@pytest.fixture
def agree():
    def check(ours, theirs, cell="", tolerance=1e-9):
        def shape(result):
            return result["rows"], [
                (each["name"], each["type"].replace("integer", "number")) for each in result["columns"]
            ]

        assert theirs["status"] == "ok", f"{cell}: {theirs.get('error')}"
        assert shape(theirs) == shape(ours), f"{cell}: the script has {shape(theirs)}, Quern {shape(ours)}"
        for at, (got, want) in enumerate(zip(theirs["table"], ours["table"])):
            assert same(got, want, tolerance), f"{cell}, row {at}: the script has {got}, Quern {want}"

    return check


@pytest.fixture
def chains_agree(tmp_path, both, agree):
    """Runs chains of steps, each from the last of some sources. Every step must give rows, and agree."""

    def check(sources, chains):
        cells, start = list(sources), sources[-1]["id"]
        for chain in chains:
            for at, step in enumerate(chain):
                cells.append({"id": f"{step['step']}{len(cells)}", "input": cells[-1]["id"] if at else start, **step})
        ours, theirs = both(write_notebook(tmp_path, cells, format=2), tmp_path)
        for cell, result in ours.items():
            assert result["status"] == "ok" and result["rows"] > 0, (cell, result.get("error"))
            agree(result, theirs[cell], cell)

    return check
