//! Cells that are merged: across, they group names, and down, they stand for each of their rows.

use super::cells::{Area, Cell, SheetRow, cells_fit};
use notebook::Result;
use std::collections::BTreeMap;
use std::ops::Range;

/// The runs of a row's cells that are merged across, by their places among the used columns.
pub fn across(areas: &[Area], row: usize, used: &[usize]) -> Vec<Range<usize>> {
    let place = |column: usize| used.partition_point(|other| *other < column);
    let own = areas
        .iter()
        .filter(|area| area.rows.contains(&row) && area.columns.len() > 1);
    let mut runs: Vec<_> = own
        .map(|area| place(area.columns.start)..place(area.columns.end))
        .collect();
    runs.sort_unstable_by_key(|run| run.start);
    runs
}

/// Each copy that would fill a merged cell's rows, as the row's place, the column and the cell.
pub fn copies_down(areas: &[Area], body: &[SheetRow]) -> Result<Vec<(usize, usize, Cell)>> {
    let mut copies = vec![];
    for area in areas.iter().filter(|area| area.rows.len() > 1) {
        let place = |row: usize| body.partition_point(|(other, _)| *other < row);
        let (top, column) = (place(area.rows.start), area.columns.start);
        let own = body.get(top).filter(|(row, _)| *row == area.rows.start);
        let Some((_, cell)) = own.and_then(|(_, cells)| cells.iter().find(|(at, _)| *at == column))
        else {
            continue;
        };
        copies.extend((top + 1..place(area.rows.end)).map(|at| (at, column, cell.clone())));
        cells_fit(copies.len() as f64)?;
    }
    Ok(copies)
}

/// Makes the copies. Gives each column that got some, and whether those are numbers.
pub fn fill(copies: Vec<(usize, usize, Cell)>, body: &mut [SheetRow]) -> BTreeMap<usize, bool> {
    let mut filled = BTreeMap::new();
    for (at, column, cell) in copies {
        *filled.entry(column).or_default() |= cell.is_number();
        body[at].1.push((column, cell));
    }
    filled
}
