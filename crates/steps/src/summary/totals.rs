//! Totals, which are worked out from the rows and only shown.

use super::lines::Lines;
use notebook::Result;
use notebook::steps::Totalling;
use recipe::Made;
use table::ops::groups::Groups;
use table::{Column, Table};

/// The lines of a summary, gathered by its first few keys.
pub struct Level {
    keys: usize,
    pub of_line: Groups,
}

impl Level {
    /// Gathers the lines by so many of their keys.
    pub fn new(lines: &Lines, keys: usize) -> Self {
        let columns = Vec::from_iter(&lines.keys[..keys]);
        Self {
            keys,
            of_line: Groups::of(&columns, lines.len()),
        }
    }

    /// The table's rows, gathered so.
    pub fn groups(&self, lines: &Lines) -> Groups {
        Groups {
            of_row: stats::pick(&self.of_line.of_row, &lines.groups.of_row),
            first: self.of_line.first.clone(),
        }
    }
}

/// A row as it is shown.
#[derive(Clone, Copy)]
struct Shown {
    /// Its line, or for a total the last that it covers.
    line: usize,
    /// For a total, how many keys its lines share.
    shared: Option<usize>,
    /// Its place among the lines and then each level's totals.
    place: u32,
}

fn interleaved(lines: usize, levels: &[Level]) -> Vec<Shown> {
    let mut shown = vec![];
    for line in 0..lines {
        shown.push(Shown {
            line,
            shared: None,
            place: line as u32,
        });
        let mut start = lines as u32;
        for Level { keys, of_line } in levels {
            let group = of_line.of_row[line];
            if of_line.of_row.get(line + 1) != Some(&group) {
                shown.push(Shown {
                    line,
                    shared: Some(*keys),
                    place: start + group,
                });
            }
            start += of_line.len() as u32;
        }
    }
    shown
}

/// The key at a position as text, so that it can say "Total".
fn labels(key: &Column, at: usize, shown: &[Shown]) -> Column {
    let key = key.formatted();
    let label = |row: &Shown| {
        let own = key.get(row.line).text().map(|_| key.shown(row.line));
        match row.shared {
            Some(0) if at == 0 => Some("Total".into()),
            Some(shared) if at >= shared => Some(String::new()),
            Some(shared) if at + 1 == shared => {
                Some(format!("{} total", own.as_deref().unwrap_or("(missing)")))
            }
            _ => own,
        }
    };
    let mut labels = Column::of_texts(shown.iter().map(label)).named(&key.name);
    labels.details.label = key.details.label;
    labels
}

/// Gives a summary's columns for the groups of its lines, or for those of a level.
type FiguresOf<'a> = &'a dyn Fn(&Groups, Option<&Level>) -> Result<Vec<Column>>;

/// The summary of some lines. The last `total_columns` of its figures are totals.
pub fn summary(
    lines: &Lines,
    totalling: Totalling,
    total_columns: usize,
    figures: FiguresOf,
) -> Result<Made> {
    let own = figures(&lines.groups, None)?;
    let data = &own[..own.len() - total_columns];
    let mut made = Made::of_columns([&lines.keys[..], data].concat());
    let depth = match totalling {
        _ if lines.len() == 0 || own.is_empty() => 0,
        Totalling::None => 0,
        Totalling::Grand => lines.keys.len().min(1),
        Totalling::Subtotals => lines.keys.len(),
    };
    if depth == 0 {
        return Ok(made);
    }
    let levels = Vec::from_iter((0..depth).rev().map(|keys| Level::new(lines, keys)));
    let mut parts = vec![own];
    for level in &levels {
        parts.push(figures(&level.groups(lines), Some(level))?);
    }
    let shown = interleaved(lines.len(), &levels);
    let places = Vec::from_iter(shown.iter().map(|row| row.place));
    let mut table = Table {
        rows: shown.len(),
        ..Table::default()
    };
    for (at, key) in lines.keys.iter().enumerate() {
        table.add(labels(key, at, &shown));
    }
    for (at, first) in parts[0].iter().enumerate() {
        let all = Column::stacked(&Vec::from_iter(parts.iter().map(|part| part[at].clone())));
        table.add(all.take(places.clone()).dense().named(&first.name));
    }
    let totals = &mut made.result.totals;
    totals.rows = Vec::from_iter((0..shown.len()).filter(|row| shown[*row].shared.is_some()));
    totals.columns = table.schema().split_off(made.table.columns.len());
    made.shown = Some(table);
    Ok(made)
}
