//! Linear, logistic and Poisson regression, with what it takes to judge each term.

mod covariance;
mod design;
mod family;
mod findings;
mod fit;

pub use covariance::Errors;
pub use design::{Design, Variable};
pub use family::Family;
pub use findings::Findings;
pub use fit::{Problem, Standing};
