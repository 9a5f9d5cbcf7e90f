//! Extremely randomised trees. smartcore's only regress, so each class is a number that is 0 or 1.

use super::dense::{failed, fields_of, matrix, spread_out};
use crate::data::{Data, Feature, Target};
use crate::recipe::{Progress, Recipe};
use crate::tree::{Ensemble, Tree};
use serde::Deserialize;
use smartcore::ensemble::extra_trees_regressor::{
    ExtraTreesRegressor, ExtraTreesRegressorParameters,
};

/// Trees are grown so many at a time, to show progress.
const BATCH: usize = 10;

#[derive(Deserialize)]
struct TheirModel {
    forest_regressor: TheirForest,
}

#[derive(Deserialize)]
struct TheirForest {
    trees: Vec<TheirTree>,
}

#[derive(Deserialize)]
struct TheirTree {
    nodes: Vec<TheirNode>,
}

#[derive(Deserialize)]
struct TheirNode {
    split_feature: usize,
    split_value: Option<f64>,
    true_child: Option<usize>,
    false_child: Option<usize>,
}

/// The same questions, with every output's mean in each node.
fn copied(theirs: &TheirTree, data: &Data, target: &Target) -> Tree {
    let mut tree = Tree {
        gains: vec![0.0; data.features.len()],
        ..Tree::default()
    };
    let means = |rows: &[usize]| {
        let mean = |output: usize| {
            rows.iter()
                .map(|row| target.wanted(*row, output))
                .sum::<f64>()
                / rows.len() as f64
        };
        Vec::from_iter((0..target.outputs()).map(mean))
    };
    let all = Vec::from_iter(0..data.rows);
    let mut open = vec![(0, tree.add_leaf(means(&all), all.len(), 0), all, 0)];
    while let Some((their_place, at, rows, depth)) = open.pop() {
        let node = &theirs.nodes[their_place];
        let (Some(edge), Some(below), Some(above)) =
            (node.split_value, node.true_child, node.false_child)
        else {
            continue;
        };
        let placed = data
            .placed()
            .enumerate()
            .take_while(|(_, (first, _))| *first <= node.split_feature);
        let (feature, (first, values)) = placed.last().expect("there are features");
        let level = (node.split_feature - first) as f64;
        let (low, high) = match values {
            Feature::Number(_) => (edge, f64::INFINITY),
            _ => (level - 0.5, level + 0.5),
        };
        let (right, left): (Vec<usize>, _) = rows
            .iter()
            .partition(|row| values.get(**row) > low && values.get(**row) <= high);
        let (of_left, of_right) = (means(&left), means(&right));
        let gap: f64 = of_left
            .iter()
            .zip(&of_right)
            .map(|(a, b)| (a - b) * (a - b))
            .sum();
        // Rows that all agree have nothing to be parted by.
        if rows
            .iter()
            .all(|row| target.values[*row] == target.values[rows[0]])
            || gap.is_nan()
        {
            continue;
        }
        tree.split(
            at,
            feature,
            (low, high),
            gap * left.len() as f64 * right.len() as f64 / rows.len() as f64,
        );
        for (their_place, means, rows) in [(below, of_left, left), (above, of_right, right)] {
            open.push((
                their_place,
                tree.add_leaf(means, rows.len(), depth + 1),
                rows,
                depth + 1,
            ));
        }
    }
    tree
}

/// Past two classes, the trees take the classes in turn as what they are grown on.
pub(crate) fn fit(
    data: &Data,
    target: &Target,
    recipe: &Recipe,
    progress: Progress,
) -> Result<Ensemble, String> {
    let (x, outputs) = (matrix(spread_out(data), data.rows)?, target.outputs());
    let batch = BATCH.min(recipe.trees.div_ceil(outputs));
    let mut trees = vec![];
    for (turn, grown) in (0..recipe.trees).step_by(batch).enumerate() {
        progress(grown as f64 / recipe.trees as f64);
        let y = Vec::from_iter((0..data.rows).map(|row| target.wanted(row, turn % outputs)));
        let parameters = ExtraTreesRegressorParameters::default()
            .with_n_trees(batch.min(recipe.trees - grown))
            .with_max_depth(recipe.depth as u16)
            .with_min_samples_leaf(recipe.min_leaf)
            .with_m(data.width())
            .with_seed(stats::seeded(recipe.seed, turn).u32(..).into());
        let model: TheirModel =
            fields_of(&ExtraTreesRegressor::fit(&x, &y, parameters).map_err(failed)?);
        trees.extend(
            model
                .forest_regressor
                .trees
                .iter()
                .map(|tree| copied(tree, data, target)),
        );
    }
    Ok(Ensemble {
        trees,
        start: vec![],
    })
}
