"""Text as other types."""

import functools
from collections.abc import Callable

from pyspark.sql import Column
from pyspark.sql import functions as F

from .spellings import IS_NEGATIVE, number_pattern


def without(text: Column, markers: list[str]) -> Column:
    return F.when(~F.trim(text).isin("", *markers), text)


def checked(name: str, text: Column, convert: Callable[[Column], Column]) -> Column:
    """Stops at a value that the sample gave no warning of, rather than lose it."""
    converted = convert(text)
    message = F.concat(F.lit(f"{name} has a value of another type. Mend it, or add it to the missing markers: "), text)
    return F.when(text.isNotNull() & converted.isNull(), F.raise_error(message)).otherwise(converted).alias(name)


def number(text: Column, decimal_comma: bool = False) -> Column:
    """Reads digit groups, currency signs, bracketed negatives and percentages."""
    bare = F.regexp_extract(text, "(?U)" + number_pattern(decimal_comma), 1)
    bare = F.translate(F.regexp_replace(bare, "[^-0-9eE,]" if decimal_comma else "[^-0-9eE.]", ""), ",", ".")
    size = F.concat(bare, F.when(text.contains("%"), "e-2").otherwise("")).cast("double")
    return F.when(size < float("inf"), F.when(text.rlike(IS_NEGATIVE), -size).otherwise(size))


def quoted(text: str) -> str:
    """As a constant in SQL."""
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def number_reader() -> str:
    """`number`, as a function of `t` in SQL."""
    bare = f"regexp_replace(regexp_extract(t, {quoted('(?U)' + number_pattern(False))}, 1), '[^-0-9eE.]', '')"
    sign, power = f"if(t RLIKE {quoted(IS_NEGATIVE)}, '-', '')", "if(contains(t, '%'), 'e-2', '')"
    return f"t -> nullif(nullif(double(concat({sign}, {bare}, {power})), double('inf')), double('-inf'))"


def whole(value: Column) -> Column:
    """Missing if it has a fraction."""
    return F.when(value.cast("double") == F.floor(value.cast("double")), value.cast("long"))


DAY_REWRITES = [
    (r"^\s+|\s+$", ""),
    (r"^(?i)(mon|tue|wed|thu|fri|sat|sun)\w*,? |[T ,]*\d+:.*$|(?<=\d)(st|nd|rd|th)", ""),
    (r"^(\d{4})(\d\d)(\d\d)$", "$1 $2 $3"),
    (r"[-/., 年月日]+", " "),
    (r"^ | $", ""),
    (r"^(?!\d{4})(.* )(69|[7-9]\d)$", "$119$2"),  # Two-digit years run from 1969 to 2068.
    (r"^(?!\d{4})(.* )(\d\d)$", "$120$2"),
]


def day_patterns(order: str) -> list[str]:
    """`order` is that of bare numbers: "dmy" or "mdy". Month names are English."""
    named = ["d MMM yyyy", "MMM d yyyy", "d MMMM yyyy", "MMMM d yyyy", "yyyy MMM d"]
    return ["yyyy M d", "d M yyyy" if order == "dmy" else "M d yyyy", *named]


def moment(text: Column, order: str) -> Column:
    day = functools.reduce(lambda day, rewrite: F.regexp_replace(day, *rewrite), DAY_REWRITES, text)
    date = F.coalesce(*(F.to_date(day, pattern) for pattern in day_patterns(order))).cast("string")
    whole = F.trim(F.concat(date, F.lit(" "), F.upper(F.regexp_extract(text, r"\d+:.*$", 0))))
    twelve = [F.to_timestamp(whole, f"yyyy-MM-dd h:mm{seconds} a") for seconds in ("", ":ss")]
    return F.coalesce(whole.cast("timestamp"), *twelve)


