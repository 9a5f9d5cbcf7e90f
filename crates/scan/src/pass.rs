//! Records, a piece of the text at a time, into columns.

use crate::cells::Cells;
use crate::records::{Field, Quoting, Records};
use crate::syntax::{Syntax, is_ruler};
use notebook::format::{bytes, count, counted};
use notebook::result::{Note, Reading};
use notebook::steps::Answer;
use notebook::{Result, refuse};
use table::limits::{CELL_BYTES, SAMPLE_CURE, fits, too_many_columns};

/// Rows wait until there are so many, or so many fields, so that each column has a loop of its own.
const WAITING_ROWS: usize = 256;
const MOST_WAITING: usize = 1 << 16;
const ABSENT: Field = Field {
    raw: "",
    quoting: Quoting::Bare,
};

/// How the text is to be read.
pub struct Plan {
    pub syntax: Syntax,
    pub skipped_lines: usize,
    /// The records from the first row of names to the data.
    pub header_records: usize,
    pub width: usize,
    pub quoted_is_text: bool,
    pub comments: Answer,
    /// Whether a line that is only drawn counts as blank.
    pub skips_rulers: bool,
    /// The first row of names, if a row that repeats it cannot be data.
    pub repeated: Vec<String>,
}

impl Plan {
    /// For text that starts with `#`. Unless told, a line that is as wide as the table is data.
    fn is_comment(&self, text: &str) -> bool {
        let mut fields = vec![];
        Records::new(
            &text[..text.find(['\n', '\r']).unwrap_or(text.len())],
            &self.syntax,
            true,
        )
        .next(&mut fields);
        self.comments == Answer::Yes
            || (self.comments == Answer::Auto
                && fields.len() != self.width
                && (fields.len() == 1 || text.starts_with("# "))
                && !text[..text.find(['\n', '\r']).unwrap_or(text.len())].contains('"'))
    }

    #[inline]
    fn is_header_again(&self, fields: &[Field]) -> bool {
        fields.len() == self.repeated.len()
            && fields
                .iter()
                .zip(&self.repeated)
                .all(|(field, name)| field.raw == name)
    }
}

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

#[cold]
fn may_escape(field: &Field) -> bool {
    field.raw.contains("\\\"") || (field.is_quoted() && field.raw.ends_with('\\'))
}

/// One reading of a file from its start.
#[derive(Default)]
pub struct Pass {
    pub columns: Vec<Cells>,
    pub rows: usize,
    line: usize,
    /// How many of the header's records have gone by.
    header_passed: usize,
    short: Sightings,
    long: Sightings,
    blank: Sightings,
    comments: Sightings,
    stray: Sightings,
    overrun: Sightings,
    broken: Sightings,
    headers: Sightings,
    /// A row that broke the rules had a backslash before a quote.
    pub has_escapes: bool,
}

impl Pass {
    /// `as_text` says of each column that it is not to be tried as plain numbers.
    pub fn new(as_text: &[bool]) -> Self {
        let columns = as_text.iter().map(|as_text| Cells::new(*as_text, 0));
        Self {
            columns: columns.collect(),
            ..Self::default()
        }
    }

    /// One that goes on from where this has come, with empty columns.
    pub fn continued(&self, as_text: &[bool]) -> Self {
        Self {
            columns: Self::new(as_text).columns,
            rows: 0,
            ..*self
        }
    }

    /// How many rows and cells broke the rules.
    pub fn faults(&self) -> usize {
        self.short.count + self.long.count + self.stray.count
    }

    /// Notes what it met that other software must be told of.
    pub fn describe(&self, reading: &mut Reading) {
        reading.repeats_header = self.headers.count > 0;
        reading.has_line_breaks = self.broken.count > 0;
        reading.comments = self.comments.count > 0;
    }

