"""Files as other software publishes them read as that software means them."""

import datetime
import decimal
import io
import json
import re
import shutil
import subprocess
import uuid
import zipfile

import duckdb
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text
from quern_cli import QUERN, ROOT, quern, write_notebook

MOMENT = datetime.datetime(2024, 2, 29, 8, 30, 5, 123456)


def read(path, *steps, format=2, **settings):
    cells = [{"id": "data", "step": "source", "file": path.name, **settings}]
    cells += [{"id": f"step{at}", **step} for at, step in enumerate(steps)]
    result = json.loads(quern("run", write_notebook(path.parent, cells, format=format), "--json"))["cells"]
    got = result[cells[-1]["id"]]
    got["by_name"] = {each["name"]: [row[at] for row in got["table"]] for at, each in enumerate(got["columns"])}
    got["told"], got["warned"] = " ".join(got["notes"]), " ".join(got["warnings"])
    return got


def in_order(path, name):
    return read(path, {"step": "distinct", "columns": [name]})["by_name"][name]


def write_arrow(data, path, kind):
    if kind == "parquet":
        pq.write_table(data, path)
    elif kind == "stream":
        with pa.ipc.new_stream(path, data.schema) as stream:
            stream.write_table(data, max_chunksize=1)
    else:
        pyarrow.feather.write_feather(data, path, compression=kind, chunksize=1)
    return path


ARROW_KINDS = ["parquet", "stream", "uncompressed", "lz4", "zstd"]


@pytest.mark.parametrize("kind", ARROW_KINDS)
def test_arrow_types(tmp_path, kind):
    one = uuid.UUID(int=2**100 + 5)
    cases = {
        "small": (pa.array([-3, None], pa.int8()), [-3, None]),
        "text": (pa.array(["007", "é" * 20], pa.large_string()), ["007", "é" * 20]),
        "stamp": (pa.array([20240128, 20240301]), [20240128, 20240301]),
        "rate": (pa.array([decimal.Decimal("-0.0525"), None], pa.decimal128(4, 4)), [-0.0525, None]),
        "wide": (pa.array([decimal.Decimal("-1.5"), decimal.Decimal(2)], pa.decimal256(50, 30)), [-1.5, 2]),
        "id": (pa.array([one.bytes, None], pa.uuid()), [str(one), None]),
        "wait": (pa.array([90, None], pa.duration("s")), ["0:01:30", None]),
        "fine": (pa.array([1_500_000_000, -(10**9)], pa.duration("ns")), ["0:00:01.5", "-0:00:01"]),
        "at": (pa.array([MOMENT.time(), None]), ["08:30:05.123456", None]),
        "day": (pa.array([MOMENT.date(), None], pa.date64()), ["2024-02-29", None]),
        "tags": (pa.array([[1, 2], None]), ["[1,2]", None]),
        "home": (pa.array([{"town": "Hue"}, None]), None),
    }
    got = read(write_arrow(pa.table({name: array for name, (array, _) in cases.items()}), tmp_path / "t.bin", kind))
    assert got["by_name"] == {name: want for name, (_, want) in cases.items() if want} | {"home.town": ["Hue", None]}
    assert got["warnings"] == []


@pytest.mark.parametrize("kind", ["parquet", "lz4"])
def test_what_pandas_stores(tmp_path, kind):
    frequencies = ["M", "Q", "Q-MAR", "Y", "Y-JUN", "W", "W-WED", "D"]
    frame = pd.DataFrame({each: pd.period_range("1969-11-20", periods=3, freq=each) for each in frequencies})
    frame["mood"] = pd.Categorical(["b", "c", "a"], ["c", "a", "b"], ordered=True)
    for zone in ["Europe/Oslo", "-03:30"]:
        frame[zone] = pd.to_datetime(["2024-01-01 00:30", "2024-07-01 23:30", None]).tz_localize(zone)
    frame.index = pd.MultiIndex.from_arrays([["x", "y", "z"], [7, 8, 9]], names=["key", None])
    path = write_arrow(pa.Table.from_pandas(frame), tmp_path / "t.bin", kind)
    got = read(path)["by_name"]
    assert list(got) == ["key", "index", *frame.columns]
    for each in frequencies:
        assert got[each] == [str(period.start_time.date()) for period in frame[each]], each
    assert got["Europe/Oslo"] == got["-03:30"] == ["2024-01-01T00:30:00", "2024-07-01T23:30:00", None]
    assert read(path, zones="utc")["by_name"]["Europe/Oslo"][:2] == ["2023-12-31T23:30:00", "2024-07-01T21:30:00"]
    assert in_order(path, "mood") == ["c", "a", "b"]


