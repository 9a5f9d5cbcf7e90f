"""Files that other software wrote are read, and other software reads the files that Quern writes."""

import datetime
import decimal
import json

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt
from quern_cli import quern, write_notebook

DAY, MOMENT = datetime.date(2024, 2, 29), datetime.datetime(2024, 2, 29, 8, 30, 5)
NAMES = ["n", "x", "text", "flag", "day", "moment"]
ROWS = [[1, -2.5, "=1+1", True, DAY, MOMENT], [None] * 2 + ["007"] + [None] * 3, [-3, 0.1, "naïve", False, DAY, MOMENT]]
TYPES = ["integer", "number", "text", "boolean", "date", "datetime"]
AS_JSON = [[value.isoformat() if isinstance(value, datetime.date) else value for value in row] for row in ROWS]


def inspect(path):
    return json.loads(quern("inspect", path, "--json"))


def check(path):
    got = inspect(path)
    assert [(each["name"], each["type"]) for each in got["columns"]] == list(zip(NAMES, TYPES))
    assert got["table"] == AS_JSON


@pytest.mark.parametrize("pages", ["1.0", "2.0"])
@pytest.mark.parametrize("codec", ["none", "snappy", "gzip", "zstd", "lz4", "brotli"])
def test_parquet(tmp_path, codec, pages):
    pq.write_table(
        pa.table(dict(zip(NAMES, zip(*ROWS)))),
        tmp_path / "t.parquet",
        compression=codec,
        data_page_version=pages,
        row_group_size=2,
    )
    check(tmp_path / "t.parquet")


def test_parquet_nesting_decimals_and_nanoseconds(tmp_path):
    columns = {
        "home": [{"city": "Hue", "at": {"x": 1}}, None],
        "tags": [["a", "b"], []],
        "price": [decimal.Decimal("12.50"), decimal.Decimal("-0.05")],
        "id": pa.array([2**64 - 1, 1], pa.uint64()),
        "when": pa.array([MOMENT, None], pa.timestamp("ns")),
        "small": pa.array([0.1, None], pa.float32()),
    }
    pq.write_table(pa.table(columns), tmp_path / "t.parquet")
    got = inspect(tmp_path / "t.parquet")
    assert [each["name"] for each in got["columns"]] == [
        "home.city",
        "home.at.x",
        "tags",
        "price",
        "id",
        "when",
        "small",
    ]
    assert got["table"] == [
        ["Hue", 1, '["a","b"]', 12.5, str(2**64 - 1), MOMENT.isoformat(), 0.1],
        [None, None, "[]", -0.05, "1", None, None],
    ]


def test_parquet_keeps_an_empty_column_beside_a_dotted_name(tmp_path):
    pq.write_table(pa.table({"price": pa.array([None], pa.float64()), "price.usd": [3]}), tmp_path / "t.parquet")
    got = inspect(tmp_path / "t.parquet")
    assert [(each["name"], each["type"]) for each in got["columns"]] == [("price", "number"), ("price.usd", "integer")]


def test_xlsx_with_a_title_and_an_empty_first_sheet(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Data")
    for row in [["Survey"], [], NAMES, *ROWS]:
        sheet.append(row)
    sheet["C4"].data_type = "s"
    book.save(tmp_path / "t.xlsx")
    check(tmp_path / "t.xlsx")


def test_xls(tmp_path):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    sheet = book.add_sheet("Data")
    for down, row in enumerate([NAMES, *ROWS]):
        for across, value in enumerate(row):
            sheet.write(down, across, value, dated if isinstance(value, datetime.date) else xlwt.Style.default_style)
    book.save(tmp_path / "t.xls")
    check(tmp_path / "t.xls")


def test_ods(tmp_path):
    pd.DataFrame([[1, 2.5, "a", DAY], [2, None, "b", DAY]], columns=list("nxtd")).to_excel(
        tmp_path / "t.ods", index=False
    )
    assert inspect(tmp_path / "t.ods")["table"] == [[1, 2.5, "a", "2024-02-29"], [2, None, "b", "2024-02-29"]]


@pytest.fixture
def written(tmp_path):
    pq.write_table(pa.table(dict(zip(NAMES, zip(*ROWS)))), tmp_path / "t.parquet")
    notebook = write_notebook(tmp_path, [{"id": "it", "step": "source", "file": "t.parquet"}])

    def write(extension):
        quern("run", notebook, "--out", tmp_path / "out", "--format", extension)
        return tmp_path / f"out/it.{extension}"

    return write


def test_written_parquet(written):
    assert [list(row.values()) for row in pq.read_table(written("parquet")).to_pylist()] == ROWS


def test_written_workbook_keeps_text_as_text(written):
    first = openpyxl.load_workbook(written("xlsx")).active[2]
    assert [(cell.data_type, cell.value) for cell in first[:4]] == [("n", 1), ("n", -2.5), ("s", "=1+1"), ("b", True)]
    assert first[5].value == MOMENT


def test_written_csv_guards_formulas_but_not_negative_numbers(written):
    frame = pd.read_csv(written("csv"))
    assert list(frame.columns) == NAMES and frame.text[0] == "'=1+1" and frame.x[0] == -2.5
