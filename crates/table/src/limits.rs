//! What Quern refuses to attempt. docs/limits.md lists the same figures.

use notebook::format::bytes;
use notebook::{Problem, Result, refuse};

/// Delimited text that is read whole, after unpacking.
pub const TEXT_BYTES: u64 = 1_000_000_000;
/// Formats that are read whole: JSON, Parquet, spreadsheets and zip archives.
pub const WHOLE_FILE_BYTES: u64 = 500_000_000;
/// The most columns that a table can have.
pub const COLUMNS: usize = 20_000;
/// The longest text in a cell.
pub const CELL_BYTES: usize = 10_000_000;
/// The text that one function adds, or that one sheet's cells hold.
pub const MADE_TEXT_BYTES: usize = 500_000_000;
/// The longest name of a column that nested objects make.
pub const NAME_BYTES: usize = 10_000;
/// How deep the objects and lists of a JSON file can lie.
pub const NESTING: usize = 64;
/// One table or matrix. A browser gives a worker 4 GB in all.
pub const TABLE_BYTES: f64 = 2e9;
/// Results are evicted, and recomputed when needed, past this.
pub const CACHE_BYTES: usize = 1_600_000_000;

/// Of a file that is read in pieces: the rows that are gathered into one table.
pub const GATHERED_BYTES: f64 = 4.2e8;
/// Of such a file: the values that are kept for a summary's medians.
pub const CONDENSED_BYTES: f64 = 6.5e8;

/// What the refusal of anything that is too large to hold ends with.
pub const SAMPLE_CURE: &str =
    "Work on a sample of it here, and export the notebook to Spark for the whole.";

/// Whether a sample would mend a problem.
pub fn needs_a_sample(problem: &Problem) -> bool {
    problem.message.ends_with(SAMPLE_CURE)
}

/// Refuses an amount that is over its limit, so that it [`needs_a_sample`].
pub fn too_large_to_hold(amount: f64, limit: f64) -> Result<()> {
    if amount > limit {
        refuse!("It is too large to hold. {SAMPLE_CURE}");
    }
    Ok(())
}

/// Refuses work that would need so many bytes, if that is too many.
pub fn fits(size: f64, what: &str, cure: &str) -> Result<()> {
    if size > TABLE_BYTES {
        refuse!(
            "{what} would need about {} of memory, and the limit is {}. {cure}",
            bytes(size),
            bytes(TABLE_BYTES)
        );
    }
    Ok(())
}

/// As [`fits`], for a table of this shape.
pub fn table_fits(rows: f64, columns: usize, what: &str, cure: &str) -> Result<()> {
    if columns > COLUMNS {
        let [columns, most] = [columns, COLUMNS].map(notebook::format::count);
        refuse!("{what} would have {columns} columns, and the limit is {most}. {cure}");
    }
    fits(
        rows * columns as f64 * 8.0,
        &format!("{what}, with {} rows,", notebook::format::number(rows)),
        cure,
    )
}

/// Refuses a file that is wider than the limit.
pub fn too_many_columns(columns: usize) -> Result<()> {
    if columns > COLUMNS {
        refuse!(
            "It has more than {} columns, which is the limit. Check the separator, or save fewer \
             columns.",
            notebook::format::count(COLUMNS)
        );
    }
    Ok(())
}
