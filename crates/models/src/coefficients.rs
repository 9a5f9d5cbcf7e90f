//! A linear model's effects, in the columns' own units and against named reference levels.

use crate::features::quoted;
use crate::job::Job;
use figures::ranked_bars;
use learn::linear::Linear;
use notebook::format::{number, significant};
use notebook::result::{Block, Coefficient, Grid, Separation};
use notebook::sorting::arrange;
use notebook::steps::Makes;
use recipe::encoder::Encoded;
use recipe::lineage::Node;
use stats::t_test_p;
use table::Scaler;

const INTERCEPT: &str = "(intercept)";
const SMALLEST_P: f64 = 0.0001;

struct Term {
    name: String,
    /// Its place among the weights.
    at: usize,
    /// For a category, the place and the name of the level that it is measured against.
    reference: Option<(usize, String)>,
    scaler: Scaler,
}

impl Term {
    /// In the units that the model saw.
    fn weight(&self, weights: &[f64]) -> f64 {
        weights[self.at] - self.reference.as_ref().map_or(0.0, |(at, _)| weights[*at])
    }
}

/// The terms, and the places of the reference levels, which have none.
fn terms(job: &Job) -> (Vec<Term>, Vec<usize>) {
    let (mut terms, mut references) = (vec![], vec![]);
    for (encoded, (first, feature)) in job
        .prepared
        .encoder
        .features
        .iter()
        .zip(job.prepared.data.placed())
    {
        let (name, labels, scaler) = (encoded.name(), encoded.labels(), encoded.scaler());
        if labels.is_empty() {
            terms.push(Term {
                name: name.into(),
                at: first,
                reference: None,
                scaler,
            });
        }
        let reference = feature.reference();
        references.extend(reference.map(|level| first + level));
        for (level, label) in labels
            .iter()
            .enumerate()
            .filter(|(level, _)| Some(*level) != reference)
        {
            terms.push(Term {
                name: format!("{name} = {label}"),
                at: first + level,
                reference: reference.map(|level| (first + level, labels[level].clone())),
                scaler,
            });
        }
    }
    (terms, references)
}

/// Why standard errors and p-values would be false, if they would.
fn why_no_errors(job: &Job) -> Option<String> {
    let (setup, encoder) = (&job.setup, &job.prepared.encoder);
    let has_gaps = |feature: &&Encoded| matches!(feature, Encoded::Number { had_gaps: true, .. });
    let mut filled: Vec<&str> = encoder
        .features
        .iter()
        .filter(has_gaps)
        .map(Encoded::name)
        .collect();
    let fills = |(node, _): &(&Node, &str)| node.effect.makes == Makes::Fills;
    for name in encoder.columns().into_iter().chain([setup.target.as_str()]) {
        if !filled.contains(&name) && setup.lineage.trace(name, |_, _| true).iter().any(fills) {
            filled.push(name);
        }
    }
    if !filled.is_empty() {
        return Some(format!(
            "Gaps in {} were filled, and p-values would take those values as measured, so none is \
             given. To get them, drop the rows with gaps above.",
            quoted(&filled)
        ));
    }
    let is_grouped = setup
        .table
        .apart()
        .is_some_and(|apart| apart.by == Separation::Groups);
    if setup.doubts.has_dependent_rows || is_grouped {
        return Some(
            "The rows are repeated, or alike within subjects or over time. p-values would take \
             them as independent, so none is given."
                .into(),
        );
    }
    None
}

/// Two classes share one set of weights, which points toward the second.
fn sign(job: &Job) -> f64 {
    if job.setup.labels().len() == 2 && job.decision.positive == 0 {
        -1.0
    } else {
        1.0
    }
}

