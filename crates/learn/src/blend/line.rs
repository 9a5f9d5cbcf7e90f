//! A blend's linear model, with a ridge penalty.

use super::descent::descend;
use super::goal::Goal;
use super::terms::{Columns, Term};
use crate::arithmetic::{add_scaled, dot};
use crate::data::Data;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The penalties that are tried fall by this factor, from the number of rows down to the least.
pub(super) const EASING: f64 = 4.0;
const LEAST_PENALTY: f64 = 1e-6;
/// The search ends at a loss this many times the best, or at a gain this small once the penalty is
/// under 1.
const WORSE: f64 = 1.02;
const SMALL_GAIN: f64 = 0.998;
const STEPS_FOR_EACH_PENALTY: usize = 30;
const STEPS_AT_ONE_PENALTY: usize = 100;
const SETTLED: f64 = 1e-4;
const FEW_WEIGHTS: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Line {
    pub terms: Vec<Term>,
    /// For each output in turn: the weights of each term, then the intercept.
    weights: Vec<f64>,
    /// For each term and output, its mean score in training.
    usual: Vec<Vec<f64>>,
    /// For each output, the mean of all its scores in training.
    pub level: Vec<f64>,
}

/// The lines of one fold, and their losses on its held rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Path {
    /// Of lines with many weights, only the best.
    lines: Vec<Line>,
    pub losses: Vec<f64>,
}

impl Path {
    /// The line that is nearest to a step of the path.
    pub(super) fn line(&self, step: usize) -> Line {
        self.lines[step.min(self.lines.len() - 1)].clone()
    }
}

/// Some rows as a line sees them.
struct Design {
    rows: usize,
    /// Each term's columns, and their places among an output's weights.
    blocks: Vec<(Columns, Range<usize>)>,
    width: usize,
}

impl Design {
    fn new(terms: &[Term], data: &Data) -> Self {
        let mut end = 0;
        let block = |term: &Term| {
            end += term.width();
            (term.columns(data), end - term.width()..end)
        };
        Self {
            rows: data.rows,
            blocks: terms.iter().map(block).collect(),
            width: end + 1,
        }
    }

    fn means(&self, goal: &Goal, weights: &[f64]) -> Vec<f64> {
        let mut scores = goal.starting(self.rows);
        for (scores, weights) in scores.chunks_mut(self.rows).zip(weights.chunks(self.width)) {
            for score in scores.iter_mut() {
                *score += weights[self.width - 1];
            }
            for (columns, places) in &self.blocks {
                columns.push(&weights[places.clone()], scores);
            }
        }
        goal.means(&scores)
    }

    fn pulled(&self, amounts: &[f64], seen: impl Fn(f64) -> f64 + Copy) -> Vec<f64> {
        let mut sums = vec![0.0; amounts.len() / self.rows * self.width];
        for (sums, amounts) in sums.chunks_mut(self.width).zip(amounts.chunks(self.rows)) {
            sums[self.width - 1] = amounts.iter().sum();
            for (columns, places) in &self.blocks {
                columns.pull(amounts, &mut sums[places.clone()], seen);
            }
        }
        sums
    }

    fn improve(
        &self,
        goal: &Goal,
        wanted: &[f64],
        weights: &mut Vec<f64>,
        penalty: f64,
        steps: usize,
    ) {
        let bowl = |weights: &[f64]| {
            let mut errors = self.means(goal, weights);
            let mut loss = goal.loss(wanted, &errors);
            add_scaled(&mut errors, wanted, -1.0);
            let mut slopes = self.pulled(&errors, |value| value);
            for (slopes, weights) in slopes
                .chunks_mut(self.width)
                .zip(weights.chunks(self.width))
            {
                let held_back = &weights[..self.width - 1];
                add_scaled(slopes, held_back, penalty);
                loss += penalty * dot(held_back, held_back) / 2.0;
            }
            (loss, slopes)
        };
        let of_rows = Vec::from_iter(
            self.means(goal, weights)
                .into_iter()
                .map(|mean| goal.curvature(mean)),
        );
        let curvatures = self.pulled(&of_rows, |value| value * value);
        let curvatures = Vec::from_iter(curvatures.iter().map(|sum| sum + penalty));
        descend(weights, &bowl, &curvatures, steps, SETTLED);
    }

