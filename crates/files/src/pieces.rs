//! Each sheet of each of a source's files, through the reader for its kind.

use crate::binary::{BinaryFormat, Formats};
use crate::raw::Raw;
use crate::reader::Reader;
use crate::signatures::is_markup;
use crate::source::{Content, File, Input};
use crate::stack::Piece;
use crate::{arff, delimited, encoding, json};
use notebook::format::listed;
use notebook::result::Note;
use notebook::steps::{Separator, Source};
use notebook::{Problem, Result, refuse};
use std::rc::Rc;
use table::limits::TEXT_BYTES;

/// At least one. `whole` has the settings, and is told of sheets that are left out.
pub fn read(
    open: &dyn Fn(&str) -> Result<Rc<dyn File>>,
    formats: &dyn Formats,
    whole: &mut Reader,
) -> Result<Vec<Piece>> {
    let (steps, told) = (each_piece(whole.step), whole.progress);
    let files: Vec<_> = steps
        .iter()
        .map(|own| open(&own.file))
        .collect::<Result<_>>()?;
    let (mut pieces, mut strays): (Vec<Piece>, Vec<String>) = (vec![], vec![]);
    for (at, (own, file)) in steps.iter().zip(files).enumerate() {
        let progress = |share: f64| told((at as f64 + share) / steps.len() as f64);
        let mut reader = Reader::new(own, &progress);
        reader.format = whole.format;
        let mut columns = raw_columns(file, formats, &mut reader).map_err(|problem| Problem {
            message: format!("“{}” cannot be read. {problem}", own.file),
            cause: problem.cause,
        })?;
        let is_this =
            |piece: &Piece| piece.file == own.file && piece.reading.sheet == reader.reading.sheet;
        match pieces.first() {
            Some(_) if pieces.iter().any(is_this) => continue,
            Some(first) if !own.more_sheets.is_empty() && !first.shares_with(&columns) => {
                strays.push(reader.reading.sheet);
                continue;
            }
            _ if columns.is_empty() => refuse!("“{}” is empty: it has no columns.", own.file),
            Some(_) => {}
            None => whole.usual = reader.usual,
        }
        reader.settle_footer(&mut columns);
        pieces.push(Piece {
            file: own.file.clone(),
            columns,
            notes: reader.notes,
            reading: reader.reading,
        });
    }
    if !strays.is_empty() {
        let (strays, first) = (listed(&strays, 6), &pieces[0].reading.sheet);
        let text = format!("Left out, for having no column of “{first}”: {strays}.");
        whole.notes.push(Note::warning(text));
    }
    Ok(pieces)
}

/// The settings for each sheet of each file.
fn each_piece(step: &Source) -> Vec<Source> {
    let files = [&step.file].into_iter().chain(&step.more_files);
    let of_file = |file: &String| {
        let sheets = [&step.sheet].into_iter().chain(&step.more_sheets);
        Vec::from_iter(sheets.map(|sheet| Source {
            file: file.clone(),
            sheet: sheet.clone(),
            ..step.clone()
        }))
    };
    files.flat_map(of_file).collect()
}

fn raw_columns(file: Rc<dyn File>, formats: &dyn Formats, reader: &mut Reader) -> Result<Vec<Raw>> {
    let (input, content) = Input::open(file, TEXT_BYTES, reader)?;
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
        } else if arff::is_arff(&head, reader.step) && reader.improves("read it as ARFF") {
            arff::read(&text.whole()?, reader)
        } else if is_page(&head, reader) {
            let page = text.whole()?;
            formats.read(BinaryFormat::Workbook, &|| Ok(page.clone().into()), reader)
        } else {
            delimited::read(text, &head, reader)
        }
    })
}

/// Format 1 refused whole pages, but read a piece of one as lines of text.
pub fn is_page(head: &str, reader: &mut Reader) -> bool {
    let is_whole = || {
        ["<!", "<?", "<ht", "<HT"]
            .iter()
            .any(|start| head.trim_start().starts_with(start))
    };
    reader.step.separator == Separator::Auto
        && is_markup(head)
        && (is_whole() || reader.improves("read the table in its HTML"))
}
