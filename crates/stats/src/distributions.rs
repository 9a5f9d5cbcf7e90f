//! How likely a test statistic is by chance.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};
use statrs::function::beta::checked_beta_reg;
use statrs::function::erf::erfc;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::{SQRT_2, TAU};

pub use statrs::function::factorial::ln_factorial;

/// How many standard errors a normal 95% interval reaches to each side.
pub const NORMAL_95: f64 = 1.959963984540054;
/// Past this, t is the normal distribution to eight digits, and statrs is less exact than that.
const MOST_FREEDOM: f64 = 1e8;

/// The chance of a statistic at least this large.
pub fn chi_square_p(statistic: f64, freedom: f64) -> f64 {
    ChiSquared::new(freedom)
        .ok()
        .filter(|_| statistic.is_finite())
        .map_or(f64::NAN, |curve| curve.sf(statistic))
}

/// Two-sided. With infinite freedom it is the normal distribution's.
pub fn t_test_p(t: f64, freedom: f64) -> f64 {
    if freedom > MOST_FREEDOM {
        return normal_p(t);
    }
    StudentsT::new(0.0, 1.0, freedom)
        .ok()
        .filter(|_| !t.is_nan())
        .map_or(f64::NAN, |curve| 2.0 * curve.sf(t.abs().min(1e100)))
}

/// Two-sided.
pub fn normal_p(z: f64) -> f64 {
    erfc(z.abs() / SQRT_2)
}

/// The chance of an F at least this large.
pub fn f_p(f: f64, above: f64, below: f64) -> f64 {
    if below > MOST_FREEDOM {
        return chi_square_p(f * above, above);
    }
    if (above + below).is_nan() {
        return f64::NAN;
    }
    // statrs's own F takes 1 less a number near 1, and so loses small chances.
    checked_beta_reg(below / 2.0, above / 2.0, below / (below + above * f)).unwrap_or(f64::NAN)
}

/// The statistic above 0 whose chance is `p`, where `chance` falls as the statistic grows.
pub fn critical(p: f64, chance: &dyn Fn(f64) -> f64) -> f64 {
    let miss = |at: f64| (chance(at).max(1e-300) / p).ln();
    let (mut low, mut high) = ((0.0, -p.ln()), (2.0, miss(2.0)));
    while high.1 > 0.0 && high.0 < 1e100 {
        (low, high) = (high, (2.0 * high.0, miss(2.0 * high.0)));
    }
    // False position, which halves the miss of an end that stays.
    for _ in 0..100 {
        let at = (low.0 * high.1 - high.0 * low.1) / (high.1 - low.1);
        let new = (at, miss(at));
        if new.1.abs() < 1e-12 || new.1.is_nan() || (at - high.0).abs() < at * 1e-14 {
            return at;
        }
        low = if new.1 * high.1 < 0.0 {
            high
        } else {
            (low.0, low.1 / 2.0)
        };
        high = new;
    }
    high.0
}

/// How many standard errors a 95% interval reaches to each side.
pub fn t_95(freedom: f64) -> f64 {
    critical(0.05, &|t| t_test_p(t, freedom))
}

/// The chance that so many normal values span more than `width`.
fn range_p(width: f64, groups: i32) -> f64 {
    const STEP: f64 = 0.2;
    let below = |z: f64| erfc(-z / SQRT_2) / 2.0;
    let mut sum = 0.0;
    for at in -45..=45 {
        let top = width / 2.0 + f64::from(at) * STEP;
        let (under_top, under_bottom) = (below(top), below(top - width));
        let all_within = (-(under_bottom / under_top).min(1.0)).ln_1p() * f64::from(groups - 1);
        sum -= (-top * top / 2.0).exp() * under_top.powi(groups - 1) * all_within.exp_m1();
    }
    sum * STEP * f64::from(groups) / TAU.sqrt()
}

/// The studentised range, which statrs lacks. Both of its integrals are of smooth bells, on which
/// the trapezoid rule is exact to many digits.
pub struct StudentisedRange {
    groups: usize,
    /// The inner integral at each logarithm of a width, since the outer ones share their points.
    known: RefCell<BTreeMap<u64, f64>>,
}

impl StudentisedRange {
    /// Of so many means.
    pub fn new(groups: usize) -> Self {
        Self {
            groups,
            known: RefCell::default(),
        }
    }

    fn wider_than(&self, log_width: f64) -> f64 {
        let work_out = || range_p(log_width.exp().min(100.0), self.groups as i32);
        *self
            .known
            .borrow_mut()
            .entry(log_width.to_bits())
            .or_insert_with(work_out)
    }

    /// The chance of a range of at least `q`.
    pub fn p(&self, q: f64, freedom: f64) -> f64 {
        const NEGLIGIBLE: f64 = -36.0;
        if q.is_nan() || freedom.is_nan() || freedom <= 0.0 {
            return f64::NAN;
        }
        let log_q = q.clamp(1e-100, 1e100).ln();
        let step = (0.4 / freedom.sqrt()).min(0.08).log2().floor().exp2();
        let middle = (log_q / step).round() * step;
        let (mut sum, mut total) = (0.0, 0.0);
        for (start, direction) in [(middle, step), (middle - step, -step)] {
            for log_width in (0..).map(|steps| start + f64::from(steps) * direction) {
                let log_deviation = log_width - log_q;
                let density = freedom * (log_deviation - (2.0 * log_deviation).exp_m1() / 2.0);
                if density < NEGLIGIBLE {
                    break;
                }
                sum += density.exp() * self.wider_than(log_width);
                total += density.exp();
            }
        }
        (sum / total).min(1.0)
    }
}
