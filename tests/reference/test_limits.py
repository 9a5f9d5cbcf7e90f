"""Under a cap on memory and time, an oversized input gets a refusal or an answer. Text stays text in downloads."""

import json
import resource
import subprocess
from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import oversized
import pandas as pd
import pytest
from quern_cli import QUERN, quern, run, write_notebook

MEMORY = 4 * 2**30  # What a browser gives a worker.
SECONDS = 30


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def test_oversized_inputs_never_abort(tmp_path):
    wrong = {}
    for case in oversized.write(tmp_path):
        command = [QUERN, "run", case["notebook"], "--json", "--limit", "0"]
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped)
        last = json.loads(done.stdout)["cells"]["last"] if done.stdout else {"error": f"Aborted: {done.stderr}"}
        got, expected = last.get("error", last.get("rows")), case["expected"]
        if not (got == expected or isinstance(expected, str) and expected in str(got)):
            wrong[case["notebook"].split("/")[-2]] = str(got)[-200:]
    assert wrong == {}


def downloaded(folder, frame):
    run(folder, frame, format=2)
    quern("run", folder / "test.quern.json", "--out", folder, "--format", "xlsx")
    return folder / "data.xlsx"


def inspected(path):
    result = json.loads(quern("inspect", path, "--json"))
    return [each["type"] for each in result["columns"]], result["table"]


def test_markup_stays_text_in_a_workbook(tmp_path):
    texts = ["<r><t>bold</t></r>", "<r></si>&</r>", "_x0041_", "=1+1"]
    path = downloaded(tmp_path, pd.DataFrame({"<r>name</r>": [*texts, "a\ufffeb"]}))
    cells = [cell.value for cell in openpyxl.load_workbook(path).active["A"]]
    assert cells == ["<r>name</r>", *texts, "a\ufffdb"]
    assert inspected(path)[1] == [[text] for text in cells[1:]]


def test_a_report_has_sound_charts_and_a_jupyter_title_stays_text(tmp_path):
    (tmp_path / "a.csv").write_text("k\ufffe,n\nx\ufffe\uffff\x01,1\n")
    cells = [{"id": "a", "step": "source", "file": "a.csv"}, {"id": "c", "step": "chart", "x": "k\ufffe"}]
    cells.append({"id": "t", "step": "text", "text": "!![a](http://127.0.0.1:1/a.png)"})
    notebook = write_notebook(tmp_path, cells, title="*a* [b](c)\n# <i> $x$")
    report = quern("export", notebook, "--to", "html")
    assert "x" in "".join(ElementTree.fromstring(report[report.index("<svg") : report.index("</svg>") + 6]).itertext())
    sources = [cell["source"] for cell in json.loads(quern("export", notebook, "--to", "jupyter"))["cells"]]
    assert sources[0] == r"# \*a\* \[b\]\(c\) \# &lt;i\> \\$x\\$"
    assert "![" not in sources[-1]


def put(column, values):
    def edit(sheet):
        for row, value in enumerate(values, 2):
            cell = sheet.cell(row, column, value)
            cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "General"

    return edit


NOON = datetime(2024, 1, 1, 12)
EDITS = {
    "rows deleted": (lambda sheet: sheet.delete_rows(3, 2), "text integer boolean date", 1),
    "a row cleared": (
        lambda sheet: [setattr(cell, "value", None) for cell in sheet[3]],
        "text integer boolean date",
        2,
    ),
    "a row added": (lambda sheet: sheet.append(["d", 4]), "text integer boolean date", 4),
    "a column deleted": (lambda sheet: sheet.delete_cols(1), "integer boolean date", 3),
    "a title added": (lambda sheet: [sheet.insert_rows(1), sheet.cell(1, 1, "Sales")], "text integer boolean date", 3),
    "text to numbers": (put(1, [1, 2, 3]), "integer integer boolean date", 3),
    "whole to decimal": (put(2, [1.5, 2, 3]), "text number boolean date", 3),
    "whole to codes": (put(2, ["007", "008", "010"]), "text text boolean date", 3),
    "truth to counts": (put(3, [5, 0, 2]), "text integer integer date", 3),
    "dates to times": (put(4, [NOON] * 3), "text integer boolean datetime", 3),
    "dates to numbers": (put(4, [20240101] * 3), "text integer boolean integer", 3),
}


@pytest.mark.parametrize("change", EDITS)
def test_an_edited_download_reads_as_it_now_is(tmp_path, change):
    edit, kinds, rows = EDITS[change]
    days = pd.date_range("2024-01-01", periods=3).date
    path = downloaded(tmp_path, pd.DataFrame({"k": list("abc"), "n": [1, 2, 3], "b": [True, False, True], "d": days}))
    book = openpyxl.load_workbook(path)
    edit(book.active)
    book.save(path)
    found, table = inspected(path)
    assert (found, len(table)) == (kinds.split(), rows)
