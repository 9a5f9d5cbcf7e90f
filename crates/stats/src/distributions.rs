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

/// How many standard errors a 95% interval reaches to each side.
pub fn t_95(freedom: f64) -> f64 {
    // Past this the quantile is the normal one to five digits, and statrs's search is less exact.
    const MOST_FREEDOM: f64 = 1e5;
    StudentsT::new(0.0, 1.0, freedom.min(MOST_FREEDOM))
        .map_or(f64::NAN, |curve| curve.inverse_cdf(0.975))
}
