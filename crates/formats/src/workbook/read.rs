//! A workbook's sheet as columns.

use super::book::Book;
use super::cells::{Cell, SheetRow};
use super::own::{Own, as_recorded};
use crate::panics::without_panics;
use crate::recorded::{RECORD, restore};
use files::layout::{Row, filled, rows_above};
use files::{Raw, Reader, names_a_length, too_many_columns};
use notebook::format::shortened;
use notebook::{Kind, Result, refuse};
use std::collections::BTreeSet;
use table::parse::convert::widened;
use table::{Builder, Column, Value};

/// The layout is judged from so many rows, and so much of each cell.
const SAMPLE_ROWS: usize = 300;
const SAMPLE_LETTERS: usize = 1000;

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    without_panics(|| read_sheet(&mut Book::open(&bytes)?, reader))
}

fn record_in(book: &mut Book, names: &[String]) -> Option<notebook::Json> {
    names.iter().find(|name| *name == RECORD)?;
    let cells = book
        .cells(RECORD)
        .ok()?
        .rows
        .into_iter()
        .flat_map(|(_, cells)| cells);
    let pieces = cells.filter_map(|(_, cell)| {
        if let Cell::Text(text) = cell {
            Some(text.to_string())
        } else {
            None
        }
    });
    pieces.collect::<String>().parse().ok()
}

/// The one that the settings name, or else the first that has cells.
fn choose_sheet(book: &mut Book, mut names: Vec<String>, reader: &mut Reader) -> Result<String> {
    if reader.step.sheet.is_empty() && names.len() > 1 {
        let first_filled = names
            .iter()
            .position(|name| book.cells(name).is_ok_and(|cells| !cells.rows.is_empty()));
        names.rotate_left(first_filled.unwrap_or(0));
    }
    let at = if reader.reading.packing == "zip" && !names.is_empty() {
        0
    } else {
        reader.choose_part(&names, "sheet")?
    };
    Ok(names.swap_remove(at))
}

/// The columns that have a cell in some row.
fn used_columns(rows: &[SheetRow]) -> Vec<usize> {
    let mut used = BTreeSet::new();
    used.extend(
        rows.iter()
            .flat_map(|(_, cells)| cells.iter().map(|(column, _)| *column)),
    );
    used.into_iter().collect()
}

/// Each of a row's cells that is in a used column, with that column's place.
fn placed<'a>(
    cells: &'a [(usize, Cell)],
    used: &'a [usize],
) -> impl Iterator<Item = (usize, &'a Cell)> {
    cells
        .iter()
        .filter_map(|(column, cell)| Some((used.binary_search(column).ok()?, cell)))
}

fn as_text((_, cells): &SheetRow, used: &[usize], format: u64) -> Row {
    let mut row = vec![String::new(); used.len()];
    for (at, cell) in placed(cells, used) {
        row[at] = shortened(
            cell.value(format, &mut String::new()).to_string().trim(),
            SAMPLE_LETTERS,
        );
    }
    row
}

/// A column's values, and apart from them those that are stored as text.
#[derive(Default)]
struct Gathered {
    values: Builder,
    texts: Builder,
}

/// With `all_rows`, blank rows keep their places.
fn gather(
    body: &[SheetRow],
    used: &[usize],
    all_rows: Option<usize>,
    format: u64,
) -> Result<Vec<Gathered>> {
    let length = all_rows.unwrap_or(body.len());
    table::limits::table_fits(
        length as f64,
        used.len(),
        "The sheet",
        "Save a smaller part of it.",
    )?;
    let mut columns: Vec<Gathered> = used.iter().map(|_| Gathered::default()).collect();
    for (position, (row, cells)) in body.iter().enumerate() {
        let position = if all_rows.is_some() {
            row.saturating_sub(1).min(length)
        } else {
            position
        };
        for (at, cell) in placed(cells, used) {
            let Gathered { values, texts } = &mut columns[at];
            if values.len() <= position {
                values.pad_to(position);
                values.push(cell.value(format, &mut String::new()));
                if let Cell::Text(text) = cell {
                    texts.push(Value::Text(text));
                }
            }
        }
    }
    for column in &mut columns {
        column.values.pad_to(length);
    }
    Ok(columns)
}

fn settled(
    Gathered { values, texts }: Gathered,
    name: &str,
    recorded: Option<Kind>,
    reader: &mut Reader,
) -> Raw {
    let mixed = values.mixed;
    let column: Column = values.finish(recorded.unwrap_or(Kind::Text)).named(name);
    if let Some(restored) =
        recorded.and_then(|kind| as_recorded(&column, kind, &texts.finish(Kind::Text)))
    {
        return Raw::new(restored, false);
    }
    if column.kind == Kind::Time && names_a_length(name) {
        return Raw::new(widened(&column, Kind::Duration), false);
    }
    let mut raw = Raw::new(column, mixed);
    // Other text gets the usual treatment of missing markers and dates.
    raw.open = raw.column.kind == Kind::Text && !reader.offer_numbers(&raw);
    raw
}

fn read_sheet(book: &mut Book, reader: &mut Reader) -> Result<Vec<Raw>> {
    reader.reading.format = "spreadsheet".into();
    let (mut names, format) = (book.sheet_names()?, reader.format);
    let record = record_in(book, &names);
    names.retain(|name| name != RECORD || record.is_none());
    let is_alone = names.len() == 1;
    let sheet = choose_sheet(book, names, reader)?;
    let mut rows = book.cells(&sheet)?.rows;
    rows.retain(|(row, _)| *row >= reader.step.skip.unwrap_or(0));
    let used = used_columns(&rows);
    too_many_columns(used.len())?;
    let sample: Vec<Row> = rows
        .iter()
        .take(SAMPLE_ROWS)
        .map(|row| as_text(row, &used, format))
        .collect();
    if sample.iter().all(|row| filled(row) == 0) {
        refuse!("The sheet “{sheet}” is empty.");
    }
    let own = Own::of(book.defined_names(), &rows, &used).filter(|_| is_alone);
    let above = if reader.step.skip.is_some() || own.is_some() {
        0
    } else {
        rows_above(&sample)
    };
    reader.settle_header(&sample[..above], &sample[above..], own.is_some());
    let used = used_columns(&rows[above..]);
    let (header, body) = match reader.reading.header {
        true => (as_text(&rows[above], &used, format), &rows[above + 1..]),
        false => (vec![String::new(); used.len()], &rows[above..]),
    };
    let all_rows = own
        .as_ref()
        .filter(|_| reader.reading.header)
        .and_then(|own| own.rows(body));
    let mut columns = vec![];
    for ((gathered, name), column) in gather(body, &used, all_rows, format)?
        .into_iter()
        .zip(reader.unique_names(&header))
        .zip(&used)
    {
        let mut raw = settled(
            gathered,
            &name,
            own.as_ref().and_then(|own| own.kind(*column)),
            reader,
        );
        if let Some(record) = &record {
            restore(&mut raw.column, record);
        }
        columns.push(raw);
    }
    Ok(columns)
}
