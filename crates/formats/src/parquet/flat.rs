//! A short cut for files whose columns are all of the usual types: each is read whole, and not a
//! row at a time. It gives up at anything else, and the long way then reads the file or explains
//! the fault.

use super::pages::Group;
use super::values::kind;
use crate::columnar::scalars::single;
use notebook::Kind;
use parquet::basic::{ConvertedType as Stored, Encoding, LogicalType, TimeUnit, Type as Physical};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::{BoolType, DataType, DoubleType, FloatType, Int32Type, Int64Type};
use parquet::errors::{ParquetError, Result as Outcome};
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor, Type};
use std::sync::{Arc, Mutex};
use table::limits::CELL_BYTES;
use table::{Column, Interner, NO_WHOLE};

/// Rows are decoded so many at a time, which stay in the processor's cache.
const BLOCK: usize = 4096;

/// Pages of text as pages of codes, so that a dictionary's texts are looked at only once.
struct CodedPages {
    stored: Box<dyn PageReader>,
    interner: Arc<Mutex<Interner>>,
    has_levels: bool,
}

impl CodedPages {
    fn coded(&self, mut page: Page) -> Option<Page> {
        let length = |bytes: &[u8]| Some(4 + u32::from_le_bytes(*bytes.first_chunk()?) as u64);
        let (buffer, levels) = match &mut page {
            Page::DictionaryPage { buf, .. } => (buf, 0),
            own if matches!(
                own.encoding(),
                Encoding::RLE_DICTIONARY | Encoding::PLAIN_DICTIONARY
            ) =>
            {
                return Some(page);
            }
            Page::DataPage {
                buf,
                encoding: Encoding::PLAIN,
                def_level_encoding,
                ..
            } => {
                let levels = match (self.has_levels, def_level_encoding) {
                    (false, _) => 0,
                    (true, Encoding::RLE) => length(buf)?,
                    _ => return None,
                };
                (buf, levels)
            }
            Page::DataPageV2 {
                buf,
                encoding: Encoding::PLAIN,
                def_levels_byte_len,
                ..
            } => (buf, u64::from(*def_levels_byte_len)),
            _ => return None,
        };
        let (levels, mut rest) = buffer.split_at_checked(levels.try_into().ok()?)?;
        let (mut coded, mut interner) = (levels.to_vec(), self.interner.lock().ok()?);
        while !rest.is_empty() {
            let (text, more) = rest.split_at_checked(length(rest)?.try_into().ok()?)?;
            let text = str::from_utf8(&text[4..])
                .ok()
                .filter(|text| text.len() <= CELL_BYTES)?;
            coded.extend_from_slice(&interner.code(text).to_le_bytes());
            rest = more;
        }
        *buffer = coded.into();
        Some(page)
    }
}

impl Iterator for CodedPages {
    type Item = Outcome<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for CodedPages {
    fn get_next_page(&mut self) -> Outcome<Option<Page>> {
        let page = self.stored.get_next_page()?;
        page.map(|page| self.coded(page).ok_or(ParquetError::NYI(String::new())))
            .transpose()
    }

    fn peek_next_page(&mut self) -> Outcome<Option<PageMetadata>> {
        self.stored.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Outcome<()> {
        self.stored.skip_next_page()
    }
}

/// One column in every group of rows.
struct Chunks<'a> {
    groups: &'a [Group<'a>],
    at: usize,
    about: ColumnDescPtr,
    interner: Option<Arc<Mutex<Interner>>>,
}

