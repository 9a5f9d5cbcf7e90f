//! Which of a column's texts stand for missing.

use notebook::steps::Source;
use table::Column;
use table::parse::is_missing_marker;

/// By the step's own list, if it has one.
pub fn is_marker(step: &Source, text: &str) -> bool {
    if step.missing.is_empty() {
        is_missing_marker(text)
    } else {
        text.is_empty() || step.missing.iter().any(|marker| marker == text)
    }
}

/// The other distinct texts, trimmed, each with its code.
pub fn filled<'c>(step: &Source, column: &'c Column) -> impl Iterator<Item = (u32, &'c str)> {
    let texts = column
        .dictionary()
        .into_iter()
        .flat_map(|dictionary| dictionary.texts().map(str::trim));
    (1..).zip(texts).filter(|(_, text)| !is_marker(step, text))
}
