"""The automatic model beside CatBoost's defaults, each on one thread, on the same training and test rows."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import pandas as pd
from catboost import CatBoostClassifier, CatBoostRegressor
from sklearn.metrics import r2_score, roc_auc_score

QUERN = Path(__file__).parents[2] / "target/release/quern"


def by_quern(path: Path, case: dict[str, Any]) -> tuple[float, float, list[bool]]:
    """The score, the seconds from the file to the whole report, and which rows were for testing."""
    cells = [
        {"id": "data", "step": "source", "file": path.name},
        {"id": "split", "step": "split", "method": "every_nth"},
        {"id": "model", "step": "model", **case["settings"]},
    ]
    with tempfile.TemporaryDirectory() as scratch:

        def run(cells: list[dict[str, Any]], rows: int) -> Any:
            notebook = Path(scratch) / "bench.quern.json"
            notebook.write_text(json.dumps({"format": 2, "cells": cells}))
            command = [str(QUERN), "run", str(notebook), "--data-dir", str(path.parent), "--json", f"--limit={rows}"]
            return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["cells"][cells[-1]["id"]]

        start = time.perf_counter()
        score = run(cells, 0)["metrics"][case["metric"]]
        seconds = time.perf_counter() - start
        return score, seconds, [row[-1] == "test" for row in run(cells[:2], 10**9)["table"]]


def by_catboost(path: Path, case: dict[str, Any], is_test: list[bool]) -> tuple[float, float]:
    """The score, and the seconds of the fit alone. Sentences are given as text, and other strings as categories."""
    x = pd.read_csv(path)
    y, tested = x.pop(case["settings"]["target"]), pd.Series(is_test)
    texts = list(x.select_dtypes("object"))
    x[texts] = x[texts].fillna("")
    sentences = [name for name in texts if x[name].str.count(" ").mean() > 8]
    kinds = {"cat_features": [name for name in texts if name not in sentences], "text_features": sentences}
    method = CatBoostRegressor if case["metric"] == "r2" else CatBoostClassifier
    model = method(**kinds, thread_count=1, verbose=False, allow_writing_files=False)
    start = time.perf_counter()
    model.fit(x[~tested], y[~tested])
    seconds = time.perf_counter() - start
    if case["metric"] == "r2":
        return r2_score(y[tested], model.predict(x[tested])), seconds
    chances = model.predict_proba(x[tested])
    return roc_auc_score(y[tested], chances[:, 1] if y.nunique() == 2 else chances, multi_class="ovr"), seconds


def main(folder: Path) -> None:
    print("| Table | Figure | Quern | Peer | Error ÷ peer's | CatBoost | Quern, s | CatBoost, s |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    ratios = []
    for name, case in json.loads((folder / "peers.json").read_text()).items():
        score, seconds, is_test = by_quern(folder / f"{name}.csv", case)
        their_score, their_seconds = by_catboost(folder / f"{name}.csv", case, is_test)
        ratios.append((1 - score) / (1 - case["score"]))
        figure = "R²" if case["metric"] == "r2" else "ROC AUC"
        scores = f"{score:.4f} | {case['score']:.4f} | {ratios[-1]:.2f} | {their_score:.4f}"
        print(f"| {name} | {figure} | {scores} | {seconds:.1f} | {their_seconds:.1f} |", flush=True)
    print(f"\nGeometric mean of the errors' ratios: {geometric_mean(ratios):.3f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
