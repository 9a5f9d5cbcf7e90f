//! Reading a file in the way that Quern read it.

use crate::casts::parser;
use crate::spelling::{assigned, dtypes, of, some};
use codegen::python::{dict, joined, list, names, text, texts};
use codegen::sources::{
    files_of, has_usable_keys, is_forced, is_readable, missing_markers, python_encoding,
    starts_with_its_names,
};
use codegen::{Block, Context};
use notebook::document::safe_stem;
use notebook::result::{ColumnReading, Reading};
use notebook::steps::Source;
use notebook::{ColumnInfo, Kind, Result, refuse};

fn path_of(file: &str) -> String {
    format!("job.path({})", text(file))
}

/// The argument that names a file's encoding, unless that is the usual one.
fn encoding(reading: &Reading) -> String {
    match python_encoding(reading) {
        "UTF-8" => String::new(),
        name => format!(", encoding={}", text(name)),
    }
}

fn delimited(file: &str, reading: &Reading, names: &[String]) -> String {
    let (marker, pattern) = match reading.separator.as_str() {
        "," => (None, None),
        " " => (Some(text("\0")), Some("r\"\\s+\"".into())),
        "" => (Some(text("\u{1f}")), Some(text("\u{1f}"))),
        other => (Some(text(other)), Some(text(other))),
    };
    let [marker, pattern] =
        [marker, pattern].map(|sep| sep.map_or(String::new(), |sep| format!(", sep={sep}")));
    let above = reading.skipped_lines + reading.more_header_rows;
    // Quern names the columns of rows that are longer than the header so.
    let is_ragged = names.iter().any(|name| name.starts_with("column_"));
    let (header, skipping) = match (above, reading.header) {
        (0, true) if !is_ragged => ("0", String::new()),
        (0, false) => ("None", String::new()),
        _ => (
            "None",
            format!(".iloc[{}:]", above + usize::from(reading.header)),
        ),
    };
    let naming = match starts_with_its_names(reading, names) && !is_ragged {
        true => String::new(),
        false => format!(", header={header}, names={}", texts(names)),
    };
    format!(
        "pd.read_csv(unpadded({}{marker}{}){pattern}{naming}, **AS_TEXT){skipping}\
         .dropna(how=\"all\")",
        path_of(file),
        encoding(reading)
    )
}

/// The rows of each of the step's files, and if they are several a last column that names them.
fn all_delimited(step: &Source, reading: &Reading, names: &[String]) -> String {
    let (Some((last, own)), false) = (names.split_last(), step.more_files.is_empty()) else {
        return delimited(&step.file, reading, names);
    };
    let files = files_of(step);
    let named = |file: &&String| assigned(&delimited(file, reading, own), [(last, text(file))]);
    format!("tidy(pd.concat({}))", list(files.iter().map(named)))
}

/// How one column gets its type.
enum Conversion {
    None,
    /// pandas reads it as it is.
    Plain,
    Parsed(String),
}

fn conversion(value: &str, kind: Kind, how: &ColumnReading, is_forced: bool) -> Conversion {
    let (parser, options) = parser(kind, how);
    match kind {
        Kind::Text => Conversion::None,
        _ if is_forced => Conversion::Parsed(format!("{parser}({value}{options})")),
        Kind::Integer | Kind::Number if !how.decorated && !how.decimal_comma => Conversion::Plain,
        _ => Conversion::Parsed(format!("checked({value}, {parser}{options})")),
    }
}

