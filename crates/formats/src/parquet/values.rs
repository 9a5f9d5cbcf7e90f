//! Parquet's fields as values. Groups become dotted names, and lists and maps JSON text.

use crate::columnar::scalars::{bytes_text, decimal_text, exact, interval, single, uuid_text};
use arrow_buffer::i256;
use files::Flattened;
use notebook::{Json, Kind, Result};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::record::Field;
use parquet::schema::types::Type;
use std::collections::HashMap;
use table::{DAY, Value};

/// The Julian number of 1 January 1970.
const JULIAN_EPOCH: i64 = 2_440_588;

/// Of a number in two's complement, with its highest byte first.
fn digits(bytes: &[u8]) -> String {
    let mut wide = [if bytes.first() >= Some(&0x80) {
        0xff
    } else {
        0
    }; 32];
    let kept = &bytes[bytes.len().saturating_sub(wide.len())..];
    wide[32 - kept.len()..].copy_from_slice(kept);
    i256::from_be_bytes(wide).to_string()
}

/// Whether it is an INT96 time or an interval.
pub fn is_twelve_bytes(stored: &Type) -> bool {
    stored.get_physical_type() == Physical::INT96
        || stored.get_basic_info().converted_type() == ConvertedType::INTERVAL
}

fn of_twelve_bytes<'a>(bytes: &[u8; 12], stored: &Type, spare: &'a mut String) -> Value<'a> {
    let [low, middle, high] = [0, 4, 8].map(|at| {
        i64::from(u32::from_le_bytes(
            [0, 1, 2, 3].map(|byte| bytes[at + byte]),
        ))
    });
    if stored.get_physical_type() == Physical::INT96 {
        let day = (high - JULIAN_EPOCH).saturating_mul(DAY);
        Value::Datetime(day.saturating_add((middle << 32 | low).div_euclid(1000)))
    } else {
        interval(low, middle, high * 1000, spare)
    }
}

fn json(field: &Field) -> Json {
    match field {
        Field::Group(row) => Json::Object(
            row.get_column_iter()
                .map(|(name, inner)| (name.clone(), json(inner)))
                .collect(),
        ),
        Field::ListInternal(list) => list.elements().iter().map(json).collect(),
        Field::MapInternal(map) => Json::Object(
            map.entries()
                .iter()
                .map(|(key, inner)| (notebook::field::plain_text(&json(key)), json(inner)))
                .collect(),
        ),
        _ => value(field, None, &mut String::new()).json(),
    }
}

/// `spare` holds the text of values that have none of their own.
fn value<'a>(field: &'a Field, stored: Option<&Type>, spare: &'a mut String) -> Value<'a> {
    let time = |micros: i64| Value::Time(micros.rem_euclid(table::DAY));
    let logical = stored.and_then(|stored| stored.get_basic_info().logical_type_ref());
    *spare = match (field, logical) {
        (Field::Null, _) => return Value::Missing,
        (Field::Bool(value), _) => return Value::Boolean(*value),
        (
            Field::Long(nanos),
            Some(LogicalType::Timestamp {
                unit: TimeUnit::NANOS,
                ..
            }),
        ) => {
            return Value::Datetime(nanos.div_euclid(1000));
        }
        (
            Field::Long(nanos),
            Some(LogicalType::Time {
                unit: TimeUnit::NANOS,
                ..
            }),
        ) => return time(nanos / 1000),
        (Field::Long(value), _) => return Value::Integer(*value),
        (Field::Int(value), _) => return Value::Integer((*value).into()),
        (Field::Double(value), _) => return Value::Number(*value),
        (Field::Float(value), _) => return Value::Number(single(*value)),
        (Field::Float16(value), _) => return Value::Number(value.to_f64()),
        (Field::Str(text), _) => return Value::Text(text),
        (Field::Date(days), _) => return Value::Date((*days).into()),
        (Field::TimestampMillis(millis), _) => return Value::Datetime(millis.saturating_mul(1000)),
        (Field::TimestampMicros(micros), _) => return Value::Datetime(*micros),
        (Field::TimeMillis(millis), _) => return time(i64::from(*millis) * 1000),
        (Field::TimeMicros(micros), _) => return time(*micros),
        (Field::Bytes(bytes), Some(LogicalType::Uuid)) => uuid_text(bytes.data()),
        (Field::Bytes(bytes), _) => match (<&[u8; 12]>::try_from(bytes.data()), stored) {
            (Ok(bytes), Some(stored)) if is_twelve_bytes(stored) => {
                return of_twelve_bytes(bytes, stored, spare);
            }
            _ => bytes_text(bytes.data()),
        },
        (Field::Decimal(decimal), _) => {
            return exact(
                decimal_text(&digits(decimal.data()), decimal.scale()),
                spare,
            );
        }
        (Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_), _) => {
            json(field).to_string()
        }
        // The other widths of integer.
        _ => return exact(field.to_string(), spare),
    };
    Value::Text(spare)
}

/// Adds a field to the row. `types` are the file's own, by dotted name.
pub fn add(
    table: &mut Flattened,
    name: &str,
    field: &Field,
    types: &HashMap<String, &Type>,
) -> Result<()> {
    match field {
        Field::Group(row) => {
            table.note_object(name);
            for (key, inner) in row.get_column_iter() {
                add(table, &format!("{name}.{key}"), inner, types)?;
            }
            Ok(())
        }
        _ => {
            let is_plain = !matches!(field, Field::Long(_) | Field::Bytes(_));
            let stored = if is_plain {
                None
            } else {
                types.get(name).copied()
            };
            table.put(name, value(field, stored, &mut String::new()))
        }
    }
}

/// The type of a column that has no values.
pub fn kind(column: &Type) -> Kind {
    let info = column.get_basic_info();
    match (column.get_physical_type(), info.converted_type()) {
        _ if matches!(info.logical_type_ref(), Some(LogicalType::Timestamp { .. })) => {
            Kind::Datetime
        }
        (Physical::INT96, _) => Kind::Datetime,
        (_, ConvertedType::INTERVAL) => Kind::Duration,
        (_, ConvertedType::DATE) => Kind::Date,
        _ if matches!(info.logical_type_ref(), Some(LogicalType::Time { .. })) => Kind::Time,
        (Physical::FLOAT | Physical::DOUBLE, _) | (_, ConvertedType::DECIMAL) => Kind::Number,
        (Physical::INT32 | Physical::INT64, _) => Kind::Integer,
        (Physical::BOOLEAN, _) => Kind::Boolean,
        _ => Kind::Text,
    }
}
