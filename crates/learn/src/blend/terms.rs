//! The columns that a blend's linear model makes of each feature.

use super::goal::{Goal, Link};
use super::vocabulary::{Bags, Vocabulary};
use crate::arithmetic::add_scaled;
use crate::data::{Data, Feature};
use crate::words::Pieces;
use serde::{Deserialize, Serialize};
use stats::{Moments, sorted};

/// A number with at most so many values gets a step at each. Others get a few, at quantiles.
const FEW_VALUES: usize = 31;
const QUANTILES: usize = 8;
const ROWS_FOR_A_STEP: usize = 20;
const LANES: usize = 4;
/// Over all the outputs.
const MOST_WEIGHTS_OF_A_TERM: usize = 400_000;
const MOST_PIECES: usize = 60_000;
/// Where scores are logarithms, a far value would make a wild prediction, so it is drawn in.
const MOST_DEVIATIONS: f64 = 4.0;
/// The values of columns, beside a number's deviation of 1. The larger they are, the less the
/// penalty holds them back.
const OF_A_STEP: f64 = 0.5;
const OF_A_LEVEL: f64 = 1.5;
const OF_A_TEXT: f32 = 4.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Form {
    Amount {
        /// If it is taken by its logarithm, what is added first.
        lift: Option<f64>,
        centre: f64,
        spread: f64,
        reach: f64,
    },
    /// A column for each range between these edges.
    Steps(Vec<f64>),
    Levels(usize),
    Text(Vocabulary),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Term {
    pub feature: usize,
    form: Form,
}

/// A term's columns.
pub(super) enum Columns {
    Dense(Vec<f64>),
    /// Each row has this value in one column, or in none.
    OneOf(Vec<u16>, f64),
    Sparse(Bags),
}

fn lifted(value: f64, lift: Option<f64>) -> f64 {
    lift.map_or(value, |lift| libm::log(value.max(0.0) + lift))
}

fn forms_of_a_number(values: &[f64], goal: &Goal) -> Vec<Form> {
    let ordered = sorted(values);
    let mut distinct = ordered.clone();
    distinct.dedup();
    let mut lifts = vec![None];
    if distinct.len() > 2 && distinct[0] >= 0.0 && Moments::of(values).skewness() > 1.0 {
        lifts.push(Some(if distinct[0] > 0.0 {
            distinct[0] / 100.0
        } else {
            distinct[1]
        }));
    }
    let amount = |lift: Option<f64>| {
        let moments = Moments::of(&Vec::from_iter(
            values.iter().map(|value| lifted(*value, lift)),
        ));
        let (centre, spread) = (moments.mean, moments.deviation());
        let reach = if goal.link == Link::Plain {
            1e100
        } else {
            MOST_DEVIATIONS
        };
        (distinct.len() > 1 && spread.is_normal()).then_some(Form::Amount {
            lift,
            centre,
            spread,
            reach,
        })
    };
    let mut forms = Vec::from_iter(lifts.into_iter().filter_map(amount));
    if distinct.len() > FEW_VALUES {
        distinct = (1..=QUANTILES)
            .map(|at| ordered[at * ordered.len() / QUANTILES - 1])
            .collect();
        distinct.dedup();
    }
    if distinct.len() > 2 && values.len() >= ROWS_FOR_A_STEP * distinct.len() {
        distinct.pop();
        forms.push(Form::Steps(distinct));
    }
    forms
}

impl Term {
    pub(super) fn all(data: &Data, goal: &Goal) -> Vec<Self> {
        let most = MOST_WEIGHTS_OF_A_TERM / goal.outputs();
        let mut terms = vec![];
        for (at, feature) in data.features.iter().enumerate() {
            let forms = match feature {
                Feature::Number(values) => forms_of_a_number(values, goal),
                Feature::Category { levels, .. } if *levels > most => vec![],
                Feature::Category { levels, .. } => vec![Form::Levels(*levels)],
                Feature::Text(texts) => [Pieces::Words, Pieces::Characters]
                    .map(|pieces| {
                        Form::Text(Vocabulary::learn(texts, pieces, most.min(MOST_PIECES)))
                    })
                    .into(),
            };
            terms.extend(forms.into_iter().map(|form| Self { feature: at, form }));
        }
        terms
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.form, Form::Text(_))
    }

    pub(super) fn width(&self) -> usize {
        match &self.form {
            Form::Amount { .. } => 1,
            Form::Steps(edges) => edges.len() + 1,
            Form::Levels(levels) => *levels,
            Form::Text(vocabulary) => vocabulary.len(),
        }
    }

    pub(super) fn columns(&self, data: &Data) -> Columns {
        match (&self.form, &data.features[self.feature]) {
            (
                &Form::Amount {
                    lift,
                    centre,
                    spread,
                    reach,
                },
                Feature::Number(values),
            ) => {
                let scaled =
                    |value: &f64| ((lifted(*value, lift) - centre) / spread).clamp(-reach, reach);
                Columns::Dense(values.iter().map(scaled).collect())
            }
            (Form::Steps(edges), Feature::Number(values)) => {
                let step = |value: &f64| edges.partition_point(|edge| edge < value) as u16;
                Columns::OneOf(values.iter().map(step).collect(), OF_A_STEP)
            }
            (Form::Levels(_), Feature::Category { codes, .. }) => {
                Columns::OneOf(codes.clone(), OF_A_LEVEL)
            }
            (Form::Text(vocabulary), Feature::Text(texts)) => {
                Columns::Sparse(vocabulary.bags(texts, OF_A_TEXT))
            }
            _ => unreachable!("a feature keeps its kind"),
        }
    }
}

impl Columns {
    /// Adds the columns, times their weights, to the scores.
    pub(super) fn push(&self, weights: &[f64], scores: &mut [f64]) {
        match self {
            Self::Dense(values) => add_scaled(scores, values, weights[0]),
            Self::OneOf(codes, value) => {
                for (score, code) in scores.iter_mut().zip(codes) {
                    *score += value * weights.get(usize::from(*code)).unwrap_or(&0.0);
                }
            }
            Self::Sparse(bags) => {
                let weighed =
                    |(place, value): &(u32, f32)| weights[*place as usize] * f64::from(*value);
                for (score, bag) in scores.iter_mut().zip(bags.rows()) {
                    *score += bag.iter().map(weighed).sum::<f64>();
                }
            }
        }
    }

    /// Adds to each column's sum the rows' amounts, times `seen` of its values.
    pub(super) fn pull(&self, amounts: &[f64], sums: &mut [f64], seen: impl Fn(f64) -> f64) {
        match self {
            Self::Dense(values) => {
                // Several running sums, so that none waits for the one before.
                let mut running = [0.0; LANES];
                for (values, amounts) in values.chunks(LANES).zip(amounts.chunks(LANES)) {
                    for ((sum, value), amount) in running.iter_mut().zip(values).zip(amounts) {
                        *sum += seen(*value) * amount;
                    }
                }
                sums[0] += running.iter().sum::<f64>();
            }
            Self::OneOf(codes, value) => {
                let mut running = vec![[0.0; LANES]; sums.len() + 1];
                for (row, (amount, code)) in amounts.iter().zip(codes).enumerate() {
                    running[usize::from(*code)][row % LANES] += amount;
                }
                for (sum, running) in sums.iter_mut().zip(running) {
                    *sum += seen(*value) * running.iter().sum::<f64>();
                }
            }
            Self::Sparse(bags) => {
                for (amount, bag) in amounts.iter().zip(bags.rows()) {
                    for (place, value) in bag {
                        sums[*place as usize] += amount * seen(f64::from(*value));
                    }
                }
            }
        }
    }
}
