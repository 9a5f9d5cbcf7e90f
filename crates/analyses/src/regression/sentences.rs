//! A regression in everyday words, and as a journal prints it.

use super::model::Model;
use crate::wording::{Unit, p_is};
use inference::Test;
use inference::regression::Family;
use notebook::format::{abridged, count, listed, number};
use notebook::sorting::arrange;

const MOST_CITED: usize = 6;

/// The outcome, with the value that is explained if it is a yes or a no.
pub fn outcome(model: &Model) -> String {
    model.event.as_ref().map_or(model.target.clone(), |event| {
        format!("{} = {event}", model.target)
    })
}

/// What one estimate of a column that is in no interaction says.
fn effect(model: &Model, column: usize) -> String {
    let (at, own) = model.design().factors(column)[0];
    let (feature, estimate) = (
        &model.features[at],
        model.findings.effect(column).difference,
    );
    let name = abridged(&feature.name);
    let unit = if feature.kind.is_time() {
        "day"
    } else if feature.kind.is_clock() {
        "second"
    } else {
        "unit"
    };
    let change = match feature.levels.get(own + 1) {
        Some(level) => format!("{name} = {level}, against {},", feature.levels[0]),
        None => format!("each further {unit} of {name}"),
    };
    let (way, size) = if estimate.value < 0.0 {
        ("lower", estimate.map(|value| -value))
    } else {
        ("higher", estimate)
    };
    let ratio = estimate.map(f64::exp);
    let times = |what: &str| {
        format!(
            "{} times the {what} of {}{}",
            number(ratio.value),
            outcome(model),
            Unit::Plain.aside(ratio)
        )
    };
    let result = match model.family() {
        Family::Linear => format!(
            "{} being {} {way}{}",
            outcome(model),
            number(size.value),
            Unit::Plain.aside(size)
        ),
        Family::Logistic => times("odds"),
        Family::Poisson => times("rate"),
    };
    format!("{change} goes with {result}")
}

/// For any reader: the clearest term in full, and the others by name.
pub fn plain(model: &Model, terms: &[Test]) -> String {
    let design = model.design();
    let is_in_another = |term: &usize| {
        design.terms[*term].len() == 1
            && design
                .terms
                .iter()
                .any(|other| other.len() > 1 && other.contains(&(term - 1)))
    };
    let mut tested = Vec::from_iter((1..=terms.len()).filter(|term| !terms[term - 1].p.is_nan()));
    arrange(&mut tested, |a, b| {
        terms[a - 1]
            .p
            .total_cmp(&terms[b - 1].p)
            .then(terms[b - 1].statistic.total_cmp(&terms[a - 1].statistic))
    });
    let (clear, unclear): (Vec<usize>, Vec<usize>) = tested
        .into_iter()
        .partition(|term| terms[term - 1].is_clear());
    let names = |terms: &[usize]| {
        listed(
            &Vec::from_iter(terms.iter().map(|term| abridged(&model.term_name(*term)))),
            4,
        )
    };
    let Some(lead) = clear
        .iter()
        .find(|term| !is_in_another(term))
        .or(clear.first())
        .copied()
    else {
        return match &unclear[..] {
            [] => "No effect can be tested here. The warnings say why.".into(),
            all => format!(
                "The data cannot tell whether {} is linked with {}: chance could well give effects \
                 of this size.",
                outcome(model),
                names(all)
            ),
        };
    };
    let strength = |column: &usize| model.findings.effect(*column).test.statistic.abs().max(0.0);
    let strongest = design
        .columns(lead)
        .max_by(|a, b| strength(a).total_cmp(&strength(b)));
    let main = match (&design.terms[lead][..], strongest) {
        ([a, b], _) => {
            let [a, b] = [a, b].map(|at| abridged(&model.features[*at].name));
            format!("how {} goes with {a} depends on {b}", outcome(model))
        }
        (_, Some(column)) if !is_in_another(&lead) => effect(model, column),
        _ => format!("{} is linked with {}", outcome(model), names(&[lead])),
    };
    let opening = if model.features.len() > design.terms[lead].len() {
        "With the other columns held equal,"
    } else {
        "In these rows,"
    };
    let mut text = format!("{opening} {main}.");
    let more = Vec::from_iter(clear.into_iter().filter(|term| *term != lead));
    if !more.is_empty() {
        text += &format!(" Also beyond chance: {}.", names(&more));
    }
    if !unclear.is_empty() {
        text += &format!(" For {}, the data cannot tell.", names(&unclear));
    }
    text
}

/// For a paper. `fit` cites how well it fits.
pub fn formal(model: &Model, fit: &str) -> String {
    let cite = |column: usize| {
        let effect =
            Some(model.findings.effect(column)).filter(|effect| !effect.test.p.is_nan())?;
        let (symbol, estimate) = match model.family() {
            Family::Linear => ("b", effect.difference),
            Family::Logistic => ("OR", effect.difference.map(f64::exp)),
            Family::Poisson => ("IRR", effect.difference.map(f64::exp)),
        };
        Some(format!(
            "{}, {symbol} = {}, {}",
            model.column_label(column),
            Unit::Plain.cited(estimate),
            p_is(effect.test.p)
        ))
    };
    let estimates = match Vec::from_iter((1..model.design().width()).filter_map(cite)) {
        all if all.is_empty() || all.len() > MOST_CITED => String::new(),
        all => format!(" The estimates were: {}.", all.join("; ")),
    };
    let errors = if model.errors.is_empty() {
        String::new()
    } else {
        format!(" Standard errors were {}.", model.errors)
    };
    let family = if model.family() == Family::Poisson {
        model.title().into()
    } else {
        model.title().to_lowercase()
    };
    format!(
        "A {family} regression of {} on {} (N = {}) gave {fit}.{estimates}{errors}",
        outcome(model),
        listed(
            &Vec::from_iter((1..model.design().terms.len()).map(|term| model.term_name(term))),
            8
        ),
        count(model.rows())
    )
}
