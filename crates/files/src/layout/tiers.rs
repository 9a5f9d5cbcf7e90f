//! Which rows around a row of names are the header's too.

use super::names::{Tier, distinct, is_machinery, is_unit, joined};
use super::rows::{Row, cell, filled, is_gap, is_value, is_word, names_a_time};
use notebook::schema::bare_name;

/// The most rows that are looked for under the first row of names.
const MOST_UNDER: usize = 3;
/// A column is judged by so many rows.
const JUDGED_ROWS: usize = 50;

const TYPES: [&str; 6] = ["int", "integer", "float", "double", "numeric", "number"];

/// Whether a row that seemed a title names groups of the columns under it.
pub fn spans_names(upper: Tier, names: &[Tier]) -> bool {
    let (row, lower) = (upper.row, joined(names));
    let is_heading =
        |cell: &String| !cell.ends_with(':') && (!is_value(cell) || names_a_time(cell));
    let is_indented = cell(row, 0).is_empty();
    if !row.iter().all(is_heading) || cell(row, 0).starts_with('#') || row.len() > lower.len() {
        return false;
    }
    let both: Vec<Tier> = [upper].into_iter().chain(names.iter().copied()).collect();
    let repeats = filled(&lower) > distinct(names);
    let tells_apart = distinct(&both) > distinct(names);
    let groups = upper
        .merged
        .iter()
        .any(|run| run.start > 0 && !cell(row, run.start).is_empty());
    let start = |row: &Row| row.iter().position(|cell| !cell.is_empty());
    let is_aligned = names.len() > 1 && start(row) == start(names[0].row);
    groups
        || (is_indented && (filled(row) > 1 || is_aligned))
        || (tells_apart
            && (is_indented || filled(row) > 1)
            && (repeats || row.len() == lower.len()))
}

/// What a column holds, well below the header.
struct Below<'a> {
    cells: Vec<&'a str>,
    is_typed: bool,
    is_full: bool,
}

impl<'a> Below<'a> {
    fn of(rows: &[&'a Row], at: usize) -> Self {
        let all = rows.iter().take(JUDGED_ROWS).map(|row| cell(row, at));
        let cells: Vec<&str> = all.filter(|cell| !is_gap(cell)).collect();
        let values = cells.iter().filter(|cell| is_value(cell)).count();
        Self {
            is_typed: values > 0 && values * 10 >= cells.len() * 8,
            is_full: cells.len() == rows.len().min(JUDGED_ROWS),
            cells,
        }
    }
}

/// A row that may be the header's, beside the columns under it.
struct Candidate<'a> {
    row: &'a Row,
    names: Vec<String>,
    below: Vec<Below<'a>>,
}

