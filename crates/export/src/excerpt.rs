//! The part of a cell's table that readers see.

use notebook::format::shortened;
use notebook::result::{CellResult, Grid};
use table::{Column, Table};

/// The rows and columns that fit on paper.
pub const IN_PRINT: [usize; 2] = [50, 16];
/// Those of a table that scrolls.
pub const ON_SCREEN: [usize; 2] = [200, 40];
const LONGEST_TEXT: usize = 120;

/// The first rows as text, and any grand total. Where not all columns fit, those that the cell made
/// take the last places.
pub fn excerpt(table: &Table, result: &CellResult, [rows, most_columns]: [usize; 2]) -> Grid {
    let beyond = table.columns.iter().skip(most_columns);
    let made: Vec<&Column> = beyond
        .filter(|column| {
            result.written.contains(&column.name) || result.totals.columns.contains(&column.info())
        })
        .take(most_columns / 2)
        .collect();
    let columns: Vec<Column> = table
        .columns
        .iter()
        .take(most_columns - made.len())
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
