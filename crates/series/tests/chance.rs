//! On made-up series whose truth is known: how often the band holds, and how often a forecast is
//! called reliable.

use quern_series::{Method, Outlook, Series, forecast};
use std::f64::consts::TAU;

fn normal(dice: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - dice.f64()).ln()).sqrt() * (TAU * dice.f64()).cos()
}

fn outlook(values: &[f64], seasons: &[f64], horizon: usize) -> Outlook {
    let series = Series {
        values: values.into(),
        seasons: seasons.into(),
        horizon,
        method: None,
    };
    forecast(&series, &mut |_| {})
}

#[derive(Debug, Default)]
struct Shares {
    inside: f64,
    reliable: f64,
    unusual: f64,
}

/// `value` is given the period, its noise, and the sum of the noise so far.
fn shares(periods: usize, season: f64, horizon: usize, value: fn(f64, f64, f64) -> f64) -> Shares {
    const RUNS: usize = 120;
    let (mut dice, mut shares) = (stats::seeded(1, periods), Shares::default());
    for _ in 0..RUNS {
        let mut walk = 0.0;
        let values = Vec::from_iter((0..periods + horizon).map(|at| {
            let noise = normal(&mut dice);
            walk += noise;
            100.0 + value(at as f64, noise, walk)
        }));
        let Outlook {
            path,
            backtest,
            unusual,
            ..
        } = outlook(&values[..periods], &[season], horizon);
        let inside = (0..horizon)
            .filter(|at| (path.low[*at]..=path.high[*at]).contains(&values[periods + at]));
        shares.inside += inside.count() as f64 / (horizon * RUNS) as f64;
        shares.reliable += f64::from(backtest.unwrap().is_reliable()) / RUNS as f64;
        shares.unusual += unusual.len() as f64 / RUNS as f64;
    }
    shares
}

#[test]
fn noise_and_random_walks_are_seldom_called_reliable() {
    for (periods, season, horizon) in [(48, 4.0, 8), (60, 12.0, 12), (150, 7.0, 14), (40, 12.0, 2)]
    {
        for value in [|_, noise, _| noise, |_, _, walk| walk] {
            let found = shares(periods, season, horizon, value);
            assert!(
                found.reliable <= 0.07 && found.unusual < 0.1,
                "{periods}: {found:?}"
            );
            assert!(
                (0.9..=0.985).contains(&found.inside),
                "{periods}: {found:?}"
            );
        }
    }
}

#[test]
fn a_trend_with_a_season_is_called_reliable() {
    let found = shares(72, 12.0, 12, |at, noise, _| {
        0.5 * at + 3.0 * (TAU * at / 12.0).sin() + noise
    });
    assert!(
        found.reliable > 0.9 && (0.9..=0.985).contains(&found.inside),
        "{found:?}"
    );
}

#[track_caller]
fn follows(
    truth: impl Fn(f64) -> f64,
    periods: usize,
    seasons: &[f64],
    horizon: usize,
    within: f64,
) -> Outlook {
    let found = outlook(
        &Vec::from_iter((0..periods).map(|at| truth(at as f64))),
        seasons,
        horizon,
    );
    for (at, value) in (periods..).zip(&found.path.forecast) {
        let wanted = truth(at as f64);
        assert!(
            (value - wanted).abs() <= within * wanted.abs(),
            "period {at}: {value}, not {wanted}"
        );
    }
    found
}

#[test]
fn exact_patterns_go_on() {
    follows(|_| 0.1, 30, &[12.0], 12, 0.0);
    follows(|at| 10.0 + 2.0 * at, 20, &[], 5, 0.005);
    follows(|at| -1e-9 * (500.0 + at), 40, &[4.0], 8, 0.001);
    follows(
        |at| 1e80 * [3.0, 9.0, 4.0, 1.0][at as usize % 4],
        16,
        &[4.0],
        8,
        1e-6,
    );
    follows(
        |at| (100.0 + 3.0 * at) * (1.0 + 0.3 * (TAU * at / 12.0).sin()),
        60,
        &[12.0],
        24,
        0.03,
    );
    follows(
        |at| 50.0 + 9.0 * (TAU * at / 12.0).sin(),
        36,
        &[12.0],
        1000,
        1e-6,
    );
}

