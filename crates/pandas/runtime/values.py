"""What formulas need, where pandas has no function of the same meaning."""

import functools
import re
import sys
import unicodedata
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .converting import mapped, to_date, to_text


def finite(numbers: pd.Series) -> pd.Series:
    """Makes NaN and infinity missing."""
    plain = numbers.astype("Float64").astype(float)
    return plain.where(np.isfinite(plain)).astype("Float64")


def rounded(numbers: pd.Series, places: int = 0) -> pd.Series:
    """Halves go away from zero, as they are written: 6.575 becomes 6.58. pandas would round them to even."""
    size, unit = numbers.abs(), 10 ** abs(places)
    if numbers.dtype.kind == "i":
        return numbers if places >= 0 else np.sign(numbers) * ((size + unit // 2) // unit * unit)
    up, down = (unit, 1) if places >= 0 else (1, unit)
    below = np.floor(size * up / down)
    nearest = (below + (size >= (below + 0.5) * down / up).astype("Float64")) * down / up
    return (np.sign(numbers) * nearest).where(below < 2**52, numbers)


def power(bases: pd.Series, exponents: Any) -> pd.Series:
    """pandas would make 1 of a gap to the power 0."""
    return finite(bases**exponents).mask(bases.isna() | pd.isna(exponents))


def truncated(numbers: pd.Series) -> pd.Series:
    return np.trunc(numbers.where(numbers.abs() < 9.2e18)).astype("Int64")


def known(test: pd.Series, *values: pd.Series) -> pd.Series:
    """A test that is missing wherever one of its values is."""
    return test.astype("boolean").mask(np.any([value.isna() for value in values], axis=0))


def same(a: pd.Series, b: pd.Series) -> pd.Series:
    """Equality in which missing equals missing."""
    return (a == b).fillna(False) | (a.isna() & b.isna())


def choose(cases: list[tuple[pd.Series, Any]], otherwise: pd.Series) -> pd.Series:
    """For each row, the value of the first case that holds."""
    for test, value in reversed(cases):
        otherwise = otherwise.mask(test.fillna(False).astype(bool), value)
    return otherwise


def extreme(columns: list[pd.Series], greatest: bool) -> pd.Series:
    """For each row, the least or the greatest value that is there."""
    best = columns[0]
    for column in columns[1:]:
        best = choose([(column > best if greatest else column < best, column)], best.fillna(column))
    return best


def with_each(function: Callable[..., pd.Series], column: pd.Series, *settings: pd.Series, dtype: str) -> pd.Series:
    """Calls a function that takes one value for each setting, where the settings vary by row."""
    parts = [function(rows, *values).astype(dtype) for values, rows in column.groupby(list(settings))]
    return pd.concat(parts or [pd.Series(dtype=dtype)]).reindex(column.index)


def substring(text: pd.Series, start: int, count: int = 2**30) -> pd.Series:
    """`start` counts from 1, or from -1 at the end."""

    def part(each: str) -> str:
        first = len(each) + start if start < 0 else max(start - 1, 0)
        return each[max(first, 0) : max(first + count, 0)]

    return mapped(text, part, "string")


def padded(text: pd.Series, length: int, fill: str, left: bool) -> pd.Series:
    def pad(each: str) -> str:
        filling = (fill * length)[: max(length - len(each), 0)]
        return (filling + each if left else each + filling)[: max(length, 0)]

    return mapped(text, pad, "string")


def split_part(text: pd.Series, marker: str, n: int) -> pd.Series:
    """The nth piece, or from the end if n is negative."""

    def piece(each: str) -> str:
        pieces = each.split(marker) if marker else [each]
        return pieces[n - 1 if n > 0 else n] if abs(n) <= len(pieces) else ""

    return mapped(text, piece, "string")


def outer_pieces(text: pd.Series, marker: str, n: int) -> pd.Series:
    kept = slice(n) if n >= 0 else slice(n, None)
    return mapped(text, lambda each: marker.join((each.split(marker) if marker else [each])[kept]), "string")


def with_capitals(text: pd.Series) -> pd.Series:
    return text.str.lower().str.replace("(?<![^ ])[^ ]", lambda first: first[0].upper(), regex=True)


def joined_texts(between: pd.Series, texts: list[pd.Series]) -> pd.Series:
    """Passes over the texts that are missing."""
    whole = texts[0]
    for text in texts[1:]:
        whole = (whole + between + text).fillna(whole).fillna(text)
    return whole.fillna("").mask(between.isna())


def with_places(numbers: pd.Series, places: int) -> pd.Series:
    return mapped(rounded(numbers, places), lambda each: f"{each + 0:,.{places}f}", "string")


def is_like(text: pd.Series, pattern: str, any_case: bool = False) -> pd.Series:
    """SQL's LIKE."""
    parts = [{"%": ".*", "_": "."}.get(part) or re.escape(part[-1]) for part in re.findall(r"(?s)\\.|.", pattern)]
    return text.str.fullmatch(("(?si)" if any_case else "(?s)") + "".join(parts))


def characters(category: str) -> str:
    """The ranges of a Unicode category, such as L for letters, for use inside [ ]."""
    codes = np.flatnonzero([unicodedata.category(chr(code)).startswith(category) for code in range(sys.maxunicode)])
    runs = np.split(codes, np.flatnonzero(np.diff(codes) > 1) + 1)
    return "".join(f"\\U{run[0]:08x}-\\U{run[-1]:08x}" for run in runs)


def with_categories(pattern: str) -> str:
    """Spells out each Unicode category, since Python's patterns have none."""
    spelled = functools.cache(characters)
    return re.sub(r"\\\\|\\p\{(\w+)\}", lambda found: spelled(found[1]) if found[1] else found[0], pattern)


def matches(text: pd.Series, pattern: str) -> pd.Series:
    return mapped(text, lambda each: bool(re.search(pattern, each)), "boolean")


def extracted(text: pd.Series, pattern: str, group: int = 1) -> pd.Series:
    return mapped(text, lambda each: (found[group] or "") if (found := re.search(pattern, each)) else "", "string")


def replaced_once_each(text: pd.Series, pattern: str, new: str) -> pd.Series:
    """Replaces matches, but not the empty one that Python finds at the end of another."""

    def replace(each: str) -> str:
        ends = {found.end() for found in re.finditer(pattern, each) if found[0]}
        return re.sub(pattern, lambda found: found.expand(new) if found[0] or found.end() not in ends else "", each)

    return mapped(text, replace, "string")


def period_start(times: pd.Series, period: str) -> pd.Series:
    """The moment that starts each time's year, quarter, month, week, day, hour, minute or second."""
    period = period.lower().rstrip("s")
    if period == "week":
        return period_start(times - pd.to_timedelta(times.dt.weekday, "D").astype("timedelta64[us]"), "day")
    units = {"year": "Y", "quarter": "3M", "month": "M", "day": "D", "hour": "h", "minute": "m", "second": "s"}
    return pd.Series(times.to_numpy().astype(f"datetime64[{units[period]}]").astype("datetime64[us]"), times.index)


def months_later(times: pd.Series, months: int) -> pd.Series:
    is_in_range = (times.dt.year * 12.0 + times.dt.month + months).between(13, 120_000)
    return (times.where(is_in_range) + pd.DateOffset(months=int(months * is_in_range.any()))).astype("datetime64[us]")


def ages(ends: pd.Series, starts: pd.Series, months: int) -> pd.Series:
    """The calendar's steps of so many months, which are whole on each anniversary."""

    def age(end: pd.Timestamp, start: pd.Timestamp) -> float:
        if end < start:
            return -age(start, end)
        whole = ((end.year - start.year) * 12 + end.month - start.month) // months
        whole -= start + pd.DateOffset(months=whole * months) > end
        passed, following = (start + pd.DateOffset(months=steps * months) for steps in (whole, whole + 1))
        return float(whole + (end - passed) / (following - passed))

    values = [None if pd.isna(end) or pd.isna(start) else age(end, start) for end, start in zip(ends, starts)]
    return pd.Series(values, index=ends.index, dtype="Float64")


def since_midnight(times: pd.Series) -> pd.Series:
    return times - times.dt.floor("D")


def unix_seconds(times: pd.Series) -> pd.Series:
    return pd.Series(times.to_numpy("datetime64[s]").astype(int), times.index, "Int64").mask(times.isna())


def made_dates(years: pd.Series, months: pd.Series, days: pd.Series) -> pd.Series:
    return to_date(to_text(years).str.zfill(4) + "-" + to_text(months) + "-" + to_text(days)).where(
        (months > 0) & (days > 0)
    )
