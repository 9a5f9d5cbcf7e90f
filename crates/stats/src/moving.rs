//! Figures over a window that moves along a list.

use crate::describe::Centre;
use std::ops::Range;

/// For each window, its items merged. Windows whose ends never go back cost a step or two each,
/// however wide they are.
///
/// A window is the end of one block of items and the start of the next. Nothing is ever subtracted,
/// so a value that has left the window leaves no rounding error behind.
pub fn sliding<T: Copy>(
    windows: &[Range<u32>],
    empty: T,
    item: &dyn Fn(usize) -> T,
    merge: fn(T, T) -> T,
    each: &mut dyn FnMut(T),
) {
    // The block's last item, its last two, and so on; and all that has come after it.
    let (mut ends, mut block_end, mut after, mut seen) = (vec![], 0, empty, 0);
    for window in windows {
        let (start, end) = (window.start as usize, window.end as usize);
        if start >= end {
            each(empty);
            continue;
        }
        if start >= block_end || block_end - start > ends.len() || end < seen {
            ends.clear();
            for at in (start..end).rev() {
                ends.push(merge(item(at), ends.last().copied().unwrap_or(empty)));
            }
            (block_end, after, seen) = (end, empty, end);
        }
        after = (seen..end).fold(after, |so_far, at| merge(so_far, item(at)));
        seen = end;
        each(merge(ends[block_end - start - 1], after));
    }
}

/// A sum that keeps what rounding would lose, and the number of its terms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Total {
    rough: f64,
    lost: f64,
    pub count: f64,
}

impl Total {
    /// That of one value, or of none if it is missing.
    #[inline]
    pub fn of(value: f64) -> Self {
        if value.is_nan() {
            return Self::default();
        }
        Self {
            rough: value,
            lost: 0.0,
            count: 1.0,
        }
    }

    /// That of both their terms.
    #[inline]
    pub fn merged(self, other: Self) -> Self {
        let rough = self.rough + other.rough;
        let added = rough - self.rough;
        let lost = (self.rough - (rough - added)) + (other.rough - added);
        Self {
            rough,
            lost: self.lost + (other.lost + lost),
            count: self.count + other.count,
        }
    }

    /// Missing if there are no terms.
    pub fn sum(self) -> f64 {
        if self.count > 0.0 {
            self.rough + self.lost
        } else {
            f64::NAN
        }
    }
}

/// What a correlation needs to know of some pairs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Paired {
    count: f64,
    means: [f64; 2],
    /// The sums of the deviations' products: x with x, x with y, and y with y.
    products: [f64; 3],
}

impl Paired {
    /// That of one pair, or of none if either value is missing.
    pub fn of(x: f64, y: f64) -> Self {
        if x.is_nan() || y.is_nan() {
            return Self::default();
        }
        Self {
            count: 1.0,
            means: [x, y],
            products: [0.0; 3],
        }
    }

    /// That of each of so many groups, given each pair's group.
    pub fn by_group(x: &[f64], y: &[f64], of_pair: &[u32], groups: usize) -> Vec<Self> {
        let pairs = || {
            x.iter()
                .zip(y)
                .zip(of_pair)
                .filter(|((x, y), _)| !x.is_nan() && !y.is_nan())
        };
        let mut centres = vec![[Centre::default(); 2]; groups];
        for ((x, y), group) in pairs() {
            let [of_x, of_y] = &mut centres[*group as usize];
            of_x.add(*x);
            of_y.add(*y);
        }
        let start = |both: [Centre; 2]| Self {
            count: both[0].count,
            means: both.map(Centre::mean),
            products: [0.0; 3],
        };
        let mut all = Vec::from_iter(centres.into_iter().map(start));
        for ((x, y), group) in pairs() {
            let Self {
                means,
                products: [xx, xy, yy],
                ..
            } = &mut all[*group as usize];
            let (x, y) = (x - means[0], y - means[1]);
            (*xx, *xy, *yy) = (*xx + x * x, *xy + x * y, *yy + y * y);
        }
        all
    }

    /// That of both their pairs.
    pub fn merged(self, other: Self) -> Self {
        if self.count == 0.0 || other.count == 0.0 {
            return if self.count == 0.0 { other } else { self };
        }
        let count = self.count + other.count;
        let [x, y] = [0, 1].map(|at| other.means[at] - self.means[at]);
        let (share, between) = (other.count / count, [x * x, x * y, y * y]);
        Self {
            count,
            means: [self.means[0] + x * share, self.means[1] + y * share],
            products: [0, 1, 2].map(|at| {
                self.products[at] + other.products[at] + between[at] * self.count * share
            }),
        }
    }

    /// Pearson's.
    pub fn correlation(self) -> f64 {
        let [xx, xy, yy] = self.products;
        (xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::describe::{Line, Moments};

    fn slid<T: Copy>(
        windows: &[Range<u32>],
        empty: T,
        item: &dyn Fn(usize) -> T,
        merge: fn(T, T) -> T,
    ) -> Vec<T> {
        let mut all = vec![];
        sliding(windows, empty, item, merge, &mut |merged| all.push(merged));
        all
    }

    #[test]
    fn any_windows_give_the_figures_of_their_values() {
        let mut dice = fastrand::Rng::with_seed(1);
        let mut value = |_| {
            if dice.u8(..5) == 0 {
                f64::NAN
            } else {
                dice.f64() * 10.0
            }
        };
        let [x, y]: [[f64; 40]; 2] = [(); 2].map(|()| std::array::from_fn(&mut value));
        let mut windows = Vec::from_iter((0..40).map(|end: u32| end.saturating_sub(7)..end));
        windows.extend(
            (0..200)
                .map(|_| dice.u32(..40))
                .zip((0..40).cycle())
                .map(|(a, b)| a.min(b)..b),
        );
        let totals = slid(
            &windows,
            Total::default(),
            &|at| Total::of(x[at]),
            Total::merged,
        );
        let moments = slid(
            &windows,
            Moments::of(&[]),
            &|at| Moments::of(&x[at..=at]),
            Moments::merged,
        );
        let pairs = slid(
            &windows,
            Paired::default(),
            &|at| Paired::of(x[at], y[at]),
            Paired::merged,
        );
        for (at, window) in windows.iter().enumerate() {
            let [x, y] = [&x, &y].map(|all| &all[window.start as usize..window.end as usize]);
            let whole = Moments::of(x);
            for (got, want) in [
                (totals[at].sum() / totals[at].count, whole.mean),
                (moments[at].variance(), whole.variance()),
                (moments[at].skewness(), whole.skewness()),
                (moments[at].kurtosis(), whole.kurtosis()),
                (pairs[at].correlation(), Line::through(x, y).correlation),
            ] {
                assert!(
                    (got - want).abs() < 1e-9 || (got.is_nan() && want.is_nan()),
                    "{window:?}: {got} {want}"
                );
            }
        }
    }

    #[test]
    fn a_huge_value_leaves_no_trace() {
        let values = [1e20, 1.0, 2.0, 3.0];
        let totals = slid(
            &[0..2, 1..3, 2..4],
            Total::default(),
            &|at| Total::of(values[at]),
            Total::merged,
        );
        assert_eq!([totals[1].sum(), totals[2].sum()], [3.0, 5.0]);
    }
}
