//! Filters and inner joins. Each table is filtered first. Then the two whose join is the smallest
//! are joined, again and again. Sizes are those of the rows at hand, so none has to be guessed far
//! ahead.

use crate::joining::{Key, matched, passing};
use crate::rows::{Rows, read_by};
use crate::run::{Need, Run};
use notebook::Result;
use notebook::expr::{Expr, Slot};
use notebook::plan::{NUMBER, Node, Test};
use table::ops::join::Pairs;
use table::ops::order::{self, order};
use table::{Column, rows_where};

/// A table of up to so many rows is its own sample.
const SMALL: usize = 1000;

/// Some of the inputs, joined.
struct Piece {
    rows: Rows,
    /// It is another for each piece that there has been.
    serial: usize,
    is_filtered: bool,
}

/// A test that is yet to be met.
struct Open<'a> {
    test: &'a Test,
    reads: Vec<u32>,
}

/// Two samples of this size from tables that are joined on an id share about 16 ids or more.
fn sample(rows: &Rows, seed: usize) -> Rows {
    let count = rows.count();
    if count <= SMALL {
        return rows.clone();
    }
    let mut dice = stats::seeded(seed as u64, 0);
    rows.take(
        (0..SMALL.max(4 * count.isqrt()))
            .map(|_| dice.u32(..count as u32))
            .collect(),
    )
}

/// The id of a column that keeps the place which each row had in one input.
fn place_in(input: usize) -> Slot {
    Slot {
        id: NUMBER - 1 - input as u32,
        ..Slot::default()
    }
}

