//! What Arrow's schema says of a column beyond how it is stored: a unit, a zone or a period.

use super::arrays::micros;
use arrow_schema::{DataType, Field, Fields};
use chrono::{DateTime, FixedOffset, Offset, TimeZone};
use files::{Raw, Reader};
use notebook::details::Period;
use notebook::result::Note;
use notebook::steps::Zones;
use notebook::{Json, Kind, json};
use std::collections::HashMap;
use table::parse::convert::widened;
use table::parse::number;
use table::{Column, NO_WHOLE, days_of};

/// Each field that is no struct, under its dotted name.
pub fn leaves<'a>(fields: &'a Fields, prefix: &str) -> HashMap<String, &'a Field> {
    let own = |field: &'a Field| match field.data_type() {
        DataType::Struct(inner) => leaves(inner, &format!("{prefix}{}.", field.name())),
        _ => HashMap::from([(format!("{prefix}{}", field.name()), field)]),
    };
    fields.iter().flat_map(|field| own(field)).collect()
}

/// The type of a column that has no values.
pub fn kind_of(field: &Field) -> Kind {
    match field.data_type() {
        DataType::Boolean => Kind::Boolean,
        DataType::Date32 | DataType::Date64 => Kind::Date,
        DataType::Timestamp(..) => Kind::Datetime,
        DataType::Time32(_) | DataType::Time64(_) => Kind::Time,
        DataType::Duration(_) | DataType::Interval(_) => Kind::Duration,
        other if other.is_integer() => Kind::Integer,
        other if other.is_numeric() => Kind::Number,
        _ => Kind::Text,
    }
}

fn mapped(column: &Column, kind: Kind, change: impl Fn(i64) -> Option<i64>) -> Column {
    let each = |value: &i64| {
        Some(*value)
            .filter(|value| *value != NO_WHOLE)
            .and_then(&change)
    };
    let values = column
        .wholes()
        .iter()
        .map(|value| each(value).unwrap_or(NO_WHOLE))
        .collect();
    Column::of_wholes(kind, values).named(&column.name)
}

/// pandas counts periods from the one that holds 1 January 1970.
fn periods(column: &Column, frequency: &str) -> Option<Column> {
    let (unit, anchor) = frequency.split_once('-').unwrap_or((frequency, ""));
    let months = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
        .find(anchor)
        .filter(|_| !anchor.is_empty());
    // A year that ends before December starts in the year before.
    let early = months.map_or(0, |at| 11 - at as i64 / 4);
    let by_months = |length: i64| {
        mapped(column, Kind::Date, |count| {
            let month = count.checked_mul(length)? - early;
            days_of(1970 + month.div_euclid(12), month.rem_euclid(12) + 1, 1)
        })
    };
    let by_seconds = |length: i64| {
        mapped(column, Kind::Datetime, |count| {
            count.checked_mul(length * 1_000_000)
        })
    };
    let (dates, period) = match unit {
        "M" => (by_months(1), Some(Period::Month)),
        "Q" => (by_months(3), Some(Period::Quarter).filter(|_| early == 0)),
        "A" | "Y" => (by_months(12), Some(Period::Year)),
        "W" => {
            let last_day = "SUN MON TUE WED THU FRI SAT".find(anchor)? as i64 / 4;
            let first_day = |count: i64| Some(count.checked_mul(7)? + last_day - 10);
            (mapped(column, Kind::Date, first_day), Some(Period::Week))
        }
        "D" => (mapped(column, Kind::Date, Some), None),
        "h" | "H" => (by_seconds(3600), None),
        "min" | "T" => (by_seconds(60), None),
        "s" | "S" => (by_seconds(1), None),
        _ => return None,
    };
    Some(dates.inheriting(&notebook::details::Details {
        period,
        ..Default::default()
    }))
}

/// The times as the clocks of a zone showed them. `None` if the zone is not known.
fn on_the_clock(column: &Column, zone: &str) -> Option<Column> {
    let (named, fixed) = (
        zone.parse::<chrono_tz::Tz>().ok(),
        zone.parse::<FixedOffset>().ok(),
    );
    if named.is_none() && fixed.is_none() {
        return None;
    }
    Some(mapped(column, Kind::Datetime, |micros| {
        let utc = DateTime::from_timestamp_micros(micros)?.naive_utc();
        let offset = named
            .map(|zone| zone.offset_from_utc_datetime(&utc).fix())
            .or(fixed)?;
        Some(micros + i64::from(offset.local_minus_utc()) * 1_000_000)
    }))
}

fn in_zone(column: &Column, zone: &str, reader: &mut Reader) -> Option<Column> {
    let has = format!("“{}” has times in {zone}.", column.name);
    let Some(local) = on_the_clock(column, zone) else {
        reader.notes.push(Note::warning(format!(
            "{has} That zone is not known, so they are in UTC."
        )));
        return None;
    };
    if local.wholes() == column.wholes() {
        return None;
    }
    let is_kept = match reader.step.zones {
        Zones::Auto => reader.improves("keep its times on the clock of their zone"),
        chosen => chosen == Zones::AsWritten,
    };
    reader.notes.push(if is_kept {
        Note::plain(format!("{has} They stay on that clock."))
            .sets("Convert to UTC", json!({"zones": "utc"}))
    } else {
        Note::plain(format!("{has} They are in UTC."))
            .sets("Keep their own clock", json!({"zones": "as_written"}))
    });
    is_kept.then_some(local)
}

/// Gives a column what its field says of it.
pub fn apply(raw: &mut Raw, field: &Field, reader: &mut Reader) {
    let column = &raw.column;
    let changed = match (field.data_type(), column.kind) {
        (DataType::Duration(unit), Kind::Integer) if reader.improves("read its durations") => {
            Some(mapped(column, Kind::Duration, |count| {
                Some(micros(count, *unit))
            }))
        }
        (DataType::Timestamp(_, Some(zone)), Kind::Datetime) => in_zone(column, zone, reader),
        (_, Kind::Integer) if field.extension_type_name() == Some("pandas.period") => {
            let about: Json = field
                .extension_type_metadata()
                .and_then(|about| about.parse().ok())
                .unwrap_or_default();
            let frequency = about["freq"].as_str().unwrap_or_default();
            let dates = periods(column, frequency);
            if dates.is_none() {
                let name = &column.name;
                reader.notes.push(Note::warning(format!(
                    "“{name}” counts periods of “{frequency}” from 1970, and stays numbers."
                )));
            }
            dates.filter(|_| reader.improves("read its periods as dates"))
        }
        _ => None,
    };
    if let Some(changed) = changed {
        (raw.column, reader.reading.needs_copy) = (changed, true);
    }
}

/// For a column of decimals. It came out as text if some have more digits than a number holds.
pub fn round_decimals(raw: &mut Raw, reader: &mut Reader) {
    raw.column.mark_as_decimals();
    let name = raw.column.name.clone();
    if raw.column.kind != Kind::Text || reader.override_for(&name).is_some() {
        return;
    }
    let has_fraction = |text: &&str| text.contains('.') && number::parse(text, false).is_some();
    if !raw.column.present_texts().iter().any(has_fraction) {
        reader.notes.push(Note::plain(format!(
            "“{name}” has whole numbers with too many digits, and stays text."
        )));
    } else if reader.improves("read its long decimals as numbers") {
        raw.column = widened(&raw.column, Kind::Number);
        let note = Note::warning(format!(
            "“{name}” has more digits than a number holds, and was rounded to about 16."
        ));
        reader.notes.push(note.sets(
            "Read as text",
            json!({"columns": [{"column": name, "to": "text"}]}),
        ));
    }
}