/// The statements that give the columns of the table `raw` their types.
fn typing(step: &Source, reading: &Reading, raw: &str, context: Context) -> Vec<String> {
    let (mut markers, mut plain, mut parsed) = (vec![], vec![], vec![]);
    let (all, names) = (
        &context.result.own_columns,
        step.new_names(&context.result.own_columns),
    );
    for ((own, how), name) in all.iter().zip(&reading.columns).zip(&names) {
        let mut value = of(raw, &own.name);
        let is_forced = is_forced(step, own);
        let missing = missing_markers(reading, own.kind, how);
        if !missing.is_empty() {
            markers.push((&own.name, texts(&missing)));
        }
        if reading.format == "parquet" {
            if *how == ColumnReading::default() && !is_forced && own.kind != Kind::Time {
                plain.push(own);
                continue;
            }
            value = format!("to_text({value})");
        }
        if own.kind == Kind::Date && context.result.details_of(name).period.is_some() {
            value = format!("first_days({value})");
        }
        match conversion(&value, own.kind, how, is_forced) {
            _ if step.leave_out.contains(&own.name) => {}
            Conversion::None if reading.quoted_is_text => {
                let guard = r#"r"^'(?=[' ]*[-=+@\t\r])""#;
                parsed.push((
                    &own.name,
                    format!("{value}.str.replace({guard}, \"\", regex=True)"),
                ));
            }
            Conversion::None if reading.format == "parquet" => parsed.push((&own.name, value)),
            Conversion::None => {}
            Conversion::Plain => plain.push(own),
            Conversion::Parsed(code) => parsed.push((&own.name, code)),
        }
    }
    let mut steps = vec![];
    if !markers.is_empty() {
        steps.push(format!("{raw}.replace({}, pd.NA)", dict(markers)));
    }
    if !plain.is_empty() {
        steps.push(format!("{raw}.astype({})", dtypes(plain)));
    }
    if !parsed.is_empty() {
        steps.push(assigned(raw, parsed));
    }
    steps
}

fn from_a_copy(context: Context) -> Block {
    let copy = format!("{}.parquet", safe_stem(&context.cell().id));
    let (raw, columns) = (format!("{}raw", context.name), &context.result.columns);
    let (clocks, others): (Vec<&ColumnInfo>, _) = columns.iter().partition(|c| c.kind.is_clock());
    let clocks = clocks.iter().map(|each| {
        let value = format!("to_{}(to_text({}))", each.kind.name(), of(&raw, &each.name));
        (&each.name, value)
    });
    let caveat = format!(
        "pandas cannot read this file as Quern does. Download this cell's table as Parquet, and \
         put it in the data folder as {copy}."
    );
    Block::new(assigned(
        &format!("{raw}.astype({})", dtypes(others)),
        clocks,
    ))
    .with_setup([format!("{raw} = read_parquet({})", path_of(&copy))])
    .caveat(true, &caveat)
}

pub fn read(step: &Source, context: Context) -> Result<Block> {
    let (Some(reading), own) = (context.result.reading(), &context.result.own_columns) else {
        refuse!("The file has not been read.")
    };
    let (path, raw, names) = (
        path_of(&step.file),
        format!("{}raw", context.name),
        names(own),
    );
    let is_readable = is_readable(step, reading);
    let (keys, has_keys) = (texts(&reading.keys), has_usable_keys(reading));
    let mut start = match reading.format.as_str() {
        "csv" if is_readable => all_delimited(step, reading, &names),
        "json" | "jsonl" if is_readable && has_keys => {
            format!("read_json({path}, {keys}{})", encoding(reading))
        }
        "parquet" if is_readable && has_keys => format!("read_parquet({path})[{keys}]"),
        _ => return Ok(from_a_copy(context)),
    };
    if reading.format != "csv" && reading.keys != names {
        start += &format!(".set_axis({}, axis=1)", texts(&names));
    }
    let (mut steps, first) = (vec![start], of(&raw, &names[0]));
    if reading.comments && reading.format == "csv" {
        let last = of(
            &raw,
            &names[names.len() - 1 - usize::from(!step.more_files.is_empty())],
        );
        steps.push(format!(
            "{raw}[~({first}.str.startswith(\"#\", na=False) & {last}.isna())]"
        ));
    }
    if step.footer > 0 {
        steps.push(format!("{raw}.iloc[:-{}]", step.footer));
    }
    if reading.repeats_header {
        steps.push(format!(
            "{raw}[{first}.fillna(\"\") != {}]",
            text(&names[0])
        ));
    }
    steps.extend(typing(step, reading, &raw, context));
    let mut kept = names.clone();
    kept.retain(|name| !step.leave_out.contains(name));
    if kept != names {
        steps.push(some(&raw, &kept));
    }
    let new_names = step.new_names(own);
    let changes = names.iter().zip(&new_names).filter(|(old, new)| old != new);
    let changes = joined(changes.map(|(old, new)| format!("{}: {}", text(old), text(new))));
    if !changes.is_empty() {
        steps.push(format!("{raw}.rename(columns={{{changes}}})"));
    }
    let table = steps.pop().expect("the reading is a step");
    Ok(Block::new(table).with_setup(steps.iter().map(|code| format!("{raw} = {code}"))))
}
