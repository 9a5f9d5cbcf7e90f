//! Ordinary input on which a table step could give a plausible wrong answer.

mod queries;

use super::*;
use crate::trial::Trial;

fn one(csv: &str, step: Json) -> Trial {
    Trial::new(csv, json!([step]))
}

fn query(csv: &str, query: &str) -> Trial {
    one(csv, json!({"step": "sql", "query": query}))
}
