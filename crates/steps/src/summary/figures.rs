//! A summary's statistics, ready to be taken over any groups.

use super::running::{Running, Summed};
use crate::meanings::Meanings;
use notebook::clock::HOUR;
use notebook::details::Display;
use notebook::expr::Expr;
use notebook::result::Note;
use notebook::schema::Accepts::Any;
use notebook::steps::{Measure, Statistic};
use notebook::{Kind, Result, lower};
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Buffer, Column, Reach, Table};

/// One statistic of one column.
#[derive(Clone)]
pub struct Figure<'a> {
    pub name: String,
    pub aggregate: Aggregate<'a>,
    /// 1 for the rows that count, and the column that decides that.
    only: Option<(Buffer<i64>, &'a Column)>,
    /// Whether the sum of no rows is 0, and not missing.
    sums_nothing: bool,
    /// It is the standard error of its weighted mean.
    is_error: bool,
    /// What it came to over all of a large file. Its groups are then gatherings of those.
    summed: Option<&'a Summed>,
}

/// A large file, as a summary needs it.
pub struct Condensed {
    /// A row for each group.
    pub keys: Table,
    pub figures: Vec<Summed>,
}

/// All of a step's figures, with what there is to tell of them.
pub struct Figures<'a> {
    pub each: Vec<Figure<'a>>,
    /// One for each measure that has a condition.
    pub tests: Vec<Expr>,
    pub notes: Vec<Note>,
}

/// The mean of 23:00 and 01:00 is noon.
fn across_midnight(column: &Column, statistic: Statistic) -> Option<Note> {
    if column.kind != Kind::Time || !statistic.keeps_the_unit() {
        return None;
    }
    let times = column.wholes();
    let has = |from: i64, to: i64| {
        times
            .iter()
            .any(|time| (from * HOUR..to * HOUR).contains(time))
    };
    (has(20, 24) && has(0, 4) && !has(8, 16)).then(|| {
        Note::warning(format!(
            "“{}” has times on both sides of midnight, and its {statistic} takes those after \
             midnight as the earliest. Add 12 hours to them first, and take those off after.",
            column.name
        ))
    })
}

impl<'a> Figures<'a> {
    /// With `has_periods`, the sum of a group that has no rows is 0.
    pub fn of(
        measures: &[Measure],
        table: &'a Table,
        format: u64,
        has_periods: bool,
    ) -> Result<Self> {
        let (mut each, mut tests, mut notes) = (vec![], vec![], vec![]);
        let meanings = Meanings::new(table, format);
        for measure in measures {
            let mut only = None;
            if let Some(condition) = measure.condition() {
                let column = table.column(&condition.column)?;
                if !condition.is_complete() {
                    notes.push(Note::plain(format!(
                        "The condition on “{}” has no value yet, so all rows count.",
                        column.name
                    )));
                }
                let test = lower::filter(
                    &condition.into(),
                    &table.schema(),
                    &|column, typed, purpose| meanings.of(column, typed, purpose),
                )?;
                only = Some((
                    query::evaluate(&test.clone().into(), table)?.wholes(),
                    column,
                ));
                tests.push(test);
            }
            let subjects = match measure.needs_column() {
                true => table
                    .several(&measure.columns, Any)?
                    .into_iter()
                    .map(Some)
                    .collect(),
                false => vec![None],
            };
            for column in subjects {
                notes.extend(column.and_then(|column| across_midnight(column, measure.statistic)));
                each.push(Figure {
                    name: measure.name_for(column.map_or("", |column| &column.name)),
                    aggregate: Aggregate {
                        statistic: measure.statistic,
                        column,
                        share: measure.percentile / 100.0,
                        with: table.optional(&measure.with)?,
                        weights: None,
                    },
                    sums_nothing: has_periods || only.is_some(),
                    only: only.clone(),
                    is_error: false,
                    summed: None,
                });
            }
        }
        notes.extend(meanings.notes());
        Ok(Self { each, tests, notes })
    }

    /// With what each came to over all of a large file, if that is where the rows are.
    pub fn over(mut self, condensed: Option<&'a Condensed>) -> Self {
        let all = condensed.iter().flat_map(|condensed| &condensed.figures);
        for (figure, summed) in self.each.iter_mut().zip(all) {
            figure.summed = Some(summed);
        }
        self
    }

