//! Compares groups, paired columns, or a column with a number.

mod chart;
mod choice;
mod method;
mod sentences;
mod subject;
mod tables;
mod testing;

use crate::report::{Report, no_cause};
use crate::wording::{cited, size_of};
use notebook::Result;
use notebook::format::{counted, significant};
use notebook::result::{AnalysisPlan, Block, Finding, Note};
use notebook::steps::{CompareGroups, GroupRows, Layout};
use recipe::Made;
use subject::{Subject, Values};
use table::Table;

/// Picks a test, runs it, and says what it found.
pub fn compare_groups(step: &CompareGroups, table: &Table) -> Result<Made> {
    let mut subject = Subject::of(step, table)?;
    let (method, reasons) = choice::choose(step, &mut subject)?;
    let outcome = testing::run(method, &subject)?;
    let (test, effect) = (&outcome.test, &outcome.effect);

    let columns = match step.gives {
        GroupRows::Groups => tables::of_groups(&subject),
        GroupRows::Pairs => tables::of_pairs(&subject, &outcome)?,
    };
    let grid = tables::described(&subject, method);
    let size = match effect.value.is_finite() {
        true => format!(
            "; {} {}, which is {}",
            effect.name,
            significant(effect.value, 2),
            size_of(effect.value, effect.sizes)
        ),
        false => String::new(),
    };
    let mut made = Made::of_columns(columns)
        .says(format!(
            "{} on {}: {}{size}",
            outcome.name,
            counted(subject.rows(), "row"),
            cited(outcome.symbol, test)
        ))
        .showing(
            "Groups",
            vec![
                chart::of_data(&subject, method).into(),
                Block::Grid(grid.clone()),
            ],
        )
        .testing(test)
        .measuring(&[("effect_size", effect.value), ("n", subject.rows() as f64)])
        .finding(Finding {
            plain: sentences::plain(&subject, method, &outcome),
            formal: sentences::formal(&subject, method, &outcome),
            table: grid,
        });
    if let Some(gap) = outcome.difference {
        made = made.measuring(&[
            ("difference", gap.value),
            ("low", gap.low),
            ("high", gap.high),
        ]);
    }
    if !outcome.pairs.is_empty() {
        made = made.showing("Pairs", tables::follow_ups(&subject, method, &outcome));
    } else if subject.lines.len() > testing::MOST_FOLLOWED {
        made.note(format!(
            "Pairs are compared for at most {} groups.",
            testing::MOST_FOLLOWED
        ));
    }
    let caution = match (test.is_clear(), step.layout) {
        (true, Layout::Groups) => Some(no_cause()),
        (true, _) => None,
        (false, _) => Some(Note::plain(
            "That does not show that they are equal: more rows might tell them apart.",
        )),
    };
    let mut plan = AnalysisPlan {
        method: method.id().into(),
        ..AnalysisPlan::default()
    };
    match subject.values {
        Values::Amounts => {}
        Values::Ratings(scale) => plan.points = scale.points,
        Values::YesOrNo(event) => plan.event = Some(event),
    }
    Ok(made
        .planned(plan)
        .noting(reasons)
        .noting(subject.notes)
        .noting(caution))
}
