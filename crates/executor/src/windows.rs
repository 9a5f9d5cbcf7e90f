//! Window functions.

use crate::grouping::Measure;
use crate::ordering::keys;
use crate::rows::Rows;
use crate::run::{Need, Run};
use notebook::expr::{Edge, Expr, Operator, Slot, Window, Windowed};
use notebook::functions::Function;
use notebook::plan::{Made, Node};
use notebook::{Kind, Problem, Result, refuse};
use table::limits::table_fits;
use table::ops::groups::Groups;
use table::ops::join::stack;
use table::ops::window::{Sequence, Span, Standing, frames};
use table::{Column, NO_ROW, Reach};

/// The rows in one window's order, with the values that put them so.
struct Sorted {
    per: Vec<Column>,
    by: Vec<Column>,
    sequence: Sequence,
}

/// An aggregate that cannot slide takes each distinct frame as a group of its own.
fn frame_by_frame(measure: &Measure, sequence: &Sequence, frames: &[Span]) -> Result<Column> {
    let runs = || frames.chunk_by(|a, b| a == b);
    let size = runs().map(|run| run[0].len() as f64).sum();
    table_fits(
        size,
        8,
        "This window",
        "Give it a narrower frame, or smaller partitions.",
    )?;
    let (mut groups, mut rows, mut of_place) = (
        Groups {
            of_row: vec![],
            first: vec![],
        },
        vec![],
        vec![],
    );
    for (run, group) in runs().zip(0..) {
        groups.first.push(rows.len() as u32);
        rows.extend_from_slice(&sequence.rows[run[0].start as usize..run[0].end as usize]);
        groups.of_row.resize(rows.len(), group);
        of_place.resize(of_place.len() + run.len(), group);
    }
    Ok(sequence.unsorted(&measure.on(rows).of(&groups)?.take(of_place)))
}

/// Which rows a window's value depends on.
fn reach(window: &Window) -> Reach {
    let frame = &window.frame;
    let is_whole = (&frame.start, &frame.end) == (&Edge::Unbounded, &Edge::Unbounded)
        || window.order.is_empty() && frame.is_by_value;
    match (window.function, &frame.end) {
        (Windowed::Lag, _) if window.arguments.get(1) != Some(&Expr::count(0)) => Reach::Earlier,
        (Windowed::Lag | Windowed::Lead, _) => Reach::Nearby,
        _ if is_whole => Reach::All,
        (_, Edge::Preceding(far)) if *far != Expr::count(0) => Reach::Earlier,
        _ => Reach::Nearby,
    }
}

