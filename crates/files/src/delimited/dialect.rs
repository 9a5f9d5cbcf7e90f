//! How a delimited file is written, judged from its first lines.

use crate::guard::{name_needs_quotes, unguarded};
use crate::layout::{Row, filled, rows_above, usual_width};
use crate::reader::Reader;
use crate::records::{Field, NONE, Records};
use notebook::clock;
use notebook::result::Note;
use notebook::steps::{Answer, Separator, Source};
use notebook::{Result, json, refuse};
use table::parse::{is_typed, number};

const SAMPLE_ROWS: usize = 300;

pub struct Dialect {
    pub separator: u8,
    pub skipped_lines: usize,
    pub header: bool,
    pub names: Vec<String>,
    pub width: usize,
    pub quoted_is_text: bool,
    comments: Answer,
    /// Whether a row that repeats the names cannot be data.
    names_stand_out: bool,
}

/// Records, each with the number of lines that it takes.
fn sample(text: &str, separator: u8) -> Vec<(Vec<Field<'_>>, usize)> {
    let mut records = Records::new(text, separator, true);
    let mut fields = vec![];
    let mut rows = vec![];
    while rows.len() < SAMPLE_ROWS && records.next(&mut fields) {
        rows.push((fields.clone(), records.lines));
    }
    rows
}

fn texts(records: &[(Vec<Field>, usize)]) -> Vec<Row> {
    records
        .iter()
        .map(|(fields, _)| {
            fields
                .iter()
                .map(|field| field.text().trim().to_owned())
                .collect()
        })
        .collect()
}

/// The share of rows that a separator cuts into the usual number of fields.
fn regularity(text: &str, separator: u8) -> f64 {
    let records = sample(text, separator);
    let all = texts(&records);
    let comments_only = all.iter().all(|row| row[0].starts_with('#'));
    let rows: Vec<Row> = all
        .into_iter()
        .filter(|row| {
            filled(row) > 0 && (comments_only || !row[0].starts_with('#') || row.len() > 1)
        })
        .collect();
    let width = usual_width(rows.iter().filter(|row| row.len() > 1));
    let above = rows.iter().take_while(|row| row.len() == 1).count();
    let table = &rows[above..];
    let count = |test: &dyn Fn(&Row) -> bool| table.iter().filter(|row| test(row)).count() as f64;
    let regular = count(&|row| row.len() == width) / table.len() as f64;
    let cut = count(&|row| row.len() > 1) / table.len() as f64;
    let all = table.len();
    let strays = records
        .iter()
        .flat_map(|(fields, _)| fields)
        .filter(|field| field.quoting == crate::records::Quoting::Stray)
        .count();
    let starts_with_names = table
        .first()
        .is_some_and(|row| !row.iter().any(|cell| is_typed(cell)));
    let has_values = table.iter().flatten().any(|cell| is_typed(cell));
    let plausible = match separator {
        b' ' => {
            regular == 1.0
                && all > 1
                && has_values
                && above == 0
                && !text.lines().last().is_some_and(is_typed)
        }
        // One name over lines that are each a number, such as 1,5, is one column.
        b',' if above > 0
            && text
                .lines()
                .skip(above)
                .take(SAMPLE_ROWS)
                .all(|line| line.trim().is_empty() || is_typed(line.trim())) =>
        {
            false
        }
        _ if above > 0 => cut >= 0.8 && all > 1 && (has_values || (starts_with_names && width > 2)),
        _ => cut >= 0.5,
    };
    if plausible && width > 1 {
        regular + cut - 0.05 * above.min(1) as f64 - (strays as f64 / all as f64).min(0.5)
    } else {
        0.0
    }
}

fn find_separator(text: &str) -> u8 {
    // Of equally regular ones the last wins, since a comma is the likeliest to occur inside values.
    let candidates = [b',', 1, 0x1f, b'|', b';', b'\t']
        .into_iter()
        .filter(|separator| text.as_bytes().contains(separator));
    let best = candidates
        .map(|separator| (regularity(text, separator), separator))
        .max_by(|(a, _), (b, _)| a.total_cmp(b));
    best.filter(|(score, _)| *score > 0.0).map_or_else(
        || {
            if regularity(text, b' ') > 0.0 {
                b' '
            } else {
                NONE
            }
        },
        |(_, separator)| separator,
    )
}

fn chosen_separator(step: &Source) -> Result<Option<u8>> {
    Ok(Some(match (step.separator, step.character.as_bytes()) {
        (Separator::Auto, _) => return Ok(None),
        (Separator::Comma, _) => b',',
        (Separator::Semicolon, _) => b';',
        (Separator::Tab, _) => b'\t',
        (Separator::Bar, _) => b'|',
        (Separator::Spaces, _) => b' ',
        (Separator::None, _) => NONE,
        (Separator::Other, [byte]) if !b"\"\r\n".contains(byte) => *byte,
        (Separator::Other, _) => {
            refuse!("The separator must be one ASCII character, and not a quote.")
        }
    }))
}

