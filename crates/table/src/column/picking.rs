//! Some of a column's rows, as a selection or as a copy.

use super::{Column, NO_WHOLE, Store};
use polars_buffer::Buffer;
use polars_core::prelude::ChunkTake;

impl Column {
    /// These rows, in this order.
    pub fn take(&self, rows: impl Into<Buffer<u32>>) -> Self {
        self.take_shared(&rows.into(), &mut vec![])
    }

    /// `composed` remembers what each earlier selection became, by its address.
    pub(crate) fn take_shared(
        &self,
        rows: &Buffer<u32>,
        composed: &mut Vec<(*const u32, Buffer<u32>)>,
    ) -> Self {
        let selection = match &self.selection {
            None => rows.clone(),
            Some(old) => match composed
                .iter()
                .find(|(address, _)| *address == old.as_ptr())
            {
                Some((_, known)) => known.clone(),
                None => {
                    let new = Buffer::from(stats::pick(old, rows));
                    composed.push((old.as_ptr(), new.clone()));
                    new
                }
            },
        };
        Self {
            selection: Some(selection),
            ..self.clone()
        }
    }

    /// Which rows of `whole` it is, if it is a selection from that column's very values.
    pub fn rows_in(&self, whole: &Self) -> Option<Vec<u32>> {
        if whole.selection.is_some() || self.allocations()[0] != whole.allocations()[0] {
            return None;
        }
        Some(match &self.selection {
            Some(rows) => rows.as_slice().to_vec(),
            None => (0..self.len() as u32).collect(),
        })
    }

    /// Copies the selected values out, and lets go of the rest.
    pub fn dense(self) -> Self {
        let Some(rows) = self.selection.as_deref() else {
            return self;
        };
        let store = match &self.store {
            Store::Wholes(array) => Store::Wholes(array.take(rows).expect("selected rows exist")),
            Store::Numbers(array) => Store::Numbers(array.take(rows).expect("selected rows exist")),
            Store::Texts(array, dictionary) => Store::Texts(
                array.take(rows).expect("selected rows exist"),
                dictionary.clone(),
            ),
        };
        Self {
            store,
            selection: None,
            ..self
        }
    }

    /// As [`Self::take`], with a missing value for each [`NO_ROW`].
    pub fn take_or_missing(&self, rows: &[u32]) -> Self {
        fn pick<T: Copy>(values: &[T], rows: &[u32], missing: T) -> Vec<T> {
            rows.iter()
                .map(|row| values.get(*row as usize).copied().unwrap_or(missing))
                .collect()
        }
        let taken = match &self.store {
            Store::Wholes(_) => Self::of_wholes(self.kind, pick(&self.wholes(), rows, NO_WHOLE)),
            Store::Numbers(_) => Self::of_numbers(pick(&self.floats(), rows, f64::NAN)),
            Store::Texts(_, dictionary) => {
                Self::of_codes(pick(&self.text_codes(), rows, 0), dictionary.clone())
            }
        };
        Self {
            name: self.name.clone(),
            traits: self.traits.clone(),
            details: self.details.clone(),
            lift: self.lift,
            places: self.places,
            ..taken
        }
    }
}
