//! One column of a delimited file as it is read. Numbers are parsed at once, unless many of them
//! are not plain; anything else is kept as text.

use crate::guard::unguarded;
use crate::numbers::{Plain, plain_number, short_number};
use crate::records::{Field, Quoting};
use notebook::Kind;
use table::parse::{MISSING, number};
use table::{Column, Interner, NO_WHOLE, Value};

const EXACT: u64 = 1 << 53;

/// The most digits after the point of a code such as 1.100.
const MOST_IN_A_CODE: usize = 3;

/// A column this short costs little to read again as text, where all its spellings are weighed.
const SHORT: usize = 10_000;
/// Past these, and one in eight, the numbers that are not plain are quicker to read as text, where
/// each distinct one is parsed once.
const FEW_DRESSED: usize = 100;

enum Store {
    Wholes(Vec<i64>),
    Numbers(Vec<f64>),
    Texts(Vec<u32>, Box<Interner>),
    /// It was taken for numbers, wrongly, and must be read again.
    GaveUp,
}

/// A column that has been read to its end.
pub struct Scanned {
    pub column: Column,
    /// Its text may stand for another type.
    pub is_open: bool,
    /// It has decimals that only a decimal point explains.
    pub proves_point: bool,
    /// What stood for missing among its numbers.
    pub markers: Vec<&'static str>,
    /// Its numbers have a decimal comma.
    pub has_commas: bool,
    /// Unless all its numbers are plain ones with a point: an example of each way of writing them.
    pub spellings: Vec<String>,
}

/// A column as it grows.
pub struct Cells {
    store: Store,
    has_number: bool,
    /// The decimal mark.
    mark: u8,
    /// Some decimal cannot be a group of thousands, as 1.234 could.
    proves_mark: bool,
    /// How many numbers were not plain, and an example of each manner.
    dressed: usize,
    manners: Vec<(String, String)>,
    /// One of those had a point or a comma.
    has_other_marks: bool,
    /// The fewest decimals of any number that has some, and the most of any that end in a zero.
    fewest_places: usize,
    most_padded_places: usize,
    markers: Vec<&'static str>,
    /// A cell was quoted, in a file where that means text.
    is_text: bool,
}

/// Where quotes mean text, a bare NA is missing.
#[inline(always)]
fn is_gap(raw: &str, quoted_is_text: bool) -> bool {
    raw.is_empty() || (quoted_is_text && raw == "NA")
}

impl Cells {
    pub(crate) fn new(as_text: bool, missing_rows: usize) -> Self {
        let store = if as_text {
            Store::Texts(vec![0; missing_rows], Box::default())
        } else {
            Store::Wholes(vec![NO_WHOLE; missing_rows])
        };
        Self {
            store,
            has_number: false,
            mark: b'.',
            proves_mark: false,
            dressed: 0,
            manners: vec![],
            has_other_marks: false,
            fewest_places: usize::MAX,
            most_padded_places: 0,
            markers: vec![],
            is_text: false,
        }
    }

    /// It was taken for numbers, wrongly, and must be read again.
    pub fn gave_up(&self) -> bool {
        matches!(self.store, Store::GaveUp)
    }

    /// Whether the finished column needs a second look as text. `is_alone` is whether it will be
    /// stacked with no other.
    pub fn is_doubtful(&self, is_alone: bool) -> bool {
        let (rows, has_decimals) = match &self.store {
            Store::Wholes(values) => (values.len(), false),
            Store::Numbers(values) => (values.len(), self.fewest_places < usize::MAX),
            _ => return false,
        };
        let is_plain = self.dressed == 0 && self.mark == b'.';
        let may_be_codes = self.most_padded_places > self.fewest_places && self.mark == b'.';
        may_be_codes
            || ((has_decimals || self.has_other_marks) && !self.proves_mark)
            || (!is_plain && (rows < SHORT || !is_alone))
    }

    /// Makes room for so many rows in all.
    pub fn reserve(&mut self, rows: usize) {
        match &mut self.store {
            Store::Wholes(values) => values.reserve_exact(rows.saturating_sub(values.len())),
            Store::Numbers(values) => values.reserve_exact(rows.saturating_sub(values.len())),
            Store::Texts(codes, _) => codes.reserve_exact(rows.saturating_sub(codes.len())),
            Store::GaveUp => {}
        }
    }

