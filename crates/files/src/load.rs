//! Any supported file as a table, with every decision told.

use crate::binary::Formats;
use crate::infer::infer;
use crate::raw::Raw;
use crate::reader::Reader;
use crate::source::{Content, File, Input};
use crate::{delimited, encoding, json};
use notebook::result::{Note, Reading};
use notebook::schema::find;
use notebook::steps::Source;
use notebook::{ColumnInfo, Kind, Problem, Result, refuse};
use std::rc::Rc;
use table::Table;
use table::naming::unit_of_time;
use table::parse::convert::{Style, converted, failures};
use table::parse::zones::Offsets;

/// A file's table, and how it was read.
pub struct Loaded {
    pub table: Table,
    /// The columns under the file's own names.
    pub in_file: Vec<ColumnInfo>,
    pub notes: Vec<Note>,
    pub reading: Reading,
}

/// Reads any supported file as the step says, with the automatic choices of a notebook format.
/// `progress` is told the share that has been read.
pub fn load(
    file: Rc<dyn File>,
    step: &Source,
    format: u64,
    formats: &dyn Formats,
    progress: &dyn Fn(f64),
) -> Result<Loaded> {
    let mut reader = Reader {
        format,
        ..Reader::new(step, progress)
    };
    let columns = raw_columns(file, formats, &mut reader).map_err(|problem| Problem {
        message: format!("“{}” cannot be read. {problem}", step.file),
        cause: problem.cause,
    })?;
    finish(reader, columns)
}

fn raw_columns(file: Rc<dyn File>, formats: &dyn Formats, reader: &mut Reader) -> Result<Vec<Raw>> {
    let (input, content) = Input::open(file, reader)?;
    if let Content::Binary(format) = content {
        return formats.read(format, &|| input.whole(), reader);
    }
    encoding::read_text(&input, formats, reader, |text, reader| {
        let head = text.head()?;
        if head.trim().is_empty() {
            refuse!("It is empty.");
        }
        if json::is_json(&head, reader.step) {
            json::read(&text.whole()?, reader)
        } else {
            delimited::read(text, &head, reader)
        }
    })
}

fn finish(mut reader: Reader, mut columns: Vec<Raw>) -> Result<Loaded> {
    if columns.is_empty() {
        refuse!("“{}” is empty: it has no columns.", reader.step.file);
    }
    reader.settle_footer(&mut columns);
    for raw in &mut columns {
        let Some(wanted) = reader.override_for(&raw.column.name) else {
            continue;
        };
        let kind = Kind::named(wanted.to.id()).unwrap_or(Kind::Text);
        let mut style = Style::for_column(&raw.column, wanted.decimal, wanted.dates);
        style.unit = wanted
            .unit
            .micros()
            .or_else(|| unit_of_time(&raw.column.name));
        if kind.is_time() || kind == Kind::Time {
            let offsets = Offsets::of(raw.column.present_texts().into_iter(), style.day_first);
            style.wall_clock = offsets.keep_the_clock(reader.step.zones, reader.format);
            reader
                .notes
                .extend(offsets.note(&raw.column.name, reader.step.zones, reader.format));
        }
        let changed = converted(&raw.column, kind, style, false)?;
        reader.notes.extend(failures(&raw.column, &changed));
        *raw = Raw {
            reading: style.reading(),
            ..Raw::new(changed, false)
        };
    }
    reader.notes.extend(infer(
        &mut columns,
        reader.step,
        reader.usual,
        reader.format,
    ));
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
    let table = Table::new(
        columns
            .into_iter()
            .zip(&names)
            .map(|(raw, name)| raw.column.named(name))
            .collect(),
    );
    Ok(Loaded {
        table,
        in_file,
        notes: reader.notes,
        reading: reader.reading,
    })
}
