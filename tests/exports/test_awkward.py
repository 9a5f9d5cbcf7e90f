"""Files and values that libraries read in their own ways."""

import datetime
import sys
from unittest import mock

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from quern_cli import column, quern, same, write_notebook
from test_readers import CELLS as WITH_CONTROLS

LINES = '{"town": "Köln", "n": 1}\n{"town": "Besançon", "n": 2}\n{"town": "Málaga €", "n": 3}\n'
TEXT_FILES = {
    "_hidden.csv": b"n\n1\n2\n",
    ".dotted.csv": b"n\n1\n2\n",
    "09:30 [a],b.csv": b"n\n1\n2\n",
    "odd {1}.json": b'[{"n": 1},\n{"n": 2}]',
    "padded.csv": b'a , b\n x ," y "\n\tz\t, 2 \n',
    "western.csv": "town,n\nKöln €,1\nBesançon,2\n".encode("cp1252"),
    "japanese.csv": "町,数\n東京都の町です,1\n大阪府の町です,2\n".encode("shift_jis"),
    "russian.csv": "город,число\nМосква столица,1\nНовосибирск большой,2\n".encode("cp1251"),
    "wide.jsonl": LINES.encode("utf-16"),
    "western.jsonl": LINES.encode("cp1252"),
    "western.json": ("[" + LINES.strip().replace("\n", ",") + "]").encode("cp1252"),
    "marked.json": '[{"n": 1}]'.encode("utf-8-sig"),
    "joined.json": LINES.replace("\n", "").encode(),
    "pretty.json": b'{\n"n": 1\n}\n{\n"n": 2\n}\n',
    "nan.jsonl": b'{"x": NaN}\n{"x": 1.5}\n{"x": -Infinity}\n',
    "old.csv": b"at,day\n1500-03-01 10:00:00,1582-10-10\n2020-01-01 00:00:00,0900-01-01\n",
}


def agree_in_all(cells, folder, both, agree):
    ours, theirs = both(write_notebook(folder, cells, format=2), folder)
    for cell, result in ours.items():
        assert result["status"] == "ok", (cell, result.get("error"))
        agree(result, theirs[cell], cell)
    return theirs


def test_text_files(tmp_path, both, agree):
    for name, content in TEXT_FILES.items():
        (tmp_path / name).write_bytes(content)
    agree_in_all([{"id": name, "step": "source", "file": name} for name in TEXT_FILES], tmp_path, both, agree)


def test_parquet_types(tmp_path, both, agree):
    old = [datetime.datetime(1500, 3, 1, 10), datetime.datetime(1582, 10, 10), None]
    columns = {
        "single": pa.array([0.1, 2.675, np.nan], pa.float32()),
        "double": [np.nan, np.inf, 1.5],
        "nanos": pa.array([1_700_000_000_123_456_000, -1_000_000, None], pa.timestamp("ns")),
        "old": pa.array(old, pa.timestamp("us")),
        "old_day": pa.array([each and each.date() for each in old]),
        "zoned": pa.array([0, 1_700_000_000_000, None], pa.timestamp("ms", "UTC")),
        "small": pa.array([1, None, 255], pa.uint8()),
        "nested": [{"a": 1, "b": "x"}, None, {"a": None, "b": "y"}],
    }
    pq.write_table(pa.table(columns), tmp_path / "types.parquet")
    cells = [
        {"id": "data", "step": "source", "file": "types.parquet"},
        {"id": "gaps", "step": "missing_report"},
        {
            "id": "exact",
            "step": "formula",
            "formula": "concat(single = 0.1, round(single, 2), year(old), day(old_day))",
        },
    ]
    theirs = agree_in_all(cells, tmp_path, both, agree)
    assert column(theirs["exact"], "result")[:2] == ["true0.115001", "false2.68158210"]


FORMULAS = {
    r"regexp_extract(word, '\w+', 0)": ["élan", "٣", "東京"],
    r"regexp_replace(word, '\d', '#')": ["élan vital", "#\n", "東京 #"],
    r"regexp_replace(word, '\b', '|')": ["|élan| |vital|", "|٣|\n", "|東京| |5|"],
    r"regexp_replace(word, '.*', 'x')": ["x", "x\nx", "x"],
    r"regexp_like(word, '\d$')": [False, False, True],
    "CAST(amount AS DOUBLE)": [1200, -40, None],
    "CAST(amount AS BIGINT)": [1200, -40, None],
    "CAST(day AS DATE)": ["2024-03-31", "2024-03-05", None],
    "x || ' kg'": ["1 kg", "10000000 kg", "1e-9 kg"],
    "length(x * 2)": [1, 8, 4],
}


@pytest.mark.parametrize("form", ["{}", "SELECT {} AS result FROM (SELECT *, n + 0 AS x FROM data) AS rows"])
def test_patterns_and_casts(form, tmp_path, both, agree):
    rows = {"word": ["élan vital", "٣\n", "東京 5"], "amount": ["1,200", "($40)", "1,2"], "n": [1.0, 1e7, 1e-9]}
    pd.DataFrame({**rows, "day": ["3/31/2024", "5 Mar 2024", "soon"]}).to_parquet(tmp_path / "rows.parquet")
    cells = [{"id": "data", "step": "source", "file": "rows.parquet"}]
    cells.append({"id": "wider", "step": "formula", "name": "x", "formula": "n"})
    step, key = ("formula", "formula") if form == "{}" else ("sql", "query")
    cells += [{"id": each, "input": "wider", "step": step, key: form.format(each)} for each in FORMULAS]
    theirs = agree_in_all(cells, tmp_path, both, agree)
    for formula, values in FORMULAS.items():
        assert [row[-1] for row in theirs[formula]["table"]] == values, formula


