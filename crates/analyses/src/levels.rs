//! A column's values as groups, in their order.

use notebook::format::{count, listed};
use notebook::steps::or;
use notebook::{Result, refuse};
use table::ops::groups::Groups;
use table::{Column, Table};

/// Rows, parted by the values of a column.
pub struct Levels {
    pub groups: Groups,
    pub labels: Vec<String>,
    /// The values themselves. `None` if all rows are one group.
    pub keys: Option<Column>,
}

impl Levels {
    pub fn of(column: &Column) -> Self {
        let groups = Groups::sorted(&[column], column.len());
        let keys = groups.keys(&[column]).remove(0);
        let labels = keys
            .values()
            .map(|value| or(&value.label(), "(blank)").into())
            .collect();
        Self {
            groups,
            labels,
            keys: Some(keys),
        }
    }

    /// Those of the named column, if there are not too many. With no name, one group of all rows.
    pub fn at_most(most: usize, table: &Table, name: &str) -> Result<Self> {
        let Some(column) = table.optional(name)? else {
            return Ok(Self {
                groups: Groups::of(&[], table.rows),
                labels: vec!["All".into()],
                keys: None,
            });
        };
        let levels = Self::of(column);
        if levels.len() > most {
            let cure = if column.kind.is_numeric() {
                "Bin it"
            } else {
                "Merge its rare values"
            };
            refuse!(
                "“{name}” has {} values, and this takes at most {most} groups. {cure} first, or \
                 choose another column.",
                count(levels.len())
            );
        }
        Ok(levels)
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// A row's group.
    pub fn of_row(&self, row: usize) -> usize {
        self.groups.of_row[row] as usize
    }

    /// The values, for rows of a result that are of these groups.
    pub fn column(&self, groups: impl Iterator<Item = usize>) -> Option<Column> {
        Some(
            self.keys
                .as_ref()?
                .take(Vec::from_iter(groups.map(|group| group as u32))),
        )
    }
}

/// The position of a value that the user typed.
pub fn position(labels: &[String], typed: &str, column: &str) -> Result<usize> {
    let is_alike = |label: &String| {
        label.trim().to_lowercase() == typed.trim().to_lowercase()
            || typed
                .trim()
                .parse()
                .is_ok_and(|number: f64| label.parse() == Ok(number))
    };
    let found = labels
        .iter()
        .position(|label| label == typed)
        .or(labels.iter().position(is_alike));
    let Some(at) = found else {
        refuse!(
            "No row that is used has “{typed}” in “{column}”. Choose one of {}.",
            listed(labels, 6)
        );
    };
    Ok(at)
}
