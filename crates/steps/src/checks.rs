//! What must hold of a table.

use crate::listing::listing;
use crate::meanings::Meanings;
use notebook::expr::{Expr, Operator};
use notebook::format::{count, counted, listed};
use notebook::result::{Block, Grid};
use notebook::schema::Accepts::Any;
use notebook::steps::{Checks, Condition, Demand, Failing};
use notebook::{Result, ask, lower, refuse};
use recipe::{Input, Made};
use table::ops::groups::Groups;
use table::parse::convert::cells_at;
use table::{Column, Table, rows_where};

/// How one check came out.
struct Outcome<'a> {
    claim: String,
    columns: Vec<&'a Column>,
    failing: Vec<u32>,
}

/// Rows with no value at all repeat nothing: "not missing" is a check of its own.
fn unique<'a>(columns: Vec<&'a Column>, table: &Table) -> Outcome<'a> {
    let groups = Groups::of(&columns, table.rows);
    let sizes = groups.sizes();
    let has_a_value = |row: usize| columns.iter().any(|column| !column.get(row).is_missing());
    let names = Vec::from_iter(columns.iter().map(|column| &column.name));
    Outcome {
        claim: format!(
            "{} {} unique",
            listed(&names, 4),
            if names.len() > 1 {
                "together are"
            } else {
                "is"
            }
        ),
        failing: rows_where(table.rows, |row| {
            sizes[groups.of_row[row] as usize] > 1 && has_a_value(row)
        }),
        columns,
    }
}

/// The formula that is true where a condition is broken. A gap breaks only "not missing".
fn breach(condition: &Condition, rule: Demand, table: &Table, meanings: &Meanings) -> Result<Expr> {
    if !condition.is_complete() {
        ask!("Give the values that “{}” may have.", condition.column);
    }
    let filter = condition.clone().into();
    let holds = lower::filter(&filter, &table.schema(), &|column, typed, purpose| {
        meanings.of(column, typed, purpose)
    })?;
    let broken = Operator::Distinct.of([holds, Expr::truth(true)]);
    let is_present = Operator::Not.of([Operator::IsMissing.of([Expr::column(&condition.column)])]);
    Ok(if rule == Demand::Present {
        broken
    } else {
        Operator::And.of([is_present, broken])
    })
}

/// Runs the checks, and hands the table on.
pub fn run(step: &Checks, Input { table, format, .. }: Input) -> Result<Made> {
    let meanings = Meanings::new(table, format);
    let (mut made, mut outcomes) = (
        Made {
            table: table.clone(),
            ..Made::default()
        },
        vec![],
    );
    for check in &step.checks {
        let columns = table.several(&check.columns, Any)?;
        if check.rule == Demand::Unique {
            outcomes.push(unique(columns, table));
            continue;
        }
        for column in columns {
            let condition = check
                .condition(&column.name)
                .expect("only uniqueness has none");
            let test = breach(&condition, check.rule, table, &meanings)?;
            let failing = query::rows_meeting(test.clone(), table)?;
            outcomes.push(Outcome {
                claim: condition.to_string(),
                columns: vec![column],
                failing,
            });
            made.tests.push(test);
        }
    }
    let report = outcomes.iter().map(|Outcome { claim, failing, .. }| {
        vec![
            claim.clone(),
            if failing.is_empty() {
                "Passes"
            } else {
                "Fails"
            }
            .into(),
            count(failing.len()),
        ]
    });
    let mut blocks = vec![Block::Grid(Grid::new(
        &["Check", "Outcome", "Rows that fail"],
        report,
    ))];
    let mut failed = 0;
    for Outcome {
        claim,
        columns,
        failing,
    } in outcomes.iter().filter(|each| !each.failing.is_empty())
    {
        let found = format!("“{claim}” fails in {}", counted(failing.len(), "row"));
        let said = format!(
            "{found}: {}.",
            cells_at(columns[0], failing).replace("“” in", "missing in")
        );
        if step.failing == Failing::Stop {
            refuse!("{said} Mend the file or the check, or set this step to warn.");
        }
        made.warn(said);
        let names = Vec::from_iter(columns.iter().map(|column| &column.name));
        blocks.extend(listing(&format!("{found}."), table, failing, &names));
        failed += 1;
    }
    let (all, rows) = (counted(outcomes.len(), "check"), counted(table.rows, "row"));
    let summary = match failed {
        0 => format!("{all} passed on {rows}"),
        _ => format!("{failed} of {all} failed on {rows}"),
    };
    Ok(made
        .says(summary)
        .noting(meanings.notes())
        .showing("Checks", blocks))
}
