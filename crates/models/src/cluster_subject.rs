//! The rows and columns that are clustered.

use learn::{Data, Feature};
use notebook::schema::{Accepts, Columns};
use notebook::{ColumnInfo, Result, refuse};
use recipe::encoder::{Encoder, Treatment};
use std::rc::Rc;
use table::{Column, Scaler, Table};

/// The square of a larger value may overflow.
const LARGEST: f64 = 1e150;

pub struct Subject {
    pub table: Table,
    pub features: Vec<ColumnInfo>,
    pub encoder: Encoder,
    pub data: Rc<Data>,
}

impl Subject {
    pub fn new(
        table: &Table,
        learn_from: &Table,
        columns: &Columns,
        standardise: bool,
    ) -> Result<Self> {
        let mut chosen: Vec<Column> = learn_from
            .several(columns, Accepts::Numeric)?
            .into_iter()
            .cloned()
            .collect();
        if learn_from.rows < 2 {
            refuse!("Clustering needs at least 2 rows. Loosen the filters above.");
        }
        table::limits::fits(
            4.0 * 8.0 * table.rows as f64 * chosen.len() as f64,
            "Clustering",
            "Sample the rows, or choose fewer columns.",
        )?;
        for column in &mut chosen {
            // A 0/1 column counts as a number that needs no scaling.
            if column.traits.family.take().is_some() {
                column.traits.scaled = Some(Scaler::NONE);
            }
        }
        let encoder = Encoder::learn(
            &chosen.iter().collect::<Vec<_>>(),
            Treatment {
                standardise,
                ..Treatment::default()
            },
        )?;
        let data = encoder.encode(learn_from)?;
        let is_huge = |value: &f64| value.abs() > LARGEST || value.is_nan();
        let has_huge = |feature: &Feature| match feature {
            Feature::Number(values) => values.iter().any(is_huge),
            _ => false,
        };
        if data.features.iter().any(has_huge) {
            refuse!(
                "The values are too large to measure distances between. Take their logarithm \
                 first."
            );
        }
        Ok(Self {
            table: table.clone(),
            features: chosen.iter().map(Column::info).collect(),
            encoder,
            data: Rc::new(data),
        })
    }
}
