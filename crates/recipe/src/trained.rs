//! A trained model, with all that it needs to score new rows.

use crate::encoder::{Encoded, Encoder};
use crate::kept::Kept;
use crate::lineage::Lineage;
use learn::Model;
use learn::metrics::Decision;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use table::{Column, Footprint, Table};

/// A model, and the steps that made its columns.
#[derive(Serialize, Deserialize)]
pub struct Trained {
    pub encoder: Encoder,
    pub model: Rc<Model>,
    /// The classes, in the target's own type.
    pub classes: Option<Column>,
    pub decision: Decision,
    /// That of the table which it was trained on.
    pub lineage: Lineage,
    pub kept: Kept,
    /// The columns at the start of the path that the features are made from.
    pub needs: Vec<String>,
}

impl Trained {
    /// `table` with the predictions added, and the names of their columns.
    pub fn with_predictions(&self, table: &Table, predictions: &[f64]) -> (Table, Vec<String>) {
        let mut table = table.clone();
        let Some(classes) = &self.classes else {
            let name = table.add(Column::of_numbers(predictions.to_vec()).named("predicted"));
            return (table, vec![name]);
        };
        let chosen: Vec<u32> = predictions
            .chunks(classes.len())
            .map(|chances| self.decision.class(chances) as u32)
            .collect();
        let mut names = vec![
            table.add(
                classes
                    .take(chosen)
                    .dense()
                    .made_from([])
                    .named("predicted"),
            ),
        ];
        for class in
            (0..classes.len()).filter(|class| classes.len() > 2 || *class == self.decision.positive)
        {
            let chances = Column::of_numbers(
                predictions
                    .iter()
                    .skip(class)
                    .step_by(classes.len())
                    .copied()
                    .collect(),
            );
            names.push(table.add(chances.named(&format!("probability_{}", classes.get(class)))));
        }
        (table, names)
    }

    /// The columns that it [needs](Self::needs), with their values in training.
    pub fn raw_columns(&self) -> Vec<&Column> {
        self.kept
            .start
            .columns
            .iter()
            .filter(|column| self.needs.contains(&column.name))
            .collect()
    }

    /// Counts the memory that it holds.
    pub fn weigh(&self, footprint: &mut Footprint) {
        let Self {
            encoder,
            model,
            classes,
            ..
        } = self;
        footprint.add(&**model, learn::task::size_of_data(model));
        footprint.add_columns(
            encoder
                .features
                .iter()
                .filter_map(Encoded::known_values)
                .chain(classes),
        );
        self.kept.weigh(footprint);
    }
}
