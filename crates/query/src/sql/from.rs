//! FROM, and its joins.

use crate::bound::{Bound, Call};
use crate::kernels::logic::coalesce;
use crate::scope::Scope;
use crate::sql::context::{Context, renamed};
use notebook::Result;
use notebook::expr::{Callee, Expr, Matching, Operator, Relation};
use notebook::format::counted;
use notebook::result::Note;
use table::ops::join::Pairs;
use table::{Column, Table};

/// A table, with what its columns can be called.
pub struct Scoped {
    pub table: Table,
    pub scope: Scope,
}

/// Whose rows stay when nothing matches them.
#[derive(Clone, Copy, Default)]
struct Keeps {
    left: bool,
    right: bool,
    /// The matching is a WHERE, which is meant to drop rows.
    is_filtered: bool,
}

/// A column that USING names, by its position in each table.
struct SharedKey {
    left: usize,
    right: usize,
}

/// Tables listed with commas are matched on what `filter` says of them, so that they need not be
/// multiplied out.
pub fn from(context: &Context, list: &[Relation], filter: Option<&Expr>) -> Result<Scoped> {
    let Some(first) = list.first() else {
        return Ok(Scoped {
            table: Table {
                rows: 1,
                ..Table::default()
            },
            scope: Scope::default(),
        });
    };
    let mut whole = relation(context, first)?;
    for (at, next) in list.iter().enumerate().skip(1) {
        let matching = match filter {
            Some(test) if at + 1 == list.len() => Matching::On(test.clone()),
            _ => Matching::All,
        };
        whole = join(
            context,
            whole,
            relation(context, next)?,
            &matching,
            Keeps {
                is_filtered: true,
                ..Keeps::default()
            },
        )?;
    }
    Ok(whole)
}

fn relation(context: &Context, from: &Relation) -> Result<Scoped> {
    let (table, name, alias) = match from {
        Relation::Table(name, alias) => (context.table(name)?, name.name.as_str(), alias),
        Relation::Query(query, alias) => (context.run(query)?, "", alias),
        Relation::Join(both) => {
            let (left, right) = (
                relation(context, &both.left)?,
                relation(context, &both.right)?,
            );
            let keeps = Keeps {
                left: both.keeps_left,
                right: both.keeps_right,
                is_filtered: false,
            };
            return join(context, left, right, &both.matching, keeps);
        }
    };
    let (table, name) = match alias {
        Some(alias) => (renamed(table, alias)?, alias.name.as_str()),
        None => (table, name),
    };
    Ok(Scoped {
        scope: Scope::of(&table, name),
        table,
    })
}

fn add_conjuncts(test: Bound, all: &mut Vec<Bound>) {
    let mut left = vec![test];
    while let Some(test) = left.pop() {
        match test {
            Bound::Call(call) if call.callee == Callee::Operator(Operator::And) => {
                left.extend(call.arguments.into_iter().rev())
            }
            test => all.push(test),
        }
    }
}

/// The left table's and the right table's side of an equality between the two. The left has `width`
/// columns.
fn equal_sides(test: &Bound, width: usize) -> Option<(&Bound, &Bound)> {
    let Bound::Call(Call {
        callee: Callee::Operator(Operator::Equal),
        arguments,
        ..
    }) = test
    else {
        return None;
    };
    let [a, b] = &arguments[..] else { return None };
    let reads_only = |side: &Bound, is_left: bool| {
        let columns = side.columns();
        !columns.is_empty() && columns.iter().all(|at| (*at < width) == is_left)
    };
    [(a, b), (b, a)]
        .into_iter()
        .find(|(left, right)| reads_only(left, true) && reads_only(right, false))
}

fn side_by_side(left: &Table, right: &Table, pairs: &Pairs) -> Table {
    let left = left.take_or_missing(pairs.left.clone());
    let right = right.take_or_missing(pairs.right.clone());
    Table {
        columns: [left.columns, right.columns].concat(),
        rows: pairs.left.len(),
        is_test: left.is_test.or(right.is_test),
    }
}

