//! How a delimited file is written, judged from its first lines.

use super::aligned::Aligned;
use super::sample::{Record, sample, texts};
use super::separator;
use super::top::{name_row_names, top_of_table};
use crate::layout::{Heading, Row, Sample, is_words, usual_width};
use crate::reader::Reader;
use notebook::clock;
use notebook::result::Note;
use notebook::steps::{Answer, Quotes, Separator};
use notebook::{Result, json, refuse};
use scan::Plan;
use scan::guard::{name_needs_quotes, unguarded};
use scan::records::{Field, Records};
use scan::syntax::{NONE, Syntax, is_ruler};
use table::parse::{is_typed, number};

/// So many of the lines that the settings skip can show in the form.
const SHOWN_SKIPPED: usize = 100;

pub struct Dialect {
    pub plan: Plan,
    pub heading: Heading,
    /// Every line starts with a bar, as in Markdown.
    pub is_framed: bool,
}

/// Quern's own CSV quotes every text and only the names that need it, so that text which looks like
/// a number stays text.
fn is_ours(head: &str, has_mark: bool, format: u64) -> bool {
    let syntax = Syntax::parted_by(b',');
    let records = sample(head, &syntax);
    let Some(((names, _), body)) = records.split_first() else {
        return false;
    };
    let fields = || body.iter().flat_map(|(fields, _)| fields);
    let needless = |field: &Field| field.is_quoted() && !field.raw.contains([',', '"', '\n', '\r']);
    let is_clock = |text: &str| format > 1 && clock::duration(text, clock::HOUR).is_some();
    let is_value = |text: &str| text.is_empty() || text == "NA" || is_typed(text) || is_clock(text);
    has_mark
        && head.contains("\r\n")
        && names
            .iter()
            .all(|name| name.is_quoted() == name_needs_quotes(unguarded(&name.text())))
        && body.iter().all(|(fields, _)| fields.len() == names.len())
        && fields().all(|field| field.is_quoted() || is_value(field.raw))
        && (names.iter().any(needless)
            || fields().any(|field| needless(field) || unguarded(field.raw) != field.raw))
}

/// The separator of a `sep=` line.
fn declared_separator(head: &str) -> Option<u8> {
    let start = head.trim_start_matches('"').get(..6)?.to_lowercase();
    let rest = start.strip_prefix("sep=")?;
    (rest.is_ascii() && !rest.starts_with(['\r', '\n', '"'])).then(|| rest.as_bytes()[0])
}

fn numbered(records: &[Record], first_line: usize) -> Sample {
    let lines = records.iter().scan(first_line, |line, (_, taken)| {
        Some(std::mem::replace(line, *line + taken))
    });
    Sample {
        rows: texts(records),
        lines: lines.collect(),
        merged: vec![],
    }
}

/// The last lines of a text, each read by itself.
fn last_lines(text: &str, syntax: &Syntax) -> Sample {
    let text = text.replace("\r\n", "\n");
    let lines: Vec<&str> = text.split_terminator(['\n', '\r']).collect();
    let shown = lines.len().saturating_sub(SHOWN_SKIPPED)..lines.len();
    let row = |line: &&str| texts(&sample(line, syntax)).pop().unwrap_or_default();
    Sample {
        rows: lines[shown.clone()].iter().map(row).collect(),
        lines: shown.collect(),
        merged: vec![],
    }
}

