//! Reading a file.

use crate::next_steps::next_steps;
use notebook::Result;
use notebook::result::{Block, Decisions, Grid, Reading};
use notebook::steps::Source;
use recipe::{Input, Made};

/// Reads the step's file.
pub fn source(step: &Source, input: Input) -> Result<Made> {
    if step.file.is_empty() {
        notebook::ask!("Choose a file, or drop one on the page.");
    }
    if step.file.starts_with(notebook::readers::KEPT_TABLES) {
        return recipe::ready::read(&input.file(&step.file)?.to_vec().unwrap_or_default());
    }
    let loaded = files::load(
        &|name| input.file(name),
        step,
        input.format,
        input.formats,
        input.progress,
    )?;
    Ok(of_loaded(loaded))
}

/// A source's result, once its file has been read.
pub fn of_loaded(loaded: files::Loaded) -> Made {
    let suggestions = next_steps(&loaded.table);
    let types = loaded
        .table
        .columns
        .iter()
        .map(|column| vec![column.name.clone(), column.kind.to_string()]);
    let types = Block::Grid(Grid::new(&["Column", "Read as"], types.take(500)));
    let mut made = Made::table(loaded.table)
        .noting(loaded.notes)
        .noting(suggestions)
        .showing("Types", vec![types]);
    made.result.summary += &format!(" · {}", described(&loaded.reading));
    (made.result.own_columns, made.result.decisions) =
        (loaded.in_file, Decisions::Reading(loaded.reading));
    made
}

fn described(reading: &Reading) -> String {
    let separator = match reading.separator.as_str() {
        "," => "commas".into(),
        ";" => "semicolons".into(),
        "\t" => "tabs".into(),
        "|" => "vertical bars".into(),
        " " => "spaces".into(),
        other => format!("{other:?}"),
    };
    let names = match reading.first_lines.names.len() {
        0 => "no header".into(),
        1 => "names in the first row".into(),
        rows => format!("names in {rows} rows"),
    };
    let what = match reading.format.as_str() {
        "csv" if reading.separator.is_empty() => {
            format!("{} text in one column, {names}", reading.encoding)
        }
        "csv" if reading.separator == "fixed" => {
            format!("{} text in fixed widths, {names}", reading.encoding)
        }
        "csv" => format!(
            "{} text separated by {separator}, {names}",
            reading.encoding
        ),
        "spreadsheet" => format!("a spreadsheet, {names}"),
        "html" => format!("a table in HTML, {names}"),
        "parquet" => "Parquet".into(),
        "arrow" => "Arrow".into(),
        "stata" => "Stata".into(),
        "arff" | "spss" | "sas" => reading.format.to_uppercase(),
        "jsonl" => "JSON Lines".into(),
        _ => "JSON".into(),
    };
    if reading.packing.is_empty() {
        what
    } else {
        format!("{what}, unpacked from {}", reading.packing)
    }
}
