//! Matching two tables on some tests, and the joins that are not inner.

use crate::rows::{Rows, read_by};
use crate::run::{Need, Run};
use notebook::expr::{Callee, Expr, JoinKind, Operator};
use notebook::format::{count, counted};
use notebook::plan::Node;
use notebook::result::Note;
use notebook::{Result, refuse};
use table::limits::table_fits;
use table::ops::join::Pairs;
use table::ops::partners::{Partners, Sides};
use table::rows_where;

/// Pairs are tested so many at a time, so that those which fail take no memory.
const BATCH: usize = 1 << 17;
const MOST_TESTED: u64 = 5_000_000_000;
const CURE: &str = "Match its tables on equal values too, or filter them first.";

/// An equality between two tables.
pub struct Key<'a> {
    left: &'a Expr,
    right: &'a Expr,
    missing_matches: bool,
}

/// Gives the places of the rows that pass.
pub type Testing<'a> = &'a mut dyn FnMut(Rows) -> Result<Vec<u32>>;

impl<'a> Key<'a> {
    /// `None` unless the test is one.
    pub fn of(test: &'a Expr, left: &Rows, right: &Rows) -> Option<Self> {
        let Expr::Call(Callee::Operator(operator @ (Operator::Equal | Operator::Same)), both) =
            test
        else {
            return None;
        };
        let reads = |side: &Expr, rows: &Rows| {
            let ids = read_by(side);
            !ids.is_empty() && rows.has(&ids)
        };
        let orders = [(&both[0], &both[1]), (&both[1], &both[0])];
        let (left, right) = orders
            .into_iter()
            .find(|(a, b)| reads(a, left) && reads(b, right))?;
        Some(Self {
            left,
            right,
            missing_matches: *operator == Operator::Same,
        })
    }
}

/// Has the pairs in a batch tested, and moves those that pass to `kept`.
fn settle(
    batch: &mut Pairs,
    kept: &mut Pairs,
    [left, right]: [&Rows; 2],
    test: Testing,
) -> Result<()> {
    let Pairs {
        left: lefts,
        right: rights,
    } = std::mem::take(batch);
    let passed = test(left.beside(
        right,
        Pairs {
            left: lefts.clone(),
            right: rights.clone(),
        },
    ))?;
    kept.left.extend(stats::pick(&lefts, &passed));
    kept.right.extend(stats::pick(&rights, &passed));
    table_fits(
        kept.left.len() as f64,
        (left.ids.len() + right.ids.len()).max(2),
        "The join",
        CURE,
    )
}

/// The pairs that pass a test, in the left table's order.
pub fn passing(partners: &Partners, both: [&Rows; 2], test: Testing) -> Result<Pairs> {
    if partners.pairs() > MOST_TESTED {
        refuse!(
            "The join would test {} pairs of rows, which is over the limit. {CURE}",
            notebook::format::number(partners.pairs() as f64)
        );
    }
    let (mut batch, mut kept) = (Pairs::default(), Pairs::default());
    for (row, others) in partners.iter() {
        batch.right.extend_from_slice(others);
        batch.left.resize(batch.right.len(), row);
        if batch.left.len() >= BATCH {
            settle(&mut batch, &mut kept, both, test)?;
        }
    }
    settle(&mut batch, &mut kept, both, test)?;
    Ok(kept)
}

/// For each left row, whether any of its pairs passes. A row's search ends when one does.
pub fn matched(partners: &Partners, both: [&Rows; 2], test: Option<Testing>) -> Result<Vec<bool>> {
    let (mut is_matched, mut open) = (
        vec![false; both[0].count()],
        Vec::from_iter(partners.iter()),
    );
    let Some(test) = test else {
        for (row, _) in open {
            is_matched[row as usize] = true;
        }
        return Ok(is_matched);
    };
    let mut step = 4;
    loop {
        for some in open.chunks_mut(BATCH / step) {
            let (mut batch, mut kept) = (Pairs::default(), Pairs::default());
            for (row, others) in some {
                let (now, later) = others.split_at(step.min(others.len()));
                batch.right.extend_from_slice(now);
                batch.left.resize(batch.right.len(), *row);
                *others = later;
            }
            settle(&mut batch, &mut kept, both, test)?;
            for row in kept.left {
                is_matched[row as usize] = true;
            }
        }
        open.retain(|(row, others)| !is_matched[*row as usize] && !others.is_empty());
        if open.is_empty() {
            return Ok(is_matched);
        }
        step = BATCH.min(step * 4);
    }
}

