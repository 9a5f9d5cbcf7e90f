//! Summaries of a list of numbers. NaN is missing, in and out.

/// The values that are not NaN.
pub fn present(values: &[f64]) -> impl Iterator<Item = f64> + Clone + '_ {
    values.iter().copied().filter(|value| !value.is_nan())
}

/// That of the values which are present.
pub fn mean(values: &[f64]) -> f64 {
    let (count, sum) =
        present(values).fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    sum / count
}

/// The least and the greatest; the wrong way round if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| {
        (
            if value < low { value } else { low },
            if value > high { value } else { high },
        )
    };
    values
        .into_iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// The low end of the [`extent`].
pub fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    let (low, _) = extent(values);
    low
}

/// The high end of the [`extent`].
pub fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    let (_, high) = extent(values);
    high
}

/// The values that are present, in ascending order.
pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<f64> = present(values).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

/// Interpolates between the two nearest values. Reorders `values`, which must have no gaps.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return f64::NAN;
    }
    let place = share * (values.len() - 1) as f64;
    let (_, low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    if place.fract() == 0.0 {
        *low
    } else {
        *low + (least(above.iter().copied()) - *low) * place.fract()
    }
}

/// By linear interpolation, as NumPy does by default.
pub fn quantiles<const N: usize>(values: &[f64], shares: [f64; N]) -> [f64; N] {
    let mut values: Vec<f64> = present(values).collect();
    shares.map(|share| quantile(&mut values, share))
}

/// A mean that is measured from the first value, so that a constant has no spread at all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Centre {
    first: f64,
    gaps: f64,
    pub count: f64,
}

impl Centre {
    #[inline]
    pub(crate) fn add(&mut self, value: f64) {
        if self.count == 0.0 {
            self.first = value;
        }
        self.gaps += value - self.first;
        self.count += 1.0;
    }

    pub(crate) fn mean(self) -> f64 {
        self.first + self.gaps / self.count
    }
}

/// The count, the mean, and the sums of the second to fourth powers of the deviations.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    pub count: f64,
    pub mean: f64,
    powers: [f64; 3],
}

impl Moments {
    /// Those of the values which are present.
    pub fn of(values: &[f64]) -> Self {
        let (rough, count) = (mean(values), present(values).count() as f64);
        // The second pass removes the first's rounding error, so that a constant has no spread at
        // all.
        let mean = rough + present(values).map(|value| value - rough).sum::<f64>() / count;
        let add = |[two, three, four]: [f64; 3], gap: f64| {
            [
                two + gap * gap,
                three + gap * gap * gap,
                four + gap * gap * gap * gap,
            ]
        };
        Self {
            count,
            mean,
            powers: present(values)
                .map(|value| value - mean)
                .fold([0.0; 3], add),
        }
    }

    /// Those of each of so many groups, given each value's group.
    pub fn by_group(values: &[f64], of_value: &[u32], groups: usize) -> Vec<Self> {
        let pairs = || {
            values
                .iter()
                .zip(of_value)
                .filter(|(value, _)| !value.is_nan())
        };
        let mut centres = vec![Centre::default(); groups];
        for (value, group) in pairs() {
            centres[*group as usize].add(*value);
        }
        let start = |centre: Centre| Self {
            count: centre.count,
            mean: centre.mean(),
            powers: [0.0; 3],
        };
        let mut all = Vec::from_iter(centres.into_iter().map(start));
        for (value, group) in pairs() {
            let Self {
                mean,
                powers: [two, three, four],
                ..
            } = &mut all[*group as usize];
            let (gap, square) = (value - *mean, (value - *mean) * (value - *mean));
            (*two, *three, *four) = (
                *two + square,
                *three + square * gap,
                *four + square * square,
            );
        }
        all
    }

    /// Those of both their values.
    pub fn merged(self, other: Self) -> Self {
        let (a, b) = (self.count, other.count);
        if a == 0.0 || b == 0.0 {
            return if a == 0.0 { other } else { self };
        }
        let (count, gap) = (a + b, other.mean - self.mean);
        let ([a2, a3, a4], [b2, b3, b4], step) = (self.powers, other.powers, gap / count);
        let between = gap * step * a * b;
        let third = between * step * (a - b) + 3.0 * step * (a * b2 - b * a2);
        let fourth = between * step * step * (a * a - a * b + b * b)
            + 6.0 * step * step * (a * a * b2 + b * b * a2)
            + 4.0 * step * (a * b3 - b * a3);
        Self {
            count,
            mean: self.mean + step * b,
            powers: [a2 + b2 + between, a3 + b3 + third, a4 + b4 + fourth],
        }
    }

    /// Divided by the count.
    pub fn population_variance(self) -> f64 {
        self.powers[0] / self.count
    }

    /// Divided by one less than the count.
    pub fn variance(self) -> f64 {
        if self.count < 2.0 {
            f64::NAN
        } else {
            self.powers[0] / (self.count - 1.0)
        }
    }

    /// The square root of [`Self::variance`].
    pub fn deviation(self) -> f64 {
        self.variance().sqrt()
    }

    /// How much longer one tail is than the other.
    pub fn skewness(self) -> f64 {
        self.count.sqrt() * self.powers[1] / self.powers[0].powf(1.5)
    }

    /// How much heavier the tails are than a normal distribution's.
    pub fn kurtosis(self) -> f64 {
        self.count * self.powers[2] / self.powers[0].powi(2) - 3.0
    }
}

/// A straight-line fit over the rows that have both values.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub slope: f64,
    pub intercept: f64,
    pub correlation: f64,
}

impl Line {
    /// The least-squares line.
    pub fn through(x: &[f64], y: &[f64]) -> Self {
        let pairs = || x.iter().zip(y).filter(|(x, y)| !x.is_nan() && !y.is_nan());
        let (x0, y0) = pairs().next().map_or((0.0, 0.0), |(x, y)| (*x, *y));
        let [count, dx, dy] = pairs().fold([0.0; 3], |[count, dx, dy], (x, y)| {
            [count + 1.0, dx + (x - x0), dy + (y - y0)]
        });
        let (x_mean, y_mean) = (x0 + dx / count, y0 + dy / count);
        let [xx, xy, yy] = pairs()
            .map(|(x, y)| (x - x_mean, y - y_mean))
            .fold([0.0; 3], |[xx, xy, yy], (x, y)| {
                [xx + x * x, xy + x * y, yy + y * y]
            });
        Self {
            slope: xy / xx,
            intercept: y_mean - x_mean * xy / xx,
            correlation: (xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0),
        }
    }
}

/// Ranks from 1, with ties sharing their mean rank.
pub fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, u32)> = values
        .iter()
        .copied()
        .zip(0..)
        .filter(|(value, _)| !value.is_nan())
        .collect();
    order.sort_unstable_by(|(a, _), (b, _)| a.total_cmp(b));
    let (mut ranks, mut below) = (vec![f64::NAN; values.len()], 0.0);
    for tie in order.chunk_by(|(a, _), (b, _)| a == b) {
        for (_, row) in tie {
            ranks[*row as usize] = below + (tie.len() + 1) as f64 / 2.0;
        }
        below += tie.len() as f64;
    }
    ranks
}
