"""Text as other types, and other types as text."""

import contextlib
import datetime
import decimal
import math
import re
from collections.abc import Callable
from typing import Any

import pandas as pd

from .job import text_of
from .spellings import IS_NEGATIVE, number_pattern


def mapped(column: pd.Series, change: Callable[[Any], Any], dtype: str) -> pd.Series:
    """Changes each distinct value once. Gaps stay gaps."""
    codes, values = pd.factorize(column)
    changed = pd.array([change(value) for value in values], dtype=dtype)
    return pd.Series(changed.take(codes, allow_fill=True), index=column.index)


def to_text(column: pd.Series, kind: str = "") -> pd.Series:
    return mapped(column, lambda value: text_of(value, kind), "string")


def checked(text: pd.Series, convert: Callable[..., pd.Series], **options: Any) -> pd.Series:
    """Converts a file's column, and stops at a value that would be lost."""
    converted = convert(text, **options)
    lost = text[text.notna() & converted.isna()]
    if len(lost):
        raise ValueError(f"{text.name} has a value of another type. Mend it, or mark it as missing: {lost.iloc[0]}")
    return converted


def number_in(text: str, decimal_comma: bool = False) -> int | float | None:
    """Reads digit groups, currency signs, bracketed negatives and percentages."""
    found = re.match(number_pattern(decimal_comma), text)
    if not found:
        return None
    bare = re.sub("[^-0-9eE,]" if decimal_comma else "[^-0-9eE.]", "", found[1]).replace(",", ".")
    size = float(decimal.Decimal(bare) / 100) if "%" in text else int(bare) if bare.isdigit() else float(bare)
    return None if size == math.inf else -size if re.search(IS_NEGATIVE, text) else size


def to_number(text: pd.Series, decimal_comma: bool = False) -> pd.Series:
    return mapped(text, lambda each: number_in(each, decimal_comma), "Float64")


def to_integer(text: pd.Series, decimal_comma: bool = False, cut: bool = False) -> pd.Series:
    """A fraction is missing, unless it is to be cut off."""

    def whole(each: str) -> int | None:
        value = number_in(each, decimal_comma)
        return int(value) if value is not None and abs(value) < 2**63 and (cut or value == int(value)) else None

    return mapped(text, whole, "Int64")


def to_boolean(text: pd.Series) -> pd.Series:
    words = dict.fromkeys(["true", "yes", "1", "t", "y"], True) | dict.fromkeys(["false", "no", "0", "f", "n"], False)
    return mapped(text, lambda each: words.get(each.strip().lower()), "boolean")


def seconds_in(text: str) -> float | None:
    """The seconds since midnight of 17:05, 5:05:30 PM or 5 pm."""
    parts = re.fullmatch(
        r"(?i)([0-9][0-9]?)(?::([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?)?\s*(?:([ap])\.?m\.?)?", text.strip()
    )
    if not parts or not (parts[2] or parts[4]) or int(parts[1]) > (12 if parts[4] else 23):
        return None
    hour = int(parts[1]) % 12 + 12 * (parts[4] in "pP") if parts[4] else int(parts[1])
    return hour * 3600 + int(parts[2] or 0) * 60 + float((parts[3] or "0").replace(",", ".")[:9])


def moment_in(text: str, day_first: bool = False, as_written: bool = False) -> datetime.datetime | None:
    """Month names are English. An offset from UTC is applied, unless the clock is to stay as written."""
    clock = re.search(
        r"(?i)[T ,]+([0-9][0-9]?:[0-9:.,]+(?: ?[ap]m)?) *(?:utc|gmt|z)?(?:([-+])([0-9][0-9]):?([0-9][0-9])?)?$",
        text.strip(),
    )
    seconds = seconds_in(clock[1]) if clock else 0
    if seconds is None:
        return None
    if clock and clock[2] and not as_written:
        seconds -= int(clock[2] + "1") * (int(clock[3]) * 3600 + int(clock[4] or 0) * 60)
    day = text.strip()[: clock.start() if clock else None]
    day = re.sub(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)\w*,? |(?<=[0-9])(st|nd|rd|th)", "", day)
    day = re.sub(r"[-/., 年月日]+", " ", re.sub(r"^([0-9]{4})([0-9][0-9])([0-9][0-9])$", r"\1 \2 \3", day)).strip()
    if not day.isascii():
        return None
    starts = ["%d %m" if day_first else "%m %d", "%d %b", "%b %d", "%d %B", "%B %d"]
    for form in ["%Y %m %d", "%Y %b %d", *(f"{start} {year}" for year in ("%Y", "%y") for start in starts)]:
        with contextlib.suppress(ValueError):
            date = datetime.datetime.strptime(day + " Z", form + " %z").replace(tzinfo=None)
            return date + datetime.timedelta(seconds=seconds)
    return None


def to_datetime(text: pd.Series, day_first: bool = False, as_written: bool = False) -> pd.Series:
    return mapped(text, lambda each: moment_in(each, day_first, as_written), "datetime64[us]")


def first_days(months: pd.Series) -> pd.Series:
    return months.str.replace(r"^([0-9]{4}[-/][0-9][0-9]?)$", r"\1-01", regex=True)


def to_date(text: pd.Series, day_first: bool = False, as_written: bool = False) -> pd.Series:
    return to_datetime(text, day_first, as_written).dt.normalize()


def from_seconds(seconds: pd.Series) -> pd.Series:
    micros = (seconds.astype("Float64") * 1e6).round().astype("Int64")
    return pd.Series(micros.to_numpy("int64", na_value=-(2**63)).view("timedelta64[us]"), index=seconds.index)


def to_time(text: pd.Series) -> pd.Series:
    """The time since midnight."""
    return from_seconds(mapped(text, lambda each: seconds_in(re.sub(r"^[^:]+[ T](?=[0-9]+:)", "", each)), "Float64"))


def to_duration(text: pd.Series, unit: float | None = None) -> pd.Series:
    """`unit` is the seconds that a bare number counts, or the first of two parts."""
    words = {"w(?:k|eek)?s?": 604800, "d(?:ays?)?": 86400, "h(?:rs?|ours?)?": 3600, "m(?:ins?|inutes?)?": 60}
    lengths = {**words, "s(?:ecs?|econds?)?": 1, "ms": 0.001}

    def seconds(each: str) -> float | None:
        sign, total = -1 if re.match(r"\s*[-−]", each) else 1, 0.0
        rest = size = re.sub(r"^[-−+]?p?|(?<=[pd])t(?=[0-9])", "", each.strip().lower())
        if re.fullmatch(r"[0-9]+(\.[0-9]+)?", size):
            return sign * float(size) * (unit or 1)
        for word, length in lengths.items():
            if found := re.search(rf"([0-9]+(?:[.,][0-9]+)?) *{word}(?![a-z])[ ,.+]*(?:and )?", rest):
                total, rest = total + float(found[1].replace(",", ".")) * length, rest.replace(found[0], "", 1)
        if not re.fullmatch(r"[0-9]+(:[0-5][0-9]){1,2}([.,][0-9]+)?", rest):
            return sign * total if size and not rest else None
        parts = [float(part.replace(",", ".")) for part in rest.split(":")]
        in_minutes = len(parts) == 2 and (re.search("[.,]", rest) or (rest == size and unit and unit <= 60))
        clock = sum(part * (60 if in_minutes else 3600) / 60**at for at, part in enumerate(parts))
        # Python and pandas count back whole days, and then forward.
        return sign * total + clock if re.search(r", | \+", size) else sign * (total + clock)

    return from_seconds(mapped(text, seconds, "Float64"))
