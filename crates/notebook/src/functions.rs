//! The registry of functions that formulas and SQL share: signatures, help and examples.

use self::Gives::{Always, First, SharedFrom};
use crate::schema::Kind;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// The values that a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Any,
    Number,
    /// A number or a duration.
    Amount,
    Whole,
    /// Any value, as its text.
    Text,
    Truth,
    /// A date or a time, as its day.
    Date,
    /// A date, or a time with or without one, as both.
    Moment,
}

/// The type of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    Always(Kind),
    /// That of the first argument.
    First,
    /// The one that the arguments from this position on have in common.
    SharedFrom(usize),
}

/// How many of its parameters a call must fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    Exact,
    LastOptional,
    /// One argument or more. The last parameter takes those that are left.
    Repeating,
}

/// One parameter of a function.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub takes: Takes,
}

/// What a function takes and gives, with its help.
#[derive(Debug)]
pub struct Signature {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub arity: Arity,
    pub gives: Gives,
    /// How a call is written, such as `round(x, places)`.
    pub usage: &'static str,
    pub meaning: &'static str,
    pub example: &'static str,
    pub example_value: &'static str,
}

impl Signature {
    /// The numbers of arguments that it can be called with.
    pub fn argument_counts(&self) -> RangeInclusive<usize> {
        let all = self.parameters.len();
        match self.arity {
            Arity::Exact => all..=all,
            Arity::LastOptional => all - 1..=all,
            Arity::Repeating => 1..=usize::MAX,
        }
    }

    /// What the argument at a position must be.
    pub fn takes(&self, position: usize) -> Takes {
        self.parameters[position.min(self.parameters.len() - 1)].takes
    }
}

macro_rules! usage {
    ($name:literal, Repeating, $first:ident $(, $rest:ident)*) => {
        concat!($name, "(", stringify!($first), $(", ", stringify!($rest),)* ", …)")
    };
    ($name:literal, $arity:ident, $first:ident $(, $rest:ident)*) => {
        concat!($name, "(", stringify!($first), $(", ", stringify!($rest),)* ")")
    };
}

macro_rules! functions {
    ($(
        $variant:ident $name:literal ($($parameter:ident: $takes:ident),*) $arity:ident
        -> $gives:expr, $meaning:literal, $example:literal = $value:literal;
    )*) => {
        /// A function of one row's values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Function { $(#[doc = $meaning] #[serde(rename = $name)] $variant),* }

        impl Function {
            /// In the order of the reference page.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static SIGNATURES: &[Signature] = &[$(Signature {
            name: $name,
            parameters: &[$(Parameter { name: stringify!($parameter), takes: Takes::$takes }),*],
            arity: Arity::$arity,
            gives: $gives,
            usage: usage!($name, $arity, $($parameter),*),
            meaning: $meaning,
            example: $example,
            example_value: $value,
        }),*];

        /// Each function's usage, meaning, example and the example's value.
        pub const FUNCTIONS: &[(&str, &str, &str, &str)] =
            &[$((usage!($name, $arity, $($parameter),*), $meaning, $example, $value)),*];
    };
}

