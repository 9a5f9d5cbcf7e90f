//! A group of rows, with the pages unpacked that the parquet crate is built without codecs for.

use super::values::is_twelve_bytes;
use crate::unpacking::{from_brotli, from_zstd};
use bytes::Bytes;
use parquet::basic::{Compression, Repetition, Type as Physical};
use parquet::bloom_filter::Sbbf;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::Result as Outcome;
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};
use parquet::file::reader::RowGroupReader;
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::record::reader::RowIter;
use parquet::schema::types::{ColumnDescPtr, SchemaDescPtr, Type, TypePtr};
use std::sync::Arc;
use table::limits::TEXT_BYTES;

type Unpack = fn(&[u8], u64, &mut Vec<u8>) -> std::io::Result<()>;

struct UnpackedPages {
    stored: SerializedPageReader<Bytes>,
    unpack: Unpack,
}

impl Iterator for UnpackedPages {
    type Item = Outcome<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for UnpackedPages {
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
            (self.unpack)(&packed[plain..], TEXT_BYTES, &mut unpacked)?;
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

/// One row group of a file.
pub struct Group<'a> {
    pub file: Arc<Bytes>,
    pub about: &'a RowGroupMetaData,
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
        let unpack: Unpack = match chunk.compression() {
            Compression::ZSTD(_) => from_zstd,
            Compression::BROTLI(_) => from_brotli,
            _ => {
                return Ok(Box::new(SerializedPageReader::new(
                    self.file.clone(),
                    chunk,
                    rows,
                    None,
                )?));
            }
        };
        let as_stored = chunk
            .clone()
            .into_builder()
            .set_compression(Compression::UNCOMPRESSED)
            .build()?;
        Ok(Box::new(UnpackedPages {
            stored: SerializedPageReader::new(self.file.clone(), &as_stored, rows, None)?,
            unpack,
        }))
    }

    fn get_column_bloom_filter(&self, _: usize) -> Option<&Sbbf> {
        None
    }

    fn get_row_iter(&self, projection: Option<Type>) -> Outcome<RowIter<'_>> {
        RowIter::from_row_group(projection, self)
    }
}

/// A column's dictionary of texts, which Arrow writes in the order of its levels.
pub fn levels(group: &Group, at: usize) -> Option<Vec<String>> {
    let Page::DictionaryPage { buf, .. } = group
        .get_column_page_reader(at)
        .ok()?
        .get_next_page()
        .ok()??
    else {
        return None;
    };
    let (mut rest, mut levels) = (&buf[..], vec![]);
    while let Some((length, more)) = rest.split_first_chunk() {
        let (text, more) = more.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        levels.push(String::from_utf8_lossy(text).into());
        rest = more;
    }
    Some(levels)
}

/// The crate's rows lose the microseconds of an INT96 time, and stop at an interval. Both are
/// stored as twelve bytes, so the schema is made to say no more than that.
pub fn as_bytes(own: &TypePtr) -> Outcome<TypePtr> {
    let about = own.get_basic_info();
    if own.is_group() {
        let is_repeated = about.has_repetition() && about.repetition() == Repetition::REPEATED;
        let inner = |field: &TypePtr| {
            if is_repeated {
                Ok(field.clone())
            } else {
                as_bytes(field)
            }
        };
        let fields = own.get_fields().iter().map(inner).collect::<Outcome<_>>()?;
        return Ok(Arc::new(Type::GroupType {
            basic_info: about.clone(),
            fields,
        }));
    }
    if !is_twelve_bytes(own) {
        return Ok(own.clone());
    }
    let bytes = Type::primitive_type_builder(own.name(), Physical::FIXED_LEN_BYTE_ARRAY);
    bytes
        .with_repetition(about.repetition())
        .with_length(12)
        .build()
        .map(Arc::new)
}

/// A group's metadata under another schema of the same shape, and so many bytes nearer the start.
pub fn under(
    schema: &SchemaDescPtr,
    group: &RowGroupMetaData,
    nearer: i64,
) -> Outcome<RowGroupMetaData> {
    let chunk = |(stored, column): (&ColumnChunkMetaData, &ColumnDescPtr)| {
        ColumnChunkMetaData::builder(column.clone())
            .set_compression(stored.compression())
            .set_num_values(stored.num_values())
            .set_total_compressed_size(stored.compressed_size())
            .set_data_page_offset(stored.data_page_offset() - nearer)
            .set_dictionary_page_offset(
                stored
                    .dictionary_page_offset()
                    .map(|offset| offset - nearer),
            )
            .build()
    };
    let chunks = group
        .columns()
        .iter()
        .zip(schema.columns())
        .map(chunk)
        .collect::<Outcome<_>>()?;
    RowGroupMetaData::builder(schema.clone())
        .set_num_rows(group.num_rows())
        .set_column_metadata(chunks)
        .build()
}
