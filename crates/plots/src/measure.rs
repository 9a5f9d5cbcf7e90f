//! What a chart summarises by.

use crate::axes::is_percent;
use notebook::figure::Scale;
use notebook::format::{number, percent};
use notebook::schema::Accepts;
use notebook::steps::{Height, Statistic};
use notebook::{Kind, Result, ask, clock};
use table::format::automatic;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, Table};

pub struct Measure {
    pub title: String,
    pub statistic: Statistic,
    pub column: Option<Column>,
    pub is_share: bool,
    pub weights: Option<Column>,
}

impl Measure {
    /// A summary of the named column, or of the rows if there is no name.
    pub fn new(summary: Height, table: &Table, name: &str, usual: Statistic) -> Result<Self> {
        let statistic = match summary {
            Height::Auto if !name.is_empty() => usual,
            Height::Share if !name.is_empty() => Statistic::Sum,
            Height::Auto | Height::Count | Height::Share => Statistic::Rows,
            other => *Statistic::ALL
                .iter()
                .find(|statistic| statistic.id() == other.id())
                .expect("heights are statistics"),
        };
        if statistic != Statistic::Rows && name.is_empty() {
            ask!("Choose the column to take the {statistic} of.");
        }
        let column = if statistic == Statistic::Rows {
            None
        } else {
            Some(table.typed(name, Accepts::Measured)?.clone())
        };
        let is_share = summary == Height::Share;
        let word = if is_share {
            "Share".into()
        } else if column.is_none() {
            "Count".into()
        } else {
            Height::ALL
                .iter()
                .find(|height| height.id() == statistic.id())
                .map_or_else(String::new, Height::to_string)
        };
        let title = column
            .as_ref()
            .map_or(word.clone(), |column| format!("{word} of {}", column.name));
        Ok(Self {
            title,
            statistic,
            column,
            is_share,
            weights: None,
        })
    }

    /// NaN for an empty group.
    pub fn of(&self, groups: &Groups) -> Result<Vec<f64>> {
        let aggregate = Aggregate {
            weights: self.weights.as_ref(),
            ..Aggregate::new(self.statistic, self.column.as_ref())
        };
        let values = aggregate.of(groups)?.floats();
        let total = if self.is_share {
            stats::present(&values).sum()
        } else {
            1.0
        };
        Ok(values
            .iter()
            .zip(groups.sizes())
            .map(|(value, size)| if size == 0 { f64::NAN } else { value / total })
            .collect())
    }

    pub fn text(&self, value: f64) -> String {
        let display = self
            .column
            .as_ref()
            .and_then(|column| column.details.display.as_ref());
        match display {
            _ if self.is_share => percent(value),
            _ if self.clock().is_some() => clock::readable_seconds(value),
            Some(display) => display.text(value),
            None => automatic("", &[value]).map_or(number(value), |display| display.text(value)),
        }
    }

    /// Whether it is 0 where there are no rows, as a count or a sum is.
    pub fn adds_up(&self) -> bool {
        matches!(self.statistic, Statistic::Rows | Statistic::Sum)
    }

    /// Its type, if it is times of day or durations.
    fn clock(&self) -> Option<Kind> {
        self.statistic
            .of_clock(self.column.as_ref()?.kind)
            .filter(|_| !self.is_share)
    }

    /// Its values, as a column of the chart's data.
    pub fn column_of(&self, values: Vec<f64>) -> Column {
        let mut made = match self.clock() {
            Some(kind) => Column::of_seconds(kind, &values),
            None => Column::of_numbers(values),
        };
        if let Some(column) = self.column.as_ref().filter(|_| !self.is_share) {
            made.details.display.clone_from(&column.details.display);
        }
        made.named(&self.title)
    }

    pub fn scale(&self, is_log: bool) -> Scale {
        if is_log {
            Scale::Log
        } else if self.is_share {
            Scale::Percent
        } else if self.clock().is_some() {
            Scale::Clock
        } else if self.column.as_ref().is_some_and(is_percent) {
            Scale::Percent
        } else if self.statistic == Statistic::Rows {
            Scale::Whole
        } else {
            Scale::Linear
        }
    }
}
