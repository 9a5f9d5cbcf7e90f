//! GROUP BY, and the aggregates.

use crate::rows::Rows;
use crate::run::{Need, Run};
use notebook::expr::{Expr, Summary};
use notebook::plan::{Made, Node};
use notebook::steps::Statistic;
use notebook::{Result, refuse};
use table::limits::{CELL_BYTES, fits};
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::{Groups, look_up};
use table::ops::order::{Key, order};
use table::{Column, NO_ROW, Reach, Table};

/// An aggregate, with the values of its arguments.
pub struct Measure {
    pub summary: Summary,
    pub arguments: Table,
    pub distinct: bool,
    share: f64,
}

impl Measure {
    /// A statistic, or for the first or last value, the least or greatest place. `None` for others.
    pub fn aggregate(&self) -> Option<Aggregate<'_>> {
        let all = &self.arguments.columns;
        let (statistic, column) = match (self.summary, self.distinct) {
            (Summary::Statistic(Statistic::Count), true) => (Statistic::Distinct, all.first()),
            (Summary::Statistic(statistic), false) => (statistic, all.first()),
            (Summary::First, _) => (Statistic::Min, all.last()),
            (Summary::Last, _) => (Statistic::Max, all.last()),
            _ => return None,
        };
        let with = all.get(1).filter(|_| statistic == Statistic::Correlation);
        Some(Aggregate {
            with,
            share: self.share,
            ..Aggregate::new(statistic, column)
        })
    }

    /// The result, from that of [`Self::aggregate`].
    pub fn finished(&self, figures: Column) -> Column {
        let (Summary::First | Summary::Last, [values, places]) =
            (self.summary, &self.arguments.columns[..])
        else {
            return figures;
        };
        let found = look_up(&[&figures], &[places])
            .into_iter()
            .zip(figures.is_missing());
        let rows = Vec::from_iter(found.map(|(row, is_none)| if is_none { NO_ROW } else { row }));
        values
            .take_or_missing(&rows)
            .made_from([values])
            .keyed_by([places])
    }

    /// The same, on some of its rows.
    pub fn on(&self, rows: Vec<u32>) -> Self {
        Self {
            arguments: self.arguments.take(rows),
            ..*self
        }
    }

    pub fn of(&self, groups: &Groups) -> Result<Column> {
        if let Some(aggregate) = self.aggregate() {
            return Ok(self.finished(aggregate.of(groups)?));
        }
        let all = &self.arguments.columns;
        if self.summary == Summary::Joined {
            return Ok(self.joined(groups)?.made_from(all));
        }
        if !self.distinct {
            return Ok(mode(&all[0], groups).made_from(all));
        }
        let group = Column::of_counts(groups.of_row.iter().map(|group| *group as usize));
        let rows = Groups::of(&Vec::from_iter(all.iter().chain([&group])), group.len()).first;
        let fewer = Groups {
            of_row: stats::pick(&groups.of_row, &rows),
            first: groups.first.clone(),
        };
        Self {
            distinct: false,
            ..self.on(rows)
        }
        .of(&fewer)
    }

    fn joined(&self, groups: &Groups) -> Result<Column> {
        let [texts, between, places] = &self.arguments.columns[..] else {
            unreachable!("the parser gives it these");
        };
        let mut sequence = order(&[Key::ascending(places)], places.len());
        sequence.truncate(places.len() - places.missing_count());
        let (codes, dictionary) = texts.codes();
        // For each text, the last group that had it.
        let mut met = vec![usize::MAX; dictionary.codes()];
        let (mut all, mut bytes) = (vec![], 0.0);
        for (group, rows) in groups.bucket(sequence.iter().copied()).iter().enumerate() {
            let mut joined: Option<String> = None;
            for row in rows.iter().map(|row| *row as usize) {
                if std::mem::replace(&mut met[codes[row] as usize], group) == group && self.distinct
                {
                    continue;
                }
                let gap = joined
                    .as_ref()
                    .map_or(String::new(), |_| between.get(row).to_string());
                let joined = joined.get_or_insert_default();
                joined.extend([&gap, dictionary.get(codes[row]).unwrap_or_default()]);
                if joined.len() > CELL_BYTES {
                    refuse!(
                        "string_agg would make a text longer than the limit for a cell. Make the \
                         groups smaller."
                    );
                }
            }
            bytes += 3.0 * joined.as_ref().map_or(0, String::len) as f64;
            fits(bytes, "string_agg", "Filter the rows first.")?;
            all.push(joined);
        }
        Ok(Column::of_texts(all))
    }
}

impl Run<'_> {
    pub fn measure(
        &self,
        summary: Summary,
        arguments: &[Expr],
        distinct: bool,
        rows: &Rows,
    ) -> Result<Measure> {
        let mut share = 0.5;
        if summary == Summary::Statistic(Statistic::Percentile) {
            let given = self
                .constant(&arguments[1])?
                .filter(|share| share.kind.is_numeric());
            share = given.map_or(f64::NAN, |share| share.floats()[0]);
            if !(0.0..=1.0).contains(&share) {
                refuse!("Write it as percentile(column, 0.25), with a number from 0 to 1.");
            }
        }
        let arguments = Table {
            columns: self.each(arguments, rows)?,
            rows: rows.count(),
            is_test: None,
        };
        Ok(Measure {
            summary,
            arguments,
            distinct,
            share,
        })
    }

    pub fn group(
        &mut self,
        input: &Node,
        keys: &[Made],
        measures: &[Made],
        need: Need,
    ) -> Result<Rows> {
        let mut input = self.node(input, Need::Rows)?;
        // A column that several measures read is gathered once.
        let read = Vec::from_iter(
            measures
                .iter()
                .flat_map(|(_, measure)| crate::rows::read_by(measure)),
        );
        for (id, column) in input.ids.iter().zip(&mut input.table.columns) {
            if read.iter().filter(|own| *own == id).count() > 1 {
                *column = column.clone().dense();
            }
        }
        let columns = self.each(keys.iter().map(|(_, key)| key), &input)?;
        let columns = Vec::from_iter(&columns);
        let groups = if need == Need::Order {
            Groups::sorted
        } else {
            Groups::of
        }(&columns, input.count());
        let mut rows = Rows::blank(groups.len());
        for ((slot, _), key) in keys.iter().zip(groups.keys(&columns)) {
            rows.add(slot, key.reaching(Reach::Key));
        }
        let reach = input.table.reach();
        for (slot, measure) in measures {
            let Expr::Aggregate(own) = measure else {
                unreachable!("a measure is an aggregate");
            };
            let figures = self
                .measure(own.summary, &own.arguments, own.distinct, &input)?
                .of(&groups);
            rows.add(
                slot,
                figures
                    .map_err(|problem| self.problem(slot, &problem.message))?
                    .reaching(reach),
            );
        }
        Ok(rows)
    }
}
