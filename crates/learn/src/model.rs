//! A recipe, and the model that fitting it gives.

use crate::arithmetic::probabilities;
use crate::bayes::Bayes;
use crate::blend::{self, Blend};
use crate::data::{Data, Target};
use crate::linear::Linear;
use crate::nearest::Index;
use crate::neighbours::Neighbours;
use crate::recipe::{Method, Progress, Recipe};
use crate::smart::machine::Machine;
use crate::smart::{extra_trees, lines};
use crate::tree::Ensemble;
use crate::{boosting, forest, lasso, least_squares, logistic};
use serde::{Deserialize, Serialize};

/// What each kind of model has learned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fitted {
    Linear(Linear),
    Trees(Ensemble),
    Bayes(Bayes),
    Neighbours(Box<Neighbours>),
    Blend(Box<Blend>),
    Machine(Machine),
}

/// A trained model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub fitted: Fitted,
    /// 0 for regression.
    pub classes: usize,
}

impl Recipe {
    /// With the usual parameters.
    pub fn new(method: Method) -> Self {
        let min_leaf = if method == Method::Boosting { 20 } else { 1 };
        Self {
            method,
            alpha: 1.0,
            l1_ratio: 0.5,
            c: 1.0,
            trees: 100,
            depth: 60,
            min_leaf,
            learning_rate: 0.1,
            neighbours: 5,
            balance: false,
            seed: 1,
        }
    }

    /// How many pieces the fit can be cut into, given so many workers.
    pub fn parts(&self, workers: usize) -> usize {
        if self.method == Method::Forest {
            workers.clamp(1, self.trees)
        } else {
            1
        }
    }

    /// Fits one of `parts` pieces. The data must have rows, features and no gaps.
    pub fn fit(
        &self,
        data: &Data,
        target: &Target,
        (part, parts): (usize, usize),
        progress: Progress,
    ) -> Result<Model, String> {
        let weights = || target.weights(self.balance);
        let penalised = |l1: f64, l2: f64| {
            if l1 > 0.0 {
                lasso::fit(data, &target.values, l1, l2).map(Fitted::Linear)
            } else {
                least_squares::fit(data, &target.values, l2).map(Fitted::Linear)
            }
        };
        let fitted = match self.method {
            Method::LeastSquares => penalised(0.0, 0.0)?,
            Method::Ridge => penalised(0.0, self.alpha / data.rows as f64)?,
            Method::ElasticNet => penalised(
                self.alpha * self.l1_ratio,
                self.alpha * (1.0 - self.l1_ratio),
            )?,
            Method::Logistic => {
                Fitted::Linear(logistic::fit(data, target, &weights(), self.c, progress))
            }
            Method::Tree => Fitted::Trees(forest::fit(data, target, self, None, progress)),
            Method::Forest => Fitted::Trees(forest::fit(
                data,
                target,
                self,
                Some(self.trees * part / parts..self.trees * (part + 1) / parts),
                progress,
            )),
            Method::Boosting => Fitted::Trees(boosting::fit(data, target, self, progress)),
            Method::NaiveBayes => Fitted::Bayes(Bayes::fit(data, target, self.balance)),
            Method::Neighbours => Fitted::Neighbours(Box::new(Neighbours {
                index: Index::new(data),
                target: target.clone(),
                weights: weights(),
                k: self.neighbours,
            })),
            Method::Automatic => {
                Fitted::Blend(blend::fit(data, target, self.seed, self.balance, progress).into())
            }
            Method::Machine => Fitted::Machine(Machine::fit(data, target, self, progress)?),
            Method::ExtraTrees => Fitted::Trees(extra_trees::fit(data, target, self, progress)?),
            Method::Discriminant => {
                Fitted::Linear(lines::discriminant(data, target, self.balance)?)
            }
            Method::Multinomial => {
                Fitted::Linear(lines::multinomial(data, target, self.alpha, self.balance)?)
            }
        };
        Ok(Model {
            fitted,
            classes: target.classes,
        })
    }
}

impl Model {
    /// A blend that was trained on this target.
    pub fn of(blend: Blend, target: &Target) -> Self {
        Self {
            fitted: Fitted::Blend(blend.into()),
            classes: target.classes,
        }
    }

    /// Joins the pieces of a fit, in order.
    pub fn joined(parts: Vec<Self>) -> Self {
        let join = |mut whole: Self, part: Self| {
            if let (Fitted::Trees(whole), Fitted::Trees(part)) = (&mut whole.fitted, part.fitted) {
                whole.trees.extend(part.trees);
            }
            whole
        };
        parts
            .into_iter()
            .reduce(join)
            .expect("a fit has at least one part")
    }

    /// A number for each row, or a probability for each row and class.
    pub fn predict(&self, data: &Data) -> Vec<f64> {
        match &self.fitted {
            Fitted::Linear(model) if self.classes == 0 => model.scores(data),
            Fitted::Linear(model) => {
                probabilities(&model.scores(data), data.rows, model.weights.len())
            }
            Fitted::Trees(model) => model.predict(data, self.classes),
            Fitted::Bayes(model) => model.predict(data),
            Fitted::Neighbours(model) => model.predict(data),
            Fitted::Blend(model) => model.predict(data),
            Fitted::Machine(model) => model.predict(data, self.classes),
        }
    }
}
