//! The part of a cell's table that a report shows.

use notebook::Cell;
use notebook::format::shortened;
use notebook::result::{CellResult, Grid};
use notebook::steps::Role;
use table::{Column, Table};

const SOURCE_ROWS: usize = 5;
const SUMMARY_ROWS: usize = 50;
const MOST_COLUMNS: usize = 12;
const LONGEST_TEXT: usize = 120;

/// How many rows of a cell's table a report shows. For most cells it is none.
pub fn reported_rows(cell: &Cell, result: &CellResult) -> usize {
    match cell.role() {
        _ if cell.off || cell.unreported => 0,
        Role::Source => SOURCE_ROWS,
        Role::Branch if result.sections.is_empty() || cell.step == "compare_models" => SUMMARY_ROWS,
        _ => 0,
    }
}

/// The first rows as text, and any grand total. Where not all columns fit, those that the cell made
/// take the last places.
pub fn excerpt(table: &Table, result: &CellResult, rows: usize) -> Grid {
    let beyond = table.columns.iter().skip(MOST_COLUMNS);
    let made: Vec<&Column> = beyond
        .filter(|column| {
            result.written.contains(&column.name) || result.totals.columns.contains(&column.info())
        })
        .take(MOST_COLUMNS / 2)
        .collect();
    let columns: Vec<Column> = table
        .columns
        .iter()
        .take(MOST_COLUMNS - made.len())
        .chain(made)
        .map(Column::formatted)
        .collect();
    let text = |column: &Column, row: usize| shortened(&column.shown(row), LONGEST_TEXT);
    let names: Vec<&String> = columns.iter().map(|column| &column.name).collect();
    let row = |row: usize| columns.iter().map(|column| text(column, row)).collect();
    let grand_total = result.totals.rows.last().filter(|last| **last >= rows);
    Grid::new(
        &names,
        (0..table.rows.min(rows))
            .chain(grand_total.copied())
            .map(row),
    )
}
