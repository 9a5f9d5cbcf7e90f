//! Forecasts of evenly spaced numbers. It knows nothing of tables or of calendars.

mod averages;
mod backtest;
mod blend;
mod fitting;
mod gaps;
mod intermittent;
mod naive;
mod outlook;
mod path;
mod seasons;
mod smoothing;
mod theta;
mod unusual;

pub use backtest::{Backtest, Rival, Round};
pub use blend::Method;
pub use naive::Guess;
pub use outlook::{Cycle, FEWEST_VALUES, Outlook, Series, forecast};
pub use path::Path;
pub use seasons::can_be_learned;
pub use unusual::Unusual;
