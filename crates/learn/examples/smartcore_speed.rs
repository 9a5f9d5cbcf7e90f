//! Times the trainers that replace smartcore's beside smartcore's, natively, on 8,000 rows of 5
//! numbers and 101 one-hot columns.

use quern_learn::{Data, Feature, Method, Recipe, Target};
use smartcore::cluster::kmeans::{KMeans, KMeansParameters};
use smartcore::ensemble::random_forest_classifier::{
    RandomForestClassifier, RandomForestClassifierParameters,
};
use smartcore::linalg::basic::matrix::DenseMatrix;
use smartcore::linear::logistic_regression::{LogisticRegression, LogisticRegressionParameters};
use smartcore::naive_bayes::gaussian::GaussianNB;
use smartcore::neighbors::knn_classifier::{KNNClassifier, KNNClassifierParameters};
use smartcore::tree::decision_tree_classifier::{
    DecisionTreeClassifier, DecisionTreeClassifierParameters,
};
use smartcore::xgboost::{XGRegressor, XGRegressorParameters};
use std::time::Instant;

const ROWS: usize = 8000;

fn dense(data: &Data) -> DenseMatrix<f64> {
    let column = |feature: &Feature, level: usize, row: usize| {
        if matches!(feature, Feature::Number(_)) {
            feature.get(row)
        } else {
            f64::from(feature.get(row) == level as f64)
        }
    };
    let values = data.features.iter().flat_map(|feature| {
        (0..feature.width())
            .flat_map(move |level| (0..data.rows).map(move |row| column(feature, level, row)))
    });
    DenseMatrix::new(data.rows, data.width(), values.collect(), true).unwrap()
}

fn compare<A, B>(name: &str, ours: impl FnOnce() -> A, theirs: impl FnOnce() -> B) {
    let start = Instant::now();
    std::hint::black_box(ours());
    let between = Instant::now();
    std::hint::black_box(theirs());
    println!(
        "| {name} | {} | {} |",
        (between - start).as_millis(),
        between.elapsed().as_millis()
    );
}

fn main() {
    let mut dice = fastrand::Rng::with_seed(1);
    let numbers = Data {
        rows: ROWS,
        features: (0..5)
            .map(|_| Feature::Number((0..ROWS).map(|_| dice.f64() * 3.0).collect()))
            .collect(),
    };
    let categories = [9, 16, 7, 15, 6, 5, 2, 41].map(|levels| Feature::Category {
        codes: (0..ROWS)
            .map(|_| (dice.f64().powi(2) * levels as f64) as u16)
            .collect(),
        levels,
    });
    let data = Data {
        rows: ROWS,
        features: [numbers.features.clone(), categories.to_vec()].concat(),
    };
    let labels: Vec<i32> = (0..ROWS)
        .map(|row| {
            i32::from(
                data.features[0].get(row) + data.features[7].get(row) + 4.0 * dice.f64() > 6.0,
            )
        })
        .collect();
    let target = Target {
        values: labels.iter().map(|label| f64::from(*label)).collect(),
        classes: 2,
    };
    let x = dense(&data);
    let (data, target) = (&data, &target);
    let ours = |method: Method| {
        move || {
            Recipe {
                depth: if method == Method::Boosting { 5 } else { 10 },
                ..Recipe::new(method)
            }
            .fit(data, target, (0, 1), &mut |_| {})
            .unwrap()
            .predict(data)
        }
    };

    println!("| Fit and predict, in ms | Quern | smartcore |\n| --- | ---: | ---: |");
    compare("logistic", ours(Method::Logistic), || {
        LogisticRegression::fit(
            &x,
            &labels,
            LogisticRegressionParameters::default().with_alpha(1.0),
        )
        .unwrap()
        .predict(&x)
    });
    compare("tree", ours(Method::Tree), || {
        DecisionTreeClassifier::fit(
            &x,
            &labels,
            DecisionTreeClassifierParameters::default().with_max_depth(10),
        )
        .unwrap()
        .predict(&x)
    });
    compare("forest", ours(Method::Forest), || {
        RandomForestClassifier::fit(
            &x,
            &labels,
            RandomForestClassifierParameters::default().with_max_depth(10),
        )
        .unwrap()
        .predict(&x)
    });
    compare("boosting", ours(Method::Boosting), || {
        XGRegressor::fit(
            &x,
            &target.values,
            XGRegressorParameters::default().with_max_depth(5),
        )
        .unwrap()
        .predict(&x)
    });
    compare("neighbours", ours(Method::Neighbours), || {
        KNNClassifier::fit(&x, &labels, KNNClassifierParameters::default().with_k(5))
            .unwrap()
            .predict(&x)
    });
    let unsigned: Vec<u32> = labels.iter().map(|label| *label as u32).collect();
    let few = dense(&numbers);
    let bayes = || {
        Recipe::new(Method::NaiveBayes)
            .fit(&numbers, target, (0, 1), &mut |_| {})
            .unwrap()
            .predict(&numbers)
    };
    compare("naive Bayes on the 5 numbers", bayes, || {
        GaussianNB::fit(&few, &unsigned, Default::default())
            .unwrap()
            .predict(&few)
    });
    let restart = |seed: u64| {
        KMeans::<f64, i32, _, Vec<i32>>::fit(
            &few,
            KMeansParameters {
                seed: Some(seed),
                ..KMeansParameters::default().with_k(8)
            },
        )
        .is_ok()
    };
    compare(
        "k-means on the 5 numbers, 10 restarts",
        || quern_learn::cluster::k_means(&numbers, 8, 10, 1, &mut |_| {}),
        || (0..10).all(restart),
    );
}
