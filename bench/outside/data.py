"""Writes seeded files in the shapes of db-benchmark's: `data.py FOLDER NAME…`."""

import sys
from pathlib import Path

import duckdb


def draw(salt: int, count: int) -> str:
    return f"(1 + hash(n * 16 + {salt}) % {count})::INT"


def groups(rows: int, v3: str = "", key: str = "") -> str:
    """Three text keys, three whole ones and three measures. The least of `v3` are written as 1e-06 is."""
    v3 = v3 or f"CASE WHEN n % 1000000 = 777777 THEN 1e-6 ELSE {draw(9, 10**8)} / 1e6 END"
    key = key or f"printf('id%010d', {draw(3, 100_000)})"
    return f"""SELECT printf('id%03d', {draw(1, 100)}) AS id1, printf('id%03d', {draw(2, 100)}) AS id2, {key} AS id3,
        {draw(4, 100)} AS id4, {draw(5, 100)} AS id5, {draw(6, 100_000)} AS id6, {draw(7, 5)} AS v1,
        {draw(8, 15)} AS v2, {v3} AS v3 FROM range({rows}) AS t (n)"""


def look_up(key: str, rows: int, more: str = "") -> str:
    """A tenth of its keys are in no row of the table that it is joined to."""
    own = f"SELECT (1 + {rows // 10} + n * 7919 % {rows})::INT AS {key}, {draw(1, 10**8)} / 1e6 AS v2"
    return f"SELECT *{more} FROM ({own} FROM range({rows}) AS t (n))"


CLEAN = f"printf('%.6f', {draw(9, 10**8)} / 1e6)"
JOINED = f"""SELECT {draw(1, 10)} AS id1, {draw(2, 10_000)} AS id2, (1 + n * 104729 % 10000000)::INT AS id3,
    'id' || {draw(2, 10_000)} AS id5, {draw(3, 10**8)} / 1e6 AS v1 FROM range(10000000) AS t (n)"""
FILES = {
    "groups.csv": (groups(10**7), ""),
    "x.csv": (JOINED, ""),
    "small.csv": (look_up("id1", 10), ""),
    "medium.csv": (look_up("id2", 10**4, ", 'id' || id2 AS id5"), ""),
    "big.csv": (look_up("id3", 10**7), ""),
    "clean.csv": (groups(10**6, CLEAN), ""),
    "one-exponent.csv": (groups(10**6, f"CASE WHEN n = 777777 THEN '1e-06' ELSE {CLEAN} END"), ""),
    "one-dollar.csv": (groups(10**6, f"CASE WHEN n = 777777 THEN '$' ELSE '' END || {CLEAN}"), ""),
    "quoted.csv": (groups(10**6, CLEAN), "(FORCE_QUOTE (id1, id2, id3))"),
    "dates.csv": (groups(10**6, CLEAN, f"DATE '2000-01-01' + {draw(3, 9000)}"), ""),
    "times.csv": (groups(10**6, CLEAN, f"TIMESTAMP '2000-01-01' + to_seconds({draw(3, 10**9)})"), ""),
    "decimal-commas.csv": (groups(10**6, f"replace({CLEAN}, '.', ',')"), "(DELIMITER ';')"),
    "western.csv": (groups(10**6, CLEAN, f"'café ' || {draw(3, 100_000)}"), ""),
    "distinct-texts.csv": (groups(10**6, CLEAN, "md5(n::TEXT)"), ""),
    "groups.parquet": (groups(10**7), ""),
    "groups.jsonl": (groups(2 * 10**6), "(FORMAT json)"),
    "huge.csv": (groups(5 * 10**7), ""),
    "huge.parquet": (groups(5 * 10**7), ""),
}

if __name__ == "__main__":
    for name in sys.argv[2:]:
        path, (query, options) = Path(sys.argv[1]) / name, FILES[name]
        if not path.exists():
            duckdb.sql(f"COPY ({query}) TO '{path}' {options}")
            if name == "western.csv":
                path.write_bytes(path.read_text().encode("cp1252"))
