"""Orders, times, durations, conditions and extracted numbers mean the same in Spark."""

import json

import pytest
from quern_cli import ROOT, quern, write_notebook

TRAPS = sorted((ROOT.parent / "shared/traps/tables").glob("*/case.quern.json"))
TABLE = """\
month,name,band,start,end,worked,wordy,born,at,x,score,said
Apr,o'brien,51-100,9:30 AM,17:00:00,7:30:00,1h 30m,2005-03-01,2023-03-01 19:30:00 -0800,1.1,15.3,-$3.50 refund
Jan,MARY-JANE,< 5,10 pm,06:15:30.5,41:00:00,2 days 03:00:00,2004-02-29,2023-02-28 00:00:00 -0800,2.5,pending,.75 l
Dec,émile 10,1001-2000,,12:00:00,-0:30:00,PT90M,2024-12-30,2024-12-30 23:59:00 -0800,,"$1,200",4.2e-3 M
Total,Émile 9,5-50,12:05 AM,,,-1 days +23:00:00,,2021-01-03 08:00:00 -0800,0.1,9,"about 1,250 m"
,,,11:00 AM,11:00:00,0:00:01.25,45 min,2023-01-31,,0.7,later,A-12
Feb,zoë,5-50,1:00 PM,13:00:00,26:15:00,,1990-12-31,2023-03-01 00:00:00 -0800,1.1,n.k.,−7 °C
"""


def where(column, test, value, **more):
    return {"step": "filter", "conditions": [{"column": column, "test": test, "value": value, **more}]}


def formula(text):
    return {"step": "formula", "formula": text}


def between(first, last, unit, **more):
    return {"step": "date_difference", "from": first, "to": last, "unit": unit, **more}


def sorts(column):
    return [{"step": "sort", "keys": [{"column": column, "order": order}]} for order in ("ascending", "descending")]


MEASURES = [{"statistic": each, "columns": ["worked", "start"]} for each in ("sum", "mean", "median", "max")]
EXTREMES = [{"statistic": each, "columns": ["month", "name"]} for each in ("min", "max")]
PARTS = ["year", "week", "week_start", "quarter_start", "time"]
CHAINS = {
    "orders": [
        *([step] for column in ("month", "name", "band", "worked") for step in sorts(column)),
        [{"step": "group", "by": ["band"], "measures": EXTREMES}],
        [{"step": "pivot", "rows": ["band"], "across": "month", "summary": "value", "value": "name"}],
        [{"step": "window", "function": "total", "columns": ["worked"], "order": "month"}],
        [{"step": "ordinal", "columns": ["month"]}],
        [{"step": "order_values", "column": "name", "order": ["zoë", "o'brien"]}, *sorts("name")],
        [formula("sort_key(name)")],
    ],
    "clocks": [
        [{"step": "group", "measures": MEASURES}],
        [{"step": "fill_missing", "columns": ["worked"]}],
        [{"step": "change_type", "columns": ["worked", "start"], "to": "number", "unit": "hours"}],
        [{"step": "change_type", "columns": ["worked", "end"], "to": "text"}],
        [{"step": "change_type", "columns": ["x"], "to": "duration", "unit": "minutes"}],
        [formula("start + worked")],
        [formula("born + worked * 2")],
        [formula("at - born")],
        [formula("concat(hour(start), ' ', abs(-worked / 2), ' ', worked > '8:00:00')")],
        [formula("CAST(substring(`end`, 1, 5) AS TIME) - INTERVAL 90 MINUTE")],
        [between("start", "end", "hours", overnight=True)],
        [between("born", "at", "years")],
        [between("born", "at", "months", whole=True)],
        [between("born", "at", "duration")],
        [{"step": "date_parts", "columns": ["at"], "parts": PARTS}],
        [{"step": "label_columns", "columns": ["born"], "show": "month"}],
    ],
    "values": [
        [where("at", "between", "2023-02", upper="2023-03-01")],
        [where("worked", "above", "8:00")],
        [where("score", "above", "9")],
        [where("month", "at_least", "Mar")],
        [where("name", "below", "N")],
        [formula("x * 3"), where("result", "equals", "3.3")],
        [{"step": "rules", "rules": [{"column": "x", "test": "differs", "value": 1.1, "then": "a"}], "otherwise": "b"}],
        [{"step": "change_case", "columns": ["name", "said"], "case": "title"}],
        [{"step": "extract_text", "column": "said"}],
        [{"step": "extract_text", "column": "said", "decimal": "comma"}],
    ],
}


@pytest.mark.parametrize("topic", CHAINS)
def test_steps_agree(topic, tmp_path, chains_agree):
    (tmp_path / "rows.csv").write_text(TABLE)
    cells = [{"id": "rows", "step": "source", "file": "rows.csv"}]
    chains_agree(cells, CHAINS[topic])


def test_times_in_a_typed_file_are_read_from_its_copy(tmp_path, both, agree):
    (tmp_path / "rows.csv").write_text(TABLE)
    for name, extension in [("rows.csv", "parquet"), ("rows.parquet", "json")]:
        notebook = write_notebook(tmp_path, [{"id": "rows", "step": "source", "file": name}], format=2)
        quern("run", notebook, "--out", tmp_path, "--format", extension)
    ours, theirs = both(notebook, tmp_path)
    agree(ours["rows"], theirs["rows"])


@pytest.mark.parametrize("case", TRAPS, ids=lambda case: case.parent.name)
def test_each_trap_agrees_or_names_the_difference(case, tmp_path, both, agree):
    ours, theirs = both(case, case.parent)
    for cell in json.loads(case.read_text())["cells"]:
        if cell["step"] == "chart":
            assert "# Unlike in Quern:" in (tmp_path / "script.py").read_text()
        else:
            agree(ours[cell["id"]], theirs[cell["id"]], cell["id"])
