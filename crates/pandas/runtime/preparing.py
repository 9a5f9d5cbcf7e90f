"""Gaps, bins, encodings and components."""

import re
from typing import Any

import numpy as np
import pandas as pd

from .job import text_of
from .tables import in_order, with_columns


def filled(whole: pd.Series, values: Any) -> pd.Series:
    """Fills whole numbers, which stay whole if they can."""
    numbers = whole.astype("Float64").fillna(values)
    return numbers if (numbers % 1 > 0).any() else whole.fillna(numbers.where(whole.isna()).astype("Int64"))


def by_group(table: pd.DataFrame, learned: pd.Series) -> pd.Series:
    """For each row, what was learned for its group."""
    keys = learned.index.to_frame(index=False).astype(table.dtypes[learned.index.names])
    found = table[list(keys)].merge(keys.assign(_quern_value=learned.array), how="left")
    return found["_quern_value"].set_axis(table.index)


def transformed(table: pd.DataFrame, fitted: Any) -> pd.DataFrame:
    """Puts the columns that a scikit-learn transformer was fitted on through it."""
    numbers = table[fitted.feature_names_in_].astype(float)
    values = fitted.transform(numbers) if len(table) else numbers
    return with_columns(table, pd.DataFrame(values, numbers.index, numbers.columns).astype("Float64"))


def common_values(column: pd.Series, least_rows: int) -> pd.Index:
    counts = column.value_counts()
    return counts.index[counts >= least_rows]


def bin_labels(numbers: pd.Series, edges: list[float], above: list[bool], labels: list[str]) -> pd.Series:
    """`above` says for each edge whether a value on it goes in the bin above."""
    # Arithmetic leaves noise in the last digits.
    moved = [edge + min(abs(edge) * 1e-14, 1e-6) * (-1 if up else 1) for edge, up in zip(edges, above)]
    passed = sum((numbers >= edge if up else numbers > edge).astype("Int64") for edge, up in zip(moved, above))
    return pd.Series(passed, numbers.index).map(dict(enumerate(labels))).astype("string").mask(numbers.isna())


def by_frequency(column: pd.Series, orders: Any = None) -> pd.Series:
    """The distinct values, the most common first, and equally common ones in their order. Missing is one of them."""
    values = column.sort_values(key=in_order(orders or {}))
    counts = values.groupby(values, dropna=False, sort=False).size().sort_values(ascending=False, kind="stable")
    return pd.Series(counts.index, dtype=column.dtype, name=column.name)


def category_numbers(column: pd.Series, categories: pd.Series) -> pd.Series:
    """A value that is not among the categories gets the next number."""
    places = pd.Index(categories).get_indexer(column)
    return pd.Series(np.where(places < 0, len(categories), places), index=column.index, dtype="Int64")


def one_hot(table: pd.DataFrame, categories: pd.Series, most: int, kind: str = "", orders: Any = None) -> pd.DataFrame:
    """Replaces a column with one for each category. Past the most, the rarest share one."""
    name, places = categories.name, category_numbers(table[categories.name], categories)
    kept = categories.head(most - 1) if len(categories) > most else categories
    flags = {
        f"{name}={text_of(value, kind)}": places == at
        for at, value in kept.sort_values(key=in_order(orders or {})).items()
    }
    if len(kept) < len(categories):
        flags[f"{name}=(other)"] = places.between(len(kept), len(categories) - 1)
    return table.drop(columns=name).join(pd.DataFrame(flags, index=table.index).astype("Int64"))


def components(pca: Any, numbers: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Each points the way of its largest loading. A row with a gap has none."""
    loadings, complete = pca[-1].components_, numbers.dropna().astype(float)
    signs = [np.sign(each[np.abs(each).round(12).argmax()]) for each in loadings]
    return (
        pd.DataFrame(pca.transform(complete) * signs, index=complete.index, columns=names)
        .reindex(numbers.index)
        .astype("Float64")
    )


def words_of(text: str) -> list[str]:
    """Runs of letters and digits. In a script without spaces, each pair of neighbours is a word."""
    unspaced = "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]+"
    pairs = [run[at : at + 2] for run in re.findall(unspaced, text) for at in range(max(len(run) - 1, 1))]
    return re.findall(r"[^\W_]+", re.sub(unspaced, " ", text.lower())) + pairs
