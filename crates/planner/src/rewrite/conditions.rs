//! Conditions, taken apart into tests that can each be used alone.

use crate::nodes::{Ids, read_by, reads_only};
use notebook::expr::Operator::{self, And, Equal, Or};
use notebook::expr::{Callee, Expr};

/// Each test that is joined again nests the tree one deeper.
const MOST_BRANCHES: usize = 200;

/// The tests that a run of AND, or of OR, joins.
fn operands(test: &Expr, by: Operator) -> Vec<&Expr> {
    let (mut all, mut left) = (vec![], vec![test]);
    while let Some(test) = left.pop() {
        match test {
            Expr::Call(Callee::Operator(own), both) if *own == by => left.extend(both.iter().rev()),
            _ => all.push(test),
        }
    }
    all
}

/// The sides of an OR, each as its tests. None unless there are several, and not too many.
fn branches(test: &Expr) -> Vec<Vec<&Expr>> {
    let all = Vec::from_iter(
        operands(test, Or)
            .into_iter()
            .map(|side| operands(side, And)),
    );
    let count: usize = all.iter().map(Vec::len).sum();
    if all.len() > 1 && count <= MOST_BRANCHES {
        all
    } else {
        vec![]
    }
}

/// `None` if a branch has no tests, so that every row passes.
fn either(branches: &[Vec<&Expr>]) -> Option<Expr> {
    let joined = |all: Vec<Expr>, by: Operator| all.into_iter().reduce(|a, b| by.of([a, b]));
    let each = branches
        .iter()
        .map(|tests| joined(tests.iter().copied().cloned().collect(), And));
    joined(each.collect::<Option<_>>()?, Or)
}

fn are_alike(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Call(Callee::Operator(Equal), a), Expr::Call(Callee::Operator(Equal), b)) => {
            a == b || a.iter().rev().eq(b)
        }
        _ => a == b,
    }
}

/// Tests that together keep the same rows. What all sides of an OR ask for is one of them, so that
/// it can be a join's key.
pub fn split(condition: &Expr) -> Vec<Expr> {
    let mut all = vec![];
    for test in operands(condition, And) {
        let mut sides = branches(test);
        let mut common = sides.first().cloned().unwrap_or_default();
        common.retain(|test| {
            sides
                .iter()
                .all(|side| side.iter().any(|own| are_alike(own, test)))
        });
        if common.is_empty() {
            all.push(test.clone());
            continue;
        }
        for side in &mut sides {
            side.retain(|own| !common.iter().any(|test| are_alike(own, test)));
        }
        all.extend(common.into_iter().cloned().chain(either(&sides)));
    }
    all
}

/// What an OR over several tables asks of one of them, whichever side holds.
pub fn implied(test: &Expr, columns: &Ids) -> Option<Expr> {
    let mut sides = branches(test);
    for side in &mut sides {
        side.retain(|own| reads_only(own, columns) && !read_by(own).is_empty());
    }
    either(&sides).filter(|_| !reads_only(test, columns))
}
