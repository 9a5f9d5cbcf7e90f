"""What SQL means by joins, orders and windows."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd


def only_value(column: pd.Series, rows: pd.DataFrame) -> pd.Series:
    """A subquery's one value, for each row."""
    if len(column) > 1 and len(rows):
        raise ValueError("A subquery must give one row, and gives several.")
    return pd.Series(column.array.take(np.full(len(rows), len(column) - 1), allow_fill=True), index=rows.index)


def with_numbers(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Numbers each distinct set of the values that a subquery reads."""
    return rows.assign(_quern_number=pd.array(ranks_by(rows, [(rows[key], False, False) for key in keys]), "Int64"))


def looked_up(numbers: pd.Series, found: pd.Series, values: pd.Series) -> pd.Series:
    if found.duplicated().any():
        raise ValueError("A subquery must give one row, and gives several.")
    return values.set_axis(found).reindex(numbers).set_axis(numbers.index)


def among(values: pd.Series, listed: pd.Series) -> pd.Series:
    """SQL's IN, which is missing where a gap leaves it open."""
    found = values.isin(listed.dropna()).astype("boolean")
    return found.mask(values.isna() | (~found & listed.isna().any())) if len(listed) else found


def paired(left: pd.DataFrame, right: pd.DataFrame, keys: list[tuple[pd.Series, pd.Series, bool]]) -> pd.DataFrame:
    """The pairs of rows that agree on the keys. Each key says whether missing matches missing."""
    ours, theirs = (pd.DataFrame({side: range(len(rows))}, rows.index) for side, rows in (("l", left), ("r", right)))
    for at, (own, other, _) in enumerate(keys):
        ours[str(at)], theirs[str(at)] = own, other
    ours = ours.dropna(subset=[str(at) for at, (_, _, gaps_match) in enumerate(keys) if not gaps_match])
    pairs = ours.merge(theirs, how="inner" if keys else "cross").sort_values(["l", "r"])
    both = side_by_side(left, pairs["l"], right, pairs["r"])
    return both.assign(_quern_left=pairs["l"].to_numpy(), _quern_right=pairs["r"].to_numpy())


def side_by_side(left: pd.DataFrame, own: Any, right: pd.DataFrame, other: Any) -> pd.DataFrame:
    """Rows by their positions. At -1 they are missing."""
    sides = [rows.reset_index(drop=True).reindex(np.asarray(at)) for rows, at in ((left, own), (right, other))]
    both = pd.concat([side.reset_index(drop=True) for side in sides], axis=1)
    return both.drop(columns=["_quern_left", "_quern_right"], errors="ignore")


def completed(pairs: pd.DataFrame, left: pd.DataFrame, right: pd.DataFrame, how: str) -> pd.DataFrame:
    """A join, given the pairs that match."""
    own, other = pairs["_quern_left"].to_numpy(), pairs["_quern_right"].to_numpy()
    is_matched = np.isin(range(len(left)), own)
    if how in ("semi", "anti"):
        return left[is_matched == (how == "semi")]
    if how in ("left", "full"):
        own, other = np.append(own, np.flatnonzero(~is_matched)), np.append(other, np.full((~is_matched).sum(), -1))
        own, other = np.sort(own), other[np.argsort(own, kind="stable")]
    if how in ("right", "full"):
        unmatched = np.setdiff1d(np.arange(len(right)), other)
        own, other = np.append(own, np.full(len(unmatched), -1)), np.append(other, unmatched)
    return side_by_side(left, own, right, other)


def ranks_by(rows: pd.DataFrame, terms: list[tuple[pd.Series, bool, bool]]) -> Any:
    """Each row's place in an order, shared by ties. A term has its values, and whether they descend and gaps lead."""
    ranks = np.zeros(len(rows), dtype=int)
    for values, descending, missing_first in terms:
        codes, distinct = pd.factorize(values, sort=True)
        places = np.where(
            codes < 0, -1 if missing_first else len(distinct), len(distinct) - 1 - codes if descending else codes
        )
        ranks = np.unique(ranks * (len(distinct) + 2) + places, return_inverse=True)[1]
    return ranks


def ordered(rows: pd.DataFrame, terms: list[tuple[pd.Series, bool, bool]]) -> pd.DataFrame:
    return rows.iloc[np.argsort(ranks_by(rows, terms), kind="stable")]


def by_place(values: pd.Series, places: pd.Series) -> pd.Series:
    """In the order of their places. A row that has none is passed over."""
    return values.loc[places.loc[values.index].dropna().sort_values(kind="stable").index]


def joined_values(texts: pd.Series, between: str) -> str | None:
    return between.join(texts.dropna()) if texts.count() else None


def nth(values: pd.Series, at: int) -> Any:
    return values.iloc[at] if -len(values) <= at < len(values) else None


class Over:
    """A window: the rows in partitions, each in an order."""

    def __init__(self, rows: pd.DataFrame, per: list[pd.Series], order: list[tuple[pd.Series, bool, bool]]) -> None:
        self.index, self.order, self.ranks = rows.index, order, ranks_by(rows, order)
        groups = ranks_by(rows, [(values, False, False) for values in per])
        sequence = np.lexsort([self.ranks, groups])
        self.parts = np.split(sequence, np.flatnonzero(np.diff(groups[sequence])) + 1) if len(rows) else []

    def each_part(self, function: Callable[[Any], Any], dtype: str) -> pd.Series:
        results = np.full(len(self.index), None)
        for part in self.parts:
            results[part] = [None if pd.isna(value) else value for value in function(part)]
        return pd.Series(list(results), index=self.index, dtype=dtype)

    def ranking(self, function: str, tiles: int = 1) -> pd.Series:
        def ranked(part: Any) -> Any:
            ranks, count = self.ranks[part], len(part)
            before = np.searchsorted(ranks, ranks)
            return {
                "row_number": np.arange(count) + 1,
                "rank": before + 1,
                "dense_rank": np.unique(ranks, return_inverse=True)[1] + 1,
                "percent_rank": before / max(count - 1, 1),
                "cume_dist": np.searchsorted(ranks, ranks, "right") / count,
                "ntile": np.sort(np.arange(count) % tiles) + 1,
            }[function]

        return self.each_part(ranked, "Float64" if function in ("percent_rank", "cume_dist") else "Int64")

    def shifted(self, values: pd.Series, ahead: int, otherwise: pd.Series, skip_gaps: bool) -> pd.Series:
        def shift(part: Any) -> Any:
            own = values.iloc[part]
            usable = np.flatnonzero(own.notna() | (not skip_gaps or ahead == 0))
            found = np.searchsorted(usable, range(len(part)), "right" if ahead > 0 else "left") + ahead - (ahead > 0)
            return [
                own.iloc[usable[at]] if 0 <= at < len(usable) else otherwise.iloc[row] for at, row in zip(found, part)
            ]

        return self.each_part(shift, values.dtype)

    def edges(self, part: Any, offset: Any, by_value: bool, is_end: bool) -> Any:
        """Where each row's frame starts or ends. An offset of None has no bound, and one below 0 looks back."""
        if offset is None:
            return np.full(len(part), len(part) * is_end)
        if not by_value:
            return (np.arange(len(part)) + offset + is_end).clip(0, len(part))
        edges = np.searchsorted(self.ranks[part], self.ranks[part], "right" if is_end else "left")
        if offset:
            values, descending, _ = self.order[0]
            there = np.flatnonzero(values.iloc[part].notna())
            own = values.iloc[part[there]]
            own = (own - pd.Timestamp(0).as_unit("us") if own.dtype.kind == "M" else own) * (-1 if descending else 1)
            if len(there):
                edges[there] = there[0] + own.searchsorted(own + offset, "right" if is_end else "left")
        return edges

    def framed(self, summary: Callable[[pd.Series], Any], values: pd.Series, frame: Any, dtype: str) -> pd.Series:
        """`frame` says whether it goes by value, and has the offsets of its start and its end."""
        by_value, start, end = frame

        def summarise(part: Any) -> Any:
            own, spans = (
                values.iloc[part],
                list(zip(self.edges(part, start, by_value, False), self.edges(part, end, by_value, True))),
            )
            found = {span: summary(own.iloc[slice(*span)]) for span in set(spans)}
            return [found[span] for span in spans]

        return self.each_part(summarise, dtype)
