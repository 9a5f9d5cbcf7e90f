//! Categories as numbers.

use notebook::schema::Accepts::Textual;
use notebook::{Kind, Result};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use table::ops::categories::Categories;
use table::ops::groups::look_up;
use table::{Buffer, Column, Family, NO_ROW, NO_WHOLE, Table};

/// A column's values in the order that numbers them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Levels {
    pub column: String,
    pub values: Column,
}

impl Levels {
    pub(super) fn column(&self, table: &Table) -> Result<Column> {
        let column = table.typed(&self.column, Textual)?;
        let number = |at: u32| if at == NO_ROW { NO_WHOLE } else { at.into() };
        let numbers = look_up(&[column], &[&self.values])
            .into_iter()
            .map(number)
            .collect();
        Ok(Column::of_wholes(Kind::Integer, numbers).replacing(column))
    }
}

/// Each row's place among the categories.
pub fn numbered(categories: &Categories, table: &Table) -> Result<Column> {
    let column = table.column(&categories.name)?;
    let places = categories
        .places(column)
        .into_iter()
        .map(|place| place as usize);
    Ok(Column::of_counts(places).replacing(column))
}

/// The table with a 0/1 column for each category.
pub fn one_hot(all: &[Categories], table: &Table) -> Result<Table> {
    let mut encoded = table.clone();
    encoded
        .columns
        .retain(|column| all.iter().all(|each| each.name != column.name));
    for each in all {
        // Every 0/1 column is the same selection from a short list of its own, so it takes almost
        // no memory.
        let column = table.column(&each.name)?;
        let family = Rc::<str>::from(each.name.as_str());
        let places = Buffer::from(each.places(column));
        for (place, label) in each.labels.iter().enumerate() {
            let flags =
                Column::of_counts((0..=each.labels.len()).map(|at| usize::from(at == place)));
            let mut indicator = flags.take(places.clone()).replacing(column);
            indicator.traits.family = Some(Family {
                column: family.clone(),
                category: label.clone(),
            });
            encoded.add(indicator.named(&format!("{}={label}", each.name)));
        }
    }
    Ok(encoded)
}
