//! Excel and OpenDocument workbooks, through calamine and rust_xlsxwriter for the most part.

mod book;
mod cells;
mod ods;
mod own;
mod read;
mod write;
mod xls;

pub use read::read;
pub use write::write;
