//! Time to an event, where some rows were last seen without it.

use crate::matrix::Symmetric;
use crate::outcome::{Estimate, Test};
use stats::NORMAL_95;

/// One row.
#[derive(Clone, Copy, Debug)]
pub struct Spell {
    pub time: f64,
    pub ends_in_event: bool,
    pub group: usize,
}

/// A curve at one of its times.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub time: f64,
    pub at_risk: usize,
    pub events: usize,
    pub censored: usize,
    /// With Greenwood's variance, on the log-log scale.
    pub survival: Estimate,
}

fn sizes(spells: &[Spell], groups: usize) -> Vec<usize> {
    let mut sizes = vec![0; groups];
    for spell in spells {
        sizes[spell.group] += 1;
    }
    sizes
}

/// Each group's curve. The spells are sorted by time and then by group.
pub fn kaplan_meier(spells: &[Spell], groups: usize) -> Vec<Vec<Moment>> {
    let (mut curves, mut left) = (vec![vec![]; groups], sizes(spells, groups));
    let mut running = vec![(1.0, 0.0); groups];
    for run in spells.chunk_by(|a, b| a.time == b.time && a.group == b.group) {
        let Spell { time, group, .. } = run[0];
        let (at_risk, events) = (
            left[group],
            run.iter().filter(|spell| spell.ends_in_event).count(),
        );
        let (share, variance): &mut (f64, f64) = &mut running[group];
        *share *= 1.0 - events as f64 / at_risk as f64;
        *variance += events as f64 / at_risk as f64 / (at_risk - events) as f64;
        let power = (NORMAL_95 * variance.sqrt() / share.ln()).exp();
        let survival = Estimate {
            value: *share,
            low: share.powf(1.0 / power),
            high: share.powf(power),
        };
        curves[group].push(Moment {
            time,
            at_risk,
            events,
            censored: run.len() - events,
            survival,
        });
        left[group] -= run.len();
    }
    curves
}

/// When the curve, and each edge of its band, falls to a half. If it rests there, it is the middle
/// of that stretch.
pub fn median(curve: &[Moment]) -> Estimate {
    const SLACK: f64 = 1e-9;
    let when = |height: fn(&Estimate) -> f64| {
        let first = |limit: f64| {
            Some(
                curve
                    .iter()
                    .find(|moment| height(&moment.survival) < limit)?
                    .time,
            )
        };
        first(0.5 + SLACK).map_or(f64::NAN, |reached| {
            reached.midpoint(first(0.5 - SLACK).unwrap_or(reached))
        })
    };
    Estimate {
        value: when(|at| at.value),
        low: when(|at| at.low),
        high: when(|at| at.high),
    }
}

/// The test, and for each group its events as a multiple of those expected. The spells are sorted
/// by time.
pub fn log_rank(spells: &[Spell], groups: usize) -> (Test, Vec<f64>) {
    let (mut left, mut all) = (sizes(spells, groups), spells.len() as f64);
    let (mut observed, mut expected) = (vec![0.0; groups], vec![0.0; groups]);
    let mut covariance = vec![vec![0.0; groups]; groups];
    for run in spells.chunk_by(|a, b| a.time == b.time) {
        let events = run.iter().filter(|spell| spell.ends_in_event).count() as f64;
        let spread = if all > 1.0 {
            events * (all - events) / (all - 1.0)
        } else {
            0.0
        };
        for a in (0..groups).filter(|_| events > 0.0) {
            let share = left[a] as f64 / all;
            expected[a] += events * share;
            for b in 0..=a {
                covariance[a][b] += spread * share * (f64::from(a == b) - left[b] as f64 / all);
            }
        }
        for spell in run {
            observed[spell.group] += f64::from(spell.ends_in_event);
            left[spell.group] -= 1;
        }
        all -= run.len() as f64;
    }
    let excess = Vec::from_iter(observed.iter().zip(&expected).map(|(seen, due)| seen - due));
    // The excesses add up to 0, so one of the groups that were ever at risk tells nothing new.
    let told = Vec::from_iter((0..groups).filter(|group| expected[*group] > 0.0).skip(1));
    let (statistic, rank) =
        Symmetric::from_fn(groups, |a, b| covariance[a][b].into()).distance(&excess, &told);
    let ratios = observed.iter().zip(&expected).map(|(seen, due)| seen / due);
    (Test::chi_square(statistic, rank as f64), ratios.collect())
}
