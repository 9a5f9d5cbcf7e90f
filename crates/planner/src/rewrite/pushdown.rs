//! Moves each test as far down as it can go, so that rows are dropped early.

use super::conditions::{implied, split};
use crate::nodes::{Ids, ids, read_by, reads_only};
use notebook::expr::{Expr, Holds, JoinKind, Slot};
use notebook::plan::{Made, Node, Op, Test};

/// Takes out the tests that have a form for an input, and gives those forms.
///
/// Further down, a test meets rows that an earlier test or a join would have dropped. One that
/// could fail or warn on those goes down only as a hint, and stays where it was too.
fn lowered(tests: &mut Vec<Test>, form: &dyn Fn(&Expr) -> Option<Expr>) -> Vec<Test> {
    let mut below = vec![];
    tests.retain(|test| {
        let Some(expr) = form(&test.expr) else {
            return true;
        };
        let stays = !test.is_hint && !test.expr.is_harmless();
        below.push(Test {
            expr,
            is_hint: test.is_hint || stays,
        });
        stays
    });
    below
}

fn lowered_to(tests: &mut Vec<Test>, columns: &Ids) -> Vec<Test> {
    lowered(tests, &|test| {
        reads_only(test, columns).then(|| test.clone())
    })
}

/// A test of columns that are only other names for an input's, as a test of those.
fn through(test: &Expr, columns: &[Made]) -> Option<Expr> {
    let (mut test, mut is_plain) = (test.clone(), true);
    test.replace(&mut |part| match part {
        Expr::Slot(slot) if slot.holds == Holds::Rows => {
            let Some((_, Expr::Slot(under))) = columns.iter().find(|(own, _)| own == slot) else {
                is_plain = false;
                return None;
            };
            let mut under = under.clone();
            under.place = slot.place;
            Some(Expr::Slot(under))
        }
        _ => None,
    });
    is_plain.then_some(test)
}

/// The columns that stand alone among some values.
fn plain(values: &[Expr]) -> Ids {
    let slots = values
        .iter()
        .filter(|value| matches!(value, Expr::Slot(_)))
        .flat_map(read_by);
    ids(&Vec::from_iter(slots.cloned()))
}

fn taken_apart(tests: Vec<Test>) -> Vec<Test> {
    let mut all = vec![];
    for Test { expr, is_hint } in tests {
        all.extend(split(&expr).into_iter().map(|expr| Test { expr, is_hint }));
    }
    all
}

/// The node's rows that pass some tests.
pub fn pushed(node: Node, mut tests: Vec<Test>) -> Node {
    if matches!(node.op, Op::Product { .. }) {
        return into_product(node, tests);
    }
    let Node { mut op, inputs } = node;
    let mut below = vec![vec![]; inputs.len()];
    match &mut op {
        Op::Join {
            kind, tests: own, ..
        } => below = into_join(*kind, &inputs, own, &mut tests),
        Op::Apply { .. } => below[0] = lowered_to(&mut tests, &ids(&inputs[0].columns())),
        Op::Group { keys, .. } if keys.is_empty() => {}
        Op::Project(all) | Op::Group { keys: all, .. } => {
            below[0] = lowered(&mut tests, &|test| through(test, all));
        }
        Op::Window(all) => {
            let mut shared = ids(&inputs[0].columns());
            for (_, call) in all {
                if let Expr::Window(window) = call {
                    let per = plain(&window.per);
                    shared.retain(|id| per.contains(id));
                }
            }
            below[0] = lowered_to(&mut tests, &shared);
        }
        Op::Top {
            limit: None,
            offset: None,
            ..
        } => below[0] = std::mem::take(&mut tests),
        Op::Top { per, .. } => below[0] = lowered_to(&mut tests, &plain(per)),
        Op::Stack(all) => below = into_stack(all, inputs.len(), &tests),
        Op::Read(..) | Op::Product { .. } => {}
    }
    let inputs = inputs
        .into_iter()
        .zip(below)
        .map(|(input, tests)| pushed(input, tests));
    let node = op.on(Vec::from_iter(inputs));
    if tests.is_empty() {
        return node;
    }
    Op::Product {
        tests,
        is_told: false,
    }
    .on([node])
}

/// A column may have another type in an input than it has in the stack, so these are hints.
fn into_stack(columns: &[(Slot, Vec<Slot>)], count: usize, tests: &[Test]) -> Vec<Vec<Test>> {
    let one = |at: usize| {
        let same = columns
            .iter()
            .filter(|(slot, each)| slot.kind.is_some() && slot.kind == each[at].kind);
        let renamed =
            Vec::from_iter(same.map(|(slot, each)| (slot.clone(), Expr::from(&each[at]))));
        let forms = tests
            .iter()
            .filter_map(|test| through(&test.expr, &renamed));
        forms
            .map(|expr| Test {
                expr,
                is_hint: true,
            })
            .collect()
    };
    (0..count).map(one).collect()
}

fn into_join(
    kind: JoinKind,
    both: &[Node],
    own: &mut Vec<Expr>,
    above: &mut Vec<Test>,
) -> Vec<Vec<Test>> {
    let matching = own.drain(..).map(|expr| Test {
        expr,
        is_hint: false,
    });
    let mut matching = taken_apart(matching.collect());
    let mut below = vec![vec![]; 2];
    if kind != JoinKind::Full {
        // A row of the side that is kept shows whether or not it matches.
        let (kept, other) = if kind == JoinKind::Right {
            (1, 0)
        } else {
            (0, 1)
        };
        below[kept] = lowered_to(above, &ids(&both[kept].columns()));
        below[other] = lowered_to(&mut matching, &ids(&both[other].columns()));
    }
    own.extend(matching.into_iter().map(|test| test.expr));
    below
}

/// Gathers the inputs and tests of products within products, innermost tests first.
fn flatten(node: Node, inputs: &mut Vec<Node>, tests: &mut Vec<Test>, is_told: &mut bool) {
    let Op::Product {
        tests: own,
        is_told: is_own_told,
    } = node.op
    else {
        return inputs.push(node);
    };
    for input in node.inputs {
        flatten(input, inputs, tests, is_told);
    }
    tests.extend(own);
    *is_told |= is_own_told;
}

fn into_product(node: Node, above: Vec<Test>) -> Node {
    let (mut inputs, mut tests, mut is_told) = (vec![], vec![], false);
    flatten(node, &mut inputs, &mut tests, &mut is_told);
    tests.extend(above);
    let mut tests = taken_apart(tests);
    let (mut done, is_a_join) = (vec![], inputs.len() > 1);
    for input in inputs {
        let columns = ids(&input.columns());
        let hints = tests
            .iter()
            .filter(|_| is_a_join)
            .filter_map(|test| implied(&test.expr, &columns));
        let hints = Vec::from_iter(hints.map(|expr| Test {
            expr,
            is_hint: true,
        }));
        tests.extend(hints);
        // A product itself tries each test on the first input that has its columns.
        let below = match input.op {
            Op::Read(..) => vec![],
            _ => lowered_to(&mut tests, &columns),
        };
        done.push(pushed(input, below));
    }
    if tests.is_empty() && done.len() == 1 {
        return done.remove(0);
    }
    Op::Product { tests, is_told }.on(done)
}
