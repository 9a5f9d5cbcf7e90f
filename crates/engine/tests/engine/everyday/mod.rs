//! What people do in a spreadsheet: summaries, look-ups, edits, searches and its formulas.

mod formulas;
mod joins;
mod mending;
mod starting;
mod summaries;
mod viewing;

use super::trial::Trial;
use super::*;

const SALES: &str = "shop,kind,day,worth\nEly,tea,2024-01-05,10\nEly,jam,2024-01-20,30\n\
                     Rye,tea,2024-03-02,60\nEly,tea,2024-03-09,100";

fn one(csv: &str, step: Json) -> Trial {
    Trial::new(csv, json!([step]))
}

/// A step that reads `csv`, with `other` as its second table.
fn two(csv: &str, other: &str, mut step: Json) -> Trial {
    step["input"] = json!("data");
    step["other"] = json!("other");
    let steps = json!([{"id": "other", "step": "source", "file": "new.csv"}, step]);
    Trial::with_new_rows(2, csv, other, steps)
}

/// The last cell's rows as they are shown, with bars between the cells.
fn shown(trial: &mut Trial) -> Vec<String> {
    let table = trial.session.shown("last").unwrap();
    let row = |row| Vec::from_iter(table.columns.iter().map(|column| column.shown(row))).join("|");
    (0..table.rows).map(row).collect()
}
