//! Ordinary input on which a table step could give a plausible wrong answer.

mod axes;
mod clocks;
mod conditions;
mod dates;
mod details;
mod losses;
mod orders;
mod queries;
mod reading;
mod texts;

use super::*;
use crate::trial::{Trial, kinds};

fn one(csv: &str, step: Json) -> Trial {
    Trial::new(csv, json!([step]))
}

fn query(csv: &str, query: &str) -> Trial {
    one(csv, json!({"step": "sql", "query": query}))
}

fn read(csv: &str) -> Trial {
    read_in(2, csv)
}

/// The source is the last cell.
fn read_in(format: u64, csv: &str) -> Trial {
    let mut trial = Trial::in_format(format, csv, json!([]));
    trial.notebook.cells[0].id = "last".into();
    trial.session.run(&trial.notebook);
    trial
}
