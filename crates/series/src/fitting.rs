//! Fits exponential smoothing with one kind of trend, at several speeds of the level side by side.

use crate::averages::centred;

/// How much of each error the level takes in.
const LEVEL_GAINS: [f64; LANES] = [0.01, 0.07, 0.16, 0.28, 0.43, 0.6, 0.8, 1.0];
const LANES: usize = 8;
/// The starting slope is held towards 0, as if by so many periods that had none.
const SLOPE_DOUBT: f64 = 6.0;
/// The log odds in favour of errors that grow with the level, as most real ones do.
const FOR_PROPORTION: f64 = 5.0;
/// After each so many periods, what is left of the start is dropped if it is tiny. Arithmetic on
/// numbers that have shrunk to near the least float is very slow.
const STRETCH: usize = 16;

type Lanes = [f64; LANES];

/// How the slope changes.
#[derive(Clone, Copy, PartialEq)]
pub struct Trend {
    /// The share of the level's change that the slope takes in.
    pub gain: f64,
    /// The share of the slope that is left a period later.
    pub damping: f64,
}

impl Trend {
    pub const NONE: Self = Self {
        gain: 0.0,
        damping: 0.0,
    };
    pub const FIXED: Self = Self {
        gain: 0.0,
        damping: 1.0,
    };
}

#[derive(Clone, Copy)]
pub struct State {
    pub level: f64,
    slope: f64,
}

impl State {
    fn ahead(self, damped_steps: f64) -> f64 {
        self.level + damped_steps * self.slope
    }
}

/// A state for each of the level's gains.
struct States {
    levels: Lanes,
    slopes: Lanes,
}

impl States {
    fn new(level: f64, slope: f64) -> Self {
        Self {
            levels: [level; LANES],
            slopes: [slope; LANES],
        }
    }

    /// Takes in a value, and gives the errors of its forecasts.
    #[inline(always)]
    fn step(&mut self, value: f64, trend: Trend) -> Lanes {
        let mut errors = [0.0; LANES];
        for lane in 0..LANES {
            let slope = trend.damping * self.slopes[lane];
            errors[lane] = value - self.levels[lane] - slope;
            let change = LEVEL_GAINS[lane] * errors[lane];
            self.levels[lane] += slope + change;
            self.slopes[lane] = slope + trend.gain * change;
        }
        errors
    }

    fn drop_tiny(&mut self) {
        for each in self.levels.iter_mut().chain(&mut self.slopes) {
            *each = if each.abs() < 1e-12 { 0.0 } else { *each };
        }
    }
}

/// How the size of the errors goes with the level.
pub struct Noise {
    /// For each period, one over its variance, where the next has 1.
    weights: Vec<f64>,
    log_weight: f64,
    /// The power of the level that the errors' size goes by.
    power: f64,
}

impl Noise {
    fn even(periods: usize) -> Self {
        Self {
            weights: vec![1.0; periods],
            log_weight: 0.0,
            power: 0.0,
        }
    }

    /// Errors that are even, in proportion to the level, or between: whichever is likeliest for
    /// a level that follows the values closely.
    pub fn of(values: &[f64]) -> Self {
        let even = Self::even(values.len());
        if stats::least(values.iter().copied()) <= 0.0 {
            return even;
        }
        let (mut level, mut log_shares) = (centred(values, 3)[0].max(values[0]), vec![]);
        for value in values {
            log_shares.push(level.ln());
            level += 0.4 * (value - level);
        }
        let by_power = |power: f64| {
            let logs = log_shares
                .iter()
                .map(|then| 2.0 * power * (level.ln() - then));
            Self {
                weights: logs.clone().map(f64::exp).collect(),
                log_weight: logs.sum(),
                power,
            }
        };
        let scored = [even, by_power(0.5), by_power(1.0)].map(|noise| {
            let fits = fit(values, Trend::FIXED, &noise);
            (
                stats::greatest(fits.iter().map(|fit| fit.log_weight))
                    + noise.power * FOR_PROPORTION,
                noise,
            )
        });
        let (_, likeliest) = scored
            .into_iter()
            .max_by(|(a, _), (b, _)| a.total_cmp(b))
            .expect("there are three");
        likeliest
    }
}