impl Run<'_> {
    pub fn product(
        &mut self,
        inputs: &[Node],
        tests: &[Test],
        is_told: bool,
        need: Need,
    ) -> Result<Rows> {
        let mut open = Vec::from_iter(tests.iter().map(|test| Open {
            test,
            reads: read_by(&test.expr),
        }));
        // The join of two tables is in order as it is.
        let is_sorted_back = need == Need::Order && inputs.len() > 2;
        let (mut pieces, mut compared) = (vec![], vec![]);
        for (serial, input) in inputs.iter().enumerate() {
            let rows = self.node(input, need.passed_on())?;
            compared.extend(self.compared(tests, &rows)?);
            let count = rows.count();
            let mut rows = self.sifted(rows, &mut open);
            if is_sorted_back {
                rows.add(&place_in(serial), Column::of_counts(0..rows.count()));
            }
            pieces.push(Piece {
                is_filtered: rows.count() < count,
                rows,
                serial,
            });
        }
        let mut sizes = vec![];
        for serial in inputs.len()..(2 * inputs.len()).saturating_sub(1) {
            let (first, second) = self.smallest_join(&pieces, &open, &mut sizes);
            let right = pieces.remove(second);
            let is_last = pieces.len() == 1;
            let left = &mut pieces[first];
            if let (Need::Presence(id), true) = (need, is_last) {
                return self.present([&left.rows, &right.rows], id, open);
            }
            left.rows = self.joined(&left.rows, &right, &mut open, is_told)?;
            left.is_filtered |= right.is_filtered;
            left.serial = serial;
        }
        let mut rows = pieces.pop().map_or(Rows::blank(1), |piece| piece.rows);
        let left_over = Vec::from_iter(
            open.iter()
                .filter(|each| !each.test.is_hint)
                .map(|each| &each.test.expr),
        );
        if !left_over.is_empty() {
            rows = rows.clone().keep(self.pass(rows, &left_over)?);
        }
        if is_sorted_back {
            rows = sorted_back(rows, inputs.len());
        }
        rows.note_picking(&compared);
        Ok(rows)
    }

    /// The columns of one input whose values decide which rows stay. Keys only find partners.
    fn compared(&self, tests: &[Test], rows: &Rows) -> Result<Vec<Column>> {
        let mut all = vec![];
        for Test { expr, .. } in tests {
            let mut own = expr.clone();
            let are_columns = |all: &[Expr]| matches!(all, [Expr::Slot(_), Expr::Slot(_)]);
            let is_a_key = matches!(expr, Expr::Call(_, both) if are_columns(both))
                && !rows.has(&read_by(expr));
            own.replace(&mut |part| match part {
                Expr::Slot(slot) if is_a_key || !rows.has(&[slot.id]) => Some(Expr::MISSING),
                _ => None,
            });
            let places = self.bind(&own, rows)?.compared();
            all.extend(places.into_iter().map(|at| rows.table.columns[at].clone()));
        }
        Ok(all)
    }

    /// The places of the rows that pass, unless the test fails or warns on some row. Another test,
    /// or a join, may yet drop that row.
    fn tried(&self, test: &Test, rows: &Rows) -> Option<Vec<u32>> {
        self.quietly(|| self.bind(&test.expr, rows)?.rows_of(&rows.table))
    }

    /// Applies and closes the tests that can be tried on these rows.
    fn sifted(&self, mut rows: Rows, open: &mut Vec<Open>) -> Rows {
        open.retain(|each| {
            let Some(passed) = rows
                .has(&each.reads)
                .then(|| self.tried(each.test, &rows))
                .flatten()
            else {
                return true;
            };
            rows = std::mem::take(&mut rows).keep(passed);
            false
        });
        rows
    }

    /// About how many rows two pieces' join has. `None` if they share no key.
    fn size_of_join(&self, left: &Piece, right: &Piece, open: &[Open]) -> Option<f64> {
        let keys = Vec::from_iter(
            open.iter()
                .filter_map(|each| Key::of(&each.test.expr, &left.rows, &right.rows)),
        );
        if keys.is_empty() {
            return None;
        }
        let [a, b] = [left, right].map(|piece| sample(&piece.rows, piece.serial));
        let said = self.remarks.count();
        let found = self
            .partners(&keys, [&a, &b])
            .map_or(0, |partners| partners.pairs());
        self.remarks.keep(said);
        let scale =
            |piece: &Piece, sample: &Rows| piece.rows.count() as f64 / sample.count().max(1) as f64;
        Some((found as f64 + 0.5) * scale(left, &a) * scale(right, &b))
    }

    /// The places of the two pieces to join next. `sizes` remembers each pair's, by their serials.
    fn smallest_join(
        &self,
        pieces: &[Piece],
        open: &[Open],
        sizes: &mut Vec<([usize; 2], Option<f64>)>,
    ) -> (usize, usize) {
        let mut best = ((true, f64::INFINITY), (0, 1));
        for second in (1..pieces.len()).filter(|_| pieces.len() > 2) {
            for first in 0..second {
                let (left, right) = (&pieces[first], &pieces[second]);
                let serials = [left.serial, right.serial];
                let known = sizes
                    .iter()
                    .rfind(|(own, _)| *own == serials)
                    .map(|(_, size)| *size);
                let size = known.unwrap_or_else(|| self.size_of_join(left, right, open));
                if known.is_none() {
                    sizes.push((serials, size));
                }
                // All combinations are the last resort, unless a side has at most one row.
                let [a, b] = [left, right].map(|piece| piece.rows.count());
                let cost = (
                    size.is_none() && a.min(b) > 1,
                    size.unwrap_or(a as f64 * b as f64),
                );
                if cost < best.0 {
                    best = (cost, (first, second));
                }
            }
        }
        best.1
    }

    fn joined(
        &self,
        left: &Rows,
        right: &Piece,
        open: &mut Vec<Open>,
        is_told: bool,
    ) -> Result<Rows> {
        let both = [left, &right.rows];
        let keys = take_keys(open, both);
        let partners = self.partners(&keys, both)?;
        let is_due = |each: &Open| {
            each.reads
                .iter()
                .all(|id| both.iter().any(|side| side.has(&[*id])))
        };
        let mut due: Vec<Open> = open.extract_if(.., |each| is_due(each)).collect();
        let mut is_troubled = vec![false; due.len()];
        let mut test = |mut rows: Rows| {
            let mut places = Vec::from_iter(0..rows.count() as u32);
            for (each, is_troubled) in due.iter().zip(&mut is_troubled) {
                let Some(passed) = self.tried(each.test, &rows) else {
                    *is_troubled = true;
                    continue;
                };
                places = stats::pick(&places, &passed);
                rows = rows.keep(passed);
            }
            Ok(places)
        };
        let pairs = match due[..] {
            [] => Pairs::of(&partners, (left.ids.len() + right.rows.ids.len()).max(2))?,
            _ => passing(&partners, both, &mut test)?,
        };
        if is_told {
            self.account(&pairs, &keys, left, !right.is_filtered && due.is_empty());
        }
        let mut is_troubled = is_troubled.into_iter();
        due.retain(|_| is_troubled.next() == Some(true));
        open.append(&mut due);
        // What is left over is met in the order in which it was written.
        notebook::sorting::arrange(open, |a, b| {
            std::ptr::from_ref(a.test).cmp(&std::ptr::from_ref(b.test))
        });
        Ok(left.beside(&right.rows, pairs))
    }

    /// The rows of the side that has a column, which have a match in the other.
    fn present(&self, mut both: [&Rows; 2], id: u32, mut open: Vec<Open>) -> Result<Rows> {
        if !both[0].has(&[id]) {
            both.reverse();
        }
        let partners = self.partners(&take_keys(&mut open, both), both)?;
        let tests = Vec::from_iter(
            open.iter()
                .filter(|each| !each.test.is_hint)
                .map(|each| &each.test.expr),
        );
        let test = &mut |rows| self.pass(rows, &tests);
        let is_matched = matched(
            &partners,
            both,
            if tests.is_empty() { None } else { Some(test) },
        )?;
        Ok(both[0].take(rows_where(is_matched.len(), |row| is_matched[row])))
    }
}

/// Closes the tests that are keys between two tables.
fn take_keys<'a>(open: &mut Vec<Open<'a>>, [left, right]: [&Rows; 2]) -> Vec<Key<'a>> {
    let mut keys = vec![];
    open.retain(|each| {
        Key::of(&each.test.expr, left, right)
            .map(|key| keys.push(key))
            .is_none()
    });
    keys
}

/// In the order of the first input's rows, then of the second's, and so on.
fn sorted_back(mut rows: Rows, inputs: usize) -> Rows {
    let mut places = vec![];
    for input in 0..inputs {
        let at = rows.position(place_in(input).id);
        rows.ids.remove(at);
        places.push(rows.table.columns.remove(at));
    }
    let sequence = order(
        &Vec::from_iter(places.iter().map(order::Key::ascending)),
        rows.count(),
    );
    rows.take(sequence)
}
