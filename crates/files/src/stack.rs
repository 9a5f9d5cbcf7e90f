//! Several files or sheets as one table, with their columns matched by name.

use crate::infer::infer;
use crate::raw::Raw;
use crate::reader::Reader;
use crate::shape::disagree;
use notebook::format::{listed, shortened};
use notebook::result::{Note, Reading};
use notebook::schema::{bare_name, unused_name};
use notebook::{Kind, Result};
use std::collections::HashSet;
use table::Column;
use table::ops::join::stack_or_text;

/// One sheet of one file, as it was read.
pub struct Piece {
    pub file: String,
    pub columns: Vec<Raw>,
    pub notes: Vec<Note>,
    pub reading: Reading,
}

impl Piece {
    fn rows(&self) -> usize {
        self.columns[0].column.len()
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        self.columns.iter().map(|raw| &raw.column.name)
    }

    /// Whether any of some columns would match one of its own.
    pub fn shares_with(&self, columns: &[Raw]) -> bool {
        let own: HashSet<String> = self.names().map(|name| bare_name(name)).collect();
        columns
            .iter()
            .any(|raw| own.contains(&bare_name(&raw.column.name)))
    }

    /// Whether other software can read both with one set of options.
    fn reads_as(&self, other: &Self) -> bool {
        let form = |reading: &Reading| {
            let Reading {
                format,
                packing,
                encoding,
                separator,
                ..
            } = reading.clone();
            let lines = (
                reading.skipped_lines,
                reading.header,
                reading.more_header_rows,
            );
            (
                format,
                packing,
                encoding,
                separator,
                lines,
                reading.quoted_is_text,
            )
        };
        form(&self.reading) == form(&other.reading) && self.names().eq(other.names())
    }
}

/// A column of the whole, and its part in each piece.
struct Matched {
    name: String,
    parts: Vec<Option<Raw>>,
}

/// Names match exactly, or else but for case, spaces and underscores.
fn matched(pieces: &mut [Piece], reader: &mut Reader) -> Vec<Matched> {
    let (mut all, mut respelt): (Vec<Matched>, Vec<String>) = (vec![], vec![]);
    let count = pieces.len();
    for (at, piece) in pieces.iter_mut().enumerate() {
        let own: Vec<String> = piece.names().cloned().collect();
        for (place, raw) in std::mem::take(&mut piece.columns).into_iter().enumerate() {
            let name = &raw.column.name;
            let is_alike = |other: &Matched| {
                other.parts[at].is_none()
                    && bare_name(&other.name) == bare_name(name)
                    && !own.contains(&other.name)
            };
            let found = Some(place)
                .filter(|place| all.get(*place).is_some_and(|other| other.name == *name))
                .or_else(|| all.iter().position(|other| other.name == *name))
                .or_else(|| all.iter().position(is_alike).filter(|_| at > 0));
            let found = found.unwrap_or_else(|| {
                all.push(Matched {
                    name: name.clone(),
                    parts: (0..count).map(|_| None).collect(),
                });
                all.len() - 1
            });
            let pair = format!("“{name}” with “{}”", all[found].name);
            if all[found].name != *name && !respelt.contains(&pair) {
                respelt.push(pair);
            }
            all[found].parts[at] = Some(raw);
        }
    }
    if !respelt.is_empty() {
        reader
            .notes
            .push(Note::plain(format!("Matched {}.", listed(&respelt, 4))));
    }
    all
}

fn tell_of_absences(all: &[Matched], titles: &[String], reader: &mut Reader) {
    let mut absences: Vec<(Vec<&String>, Vec<&String>)> = vec![];
    for column in all {
        let lacking = titles
            .iter()
            .zip(&column.parts)
            .filter(|(_, part)| part.is_none());
        let lacking: Vec<&String> = lacking.map(|(title, _)| title).collect();
        match absences.iter_mut().find(|(same, _)| *same == lacking) {
            Some((_, names)) => names.push(&column.name),
            None if lacking.is_empty() => {}
            None => absences.push((lacking, vec![&column.name])),
        }
    }
    reader.notes.extend(absences.iter().map(|(lacking, names)| {
        Note::warning(format!(
            "There is no column {} in {}, so those rows are missing there.",
            listed(names, 6),
            listed(lacking, 4)
        ))
    }));
}

