//! From a form to the numbers that training takes.

use crate::job::Job;
use crate::setup::Prepared;
use learn::blend::Plan;
use learn::{Feature, Method, Recipe};
use notebook::format::{count, counted};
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
        Algorithm::Auto => (Method::Automatic, 0, 0),
        Algorithm::Svm => (Method::Machine, 0, 0),
        Algorithm::Discriminant => (Method::Discriminant, 0, 0),
        Algorithm::Multinomial => (Method::Multinomial, 0, 0),
        Algorithm::Tree => (Method::Tree, 5, 1),
        Algorithm::Boosting => (Method::Boosting, 30, (rows / 10).clamp(1, 20)),
        // Larger leaves on larger tables keep an unbounded forest to a few million nodes.
        Algorithm::Forest | Algorithm::ExtraTrees => (
            if algorithm == Algorithm::Forest {
                Method::Forest
            } else {
                Method::ExtraTrees
            },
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

/// The recipe that comes nearest to a blend's plan, with one method and fewer rounds.
pub fn as_one_method(job: &Job, algorithm: Algorithm, plan: &Plan) -> Recipe {
    let usual = recipe(&job.step, algorithm, job.prepared.data.rows);
    let (trees, depth) = match algorithm {
        Algorithm::Boosting => ((plan.rounds / 4).clamp(20, 100), plan.depth),
        _ => (usual.trees, 12),
    };
    Recipe {
        trees,
        depth,
        alpha: plan.penalty,
        c: 1.0 / plan.penalty,
        ..usual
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
        ("neighbours", recipe.neighbours),
    ]
    .map(|(name, count)| (name, count as f64));
    numbers
        .into_iter()
        .chain(counts)
        .map(|(name, value)| (name.into(), value))
        .collect()
}

/// smartcore's methods take dense rows, and only so many.
fn check_dense(recipe: &Recipe, prepared: &Prepared) -> Result<()> {
    let (algorithm, most_rows, most_columns) = match recipe.method {
        Method::Machine => (Algorithm::Svm, 3000, 500),
        Method::ExtraTrees => (Algorithm::ExtraTrees, 20_000, 500),
        Method::Discriminant => (Algorithm::Discriminant, 100_000, 200),
        Method::Multinomial => (Algorithm::Multinomial, 50_000, 2500),
        _ => return Ok(()),
    };
    let data = &prepared.data;
    if data.rows > most_rows || data.width() > most_columns {
        refuse!(
            "The method {algorithm} takes at most {} and {}, with the categories spread out. Here \
             there are {} and {}. Sample the rows, choose fewer columns, or use the automatic \
             method.",
            counted(most_rows, "training row"),
            counted(most_columns, "column"),
            count(data.rows),
            count(data.width())
        );
    }
    if recipe.balance && prepared.target.classes > 0 && !can_balance(recipe.method) {
        refuse!("The method {algorithm} cannot balance the classes. Move the threshold instead.");
    }
    for (encoded, feature) in prepared.encoder.features.iter().zip(&data.features) {
        let is_no_count = |value: &f64| !(0.0..1e9).contains(value) || value.fract() != 0.0;
        if recipe.method == Method::Multinomial
            && matches!(feature, Feature::Number(values) if values.iter().any(is_no_count))
        {
            refuse!(
                "“{}” does not hold counts, which {algorithm} needs. Leave it out, or use naive \
                 Bayes.",
                encoded.name()
            );
        }
    }
    Ok(())
}

/// Refuses what would not fit, where so many models are to be held at once.
pub fn check_size(recipe: &Recipe, prepared: &Prepared, models: usize) -> Result<()> {
    check_dense(recipe, prepared)?;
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
            * (recipe.trees * models) as f64
    } else {
        0.0
    };
    table::limits::fits(
        3.0 * nodes * (28.0 + 8.0 * prepared.target.stride() as f64),
        "The forest",
        "Use fewer or shallower trees, or raise “Fewest rows in a leaf”.",
    )
}

/// Whether a method's trainer can weigh its rows.
pub fn can_balance(method: Method) -> bool {
    ![Method::Machine, Method::ExtraTrees].contains(&method)
}
