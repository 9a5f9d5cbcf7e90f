//! A trained model, with all that it needs to score new rows.

use crate::encoder::{Encoded, Encoder};
use crate::kept::Kept;
use crate::lineage::Lineage;
use learn::Model;
use learn::margins::Margins;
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
    /// The name of what it predicts.
    pub target: String,
    /// For a number, if there were folds to learn them from.
    pub margins: Option<Margins>,
    /// For a linear model, the mean of each of its columns in training.
    pub usual: Vec<f64>,
    pub folds: Option<FoldModels>,
}

/// The models that scored the training rows, each without having seen its own.
#[derive(Serialize, Deserialize)]
pub struct FoldModels {
    pub models: Vec<Rc<Model>>,
    /// For each row of the table that was trained on: a hash of its features, and the place of the
    /// model that scored it, if one of these did.
    pub rows: Vec<(u64, Option<u8>)>,
}

impl Trained {
    /// `table` with the predictions added, and the names of their columns.
    pub fn with_predictions(&self, table: &Table, predictions: &[f64]) -> (Table, Vec<String>) {
        let mut table = table.clone();
        let Some(classes) = &self.classes else {
            let name = table.add(Column::of_numbers(predictions.to_vec()).named("predicted"));
            let mut names = vec![name];
            for (end, name) in ["predicted_low", "predicted_high"].into_iter().enumerate() {
                let Some(margins) = &self.margins else { break };
                let ends = predictions
                    .iter()
                    .map(|predicted| margins.around(*predicted)[end]);
                names.push(table.add(Column::of_numbers(ends.collect()).named(name)));
            }
            return (table, names);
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
        let of_folds = self.folds.iter().flat_map(|folds| &folds.models);
        for model in of_folds.chain([model]) {
            footprint.add(&**model, learn::task::size_of_data(model));
        }
        if let Some(folds) = &self.folds {
            footprint.add(folds, size_of_val(&folds.rows[..]));
        }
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
