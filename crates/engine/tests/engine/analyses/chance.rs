//! Where the groups do not differ, the automatic test says that they do about 5 times in 100.

use super::*;
use notebook::steps::CompareGroups;
use quern_engine::Column;

const TRIALS: usize = 2000;

type Draw = fn(&mut fastrand::Rng, usize) -> f64;

const SHAPES: [(&str, Draw); 6] = [
    ("normal", |dice, _| normal(dice)),
    ("unequal spreads", |dice, group| {
        normal(dice) * if group == 0 { 3.0 } else { 1.0 }
    }),
    ("log-normal", |dice, _| normal(dice).exp()),
    ("exponential", |dice, _| -(1.0 - dice.f64()).ln()),
    ("five points", |dice, _| f64::from(dice.u8(1..=5))),
    ("yes or no", |dice, _| f64::from(dice.f64() < 0.4)),
];

fn rate_of_false_alarms(sizes: &[usize], draw: Draw, settings: Json) -> f64 {
    let step = CompareGroups::from_settings(settings.as_object().unwrap()).unwrap();
    let groups = Vec::from_iter(
        sizes
            .iter()
            .enumerate()
            .flat_map(|(at, size)| vec![at; *size]),
    );
    let dice = &mut fastrand::Rng::with_seed(sizes.iter().sum::<usize>() as u64);
    let is_alarm = |_: &usize| {
        let [x, y] = ["x", "y"].map(|name| {
            Column::of_numbers(groups.iter().map(|group| draw(dice, *group)).collect()).named(name)
        });
        let table = Table::new(vec![x, y, Column::of_counts(groups.clone()).named("g")]);
        let metrics =
            ::analyses::compare_groups(&step, &table).map_or(vec![], |made| made.result.metrics);
        metrics
            .iter()
            .any(|(name, p)| name == "p_value" && *p < 0.05)
    };
    (0..TRIALS).filter(is_alarm).count() as f64 / TRIALS as f64
}

/// Each rate is measured to about ±1 in 100. Tests of counts are cautious by their nature.
#[track_caller]
fn holds(sizes: &[usize], settings: Json) {
    for (shape, draw) in SHAPES {
        let rate = rate_of_false_alarms(sizes, draw, settings.clone());
        println!("{sizes:?}, {shape}: {rate}");
        let least = if shape == "yes or no" { 0.015 } else { 0.03 };
        assert!((least..0.07).contains(&rate), "{sizes:?}, {shape}: {rate}");
    }
}

#[test]
fn in_two_groups() {
    for sizes in [[15, 15], [10, 60], [35, 200]] {
        holds(&sizes, json!({"value": "x", "group": "g"}));
    }
}

#[test]
fn in_many_groups() {
    // Past 20 groups there are no follow-ups, which would take most of the time.
    holds(&[25; 21], json!({"value": "x", "group": "g"}));
}

#[test]
fn in_three_groups() {
    holds(&[12, 25, 40], json!({"value": "x", "group": "g"}));
}

#[test]
fn in_pairs() {
    holds(
        &[25],
        json!({"value": "x", "with": "y", "layout": "paired"}),
    );
}
