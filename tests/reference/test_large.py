"""Files that are read in batches, and the short cuts of the Parquet and JSON readers, against DuckDB."""

import json

import duckdb
import pyarrow.parquet as pq
import pytest
from quern_cli import quern, same, write_notebook

ROWS = """SELECT 'k' || (hash(n) % 40) AS k, CASE WHEN n % 7 > 0 THEN 'é"' || n END AS label,
    (hash(n * 4 + 1) % 9)::INT AS small,
    CASE WHEN n % 11 > 0 THEN (hash(n * 4 + 2) % 100000) / 64 END AS x,
    ((hash(n * 4 + 3) % 9999) / 100)::DECIMAL(9, 2) AS price,
    DATE '2024-01-01' + (n % 90)::INT AS day, n % 3 = 0 AS flag FROM range(30000) AS t (n)"""
WRITERS = {
    "t.csv": lambda rows, path: rows.to_csv(path),
    "t.jsonl": lambda rows, path: duckdb.sql(f"COPY ({ROWS}) TO '{path}' (FORMAT json)"),
    "duckdb.parquet": lambda rows, path: rows.to_parquet(path, row_group_size=2048),
    "plain.parquet": lambda rows, path: pq.write_table(rows.to_arrow_table(), path, 1000, use_dictionary=False),
    "second.parquet": lambda rows, path: pq.write_table(
        rows.to_arrow_table(), path, 7000, data_page_version="2.0", compression="zstd", dictionary_pagesize_limit=999
    ),
}


def last(folder, source, step):
    notebook = write_notebook(folder, [{"id": "t", "step": "source", **source}, {"id": "last", **step}], format=2)
    return json.loads(quern("run", notebook, "--json", "--limit", 30000))["cells"]["last"]["table"]


@pytest.mark.parametrize("name", WRITERS)
def test_every_value_is_read(tmp_path, name):
    WRITERS[name](duckdb.sql(ROWS), str(tmp_path / name))
    want = duckdb.sql(f"SELECT * REPLACE (price::DOUBLE AS price, day::TEXT AS day) FROM ({ROWS})").fetchall()
    assert same(last(tmp_path, {"file": name}, {"step": "sql", "query": "FROM input"}), want, 0)


@pytest.mark.parametrize("name", [name for name in WRITERS if "json" not in name])
def test_a_group_below_a_sample_has_all_rows(tmp_path, name):
    WRITERS[name](duckdb.sql(ROWS), str(tmp_path / name))
    pairs = [("sum", "price"), ("median", "x"), ("std", "x"), ("correlation", "x"), ("distinct", "label")]
    measures = [{"statistic": statistic, "columns": [column], "with": "small"} for statistic, column in pairs]
    got = last(tmp_path, {"file": name, "sample": 500}, {"step": "group", "by": ["day"], "measures": measures})
    figures = "sum(price)::DOUBLE, median(x), stddev(x), corr(x, small), count(DISTINCT label)"
    assert same(got, duckdb.sql(f"SELECT day::TEXT, {figures} FROM ({ROWS}) GROUP BY 1 ORDER BY 1").fetchall())
