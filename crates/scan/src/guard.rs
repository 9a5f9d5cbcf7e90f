//! Keeps a spreadsheet from running the text of a CSV file as formulas.

use table::parse::is_typed;

/// Whether a spreadsheet would run the text as a formula. Text that only looks guarded counts too,
/// so that guarding can be undone.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Without the apostrophe that guards it.
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(text)
}

/// Whether a name would be misread without quotes.
pub fn name_needs_quotes(name: &str) -> bool {
    needs_guard(name)
        || is_typed(name)
        || name.contains([
            ',', ';', '|', '"', '\n', '\r', '\t', '#', '[', '{', '<', '=',
        ])
}
