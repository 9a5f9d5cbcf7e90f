"""Writes TPC-H at scale 0.1 into a folder, and prints its tables and queries as JSON."""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from tpc import generate

folder = Path(sys.argv[1])
database, names, queries = generate("tpch", 0.1)
tables = {}
for name in names:
    table = database.table(name)
    table.to_parquet(str(folder / f"{name}.parquet"))
    # DuckDB-Wasm would fetch its Parquet reader from the network.
    table.to_csv(str(folder / f"{name}.csv"))
    tables[name] = ", ".join(f'"{column}" {kind}' for column, kind in zip(table.columns, table.types))


def check(query: str) -> str:
    """A query for the number of rows in `result`, and the sum of its last column of numbers."""
    kinds = [kind.id for kind in database.sql(query).types]
    numbers = ["length(c0)"] + [f"c{at}" for at, kind in enumerate(kinds) if kind not in ("varchar", "date")]
    columns = ", ".join(f"c{at}" for at in range(len(kinds)))
    return f"SELECT count(*), sum({numbers[-1]})::DOUBLE FROM result AS t ({columns})"


print(json.dumps({"tables": tables, "queries": [{"sql": sql, "check": check(sql)} for sql in queries.values()]}))
