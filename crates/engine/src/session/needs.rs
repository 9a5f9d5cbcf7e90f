//! What an app must hold: which cells still run in it, which columns they read, and which parts.

use crate::session::outputs::Outputs;
use notebook::field::Control;
use notebook::result::Decisions;
use notebook::steps::{Group, Role, spec};
use notebook::{Cell, MAP_FILES, Notebook, Result, lexer};
use parts::Part;
use std::collections::BTreeSet;

const ALWAYS: [&str; 8] = [
    export::app::LOADER,
    "style.css",
    "quern-page.js",
    "quern-page_bg.wasm",
    "worker.js",
    "parts.js",
    "tables.js",
    "tables_bg.wasm",
];

fn is_a_model(cell: &Cell) -> bool {
    spec(&cell.step).is_some_and(|spec| spec.group == Group::Models)
}

/// For each cell, whether it runs in the app. In a trimmed one, a cell that readers neither see nor
/// change does not: its table is held ready made, without the rows that it dropped.
pub fn running(outputs: &mut Outputs, is_trimmed: bool) -> Result<Vec<bool>> {
    let notebook = outputs.plan.upgraded.clone();
    let seen = notebook.seen();
    let is_needed = notebook.behind(&seen);
    let scores_rows = |at: &usize| {
        is_needed[*at] && is_a_model(&notebook.cells[*at]) && notebook.cells[*at].step != "forecast"
    };
    let feeds_a_model = notebook.behind(&Vec::from_iter((0..is_needed.len()).filter(scores_rows)));
    let mut runs = vec![false; is_needed.len()];
    for (at, cell) in notebook.cells.iter().enumerate() {
        if !is_needed[at] || cell.role() == Role::Source {
            continue;
        }
        let output = outputs.at(at)?;
        // A model replays what was fitted above it.
        let is_replayed = output.kept.split.is_some()
            || output
                .kept
                .stages
                .iter()
                .any(|stage| stage.fitted.is_some());
        runs[at] = !is_trimmed
            || seen.contains(&at)
            || cell.control().is_some()
            || output.model.is_some()
            || !output.result.totals.is_empty()
            || (feeds_a_model[at] && is_replayed)
            || outputs.plan.slots[at].inputs().any(|input| runs[input]);
    }
    Ok(runs)
}

/// For each cell, the names of the columns of its table that readers see or that running cells use.
pub fn columns(outputs: &Outputs, runs: &[bool]) -> Vec<BTreeSet<String>> {
    let (plan, seen) = (&outputs.plan, outputs.plan.upgraded.seen());
    let names_at = |at: usize| {
        plan.slots[at]
            .result
            .iter()
            .flat_map(|result| &result.columns)
            .map(|column| &column.name)
    };
    let tiles = plan.upgraded.tiles();
    let mut needed = vec![BTreeSet::<String>::new(); runs.len()];
    for (at, slot) in plan.slots.iter().enumerate().rev() {
        let (cell, Some(result), Some(lineage)) =
            (&plan.upgraded.cells[at], &slot.result, &slot.lineage)
        else {
            continue;
        };
        let is_a_tile = tiles.iter().any(|tile| tile.at == at);
        if seen.contains(&at) && (cell.shows_its_table(result) || !is_a_tile && !is_a_model(cell)) {
            needed[at].extend(names_at(at).cloned());
        }
        if !runs[at] {
            continue;
        }
        let node = lineage.last();
        let mut used = needed[at].clone();
        used.extend(cell.mentioned_columns());
        let derivations = node
            .columns
            .iter()
            .filter(|(name, _)| needed[at].contains(*name));
        used.extend(
            derivations
                .flat_map(|(_, derivation)| &derivation.from)
                .map(|edge| edge.column.to_string()),
        );
        match &result.decisions {
            // These look over every column. Whether the others matter shows when the app is tried.
            Decisions::Model(model) => {
                used.extend(model.features.iter().map(|column| column.name.clone()));
                used.extend(model.apart.clone().map(|(_, column)| column));
            }
            Decisions::Forecast(_)
                if ["time", "value"]
                    .iter()
                    .all(|key| cell.settings.contains_key(*key)) => {}
            _ => used.extend(node.reads.iter().cloned()),
        }
        if let Some(query) = cell.settings.get("query").and_then(|query| query.as_str()) {
            used.extend(lexer::names(query).into_iter().map(|(name, _)| name));
        }
        for input in slot.inputs() {
            let is_used = |name: &&String| used.iter().any(|own| lexer::same_name(own, name));
            needed[input].extend(names_at(input).filter(is_used).cloned());
        }
    }
    needed
}

/// The site's files that a notebook's cells need.
pub fn assets(notebook: &Notebook, has_maps: bool) -> Vec<String> {
    let has_code = |cell: &Cell| {
        let fields = cell.fields();
        fields
            .iter()
            .any(|field| matches!(field.control, Control::Formula | Control::Sql))
    };
    let trains =
        |cell: &Cell| is_a_model(cell) && !["what_if", "predict"].contains(&cell.step.as_str());
    let folds_accents = |cell: &Cell| ["merge_spellings", "join"].contains(&cell.step.as_str());
    let cells = || notebook.cells.iter();
    let parts = [
        (Part::Parser, cells().any(has_code)),
        (Part::Training, cells().any(trains)),
        (Part::Encodings, cells().any(folds_accents)),
    ];
    let mut all = Vec::from(ALWAYS.map(String::from));
    for (part, _) in parts.iter().filter(|(_, is_needed)| *is_needed) {
        all.extend([".js", "_bg.wasm"].map(|end| format!("{}{end}", part.module())));
    }
    all.extend(
        MAP_FILES
            .iter()
            .filter(|_| has_maps)
            .map(|name| name.to_string()),
    );
    all
}
