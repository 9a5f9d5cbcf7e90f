//! Groups and their statistics, over rows that come a piece at a time and are not kept.

use notebook::steps::Statistic;
use notebook::{Result, refuse};
use stats::{Moments, Paired};
use table::limits::{CONDENSED_BYTES, too_large_to_hold};
use table::ops::aggregate::{Aggregate, numbers, of_moments};
use table::ops::groups::Groups;
use table::ops::join::stack;
use table::{Appender, Column, FREQUENCY, Table, rows_where};

/// More groups than this would be grouped again too slowly for each piece.
const MOST_GROUPS: usize = 3_000_000;

/// What is kept for each group.
enum State {
    /// The group's size says all.
    Size,
    /// A sum, a least or a greatest value, which the same statistic merges.
    Folded(Box<Column>),
    Moments(Vec<Moments>),
    Paired(Vec<Paired>),
    /// Nothing less than the values will do, each with its group.
    Values(Appender, Vec<u32>),
}

/// One statistic.
pub struct Running {
    sizes: Vec<usize>,
    state: State,
}

fn groups_of(of_row: Vec<u32>, count: usize) -> Groups {
    Groups {
        of_row,
        first: vec![0; count],
    }
}

/// Each item merged into the one of its group.
fn merge_into<T: Copy>(
    all: &mut [T],
    items: &[T],
    groups: &mut dyn Iterator<Item = u32>,
    merge: fn(T, T) -> T,
) {
    for (item, group) in items.iter().zip(groups) {
        all[group as usize] = merge(all[group as usize], *item);
    }
}

fn only(column: &Column) -> Table {
    Table::new(vec![column.clone().named("value")])
}

impl Running {
    /// For up to about so many rows, of which it has seen none.
    pub fn new(aggregate: Aggregate, rows: usize) -> Self {
        let state = match (aggregate.statistic, aggregate.column) {
            (Statistic::Rows | Statistic::Share | Statistic::Count, _) | (_, None) => State::Size,
            (Statistic::Correlation, _) => State::Paired(vec![]),
            (Statistic::Distinct, Some(column)) => {
                State::Values(Appender::like(&only(column), 0), vec![])
            }
            (Statistic::Median | Statistic::Percentile, _) => State::Values(
                Appender::like(&only(&Column::of_numbers(vec![])), rows),
                Vec::with_capacity(rows),
            ),
            (statistic, _) if of_moments(statistic).is_some() => State::Moments(vec![]),
            _ => State::Folded(Column::of_texts([""; 0].map(Some)).into()),
        };
        Self {
            sizes: vec![],
            state,
        }
    }

    /// Takes in a piece, or those of its rows that `passes` has a 1 for.
    pub fn add(
        &mut self,
        aggregate: Aggregate,
        groups: &Groups,
        passes: Option<&[i64]>,
    ) -> Result<()> {
        let counted = aggregate
            .column
            .filter(|_| aggregate.statistic == Statistic::Count);
        let gaps = counted.map(Column::is_missing);
        if passes.is_none() && gaps.is_none() {
            return self.add_all(aggregate, groups);
        }
        let rows = rows_where(groups.of_row.len(), |row| {
            passes.is_none_or(|all| all[row] == 1) && gaps.as_ref().is_none_or(|all| !all[row])
        });
        let [column, with] =
            [aggregate.column, aggregate.with].map(|each| Some(each?.take(rows.clone())));
        let fewer = Aggregate {
            column: column.as_ref(),
            with: with.as_ref(),
            ..aggregate
        };
        self.add_all(
            fewer,
            &groups_of(stats::pick(&groups.of_row, &rows), groups.len()),
        )
    }

    fn add_all(&mut self, aggregate: Aggregate, groups: &Groups) -> Result<()> {
        let (count, earlier) = (
            groups.len(),
            std::mem::replace(&mut self.sizes, groups.sizes()),
        );
        merge_into(&mut self.sizes, &earlier, &mut (0..), |a, b| a + b);
        let Some(column) = aggregate.column else {
            return Ok(());
        };
        match &mut self.state {
            State::Size => {}
            State::Folded(known) => {
                let of_row = (0..known.len() as u32).chain(0..count as u32).collect();
                let mut both = joined(known, &aggregate.figures(groups)?)?;
                both.traits.sorts_naturally = column.traits.sorts_naturally;
                **known = Aggregate {
                    column: Some(&both),
                    ..aggregate
                }
                .figures(&groups_of(of_row, count))?;
            }
            State::Moments(known) => {
                let earlier = std::mem::replace(
                    known,
                    Moments::by_group(&numbers(column)?, &groups.of_row, count),
                );
                merge_into(known, &earlier, &mut (0..), Moments::merged);
            }
            State::Paired(known) => {
                let (x, y) = (numbers(column)?, numbers(aggregate.with.unwrap_or(column))?);
                let earlier =
                    std::mem::replace(known, Paired::by_group(&x, &y, &groups.of_row, count));
                merge_into(known, &earlier, &mut (0..), Paired::merged);
            }
            State::Values(values, of_value) if aggregate.statistic == Statistic::Distinct => {
                let ids = Column::of_counts(groups.of_row.iter().map(|group| *group as usize));
                let rows = Groups::of(&[&ids, column], column.len()).first;
                of_value.extend(stats::pick(&groups.of_row, &rows));
                values.push(&only(&column.take(rows)))?;
                // Counting them takes three times as much again.
                too_large_to_hold(4.0 * values.bytes() as f64, CONDENSED_BYTES)?;
            }
            State::Values(values, of_value) => {
                of_value.extend_from_slice(&groups.of_row);
                values.push(&only(&Column::of_numbers(numbers(column)?.to_vec())))?;
                too_large_to_hold(12.0 * values.rows as f64, CONDENSED_BYTES)?;
            }
        }
        Ok(())
    }