functions! {
    Abs "abs"(x: Amount) Exact -> First,
        "Distance from zero", "abs(-3)" = "3";
    Round "round"(x: Number, places: Whole) LastOptional -> First,
        "Rounds halves away from zero", "round(6.575, 2)" = "6.58";
    Floor "floor"(x: Number) Exact -> Always(Kind::Integer),
        "Rounds down", "floor(-1.5)" = "-2";
    Ceil "ceil"(x: Number) Exact -> Always(Kind::Integer),
        "Rounds up", "ceil(1.2)" = "2";
    Sqrt "sqrt"(x: Number) Exact -> Always(Kind::Number),
        "Square root", "sqrt(9)" = "3";
    Power "power"(x: Number, y: Number) Exact -> Always(Kind::Number),
        "x to the power y", "power(2, 10)" = "1024";
    Exp "exp"(x: Number) Exact -> Always(Kind::Number),
        "e to the power x", "exp(0)" = "1";
    Ln "ln"(x: Number) Exact -> Always(Kind::Number),
        "Natural logarithm; missing unless x is above 0", "ln(1)" = "0";
    Log10 "log10"(x: Number) Exact -> Always(Kind::Number),
        "Logarithm to base 10", "log10(1000)" = "3";
    Log2 "log2"(x: Number) Exact -> Always(Kind::Number),
        "Logarithm to base 2", "log2(8)" = "3";
    Log1p "log1p"(x: Number) Exact -> Always(Kind::Number),
        "Natural logarithm of 1 + x", "log1p(0)" = "0";
    Sign "sign"(x: Number) Exact -> Always(Kind::Number),
        "-1, 0 or 1", "sign(-4)" = "-1";
    Sin "sin"(x: Number) Exact -> Always(Kind::Number),
        "Sine of an angle in radians", "sin(0)" = "0";
    Cos "cos"(x: Number) Exact -> Always(Kind::Number),
        "Cosine of an angle in radians", "cos(0)" = "1";
    Radians "radians"(x: Number) Exact -> Always(Kind::Number),
        "Degrees as radians", "round(radians(180), 2)" = "3.14";
    Least "least"(a: Any, b: Any) Repeating -> SharedFrom(0),
        "The smallest that is not missing", "least(3, NULL, 2)" = "2";
    Greatest "greatest"(a: Any, b: Any) Repeating -> SharedFrom(0),
        "The largest that is not missing", "greatest(3, NULL, 2)" = "3";
    Coalesce "coalesce"(a: Any, b: Any) Repeating -> SharedFrom(0),
        "The first that is not missing", "coalesce(NULL, 5)" = "5";
    NullIf "nullif"(a: Any, b: Any) Exact -> First,
        "Missing if a equals b, else a", "nullif(1, 2)" = "1";
    If "if"(test: Truth, yes: Any, no: Any) Exact -> SharedFrom(1),
        "One of two values", "if(1 > 2, 'a', 'b')" = "b";
    IfError "iferror"(a: Any, b: Any) Exact -> SharedFrom(0),
        "b where a has no result, with no warning", "iferror(1 / 0, 5)" = "5";
    Length "length"(text: Text) Exact -> Always(Kind::Integer),
        "Number of characters", "length('día')" = "3";
    Lower "lower"(text: Text) Exact -> Always(Kind::Text),
        "Small letters", "lower('AB')" = "ab";
    Upper "upper"(text: Text) Exact -> Always(Kind::Text),
        "Capitals", "upper('ab')" = "AB";
    InitCap "initcap"(text: Text) Exact -> Always(Kind::Text),
        "A capital at the start of each word", "initcap('new YORK')" = "New York";
    Trim "trim"(text: Text) Exact -> Always(Kind::Text),
        "Removes spaces at both ends", "trim(' a ')" = "a";
    LeftTrim "ltrim"(text: Text) Exact -> Always(Kind::Text),
        "Removes spaces at the start", "ltrim(' a')" = "a";
    RightTrim "rtrim"(text: Text) Exact -> Always(Kind::Text),
        "Removes spaces at the end", "rtrim('a ')" = "a";
    Substring "substring"(text: Text, from: Whole, count: Whole) LastOptional
        -> Always(Kind::Text),
        "Part of a text, counting from 1", "substring('quern', 2, 3)" = "uer";
    Left "left"(text: Text, count: Whole) Exact -> Always(Kind::Text),
        "The first characters", "left('quern', 2)" = "qu";
    Right "right"(text: Text, count: Whole) Exact -> Always(Kind::Text),
        "The last characters", "right('quern', 2)" = "rn";
    LeftPad "lpad"(text: Text, length: Whole, fill: Text) Exact -> Always(Kind::Text),
        "Filled at the start, or cut, to a length", "lpad('7', 3, '0')" = "007";
    RightPad "rpad"(text: Text, length: Whole, fill: Text) Exact -> Always(Kind::Text),
        "Filled at the end, or cut, to a length", "rpad('a', 3, '.')" = "a..";
    Reverse "reverse"(text: Text) Exact -> Always(Kind::Text),
        "Backwards", "reverse('abc')" = "cba";
    Concat "concat"(a: Any, b: Any) Repeating -> Always(Kind::Text),
        "Joins texts; missing if any is", "concat('a', 1)" = "a1";
    ConcatWs "concat_ws"(between: Any, a: Any) Repeating -> Always(Kind::Text),
        "Joins the texts that are not missing", "concat_ws('-', 'a', NULL, 'b')" = "a-b";
    Replace "replace"(text: Text, old: Text, new: Text) Exact -> Always(Kind::Text),
        "Replaces every occurrence", "replace('a.b', '.', '_')" = "a_b";
    Contains "contains"(text: Text, part: Text) Exact -> Always(Kind::Boolean),
        "Whether the part occurs", "contains('quern', 'ue')" = "true";
    StartsWith "startswith"(text: Text, part: Text) Exact -> Always(Kind::Boolean),
        "Whether it starts with the part", "startswith('quern', 'q')" = "true";
    EndsWith "endswith"(text: Text, part: Text) Exact -> Always(Kind::Boolean),
        "Whether it ends with the part", "endswith('quern', 'q')" = "false";
    Instr "instr"(text: Text, part: Text) Exact -> Always(Kind::Integer),
        "Where the part starts, or 0", "instr('quern', 'e')" = "3";
    SplitPart "split_part"(text: Text, marker: Text, n: Whole) Exact -> Always(Kind::Text),
        "The nth piece; from the end if n is negative", "split_part('a-b', '-', -1)" = "b";
    SubstringIndex "substring_index"(text: Text, marker: Text, n: Whole) Exact
        -> Always(Kind::Text),
        "All before the nth marker; after it, from the end, if negative",
        "substring_index('a-b-c', '-', 2)" = "a-b";
    RegexpLike "regexp_like"(text: Text, pattern: Text) Exact -> Always(Kind::Boolean),
        "Whether a regular expression matches", "regexp_like('a1', '[0-9]')" = "true";
    RegexpReplace "regexp_replace"(text: Text, pattern: Text, new: Text) Exact
        -> Always(Kind::Text),
        "Replaces every match; $1 is the first group",
        "regexp_replace('a12', '([0-9])', '$1$1')" = "a1122";
    RegexpExtract "regexp_extract"(text: Text, pattern: Text, group: Whole) LastOptional
        -> Always(Kind::Text),
        "A group of the first match; 0 is the whole", "regexp_extract('a12', '[0-9]+', 0)" = "12";
    SortKey "sort_key"(text: Text) Exact -> Always(Kind::Text),
        "Sorts without regard to case or accents, and digits as numbers",
        "sort_key('a9') < sort_key('A10')" = "true";
    FormatNumber "format_number"(x: Number, places: Whole) Exact -> Always(Kind::Text),
        "With separators and fixed decimals", "format_number(1234.5, 2)" = "1,234.50";
    Year "year"(date: Date) Exact -> Always(Kind::Integer),
        "The year", "year(DATE '2024-03-31')" = "2024";
    Quarter "quarter"(date: Date) Exact -> Always(Kind::Integer),
        "1 to 4", "quarter(DATE '2024-03-31')" = "1";
    Month "month"(date: Date) Exact -> Always(Kind::Integer),
        "1 to 12", "month(DATE '2024-03-31')" = "3";
    Day "day"(date: Date) Exact -> Always(Kind::Integer),
        "Day of the month", "day(DATE '2024-03-31')" = "31";
    Weekday "weekday"(date: Date) Exact -> Always(Kind::Integer),
        "0 for Monday to 6 for Sunday", "weekday(DATE '2024-03-31')" = "6";
    WeekOfYear "weekofyear"(date: Date) Exact -> Always(Kind::Integer),
        "The ISO week", "weekofyear(DATE '2024-03-31')" = "13";
    DayOfYear "dayofyear"(date: Date) Exact -> Always(Kind::Integer),
        "1 to 366", "dayofyear(DATE '2024-03-31')" = "91";
    Hour "hour"(time: Moment) Exact -> Always(Kind::Integer),
        "0 to 23", "hour(TIMESTAMP '2024-03-31 09:46:05')" = "9";
    Minute "minute"(time: Moment) Exact -> Always(Kind::Integer),
        "0 to 59", "minute(TIMESTAMP '2024-03-31 09:46:05')" = "46";
    Second "second"(time: Moment) Exact -> Always(Kind::Integer),
        "0 to 59", "second(TIMESTAMP '2024-03-31 09:46:05')" = "5";
    Trunc "trunc"(date: Date, unit: Text) Exact -> Always(Kind::Date),
        "The first day of the 'year', 'quarter', 'month' or 'week'",
        "trunc(DATE '2024-03-31', 'month')" = "2024-03-01";
    DateTrunc "date_trunc"(unit: Text, time: Moment) Exact -> Always(Kind::Datetime),
        "The moment that starts a unit, from 'year' to 'second'",
        "date_trunc('hour', TIMESTAMP '2024-03-31 09:46:05')" = "2024-03-31 09:00:00";
    MonthsLater "months_later"(time: Moment, months: Whole) Exact -> Always(Kind::Datetime),
        "As add_months, with the time of day kept",
        "months_later(TIMESTAMP '2024-01-31 09:46:05', 1)" = "2024-02-29 09:46:05";
    DateAdd "date_add"(date: Date, days: Whole) Exact -> Always(Kind::Date),
        "A later date", "date_add(DATE '2024-02-28', 2)" = "2024-03-01";
    AddMonths "add_months"(date: Date, months: Whole) Exact -> Always(Kind::Date),
        "The same day of a later month, or its last",
        "add_months(DATE '2024-01-31', 1)" = "2024-02-29";
    LastDay "last_day"(date: Date) Exact -> Always(Kind::Date),
        "The last day of the month", "last_day(DATE '2024-02-10')" = "2024-02-29";
    DateDiff "datediff"(end: Date, start: Date) Exact -> Always(Kind::Integer),
        "Days between two dates", "datediff(DATE '2024-03-01', DATE '2024-02-01')" = "29";
    AgeInYears "age_in_years"(end: Moment, start: Moment) Exact -> Always(Kind::Number),
        "Calendar years between two dates, whole on each anniversary",
        "age_in_years(DATE '2023-03-01', DATE '2005-03-01')" = "18";
    AgeInMonths "age_in_months"(end: Moment, start: Moment) Exact -> Always(Kind::Number),
        "Calendar months between two dates",
        "age_in_months(DATE '2023-02-15', DATE '2023-01-01')" = "1.5";
    MakeDate "make_date"(year: Whole, month: Whole, day: Whole) Exact -> Always(Kind::Date),
        "A date from its parts", "make_date(2024, 2, 29)" = "2024-02-29";
    UnixTimestamp "unix_timestamp"(time: Moment) Exact -> Always(Kind::Integer),
        "Seconds since 1970", "unix_timestamp(DATE '1970-01-02')" = "86400";
}

