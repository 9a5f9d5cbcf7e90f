//! Some rows of a table, for a tab of a result.

use notebook::format::{count, shortened};
use notebook::result::{Block, Grid};
use table::{Column, Table};

/// The most rows that a tab lists.
pub const LISTED: usize = 100;
const COLUMNS: usize = 8;
const LONGEST_TEXT: usize = 60;

/// A sentence, and the first of some rows with their numbers. The `leading` columns come first.
pub fn listing(about: &str, table: &Table, rows: &[u32], leading: &[&String]) -> [Block; 2] {
    let first = table.take(rows[..rows.len().min(LISTED)].to_vec());
    let (ahead, behind): (Vec<&Column>, Vec<&Column>) = first
        .columns
        .iter()
        .partition(|column| leading.contains(&&column.name));
    let columns = Vec::from_iter(
        ahead
            .into_iter()
            .chain(behind)
            .take(COLUMNS)
            .map(Column::formatted),
    );
    let names = Vec::from_iter(
        ["Row"]
            .into_iter()
            .chain(columns.iter().map(|column| &*column.name)),
    );
    let line = |at: usize| {
        let values = columns
            .iter()
            .map(|column| shortened(&column.shown(at), LONGEST_TEXT));
        [count(rows[at] as usize + 1)]
            .into_iter()
            .chain(values)
            .collect()
    };
    let cut = if rows.len() > LISTED {
        format!(" These are the first {LISTED}.")
    } else {
        String::new()
    };
    [
        Block::Sentence(format!("{about}{cut}")),
        Block::Grid(Grid::new(&names, (0..first.rows).map(line))),
    ]
}
