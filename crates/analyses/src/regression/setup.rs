//! From a table and the settings to a regression.

use super::model::{Feature, Model};
use crate::events::{Event, is_yes_or_no};
use crate::levels::{Levels, position};
use crate::rows::{Rows, given};
use crate::wording::called;
use inference::regression::{Design, Errors, Family, Findings, Problem, Variable};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::format::{count, counted, listed, number};
use notebook::result::Note;
use notebook::schema::Accepts::{Any, Numeric};
use notebook::steps::{Family as Asked, Regression};
use notebook::{Result, ask, refuse};
use table::ops::groups::Groups;
use table::{Column, Table};

/// The work grows with the cube of this.
const MOST_ESTIMATES: usize = 300;

/// The chosen columns, and any more that an interaction names.
fn feature_names(step: &Regression, table: &Table) -> Result<Vec<String>> {
    let roles = [&step.target, &step.weight, &step.exposure];
    let mut names: Vec<String> = vec![];
    let chosen = table
        .several(&step.features, Any)?
        .into_iter()
        .map(|column| &column.name);
    for name in chosen.chain(
        step.interactions
            .iter()
            .flat_map(|pair| [&pair.first, &pair.second]),
    ) {
        if !roles.contains(&name) && !names.contains(name) {
            names.push(table.column(name)?.name.clone());
        }
    }
    if names.is_empty() {
        ask!(
            "Choose at least one other column to explain “{}” by.",
            step.target
        );
    }
    Ok(names)
}

fn feature(
    step: &Regression,
    column: &Column,
    is_coded: bool,
    notes: &mut Vec<Note>,
) -> Result<(Feature, Variable)> {
    let mut feature = Feature {
        name: column.name.clone(),
        kind: column.kind,
        levels: vec![],
    };
    let reference = step
        .references
        .iter()
        .rfind(|each| each.column == column.name && !each.level.is_empty());
    if (column.kind.is_measured() || column.kind.is_time()) && !is_coded && reference.is_none() {
        let unit = if column.kind.is_time() {
            SECONDS_IN_A_DAY
        } else {
            1.0
        };
        if !column.kind.is_numeric() {
            let counts = if column.kind.is_time() {
                "days since 1970"
            } else {
                "seconds"
            };
            notes.push(Note::plain(format!(
                "“{}” counts as {counts}.",
                column.name
            )));
        }
        return Ok((
            feature,
            Variable::Number(column.floats().iter().map(|value| value / unit).collect()),
        ));
    }
    let Levels {
        groups, mut labels, ..
    } = Levels::of(column);
    let first = reference.map_or(Ok(0), |chosen| {
        position(&labels, &chosen.level, &column.name)
    })? as u32;
    labels[..=first as usize].rotate_right(1);
    let code = |level: &u32| {
        if *level == first {
            0
        } else {
            level + u32::from(*level < first)
        }
    };
    let variable = Variable::Category {
        codes: groups.of_row.iter().map(code).collect(),
        levels: labels.len(),
    };
    feature.levels = labels;
    Ok((feature, variable))
}

/// The family, each row's outcome, and for a logistic one the value that counts as 1.
fn outcome(
    step: &Regression,
    target: &Column,
    notes: &mut Vec<Note>,
) -> Result<(Family, Vec<f64>, Option<String>)> {
    let (name, is_a_number) = (&target.name, target.kind.is_measured());
    if target.kind.is_time() {
        refuse!("“{name}” holds dates. Take the time between two dates first, and explain that.");
    }
    let family = match step.family {
        Asked::Auto if is_a_number && !is_yes_or_no(target) && step.event.is_empty() => {
            Family::Linear
        }
        Asked::Auto | Asked::Logistic => Family::Logistic,
        Asked::Linear => Family::Linear,
        Asked::Poisson => Family::Poisson,
    };
    if family != Family::Logistic && is_a_number {
        let values = target.floats().to_vec();
        let is_no_count =
            |value: &&f64| family == Family::Poisson && (**value < 0.0 || value.fract() != 0.0);
        if let Some(value) = values.iter().find(is_no_count) {
            refuse!(
                "A count is a whole number from 0 up, and “{name}” has {}. Choose “a number” for \
                 what it is.",
                number(*value)
            );
        }
        if target.kind.is_clock() {
            notes.push(Note::plain(format!("“{name}” counts as seconds.")));
        }
        return Ok((family, values, None));
    }
    let event = Event::of(&[target], &step.event)?;
    if event.among.len() > 2 && step.event.is_empty() {
        refuse!(
            "“{name}” has {} values ({}), and this needs a number, or a yes and a no. Under More \
             options, say which to count as yes; or use “Train a model”.",
            count(event.among.len()),
            listed(&event.among, 3)
        );
    }
    if family != Family::Logistic {
        notes.push(Note::plain(format!(
            "“{}” counts as 1, and the other value as 0.",
            event.label
        )));
    }
    Ok((family, event.marks(target), Some(event.label)))
}

