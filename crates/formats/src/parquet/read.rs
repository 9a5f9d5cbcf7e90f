//! Parquet. The parquet crate's zstd needs a C compiler for wasm, so those pages are unpacked here.

use crate::panics::without_panics;
use crate::recorded::{RECORD, restore};
use bytes::Bytes;
use files::{Flattened, Raw, Reader, damaged};
use notebook::{Json, Kind, Result, refuse};
use parquet::basic::{Compression, ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::bloom_filter::Sbbf;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::Result as Outcome;
use parquet::file::metadata::{ParquetMetaDataReader, RowGroupMetaData};
use parquet::file::reader::RowGroupReader;
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;
use std::collections::HashMap;
use std::io::Read;
use std::sync::Arc;
use table::Value;
use table::limits::{NESTING, TEXT_BYTES, table_fits};
use table::parse::convert::widened;
use table::parse::number;

struct ZstdPages {
    stored: SerializedPageReader<Bytes>,
}

impl Iterator for ZstdPages {
    type Item = Outcome<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for ZstdPages {
    fn get_next_page(&mut self) -> Outcome<Option<Page>> {
        let mut page = self.stored.get_next_page()?;
        let (packed, plain) = match &mut page {
            Some(Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. }) => (buf, 0),
            Some(Page::DataPageV2 {
                buf,
                is_compressed: true,
                def_levels_byte_len: levels,
                rep_levels_byte_len: repeats,
                ..
            }) => (buf, (*levels + *repeats) as usize),
            _ => return Ok(page),
        };
        if plain < packed.len() {
            let mut unpacked = packed[..plain].to_vec();
            ruzstd::decoding::StreamingDecoder::new(&packed[plain..])
                .map_err(std::io::Error::other)?
                .take(TEXT_BYTES)
                .read_to_end(&mut unpacked)?;
            *packed = unpacked.into();
        }
        Ok(page)
    }

    fn peek_next_page(&mut self) -> Outcome<Option<PageMetadata>> {
        self.stored.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Outcome<()> {
        self.stored.skip_next_page()
    }
}

struct Group<'a> {
    file: Arc<Bytes>,
    about: &'a RowGroupMetaData,
}

impl RowGroupReader for Group<'_> {
    fn metadata(&self) -> &RowGroupMetaData {
        self.about
    }

    fn num_columns(&self) -> usize {
        self.about.num_columns()
    }

    fn get_column_page_reader(&self, at: usize) -> Outcome<Box<dyn PageReader>> {
        let (chunk, rows) = (self.about.column(at), self.about.num_rows() as usize);
        if !matches!(chunk.compression(), Compression::ZSTD(_)) {
            return Ok(Box::new(SerializedPageReader::new(
                self.file.clone(),
                chunk,
                rows,
                None,
            )?));
        }
        let as_stored = chunk
            .clone()
            .into_builder()
            .set_compression(Compression::UNCOMPRESSED)
            .build()?;
        Ok(Box::new(ZstdPages {
            stored: SerializedPageReader::new(self.file.clone(), &as_stored, rows, None)?,
        }))
    }

    fn get_column_bloom_filter(&self, _: usize) -> Option<&Sbbf> {
        None
    }

    fn get_row_iter(&self, projection: Option<Type>) -> Outcome<RowIter<'_>> {
        RowIter::from_row_group(projection, self)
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
fn value<'a>(field: &'a Field, logical: Option<&LogicalType>, spare: &'a mut String) -> Value<'a> {
    let time = |micros: i64| Value::Time(micros.rem_euclid(table::DAY));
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
        // Through its shortest text, so that 0.1 stays 0.1.
        (Field::Float(value), _) => {
            return Value::Number(value.to_string().parse().unwrap_or(f64::NAN));
        }
        (Field::Float16(value), _) => return Value::Number(value.to_f64()),
        (Field::Str(text), _) => return Value::Text(text),
        (Field::Date(days), _) => return Value::Date((*days).into()),
        (Field::TimestampMillis(millis), _) => return Value::Datetime(millis.saturating_mul(1000)),
        (Field::TimestampMicros(micros), _) => return Value::Datetime(*micros),
        (Field::TimeMillis(millis), _) => return time(i64::from(*millis) * 1000),
        (Field::TimeMicros(micros), _) => return time(*micros),
        (Field::Bytes(bytes), _) => std::str::from_utf8(bytes.data()).map_or_else(
            |_| {
                bytes
                    .data()
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect()
            },
            String::from,
        ),
        (Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_), _) => {
            json(field).to_string()
        }
        // Decimals and the other integers: numbers, unless that would lose digits.
        _ => {
            let text = field.to_string().trim_end_matches('.').to_owned();
            match number::parse(&text, false).filter(|number| !number.code_like && !number.rounded)
            {
                Some(number) => return number.value,
                None => text,
            }
        }
    };
    Value::Text(spare)
}

