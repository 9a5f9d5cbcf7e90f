"""Files, and the columns of those that have types."""

import gzip
import json
import re
from collections.abc import Iterator

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, MapType, StructType

from .job import col


def text_schema(columns: int) -> str:
    return ", ".join(f"_c{at} string" for at in range(columns))


def expect_names(lines: DataFrame, names: list[str]) -> None:
    """Columns are taken by their places, so the file's first line must be the sample's."""
    found = [(name or "").lstrip("\ufeff").strip() for name in lines.dropna(how="all").first() or ()]
    if found != [name.strip() for name in names]:
        raise ValueError(
            f"The file has the columns {found}, and the sample had {names}. Export again from a new sample."
        )


def skip_rows(table: DataFrame, rows: int) -> DataFrame:
    return table.where(F.monotonically_increasing_id() >= rows)


def flattened(table: DataFrame) -> DataFrame:
    """Nested objects as dotted names, and lists as JSON text."""

    def leaves(parent: Column | None, prefix: str, schema: StructType) -> list[Column]:
        found: list[Column] = []
        for field in schema:
            value = col(field.name) if parent is None else parent[field.name]
            if isinstance(field.dataType, StructType):
                found += leaves(value, f"{prefix}{field.name}.", field.dataType)
            else:
                is_list = isinstance(field.dataType, (ArrayType, MapType))
                found.append((F.to_json(value) if is_list else value).alias(prefix + field.name))
        return found

    return table.select(leaves(None, "", table.schema))


def json_objects(spark: SparkSession, path: str, encoding: str) -> DataFrame:
    """JSON that Spark's own reader would misread. One executor takes the whole file."""

    def objects(file: tuple[str, bytes]) -> Iterator[str]:
        name, content = file
        text = (gzip.decompress(content) if name.endswith(".gz") else content).decode(encoding)
        decoder, start, at = json.JSONDecoder(), re.compile(r"[^\s,\ufeff]"), 0
        while found := start.search(text, at):
            value, at = decoder.raw_decode(text, found.start())
            yield from map(json.dumps, value if isinstance(value, list) else [value])

    return spark.read.json(spark.sparkContext.binaryFiles(path).flatMap(objects))


def stored_number(table: DataFrame, name: str) -> Column:
    """NaN and infinity are missing. Through text, a 32-bit 0.1 stays 0.1."""
    value = (col(name).cast("string") if dict(table.dtypes)[name] == "float" else col(name)).cast("double")
    return F.when(F.abs(value) < float("inf"), value)


def stored_moment(table: DataFrame, name: str) -> Column:
    """Spark reads Parquet's nanoseconds as whole numbers."""
    if dict(table.dtypes)[name] != "bigint":
        return col(name).cast("timestamp")
    return F.timestamp_micros(F.call_function("div", col(name) - F.pmod(col(name), F.lit(1000)), F.lit(1000)))
