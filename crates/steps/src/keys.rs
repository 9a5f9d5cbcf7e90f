//! Which columns two tables are best matched on.

use notebook::Kind;
use notebook::schema::{bare_name, shared_kind};
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use table::ids::is_named_like_an_id;
use table::ops::groups::Groups;
use table::{Column, Table};

const COLUMNS: usize = 40;
/// The rows that are looked at, in all of a table's columns together.
const CELLS: usize = 300_000;
const MOST_KEYS: usize = 4;

/// What a column's first rows hold.
struct Sample<'a> {
    column: &'a Column,
    /// Hashes, in which case and the spaces around a text play no part.
    values: HashSet<u64>,
    /// The share of the rows that have a value of their own.
    variety: f64,
}

fn samples(table: &Table) -> Vec<Sample<'_>> {
    let sample = |column| {
        let column: &Column = column;
        let hash = |row: usize| {
            let mut hasher = DefaultHasher::new();
            let text = column.get(row).text()?;
            text.trim()
                .trim_end_matches(" 00:00:00")
                .to_lowercase()
                .hash(&mut hasher);
            Some(hasher.finish())
        };
        let values = HashSet::from_iter((0..table.rows).filter_map(hash));
        Sample {
            column,
            variety: values.len() as f64 / table.rows.max(1) as f64,
            values,
        }
    };
    table.columns.iter().take(COLUMNS).map(sample).collect()
}

/// How likely two columns are to be a key. 0 if they cannot be.
fn merit(own: &Sample, other: &Sample, same_names: bool) -> f64 {
    let [a, b] = [own, other].map(|each| bare_name(&each.column.name));
    let is_named_alike = a == b;
    let are_ids = [own, other]
        .iter()
        .all(|each| is_named_like_an_id(&each.column.name));
    // Whole numbers overlap by chance, and amounts are no keys.
    let could_be = match shared_kind(own.column.kind, other.column.kind) {
        _ if same_names && own.column.name != other.column.name => false,
        Some(Kind::Text | Kind::Date | Kind::Datetime) => true,
        Some(Kind::Integer) => is_named_alike || are_ids || a.ends_with(&b) || b.ends_with(&a),
        shared => shared.is_some() && is_named_alike && are_ids,
    };
    if !could_be {
        return 0.0;
    }
    let shared = own.values.intersection(&other.values).count() as f64;
    let overlap = shared / own.values.len().min(other.values.len()).max(1) as f64;
    let naming = 1.0 + f64::from(is_named_alike) + 0.5 * f64::from(are_ids);
    let variety = if same_names {
        own.variety.min(other.variety)
    } else {
        0.3 * own.variety + 0.7 * other.variety
    };
    (overlap + 0.05 * f64::from(is_named_alike)) * (0.1 + variety) * naming
}

/// Pairs of names. After the best come others of one name, while neither table's rows are told
/// apart.
pub fn proposed(own: &Table, other: &Table, same_names: bool) -> Vec<[String; 2]> {
    let [own, other] =
        [own, other].map(|table| table.head(CELLS / table.columns.len().clamp(1, COLUMNS)));
    let (left, right) = (samples(&own), samples(&other));
    let mut pairs = vec![];
    for a in &left {
        pairs.extend(
            right
                .iter()
                .map(|b| (merit(a, b, same_names), [a.column, b.column])),
        );
    }
    pairs.retain(|(merit, _)| *merit > 0.0);
    notebook::sorting::arrange(&mut pairs, |(a, _), (b, _)| b.total_cmp(a));

    let mut keys: Vec<[&Column; 2]> = vec![];
    for (_, [a, b]) in pairs {
        let tells_apart = |side: usize| {
            let columns = Vec::from_iter(keys.iter().map(|key| key[side]));
            Groups::of(&columns, columns[0].len()).len() == columns[0].len()
        };
        if keys.len() == MOST_KEYS
            || (!keys.is_empty() && (tells_apart(1) || (!same_names && tells_apart(0))))
        {
            break;
        }
        let is_new = keys
            .iter()
            .all(|key| key[0].name != a.name && key[1].name != b.name);
        if keys.is_empty() || (is_new && bare_name(&a.name) == bare_name(&b.name)) {
            keys.push([a, b]);
        }
    }
    Vec::from_iter(
        keys.into_iter()
            .map(|key| key.map(|column| column.name.clone())),
    )
}
