//! The trainers that replace smartcore's, against smartcore's.

use quern_learn::cluster::{NOISE, dbscan, k_means};
use quern_learn::explain::{partial_dependence, permutation_importance};
use quern_learn::metrics::{Errors, score};
use quern_learn::{Data, Feature, Method, Model, Recipe, Target};
use smartcore::cluster::dbscan::{DBSCAN, DBSCANParameters};
use smartcore::cluster::kmeans::{KMeans, KMeansParameters};
use smartcore::ensemble::random_forest_regressor::{
    RandomForestRegressor, RandomForestRegressorParameters,
};
use smartcore::linalg::basic::arrays::Array;
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linear::logistic_regression::{LogisticRegression, LogisticRegressionParameters};
use smartcore::naive_bayes::gaussian::GaussianNB;
use smartcore::neighbors::knn_regressor::{KNNRegressor, KNNRegressorParameters};
use smartcore::tree::decision_tree_regressor::{
    DecisionTreeRegressor, DecisionTreeRegressorParameters,
};
use smartcore::xgboost::{XGRegressor, XGRegressorParameters};

struct Sample {
    data: Data,
    matrix: DenseMatrix<f64>,
    target: Target,
}

/// y = 4a − 2b + noise. With `gap`, the rows lie in three blobs.
fn sample(seed: u64, gap: f64) -> Sample {
    let mut dice = fastrand::Rng::with_seed(seed);
    let rows: Vec<Vec<f64>> = (0..600)
        .map(|n| {
            (0..3)
                .map(|_| dice.f64() + gap * f64::from(n % 3))
                .collect()
        })
        .collect();
    let values = rows
        .iter()
        .map(|row| 4.0 * row[0] - 2.0 * row[1] + dice.f64())
        .collect();
    let features = (0..3)
        .map(|at| Feature::Number(rows.iter().map(|row| row[at]).collect()))
        .collect();
    Sample {
        data: Data {
            rows: 600,
            features,
        },
        matrix: DenseMatrix::from_2d_vec(&rows).unwrap(),
        target: Target { values, classes: 0 },
    }
}

fn fit(recipe: Recipe, sample: &Sample) -> Model {
    recipe
        .fit(&sample.data, &sample.target, (0, 1), &mut |_| {})
        .unwrap()
}

#[track_caller]
fn assert_close(ours: &[f64], theirs: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), theirs.len());
    ours.iter().zip(theirs).for_each(|(ours, theirs)| {
        assert!(
            (ours - theirs).abs() <= tolerance,
            "{ours} against {theirs}"
        )
    });
}

#[test]
fn neighbours_predict_the_same() {
    let (train, test) = (sample(1, 0.0), sample(2, 0.0));
    let theirs = KNNRegressor::fit(
        &train.matrix,
        &train.target.values,
        KNNRegressorParameters::default().with_k(5),
    )
    .unwrap();
    assert_close(
        &fit(Recipe::new(Method::Neighbours), &train).predict(&test.data),
        &theirs.predict(&test.matrix).unwrap(),
        1e-12,
    );
}

#[test]
fn logistic_regression_finds_the_same_weights() {
    let mut train = sample(1, 0.0);
    let labels: Vec<i32> = train
        .target
        .values
        .iter()
        .map(|y| i32::from(*y > 1.5))
        .collect();
    train.target = Target {
        values: labels.iter().map(|label| f64::from(*label)).collect(),
        classes: 2,
    };
    let theirs = LogisticRegression::fit(
        &train.matrix,
        &labels,
        LogisticRegressionParameters::default().with_alpha(1.0),
    )
    .unwrap();
    let quern_learn::model::Fitted::Linear(ours) =
        fit(Recipe::new(Method::Logistic), &train).fitted
    else {
        panic!()
    };
    assert_close(
        &ours.weights[0][..3],
        &[0, 1, 2].map(|at| *theirs.coefficients().get((0, at))),
        1e-3,
    );
}

#[test]
fn naive_bayes_picks_the_same_classes() {
    let (mut train, test) = (sample(1, 0.0), sample(2, 0.0));
    let labels: Vec<u32> = train
        .target
        .values
        .iter()
        .map(|y| u32::from(*y > 1.5))
        .collect();
    train.target = Target {
        values: labels.iter().map(|label| f64::from(*label)).collect(),
        classes: 2,
    };
    let ours: Vec<u32> = fit(Recipe::new(Method::NaiveBayes), &train)
        .predict(&test.data)
        .chunks(2)
        .map(|chances| u32::from(chances[1] > 0.5))
        .collect();
    assert_eq!(
        ours,
        GaussianNB::fit(&train.matrix, &labels, Default::default())
            .unwrap()
            .predict(&test.matrix)
            .unwrap()
    );
}

