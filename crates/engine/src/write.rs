//! A table as CSV, Excel, JSON or Parquet, in a form that reads back the same.

use notebook::format::count;
use notebook::protocol::TableFormat;
use notebook::{Json, Kind, Problem, Result, refuse};
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DoubleType, Int32Type, Int64Type};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use std::fmt::Write;
use std::sync::Arc;
use table::parse::is_typed;
use table::{Column, DAY, NO_WHOLE, Table, Value};

pub fn write(table: &Table, format: TableFormat) -> Result<Vec<u8>> {
    let failed = |error: &dyn std::error::Error| {
        Problem::new(format!("The table cannot be saved as {}: {error}. Try another format.", format.name()))
    };
    match format {
        TableFormat::Csv => Ok(csv(table).into_bytes()),
        TableFormat::Json => Ok(json(table).into_bytes()),
        TableFormat::Excel if table.rows >= 1 << 20 || table.columns.len() > 1 << 14 => {
            refuse!(
                "An Excel sheet holds 1,048,575 rows and 16,384 columns, and this table has {} and {}. Save it as CSV or Parquet.",
                count(table.rows),
                count(table.columns.len())
            )
        }
        TableFormat::Excel => excel(table).map_err(|error| failed(&error)),
        TableFormat::Parquet => parquet(table).map_err(|error| failed(&error)),
    }
}

/// Whether a spreadsheet would run the text as a formula. Text that only looks guarded counts too, so that guarding can be undone.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r'])
}

pub(crate) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

pub(crate) fn name_needs_quotes(name: &str) -> bool {
    needs_guard(name)
        || is_typed(name)
        || name.contains([',', ';', '|', '"', '\n', '\r', '\t', '#', '[', '{', '<', '='])
}

fn quoted(out: &mut String, text: &str) {
    _ = write!(out, "\"{}{}\"", if needs_guard(text) { "'" } else { "" }, text.replace('"', "\"\""));
}

fn csv(table: &Table) -> String {
    let mut out = String::from('\u{feff}');
    for (at, column) in table.columns.iter().enumerate() {
        out += if at > 0 { "," } else { "" };
        if name_needs_quotes(&column.name) { quoted(&mut out, &column.name) } else { out += &column.name }
    }
    out += "\r\n";
    for row in 0..table.rows {
        // A line with nothing on it would be skipped as blank.
        if table.columns.iter().all(|column| column.get(row).is_missing()) {
            out += "NA";
        }
        for (at, column) in table.columns.iter().enumerate() {
            out += if at > 0 { "," } else { "" };
            match column.get(row) {
                Value::Text(text) => quoted(&mut out, text),
                Value::Number(number) => _ = write!(out, "{number:?}"),
                value => _ = write!(out, "{value}"),
            }
        }
        out += "\r\n";
    }
    out
}

fn json(table: &Table) -> String {
    let row = |row: usize| {
        Json::Object(table.columns.iter().map(|column| (column.name.clone(), column.get(row).json())).collect())
            .to_string()
    };
    format!("[\n{}\n]\n", (0..table.rows).map(row).collect::<Vec<_>>().join(",\n"))
}

