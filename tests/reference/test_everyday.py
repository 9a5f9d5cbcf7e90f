"""Periods, pivots, totals, changes, near joins and formats, against pandas and openpyxl."""

import json

import numpy
import openpyxl
import pandas
import pytest
from numpy.testing import assert_allclose
from quern_cli import column, quern, run, write_notebook

PERIODS = {"day": "D", "week": "W-SUN", "month": "M", "quarter": "Q", "year": "Y"}


@pytest.fixture(scope="module")
def sales():
    random = numpy.random.default_rng(19)
    minutes = random.integers(0, 5 * 365 * 24 * 60, 900)
    frame = pandas.DataFrame(
        {
            "shop": random.choice(["a", "b", "c"], 900),
            "kind": random.choice(["x", "y"], 900),
            "at": pandas.Timestamp("2019-11-20") + pandas.to_timedelta(minutes, unit="min"),
            "worth": random.integers(100, 90_000, 900) / 100,
        }
    )
    return frame[frame["at"].dt.year != 2022].reset_index(drop=True)


def by_period(sales, period):
    periods = sales["at"].dt.to_period(PERIODS[period])
    every = pandas.period_range(periods.min(), periods.max())
    return sales.groupby(periods).worth.agg(["sum", "mean"]).reindex(every).fillna({"sum": 0})


def grouped(period):
    measures = [{"statistic": each, "columns": ["worth"]} for each in ("sum", "mean")]
    return {"step": "group", "by": ["at"], "period": period, "measures": measures}


def numbers(rows):
    return numpy.array(rows, dtype=float)


@pytest.mark.parametrize("period", PERIODS)
def test_periods_and_the_change_on_the_one_before(tmp_path, sales, period):
    change = {"step": "window", "input": "step0", "function": "vs_previous", "columns": ["sum_worth"], "time": "at"}
    result, wanted = run(tmp_path, sales, grouped(period), change, format=2), by_period(sales, period)
    assert column(result, "at") == [str(each.start_time.date()) for each in wanted.index]
    assert_allclose(column(result, "sum_worth"), wanted["sum"])
    assert_allclose(column(result, "mean_worth"), wanted["mean"])
    assert_allclose(column(result, "sum_worth_vs_previous"), wanted["sum"].pct_change().replace(numpy.inf, numpy.nan))


@pytest.mark.parametrize(("period", "back"), [("month", 12), ("quarter", 4), ("year", 1)])
def test_a_year_before_skips_no_gap(tmp_path, sales, period, back):
    change = {"step": "window", "input": "step0", "function": "vs_year_before", "columns": ["mean_worth"], "time": "at"}
    result = run(tmp_path, sales, {**grouped(period), "empty": False}, change, format=2)
    means = by_period(sales, period)["mean"]
    assert_allclose(column(result, "mean_worth_vs_year_before"), (means / means.shift(back) - 1)[means.notna()])


def pivot(summary, **more):
    step = {"step": "pivot", "rows": ["shop"], "across": "kind", "summary": summary, "value": "worth"}
    return {**step, "totals": "grand", **more}


@pytest.mark.parametrize("summary", ["sum", "mean", "median", "min", "max"])
def test_totals(tmp_path, sales, summary):
    result = run(tmp_path, sales, pivot(summary), format=2)
    wanted = sales.pivot_table("worth", "shop", "kind", summary, margins=True).to_numpy()
    assert_allclose(numbers([row[1:] for row in result["with_totals"]["table"]]), wanted)
    assert_allclose(numbers([row[1:] for row in result["table"]]), wanted[:-1, :-1])


@pytest.mark.parametrize(("percent", "normalize"), [("row", "index"), ("column", "columns"), ("total", "all")])
def test_percentages(tmp_path, sales, percent, normalize):
    result = run(tmp_path, sales, pivot("sum", percent=percent), format=2)
    wanted = pandas.crosstab(sales.shop, sales.kind, sales.worth, aggfunc="sum", normalize=normalize)
    assert_allclose(numbers([row[1:] for row in result["table"]]), wanted)


def test_the_nearest_earlier_time(tmp_path, sales):
    rates = sales[::9][["shop", "at"]].assign(rate=lambda frame: frame.index)
    sales.to_parquet(tmp_path / "sales.parquet")
    rates.to_parquet(tmp_path / "rates.parquet", index=False)
    keys = [{"column": "shop"}, {"column": "at", "by": "earlier"}]
    cells = [{"id": name, "step": "source", "file": f"{name}.parquet"} for name in ("rates", "sales")]
    cells.append({"id": "join", "step": "join", "other": "rates", "keys": keys})
    result = json.loads(quern("run", write_notebook(tmp_path, cells, format=2), "--json"))["cells"]["join"]
    wanted = pandas.merge_asof(sales.reset_index().sort_values("at"), rates.sort_values("at"), on="at", by="shop")
    assert_allclose(column(result, "rate"), wanted.sort_values("index").rate)


def test_workbooks_and_reports_show_numbers_as_the_page_does(tmp_path):
    (tmp_path / "a.csv").write_text("Order ID,price,n\n141234,1700,12000\n141235,14.95,3")
    money = {"id": "money", "step": "label_columns", "columns": ["n"], "show": "money", "places": 0}
    chart = {"id": "chart", "step": "chart", "kind": "scatter", "x": "price", "y": "n"}
    totals = {"id": "sums", "step": "group", "by": ["Order ID"], "totals": "grand"}
    notebook = write_notebook(
        tmp_path,
        [{"id": "a", "step": "source", "file": "a.csv"}, money, chart, totals, {"id": "rows", "step": "top"}],
        format=2,
    )
    quern("run", notebook, "--out", tmp_path, "--format", "xlsx")
    first = openpyxl.load_workbook(tmp_path / "money.xlsx")["Data"][2]
    assert [cell.number_format for cell in first] == ["0", "#,##0.00", '"$"#,##0']
    report = quern("export", notebook, "--to", "html")
    for text in (">141234<", ">1,700.00<", "$10k", ">Total<"):
        assert text in report
