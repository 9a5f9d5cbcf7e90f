//! A Parquet file as columns.

use super::flat;
use super::pages::{Group, as_bytes, levels, under};
use super::values::{add, kind};
use crate::columnar::{ipc, meaning, pandas};
use crate::panics::without_panics;
use crate::recorded::{RECORD, restore};
use arrow_schema::Schema;
use base64::prelude::{BASE64_STANDARD, Engine};
use bytes::Bytes;
use files::{Flattened, PARQUET_MARK, Raw, Reader, damaged};
use notebook::result::Note;
use notebook::{Kind, Problem, Result, refuse};
use parquet::basic::{Compression, ConvertedType, LogicalType};
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader, RowGroupMetaData};
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::{SchemaDescriptor, Type};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use table::Column;
use table::limits::{NESTING, SAMPLE_CURE, table_fits};
use table::parse::convert::widened;

fn broken(error: parquet::errors::ParquetError) -> Problem {
    damaged(format!("Parquet file: {error}"))
}

/// The columns of a Parquet or an Arrow file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    without_panics(|| {
        if bytes.starts_with(PARQUET_MARK) {
            read_groups(Arc::new(bytes.into()), reader)
        } else {
            ipc::read(&bytes, reader)
        }
    })
}

fn check(metadata: &ParquetMetaData, groups: &[RowGroupMetaData]) -> Result<()> {
    let schema = metadata.file_metadata().schema_descr();
    table_fits(
        groups.iter().map(|group| group.num_rows() as f64).sum(),
        schema.num_columns(),
        "The table",
        SAMPLE_CURE,
    )?;
    for column in schema.columns() {
        let is_listed_interval =
            column.converted_type() == ConvertedType::INTERVAL && column.max_rep_level() > 0;
        if column.path().parts().len() > NESTING || is_listed_interval {
            refuse!(
                "Its column “{}” is a list of intervals, or is nested more than {NESTING} deep. \
                 Save the file without it.",
                column.path().string()
            );
        }
    }
    let mut chunks = metadata
        .row_groups()
        .iter()
        .flat_map(|group| group.columns());
    if chunks.any(|chunk| chunk.compression() == Compression::LZO) {
        refuse!("It is compressed with LZO. Save it with Snappy, gzip, zstd, LZ4 or Brotli.");
    }
    Ok(())
}

fn stored_under<'a>(metadata: &'a ParquetMetaData, key: &str) -> Option<&'a str> {
    let mut pairs = metadata.file_metadata().key_value_metadata()?.iter();
    pairs.find(|pair| pair.key == key)?.value.as_deref()
}

/// What Arrow's writers add, for the types that Parquet lacks.
fn arrow_schema(metadata: &ParquetMetaData) -> Option<Schema> {
    let bytes = BASE64_STANDARD
        .decode(stored_under(metadata, "ARROW:schema")?)
        .ok()?;
    without_panics(|| arrow_ipc::convert::try_schema_from_ipc_buffer(&bytes).map_err(damaged)).ok()
}

/// Where a group's bytes lie in the file, and its number of rows.
fn extent(group: &RowGroupMetaData) -> (Range<u64>, usize) {
    let spans = || group.columns().iter().map(|chunk| chunk.byte_range());
    let start = spans().map(|(start, _)| start).min().unwrap_or(0);
    let end = spans()
        .map(|(start, length)| start + length)
        .max()
        .unwrap_or(0);
    (start..end, group.num_rows() as usize)
}

/// The groups that the reader is to read, as they lie in the bytes that it was given.
fn wanted(metadata: &ParquetMetaData, reader: &mut Reader) -> Result<Vec<RowGroupMetaData>> {
    let (mut groups, mut nearer) = (metadata.row_groups(), 0);
    if let Some(stretch) = &mut reader.stretch {
        stretch.layout = groups.iter().map(extent).collect();
        groups = &groups[stretch.groups.clone()];
        nearer = stretch.start as i64 - PARQUET_MARK.len() as i64;
    }
    check(metadata, groups)?;
    let stored = metadata.file_metadata().schema_descr().root_schema_ptr();
    let schema = Arc::new(SchemaDescriptor::new(as_bytes(&stored).map_err(broken)?));
    groups
        .iter()
        .map(|group| under(&schema, group, nearer).map_err(broken))
        .collect()
}