    /// With sampling weights. Each mean gets its standard error, and the plain count comes last.
    pub fn weighted(self, weights: Option<&'a Column>) -> Self {
        if weights.is_none() {
            return self;
        }
        let mut each = vec![];
        for mut figure in self.each {
            figure.aggregate.weights = weights;
            each.push(figure.clone());
            if figure.aggregate.statistic == Statistic::Mean {
                each.push(Figure {
                    name: format!("{}_error", figure.name),
                    is_error: true,
                    ..figure
                });
            }
        }
        each.push(Figure {
            name: "n".into(),
            ..Figure::count()
        });
        Self { each, ..self }
    }
}

/// The values at some places, with a 0 for each place past their end.
pub fn taken_or_zero(values: &Column, places: impl Iterator<Item = u32>) -> Column {
    let zero = match values.kind {
        Kind::Number => Column::of_numbers(vec![0.0]),
        kind => Column::of_wholes(kind, vec![0]),
    };
    let places = Vec::from_iter(places.map(|place| place.min(values.len() as u32)));
    let mut taken = Column::stacked(&[values.clone(), zero])
        .take(places)
        .dense();
    taken.details.clone_from(&values.details);
    taken.replacing(values)
}

/// Each part as a share of its whole.
pub fn shares(parts: &Column, whole_of: &dyn Fn(usize) -> f64) -> Column {
    let values = parts.floats();
    let each = values
        .iter()
        .enumerate()
        .map(|(line, part)| part / whole_of(line));
    let mut shares = Column::of_numbers(each.collect()).replacing(parts);
    shares.details.display = Some(Display {
        places: 1,
        percent: true,
        ..Display::default()
    });
    shares
}

impl Figure<'_> {
    /// A count of all rows.
    pub fn count() -> Self {
        Self {
            name: "count".into(),
            aggregate: Aggregate::new(Statistic::Rows, None),
            only: None,
            sums_nothing: false,
            is_error: false,
            summed: None,
        }
    }

    /// Whether the figures of some groups add up to that of all their rows.
    pub fn adds_up(&self) -> bool {
        matches!(
            self.aggregate.statistic,
            Statistic::Rows | Statistic::Count | Statistic::Sum
        )
    }

    /// Whether it is 0 for no rows.
    pub fn starts_at_zero(&self) -> bool {
        match self.aggregate.statistic {
            Statistic::Rows | Statistic::Share | Statistic::Count | Statistic::Distinct => true,
            statistic => statistic == Statistic::Sum && self.sums_nothing,
        }
    }

    /// Takes in a batch of a large file, whose rows are in these groups.
    pub fn add_to(&self, running: &mut Running, groups: &Groups) -> Result<()> {
        let passes = self.only.as_ref().map(|(passes, _)| passes.as_slice());
        running.add(self.aggregate, groups, passes)
    }

    /// Its value for each group.
    pub fn of(&self, groups: &Groups) -> Result<Column> {
        let Some((passes, decider)) = self.only.as_ref().filter(|_| self.summed.is_none()) else {
            return self.over(groups, groups.len());
        };
        // The rows that do not count make one more group, which is then dropped.
        let rest = groups.len() as u32;
        let place = |(group, passes): (&u32, &i64)| if *passes == 1 { *group } else { rest };
        let parted = Groups {
            of_row: groups.of_row.iter().zip(passes.iter()).map(place).collect(),
            first: vec![0; groups.len() + 1],
        };
        let values = self.over(&parted, groups.len())?;
        Ok(values
            .clone()
            .made_from([&values, decider])
            .reaching(Reach::All))
    }

    fn over(&self, groups: &Groups, kept: usize) -> Result<Column> {
        let take = if self.is_error {
            Aggregate::errors
        } else {
            Aggregate::of
        };
        let values = match self.summed {
            Some(summed) => summed.of(self.aggregate, groups),
            None => take(self.aggregate, groups),
        };
        let mut values = values?.named(&self.name);
        if self.sums_nothing && self.aggregate.statistic == Statistic::Sum {
            let sizes = self
                .summed
                .map_or_else(|| groups.sizes(), |summed| summed.sizes(groups));
            let sizes = sizes.into_iter().zip(0..);
            values = taken_or_zero(
                &values,
                sizes.map(|(size, group)| if size > 0 { group } else { u32::MAX }),
            );
        }
        Ok(match kept < groups.len() {
            true => values.take(Vec::from_iter(0..kept as u32)).dense(),
            false => values,
        })
    }
}
