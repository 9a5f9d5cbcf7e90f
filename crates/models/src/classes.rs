//! Which class is the positive one, and what to say when one is rare.

use crate::job::Job;
use crate::recipes::can_balance;
use crate::setup::Setup;
use crate::wish::offering_the_newest;
use crate::words::affirmative;
use learn::metrics::Confusion;
use notebook::format::{listed, percent};
use notebook::result::Note;
use notebook::{Result, json, refuse};

/// Classes are skewed if one has so many times the rows of another.
const SKEWED: usize = 4;
/// A model that finds less than this share of a class overlooks it.
const OVERLOOKED: f64 = 0.2;

/// Of two classes: the one that the labels affirm, or else the rarer.
fn natural_positive(labels: &[String], counts: &[usize]) -> Option<usize> {
    let [first, second] = labels else { return None };
    Some(affirmative([first, second]).unwrap_or(usize::from(counts[1] <= counts[0])))
}

/// In format 1, and past two classes, it is the last.
pub fn automatic_positive(setup: &Setup) -> Result<usize> {
    let labels = setup.labels();
    if setup.is_format_1 || labels.len() != 2 {
        return Ok(labels.len().saturating_sub(1));
    }
    let classes = setup.target_of(&setup.table.training())?.values;
    let counts = [0.0, 1.0].map(|class| classes.iter().filter(|own| **own == class).count());
    Ok(natural_positive(labels, &counts).unwrap_or(1))
}

/// The class that was chosen by name, or else the automatic one.
pub fn positive(setup: &Setup, chosen: &str) -> Result<usize> {
    let labels = setup.labels();
    match labels.iter().position(|label| label == chosen) {
        Some(class) => Ok(class),
        None if chosen.is_empty() || labels.is_empty() => automatic_positive(setup),
        None => refuse!(
            "“{chosen}” is not a class of “{}”. It has {}.",
            setup.target,
            listed(labels, 8)
        ),
    }
}

/// `confusion` is that of the test rows.
pub fn notes(job: &Job, confusion: &Confusion) -> Vec<Note> {
    let (labels, counts) = (job.setup.labels(), job.prepared.target.class_counts());
    let rarest = (0..counts.len())
        .min_by_key(|class| counts[*class])
        .expect("there are classes");
    let is_skewed = counts.iter().any(|rows| *rows > SKEWED * counts[rarest]);
    let mut notes = vec![];
    if let Some(natural) =
        natural_positive(labels, &counts).filter(|_| job.step.positive.is_empty())
    {
        let (own, other) = (
            &labels[job.decision.positive],
            &labels[1 - job.decision.positive],
        );
        let offer = |note: Note| note.sets(&format!("Use “{other}”"), json!({"positive": other}));
        if natural != job.decision.positive && is_skewed {
            notes.push(offer(Note::warning(format!(
                "Precision, recall and F1 are those of “{own}”, the common class."
            ))));
        } else if natural == job.decision.positive
            && affirmative([&labels[0], &labels[1]]).is_none()
        {
            notes.push(offer(Note::plain(format!(
                "Precision, recall and F1 are those of “{own}”, the rarer class."
            ))));
        }
    }
    if !is_skewed {
        return notes;
    }
    let (recall, rare) = (confusion.recall(rarest), &labels[rarest]);
    let is_overlooked = confusion.support(rarest) > 0 && recall < OVERLOOKED;
    let found = match confusion.support(rarest) {
        0 => "No test row is of that class.".into(),
        _ => format!("The model finds {} of them.", percent(recall)),
    };
    let text = format!(
        "The classes are skewed: only {} of the training rows are “{rare}”, so accuracy flatters. \
         {found}",
        percent(counts[rarest] as f64 / job.prepared.data.rows as f64)
    );
    let note = if is_overlooked {
        Note::warning(text)
    } else {
        Note::plain(text)
    };
    if !job.recipe.balance && can_balance(job.recipe.method) {
        notes.push(note.sets("Balance the classes", json!({"balance": true})));
    } else if is_overlooked && job.recipe.balance && job.setup.is_format_1 {
        notes.push(offering_the_newest(note, "Balance them more strongly"));
    } else if is_overlooked || !job.recipe.balance {
        notes.push(note);
    }
    notes
}
