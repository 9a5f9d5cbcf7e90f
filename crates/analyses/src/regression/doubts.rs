//! What may make a regression's figures mislead.

use super::model::Model;
use inference::regression::{Errors, Family, Standing, Variable};
use notebook::format::{count, counted, listed, significant};
use notebook::json;
use notebook::result::Note;
use notebook::steps::{Family as Asked, Regression};
use stats::extent;

/// The customary limit for a variance inflation factor.
const MOST_INFLATION: f64 = 10.0;
/// Rows, or rarer outcomes, for each estimate beside the intercept.
const FEWEST_EACH: usize = 5;
const FEWEST_CLUSTERS: usize = 20;
const MOST_DISPERSION: f64 = 1.5;
/// An assumption is named only if it is this surely broken.
const SURELY: f64 = 0.001;

fn collinear(model: &Model) -> Vec<Note> {
    let (mut notes, mut empty) = (vec![], vec![]);
    let constant = |name: &str| {
        Note::warning(format!(
            "“{name}” is constant in these rows, so it has no effect to estimate."
        ))
    };
    for (column, standing) in model.findings.standings().iter().enumerate() {
        let Standing::Repeats(others) = standing else {
            continue;
        };
        let name = model.column_label(column);
        match &others[..] {
            [] if model.design().factors(column).len() > 1 => empty.push(name),
            [] | [0] => notes.push(constant(&name)),
            _ => notes.push(Note::warning(format!(
                "“{name}” is collinear with {}: it can be worked out from that, so their effects \
                 cannot be told apart. It is left out, and its effect is counted in theirs.",
                listed(
                    &Vec::from_iter(others.iter().map(|other| model.column_label(*other))),
                    4
                )
            ))),
        }
    }
    notes.extend(
        model
            .features
            .iter()
            .filter(|each| each.levels.len() == 1)
            .map(|each| constant(&each.name)),
    );
    if !empty.is_empty() {
        notes.push(Note::warning(format!(
            "No row has {}, so that has no estimate.",
            listed(&empty, 3)
        )));
    }
    notes
}

fn nearly_collinear(model: &Model) -> Option<Note> {
    let design = model.design();
    // Levels of a category, and the parts of an interaction, go together by their nature.
    let is_plain = |at: &usize| {
        model.features[*at].levels.is_empty()
            && !design
                .terms
                .iter()
                .any(|term| term.len() > 1 && term.contains(at))
    };
    let inflation = |at: usize| model.findings.inflation(design.columns(at + 1).start);
    let inflated = Vec::from_iter(
        (0..model.features.len())
            .filter(is_plain)
            .filter(|at| inflation(*at) > MOST_INFLATION),
    );
    let worst = stats::greatest(inflated.iter().map(|at| inflation(*at)));
    (!inflated.is_empty() && !model.findings.is_separated()).then(|| {
        Note::warning(format!(
            "Nearly collinear: {} can almost be worked out from the other columns, which makes the \
             intervals up to {} times as wide (VIF {}). Leave one of those that overlap out.",
            listed(
                &Vec::from_iter(inflated.iter().map(|at| &model.features[*at].name)),
                4
            ),
            significant(worst.sqrt(), 2),
            significant(worst, 2)
        ))
    })
}

/// The levels and the numbers that foretell the outcome by themselves.
fn separators(model: &Model) -> Vec<String> {
    let (outcomes, mut found) = (&model.findings.problem.outcomes, vec![]);
    for (feature, variable) in model.features.iter().zip(&model.design().variables) {
        match variable {
            Variable::Number(values) if model.family() == Family::Logistic => {
                let range = |outcome: f64| {
                    extent(
                        values
                            .iter()
                            .zip(outcomes)
                            .filter(|(_, own)| **own == outcome)
                            .map(|(value, _)| *value),
                    )
                };
                let (no, yes) = (range(0.0), range(1.0));
                let varies = no.0.min(yes.0) < no.1.max(yes.1);
                found.extend(
                    (varies && (no.1 <= yes.0 || yes.1 <= no.0)).then(|| feature.name.clone()),
                );
            }
            Variable::Number(_) => {}
            Variable::Category { codes, levels } => {
                let mut ranges = vec![extent([]); *levels];
                for (code, outcome) in codes.iter().zip(outcomes) {
                    let (low, high) = &mut ranges[*code as usize];
                    (*low, *high) = (low.min(*outcome), high.max(*outcome));
                }
                let is_pure = |(low, high): (f64, f64)| {
                    high == 0.0 || (low == 1.0 && model.family() == Family::Logistic)
                };
                let pure = feature
                    .levels
                    .iter()
                    .zip(ranges)
                    .filter(|(_, range)| is_pure(*range));
                found.extend(pure.map(|(level, _)| format!("{} = {level}", feature.name)));
            }
        }
    }
    found
}

