//! A workbook's sheet as columns.

use super::book::Book;
use super::cells::{Area, Cell, Formulas, SheetRow};
use super::choice::choose;
use super::merges;
use super::own::{Own, as_recorded};
use super::repack::{is_about_the_archive, repacked};
use crate::panics::without_panics;
use crate::recorded::{RECORD, restore};
use files::layout::{Row, Sample, filled, rows_above};
use files::{Raw, Reader, names_a_length};
use notebook::format::{counted, listed, shortened};
use notebook::result::Note;
use notebook::steps::Answer;
use notebook::{Kind, Result, json, refuse};
use std::collections::{BTreeMap, BTreeSet};
use table::limits::too_many_columns;
use table::parse::convert::widened;
use table::{Builder, Column, Value};

/// The layout is judged from so many rows, and so much of each cell.
const SAMPLE_ROWS: usize = 300;
const SAMPLE_LETTERS: usize = 1000;

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    let (notes, reading) = (reader.notes.clone(), reader.reading.clone());
    let attempt = |bytes: &[u8], reader: &mut Reader| {
        without_panics(|| read_sheet(&mut Book::open(bytes)?, reader))
    };
    match attempt(&bytes, reader) {
        Err(problem) if is_about_the_archive(&problem) => {
            (reader.notes, reader.reading) = (notes, reading);
            attempt(&repacked(&bytes).ok_or(problem)?, reader)
        }
        outcome => outcome,
    }
}

fn record_in(book: &mut Book, names: &[String]) -> Option<notebook::Json> {
    names.iter().find(|name| *name == RECORD)?;
    let cells = book
        .cells(RECORD)
        .ok()?
        .rows
        .into_iter()
        .flat_map(|(_, cells)| cells);
    let pieces = cells.filter_map(|(_, cell)| cell.text().map(String::from));
    pieces.collect::<String>().parse().ok()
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
        return Raw::declared(restored);
    }
    if column.kind == Kind::Time && names_a_length(name) {
        return Raw::new(widened(&column, Kind::Duration), false);
    }
    let mut raw = Raw::new(column, mixed);
    // Other text gets the usual treatment of missing markers and dates.
    raw.open = raw.column.kind == Kind::Text && !reader.offer_numbers(&raw);
    raw
}

fn sample_of(rows: &[SheetRow], used: &[usize], merged: &[Area], format: u64) -> Sample {
    let rows = &rows[..rows.len().min(SAMPLE_ROWS)];
    Sample {
        rows: rows.iter().map(|row| as_text(row, used, format)).collect(),
        lines: rows.iter().map(|(line, _)| *line).collect(),
        merged: rows
            .iter()
            .map(|(line, _)| merges::across(merged, *line, used))
            .collect(),
    }
}

/// As [`sample_of`], where a title that lies beside the table's columns still shows.
fn shown(rows: &[SheetRow], used: &[usize], merged: &[Area], format: u64) -> Sample {
    let mut sample = sample_of(rows, used, merged, format);
    for (row, (_, cells)) in sample
        .rows
        .iter_mut()
        .zip(rows)
        .filter(|(row, _)| filled(row) == 0)
    {
        row[0] = cells[0]
            .1
            .value(format, &mut String::new())
            .to_string()
            .trim()
            .into();
    }
    sample
}

/// Gives each row of a merged cell its value. `name` gives a column's name by its number.
fn fill_merged(
    merged: &[Area],
    body: &mut [SheetRow],
    name: &dyn Fn(usize) -> Option<String>,
    reader: &mut Reader,
) -> Result<()> {
    let copies = merges::copies_down(merged, body)?;
    let is_wanted = !copies.is_empty()
        && match reader.step.merged {
            Answer::Auto => reader.improves("give each row of a merged cell its value"),
            chosen => chosen == Answer::Yes,
        };
    if !is_wanted {
        return Ok(());
    }
    let filled = merges::fill(copies, body);
    let names: Vec<String> = filled.keys().filter_map(|column| name(*column)).collect();
    let text = format!(
        "Merged cells in {} gave their value to each of their rows.",
        listed(&names, 4)
    );
    let note = if filled.values().any(|is_number| *is_number) && reader.step.merged == Answer::Auto
    {
        Note::warning(format!("{text} A sum counts such a number again for each."))
    } else {
        Note::plain(text)
    };
    reader
        .notes
        .push(note.sets("Fill only the first", json!({"merged": "no"})));
    Ok(())
}

