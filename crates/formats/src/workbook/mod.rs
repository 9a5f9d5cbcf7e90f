//! Workbooks and the tables of web pages, through calamine and rust_xlsxwriter for the most part.

mod book;
mod cells;
mod choice;
mod html;
mod merges;
mod ods;
mod own;
mod read;
mod repack;
mod write;
mod xls;
mod xml;
mod xml_2003;

pub use read::read;
pub use write::{write, write_sheets};