def test_format_1_keeps_its_parquet(tmp_path):
    frame = pd.DataFrame({"wait": pd.to_timedelta([1], "s")}, index=pd.RangeIndex(5, 6, name="n"))
    frame.to_parquet(tmp_path / "t.parquet")
    got = read(tmp_path / "t.parquet", format=1)
    assert got["by_name"] == {"wait": [10**9]} and "Quern can now" in got["warned"]
    assert read(tmp_path / "t.parquet")["by_name"] == {"n": [5], "wait": ["0:00:01"]}


@pytest.mark.parametrize("dictionary", [True, False])
def test_int96(tmp_path, dictionary):
    moments = [MOMENT, None, datetime.datetime(1500, 1, 1, 0, 0, 0, 1), datetime.datetime(9999, 12, 31)]
    path = tmp_path / "t.parquet"
    pq.write_table(pa.table({"t": moments}), path, use_deprecated_int96_timestamps=True, use_dictionary=dictionary)
    assert read(path)["by_name"]["t"] == [moment and moment.isoformat() for moment in moments]


def test_intervals_and_long_decimals(tmp_path):
    path = tmp_path / "t.parquet"
    columns = "INTERVAL '2 days 90 seconds' a, INTERVAL '14 months 1 day' b, 1.12345678901234567891::DECIMAL(38,20) c"
    duckdb.sql(f"SELECT {columns}").write_parquet(str(path))
    got = read(path)
    assert got["by_name"] == {"a": ["48:01:30"], "b": ["P14M1D"], "c": [1.12345678901234567891]}
    assert "“c” has more digits" in got["warned"]


@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records"])
@pytest.mark.parametrize("index", [[0, 1, 2], ["x", "y", "z"]])
def test_json_orientations(tmp_path, orient, index):
    frame = pd.DataFrame({"name": ["a", "b", "c"], "n": [1.5, None, 3], "date": [pd.Timestamp("2024-03-05")] * 3})
    frame.set_axis(index).to_json(tmp_path / "t.json", orient=orient)
    got = read(tmp_path / "t.json")["by_name"]
    assert (got["name"], got["n"], got["date"][0][:10]) == (["a", "b", "c"], [1.5, None, 3], "2024-03-05")
    assert index[0] == 0 or orient == "records" or index in got.values()


@pytest.mark.parametrize("kind", ["csv", "xlsx", "html"])
def test_pandas_headers_of_two_levels(tmp_path, kind):
    columns = pd.MultiIndex.from_product([["a", "b"], ["min", "max"]])
    frame = pd.DataFrame([[1, 2, 3, 4], [5, 6, 7, 8]], columns=columns, index=pd.Index(["x", "y"], name="key"))
    getattr(frame, f"to_{kind.replace('xlsx', 'excel')}")(tmp_path / f"t.{kind}")
    want = {"key": ["x", "y"]} | {" ".join(name): list(frame[name]) for name in columns}
    assert read(tmp_path / f"t.{kind}")["by_name"] == want


