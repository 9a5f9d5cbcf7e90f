//! From a form to the numbers that training takes.

use crate::setup::Prepared;
use learn::{Method, Recipe};
use notebook::format::counted;
use notebook::steps::{
    Algorithm, {self},
};
use notebook::{Result, refuse};

/// Past this skew, balanced boosting grows trees of this depth.
const SKEW_FOR_SHALLOW_TREES: usize = 8;
const SHALLOW: usize = 2;

/// Fills in what is left on automatic, for so many training rows.
pub fn recipe(step: &steps::Model, algorithm: Algorithm, rows: usize) -> Recipe {
    let (method, depth, min_leaf) = match algorithm {
        Algorithm::LeastSquares => (Method::LeastSquares, 0, 0),
        Algorithm::Ridge => (Method::Ridge, 0, 0),
        Algorithm::Lasso | Algorithm::ElasticNet => (Method::ElasticNet, 0, 0),
        Algorithm::Logistic => (Method::Logistic, 0, 0),
        Algorithm::NaiveBayes => (Method::NaiveBayes, 0, 0),
        Algorithm::Neighbours => (Method::Neighbours, 0, 0),
        Algorithm::Tree => (Method::Tree, 5, 1),
        Algorithm::Boosting => (Method::Boosting, 30, (rows / 10).clamp(1, 20)),
        // Larger leaves on larger tables keep an unbounded forest to a few million nodes.
        Algorithm::Auto | Algorithm::Forest => (
            Method::Forest,
            20,
            if step.depth.is_some_and(|depth| depth <= 14) {
                1
            } else {
                (rows / 5000).max(1)
            },
        ),
    };
    Recipe {
        method,
        alpha: step.alpha,
        l1_ratio: if algorithm == Algorithm::Lasso {
            1.0
        } else {
            step.l1_ratio
        },
        c: step.c,
        trees: step.trees,
        depth: step.depth.unwrap_or(depth),
        min_leaf: step.min_leaf.unwrap_or(min_leaf),
        learning_rate: step.learning_rate,
        neighbours: step.neighbours,
        balance: step.balance,
        seed: step.seed as u64,
    }
}

/// Weights do nothing for trees that can put each rare row in a leaf of its own. So leaves that are
/// left on automatic grow until one is likely to hold a rare row by chance.
pub fn balanced(recipe: Recipe, step: &steps::Model, class_counts: &[usize]) -> Recipe {
    let (Some(rarest), Some(commonest)) = (class_counts.iter().min(), class_counts.iter().max())
    else {
        return recipe;
    };
    let skew = commonest / rarest.max(&1);
    let leaf = (2 * (skew - 1))
        .min(class_counts.iter().sum::<usize>() / 20)
        .max(recipe.min_leaf);
    let min_leaf = step.min_leaf.unwrap_or(leaf);
    match recipe.method {
        Method::Tree | Method::Forest => Recipe { min_leaf, ..recipe },
        Method::Boosting if skew > SKEW_FOR_SHALLOW_TREES => Recipe {
            min_leaf,
            depth: step.depth.unwrap_or(SHALLOW),
            ..recipe
        },
        _ => recipe,
    }
}

pub fn parameters(recipe: &Recipe) -> Vec<(String, f64)> {
    let numbers = [
        ("alpha", recipe.alpha),
        ("l1_ratio", recipe.l1_ratio),
        ("c", recipe.c),
        ("learning_rate", recipe.learning_rate),
    ];
    let counts = [
        ("trees", recipe.trees),
        ("depth", recipe.depth),
        ("min_leaf", recipe.min_leaf),
    ]
    .map(|(name, count)| (name, count as f64));
    numbers
        .into_iter()
        .chain(counts)
        .map(|(name, value)| (name.into(), value))
        .collect()
}

pub fn check_size(recipe: &Recipe, prepared: &Prepared) -> Result<()> {
    let rows = prepared.data.rows;
    if recipe.method == Method::Neighbours && recipe.neighbours > rows {
        refuse!(
            "{} need at least as many training rows, and there are {rows}. Lower “Neighbours”.",
            counted(recipe.neighbours, "neighbour")
        );
    }
    let nodes = if recipe.method == Method::Forest {
        2f64.powi(recipe.depth as i32 + 1)
            .min(rows as f64 / recipe.min_leaf as f64)
            * recipe.trees as f64
    } else {
        0.0
    };
    table::limits::fits(
        3.0 * nodes * (28.0 + 8.0 * prepared.target.stride() as f64),
        "The forest",
        "Use fewer or shallower trees, or raise “Fewest rows in a leaf”.",
    )
}
