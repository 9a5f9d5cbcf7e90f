"""Writes each fuzz target's first inputs, from the step reference and the sample rows."""

import itertools
import json
import re
import sys
from pathlib import Path

HERE = Path(__file__).parent
ROWS = (HERE / "targets/rows.csv").read_text()
REFERENCE = (HERE.parent / "docs/steps.md").read_text()
COLUMNS = ROWS.split("\n")[0].split(",")
QUERIES = [
    "SELECT t, sum(x) s, count(DISTINCT n) FROM input WHERE d BETWEEN DATE '2020-01-01' AND at GROUP BY 1 HAVING s > 0",
    "WITH w AS (SELECT * FROM input) SELECT a.n FROM w a LEFT JOIN data b USING (t) ORDER BY 1 DESC LIMIT 2 OFFSET 1",
    "SELECT CASE n WHEN 1 THEN -took ELSE INTERVAL 2 HOUR END FROM input UNION SELECT clock - TIME '9:00' FROM input",
    "SELECT CAST(t AS BIGINT) % 2, t LIKE 'A%', x IS NOT DISTINCT FROM 3 FROM input WHERE n IN (SELECT n FROM data)",
]


def formulas() -> list[str]:
    calls = re.findall(r"^\| `(\w+)\((.*?)\)` \|.*\| `(.*)` \|", REFERENCE, re.M)
    turns = itertools.cycle(COLUMNS)
    on_columns = [f"{name}({', '.join(next(turns) for _ in each.split(','))})" for name, each, _ in calls * 9]
    return [example for *_, example in calls] + on_columns


def notebooks() -> list[str]:
    """Each step, with each column in turn wherever it takes one, and with each of its choices."""
    found = []
    for step, body in re.findall(r"^### .*?\(`(\w+)`\)(.*?)(?=^##)", REFERENCE, re.M | re.S):
        fields = re.findall(r"^\| `([\w.\[\]]+)` \| .*? \| (.*?) \| `(.*)` \|$", body, re.M)
        for turn in range(24):
            cell: dict = {"id": "it", "step": step}
            for at, (key, takes, default) in enumerate(fields):
                column, options = COLUMNS[(turn + at * (turn // 8)) % 8], re.findall(r"`(\w+)`", takes)
                value = json.loads(default)
                if "column name" in takes:
                    value = [column] if takes.startswith("column names") else column
                elif options and isinstance(value, str):
                    value = options[turn // 2 % len(options)]
                elif takes == "a cell's id":
                    value = "data"
                records, _, inner = key.rpartition("[].")
                if records:
                    cell[records] = [{**(cell[records] or [{}])[0], inner: "1" if value == "" else value}]
                else:
                    cell[key] = value
            source = {"id": "data", "step": "source", "file": "rows.csv"}
            found.append(json.dumps({"format": 2, "cells": [source, cell]}, separators=(",", ":")))
    return found


SEEDS = {
    "delimited": [ROWS, ROWS.replace(",", ";"), "sep=|\n# note\nTitle\n\na|b\n1,5|3/4/24\n", '[{"a": {"b": [1]}}]'],
    "numbers": ["-1,234.5e3", "(1.234,5 €)", "12,34,567", "12%", "< 5|5 - 10|$1M+|Jan-24|Q1 2024|strongly agree"],
    "dates": [
        "2024-03-05T17:05:01.5+02:00",
        "Tue, March 5th, 24 5:05 PM",
        "2024年3月5日",
        "-1 days +23:00:00",
        "PT1.5H",
    ],
    "expressions": QUERIES + formulas(),
    "notebooks": notebooks(),
}

for target, seeds in SEEDS.items():
    folder = Path(sys.argv[1]) / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_text(seed)
