//! The columns that the steps for surveys and for times to an event start with.

use crate::battery::around;
use crate::result::{Answers, Nature};
use crate::starter::candidates::Candidate;
use serde_json::{Value as Json, json};

fn answers_for(step: &str) -> Answers {
    if step == "tick_all" {
        Answers::Ticks
    } else {
        Answers::Ratings
    }
}

/// The columns that hold one question together with the column at a position.
fn siblings(columns: &[Candidate], at: usize) -> &[Candidate] {
    let (names, own) = (
        Vec::from_iter(columns.iter().map(|column| &*column.name)),
        &columns[at],
    );
    let is_alike = |other: usize| {
        let other = &columns[other];
        own.sketch.answers != Answers::Other
            && (other.sketch.answers, other.kind) == (own.sketch.answers, own.kind)
    };
    &columns[around(&names, at, &is_alike)]
}

/// Whether a step is worth offering in the menu of the column at a position.
pub fn suits(step: &str, columns: &[Candidate], at: usize) -> bool {
    let Some(column) = columns.get(at) else {
        return false;
    };
    let is_its_kind = column.sketch.answers == answers_for(step);
    match step {
        "window" => columns.iter().any(Candidate::tells_time),
        "forecast" => column.is_amount() && columns.iter().any(Candidate::tells_time),
        "tick_all" if !is_its_kind => column.sketch.marker.is_some_and(|mark| mark != '/'),
        "tick_all" => siblings(columns, at).len() > 1,
        "ratings" => is_its_kind,
        "compare_groups" | "cross_table" => column.nature != Nature::Id,
        _ => true,
    }
}

/// The picked column's battery, or else the largest one that the step can use.
pub(super) fn battery<'a>(
    step: &str,
    columns: &'a [Candidate],
    picked: Option<&Candidate>,
) -> Option<Vec<&'a str>> {
    let is_start = |at: &usize| match picked {
        Some(picked) => columns[*at].name == picked.name,
        None => columns[*at].sketch.answers == answers_for(step),
    };
    let all = (0..columns.len())
        .rev()
        .filter(is_start)
        .map(|at| siblings(columns, at));
    let largest = all.max_by_key(|found| found.len());
    let list = columns
        .iter()
        .find(|column| step == "tick_all" && picked.is_none() && column.sketch.marker.is_some());
    let amounts = || columns.iter().filter(|column| column.is_amount());
    let chosen: Vec<&Candidate> = match (largest, list) {
        (Some(found), _) if found.len() > 1 => found.iter().collect(),
        (_, Some(list)) => vec![list],
        _ if step == "scale_score" => amounts().take(2).collect(),
        (found, _) => found?.iter().collect(),
    };
    Some(chosen.into_iter().map(|column| &*column.name).collect())
}

/// The columns that most likely say how long, and whether it happened.
pub(super) fn spell(columns: &[Candidate]) -> Json {
    let named = |words: &str, fits: &dyn Fn(&Candidate) -> bool| {
        let says = |column: &&Candidate| {
            words
                .split(' ')
                .any(|word| column.name.to_lowercase().contains(word))
        };
        columns.iter().filter(says).find(|column| fits(column))
    };
    let time = named(
        "time tenure duration days weeks months years",
        &Candidate::is_amount,
    );
    let status = named(
        "status event dead death died churn censor left fail",
        &|column| column.nature == Nature::Few,
    );
    let found = [("time", time), ("status", status)];
    Json::from_iter(
        found
            .into_iter()
            .filter_map(|(key, column)| Some((key, json!(column?.name)))),
    )
}
