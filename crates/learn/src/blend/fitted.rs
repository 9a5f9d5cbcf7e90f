//! A fitted blend: its predictions, and what pushed them.

use super::goal::Goal;
use super::inputs::Input;
use super::level_tree::LevelTree;
use super::line::Line;
use super::mixture::{Member, Mixture, Parts};
use crate::arithmetic::add_scaled;
use crate::data::{Data, Feature};
use crate::recipe::Progress;
use crate::shapley::{Pushes, Walker};
use crate::tree::Ensemble;
use serde::{Deserialize, Serialize};

/// Boosting, a linear model and a forest, whose scores add up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blend {
    pub goal: Goal,
    pub mixture: Mixture,
    pub(super) inputs: Vec<Input>,
    pub(super) boosted: Vec<LevelTree>,
    pub(super) line: Line,
    /// Its values are scores.
    pub(super) forest: Ensemble,
}

impl Blend {
    pub(super) fn inputs_of(&self, data: &Data) -> Data {
        let features = self
            .inputs
            .iter()
            .map(|input| Feature::Number(input.values(data)));
        Data {
            rows: data.rows,
            features: features.collect(),
        }
    }

    pub(super) fn parts(&self, data: &Data) -> Parts {
        let (inputs, outputs) = (self.inputs_of(data), self.goal.outputs());
        let [mut boosted, mut line, mut forest, mut words] =
            [(); 4].map(|()| vec![0.0; data.rows * outputs]);
        for tree in &self.boosted {
            tree.add_to(&mut boosted, &tree.leaves(&inputs));
        }
        for (scores, level) in line.chunks_mut(data.rows.max(1)).zip(&self.line.level) {
            scores.fill(*level);
        }
        self.line.visit(data, |term, scores| {
            add_scaled(
                if term.is_text() {
                    &mut words
                } else {
                    &mut line
                },
                scores,
                1.0,
            );
        });
        let trees = self.forest.trees.len().max(1) as f64;
        add_scaled(
            &mut forest,
            &self.forest.sums(&inputs, outputs),
            1.0 / trees,
        );
        [boosted, line, forest, words]
    }

    pub(crate) fn predict(&self, data: &Data) -> Vec<f64> {
        self.goal
            .predictions(&self.mixture.scores(&self.goal, &self.parts(data)))
    }

    /// The same members in another mixture, less those that it does not use.
    pub fn mixed(mut self, mixture: Mixture) -> Self {
        if mixture.weight(Member::Boosting) == 0.0 {
            self.boosted.clear();
        }
        if mixture.weight(Member::Forest) == 0.0 {
            self.forest.trees.clear();
        }
        Self { mixture, ..self }
    }

    /// About the number of steps that one row's pushes take.
    pub(crate) fn work_for_a_row(&self) -> usize {
        self.boosted.len() + self.forest.nodes()
    }

    /// Rows in one leaf of a level tree answer every question alike, and so share their pushes.
    fn push_by_boosting(
        &self,
        inputs: &Data,
        outputs: &[usize],
        pushes: &mut Pushes,
        progress: Progress,
    ) {
        let weight = self.mixture.weight(Member::Boosting);
        let (rows, width) = (inputs.row_major(0..inputs.rows), self.inputs.len());
        let (mut walker, mut scratch) = (Walker::new(width), vec![0.0; width]);
        for (at, tree) in self.boosted.iter().enumerate() {
            progress(at as f64 / self.boosted.len() as f64);
            let mut unfolded = vec![None; self.goal.outputs()];
            let mut known: Vec<Option<Vec<f64>>> = vec![None; tree.values.len()];
            for (row, (leaf, output)) in tree.leaves(inputs).into_iter().zip(outputs).enumerate() {
                let (plain, usual) = unfolded[*output].get_or_insert_with(|| {
                    let plain = tree.unfolded(*output);
                    let usual = plain.usual(0, 1);
                    (plain, usual)
                });
                let of_levels = known[output * tree.rows.len() + usize::from(leaf)]
                    .get_or_insert_with(|| {
                        walker.add(plain, (0, 1), &rows[row * width..][..width], &mut scratch);
                        let asked = tree.questions.iter();
                        asked
                            .map(|(input, _)| std::mem::take(&mut scratch[*input as usize]))
                            .collect()
                    });
                pushes.baselines[row] += weight * *usual;
                for ((input, _), push) in tree.questions.iter().zip(of_levels) {
                    pushes.of_features[self.inputs[*input as usize].feature][row] += weight * *push;
                }
            }
        }
    }

    /// On one output for each row.
    pub(crate) fn pushes(&self, data: &Data, outputs: &[usize], progress: Progress) -> Pushes {
        let (inputs, mixture) = (self.inputs_of(data), &self.mixture);
        let mut pushes = Pushes::none(data);
        self.push_by_boosting(&inputs, outputs, &mut pushes, &mut |share| {
            progress(share / 2.0)
        });
        let of_forest = self
            .forest
            .pushes(&inputs, outputs, self.goal.outputs(), &mut |share| {
                progress(0.5 + share / 2.0)
            });
        add_scaled(
            &mut pushes.baselines,
            &of_forest.baselines,
            mixture.weight(Member::Forest),
        );
        for (input, own) in self.inputs.iter().zip(&of_forest.of_features) {
            add_scaled(
                &mut pushes.of_features[input.feature],
                own,
                mixture.weight(Member::Forest),
            );
        }
        self.line.visit(data, |term, scores| {
            let weight = mixture.weight(if term.is_text() {
                Member::Words
            } else {
                Member::Line
            });
            for (row, output) in outputs.iter().enumerate() {
                pushes.of_features[term.feature][row] += weight * scores[output * data.rows + row];
            }
        });
        for (baseline, &output) in pushes.baselines.iter_mut().zip(outputs) {
            let level = self.line.level.get(output).unwrap_or(&0.0) * mixture.weight(Member::Line);
            *baseline += self.goal.start[output] + mixture.shifts[output] + level;
        }
        let (shift, factor) = self.goal.in_own_units();
        pushes.rescaled(shift, factor)
    }
}
