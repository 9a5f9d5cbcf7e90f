//! Arrow's arrays as values. Structs become dotted names, and lists and maps JSON text.

use super::scalars::{bytes_text, decimal_text, exact, interval, single, uuid_text};
use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrayRef, RecordBatch, downcast_dictionary_array};
use arrow_schema::{DataType, Field, IntervalUnit, TimeUnit};
use files::Flattened;
use notebook::{Json, Result, refuse};
use table::{DAY, Value};

/// So many of a unit, in microseconds.
pub fn micros(count: i64, unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => count.saturating_mul(1_000_000),
        TimeUnit::Millisecond => count.saturating_mul(1000),
        TimeUnit::Microsecond => count,
        TimeUnit::Nanosecond => count.div_euclid(1000),
    }
}

/// The array and the row that hold a value, behind any dictionary. `None` if it is missing.
fn resolved(array: &dyn Array, row: usize) -> Option<(&dyn Array, usize)> {
    if array.is_null(row) {
        return None;
    }
    downcast_dictionary_array! {
        array => resolved(array.values().as_ref(), array.key(row)?),
        DataType::Null => None,
        _ => Some((array, row)),
    }
}

fn items(array: &dyn Array, row: usize) -> Option<ArrayRef> {
    Some(match array.data_type() {
        DataType::List(_) => array.as_list::<i32>().value(row),
        DataType::LargeList(_) => array.as_list::<i64>().value(row),
        DataType::FixedSizeList(..) => array.as_fixed_size_list().value(row),
        _ => return None,
    })
}

fn json(array: &dyn Array, row: usize) -> Result<Json> {
    let Some((array, row)) = resolved(array, row) else {
        return Ok(Json::Null);
    };
    if let Some(items) = items(array, row) {
        return (0..items.len()).map(|at| json(&items, at)).collect();
    }
    if let Some(parts) = array.as_struct_opt() {
        let members = parts.fields().iter().zip(parts.columns());
        return members
            .map(|(field, inner)| Ok((field.name().clone(), json(inner, row)?)))
            .collect();
    }
    if let Some(entries) = array.as_map_opt().map(|map| map.value(row)) {
        let key =
            |at: usize| json(entries.column(0), at).map(|key| notebook::field::plain_text(&key));
        return (0..entries.len())
            .map(|at| Ok((key(at)?, json(entries.column(1), at)?)))
            .collect();
    }
    Ok(value(array, row, &mut String::new())?.json())
}

/// The whole number that a value is stored as.
fn ticks(array: &dyn Array, row: usize) -> i64 {
    macro_rules! first_of {
        ($($kind:ty),*) => { $(
            if let Some(values) = array.as_primitive_opt::<$kind>() {
                return values.value(row).into();
            }
        )* };
    }
    first_of!(
        Int64Type, Int32Type, Int16Type, Int8Type, UInt32Type, UInt16Type, UInt8Type
    );
    first_of!(
        Date32Type,
        Date64Type,
        Time32SecondType,
        Time32MillisecondType
    );
    first_of!(
        Time64MicrosecondType,
        Time64NanosecondType,
        IntervalYearMonthType
    );
    first_of!(TimestampSecondType, TimestampMillisecondType);
    first_of!(TimestampMicrosecondType, TimestampNanosecondType);
    first_of!(DurationSecondType, DurationMillisecondType);
    first_of!(DurationMicrosecondType, DurationNanosecondType);
    unreachable!("{} is not stored as a whole number", array.data_type())
}

