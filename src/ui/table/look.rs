//! How a table looks.

use notebook::Cell;
use notebook::steps::Role;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Each header shows its column's distribution.
    Data,
    /// Statistics or a single row, whose own distribution would say nothing.
    Summary,
}

impl Look {
    pub fn of(cell: &Cell, rows: usize, has_totals: bool) -> Self {
        let keeps_rows =
            ["sql", "model", "predict", "kmeans", "dbscan"].contains(&cell.step.as_str());
        if rows <= 1 || has_totals || (cell.role() == Role::Branch && !keeps_rows) {
            Self::Summary
        } else {
            Self::Data
        }
    }

    /// How many rows show until more are asked for.
    pub fn usual_rows(self, cell: &Cell) -> usize {
        match (cell.role(), self) {
            // Under a summary a step has few rows, and they are what it is read for.
            (Role::Flow, _) if cell.input.is_empty() && cell.step != "edit_cells" => 4,
            (_, Self::Data) => 10,
            (_, Self::Summary) => 14,
        }
    }

    pub fn header_height(self) -> f64 {
        if self == Self::Data { 76.0 } else { 32.0 }
    }
}
