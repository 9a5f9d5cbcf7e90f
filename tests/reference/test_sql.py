"""Queries, with missing values in play, against DuckDB."""

import datetime
import decimal
import json
import random
import subprocess

import duckdb
import pytest
import tpc
from quern_cli import QUERN, quern, same, write_notebook
from random_queries import random_query
from sql_queries import QUERIES, in_any_order, is_ordered, write_tables


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_tables(tmp_path_factory.mktemp("sql"))


def plain(value):
    if isinstance(value, decimal.Decimal):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else value


def rows_of(database, query):
    return [[plain(value) for value in row] for row in database.execute(query.replace("`", '"')).fetchall()]


def database_of(folder):
    database = duckdb.connect()
    for name in "ab":
        database.execute(f"CREATE TABLE {name} AS SELECT * FROM read_csv(?)", [str(folder / f"{name}.csv")])
    return database


def answers(folder, files, queries):
    """Quern's result for each query, from one run. Each file is the table of its name."""
    cells = [{"id": name.split(".")[0], "step": "source", "file": name} for name in files]
    first = cells[0]["id"]
    cells += [{"id": f"query{key}", "step": "sql", "input": first, "query": query} for key, query in queries.items()]
    command = [QUERN, "run", write_notebook(folder, cells, format=2), "--json", "--limit", "20000"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout, done.stderr
    results = json.loads(done.stdout)["cells"]
    return {key: results[f"query{key}"] for key in queries}


def compare(folder, query):
    want = rows_of(database_of(folder), query)
    tables = [f"--table={name}={folder / name}.csv" for name in "ab"]
    got = json.loads(quern("sql", query, *tables, "--json", "--limit", 100000))["table"]
    if not is_ordered(query):
        got, want = in_any_order(got), in_any_order(want)
    assert same(got, want), f"{query}\n{got[:5]}\n{want[:5]}"


@pytest.mark.parametrize("suite, count", [("tpch", 22), ("tpcds", 99)])
def test_public_suite_agrees(tmp_path, suite, count):
    database, names, queries = tpc.generate(suite, 0.1)
    assert len(queries) == count
    for name in names:
        database.table(name).to_parquet(str(tmp_path / f"{name}.parquet"))
    wrong = {}
    for number, result in answers(tmp_path, [f"{name}.parquet" for name in names], queries).items():
        if result["status"] != "ok" or not same(result["table"], rows_of(database, queries[number]), 1e-12):
            wrong[number] = result.get("error") or result["table"][:2]
    assert not wrong


@pytest.mark.parametrize("first", range(0, 1000, 250))
def test_random_queries_agree(folder, first):
    database, queries = database_of(folder), {seed: random_query(seed) for seed in range(first, first + 250)}
    results = answers(folder, ["a.csv", "b.csv"], queries)
    for seed, result in results.items():
        assert result["status"] == "ok", f"{queries[seed]}\n{result.get('error')}"
        assert same(in_any_order(result["table"]), in_any_order(rows_of(database, queries[seed]))), queries[seed]
    assert sum(result["rows"] > 0 for result in results.values()) > 150, "too many are empty to test much"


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
