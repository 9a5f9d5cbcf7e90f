//! One forecast from one history, by a method.

use crate::averages::bridged;
use crate::fitting::Noise;
use crate::gaps::filled;
use crate::intermittent::{intermittent, is_mostly_zeros};
use crate::naive::Guess;
use crate::path::Path;
use crate::seasons::Decomposition;
use crate::smoothing::smoothed;
use crate::theta::theta;
use crate::unusual::Mended;
use serde::{Deserialize, Serialize};

/// The level and the trend are learned from the latest so many periods, or four horizons.
const RECENT: usize = 600;
const SHARE_OF_THETA: f64 = 0.6;
/// Zeros belong to a season, as those of solar power do, if it explains this share of the variance.
const SEASONAL_ZEROS: f64 = 0.4;

/// How a series is forecast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// A weighted mean of the next two.
    Blend,
    Smoothing,
    Theta,
    SeasonalNaive,
    Intermittent,
}

impl Method {
    /// The one for a history, before any backtest.
    pub(crate) fn suiting(values: &[f64], lengths: &[f64]) -> Self {
        if !is_mostly_zeros(&Vec::from_iter(stats::present(values))) {
            return Self::Blend;
        }
        let whole = bridged(values);
        let parted = Decomposition::of(&whole, lengths);
        let own = Vec::from_iter(whole.iter().map(|value| parted.scale.to(*value)));
        let rest = Vec::from_iter(
            own.iter()
                .enumerate()
                .map(|(at, value)| value - parted.effect(at)),
        );
        let [before, after] = [own, rest].map(|each| stats::Moments::of(&each).variance());
        // The effects have seen the values that they explain, so they explain some by chance.
        let by_chance: f64 = parted.seasons.iter().map(|season| season.doubt).sum();
        if after < (1.0 - SEASONAL_ZEROS - 2.0 * by_chance) * before {
            Self::Blend
        } else {
            Self::Intermittent
        }
    }

    /// `values` may have gaps. `lengths` are those of its possible seasons, the shortest first.
    pub(crate) fn path(self, values: &[f64], lengths: &[f64], horizon: usize) -> Path {
        let path = match self {
            Self::Intermittent => intermittent(&Vec::from_iter(stats::present(values)), horizon),
            Self::SeasonalNaive => {
                let length = lengths
                    .first()
                    .filter(|length| **length <= values.len() as f64);
                let guess = length.map_or(Guess::Last, |length| Guess::of_season(*length));
                guess.path(&filled(values, lengths), horizon)
            }
            Self::Blend => blend(values, lengths, horizon, SHARE_OF_THETA),
            Self::Smoothing => blend(values, lengths, horizon, 0.0),
            Self::Theta => blend(values, lengths, horizon, 1.0),
        };
        path.within_signs_of(values)
    }
}

/// Takes out the seasons, forecasts the rest, and puts them back.
fn blend(given: &[f64], lengths: &[f64], horizon: usize, share_of_theta: f64) -> Path {
    let (values, count) = (Mended::of(given, lengths).values, given.len());
    let start = count.saturating_sub(RECENT.max(4 * horizon));
    let known = stats::present(&given[start..]).count().max(2) as f64;
    // Filled gaps have no errors of their own, and would make the others look smaller.
    let widening = stats::t_95(known - 1.0) * ((count - start) as f64 / known).sqrt();
    let mut paths = vec![];
    for (weight, parted) in Decomposition::all(&values, lengths, horizon) {
        let adjusted = &parted.adjusted(&values)[start..];
        let noise = Noise::of(adjusted);
        let (spread, by_theta) = (
            smoothed(adjusted, &noise, horizon),
            theta(adjusted, &noise, horizon),
        );
        // An effect's error is in the forecast, and is missing from the errors that were measured.
        let doubt: f64 = parted.seasons.iter().map(|season| 2.0 * season.doubt).sum();
        let (mut forecast, mut reach) = (vec![], vec![]);
        for ((mean, variance), by_theta) in spread.means.iter().zip(&spread.variances).zip(by_theta)
        {
            let shift = share_of_theta * (by_theta - mean);
            forecast.push(mean + shift);
            reach.push(widening * (variance + doubt * spread.variances[0] + shift * shift).sqrt());
        }
        let path = Path::around(forecast, &reach);
        paths.push((
            weight,
            path.map(|ahead, value| parted.seasoned(count + ahead, value)),
        ));
    }
    Path::mean(&paths)
}