fn row_by_row(
    groups: &[Group],
    types: &HashMap<String, &Type>,
    reader: &Reader,
) -> Result<Flattened> {
    let rows: f64 = groups
        .iter()
        .map(|group| group.about.num_rows() as f64)
        .sum();
    let (mut table, mut done) = (Flattened::default(), 0.0);
    for group in groups {
        for row in group.get_row_iter(None).map_err(broken)? {
            for (name, field) in row.map_err(broken)?.get_column_iter() {
                add(&mut table, name, field, types)?;
            }
            table.end_row()?;
            done += 1.0;
            if done % 10_000.0 == 0.0 {
                (reader.progress)(done / rows);
            }
        }
    }
    Ok(table)
}

fn named(columns: Vec<Column>, reader: &mut Reader) -> Vec<Raw> {
    reader.reading.header = true;
    let keys = Vec::from_iter(columns.iter().map(|column| column.name.clone()));
    let names = reader.unique_names(&keys);
    reader.reading.keys = keys;
    let raw = |(column, name): (Column, String)| Raw::new(column.named(&name), false);
    columns.into_iter().zip(names).map(raw).collect()
}

/// Settles what the stored type leaves open.
fn settle(raw: &mut Raw, stored: &Type, reader: &mut Reader) {
    let (about, name) = (stored.get_basic_info(), raw.column.name.clone());
    let is_uuid = about.logical_type_ref() == Some(&LogicalType::Uuid);
    let is_interval = about.converted_type() == ConvertedType::INTERVAL;
    reader.reading.needs_copy |= is_uuid || is_interval;
    if is_uuid && !reader.improves("write its UUIDs with their dashes") {
        raw.column = raw
            .column
            .map_texts(|text| Some(text.replace('-', "")))
            .named(&name);
    } else if is_interval && raw.column.kind == Kind::Text {
        reader.notes.push(Note::plain(format!(
            "“{name}” has intervals in months, which have no one length, so it is text."
        )));
    } else if about.converted_type() == ConvertedType::DECIMAL {
        meaning::round_decimals(raw, reader);
    } else if reader.format == 1 && raw.column.kind == Kind::Time {
        raw.column = widened(&raw.column, Kind::Text);
    }
}

fn read_groups(bytes: Arc<Bytes>, reader: &mut Reader) -> Result<Vec<Raw>> {
    let metadata = ParquetMetaDataReader::new()
        .parse_and_finish(&*bytes)
        .map_err(broken)?;
    let wanted = wanted(&metadata, reader)?;
    let groups = Vec::from_iter(wanted.iter().map(|about| Group {
        file: bytes.clone(),
        about,
    }));
    let stored = metadata.file_metadata().schema_descr().columns();
    let types: HashMap<String, &Type> = stored
        .iter()
        .map(|column| (column.path().string(), column.self_type()))
        .collect();
    reader.reading.format = "parquet".into();
    // Spark needs a library of its own for this.
    let mut chunks = metadata
        .row_groups()
        .iter()
        .flat_map(|group| group.columns());
    reader.reading.needs_copy |=
        chunks.any(|chunk| matches!(chunk.compression(), Compression::BROTLI(_)));
    let mut columns = match flat::read(&groups, reader.progress) {
        Some(columns) => named(columns, reader),
        None => {
            let mut table = row_by_row(&groups, &types, reader)?;
            table.name_if_empty(stored.iter().map(|column| column.path().string()));
            table.finish(reader, |name| {
                types.get(name).map_or(Kind::Text, |column| kind(column))
            })
        }
    };
    let arrow = arrow_schema(&metadata).unwrap_or_else(Schema::empty);
    let fields = meaning::leaves(arrow.fields(), "");
    let order = |key: &str| {
        levels(
            groups.first()?,
            stored
                .iter()
                .position(|column| column.path().string() == key)?,
        )
    };
    let record = stored_under(&metadata, RECORD).and_then(|record| record.parse().ok());
    for (raw, key) in columns.iter_mut().zip(reader.reading.keys.clone()) {
        *raw = Raw::declared(raw.column.clone());
        if let Some(stored) = types.get(&key) {
            settle(raw, stored, reader);
        }
        if let Some(field) = fields.get(&key) {
            meaning::apply(raw, field, reader);
            let is_ordered = field.dict_is_ordered() == Some(true) && raw.column.kind == Kind::Text;
            if is_ordered
                && let Some(order) = order(&key)
                && reader.improves("keep the order of its categories")
            {
                raw.column = raw.column.ordered_as(&order);
            }
        }
        if let Some(record) = &record {
            restore(&mut raw.column, record);
        }
    }
    // An index that only counts the rows would start again in each stretch.
    if let Some(about) = stored_under(&metadata, "pandas").filter(|_| reader.stretch.is_none()) {
        pandas::restore_index(&mut columns, about, reader);
    }
    Ok(columns)
}