/// The intercept and then each term, for each output in turn.
pub fn all(job: &Job, linear: &Linear) -> Vec<Coefficient> {
    let ((terms, references), sign) = (terms(job), sign(job));
    let errors: &[f64] = if why_no_errors(job).is_none() {
        &linear.standard_errors
    } else {
        &[]
    };
    let mut all = vec![];
    for (output, weights) in linear.weights.iter().enumerate() {
        let coefficient = |term: &str, reference: Option<&String>, at: usize, estimate: f64| {
            let std_error = errors.get(at).copied().filter(|error| error.is_finite());
            Coefficient {
                term: term.into(),
                reference: reference.cloned(),
                class: job
                    .setup
                    .labels()
                    .get(output)
                    .filter(|_| linear.weights.len() > 1)
                    .cloned(),
                estimate: sign * estimate + 0.0,
                std_error,
                p_value: std_error
                    .map(|error| t_test_p(estimate / error, linear.degrees_of_freedom)),
            }
        };
        let per_unit = |term: &Term| term.weight(weights) / term.scaler.spread;
        let last = weights.len() - 1;
        let intercept = weights[last] + references.iter().map(|at| weights[*at]).sum::<f64>()
            - terms
                .iter()
                .map(|term| per_unit(term) * term.scaler.centre)
                .sum::<f64>();
        all.push(coefficient(INTERCEPT, None, last, intercept));
        for term in &terms {
            let reference = term.reference.as_ref().map(|(_, level)| level);
            all.push(coefficient(&term.name, reference, term.at, per_unit(term)));
        }
    }
    all
}

fn grid(job: &Job, linear: &Linear) -> Grid {
    let all = all(job, linear);
    let outputs: Vec<&[Coefficient]> = all.chunks(all.len() / linear.weights.len()).collect();
    let has_references = all.iter().any(|each| each.reference.is_some());
    let has_errors = all.iter().any(|each| each.std_error.is_some());
    let mut names = vec!["Term"];
    if has_references {
        names.push("Against");
    }
    names.extend(
        outputs
            .iter()
            .map(|output| output[0].class.as_deref().unwrap_or("Coefficient")),
    );
    if has_errors {
        names.extend(["Standard error", "p-value"]);
    }
    let row = |(at, first): (usize, &Coefficient)| {
        let mut row = vec![first.term.clone()];
        if has_references {
            row.push(first.reference.clone().unwrap_or_default());
        }
        row.extend(
            outputs
                .iter()
                .map(|output| significant(output[at].estimate, 6)),
        );
        if has_errors {
            row.push(number(first.std_error.unwrap_or(f64::NAN)));
            row.push(match first.p_value.unwrap_or(f64::NAN) {
                p if p < SMALLEST_P => format!("< {SMALLEST_P}"),
                p => significant(p, 2),
            });
        }
        row
    };
    Grid::new(&names, outputs[0].iter().enumerate().map(row))
}

/// The Coefficients tab.
pub fn blocks(job: &Job, linear: &Linear) -> Vec<Block> {
    let (terms, references) = terms(job);
    let weights = &linear.weights[if linear.weights.len() > 1 {
        job.decision.positive
    } else {
        0
    }];
    let mut bars: Vec<(String, f64)> = terms
        .iter()
        .map(|term| (term.name.clone(), sign(job) * term.weight(weights)))
        .collect();
    arrange(&mut bars, |(_, a), (_, b)| b.abs().total_cmp(&a.abs()));
    let effect = match job.setup.labels().get(job.decision.positive) {
        Some(class) => format!("the log-odds of “{class}”"),
        None => format!("“{}”", job.setup.target),
    };
    let axis = if job.prepared.encoder.standardised().is_empty() {
        "Coefficient"
    } else {
        "Coefficient, per standard deviation of a number"
    };
    let mut sentence = format!(
        "A coefficient is the change in {effect} for one more unit of its column, with the others \
         held still."
    );
    if !references.is_empty() {
        sentence += " For a category it is the difference from the level under “Against”.";
    }
    let mut blocks = vec![Block::Sentence(sentence)];
    blocks.extend(
        why_no_errors(job)
            .filter(|_| !linear.standard_errors.is_empty())
            .map(Block::Sentence),
    );
    if !bars.is_empty() {
        blocks.push(ranked_bars("Largest coefficients", axis, bars).into());
    }
    blocks.push(Block::Grid(grid(job, linear)));
    blocks
}
