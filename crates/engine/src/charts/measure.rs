//! What a chart summarises by.

use super::Plot;
use notebook::figure::Scale;
use notebook::format::{number, percent};
use notebook::schema::Accepts;
use notebook::steps::{Height, Statistic};
use notebook::{Result, ask};
use table::Column;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;

impl Plot<'_> {
    /// What the chart summarises by, for the values in the named column.
    pub(super) fn measure(&self, name: &str, usual: Statistic) -> Result<Measure> {
        let statistic = match self.step.summary {
            Height::Auto if !name.is_empty() => usual,
            Height::Auto | Height::Count => Statistic::Rows,
            Height::Share => {
                if name.is_empty() {
                    Statistic::Rows
                } else {
                    Statistic::Sum
                }
            }
            other => {
                *Statistic::ALL.iter().find(|statistic| statistic.id() == other.id()).expect("heights are statistics")
            }
        };
        if statistic != Statistic::Rows && name.is_empty() {
            ask!("Choose the column to take the {statistic} of.");
        }
        let column =
            if statistic == Statistic::Rows { None } else { Some(self.table.typed(name, Accepts::Numeric)?.clone()) };
        let is_share = self.step.summary == Height::Share;
        let word = if is_share {
            "Share".into()
        } else if column.is_none() {
            "Count".into()
        } else {
            Height::ALL.iter().find(|height| height.id() == statistic.id()).map_or_else(String::new, Height::to_string)
        };
        Ok(Measure {
            title: column.as_ref().map_or(word.clone(), |column| format!("{word} of {}", column.name)),
            statistic,
            column,
            is_share,
        })
    }
}

pub struct Measure {
    pub title: String,
    pub statistic: Statistic,
    pub column: Option<Column>,
    pub is_share: bool,
}

impl Measure {
    /// NaN for an empty group.
    pub fn of(&self, groups: &Groups) -> Result<Vec<f64>> {
        let values = Aggregate::new(self.statistic, self.column.as_ref()).of(groups)?.floats();
        let total = if self.is_share { stats::present(&values).sum() } else { 1.0 };
        Ok(values
            .iter()
            .zip(groups.sizes())
            .map(|(value, size)| if size == 0 { f64::NAN } else { value / total })
            .collect())
    }

    pub fn text(&self, value: f64) -> String {
        if self.is_share { percent(value) } else { number(value) }
    }

    pub fn scale(&self, is_log: bool) -> Scale {
        match () {
            () if is_log => Scale::Log,
            () if self.is_share => Scale::Percent,
            () if self.statistic == Statistic::Rows => Scale::Whole,
            () => Scale::Linear,
        }
    }
}
