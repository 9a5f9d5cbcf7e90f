"""Runs a notebook that was designed on a sample over many rows, on two workers and a driver of 1 GB."""

import collections
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import duckdb
from quern_cli import quern, write_notebook
from servers import two_workers

SAMPLE_ROWS = 100_000
CELLS: list[dict[str, Any]] = [
    {"id": "read", "step": "source", "file": "orders.parquet"},
    {"id": "filter", "step": "filter", "conditions": [{"column": "units", "test": "above", "value": "1"}]},
    {"id": "formula", "step": "formula", "name": "total", "formula": "units * price"},
    {
        "id": "group",
        "step": "group",
        "by": ["shop"],
        "measures": [{"statistic": "rows"}, {"statistic": "mean", "columns": ["total"]}],
    },
    {"id": "histogram", "step": "chart", "kind": "histogram", "x": "price"},
    {"id": "scatter", "step": "chart", "kind": "scatter", "x": "price", "y": "total"},
    {"id": "top", "step": "top", "by": "total", "count": 10},
    {"id": "split", "step": "split", "input": "formula", "method": "random"},
    {"id": "fill", "step": "fill_missing", "columns": ["price"], "method": "mean"},
    {"id": "model", "step": "model", "target": "total", "features": ["units", "price"], "algorithm": "least_squares"},
]


def write_orders(folder: Path, rows: int) -> None:
    folder.mkdir()
    price = "CASE WHEN i % 97 > 0 THEN (hash(i, 3) % 10000) / 100 END AS price"
    query = f"SELECT 'shop ' || (hash(i, 1) % 50) AS shop, (hash(i, 2) % 9 + 1)::INT AS units, {price}"
    duckdb.sql(f"COPY ({query} FROM range({rows}) AS r(i)) TO '{folder}/orders.parquet'")


def run_blocks(exported: str, arguments: list[str]) -> tuple[dict[str, float], Any]:
    """Runs the Jupyter export here, with a job group for each cell. Gives the seconds of each, and the job."""
    helpers, start, *blocks = [cell["source"] for cell in json.loads(exported)["cells"] if cell["cell_type"] == "code"]
    scope: dict[str, Any] = {"__name__": "__main__"}
    exec(helpers, scope)
    exec(start.replace('["--data-dir", "."]', repr(arguments)), scope)
    seconds = {}
    for cell, block in zip(CELLS, blocks):
        scope["spark"].sparkContext.setJobGroup(cell["id"], cell["id"])
        began = time.monotonic()
        exec(block, scope)
        seconds[cell["id"]] = time.monotonic() - began
        print(f"{cell['id']}: {seconds[cell['id']]:.0f} s", file=sys.stderr)
    scope["spark"].stop()
    return seconds, scope["job"]


def bytes_to_the_driver(log: Path) -> collections.Counter[str]:
    """By cell, from Spark's event log."""
    cells, sizes = {}, collections.Counter[str]()
    for event in map(json.loads, log.open()):
        if event["Event"] == "SparkListenerJobStart":
            cells.update(dict.fromkeys(event["Stage IDs"], event["Properties"].get("spark.jobGroup.id")))
        elif event["Event"] == "SparkListenerTaskEnd":
            sizes[cells[event["Stage ID"]]] += event.get("Task Metrics", {}).get("Result Size", 0)
    return sizes


def main(folder: Path, rows: int) -> None:
    write_orders(folder / "sample", SAMPLE_ROWS)
    write_orders(folder / "all", rows)
    exported = quern("export", write_notebook(folder / "sample", CELLS, format=2), "--to", "jupyter")
    (folder / "log").mkdir()
    settings = ["eventLog.enabled=true", f"eventLog.dir={folder}/log", "ui.enabled=false", "executor.memory=2g"]
    options = ["--driver-memory", "1g", *(f"--conf spark.{each}" for each in settings), "pyspark-shell"]
    os.environ.update(PYSPARK_SUBMIT_ARGS=" ".join(options), PYSPARK_PYTHON=sys.executable, MPLBACKEND="agg")
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_DIRS=str(folder))
    with two_workers(folder) as master:
        places = ["--data-dir", str(folder / "all"), "--charts", str(folder), "--master", master]
        seconds, job = run_blocks(exported, [*places, "--json"])
    query = (
        f"SELECT count(*), avg(units * price) FROM '{folder}/all/orders.parquet' WHERE units > 1 AND shop = 'shop 0'"
    )
    [(count, mean)], first = duckdb.sql(query).fetchall(), job.results["group"]["table"][0]
    if first[1] != count or abs(first[2] / mean - 1) > 1e-9:
        sys.exit(f"Spark's first group is {first}, and DuckDB has {count} and {mean}.")
    sizes = bytes_to_the_driver(next((folder / "log").iterdir()))
    print("| Cell | Rows | Seconds | To the driver, kB |\n| --- | ---: | ---: | ---: |")
    for cell, taken in seconds.items():
        print(f"| {cell} | {job.results[cell]['rows']:,} | {taken:.0f} | {sizes[cell] / 1000:,.0f} |")
    print(f"| All | | {sum(seconds.values()):.0f} | {sizes.total() / 1000:,.0f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 100_000_000)
