"""Each step's example, and its other settings, give the same table in each target as in Quern."""

import ast
import json
import shutil
import subprocess

import pandas
import pytest
from quern_cli import ROOT, quern, same, write_notebook
from random_queries import random_query
from sql_queries import QUERIES, in_any_order, is_ordered, write_tables

LISTING = ["cargo", "run", "--quiet", "-p", "quern-notebook", "--example", "step_examples"]
EXAMPLES = {each["step"]: each for each in json.loads(subprocess.check_output(LISTING, cwd=ROOT))}
SOURCES = [{"id": name, "step": "source", "file": f"{name}.csv"} for name in "ba"]


@pytest.mark.parametrize("step", [step for step in EXAMPLES if step != "text"])
def test_example(tmp_path, target, both, agree, step):
    (tmp_path / "example.csv").write_text(EXAMPLES[step]["input"])
    cells = EXAMPLES[step]["notebook"]["cells"]
    if step in ("model", "predict", "what_if", "compare_models"):
        # A model's own split is random, and Spark's dice are not Quern's.
        cells = [cells[0], {"id": "split", "step": "split", "method": "every_nth"}, *cells[1:]]
    ours, theirs = (cells["example"] for cells in both(write_notebook(tmp_path, cells), tmp_path))
    if step == "dbscan" and target == "pyspark":
        assert theirs["status"] == "error" and "MLlib has no DBSCAN" in theirs["error"]
    elif step == "reasons":
        assert theirs["status"] == "error" and "gives no reasons" in theirs["error"]
    elif step == "compare_models":
        assert same(theirs["table"][0], ours["table"][0][:2], 1e-6)
    else:
        agree(ours, theirs, tolerance=1e-6)


def measures(*names):
    return [{"statistic": name, "columns": ["x"], "with": "k"} for name in names]


def condition(test, **more):
    return {"step": "filter", "conditions": [{"column": "s", "test": test, "value": "Pe", **more}]}


SETTINGS = [
    *(condition(test) for test in ("differs", "lacks", "starts", "matches", "present")),
    condition("none_of", values=["fig"]),
    {"step": "remove_duplicates", "columns": ["s", "k"], "keep": "last"},
    {"step": "sort", "keys": [{"column": "s", "order": "descending"}, {"column": "k"}]},
    {"step": "top", "count": 7, "by": "k"},
    *(
        {"step": "outliers", "columns": ["x"], "method": m, "deviations": 1, "lower": 0, "action": a}
        for m, a in [("z_score", "drop"), ("percentile", "cap"), ("fixed", "flag")]
    ),
    *({"step": "fill_missing", "columns": ["x", "k"], "method": m, "per": ["s"]} for m in ("mean", "mode", "previous")),
    {"step": "fill_missing", "columns": ["s"], "method": "mode"},
    {"step": "fill_missing", "columns": ["s"], "method": "constant", "value": "it's"},
    {"step": "drop_missing", "columns": ["x", "k"], "lacking": "all"},
    {"step": "combine_text", "columns": ["x", "k", "d"]},
    {"step": "change_type", "columns": ["x"], "to": "text"},
    {"step": "change_type", "columns": ["x"], "to": "integer"},
    {"step": "formula", "formula": "coalesce(sqrt(x), -1) + power(k, -1) + round(x * 10.005, 1)"},
    {"step": "date_parts", "columns": ["d"], "parts": ["quarter", "week", "weekday", "month_start"]},
    {"step": "bin", "column": "x", "method": "quantiles", "labels": list("zyxw")},
    *(
        {"step": "window", "function": f, "columns": ["x"], "per": ["s"], "order": "d"}
        for f in ("rank", "lag", "lead", "change", "moving_mean", "share")
    ),
    {
        "step": "group",
        "by": ["s"],
        "measures": measures(
            "share",
            "count",
            "distinct",
            "sum",
            "median",
            "percentile",
            "std",
            "variance",
            "min",
            "skewness",
            "kurtosis",
            "correlation",
        ),
    },
    {"step": "value_counts", "columns": ["s", "k"], "share": True, "top": 9},
    {"step": "pivot", "rows": ["k"], "across": "s", "summary": "median", "value": "x"},
    *({"step": "join", "other": "b", "keep": keep} for keep in ("inner", "left", "right", "full", "anti")),
    {"step": "append", "other": "b"},
    {"step": "correlation", "method": "spearman", "against": "x"},
    {"step": "split", "method": "time", "column": "d"},
    {"step": "one_hot", "columns": ["s", "k"], "most": 4},
    {"step": "category_index", "columns": ["s"]},
    *({"step": "scale", "method": method} for method in ("standard", "robust")),
    {"step": "pca", "columns": ["id", "k", "x"]},
]