def moment_reader() -> str:
    """`moment`, as a function of `t` in SQL."""
    day = "t"
    for pattern, new in DAY_REWRITES:
        day = f"regexp_replace({day}, {quoted(pattern)}, {quoted(new)})"
    dates = ", ".join(f"to_date(d, '{pattern}')" for pattern in day_patterns("mdy"))
    whole = f"trim(concat(string(coalesce({dates})), ' ', upper(regexp_extract(t, '[0-9]+:.*$', 0))))"
    twelve = ", ".join(f"to_timestamp(w, 'yyyy-MM-dd h:mm{seconds} a')" for seconds in ("", ":ss"))
    return f"t -> transform(transform(array({day}), d -> {whole}), w -> coalesce(timestamp(w), {twelve}))[0]"


def without_offset(text: Column) -> Column:
    """A time stays on the clock that it was written in."""
    return F.regexp_replace(F.trim(text), r"(?i)(:\d\d(?:[.,]\d+)?(?: ?[ap]m)?) *(?:utc|gmt|z)?(?:[-+][\d:]+)?$", "$1")


def with_colons(text: Column, first: float = 3600.0) -> Column:
    """The seconds in two or three parts. `first` is the unit of the first of two."""
    parts = [F.split(F.translate(text, ",", "."), ":")[at].cast("double") for at in range(3)]
    return (
        F.when(text.rlike(r"^\d+:[0-5]\d:[0-5]\d([.,]\d+)?$"), parts[0] * 3600 + parts[1] * 60 + parts[2])
        .when(text.rlike(r"^\d+:[0-5]\d[.,]\d+$"), parts[0] * 60 + parts[1])
        .when(text.rlike(r"^\d+:[0-5]\d$"), parts[0] * first + parts[1] * (first / 60))
    )


def time_of_day(text: Column) -> Column:
    """Seconds since midnight."""
    text = F.regexp_replace(F.lower(F.trim(text)), r"^[^:]+[ t](?=\d+:)|(?<=[ap])\.|(?<=m)\.$", "")
    digits = F.regexp_replace(F.regexp_replace(text, r"^(\d+)\h*([ap]m)$", "$1:00$2"), r"\h*[ap]m$", "")
    seconds = with_colons(digits)
    half = F.when(text.endswith("pm"), 43200).when(text.endswith("am"), 0)
    return F.when(half.isNull() & (seconds < 86400), seconds).when(
        (seconds >= 3600) & (seconds < 46800), seconds % 43200 + half
    )


def duration(text: Column, unit: float | None = None) -> Column:
    """Seconds. `unit` is what a bare number counts, or the first of two parts."""
    text = F.lower(F.trim(text))
    size = F.regexp_replace(text, r"^[-−+]?p?|(?<=[pd])t(?=\d)", "")
    words = {
        "w(?:k|eek)?s?": 604800,
        "d(?:ays?)?": 86400,
        "h(?:rs?|ours?)?": 3600,
        "m(?:ins?|inutes?)?": 60,
        "s(?:ecs?|econds?)?": 1,
        "ms": 0.001,
    }
    amount, total = r"(\d+(?:[.,]\d+)?) *", F.lit(0.0)
    for word, seconds in words.items():
        count = F.translate(F.regexp_extract(size, f"{amount}{word}(?![a-z])", 1), ",", ".").cast("double")
        total += F.coalesce(count * seconds, F.lit(0.0))
    rest = F.regexp_replace(size, f"{amount}(?:{'|'.join(words)})(?![a-z])[ ,.+]*(?:and )?", "")
    sign = F.when(text.rlike("^[-−]"), -1).otherwise(1)
    return (
        F.when(size.rlike(r"^\d+(\.\d+)?$"), sign * size.cast("double") * (unit or 1.0))
        .when(rest == size, sign * with_colons(size, 60.0 if unit and unit <= 60 else 3600.0))
        .when(rest == "", sign * total)
        # Python and pandas count back whole days, and then forward.
        .when(size.rlike(r", | \+"), sign * total + with_colons(rest))
        .otherwise(sign * (total + with_colons(rest)))
    )
