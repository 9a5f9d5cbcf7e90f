//! Functions of text, with Spark's meaning.

use crate::kernels::allowance::{Allowance, fits_a_cell};
use crate::kernels::arguments::{length, value_at};
use notebook::details::Display;
use notebook::{Kind, Problem, Result, refuse};
use regex::Regex;
use std::borrow::Cow;
use table::limits::CELL_BYTES;
use table::parse::convert::widened;
use table::{Builder, Column, Value};

/// More characters than any text has, and few enough that sums of two cannot overflow.
const ALL: i64 = 1 << 30;

/// One row's arguments, none of them missing.
pub struct Row<'a> {
    values: Vec<Value<'a>>,
}

impl<'a> Row<'a> {
    /// The argument at a position.
    pub fn text(&self, at: usize) -> &'a str {
        if let Value::Text(text) = self.values[at] {
            text
        } else {
            ""
        }
    }

    /// `None` for an optional argument that was left out.
    pub fn whole(&self, at: usize) -> Option<i64> {
        let Value::Integer(value) = self.values.get(at)? else {
            return None;
        };
        Some((*value).clamp(-ALL, ALL))
    }
}

/// Has `push` add each row's result. A row with a missing argument is missing.
fn each_row<'a>(
    arguments: &'a [Column],
    kind: Kind,
    push: &mut dyn FnMut(&Row<'a>, &mut Builder) -> Result<()>,
) -> Result<Column> {
    let mut results = Builder::default();
    let mut row = Row { values: vec![] };
    for at in 0..length(arguments) {
        row.values.clear();
        row.values
            .extend(arguments.iter().map(|argument| value_at(argument, at)));
        if row.values.contains(&Value::Missing) {
            results.push(Value::Missing);
        } else {
            push(&row, &mut results)?;
        }
    }
    Ok(results.finish(kind))
}

/// A text for each row, missing where any argument is.
pub fn texts<'a>(
    arguments: &'a [Column],
    mut make: impl FnMut(&Row<'a>) -> Result<Cow<'a, str>>,
) -> Result<Column> {
    let mut allowance = Allowance::for_a_call(arguments);
    each_row(arguments, Kind::Text, &mut |row, results| {
        let text = make(row)?;
        allowance.spend(text.len())?;
        results.push(Value::Text(&text));
        Ok(())
    })
}

/// True or false for each row, missing where any argument is.
pub fn tests<'a>(
    arguments: &'a [Column],
    mut test: impl FnMut(&Row<'a>) -> Result<bool>,
) -> Result<Column> {
    each_row(arguments, Kind::Boolean, &mut |row, results| {
        results.push(Value::Boolean(test(row)?));
        Ok(())
    })
}

/// A whole number for each row, missing where any argument is.
pub fn counts(arguments: &[Column], count: fn(&Row) -> usize) -> Result<Column> {
    each_row(arguments, Kind::Integer, &mut |row, results| {
        results.push(Value::Integer(count(row) as i64));
        Ok(())
    })
}

/// Compiles a pattern again only when it differs from the last row's.
#[derive(Default)]
struct Patterns<'a> {
    latest: Option<(&'a str, Regex)>,
}

impl<'a> Patterns<'a> {
    /// `spell` turns what was written into a regular expression.
    fn compiled(&mut self, written: &'a str, spell: impl Fn(&str) -> String) -> Result<&Regex> {
        self.latest.take_if(|(latest, _)| *latest != written);
        if self.latest.is_none() {
            let regex = Regex::new(&spell(written)).map_err(|error| {
                Problem::new(
                    error
                        .to_string()
                        .replace("regex parse error", "the regular expression is not valid"),
                )
            })?;
            self.latest = Some((written, regex));
        }
        let (_, regex) = self.latest.as_ref().expect("just compiled");
        Ok(regex)
    }
}

fn like_pattern(pattern: &str, ignore_case: bool) -> String {
    let mut regex = String::from(if ignore_case { "(?si)^" } else { "(?s)^" });
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        regex += &match c {
            '%' => ".*".into(),
            '_' => ".".into(),
            '\\' => regex::escape(&chars.next().unwrap_or(c).to_string()),
            _ => regex::escape(&c.to_string()),
        };
    }
    regex + "$"
}

