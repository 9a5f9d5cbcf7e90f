//! Results as JSON, or as tables for a terminal.

use engine::{Column, Session};
use notebook::format::{counted, readable, shortened};
use notebook::result::{CellResult, Tone};
use notebook::{Json, json};
use std::fmt::Write;

/// Control characters from a file must not reach the terminal.
pub fn inert(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn notes(result: &CellResult) -> Vec<&String> {
    let of_charts = result
        .sections
        .iter()
        .flat_map(|section| &section.blocks)
        .flat_map(|block| {
            if let notebook::result::Block::Figure(figure) = block {
                &figure.notes[..]
            } else {
                &[]
            }
        });
    result
        .notes
        .iter()
        .filter(|note| note.tone != Tone::Suggestion)
        .map(|note| &note.text)
        .chain(of_charts)
        .collect()
}

pub fn json(session: &mut Session, id: &str, limit: Option<usize>) -> Json {
    let table = session
        .output(id)
        .map(|output| output.table.head(limit.unwrap_or(1000)))
        .unwrap_or_default();
    let rows: Json = (0..table.rows)
        .map(|row| {
            table
                .columns
                .iter()
                .map(|column| column.get(row).json())
                .collect::<Json>()
        })
        .collect();
    let result = session.result(id).expect("every cell has run");
    json!({"rows": result.rows, "columns": result.columns, "table": rows, "notes": notes(result)})
}

pub fn cell_json(session: &mut Session, id: &str, limit: Option<usize>) -> Json {
    let mut shown = json(session, id, limit);
    let result = session.result(id).expect("every cell has run");
    (shown["status"], shown["summary"]) = (json!(result.status), json!(result.summary));
    if let Some(problem) = &result.problem {
        shown["error"] = json!(problem.message);
    }
    if !result.metrics.is_empty() {
        shown["metrics"] = Json::Object(
            result
                .metrics
                .iter()
                .map(|(name, value)| (name.clone(), json!(value)))
                .collect(),
        );
    }
    shown
}

fn lines_of(column: &Column) -> Vec<String> {
    let text = |value: engine::Value| {
        value.text().map_or("–".into(), |text| {
            if column.kind.is_numeric() {
                readable(&text)
            } else {
                shortened(&inert(&text), 40)
            }
        })
    };
    let lines: Vec<String> = [inert(&column.name), column.kind.to_string()]
        .into_iter()
        .chain(column.values().map(text))
        .collect();
    let width = lines
        .iter()
        .map(|line| line.chars().count())
        .max()
        .unwrap_or(0);
    lines
        .iter()
        .map(|line| {
            if column.kind.is_numeric() {
                format!("{line:>width$}")
            } else {
                format!("{line:width$}")
            }
        })
        .collect()
}

pub fn text(session: &mut Session, id: &str, limit: Option<usize>) -> String {
    let table = session
        .output(id)
        .map(|output| output.table.head(limit.unwrap_or(20)))
        .unwrap_or_default();
    let result = session.result(id).expect("every cell has run");
    let mut out = inert(
        result
            .problem
            .as_ref()
            .map_or(&result.summary, |problem| &problem.message),
    ) + "\n";
    for (name, value) in &result.metrics {
        _ = writeln!(out, "{name}: {value}");
    }
    let columns: Vec<Vec<String>> = table.columns.iter().map(lines_of).collect();
    for line in 0..columns.first().map_or(0, Vec::len) {
        _ = writeln!(
            out,
            "{}",
            columns
                .iter()
                .map(|lines| lines[line].as_str())
                .collect::<Vec<_>>()
                .join("  ")
                .trim_end()
        );
    }
    if table.rows < result.rows {
        _ = writeln!(
            out,
            "… and {}",
            counted(result.rows - table.rows, "more row")
        );
    }
    for note in notes(result).into_iter() {
        _ = writeln!(out, "note: {}", inert(note));
    }
    out
}
