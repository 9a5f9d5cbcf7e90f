//! Leaks that the steps above show: features made from the target, or a target made from features.

use super::ancestry::{Ancestry, Columns, Via, bases};
use super::leak::{Leak, Suspects, shown_name};
use crate::features::quoted;
use crate::wish::Wish;
use learn::Target;
use notebook::Kind;
use notebook::result::Note;
use recipe::lineage::Lineage;
use stats::{Line, ranks};
use table::Column;

/// A feature that is one part of the target's formula, and follows it this closely, is its main
/// part.
const MAIN_PART: f64 = 0.7;

pub fn find(wish: &Wish, lineage: &Lineage, suspects: &mut Suspects, values: &Target) -> Vec<Leak> {
    let (target, bases) = (wish.target, bases(lineage, wish.target));
    let origin = lineage.trunk()[0].key;
    let mut features = suspects.features.clone();
    features.dedup_by_key(|column| shown_name(column));
    let (mut leaks, mut parts) = (vec![], vec![]);
    let mut covered = Columns::new();
    for column in features {
        let name = shown_name(column);
        let ancestry = Ancestry::of(lineage, lineage.version(&column.name));
        let mut accuse = |text: String| suspects.accuse(wish, &[name], text);
        match ancestry.covers(&bases) {
            Some(Via::AllRows) => {
                let note = accuse(format!(
                    "“{name}” is worked out from “{target}” over all rows, test rows included, so \
                     the score shows nothing. Work it out from the training rows alone."
                ));
                leaks.push(Leak { note, voids_the_score: true });
            }
            Some(Via::TrainingRows) if wish.validates => leaks.push(Leak::from(Note::warning(format!(
                "“{name}” is worked out from “{target}” over all training rows, so the figures of \
                 the folds are too good. Go by the test rows."
            )))),
            Some(Via::TrainingRows) => {}
            Some(Via::ItsRow) => leaks.push(Leak::from(accuse(format!(
                "“{name}” may give “{target}” away: it is made from it, or from the same columns. \
                 Would it be known in time?"
            )))),
            None => {
                let of_these_rows = ancestry.summaries.iter().find(|(_, table)| lineage.trunk_of(*table)[0].key == origin);
                if let Some((node, _)) = of_these_rows {
                    leaks.push(Leak::from(accuse(format!(
                        "“{name}” depends on the test rows, since “{}” reads them all, and new \
                         rows would get other values. The score may be a little hopeful.",
                        node.heading
                    ))));
                    continue;
                }
                let own: Vec<_> = bases.iter().filter(|base| ancestry.columns.get(*base) == Some(&Via::ItsRow)).collect();
                if !own.is_empty() {
                    covered.extend(own);
                    parts.push(column);
                }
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
