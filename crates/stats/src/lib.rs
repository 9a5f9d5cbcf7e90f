//! Statistics of plain numbers. Knows nothing of tables or models.

mod describe;
mod distributions;
mod moving;
mod sampling;

pub use describe::{
    Line, Moments, extent, greatest, least, mean, present, quantile, quantiles, ranks, sorted,
};
pub use distributions::{chi_square_p, t_95, t_test_p};
pub use moving::moving_means;
pub use sampling::{pick, seeded, shuffled};
