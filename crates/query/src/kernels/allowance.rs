//! How much text one function may make, so that nested ones cannot fill the memory.

use notebook::format::bytes;
use notebook::{Result, refuse};
use table::Column;
use table::limits::{CELL_BYTES, MADE_TEXT_BYTES};

const FREE: usize = 100;

/// The bytes that a column in the making may still take.
pub struct Allowance(usize);

/// Refuses a text of this length, if it is too long for a cell.
pub fn fits_a_cell(length: usize) -> Result<()> {
    if length > CELL_BYTES {
        refuse!(
            "a text would be longer than {}, which is the limit for a cell.",
            bytes(CELL_BYTES as f64)
        );
    }
    Ok(())
}

impl Allowance {
    /// Text that only passes through is not held against the function.
    pub fn for_a_call(arguments: &[Column]) -> Self {
        let given = arguments
            .iter()
            .filter_map(Column::dictionary)
            .map(|texts| texts.bytes())
            .max();
        Self(MADE_TEXT_BYTES.saturating_add(given.unwrap_or(0)))
    }

    /// Counts a text of this length. Short ones are free, since the limit on rows bounds them.
    pub fn spend(&mut self, length: usize) -> Result<()> {
        fits_a_cell(length)?;
        let Some(left) = self.0.checked_sub(length.saturating_sub(FREE)) else {
            refuse!(
                "the texts would take more than {}, which is the limit. Filter the rows first.",
                bytes(MADE_TEXT_BYTES as f64)
            );
        };
        self.0 = left;
        Ok(())
    }
}
