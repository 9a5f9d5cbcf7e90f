"""Files, and text as other types."""

from collections.abc import Callable

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, MapType, StructType

from .job import col


def text_schema(columns: int) -> str:
    return ", ".join(f"_c{at} string" for at in range(columns))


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


def without(text: Column, markers: list[str]) -> Column:
    return F.when(~F.trim(text).isin("", *markers), text)


def checked(name: str, text: Column, convert: Callable[[Column], Column]) -> Column:
    """Stops at a value that the sample gave no warning of, rather than lose it."""
    converted = convert(text)
    message = F.concat(F.lit(f"{name} has a value of another type. Mend it, or add it to the missing markers: "), text)
    return F.when(text.isNotNull() & converted.isNull(), F.raise_error(message)).otherwise(converted).alias(name)


def number(text: Column, decimal_comma: bool = False) -> Column:
    """Reads digit groups, currency signs, bracketed negatives and percentages."""
    sign = r"(?:\p{Sc}|[A-Z]{1,2}\$|[A-Z]{3}(?![0-9])|Rs\.?|kr\.?|zł|Kč|Ft|円|元|%)"
    bare = F.regexp_replace(F.trim(text), rf"^[-−–+( ]*{sign}?[-−–( ]*|[\h)]*{sign}?[)-]*$|[\h'’](?=\d{{3}})", "")
    group, mark = (r"\.", ",") if decimal_comma else (",", r"\.")
    bare = F.regexp_replace(bare, rf"(?<=\d){group}(?=\d{{3}}(?!\d)|\d\d{group})", "")
    is_number = bare.rlike(rf"^(\d+{mark}?\d*|{mark}\d+)([eE][-+]?\d+)?$")
    size = F.concat(F.translate(bare, ",", "."), F.when(text.contains("%"), "e-2").otherwise("")).cast("double")
    return F.when(is_number, F.when(F.trim(text).rlike(r"^\D*[-−–(]|-$"), -size).otherwise(size))


def whole(value: Column) -> Column:
    """Missing if it has a fraction."""
    return F.when(value.cast("double") == F.floor(value.cast("double")), value.cast("long"))


def moment(text: Column, order: str) -> Column:
    """`order` is that of bare numbers: "dmy" or "mdy". Month names are English."""
    text = F.trim(text)
    day = F.regexp_replace(text, r"^(?i)(mon|tue|wed|thu|fri|sat|sun)\w*,? |[T ,]*\d+:.*$|(?<=\d)(st|nd|rd|th)", "")
    day = F.trim(F.regexp_replace(F.regexp_replace(day, r"^(\d{4})(\d\d)(\d\d)$", "$1 $2 $3"), r"[-/., 年月日]+", " "))
    # Two-digit years run from 1969 to 2068.
    day = F.regexp_replace(
        F.regexp_replace(day, r"^(?!\d{4})(.* )(69|[7-9]\d)$", "$119$2"), r"^(?!\d{4})(.* )(\d\d)$", "$120$2"
    )
    patterns = [
        "yyyy M d",
        "d M yyyy" if order == "dmy" else "M d yyyy",
        "d MMM yyyy",
        "MMM d yyyy",
        "d MMMM yyyy",
        "MMMM d yyyy",
    ]
    date = F.coalesce(*(F.to_date(day, pattern) for pattern in patterns)).cast("string")
    time = F.upper(F.regexp_extract(text, r"\d+:.*$", 0))
    twelve = [F.to_timestamp(F.concat_ws(" ", date, time), f"yyyy-MM-dd h:mm{seconds} a") for seconds in ("", ":ss")]
    return F.when(date.isNotNull(), F.coalesce(F.trim(F.concat_ws(" ", date, time)).cast("timestamp"), *twelve))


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
