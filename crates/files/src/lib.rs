//! Files as tables, and tables as files. Delimited text and JSON are here; [`Formats`] has the
//! rest.

mod binary;
mod bundle;
mod clocks;
mod decoder;
mod delimited;
mod dotted;
mod encoding;
mod flattened;
mod guard;
mod infer;
mod json;
pub mod layout;
mod load;
mod raw;
mod reader;
mod records;
mod signatures;
mod source;
mod write;

pub use binary::{BinaryFormat, Formats};
pub use bundle::{bundle, zipped};
pub use clocks::names_a_length;
pub use decoder::LegacyEncodings;
pub use flattened::Flattened;
pub use load::{Loaded, load};
pub use raw::Raw;
pub use reader::{Reader, too_many_columns};
pub use source::{File, archive, damaged, unpacked};
pub use write::{unwritable, write};