    fn push_missing(&mut self) {
        match &mut self.store {
            Store::Wholes(values) => values.push(NO_WHOLE),
            Store::Numbers(values) => values.push(f64::NAN),
            Store::Texts(codes, _) => codes.push(0),
            Store::GaveUp => {}
        }
    }

    /// Adds fields of a text. The usual ones take short cuts.
    pub(crate) fn add<'a>(
        &mut self,
        mut fields: impl ExactSizeIterator<Item = &'a Field<'a>>,
        text: &str,
        quoted_is_text: bool,
    ) {
        while fields.len() > 0 {
            let unusual = match self.store {
                Store::Texts(..) => self.add_texts(&mut fields, quoted_is_text),
                _ => self.add_numbers(&mut fields, text, quoted_is_text),
            };
            if let Some(field) = unusual {
                self.push(*field, quoted_is_text);
            }
        }
    }

    /// Goes on up to an unusual field, which it gives back.
    fn add_texts<'a>(
        &mut self,
        fields: &mut impl ExactSizeIterator<Item = &'a Field<'a>>,
        quoted_is_text: bool,
    ) -> Option<&'a Field<'a>> {
        let Store::Texts(codes, interner) = &mut self.store else {
            return fields.next();
        };
        let (mut texts, first) = (Vec::with_capacity(fields.len()), codes.len());
        let (mut gaps, mut unusual) = (vec![], None);
        for field in fields {
            match field.quoting {
                Quoting::Quoted if quoted_is_text => {
                    self.is_text = true;
                    texts.push(unguarded(field.raw));
                }
                Quoting::Bare | Quoting::Quoted if is_gap(field.raw, quoted_is_text) => {
                    gaps.push(first + texts.len() + gaps.len());
                }
                Quoting::Bare | Quoting::Quoted => texts.push(field.raw),
                _ => {
                    unusual = Some(field);
                    break;
                }
            }
        }
        interner.extend(codes, &texts);
        for row in gaps {
            codes.insert(row, 0);
        }
        unusual
    }

    /// As [`Self::add_texts`].
    fn add_numbers<'a>(
        &mut self,
        fields: &mut impl Iterator<Item = &'a Field<'a>>,
        text: &str,
        quoted_is_text: bool,
    ) -> Option<&'a Field<'a>> {
        fields.find(|field| {
            let may_be_number = field.quoting == Quoting::Bare
                || (field.quoting == Quoting::Quoted && !quoted_is_text);
            if !may_be_number || field.raw.is_empty() {
                return true;
            }
            let start = field.raw.as_ptr() as usize - text.as_ptr() as usize;
            !short_number(&text.as_bytes()[start..], field.raw.len(), self.mark)
                .is_some_and(|number| self.takes(number, field.raw))
        })
    }

    #[inline(never)]
    fn push(&mut self, field: Field, quoted_is_text: bool) {
        let is_text = quoted_is_text && field.is_quoted();
        self.is_text |= is_text;
        if !is_text && is_gap(field.raw, quoted_is_text) {
            return self.push_missing();
        }
        let number = match &mut self.store {
            Store::Texts(codes, interner) if field.quoting == Quoting::Bare => {
                return codes.push(interner.code(field.raw));
            }
            Store::Texts(codes, interner) if is_text => {
                return codes.push(interner.code(unguarded(&field.text())));
            }
            Store::Texts(codes, interner) => return codes.push(interner.code(&field.text())),
            _ if is_text => None,
            _ => plain_number(field.raw.as_bytes(), self.mark),
        };
        let is_number = number.is_some();
        if !number.is_some_and(|number| self.takes(number, field.raw)) {
            self.push_unusual(field, is_number, quoted_is_text);
        }
    }

    /// Adds a number, if it fits among those so far.
    #[inline(always)]
    fn takes(&mut self, number: Plain, written: &str) -> bool {
        match (&mut self.store, number) {
            (Store::Wholes(values), Plain::Whole(value)) => values.push(value),
            (Store::Numbers(values), Plain::Whole(value)) if value.unsigned_abs() <= EXACT => {
                values.push(value as f64)
            }
            (
                Store::Numbers(values),
                Plain::Decimal {
                    value,
                    is_proof,
                    places,
                },
            ) => {
                values.push(value);
                self.proves_mark |= is_proof;
                self.fewest_places = self.fewest_places.min(places);
                let is_padded = written.ends_with('0') & (places <= MOST_IN_A_CODE);
                self.most_padded_places =
                    self.most_padded_places.max(places * usize::from(is_padded));
            }
            _ => return false,
        }
        self.has_number = true;
        true
    }

    #[cold]
    fn push_unusual(&mut self, field: Field, is_number: bool, quoted_is_text: bool) {
        if let Some(marker) = MISSING
            .iter()
            .find(|marker| **marker == field.raw && !self.is_text)
        {
            if !self.markers.contains(marker) {
                self.markers.push(marker);
            }
            return self.push_missing();
        }
        let is_open = !is_number && !self.is_text && field.quoting != Quoting::Stray;
        if is_open && self.takes_commas(field.raw) {
            return self.push(field, quoted_is_text);
        }
        let dressed = is_open.then(|| self.dressed_number(field.raw)).flatten();
        match (&mut self.store, dressed) {
            (Store::Wholes(values), Some(Value::Integer(whole))) => return values.push(whole),
            (Store::Numbers(values), Some(Value::Integer(whole))) => {
                return values.push(whole as f64);
            }
            _ => {}
        }
        let is_number = is_number || dressed.is_some();
        self.store = match std::mem::replace(&mut self.store, Store::GaveUp) {
            Store::Numbers(values) if dressed.is_some() => Store::Numbers(values),
            Store::Wholes(values)
                if is_number
                    && values
                        .iter()
                        .all(|value| *value == NO_WHOLE || value.unsigned_abs() <= EXACT) =>
            {
                Store::Numbers(
                    values
                        .into_iter()
                        .map(|value| {
                            if value == NO_WHOLE {
                                f64::NAN
                            } else {
                                value as f64
                            }
                        })
                        .collect(),
                )
            }
            Store::Wholes(values) if !self.has_number && self.markers.is_empty() => {
                Store::Texts(vec![0; values.len()], Box::default())
            }
            _ => return,
        };
        match (&mut self.store, dressed) {
            (Store::Numbers(values), Some(Value::Number(value))) => values.push(value),
            _ => self.push(field, quoted_is_text),
        }
    }

    /// Changes the decimal mark, if this is the first decimal and has a comma.
    fn takes_commas(&mut self, text: &str) -> bool {
        let is_first =
            matches!(self.store, Store::Wholes(_)) && !self.has_other_marks && self.mark == b'.';
        let takes = is_first && plain_number(text.as_bytes(), b',').is_some();
        if takes {
            self.mark = b',';
        }
        takes
    }

    /// The value of a number that has an exponent, a sign of currency, digit groups or the like.
    fn dressed_number(&mut self, text: &str) -> Option<Value<'static>> {
        let rows = match &self.store {
            Store::Wholes(values) => values.len(),
            Store::Numbers(values) => values.len(),
            _ => return None,
        };
        let has_commas = self.mark == b',';
        let read = number::parse(text, has_commas).filter(|read| !read.code_like)?;
        let is_exact = !matches!(read.value, Value::Integer(whole) if whole.unsigned_abs() > EXACT);
        if !is_exact || self.dressed > FEW_DRESSED.max(rows / 8) {
            return None;
        }
        self.dressed += 1;
        self.has_number = true;
        self.has_other_marks |= text.contains(['.', ',']);
        let manner = format!(
            "{:?}",
            (read.unit, read.grouped, read.bracketed, read.rounded)
        );
        if self.manners.iter().all(|(known, _)| *known != manner) {
            self.manners.push((manner, text.into()));
        }
        Some(read.value)
    }

    /// Not for one that [`Self::gave_up`].
    pub fn finish(self) -> Scanned {
        let is_open = matches!(self.store, Store::Texts(..)) && !self.is_text;
        let has_commas = self.mark == b',';
        let mut spellings = Vec::from_iter(self.manners.into_iter().map(|(_, text)| text));
        let column = match self.store {
            Store::Wholes(values) if !self.has_number => Column::missing(Kind::Text, values.len()),
            Store::Wholes(values) => Column::of_wholes(Kind::Integer, values),
            Store::Numbers(values) => Column::of_numbers(values),
            Store::Texts(codes, interner) => Column::of_codes(codes, interner.dictionary),
            Store::GaveUp => unreachable!("such a column is read again"),
        };
        let has_plain_ones = || column.len() - column.missing_count() > self.dressed;
        if has_commas || (self.dressed > 0 && has_plain_ones()) {
            spellings.push(if has_commas { "0,5" } else { "1" }.into());
        }
        Scanned {
            column,
            has_commas,
            spellings,
            is_open,
            proves_point: self.proves_mark && !has_commas,
            markers: self.markers,
        }
    }
}
