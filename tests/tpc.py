"""TPC-H and TPC-DS, with the tables and queries that DuckDB's extensions give."""

import importlib.util
from pathlib import Path

import duckdb

GENERATORS = {"tpch": "dbgen", "tpcds": "dsdgen"}


def generate(suite: str, scale: float) -> tuple[duckdb.DuckDBPyConnection, list[str], dict[int, str]]:
    """A database that holds a suite's tables, their names, and each query by its number."""
    package = importlib.util.find_spec(f"duckdb_extension_{suite}")
    assert package and package.origin, f"duckdb-extension-{suite} is not installed"
    database = duckdb.connect()
    database.load_extension(str(next(Path(package.origin).parent.rglob("*.duckdb_extension"))))
    database.execute(f"CALL {GENERATORS[suite]}(sf={scale})")
    names = [name for (name,) in database.execute("SHOW TABLES").fetchall()]
    return database, names, dict(database.execute(f"FROM {suite}_queries()").fetchall())