    /// Ends the taking in.
    pub fn finish(self) -> Summed {
        let (state, values) = match self.state {
            State::Values(values, of_value) => {
                let own = groups_of(of_value, self.sizes.len());
                (State::Size, Some((values.finish(), own)))
            }
            other => (other, None),
        };
        Summed {
            sizes: self.sizes,
            state,
            values,
        }
    }
}

fn joined(known: &Column, new: &Column) -> Result<Column> {
    match stack(&[known.clone(), new.clone()]) {
        Some(both) => Ok(both),
        None => refuse!(
            "“{}” has values of several types. Change its type first.",
            new.name
        ),
    }
}

/// A statistic that has seen all the rows, for each of the groups that they were in.
pub struct Summed {
    sizes: Vec<usize>,
    state: State,
    values: Option<(Table, Groups)>,
}

impl Summed {
    /// The number of rows in each of some gatherings of its groups.
    pub fn sizes(&self, groups: &Groups) -> Vec<usize> {
        let mut sizes = vec![0; groups.len()];
        merge_into(
            &mut sizes,
            &self.sizes,
            &mut groups.of_row.iter().copied(),
            |a, b| a + b,
        );
        sizes
    }

    /// The figure of each gathering. `aggregate` is the statistic, on any of the rows.
    pub fn of(&self, aggregate: Aggregate, groups: &Groups) -> Result<Column> {
        let on = |column: &Column, groups: &Groups| {
            Aggregate {
                column: Some(column),
                ..aggregate
            }
            .figures(groups)
        };
        let each = &mut groups.of_row.iter().copied();
        let figures = match (&self.values, &self.state) {
            // Groups that are only put in order need no second list of every value's group.
            (Some((values, own)), _) if groups.sizes().iter().all(|size| *size == 1) => {
                let sequence = Vec::from_iter(groups.members().iter().map(|members| members[0]));
                on(&values.columns[0], own)?.take(sequence).dense()
            }
            (Some((values, own)), _) => on(
                &values.columns[0],
                &groups_of(stats::pick(&groups.of_row, &own.of_row), groups.len()),
            )?,
            (_, State::Folded(known)) => {
                let mut known = Column::clone(known);
                known.traits.sorts_naturally = aggregate
                    .column
                    .is_some_and(|own| own.traits.sorts_naturally);
                on(&known, groups)?
            }
            (_, State::Moments(known)) => {
                let mut all = vec![Moments::of(&[]); groups.len()];
                merge_into(&mut all, known, each, Moments::merged);
                let figure = of_moments(aggregate.statistic).expect("it is one of them");
                Column::of_numbers(all.into_iter().map(figure).collect())
            }
            (_, State::Paired(known)) => {
                let mut all = vec![Paired::default(); groups.len()];
                merge_into(&mut all, known, each, Paired::merged);
                Column::of_numbers(all.into_iter().map(Paired::correlation).collect())
            }
            _ if aggregate.statistic == Statistic::Share => {
                let all = self.sizes.iter().sum::<usize>() as f64;
                Column::of_numbers(
                    self.sizes(groups)
                        .iter()
                        .map(|size| *size as f64 / all)
                        .collect(),
                )
            }
            _ => Column::of_counts(self.sizes(groups)),
        };
        Ok(aggregate.in_its_unit(figures))
    }
}

/// The distinct keys of the rows so far, each with its number of rows.
pub struct RunningGroups {
    like: Vec<Column>,
    keys: Vec<Column>,
    sizes: Vec<usize>,
}

impl RunningGroups {
    /// For keys like these, whose rows it does not take.
    pub fn like(keys: &[Column]) -> Self {
        let like = Vec::from_iter(keys.iter().map(|key| key.take(vec![]).dense()));
        Self {
            keys: like.clone(),
            like,
            sizes: vec![],
        }
    }

    /// The groups of a piece's rows. A group keeps its number from piece to piece.
    pub fn add(&mut self, keys: &[Column], rows: usize) -> Result<Groups> {
        let all = self
            .keys
            .iter()
            .zip(keys)
            .map(|(known, new)| joined(known, new));
        let (all, known) = (all.collect::<Result<Vec<_>>>()?, self.sizes.len());
        let all = Vec::from_iter(&all);
        let mut groups = Groups::of(&all, known + rows);
        too_large_to_hold(groups.len() as f64, MOST_GROUPS as f64)?;
        self.keys = groups.keys(&all);
        groups.of_row.drain(..known);
        let earlier = std::mem::replace(&mut self.sizes, groups.sizes());
        merge_into(&mut self.sizes, &earlier, &mut (0..), |a, b| a + b);
        Ok(groups)
    }

    /// A row for each group, with its keys and then its [`FREQUENCY`].
    pub fn finish(self) -> Table {
        let restored = |(mut key, like): (Column, Column)| {
            if let Some(order) = like.own_order() {
                key = key.ordered_as(&order);
            }
            key.traits = like.traits;
            key.inheriting(&like.details).named(&like.name)
        };
        let keys = self.keys.into_iter().zip(self.like).map(restored);
        Table::new(
            keys.chain([Column::of_counts(self.sizes).named(FREQUENCY)])
                .collect(),
        )
    }
}
