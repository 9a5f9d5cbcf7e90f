//! What several summaries start with.

use table::Column;

/// The columns' names, as a column.
pub fn names<'a>(columns: impl IntoIterator<Item = &'a Column>) -> Column {
    Column::of_labels(columns.into_iter().map(|column| &column.name)).named("column")
}
