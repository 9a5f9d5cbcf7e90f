//! Tables that are laid out with spaces: parted by runs of them, or in columns of fixed widths.

use super::sample::{SAMPLE_ROWS, is_comment, sample, texts};
use crate::layout::{Row, is_value, usual_width};
use scan::syntax::{NONE, Syntax, fixed_fields, is_ruler};
use std::ops::Range;

const MOST_HEADER_LINES: usize = 3;
/// So many last lines may be notes that ignore the columns.
const MOST_FOOTNOTES: usize = 5;
const LONGEST_LINE: usize = 10_000;

/// How a text parts its fields.
pub struct Aligned {
    pub syntax: Syntax,
    /// The lines above the table, where finding the columns showed that.
    pub titles: Option<usize>,
}

impl Aligned {
    /// Whether the commas of a text are within its cells, and so no separators.
    pub fn leaves_commas_inside(&self, text: &str) -> bool {
        let rows = texts(&sample(text, &self.syntax));
        let table = &rows[self.titles.unwrap_or(0).min(rows.len())..];
        let lines = text
            .lines()
            .take(SAMPLE_ROWS)
            .skip(self.titles.unwrap_or(0));
        lines.filter(|line| has_wide_gap(line)).count() * 2 >= table.len()
            && table.iter().flatten().any(|cell| is_value(cell))
            && !table
                .iter()
                .flatten()
                .any(|cell| cell.starts_with(',') || cell.ends_with(','))
    }
}

fn has_wide_gap(line: &str) -> bool {
    line.trim().contains("  ")
}

/// The runs of positions at which some line has a letter.
fn inked(lines: &[&str]) -> Vec<Range<usize>> {
    let mut is_inked: Vec<bool> = vec![];
    for line in lines {
        for (at, letter) in line.chars().take(LONGEST_LINE).enumerate() {
            is_inked.resize(is_inked.len().max(at + 1), false);
            is_inked[at] |= letter != ' ';
        }
    }
    let (mut runs, mut start) = (vec![], 0);
    for run in is_inked.chunk_by(|a, b| a == b) {
        runs.extend(run[0].then_some(start..start + run.len()));
        start += run.len();
    }
    runs
}

/// Where the columns end, by the gaps that run down all lines. A single space that happens to do
/// so is no gap if either side lacks a name or values.
pub fn cuts(lines: &[&str]) -> Vec<usize> {
    let Some((first, body)) = lines.split_first() else {
        return vec![];
    };
    let (named, used) = (inked(&[first]), inked(body));
    let touches = |runs: &[Range<usize>], column: &Range<usize>| {
        runs.iter()
            .any(|run| run.start < column.end && column.start < run.end)
    };
    let is_whole = |column: &Range<usize>| touches(&named, column) && touches(&used, column);
    let mut columns: Vec<Range<usize>> = vec![];
    for run in inked(lines) {
        match columns.last_mut() {
            Some(last) if last.end + 1 == run.start && !(is_whole(last) && is_whole(&run)) => {
                last.end = run.end
            }
            _ => columns.push(run),
        }
    }
    // The gap goes to the side whose values could grow into it.
    let cut = |pair: &[Range<usize>]| {
        let has_ink = |at: usize| {
            let letters = body
                .iter()
                .take(SAMPLE_ROWS)
                .filter_map(|line| line.chars().nth(at));
            letters.filter(|letter| *letter != ' ').count() * 10 >= body.len().min(SAMPLE_ROWS) * 9
        };
        match (has_ink(pair[0].end - 1), has_ink(pair[1].start)) {
            (false, true) => pair[1].start - 1,
            (true, false) => pair[0].end,
            _ => (pair[0].end + pair[1].start) / 2,
        }
    };
    columns.windows(2).map(cut).collect()
}

fn words(line: &str) -> Row {
    texts(&sample(line, &Syntax::parted_by(b' ')))
        .pop()
        .unwrap_or_default()
}

