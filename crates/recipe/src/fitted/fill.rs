//! Filling missing values.

use learn::nearest::{Index, once_each, points};
use learn::{Data, Feature};
use notebook::schema::Accepts::Numeric;
use notebook::{Kind, Result};
use query::coalesce;
use serde::{Deserialize, Serialize};
use table::ops::groups::{Groups, look_up};
use table::parse::convert::widened;
use table::{Column, NO_ROW, Table};

/// A value for each column, overall or in each group.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FillValues {
    /// The columns that make the groups, with a row for each group. Empty for the whole table.
    pub keys: Vec<Column>,
    /// Named as the columns that they fill, with a row for each group.
    pub values: Vec<Column>,
}

/// The rows that lend their values, as in scikit-learn's KNNImputer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Donors {
    columns: Vec<String>,
    rows: Data,
    index: Index,
    /// How many are averaged.
    neighbours: usize,
}

/// Whole numbers stay whole if every value that fills them is.
fn filled(column: &Column, mut with: Column) -> Result<Column> {
    if column.kind == Kind::Integer {
        let whole = widened(&with, Kind::Integer);
        if whole.missing_count() == with.missing_count() {
            with = whole;
        }
    }
    Ok(coalesce(&[column.clone(), with])?.named(&column.name))
}

impl FillValues {
    pub(super) fn columns(&self, table: &Table) -> Result<Vec<Column>> {
        let keys: Vec<&Column> = self
            .keys
            .iter()
            .map(|known| table.column(&known.name))
            .collect::<Result<_>>()?;
        let mut groups = None;
        if !keys.is_empty() {
            let alike: Vec<Column> = keys
                .iter()
                .zip(&self.keys)
                .map(|(key, known)| widened(key, known.kind))
                .collect();
            groups = Some(look_up(
                &Vec::from_iter(&alike),
                &Vec::from_iter(&self.keys),
            ));
        }
        let one = |values: &Column| {
            let column = table.column(&values.name)?;
            if column.missing_count() == 0 {
                return Ok(column.clone());
            }
            let with = groups
                .as_ref()
                .map_or_else(|| values.clone(), |groups| values.take_or_missing(groups));
            Ok(filled(column, with)?
                .made_from([column])
                .keyed_by(keys.iter().copied()))
        };
        self.values.iter().map(one).collect()
    }
}

pub fn from_previous(names: &[String], per: &[String], table: &Table) -> Result<Vec<Column>> {
    let keys = table.named(per)?;
    let groups = Groups::of(&keys, table.rows);
    let one = |column: &Column| {
        let mut latest = vec![NO_ROW; groups.len()];
        let mut sources = Vec::with_capacity(table.rows);
        for (row, missing) in column.is_missing().into_iter().enumerate() {
            let latest = &mut latest[groups.of_row[row] as usize];
            if !missing {
                *latest = row as u32;
            }
            sources.push(*latest);
        }
        column
            .take_or_missing(&sources)
            .made_from([column])
            .keyed_by(keys.iter().copied())
    };
    Ok(table.named(names)?.into_iter().map(one).collect())
}

fn data(table: &Table, names: &[String]) -> Result<Data> {
    let feature = |name: &String| {
        Ok(Feature::Number(
            table.typed(name, Numeric)?.floats().to_vec(),
        ))
    };
    Ok(Data {
        rows: table.rows,
        features: names.iter().map(feature).collect::<Result<_>>()?,
    })
}

impl Donors {
    /// Learns these columns of the training rows.
    pub fn new(training: &Table, columns: Vec<String>, neighbours: usize) -> Result<Self> {
        let rows = data(training, &columns)?;
        Ok(Self {
            index: Index::new(&rows),
            rows,
            columns,
            neighbours,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        // The index has the values again, and each row's number.
        self.rows.rows * (2 * self.columns.len() * size_of::<f64>() + size_of::<u32>())
    }

    /// For each gap, the mean over the nearest rows that have that value.
    pub(super) fn columns(&self, table: &Table) -> Result<Vec<Column>> {
        let columns = table.named(&self.columns)?;
        let rows = points(&data(table, &self.columns)?);
        let one = |(at, column): (usize, &&Column)| {
            let Feature::Number(known) = &self.rows.features[at] else {
                unreachable!("donors are numbers")
            };
            let overall = stats::mean(known);
            let value = |row: &[f64]| {
                if !row[at].is_nan() || overall.is_nan() {
                    return row[at];
                }
                let nearest = self.index.nearest(row, self.neighbours, |donor| {
                    !known[donor as usize].is_nan()
                });
                if nearest.is_empty() {
                    overall
                } else {
                    stats::mean(&stats::pick(known, &nearest))
                }
            };
            if column.missing_count() == 0 {
                return (*column).clone();
            }
            Column::of_numbers(once_each(&rows, columns.len(), value))
                .replacing(column)
                .keyed_by(columns.iter().copied())
        };
        Ok(columns.iter().enumerate().map(one).collect())
    }
}
