//! Weka's format: declarations of the columns, and then rows parted by commas.

use crate::raw::Raw;
use crate::reader::Reader;
use notebook::format::count;
use notebook::steps::{Quotes, Separator, Source};
use notebook::{Kind, Result, refuse};
use scan::records::Records;
use scan::syntax::Syntax;
use table::limits::{table_fits, too_many_columns};
use table::{Builder, Value};

struct Attribute {
    name: String,
    /// The values of a nominal one, in their order.
    levels: Vec<String>,
    /// Whether it holds numbers or dates.
    is_typed: bool,
}

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('%'))
}

/// What follows a keyword, in any case.
fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(keyword.len())?;
    start.eq_ignore_ascii_case(keyword).then(|| rest.trim())
}

pub fn is_arff(head: &str, step: &Source) -> bool {
    let first = content(head).next();
    step.separator == Separator::Auto
        && first.is_some_and(|(_, line)| after(line, "@relation").is_some())
}

/// Either kind of quote may be used, and a bare `?` is missing.
fn values(line: &str, separator: u8) -> Vec<Option<String>> {
    let is_double = line
        .find(['"', '\''])
        .is_some_and(|at| line[at..].starts_with('"'));
    let quotes = if is_double {
        Quotes::Backslash
    } else {
        Quotes::Single
    };
    let (syntax, mut fields) = (
        Syntax {
            quotes,
            ..Syntax::parted_by(separator)
        },
        vec![],
    );
    Records::new(line, &syntax, true).next(&mut fields);
    let texts = fields
        .iter()
        .map(|field| (field.is_quoted() || field.raw != "?").then(|| field.text().into()));
    texts.collect()
}

fn attribute(declared: &str) -> Attribute {
    let name_ends = match declared.chars().next() {
        Some(quote @ ('"' | '\'')) => declared[1..].find(quote).map(|at| at + 2),
        _ => declared.find([' ', '\t', '{']),
    };
    let (name, kind) = declared.split_at(name_ends.unwrap_or(declared.len()));
    let listed = kind
        .trim()
        .strip_prefix('{')
        .and_then(|rest| rest.rsplit_once('}'));
    let levels = listed.map(|(levels, _)| values(levels, b',').into_iter().flatten().collect());
    Attribute {
        name: name.trim_matches(['"', '\'']).into(),
        is_typed: levels.is_none() && after(kind.trim(), "string").is_none(),
        levels: levels.unwrap_or_default(),
    }
}

/// A row such as `{1 red, 3 7.5}`. What it leaves out is 0, or the first level.
fn sparse(pairs: &str, attributes: &[Attribute]) -> Option<Vec<Option<String>>> {
    let zero = |each: &Attribute| Some(each.levels.first().map_or("0".into(), String::clone));
    let mut row: Vec<Option<String>> = attributes.iter().map(zero).collect();
    let mut rest = pairs.trim();
    while let Some((place, value)) = rest.split_once(' ') {
        let value = value.trim_start();
        let closes = value
            .strip_prefix('\'')
            .and_then(|inner| inner.find('\''))
            .map_or(0, |at| at + 2);
        let end = value[closes..]
            .find(',')
            .map_or(value.len(), |at| closes + at);
        *row.get_mut(place.parse::<usize>().ok()?)? = values(&value[..end], b',').pop()?;
        rest = value[end..].trim_start_matches([',', ' ']);
    }
    rest.is_empty().then_some(row)
}

pub fn read(text: &str, reader: &mut Reader) -> Result<Vec<Raw>> {
    let mut lines = content(text);
    let header = lines
        .by_ref()
        .take_while(|(_, line)| after(line, "@data").is_none());
    let attributes: Vec<Attribute> = header
        .filter_map(|(_, line)| after(line, "@attribute"))
        .map(attribute)
        .collect();
    too_many_columns(attributes.len())?;
    let rows = content(text).count() - attributes.len();
    table_fits(
        rows as f64,
        attributes.len(),
        "The table",
        "Work on a sample of it here.",
    )?;
    let mut columns: Vec<Builder> = attributes.iter().map(|_| Builder::default()).collect();
    for (number, line) in lines {
        let row = match line
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
        {
            Some(pairs) => sparse(pairs, &attributes),
            None if line.contains(',') => Some(values(line.trim_end_matches(','), b',')),
            None => Some(values(line, b' ')),
        };
        let Some(row) = row.filter(|row| row.len() == columns.len()) else {
            refuse!(
                "Line {} does not have one value for each of the {} attributes. Mend it.",
                count(number),
                count(columns.len())
            );
        };
        for (column, value) in columns.iter_mut().zip(&row) {
            column.push(value.as_deref().map_or(Value::Missing, Value::Text));
        }
    }
    (reader.reading.format, reader.reading.header) = ("arff".into(), true);
    let names = reader.unique_names(&Vec::from_iter(
        attributes.iter().map(|each| each.name.clone()),
    ));
    let finish = |((column, attribute), name): ((Builder, &Attribute), String)| {
        let mut column = column.finish(Kind::Text).named(&name);
        if !attribute.levels.is_empty() {
            column = column.ordered_as(&attribute.levels);
        }
        Raw {
            proves_point: true,
            ..Raw::new(column, attribute.is_typed)
        }
    };
    Ok(columns
        .into_iter()
        .zip(&attributes)
        .zip(names)
        .map(finish)
        .collect())
}
