use super::*;

fn monthly(count: usize, mut value: impl FnMut(f64, f64) -> f64) -> String {
    let mut dice = fastrand::Rng::with_seed(5);
    rows("month,sales", count, |at| {
        format!(
            "{},{:.2}",
            month("2015-01-01", at),
            value(at as f64, normal(&mut dice))
        )
    })
}

fn growing(at: f64, noise: f64) -> f64 {
    200.0 + 2.0 * at + 30.0 * (at * std::f64::consts::TAU / 12.0).sin() + 4.0 * noise
}

#[test]
fn a_pattern_is_reliable_and_noise_is_not() {
    let trial = forecast(&monthly(84, growing), json!({}));
    trial.is_quiet();
    assert!(trial.assessment().reliable && trial.metric("mae") < trial.metric("naive_mae") / 3.0);
    let titles = Vec::from_iter(trial.result().sections.iter().map(|section| &section.title));
    assert_eq!(titles, ["Forecast", "Trend and season", "Backtest"]);
    let trial = forecast(&monthly(84, |_, noise| 100.0 + noise), json!({}));
    assert!(
        !trial.assessment().reliable && trial.assessment().verdict.contains("taking the average")
    );
}

#[test]
fn a_short_history_is_said_to_be_so() {
    for count in [3, 8, 15, 23] {
        let trial = forecast(&monthly(count, growing), json!({}));
        assert!(!trial.warns("too short").assessment().reliable || count > 15);
    }
    refused(
        &monthly(2, growing),
        json!([{"step": "forecast"}]),
        "too short",
    );
    forecast(&monthly(40, growing), json!({"horizon": 36}))
        .warns("too short to look 36 months ahead");
}

#[test]
fn a_falling_series_stops_at_zero_unless_it_has_been_below() {
    let mut trial = forecast(&monthly(40, |at, noise| 84.0 - 2.0 * at + noise), json!({}));
    assert_eq!(
        stats::least([figures(&mut trial, "forecast"), figures(&mut trial, "low")].concat()),
        0.0
    );
    let mut trial = forecast(&monthly(40, |at, noise| 70.0 - 2.0 * at + noise), json!({}));
    assert!(figures(&mut trial, "forecast")[11] < -25.0);
}

#[test]
fn a_last_value_that_is_far_off_can_be_left_out() {
    let mut trial = forecast(
        &monthly(60, |at, noise| {
            growing(at, noise) / if at == 59.0 { 3.0 } else { 1.0 }
        }),
        json!({"horizon": 1}),
    );
    trial.warns("for Dec 2019, is far from");
    trial
        .accept("It is incomplete")
        .has("month", "2019-12-01")
        .is_quiet();
    is_near(&mut trial, growing(59.0, 0.0), 0.03);
}

#[test]
fn a_model_of_a_series_offers_the_forecast() {
    let mut trial = Trial::new(
        &monthly(84, growing),
        json!([{"step": "model", "target": "sales", "algorithm": "tree"}]),
    );
    assert_eq!(
        trial.accept("Forecast it").result().summary,
        "12 months ahead, from 84 months"
    );
}
