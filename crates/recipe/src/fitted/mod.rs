//! Fitted steps: what a step learned, as a value that can be stored and applied to other rows.

mod bins;
mod calendar;
mod categories;
mod fences;
mod fill;
mod join;
mod scale;
mod step;
mod text;
mod window;

pub use bins::{Bins, Edge};
pub use calendar::earlier_rows;
pub use categories::Levels;
pub use fences::Fence;
pub use fill::{Donors, FillValues};
pub use join::{LookUp, joined, matching};
pub use scale::{ColumnScaler, Components, scaled_data};
pub use step::{Assign, Conversion, Fitted, Rename, evaluated};
pub use text::{CommonValues, Spellings};
