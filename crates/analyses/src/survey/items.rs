//! What the columns of one question are called.

use notebook::battery::{question, short_names};
use notebook::result::AnalysisPlan;
use notebook::steps::or;
use table::Column;

/// As many groups as a chart has colours.
pub const MOST_GROUPS: usize = 10;

fn titles<'a>(columns: &[&'a Column]) -> Vec<&'a str> {
    columns
        .iter()
        .map(|column| or(&column.details.label, &column.name))
        .collect()
}

/// Each column's label or name, without the question that they share.
pub fn item_names(columns: &[&Column]) -> Vec<String> {
    let short = short_names(&titles(columns));
    let are_distinct = short
        .iter()
        .enumerate()
        .all(|(at, name)| !short[..at].contains(name));
    if are_distinct {
        short
    } else {
        columns.iter().map(|column| column.name.clone()).collect()
    }
}

/// The question that the columns share, as a chart's title.
pub fn heading(columns: &[&Column]) -> String {
    let titles = titles(columns);
    let shared = question(&titles);
    let first = shared.split_inclusive('?').next().unwrap_or(shared);
    first
        .trim_end_matches([' ', ':', '-', '[', '(', '_'])
        .into()
}

/// A plan that tells the exporters the items' names.
pub fn plan(columns: &[&Column], names: &[String]) -> AnalysisPlan {
    let each = columns
        .iter()
        .zip(names)
        .map(|(column, name)| (column.name.clone(), Some(name.clone())));
    AnalysisPlan {
        columns: each.collect(),
        ..AnalysisPlan::default()
    }
}
