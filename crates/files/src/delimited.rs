//! CSV and its kin, read in pieces.

mod cells;
mod dialect;

use crate::encoding::Text;
use crate::raw::Raw;
use crate::reader::{Reader, too_many_columns};
use crate::records::{Field, Quoting, Records};
use cells::Cells;
use dialect::Dialect;
use notebook::format::{bytes, count, counted};
use notebook::result::Note;
use notebook::steps::Answer;
use notebook::{Result, refuse};
use table::limits::{CELL_BYTES, fits};

/// How often something happened, and on which line first.
#[derive(Clone, Copy, Default)]
struct Sightings {
    count: usize,
    first_line: usize,
}

impl Sightings {
    fn add(&mut self, line: usize) {
        self.first_line = if self.count == 0 {
            line
        } else {
            self.first_line
        };
        self.count += 1;
    }

    fn told(self, noun: &str, what: &str) -> Option<String> {
        if self.count > 0 {
            Some(format!(
                "{} {what} (first on line {}).",
                counted(self.count, noun),
                count(self.first_line)
            ))
        } else {
            None
        }
    }
}

#[derive(Default)]
struct Pass {
    columns: Vec<Cells>,
    rows: usize,
    line: usize,
    header_passed: bool,
    short: Sightings,
    long: Sightings,
    blank: Sightings,
    comments: Sightings,
    stray: Sightings,
    broken: Sightings,
    headers: Sightings,
}

impl Pass {
    /// Reads the whole records of `text`, and returns their length.
    fn take(&mut self, text: &str, ended: bool, dialect: &Dialect) -> Result<usize> {
        let mut records = Records::new(text, dialect.separator, ended);
        let mut fields = vec![];
        loop {
            let is_comment = self.line >= dialect.skipped_lines
                && records.rest().starts_with('#')
                && dialect.is_comment(records.rest());
            if self.line < dialect.skipped_lines || is_comment {
                if !records.skip_line() {
                    break;
                }
                self.line += 1;
                if is_comment {
                    self.comments.add(self.line);
                }
                continue;
            }
            let start = records.position;
            if !records.next(&mut fields) {
                break;
            }
            if records.position - start > CELL_BYTES
                && fields.iter().any(|field| field.raw.len() > CELL_BYTES)
            {
                return self.overlong();
            }
            self.line += 1;
            self.record(&fields, dialect)?;
            if records.lines > 1 {
                self.broken.add(self.line);
                self.line += records.lines - 1;
            }
        }
        if records.rest().len() > 2 * CELL_BYTES {
            return self.overlong();
        }
        Ok(records.position)
    }

    fn overlong(&self) -> Result<usize> {
        refuse!(
            "Line {} has a cell longer than {}, which is the limit. A quote may be left open \
             there.",
            count(self.line + 1),
            bytes(CELL_BYTES as f64)
        );
    }

    #[inline]
    fn record(&mut self, mut fields: &[Field], dialect: &Dialect) -> Result<()> {
        let is_blank = |field: &Field| {
            field.raw.is_empty()
                && !(field.is_quoted() && (dialect.quoted_is_text || dialect.width == 1))
        };
        if fields.iter().all(is_blank) {
            self.blank.add(self.line);
            return Ok(());
        }
        if dialect.header && !std::mem::replace(&mut self.header_passed, true) {
            return Ok(());
        }
        if fields.len() != dialect.width {
            while fields.len() > dialect.width && fields.last().is_some_and(is_blank) {
                fields = &fields[..fields.len() - 1];
            }
            too_many_columns(fields.len())?;
            match fields.len() {
                length if length > dialect.width => self.long.add(self.line),
                length if length < dialect.width => self.short.add(self.line),
                _ => {}
            }
            if fields.len() > self.columns.len() {
                fits(
                    self.rows as f64 * fields.len() as f64 * 8.0,
                    "The table",
                    "Mend the overlong rows.",
                )?;
                self.columns
                    .resize_with(fields.len(), || Cells::new(true, self.rows));
            }
        }
        if dialect.is_header_again(fields) {
            self.headers.add(self.line);
            return Ok(());
        }
        for (cells, field) in self.columns.iter_mut().zip(fields) {
            if field.quoting == Quoting::Stray {
                self.stray.add(self.line);
            }
            cells.push(*field, dialect.quoted_is_text);
        }
        for each in &mut self.columns[fields.len()..] {
            Cells::push_missing(each);
        }
        self.rows += 1;
        if self.rows.is_multiple_of(1024) {
            fits(
                self.rows as f64 * self.columns.len() as f64 * 6.0,
                "The table",
                "Work on a sample of it here, and export the notebook to Spark for the whole.",
            )?;
        }
        Ok(())
    }

    fn notes(&self) -> Vec<Note> {
        let warnings = [
            self.long.told(
                "row",
                "had more cells than there are columns, and the extra cells are in added columns",
            ),
            self.short
                .told("row", "had too few cells, and the rest are missing"),
            self.stray
                .told("cell", "had a stray quote, which was kept as text"),
        ];
        let remarks = [
            self.broken.told("row", "had a line break inside quotes"),
            self.blank.told("blank row", "skipped"),
            self.headers.told("repeat", "of the header skipped"),
        ];
        let comments = self
            .comments
            .told("line", "starting with # skipped as comments")
            .map(|text| Note::plain(text).sets("Keep them", notebook::json!({"comments": "no"})));
        warnings
            .into_iter()
            .flatten()
            .map(Note::warning)
            .chain(remarks.into_iter().flatten().map(Note::plain))
            .chain(comments)
            .collect()
    }
}

pub fn read(text: &Text, head: &str, reader: &mut Reader) -> Result<Vec<Raw>> {
    let dialect = Dialect::find(head, text.has_mark, reader)?;
    too_many_columns(dialect.width)?;
    let mut names = dialect.names.clone();
    names.resize(dialect.width, String::new());
    let notes_before = reader.notes.len();
    let mut as_text: Vec<bool> = reader
        .unique_names(&names)
        .iter()
        .map(|name| !reader.step.missing.is_empty() || reader.override_for(name).is_some())
        .collect();
    reader.notes.truncate(notes_before);

    // Columns are read as plain numbers until one proves otherwise; then the file is read again
    // with that one as text.
    let pass = loop {
        let mut pass = Pass {
            columns: as_text
                .iter()
                .map(|as_text| Cells::new(*as_text, 0))
                .collect(),
            ..Pass::default()
        };
        let mut pieces = 0;
        text.in_pieces(|piece, ended| {
            let used = pass.take(piece, ended, &dialect)?;
            let share = text.input.share_read();
            (reader.progress)(share);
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
            .any(|cells| cells.gave_up() || cells.is_doubtful())
        {
            break pass;
        }
        let finished = pieces > 1 || !pass.columns.iter().any(Cells::gave_up);
        for (as_text, cells) in as_text.iter_mut().zip(&pass.columns) {
            *as_text |= cells.gave_up() || (finished && cells.is_doubtful());
        }
    };

    reader.notes.extend(pass.notes());
    reader.reading.repeats_header = pass.headers.count > 0;
    (
        reader.reading.has_line_breaks,
        reader.reading.quoted_is_text,
    ) = (pass.broken.count > 0, dialect.quoted_is_text);
    reader.reading.comments = pass.comments.count > 0 || reader.step.comments == Answer::Yes;
    let mut columns: Vec<Raw> = pass.columns.into_iter().map(Cells::finish).collect();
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
    for (raw, name) in columns.iter_mut().zip(reader.unique_names(&names)) {
        raw.column.name = name;
    }
    Ok(columns)
}
