//! A table that is small enough to travel whole in a result.

use serde::{Deserialize, Serialize};

/// A small table of finished text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    #[serde(default)]
    pub fills: Vec<Fill>,
}

/// Bars or shading behind one column's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fill {
    pub column: usize,
    pub is_bar: bool,
    /// Where 0 lies on the scale, from 0 to 1.
    pub zero: f64,
    /// Where each row's value does. NaN if it has none.
    pub shares: Vec<f64>,
}

impl Grid {
    /// From its column names and its rows.
    pub fn new<S: AsRef<str>>(names: &[S], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            names: names.iter().map(|name| name.as_ref().into()).collect(),
            rows: rows.into_iter().collect(),
            fills: vec![],
        }
    }
}

/// On one line, and with an apostrophe if a spreadsheet would run it as a formula.
fn inert(text: &str) -> String {
    let text = text.replace(['\t', '\n', '\r'], " ");
    let is_figure = text
        .chars()
        .all(|c| c.is_ascii_digit() || " -.,%()[]eto".contains(c));
    let is_active = text
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@']);
    if is_active && !is_figure {
        format!("'{text}")
    } else {
        text
    }
}

impl Grid {
    /// The same, safe to paste into a spreadsheet.
    pub fn for_pasting(&self) -> Self {
        let row = |texts: &Vec<String>| Vec::from_iter(texts.iter().map(|text| inert(text)));
        Self::new(&row(&self.names), self.rows.iter().map(row))
    }

    /// A line for each row, with tabs between its cells.
    pub fn tabbed(&self) -> String {
        let rows = std::iter::once(&self.names).chain(&self.rows);
        rows.map(|row| row.join("\t") + "\n").collect()
    }
}
