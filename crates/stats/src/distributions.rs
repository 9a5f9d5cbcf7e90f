//! How likely a test statistic is by chance.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

/// The chance of a statistic at least this large.
pub fn chi_square_p(statistic: f64, freedom: f64) -> f64 {
    ChiSquared::new(freedom)
        .ok()
        .filter(|_| statistic.is_finite())
        .map_or(f64::NAN, |curve| curve.sf(statistic))
}

/// Two-sided.
pub fn t_test_p(t: f64, freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, freedom)
        .ok()
        .filter(|_| !t.is_nan())
        .map_or(f64::NAN, |curve| 2.0 * curve.sf(t.abs().min(1e100)))
}