/// `spare` holds the text of values that have none of their own.
fn value<'a>(array: &'a dyn Array, row: usize, spare: &'a mut String) -> Result<Value<'a>> {
    macro_rules! of {
        ($kind:ty) => {
            array.as_primitive::<$kind>().value(row)
        };
    }
    let ticks = || ticks(array, row);
    let decimal = |digits: String, scale: i8| decimal_text(&digits, scale.into());
    let mut text = |text: String| *spare = text;
    match array.data_type() {
        DataType::Binary => text(bytes_text(array.as_binary::<i32>().value(row))),
        DataType::LargeBinary => text(bytes_text(array.as_binary::<i64>().value(row))),
        DataType::BinaryView => text(bytes_text(array.as_binary_view().value(row))),
        DataType::FixedSizeBinary(_) => text(bytes_text(array.as_fixed_size_binary().value(row))),
        DataType::List(_)
        | DataType::LargeList(_)
        | DataType::FixedSizeList(..)
        | DataType::Map(..) => text(json(array, row)?.to_string()),
        kind => {
            return Ok(match kind {
                DataType::Boolean => Value::Boolean(array.as_boolean().value(row)),
                DataType::UInt64 => exact(of!(UInt64Type).to_string(), spare),
                _ if kind.is_integer() => Value::Integer(ticks()),
                DataType::Float16 => Value::Number(of!(Float16Type).to_f64()),
                DataType::Float32 => Value::Number(single(of!(Float32Type))),
                DataType::Float64 => Value::Number(of!(Float64Type)),
                DataType::Utf8 => Value::Text(array.as_string::<i32>().value(row)),
                DataType::LargeUtf8 => Value::Text(array.as_string::<i64>().value(row)),
                DataType::Utf8View => Value::Text(array.as_string_view().value(row)),
                DataType::Date32 => Value::Date(ticks()),
                DataType::Date64 => Value::Date(ticks().div_euclid(DAY / 1000)),
                DataType::Timestamp(unit, _) => Value::Datetime(micros(ticks(), *unit)),
                DataType::Time32(unit) | DataType::Time64(unit) => {
                    Value::Time(micros(ticks(), *unit).rem_euclid(DAY))
                }
                DataType::Duration(unit) => Value::Duration(micros(ticks(), *unit)),
                DataType::Decimal32(_, scale) => {
                    exact(decimal(of!(Decimal32Type).to_string(), *scale), spare)
                }
                DataType::Decimal64(_, scale) => {
                    exact(decimal(of!(Decimal64Type).to_string(), *scale), spare)
                }
                DataType::Decimal128(_, scale) => {
                    exact(decimal(of!(Decimal128Type).to_string(), *scale), spare)
                }
                DataType::Decimal256(_, scale) => {
                    exact(decimal(of!(Decimal256Type).to_string(), *scale), spare)
                }
                DataType::Interval(IntervalUnit::YearMonth) => interval(ticks(), 0, 0, spare),
                DataType::Interval(IntervalUnit::DayTime) => {
                    let own = of!(IntervalDayTimeType);
                    interval(
                        0,
                        own.days.into(),
                        i64::from(own.milliseconds) * 1000,
                        spare,
                    )
                }
                DataType::Interval(IntervalUnit::MonthDayNano) => {
                    let own = of!(IntervalMonthDayNanoType);
                    interval(
                        own.months.into(),
                        own.days.into(),
                        own.nanoseconds / 1000,
                        spare,
                    )
                }
                other => refuse!("It has a column of the type {other}. Save the file without it."),
            });
        }
    }
    Ok(Value::Text(spare))
}

fn add(
    table: &mut Flattened,
    name: &str,
    field: &Field,
    array: &dyn Array,
    row: usize,
) -> Result<()> {
    let Some((array, row)) = resolved(array, row) else {
        return table.put(name, Value::Missing);
    };
    if let Some(parts) = array.as_struct_opt() {
        table.note_object(name);
        for (field, inner) in parts.fields().iter().zip(parts.columns()) {
            add(
                table,
                &format!("{name}.{}", field.name()),
                field,
                inner,
                row,
            )?;
        }
        return Ok(());
    }
    match array.as_fixed_size_binary_opt() {
        Some(bytes) if field.extension_type_name() == Some("arrow.uuid") => {
            table.put(name, Value::Text(&uuid_text(bytes.value(row))))
        }
        _ => table.put(name, value(array, row, &mut String::new())?),
    }
}

/// Adds each of a batch's rows.
pub fn add_batch(table: &mut Flattened, batch: &RecordBatch) -> Result<()> {
    for row in 0..batch.num_rows() {
        for (field, array) in batch.schema_ref().fields().iter().zip(batch.columns()) {
            add(table, field.name(), field, array, row)?;
        }
        table.end_row()?;
    }
    Ok(())
}

/// The values of an ordered dictionary of texts, from the first to the last.
pub fn levels(field: &Field, array: &dyn Array) -> Option<Vec<String>> {
    let values = array
        .as_any_dictionary_opt()
        .filter(|_| field.dict_is_ordered() == Some(true))?
        .values();
    (0..values.len())
        .map(|at| json(values, at).ok()?.as_str().map(String::from))
        .collect()
}
