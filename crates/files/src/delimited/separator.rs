//! What parts the fields of a text, and what quotes them.

use super::aligned::{Aligned, aligned, cuts};
use super::sample::{SAMPLE_ROWS, is_comment, sample, strays, texts};
use crate::layout::{Row, filled, is_word, usual_width};
use crate::reader::Reader;
use notebook::steps::{Quotes, Separator, Source};
use notebook::{Result, refuse};
use scan::syntax::{NONE, Syntax, is_ruler};
use table::parse::is_typed;

const PERFECT: f64 = 2.0;
/// Of equally good ones the last wins, since a comma is the likeliest to occur inside values.
const CANDIDATES: [u8; 6] = [b',', 1, 0x1f, b'|', b';', b'\t'];

/// How well a syntax cuts the rows into one number of fields, from 0 to [`PERFECT`].
fn regularity(text: &str, syntax: &Syntax) -> f64 {
    let records = sample(text, syntax);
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
    let strays = strays(&records);
    let starts_with_names = table
        .first()
        .is_some_and(|row| !row.iter().any(|cell| is_typed(cell)));
    let has_values = table.iter().flatten().any(|cell| is_typed(cell));
    let plausible = match syntax.separator {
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

/// As format 1 chose: by regularity alone, with double quotes.
fn plainest(text: &str) -> Syntax {
    let score = |separator: u8| regularity(text, &Syntax::parted_by(separator));
    let candidates = CANDIDATES
        .into_iter()
        .filter(|separator| text.as_bytes().contains(separator));
    let best = candidates
        .map(|separator| (score(separator), separator))
        .max_by(|(a, _), (b, _)| a.total_cmp(b));
    Syntax::parted_by(match best {
        Some((score, separator)) if score > 0.0 => separator,
        _ if score(b' ') > 0.0 => b' ',
        _ => NONE,
    })
}

/// With the quotes that suit the text best.
fn with_quotes(text: &str, separator: u8) -> Syntax {
    let usual = Syntax::parted_by(separator);
    let other = |quotes: Quotes| Syntax {
        quotes,
        ..usual.clone()
    };
    let (backslash, single) = (other(Quotes::Backslash), other(Quotes::Single));
    let gain = |syntax: &Syntax| regularity(text, syntax) - regularity(text, &usual);
    let escapes = |mark: u8| text.as_bytes().windows(2).any(|pair| pair == [b'\\', mark]);
    if text.contains('\\') && (escapes(b'"') || escapes(separator)) {
        let mends = strays(&sample(text, &backslash)) < strays(&sample(text, &usual));
        if gain(&backslash) > 0.0 || (mends && gain(&backslash) == 0.0) {
            return backslash;
        }
    }
    if !text.contains('\'') {
        return usual;
    }
    let records = sample(text, &single);
    let fields = || records.iter().flat_map(|(fields, _)| fields);
    let is_quoted_column = |at: usize| {
        let cells = || {
            records
                .iter()
                .skip(1)
                .filter_map(|(fields, _)| fields.get(at))
        };
        let quoted = cells().filter(|field| field.is_quoted()).count();
        quoted > 0 && quoted * 5 >= cells().filter(|field| !field.raw.is_empty()).count() * 4
    };
    let is_sound = strays(&records) == 0
        && fields().any(|field| field.is_quoted())
        && !fields().any(|field| !field.is_quoted() && field.raw.starts_with('"'));
    let width = records.last().map_or(0, |(fields, _)| fields.len());
    if is_sound
        && (gain(&single) > 0.0 || (gain(&single) == 0.0 && (0..width).any(is_quoted_column)))
    {
        single
    } else {
        usual
    }
}

/// Tells equally regular separators apart: the letters that become numbers and dates, and then
/// whether it is a comma that parts more than lists of words do.
fn merit(text: &str, syntax: &Syntax) -> (usize, bool) {
    if syntax.separator == b'\t' {
        return (usize::MAX, true);
    }
    let rows = texts(&sample(text, syntax));
    let typed = rows.iter().flatten().filter(|cell| is_typed(cell));
    let by_bars = usual_width(texts(&sample(text, &Syntax::parted_by(b'|'))).iter());
    let beats_bars = syntax.separator == b','
        && (2..usual_width(rows.iter())).contains(&by_bars)
        && !text.contains(", ");
    (typed.map(String::len).sum(), beats_bars)
}

/// Whether what the first tab ends is itself several numbers, parted by spaces.
fn mixes_in_spaces(text: &str, tabs: &Syntax) -> bool {
    let is_numbers = |row: &Row| {
        let words = || row[0].split_whitespace();
        row[0].contains("  ") && words().count() > 2 && words().all(|word| !is_word(word))
    };
    texts(&sample(text, tabs))
        .iter()
        .all(|row| filled(row) == 0 || is_numbers(row))
        && regularity(text, &Syntax::parted_by(b' ')) == PERFECT
}

/// The text after the comments that it starts with, unless little else is left.
fn uncommented(text: &str) -> &str {
    let lines = text.split_inclusive('\n');
    let comments = lines.take_while(|line| is_comment(line) || line.trim().is_empty());
    let rest = &text[comments.map(str::len).sum()..];
    if rest.trim().contains('\n') {
        rest
    } else {
        text
    }
}

fn best(text: &str) -> Aligned {
    let lines = uncommented(text)
        .split_inclusive('\n')
        .take(10 * SAMPLE_ROWS);
    let body: &str = &String::from_iter(lines.filter(|line| !is_ruler(line.trim())));
    let candidates = CANDIDATES
        .into_iter()
        .filter(|separator| body.as_bytes().contains(separator));
    let mut scored: Vec<(f64, Syntax)> = candidates
        .map(|separator| with_quotes(body, separator))
        .map(|syntax| (regularity(body, &syntax), syntax))
        .collect();
    let top = scored.iter().map(|(score, _)| *score).fold(0.0, f64::max);
    scored.retain(|(score, _)| *score == top && top > 0.0);
    let parted = match &scored[..] {
        [(_, only)] => Some(only),
        tied => tied
            .iter()
            .map(|(_, syntax)| syntax)
            .max_by_key(|syntax| merit(body, syntax)),
    };
    let syntax = match parted {
        Some(syntax) if syntax.separator == b'\t' && mixes_in_spaces(body, syntax) => {
            Syntax::parted_by(b' ')
        }
        Some(syntax) if top == PERFECT || syntax.separator != b',' => syntax.clone(),
        Some(syntax) => match aligned(text).filter(|found| found.leaves_commas_inside(text)) {
            Some(found) => return found,
            None => syntax.clone(),
        },
        None => match aligned(text) {
            Some(found) => return found,
            None if regularity(body, &with_quotes(body, b' ')) > 0.0 => with_quotes(body, b' '),
            None => Syntax::parted_by(NONE),
        },
    };
    Aligned {
        syntax,
        titles: None,
    }
}

fn chosen_separator(step: &Source) -> Result<Option<u8>> {
    Ok(Some(match (step.separator, step.character.as_bytes()) {
        (Separator::Auto, _) => return Ok(None),
        (Separator::Comma, _) => b',',
        (Separator::Semicolon, _) => b';',
        (Separator::Tab, _) => b'\t',
        (Separator::Bar, _) => b'|',
        (Separator::Spaces, _) => b' ',
        (Separator::None | Separator::Fixed, _) => NONE,
        (Separator::Other, [byte]) if !b"\"\r\n".contains(byte) => *byte,
        (Separator::Other, _) => {
            refuse!("The separator must be one ASCII character, and not a quote.")
        }
    }))
}

fn fixed(text: &str, widths: &[usize]) -> Result<Aligned> {
    let mut syntax = Syntax::parted_by(NONE);
    if widths.is_empty() {
        if let Some(found) = aligned(text).filter(|found| !found.syntax.cuts.is_empty()) {
            return Ok(found);
        }
        syntax.cuts = cuts(&Vec::from_iter(text.lines()));
    } else {
        let ends = widths.iter().scan(0usize, |end, width| {
            *end = end.saturating_add(*width);
            Some(*end)
        });
        (syntax.cuts, syntax.is_exact) = (ends.collect(), true);
    }
    if syntax.cuts.is_empty() {
        refuse!("No gap runs down all its lines. Give the “Widths” of its columns.");
    }
    Ok(Aligned {
        syntax,
        titles: None,
    })
}

/// As the settings say, then as the file `declared`, and otherwise as suits the text.
pub fn find(text: &str, declared: Option<u8>, reader: &mut Reader) -> Result<Aligned> {
    let step = reader.step;
    if step.separator == Separator::Fixed {
        return fixed(text, &step.widths);
    }
    let given = chosen_separator(step)?.or(declared);
    let mut found = match given {
        Some(separator) => Aligned {
            syntax: with_quotes(text, separator),
            titles: None,
        },
        None => best(text),
    };
    if reader.format == 1 {
        let before = given.map_or_else(|| plainest(text), Syntax::parted_by);
        if found.syntax != before {
            reader.improves("part its columns in a way that suits it better");
        }
        found = Aligned {
            syntax: before,
            titles: None,
        };
    }
    if step.quotes != Quotes::Auto {
        found.syntax.quotes = step.quotes;
    }
    Ok(found)
}