const SYNONYMS: &[(&str, Function)] = &[
    ("pow", Function::Power),
    ("ceiling", Function::Ceil),
    ("substr", Function::Substring),
    ("ifnull", Function::Coalesce),
    ("nvl", Function::Coalesce),
    ("lcase", Function::Lower),
    ("ucase", Function::Upper),
    ("len", Function::Length),
    ("dayofmonth", Function::Day),
    ("char_length", Function::Length),
    ("character_length", Function::Length),
    ("iif", Function::If),
    ("iff", Function::If),
    ("strpos", Function::Instr),
    ("starts_with", Function::StartsWith),
    ("ends_with", Function::EndsWith),
    ("regexp_matches", Function::RegexpLike),
    ("week", Function::WeekOfYear),
];

impl Function {
    /// What it takes and gives.
    pub fn signature(self) -> &'static Signature {
        &SIGNATURES[self as usize]
    }

    /// Whether it takes its first argument as text, whatever its type.
    pub fn reads_text(self) -> bool {
        matches!(self, Self::Concat | Self::ConcatWs) || self.signature().takes(0) == Takes::Text
    }

    /// The function that a name in small letters means.
    pub fn named(name: &str) -> Option<Self> {
        let own = Self::ALL
            .iter()
            .copied()
            .find(|function| function.signature().name == name);
        own.or_else(|| {
            SYNONYMS
                .iter()
                .find(|(synonym, _)| *synonym == name)
                .map(|(_, function)| *function)
        })
    }
}

