//! Merging the values of text columns.

use crate::spellings::{Fingerprints, is_slip};
use notebook::Result;
use notebook::format::{count, counted};
use notebook::result::{Block, Decisions, Grid, Note};
use notebook::schema::Accepts::Textual;
use notebook::steps::{Likeness, MergeRare, MergeSpellings};
use recipe::fitted::{Assign, CommonValues, Spellings};
use recipe::{Input, Made};
use std::collections::{BTreeSet, HashMap};
use table::Table;
use table::ops::groups::Tally;

/// Typing slips are sought between every pair of at most this many spellings.
const COMPARED: usize = 5000;
const LISTED: usize = 1000;

fn merges_told(merged: usize, noun: &str, made: &Made) -> String {
    if merged == 0 && made.result.written == made.result.unchanged {
        format!("No {noun} to merge")
    } else {
        format!("{} merged · {}", counted(merged, noun), made.result.summary)
    }
}

/// Gives one label to the values that are rare in the training rows.
pub fn merge_rare(step: &MergeRare, table: &Table) -> Result<Made> {
    let mut merged = 0;
    let mut all = vec![];
    for column in table.training().several(&step.columns, Textual)? {
        let mut values = BTreeSet::new();
        for (value, rows) in Tally::of(column).present() {
            if rows < step.fewer_than {
                merged += 1;
            } else {
                values.insert(value.to_string());
            }
        }
        all.push(CommonValues {
            column: column.name.clone(),
            values,
            label: step.label.clone(),
        });
    }
    let made = Made::assigned(table, Assign::MergeRare(all))?;
    let summary = merges_told(merged, "rare value", &made);
    Ok(made.says(summary))
}

/// Gives values that are spelled alike their most common spelling.
pub fn merge_spellings(step: &MergeSpellings, Input { table, formats, .. }: Input) -> Result<Made> {
    let (mut merges, mut report, mut notes) = (vec![], vec![], vec![]);
    for column in table.training().several(&step.columns, Textual)? {
        let prints = Fingerprints::of(&[column], formats)?;
        let mut by_print = HashMap::<String, String>::new();
        let mut leaders = Vec::<String>::new();
        let mut changes = vec![];
        for (spelling, rows) in Tally::of(column)
            .present()
            .map(|(value, rows)| (value.to_string(), rows))
            .filter(|(text, _)| !step.except.contains(text))
        {
            let print = prints.get(&spelling);
            let mut known = by_print.get(&print).cloned();
            if known.is_none() && step.likeness == Likeness::Typos && by_print.len() < COMPARED {
                known = leaders
                    .iter()
                    .find(|leader| is_slip(leader, &print))
                    .map(|leader| by_print[leader].clone());
            }
            match &known {
                Some(usual) => {
                    report.push(vec![
                        column.name.clone(),
                        spelling.clone(),
                        count(rows),
                        usual.clone(),
                    ]);
                    changes.push((spelling.clone(), usual.clone()));
                }
                None => leaders.push(print.clone()),
            }
            by_print.insert(print, known.unwrap_or(spelling));
        }
        if step.likeness == Likeness::Typos && by_print.len() > COMPARED {
            notes.push(Note::warning(format!(
                "In “{}”, typing slips were sought only among the {} most common spellings.",
                column.name,
                count(COMPARED)
            )));
        }
        merges.push((column.name.clone(), changes));
    }
    let spellings = |(column, changes): &(String, Vec<(String, String)>)| Spellings {
        column: column.clone(),
        usual: changes.iter().cloned().collect(),
    };
    let mut made = Made::assigned(
        table,
        Assign::MergeSpellings(merges.iter().map(spellings).collect()),
    )?;
    made.result.summary = merges_told(report.len(), "spelling", &made);
    made.result.decisions = Decisions::Spellings(merges);
    if report.len() > LISTED {
        notes.push(Note::plain(format!(
            "Only the first {} merges are listed.",
            count(LISTED)
        )));
        report.truncate(LISTED);
    }
    let made = made.noting(notes);
    if report.is_empty() {
        return Ok(made);
    }
    Ok(made.showing(
        "Merged",
        vec![Block::Grid(Grid::new(
            &["Column", "Spelling", "Rows", "Became"],
            report,
        ))],
    ))
}
