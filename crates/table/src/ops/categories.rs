//! A column's values as a numbered list.

use super::order::{Key, order};
use crate::column::{Column, NO_ROW};
use crate::ops::groups::{Tally, look_up};
use crate::parse::convert::widened;
use serde::{Deserialize, Serialize};

/// The categories of a column, as learned from training rows. Missing is one of them if it occurs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Categories {
    pub name: String,
    pub labels: Vec<String>,
    /// Every value, from the most common down.
    pub known: Column,
    /// For each known value, its place in `labels`.
    places: Vec<u32>,
}

impl Categories {
    /// In sorted order. Past `most`, the rarest share a last category.
    pub fn sorted(column: &Column, most: usize) -> Self {
        let known = Tally::of(column).values;
        let common = if known.len() > most {
            most - 1
        } else {
            known.len()
        };
        let sequence = order(
            &[Key::ascending(
                &known.take((0..common as u32).collect::<Vec<_>>()),
            )],
            common,
        );
        let mut places = vec![common as u32; known.len()];
        for (at, place) in sequence.iter().zip(0..) {
            places[*at as usize] = place;
        }
        let mut labels: Vec<String> = sequence
            .iter()
            .map(|at| known.get(*at as usize).label())
            .collect();
        if common < known.len() {
            labels.push("(other)".into());
        }
        Self {
            name: column.name.clone(),
            labels,
            known,
            places,
        }
    }

    /// The most common first.
    pub fn by_frequency(column: &Column) -> Self {
        let known = Tally::of(column).values;
        Self {
            name: column.name.clone(),
            labels: known.values().map(|value| value.label()).collect(),
            places: (0..known.len() as u32).collect(),
            known,
        }
    }

    /// Whether the rarest values share a category.
    pub fn has_merged(&self) -> bool {
        self.known.len() > self.labels.len()
    }

    /// The values in the order of `labels`, if none were merged.
    pub fn values(&self) -> Column {
        let mut order = vec![0; self.labels.len()];
        for (place, at) in self.places.iter().zip(0..) {
            order[*place as usize] = at;
        }
        self.known.take(order).dense()
    }

    /// Each row's place in `labels`. A value that training never saw is one past the end.
    pub fn places(&self, column: &Column) -> Vec<u32> {
        let found = look_up(&[&widened(column, self.known.kind)], &[&self.known]);
        found
            .into_iter()
            .map(|at| {
                if at == NO_ROW {
                    self.labels.len() as u32
                } else {
                    self.places[at as usize]
                }
            })
            .collect()
    }
}
