//! Results as JSON, or as tables for a terminal.

use engine::{Column, Session, Table};
use notebook::format::{counted, number, shortened, significant};
use notebook::result::{CellResult, Coefficient, Interval, Tone};
use notebook::{Json, json};
use std::fmt::Write;

/// Control characters from a file must not reach the terminal.
pub fn inert(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn notes(result: &CellResult) -> Vec<&String> {
    let own = result
        .notes
        .iter()
        .filter(|note| note.tone != Tone::Suggestion);
    let found = result.finding.iter().map(|finding| &finding.plain);
    found
        .chain(own.map(|note| &note.text))
        .chain(result.chart_notes())
        .collect()
}

fn rows_json(table: &Table) -> Json {
    let row =
        |row: usize| Json::from_iter(table.columns.iter().map(|column| column.get(row).json()));
    (0..table.rows).map(row).collect()
}

/// A summary as it is shown, if it has totals.
fn totals_json(session: &mut Session, id: &str, limit: usize) -> Option<Json> {
    let totals = Some(session.result(id)?.totals.clone()).filter(|totals| !totals.is_empty())?;
    let table = session.shown(id).ok()?.head(limit);
    Some(json!({"columns": table.schema(), "table": rows_json(&table), "total_rows": totals.rows}))
}

pub fn json(session: &mut Session, id: &str, limit: Option<usize>) -> Json {
    let table = session
        .output(id)
        .map(|output| output.table.head(limit.unwrap_or(1000)))
        .unwrap_or_default();
    let rows = rows_json(&table);
    let totals = totals_json(session, id, limit.unwrap_or(1000));
    let result = session.result(id).expect("every cell has run");
    let mut shown = json!({
        "rows": result.rows,
        "columns": result.columns,
        "table": rows,
        "notes": notes(result),
        "warnings": Vec::from_iter(result.warnings()),
    });
    if let Some(totals) = totals {
        shown["with_totals"] = totals;
    }
    for (name, details) in &result.details {
        shown["details"][name] = json!(details);
    }
    for (name, order) in &result.orders {
        shown["details"][name]["order"] = json!(order);
    }
    shown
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
    if let Some(finding) = &result.finding {
        shown["finding"] = json!(finding);
    }
    if let Some(assessment) = &result.assessment {
        let ends = |each: &Interval| (each.metric.clone(), json!([each.low, each.high]));
        shown["reliable"] = json!(assessment.reliable);
        shown["verdict"] = json!(assessment.verdict);
        shown["intervals"] = Json::Object(assessment.intervals.iter().map(ends).collect());
        if !assessment.coefficients.is_empty() {
            shown["coefficients"] = json!(assessment.coefficients);
        }
    }
    shown
}

fn coefficient_line(each: &Coefficient) -> String {
    let mut line = format!("  {}", each.term);
    if let Some(class) = &each.class {
        _ = write!(line, " (for {class})");
    }
    _ = write!(line, ": {}", each.estimate);
    if let Some(reference) = &each.reference {
        _ = write!(line, " against {reference}");
    }
    if let (Some(error), Some(p)) = (each.std_error, each.p_value) {
        _ = write!(
            line,
            ", standard error {}, p-value {p:.2e}",
            significant(error, 6)
        );
    }
    inert(&line)
}

/// A result's figures, and for a model its verdict and coefficients.
fn findings(result: &CellResult) -> String {
    let mut out = String::new();

    for (name, value) in &result.metrics {
        _ = writeln!(out, "{name}: {value}");
    }
    let Some(assessment) = &result.assessment else {
        return out;
    };
    for Interval { metric, low, high } in &assessment.intervals {
        _ = writeln!(
            out,
            "95% interval of {metric}: {} to {}",
            number(*low),
            number(*high)
        );
    }
    _ = writeln!(out, "verdict: {}", inert(&assessment.verdict));
    _ = writeln!(
        out,
        "reliable: {}",
        if assessment.reliable { "yes" } else { "no" }
    );
    if !assessment.coefficients.is_empty() {
        out += "coefficients:\n";
    }
    for each in &assessment.coefficients {
        _ = writeln!(out, "{}", coefficient_line(each));
    }
    out
}

fn lines_of(column: &Column) -> Vec<String> {
    let text = |value: engine::Value| {
        value.text().map_or("–".into(), |text| {
            shortened(&inert(&column.details.shown(column.kind, &text)), 40)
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
            if column.kind.is_measured() {
                format!("{line:>width$}")
            } else {
                format!("{line:width$}")
            }
        })
        .collect()
}

pub fn text(session: &mut Session, id: &str, limit: Option<usize>) -> String {
    let table = session
        .shown(id)
        .map(|table| table.head(limit.unwrap_or(20)))
        .unwrap_or_default();
    let result = session.result(id).expect("every cell has run");
    let mut out = inert(
        result
            .problem
            .as_ref()
            .map_or(&result.summary, |problem| &problem.message),
    ) + "\n";
    out += &findings(result);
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
    if table.rows < result.shown_rows() {
        _ = writeln!(
            out,
            "… and {}",
            counted(result.shown_rows() - table.rows, "more row")
        );
    }
    let warnings = Vec::from_iter(result.warnings());
    for note in notes(result) {
        let mark = if warnings.contains(&note) {
            "warning: "
        } else {
            ""
        };
        _ = writeln!(out, "note: {mark}{}", inert(note));
    }
    out
}
