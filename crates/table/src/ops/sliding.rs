//! A statistic of each row's frame, in a time that does not grow with the frames' width.

use super::aggregate::{Aggregate, has_whole_sums, narrowed, numbers, summing};
use super::groups::Groups;
use super::order::{Key, order};
use super::window::{Sequence, Span};
use crate::column::{Column, NO_ROW};
use notebook::Result;
use notebook::steps::Statistic;
use stats::{Moments, Paired, Total, sliding};

/// One figure for each frame, from its items merged.
fn merged<T: Copy, F>(
    frames: &[Span],
    empty: T,
    item: &dyn Fn(usize) -> T,
    merge: fn(T, T) -> T,
    figure: &dyn Fn(T) -> F,
) -> Vec<F> {
    let mut figures = Vec::with_capacity(frames.len());
    sliding(frames, empty, item, merge, &mut |all| {
        figures.push(figure(all))
    });
    figures
}

/// Tells a state of each place that enters or leaves the frame, and asks it for each figure.
fn tracked<S>(
    frames: &[Span],
    mut state: S,
    change: &dyn Fn(&mut S, usize, bool),
    figure: &dyn Fn(&S) -> f64,
) -> Vec<f64> {
    let mut held = 0..0;
    let one = |frame: &Span| {
        let leaving =
            (held.start..held.end.min(frame.start)).chain(held.start.max(frame.end)..held.end);
        let entering =
            (frame.start..frame.end.min(held.start)).chain(frame.start.max(held.end)..frame.end);
        for (place, enters) in leaving
            .map(|at| (at, false))
            .chain(entering.map(|at| (at, true)))
        {
            change(&mut state, place as usize, enters);
        }
        held = frame.clone();
        figure(&state)
    };
    frames.iter().map(one).collect()
}

fn distinct_counts(column: &Column, frames: &[Span]) -> Column {
    let (groups, missing) = (Groups::of(&[column], column.len()), column.is_missing());
    let change = |(copies, count): &mut (Vec<u32>, u32), place: usize, enters: bool| {
        let copies = &mut copies[groups.of_row[place] as usize];
        *count -= u32::from(*copies > 0);
        *copies = if enters {
            *copies + u32::from(!missing[place])
        } else {
            copies.saturating_sub(1)
        };
        *count += u32::from(*copies > 0);
    };
    let counts = tracked(frames, (vec![0; groups.len()], 0), &change, &|(
        _,
        count,
    )| {
        (*count).into()
    });
    Column::of_counts(counts.into_iter().map(|count| count as usize))
}

/// Which ranks are in the frame, as a Fenwick tree, in which the nth is found in a few steps.
struct Held {
    tree: Vec<i32>,
    count: i32,
}

impl Held {
    fn add(&mut self, rank: usize, amount: i32) {
        self.count += amount;
        let mut at = rank + 1;
        while let Some(node) = self.tree.get_mut(at) {
            *node += amount;
            at += 1 << at.trailing_zeros();
        }
    }

    /// From 0.
    fn nth(&self, mut n: i32) -> usize {
        let mut rank = 0;
        for step in (0..=self.tree.len().ilog2()).rev().map(|bit| 1 << bit) {
            if let Some(below) = self.tree.get(rank + step).filter(|below| **below <= n) {
                (rank, n) = (rank + step, n - below);
            }
        }
        rank
    }
}

fn percentiles(column: &Column, share: f64, frames: &[Span]) -> Result<Vec<f64>> {
    let (values, sorted) = (
        numbers(column)?,
        order(&[Key::ascending(column)], column.len()),
    );
    let mut ranks = vec![0; sorted.len()];
    for (rank, place) in sorted.iter().enumerate() {
        ranks[*place as usize] = rank;
    }
    let change = |held: &mut Held, place: usize, enters: bool| {
        if !values[place].is_nan() {
            held.add(ranks[place], if enters { 1 } else { -1 });
        }
    };
    let figure = |held: &Held| {
        if held.count == 0 {
            return f64::NAN;
        }
        let place = share * f64::from(held.count - 1);
        let [low, high] =
            [place.floor(), place.ceil()].map(|n| values[sorted[held.nth(n as i32)] as usize]);
        low + (high - low) * place.fract()
    };
    Ok(tracked(
        frames,
        Held {
            tree: vec![0; sorted.len() + 1],
            count: 0,
        },
        &change,
        &figure,
    ))
}

