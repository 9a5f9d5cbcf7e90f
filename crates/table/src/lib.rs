//! Columns on polars-core, and the operations that steps, queries and charts are made of.

mod appender;
mod builder;
pub mod collation;
mod column;
mod dictionary;
mod encoding;
pub mod find;
mod footprint;
pub mod format;
pub mod glance;
pub mod ids;
mod inheritance;
mod interner;
mod lift;
pub mod limits;
pub mod naming;
pub mod ops;
pub mod parse;
pub mod periods;
mod scaler;
pub mod sketch;
mod stacking;
mod table;
mod traits;
mod value;

pub use appender::Appender;
pub use builder::Builder;
pub use column::{Column, NO_ROW, NO_WHOLE};
pub use dictionary::Dictionary;
pub use footprint::{Footprint, Ledger};
pub use interner::Interner;
pub use polars_buffer::Buffer;
pub use scaler::Scaler;
pub use table::{FREQUENCY, Table, require_distinct, rows_where};
pub use traits::{Apart, Family, Origin, Parent, Reach, Traits};
pub use value::{DAY, Value, date_of, days_of};