fn add(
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
            let logical = match field {
                Field::Long(_) => types
                    .get(name)
                    .and_then(|kind| kind.get_basic_info().logical_type_ref()),
                _ => None,
            };
            table.put(name, value(field, logical, &mut String::new()))
        }
    }
}

fn kind(column: &Type) -> Kind {
    let info = column.get_basic_info();
    match (column.get_physical_type(), info.converted_type()) {
        _ if matches!(info.logical_type_ref(), Some(LogicalType::Timestamp { .. })) => {
            Kind::Datetime
        }
        (_, ConvertedType::DATE) => Kind::Date,
        _ if matches!(info.logical_type_ref(), Some(LogicalType::Time { .. })) => Kind::Time,
        (Physical::FLOAT | Physical::DOUBLE, _) | (_, ConvertedType::DECIMAL) => Kind::Number,
        (Physical::INT32 | Physical::INT64, _) => Kind::Integer,
        (Physical::BOOLEAN, _) => Kind::Boolean,
        _ => Kind::Text,
    }
}

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    without_panics(|| read_groups(Arc::new(bytes.into()), reader))
}

fn read_groups(bytes: Arc<Bytes>, reader: &mut Reader) -> Result<Vec<Raw>> {
    let broken = |error| damaged(format!("Parquet file: {error}"));
    let metadata = ParquetMetaDataReader::new()
        .parse_and_finish(&*bytes)
        .map_err(broken)?;
    let schema = metadata.file_metadata().schema_descr();
    let rows = metadata.file_metadata().num_rows() as f64;
    table_fits(
        rows,
        schema.num_columns(),
        "The table",
        "Work on a sample of it here, and export the notebook to Spark for the whole.",
    )?;
    for column in schema.columns() {
        if column.path().parts().len() > NESTING
            || column.converted_type() == ConvertedType::INTERVAL
        {
            refuse!(
                "Its column “{}” is an interval, or is nested more than {NESTING} deep. Save the \
                 file without it.",
                column.path().string()
            );
        }
    }
    let is_other = |codec: &Compression| {
        !matches!(
            codec,
            Compression::UNCOMPRESSED
                | Compression::SNAPPY
                | Compression::GZIP(_)
                | Compression::ZSTD(_)
        )
    };
    if let Some(codec) = metadata
        .row_groups()
        .iter()
        .flat_map(|group| group.columns())
        .map(|chunk| chunk.compression())
        .find(is_other)
    {
        refuse!("It is compressed with {codec}. Save it with Snappy, gzip or zstd.");
    }
    let types: HashMap<String, &Type> = schema
        .columns()
        .iter()
        .map(|column| (column.path().string(), column.self_type()))
        .collect();
    let (mut table, mut done) = (Flattened::default(), 0.0);
    for group in metadata.row_groups() {
        let group_reader = Group {
            file: bytes.clone(),
            about: group,
        };
        for row in group_reader.get_row_iter(None).map_err(broken)? {
            for (name, field) in row.map_err(broken)?.get_column_iter() {
                add(&mut table, name, field, &types)?;
            }
            table.end_row()?;
            done += 1.0;
            if done % 10_000.0 == 0.0 {
                (reader.progress)(done / rows);
            }
        }
    }
    if done == 0.0 {
        for column in schema.columns() {
            table.put(&column.path().string(), Value::Missing)?;
        }
    }
    reader.reading.format = "parquet".into();
    let mut columns = table.finish(reader, |name| {
        types.get(name).map_or(Kind::Text, |column| kind(column))
    });
    for raw in &mut columns {
        if reader.format == 1 && raw.column.kind == Kind::Time {
            raw.column = widened(&raw.column, Kind::Text);
        }
        *raw = Raw::new(
            if done == 0.0 {
                raw.column.take(vec![])
            } else {
                raw.column.clone()
            },
            false,
        );
    }
    let mut pairs = metadata
        .file_metadata()
        .key_value_metadata()
        .into_iter()
        .flatten();
    if let Some(record) = pairs
        .find(|pair| pair.key == RECORD)
        .and_then(|pair| pair.value.as_ref()?.parse().ok())
    {
        for raw in &mut columns {
            restore(&mut raw.column, &record);
        }
    }
    Ok(columns)
}