impl Dialect {
    pub fn find(head: &str, has_mark: bool, reader: &mut Reader) -> Result<Self> {
        let (step, whole_lines) = (reader.step, Syntax::parted_by(NONE));
        let mut lines = Records::new(head, &whole_lines, true);
        let declared = declared_separator(head);
        let first_line = step.skip.unwrap_or(0).max(usize::from(declared.is_some()));
        if (0..first_line).any(|_| !lines.skip_line()) {
            refuse!("It has fewer than {first_line} lines near its start. Lower “Lines to skip”.");
        }
        let text = lines.rest();
        let is_ours = step.quoted_is_text == Answer::Auto && is_ours(text, has_mark, reader.format);
        let is_left = step.separator == Separator::Auto && step.quotes == Quotes::Auto;
        let Aligned { syntax, titles } = if is_ours && is_left && declared.is_none() {
            Aligned {
                syntax: Syntax::parted_by(b','),
                titles: None,
            }
        } else {
            separator::find(text, declared, reader)?
        };
        let records = sample(text, &syntax);
        let mut sample = numbered(&records, first_line);
        let above = if is_ours {
            0
        } else {
            top_of_table(&mut sample, titles, reader)
        };
        let mut heading = sample.heading(above, is_ours, reader)?;
        if is_ours {
            for name in &mut heading.names {
                *name = unguarded(name).into();
            }
        }
        if records[heading.start]
            .0
            .iter()
            .all(|field| field.is_quoted())
        {
            name_row_names(&mut heading, &mut sample, reader);
        }
        reader.reading.first_lines =
            sample.first_lines(&last_lines(&head[..lines.position], &syntax), &heading);
        let table = &sample.rows[heading.start..];
        let has_bars = syntax.separator == b'|' && reader.format > 1;
        let plan = Plan {
            skips_rulers: has_bars,
            skipped_lines: sample.lines[heading.start],
            header_records: heading.data - heading.start,
            width: width_of(table, &heading.names),
            quoted_is_text: is_ours || step.quoted_is_text == Answer::Yes,
            comments: step.comments,
            repeated: if reader.reading.header && !is_ours {
                repeatable(table)
            } else {
                vec![]
            },
            syntax: syntax.clone(),
        };
        let is_framed = has_bars
            && table
                .iter()
                .all(|row| row[0].is_empty() || is_ruler(&row[0]));
        reader.reading.needs_copy |= has_bars && table.iter().any(|row| is_ruler(&row[0]));
        let dialect = Self {
            plan,
            heading,
            is_framed,
        };
        dialect.tell(head, &records, is_ours, reader);
        Ok(dialect)
    }

    /// Says which quotes were found, unless they are the usual ones.
    pub fn tell_of_quotes(&self, reader: &mut Reader) {
        let quotes = self.plan.syntax.quotes;
        reader.reading.needs_copy |= quotes != Quotes::Double;
        let unusual = match quotes {
            _ if reader.step.quotes != Quotes::Auto => None,
            Quotes::Backslash => {
                Some("A backslash makes the quote or separator after it plain text.")
            }
            Quotes::Single => Some("Single quotes enclose values, and were removed."),
            _ => None,
        };
        let undo = |text| Note::plain(text).sets("Keep them", json!({"quotes": "double"}));
        reader.notes.extend(unusual.map(undo));
    }

    fn tell(&self, head: &str, records: &[Record], is_ours: bool, reader: &mut Reader) {
        let is_number =
            |field: &Field| field.is_quoted() && number::parse(field.raw, false).is_some();
        if is_ours
            && records
                .iter()
                .skip(1)
                .any(|(fields, _)| fields.iter().any(is_number))
        {
            reader.notes.push(
                Note::plain("Quoted values were read as text, as in the files that Quern writes.")
                    .sets("Detect their types", json!({"quoted_is_text": "no"})),
            );
        }
        let Syntax {
            separator, cuts, ..
        } = &self.plan.syntax;
        self.tell_of_quotes(reader);
        reader.usual.decimal_comma = *separator == b';';
        let reading = &mut reader.reading;
        reading.format = "csv".into();
        reading.skipped_lines = head
            .replace("\r\n", "\n")
            .split(['\n', '\r'])
            .take(self.plan.skipped_lines)
            .filter(|line| !line.trim().is_empty())
            .count();
        let header = records[self.heading.start..self.heading.data]
            .iter()
            .skip(1);
        reading.more_header_rows = header
            .filter(|(fields, _)| fields.len() > 1 || !fields[0].raw.is_empty())
            .count();
        reading.separator = match *separator {
            _ if !cuts.is_empty() => "fixed".into(),
            NONE => String::new(),
            other => char::from(other).into(),
        };
        let is_quoted = records
            .iter()
            .any(|(fields, _)| fields.iter().any(|field| field.is_quoted()));
        reading.needs_copy |= !cuts.is_empty() || (*separator == b' ' && is_quoted);
    }
}

fn width_of(table: &[Row], names: &[String]) -> usize {
    let named = names.iter().rposition(|name| !name.is_empty());
    match usual_width(table.iter()) {
        usual if names.is_empty() => usual,
        usual => usual.clamp(named.map_or(0, |last| last + 1), names.len()),
    }
}

/// The first row, if it is words over values, and otherwise nothing.
fn repeatable(table: &[Row]) -> Row {
    let stands_out = table[0].len() > 1 && is_words(&table[0]) && !table.iter().all(is_words);
    if stands_out { table[0].clone() } else { vec![] }
}
