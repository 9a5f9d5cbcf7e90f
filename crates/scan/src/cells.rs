//! One column of a delimited file as it is read. Plain numbers are parsed at once; anything else is
//! kept as text.

use crate::guard::unguarded;
use crate::records::{Field, Quoting};
use notebook::Kind;
use table::parse::MISSING;
use table::{Column, Interner, NO_WHOLE};

const POWERS_OF_TEN: [f64; 16] = [
    1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];
const EXACT: u64 = 1 << 53;

/// The most digits after the point of a code such as 1.100.
const MOST_IN_A_CODE: usize = 3;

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
}

/// A column as it grows.
pub struct Cells {
    store: Store,
    has_number: bool,
    /// Some decimal cannot be a group of thousands, as 1.234 could.
    proves_point: bool,
    /// The fewest decimals of any number that has some, and the most of any that end in a zero.
    fewest_places: usize,
    most_padded_places: usize,
    markers: Vec<&'static str>,
    /// A cell was quoted, in a file where that means text.
    is_text: bool,
}

enum Plain {
    Whole(i64),
    Decimal {
        value: f64,
        /// Whether it proves that the point is the decimal mark.
        is_proof: bool,
        places: usize,
    },
}

/// Only the forms that lose no digit and need no remark.
#[inline]
fn plain_number(text: &[u8]) -> Option<Plain> {
    let negative = text[0] == b'-';
    let body = &text[usize::from(negative)..];
    let (mut digits, mut point) = (0u64, usize::MAX);
    for (at, byte) in body.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits.wrapping_mul(10).wrapping_add(u64::from(byte - b'0')),
            b'.' if point == usize::MAX => point = at,
            b'e' | b'E' if (1..=18).contains(&at) && point != usize::MAX && point == 1 => {
                return long_decimal(text);
            }
            _ => return None,
        }
    }
    let whole_digits = point.min(body.len());
    if whole_digits == 0 || (body[0] == b'0' && whole_digits > 1) {
        return None;
    }
    if point == usize::MAX {
        return if body.len() <= 18 {
            Some(Plain::Whole(if negative {
                -(digits as i64)
            } else {
                digits as i64
            }))
        } else {
            None
        };
    }
    let decimals = body.len() - point - 1;
    if body.len() > 16 {
        let significant = body
            .iter()
            .skip_while(|byte| matches!(byte, b'0' | b'.'))
            .filter(|byte| **byte != b'.')
            .count();
        return if significant <= 17 && whole_digits <= 16 {
            long_decimal(text)
        } else {
            None
        };
    }
    // Both are exact, so their quotient is correctly rounded.
    let size = digits as f64 / POWERS_OF_TEN[decimals];
    Some(Plain::Decimal {
        value: if negative { -size } else { size },
        is_proof: decimals != 3 || whole_digits > 3 || body[0] == b'0',
        places: decimals,
    })
}

fn long_decimal(text: &[u8]) -> Option<Plain> {
    fast_float2::parse(text)
        .ok()
        .filter(|value: &f64| value.is_finite())
        .map(|value| Plain::Decimal {
            value,
            is_proof: true,
            places: usize::MAX,
        })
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
            proves_point: false,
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

    /// Whether the finished column needs a second look as text.
    pub fn is_doubtful(&self) -> bool {
        let may_be_codes = self.most_padded_places > self.fewest_places;
        matches!(self.store, Store::Numbers(_)) && (!self.proves_point || may_be_codes)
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

    pub(crate) fn push_missing(&mut self) {
        match &mut self.store {
            Store::Wholes(values) => values.push(NO_WHOLE),
            Store::Numbers(values) => values.push(f64::NAN),
            Store::Texts(codes, _) => codes.push(0),
            Store::GaveUp => {}
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, field: Field, quoted_is_text: bool) {
        let is_text = quoted_is_text && field.is_quoted();
        self.is_text |= is_text;
        if !is_text && (field.raw.is_empty() || (quoted_is_text && field.raw == "NA")) {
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
            _ => plain_number(field.raw.as_bytes()),
        };
        match (&mut self.store, number) {
            (Store::Wholes(values), Some(Plain::Whole(value))) => values.push(value),
            (Store::Numbers(values), Some(Plain::Whole(value)))
                if value.unsigned_abs() <= EXACT =>
            {
                values.push(value as f64)
            }
            (
                Store::Numbers(values),
                Some(Plain::Decimal {
                    value,
                    is_proof,
                    places,
                }),
            ) => {
                values.push(value);
                self.proves_point |= is_proof;
                self.fewest_places = self.fewest_places.min(places);
                let is_padded = field.raw.ends_with('0') & (places <= MOST_IN_A_CODE);
                self.most_padded_places =
                    self.most_padded_places.max(places * usize::from(is_padded));
            }
            (_, number) => return self.push_unusual(field, number.is_some(), quoted_is_text),
        }
        self.has_number = true;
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
        self.store = match std::mem::replace(&mut self.store, Store::GaveUp) {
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
        self.push(field, quoted_is_text);
    }

    /// Not for one that [`Self::gave_up`].
    pub fn finish(self) -> Scanned {
        let is_open = matches!(self.store, Store::Texts(..)) && !self.is_text;
        let column = match self.store {
            Store::Wholes(values) if !self.has_number => Column::missing(Kind::Text, values.len()),
            Store::Wholes(values) => Column::of_wholes(Kind::Integer, values),
            Store::Numbers(values) => Column::of_numbers(values),
            Store::Texts(codes, interner) => Column::of_codes(codes, interner.dictionary),
            Store::GaveUp => unreachable!("such a column is read again"),
        };
        Scanned {
            column,
            is_open,
            proves_point: self.proves_point,
            markers: self.markers,
        }
    }
}
