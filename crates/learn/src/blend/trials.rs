//! Trying a blend's members on folds, to settle its plan.

use super::booster::Booster;
use super::fitted::Blend;
use super::goal::{Goal, Link};
use super::inputs;
use super::level_tree::LevelTree;
use super::line::{EASING, Line, Path};
use super::mixture::Mixture;
use super::plan::{Plan, is_skewed};
use crate::data::{Data, Target};
use crate::recipe::Progress;
use serde::{Deserialize, Serialize};
use stats::{pick, shuffled};

/// Boosting stops after so many rounds without a gain.
const PATIENCE: usize = 60;
/// All the rows bear more rounds than a fold's.
const MORE_ROUNDS: f64 = 1.15;
const ROWS_TO_JUDGE_BY: usize = 12_000;
/// A plain line overrules the logarithm if its error is less than this share of the blend's.
const FAR_BETTER: f64 = 0.8;

/// Rows to learn from, and rows to be judged on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fold {
    pub learning: Vec<u32>,
    pub held: Vec<u32>,
}

/// What one fold found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trial {
    pub blend: Blend,
    /// The held rows that it was judged on.
    judged: Vec<u32>,
    /// Boosting's loss on those rows, before each round and after the last.
    losses: Vec<f64>,
    path: Path,
    /// Beside a logarithm, what a plain line predicts for those rows.
    plainly: Vec<f64>,
}

/// The step at which the sum of some curves is lowest. One that has ended keeps its last value.
fn lowest(curves: &[&[f64]]) -> usize {
    let sum = |step: &usize| -> f64 {
        curves
            .iter()
            .map(|curve| curve[(*step).min(curve.len() - 1)])
            .sum()
    };
    let longest = curves.iter().map(|curve| curve.len()).max().unwrap_or(1);
    (0..longest)
        .min_by(|a, b| sum(a).total_cmp(&sum(b)))
        .unwrap_or(0)
}

impl Plan {
    /// Boosts until the rows that are held out gain no more, and gives the losses on them too.
    fn stopped(
        &self,
        mut booster: Booster,
        held: &Data,
        wanted: &[f64],
        progress: Progress,
    ) -> (Vec<LevelTree>, Vec<f64>) {
        let mut scores = self.goal.starting(held.rows);
        let loss = |scores: &[f64]| self.goal.loss(wanted, &self.goal.means(scores));
        let (mut trees, mut losses, mut best) = (vec![], vec![loss(&scores)], 0);
        while trees.len() < self.rounds.min(best + PATIENCE) {
            progress(trees.len() as f64 / self.rounds as f64);
            let tree = booster.round();
            tree.add_to(&mut scores, &tree.leaves(held));
            trees.push(tree);
            losses.push(loss(&scores));
            if losses[trees.len()] < losses[best] * (1.0 - 1e-6) {
                best = trees.len();
            }
        }
        (trees, losses)
    }

    /// Trains every member on one fold.
    pub fn try_on(&self, fold: &Fold, data: &Data, target: &Target, progress: Progress) -> Trial {
        let judged = pick(
            &fold.held,
            &shuffled(fold.held.len(), ROWS_TO_JUDGE_BY, self.seed),
        );
        let (held, held_target) = (data.take(&judged), target.take(&judged));
        let (data, own_target) = (data.take(&fold.learning), target.take(&fold.learning));
        let path_for = |goal: &Goal| {
            let (own, theirs) = (goal.wanted(&own_target), goal.wanted(&held_target));
            Line::path(
                goal,
                (&data, &own),
                (&held, &theirs),
                target.values.len() as f64,
            )
        };
        let wanted = self.goal.wanted(&own_target);
        let (inputs, values) = inputs::learn(&data, &wanted, self.seed);
        let (path, mut blend) = (path_for(&self.goal), self.unfitted(inputs));
        blend.forest = self.forest(&values, &own_target, &mut |share| {
            progress(0.2 + 0.1 * share)
        });
        let (boosted, losses) = self.stopped(
            self.booster(&values, &wanted),
            &blend.inputs_of(&held),
            &self.goal.wanted(&held_target),
            &mut |share| progress(0.3 + 0.7 * share),
        );
        let mut plainly = vec![];
        if self.goal.link == Link::Log {
            let plain = Self::open(target, false, self.seed);
            let path = path_for(&plain.goal);
            plainly = Blend {
                line: path.line(lowest(&[&path.losses])),
                ..plain.unfitted(vec![])
            }
            .predict(&held);
        }
        Trial {
            blend: Blend { boosted, ..blend },
            judged,
            losses,
            path,
            plainly,
        }
    }

