//! Tests that go by the order of the values. They are exact where SciPy's defaults are.

use crate::outcome::{Contrast, Estimate, Test, holm, pairs};
use stats::{NORMAL_95, Sample, normal_p, ranks, sorted};

/// Mann-Whitney's test is exact if a group has no more rows than this, and there are no ties.
const FEW_IN_A_GROUP: usize = 8;
/// Wilcoxon's is exact up to so many rows; and with ties or zeros, up to the second.
const FEW_PAIRS: usize = 50;
const FEW_TIED_PAIRS: usize = 13;

/// The sum of t³ − t over the runs of equal values.
fn ties(values: &[f64]) -> f64 {
    let sorted = sorted(values);
    let runs = sorted.chunk_by(|a, b| a == b).map(|run| run.len() as f64);
    runs.map(|run| run * run * run - run).sum()
}

/// Groups, ranked together.
struct Ranked {
    rows: f64,
    sizes: Vec<f64>,
    mean_ranks: Vec<f64>,
    /// That of one rank, less what ties take from it.
    variance: f64,
    has_ties: bool,
}

impl Ranked {
    fn of(groups: &[&[f64]]) -> Self {
        let all = groups.concat();
        let (rows, ties) = (all.len() as f64, ties(&all));
        let mut ranks = ranks(&all).into_iter();
        let mean_rank =
            |group: &&[f64]| ranks.by_ref().take(group.len()).sum::<f64>() / group.len() as f64;
        Self {
            rows,
            sizes: groups.iter().map(|group| group.len() as f64).collect(),
            mean_ranks: groups.iter().map(mean_rank).collect(),
            variance: (rows * (rows + 1.0) - ties / (rows - 1.0)) / 12.0,
            has_ties: ties > 0.0,
        }
    }
}

/// Running sums, as shares of `total`.
fn cumulated(mut ways: Vec<f64>, total: f64) -> Vec<f64> {
    let mut below = 0.0;
    for each in &mut ways {
        below += *each / total;
        *each = below;
    }
    ways
}

/// The chance of each U or less, up to the middle one: the coefficients of a Gaussian binomial.
fn exact_u(small: usize, large: usize) -> Vec<f64> {
    let (mut ways, mut total) = (vec![0.0; small * large / 2 + 1], 1.0);
    ways[0] = 1.0;
    for taken in 1..=small {
        for u in (large + taken..ways.len()).rev() {
            ways[u] -= ways[u - large - taken];
        }
        for u in taken..ways.len() {
            ways[u] += ways[u - taken];
        }
        total *= (large + taken) as f64 / taken as f64;
    }
    cumulated(ways, total)
}

/// The chance of each sum of signed ranks or less, in halves.
fn exact_w(ranks: &[f64]) -> Vec<f64> {
    let mut ways = vec![0.0; ranks.len() * (ranks.len() + 1) + 1];
    ways[0] = 1.0;
    for halves in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for sum in (halves..ways.len()).rev() {
            ways[sum] += ways[sum - halves];
        }
    }
    cumulated(ways, 2f64.powi(ranks.len() as i32))
}