/// One setting, with the starting level and slope that suit it best.
pub struct Fit {
    level_gain: f64,
    trend: Trend,
    pub last: State,
    /// That of the next error.
    variance: f64,
    power: f64,
    /// The logarithm of its likelihood, but for a constant.
    pub log_weight: f64,
    /// What is left in the last state of the doubt in the starting level, and in the slope.
    doubts: [State; 2],
}

/// The weighted sums of products of three errors: those of the values, and those that a unit of
/// starting level and a unit of starting slope cause.
#[derive(Default)]
struct Products {
    own: Lanes,
    own_level: Lanes,
    own_slope: Lanes,
    level: Lanes,
    level_slope: Lanes,
    slope: Lanes,
}

/// A fit for each gain of the level. The errors are linear in the starting state, so least squares
/// finds that exactly.
pub fn fit(values: &[f64], trend: Trend, noise: &Noise) -> [Fit; LANES] {
    let mut own = States::new(values[0], 0.0);
    let (mut of_level, mut of_slope) = (States::new(1.0, 0.0), States::new(0.0, 1.0));
    let mut sums = Products::default();
    for (values, weights) in values.chunks(STRETCH).zip(noise.weights.chunks(STRETCH)) {
        for (value, weight) in values.iter().zip(weights) {
            let errors = own.step(*value, trend);
            let (by_level, by_slope) = (of_level.step(0.0, trend), of_slope.step(0.0, trend));
            for lane in 0..LANES {
                let (error, level, slope) = (errors[lane], by_level[lane], by_slope[lane]);
                sums.own[lane] += weight * error * error;
                sums.own_level[lane] += weight * error * level;
                sums.own_slope[lane] += weight * error * slope;
                sums.level[lane] += weight * level * level;
                sums.level_slope[lane] += weight * level * slope;
                sums.slope[lane] += weight * slope * slope;
            }
        }
        of_level.drop_tiny();
        of_slope.drop_tiny();
    }
    let (freedom, held) = ((values.len() - 1) as f64, SLOPE_DOUBT * noise.weights[0]);
    std::array::from_fn(|lane| {
        // The level is solved for first, and the slope from what that leaves.
        let (of_levels, shared) = (sums.level[lane], sums.level_slope[lane] / sums.level[lane]);
        let of_slopes = sums.slope[lane] - shared * sums.level_slope[lane] + held;
        let slope = (shared * sums.own_level[lane] - sums.own_slope[lane]) / of_slopes;
        let alone = -sums.own_level[lane] / of_levels;
        let explained = alone * alone * of_levels + slope * slope * of_slopes;
        let squares = (sums.own[lane] - explained).max(1e-14 * sums.own[lane] + 1e-30);
        let left_of = |level: f64, slope: f64| State {
            level: level * of_level.levels[lane] + slope * of_slope.levels[lane],
            slope: level * of_level.slopes[lane] + slope * of_slope.slopes[lane],
        };
        let start = left_of(alone - shared * slope, slope);
        let unknown = (of_levels * of_slopes / held).ln();
        Fit {
            level_gain: LEVEL_GAINS[lane],
            trend,
            last: State {
                level: own.levels[lane] + start.level,
                slope: own.slopes[lane] + start.slope,
            },
            variance: squares / freedom,
            power: noise.power,
            log_weight: (noise.log_weight - freedom * squares.ln() - unknown) / 2.0,
            doubts: [
                left_of(1.0 / of_levels.sqrt(), 0.0),
                left_of(-shared / of_slopes.sqrt(), 1.0 / of_slopes.sqrt()),
            ],
        }
    })
}

impl Fit {
    /// The forecast and its variance for each period ahead.
    pub fn ahead(&self, horizon: usize) -> impl Iterator<Item = (f64, f64)> {
        let (mut steps, mut carried) = (0.0, 1.0);
        (0..horizon).map(move |_| {
            steps = self.trend.damping * (1.0 + steps);
            let forecast = self.last.ahead(steps);
            let of_start: f64 = self
                .doubts
                .iter()
                .map(|doubt| doubt.ahead(steps).powi(2))
                .sum();
            let rise = (forecast - self.last.level) / (self.last.level.abs() + f64::MIN_POSITIVE);
            let growth = 1.0 + self.power * rise.clamp(0.0, 2.0);
            let variance = self.variance * growth * growth * (carried + of_start);
            carried += (self.level_gain * (1.0 + self.trend.gain * steps)).powi(2);
            (forecast, variance)
        })
    }
}
