//! Files as tables, and tables as files. Delimited text and JSON are here; [`Formats`] has the
//! rest.

mod agreement;
mod arff;
mod batches;
mod binary;
mod bundle;
mod centuries;
mod clocks;
mod decoder;
mod delimited;
mod dotted;
mod encoding;
mod entries;
mod flattened;
mod infer;
mod json;
pub mod layout;
mod load;
mod markers;
mod overrides;
mod pieces;
mod raw;
mod reader;
mod respell;
mod row_groups;
mod shape;
mod signatures;
mod source;
mod stack;
mod write;

pub use batches::{Batched, Batches};
pub use binary::{BinaryFormat, Formats};
pub use bundle::{bundle, zipped};
pub use centuries::future_years;
pub use clocks::names_a_length;
pub use decoder::LegacyEncodings;
pub use encoding::guessed_encoding;
pub use entries::is_about_the_data;
pub use flattened::Flattened;
pub use load::{Loaded, load};
pub use raw::Raw;
pub use reader::{Reader, Stretch};
pub use row_groups::MARK as PARQUET_MARK;
pub use scan::guard::needs_guard;
pub use source::{File, archive, damaged, unpacked};
pub use write::{unwritable, write};
