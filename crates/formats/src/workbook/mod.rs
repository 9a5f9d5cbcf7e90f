//! Excel and OpenDocument workbooks, through calamine and rust_xlsxwriter.

mod read;
mod write;

pub use read::read;
pub use write::write;