@pytest.mark.parametrize("how", [{}, {"row_compress": True}, {"compress": True}])
def test_spss(tmp_path, how):
    frame = pd.DataFrame(
        {
            "mood": [3.0, 1, 9, 2],
            "age": [31.0, 98, 45, None],
            "scale": [1.0, 3, 4, 2],
            "kids": [0.0, 1, 2, 77],
            "town": ["n", "s", "", "x"],
            "long": ["é" * 300, "a", "b", "c"],
            "day": [MOMENT.date()] * 3 + [None],
            "start": [datetime.time(8, 30)] * 4,
        }
    )
    labels = {
        "mood": {1: "Low", 2: "Middling", 3: "High", 9: "Refused"},
        "scale": {1: "Not at all", 7: "Wholly"},
        "kids": {77: "No answer"},
        "town": {"n": "North", "s": "South"},
    }
    missing = {"mood": [9], "age": [{"lo": 97, "hi": 99}], "town": ["x"]}
    path = tmp_path / "t.sav"
    pyreadstat.write_sav(frame, path, variable_value_labels=labels, missing_ranges=missing, **how)
    got = read(path)
    assert got["by_name"] == {
        "mood": ["High", "Low", None, "Middling"],
        "age": [31, None, 45, None],
        "scale": [1, 3, 4, 2],
        "kids": [0, 1, 2, 77],
        "town": ["North", "South", None, None],
        "long": list(frame["long"]),
        "day": ["2024-02-29"] * 3 + [None],
        "start": ["08:30:00"] * 4,
    }
    assert "9 (“Refused”)" in got["told"] and "77 (“No answer”)" in got["warned"]
    assert in_order(path, "mood") == ["Low", "Middling", "High", None]
    assert read(path, labelled="codes")["by_name"]["mood"] == [3, 1, None, 2]
    assert read(path, labelled="all_codes")["by_name"]["mood"] == [3, 1, 9, 2]


@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_stata(tmp_path, version):
    days = pd.to_datetime(["1959-10-01", "2024-04-01", None])
    frame = pd.DataFrame({unit: days for unit in ["td", "tm", "tq", "tc"]})
    frame["mood"] = pd.Categorical(["High", "Low", None], ["Low", "High"], ordered=True)
    frame["share"] = pd.Series([0.1, None, 16777216], dtype="float32")
    frame["note"] = ["café", "", "b"]
    long = {"convert_strl": ["note"]} if version > 114 else {}
    dates = {unit: unit for unit in ["td", "tm", "tq", "tc"]}
    frame.to_stata(tmp_path / "t.dta", version=version, write_index=False, convert_dates=dates, **long)
    assert read(tmp_path / "t.dta")["by_name"] == {unit: ["1959-10-01", "2024-04-01", None] for unit in dates} | {
        "tc": ["1959-10-01T00:00:00", "2024-04-01T00:00:00", None],
        "mood": ["High", "Low", None],
        "share": [0.1, None, 16777216],
        "note": ["café", None, "b"],
    }
    assert in_order(tmp_path / "t.dta", "mood") == ["Low", "High", None]


def test_sas_reads_as_readstat_does(tmp_path):
    path = tmp_path / "t.sas7bdat"
    shutil.copy(ROOT / "tests/files/items.sas7bdat", path)
    frame, _ = pyreadstat.read_sas7bdat(path)
    assert read(path)["table"] == frame.values.tolist()