fn whole_sums(column: &Column, frames: &[Span]) -> Result<Column> {
    let values = column.integers();
    let add = |a: Option<i128>, b: Option<i128>| a.zip(b).map(|(a, b)| a + b).or(a).or(b);
    narrowed(
        merged(
            frames,
            None,
            &|at| values[at].map(i128::from),
            add,
            &|sum| sum,
        ),
        column,
    )
}

impl Aggregate<'_> {
    /// The figure of each row's frame. There is a frame for each place of the sequence.
    pub fn over(self, sequence: &Sequence, frames: &[Span]) -> Result<Column> {
        let by_place = match self.column {
            None => Column::of_counts(frames.iter().map(Span::len)),
            Some(column) => {
                let sorted = |column: &Column| column.take(sequence.rows.clone());
                self.by_place(&sorted(column), self.with.map(sorted), frames)?
            }
        };
        Ok(self.in_its_unit(sequence.unsorted(&by_place)))
    }

    fn by_place(self, column: &Column, with: Option<Column>, frames: &[Span]) -> Result<Column> {
        let totals = |values: &[f64], figure: &dyn Fn(Total) -> f64| {
            merged(
                frames,
                Total::default(),
                &|at| Total::of(values[at]),
                Total::merged,
                figure,
            )
        };
        let moments = |figure: &dyn Fn(Moments) -> f64| -> Result<Vec<f64>> {
            let values = numbers(column)?;
            Ok(merged(
                frames,
                Moments::of(&[]),
                &|at| Moments::of(&values[at..=at]),
                Moments::merged,
                figure,
            ))
        };
        Ok(Column::of_numbers(match self.statistic {
            Statistic::Rows | Statistic::Share => unreachable!("they take no column"),
            Statistic::Count => {
                let ones = Vec::from_iter(column.is_missing().iter().map(|gap| f64::from(!gap)));
                return Ok(Column::of_counts(
                    totals(&ones, &Total::sum)
                        .iter()
                        .map(|count| *count as usize),
                ));
            }
            Statistic::Distinct => return Ok(distinct_counts(column, frames)),
            Statistic::Sum if has_whole_sums(column.kind) => return whole_sums(column, frames),
            Statistic::Sum | Statistic::Mean => {
                let values = numbers(column)?;
                let (sum, is_mean) = (summing(&values), self.statistic == Statistic::Mean);
                totals(&values, &|total| {
                    sum(total) / if is_mean { total.count } else { 1.0 }
                })
            }
            Statistic::Min | Statistic::Max => {
                let ranks = Key::new(column, self.statistic == Statistic::Max).ranks();
                let item = |at: usize| (ranks[at], at as u32);
                let places = merged(frames, (u64::MAX, NO_ROW), &item, Ord::min, &|(_, at)| at);
                return Ok(column.take_or_missing(&places));
            }
            Statistic::Median => percentiles(column, 0.5, frames)?,
            Statistic::Percentile => percentiles(column, self.share, frames)?,
            Statistic::Deviation => moments(&Moments::deviation)?,
            Statistic::Variance => moments(&Moments::variance)?,
            Statistic::Skewness => moments(&Moments::skewness)?,
            Statistic::Kurtosis => moments(&Moments::kurtosis)?,
            Statistic::Correlation => {
                let (x, y) = (numbers(column)?, numbers(with.as_ref().unwrap_or(column))?);
                merged(
                    frames,
                    Paired::default(),
                    &|at| Paired::of(x[at], y[at]),
                    Paired::merged,
                    &Paired::correlation,
                )
            }
        }))
    }
}