impl Candidate<'_> {
    fn cells(&self) -> impl Iterator<Item = (&str, &str, &Below<'_>)> {
        let own = |at: usize| (cell(self.row, at), cell(&self.names, at), &self.below[at]);
        (0..self.below.len()).map(own)
    }

    /// The words that stand over numbers or dates, each with its column's name.
    fn misfits(&self) -> Vec<(&str, &str)> {
        let misfits = self
            .cells()
            .filter(|(cell, _, below)| below.is_typed && is_word(cell));
        misfits.map(|(cell, name, _)| (cell, name)).collect()
    }

    /// Whether it has a value that the rows below could have. A year over amounts is none.
    fn has_data(&self) -> bool {
        self.cells().any(|(cell, _, below)| {
            let times = || {
                below
                    .cells
                    .iter()
                    .filter(|other| names_a_time(other))
                    .count()
            };
            let heads = names_a_time(cell) && times() * 2 < below.cells.len();
            is_value(cell) && below.is_typed && !heads
        })
    }

    fn is_blank_where_others_are_not(&self) -> bool {
        self.cells()
            .any(|(cell, name, below)| cell.is_empty() && !name.is_empty() && below.is_full)
    }

    fn heads_with_times(&self) -> bool {
        self.row.iter().filter(|cell| names_a_time(cell)).count() > 1
            && self.is_blank_where_others_are_not()
    }

    /// Whether it names the columns that have no name, or that share one.
    fn completes_names(&self) -> bool {
        let unnamed: Vec<(usize, &str)> = self
            .cells()
            .enumerate()
            .filter(|(at, (_, name, below))| *at > 0 && name.is_empty() && !below.cells.is_empty())
            .map(|(at, (cell, ..))| (at, cell))
            .collect();
        let is_inside = |at: usize| self.names.iter().skip(at).any(|name| !name.is_empty());
        let over_values = self
            .cells()
            .any(|(cell, _, below)| below.is_typed && !is_gap(cell));
        let shares = self
            .names
            .windows(2)
            .any(|pair| !pair[0].is_empty() && pair[0] == pair[1]);
        let fills = !unnamed.is_empty() && unnamed.iter().all(|(_, cell)| !is_gap(cell));
        (fills && (self.is_blank_where_others_are_not() || over_values))
            || (fills && unnamed.len() > 1 && is_inside(unnamed[0].0) && !self.recurs())
            || (shares && over_values)
    }

    fn recurs(&self) -> bool {
        self.cells()
            .any(|(cell, _, below)| below.cells.contains(&cell))
    }

    /// Whether it asks the questions that the rows below answer, or spells the names out.
    fn asks(&self) -> bool {
        let asks = |(cell, name, below): &(&str, &str, &Below)| {
            (cell.ends_with('?') || (!cell.is_empty() && bare_name(cell) == bare_name(name)))
                && !below.cells.iter().any(|other| other.ends_with('?'))
        };
        let is_asked = self.row.iter().any(|cell| cell.ends_with('?'));
        is_asked && self.cells().filter(asks).count() * 2 >= filled(self.row).max(3)
    }

    fn describes_columns(&self) -> bool {
        let misfits = self.misfits();
        let typed = self.below.iter().filter(|below| below.is_typed).count();
        // Such as <0.5, or 12 kg.
        let is_measure = |cell: &str| {
            cell.trim_start_matches(['<', '>', '~', '=', ' '])
                .starts_with(|c: char| c.is_ascii_digit())
        };
        let explains = |(cell, name): &(&str, &str)| {
            cell.ends_with('?')
                || cell.contains("!!")
                || (name.len() > 2 && cell.to_lowercase().contains(&name.to_lowercase()))
        };
        let spells_out = self.cells().any(|(cell, name, below)| {
            explains(&(cell, name)) && !below.cells.iter().any(|other| explains(&(other, name)))
        });
        let units = self.row.iter().filter(|cell| is_unit(cell)).count();
        let others = self
            .row
            .iter()
            .filter(|cell| !is_gap(cell) && !is_unit(cell))
            .count();
        // Two bare words are as likely two reasons for a missing value.
        let is_phrase =
            |cell: &str| cell.contains([' ', '!']) || is_unit(cell) || TYPES.contains(&cell);
        let are_several = misfits.iter().any(|(cell, _)| *cell != misfits[0].0)
            && misfits.len() * 2 >= typed
            && (misfits.len() > 2
                || misfits.len() == self.below.len()
                || misfits.iter().any(|(cell, _)| is_phrase(cell))
                || self.is_blank_where_others_are_not());
        let are_units = units > 0 && (others == 0 || units > others);
        !misfits.is_empty()
            && !misfits.iter().any(|(cell, _)| is_measure(cell))
            && !self.recurs()
            && (are_units || are_several || (spells_out && misfits.len() == typed))
    }
}

/// How many of the rows under the names are more names, and how many after those are labels.
pub fn rows_under(names: &[Tier], under: &[Tier]) -> (usize, usize) {
    let rows: Vec<&Row> = under.iter().map(|tier| tier.row).collect();
    let (mut tiers, mut labels) = (names.to_vec(), 0);
    for (at, row) in rows
        .iter()
        .enumerate()
        .take(MOST_UNDER.min(rows.len().saturating_sub(1)))
    {
        let body = &rows[(at + MOST_UNDER).min(rows.len() - 2).max(at + 1)..];
        let names = joined(&tiers);
        let below = (0..names.len().max(row.len())).map(|at| Below::of(body, at));
        let candidate = Candidate {
            row,
            below: below.collect(),
            names,
        };
        if is_machinery(row) || (rows[at + 1].concat().contains("\"ImportId\"") && at == 0) {
            labels += 1;
            continue;
        }
        if candidate.has_data() || **row == candidate.names {
            break;
        }
        let longer = [&tiers[..], &under[at..=at]].concat();
        let adds_names = labels == 0 && distinct(&longer) > distinct(&tiers);
        let names_the_index = filled(row) == 1
            && !row[0].is_empty()
            && (candidate.below[0].is_typed || candidate.names[0].is_empty());
        if names_the_index && tiers.len() + labels > 1 {
            return (at + 1, 0);
        }
        let is_described =
            candidate.describes_columns() || candidate.asks() || candidate.heads_with_times();
        if adds_names && (is_described || candidate.completes_names()) {
            tiers = longer;
        } else if is_described || (labels > 0 && candidate.misfits().len() > 1) {
            labels += 1;
        } else {
            break;
        }
    }
    (tiers.len() - names.len(), labels)
}
