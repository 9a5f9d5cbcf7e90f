//! How sure a correlation is.

use crate::outcome::{Contrast, Estimate, Test};
use stats::{NORMAL_95, t_test_p};

/// The test by t, and the interval by Fisher's z. For ranks that has Bonett and Wright's variance.
pub fn assess(coefficient: f64, rows: usize, of_ranks: bool) -> Contrast {
    let (square, rows) = (coefficient * coefficient, rows as f64);
    let statistic = coefficient * ((rows - 2.0) / (1.0 - square)).sqrt();
    let variance = if of_ranks { 1.0 + square / 2.0 } else { 1.0 } / (rows - 3.0);
    let reach = if rows > 3.0 {
        NORMAL_95 * variance.sqrt()
    } else {
        f64::NAN
    };
    Contrast {
        difference: Estimate {
            value: coefficient,
            ..Estimate::around(coefficient.atanh(), reach).map(f64::tanh)
        },
        test: Test {
            statistic,
            freedom: vec![rows - 2.0],
            p: t_test_p(statistic, rows - 2.0),
        },
    }
}
