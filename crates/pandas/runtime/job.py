"""Arguments, and what happens to each cell's result."""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .spellings import number_text

TEST = "_quern_is_test"  # Marks the test rows after a split. It is never shown.


def kind_of(column: pd.Series) -> str:
    """Quern's name for a column's type."""
    names = {"i": "integer", "f": "number", "b": "boolean", "M": "datetime", "m": "duration"}
    return names.get(column.dtype.kind, "text")


def text_of(value: Any, kind: str = "") -> str:
    """A value as Quern writes it. `kind` tells a "date" from a datetime, and a "time" from a duration."""
    if pd.isna(value):
        return "(missing)"
    if isinstance(value, pd.Timestamp):
        exact = value.isoformat(" ", "microseconds")
        return exact[:10] if kind == "date" else exact.rstrip("0").rstrip(".")
    if isinstance(value, pd.Timedelta):
        minutes, micros = divmod(abs(value) // pd.Timedelta(microseconds=1), 60_000_000)
        hours = str(minutes // 60).zfill(2 if kind == "time" else 1)
        exact = f"{hours}:{minutes % 60:02}:{micros / 1e6:09.6f}".rstrip("0").rstrip(".")
        return "-" + exact if value < pd.Timedelta(0) else exact
    if isinstance(value, float):
        return number_text(value)
    return str(value).lower() if isinstance(value, bool | np.bool_) else str(value)


class Job:
    """Reads the command line, and prints each cell's result."""

    def __init__(self, given: list[str] | None = None) -> None:
        parser = argparse.ArgumentParser(description="Runs a Quern notebook with pandas.")
        parser.add_argument("--data-dir", type=Path, default=".", help="the folder that holds the files")
        parser.add_argument("--json", action="store_true", help="print all results as JSON")
        parser.add_argument("--limit", type=int, help="the most rows to print (default: 20, or 1000 as JSON)")
        parser.add_argument("--charts", type=Path, default="charts", help="a folder for the charts")
        self.arguments = parser.parse_args(given)
        self.results: dict[str, dict[str, Any]] = {}
        pd.options.mode.string_storage = "python"  # Arrow's patterns know only ASCII letters.
        np.seterr(all="ignore")  # What cannot be worked out is missing.

    def path(self, file: str) -> Path:
        return Path(self.arguments.data_dir, Path(file).name)

    def show(self, cell: str, table: pd.DataFrame, metrics: Any = None, kinds: dict[str, str] | None = None) -> None:
        table = table.drop(columns=TEST, errors="ignore")
        kinds = {name: kind_of(column) for name, column in table.items()} | (kinds or {})
        usual = 1000 if self.arguments.json else 20
        head = table.head(usual if self.arguments.limit is None else self.arguments.limit)
        rows = [list(map(self.plain, row, kinds.values())) for row in head.astype(object).to_numpy()]
        columns = [{"name": name, "type": kind} for name, kind in kinds.items()]
        self.results[cell] = {"rows": len(table), "columns": columns, "table": rows, "notes": [], "status": "ok"}
        if metrics:
            self.results[cell]["metrics"] = {name: self.plain(value, "") for name, value in metrics.items()}
        if not self.arguments.json:
            figures = [f"{name}: {value:.6g}" for name, value in (metrics or {}).items()]
            print(f"\n{cell}: {len(table):,} rows", *figures, pd.DataFrame(rows, columns=list(kinds)), sep="\n")

    @staticmethod
    def plain(value: Any, kind: str) -> Any:
        """A value as JSON holds it."""
        if pd.isna(value) or value in (math.inf, -math.inf):
            return None
        if isinstance(value, pd.Timestamp | pd.Timedelta):
            return text_of(value, kind).replace(" ", "T")
        return value.item() if isinstance(value, np.generic) else value

    def skip(self, cell: str, status: str, reason: str) -> None:
        print(f"{cell} was not run: {reason}", file=sys.stderr)
        self.results[cell] = {"rows": 0, "columns": [], "table": [], "notes": [], "status": status, "error": reason}

    def finish(self) -> None:
        if self.arguments.json:
            print(json.dumps({"cells": self.results}))
