//! A table as Parquet.

use crate::recorded::{RECORD, record};
use files::unwritable;
use notebook::protocol::TableFormat;
use notebook::{Kind, Result};
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DoubleType, Int32Type, Int64Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;
use std::sync::Arc;
use table::{Column, Table, Value};

/// The bytes of a `.parquet` file.
pub fn write(table: &Table) -> Result<Vec<u8>> {
    parquet(table).map_err(|error| unwritable(TableFormat::Parquet, &error))
}

fn parquet_type(column: &Column) -> parquet::errors::Result<Arc<Type>> {
    let (physical, logical) = match column.kind {
        Kind::Integer => (Physical::INT64, None),
        Kind::Number => (Physical::DOUBLE, None),
        // Parquet's own intervals are not widely read.
        Kind::Text | Kind::Duration => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        Kind::Boolean => (Physical::BOOLEAN, None),
        Kind::Date => (Physical::INT32, Some(LogicalType::Date)),
        Kind::Time => (
            Physical::INT64,
            Some(LogicalType::Time {
                is_adjusted_to_u_t_c: false,
                unit: TimeUnit::MICROS,
            }),
        ),
        Kind::Datetime => (
            Physical::INT64,
            Some(LogicalType::Timestamp {
                is_adjusted_to_u_t_c: false,
                unit: TimeUnit::MICROS,
            }),
        ),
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
        .with_fields(
            table
                .columns
                .iter()
                .map(parquet_type)
                .collect::<std::result::Result<_, _>>()?,
        )
        .build()?;
    let recorded = record(table).map(|text| vec![KeyValue::new(RECORD.into(), text)]);
    let mut file = SerializedFileWriter::new(
        vec![],
        Arc::new(schema),
        Arc::new(
            WriterProperties::builder()
                .set_compression(Compression::SNAPPY)
                .set_key_value_metadata(recorded)
                .build(),
        ),
    )?;
    for first in (0..table.rows).step_by(GROUP_ROWS) {
        let mut group = file.next_row_group()?;
        for column in table
            .take((first as u32..(first + GROUP_ROWS).min(table.rows) as u32).collect())
            .columns
        {
            let levels: Vec<i16> = column
                .is_missing()
                .into_iter()
                .map(|missing| i16::from(!missing))
                .collect();
            let wholes = || column.integers().into_iter().flatten();
            let mut writer = group.next_column()?.expect("the schema has every column");
            match column.kind {
                Kind::Integer | Kind::Datetime | Kind::Time => writer
                    .typed::<Int64Type>()
                    .write_batch(&wholes().collect::<Vec<_>>(), Some(&levels), None),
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
                Kind::Text | Kind::Duration => {
                    let texts: Vec<ByteArray> = column
                        .values()
                        .filter_map(Value::text)
                        .map(|text| text.into_bytes().into())
                        .collect();
                    writer
                        .typed::<ByteArrayType>()
                        .write_batch(&texts, Some(&levels), None)
                }
            }?;
            writer.close()?;
        }
        group.close()?;
    }
    file.into_inner()
}