impl Run<'_> {
    pub fn windows(&mut self, input: &Node, calls: &[Made]) -> Result<Rows> {
        let mut rows = self.node(input, Need::Order)?;
        let mut latest: Option<(&Window, Sorted)> = None;
        for (slot, call) in calls {
            let Expr::Window(window) = call else {
                unreachable!("each is a window");
            };
            let sorted = match latest.take() {
                Some((last, sorted))
                    if (&last.per, &last.order) == (&window.per, &window.order) =>
                {
                    sorted
                }
                _ => self.sorted(window, &rows)?,
            };
            let column = self
                .window(window, &sorted, &rows)
                .map_err(|problem| self.placed(slot, problem))?;
            rows.add(slot, column.keyed_by(sorted.per.iter().chain(&sorted.by)));
            latest = Some((window, sorted));
        }
        Ok(rows)
    }

    fn placed(&self, slot: &Slot, problem: Problem) -> Problem {
        match notebook::expr::Place::named_in(&problem.message) {
            Some(_) => problem,
            None => self.problem(slot, &problem.message),
        }
    }

    fn sorted(&self, window: &Window, rows: &Rows) -> Result<Sorted> {
        let per = self.each(&window.per, rows)?;
        let by = self.each(window.order.iter().map(|term| &term.value), rows)?;
        let sequence = Sequence::new(
            &Vec::from_iter(&per),
            &keys(&by, &window.order),
            rows.count(),
        );
        Ok(Sorted { per, by, sequence })
    }

    fn window(&self, window: &Window, sorted: &Sorted, rows: &Rows) -> Result<Column> {
        let standing = |kind: Kind, figure: &dyn Fn(Standing) -> f64| {
            Ok(sorted
                .sequence
                .standings(kind, figure)
                .made_from(&sorted.by)
                .reaching(Reach::All))
        };
        let counting =
            |count: &dyn Fn(Standing) -> u32| standing(Kind::Integer, &|each| count(each).into());
        let column = match window.function {
            Windowed::RowNumber => return counting(&|each| each.row + 1),
            Windowed::Rank => return counting(&|each| each.before + 1),
            Windowed::DenseRank => return counting(&|each| each.values_before + 1),
            Windowed::PercentRank => {
                return standing(Kind::Number, &|each| {
                    f64::from(each.before) / f64::from((each.size - 1).max(1))
                });
            }
            Windowed::CumeDist => {
                return standing(Kind::Number, &|each| {
                    f64::from(each.through) / f64::from(each.size)
                });
            }
            Windowed::Ntile => {
                let parts = self.whole(
                    &window.arguments[0],
                    1,
                    "ntile takes a whole number, 1 or more.",
                )?;
                return counting(&|each| each.tile(parts.try_into().unwrap_or(u32::MAX)));
            }
            Windowed::Summary(summary) => {
                let measure = self.measure(summary, &window.arguments, window.distinct, rows)?;
                let (sequence, frames) = (&sorted.sequence, self.frames(window, sorted, rows)?);
                match measure.aggregate() {
                    Some(aggregate) => measure.finished(aggregate.over(sequence, &frames)?),
                    None => frame_by_frame(&measure, sequence, &frames)?,
                }
            }
            _ => self.of_another_row(window, sorted, rows)?,
        };
        let reach = reach(window);
        Ok(column.reaching(if reach == Reach::All {
            rows.table.reach()
        } else {
            reach
        }))
    }

    fn of_another_row(&self, window: &Window, sorted: &Sorted, rows: &Rows) -> Result<Column> {
        let (sequence, values) = (&sorted.sequence, self.evaluate(&window.arguments[0], rows)?);
        let skipping = window.skips_missing.then_some(&values);
        let n = |least: i64| {
            let from = if least == 1 { ", 1 or more" } else { "" };
            let rule = format!(
                "The second argument of {} must be one whole number{from}.",
                window.function.name()
            );
            window
                .arguments
                .get(1)
                .map_or(Ok(1), |n| self.whole(n, least, &rule))
        };
        let mut found = match window.function {
            Windowed::Lag => sequence.shifted(-n(-i64::MAX)?, skipping),
            Windowed::Lead => sequence.shifted(n(-i64::MAX)?, skipping),
            Windowed::Last => sequence.nth(&self.frames(window, sorted, rows)?, -1, skipping),
            _ => sequence.nth(&self.frames(window, sorted, rows)?, n(1)?, skipping),
        };
        let Some(otherwise) = window.arguments.get(2) else {
            return Ok(values.take_or_missing(&found).made_from([&values]));
        };
        let Some(both) = stack(&[values.clone(), self.evaluate(otherwise, rows)?]) else {
            refuse!(
                "The default of {} must be {}, as its values are.",
                window.function.name(),
                values.kind
            );
        };
        for (found, own) in found.iter_mut().zip(rows.count() as u32..) {
            *found = if *found == NO_ROW { own } else { *found };
        }
        Ok(both.take(found).dense())
    }

    fn frames(&self, window: &Window, sorted: &Sorted, rows: &Rows) -> Result<Vec<Span>> {
        let edges = |edge: &Edge, is_end: bool| {
            let (far, is_before) = match edge {
                Edge::Unbounded => return Ok(sorted.sequence.edges_by_rows(None, is_end)),
                Edge::Current if window.frame.is_by_value => {
                    return Ok(sorted.sequence.edges_of_ties(is_end));
                }
                Edge::Current => return Ok(sorted.sequence.edges_by_rows(Some(0), is_end)),
                Edge::Preceding(far) => (far, true),
                Edge::Following(far) => (far, false),
            };
            if window.frame.is_by_value {
                return self.edges_by_value(window, sorted, rows, (far, is_before), is_end);
            }
            let far = self.whole(far, 0, "A frame of ROWS takes whole numbers, 0 or more.")?;
            Ok(sorted
                .sequence
                .edges_by_rows(Some(if is_before { -far } else { far }), is_end))
        };
        Ok(frames(
            edges(&window.frame.start, false)?,
            edges(&window.frame.end, true)?,
        ))
    }

    fn edges_by_value(
        &self,
        window: &Window,
        sorted: &Sorted,
        rows: &Rows,
        (far, is_before): (&Expr, bool),
        is_end: bool,
    ) -> Result<Vec<u32>> {
        let unfit = || {
            Problem::new(
                "A RANGE takes a distance of 0 or more: a number for numbers, and an INTERVAL \
                 for times.",
            )
        };
        let is_a_distance =
            |far: &Column| (far.kind.is_numeric() || far.kind.is_clock()) && far.floats()[0] >= 0.0;
        self.constant(far)?
            .filter(is_a_distance)
            .ok_or_else(unfit)?;
        let term = &window.order[0];
        let operator = if is_before == term.descending {
            Operator::Add
        } else {
            Operator::Subtract
        };
        let mut bounds = operator.of([term.value.clone(), far.clone()]);
        if let Expr::Slot(Slot {
            places: Some(1..=9),
            ..
        }) = term.value
        {
            bounds = Function::Round.of([bounds, Expr::count(9)]);
        }
        let key = keys(&sorted.by, &window.order)[0];
        sorted
            .sequence
            .edges_by_value(key, &self.evaluate(&bounds, rows)?, is_end)
            .ok_or_else(unfit)
    }
}
