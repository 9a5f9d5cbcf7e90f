//! The values that are compared, as numbers.

use crate::events::{Event, is_yes_or_no};
use crate::levels::Levels;
use crate::rows::Rows;
use crate::scale::Scale;
use crate::wording::{Unit, called};
use inference::shares::{weighted_wilson, wilson};
use inference::{Estimate, means};
use notebook::format::{abridged, count, listed};
use notebook::result::Note;
use notebook::steps::{CompareGroups, GroupTest, Layout, PairedTest};
use notebook::{Kind, Result, ask, refuse};
use stats::{Sample, pick, quantiles, weighted_quantile};
use table::{Column, Table, rows_where};

const MOST_GROUPS: usize = 200;

/// What the numbers stand for.
pub enum Values {
    Amounts,
    Ratings(Scale),
    /// 1 for the rows that have this value.
    YesOrNo(String),
}

/// One group, or one of two paired columns.
pub struct Line {
    pub label: String,
    pub values: Vec<f64>,
    pub weights: Option<Vec<f64>>,
    pub sample: Sample,
    pub median: f64,
    /// With its interval.
    pub mean: Estimate,
}

impl Line {
    /// Sums up its values, which are 0 or 1 if they `are_shares`.
    pub fn new(
        label: String,
        values: Vec<f64>,
        weights: Option<Vec<f64>>,
        are_shares: bool,
    ) -> Self {
        let (sample, median) = match &weights {
            Some(weights) => (
                Sample::weighted(&values, weights),
                weighted_quantile(&values, weights, 0.5),
            ),
            None => (Sample::of(&values), quantiles(&values, [0.5])[0]),
        };
        let mean = match (are_shares, &weights) {
            (true, None) => wilson(sample.mean, sample.size),
            (true, _) => weighted_wilson(sample.mean, sample.uncertainty, sample.effective_size),
            (false, _) => means::one_sample(&sample, 0.0).difference,
        };
        Self {
            label,
            values,
            weights,
            sample,
            median,
            mean,
        }
    }

    /// Of values that are 0 or 1, the number that are 1.
    pub fn events(&self) -> f64 {
        self.values.iter().sum()
    }
}

/// All that a comparison is made of.
pub struct Subject {
    pub layout: Layout,
    pub values: Values,
    pub unit: Unit,
    /// What sentences call the value and the groups.
    pub name: String,
    pub group: String,
    /// The lines' first column in the table.
    pub keys: Column,
    pub lines: Vec<Line>,
    pub against: f64,
    pub notes: Vec<Note>,
}

fn read(step: &CompareGroups, columns: &[&Column]) -> Result<(Values, Vec<Vec<f64>>)> {
    let wants_shares =
        step.test == GroupTest::Proportions || step.paired_test == PairedTest::Proportions;
    let is_automatic = step.test == GroupTest::Auto && step.paired_test == PairedTest::Auto;
    let first = columns[0];
    let are_numbers = columns.iter().all(|column| column.kind.is_measured());
    if let Some(date) = columns.iter().find(|column| column.kind.is_time()) {
        refuse!(
            "“{}” holds dates. Take the time between two dates first, and compare that.",
            date.name
        );
    }
    let sort = |column: &Column| (column.kind.is_measured(), column.kind.is_clock());
    if columns.iter().any(|column| sort(column) != sort(first)) {
        refuse!(
            "“{}” and “{}” do not hold the same kind of value. Choose two that do.",
            first.name,
            columns[1].name
        );
    }
    let has_two =
        columns.iter().all(|column| is_yes_or_no(column)) && (is_automatic || !are_numbers);
    if has_two || wants_shares || !step.event.is_empty() {
        let event = Event::of(columns, &step.event)?;
        if event.among.len() <= 2 || !step.event.is_empty() {
            let marks = columns.iter().map(|column| event.marks(column)).collect();
            return Ok((Values::YesOrNo(event.label), marks));
        }
        if wants_shares {
            ask!(
                "“{}” has more than two values. Under More options, say which to count as yes.",
                first.name
            );
        }
    }
    if are_numbers {
        return Ok((
            Values::Amounts,
            columns
                .iter()
                .map(|column| column.floats().to_vec())
                .collect(),
        ));
    }
    let Some(scale) = Scale::of(columns, &[])
        .ok()
        .filter(|scale| scale.is_ordered)
    else {
        refuse!(
            "The values of “{}” have no order, so they cannot be higher or lower. Use a \
             cross-table, put them in order first, or under More options say which to count as \
             yes.",
            first.name
        );
    };
    let scores = columns.iter().map(|column| scale.scores(column)).collect();
    Ok((Values::Ratings(scale), scores))
}