def test_what_has_no_counterpart_is_left_out_with_its_reason(tmp_path, both):
    (tmp_path / "rows.csv").write_text("word\nabc\n")
    cells = [
        {"id": "data", "step": "source", "file": "rows.csv"},
        {"id": "minus", "step": "formula", "formula": "regexp_like(word, '[a-z--c]')"},
        {"id": "own", "input": "data", "step": "formula", "name": "_quern_row", "formula": "1"},
    ]
    _, theirs = both(write_notebook(tmp_path, cells, format=2), tmp_path)
    assert "combines classes" in theirs["minus"]["error"] and "Rename “_quern_row”" in theirs["own"]["error"]


def test_a_prediction_replays_an_inner_join(tmp_path, both):
    rows = pd.DataFrame({"shop": list("abcd") * 10, "x": range(40)})
    rows.assign(y=rows.x + rows.shop.map({"a": 10, "b": 40, "c": 90, "d": 0})).to_csv(
        tmp_path / "rows.csv", index=False
    )
    (tmp_path / "shops.csv").write_text("shop,size\na,1\nb,4\nc,9\n")
    (tmp_path / "new.csv").write_text("shop,x\nc,1\nd,2\na,3\n")
    cells = [{"id": name, "step": "source", "file": f"{name}.csv"} for name in ("new", "shops", "rows")]
    cells += [
        {"id": "join", "step": "join", "other": "shops", "keep": "inner"},
        {"id": "split", "step": "split", "method": "every_nth"},
        {"id": "model", "step": "model", "target": "y", "features": ["x", "size"], "algorithm": "least_squares"},
        {"id": "scored", "step": "predict", "input": "new", "model": "model"},
    ]
    ours, theirs = both(write_notebook(tmp_path, cells, format=2), tmp_path)
    assert column(theirs["scored"], "predicted")[::2] == pytest.approx([91, 13])
    assert same(theirs["scored"]["table"], ours["scored"]["table"], 1e-6)


@pytest.mark.parametrize("target", ["pandas"])
def test_controls_keep_their_exported_values(tmp_path, both, agree):
    days = pd.date_range("2024-01-01", periods=70).date
    frame = pd.DataFrame({"day": days, "city": ["Ely", "Rye"] * 35, "n": range(70), "k": [1, 2] * 35})
    frame.assign(line=2 * frame.n + 1).to_csv(tmp_path / "data.csv", index=False)
    agree_in_all([cell for cell in WITH_CONTROLS if cell["id"] not in ("model", "suppose")], tmp_path, both, agree)


def test_columns_that_have_moved_are_not_mixed_up(tmp_path, library):
    (tmp_path / "rows.csv").write_text("low,high\n1,2\n")
    cells = [
        {"id": "data", "step": "source", "file": "rows.csv"},
        {"id": "low", "step": "distinct", "columns": ["low"]},
    ]
    script = quern("export", write_notebook(tmp_path, cells, format=2), "--to", library)
    (tmp_path / "rows.csv").write_text("high,low\n2,1\n")
    scope, arguments = {}, ["script.py", "--data-dir", str(tmp_path), "--json"]
    with mock.patch.object(sys, "argv", arguments):
        if library == "pyspark":
            with pytest.raises(ValueError, match="the sample had"):
                exec(script, scope)
        else:
            exec(script, scope)
            assert scope["job"].results["low"]["table"] == [[1]]


def test_tables_that_disagree_on_a_type_meet_as_text(tmp_path, both, agree):
    (tmp_path / "new.csv").write_text("k,v\n7,1.0\n8,2.5\n")
    (tmp_path / "old.csv").write_text("k,v\n007,x\n8,2.5\nz,1\n")
    cells = [{"id": name, "step": "source", "file": f"{name}.csv"} for name in ("old", "new")]
    cells += [
        {"id": "compare", "step": "compare", "other": "old", "keys": ["k"]},
        {"id": "append", "step": "append", "other": "old"},
    ]
    assert agree_in_all(cells, tmp_path, both, agree)["compare"]["rows"] == 3


def test_ties_follow_a_columns_own_order(tmp_path, both, agree):
    (tmp_path / "rows.csv").write_text("shop,size\n1,mid\n1,big\n1,\n2,wee\n2,wee\n2,big\n2,mid\n2,\n")
    steps = [
        {"step": "one_hot", "columns": ["size"]},
        {"step": "one_hot", "columns": ["size"], "most": 3},
        {"step": "category_index", "columns": ["size"]},
        {"step": "fill_missing", "columns": ["size"], "method": "mode"},
        {"step": "fill_missing", "columns": ["size"], "method": "mode", "per": ["shop"]},
        {"step": "profile"},
    ]
    cells = [{"id": "data", "step": "source", "file": "rows.csv"}]
    cells.append({"id": "ordered", "step": "order_values", "column": "size", "order": ["wee", "mid", "big"]})
    cells += [{"id": f"{step['step']}{at}", "input": "ordered", **step} for at, step in enumerate(steps)]
    agree_in_all(cells, tmp_path, both, agree)
