//! Several rows of a header, as one name and one label for each column.

use super::rows::{Row, cell, filled, is_gap};
use scan::syntax::is_ruler;
use std::collections::HashSet;
use std::ops::Range;

/// What survey tools write under a question that has one column.
const FILLERS: [&str; 2] = ["Response", "Open-Ended Response"];
/// A name that starts with more than this does not show its end in a table's header.
const LONG_START: usize = 30;

const UNITS: &str = "% ‰ # $ € £ ° °c °f degc deg c f k m mm cm km µm um nm in ft mi m2 m² m3 m³ \
    km2 km² ha l ml g kg mg µg ug t lb lbs oz s ms sec min h hr hrs hours d days months yr years \
    degrees pa hpa kpa mpa mbar mb bar psi mmhg v mv volts a ma w kw mw kwh mwh j kj kcal n kn hz \
    khz rpm mph kph knots bpm ppm ppb ppt psu ntu db usd eur gbp pct percent count utc ts rn";

/// One row of names, with the runs of its cells that are known to be merged, from the left.
#[derive(Clone, Copy)]
pub struct Tier<'a> {
    pub row: &'a Row,
    pub merged: &'a [Range<usize>],
}

/// Whether a cell is a unit, or the pattern of a date.
pub fn is_unit(text: &str) -> bool {
    if is_gap(text) {
        return false;
    }
    let text = text.to_lowercase();
    let is_wrapped = ["()", "[]"]
        .iter()
        .any(|pair| text.starts_with(&pair[..1]) && text.ends_with(&pair[1..]));
    let is_pattern = ["yy", "hh:", "mm:ss"]
        .iter()
        .any(|part| text.contains(part))
        && text.bytes().all(|c| b"ymdhst-/.: ".contains(&c));
    let mut parts = text.split(['/', ' ', '·', '*']);
    is_wrapped
        || is_pattern
        || parts.all(|part| {
            let bare = part.trim_end_matches(['^', '-', '1', '2', '3', '²', '³']);
            UNITS.split(' ').any(|unit| unit == bare)
        })
}

/// Each column's cells from the top down. A blank takes the cell to its left where that spans it.
fn parts<'a>(tiers: &[Tier<'a>]) -> Vec<Vec<&'a str>> {
    let width = tiers.iter().map(|tier| tier.row.len()).max().unwrap_or(0);
    let is_exact = tiers.iter().any(|tier| !tier.merged.is_empty());
    let mut columns: Vec<Vec<&str>> = vec![];
    for at in 0..width {
        let own: Vec<&str> = tiers.iter().map(|tier| cell(tier.row, at)).collect();
        let mut spread = own.clone();
        for (level, tier) in tiers.iter().enumerate().filter(|_| at > 0) {
            let is_spanned = if is_exact {
                let before = tier.merged.partition_point(|run| run.start < at);
                tier.merged[..before].last().is_some_and(|run| at < run.end)
            } else {
                own[..=level].iter().all(|part| part.is_empty())
                    && own[level..].iter().any(|part| !part.is_empty())
                    && columns[at - 1][level + 1..]
                        .iter()
                        .any(|part| !part.is_empty())
            };
            if is_spanned {
                spread[level] = columns[at - 1][level];
            }
        }
        columns.push(spread);
    }
    // Over the name of its index, pandas writes the names of the rows of names.
    if let ([_, _, .., last], Some(first)) = (tiers, columns.first_mut())
        && filled(last.row) == 1
        && !last.row[0].is_empty()
    {
        *first = vec![&last.row[0]];
    }
    for parts in &mut columns {
        parts.retain(|part| !part.is_empty() && !part.starts_with("Unnamed: "));
        parts.dedup();
        if parts.len() > 1 {
            parts.pop_if(|last| FILLERS.contains(last));
        }
    }
    columns
}

/// Each column's name.
pub fn joined(tiers: &[Tier]) -> Vec<String> {
    match tiers {
        [only] => only.row.clone(),
        _ => parts(tiers).iter().map(|parts| parts.join(" ")).collect(),
    }
}

/// How many different names the rows give.
pub fn distinct(tiers: &[Tier]) -> usize {
    let names = joined(tiers).into_iter().filter(|name| !name.is_empty());
    names.collect::<HashSet<_>>().len()
}

/// Whether a row is for programs: import ids, hashtags, widths such as 15s, or a ruler.
pub fn is_machinery(row: &Row) -> bool {
    let all = |test: &dyn Fn(&str) -> bool| row.iter().all(|cell| cell.is_empty() || test(cell));
    let is_tag = |cell: &str| {
        cell.strip_prefix('#').is_some_and(|tag| {
            tag.starts_with(char::is_lowercase)
                && tag
                    .bytes()
                    .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || b"+_ ".contains(&c))
        })
    };
    let is_width = |cell: &str| {
        cell.strip_suffix(['s', 'n', 'd'])
            .is_some_and(|width| width.parse::<u8>().is_ok())
    };
    let gives_widths = all(&is_width) && row.concat().contains('n') && row.concat().contains('s');
    gives_widths
        || all(&|cell| cell.starts_with("{\"ImportId\""))
        || (all(&is_ruler) && row.concat().contains("---"))
        || (filled(row) > 1 && all(&is_tag))
}

/// From the rows under the names. A unit alone would say too little, so it follows the name.
pub fn labels(tiers: &[Tier], under: &[&Row]) -> Vec<String> {
    let telling = || under.iter().filter(|row| !is_machinery(row));
    let are_units =
        |row: &&&Row| row.iter().filter(|cell| is_unit(cell)).count() * 2 >= filled(row);
    let (units, words) = (
        telling().find(are_units),
        telling().next().filter(|row| !are_units(row)),
    );
    let label = |(at, parts): (usize, Vec<&str>)| {
        let name = parts.join(" ");
        let long = match (words.map_or("", |row| cell(row, at)), &parts[..]) {
            ("", [start @ .., end]) if start.concat().len() > LONG_START => {
                format!("{end}: {}", start.join(" "))
            }
            ("", _) => name.clone(),
            (words, _) => words.into(),
        };
        let label = match units
            .map_or("", |row| cell(row, at))
            .trim_matches(['(', ')', '[', ']'])
        {
            "" | "-" => long,
            unit => format!("{long} ({unit})"),
        };
        if label == name {
            String::new()
        } else {
            label.split_whitespace().collect::<Vec<_>>().join(" ")
        }
    };
    parts(tiers).into_iter().enumerate().map(label).collect()
}