fn separation(model: &Model) -> Option<Note> {
    let standings = model.findings.standings();
    let unbounded = (0..standings.len()).filter(|at| standings[*at] == Standing::Unbounded);
    let lost = Vec::from_iter(unbounded.map(|at| model.column_label(at)));
    lost.first()?;
    let culprit = match &separators(model)[..] {
        [] => "a combination of the columns".into(),
        some => listed(some, 3),
    };
    Some(Note::warning(format!(
        "Separation: {culprit} foretells the outcome perfectly in some rows, so there is no finite \
         estimate for {}. Merge rare values, or leave that column out.",
        listed(&lost, 4)
    )))
}

fn too_few(model: &Model) -> Option<Note> {
    let (slopes, rows) = (model.findings.rank - 1, model.rows());
    let events = model.findings.problem.outcomes.iter().sum::<f64>() as usize;
    let (have, what) = match model.family() {
        Family::Logistic => (events.min(rows - events), " with the rarer outcome"),
        _ => (rows, ""),
    };
    (have < FEWEST_EACH * slopes).then(|| {
        Note::warning(format!(
            "Too few rows: {}{what} for {}, so these are shaky. Choose fewer columns, or add rows.",
            counted(have, "row"),
            counted(slopes, "effect")
        ))
    })
}

/// Where the outcome does not vary as the standard errors suppose.
fn wrong_errors(model: &Model) -> Option<Note> {
    let findings = &model.findings;
    let text = match (&findings.errors, model.family()) {
        _ if findings.deviance() == 0.0 && model.family() == Family::Linear => {
            return Some(Note::warning(
                "The fit is exact, so there are no errors to estimate. The outcome may have been \
                 worked out from these columns.",
            ));
        }
        (Errors::Clustered(clusters), _) if clusters.len() < FEWEST_CLUSTERS => {
            return Some(Note::warning(format!(
                "With only {} clusters, the standard errors may be too small. They need about \
                 {FEWEST_CLUSTERS} or more.",
                count(clusters.len())
            )));
        }
        (Errors::Usual, Family::Poisson) => {
            let test = findings.dispersion();
            let factor = Some(test.statistic / findings.spare_rows())
                .filter(|factor| *factor > MOST_DISPERSION && test.p < 0.01)?;
            format!(
                "Overdispersion: the counts vary {} times as much as a Poisson model expects, so \
                 the intervals are too narrow.",
                significant(factor, 2)
            )
        }
        (Errors::Usual, Family::Linear)
            if findings.uneven_spread().p < SURELY && findings.robust_excess() > 1.2 =>
        {
            "The misses are larger for some fitted values than for others, so the intervals are \
             too narrow."
                .into()
        }
        _ => return None,
    };
    Some(Note::warning(text).sets("Use robust errors", json!({"robust": true})))
}

/// Small counts are taken as numbers unless the user says otherwise, since ratings look the same.
fn may_be_counts(model: &Model, step: &Regression) -> Option<Note> {
    let outcomes = &model.findings.problem.outcomes;
    let are_counts = outcomes
        .iter()
        .all(|each| *each >= 0.0 && each.fract() == 0.0)
        && outcomes.contains(&0.0);
    let is_skewed = || stats::Moments::of(outcomes).skewness() > 0.5;
    (step.family == Asked::Auto && model.family() == Family::Linear && are_counts && is_skewed())
        .then(|| {
            Note::plain(format!(
                "If “{}” counts events, a Poisson regression suits it better.",
                model.target
            ))
            .sets("Treat it as a count", json!({"family": "poisson"}))
        })
}

/// Every doubt that matters here.
pub fn all(model: &Model, step: &Regression) -> Vec<Note> {
    let others = [
        separation(model),
        nearly_collinear(model),
        too_few(model),
        wrong_errors(model),
        may_be_counts(model, step),
    ];
    collinear(model)
        .into_iter()
        .chain(others.into_iter().flatten())
        .collect()
}