/// A program that writes formulas may leave them empty, or give them all 0.
fn formula_warnings(
    formulas: &BTreeMap<usize, Formulas>,
    name: &dyn Fn(usize) -> Option<String>,
) -> Vec<Note> {
    let named = |test: fn(&Formulas) -> bool| -> Vec<String> {
        let own = formulas.iter().filter(|(_, own)| test(own));
        own.map(|(column, _)| name(*column).unwrap_or(format!("column {}", column + 1)))
            .collect()
    };
    let cure = "Open the workbook in a spreadsheet, recalculate it and save it again.";
    let empty: usize = formulas.values().map(|own| own.empty).sum();
    let mut notes = vec![];
    if empty > 0 {
        let names = listed(&named(|own| own.empty > 0), 4);
        notes.push(Note::warning(format!(
            "The file stores no value for {} in {names}, so those cells are missing. {cure}",
            counted(empty, "formula")
        )));
    }
    if !formulas.is_empty() && formulas.values().all(|own| own.zero == own.all) {
        let names = listed(&named(|_| true), 4);
        notes.push(Note::warning(format!(
            "Every formula in {names} is stored as 0, and may never have been worked out. {cure}"
        )));
    }
    notes
}

fn read_sheet(book: &mut Book, reader: &mut Reader) -> Result<Vec<Raw>> {
    reader.reading.format = if book.is_page() {
        "html"
    } else {
        "spreadsheet"
    }
    .into();
    let (mut names, format) = (book.sheet_names()?, reader.format);
    let record = record_in(book, &names);
    names.retain(|name| name != RECORD || record.is_none());
    let is_alone = names.len() == 1;
    let (sheet, mut cells) = choose(book, names, reader)?;
    let (count, mut rows) = (cells.count(), std::mem::take(&mut cells.rows));
    let first_row = reader.step.skip.unwrap_or(0);
    let skipped: Vec<SheetRow> = rows.extract_if(.., |(row, _)| *row < first_row).collect();
    let used = used_columns(&rows);
    too_many_columns(used.len())?;
    // Finding them takes a second pass, and a full rectangle has none.
    if count != rows.len().saturating_mul(used.len()) || !skipped.is_empty() {
        cells.merged.extend(book.merged(&sheet)?);
    }
    let sample = sample_of(&rows, &used, &cells.merged, format);
    if sample.rows.iter().all(|row| filled(row) == 0) {
        if !reader.step.more_sheets.is_empty() {
            return Ok(vec![]);
        }
        refuse!("The sheet “{sheet}” is empty.");
    }
    let own = Own::of(book.defined_names(), &rows, &used).filter(|_| is_alone);
    let above = if reader.step.skip.is_some() || own.is_some() {
        0
    } else {
        rows_above(&sample.rows, reader)
    };
    let used = used_columns(&rows[above..]);
    let sample = shown(&rows, &used, &cells.merged, format);
    let heading = sample.heading(above, own.is_some(), reader)?;
    let skipped = shown(
        &skipped[skipped.len().saturating_sub(SAMPLE_ROWS)..],
        &used,
        &[],
        format,
    );
    reader.reading.first_lines = sample.first_lines(&skipped, &heading);
    let mut names = heading.names.clone();
    names.resize(used.len(), String::new());
    let names = reader.unique_names(&names);
    let name = |column: usize| Some(names[used.binary_search(&column).ok()?].clone());
    reader
        .notes
        .extend(formula_warnings(&cells.formulas, &name));
    let body = &mut rows[heading.data..];
    fill_merged(&cells.merged, body, &name, reader)?;
    let all_rows = own
        .as_ref()
        .filter(|_| heading.data == 1)
        .and_then(|own| own.rows(body));
    let mut columns = vec![];
    for (at, gathered) in gather(body, &used, all_rows, format)?
        .into_iter()
        .enumerate()
    {
        let mut raw = if book.is_page() {
            Raw::new(gathered.values.finish(Kind::Text).named(&names[at]), true)
        } else {
            settled(
                gathered,
                &names[at],
                own.as_ref().and_then(|own| own.kind(used[at])),
                reader,
            )
        };
        raw.column.details.label = heading.label(at);
        if let Some(record) = &record {
            restore(&mut raw.column, record);
        }
        columns.push(raw);
    }
    Ok(columns)
}
