//! The formats that another crate reads and writes, so that a browser can fetch it when needed.

use crate::decoder::LegacyEncodings;
use crate::raw::Raw;
use crate::reader::Reader;
use notebook::Result;
use table::Table;

/// A format whose reader and writer are large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BinaryFormat {
    /// Also the tables of web pages.
    Workbook,
    /// Also Arrow.
    Parquet,
    /// SPSS, Stata and SAS, which are only read.
    Labelled,
}

/// Reaches the readers and writers of [`BinaryFormat`]s, wherever they run.
pub trait Formats: LegacyEncodings {
    /// `bytes` gives the whole file. It is not called until the reader is there to take them.
    fn read(
        &self,
        format: BinaryFormat,
        bytes: &dyn Fn() -> Result<Vec<u8>>,
        reader: &mut Reader,
    ) -> Result<Vec<Raw>>;

    /// The table as a file's bytes.
    fn write(&self, format: BinaryFormat, table: &Table) -> Result<Vec<u8>>;

    /// A workbook with a sheet for each table, under as much of its name as Excel allows.
    fn write_sheets(&self, sheets: &[(String, Table)]) -> Result<Vec<u8>>;
}