def test_other_settings(tmp_path, both, agree):
    cells = [{"id": f"{step['step']}{at}", "input": "a", **step} for at, step in enumerate(SETTINGS)]
    ours, theirs = both(write_notebook(tmp_path, SOURCES + cells), write_tables(tmp_path))
    for cell in ours:
        agree(ours[cell], theirs[cell], cell)


@pytest.mark.parametrize("queries", [QUERIES, list(map(random_query, range(25)))], ids=["listed", "random"])
def test_queries(tmp_path, both, agree, queries):
    cells = [{"id": f"query{at}", "step": "sql", "query": query} for at, query in enumerate(queries)]
    ours, theirs = both(write_notebook(tmp_path, SOURCES + cells), write_tables(tmp_path))
    for cell in cells:
        pair = [ours[cell["id"]], theirs[cell["id"]]]
        for result in pair if not is_ordered(cell["query"]) else ():
            result["table"] = in_any_order(result.get("table", []))
        agree(*pair, cell["query"])


FILES = {
    "german.csv": "Bericht;;\r\n\r\nStraße;Größe;Tag\r\nMühlweg;1.234,50;31.01.2024\r\nAllee;-28,7;01.02.24\r\n".encode(
        "cp1252"
    ),
    "money.csv": b'item,amount,share,zip\nrent,"$1,200.50",12%,00501\nNA,($300.00),7.5%,NA\n"a\nb",?,,10001\n',
    "times.tsv": "at\tok\n3/31/2024 5:05 PM\tTRUE\n1/2/1999 09:46:07\tfalse\n".encode("utf-16"),
    "named.csv": b'# remark\nday,n\n5 Mar 2024,1\n# another\n"March 21st, 2024",2\nday,n\n',
    "spaces.data": b" 1.5   20\n2.5 30\n",
    "people.json": b'[{"name": "A", "born": "1990-05-01", "home": {"city": "Hue"}}, {"name": "B", "n": 2.5}]',
    "schema.jsonl": b'{"column_name": "a", "width": 1}\n{"column_name": "b", "width": 2}\n',
    "keys.jsonl": b'{"column_1": 1, " a  b ": {"c ": 2}, "d": 3, "d ": 4}\n{"column_1": 5, "d ": 6}\n',
    "keys.parquet": pandas.DataFrame({" price ": [1.5, 2.5], "two\nlines": ["a", "b"]}).to_parquet(),
}


def test_reading_decisions_carry_over(tmp_path, both, agree):
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)
    ours, theirs = both(
        write_notebook(tmp_path, [{"id": name, "step": "source", "file": name} for name in FILES]), tmp_path
    )
    for name in FILES:
        agree(ours[name], theirs[name], name)


PUBLISHED = {
    "tiers.csv": 'Title\n\nid,Sales,\n,in,"out,\nall"\n(-),(kg),(kg)\na,1,2\nb,3,4\n',
    "labels.csv": "id,n\nRespondent,How many?\na,1\nb,2\n",
    "values.csv": "month,date,n\n1949-12,20240128,:\n1950-01,20240229,2.5\n",
    "jan.csv": "id,n\na,1\nid,n\nb,2\n",
    "feb.csv": "id,n\n,\nc,2.5\n",
}
COPIED = {
    "fixed.txt": "town      n\nNew York  1\nEly       2\n",
    "quotes.csv": "id,n\n'a, b',1\n'c',2\n",
    "respelt.csv": "quarter,n,born\n2024Q1,1 p,6/17/47\n2024Q2,2,6/17/81\n2024Q3,3,6/17/82\n",
    "keyed.json": '{"a": {"n": 1}, "b": {"n": 2}}',
    "page.html": "<table><tr><th>id<th>n<tr><td>a<td>1</table>",
    "wider.csv": "n,id,x\n5,e,1\n",
}


