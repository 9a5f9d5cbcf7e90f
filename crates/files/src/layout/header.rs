//! Whether a table has a header.

use super::rows::{Row, filled, is_date, is_gap, is_value, is_year, names_a_time};
use table::parse::{is_missing_marker, is_typed, number};

/// Whether the first row names the columns.
pub fn has_header(rows: &[Row]) -> bool {
    let Some((first, body)) = rows.split_first() else {
        return false;
    };
    let below = |at: usize| {
        body.iter()
            .filter_map(move |row| row.get(at))
            .filter(|cell| !is_missing_marker(cell))
    };
    let (mut names, mut values, mut repeats, mut years) = (0, 0, 0, 0);
    for (at, cell) in first
        .iter()
        .enumerate()
        .filter(|(_, cell)| !is_missing_marker(cell))
    {
        let numeric = |cell: &String| is_typed(cell) || cell.bytes().all(|c| c.is_ascii_digit());
        let typed_below = below(at).filter(|cell| numeric(cell)).count() * 2 > below(at).count();
        match numeric(cell) {
            // Years or dates over other numbers name the columns of a wide table.
            true if typed_below
                && (is_year(cell) && !below(at).any(|cell| is_year(cell))
                    || is_date(cell) && !below(at).any(|cell| is_date(cell))) =>
            {
                years += 1
            }
            true if typed_below || body.is_empty() => values += 1,
            false if typed_below => names += 1,
            _ => repeats += usize::from(below(at).any(|other| other == cell)),
        }
    }
    let is_count = first.len() > 2
        && first
            .iter()
            .skip_while(|cell| cell.is_empty())
            .zip(0..)
            .all(|(cell, n)| *cell == n.to_string())
        && first[0].is_empty();
    if is_count
        || (years > 0
            && values == 0
            && years + names > 1 - usize::from(first.len() == 2 && !is_typed(&first[0])))
    {
        true
    } else if names + values + years > 0 {
        names > 0
            && (names * 2 >= values
                || first
                    .iter()
                    .filter(|cell| is_typed(cell))
                    .collect::<std::collections::HashSet<_>>()
                    .len()
                    == values + years)
    } else {
        repeats * 2 <= filled(first) || first.len() == 1
    }
}

/// Whether the first row names the columns by numbers or times, as in `team,0,1,2`.
pub fn has_numbered_header(rows: &[Row]) -> bool {
    let Some((first, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else {
        return false;
    };
    let start = first.iter().take_while(|cell| !is_value(cell)).count();
    let times = |row: &Row| {
        let cells = || row.iter().skip(start).filter(|cell| !is_gap(cell));
        cells()
            .all(|cell| names_a_time(cell))
            .then(|| cells().count())
    };
    let rows_of_times = body.iter().filter(|row| times(row) > Some(0)).count();
    if times(first) > Some(1) && rows_of_times * 2 < body.len() {
        return true;
    }
    let Some(own) = rising(first, start).filter(|own| own.len() > 2 && body.len() > 1) else {
        return false;
    };
    let others: Vec<Vec<f64>> = body.iter().filter_map(|row| rising(row, start)).collect();
    let has_decimals = |row: &Row| row.iter().skip(start).any(|cell| cell.contains(['.', ',']));
    let is_other_sort = !has_decimals(first) && body.iter().all(has_decimals);
    let is_even = |numbers: &[f64]| {
        let mut steps = numbers.windows(2).map(|pair| pair[1] - pair[0]);
        steps.all(|step| (step - (numbers[1] - numbers[0])).abs() < 1e-9)
    };
    let is_count = own[1] == own[0] + 1.0 && (own[0] == 0.0 || (own[0] == 1.0 && own.len() > 3));
    if is_even(&own) {
        let is_alone = !others.iter().any(|other| is_even(other));
        is_other_sort || (is_alone && (is_count || start > 0))
    } else {
        others.is_empty() && (is_other_sort || own.len() > 5)
    }
}

/// The numbers from a cell on, if each is greater than the last.
fn rising(row: &Row, start: usize) -> Option<Vec<f64>> {
    let numbers = row.iter().skip(start).filter(|cell| !is_gap(cell));
    let numbers: Vec<f64> = numbers
        .map(|cell| number::parse(cell, false)?.value.to_string().parse().ok())
        .collect::<Option<_>>()?;
    numbers.is_sorted_by(|a, b| a < b).then_some(numbers)
}
