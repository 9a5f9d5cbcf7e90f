"""`native.py FILE` times the command line's reading beside DuckDB's on one thread. `native.py FILE QUERY` gives
DuckDB's rows, with the file as the table `t`. Both print JSON."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import duckdb


def milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


path = sys.argv[1]
if len(sys.argv) > 2:
    print(json.dumps(duckdb.sql(f"WITH t AS (FROM '{path}') {sys.argv[2]}").fetchall()))
else:
    command = ["target/release/quern", "sql", "SELECT count(*) FROM t", f"--table=t={path}"]
    ours = milliseconds(lambda: subprocess.run(command, check=True, capture_output=True))
    theirs = milliseconds(lambda: duckdb.connect(config={"threads": 1}).sql(f"CREATE TABLE t AS FROM '{path}'"))
    print(json.dumps([ours, theirs]))
