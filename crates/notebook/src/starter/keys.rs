//! The keys that a join or a comparison starts with.

use crate::document::Cell;
use crate::schema::{ColumnInfo, Kind, find};
use serde_json::{Value as Json, json};

/// Gives a cell the proposed pairs of columns, of its input and the other table. A join that was to
/// match on similar text or on an earlier time gets a key of that kind.
pub fn take_keys(cell: &mut Cell, pairs: &[[String; 2]], columns: &[Vec<ColumnInfo>; 2]) {
    if cell.step == "compare" {
        cell.settings
            .insert("keys".into(), pairs.iter().map(|[own, _]| &**own).collect());
        return;
    }
    let earlier = cell.settings.get("keys").and_then(Json::as_array);
    let wanted = |by: &str| earlier.into_iter().flatten().any(|key| key["by"] == by);
    let (by, suits): (&str, fn(Kind) -> bool) = match (wanted("earlier"), wanted("similar")) {
        (true, _) => ("earlier", Kind::is_time),
        (_, true) => ("similar", |kind| kind == Kind::Text),
        _ => ("equal", |_| false),
    };
    let is_special =
        |[own, _]: &&[String; 2]| find(&columns[0], own).is_ok_and(|own| suits(own.kind));
    let first = |side: usize| {
        Some(
            columns[side]
                .iter()
                .find(|column| suits(column.kind))?
                .name
                .clone(),
        )
    };
    let special = pairs
        .iter()
        .find(is_special)
        .cloned()
        .or_else(|| Some([first(0)?, first(1)?]));
    let equal = pairs
        .iter()
        .filter(|pair| Some(*pair) != special.as_ref() && by != "similar");
    let mut keys = Vec::from_iter(equal.map(|[own, other]| json!({"column": own, "other": other})));
    keys.extend(special.map(|[own, other]| json!({"column": own, "by": by, "other": other})));
    if !keys.is_empty() {
        cell.settings.insert("keys".into(), keys.into());
    }
}