fn offsets(step: &Regression, table: &Table) -> Result<Vec<f64>> {
    if step.exposure.is_empty() {
        return Ok(vec![0.0; table.rows]);
    }
    let exposures = table.typed(&step.exposure, Numeric)?.floats();
    if exposures.iter().any(|each| *each <= 0.0) {
        refuse!(
            "Nothing can be counted per 0 or less, and “{}” has such values. Filter those rows out \
             first.",
            step.exposure
        );
    }
    Ok(exposures.iter().map(|each| each.ln()).collect())
}

fn errors(step: &Regression, table: &Table) -> Result<(Errors, String)> {
    let Some(column) = table.optional(&step.cluster)? else {
        let is_robust = step.robust || !step.weight.is_empty();
        return Ok(if is_robust {
            (Errors::Robust, "robust".into())
        } else {
            (Errors::Usual, String::new())
        });
    };
    let clusters = Vec::from_iter(
        Groups::of(&[column], table.rows)
            .members()
            .iter()
            .map(<[u32]>::to_vec),
    );
    if clusters.len() < 2 {
        refuse!(
            "All rows are in one cluster of “{}”. Choose another column to cluster by, or none.",
            column.name
        );
    }
    Ok((
        Errors::Clustered(clusters),
        format!("clustered by {}", called(column)),
    ))
}

/// Each interaction once, as the positions of its columns.
fn products(step: &Regression, names: &[String]) -> Result<Vec<Vec<usize>>> {
    let mut products: Vec<Vec<usize>> = vec![];
    for pair in &step.interactions {
        let places =
            [&pair.first, &pair.second].map(|name| names.iter().position(|own| own == name));
        let [Some(first), Some(second)] = places else {
            ask!(
                "Choose columns for each interaction other than the outcome, the weights and what \
                 is counted per."
            );
        };
        if first == second {
            ask!("Choose two different columns for each interaction.");
        }
        if !products
            .iter()
            .any(|known| known.contains(&first) && known.contains(&second))
        {
            products.push(vec![first, second]);
        }
    }
    Ok(products)
}

fn require_room(design: &Design, features: &[Feature], rows: usize) -> Result<()> {
    let width = design.width();
    let cure = match features.iter().max_by_key(|feature| feature.levels.len()) {
        Some(widest) if widest.levels.len() > 5 => {
            format!(
                "“{}” alone has {} values: leave it out, or merge its rare values.",
                widest.name,
                count(widest.levels.len())
            )
        }
        _ => "Choose fewer columns.".into(),
    };
    if width >= rows {
        refuse!(
            "There are too few rows: {} for {}. {cure}",
            counted(rows, "complete row"),
            counted(width, "estimate")
        );
    }
    if width > MOST_ESTIMATES {
        refuse!(
            "A regression takes at most {MOST_ESTIMATES} estimates, and this has {}. {cure}",
            count(width)
        );
    }
    Ok(())
}

/// The fitted model, with notes on how the table was read.
pub fn fitted(step: &Regression, table: &Table) -> Result<(Model, Vec<Note>)> {
    table.column(&step.target)?;
    let names = feature_names(step, table)?;
    let extras = given([&step.cluster, &step.exposure]);
    let needed = Vec::from_iter([&step.target].into_iter().chain(&names).chain(extras));
    let Rows {
        table,
        weights,
        mut notes,
    } = Rows::complete(table, &needed, &step.weight)?.required()?;
    let (target, coded) = (table.column(&step.target)?, table.chosen(&step.categories)?);
    let (family, outcomes, event) = outcome(step, target, &mut notes)?;
    let (mut features, mut variables) = (vec![], vec![]);
    for column in table.named(&names)? {
        let (feature, variable) = feature(
            step,
            column,
            coded.iter().any(|each| each.name == column.name),
            &mut notes,
        )?;
        features.push(feature);
        variables.push(variable);
    }
    let design = Design::new(variables, products(step, &names)?);
    require_room(&design, &features, table.rows)?;
    if outcomes.iter().all(|outcome| *outcome == outcomes[0]) {
        refuse!(
            "“{}” is the same in every complete row, so there is nothing to explain. Choose \
             another column.",
            target.name
        );
    }
    let weights = weights.map_or(vec![1.0; table.rows], |weights| {
        let mean = stats::mean(&weights);
        weights.iter().map(|weight| weight / mean).collect()
    });
    let (errors, in_words) = errors(step, &table)?;
    let findings = Findings::of(
        Problem {
            design,
            family,
            outcomes,
            weights,
            offsets: offsets(step, &table)?,
        },
        errors,
    );
    if !findings.deviance().is_finite() || !findings.null_deviance.is_finite() {
        refuse!("The values are too large to square. Rescale them first.");
    }
    if !in_words.is_empty() {
        notes.push(Note::plain(format!("The standard errors are {in_words}.")));
    }
    Ok((
        Model {
            findings,
            target: called(target),
            event,
            features,
            errors: in_words,
        },
        notes,
    ))
}