/// The lines of the table, by their places among these, which are neither blank nor comments.
fn extent(lines: &[(usize, &str)], rows: &[Row]) -> Option<Range<usize>> {
    let values: Vec<usize> = rows
        .iter()
        .map(|row| row.iter().filter(|cell| is_value(cell)).count())
        .collect();
    let mut sorted = values.clone();
    notebook::sorting::arrange(&mut sorted, Ord::cmp);
    let usual = *sorted.get(sorted.len() * 2 / 3)?;
    let is_row =
        |at: usize| values[at] * 2 >= usual.max(1) || (usual == 0 && has_wide_gap(lines[at].1));
    let width = usual_width((0..rows.len()).filter(|at| is_row(*at)).map(|at| &rows[at]));
    let fits = |at: usize| has_wide_gap(lines[at].1) || rows[at].len() == width;
    let data = (0..rows.len())
        .find(|at| is_row(*at) && fits(*at) && (at + 1 == rows.len() || is_row(at + 1)))?;
    // Names may have single spaces, so the line just above counts unless the first row is names.
    let mut start = data;
    while start > 0 && data - start < MOST_HEADER_LINES {
        let is_next = lines[start].0 - lines[start - 1].0 <= 1 + usize::from(start == data);
        let is_title = start < data || (lines[data].0 - lines[data - 1].0 > 1 && !fits(data - 1));
        if !is_next || (is_title && !fits(start - 1)) {
            break;
        }
        start -= 1;
    }
    let notes = (data + 1..rows.len())
        .rev()
        .take_while(|at| !fits(*at))
        .count();
    Some(start..rows.len() - notes.min(MOST_FOOTNOTES))
}

/// How many of the lines just before one are a header whose first name starts with `#`.
fn hashed_names(text: &str, line: usize, width: usize) -> usize {
    let above: Vec<&str> = text.lines().take(line).collect();
    let is_names = |line: &&&str| {
        line.starts_with('#') && !line.starts_with("# ") && words(line).len() == width
    };
    above
        .iter()
        .rev()
        .take(MOST_HEADER_LINES)
        .take_while(is_names)
        .count()
}

/// `None` unless spaces make two or more columns.
pub fn aligned(text: &str) -> Option<Aligned> {
    let is_content =
        |(_, line): &(usize, &str)| !line.trim().is_empty() && !is_comment(line) && !is_ruler(line);
    let all: Vec<(usize, &str)> = text.lines().enumerate().filter(is_content).collect();
    let rows: Vec<Row> = all
        .iter()
        .take(SAMPLE_ROWS)
        .map(|(_, line)| words(line))
        .collect();
    let found = extent(&all, &rows)?;
    // Years over the columns look like data, and then the line above is a title after all.
    [found.start, found.start + 1]
        .into_iter()
        .find_map(|start| {
            let is_second_try = start > found.start;
            let table = rows.get(start..found.end).filter(|table| table.len() > 1)?;
            let end = if all.len() > rows.len() {
                all.len() - MOST_FOOTNOTES
            } else {
                found.end
            };
            let lines: Vec<&str> = all[start..end].iter().map(|(_, line)| *line).collect();
            let is_spaced =
                lines.iter().filter(|line| has_wide_gap(line)).count() * 2 >= lines.len();
            let syntax =
                syntax_of(&lines, table, is_spaced).filter(|_| is_spaced || !is_second_try)?;
            let titles = all[start].0;
            let has_header = !table[0].iter().any(|cell| is_value(cell));
            let hashed = if has_header {
                0
            } else {
                hashed_names(text, titles, table[0].len())
            };
            Some(Aligned {
                syntax,
                titles: Some(titles - hashed),
            })
        })
}

fn syntax_of(lines: &[&str], table: &[Row], is_spaced: bool) -> Option<Syntax> {
    let width = table[1].len();
    let lacks_row_name = table[0].len() + 1 == width && lines[0].starts_with('"');
    let is_regular = width > 1
        && (table[0].len() == width || lacks_row_name)
        && table[1..].iter().all(|row| row.len() == width)
        && (is_spaced || table[1..].iter().flatten().any(|cell| is_value(cell)))
        && !lines.last().is_some_and(|line| is_value(line.trim()));
    let fixed = Syntax {
        cuts: cuts(lines),
        ..Syntax::parted_by(NONE)
    };
    // Rows past the sample may lack a value, or have a space in one.
    let is_uneven = || {
        lines[table.len()..]
            .iter()
            .any(|line| line.split_whitespace().count() != width)
    };
    let columns = fixed.cuts.len() + 1;
    if is_regular && !(is_spaced && columns == width && is_uneven()) {
        return Some(Syntax::parted_by(b' '));
    }
    let is_parted = |line: &&str| fixed_fields(line, &fixed).all(|(cell, _)| !cell.contains("   "));
    let is_sound = lines.iter().filter(|line| is_parted(line)).count() * 10 >= lines.len() * 9;
    let has_values = table.iter().flatten().any(|cell| is_value(cell));
    let is_clear = has_wide_gap(lines[0]) && lines.len() > 2 || has_values;
    (is_spaced && columns > 1 && is_sound && is_clear).then_some(fixed)
}
