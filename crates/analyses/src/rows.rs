//! The rows that an analysis can use.

use notebook::format::{abridged, counted, listed};
use notebook::result::Note;
use notebook::{Kind, Result, refuse};
use table::ops::weights::weighable;
use table::{Buffer, Table};

/// The square of a larger number, summed over the rows, may not fit in a float.
const LARGEST: f64 = 1e100;

/// Those of some optional columns that have been chosen.
pub fn given<const N: usize>(names: [&String; N]) -> Vec<&String> {
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

/// Rows with all that is needed, and what there is to tell of the others.
pub struct Rows {
    pub table: Table,
    pub weights: Option<Buffer<f64>>,
    pub notes: Vec<Note>,
}

impl Rows {
    /// Those with a value in each of the named columns, and a weight if one is named.
    pub fn complete(whole: &Table, names: &[&String], weight: &str) -> Result<Self> {
        let (table, mut notes) = weighable(whole, weight)?;
        let (mut lacks, mut gappy) = (vec![false; table.rows], vec![]);
        for name in names {
            let column = table.column(name)?;
            if column.kind == Kind::Number && column.floats().iter().any(|x| x.abs() > LARGEST) {
                refuse!(
                    "“{name}” has numbers beyond 1e100, which are too large to work with. If they \
                     stand for missing values, replace them above."
                );
            }
            let missing = column.is_missing();
            if missing.contains(&true) && !gappy.contains(name) {
                gappy.push(*name);
            }
            for (lacks, is_missing) in lacks.iter_mut().zip(missing) {
                *lacks |= is_missing;
            }
        }
        let kept = table.keep(|row| !lacks[row]);
        if kept.rows < table.rows {
            let gappy = Vec::from_iter(gappy.iter().map(|name| abridged(name)));
            let lost = table.rows - kept.rows;
            let text = format!(
                "{} with a missing value left out. Values are missing in {}.",
                counted(lost, "row"),
                listed(&gappy, 3)
            );
            notes.push(if lost * 4 > table.rows {
                Note::warning(text + " The rows that are left may not be like the others.")
            } else {
                Note::plain(text)
            });
        }
        let weights = kept.optional(weight)?.map(|column| column.floats());
        if weights.is_some() {
            notes.push(Note::plain(format!(
                "Weighted by “{weight}”. Each n is unweighted, and errors allow for the weights, \
                 but not for strata."
            )));
        }
        Ok(Self {
            table: kept,
            weights,
            notes,
        })
    }

    /// The same, if there are any.
    pub fn required(self) -> Result<Self> {
        if self.table.rows == 0 {
            refuse!(
                "No row has all the values that this needs. Choose other columns, or loosen the \
                 filters above."
            );
        }
        Ok(self)
    }

    /// A row's weight, which is 1 if there are none.
    pub fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[row])
    }
}
