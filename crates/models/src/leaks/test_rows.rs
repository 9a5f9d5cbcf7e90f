//! Steps above that learned from the test rows, or chose or changed them by their target.

use super::ancestry::{Ancestry, bases};
use super::leak::{Leak, Suspects};
use crate::features::quoted;
use crate::wish::Wish;
use notebook::format::counted;
use notebook::result::Note;
use notebook::sorting::distinct;
use notebook::steps::{Makes, Rows};
use recipe::lineage::{Edge, Key, Lineage, Node, Trees};
use table::Reach;

pub fn find(wish: &Wish, lineage: &Lineage, suspects: &Suspects) -> Vec<Leak> {
    let trunk = lineage.trunk();
    let is_split = lineage.last().test_rows.is_some();
    // A split is made where the step before had none, or by a step that only splits.
    let splits = |at: &usize| {
        trunk[*at].test_rows.is_some()
            && (*at == 0
                || trunk[*at].effect.rows == Rows::Splits
                || trunk[at - 1].test_rows.is_none())
    };
    let split = (0..trunk.len()).rfind(splits);
    let (before, after) = trunk.split_at(split.filter(|_| is_split).unwrap_or(trunk.len()));
    let mut notes = Vec::from_iter(early_learning(lineage, before, suspects));
    if split.is_some() && !is_split {
        notes.extend(lost_split(&trunk));
    }
    notes.extend(picked_by_target(wish.target, lineage, after));
    notes.extend(changed_target(wish.target, lineage, &trunk));
    notes.into_iter().map(Leak::from).collect()
}

/// Steps that shaped the features or chose the rows, having learned before the split.
fn early_learning(lineage: &Lineage, before: &[&Node], suspects: &Suspects) -> Option<Note> {
    let traced = suspects
        .features
        .iter()
        .flat_map(|column| lineage.trace(&column.name, |_, _| true));
    let makers = distinct::<Key>(traced.map(|(node, _)| node.key));
    let matters = |node: &Node| makers.contains(&node.key) || node.effect.rows == Rows::Picks;
    let learners = before
        .iter()
        .filter(|node| node.effect.learns.can_leak() && matters(node));
    let headings: Vec<&String> = learners.map(|node| &node.heading).collect();
    if headings.is_empty() {
        return None;
    }
    Some(Note::warning(format!(
        "{} learned from all rows, test rows included, so the test figures may be a little \
         hopeful. To be strict, split above it.",
        quoted(&headings)
    )))
}

/// A query of format 1 lets go of the split.
fn lost_split(trunk: &[&Node]) -> Option<Note> {
    let last_split = trunk.iter().rposition(|node| node.test_rows.is_some())?;
    let query = trunk
        .get(last_split + 1)
        .filter(|node| matches!(node.trees, Trees::Query(_)))?;
    let note = Note::warning(format!(
        "The split above is lost in “{}”, so the model set other test rows aside.",
        query.heading
    ));
    let newest = notebook::json!({notebook::document::MADE_IN: notebook::document::FORMAT});
    Some(note.sets_above("Keep the split", &query.step, newest))
}

/// `after` starts at the split.
fn picked_by_target(target: &str, lineage: &Lineage, after: &[&Node]) -> Vec<Note> {
    let bases = bases(lineage, target);
    let mut notes = vec![];
    for (previous, node) in after.iter().zip(after.iter().skip(1)) {
        let dropped = previous
            .test_rows
            .unwrap_or(0)
            .saturating_sub(node.test_rows.unwrap_or(0));
        let is_the_target = |edge: &Edge| {
            Ancestry::of(lineage, lineage.parent(node, edge))
                .covers(&bases)
                .is_some()
        };
        if dropped > 0 && node.picks_by.iter().any(is_the_target) {
            notes.push(Note::warning(format!(
                "“{}” goes by “{target}”, and dropped {}. New rows cannot be chosen by what is to \
                 be predicted, so the score is too good. Switch that step off, or have it keep \
                 the test rows.",
                node.heading,
                counted(dropped, "test row")
            )));
        }
    }
    notes
}

/// Steps that put made-up or capped values where the target's real ones were.
fn changed_target(target: &str, lineage: &Lineage, trunk: &[&Node]) -> Option<Note> {
    let makers = lineage.trace(target, |_, edge| edge.reach == Reach::Own);
    let changes = |node: &Node| {
        node.effect.makes == Makes::Fills
            || node.step == "outliers" && node.effect.makes == Makes::InPlace
    };
    let changers = trunk
        .iter()
        .filter(|node| changes(node) && makers.iter().any(|(maker, _)| maker.key == node.key));
    let headings: Vec<&String> = changers.map(|node| &node.heading).collect();
    if headings.is_empty() {
        return None;
    }
    Some(Note::warning(format!(
        "{} filled or capped “{target}” in the test rows too, so the model is not judged on real \
         values. Leave “{target}” out of that step.",
        quoted(&headings)
    )))
}
