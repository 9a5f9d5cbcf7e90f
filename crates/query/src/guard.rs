//! Which rows reach each argument of CASE, `if`, `coalesce`, AND and OR.

use crate::kernels::arguments::stretched;
use crate::kernels::logic::truths;
use notebook::Result;
use notebook::expr::{Callee, Operator};
use notebook::functions::Function;
use table::{Column, NO_ROW, rows_where};

/// How a call's earlier arguments keep rows from its later ones.
#[derive(Clone, Copy)]
pub enum Guard {
    /// Tests and results in turn.
    Arms,
    FirstPresent,
    /// The truth that settles an AND or an OR.
    SettledBy(bool),
}

impl Guard {
    /// `None` if every row reaches every argument.
    pub fn of(callee: Callee) -> Option<Self> {
        match callee {
            Callee::Operator(Operator::Case) | Callee::Function(Function::If) => Some(Self::Arms),
            Callee::Function(Function::Coalesce | Function::IfError) => Some(Self::FirstPresent),
            Callee::Operator(Operator::And) => Some(Self::SettledBy(false)),
            Callee::Operator(Operator::Or) => Some(Self::SettledBy(true)),
            _ => None,
        }
    }

    /// All `count` arguments, each missing in the rows that do not reach it. `work` gives the
    /// argument at a position, for some rows.
    pub fn arguments(
        self,
        first: Column,
        count: usize,
        rows: usize,
        work: &dyn Fn(usize, &[u32]) -> Result<Column>,
    ) -> Result<Vec<Column>> {
        let mut all = vec![stretched(first, rows)];
        let mut is_open = vec![true; rows];
        for at in 1..count {
            let settles = self.settles(at - 1, &all[at - 1])?;
            let is_result = matches!(self, Self::Arms) && at % 2 == 1;
            let reaching = rows_where(rows, |row| is_open[row] && settles[row] == is_result);
            for (is_open, settles) in is_open.iter_mut().zip(settles) {
                *is_open &= !settles;
            }
            let mut places = vec![NO_ROW; rows];
            for (row, place) in reaching.iter().zip(0..) {
                places[*row as usize] = place;
            }
            all.push(stretched(work(at, &reaching)?, reaching.len()).take_or_missing(&places));
        }
        Ok(all)
    }

    /// For each row, whether the argument at a position decides it.
    fn settles(self, at: usize, argument: &Column) -> Result<Vec<bool>> {
        let is = |wanted: bool| {
            Ok(truths(argument)?
                .iter()
                .map(|truth| *truth == i64::from(wanted))
                .collect())
        };
        match self {
            Self::Arms if at % 2 == 1 => Ok(vec![false; argument.len()]),
            Self::Arms => is(true),
            Self::SettledBy(truth) => is(truth),
            Self::FirstPresent => Ok(argument.is_missing().iter().map(|gap| !gap).collect()),
        }
    }
}
