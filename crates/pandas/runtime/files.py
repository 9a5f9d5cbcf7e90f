"""Files. Text formats are read as text, and converted afterwards."""

import gzip
import io
import json
import re
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq


def file_text(path: Path, encoding: str) -> str:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return content.decode(encoding).removeprefix("\ufeff")


def unpadded(path: Path, sep: str = ",", encoding: str = "utf-8") -> io.StringIO:
    """A file without the spaces around its values, unless they are inside quotes."""
    mark, spaces = re.escape(sep), " +" if sep == "\t" else "[ \t]+"
    start, quoted = f"(?:^|(?<={mark}))", '"[^"]*(?:""[^"]*)*"'
    padding = f"(?m){start}(?:{spaces})?({quoted})|{start}{spaces}|{spaces}(?={mark}|\r|$)"
    return io.StringIO(re.sub(padding, r"\1", file_text(path, encoding)), newline="")


AS_TEXT: dict[str, Any] = {"dtype": "string", "na_values": [""], "keep_default_na": False, "index_col": False}


def json_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def read_json(path: Path, keys: list[str], encoding: str = "utf-8") -> pd.DataFrame:
    """Reads a list of objects, or one after another. Nested objects get dotted names."""
    decoder, content = json.JSONDecoder(parse_constant=lambda _: None), file_text(path, encoding)
    objects, at, start = [], 0, re.compile(r"[^\s,]")
    while found := start.search(content, at):
        value, at = decoder.raw_decode(content, found.start())
        objects += value if isinstance(value, list) else [value]

    def leaves(members: dict[str, Any], prefix: str) -> dict[str, str]:
        row = {}
        for key, value in members.items():
            if isinstance(value, dict):
                row.update(leaves(value, f"{prefix}{key}."))
            elif value is not None:
                row[prefix + key] = json_text(value)
        return row

    return pd.DataFrame([leaves(each, "") for each in objects], columns=keys, dtype="string")


def read_parquet(path: Path) -> pd.DataFrame:
    """Reads into types that can hold gaps. Nested fields get dotted names, and lists become JSON."""
    table, columns = pq.read_table(path), {}
    while any(map(pa.types.is_struct, table.schema.types)):
        table = table.flatten()
    for name, column in zip(table.column_names, table.columns):
        if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
            # Through text, a 32-bit 0.1 stays 0.1.
            exact = column if pa.types.is_float64(column.type) else column.cast("string").cast("double")
            columns[name] = exact.to_pandas().where(lambda x: x.abs() < float("inf")).astype("Float64")
        elif pa.types.is_timestamp(column.type):
            columns[name] = column.to_pandas().dt.floor("us").dt.tz_localize(None).astype("datetime64[us]")
        elif pa.types.is_date(column.type):
            columns[name] = column.to_pandas(date_as_object=False).astype("datetime64[us]")
        elif pa.types.is_duration(column.type):
            columns[name] = column.to_pandas().astype("timedelta64[us]")
        elif pa.types.is_nested(column.type):
            columns[name] = pd.Series(column.to_pylist(), dtype=object).map(json_text, na_action="ignore")
        else:
            plain = column.cast("string") if pa.types.is_time(column.type) else column
            columns[name] = pd.Series(plain.to_pylist(), dtype=object)
    return pd.DataFrame(columns)
