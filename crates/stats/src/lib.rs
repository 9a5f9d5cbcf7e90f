//! Statistics of plain numbers. Knows nothing of tables or models.

mod describe;
mod distributions;
mod fitting;
mod moving;
mod precise;
mod sampling;
mod sorting;
mod weighted;

pub use describe::{
    Line, Moments, extent, greatest, least, mean, present, quantile, quantiles, ranks, sorted,
};
pub use distributions::{
    NORMAL_95, StudentisedRange, chi_square_p, critical, f_p, ln_factorial, normal_p, t_95,
    t_test_p,
};
pub use fitting::best_weights;
pub use moving::{Paired, Total, sliding};
pub use precise::Precise;
pub use sampling::{pick, seeded, shuffled};
pub use sorting::sort_by_whole;
pub use weighted::{Sample, share_error, weighted_quantile};
