//! Leaks that the steps above show: features made from the target, or a target made from features.

use super::ancestry::{Ancestry, Columns, Via, bases};
use super::leak::{Leak, Suspects, shown_name};
use crate::features::quoted;
use crate::wish::Wish;
use learn::Target;
use notebook::Kind;

use recipe::lineage::{Key, Lineage};
use stats::{Line, ranks};
use table::Column;

/// A feature that is one part of the target's formula, and follows it this closely, is its main
/// part.
const MAIN_PART: f64 = 0.7;

/// What to say of a feature that is made from the target.
fn made_from_target(wish: &Wish, name: &str, via: Via, suspects: &mut Suspects) -> Option<Leak> {
    let target = wish.target;
    let text = match via {
        Via::AllRows => format!(
            "“{name}” is worked out from “{target}” over all rows, test rows included, so the \
             score shows nothing. Work it out from the training rows alone."
        ),
        Via::TrainingRows if wish.validates => format!(
            "“{name}” is worked out from “{target}” over all training rows, so the figures of the \
             folds are too good. Go by the test rows."
        ),
        Via::TrainingRows => {
            suspects.clear(&[name]);
            return None;
        }
        Via::ItsRow => format!(
            "“{name}” may give “{target}” away: it is made from it, or from the same columns. \
             Would it be known in time?"
        ),
    };
    Some(Leak {
        note: suspects.accuse(wish, &[name], text),
        voids_the_score: via == Via::AllRows,
    })
}

pub fn find(wish: &Wish, lineage: &Lineage, suspects: &mut Suspects, values: &Target) -> Vec<Leak> {
    let (target, bases) = (wish.target, bases(lineage, wish.target));
    let origin = lineage.trunk()[0].key;
    let has_these_rows = |table: Key| lineage.trunk_of(table)[0].key == origin;
    let mut features = suspects.features.clone();
    features.dedup_by_key(|column| shown_name(column));
    let (mut leaks, mut parts, mut covered) = (vec![], vec![], Columns::new());
    for column in features {
        let name = shown_name(column);
        let ancestry = Ancestry::of(lineage, lineage.version(&column.name));
        let summary = ancestry
            .summaries
            .iter()
            .find(|(_, table)| has_these_rows(*table));
        if let Some(via) = ancestry.covers(&bases) {
            leaks.extend(made_from_target(wish, name, via, suspects));
        } else if let Some((node, _)) = summary {
            let text = format!(
                "“{name}” depends on the test rows, since “{}” reads them all, so the score may be \
                 a little hopeful.",
                node.heading
            );
            leaks.push(suspects.accuse(wish, &[name], text).into());
        } else {
            let is_own = |base: &&(Key, &str)| ancestry.columns.get(*base) == Some(&Via::ItsRow);
            let own: Vec<_> = bases.iter().filter(is_own).collect();
            if !own.is_empty() {
                covered.extend(own);
                parts.push(column);
            }
        }
    }
    if covered != bases {
        parts.retain(|column| follows(column, values));
    }
    if !parts.is_empty() {
        let names: Vec<&str> = parts.iter().map(|column| shown_name(column)).collect();
        let text = format!(
            "“{target}” is worked out from {}, so the model only learns that formula again. Leave \
             out what would not be known in time.",
            quoted(&names)
        );
        leaks.push(suspects.accuse(wish, &names, text).into());
    }
    leaks
}

fn follows(column: &Column, target: &Target) -> bool {
    column.kind != Kind::Text
        && Line::through(&ranks(&column.floats()), &ranks(&target.values))
            .correlation
            .abs()
            >= MAIN_PART
}