fn excel(table: &Table) -> std::result::Result<Vec<u8>, XlsxError> {
    /// Days from Excel's day 0 to 1970. Excel's calendar is wrong before March 1900.
    const EPOCH: i64 = 25_569;
    let mut workbook = Workbook::new();
    let bold = Format::new().set_bold();
    let date = Format::new().set_num_format("yyyy-mm-dd");
    let moment = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss");
    let sheet = workbook.add_worksheet().set_name("Data")?.set_freeze_panes(1, 0)?;
    for (at, column) in (0u16..).zip(&table.columns) {
        sheet.write_string_with_format(0, at, &column.name, &bold)?.set_column_width(
            at,
            (column.name.chars().count() + 2).clamp(if column.kind == Kind::Datetime { 20 } else { 12 }, 50) as f64,
        )?;
        for (row, value) in (1..).zip(column.values()) {
            match value {
                Value::Missing => continue,
                Value::Integer(whole) if whole.abs() < 1_000_000_000_000_000 => {
                    sheet.write_number(row, at, whole as f64)
                }
                Value::Number(number) => sheet.write_number(row, at, number),
                Value::Boolean(value) => sheet.write_boolean(row, at, value),
                Value::Date(days) if days + EPOCH > 60 => {
                    sheet.write_number_with_format(row, at, (days + EPOCH) as f64, &date)
                }
                Value::Datetime(micros) if micros / DAY + EPOCH > 61 && micros % 1000 == 0 => {
                    sheet.write_number_with_format(row, at, (micros + EPOCH * DAY) as f64 / DAY as f64, &moment)
                }
                // Text, and whatever Excel would round.
                _ => sheet.write_string(row, at, value.to_string()),
            }?;
        }
    }
    for (at, column) in table.columns.iter().enumerate() {
        workbook.define_name(
            format!("quern_{}_{at}", column.kind),
            &format!("=Data!${}$1", rust_xlsxwriter::utility::column_number_to_name(at as u16)),
        )?;
    }
    workbook.define_name(format!("quern_rows_{}", table.rows), "=Data!$A$1")?.save_to_buffer()
}

fn parquet_type(column: &Column) -> parquet::errors::Result<Arc<Type>> {
    let (physical, logical) = match column.kind {
        Kind::Integer => (Physical::INT64, None),
        Kind::Number => (Physical::DOUBLE, None),
        Kind::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        Kind::Boolean => (Physical::BOOLEAN, None),
        Kind::Date => (Physical::INT32, Some(LogicalType::Date)),
        Kind::Datetime => {
            (Physical::INT64, Some(LogicalType::Timestamp { is_adjusted_to_u_t_c: false, unit: TimeUnit::MICROS }))
        }
    };
    Type::primitive_type_builder(&column.name, physical)
        .with_logical_type(logical)
        .with_repetition(Repetition::OPTIONAL)
        .build()
        .map(Arc::new)
}

fn parquet(table: &Table) -> parquet::errors::Result<Vec<u8>> {
    const GROUP_ROWS: usize = 250_000;
    let schema = Type::group_type_builder("table")
        .with_fields(table.columns.iter().map(parquet_type).collect::<std::result::Result<_, _>>()?)
        .build()?;
    let mut file = SerializedFileWriter::new(
        vec![],
        Arc::new(schema),
        Arc::new(WriterProperties::builder().set_compression(Compression::SNAPPY).build()),
    )?;
    for first in (0..table.rows).step_by(GROUP_ROWS) {
        let mut group = file.next_row_group()?;
        for column in table.take((first as u32..(first + GROUP_ROWS).min(table.rows) as u32).collect()).columns {
            let levels: Vec<i16> = column.is_missing().into_iter().map(|missing| i16::from(!missing)).collect();
            let wholes = || column.wholes().to_vec().into_iter().filter(|value| *value != NO_WHOLE);
            let mut writer = group.next_column()?.expect("the schema has every column");
            match column.kind {
                Kind::Integer | Kind::Datetime => {
                    writer.typed::<Int64Type>().write_batch(&wholes().collect::<Vec<_>>(), Some(&levels), None)
                }
                Kind::Date => writer.typed::<Int32Type>().write_batch(
                    &wholes().map(|days| days as i32).collect::<Vec<_>>(),
                    Some(&levels),
                    None,
                ),
                Kind::Boolean => writer.typed::<BoolType>().write_batch(
                    &wholes().map(|value| value == 1).collect::<Vec<_>>(),
                    Some(&levels),
                    None,
                ),
                Kind::Number => writer.typed::<DoubleType>().write_batch(
                    &stats::present(&column.floats()).collect::<Vec<_>>(),
                    Some(&levels),
                    None,
                ),
                Kind::Text => {
                    let texts: Vec<ByteArray> =
                        column.values().filter_map(Value::text).map(|text| text.into_bytes().into()).collect();
                    writer.typed::<ByteArrayType>().write_batch(&texts, Some(&levels), None)
                }
            }?;
            writer.close()?;
        }
        group.close()?;
    }
    file.into_inner()
}
