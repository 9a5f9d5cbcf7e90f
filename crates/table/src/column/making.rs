//! Columns from plain values.

use super::{Column, NO_WHOLE, Store, array_of};
use crate::dictionary::Dictionary;
use crate::interner::Interner;
use crate::lift::Lift;
use crate::value::{DAY, DAYS};
use notebook::{Kind, clock};
use std::rc::Rc;

impl Column {
    /// Whole numbers, booleans, days or microseconds.
    pub fn of_wholes(kind: Kind, mut values: Vec<i64>) -> Self {
        if kind.is_time() {
            let unit = if kind == Kind::Date { 1 } else { DAY };
            let held = DAYS.start() * unit..(DAYS.end() + 1) * unit;
            for value in &mut values {
                *value = if held.contains(value) {
                    *value
                } else {
                    NO_WHOLE
                };
            }
        }
        if kind == Kind::Time {
            for value in values.iter_mut().filter(|value| **value != NO_WHOLE) {
                *value = value.rem_euclid(DAY);
            }
        }
        Self::new(kind, Store::Wholes(array_of(values)))
    }

    /// Whole numbers, of which any may be missing, and any the least that 64 bits hold.
    pub fn of_integers(values: &[Option<i64>]) -> Self {
        let lift = Lift::of(values);
        let stored = |value: i64| lift.map_or(value, |lift| lift.stored(value));
        let all = values.iter().map(|value| value.map_or(NO_WHOLE, stored));
        Self {
            lift,
            ..Self::of_wholes(Kind::Integer, all.collect())
        }
    }

    /// Whole numbers, none of them missing.
    pub fn of_counts(counts: impl IntoIterator<Item = usize>) -> Self {
        Self::of_wholes(
            Kind::Integer,
            counts.into_iter().map(|count| count as i64).collect(),
        )
    }

    /// True, false or missing.
    pub fn of_booleans(values: impl IntoIterator<Item = Option<bool>>) -> Self {
        Self::of_wholes(
            Kind::Boolean,
            values
                .into_iter()
                .map(|value| value.map_or(NO_WHOLE, i64::from))
                .collect(),
        )
    }

    /// Infinities become missing.
    pub fn of_numbers(mut values: Vec<f64>) -> Self {
        for value in &mut values {
            *value = if value.is_finite() {
                *value + 0.0
            } else {
                f64::NAN
            };
        }
        Self::new(Kind::Number, Store::Numbers(array_of(values)))
    }

    /// Times of day or durations, from seconds. Times go round the clock.
    pub fn of_seconds(kind: Kind, seconds: &[f64]) -> Self {
        let micros = |seconds: &f64| clock::micros(*seconds, clock::SECOND).unwrap_or(NO_WHOLE);
        Self::of_wholes(kind, seconds.iter().map(micros).collect())
    }

    /// Text, as codes into a dictionary.
    pub fn of_codes(codes: Vec<u32>, dictionary: impl Into<Rc<Dictionary>>) -> Self {
        Self::new(Kind::Text, Store::Texts(array_of(codes), dictionary.into()))
    }

    /// Text, some of which may be missing.
    pub fn of_texts<S: AsRef<str>>(texts: impl IntoIterator<Item = Option<S>>) -> Self {
        let mut interner = Interner::default();
        let codes = texts
            .into_iter()
            .map(|text| interner.code_or_missing(text))
            .collect();
        Self::of_codes(codes, interner.dictionary)
    }

    /// Text, none of it missing.
    pub fn of_labels<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> Self {
        Self::of_texts(texts.into_iter().map(Some))
    }

    /// Text that sorts in the order of `labels`, given as positions in them.
    pub fn of_levels(
        labels: &[String],
        positions: impl IntoIterator<Item = Option<usize>>,
    ) -> Self {
        let mut interner = Interner::default();
        let codes: Vec<u32> = labels.iter().map(|label| interner.code(label)).collect();
        interner.dictionary.ordered = true;
        Self::of_codes(
            positions
                .into_iter()
                .map(|at| at.map_or(0, |at| codes[at]))
                .collect(),
            interner.dictionary,
        )
    }

    /// So many missing values.
    pub fn missing(kind: Kind, rows: usize) -> Self {
        match kind {
            Kind::Number => Self::of_numbers(vec![f64::NAN; rows]),
            Kind::Text => Self::of_codes(vec![0; rows], Dictionary::default()),
            _ => Self::of_wholes(kind, vec![NO_WHOLE; rows]),
        }
    }
}
