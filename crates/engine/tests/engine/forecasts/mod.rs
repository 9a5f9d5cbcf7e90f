//! How the forecast step reads times and rows, and what it says. `tests/reference` has its accuracy.

mod rows;
mod times;
mod verdicts;

use super::analyses::{normal, rows};
use super::trial::Trial;
use super::*;
use chrono::{Datelike, Days, Months, NaiveDate};

fn date(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn day(first: &str, later: usize) -> NaiveDate {
    date(first) + Days::new(later as u64)
}

fn month(first: &str, later: usize) -> NaiveDate {
    date(first) + Months::new(later as u32)
}

fn forecast(csv: &str, mut settings: Json) -> Trial {
    settings["step"] = json!("forecast");
    Trial::new(csv, json!([settings]))
}

fn figures(trial: &mut Trial, name: &str) -> Vec<f64> {
    trial.table("last").column(name).unwrap().floats().to_vec()
}

#[track_caller]
fn is_near(trial: &mut Trial, wanted: f64, share: f64) {
    let found = stats::mean(&figures(trial, "forecast"));
    assert!(
        (found / wanted - 1.0).abs() <= share,
        "{found}, not {wanted}: {:#?}",
        trial.result().notes
    );
}