/// Each note once, and with its pieces' names unless all have it.
fn gather_notes(pieces: &[Piece], titles: &[String], reader: &mut Reader) {
    let mut told: Vec<&Note> = vec![];
    for note in pieces.iter().flat_map(|piece| &piece.notes) {
        if told.contains(&note) {
            continue;
        }
        told.push(note);
        let own = titles
            .iter()
            .zip(pieces)
            .filter(|(_, piece)| piece.notes.contains(note));
        let own: Vec<&String> = own.map(|(title, _)| title).collect();
        reader.notes.push(if own.len() == pieces.len() {
            note.clone()
        } else {
            Note {
                text: format!("{}: {}", listed(&own, 3), note.text),
                ..note.clone()
            }
        });
    }
}

/// Its type is settled over all pieces together, unless they are written in different ways.
fn joined(Matched { name, mut parts }: Matched, rows: &[usize], reader: &mut Reader) -> Raw {
    if disagree(parts.iter().flatten(), reader.step) && reader.override_for(&name).is_none() {
        for part in parts.iter_mut().flatten() {
            infer(std::slice::from_mut(part), reader);
            *part = Raw::new(part.column.clone(), false);
        }
        reader.reading.needs_copy = true;
        reader.notes.push(Note::warning(format!(
            "The files write “{name}” in different ways, so each was read in its own."
        )));
    }
    let column = |(part, rows): (&Option<Raw>, &usize)| {
        part.as_ref().map_or_else(
            || Column::missing(Kind::Text, *rows),
            |raw| raw.column.clone(),
        )
    };
    let (column, is_mixed) = stack_or_text(&Vec::from_iter(parts.iter().zip(rows).map(column)));
    let parts = || parts.iter().flatten();
    let is_open = parts().any(|raw| raw.open);
    if is_mixed && !is_open {
        reader.notes.push(Note::warning(format!(
            "The files disagree on the type of “{name}”, so it is text."
        )));
    }
    let mut raw = Raw::new(column.named(&name), is_open);
    raw.is_declared = parts().any(|raw| raw.is_declared);
    raw.proves_point = parts().any(|raw| raw.proves_point);
    raw.reading.add_missing(
        parts()
            .flat_map(|raw| &raw.reading.missing)
            .map(String::as_str),
    );
    raw
}

/// The pieces end to end, and then the columns that say which file and sheet each row is from.
pub fn stack(mut pieces: Vec<Piece>, reader: &mut Reader) -> Result<Vec<Raw>> {
    let step = reader.step;
    let (has_files, has_sheets) = (!step.more_files.is_empty(), !step.more_sheets.is_empty());
    let title = |piece: &Piece| match (has_files, has_sheets) {
        (true, true) => format!("{} ({})", shortened(&piece.file, 60), piece.reading.sheet),
        (true, false) => shortened(&piece.file, 60),
        _ => piece.reading.sheet.clone(),
    };
    let titles: Vec<String> = pieces.iter().map(title).collect();
    let rows: Vec<usize> = pieces.iter().map(Piece::rows).collect();
    let any = |test: fn(&Reading) -> bool| pieces.iter().any(|piece| test(&piece.reading));
    reader.reading = Reading {
        has_line_breaks: any(|reading| reading.has_line_breaks),
        comments: any(|reading| reading.comments),
        repeats_header: any(|reading| reading.repeats_header),
        needs_copy: any(|reading| {
            reading.needs_copy || reading.format != "csv" || !reading.packing.is_empty()
        }) || step.footer > 0
            || !pieces.iter().all(|piece| piece.reads_as(&pieces[0])),
        ..pieces[0].reading.clone()
    };
    let all = matched(&mut pieces, reader);
    table::limits::table_fits(
        rows.iter().sum::<usize>() as f64,
        all.len(),
        "The stacked table",
        "Stack fewer files here, and export the notebook to Spark for all.",
    )?;
    tell_of_absences(&all, &titles, reader);
    gather_notes(&pieces, &titles, reader);
    let mut columns: Vec<Raw> = all
        .into_iter()
        .map(|each| joined(each, &rows, reader))
        .collect();
    let of_rows: Vec<u32> = (0..)
        .zip(&rows)
        .flat_map(|(at, rows)| std::iter::repeat_n(at, *rows))
        .collect();
    let mut add_origin = |wanted: &str, of: fn(&Piece) -> &String| {
        let name = unused_name(wanted, |name| {
            columns.iter().any(|raw| raw.column.name == name)
        });
        let column = Column::of_labels(pieces.iter().map(of))
            .take(of_rows.clone())
            .dense();
        columns.push(Raw::new(column.named(&name), false));
    };
    if has_files {
        add_origin("file", |piece| &piece.file);
    }
    if has_sheets {
        add_origin("sheet", |piece| &piece.reading.sheet);
    }
    Ok(columns)
}