/// The pairs of rows that agree on the shared keys and pass every test.
fn pairs(left: &Table, right: &Table, shared: &[SharedKey], tests: &[Bound]) -> Result<Pairs> {
    let mut keys: Vec<(Column, Column)> = shared
        .iter()
        .map(|key| {
            (
                left.columns[key.left].clone(),
                right.columns[key.right].clone(),
            )
        })
        .collect();
    // The right table behind the left one's columns, so that positions in the joined scope find it.
    let shifted = right.with_columns([left.columns.clone(), right.columns.clone()].concat());
    let mut other_tests = vec![];
    for test in tests {
        match equal_sides(test, left.columns.len()) {
            Some((a, b)) => keys.push((a.evaluate(left)?, b.evaluate(&shifted)?)),
            None => other_tests.push(test),
        }
    }
    let mut pairs = Pairs::matching(&keys, (left.rows, right.rows), shifted.columns.len())?;
    for test in other_tests {
        let kept = test.rows_of(&side_by_side(left, right, &pairs))?;
        pairs = Pairs {
            left: stats::pick(&pairs.left, &kept),
            right: stats::pick(&pairs.right, &kept),
        };
    }
    Ok(pairs)
}

/// What a join on keys did to the rows of its left table, unless it kept each of them once.
fn account(pairs: &Pairs, left: &Table, keeps: Keeps) -> Option<Note> {
    let repeated = pairs
        .left
        .chunk_by(|a, b| a == b)
        .filter(|same| same.len() > 1)
        .count();
    let dropped = if keeps.left {
        0
    } else {
        Pairs::unmatched(&pairs.left, left.rows).len()
    };
    let mut done = vec![];
    if dropped > 0 {
        done.push(format!("dropped {} with no match", counted(dropped, "row")));
    }
    if repeated > 0 {
        done.push(format!(
            "repeated {} with several matches",
            counted(repeated, "row")
        ));
    }
    if done.is_empty() {
        return None;
    }
    let text = format!(
        "A join {}, of the {} on its left.",
        done.join(" and "),
        notebook::format::count(left.rows)
    );
    Some(if pairs.is_many_to_many() {
        Note::warning(
            text + " Its keys repeat on both sides, so sums count some rows more than once.",
        )
    } else {
        Note::plain(text)
    })
}

fn join(
    context: &Context,
    left: Scoped,
    right: Scoped,
    matching: &Matching,
    keeps: Keeps,
) -> Result<Scoped> {
    let mut scope = Scope {
        columns: [left.scope.columns.clone(), right.scope.columns.clone()].concat(),
    };
    let (mut tests, mut shared) = (vec![], vec![]);
    match matching {
        Matching::On(test) => add_conjuncts(context.bind(test, &scope, &[])?, &mut tests),
        Matching::Using(names) => {
            for name in names {
                shared.push(SharedKey {
                    left: left.scope.find(None, name)?,
                    right: right.scope.find(None, name)?,
                });
            }
        }
        Matching::All => {}
    }
    let (left, right) = (left.table, right.table);
    let pairs = pairs(&left, &right, &shared, &tests)?;
    let has_keys = !shared.is_empty()
        || tests
            .iter()
            .any(|test| equal_sides(test, left.columns.len()).is_some());
    if has_keys
        && !keeps.is_filtered
        && let Some(note) = account(&pairs, &left, keeps)
    {
        context.remarks.add(note);
    }
    let lonely = |keep: bool, side: &[u32], rows: usize| {
        if keep {
            Pairs::unmatched(side, rows)
        } else {
            vec![]
        }
    };
    let lonely_left = lonely(keeps.left, &pairs.left, left.rows);
    let lonely_right = lonely(keeps.right, &pairs.right, right.rows);
    let mut table = side_by_side(
        &left,
        &right,
        &pairs.with_left(&lonely_left).with_right(&lonely_right),
    );

    // Each shared key comes first, once, with the value of whichever side has one.
    let mut merged = vec![];
    for key in shared {
        let both = [key.left, left.columns.len() + key.right];
        let name = &table.columns[key.left].name;
        merged.push(coalesce(&both.map(|at| table.columns[at].clone()))?.named(name));
        for at in both {
            scope.columns[at].hidden = true;
        }
    }
    let merged = Table::new(merged);
    scope.columns.splice(..0, Scope::of(&merged, "").columns);
    table.columns.splice(..0, merged.columns);
    Ok(Scoped { table, scope })
}