impl Subject {
    /// Reads the columns that the step names.
    pub fn of(step: &CompareGroups, table: &Table) -> Result<Self> {
        let names = match step.layout {
            Layout::Groups => vec![&step.value, &step.group],
            Layout::Paired => vec![&step.value, &step.with],
            Layout::OneSample => vec![&step.value],
        };
        if names.get(1) == Some(&&step.value) && !step.value.is_empty() {
            ask!("Choose two different columns.");
        }
        let Rows {
            table,
            weights,
            mut notes,
        } = Rows::complete(table, &names, &step.weight)?.required()?;
        let compared = &names[..if step.layout == Layout::Paired { 2 } else { 1 }];
        let columns: Vec<&Column> = compared
            .iter()
            .map(|name| table.column(name))
            .collect::<Result<_>>()?;
        let (values, numbers) = read(step, &columns)?;
        if let Values::Ratings(scale) = &values {
            notes.push(scale.key());
        }
        let usable = rows_where(table.rows, |row| {
            numbers.iter().all(|each| !each[row].is_nan())
        });
        let are_shares = matches!(values, Values::YesOrNo(_));
        let line = |label: String, numbers: &[f64], rows: &[u32]| {
            Line::new(
                label,
                pick(numbers, rows),
                weights.as_ref().map(|all| pick(all, rows)),
                are_shares,
            )
        };
        let (keys, lines) = if step.layout == Layout::Groups {
            let levels = Levels::at_most(MOST_GROUPS, &table.take(usable.clone()), &step.group)?;
            let members = levels.groups.members();
            let each = levels.labels.into_iter().zip(members.iter());
            let lines = each.map(|(label, rows)| line(label, &numbers[0], &pick(&usable, rows)));
            (
                levels.keys.expect("a column is named"),
                Vec::from_iter(lines),
            )
        } else {
            let lines = columns
                .iter()
                .zip(&numbers)
                .map(|(column, numbers)| line(called(column), numbers, &usable));
            (Column::of_labels(compared).named("column"), lines.collect())
        };
        let subject = Self {
            layout: step.layout,
            unit: if are_shares {
                Unit::Share
            } else {
                Unit::of(columns[0])
            },
            name: called(columns[0]),
            group: called(&keys),
            against: against(step, are_shares, columns[0].kind, &mut notes)?,
            values,
            keys,
            lines,
            notes,
        };
        subject.require_two()?;
        Ok(subject)
    }

    fn require_two(&self) -> Result<()> {
        if self.layout == Layout::Groups && self.lines.len() < 2 {
            refuse!(
                "“{}” has only one group with values, so there is nothing to compare. Choose \
                 another column.",
                self.group
            );
        }
        if self.rows() < 2 {
            refuse!("There are too few rows: a test needs at least two.");
        }
        Ok(())
    }

    /// Drops the groups of one row, whose spread is unknown, if two others remain.
    pub fn leave_out_singles(&mut self) {
        let kept = rows_where(self.lines.len(), |at| self.lines[at].values.len() > 1);
        let quoted = |line: &Line| format!("“{}”", abridged(&line.label));
        let singles = Vec::from_iter(self.singles().map(quoted));
        if singles.is_empty() || kept.len() < 2 {
            return;
        }
        self.notes.push(Note::warning(format!(
            "Left out, since the spread of a group with only one row is unknown: {}. That leaves \
             {} groups.",
            listed(&singles, 4),
            count(kept.len())
        )));
        self.lines.retain(|line| line.values.len() > 1);
        self.keys = self.keys.take(kept);
    }

    /// The groups of one row.
    pub fn singles(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| line.values.len() == 1)
    }

    /// The number of rows that are used.
    pub fn rows(&self) -> usize {
        let lines = if self.layout == Layout::Groups {
            &self.lines[..]
        } else {
            &self.lines[..1]
        };
        lines.iter().map(|line| line.values.len()).sum()
    }

    pub fn is_weighted(&self) -> bool {
        self.lines[0].weights.is_some()
    }

    pub(crate) fn samples(&self) -> Vec<Sample> {
        self.lines.iter().map(|line| line.sample).collect()
    }

    /// Each group's values; or else, as one group, each row's value less what it is compared with.
    pub fn tested(&self) -> Vec<Vec<f64>> {
        let first = self.lines[0].values.iter();
        match self.layout {
            Layout::Groups => self.lines.iter().map(|line| line.values.clone()).collect(),
            Layout::Paired => vec![
                first
                    .zip(&self.lines[1].values)
                    .map(|(a, b)| a - b)
                    .collect(),
            ],
            Layout::OneSample => vec![first.map(|value| value - self.against).collect()],
        }
    }
}

/// The fixed number. Nobody means a share of 0, which is the form's default.
fn against(
    step: &CompareGroups,
    are_shares: bool,
    kind: Kind,
    notes: &mut Vec<Note>,
) -> Result<f64> {
    if step.layout != Layout::OneSample {
        return Ok(0.0);
    }
    if kind.is_clock() {
        notes.push(Note::plain("The fixed number counts seconds."));
    }
    Ok(match step.against {
        number if !are_shares => number,
        0.0 => {
            notes.push(Note::plain(
                "It is compared with a half. For another share, give a number between 0 and 1.",
            ));
            0.5
        }
        share @ 0.0..1.0 => share,
        _ => refuse!("A share is compared with a number between 0 and 1, such as 0.25 for 25%."),
    })
}
