//! What a chart summarises by.

use crate::axes::is_percent;
use notebook::details::Display;
use notebook::figure::Scale;
use notebook::format::{compact, number, percent};
use notebook::schema::Accepts;
use notebook::steps::{Height, Statistic};
use notebook::{Kind, Result, ask, clock};
use table::format::automatic;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, Table};

pub struct Measure {
    /// What the picture calls it.
    pub title: String,
    /// That of its column in the chart's data.
    pub name: String,
    /// What the user has put before and after its numbers.
    pub affixes: [String; 2],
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
            name: title.clone(),
            title,
            affixes: Default::default(),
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

    /// Whether no cell of a crossing has more than one row.
    pub fn has_one_row_each(groups: &Groups) -> bool {
        groups.sizes().iter().rev().skip(1).all(|rows| *rows <= 1)
    }

    /// The mean of one row is just its value, and goes by the column's name.
    pub fn simplify(&mut self, groups: &Groups) {
        if let Some(column) = &self.column
            && !self.is_share
            && self.weights.is_none()
            && Self::has_one_row_each(groups)
        {
            self.title.clone_from(&column.name);
        }
    }

    /// The format that was chosen for its column.
    pub fn display(&self) -> Option<&Display> {
        self.column.as_ref()?.details.display.as_ref()
    }

    fn affixed(&self, mut display: Display) -> Display {
        crate::axes::affix(&mut display, &self.affixes[0], &self.affixes[1]);
        display
    }

    pub fn text(&self, value: f64) -> String {
        match self.display().cloned().or_else(|| automatic("", &[value])) {
            _ if self.is_share => percent(value),
            _ if self.clock().is_some() => clock::readable_seconds(value),
            Some(display) => self.affixed(display).text(value),
            None => number(value),
        }
    }

    /// One value, with no more digits than a reader wants.
    pub fn headline(&self, value: f64) -> String {
        if value.is_nan() {
            return number(value);
        }
        let [full, _] = self.labeller(&[value])(value);
        full
    }

    /// Gives each of these values as it stands on a mark: in full, and in brief.
    pub fn labeller(&self, values: &[f64]) -> impl Fn(f64) -> [String; 2] {
        let largest = stats::greatest(stats::present(values).map(f64::abs));
        let three_digits = (2.0 - largest.log10().floor()).clamp(0.0, 6.0) as usize;
        let display = self.display().cloned().or_else(|| {
            let exact = automatic("", values)?;
            // Cents stay, unless there are thousands.
            let is_short = exact.places <= 2 && largest < 1000.0;
            Some(Display {
                places: if is_short {
                    exact.places
                } else {
                    exact.places.min(three_digits)
                },
                ..exact
            })
        });
        let display = display
            .filter(|_| !self.is_share && self.clock().is_none())
            .map(|display| self.affixed(display));
        move |value| {
            let Some(display) = &display else {
                return [(); 2].map(|()| self.text(value));
            };
            // In brief, the unit is left to the axis.
            let brief = if !display.percent && value.abs() >= 10_000.0 {
                let step = 10f64.powf(value.abs().log10().floor() - 1.0);
                let sign = if value < 0.0 { "-" } else { "" };
                format!("{sign}{}{}", display.prefix, compact(value.abs(), step))
            } else {
                Display {
                    suffix: String::new(),
                    ..display.clone()
                }
                .text(value)
            };
            [display.text(value), brief]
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
        made.named(&self.name)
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