    /// What the first `judging` of some folds advise.
    pub fn advised(
        &self,
        trials: &mut [Trial],
        judging: usize,
        data: &Data,
        target: &Target,
    ) -> Advice {
        // A round or a penalty of a fold's own would suit its held rows by luck, and flatter them.
        let best =
            |of: fn(&Trial) -> &[f64]| lowest(&Vec::from_iter(trials[..judging].iter().map(of)));
        let (rounds, step) = (
            best(|trial| &trial.losses),
            best(|trial| &trial.path.losses),
        );
        for trial in trials.iter_mut() {
            trial.blend.boosted.truncate(rounds);
            trial.blend.line = trial.path.line(step);
        }
        let trials = &trials[..judging];
        let scored = Vec::from_iter(
            trials
                .iter()
                .map(|trial| trial.blend.parts(&data.take(&trial.judged))),
        );
        let joined = |member: usize| {
            let of_output = |output: usize| {
                scored.iter().flat_map(move |parts| {
                    let rows = parts[member].len() / self.goal.outputs();
                    &parts[member][output * rows..][..rows]
                })
            };
            (0..self.goal.outputs())
                .flat_map(of_output)
                .copied()
                .collect()
        };
        let judged = Vec::from_iter(trials.iter().flat_map(|trial| &trial.judged).copied());
        let (parts, actual) = (std::array::from_fn(joined), target.take(&judged));
        let mixture = Mixture::fit(&self.goal, &parts, &self.goal.wanted(&actual));
        let predicted =
            |mixture: &Mixture| self.goal.predictions(&mixture.scores(&self.goal, &parts));
        let score = |predictions: &[f64]| crate::metrics::score(&actual, predictions);
        let alone = |member: usize| Mixture::alone(member, &self.goal);
        let together = score(&predicted(&mixture));
        let plainly = Vec::from_iter(trials.iter().flat_map(|trial| &trial.plainly).copied());
        Advice {
            is_better_plain: !plainly.is_empty()
                && 1.0 - score(&plainly) < FAR_BETTER * (1.0 - together),
            alone: std::array::from_fn(|member| score(&predicted(&alone(member)))),
            together,
            plan: Self {
                mixture,
                rounds: (MORE_ROUNDS * rounds as f64) as usize,
                penalty: (0..step).fold(data.rows as f64, |penalty, _| penalty / EASING),
                ..self.clone()
            },
        }
    }
}

/// A plan for all the rows, and the scores over the folds that led to it.
#[derive(Clone, Debug)]
pub struct Advice {
    pub plan: Plan,
    /// R² or ROC AUC, of each member and of the blend.
    pub alone: [f64; 4],
    pub together: f64,
    /// The target should not be taken by its logarithm after all.
    pub is_better_plain: bool,
}

/// All of it in one worker, on three folds dealt at random.
pub(crate) fn fit(
    data: &Data,
    target: &Target,
    seed: u64,
    balance: bool,
    progress: Progress,
) -> Blend {
    let (order, count) = (shuffled(data.rows, data.rows, seed), data.rows.min(3));
    let fold = |fold: usize| {
        let (held, learning) =
            (0..data.rows as u32).partition(|row| order[*row as usize] as usize % count == fold);
        Fold { learning, held }
    };
    let folds = Vec::from_iter((0..count).map(fold));
    let advice = |is_logged: bool| {
        let plan = Plan::open(target, is_logged, seed);
        let mut trials = Vec::from_iter(
            folds
                .iter()
                .map(|fold| plan.try_on(fold, data, target, &mut |_| {})),
        );
        plan.advised(&mut trials, count, data, target)
    };
    let first = advice(is_skewed(target));
    let mut plan = if first.is_better_plain {
        advice(false)
    } else {
        first
    }
    .plan;
    if balance {
        plan.mixture = plan.mixture.balanced(&plan.goal);
    }
    plan.fit(data, target, progress)
}
