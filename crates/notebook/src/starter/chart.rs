//! Columns that suit each kind of chart.

use crate::field::Setting;
use crate::field::form::{Settings, Usual};
use crate::result::{Nature, Numbering};
use crate::schema::Kind;
use crate::starter::candidates::{Candidate, amounts_without_ids, best};
use crate::steps::ChartKind::{
    *, {self},
};
use serde_json::json;

fn kind_of(settings: &Settings) -> ChartKind {
    settings
        .get("kind")
        .and_then(|kind| ChartKind::read(kind).ok())
        .unwrap_or(Auto)
}

fn named<'a>(columns: &'a [Candidate], starts: &[&str]) -> Option<&'a Candidate> {
    columns.iter().find(|column| {
        starts
            .iter()
            .any(|start| column.name.to_lowercase().starts_with(start))
    })
}

fn chosen<'a>(settings: &Settings, key: &str, columns: &'a [Candidate]) -> Option<&'a Candidate> {
    columns
        .iter()
        .find(|column| settings.get(key).is_some_and(|name| *name == *column.name))
}

fn is_continuous(column: &&Candidate) -> bool {
    column.kind.is_continuous()
}

fn usual_x(kind: ChartKind, columns: &[Candidate]) -> Option<&Candidate> {
    let category = || best(columns.iter(), Usual::Category);
    match kind {
        Histogram | Density | Scatter => best(columns.iter().filter(is_continuous), Usual::Amount),
        Line | Area => best(columns.iter().filter(is_continuous), Usual::Time),
        Box | Violin => category().filter(|column| column.nature == Nature::Few),
        PointMap => named(columns, &["lon", "lng"]),
        StateMap => named(columns, &["state"]).or_else(category),
        WorldMap => named(columns, &["country", "nation", "iso"]).or_else(category),
        PairPlot | Correlations => None,
        Auto | Bar if let Some(periods) = columns.iter().find(|column| column.has_period) => {
            Some(periods)
        }
        // A short table with no repeats is a summary, whose first column names its rows.
        _ => category()
            .filter(|column| column.nature == Nature::Few && !column.kind.is_numeric())
            .or_else(|| {
                columns
                    .first()
                    .filter(|column| column.kind == Kind::Text && columns.len() <= 3)
            })
            .or_else(category),
    }
}

fn usual_y<'a>(
    kind: ChartKind,
    x: Option<&Candidate>,
    columns: &'a [Candidate],
) -> Option<&'a Candidate> {
    let others = || {
        columns
            .iter()
            .filter(|column| x.is_none_or(|x| x.name != column.name))
    };
    let sums = !matches!(kind, Scatter | Box | Violin);
    let amount = || {
        best(
            others().rev().filter(|column| {
                column.kind.is_numeric() && (column.sketch.numbering == Numbering::Amounts || !sums)
            }),
            Usual::Amount,
        )
    };
    match kind {
        Scatter | Line | Area | Box | Violin => amount(),
        HeatMap => best(others(), Usual::Category),
        PointMap => named(columns, &["lat"]),
        Histogram | Density | PairPlot | Correlations => None,
        // Counting names that never repeat would show nothing.
        _ => amount().filter(|_| {
            x.is_some_and(|x| x.has_period || (x.kind == Kind::Text && x.nature == Nature::Id))
        }),
    }
}

/// Chooses X and Y, where the settings have not.
pub(super) fn start(settings: &mut Settings, columns: &[Candidate], picked: Option<&str>) {
    let kind = kind_of(settings);
    if let Some(amounts) =
        amounts_without_ids(columns).filter(|_| matches!(kind, PairPlot | Correlations))
    {
        settings.entry("columns").or_insert(amounts);
    }
    if let Some(name) = picked.or_else(|| Some(&usual_x(kind, columns)?.name)) {
        settings.entry("x").or_insert(json!(name));
    }
    if let Some(column) = usual_y(kind, chosen(settings, "x", columns), columns) {
        settings.entry("y").or_insert(json!(column.name));
    }
}

/// After a change of kind: keeps the columns that the new kind can draw, and replaces the others.
pub fn refit_chart(settings: &mut Settings, columns: &[Candidate]) {
    let kind = kind_of(settings);
    let [x, y] = ["x", "y"].map(|key| chosen(settings, key, columns));
    let amount = y.filter(|column| column.kind.is_numeric());
    let (x, y) = match kind {
        // With no table to judge by, the settings are left alone.
        _ if columns.is_empty() => return,
        Auto | PairPlot | Correlations => return,
        Histogram | Density => (x.filter(is_continuous).or(amount), y),
        Scatter | Line | Area => (x.filter(is_continuous), amount),
        Box | Violin => match x {
            Some(x) if x.kind.is_numeric() && amount.is_none() => (None, Some(x)),
            _ => (x, amount),
        },
        HeatMap => (x, y),
        PointMap => (
            usual_x(kind, columns).or(x.filter(is_continuous)),
            usual_y(kind, None, columns).or(amount),
        ),
        StateMap | WorldMap => (
            usual_x(kind, columns)
                .filter(|_| x.is_none_or(|x| x.kind != Kind::Text))
                .or(x),
            amount,
        ),
        Bar | Pie | Bubbles | RegionMap => (x, amount),
    };
    let free: Vec<Candidate> = columns
        .iter()
        .filter(|column| y.is_none_or(|y| y.name != column.name))
        .cloned()
        .collect();
    let x = x.or_else(|| usual_x(kind, &free));
    let y = y.or_else(|| usual_y(kind, x, columns).filter(|_| !matches!(kind, Line | Area)));
    for (key, column) in [("x", x), ("y", y)] {
        _ = match column {
            Some(column) => settings.insert(key.into(), json!(column.name)),
            None => settings.shift_remove(key),
        };
    }
}
