"""Drives the built command line, for the tests that compare it with other software."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
QUERN = Path(os.environ.get("QUERN", ROOT / "target/release/quern"))


def quern(*arguments):
    done = subprocess.run([QUERN, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def write_notebook(folder, cells, title="Test", format=1):
    path = folder / "test.quern.json"
    path.write_text(json.dumps({"format": format, "title": title, "cells": cells}))
    return path


def run(folder, frame, *steps, format=1):
    """Runs steps below a pandas frame, and gives the last one's result."""
    frame.to_parquet(folder / "data.parquet", index=False)
    cells = [{"id": "data", "step": "source", "file": "data.parquet"}]
    cells += [{"id": f"step{at}", **step} for at, step in enumerate(steps)]
    return json.loads(quern("run", write_notebook(folder, cells, format=format), "--json", "--limit", 100000))["cells"][
        cells[-1]["id"]
    ]


def column(result, name):
    at = [each["name"] for each in result["columns"]].index(name)
    return [math.nan if row[at] is None else row[at] for row in result["table"]]


def same(got, want, tolerance=1e-9):
    if isinstance(want, (list, tuple)):
        return len(got) == len(want) and all(same(a, b, tolerance) for a, b in zip(got, want))
    if isinstance(want, float) or isinstance(got, float):
        return None not in (got, want) and abs(got - want) <= tolerance * max(1, abs(want))
    return got == want


def assert_clean(script):
    """Under ruff's default rules, and those for bugs, imports and old syntax."""
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--extend-select", "B,I,UP"]
    done = subprocess.run(
        [*command, "--ignore", "B905", "--output-format", "concise", script], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
