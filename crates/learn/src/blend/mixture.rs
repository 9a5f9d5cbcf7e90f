//! How much each member counts. The weights are free to add up to more or less than 1, which
//! calibrates the blend.

use super::descent::descend;
use super::goal::{Goal, Link};
use crate::arithmetic::{add_scaled, dot};
use serde::{Deserialize, Serialize};

/// A part of a blend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Boosting,
    /// The linear model, but for its terms of text.
    Line,
    Forest,
    /// The linear model's terms of text.
    Words,
}

/// In the order of the weights.
pub const MEMBERS: [Member; 4] = [
    Member::Boosting,
    Member::Line,
    Member::Forest,
    Member::Words,
];

/// Each member's scores, less the start.
pub(super) type Parts = [Vec<f64>; 4];

/// The weights that a blend is drawn towards if its rows are few, and how hard.
const USUAL: [f64; 4] = [0.5, 0.3, 0.2, 0.8];
const PULL: f64 = 20.0;
/// A member that would count for less is not worth its time.
const LEAST_WEIGHT: f64 = 0.03;

/// The weights of the [`MEMBERS`], and what is added to each output.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mixture {
    pub weights: [f64; 4],
    pub(super) shifts: Vec<f64>,
}

impl Mixture {
    /// With these weights, and nothing added.
    pub fn of(weights: [f64; 4], goal: &Goal) -> Self {
        Self {
            weights,
            shifts: vec![0.0; goal.outputs()],
        }
    }

    /// How much one member counts.
    pub fn weight(&self, member: Member) -> f64 {
        self.weights[member as usize]
    }

    /// The same, as if every class were as common as every other.
    pub fn balanced(mut self, goal: &Goal) -> Self {
        add_scaled(&mut self.shifts, &goal.start, -1.0);
        self
    }

    pub(super) fn scores(&self, goal: &Goal, parts: &Parts) -> Vec<f64> {
        let rows = parts[0].len() / goal.outputs();
        let level = |(start, shift): (&f64, &f64)| std::iter::repeat_n(start + shift, rows);
        let mut scores = Vec::from_iter(goal.start.iter().zip(&self.shifts).flat_map(level));
        for (part, weight) in parts
            .iter()
            .zip(self.weights)
            .filter(|(_, weight)| *weight != 0.0)
        {
            add_scaled(&mut scores, part, weight);
        }
        scores
    }

    pub(super) fn alone(member: usize, goal: &Goal) -> Self {
        Self::of(std::array::from_fn(|at| f64::from(at == member)), goal)
    }

    fn at(point: &[f64]) -> Self {
        Self {
            weights: std::array::from_fn(|at| point[at]),
            shifts: point[MEMBERS.len()..].to_vec(),
        }
    }

    /// The best weights for the members that are in use, of either sign.
    fn best_of(goal: &Goal, parts: &Parts, wanted: &[f64], in_use: [bool; 4], pull: f64) -> Self {
        let rows = wanted.len() / goal.outputs();
        let used = || (0..MEMBERS.len()).filter(|at| in_use[*at]);
        let bowl = |point: &[f64]| {
            let mut errors = goal.means(&Self::at(point).scores(goal, parts));
            let mut loss = goal.loss(wanted, &errors);
            add_scaled(&mut errors, wanted, -1.0);
            let mut slopes = vec![0.0; MEMBERS.len()];
            for at in used() {
                slopes[at] = dot(&errors, &parts[at]) + pull * (point[at] - USUAL[at]);
                loss += pull * (point[at] - USUAL[at]).powi(2) / 2.0;
            }
            for (errors, shift) in errors.chunks(rows).zip(&point[MEMBERS.len()..]) {
                slopes.push(errors.iter().sum::<f64>() + pull * shift);
                loss += pull * shift * shift / 2.0;
            }
            (loss, slopes)
        };
        let mut point = vec![0.0; MEMBERS.len() + goal.outputs()];
        let mut curvatures = vec![rows as f64; point.len()];
        for at in used() {
            point[at] = USUAL[at];
            curvatures[at] = dot(&parts[at], &parts[at]) + pull + f64::MIN_POSITIVE;
        }
        descend(&mut point, &bowl, &curvatures, 60, 1e-7);
        Self::at(&point)
    }

    /// The best for scores that came from models which had not seen their rows.
    pub(super) fn fit(goal: &Goal, parts: &Parts, wanted: &[f64]) -> Self {
        // The loss of a number has no scale of its own, so it is set against the best member's.
        let loss_alone = |member: usize| {
            let alone = Self::alone(member, goal);
            goal.loss(wanted, &goal.means(&alone.scores(goal, parts)))
        };
        let noise = match goal.link {
            Link::Odds => 1.0,
            _ => 2.0 * stats::least((0..MEMBERS.len()).map(loss_alone)) / wanted.len() as f64,
        };
        let is_finite = |part: &Vec<f64>| dot(part, part).is_finite();
        let mut in_use = parts
            .each_ref()
            .map(|part| is_finite(part) && part.iter().any(|score| *score != 0.0));
        loop {
            let mixture = Self::best_of(goal, parts, wanted, in_use, PULL * noise);
            let used = (0..MEMBERS.len()).filter(|at| in_use[*at]);
            match used.min_by(|a, b| mixture.weights[*a].total_cmp(&mixture.weights[*b])) {
                Some(weakest) if mixture.weights[weakest] < LEAST_WEIGHT => in_use[weakest] = false,
                _ => return mixture,
            }
        }
    }
}
