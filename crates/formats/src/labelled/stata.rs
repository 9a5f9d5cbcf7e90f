//! Stata's `.dta`, of every release, through the dta crate.

use super::variable::{EPOCH_DAYS, Variable, code};
use crate::columnar::scalars::single;
use dta::stata::dta::dta_reader::DtaReader;
use dta::stata::dta::long_string_ref::LongStringRef;
use dta::stata::dta::long_string_table::LongStringTable;
use dta::stata::dta::value::Value as Stored;
use dta::stata::dta::value_label_table::ValueLabelTable;
use dta::stata::dta::variable_type::VariableType;
use dta::stata::temporal::TemporalKind;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use files::{Reader, damaged, guessed_encoding};
use notebook::details::{Details, Period};
use notebook::{Kind, Result};
use std::io::Cursor;
use table::limits::{CELL_BYTES, table_fits};
use table::{Builder, Column, DAY, Value, days_of};

/// Labels of higher codes are those of missing values.
const MOST_PRESENT: i32 = 2_147_483_620;
/// The months that began just after a leap second, which the format `%tC` counts.
const LEAPS: [i64; 27] = [
    197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307,
    198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901,
    201207, 201507, 201701,
];

fn without_leap_seconds(mut micros: i64) -> i64 {
    for start in LEAPS
        .iter()
        .filter_map(|month| days_of(month / 100, month % 100, 1))
    {
        if micros >= start * DAY {
            micros -= 1_000_000;
        }
    }
    micros
}

fn moment(count: f64, kind: TemporalKind) -> Option<Value<'static>> {
    let whole = Some(count.floor() as i64).filter(|_| count.abs() < 1e15)?;
    let in_year = |parts: i64| (1960 + whole.div_euclid(parts), whole.rem_euclid(parts));
    let by_months = |parts: i64| days_of(in_year(parts).0, in_year(parts).1 * 12 / parts + 1, 1);
    let micros = whole * 1000 + EPOCH_DAYS * DAY;
    let day = match kind {
        TemporalKind::DateTime => return Some(Value::Datetime(micros)),
        TemporalKind::DateTimeLeap => return Some(Value::Datetime(without_leap_seconds(micros))),
        TemporalKind::Week => days_of(in_year(52).0, 1, 1).map(|first| first + 7 * in_year(52).1),
        TemporalKind::Month => by_months(12),
        TemporalKind::Quarter => by_months(4),
        TemporalKind::HalfYear => by_months(2),
        _ => Some(whole + EPOCH_DAYS),
    };
    day.filter(|day| table::date_of(*day).is_some())
        .map(Value::Date)
}

/// Every one of Stata's missing values, from `.` to `.z`, is missing.
fn value<'a>(stored: &'a Stored, time: Option<TemporalKind>) -> Value<'a> {
    let number = match stored {
        Stored::Byte(byte) => byte.present().map(f64::from),
        Stored::Int(short) => short.present().map(f64::from),
        Stored::Long(long) => long.present().map(f64::from),
        Stored::Float(float) => float.present().map(|float| {
            if time.is_some() || float.fract() == 0.0 {
                float.into()
            } else {
                single(float)
            }
        }),
        Stored::Double(double) => double.present(),
        Stored::String(text) => return Value::Text(text),
        Stored::LongStringRef(_) => None,
    };
    let read = |number: f64| time.map_or(Some(Value::Number(number)), |kind| moment(number, kind));
    number.and_then(read).unwrap_or(Value::Missing)
}

/// The file's variables, as they are stored. Before Stata 14 a file does not say its encoding.
pub fn read(bytes: &[u8], reader: &mut Reader) -> Result<Vec<Variable>> {
    let chosen = Encoding::for_label(reader.step.encoding.id().as_bytes());
    let mut encoding = chosen.unwrap_or(UTF_8);
    let mut variables = read_in(encoding, bytes, reader);
    if variables.is_err() && chosen.is_none() {
        encoding = WINDOWS_1252;
        variables = read_in(encoding, bytes, reader);
        reader.notes.push(guessed_encoding(encoding.name()));
    }
    reader.reading.encoding = encoding.name().into();
    variables
}