/// Java's replacement text, where `$1a` is group 1 and then a, as the regex crate spells it.
fn replacement(text: &str, groups: usize) -> Result<String> {
    let (mut spelled, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match (
            c,
            if "$\\".contains(c) {
                chars.next()
            } else {
                None
            },
        ) {
            ('$', Some(digit))
                if digit
                    .to_digit(10)
                    .is_some_and(|group| (group as usize) < groups) =>
            {
                spelled += &format!("${{{digit}}}")
            }
            ('$', _) => {
                refuse!(
                    "$ must be followed by the number of one of the pattern's groups. Write \\$ \
                     for a dollar sign."
                )
            }
            (_, Some('$')) => spelled += "$$",
            (c, escaped) => spelled.push(escaped.unwrap_or(c)),
        }
    }
    Ok(spelled)
}

/// Whether a text is these pieces in turn, with anything between them.
fn is_made_of(text: &str, pieces: &[&str]) -> bool {
    let [first, middle @ .., last] = pieces else {
        return pieces == [text];
    };
    let inner = text
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last));
    // `contains` is much the quicker at saying no.
    let after = |rest: &'_ str, piece: &&str| {
        rest.contains(piece)
            .then(|| rest.find(piece))
            .flatten()
            .map(|at| at + piece.len())
    };
    inner
        .and_then(|inner| {
            middle
                .iter()
                .try_fold(inner, |rest, piece| Some(&rest[after(rest, piece)?..]))
        })
        .is_some()
}

/// For each row, whether the text matches the pattern.
pub fn like(arguments: &[Column], ignore_case: bool) -> Result<Column> {
    let arguments: Vec<Column> = arguments
        .iter()
        .map(|argument| widened(argument, Kind::Text))
        .collect();
    if let [texts, pattern] = &arguments[..]
        && let (1, false) = (pattern.len(), ignore_case)
        && let Value::Text(pattern) = pattern.get(0)
        && !pattern.contains(['_', '\\'])
    {
        let (pieces, (codes, texts)) = (Vec::from_iter(pattern.split('%')), texts.codes());
        let verdict = |code: &u32| texts.get(*code).map(|text| is_made_of(text, &pieces));
        return Ok(Column::of_booleans(codes.iter().map(verdict)));
    }
    let mut patterns = Patterns::default();
    tests(&arguments, |row| {
        let pattern =
            patterns.compiled(row.text(1), |written| like_pattern(written, ignore_case))?;
        Ok(pattern.is_match(row.text(0)))
    })
}

pub fn regexp_like(arguments: &[Column]) -> Result<Column> {
    let mut patterns = Patterns::default();
    tests(arguments, |row| {
        Ok(patterns
            .compiled(row.text(1), str::to_owned)?
            .is_match(row.text(0)))
    })
}

pub fn regexp_replace(arguments: &[Column]) -> Result<Column> {
    let mut patterns = Patterns::default();
    texts(arguments, |row| {
        let pattern = patterns.compiled(row.text(1), str::to_owned)?;
        let new = replacement(row.text(2), pattern.captures_len())?;
        let (groups, mut length) = (new.matches('$').count(), 0usize);
        // Only a text that could pass the limit is measured first.
        if (row.text(0).len() + 1).saturating_mul(new.len() + 1) > CELL_BYTES {
            for found in pattern.find_iter(row.text(0)) {
                length = length
                    .saturating_add(found.len().saturating_mul(groups))
                    .saturating_add(new.len());
                fits_a_cell(length)?;
            }
        }
        Ok(pattern.replace_all(row.text(0), new))
    })
}

pub fn regexp_extract(arguments: &[Column]) -> Result<Column> {
    let mut patterns = Patterns::default();
    texts(arguments, |row| {
        let pattern = patterns.compiled(row.text(1), str::to_owned)?;
        let group = row.whole(2).unwrap_or(1);
        if !(0..pattern.captures_len() as i64).contains(&group) {
            refuse!("the pattern has no group {group}. Use 0 for the whole match.");
        }
        let found = pattern
            .captures(row.text(0))
            .and_then(|groups| groups.get(group as usize));
        Ok(found.map_or("", |found| found.as_str()).into())
    })
}

/// A row's first argument, with separators and so many decimals.
pub fn with_places(row: &Row, places: i64) -> Result<String> {
    let Ok(places @ 0..=15) = usize::try_from(places) else {
        refuse!("the places must be from 0 to 15.");
    };
    let display = Display {
        places,
        ..Display::default()
    };
    Ok(display.text(row.values[0].to_string().parse().unwrap_or_default()))
}