    /// Reads the whole records of `text`, and returns their length.
    pub fn take(&mut self, text: &str, ended: bool, plan: &Plan) -> Result<usize> {
        let mut records = Records::new(text, &plan.syntax, ended);
        let (mut fields, mut waiting) = (vec![], vec![]);
        loop {
            let is_comment = self.line >= plan.skipped_lines
                && records.rest().starts_with('#')
                && self.header_passed == plan.header_records
                && plan.is_comment(records.rest());
            if self.line < plan.skipped_lines || is_comment {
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
            self.record(&fields, &mut waiting, text, plan)?;
            if records.lines > 1 {
                self.broken.add(self.line);
                self.line += records.lines - 1;
            }
        }
        self.store(&mut waiting, text, plan);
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

    /// Adds the rows that wait, a column at a time.
    #[inline(never)]
    fn store(&mut self, waiting: &mut Vec<Field>, text: &str, plan: &Plan) {
        let width = self.columns.len();
        for (at, cells) in self.columns.iter_mut().enumerate().take(waiting.len()) {
            let own = waiting.chunks_exact(width).map(|row| &row[at]);
            cells.add(own, text, plan.quoted_is_text);
        }
        waiting.clear();
    }

    /// `waiting` has the fields of whole rows that are not yet in the columns.
    #[inline]
    fn record<'a>(
        &mut self,
        mut fields: &[Field<'a>],
        waiting: &mut Vec<Field<'a>>,
        text: &str,
        plan: &Plan,
    ) -> Result<()> {
        let is_blank = |field: &Field| {
            field.raw.is_empty() && !(field.is_quoted() && (plan.quoted_is_text || plan.width == 1))
        };
        if self.header_passed < plan.header_records {
            self.header_passed += 1;
            return Ok(());
        }
        if fields.iter().all(is_blank) {
            self.blank.add(self.line);
            return Ok(());
        }
        if fields.len() != plan.width {
            if plan.skips_rulers && matches!(fields, [only] if is_ruler(only.raw)) {
                self.blank.add(self.line);
                return Ok(());
            }
            while fields.len() > plan.width && fields.last().is_some_and(is_blank) {
                fields = &fields[..fields.len() - 1];
            }
            too_many_columns(fields.len())?;
            self.has_escapes |= fields.iter().any(may_escape);
            match fields.len() {
                length if length > plan.width => self.long.add(self.line),
                length if length < plan.width => self.short.add(self.line),
                _ => {}
            }
            if fields.len() > self.columns.len() {
                self.store(waiting, text, plan);
                fits(
                    self.rows as f64 * fields.len() as f64 * 8.0,
                    "The table",
                    "Mend the overlong rows.",
                )?;
                self.columns
                    .resize_with(fields.len(), || Cells::new(true, self.rows));
            }
        }
        if plan.is_header_again(fields) {
            self.headers.add(self.line);
            return Ok(());
        }
        for field in fields {
            match field.quoting {
                Quoting::Stray => {
                    self.stray.add(self.line);
                    self.has_escapes |= may_escape(field);
                }
                Quoting::Overrun => self.overrun.add(self.line),
                _ => {}
            }
        }
        waiting.extend_from_slice(fields);
        waiting.extend((fields.len()..self.columns.len()).map(|_| ABSENT));
        self.rows += 1;
        if self.rows.is_multiple_of(WAITING_ROWS) || waiting.len() > MOST_WAITING {
            self.store(waiting, text, plan);
        }
        if self.rows.is_multiple_of(1024) {
            fits(
                self.rows as f64 * self.columns.len() as f64 * 6.0,
                "The table",
                SAMPLE_CURE,
            )?;
        }
        Ok(())
    }

    /// What was skipped or mended. `extra` is what became of the cells past the last column.
    pub fn notes(&self, extra: &str) -> Vec<Note> {
        let warnings = [
            self.long.told(
                "row",
                &format!("had more cells than there are columns, and the extra cells are {extra}"),
            ),
            self.short
                .told("row", "had too few cells, and the rest are missing"),
            self.stray
                .told("cell", "had a stray quote, which was kept as text"),
            self.overrun.told(
                "cell",
                "ran over the edge of a column, and may be misplaced",
            ),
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
