//! Whether a model's score can be trusted, on tables that are built to mislead.

mod defaults;
mod leaks;
mod predicting;
mod splits;
mod verdicts;

use super::*;
use crate::trial::Trial;
use notebook::result::Assessment;

struct Dice(fastrand::Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(stats::seeded(seed, 7))
    }

    /// Normal, to four places.
    fn normal(&mut self) -> f64 {
        let length = (-2.0 * (1.0 - self.0.f64()).ln()).sqrt();
        (length * (std::f64::consts::TAU * self.0.f64()).cos() * 1e4).round() / 1e4
    }

    fn normals(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.normal()).collect()
    }

    fn below(&mut self, count: usize) -> usize {
        self.0.usize(..count)
    }
}

fn csv(header: &str, rows: usize, mut row: impl FnMut(usize, &mut Dice) -> String) -> String {
    let mut dice = Dice::new(1);
    (0..rows).fold(header.to_owned(), |text, n| {
        text + "\n" + &row(n, &mut dice)
    })
}

fn day(n: usize) -> String {
    Value::Date(18_000 + n as i64).to_string()
}

/// y = 2a + noise. b and shop say nothing.
fn sound() -> String {
    csv("a,b,shop,y", 500, |_, dice| {
        let a = dice.normal();
        format!(
            "{a},{},s{},{:.4}",
            dice.normal(),
            dice.below(90),
            2.0 * a + dice.normal()
        )
    })
}

fn walk(time: &str, at: fn(usize) -> String) -> String {
    let mut level = 0.0;
    csv(&format!("{time},a,y"), 400, |n, dice| {
        level += dice.normal();
        format!("{},{},{level:.3}", at(n), dice.normal())
    })
}

fn model(settings: Json) -> Json {
    let mut step = json!({"step": "model", "target": "y", "trees": 15});
    step.as_object_mut()
        .unwrap()
        .extend(settings.as_object().unwrap().clone());
    step
}

fn split() -> Json {
    json!({"step": "split", "method": "every_nth"})
}