/// What a row's text needs of its third argument to be as long as its second.
pub fn filling(row: &Row) -> Result<String> {
    let lacking = (row.whole(1).unwrap_or_default().max(0) as usize)
        .saturating_sub(row.text(0).chars().count());
    fits_a_cell(lacking)?;
    Ok(row.text(2).chars().cycle().take(lacking).collect())
}

pub fn with_capitals(text: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(letters)
            .collect::<String>()
    };
    text.to_lowercase()
        .split(' ')
        .map(capitalised)
        .collect::<Vec<_>>()
        .join(" ")
}

/// `from` counts from 1, or from -1 at the end.
pub fn substring(text: &str, from: i64, count: Option<i64>) -> String {
    let start = if from < 0 {
        text.chars().count() as i64 + from
    } else {
        (from - 1).max(0)
    };
    let end = start + count.unwrap_or(ALL);
    text.chars()
        .take(end.max(0) as usize)
        .skip(start.max(0) as usize)
        .collect()
}

/// The text with every `old` made `new`.
pub fn replaced<'a>(text: &'a str, old: &str, new: &str) -> Result<Cow<'a, str>> {
    if old.is_empty() {
        return Ok(text.into());
    }
    if new.len() > old.len() {
        fits_a_cell(text.matches(old).count().saturating_mul(new.len()))?;
    }
    Ok(text.replace(old, new).into())
}

/// Counted in characters from 1, or 0 if it is not there.
pub fn position(text: &str, part: &str) -> usize {
    text.find(part)
        .map_or(0, |start| text[..start].chars().count() + 1)
}

fn pieces<'a>(text: &'a str, marker: &str) -> Vec<&'a str> {
    if marker.is_empty() {
        vec![text]
    } else {
        text.split(marker).collect()
    }
}

pub fn nth_piece<'a>(text: &'a str, marker: &str, n: i64) -> Result<&'a str> {
    let pieces = pieces(text, marker);
    let at = match n {
        0 => refuse!("pieces count from 1, or from -1 at the end."),
        1.. => Some(n as usize - 1),
        _ => pieces.len().checked_sub(n.unsigned_abs() as usize),
    };
    Ok(at.and_then(|at| pieces.get(at)).unwrap_or(&""))
}

/// The first `n` pieces, or the last if it is negative.
pub fn outer_pieces(text: &str, marker: &str, n: i64) -> String {
    let pieces = pieces(text, marker);
    let count = (n.unsigned_abs() as usize).min(pieces.len());
    let kept = if n > 0 {
        &pieces[..count]
    } else {
        &pieces[pieces.len() - count..]
    };
    kept.join(marker)
}

/// From a row's texts, what goes between the pieces, and the pieces. `None` if the result is
/// missing.
type Arrange<'a> = fn(Vec<Option<Cow<'a, str>>>) -> Option<(Cow<'a, str>, Vec<Cow<'a, str>>)>;

fn put_together<'a>(arguments: &'a [Column], arrange: Arrange<'a>) -> Result<Column> {
    let (mut results, mut allowance) = (Builder::default(), Allowance::for_a_call(arguments));
    for row in 0..length(arguments) {
        let text = |argument: &'a Column| match value_at(argument, row) {
            Value::Text(text) => Some(text.into()),
            value => value.text().map(Cow::Owned),
        };
        let Some((between, pieces)) = arrange(arguments.iter().map(text).collect()) else {
            results.push(Value::Missing);
            continue;
        };
        allowance.spend(pieces.iter().fold(0, |sum: usize, piece| {
            sum.saturating_add(piece.len() + between.len())
        }))?;
        results.push(Value::Text(&pieces.join(&*between)));
    }
    Ok(results.finish(Kind::Text))
}

/// Missing if any part is.
pub fn concatenated(parts: &[Column]) -> Result<Column> {
    put_together(parts, |pieces| {
        Some(("".into(), pieces.into_iter().collect::<Option<_>>()?))
    })
}

/// The first argument goes between the others, of which the missing ones are skipped.
pub fn joined(arguments: &[Column]) -> Result<Column> {
    put_together(arguments, |mut pieces| {
        Some((pieces.remove(0)?, pieces.into_iter().flatten().collect()))
    })
}
