//! ORDER BY, LIMIT and DISTINCT.

use crate::rows::Rows;
use crate::run::{Need, Run};
use notebook::Result;
use notebook::expr::{Expr, OrderTerm};
use notebook::plan::Node;
use table::Column;
use table::ops::groups::Groups;
use table::ops::order::{Key, order};

/// `columns` holds the values of each of `terms`.
pub fn keys<'a>(columns: &'a [Column], terms: &[OrderTerm]) -> Vec<Key<'a>> {
    let key = |(column, term): (&'a Column, &OrderTerm)| Key {
        column,
        descending: term.descending,
        missing_first: term.missing_first,
    };
    columns.iter().zip(terms).map(key).collect()
}

impl Run<'_> {
    pub fn top(
        &mut self,
        input: &Node,
        terms: &[OrderTerm],
        per: &[Expr],
        [offset, limit]: [&Option<Expr>; 2],
        need: Need,
    ) -> Result<Rows> {
        let count = |count: &Option<Expr>, otherwise: i64| {
            let rule = "LIMIT and OFFSET take a whole number, 0 or more.";
            count
                .as_ref()
                .map_or(Ok(otherwise), |count| self.whole(count, 0, rule))
        };
        let first = count(offset, 0)?;
        let wanted = first..first.saturating_add(count(limit, i64::MAX)?);
        // Which of some equal rows DISTINCT keeps makes no difference.
        let is_distinct = terms.is_empty() && per.len() == input.columns().len();
        let mut rows = self.node(
            input,
            if is_distinct {
                need.passed_on()
            } else {
                Need::Order
            },
        )?;
        let by = self.each(terms.iter().map(|term| &term.value), &rows)?;
        let mut sequence = order(&keys(&by, terms), rows.count());
        if wanted != (0..i64::MAX) {
            rows.note_picking(&by);
            let groups = Groups::of(&Vec::from_iter(&self.each(per, &rows)?), rows.count());
            let mut met = vec![0; groups.len()];
            sequence.retain(|row| {
                let met = &mut met[groups.of_row[*row as usize] as usize];
                *met += 1;
                wanted.contains(&(*met - 1))
            });
        }
        Ok(rows.take(sequence))
    }
}
