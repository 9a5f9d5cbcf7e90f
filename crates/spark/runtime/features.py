"""Columns made ready for models: bins, one-hot columns and scales."""

from collections.abc import Callable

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


def one_hot_columns(table: DataFrame, name: str, most: int) -> Callable[[DataFrame], DataFrame]:
    """Learns a column's categories, and gives the function that encodes them."""
    known = categories(table, name)
    kept = sorted(known[: most - 1] if len(known) > most else known, key=lambda value: (value is None, value))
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