/// Quern's own CSV quotes every text and only the names that need it, so that text which looks like
/// a number stays text.
fn is_ours(head: &str, has_mark: bool, format: u64) -> bool {
    let records = sample(head, b',');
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

impl Dialect {
    pub fn find(head: &str, has_mark: bool, reader: &mut Reader) -> Result<Self> {
        let step = reader.step;
        let mut lines = Records::new(head, NONE, true);
        let declared = head.trim_start_matches('"').get(..6).and_then(|line| {
            line.to_lowercase()
                .strip_prefix("sep=")
                .filter(|rest| rest.is_ascii() && !rest.starts_with(['\r', '\n', '"']))
                .map(|rest| rest.as_bytes()[0])
        });
        let mut skipped_lines = step.skip.unwrap_or(0).max(usize::from(declared.is_some()));
        if (0..skipped_lines).any(|_| !lines.skip_line()) {
            refuse!(
                "It has fewer than {skipped_lines} lines near its start. Lower “Lines to skip”."
            );
        }
        let text = lines.rest();
        let is_ours = step.quoted_is_text == Answer::Auto && is_ours(text, has_mark, reader.format);
        let separator = chosen_separator(step)?
            .or(declared)
            .or(is_ours.then_some(b','))
            .unwrap_or_else(|| find_separator(text));
        let records = sample(text, separator);
        let rows = texts(&records);
        let mut above = if step.skip.is_some() || is_ours {
            0
        } else {
            rows_above(&rows)
        };
        // A comment can be as wide as the table; "#,name" and "# of items,name" are names.
        let is_remark = |at: usize| {
            rows[at][0].starts_with("# ")
                && (rows[at].len() != usual_width(rows.iter())
                    || rows[at].len() == 1
                    || !rows[at + 1].iter().any(|cell| is_typed(cell)))
        };
        while step.comments != Answer::No
            && !is_ours
            && above + 1 < rows.len()
            && (is_remark(above)
                || filled(&rows[above]) == 0
                || (step.comments == Answer::Yes && rows[above][0].starts_with('#')))
        {
            above += 1;
        }
        skipped_lines += records[..above]
            .iter()
            .map(|(_, lines)| lines)
            .sum::<usize>();
        let table: Vec<Row> = rows[above..]
            .iter()
            .filter(|row| filled(row) > 0)
            .cloned()
            .collect();
        if table.is_empty() {
            refuse!("It is empty: no line holds a value.");
        }
        reader.settle_header(&rows[..above], &table, is_ours);

        let header = reader.reading.header;
        let names: Vec<String> = table[0]
            .iter()
            .filter(|_| header)
            .map(|name| {
                if is_ours {
                    unguarded(name).into()
                } else {
                    name.clone()
                }
            })
            .collect();
        let named = names
            .iter()
            .rposition(|name| !name.is_empty())
            .map_or(0, |last| last + 1);
        let width = if header {
            usual_width(table.iter()).clamp(named, names.len())
        } else {
            usual_width(table.iter())
        };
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
        reader.usual.decimal_comma = separator == b';';
        let reading = &mut reader.reading;
        reading.format = "csv".into();
        reading.skipped_lines = head
            .replace("\r\n", "\n")
            .split(['\n', '\r'])
            .take(skipped_lines)
            .filter(|line| !line.trim().is_empty())
            .count();
        reading.separator = if separator == NONE {
            String::new()
        } else {
            char::from(separator).into()
        };
        let names_stand_out = header
            && width > 1
            && !is_ours
            && table.iter().flatten().any(|cell| is_typed(cell))
            && !names.iter().any(|name| is_typed(name));
        Ok(Self {
            separator,
            skipped_lines,
            header,
            names,
            width,
            quoted_is_text: is_ours || step.quoted_is_text == Answer::Yes,
            comments: step.comments,
            names_stand_out,
        })
    }

    /// For text that starts with `#`. Unless told, a line that is as wide as the table is data.
    pub fn is_comment(&self, text: &str) -> bool {
        let mut fields = vec![];
        Records::new(
            &text[..text.find(['\n', '\r']).unwrap_or(text.len())],
            self.separator,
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
    pub fn is_header_again(&self, fields: &[Field]) -> bool {
        self.names_stand_out
            && fields.len() == self.width
            && fields
                .iter()
                .zip(&self.names)
                .all(|(field, name)| field.raw == name)
    }
}