impl Run<'_> {
    pub fn partners(&self, keys: &[Key], [left, right]: [&Rows; 2]) -> Result<Partners> {
        let mut all = vec![];
        for key in keys {
            let both = query::comparable(
                &self.evaluate(key.left, left)?,
                &self.evaluate(key.right, right)?,
            );
            let (left, right) =
                both.map_err(|problem| self.problem(key.left.slots()[0], &problem.message))?;
            all.push(Sides {
                left,
                right,
                missing_matches: key.missing_matches,
            });
        }
        Partners::of(&all, (left.count(), right.count()))
    }

    /// The places of the rows that pass every test. A test sees only those that passed the others.
    pub fn pass(&self, mut rows: Rows, tests: &[&Expr]) -> Result<Vec<u32>> {
        let mut places = Vec::from_iter(0..rows.count() as u32);
        for test in tests {
            let passed = self.bind(test, &rows)?.rows_of(&rows.table)?;
            places = stats::pick(&places, &passed);
            rows = rows.keep(passed);
        }
        Ok(places)
    }

    /// Tells what a join on keys did to the rows of its left table, unless it kept each once.
    /// `drops` is whether those with no match are lost by surprise.
    pub fn account(&self, pairs: &Pairs, keys: &[Key], left: &Rows, drops: bool) {
        let Some(key) = keys.first() else { return };
        let runs = || pairs.left.chunk_by(|a, b| a == b);
        let (dropped, repeated) = (
            left.count() - runs().count(),
            runs().filter(|run| run.len() > 1).count(),
        );
        let mut done = vec![];
        if dropped > 0 && drops {
            done.push(format!("dropped {} with no match", counted(dropped, "row")));
        }
        if repeated > 0 {
            done.push(format!(
                "repeated {} with several matches",
                counted(repeated, "row")
            ));
        }
        if done.is_empty() {
            return;
        }
        let (on, all) = (&key.left.slots()[0].name, count(left.count()));
        let text = format!(
            "The join on “{on}” {}, of the {all} on its left.",
            done.join(" and ")
        );
        self.remarks.add(if pairs.is_many_to_many() {
            Note::warning(
                text + " Its keys repeat on both sides, so sums count some rows more than once.",
            )
        } else {
            Note::plain(text)
        });
    }

    pub fn join(
        &mut self,
        inputs: &[Node],
        kind: JoinKind,
        tests: &[Expr],
        is_told: bool,
        need: Need,
    ) -> Result<Rows> {
        let is_a_filter = matches!(kind, JoinKind::Semi | JoinKind::Anti);
        let left = self.node(&inputs[0], need.passed_on())?;
        let right = self.node(
            &inputs[1],
            if is_a_filter {
                Need::Rows
            } else {
                need.passed_on()
            },
        )?;
        let (mut keys, mut others) = (vec![], vec![]);
        for test in tests {
            match Key::of(test, &left, &right) {
                Some(key) => keys.push(key),
                None => others.push(test),
            }
        }
        let both = [&left, &right];
        let (partners, test) = (self.partners(&keys, both)?, &mut |rows| {
            self.pass(rows, &others)
        });
        if is_a_filter {
            let is_matched = matched(
                &partners,
                both,
                if others.is_empty() { None } else { Some(test) },
            )?;
            return Ok(left.keep(rows_where(is_matched.len(), |row| {
                is_matched[row] == (kind == JoinKind::Semi)
            })));
        }
        let mut pairs = match others[..] {
            [] => Pairs::of(&partners, (left.ids.len() + right.ids.len()).max(2))?,
            _ => passing(&partners, both, test)?,
        };
        if is_told {
            self.account(&pairs, &keys, &left, kind == JoinKind::Right);
        }
        if kind != JoinKind::Right {
            let lonely = Pairs::unmatched(&pairs.left, left.count());
            pairs = pairs.with_left(&lonely);
        }
        if kind != JoinKind::Left {
            let lonely = Pairs::unmatched(&pairs.right, right.count());
            pairs = pairs.with_right(&lonely);
        }
        Ok(left.beside(&right, pairs))
    }
}
