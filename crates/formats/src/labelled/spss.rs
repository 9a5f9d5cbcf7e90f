//! SPSS's `.sav` and `.zsav`, through ambers.

use super::variable::{Variable, code};
use ambers::{MissingSpec, SpssMetadata};
use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_array::types::{
    Date32Type, DurationMicrosecondType, Float64Type, TimestampMicrosecondType,
};
use arrow_schema::DataType;
use files::{Reader, damaged, names_a_length};
use notebook::details::{Details, Period};
use notebook::result::Note;
use notebook::{Kind, Result};
use std::io::Cursor;
use table::limits::table_fits;
use table::{Builder, Column, DAY, NO_WHOLE, Value};

const BATCH_ROWS: usize = 5000;

fn value(array: &dyn Array, row: usize) -> Value<'_> {
    match array.data_type() {
        _ if array.is_null(row) => Value::Missing,
        DataType::Float64 => Value::Number(array.as_primitive::<Float64Type>().value(row)),
        DataType::Date32 => Value::Date(array.as_primitive::<Date32Type>().value(row).into()),
        DataType::Timestamp(..) => {
            Value::Datetime(array.as_primitive::<TimestampMicrosecondType>().value(row))
        }
        DataType::Duration(_) => {
            Value::Duration(array.as_primitive::<DurationMicrosecondType>().value(row))
        }
        _ => Value::Text(array.as_string_view().value(row)),
    }
}

fn is_declared(value: Value, missing: &MissingSpec) -> bool {
    match (value, missing) {
        (Value::Number(number), MissingSpec::Value(code)) => number == *code,
        (Value::Number(number), MissingSpec::Range { lo, hi }) => (*lo..=*hi).contains(&number),
        (Value::Text(text), MissingSpec::StringValue(code)) => text == code.trim_end(),
        _ => false,
    }
}

fn variable(mut column: Column, about: &SpssMetadata) -> Variable {
    let name = &column.name.clone();
    let format = about.variable_formats.get(name).map_or("", String::as_str);
    let periods = [("MOYR", Period::Month), ("QYR", Period::Quarter)];
    let details = Details {
        label: about.variable_labels.get(name).cloned().unwrap_or_default(),
        period: periods
            .into_iter()
            .find(|(start, _)| format.starts_with(start))
            .map(|(_, period)| period),
        display: None,
    };
    // One format serves both times of day and lengths of time.
    let is_in_a_day = |micros: &i64| *micros == NO_WHOLE || (0..DAY).contains(micros);
    if column.kind == Kind::Duration
        && format.starts_with("TIME")
        && !names_a_length(name)
        && column.wholes().iter().all(is_in_a_day)
    {
        column = Column::of_wholes(Kind::Time, column.wholes().to_vec()).named(name);
    }
    let labels = about.variable_value_labels.get(name).into_iter().flatten();
    let labels = labels.map(|(value, label)| match value {
        ambers::Value::Numeric(number) => (code(*number), label.clone()),
        ambers::Value::String(text) => (text.trim_end().into(), label.clone()),
    });
    let missing = about
        .variable_missing_values
        .get(name)
        .cloned()
        .unwrap_or_default();
    Variable {
        labels: labels.collect(),
        is_missing: Box::new(move |value| missing.iter().any(|each| is_declared(value, each))),
        column,
        details,
    }
}

/// The file's variables, as they are stored.
pub fn read(bytes: &[u8], reader: &mut Reader) -> Result<Vec<Variable>> {
    let broken = |error| damaged(format!("SPSS file: {error}"));
    let mut scanner =
        ambers::scan_sav_from_reader(Cursor::new(bytes), BATCH_ROWS).map_err(broken)?;
    let (schema, promised) = (scanner.schema(), scanner.metadata().number_rows);
    let mut columns: Vec<Builder> = schema.fields().iter().map(|_| Builder::default()).collect();
    while let Some(batch) = scanner.next_batch().map_err(broken)? {
        let rows = scanner.rows_read() as f64;
        table_fits(
            rows,
            columns.len(),
            "The table",
            "Save a smaller part of it.",
        )?;
        for (column, array) in columns.iter_mut().zip(batch.columns()) {
            for row in 0..array.len() {
                column.push(value(array, row));
            }
        }
        (reader.progress)(promised.map_or(0.0, |all| rows / all as f64));
    }
    if promised.is_some_and(|all| all > scanner.rows_read() as i64) {
        return Err(damaged("SPSS file: it has fewer rows than it says"));
    }
    let about = scanner.metadata();
    let oddities = about
        .warnings
        .iter()
        .map(|oddity| Note::warning(format!("The file is unusual: {oddity}.")));
    reader.notes.extend(oddities);
    let finish = |(column, field): (Builder, &arrow_schema::FieldRef)| {
        variable(
            column
                .finish(crate::columnar::meaning::kind_of(field))
                .named(field.name()),
            about,
        )
    };
    Ok(columns
        .into_iter()
        .zip(schema.fields())
        .map(finish)
        .collect())
}