fn read_in(encoding: &'static Encoding, bytes: &[u8], reader: &Reader) -> Result<Vec<Variable>> {
    let broken = |error| damaged(format!("Stata file: {error}"));
    let file = DtaReader::new()
        .encoding(encoding)
        .from_reader(Cursor::new(bytes));
    let header = file.read_header().map_err(broken)?;
    let (rows, width) = (
        header.header().observation_count() as f64,
        header.header().variable_count() as usize,
    );
    table_fits(
        rows,
        width.max(1),
        "The table",
        "Save a smaller part of it.",
    )?;
    let mut rest = header.read_schema().map_err(broken)?;
    rest.skip_to_end().map_err(broken)?;
    let mut records = rest.into_record_reader().map_err(broken)?;
    let schema = records.schema().clone();
    // A year is as clear as a number.
    let time =
        |format: &str| TemporalKind::from_format(format).filter(|kind| *kind != TemporalKind::Year);
    let times: Vec<_> = schema
        .variables()
        .iter()
        .map(|each| time(each.format()))
        .collect();
    let mut columns: Vec<(Builder, Vec<LongStringRef>)> =
        times.iter().map(|_| Default::default()).collect();
    let mut done = 0.0;
    while let Some(record) = records.read_record().map_err(broken)? {
        for (((values, long), stored), time) in columns.iter_mut().zip(record.values()).zip(&times)
        {
            match stored {
                Stored::LongStringRef(place) => long.push(*place),
                _ => values.push(value(stored, *time)),
            }
        }
        done += 1.0;
        if done % 10_000.0 == 0.0 {
            (reader.progress)(done / rows);
        }
    }
    let (mut long_texts, mut sets) = (LongStringTable::for_reading(), ValueLabelTable::new());
    let mut rest = records.into_long_string_reader().map_err(broken)?;
    rest.read_remaining_into(&mut long_texts).map_err(broken)?;
    let mut rest = rest.into_value_label_reader().map_err(broken)?;
    rest.read_remaining_into(&mut sets).map_err(broken)?;
    if long_texts.iter().any(|text| text.data().len() > CELL_BYTES) {
        notebook::refuse!(
            "It has a cell longer than {}, which is the limit.",
            notebook::format::bytes(CELL_BYTES as f64)
        );
    }
    let long_text = |place: &LongStringRef| {
        let stored = long_texts.get(place)?;
        let (text, _) = match std::str::from_utf8(stored.data()) {
            Ok(text) => (text.into(), false),
            Err(_) if encoding == UTF_8 => WINDOWS_1252.decode_without_bom_handling(stored.data()),
            Err(_) => encoding.decode_without_bom_handling(stored.data()),
        };
        Some(text.trim_end_matches('\0').to_owned())
    };
    let mut variables = vec![];
    for (((values, long), about), time) in columns.into_iter().zip(schema.variables()).zip(times) {
        let column = match about.variable_type() {
            VariableType::LongString => Column::of_texts(long.iter().map(long_text)),
            VariableType::FixedString(_) => values.finish(Kind::Text),
            _ => values.finish(if time.is_some() {
                Kind::Date
            } else {
                Kind::Number
            }),
        };
        let period = match time {
            Some(TemporalKind::Month) => Some(Period::Month),
            Some(TemporalKind::Quarter) => Some(Period::Quarter),
            _ => None,
        };
        let mut variable = Variable::new(
            column.named(about.name()),
            Details {
                label: about.label().into(),
                period,
                display: None,
            },
        );
        let entries = sets
            .get(about.value_label_name())
            .into_iter()
            .flat_map(|set| set.entries());
        let present = entries.filter(|entry| entry.value() <= MOST_PRESENT);
        variable.labels = present
            .map(|entry| (code(entry.value().into()), entry.label().into()))
            .collect();
        variables.push(variable);
    }
    Ok(variables)
}