def test_published_files_are_read_or_copied(tmp_path, both, agree):
    for name, content in (PUBLISHED | COPIED).items():
        (tmp_path / name).write_text(content)
    own = [{"id": name.split(".")[0], "step": "source", "file": name} for name in PUBLISHED]
    own += [{"id": "stack", "step": "source", "file": "jan.csv", "more_files": ["feb.csv"], "leave_out": ["id"]}]
    copied = [{"id": name.split(".")[0], "step": "source", "file": name} for name in COPIED]
    copied[-1]["more_files"] = ["jan.csv"]
    for name in ("items.sav", "items.feather"):
        shutil.copy(ROOT / "tests/files" / name, tmp_path)
        copied.append({"id": name.split(".")[1], "step": "source", "file": name})
    quern("run", write_notebook(tmp_path, copied, format=2), "--out", tmp_path, "--format", "parquet")
    ours, theirs = both(write_notebook(tmp_path, own + copied, format=2), tmp_path)
    for cell in own + copied:
        agree(ours[cell["id"]], theirs[cell["id"]], cell["id"])


def test_files_without_usable_names_are_read_from_a_copy(tmp_path, both, agree):
    files = {
        "lists": '[[1, "a"], [2, "b"]]',
        "values": "[1, 2]",
        "null_row": '[{"a": 1}, null, {"a": 2}]',
        "repeated": '{"a": 1, "a": 2}\n{"a": 3}',
        "blank": '[{"": 1, "a": 2}]',
    }
    for name, content in files.items():
        (tmp_path / f"{name}.json").write_text(content)
    notebook = write_notebook(tmp_path, [{"id": name, "step": "source", "file": f"{name}.json"} for name in files])
    quern("run", notebook, "--out", tmp_path, "--format", "parquet")
    ours, theirs = both(notebook, tmp_path)
    for name in files:
        assert f"data folder as {name}.parquet" in (tmp_path / "script.py").read_text().replace("\n# ", " ")
        agree(ours[name], theirs[name], name)


def test_names_and_values_stay_data(tmp_path, both, agree):
    name, value = 'a.b`c"); exit(3) # ${env:HOME} {0}', 'x\'); DROP TABLE t; -- \\ """ ${env:HOME} $\\frac$'
    (tmp_path / "odd [1].jsonl").write_text(
        "\n".join(map(json.dumps, [{name: value, "n": 1}, {name: "plain", "n": 2}]))
    )
    cells = [
        {"id": "import os", "step": "source", "file": "odd [1].jsonl", "title": "one\rexit(4)\nexit(5)"},
        {"id": "note", "step": "text", "text": '"""\nexit(6)\r\nexit(7)'},
        {"id": "../chart", "step": "chart", "x": name, "y": "n", "heading": value},
        {"id": "group", "step": "group", "by": [name]},
        {"id": "query", "step": "sql", "query": "SELECT '${env:HOME} \\', * FROM `import os`"},
        {"id": "class", "step": "filter", "conditions": [{"column": name, "test": "equals", "value": value}]},
        {"id": "spark", "step": "one_hot", "columns": [name]},
    ]
    ours, theirs = both(write_notebook(tmp_path, cells, title="coding: utf-7\nexit(8)"), tmp_path)
    assert ours["class"]["rows"] == 1
    for cell in theirs:
        agree(ours[cell], theirs[cell], cell)