/// Whole numbers that sort as the numbers do, and the way back.
fn place_of(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

/// The `nth` least, from 1, of some values that are too many to list. `at_most` counts them.
fn nth_least(nth: f64, at_most: &dyn Fn(f64) -> f64) -> f64 {
    let number = |place: i64| f64::from_bits(place_of(place) as u64);
    let [mut low, mut high] = [f64::MIN, f64::MAX].map(|end| place_of(end.to_bits() as i64));
    while low + 1 < high {
        let middle = low.midpoint(high);
        if at_most(number(middle)) >= nth {
            high = middle;
        } else {
            low = middle;
        }
    }
    number(high) + 0.0
}

/// The median of `count` such values, and those that are `outer` from each end.
fn hodges_lehmann(count: f64, outer: f64, at_most: &dyn Fn(f64) -> f64) -> Estimate {
    let nth = |nth: f64| nth_least(nth, at_most);
    let middle = (count + 1.0) / 2.0;
    let [low, high] = if outer < 1.0 {
        [f64::NAN; 2]
    } else {
        [outer, count + 1.0 - outer].map(nth)
    };
    Estimate {
        value: nth(middle.floor()).midpoint(nth(middle.ceil())),
        low,
        high,
    }
}

/// The number of pairs whose difference is at most `limit`. Both lists are sorted.
fn differences_up_to(a: &[f64], b: &[f64], limit: f64) -> f64 {
    let (mut start, mut count) = (0, 0u64);
    for value in a {
        while start < b.len() && value - b[start] > limit {
            start += 1;
        }
        count += (b.len() - start) as u64;
    }
    count as f64
}

/// How many of the least results have less than a 2.5% chance together.
fn rare(cumulative: impl Iterator<Item = f64>) -> f64 {
    cumulative.take_while(|chance| *chance < 0.025).count() as f64
}

/// The U of the first group, and the median of all differences between the two.
pub fn mann_whitney(a: &[f64], b: &[f64]) -> Contrast {
    let ranked = Ranked::of(&[a, b]);
    let (size, count) = (a.len() as f64, a.len() as f64 * b.len() as f64);
    let u = (2.0 * size * (ranked.mean_ranks[0] - (size + 1.0) / 2.0)).round() / 2.0;
    let (small, large) = (a.len().min(b.len()), a.len().max(b.len()));
    let (p, outer) = if small <= FEW_IN_A_GROUP && !ranked.has_ties {
        let chances = exact_u(small, large);
        (
            2.0 * chances[u.min(count - u) as usize],
            rare(chances.into_iter()),
        )
    } else {
        let deviation = (ranked.variance * count / ranked.rows).sqrt();
        let distance = ((u - count / 2.0).abs() - 0.5).max(0.0);
        (
            normal_p(distance / deviation),
            (count / 2.0 - 0.5 - NORMAL_95 * deviation).ceil(),
        )
    };
    let (a, b) = (sorted(a), sorted(b));
    Contrast {
        difference: hodges_lehmann(count, outer, &|limit| differences_up_to(&a, &b, limit)),
        test: Test::exact(u, p),
    }
}

/// The chance that a value of `a` is above one of `b`, where a tie counts half. The interval is
/// DeLong's, on the scale of log odds.
pub fn superiority(a: &[f64], b: &[f64]) -> Estimate {
    let beaten = |own: &[f64], others: &[f64]| {
        let others = sorted(others);
        let share = |value: &f64| {
            let below = others.partition_point(|other| other < value);
            (below + others.partition_point(|other| other <= value)) as f64
                / 2.0
                / others.len() as f64
        };
        Sample::of(&Vec::from_iter(own.iter().map(share)))
    };
    let (wins, losses) = (beaten(a, b), beaten(b, a));
    let (value, error) = (wins.mean, (wins.uncertainty + losses.uncertainty).sqrt());
    let odds = Estimate::around(
        (value / (1.0 - value)).ln(),
        NORMAL_95 * error / value / (1.0 - value),
    );
    Estimate {
        value,
        ..odds.map(|odds| 1.0 / (1.0 + (-odds).exp()))
    }
}

/// Wilcoxon's signed-rank test, and the rank-biserial correlation. Zeros are left out of both, and
/// of the typical difference.
pub fn wilcoxon(differences: &[f64]) -> (Contrast, f64) {
    let changes = sorted(&Vec::from_iter(
        differences.iter().copied().filter(|each| *each != 0.0),
    ));
    let sizes = Vec::from_iter(changes.iter().map(|change| change.abs()));
    let (ranks, ties, rows) = (ranks(&sizes), ties(&sizes), changes.len() as f64);
    let falls = changes.partition_point(|change| *change < 0.0);
    let (total, above) = (
        rows * (rows + 1.0) / 2.0,
        ranks[falls..].iter().sum::<f64>(),
    );
    let statistic = above.min(total - above);
    let is_plain = ties == 0.0 && changes.len() == differences.len();
    let (p, outer) = if differences.len() <= if is_plain { FEW_PAIRS } else { FEW_TIED_PAIRS } {
        let chances = exact_w(&ranks);
        (
            2.0 * chances[(2.0 * statistic) as usize],
            rare(chances.into_iter().step_by(2)),
        )
    } else {
        let deviation = ((total * (2.0 * rows + 1.0) - ties / 4.0) / 12.0).sqrt();
        (
            normal_p((statistic - total / 2.0) / deviation),
            (total / 2.0 - NORMAL_95 * deviation).ceil(),
        )
    };
    // The means of each two values count each pair twice, and a value with itself once.
    let opposite = Vec::from_iter(changes.iter().rev().map(|change| -change));
    let at_most = |limit: f64| {
        let alone = changes.partition_point(|change| change + change <= limit) as f64;
        (differences_up_to(&changes, &opposite, limit) + alone) / 2.0
    };
    let difference = hodges_lehmann(total, outer, &at_most).map(|sum| sum / 2.0);
    (
        Contrast {
            difference,
            test: Test::exact(statistic, p),
        },
        2.0 * above / total - 1.0,
    )
}

/// Where each group's values stand among all of them.
pub fn mean_ranks(groups: &[Vec<f64>]) -> Vec<f64> {
    Ranked::of(&Vec::from_iter(groups.iter().map(Vec::as_slice))).mean_ranks
}

/// Kruskal and Wallis's test, and with `follows_up` Dunn's for each of the [`pairs`], with Holm's
/// correction. Their differences are of mean ranks.
pub fn kruskal(groups: &[Vec<f64>], follows_up: bool) -> (Test, Vec<Contrast>) {
    let Ranked {
        rows,
        sizes,
        mean_ranks,
        variance,
        ..
    } = Ranked::of(&Vec::from_iter(groups.iter().map(Vec::as_slice)));
    let distance = |(size, rank): (&f64, &f64)| size * (rank - (rows + 1.0) / 2.0).powi(2);
    let statistic = sizes.iter().zip(&mean_ranks).map(distance).sum::<f64>() / variance;
    let dunn = |(a, b): (usize, usize)| {
        let difference = mean_ranks[a] - mean_ranks[b];
        let z = difference / (variance / sizes[a] + variance / sizes[b]).sqrt();
        Contrast {
            difference: Estimate::around(difference, f64::NAN),
            test: Test::exact(z, normal_p(z)),
        }
    };
    let mut contrasts = Vec::from_iter(pairs(if follows_up { groups.len() } else { 0 }).map(dunn));
    holm(&mut Vec::from_iter(
        contrasts.iter_mut().map(|each| &mut each.test.p),
    ));
    (
        Test::chi_square(statistic, groups.len() as f64 - 1.0),
        contrasts,
    )
}
