//! Changes of type.

use crate::code::Code;
use crate::spelling::{dtype, kind_argument};
use notebook::Kind;
use notebook::result::ColumnReading;

/// The helper that reads text as a type, and its options, each after a comma.
pub fn parser(to: Kind, how: &ColumnReading) -> (String, String) {
    let mut options = String::new();
    if to.is_numeric() && how.decimal_comma {
        options += ", decimal_comma=True";
    }
    if to.is_time() && how.date_order == "dmy" {
        options += ", day_first=True";
    }
    if to.is_time() && how.wall_clock {
        options += ", as_written=True";
    }
    if let (Kind::Duration, Some(unit)) = (to, how.unit) {
        options += &format!(", unit={}", unit / 1_000_000);
    }
    (format!("to_{}", to.name()), options)
}

/// A Series as another type. A fraction that should be whole is cut off with `cuts`, and is
/// otherwise missing.
pub fn cast(value: Code, to: Kind, how: &ColumnReading, cuts: bool) -> Code {
    use Kind::{Date, Datetime, Duration, Integer, Number, Text, Time};
    let (own, unit) = (&value.text, how.unit.map_or(1, |unit| unit / 1_000_000));
    let per_unit = |sign: char| match unit {
        1 => String::new(),
        _ => format!(" {sign} {unit}"),
    };
    let made = |text: String| Code::series(text, to);
    match (value.kind, to) {
        (from, _) if from == Some(to) => value,
        (Some(Date), Datetime) | (Some(Time), Duration) => value.then("", to),
        (from, Text) => made(format!("to_text({own}{})", kind_argument(from))),
        (Some(Text), _) => {
            let (parser, options) = parser(to, how);
            let cut = if cuts && to == Integer {
                ", cut=True"
            } else {
                ""
            };
            made(format!("{parser}({own}{options}{cut})"))
        }
        (Some(Integer), Date | Datetime) => cast(cast(value, Text, how, cuts), to, how, cuts),
        (Some(Number), Integer) if cuts => made(format!("truncated({own})")),
        (Some(Number), Integer) => made(format!(
            "truncated({}.where(lambda x: x % 1 == 0))",
            value.closed()
        )),
        (Some(Integer | Number), Kind::Boolean) => value.then(".ne(0)", to),
        (Some(Integer | Number), Duration) => {
            made(format!("from_seconds({}{})", value.closed(), per_unit('*')))
        }
        (Some(Datetime), Date) => value.then(".dt.normalize()", to),
        (Some(Datetime), Time) => made(format!("since_midnight({own})")),
        (Some(Duration), Time) => value.then(".where(lambda x: x.dt.days == 0)", to),
        (Some(Time | Duration), Integer | Number) => {
            let count = format!("{}.dt.total_seconds(){}", value.closed(), per_unit('/'));
            cast(
                Code::series(format!("finite({count})"), Number),
                to,
                how,
                cuts,
            )
        }
        _ => value.then(&format!(".astype({})", dtype(to)), to),
    }
}