def test_every_chart_and_model_runs(tmp_path, target, both):
    kinds = [
        "bar",
        "histogram",
        "density",
        "box",
        "violin",
        "line",
        "area",
        "scatter",
        "pie",
        "bubbles",
        "heat_map",
        "correlations",
        "pair_plot",
    ]
    axes = {
        "bar": "sx",
        "box": "sx",
        "violin": "sx",
        "pie": "sk",
        "bubbles": "sk",
        "heat_map": "sk",
        "line": "dx",
        "area": "dk",
    }
    charts = [
        {
            "id": kind,
            "step": "chart",
            "kind": kind,
            "facet": "s" * (kind == "scatter"),
            "colour": "s" * (kind in ("line", "density")),
            **dict(zip("xy", axes.get(kind, "xk"))),
        }
        for kind in kinds
    ]
    features = {"features": ["id", "k"], "trees": 5}
    models = [
        {"id": "ridge", "step": "model", "target": "x", "algorithm": "ridge", "alpha": 30, "features": ["id", "s"]},
        {
            "id": "lasso",
            "step": "model",
            "target": "x",
            "algorithm": "elastic_net",
            "alpha": 0.1,
            "features": ["id", "s"],
        },
        {
            "id": "logistic",
            "step": "model",
            "target": "up",
            "algorithm": "logistic",
            "c": 0.1,
            "balance": True,
            "features": ["id", "s"],
        },
        {"id": "bayes", "step": "model", "target": "s", "algorithm": "naive_bayes", **features},
        {"id": "boosting", "step": "model", "target": "up", "algorithm": "boosting", **features},
        {
            "id": "search",
            "step": "model",
            "target": "s",
            "algorithm": "tree",
            "folds": 2,
            "search": [{"values": [1, 2]}],
            **features,
        },
        {"id": "new", "step": "predict", "input": "a", "model": "logistic"},
        {"id": "near", "step": "model", "target": "x", "algorithm": "neighbours", **features},
        {"id": "below", "step": "describe", "input": "near"},
    ]
    prepare = [
        {"id": "up", "step": "formula", "name": "up", "formula": "x > 1"},
        {"id": "split", "step": "split", "method": "every_nth"},
        {"id": "scale", "step": "scale", "columns": ["id"]},
    ]
    notebook = write_notebook(tmp_path, SOURCES + charts + prepare + models)
    ours, theirs = both(notebook, write_tables(tmp_path))
    lacking = {"near": "error", "below": "blocked"} if target == "pyspark" else {}
    assert {cell: result["status"] for cell, result in theirs.items() if result["status"] != "ok"} == lacking
    assert all((tmp_path / f"{kind}.png").stat().st_size > 5000 for kind in kinds)
    for cell in ("ridge", "lasso", "logistic"):
        assert theirs[cell]["metrics"] == pytest.approx(ours[cell]["metrics"], abs=1e-3), cell
    assert same(theirs["new"]["table"], ours["new"]["table"], 1e-3)
    for cell in json.loads(quern("export", notebook, "--to", "jupyter"))["cells"]:
        assert cell["cell_type"] == "markdown" or isinstance(ast.parse(cell["source"]), ast.Module)


@pytest.mark.parametrize("lands", [10, 13])
def test_a_chart_tells_of_the_colours_and_panels_that_it_leaves_out(tmp_path, both, capsys, lands):
    rows = [f"{year},land {land},{land + year}" for land in range(lands) for year in (2000, 2001)]
    (tmp_path / "lands.csv").write_text("\n".join(["year,land,people", *rows]))
    line = {"step": "chart", "kind": "line", "x": "year", "y": "people", "input": "lands"}
    cells = [
        {"id": "lands", "step": "source", "file": "lands.csv"},
        {"id": "coloured", "colour": "land", **line},
        {"id": "panelled", "facet": "land", **line},
    ]
    both(write_notebook(tmp_path, cells, format=2), tmp_path)
    told = [line for line in capsys.readouterr().err.splitlines() if line.startswith("A chart")]
    cut = ["A chart has only the first 10 of its 13 series.", "A chart has only the first 12 of its 13 panels."]
    assert told == (cut if lands == 13 else [])
