//! All that is worked out for one series.

use crate::averages::centred;
use crate::backtest::Backtest;
use crate::blend::Method;
use crate::gaps::filled;
use crate::naive::Guess;
use crate::path::Path;
use crate::seasons::{Decomposition, Season};
use crate::unusual::{Mended, Unusual};
use serde::{Deserialize, Serialize};

/// Nothing is forecast from fewer.
pub const FEWEST_VALUES: usize = 3;

/// What to forecast.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Series {
    /// One for each period, with NaN for a gap. At least [`FEWEST_VALUES`] are not gaps.
    pub values: Vec<f64>,
    /// The lengths of the seasons that it may have, in periods, the shortest first.
    pub seasons: Vec<f64>,
    pub horizon: usize,
    /// With none, one is chosen.
    pub method: Option<Method>,
}

/// A season that was found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cycle {
    pub length: f64,
    /// For each period of the latest cycle, what it adds to today's level.
    pub effects: Vec<f64>,
}

/// A series' future, and what was found in its past.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outlook {
    pub method: Method,
    pub path: Path,
    pub backtest: Option<Backtest>,
    /// For each past period.
    pub trend: Vec<f64>,
    pub cycles: Vec<Cycle>,
    pub unusual: Vec<Unusual>,
}

/// The seasonal naive guess, if it beat the method beyond chance although that knew the season.
fn better_guess(test: &Backtest) -> Option<f64> {
    let rival = test.rivals.first().filter(|rival| rival.wins)?;
    match rival.guess {
        Guess::Season(length) if test.rounds[0].start >= 2 * length => Some(length as f64),
        _ => None,
    }
}

fn trend_and_cycles(values: &[f64], lengths: &[f64]) -> (Vec<f64>, Vec<Cycle>) {
    let (parted, count) = (Decomposition::of(values, lengths), values.len());
    let longest = parted
        .seasons
        .last()
        .map_or(0, |season| season.length as usize);
    let span = longest.max(count / 12).max(3).min(count / 2);
    let adjusted = parted.adjusted(values);
    let least = stats::least(adjusted.iter().copied());
    let trend = Vec::from_iter(
        centred(&centred(&adjusted, span), span / 2)
            .into_iter()
            .map(|level| level.max(least)),
    );
    let (scale, level) = (parted.scale, trend[count - 1]);
    let cycle = |season: &Season| {
        let latest = &season.effects[count - season.length.round() as usize..count];
        Cycle {
            length: season.length,
            effects: latest
                .iter()
                .map(|effect| scale.from(scale.to(level) + effect) - level)
                .collect(),
        }
    };
    (trend, parted.seasons.iter().map(cycle).collect())
}

/// Forecasts a series, and tests that on its past. `progress` is told the share that is done.
pub fn forecast(series: &Series, progress: &mut dyn FnMut(f64)) -> Outlook {
    // In units near the largest value, so that tolerances hold for numbers of any size. A power of
    // two changes no digit.
    let largest = stats::greatest(series.values.iter().map(|value| value.abs()));
    let unit = if largest > 0.0 {
        largest.log2().floor().max(-1000.0).exp2()
    } else {
        1.0
    };
    let values = Vec::from_iter(series.values.iter().map(|value| value / unit));
    let (low, high) = stats::extent(values.iter().copied());
    let (mut lengths, horizon) = (series.seasons.clone(), series.horizon);
    let mut method = match series.method {
        _ if low == high => Method::SeasonalNaive,
        Some(method) => method,
        None => Method::suiting(&values, &lengths),
    };
    let mut backtest = Backtest::of(method, &values, &lengths, horizon, progress);
    if series.method.is_none()
        && method == Method::Blend
        && let Some(length) = backtest.as_ref().and_then(better_guess)
    {
        (method, lengths) = (Method::SeasonalNaive, vec![length]);
        backtest = Backtest::of(method, &values, &lengths, horizon, &mut |_| {});
    }
    let mut path = method.path(&values, &lengths, horizon);
    if let Some(test) = backtest.as_ref().filter(|_| method != Method::Intermittent) {
        path = path
            .widened(test.widening(&values))
            .within_signs_of(&values);
    }
    let (mended, seasons) = if method == Method::Intermittent {
        (
            Mended {
                values: filled(&values, &[]),
                unusual: vec![],
            },
            &[][..],
        )
    } else {
        (Mended::of(&values, &series.seasons), &series.seasons[..])
    };
    let (trend, cycles) = trend_and_cycles(&mended.values, seasons);
    let scaled = |values: Vec<f64>| values.into_iter().map(|value| value * unit).collect();
    Outlook {
        method,
        path: path.map(|_, value| value * unit),
        backtest: backtest.map(|test| test.scaled(unit)),
        trend: scaled(trend),
        cycles: cycles
            .into_iter()
            .map(|cycle| Cycle {
                effects: scaled(cycle.effects),
                ..cycle
            })
            .collect(),
        unusual: mended
            .unusual
            .into_iter()
            .map(|each| Unusual {
                expected: each.expected * unit,
                ..each
            })
            .collect(),
    }
}
