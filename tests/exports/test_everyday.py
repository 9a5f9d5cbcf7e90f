"""Periods, pivots, changes, near joins, edits and a spreadsheet's formulas mean the same in Spark."""

import pytest

SALES = """\
shop,kind,at,worth,n,tags
Ely,tea,2023-01-05 10:00:00,10.5,1,"[a, ['b', c]]"
Ely,jam,2023-01-20 00:00:00,-30.125,2,"x,,y"
Rye,tea,2023-03-02 23:59:00,1260,3,
ELY.,tea,2024-01-04 12:00:00,100,4,z
,jam,2024-03-31 15:06:09,,5,z
Rye,,,7,6,"z, z"
"""
RATES = """\
shop,at,worth,n
Ely,2023-01-01 00:00:00,10.5,1
Ely,2023-01-20 00:00:00,2,2
Rye,2023-02-01 00:00:00,3,9
Rye,2023-02-01 00:00:00,,3
Wye,,5,3
"""
SUM = {"statistic": "sum", "columns": ["worth"]}
MEASURES = [
    SUM,
    {"statistic": "mean", "columns": ["n"]},
    {"statistic": "rows", "only": "kind", "value": "tea"},
    {"statistic": "max", "columns": ["shop"], "only": "n", "test": "below", "value": "4"},
    {**SUM, "only": "kind", "test": "differs", "value": "tea"},
]
PIVOT = {"step": "pivot", "rows": ["shop"], "across": "at", "period": "quarter", "summary": "sum", "value": "worth"}
EDITS = [
    {"row": 2, "column": "n", "was": "2", "value": "2.5", "row_was": ["Ely", "2023-01-20 00:00:00"]},
    {"row": 1, "column": "kind", "was": "", "value": "it's", "row_was": ["Rye", ""]},
    {"row": 3, "column": "worth", "was": "1260", "value": "", "row_was": ["Rye", "2023-03-02 23:59:00"]},
]
FORMULAS = [
    '=IF([worth] > 0, shop & "-" & worth, "")',
    '=IFERROR(worth / (n - 1), "")',
    '=TEXT(worth, "$#,##0.00") & TEXT(n, " 000") & TEXT(worth / 1000, " 0.0%")',
    '=TEXT(at, "ddd d mmmm yy h:mm AM/PM")',
    "=EOMONTH(at, n - 2) + 1",
    "=at + n / 2",
    '=IF(kind = "TEA", n ^ 2 * 5%, IF(kind = "", "none", MROUND(worth, 0.25)))',
    "=NETWORKDAYS(at, DATE(2023, 6, 1)) + WEEKNUM(at) + (n > 2)",
    '=DATEDIF(DATE(2020, 14, 0), at, "M") + WEEKDAY(at) + MOD(-n, 4)',
    '=MID(PROPER(TRIM(shop)), SEARCH("Y", shop), 2) & TEXTAFTER(tags, ",") & ISNUMBER(FIND("z", tags))',
    '=SWITCH(kind, "tea", ROUNDUP(worth, 1), AVERAGE(n, worth))',
]


def changes(period):
    group = {"step": "group", "by": ["kind", "at"], "period": period, "empty": False, "measures": [SUM]}
    step = {"step": "window", "columns": ["sum_worth"], "time": "at", "per": ["kind"]}
    return [group, {**step, "function": "vs_previous"}, {**step, "function": "vs_year_before", "show": "difference"}]


def join(keep, *keys):
    return [{"step": "join", "other": "rates", "keep": keep, "keys": keys}]


EARLIER = {"column": "at", "by": "earlier"}
CHAINS = {
    "groups": [
        [{"step": "group", "by": ["shop", "at"], "period": "quarter", "percent": "subtotal", "measures": MEASURES}],
        [{"step": "group", "by": ["at"], "period": "week", "percent": "total", "totals": "grand"}],
        *(changes(period) for period in ("week", "month", "quarter", "year")),
    ],
    "pivots": [
        [{**PIVOT, "more": MEASURES[1:3], "totals": "subtotals"}],
        *([{**PIVOT, "percent": percent}] for percent in ("row", "column", "total")),
        [{**PIVOT, "rows": ["at", "shop"], "across": "kind", "period": "year"}],
        [{**PIVOT, "across": "kind", "summary": "distinct"}],
    ],
    "joins": [
        *(join(keep, {"column": "shop"}, EARLIER) for keep in ("left", "full", "anti")),
        join("inner", {"column": "shop", "by": "similar"}, EARLIER),
        join("left", {"column": "shop", "by": "similar"}),
        [{"step": "compare", "other": "rates", "keys": ["n"]}],
    ],
    "shapes": [
        [{"step": "split_rows", "column": "tags"}],
        [{"step": "keep_columns", "columns": ["shop", "worth", "n"]}, {"step": "transpose", "names": "shop"}],
        [{**PIVOT, "period": "year"}, {"step": "unpivot", "columns": ["2023", "2024"], "dates": True}],
        [{"step": "edit_cells", "edits": EDITS, "known_by": ["shop", "at"]}],
        [{"step": "checks", "checks": [{"columns": ["shop"], "rule": "unique"}, {"columns": ["kind"]}]}],
    ],
    "formulas": [[{"step": "formula", "formula": text}] for text in FORMULAS],
}


@pytest.mark.parametrize("name", CHAINS)
def test_steps(tmp_path, chains_agree, name):
    cells = []
    for file, text in {"rates": RATES, "sales": SALES}.items():
        (tmp_path / f"{file}.csv").write_text(text)
        cells.append({"id": file, "step": "source", "file": f"{file}.csv"})
    chains_agree(cells, CHAINS[name])
