//! CSV and its kin, read in pieces.

mod aligned;
mod dialect;
mod sample;
mod separator;
mod top;

use crate::encoding::Text;
use crate::raw::Raw;
use crate::reader::Reader;
use dialect::Dialect;
use notebook::Result;
use notebook::steps::{Answer, Quotes};
use scan::{Cells, Pass, Plan, Scanned};
use table::limits::too_many_columns;

fn raw(cells: Cells) -> Raw {
    let Scanned {
        column,
        is_open,
        proves_point,
        markers,
        has_commas,
        spellings,
    } = cells.finish();
    let mut raw = Raw {
        proves_point,
        spellings: (!spellings.is_empty()).then_some((spellings, has_commas)),
        ..Raw::new(column, is_open)
    };
    raw.reading.add_missing(markers.into_iter());
    raw
}

/// Columns are read as plain numbers until one proves otherwise. Then the file is read again, with
/// that one as text.
fn scanned(text: &Text, plan: &Plan, mut as_text: Vec<bool>, reader: &Reader) -> Result<Pass> {
    let progress = reader.progress;
    // A dropped last row may be the one that was written in another way.
    let is_alone = reader.step.reads_one_to_its_end();
    loop {
        let mut pass = Pass::new(&as_text);
        let mut pieces = 0;
        text.in_pieces(|piece, ended| {
            let used = pass.take(piece, ended, plan)?;
            let share = text.input.share_read();
            progress(share);
            pieces += 1;
            if pieces == 2 {
                let expected = ((pass.rows as f64 / share * 1.03) as usize)
                    .min(200_000_000 / pass.columns.len());
                for cells in &mut pass.columns {
                    cells.reserve(expected);
                }
            }
            Ok((pieces > 1 || !pass.columns.iter().any(Cells::gave_up)).then_some(used))
        })?;
        if !pass
            .columns
            .iter()
            .any(|cells| cells.gave_up() || cells.is_doubtful(is_alone))
        {
            return Ok(pass);
        }
        let finished = pieces > 1 || !pass.columns.iter().any(Cells::gave_up);
        for (as_text, cells) in as_text.iter_mut().zip(&pass.columns) {
            *as_text |= cells.gave_up() || (finished && cells.is_doubtful(is_alone));
        }
    }
}

/// The dialect, the columns' names, and which of them must be read as text.
fn prepared(
    text: &Text,
    head: &str,
    reader: &mut Reader,
) -> Result<(Dialect, Vec<String>, Vec<bool>)> {
    let dialect = Dialect::find(head, text.has_mark, reader)?;
    too_many_columns(dialect.plan.width)?;
    let mut names = dialect.heading.names.clone();
    names.resize(dialect.plan.width, String::new());
    let notes_before = reader.notes.len();
    let as_text: Vec<bool> = reader
        .unique_names(&names)
        .iter()
        .map(|name| !reader.step.missing.is_empty() || reader.override_for(name).is_some())
        .collect();
    reader.notes.truncate(notes_before);
    reader.reading.quoted_is_text = dialect.plan.quoted_is_text;
    Ok((dialect, names, as_text))
}

fn tell_of(pass: &Pass, extra: &str, reader: &mut Reader) {
    reader.notes.extend(pass.notes(extra));
    pass.describe(&mut reader.reading);
    reader.reading.comments |= reader.step.comments == Answer::Yes;
}

/// Hands over the columns of about so many bytes at a time.
pub fn read_in_batches(
    text: &Text,
    bytes: usize,
    reader: &mut Reader,
    take: &dyn Fn(Vec<Raw>, &Reader) -> Result<()>,
) -> Result<()> {
    let (dialect, names, mut as_text) = prepared(text, &text.head()?, reader)?;
    let (names, mut done) = (reader.unique_names(&names), Pass::default());
    text.pieces(bytes, |piece, ended| {
        let used = loop {
            let mut pass = done.continued(&as_text);
            let used = pass.take(piece, ended, &dialect.plan)?;
            pass.columns.truncate(names.len());
            let mut is_settled = true;
            for (as_text, cells) in as_text.iter_mut().zip(&pass.columns) {
                if cells.gave_up() || cells.is_doubtful(true) {
                    (*as_text, is_settled) = (true, false);
                }
            }
            if is_settled {
                done = pass;
                break used;
            }
        };
        let mut columns = Vec::from_iter(done.columns.drain(..).map(raw));
        for (at, raw) in columns.iter_mut().enumerate() {
            raw.column.name.clone_from(&names[at]);
            raw.column.details.label = dialect.heading.label(at);
            raw.is_declared = dialect.plan.quoted_is_text;
        }
        (reader.progress)(text.input.share_read());
        take(columns, reader).map(|()| Some(used))
    })?;
    tell_of(&done, "left out", reader);
    Ok(())
}

pub fn read(text: &Text, head: &str, reader: &mut Reader) -> Result<Vec<Raw>> {
    let (mut dialect, mut names, as_text) = prepared(text, head, reader)?;
    let mut pass = scanned(text, &dialect.plan, as_text.clone(), reader)?;
    if pass.has_escapes
        && dialect.plan.syntax.quotes == Quotes::Double
        && reader.step.quotes == Quotes::Auto
    {
        // The first lines showed none.
        dialect.plan.syntax.quotes = Quotes::Backslash;
        let other = scanned(text, &dialect.plan, as_text, reader)?;
        if other.faults() < pass.faults() && reader.improves("read its backslashes as escapes") {
            dialect.tell_of_quotes(reader);
            pass = other;
        }
    }
    tell_of(&pass, "in added columns", reader);
    let mut columns: Vec<Raw> = pass.columns.into_iter().map(raw).collect();
    names.resize(columns.len(), String::new());
    // A separator at the end of every line makes no column.
    while columns.len() > 1
        && names[columns.len() - 1].is_empty()
        && columns
            .last()
            .is_some_and(|raw| raw.column.missing_count() == pass.rows)
    {
        columns.pop();
    }
    names.truncate(columns.len());
    for (at, raw) in columns.iter_mut().enumerate() {
        raw.column.details.label = dialect.heading.label(at);
        raw.is_declared = dialect.plan.quoted_is_text;
    }
    let is_empty = |raw: &Raw| raw.column.missing_count() == pass.rows;
    if dialect.is_framed && names[0].is_empty() && columns.len() > 1 && is_empty(&columns[0]) {
        columns.remove(0);
        names.remove(0);
        for line in &mut reader.reading.first_lines.lines {
            if line.cells[0].is_empty() {
                line.cells.remove(0);
            }
        }
        reader.reading.needs_copy = true;
    }
    for (raw, name) in columns.iter_mut().zip(reader.unique_names(&names)) {
        raw.column.name = name;
    }
    Ok(columns)
}
