//! How often a 95% interval holds the true figure, over many made-up test sets.

use quern_learn::Target;
use quern_learn::intervals::{Bounds, Units};

const RUNS: u64 = 1500;

/// With variance 1, of which half is shared by the rows of a unit.
fn normals(dice: &mut fastrand::Rng, units: usize, each: usize) -> Vec<f64> {
    let mut half =
        || (-(1.0 - dice.f64()).ln()).sqrt() * (std::f64::consts::TAU * dice.f64()).cos();
    let mut values = vec![];
    for _ in 0..units {
        let shared = half();
        values.extend((0..each).map(|_| shared + half()));
    }
    values
}

/// `interval` gets a prediction and an error for each row.
fn assert_covers(truth: f64, interval: fn(&Units, &[f64], &[f64]) -> Bounds) {
    for (units, each) in [(40, 1), (300, 1), (30, 8)] {
        let holds = |seed: &u64| {
            let mut dice = stats::seeded(*seed, units);
            let [signal, noise] = [(); 2].map(|()| normals(&mut dice, units, each));
            let units = Units::new((0..units * each).map(|row| (row / each) as u32).collect());
            let Bounds { low, high } = interval(&units, &signal, &noise);
            (low..=high).contains(&truth)
        };
        let share = (0..RUNS).filter(holds).count() as f64 / RUNS as f64;

        assert!((0.92..0.995).contains(&share), "{units} × {each}: {share}");
    }
}

fn sums(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn area(units: &Units, actual: &[f64], scores: &[f64]) -> Bounds {
    let values = actual.iter().map(|value| f64::from(*value > 0.0)).collect();
    let chances: Vec<f64> = scores.iter().flat_map(|score| [-score, *score]).collect();
    units.roc_auc(&Target { values, classes: 2 }, &chances)
}

#[test]
fn of_r2() {
    assert_covers(0.5, |units, signal, noise| {
        units.r2(&sums(signal, noise), signal)
    });
}

#[test]
fn of_the_mean_error() {
    assert_covers((2.0 / std::f64::consts::PI).sqrt(), |units, _, noise| {
        units.mean_error(&noise.iter().map(|error| error.abs()).collect::<Vec<_>>())
    });
}

#[test]
fn of_accuracy() {
    assert_covers(0.75, |units, signal, noise| {
        let hit = |(signal, noise): (&f64, &f64)| Some(signal * (signal + noise) > 0.0);
        units.share(&signal.iter().zip(noise).map(hit).collect::<Vec<_>>())
    });
}

#[test]
fn of_roc_auc() {
    assert_covers(0.5, area);
    // The area is 1/2 + (2/π)·asin(r/√2), and here r² is a half.
    assert_covers(5.0 / 6.0, |units, signal, noise| {
        area(units, &sums(signal, noise), signal)
    });
}
