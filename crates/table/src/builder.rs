//! Builds a column from values of any types, widening its own as needed.

use crate::column::{Column, NO_WHOLE};
use crate::interner::Interner;
use crate::value::{DAY, Value};
use notebook::Kind;

/// Whole numbers up to this size are exact as decimals.
const EXACT: u64 = 1 << 53;

/// A column that grows a value at a time, and widens its type as it must.
#[derive(Default)]
pub struct Builder {
    kind: Option<Kind>,
    /// Whole values, the bits of numbers, or text codes.
    cells: Vec<i64>,
    /// The rows that hold the least integer, whose bits are those of missing.
    least: Vec<usize>,
    interner: Interner,
    /// Text, only because the values had no other type in common.
    pub mixed: bool,
}

impl Builder {
    /// The number of rows so far.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Whether it has no rows yet.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether any row is not missing.
    pub fn has_values(&self) -> bool {
        self.kind.is_some()
    }

    /// Adds missing values until it has so many rows.
    pub fn pad_to(&mut self, rows: usize) {
        self.cells.resize(rows.max(self.len()), NO_WHOLE);
    }

    /// Adds a row.
    #[inline]
    pub fn push(&mut self, value: Value) {
        let cell = match (self.kind, value) {
            (Some(Kind::Integer), Value::Integer(whole)) if whole != NO_WHOLE => whole,
            (Some(Kind::Number), Value::Number(number)) if number.is_normal() => {
                number.to_bits() as i64
            }
            (Some(Kind::Text), Value::Text(text)) => self.interner.code(text).into(),
            _ => return self.push_any(value),
        };
        self.cells.push(cell);
    }

    fn push_any(&mut self, value: Value) {
        let Some(kind) = value
            .kind()
            .filter(|_| !matches!(value, Value::Number(number) if !number.is_finite()))
        else {
            return self.cells.push(NO_WHOLE);
        };

        let own = *self.kind.get_or_insert(kind);
        let inexact = |whole: &i64| whole.unsigned_abs() > EXACT;
        let all_exact = || {
            self.least.is_empty()
                && self
                    .cells
                    .iter()
                    .all(|whole| *whole == NO_WHOLE || !inexact(whole))
        };
        let shared = match (own, value) {
            _ if own == kind => own,
            (Kind::Integer, Value::Number(_)) if all_exact() => Kind::Number,
            (Kind::Number, Value::Integer(whole)) if !inexact(&whole) => Kind::Number,
            _ if own.is_time() && kind.is_time() => Kind::Datetime,
            _ if own.is_clock() && kind.is_clock() => Kind::Duration,
            _ => Kind::Text,
        };
        if shared != own {
            let earlier = std::mem::replace(
                self,
                Self {
                    kind: Some(shared),
                    ..Self::default()
                },
            )
            .finish(own);
            for value in earlier.values() {
                self.push(value);
            }
        }
        self.mixed |= shared == Kind::Text && kind != Kind::Text;
        let cell = match (shared, value) {
            (_, Value::Text(text)) => self.interner.code(text).into(),
            (Kind::Text, _) => self.interner.code(&value.to_string()).into(),
            (Kind::Number, Value::Integer(whole)) => (whole as f64).to_bits() as i64,
            // Adding zero turns -0, whose bits are those of missing, into 0.
            (_, Value::Number(number)) => (number + 0.0).to_bits() as i64,
            (Kind::Datetime, Value::Date(days)) => days.saturating_mul(DAY),
            (_, Value::Integer(whole) | Value::Date(whole) | Value::Datetime(whole)) => whole,
            (_, Value::Time(micros) | Value::Duration(micros)) => micros,
            (_, _) => i64::from(value == Value::Boolean(true)),
        };
        if cell == NO_WHOLE && shared == Kind::Integer {
            self.least.push(self.cells.len());
        }
        self.cells.push(cell);
    }

    /// `if_empty` is the type of a column that got no value.
    pub fn finish(self, if_empty: Kind) -> Column {
        let cells = self.cells.into_iter();
        match self.kind.unwrap_or(if_empty) {
            Kind::Text => Column::of_codes(
                cells.map(|code| code.max(0) as u32).collect(),
                self.interner.dictionary,
            ),
            Kind::Number => Column::of_numbers(
                cells
                    .map(|bits| {
                        if bits == NO_WHOLE {
                            f64::NAN
                        } else {
                            f64::from_bits(bits as u64)
                        }
                    })
                    .collect(),
            ),
            Kind::Integer if !self.least.is_empty() => {
                let mut values: Vec<_> = cells
                    .map(|cell| (cell != NO_WHOLE).then_some(cell))
                    .collect();
                for row in self.least {
                    values[row] = Some(i64::MIN);
                }
                Column::of_integers(&values)
            }
            kind => Column::of_wholes(kind, cells.collect()),
        }
    }
}

impl Column {
    /// A column of the type that holds all the values, or of `if_empty` if all are missing.
    pub fn of_values<'a>(if_empty: Kind, values: impl IntoIterator<Item = Value<'a>>) -> Self {
        let mut builder = Builder::default();
        for value in values.into_iter() {
            builder.push(value);
        }
        builder.finish(if_empty)
    }
}