/// The functions that look at many rows, and so stand only in SQL: how each is written, and what it
/// gives.
pub const ACROSS_ROWS: &[(&str, &str)] = &[
    ("count(x)", "The number of values; count(*) counts rows"),
    ("sum(x)", "The total"),
    ("avg(x)", "The mean"),
    ("min(x)", "The least"),
    ("max(x)", "The greatest"),
    ("median(x)", "The middle value"),
    (
        "percentile(x, 0.25)",
        "The value below which a share of them lie",
    ),
    ("mode(x)", "The commonest value"),
    ("stddev(x)", "The sample's standard deviation"),
    ("variance(x)", "The sample's variance"),
    ("corr(x, y)", "Pearson's correlation"),
    ("count_if(test)", "The number of rows that pass"),
    ("string_agg(text, ', ')", "The texts, joined"),
    ("max_by(x, y)", "x where y is greatest"),
    ("min_by(x, y)", "x where y is least"),
    ("grouping(key)", "1 in a row of totals over the key"),
    ("row_number() OVER (ORDER BY x)", "1, 2, 3 and so on"),
    (
        "rank() OVER (ORDER BY x)",
        "Ties share a rank, and leave a gap",
    ),
    (
        "dense_rank() OVER (ORDER BY x)",
        "Ties share a rank, and leave no gap",
    ),
    ("percent_rank() OVER (ORDER BY x)", "The rank, from 0 to 1"),
    (
        "cume_dist() OVER (ORDER BY x)",
        "The share of rows up to this one",
    ),
    ("ntile(4) OVER (ORDER BY x)", "Which of so many equal parts"),
    (
        "lag(x, 1) OVER (ORDER BY day)",
        "The value so many rows before",
    ),
    (
        "lead(x, 1) OVER (ORDER BY day)",
        "The value so many rows after",
    ),
    (
        "first_value(x) OVER (ORDER BY day)",
        "The first value in the frame",
    ),
    (
        "last_value(x) OVER (ORDER BY day)",
        "The last value in the frame",
    ),
    (
        "nth_value(x, 2) OVER (ORDER BY day)",
        "The nth value in the frame",
    ),
];
