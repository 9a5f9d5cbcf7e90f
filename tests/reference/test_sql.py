"""Queries, with missing values in play, against DuckDB."""

import datetime
import decimal
import json
import random

import duckdb
import pytest
from quern_cli import quern, same
from sql_queries import QUERIES, write_tables


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_tables(tmp_path_factory.mktemp("sql"))


def plain(value):
    if isinstance(value, decimal.Decimal):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else value


def compare(folder, query):
    database = duckdb.connect()
    for name in "ab":
        database.execute(f"CREATE TABLE {name} AS SELECT * FROM read_csv(?)", [str(folder / f"{name}.csv")])
    want = [[plain(value) for value in row] for row in database.execute(query.replace("`", '"')).fetchall()]
    tables = [f"--table={name}={folder / name}.csv" for name in "ab"]
    got = json.loads(quern("sql", query, *tables, "--json", "--limit", 100000))["table"]
    if "ORDER BY" not in query:
        got, want = (
            sorted(rows, key=lambda row: [f"{v:.6f}" if type(v) in (int, float) else str(v) for v in row])
            for rows in (got, want)
        )
    assert same(got, want), f"{query}\n{got[:5]}\n{want[:5]}"


@pytest.mark.parametrize("query", QUERIES)
def test_query_agrees(folder, query):
    compare(folder, query)


@pytest.mark.parametrize("seed", range(25))
def test_random_conditions_agree(folder, seed):
    dice = random.Random(seed)

    def number(depth):
        if depth == 0:
            return dice.choice(["k", "x", "id", "2", "0.5", "NULL"])
        a, b = number(depth - 1), number(depth - 1)
        return dice.choice(
            [
                f"({a} + {b})",
                f"({a} * {b})",
                f"coalesce({a}, {b})",
                f"least({a}, {b})",
                f"CASE WHEN {test(depth - 1)} THEN {a} ELSE {b} END",
            ]
        )

    def test(depth):
        a, b = number(depth), number(depth)
        simple = [
            f"{a} < {b}",
            f"{a} IS DISTINCT FROM {b}",
            f"{a} NOT IN (1, 2, {b})",
            f"{a} BETWEEN 1 AND {b}",
            "s LIKE '%a%'",
            "s >= 'fig'",
        ]
        return dice.choice(
            simple
            if depth == 0
            else [f"({test(depth - 1)} AND {test(0)})", f"({test(depth - 1)} OR {test(0)})", f"NOT ({test(depth - 1)})"]
        )

    compare(folder, f"SELECT id, {number(2)}, {test(2)} FROM a WHERE {test(1)} OR id < 30 ORDER BY id")
