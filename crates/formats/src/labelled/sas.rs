//! SAS's `.sas7bdat`, through the crate of that name. Its value labels are in another file.

use super::variable::{EPOCH_DAYS, Variable};
use crate::columnar::scalars::bytes_text;
use files::{Reader, damaged};
use notebook::details::Details;
use notebook::{Kind, Result};
use sas7bdat::{CellValue, ColumnMeta, Dataset, LogicalType};
use std::ops::ControlFlow;
use table::limits::table_fits;
use table::{Builder, DAY, Value};

/// The crate leaves a time with a fraction as its number.
fn of_number(number: f64, kind: LogicalType) -> Value<'static> {
    let micros = (number * 1e6).round() as i64;
    match kind {
        _ if number.is_nan() => Value::Missing,
        LogicalType::Date => Value::Date((number.floor() as i64).saturating_add(EPOCH_DAYS)),
        LogicalType::DateTime => Value::Datetime(micros.saturating_add(EPOCH_DAYS * DAY)),
        LogicalType::Time if (0..DAY).contains(&micros) => Value::Time(micros),
        LogicalType::Time => Value::Duration(micros),
        _ => Value::Number(number),
    }
}

fn push(column: &mut Builder, cell: &CellValue, kind: LogicalType) {
    let number = match cell {
        CellValue::Null => f64::NAN,
        CellValue::Str(text) => return column.push(Value::Text(text)),
        CellValue::Bytes(bytes) => return column.push(Value::Text(&bytes_text(bytes))),
        CellValue::Int32(whole) => f64::from(*whole),
        CellValue::Int64(whole) => *whole as f64,
        CellValue::Float64(number) => *number,
        CellValue::Date(date) => date.days_since_sas_epoch.into(),
        CellValue::DateTime(moment) => moment.seconds_since_sas_epoch as f64,
        CellValue::Time(time) => time.seconds_since_midnight.into(),
    };
    column.push(of_number(number, kind));
}

/// The file's variables, as they are stored.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Variable>> {
    let broken = |error| damaged(format!("SAS file: {error}"));
    let file = Dataset::from_bytes(bytes).map_err(broken)?;
    let (about, rows) = (file.columns(), file.metadata().row_count as f64);
    table_fits(
        rows,
        about.len().max(1),
        "The table",
        "Save a smaller part of it.",
    )?;
    let (mut columns, mut done) = (
        Vec::from_iter(about.iter().map(|_| Builder::default())),
        0.0,
    );
    let visit = |row: sas7bdat::RowView| {
        for (at, column) in columns.iter_mut().enumerate() {
            push(
                column,
                row.get(at).unwrap_or(&CellValue::Null),
                about[at].logical_type,
            );
        }
        done += 1.0;
        if done % 10_000.0 == 0.0 {
            (reader.progress)(done / rows);
        }
        Ok(ControlFlow::Continue(()))
    };
    file.scan().visit_rows(visit).map_err(broken)?;
    let finish = |(column, about): (Builder, &ColumnMeta)| {
        let kind = of_number(0.0, about.logical_type)
            .kind()
            .filter(|_| about.logical_type != LogicalType::String);
        let details = Details {
            label: about.label.clone().unwrap_or_default(),
            ..Details::default()
        };
        Variable::new(
            column.finish(kind.unwrap_or(Kind::Text)).named(&about.name),
            details,
        )
    };
    Ok(columns.into_iter().zip(about).map(finish).collect())
}
