"""Rows, their order, and the split."""

import re
import sys
import unicodedata
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .converting import mapped
from .job import TEST


def tidy(table: pd.DataFrame) -> pd.DataFrame:
    """Numbers the rows afresh, and gives each column a type that can hold gaps."""
    types = {"i": "Int64", "u": "Int64", "f": "Float64", "b": "boolean", "O": "string"}
    table = table.reset_index(drop=True).infer_objects()
    return table.astype({name: types.get(dtype.kind, dtype) for name, dtype in table.dtypes.items()})


def with_columns(table: pd.DataFrame, columns: Any) -> pd.DataFrame:
    """As `assign`, which cannot take every name."""
    table = table.copy()
    for name, values in columns.items():
        table[name] = values(table) if callable(values) else values
    return table


def sort_key(text: str) -> str:
    """Sorts without regard to case or accents, and digits as numbers."""
    letters = unicodedata.normalize("NFD", text.lower().translate(str.maketrans("øđłı", "odli")))
    plain = unicodedata.normalize("NFC", re.sub("(?<=[a-zα-ωе])[\u0300-\u036f]+", "", letters))
    return re.sub("[0-9]+", lambda digits: digits[0].lstrip("0").zfill(20), plain)


def in_order(orders: dict[str, list[str]]) -> Callable[[pd.Series], pd.Series]:
    """A key for sort_values. Each of these columns has its listed values first, and any others as people sort them."""

    def places(column: pd.Series) -> pd.Series:
        if column.name not in orders:
            return column
        listed = orders[column.name]
        others = sorted(set(column.dropna()) - set(listed), key=lambda text: (sort_key(text), text))
        return mapped(column, {text: at for at, text in enumerate(listed + others)}.get, "Int64")

    return places


def group_numbers(table: pd.DataFrame, keys: list[str]) -> pd.Series:
    """Rows that agree on the keys, gaps and all, get one number."""
    return table.groupby(keys, dropna=False).ngroup()


def training(table: pd.DataFrame) -> pd.DataFrame:
    """The rows that a step may learn from."""
    return table[~table[TEST].fillna(False)]


def with_split(table: pd.DataFrame, is_test: Any, name: str = "") -> pd.DataFrame:
    table = table.assign(**{TEST: pd.array(np.asarray(is_test, dtype=bool), "boolean")})
    return table.assign(**{name: pd.array(np.where(table[TEST], "test", "train"), "string")}) if name else table


def at_random(table: pd.DataFrame, share: float, seed: int, within: str | None = None) -> pd.Series:
    """True for a share of the rows, or of those with each value of a column."""
    dice = pd.Series(np.random.default_rng(seed).random(len(table)), index=table.index)
    groups = dice.groupby(table[within] if within else np.zeros(len(table)), dropna=False)
    return groups.rank() <= groups.transform("size") * share + 0.5


def in_some_groups(table: pd.DataFrame, names: list[str], share: float, seed: int) -> pd.Series:
    """True for a share of the groups that these columns make."""
    groups = table.groupby(names, dropna=False)
    return groups.ngroup().isin(
        np.random.default_rng(seed).permutation(groups.ngroups)[: round(groups.ngroups * share)]
    )


def among_latest(times: pd.Series, share: float) -> pd.Series:
    """True for a share of the rows. Of equal times, the later row is the later."""
    latest = times[::-1].sort_values(ascending=False, kind="stable").head(int(len(times) * share + 0.5))
    return pd.Series(times.index.isin(latest.index), index=times.index)


def outside(numbers: pd.DataFrame, low: Any, high: Any) -> pd.DataFrame:
    return (numbers.lt(low) | numbers.gt(high)).astype("boolean")


def edited(table: pd.DataFrame, edits: list[tuple[int, pd.Series, str, Any]]) -> pd.DataFrame:
    """Each edit has its row's number, a test for what the row held, a column and the new value."""
    table = table.copy()
    for number, is_it, name, value in edits:
        found = np.flatnonzero(is_it.fillna(False))
        if number - 1 in found or len(found) == 1:
            table.loc[table.index[number - 1 if number - 1 in found else found[0]], name] = value
        else:
            print(f"The edit of {name} in row {number} was held back: the row has changed.", file=sys.stderr)
    return table


def with_checks(table: pd.DataFrame, breaches: list[tuple[str, pd.Series]], stop: bool) -> pd.DataFrame:
    """Tells of each check that some rows break."""
    for claim, is_broken in breaches:
        if is_broken.any() and stop:
            raise ValueError(f"{claim!r} fails in {is_broken.sum():,} rows.")
        if is_broken.any():
            print(f"{claim!r} fails in {is_broken.sum():,} rows.", file=sys.stderr)
    return table
