"""Small files and formulas that would unfold past any memory or stack. Run it to write them to a folder."""

import io
import json
import sys
import zipfile
from pathlib import Path

import openpyxl
import xlwt

LONG = "x" * 32_000
SPARSE = "@data\n" + "{}\n" * 100_000
ROWS = "n,t\n1,a\n2,b\n"


def zipped(entries):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in entries.items():
            archive.writestr(name, text)
    return file.getvalue()


def ods(*rows):
    """Each row is its number of repeats and its cells, and each cell its repeats and its XML, if it has any."""

    def cell(repeats, text):
        value = f' office:value-type="string"><text:p>{text}</text:p>' if text else ">"
        return f'<table:table-cell table:number-columns-repeated="{repeats}"{value}</table:table-cell>'

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(cell(*each) for each in cells)}'
        "</table:table-row>"
        for repeats, cells in rows
    )
    content = f'<office:document-content><table:table table:name="S">{body}</table:table></office:document-content>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def xlsx(text, rows):
    """One shared text in every row."""
    file = io.BytesIO()
    openpyxl.Workbook().save(file)
    with zipfile.ZipFile(file) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    cells = '<row><c t="s"><v>0</v></c></row>' * rows
    entries["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{cells}</sheetData></worksheet>"
    entries["xl/sharedStrings.xml"] = f"<sst><si><t>{text}</t></si></sst>"
    return zipped(entries)


def xls(sheets, cells):
    book, file = xlwt.Workbook(), io.BytesIO()
    for number in range(sheets):
        sheet = book.add_sheet(f"s{number}")
        for row, column, value in cells:
            sheet.write(row, column, value)
    book.save(file)
    return file.getvalue()


def nested(times, start, around):
    for _ in range(times):
        start = around.replace("@", start)
    return start


def chained(times, first, following):
    return ", ".join([first, *(following.format(this=n + 1, last=n) for n in range(times))])


def cases():
    """Each is a file's name, its contents, a step or none, and words of the refusal or else the number of rows."""

    def query(text, expected):
        return "rows.csv", ROWS, {"step": "sql", "query": text}, expected

    def formula(text, expected):
        return "rows.csv", ROWS, {"step": "formula", "formula": text}, expected

    far = ods((1, [(1, "a")]), (999_998, []), (1, [(15_999, ""), (1, "b")]))
    many = [(row, column, LONG) for row in range(2000) for column in range(100)]
    unions = chained(
        40, "w0 AS (SELECT * FROM input)", "w{this} AS (SELECT * FROM w{last} UNION ALL SELECT * FROM w{last})"
    )
    return {
        "far cell": ("a.ods", far, None, 1),
        "repeated cells": ("a.ods", ods((1_000_000, [(16_000, "a")])), None, "the limit"),
        "repeated spaces": ("a.ods", ods((1, [(1, '<text:s text:c="4000000000"/>')])), None, "longer than 10 MB"),
        "shared text": ("a.xlsx", xlsx(LONG, 500_000), None, "500 MB of text"),
        "shared text that fits": ("a.xlsx", xlsx(LONG, 3000), None, 2999),
        "long cell": ("a.xlsx", xlsx("x" * 11_000_000, 2), None, "Row 1 has a cell longer than 10 MB"),
        "old shared text": ("a.xls", xls(1, many), None, "500 MB of text"),
        "old far cells": ("a.xls", xls(30, [(0, 0, 1), (65_535, 255, 1)]), None, "the limit"),
        "wide spans": ("a.html", "<table><tr>" + "<td colspan=1000 rowspan=9999>a" * 99, None, "20,000 columns"),
        "many tables": ("a.html", "<table><td>a" * 200_000, None, "5,000 tables"),
        "many attributes": ("a.arff", "@relation r\n" + "@attribute a real\n" * 19_000 + SPARSE, None, "the limit"),
        "deep list": ("a.json", '[{"a": ' + "[" * 100_000 + "]" * 100_000 + "}]", None, "nested more than 64"),
        "long list": ("a.json", json.dumps([{"a": [1] * 4_000_000}]), None, "longer than 10 MB"),
        "long name": ("a.json", json.dumps([{"k" * 1_000_000: dict.fromkeys(range(19_000), 1)}]), None, "the limit"),
        "doubling aliases": query(f"SELECT {chained(40, 'n a0', 'a{last} + a{last} a{this}')} FROM input", "a WITH"),
        "deep aliases": query(f"SELECT {chained(9000, 'n a0', 'abs(a{last}) a{this}')} FROM input", "a WITH"),
        "doubling unions": query(f"WITH {unions} SELECT count(*) FROM w40", "the limit"),
        "doubling cases": formula(nested(40, "n", "CASE @ WHEN 1 THEN 2 WHEN 2 THEN 1 END"), "every WHEN"),
        "growing replace": formula(nested(30, "t", f"replace(@, 'a', '{'a' * 10}')"), "limit for a cell"),
        "growing pattern": formula(nested(30, "t", f"regexp_replace(@, '.+', '{'$0' * 10}')"), "limit for a cell"),
        "growing concat": query(
            f"WITH {chained(40, 'w0 AS (SELECT t FROM input)', 'w{this} AS (SELECT t || t || t t FROM w{last})')} "
            "SELECT * FROM w40",
            "limit for a cell",
        ),
        "chain of IN": formula("n" + " IN (1)" * 30_000, "more than 2000 operators"),
        "chain of LIKE": formula("t" + " LIKE 'a'" * 1500, "more than 250 tests"),
        "chain of casts": formula("n" + "::int" * 900, "more than 250 tests"),
        "deepest sum": formula(nested(10, "n", "(@" + " + n" * 200 + ")"), 2),
        "deepest test": formula(nested(10, "true", "(@" + " AND true" * 200 + ")"), 2),
        "deepest in a query": query(f"SELECT {nested(10, 'sum(n)', '(@' + ' + 1' * 199 + ')')} s FROM input", 1),
        "deepest in a group": query(f"SELECT {nested(10, 'n', '(@' + ' + n' * 199 + ')')} FROM input GROUP BY 1", 2),
        "nested lookups": query(f"SELECT {nested(9, 'true', '(@' + ' IN (SELECT true)' * 199 + ')')}", "250 tests"),
        "longest lookups": query("SELECT true" + " IN (SELECT true)" * 240 + " AS found", 1),
        "longest union": query(" UNION ALL ".join(["SELECT n FROM input"] * 2001), 4002),
        "deep brackets": formula("(" * 5000 + "n" + ")" * 5000, "nested too deeply"),
    }


def write(folder):
    """Gives each case a folder, and lists them in cases.json."""
    listed = []
    for title, (name, contents, step, expected) in cases().items():
        own = folder / title.replace(" ", "_")
        own.mkdir(parents=True)
        (own / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        source = {"step": "source", "file": name}
        cells = [{"id": "data", **source}, {"id": "last", **step}] if step else [{"id": "last", **source}]
        (own / "case.quern.json").write_text(json.dumps({"format": 2, "cells": cells}))
        listed.append({"notebook": str(own / "case.quern.json"), "data": str(own / name), "expected": expected})
    (folder / "cases.json").write_text(json.dumps(listed))
    return listed


if __name__ == "__main__":
    write(Path(sys.argv[1]))
