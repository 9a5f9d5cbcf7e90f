//! Work that can be sent to a training worker as bytes.

use crate::blend::{Fold, Plan};
use crate::cluster::{
    Clustering, {self},
};
use crate::data::{Data, Target};
use crate::explain::{Dependence, partial_dependence, permutation_importance};
use crate::metrics::score;
use crate::model::Model;
use crate::recipe::{Progress, Recipe};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use series::{Outlook, Series};
use std::rc::Rc;

/// A piece of work for a training worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// Gives a [`Model`].
    Fit {
        recipe: Recipe,
        data: Rc<Data>,
        target: Rc<Target>,
        part: (usize, usize),
    },
    /// Fits, and gives the predictions for `held_out`.
    Validate {
        recipe: Recipe,
        data: Rc<Data>,
        target: Rc<Target>,
        held_out: Rc<Data>,
    },
    /// Gives the predictions.
    Predict { model: Rc<Model>, data: Data },
    /// Gives an [`Explanation`].
    Explain {
        model: Rc<Model>,
        data: Data,
        target: Target,
        class: usize,
        seed: u64,
    },
    /// Gives a [`Clustering`].
    KMeans {
        data: Rc<Data>,
        k: usize,
        restarts: usize,
        seed: u64,
    },
    /// Gives a [`Clustering`].
    Dbscan {
        data: Rc<Data>,
        radius: f64,
        least: usize,
    },
    /// Gives a [`Clustering`].
    Agglomerative {
        data: Rc<Data>,
        k: usize,
        is_single: bool,
    },
    /// Gives a [`Trial`](crate::blend::Trial).
    Try {
        plan: Plan,
        fold: Fold,
        data: Rc<Data>,
        target: Rc<Target>,
    },
    /// Gives a [`Model`].
    Blend {
        plan: Plan,
        data: Rc<Data>,
        target: Rc<Target>,
    },
    /// Gives the [`Pushes`](crate::reasons::Pushes) on one class of each row.
    Reasons {
        model: Rc<Model>,
        usual: Vec<f64>,
        data: Data,
        classes: Vec<usize>,
    },
    /// Gives an [`Outlook`](series::Outlook) for each.
    Forecast(Vec<Series>),
}

/// What a model was found to depend on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Explanation {
    pub importances: Vec<f64>,
    /// For the most important features.
    pub dependences: Vec<Dependence>,
}

fn encoded(value: &impl Serialize) -> Vec<u8> {
    bincode::serialize(value).expect("plain data can be encoded")
}

/// Reads what [`run`] gave.
pub fn outcome<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    bincode::deserialize(bytes).expect("a worker answers in the type that its task names")
}

impl Task {
    /// As it travels to a worker.
    pub fn to_bytes(&self) -> Vec<u8> {
        encoded(self)
    }
}

/// Does a task, from its bytes to those of its answer.
pub fn run(task: &[u8], progress: Progress) -> Vec<u8> {
    match bincode::deserialize(task).expect("a task made by this build") {
        Task::Fit {
            recipe,
            data,
            target,
            part,
        } => encoded(&recipe.fit(&data, &target, part, progress)),
        Task::Validate {
            recipe,
            data,
            target,
            held_out,
        } => encoded(
            &recipe
                .fit(&data, &target, (0, 1), progress)
                .map(|model| model.predict(&held_out)),
        ),
        Task::Predict { model, data } => {
            encoded(&Ok::<_, String>(predict(&model, &data, progress)))
        }
        Task::Explain {
            model,
            data,
            target,
            class,
            seed,
        } => encoded(&Ok::<_, String>(explain(
            &model, &data, &target, class, seed, progress,
        ))),
        Task::KMeans {
            data,
            k,
            restarts,
            seed,
        } => encoded(&Ok::<Clustering, String>(cluster::k_means(
            &data, k, restarts, seed, progress,
        ))),
        Task::Dbscan {
            data,
            radius,
            least,
        } => encoded(&Ok::<Clustering, String>(cluster::dbscan(
            &data, radius, least, progress,
        ))),
        Task::Agglomerative { data, k, is_single } => {
            encoded(&cluster::agglomerative(&data, k, is_single, progress))
        }
        Task::Try {
            plan,
            fold,
            data,
            target,
        } => encoded(&Ok::<_, String>(
            plan.try_on(&fold, &data, &target, progress),
        )),
        Task::Blend { plan, data, target } => encoded(&Ok::<_, String>(Model::of(
            plan.fit(&data, &target, progress),
            &target,
        ))),
        Task::Reasons {
            model,
            usual,
            data,
            classes,
        } => encoded(&Ok::<_, String>(
            model.pushes(&usual, &data, &classes, progress),
        )),
        Task::Forecast(all) => encoded(&Ok::<_, String>(forecast(&all, progress))),
    }
}

fn forecast(all: &[Series], progress: Progress) -> Vec<Outlook> {
    let one = |(done, each): (usize, &Series)| {
        series::forecast(each, &mut |share| {
            progress((done as f64 + share) / all.len() as f64)
        })
    };
    all.iter().enumerate().map(one).collect()
}

fn predict(model: &Model, data: &Data, progress: Progress) -> Vec<f64> {
    const BLOCK: usize = 4096;
    let block = |first: usize| {
        progress(first as f64 / data.rows as f64);
        model.predict(
            &data.take(&(first as u32..(first + BLOCK).min(data.rows) as u32).collect::<Vec<_>>()),
        )
    };
    (0..data.rows).step_by(BLOCK).flat_map(block).collect()
}

fn explain(
    model: &Model,
    data: &Data,
    target: &Target,
    class: usize,
    seed: u64,
    progress: Progress,
) -> Explanation {
    let intact = score(target, &model.predict(data));
    let repeats = (1000 / data.rows.max(1)).clamp(1, 5);
    let features = data.features.len();
    let importance = |feature: usize| {
        progress(feature as f64 / features as f64);
        permutation_importance(model, data, target, feature, intact, repeats, seed)
    };
    let importances: Vec<f64> = (0..features).map(importance).collect();
    let mut order: Vec<usize> = (0..features).collect();
    order.sort_by(|a, b| importances[*b].total_cmp(&importances[*a]));
    let few = data.take(&(0..data.rows.min(200) as u32).collect::<Vec<_>>());
    Explanation {
        importances,
        dependences: order
            .iter()
            .map(|feature| partial_dependence(model, &few, *feature, class))
            .filter(|dependence| !dependence.curve.is_empty())
            .take(6)
            .collect(),
    }
}

/// About the bytes of memory that a model, an index or a matrix takes.
pub fn size_of_data(value: &impl Serialize) -> usize {
    bincode::serialized_size(value).expect("plain data can be measured") as usize
}
