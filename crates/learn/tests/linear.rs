//! Linear fits on tables that are collinear, badly scaled or too wide.

use quern_learn::linear::Linear;
use quern_learn::model::Fitted;
use quern_learn::{Data, Feature, Method, Recipe, Target};

fn fit(recipe: Recipe, data: &Data, y: &[f64]) -> (Linear, Vec<f64>) {
    let target = Target {
        values: y.to_vec(),
        classes: 0,
    };
    let model = recipe.fit(data, &target, (0, 1), &mut |_| {}).unwrap();
    let predicted = model.predict(data);
    let Fitted::Linear(linear) = model.fitted else {
        panic!("not linear")
    };
    (linear, predicted)
}

/// Numbers of any scale, categories, and copies and sums of both.
fn awkward(seed: u64) -> (Data, Vec<f64>) {
    let mut dice = fastrand::Rng::with_seed(seed);
    let rows = [8, 30, 200][dice.usize(..3)];
    let mut features: Vec<Feature> = vec![];
    for _ in 0..dice.usize(1..14) {
        let (scale, levels) = (10f64.powi(dice.i32(-2..4)), dice.usize(1..9));
        let old = dice.choice(&features).cloned();
        features.push(match (dice.usize(..5), old, features.first()) {
            (0, Some(Feature::Number(a)), Some(Feature::Number(b))) => {
                Feature::Number(a.iter().zip(b).map(|(a, b)| a + b).collect())
            }
            (1, Some(old), _) => old,
            (2, ..) => Feature::Category {
                codes: (0..rows).map(|_| dice.u16(..levels as u16)).collect(),
                levels,
            },
            _ => Feature::Number((0..rows).map(|_| dice.f64() * scale).collect()),
        });
    }
    let scale = 10f64.powi(dice.i32(0..7));
    let y = (0..rows)
        .map(|row| scale * (features[0].get(row).sin() + dice.f64()))
        .collect();
    (Data { rows, features }, y)
}

fn spread_out(data: &Data) -> Vec<Vec<f64>> {
    let column = |feature: &Feature, level: usize| match feature {
        Feature::Text(_) => unreachable!(),
        Feature::Number(values) => values.clone(),
        Feature::Category { codes, .. } => codes
            .iter()
            .map(|code| f64::from(*code as usize == level))
            .collect(),
    };
    let features = data.features.iter();
    features
        .flat_map(|feature| (0..feature.width()).map(|level| column(feature, level)))
        .collect()
}

#[test]
fn every_penalty_meets_the_conditions_of_its_optimum() {
    for seed in 0..600 {
        let (data, y) = awkward(seed);
        let alpha = [0.0, 1e-3, 1.0, 100.0][seed as usize % 4];
        let l1_ratio = [1.0, 0.5, 1.0, 0.0, 1.0][seed as usize % 5];
        let recipe = Recipe {
            alpha,
            l1_ratio,
            ..Recipe::new(Method::ElasticNet)
        };
        let (linear, predicted) = fit(recipe, &data, &y);
        assert!(linear.converged, "seed {seed}");
        let (l1, l2) = (alpha * l1_ratio, alpha * (1.0 - l1_ratio));
        for (column, weight) in spread_out(&data).iter().zip(&linear.weights[0]) {
            let pulls = (0..data.rows).map(|row| column[row] * (y[row] - predicted[row]));
            let pull = pulls.sum::<f64>() / data.rows as f64 - l2 * weight;
            let miss = if *weight == 0.0 {
                pull.abs() - l1
            } else {
                (pull - l1 * weight.signum()).abs()
            };
            let size = stats::greatest(column.iter().copied()).max(1e-3)
                * stats::greatest(y.iter().map(|y| y.abs()));
            assert!(miss <= 1e-7 * size, "seed {seed}: {miss} of {size}");
        }
    }
}

#[test]
fn a_polynomial_in_calendar_years_is_recovered() {
    let years: Vec<f64> = (0..300).map(|n| f64::from(1990 + n % 31)).collect();
    let power = |to: i32| Feature::Number(years.iter().map(|year| year.powi(to)).collect());
    let kind = Feature::Category {
        codes: (0..300).map(|n| n % 2).collect(),
        levels: 2,
    };
    let data = Data {
        rows: 300,
        features: vec![power(1), power(2), power(3), kind],
    };
    let y: Vec<f64> = (0..300)
        .map(|n| (years[n] - 2005.0).powi(3) + 7.0 * (n % 2) as f64)
        .collect();
    let (linear, _) = fit(Recipe::new(Method::LeastSquares), &data, &y);
    let exact = [
        3.0 * 2005f64.powi(2),
        -3.0 * 2005.0,
        1.0,
        -3.5,
        3.5,
        3.5 - 2005f64.powi(3),
    ];
    for (got, exact) in linear.weights[0].iter().zip(exact) {
        assert!((got / exact - 1.0).abs() < 1e-6, "{got} for {exact}");
    }
    assert!(!linear.collinear);
}

#[test]
fn only_the_entangled_columns_lose_their_standard_errors() {
    let mut dice = fastrand::Rng::with_seed(1);
    let [a, b, y] = [(); 3].map(|()| (0..50).map(|_| dice.f64()).collect::<Vec<_>>());
    let shifted = a.iter().map(|a| 1e6 + 0.1 * a).collect();
    let features = [a, shifted, b].map(Feature::Number).into();
    let (linear, _) = fit(
        Recipe::new(Method::LeastSquares),
        &Data { rows: 50, features },
        &y,
    );
    let known: Vec<bool> = linear
        .standard_errors
        .iter()
        .map(|error| error.is_finite())
        .collect();
    assert_eq!(
        (linear.collinear, &known[..3]),
        (true, &[false, false, true][..])
    );
    assert_eq!(linear.degrees_of_freedom, 47.0);
}