#[test]
fn trees_score_at_least_as_well() {
    let (train, test) = (sample(1, 0.0), sample(2, 0.0));
    let (x, y) = (&train.matrix, &train.target.values);
    let theirs = [
        (
            Method::Tree,
            DecisionTreeRegressor::fit(
                x,
                y,
                DecisionTreeRegressorParameters::default().with_max_depth(5),
            )
            .unwrap()
            .predict(&test.matrix),
        ),
        (
            Method::Forest,
            RandomForestRegressor::fit(
                x,
                y,
                RandomForestRegressorParameters::default()
                    .with_max_depth(5)
                    .with_m(3)
                    .with_n_trees(30),
            )
            .unwrap()
            .predict(&test.matrix),
        ),
        (
            Method::Boosting,
            XGRegressor::fit(
                x,
                y,
                XGRegressorParameters::default()
                    .with_max_depth(5)
                    .with_learning_rate(0.1),
            )
            .unwrap()
            .predict(&test.matrix),
        ),
    ];
    for (method, predicted) in theirs {
        let ours = score(
            &test.target,
            &fit(
                Recipe {
                    depth: 5,
                    ..Recipe::new(method)
                },
                &train,
            )
            .predict(&test.data),
        );
        assert!(
            ours > Errors::of(&test.target.values, &predicted.unwrap()).r2 - 0.005,
            "{method:?}"
        );
    }
}

#[test]
fn clusters_are_the_same() {
    let blobs = sample(1, 3.0);
    let same_partition = |ours: &[u32], theirs: Vec<i32>| {
        (0..600).all(|a| (0..a).all(|b| (ours[a] == ours[b]) == (theirs[a] == theirs[b])))
    };
    let means: KMeans<f64, i32, _, Vec<i32>> = KMeans::fit(
        &blobs.matrix,
        KMeansParameters {
            seed: Some(1),
            ..KMeansParameters::default().with_k(3)
        },
    )
    .unwrap();
    assert!(same_partition(
        &k_means(&blobs.data, 3, 3, 1, &mut |_| {}).labels,
        means.predict(&blobs.matrix).unwrap()
    ));
    let dense: DBSCAN<f64, i32, _, Vec<i32>, _> =
        DBSCAN::fit(&blobs.matrix, DBSCANParameters::default().with_eps(0.5)).unwrap();
    let ours = dbscan(&blobs.data, 0.5, 5, &mut |_| {}).labels;
    assert!(!ours.contains(&NOISE) && same_partition(&ours, dense.predict(&blobs.matrix).unwrap()));
}

#[test]
fn trees_tell_apart_the_rows_of_a_long_tail() {
    let values: Vec<f64> = (0..8000)
        .map(|row| {
            if row < 7990 {
                row as f64 / 7990.0
            } else {
                100.0
            }
        })
        .collect();
    let target = Target {
        values: values
            .iter()
            .map(|value| f64::from(*value > 50.0))
            .collect(),
        classes: 0,
    };
    let data = Data {
        rows: values.len(),
        features: vec![Feature::Number(values)],
    };
    for method in [Method::Forest, Method::Boosting] {
        let model = Recipe {
            min_leaf: 1,
            ..Recipe::new(method)
        }
        .fit(&data, &target, (0, 1), &mut |_| {})
        .unwrap();
        assert_close(&model.predict(&data)[7989..7991], &[0.0, 1.0], 0.02);
    }
}

#[test]
fn dependence_on_a_column_of_mostly_zeros_is_traced_through_its_other_values() {
    let mut train = sample(1, 0.0);
    let model = fit(Recipe::new(Method::LeastSquares), &train);
    let rows = train.data.rows;
    train.data.features[0] = Feature::Number(
        (0..rows)
            .map(|row| row.saturating_sub(rows * 9 / 10) as f64)
            .collect(),
    );
    assert_eq!(
        partial_dependence(&model, &train.data, 0, 0).curve.len(),
        10
    );
}

#[test]
fn explanations_of_a_linear_model_have_their_closed_forms() {
    let train = sample(1, 0.0);
    let model = fit(Recipe::new(Method::LeastSquares), &train);
    let curve = partial_dependence(&model, &train.data, 0, 0).curve;
    assert_close(
        &[(curve[9][1] - curve[0][1]) / (curve[9][0] - curve[0][0])],
        &[4.0],
        0.1,
    );
    // Shuffling a feature adds twice its term's variance to the error. The terms' variances are as
    // 16 : 4 : 0, and the noise's is 1.
    let intact = score(&train.target, &model.predict(&train.data));
    assert_close(
        &[0, 1, 2].map(|at| {
            permutation_importance(&model, &train.data, &train.target, at, intact, 20, 1)
        }),
        &[32.0 / 21.0, 8.0 / 21.0, 0.0],
        0.08,
    );
}