impl Chunks<'_> {
    fn values<T: DataType, V: Copy>(
        &self,
        missing: V,
        mut convert: impl FnMut(&T::T) -> V,
    ) -> Option<Vec<V>> {
        let rows = |group: &Group| group.about.num_rows() as usize;
        let (mut all, mut levels, mut present) = (
            Vec::with_capacity(self.groups.iter().map(rows).sum()),
            vec![],
            vec![],
        );
        for group in self.groups {
            let mut pages = group.get_column_page_reader(self.at).ok()?;
            if let Some(interner) = self.interner.clone() {
                let has_levels = self.about.max_def_level() > 0;
                pages = Box::new(CodedPages {
                    stored: pages,
                    interner,
                    has_levels,
                });
            }
            let (mut reader, end) = (
                ColumnReaderImpl::<T>::new(self.about.clone(), pages),
                all.len() + rows(group),
            );
            while all.len() < end {
                levels.clear();
                present.clear();
                let wanted = BLOCK.min(end - all.len());
                let (read, ..) = reader
                    .read_records(wanted, Some(&mut levels), None, &mut present)
                    .ok()?;
                let mut values = present.iter().map(&mut convert);
                match read {
                    0 => return None,
                    _ if present.len() == read => all.extend(values),
                    _ => all.extend(levels.iter().map(|level| {
                        (*level > 0)
                            .then(|| values.next())
                            .flatten()
                            .unwrap_or(missing)
                    })),
                }
            }
        }
        Some(all)
    }

    fn wholes(&self) -> Option<Vec<i64>> {
        let mut has_the_least = false;
        let all = match self.about.physical_type() {
            Physical::BOOLEAN => self.values::<BoolType, _>(NO_WHOLE, |value| i64::from(*value)),
            Physical::INT32 => self.values::<Int32Type, _>(NO_WHOLE, |value| i64::from(*value)),
            Physical::INT64 => self.values::<Int64Type, _>(NO_WHOLE, |value| {
                has_the_least |= *value == NO_WHOLE;
                *value
            }),
            _ => None,
        };
        all.filter(|_| !has_the_least)
    }

    fn times(&self, to_micros: fn(i64) -> i64) -> Option<Column> {
        let mut all = self.wholes()?;
        for value in all.iter_mut().filter(|value| **value != NO_WHOLE) {
            *value = to_micros(*value);
        }
        Some(Column::of_wholes(Kind::Datetime, all))
    }

    /// Up to fifteen digits, both are exact, and so their quotient is correctly rounded.
    fn decimals(&self, places: i32) -> Option<Column> {
        let (all, power) = (self.wholes()?, 10i64.pow(places as u32) as f64);
        let is_short = |value: &i64| *value == NO_WHOLE || value.abs() < 10i64.pow(15);
        let number = |value: &i64| {
            if *value == NO_WHOLE {
                f64::NAN
            } else {
                *value as f64 / power
            }
        };
        all.iter()
            .all(is_short)
            .then(|| Column::of_numbers(all.iter().map(number).collect()))
    }

    fn texts(mut self) -> Option<Column> {
        let codes = Type::primitive_type_builder("", Physical::INT32)
            .build()
            .ok()?;
        let (levels, path) = (self.about.max_def_level(), self.about.path().clone());
        self.about = Arc::new(ColumnDescriptor::new(Arc::new(codes), levels, 0, path));
        self.interner = Some(Arc::default());
        let mut codes = self.values::<Int32Type, _>(0, |code| *code as u32)?;
        let known = Arc::into_inner(self.interner?)?
            .into_inner()
            .ok()?
            .dictionary;
        // A dictionary may list texts that no row has, and in any order.
        let (mut interner, mut recoded) = (Interner::default(), vec![0; known.codes()]);
        for code in codes.iter_mut().filter(|code| **code > 0) {
            let new = recoded.get_mut(*code as usize)?;
            if *new == 0 {
                *new = interner.code_or_missing(known.get(*code));
            }
            *code = *new;
        }
        Some(Column::of_codes(codes, interner.dictionary))
    }

    fn column(self) -> Option<Column> {
        let (stored, logical) = (self.about.converted_type(), self.about.logical_type_ref());
        match (self.about.physical_type(), stored, logical) {
            (_, _, Some(LogicalType::Time { .. })) => None,
            (
                _,
                _,
                Some(LogicalType::Timestamp {
                    unit: TimeUnit::NANOS,
                    ..
                }),
            ) => self.times(|nanos| nanos.div_euclid(1000)),
            (_, Stored::TIMESTAMP_MICROS, _) => self.times(|micros| micros),
            (_, Stored::TIMESTAMP_MILLIS, _) => self.times(|millis| millis.saturating_mul(1000)),
            (_, Stored::DECIMAL, _) => self.decimals(
                Some(self.about.type_scale()).filter(|places| (1..=15).contains(places))?,
            ),
            (Physical::BYTE_ARRAY, Stored::UTF8, _) => self.texts(),
            (Physical::DOUBLE, ..) => self
                .values::<DoubleType, _>(f64::NAN, |value| *value)
                .map(Column::of_numbers),
            (Physical::FLOAT, ..) => self
                .values::<FloatType, _>(f64::NAN, |value| single(*value))
                .map(Column::of_numbers),
            (
                _,
                Stored::NONE
                | Stored::DATE
                | Stored::INT_8
                | Stored::INT_16
                | Stored::INT_32
                | Stored::INT_64,
                _,
            ) => Some(Column::of_wholes(
                kind(self.about.self_type()),
                self.wholes()?,
            )),
            _ => None,
        }
    }
}

/// The columns of some groups of rows, under the file's names.
pub fn read(groups: &[Group], progress: &dyn Fn(f64)) -> Option<Vec<Column>> {
    let all = groups.first()?.about.schema_descr().columns();
    if all
        .iter()
        .any(|about| about.path().parts().len() > 1 || about.max_rep_level() > 0)
    {
        return None;
    }
    let column = |(at, about): (usize, &ColumnDescPtr)| {
        progress(at as f64 / all.len() as f64);
        let chunks = Chunks {
            groups,
            at,
            about: about.clone(),
            interner: None,
        };
        Some(chunks.column()?.named(about.name()))
    };
    all.iter().enumerate().map(column).collect()
}