#[test]
fn two_seasons_are_told_apart() {
    let hourly =
        |at: f64| 50.0 + 20.0 * (TAU * at / 24.0).sin() - 15.0 * f64::from(at % 168.0 >= 120.0);
    assert_eq!(
        follows(hourly, 168 * 5, &[24.0, 168.0], 168, 0.06)
            .cycles
            .len(),
        2
    );
    let daily =
        |at: f64| 200.0 + 60.0 * (TAU * at / 365.25).cos() + 30.0 * f64::from(at % 7.0 >= 5.0);
    assert_eq!(
        follows(daily, 1100, &[7.0, 365.25], 200, 0.03).cycles.len(),
        2
    );
}

#[test]
fn a_spike_is_found_and_set_aside_but_a_jump_is_followed() {
    let mut dice = stats::seeded(2, 0);
    let calm = Vec::from_iter(
        (0..72).map(|at| 100.0 + 10.0 * (TAU * f64::from(at) / 12.0).sin() + normal(&mut dice)),
    );
    let mut spiked = calm.clone();
    (spiked[30], spiked[69]) = (400.0, 20.0);
    let [calm_one, spiked] = [&calm, &spiked].map(|values| outlook(values, &[12.0], 12));
    assert_eq!(
        Vec::from_iter(spiked.unusual.iter().map(|each| each.at)),
        [30, 69]
    );
    assert!(
        spiked
            .path
            .forecast
            .iter()
            .zip(&calm_one.path.forecast)
            .all(|(a, b)| (a - b).abs() < 2.5)
    );

    let jumped = Vec::from_iter(
        calm.iter()
            .enumerate()
            .map(|(at, value)| value + 50.0 * f64::from(at >= 56)),
    );
    let level = stats::mean(&outlook(&jumped, &[12.0], 12).path.forecast);
    assert!((level - 150.0).abs() < 10.0, "{level}");
}

#[test]
fn mostly_zeros_give_their_mean_unless_a_season_explains_them() {
    let mut dice = stats::seeded(3, 0);
    let demand = Vec::from_iter((0..200).map(|_| {
        if dice.f64() < 0.25 {
            f64::from(dice.u8(2..7))
        } else {
            0.0
        }
    }));
    let found = outlook(&demand, &[7.0], 7);
    assert_eq!(
        (found.method, found.path.low[0]),
        (Method::Intermittent, 0.0)
    );
    assert!(
        (found.path.forecast[0] - 1.0).abs() < 0.3 && found.path.high[0] >= 5.0,
        "{:?}",
        found.path
    );

    let sun = |at: i32| ((TAU * f64::from(at) / 24.0).sin() - 0.3).max(0.0) * (9.0 + dice.f64());
    let found = outlook(&Vec::from_iter((0..480).map(sun)), &[24.0, 168.0], 24);
    assert!(
        found.path.forecast[6] > 6.0 && found.path.forecast[18] < 0.05,
        "{:?}",
        found.path
    );
}

#[test]
fn any_series_gives_a_finite_forecast_inside_its_band() {
    let mut dice = stats::seeded(4, 0);
    let methods = [
        None,
        Some(Method::Smoothing),
        Some(Method::Theta),
        Some(Method::SeasonalNaive),
        Some(Method::Intermittent),
    ];
    for case in 0..600 {
        let kinds = [0.0, 1.0, -1.0, 1e-200, 1e90, 7.5, f64::NAN];
        let few = [(); 3].map(|_| kinds[dice.usize(..kinds.len())]);
        let mut values = Vec::from_iter(
            (0..dice.usize(3..70))
                .map(|_| few[dice.usize(..3)] * if case % 2 == 0 { dice.f64() } else { 1.0 }),
        );
        for at in stats::shuffled(values.len(), 3, case) {
            values[at as usize] = if few[0].is_nan() { 2.0 } else { few[0] };
        }
        let seasons = [vec![], vec![2.0], vec![12.0], vec![5.0, 26.09]][dice.usize(..4)].clone();
        let series = Series {
            values,
            seasons,
            horizon: dice.usize(1..40),
            method: methods[dice.usize(..5)],
        };
        let Outlook { path, trend, .. } = forecast(&series, &mut |_| {});
        let floor = if stats::least(series.values.iter().copied()) >= 0.0 {
            0.0
        } else {
            f64::MIN
        };
        for at in 0..series.horizon {
            let ordered = [
                floor,
                path.low[at],
                path.forecast[at],
                path.high[at],
                f64::MAX,
            ];
            assert!(ordered.is_sorted(), "{ordered:?} from {series:?}");
        }
        assert!(trend.iter().all(|level| level.is_finite()), "{series:?}");
    }
}
