//! Any supported file as a table, with every decision told.

use crate::binary::Formats;
use crate::infer::infer;
use crate::overrides::convert;
use crate::pieces;
use crate::raw::Raw;
use crate::reader::Reader;
use crate::source::File;
use crate::stack::stack;
use notebook::format::listed;
use notebook::result::{Note, Reading};
use notebook::schema::find;
use notebook::steps::Source;
use notebook::{ColumnInfo, Result, refuse};
use std::rc::Rc;
use table::Table;

/// A file's table, and how it was read.
pub struct Loaded {
    pub table: Table,
    /// The columns under the file's own names.
    pub in_file: Vec<ColumnInfo>,
    pub notes: Vec<Note>,
    pub reading: Reading,
}

/// Reads the step's files, with the automatic choices of a notebook format. `open` gives a file by
/// its name, and `progress` is told the share that has been read.
pub fn load(
    open: &dyn Fn(&str) -> Result<Rc<dyn File>>,
    step: &Source,
    format: u64,
    formats: &dyn Formats,
    progress: &dyn Fn(f64),
) -> Result<Loaded> {
    let mut whole = Reader {
        format,
        ..Reader::new(step, progress)
    };
    let mut pieces = pieces::read(open, formats, &mut whole)?;
    let columns = if step.more_files.is_empty() && step.more_sheets.is_empty() {
        let only = pieces.remove(0);
        (whole.notes, whole.reading) = (only.notes, only.reading);
        only.columns
    } else {
        stack(pieces, &mut whole)?
    };
    finish(whole, columns)
}

/// Says which columns the settings leave out, and warns of those that the file lacks.
fn tell_of_leaving_out(in_file: &[ColumnInfo], reader: &mut Reader) {
    let (known, absent): (Vec<&String>, Vec<&String>) = reader
        .step
        .leave_out
        .iter()
        .partition(|name| find(in_file, name).is_ok());
    if !known.is_empty() {
        reader
            .notes
            .push(Note::plain(format!("Left out: {}.", listed(&known, 6))));
    }
    if !absent.is_empty() {
        let note = Note::warning(format!(
            "The file has no column {} to leave out.",
            listed(&absent, 6)
        ));
        reader
            .notes
            .push(note.sets("Forget them", notebook::json!({ "leave_out": known })));
    }
}

pub(crate) fn finish(mut reader: Reader, mut columns: Vec<Raw>) -> Result<Loaded> {
    let step = reader.step;
    for raw in &mut columns {
        if step.leave_out.contains(&raw.column.name) {
            // Nothing need be said of its type.
            *raw = Raw::declared(raw.column.clone());
        } else if let Some(wanted) = reader.override_for(&raw.column.name) {
            convert(raw, wanted, &mut reader)?;
        }
    }
    infer(&mut columns, &mut reader);
    reader.reading.columns = columns.iter().map(|raw| raw.reading.clone()).collect();
    let in_file: Vec<ColumnInfo> = columns.iter().map(|raw| raw.column.info()).collect();
    for absent in reader
        .step
        .columns
        .iter()
        .filter(|each| !each.column.is_empty() && find(&in_file, &each.column).is_err())
    {
        reader.notes.push(Note::warning(format!(
            "The file has no column “{}”, so its settings are not used.",
            absent.column
        )));
    }
    if !reader.step.names.is_empty() && reader.step.names.len() != in_file.len() {
        reader.notes.push(Note::warning(format!(
            "{} names are given for {} columns.",
            reader.step.names.len(),
            in_file.len()
        )));
    }
    let names = reader.step.new_names(&in_file);
    table::require_distinct(&names)?;
    tell_of_leaving_out(&in_file, &mut reader);
    let kept = columns
        .into_iter()
        .zip(&names)
        .filter(|(raw, _)| !step.leave_out.contains(&raw.column.name));
    let kept: Vec<_> = kept.map(|(raw, name)| raw.column.named(name)).collect();
    if kept.is_empty() {
        refuse!("Every column is left out. Keep at least one.");
    }
    let table = Table::new(kept);
    Ok(Loaded {
        table,
        in_file,
        notes: reader.notes,
        reading: reader.reading,
    })
}
