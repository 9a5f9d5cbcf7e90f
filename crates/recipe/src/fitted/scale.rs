//! Scaling, and principal components.

use learn::pca::Pca;
use learn::{Data, Feature};
use notebook::Result;
use notebook::schema::Accepts::Numeric;
use serde::{Deserialize, Serialize};
use table::{Column, Scaler, Table};

/// How one column is scaled.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ColumnScaler {
    pub column: String,
    pub scaler: Scaler,
}

/// The principal components of some columns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Components {
    pub scalers: Vec<ColumnScaler>,
    pub pca: Pca,
    /// Of the new columns.
    pub names: Vec<String>,
    pub keeps_originals: bool,
}

impl ColumnScaler {
    pub(super) fn column(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Numeric)?;
        let mut scaled = Column::of_numbers(self.scaler.apply(&column.floats())).replacing(column);
        scaled.traits.scaled = Some(match column.traits.scaled {
            Some(earlier) => earlier.followed_by(self.scaler),
            None => self.scaler,
        });
        Ok(scaled)
    }
}

/// The columns, scaled, as features.
pub fn scaled_data(scalers: &[ColumnScaler], table: &Table) -> Result<Data> {
    let feature = |each: &ColumnScaler| {
        Ok(Feature::Number(
            each.scaler
                .apply(&table.typed(&each.column, Numeric)?.floats()),
        ))
    };
    Ok(Data {
        rows: table.rows,
        features: scalers.iter().map(feature).collect::<Result<_>>()?,
    })
}

impl Components {
    pub(super) fn apply(&self, table: &Table) -> Result<Table> {
        let is_used = |column: &Column| self.scalers.iter().any(|each| each.column == column.name);
        let (used, rest): (Vec<Column>, Vec<Column>) =
            table.columns.iter().cloned().partition(is_used);
        let mut condensed = if self.keeps_originals {
            table.clone()
        } else {
            table.with_columns(rest)
        };
        let scores = self.pca.project(&scaled_data(&self.scalers, table)?);
        for (values, name) in scores.into_iter().zip(&self.names) {
            condensed.add(Column::of_numbers(values).named(name).made_from(&used));
        }
        Ok(condensed)
    }
}
