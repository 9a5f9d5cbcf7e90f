"""Columns made ready for models: bins, one-hot columns and scales."""

import math
from collections.abc import Callable
from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .job import col
from .tables import categories, figures, shown


def common_values(table: DataFrame, name: str, least_rows: int) -> list[str]:
    counts = table.groupBy(col(name).alias("value")).count().dropna()
    return [row[0] for row in counts.where(F.col("count") >= least_rows).collect()]


def bin_label(name: str, edges: list[tuple[float, bool]], labels: list[str]) -> Column:
    """Each edge says whether a value on it goes in the bin above."""
    label = F.when(col(name).isNull(), None)
    for (edge, above), text in zip(edges, labels):
        noise = min(abs(edge) * 1e-14, 1e-6)  # What arithmetic leaves in the last digits.
        label = label.when(col(name) < edge - noise if above else col(name) <= edge + noise, text)
    return label.otherwise(labels[len(edges)])


def one_hot_columns(table: DataFrame, name: str, most: int, orders: Any = None) -> Callable[[DataFrame], DataFrame]:
    """Learns a column's categories, and gives the function that encodes them."""
    known, listed = categories(table, name, orders=orders), (orders or {}).get(name, [])
    kept = sorted(known[: most - 1] if len(known) > most else known, key=lambda value: (value is None, value))
    kept.sort(key=lambda value: listed.index(value) if value in listed else len(listed))
    tests = {shown(value): col(name).eqNullSafe(value) for value in kept}
    if len(known) > most:
        rest = known[most - 1 :]
        tests["(other)"] = F.coalesce(
            col(name).isin([value for value in rest if value is not None]), F.lit(None in rest)
        )
    flags = {f"{name}={label}": test.cast("long") for label, test in tests.items()}
    return lambda rows: rows.withColumns(flags).drop(col(name))


def scaled(table: DataFrame, names: list[str], method: str) -> dict[str, Column]:
    """Learns each column's centre and spread. Spark's StandardScaler would divide by the sample's deviation."""

    def measures(x: Column) -> Column:
        if method == "robust":
            return F.array(F.median(x), F.percentile(x, 0.75) - F.percentile(x, 0.25))
        return F.array(F.min(x), F.max(x) - F.min(x)) if method == "min_max" else F.array(F.mean(x), F.stddev_pop(x))

    learned = figures(table, *(measures(col(name)) for name in names)) if names else []
    return {name: (col(name) - centre) / (spread or 1.0) for name, (centre, spread) in zip(names, learned)}


def words_of(name: str) -> Column:
    """Runs of letters and digits. In a script without spaces, each pair of neighbours is a word."""
    unspaced = r"[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]"
    spaced = r"([\p{L}\p{N}\p{M}&&[^" + unspaced[1:] + "]+)"
    patterns = [spaced, f"(?=({unspaced}{unspaced}))", f"(?<!{unspaced})({unspaced})(?!{unspaced})"]
    text = F.lower(F.coalesce(col(name).cast("string"), F.lit("")))
    return F.concat(*(F.regexp_extract_all(text, F.lit(pattern), 1) for pattern in patterns))


def word_columns(table: DataFrame, name: str, words: list[str], tf_idf: bool) -> Callable[[DataFrame], DataFrame]:
    """Learns how rare some words are, and gives the function that adds a column for each."""
    counts = [(F.size("_quern_found") - F.size(F.array_remove("_quern_found", word))).cast("long") for word in words]
    values = F.array(*counts)
    if tf_idf:
        found = table.select(words_of(name).alias("_quern_found"))
        rows, *having = figures(found, F.count("*"), *(F.count_if(count > 0) for count in counts))
        values = F.array(*(count * (1 + math.log((rows + 1) / (n + 1))) for count, n in zip(counts, having)))

    def add(rows: DataFrame) -> DataFrame:
        rows = rows.withColumn("_quern_found", words_of(name)).withColumn("_quern_values", values)
        each = [F.col("_quern_values")[at] for at in range(len(words))]
        if tf_idf:
            length = F.sqrt(F.aggregate("_quern_values", F.lit(0.0), lambda total, value: total + value * value))
            each = [value / F.greatest(length, F.lit(1.0)) for value in each]
        return rows.withColumns({f"{name}_{word}": value for word, value in zip(words, each)}).drop(
            "_quern_found", "_quern_values"
        )

    return add
