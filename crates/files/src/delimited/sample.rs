//! The first records of a text, from which its form is judged.

use crate::layout::Row;
use scan::records::{Field, Quoting, Records};
use scan::syntax::Syntax;

pub const SAMPLE_ROWS: usize = 300;

/// A record's fields, and the number of lines that it takes.
pub type Record<'a> = (Vec<Field<'a>>, usize);

pub fn sample<'a>(text: &'a str, syntax: &'a Syntax) -> Vec<Record<'a>> {
    let mut records = Records::new(text, syntax, true);
    let mut fields = vec![];
    let mut rows = vec![];
    while rows.len() < SAMPLE_ROWS && records.next(&mut fields) {
        rows.push((fields.clone(), records.lines));
    }
    rows
}

pub fn texts(records: &[Record]) -> Vec<Row> {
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

/// How many fields have a quote that breaks the rules.
pub fn strays(records: &[Record]) -> usize {
    let fields = records.iter().flat_map(|(fields, _)| fields);
    fields
        .filter(|field| field.quoting == Quoting::Stray)
        .count()
}

/// Whether a line starts as comments do.
pub fn is_comment(line: &str) -> bool {
    ["#", "%", "//"].iter().any(|mark| line.starts_with(mark))
}
