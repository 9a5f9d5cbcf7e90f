"""Joins, comparisons and other shapes."""

import re
from typing import Any

import numpy as np
import pandas as pd

from .converting import to_text
from .job import text_of
from .summaries import heading_of, with_distinct_names
from .tables import tidy, with_columns


def join_in_order(left: pd.DataFrame, right: pd.DataFrame, keys: list[str], how: str) -> pd.DataFrame:
    """Keeps the left table's order, with the other's unmatched rows last. Missing keys match nothing."""
    left, right = left.assign(_quern_left=range(len(left))), right.assign(_quern_right=range(len(right)))
    both = left.merge(right.dropna(subset=keys), on=keys, how="left" if how in ("left", "full", "anti") else "inner")
    if how == "anti":
        return tidy(both[both["_quern_right"].isna()][left.columns[:-1]])
    both = both.sort_values(["_quern_left", "_quern_right"])
    if how in ("right", "full"):
        unmatched = right[~right["_quern_right"].isin(both["_quern_right"])].reset_index(drop=True)
        blanks = left.drop(columns=keys).head(0).reindex(unmatched.index)
        both = pd.concat([both, blanks.join(unmatched)]) if len(unmatched) else both
    return tidy(both.drop(columns=["_quern_left", "_quern_right"]))


def join_latest(left: pd.DataFrame, right: pd.DataFrame, keys: list[str], time: str, how: str) -> pd.DataFrame:
    """Matches each row with the latest of the other's whose `_quern_time` is not after its own."""
    right = right.assign(_quern_match=pd.array(range(len(right)), "Int64"))
    marks = right[[*keys, "_quern_time", "_quern_match"]].dropna()
    both = pd.concat([marks, left[keys].assign(_quern_time=left[time])], ignore_index=True)
    ordered = both.dropna(subset=[*keys, "_quern_time"]).sort_values("_quern_time", kind="stable")
    latest = (ordered.groupby(keys) if keys else ordered)["_quern_match"].ffill().reindex(both.index)
    left = left.assign(_quern_match=latest.array[len(marks) :])
    return join_in_order(left, right.drop(columns="_quern_time"), [*keys, "_quern_match"], how).drop(
        columns="_quern_match"
    )


def differences(new: pd.DataFrame, old: pd.DataFrame, keys: list[str], kinds: dict[str, str]) -> pd.DataFrame:
    """The rows that were added or removed, and each changed value of the columns in `kinds`."""

    def places(table: pd.DataFrame, side: str) -> pd.DataFrame:
        turn = table.groupby(keys, dropna=False).cumcount() if keys else range(len(table))
        return table[keys].assign(_quern_turn=turn, **{side: pd.array(range(len(table)), "Int64")})

    pairs = places(new, "_quern_new").merge(places(old, "_quern_old"), how="outer")
    pairs = pairs.sort_values(["_quern_new", "_quern_old"], ignore_index=True)
    changes: list[tuple[Any, ...]] = []
    for at, (now, was) in enumerate(zip(pairs["_quern_new"], pairs["_quern_old"])):
        if pd.isna(now) or pd.isna(was):
            changes.append((at, "added" if pd.isna(was) else "removed", None, None, None))
            continue
        for name, kind in kinds.items():
            a, b = old[name].iloc[was], new[name].iloc[now]
            texts = [None if pd.isna(value) else text_of(value, kind) for value in (a, b)]
            is_close = isinstance(a, float) and isinstance(b, float) and abs(a - b) <= min(abs(b) * 1e-14, 1e-6)
            if texts[0] != texts[1] and not is_close:
                changes.append((at, "changed", name, *texts))
    found = pd.DataFrame(changes, columns=["at", "change", "column", "before", "after"])
    rows = pairs[keys].take(found.pop("at").astype(int)).reset_index(drop=True)
    return with_distinct_names(pd.concat([rows, found.astype("string")], axis=1))


def stacked(table: pd.DataFrame, kept: list[str], columns: list[str], names: str, values: str) -> pd.DataFrame:
    """Unpivots, row by row."""
    long = table.reset_index(drop=True).melt(kept, columns, "_quern_name", "_quern_value", ignore_index=False)
    return tidy(long.sort_index(kind="stable").rename(columns={"_quern_name": names, "_quern_value": values}))


def split_rows(table: pd.DataFrame, name: str, marker: str) -> pd.DataFrame:
    """A list that is in square brackets loses those, and its items' quotes."""

    def items(text: str) -> list[str]:
        padding = r"[\s\[\]'\"]+" if re.fullmatch(r"(?s)\s*\[.*\]\s*", text) else r"\s+"
        return [item for piece in text.split(marker) if (item := re.sub(f"^{padding}|{padding}$", "", piece))]

    lists = table[name].astype(object).map(items, na_action="ignore")
    return with_columns(table, {name: lists}).explode(name, ignore_index=True).astype({name: "string"})


def transposed(table: pd.DataFrame, names: pd.Series | None, dtype: str, kinds: dict[str, str]) -> pd.DataFrame:
    """`names` heads the new columns. `kinds` has the types or periods that pandas cannot tell."""
    if dtype == "string":
        table = with_columns(table, {name: to_text(column, kinds.get(name, "")) for name, column in table.items()})
    numbers = [f"row_{at}" for at in np.arange(len(table)) + 1]
    headings = numbers if names is None else [heading_of(value, kinds.get(names.name, "")) for value in names]
    turned = table.astype(dtype).T.astype(dtype).reset_index(names="_quern_name").astype({"_quern_name": "string"})
    return with_distinct_names(turned.set_axis(["column", *headings], axis=1))
