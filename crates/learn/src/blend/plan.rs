//! A blend's settings, and training its members by them.

use super::booster::Booster;
use super::fitted::Blend;
use super::goal::Goal;
use super::inputs;
use super::line::Line;
use super::mixture::{Member, Mixture};
use crate::data::{Data, Target};
use crate::forest;
use crate::recipe::{Method, Progress, Recipe};
use crate::tree::Ensemble;
use serde::{Deserialize, Serialize};
use stats::{Moments, shuffled};

const ROWS_FOR_THE_FOREST: usize = 8000;

/// Whether a target is never negative, and has a long tail.
pub fn is_skewed(target: &Target) -> bool {
    target.classes == 0
        && target.values.iter().all(|value| *value >= 0.0)
        && Moments::of(&target.values).skewness() > 1.0
}

/// All that training a blend takes, besides its rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub goal: Goal,
    pub mixture: Mixture,
    pub rounds: usize,
    pub rate: f64,
    pub depth: usize,
    pub penalty: f64,
    pub(super) seed: u64,
}

impl Plan {
    /// What the folds start from. Its rounds are the most that they may take.
    pub fn open(target: &Target, is_logged: bool, seed: u64) -> Self {
        let (goal, rows) = (Goal::new(target, is_logged), target.values.len());
        // More rows bear longer steps, and so need fewer rounds.
        let rate = (0.04 * libm::pow(rows as f64 / 2000.0, 0.4).max(1.0)).min(0.25);
        Self {
            mixture: Mixture::of([1.0; 4], &goal),
            goal,
            rounds: ((40.0 / rate) as usize).max(450),
            rate,
            depth: if rows < 3000 { 5 } else { 6 },
            penalty: 10.0,
            seed,
        }
    }

    /// For a first result in a fraction of a second.
    pub fn hasty(&self) -> Self {
        let mixture = Mixture::of([0.7, 0.3, 0.0, 0.9], &self.goal);
        Self {
            mixture,
            rounds: 50,
            rate: 0.2,
            ..self.clone()
        }
    }

    pub(super) fn booster<'a>(&'a self, inputs: &Data, wanted: &'a [f64]) -> Booster<'a> {
        Booster::new(&self.goal, inputs, wanted, self.rate, self.depth, self.seed)
    }

    pub(super) fn forest(&self, inputs: &Data, target: &Target, progress: Progress) -> Ensemble {
        let rows = shuffled(inputs.rows, ROWS_FOR_THE_FOREST, self.seed);
        let recipe = Recipe {
            trees: 40,
            depth: 14,
            min_leaf: (rows.len() / 1000).max(3),
            seed: self.seed,
            ..Recipe::new(Method::Forest)
        };
        let tries = inputs.features.len().div_ceil(3);
        let mut forest = forest::trying(
            tries,
            &inputs.take(&rows),
            &target.take(&rows),
            &recipe,
            Some(0..recipe.trees),
            progress,
        );
        let usual = self.goal.means(&self.goal.start);
        for tree in &mut forest.trees {
            for (values, rows) in tree.values.chunks_mut(self.goal.outputs()).zip(&tree.rows) {
                for (value, usual) in values.iter_mut().zip(&usual) {
                    *value = self.goal.of_a_leaf(*value, f64::from(*rows), *usual);
                }
            }
        }
        forest
    }

    pub(super) fn unfitted(&self, inputs: Vec<inputs::Input>) -> Blend {
        Blend {
            goal: self.goal.clone(),
            mixture: self.mixture.clone(),
            inputs,
            boosted: vec![],
            line: Line::default(),
            forest: Ensemble::default(),
        }
    }

    /// Trains the members that the mixture uses.
    pub fn fit(&self, data: &Data, target: &Target, progress: Progress) -> Blend {
        let wanted = self.goal.wanted(target);
        let (inputs, values) = inputs::learn(data, &wanted, self.seed);
        let mut blend = self.unfitted(inputs);
        let uses = |member: Member| self.mixture.weight(member) > 0.0;
        if uses(Member::Line) || uses(Member::Words) {
            blend.line = Line::fit(&self.goal, data, &wanted, self.penalty);
        }
        if uses(Member::Forest) {
            blend.forest = self.forest(&values, target, &mut |share| progress(0.1 + 0.2 * share));
        }
        if uses(Member::Boosting) {
            let mut booster = self.booster(&values, &wanted);
            for round in 0..self.rounds {
                progress(0.3 + 0.7 * round as f64 / self.rounds as f64);
                blend.boosted.push(booster.round());
            }
        }
        blend
    }
}