@pytest.mark.parametrize("name", ["items.sav", "items.dta", "items.sas7bdat", "items.feather"])
def test_a_truncated_file_is_refused(tmp_path, name):
    whole = (ROOT / "tests/files" / name).read_bytes()
    (tmp_path / name).write_bytes(whole[: len(whole) * 2 // 3])
    done = subprocess.run([QUERN, "inspect", tmp_path / name], capture_output=True, text=True)
    assert done.returncode == 1 and "damaged or truncated" in done.stderr


DATA = [["town", "n"], *[[f"t{n}", n] for n in range(4)]]


def write_book(path, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "name, first, is_data",
    [
        ("Sheet1", [["Yearly report"], [], ["Made by", "us"], ["Year", 2024]], False),
        ("Notes", [["term", "meaning"], *[[f"term {n}", "some words"] for n in range(9)]], False),
        ("Start", [["sheet", "holds"], ["Data", "towns"], ["More", "nothing"]], False),
        ("Info", [["Source", "us"], ["Made", MOMENT], ["Version", 2], ["Year", 2023]], False),
        ("Hidden", DATA * 3, False),
        ("People", [["name", "town"], ["Al", "Ely"], ["Bo", "Rye"]], True),
        ("Summary", [["n", "sum"], [4, 6]], True),
    ],
)
def test_the_default_sheet_has_the_data(tmp_path, name, first, is_data):
    got = read(write_book(tmp_path / "t.xlsx", {name: first, "Data": DATA}, hidden=["Hidden"]))
    assert got["table"] == (first if is_data else DATA)[1:]


def test_sheets_stack(tmp_path):
    others = {"Notes": [["made by us"]], "Blank": []}
    path = write_book(tmp_path / "t.xlsx", {"Jan": DATA[:2], "Feb": [["Title"], [], ["n", "town"], [9, "z"]]} | others)
    got = read(path, more_sheets=["Feb", "Jan", *others])
    assert got["table"] == [["t0", 0, "Jan"], ["z", 9, "Feb"]] and "Notes and Blank" in got["warned"]


def test_merged_cells(tmp_path):
    cells = [(0, 1, 0, 0, "side"), (0, 0, 1, 2, "sales"), (0, 1, 3, 3, "note"), (1, 1, 1, 1, "in"), (1, 1, 2, 2, "out")]
    cells += [(2, 3, 0, 0, "north"), *[(row, row, at, at, row + at) for row in (2, 3) for at in (1, 2, 3)]]
    old, new = xlwt.Workbook(), openpyxl.Workbook()
    sheet = old.add_sheet("S")
    for top, bottom, left, right, value in cells:
        sheet.write_merge(top, bottom, left, right, value)
        new.active.cell(top + 1, left + 1, value)
        new.active.merge_cells(start_row=top + 1, end_row=bottom + 1, start_column=left + 1, end_column=right + 1)
    for book, path in ((old, tmp_path / "t.xls"), (new, tmp_path / "t.xlsx")):
        book.save(path)
        want = {"side": ["north"] * 2, "sales in": [3, 4], "sales out": [4, 5], "note": [5, 6]}
        assert read(path)["by_name"] == want
        assert read(path, merged="no")["by_name"]["side"] == ["north", None]


def test_open_document_hides_and_merges(tmp_path):
    document, hiding = opendocument.OpenDocumentSpreadsheet(), style.Style(name="off", family="table")
    hiding.addElement(style.TableProperties(display="false"))
    document.automaticstyles.addElement(hiding)
    for own in ({"name": "Old", "stylename": "off"}, {"name": "New"}):
        sheet = table.Table(parent=document.spreadsheet, **own)
        for row in (["side", "town"], [own["name"], "Ely"], [None, "Rye"]):
            line = table.TableRow(parent=sheet)
            for value in row:
                spans = {"numberrowsspanned": 2} if value == own["name"] else {}
                if value:
                    text.P(parent=table.TableCell(parent=line, valuetype="string", **spans), text=value)
                else:
                    table.CoveredTableCell(parent=line)
    document.save(tmp_path / "t.ods")
    assert read(tmp_path / "t.ods")["table"] == [["New", "Ely"], ["New", "Rye"]]


def test_formulas_that_were_never_worked_out_warn(tmp_path):
    rows = [["n", "twice"], [1, "=A2*2"], [2, "=A3*2"]]
    assert "no value for 2 formulas in twice" in read(write_book(tmp_path / "a.xlsx", {"S": rows}))["warned"]
    with xlsxwriter.Workbook(tmp_path / "b.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    assert "formula in twice is stored as 0" in read(tmp_path / "b.xlsx")["warned"]


def test_a_sloppy_archive_is_a_workbook_too(tmp_path):
    whole = write_book(tmp_path / "t.xlsx", {"S": DATA}).read_bytes()
    for mark in re.finditer(b"PK\x03\x04", whole):
        time = mark.start() + 10
        whole = whole[:time] + bytes([whole[time] ^ 1]) + whole[time + 1 :]
    (tmp_path / "t.xlsx").write_bytes(whole)
    assert read(tmp_path / "t.xlsx")["table"] == DATA[1:]


def test_archives_give_their_data(tmp_path):
    book = io.BytesIO()
    write_book(book, {"Cover": [["Report"]], "Data": DATA})
    about = "term,meaning\n" + "a,b\n" * 5000
    for data, contents in (("d/towns.txt", "town\tn\n" + "t\t1\n" * 4), ("towns.xlsx", book.getvalue())):
        with zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
            for name in ("README.txt", "data_dictionary.csv", "report.pdf"):
                archive.writestr(name, about)
            archive.writestr(data, contents)
        got = read(tmp_path / "t.zip")
        assert (list(got["by_name"]), got["rows"]) == (["town", "n"], 4)
