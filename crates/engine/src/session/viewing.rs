//! What the page asks of a table that it shows: windows, searches and selections.

use crate::session::outputs::{Outputs, Search};
use files::needs_guard;
use notebook::format::{count, exact, shortened};
use notebook::result::{Found, Rectangle, Selected, Spot, Window, WindowColumn};
use notebook::{Kind, Result, clock, refuse};
use recipe::Output;
use std::ops::Range;
use table::find::Matches;
use table::format::automatic;
use table::{Column, Value};

const LONGEST_CELL: usize = 1000;
const MOST_COPIED_CELLS: u64 = 2_000_000;
const MOST_COPIED_BYTES: usize = 100_000_000;

/// A rectangle of what a cell shows.
pub fn window(
    outputs: &mut Outputs,
    cell: &str,
    rows: Range<usize>,
    columns: Range<usize>,
) -> Result<Window> {
    let output = outputs.of(cell)?;
    let table = output.shown();
    let column = |at: usize| {
        let column = &table.columns[at];
        let text = |row: usize| {
            column
                .get(row)
                .text()
                .map(|text| shortened(&text, LONGEST_CELL))
        };
        WindowColumn {
            kind: column.kind,
            values: (rows.start..rows.end.min(table.rows)).map(text).collect(),
            glance: outputs.cache.glance(&output, at),
        }
    };
    Ok(Window {
        first_row: rows.start,
        first_column: columns.start,
        columns: (columns.start..columns.end.min(table.columns.len()))
            .map(column)
            .collect(),
    })
}

/// The next cell that shows a text.
pub fn find(
    outputs: &mut Outputs,
    cell: &str,
    text: String,
    from: Spot,
    backwards: bool,
) -> Result<Option<Found>> {
    let output = outputs.of(cell)?;
    let of = output.lineage.last().key;
    outputs
        .search
        .take_if(|last| last.of != of || last.text != text);
    let search = outputs.search.get_or_insert_with(|| Search {
        of,
        matches: Matches::of(output.shown(), &text),
        text,
    });
    Ok(search.matches.next(from, backwards))
}

/// As much of a rectangle as the table has.
fn within(output: &Output, cells: Rectangle) -> (Range<usize>, Range<usize>) {
    let cut = |range: Range<usize>, end: usize| range.start.min(end)..range.end.min(end);
    let table = output.shown();
    (
        cut(cells.rows(), table.rows),
        cut(cells.columns(), table.columns.len()),
    )
}

/// Totals count only where nothing else is selected, or they would count twice.
pub fn selection(output: &Output, cells: Rectangle) -> Selected {
    let ((rows, mut columns), own) = (within(output, cells), output.table.columns.len());
    let mut skipped = output.result.totals.rows.clone();
    skipped.retain(|row| rows.contains(row));
    if skipped.len() == rows.len() {
        skipped.clear();
    }
    let mut selected = Selected {
        skips_totals: !skipped.is_empty() || (columns.start < own && own < columns.end),
        ..Selected::default()
    };
    if columns.start < own {
        columns.end = columns.end.min(own);
    }
    let (mut numbers, mut lengths, mut displays) = (Sum::default(), Sum::default(), vec![]);
    for column in &output.shown().columns[columns] {
        let before = numbers.count;
        for row in rows
            .clone()
            .filter(|row| skipped.binary_search(row).is_err())
        {
            match column.get(row) {
                Value::Missing => continue,
                Value::Integer(whole) => numbers.add(whole as f64),
                Value::Number(number) => numbers.add(number),
                Value::Duration(micros) => lengths.add(micros as f64),
                _ => {}
            }
            selected.count += 1;
        }
        if numbers.count > before {
            displays.push(&column.details.display);
        }
    }
    displays.dedup();
    let number = |value: f64| match displays[..] {
        [Some(chosen)] if !chosen.automatic => chosen.text(value),
        _ => automatic("", &[value]).map_or(exact(value), |display| {
            notebook::details::Display {
                plain: false,
                ..display
            }
            .text(value)
        }),
    };
    let length = |micros: f64| clock::readable_seconds(micros / 1e6);
    selected.figures = numbers.figures(&number).or(lengths.figures(&length));
    selected
}

/// A sum that keeps what rounding drops, so that millions of cents still add up.
#[derive(Default)]
struct Sum {
    total: f64,
    dropped: f64,
    count: usize,
}

impl Sum {
    fn add(&mut self, value: f64) {
        let corrected = value - self.dropped;
        let total = self.total + corrected;
        self.dropped = (total - self.total) - corrected;
        (self.total, self.count) = (total, self.count + 1);
    }

    fn figures(&self, text: &dyn Fn(f64) -> String) -> Option<(String, String)> {
        (self.count > 0).then(|| (text(self.total), text(self.total / self.count as f64)))
    }
}

/// Text as a spreadsheet pastes it into one cell, and never runs it.
fn pasteable(text: &str) -> String {
    let guard = if needs_guard(text) { "'" } else { "" };
    if text.contains(['\t', '\n', '\r', '"']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

fn copied_value(column: &Column, row: usize) -> String {
    match column.get(row) {
        Value::Text(text) => pasteable(text),
        // A spreadsheet keeps 15 digits, and those past them are the noise of arithmetic.
        Value::Number(number) => exact(format!("{number:.14e}").parse().unwrap_or(number)),
        _ if column.kind == Kind::Date => column.shown(row),
        value => value.to_string(),
    }
}

/// With tabs between the columns, and a line for each row.
pub fn copied(output: &Output, cells: Rectangle, with_names: bool) -> Result<String> {
    let (rows, columns) = within(output, cells);
    let columns = &output.shown().columns[columns];
    let too_much = format!(
        "That is too much to copy: the limit is {} cells or 100 MB. Download the table instead.",
        count(MOST_COPIED_CELLS as usize)
    );
    if rows.len() as u64 * columns.len() as u64 > MOST_COPIED_CELLS {
        refuse!("{too_much}");
    }
    let line =
        |text: &dyn Fn(&Column) -> String| Vec::from_iter(columns.iter().map(text)).join("\t");
    let names = with_names.then(|| line(&|column| pasteable(&column.name)));
    let mut text = String::new();
    for line in names
        .into_iter()
        .chain(rows.map(|row| line(&|column| copied_value(column, row))))
    {
        text.extend([&line, "\n"]);
        if text.len() > MOST_COPIED_BYTES {
            refuse!("{too_much}");
        }
    }
    text.pop();
    Ok(text)
}

/// The exact text of some columns in one row.
pub fn row(output: &Output, row: usize, columns: &[String]) -> Result<Vec<String>> {
    if row >= output.table.rows {
        refuse!("That row is no longer in the table.");
    }
    let text = |name: &String| {
        output
            .table
            .find(name)
            .map_or(String::new(), |column| column.get(row).to_string())
    };
    Ok(columns.iter().map(text).collect())
}
