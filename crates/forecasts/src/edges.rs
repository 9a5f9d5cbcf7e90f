//! Periods that the table holds only a part of, or nothing of.

use crate::calendar::{Calendar, DAYS_IN_A_YEAR};
use crate::totals::{Total, Totals};
use std::ops::Range;

/// With so many rows expected, a period without them is no accident.
const MANY_ROWS: f64 = 30.0;

/// Whether the first period and the last are only partly there. One is if its rows start later or
/// stop sooner than nearly all other periods' do, or are far fewer.
pub fn are_partial(whole: &Totals, calendar: &Calendar, holds_one_time: bool) -> [bool; 2] {
    let filled = Vec::from_iter(
        (whole.first..)
            .zip(&whole.all)
            .filter(|(_, total)| total.rows > 0),
    );
    if filled.len() < 3 {
        return [false; 2];
    }
    [0, 1].map(|side| {
        let unused = |(period, total): &(i64, &Total)| {
            let bounds = calendar.bounds(*period);
            (total.ticks[side] - bounds[side]).abs() as f64 / (bounds[1] - bounds[0]) as f64
        };
        let (edge, others) = if side == 0 {
            filled.split_first()
        } else {
            filled.split_last()
        }
        .expect("there are three");
        let longest_wait = stats::quantile(&mut Vec::from_iter(others.iter().map(unused)), 0.95);
        // Only the periods nearby count, since a business grows.
        let near = others.len().min(30);
        let near = if side == 0 {
            &others[..near]
        } else {
            &others[others.len() - near..]
        };
        let fewest = stats::least(near.iter().map(|(_, total)| f64::from(total.rows)));
        let is_cut_short = !holds_one_time && unused(edge) > longest_wait + 0.02;
        is_cut_short || (fewest >= 8.0 && f64::from(edge.1.rows) < 0.5 * fewest)
    })
}

/// The runs of over a week in which a busy table has no rows at all, unless it has none at that
/// time of another year. A file is more likely missing there than the business closed.
pub fn outages(whole: &Totals, calendar: &Calendar) -> Vec<Range<i64>> {
    let (usual, year) = (
        whole.usual_rows(),
        calendar.periods_in(DAYS_IN_A_YEAR).round() as i64,
    );
    let is_empty = |period: i64| {
        usize::try_from(period - whole.first)
            .ok()
            .and_then(|at| whole.all.get(at))
            .is_some_and(|total| total.rows == 0)
    };
    let filled = whole.all.iter().filter(|total| total.rows > 0).count() as f64;
    let (mut outages, mut start) = (vec![], whole.first);
    for run in whole.all.chunk_by(|a, b| (a.rows == 0) == (b.rows == 0)) {
        let (length, end) = (run.len() as f64, start + run.len() as i64);
        let middle = (start + end) / 2;
        let recurs = length < year as f64 && (is_empty(middle - year) || is_empty(middle + year));
        let expected = length * usual * filled / (whole.all.len() as f64 - length);
        if run[0].rows == 0 && length > calendar.periods_in(7.0) && expected >= MANY_ROWS && !recurs
        {
            // A file for one month often has a few rows of the next.
            let is_stub = |period: i64| {
                i64::from(f64::from(whole.all[(period - whole.first) as usize].rows) < usual / 4.0)
            };
            outages.push(start - is_stub(start - 1)..end + is_stub(end));
        }
        start = end;
    }
    outages
}
