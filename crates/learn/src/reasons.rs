//! What pushed any model's predictions up and down, where that can be told exactly.

use crate::blend::Link;
use crate::data::{Data, Feature};
use crate::linear::Linear;
use crate::model::{Fitted, Model};
use crate::recipe::Progress;
pub use crate::shapley::Pushes;

/// What pushes add up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sum {
    Value,
    Logarithm,
    /// Past two classes, a score whose softmax is the chance.
    LogOdds,
    Chance,
}

/// The mean of each one-hot column, which a linear model's pushes are measured from.
pub fn usual_row(data: &Data) -> Vec<f64> {
    data.transposed_times(&vec![1.0 / data.rows as f64; data.rows])
}

fn of_a_line(model: &Linear, usual: &[f64], data: &Data, outputs: &[usize]) -> Pushes {
    let mut pushes = Pushes::none(data);
    for (row, output) in outputs.iter().enumerate() {
        let weights = &model.weights[*output];
        pushes.baselines[row] = crate::arithmetic::dot(weights, usual);
        for ((first, feature), all) in data.placed().zip(&mut pushes.of_features) {
            let places = first..first + feature.width();
            let own = match feature {
                Feature::Number(values) => weights[first] * values[row],
                other => *weights[places.clone()]
                    .get(other.get(row) as usize)
                    .unwrap_or(&0.0),
            };
            all[row] = own - places.map(|at| weights[at] * usual[at]).sum::<f64>();
        }
    }
    pushes
}

impl Model {
    /// `None` if it has no exact pushes.
    pub fn sum(&self) -> Option<Sum> {
        Some(match &self.fitted {
            Fitted::Bayes(_) | Fitted::Neighbours(_) | Fitted::Machine(_) => return None,
            Fitted::Blend(blend) if blend.goal.link == Link::Log => Sum::Logarithm,
            _ if self.classes == 0 => Sum::Value,
            Fitted::Trees(forest) if forest.start.is_empty() => Sum::Chance,
            _ => Sum::LogOdds,
        })
    }

    /// About the number of nodes that one row's pushes visit.
    pub fn work_for_a_row(&self) -> usize {
        match &self.fitted {
            Fitted::Blend(blend) => blend.work_for_a_row(),
            Fitted::Trees(trees) => trees.nodes(),
            _ => 1,
        }
    }

    /// The SHAP values for one class of each row. The model must have a [`Self::sum`], and a linear
    /// one needs its [`usual_row`].
    pub fn pushes(
        &self,
        usual: &[f64],
        data: &Data,
        classes: &[usize],
        progress: Progress,
    ) -> Pushes {
        let has_many = self.classes > 2;
        let outputs = Vec::from_iter(
            classes
                .iter()
                .map(|class| if has_many { *class } else { 0 }),
        );
        let pushes = match &self.fitted {
            Fitted::Linear(model) => of_a_line(model, usual, data, &outputs),
            Fitted::Trees(trees) => trees.pushes(
                data,
                &outputs,
                if has_many { self.classes } else { 1 },
                progress,
            ),
            Fitted::Blend(blend) => blend.pushes(data, &outputs, progress),
            _ => unreachable!("it has no sum"),
        };
        // Of two classes, a model scores the second. All the rows ask of the same.
        if self.classes == 2 && classes.first() == Some(&0) {
            pushes.rescaled(f64::from(self.sum() == Some(Sum::Chance)), -1.0)
        } else {
            pushes
        }
    }
}
