"""The nearest equivalents of the models that a library lacks run, and their differences are named."""

import numpy as np
import pandas as pd
from quern_cli import column, write_notebook


def visits():
    dice, rows = np.random.default_rng(4), 300
    x, is_glad = dice.normal(size=rows).round(2), dice.random(rows) < 0.5
    when = pd.Timestamp("2024-01-01") + pd.to_timedelta(dice.integers(0, 9000, rows), "h")
    fillers = ["tea", "Café", "the", "很好吃", "box", "好", "day"]
    notes = [" ".join([*dice.choice(fillers, 5), "lovely" if glad else "awful"]) for glad in is_glad]
    columns = {"x": x, "n": dice.poisson(2 + 4 * is_glad), "when": when, "note": notes}
    return pd.DataFrame({**columns, "glad": np.where(is_glad, "yes", "no"), "y": abs(x) + 3 * (when.hour < 9)})


def test_nearest_equivalents(tmp_path, target, both, agree):
    visits().to_csv(tmp_path / "visits.csv", index=False)
    plain = {"step": "model", "target": "glad", "features": ["n"], "trees": 3}
    cells = [
        {"id": "data", "step": "source", "file": "visits.csv"},
        {"id": "split", "step": "split", "method": "every_nth"},
        {
            "id": "text",
            "step": "model",
            "target": "glad",
            "features": ["note", "x"],
            "miss_cost": 3,
            "false_alarm_cost": 1,
        },
        {"id": "times", "step": "model", "target": "y", "features": ["when", "x"]},
        {"id": "new", "step": "predict", "input": "data", "model": "times"},
        *({"id": name, "algorithm": name, **plain} for name in ("svm", "extra_trees", "discriminant")),
        {"id": "bayes", "algorithm": "multinomial_bayes", **plain},
        {"id": "words", "step": "word_columns", "column": "note", "value": "tf_idf"},
        {"id": "parts", "step": "date_parts", "columns": ["when"], "parts": ["trend", "day_of_year"]},
    ]
    notebook = write_notebook(tmp_path, cells, format=2)
    ours, theirs = both(notebook, tmp_path)
    for cell, result in theirs.items():
        assert result["status"] == "ok", (cell, result.get("error"))
        assert [each["name"] for each in result["columns"]] == [each["name"] for each in ours[cell]["columns"]], cell
    assert theirs["text"]["metrics"]["roc_auc"] > 0.99
    assert theirs["times"]["metrics"]["r2"] > 0.9
    assert np.all(np.less(column(theirs["new"], "predicted_low"), column(theirs["new"], "predicted_high")))
    assert min(theirs[cell]["metrics"]["roc_auc"] for cell in ("svm", "extra_trees", "discriminant")) > 0.85
    agree(ours["parts"], theirs["parts"])
    script = (tmp_path / "script.py").read_text()
    lacks = ["MLlib has no " + each for each in ("blend", "curved support", "extra trees", "discriminant")]
    for lacking in lacks if target == "pyspark" else ["scikit-learn has no such blend"]:
        assert lacking in script
