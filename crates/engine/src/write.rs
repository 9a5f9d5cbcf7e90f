//! A table as CSV, Excel, JSON or Parquet, in a form that reads back the same.

use notebook::Result;
use notebook::protocol::TableFormat;
use parts::Linked;
use table::Table;

/// The table as a file's bytes.
pub fn write(table: &Table, format: TableFormat) -> Result<Vec<u8>> {
    files::write(table, format, &Linked)
}
