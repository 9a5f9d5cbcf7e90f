//! Putting columns of different types below one another.

use crate::column::Column;
use crate::parse::convert::widened;
use notebook::Kind;
use notebook::schema::shared_kind;

/// End to end, in the type that they share. A part with no values fits any.
pub fn stack(parts: &[Column]) -> Option<Column> {
    let has_values = |part: &&Column| {
        !part.traits.untyped && (part.kind != Kind::Text || part.missing_count() < part.len())
    };
    let first = parts
        .iter()
        .find(has_values)
        .or(parts.iter().find(|part| !part.traits.untyped))
        .unwrap_or(&parts[0]);
    let kind = parts
        .iter()
        .filter(has_values)
        .try_fold(first.kind, |kind, part| shared_kind(kind, part.kind))?;
    Some(
        Column::stacked(
            &parts
                .iter()
                .map(|part| widened(part, kind))
                .collect::<Vec<_>>(),
        )
        .named(&parts[0].name)
        .made_from(parts),
    )
}

/// As [`stack`], with the parts' details and orders. Says whether they share no type, and are text.
pub fn stack_or_text(parts: &[Column]) -> (Column, bool) {
    let shared = stack(parts);
    let is_mixed = shared.is_none();
    let as_text = || Vec::from_iter(parts.iter().map(|part| widened(part, Kind::Text)));
    let mut stacked = shared
        .unwrap_or_else(|| Column::stacked(&as_text()))
        .made_from(parts);
    for part in parts {
        stacked = stacked.inheriting(&part.details);
    }
    let orders: Vec<Vec<String>> = parts.iter().filter_map(Column::own_order).collect();
    if stacked.kind == Kind::Text && !orders.is_empty() {
        stacked = stacked.ordered_as(&orders.concat());
    }
    (stacked, is_mixed)
}
