//! Finds the values that their neighbours and their season do not explain.

use crate::averages::median;
use crate::gaps::filled;
use crate::seasons::Decomposition;
use serde::{Deserialize, Serialize};

/// A value is set beside so many on each side.
const NEIGHBOURS: usize = 3;
/// The usual departure near a value is measured over so many on each side.
const SURROUNDINGS: usize = 12;
const FEWEST_VALUES: usize = 10;
/// The standard deviations past which a value is unusual. A short series needs more.
const LIMIT: f64 = 4.0;
/// A large spike bends the season, and so makes others. The largest are taken out first.
const ROUNDS: usize = 3;
/// Of normal departures, four in five are smaller than so many standard deviations.
const FOUR_IN_FIVE: f64 = 1.2816;

/// A past value that is far from what was to be expected.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Unusual {
    /// The position of its period.
    pub at: usize,
    pub expected: f64,
}

/// A history that a method can learn from.
pub struct Mended {
    /// With no gap, and without the unusual values that have others after them.
    pub values: Vec<f64>,
    /// In order of time.
    pub unusual: Vec<Unusual>,
}

fn around(at: usize, reach: usize, count: usize) -> std::ops::Range<usize> {
    let start = at
        .saturating_sub(reach)
        .min(count.saturating_sub(2 * reach + 1));
    start..count.min(start + 2 * reach + 1)
}

/// What a value's neighbours say of it.
struct Verdict {
    /// How far the value is from their median, along the series' usual slope.
    departure: f64,
    /// How far it stands out from both sides, which a value after a lasting jump does not.
    prominence: f64,
}

fn verdicts(levels: &[f64]) -> Vec<Verdict> {
    let count = levels.len();
    let changes = Vec::from_iter(
        levels
            .windows(NEIGHBOURS + 1)
            .map(|run| (run[NEIGHBOURS] - run[0]) / NEIGHBOURS as f64),
    );
    let verdict = |at: usize| {
        let slope = median(&mut changes[around(at, SURROUNDINGS / 2, changes.len())].to_vec());
        let side = |others: std::ops::Range<usize>| {
            Vec::from_iter(others.map(|other| levels[other] + slope * (at as f64 - other as f64)))
        };
        let mut before = side(at.saturating_sub(NEIGHBOURS)..at);
        let mut after = side(at + 1..count.min(at + 1 + NEIGHBOURS));
        let expected = median(&mut [&before[..], &after[..]].concat());
        let (low, high) = stats::extent([median(&mut before), median(&mut after)]);
        Verdict {
            departure: (levels[at] - expected).abs(),
            prominence: (levels[at] - high).max(low - levels[at]),
        }
    };
    (0..count).map(verdict).collect()
}

/// The positions of the most unusual of the values that are `known`.
fn most_unusual(values: &[f64], known: &[bool], lengths: &[f64]) -> Vec<usize> {
    let (parted, count) = (Decomposition::of(values, lengths), values.len());
    let level = |at: usize| parted.scale.to(values[at]) - parted.effect(at);
    let verdicts = verdicts(&Vec::from_iter((0..count).map(level)));
    let usual = |among: std::ops::Range<usize>| {
        let departures = among
            .filter(|at| known[*at])
            .map(|at| verdicts[at].departure);
        stats::quantile(&mut Vec::from_iter(departures), 0.8) / FOUR_IN_FIVE
    };
    let (overall, limit) = (usual(0..count).max(1e-9), LIMIT + 20.0 / count as f64);
    let mut found = vec![];
    for at in (0..count).filter(|at| known[*at] && verdicts[*at].prominence > limit * overall) {
        let score = verdicts[at].prominence / usual(around(at, SURROUNDINGS, count)).max(overall);
        if score > limit {
            found.push((verdicts[at].prominence, at));
        }
    }
    let most = stats::greatest(found.iter().map(|(size, _)| *size));
    found
        .into_iter()
        .filter(|(size, _)| *size > 0.6 * most)
        .map(|(_, at)| at)
        .collect()
}

/// Whether a value is like that at the same point of each other cycle of the longest season, as a
/// holiday's is.
fn recurs(own_place: usize, values: &[f64], lengths: &[f64]) -> bool {
    let sides = |at: usize| {
        let usual = median(&mut values[around(at, NEIGHBOURS, values.len())].to_vec());
        values[at] - usual
    };
    let (Some(length), own) = (lengths.last(), sides(own_place)) else {
        return false;
    };
    let lag = length.round() as usize;
    let others = Vec::from_iter(
        [
            own_place.checked_sub(lag),
            Some(own_place + lag).filter(|at| *at < values.len()),
        ]
        .into_iter()
        .flatten(),
    );
    !others.is_empty()
        && others
            .into_iter()
            .all(|at| (0.6..1.7).contains(&(sides(at) / own)))
}

impl Mended {
    /// NaN is a gap.
    pub fn of(given: &[f64], lengths: &[f64]) -> Self {
        let mut values = filled(given, lengths);
        let mut known = Vec::from_iter(given.iter().map(|value| !value.is_nan()));
        for _ in 0..ROUNDS {
            if known.iter().filter(|is_known| **is_known).count() < FEWEST_VALUES {
                break;
            }
            let mut found = most_unusual(&values, &known, lengths);
            found.retain(|at| !recurs(*at, &values, lengths));
            if found.is_empty() {
                break;
            }
            for at in found {
                known[at] = false;
            }
            // Each has bent its own season, so what it should be is worked out again without it.
            let trusted =
                |(value, is_known): (&f64, &bool)| if *is_known { *value } else { f64::NAN };
            values = filled(
                &Vec::from_iter(given.iter().zip(&known).map(trusted)),
                lengths,
            );
        }
        let was_set_aside = |at: &usize| !known[*at] && !given[*at].is_nan();
        let unusual = Vec::from_iter((0..given.len()).filter(was_set_aside).map(|at| Unusual {
            at,
            expected: values[at],
        }));
        // Those at the very end may be the start of a new level.
        for (each, at) in unusual.iter().rev().zip((0..given.len()).rev()) {
            if each.at == at {
                values[at] = given[at];
            }
        }
        Self { values, unusual }
    }
}