    /// Each term's scores.
    fn scores<'a>(&'a self, weights: &'a [f64]) -> impl Iterator<Item = Vec<f64>> + 'a {
        self.blocks.iter().map(move |(columns, places)| {
            let mut scores = vec![0.0; self.rows * (weights.len() / self.width)];
            for (scores, weights) in scores
                .chunks_mut(self.rows.max(1))
                .zip(weights.chunks(self.width))
            {
                columns.push(&weights[places.clone()], scores);
            }
            scores
        })
    }
}

impl Line {
    fn finished(terms: Vec<Term>, design: &Design, weights: Vec<f64>) -> Self {
        let means = |scores: Vec<f64>| Vec::from_iter(scores.chunks(design.rows).map(stats::mean));
        let usual = Vec::from_iter(design.scores(&weights).map(means));
        let mut level = Vec::from_iter(
            weights
                .chunks(design.width)
                .map(|own| own[design.width - 1]),
        );
        for of_term in &usual {
            add_scaled(&mut level, of_term, 1.0);
        }
        Self {
            terms,
            weights,
            usual,
            level,
        }
    }

    pub(super) fn fit(goal: &Goal, data: &Data, wanted: &[f64], penalty: f64) -> Self {
        let terms = Term::all(data, goal);
        let design = Design::new(&terms, data);
        let mut weights = vec![0.0; design.width * goal.outputs()];
        design.improve(goal, wanted, &mut weights, penalty, STEPS_AT_ONE_PENALTY);
        Self::finished(terms, &design, weights)
    }

    /// Lines with ever weaker penalties, for as long as some rows that are held out gain by it.
    pub(super) fn path(
        goal: &Goal,
        (data, wanted): (&Data, &[f64]),
        (held, held_wanted): (&Data, &[f64]),
        first_penalty: f64,
    ) -> Path {
        let terms = Term::all(data, goal);
        let (design, held) = (Design::new(&terms, data), Design::new(&terms, held));
        let mut weights = vec![0.0; design.width * goal.outputs()];
        let (mut penalty, mut losses, mut all) = (first_penalty, vec![], vec![]);
        while penalty > LEAST_PENALTY {
            design.improve(goal, wanted, &mut weights, penalty, STEPS_FOR_EACH_PENALTY);
            let loss = goal.loss(held_wanted, &held.means(goal, &weights));
            let least = stats::least(losses.iter().copied().chain([f64::INFINITY]));
            if weights.len() <= FEW_WEIGHTS || all.is_empty() {
                all.push(weights.clone());
            } else if loss < least {
                all[0].clone_from(&weights);
            }
            losses.push(loss);
            if loss > least * if penalty < 1.0 { SMALL_GAIN } else { WORSE } {
                break;
            }
            penalty /= EASING;
        }
        let finished = |weights: Vec<f64>| Self::finished(terms.clone(), &design, weights);
        Path {
            lines: all.into_iter().map(finished).collect(),
            losses,
        }
    }

    /// Gives each term with its scores, less what they usually are.
    pub(super) fn visit(&self, data: &Data, mut found: impl FnMut(&Term, &[f64])) {
        let design = Design::new(&self.terms, data);
        for ((term, usual), mut scores) in self
            .terms
            .iter()
            .zip(&self.usual)
            .zip(design.scores(&self.weights))
        {
            for (scores, usual) in scores.chunks_mut(data.rows.max(1)).zip(usual) {
                for score in scores {
                    *score -= usual;
                }
            }
            found(term, &scores);
        }
    }
}
