//! A column that names a subject with many rows, such as a patient.

use super::survey::{Pattern, Survey};
use crate::likeness::Variable;
use crate::words::{Named, named};
use notebook::Kind;
use table::ops::groups::Groups;
use table::{Apart, Column};

/// With fewer values it is a category, unless both its name and its values say otherwise.
const MANY: usize = 15;
const FEWEST: usize = 5;
/// The least mean number of rows of a subject, if its name tells, and if it does not.
const ROWS_IF_NAMED: f64 = 1.2;
const ROWS_IF_UNNAMED: f64 = 2.0;
/// No subject has more than this share of the rows.
const LARGEST: f64 = 0.35;
/// How alike a subject's targets are before it matters, and before that alone points to one.
const MATTERS: f64 = 0.1;
const POINTS_TO_ONE: f64 = 0.25;
/// How alike a feature is within a subject if it hints at it, and if it is the subject's own.
const HINTS: f64 = 0.5;
const BELONGS: f64 = 0.95;
/// Past this, neighbouring numbers have like targets, as amounts do and ids do not.
const SMOOTH: f64 = 0.4;
const MOST_FEATURES_TRIED: usize = 30;

pub fn find(survey: &Survey) -> Option<Pattern> {
    let found = survey
        .candidates()
        .filter_map(|column| Some((column, likeness(survey, column)?)));
    let (column, likeness) = found.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(Pattern {
        apart: Apart::groups(column),
        columns: vec![column.clone()],
        is_strong: likeness >= MATTERS,
    })
}

/// If the column names a subject, how alike the targets of one are.
fn likeness(survey: &Survey, column: &Column) -> Option<f64> {
    let name = named(&column.name);
    let is_feature = survey
        .features
        .iter()
        .any(|feature| feature.name == column.name);
    let is_told = matches!(name, Named::Subject | Named::Id);
    let can_be = match column.kind {
        Kind::Text => !column.is_ordered(),
        Kind::Integer => true,
        Kind::Number => is_told,
        _ => false,
    };
    if !can_be || name == Named::Place || (name == Named::Kind && is_feature) {
        return None;
    }
    let groups = Groups::of(&[column], column.len());
    let has_digits = || {
        column
            .values()
            .take(MANY)
            .all(|value| value.label().contains(char::is_numeric))
    };
    let fewest = if name == Named::Subject && has_digits() {
        FEWEST
    } else {
        MANY
    };
    let rows_each = if is_told {
        ROWS_IF_NAMED
    } else {
        ROWS_IF_UNNAMED
    };
    let rows = column.len() as f64;
    if groups.len() < fewest
        || rows < rows_each * groups.len() as f64
        || groups
            .sizes()
            .iter()
            .any(|size| *size as f64 > LARGEST * rows)
    {
        return None;
    }
    let likeness = survey.outcome.likeness(&groups);
    let is_subject = name == Named::Subject
        || (name == Named::Id && !is_feature)
        || (likeness.reaches(POINTS_TO_ONE)
            && (name == Named::Id || !is_an_amount(survey, column))
            && is_recognised(survey, column, &groups));
    if !is_subject {
        return None;
    }
    Some(if likeness.is_clear {
        likeness.within
    } else {
        0.0
    })
}

fn is_an_amount(survey: &Survey, column: &Column) -> bool {
    if column.kind == Kind::Text {
        return false;
    }
    // A number that the user learns from is an amount, unless it counts 1, 2, 3…
    let groups = Groups::sorted(&[column], column.len());
    let is_feature = survey
        .features
        .iter()
        .any(|feature| feature.name == column.name);
    let (low, high) = stats::extent(column.floats().iter().copied());
    let counts_up = high - low < 1.2 * groups.len() as f64 && low <= 1.0;
    (is_feature && !counts_up) || survey.outcome.smoothness(&groups) > SMOOTH
}

/// Whether the other features would tell a model which group a row is of.
fn is_recognised(survey: &Survey, column: &Column, groups: &Groups) -> bool {
    let others = survey
        .features
        .iter()
        .filter(|feature| feature.name != column.name && feature.traits.family.is_none());
    let each: Vec<f64> = others
        .take(MOST_FEATURES_TRIED)
        .map(|feature| Variable::of(feature, false).likeness(groups).within)
        .filter(|likeness| !likeness.is_nan())
        .collect();
    let reaching = |least: f64| each.iter().filter(|likeness| **likeness >= least).count();
    reaching(BELONGS) >= 2 || (reaching(HINTS) > 0 && 2 * reaching(HINTS) >= each.len())
}
