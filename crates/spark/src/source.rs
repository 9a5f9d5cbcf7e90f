//! Reading a file in the way that Quern read it.

use crate::spelling::{col, spark_type};
use codegen::python::{flag, joined, names, text, texts};
use codegen::sources::{
    files_of, has_usable_keys, is_forced, is_readable, missing_markers, python_encoding,
    starts_with_its_names,
};
use codegen::{Block, Context};
use notebook::document::safe_stem;
use notebook::protocol::TableFormat;
use notebook::result::{CellResult, ColumnReading, Decisions, Reading};
use notebook::steps::Source;
use notebook::{Kind, Result, refuse};

/// Text, as an expression, converted to `kind`.
pub fn converted(value: &str, kind: Kind, reading: &ColumnReading) -> String {
    let value = &if reading.wall_clock {
        format!("without_offset({value})")
    } else {
        value.into()
    };
    let number = || {
        format!(
            "number({value}{})",
            if reading.decimal_comma {
                ", decimal_comma=True"
            } else {
                ""
            }
        )
    };
    match kind {
        Kind::Text => value.into(),
        Kind::Time => format!("time_of_day({value})"),
        Kind::Duration => format!(
            "duration({value}{})",
            reading.unit.map_or(String::new(), |unit| format!(
                ", unit={:?}",
                unit as f64 / 1e6
            ))
        ),
        Kind::Integer if reading.decorated => format!("whole({})", number()),
        Kind::Integer => format!("whole({value})"),
        Kind::Number if reading.decorated || reading.decimal_comma => number(),
        Kind::Date | Kind::Datetime
            if reading.date_order != "ymd" && !reading.date_order.is_empty() =>
        {
            format!(
                "moment({value}, {}).cast({})",
                text(&reading.date_order),
                text(spark_type(kind))
            )
        }
        _ => format!("{value}.cast({})", text(spark_type(kind))),
    }
}

fn delimited(path: &str, reading: &Reading, columns: usize) -> String {
    let skipped = reading.skipped_lines + usize::from(reading.header) + reading.more_header_rows;
    let has_plain_top = reading.skipped_lines + reading.more_header_rows == 0;
    if reading.separator == " " {
        let parts =
            joined((0..columns).map(|at| {
                format!("F.split(F.trim(\"value\"), \"\\\\s+\")[{at}].alias(\"_c{at}\")")
            }));
        return format!(
            "skip_rows(spark.read.text({path}).where(\"trim(value) != ''\"), \
             {skipped}).select({parts})"
        );
    }
    let encoding = if reading.encoding == "macintosh" {
        "x-MacRoman"
    } else {
        &reading.encoding
    };
    let mut options = vec![format!("schema=text_schema({columns})")];
    if reading.separator != "," {
        options.push(format!(
            "sep={}",
            text(notebook::steps::or(&reading.separator, "\0"))
        ));
    }
    if has_plain_top {
        options.push(format!("header={}", flag(reading.header)));
    }
    if encoding != "UTF-8" {
        options.push(format!("encoding={}", text(encoding)));
    }
    if reading.has_line_breaks || encoding.starts_with("UTF-16") {
        options.push("multiLine=True".into());
    }
    options.push(
        "escape=\"\\\"\", ignoreLeadingWhiteSpace=True, ignoreTrailingWhiteSpace=True".into(),
    );
    let read = format!("spark.read.csv({path}, {})", joined(options));
    if has_plain_top {
        read
    } else {
        format!("skip_rows({read}, {skipped})")
    }
}

/// Another name for a file, if Spark would pass over it or misread its own.
fn plain_name(file: &str) -> Option<String> {
    let is_awkward = |c: char| ":,*?[]{}%\\".contains(c);
    let is_hidden = file.starts_with(['_', '.']);
    let start = if is_hidden { "data" } else { "" };
    (is_hidden || file.contains(is_awkward))
        .then(|| format!("{start}{}", file.replace(is_awkward, "_")))
}

fn path_of(file: &str) -> String {
    match plain_name(file) {
        Some(plain) => format!("job.path_as({}, {})", text(file), text(&plain)),
        None => format!("job.path({})", text(file)),
    }
}

/// The rows of each of the step's files, and if they are several a last column that names them.
fn all_delimited(step: &Source, reading: &Reading) -> String {
    let rows =
        |file: &str, columns| delimited(&path_of(file), reading, columns) + ".dropna(how=\"all\")";
    if step.more_files.is_empty() {
        return rows(&step.file, reading.columns.len());
    }
    let (last, files) = (reading.columns.len() - 1, files_of(step));
    let named = |file: &&String| {
        format!(
            "{}.withColumn(\"_c{last}\", F.lit({}))",
            rows(file, last),
            text(file)
        )
    };
    let more: String = files[1..]
        .iter()
        .map(|file| format!(".union({})", named(file)))
        .collect();
    named(&files[0]) + &more
}

/// Spark cannot read Parquet's times of day.
fn has_times(result: &CellResult) -> bool {
    result
        .columns
        .iter()
        .any(|column| column.kind == Kind::Time)
}

/// A column of a typed file. Durations are text there, and in JSON so are times.
fn typed(table: &str, name: &str, kind: Kind) -> String {
    match kind {
        Kind::Time | Kind::Duration => converted(&col(name), kind, &ColumnReading::default()),
        Kind::Number => format!("stored_number({table}, {})", text(name)),
        Kind::Datetime => format!("stored_moment({table}, {})", text(name)),
        _ => format!("{}.cast({})", col(name), text(spark_type(kind))),
    }
}

fn from_a_copy(context: Context) -> Block {
    let (format, options) = if has_times(context.result) {
        (
            TableFormat::Json,
            ", multiLine=True, primitivesAsString=True",
        )
    } else {
        (TableFormat::Parquet, "")
    };
    let (stem, extension) = (
        safe_stem(&context.cells.notebook.cells[context.at].id),
        format.extension(),
    );
    let (copy, raw) = (
        format!("{stem}.{extension}"),
        format!("{}raw", context.name),
    );
    let columns = context.result.columns.iter().map(|column| {
        format!(
            "{}.alias({})",
            typed(&raw, &column.name, column.kind),
            text(&column.name)
        )
    });
    let caveat = format!(
        "Spark cannot read this file as Quern does. Download this cell's table as {}, and put it \
         in the data folder as {copy}.",
        format.name()
    );
    Block::new(format!("{raw}.select({})", joined(columns)))
        .with_setup([format!(
            "{raw} = spark.read.{extension}({}{options})",
            path_of(&copy)
        )])
        .caveat(true, &caveat)
}

pub fn read(step: &Source, context: Context) -> Result<Block> {
    let (Decisions::Reading(reading), result) = (&context.result.decisions, context.result) else {
        refuse!("The file has not been read.")
    };
    let path = path_of(&step.file);
    let raw = format!("{}raw", context.name);
    let is_readable = is_readable(step, reading);
    let is_irregular = reading.has_line_breaks || python_encoding(reading) != "UTF-8";
    let mut setup = vec![];
    let table = match reading.format.as_str() {
        "csv" if is_readable => all_delimited(step, reading),
        "json" | "jsonl" if is_readable && has_usable_keys(reading) && is_irregular => {
            let encoding = text(python_encoding(reading));
            format!("flattened(json_objects(spark, {path}, {encoding}))")
        }
        "json" | "jsonl" if is_readable && has_usable_keys(reading) => {
            format!(
                "flattened(spark.read.json({path}, multiLine={}))",
                flag(reading.format == "json")
            )
        }
        "parquet" if is_readable && has_usable_keys(reading) && !has_times(result) => {
            format!("flattened(spark.read.parquet({path}))")
        }
        _ => return Ok(from_a_copy(context)),
    };
    let own_names = names(&result.own_columns);
    if reading.format == "csv" && starts_with_its_names(reading, &own_names) {
        let headless = Reading {
            header: false,
            ..reading.clone()
        };
        let lines = delimited(&path, &headless, own_names.len());
        setup.push(format!("expect_names({lines}, {})", texts(&own_names)));
    }
    setup.push(format!("{raw} = {table}"));
    let is_text = reading.format == "csv";
    if reading.comments && is_text {
        setup.push(format!(
            "{raw} = {raw}.where(~F.coalesce(F.col(\"_c0\").startswith(\"#\") & \
             F.col(\"_c{}\").isNull(), F.lit(False)))",
            reading.columns.len() - 1 - usize::from(!step.more_files.is_empty())
        ));
    }
    if step.footer > 0 {
        setup.push(format!(
            "{raw} = counted({raw}).where(F.col(ROW) <= {raw}.count() - {}).drop(ROW)",
            step.footer
        ));
    }
    if reading.repeats_header {
        setup.push(format!(
            "{raw} = {raw}.where(~F.col(\"_c0\").eqNullSafe({}))",
            text(&result.own_columns[0].name)
        ));
    }
    let names = step.new_names(&result.own_columns);
    let column = |(at, (own, how)): (usize, (&notebook::ColumnInfo, &ColumnReading))| {
        let name = &names[at];
        let is_forced = is_forced(step, own);
        let mut value = if is_text {
            format!("F.col(\"_c{at}\")")
        } else {
            col(&reading.keys[at])
        };
        if !is_text && *how == ColumnReading::default() {
            return format!(
                "{}.alias({})",
                typed(&raw, &reading.keys[at], own.kind),
                text(name)
            );
        }
        let markers = missing_markers(reading, own.kind, how);
        if !is_text {
            value += ".cast(\"string\")";
        }
        if !markers.is_empty() {
            value = format!("without({value}, {})", texts(&markers));
        }
        match own.kind {
            Kind::Text if reading.quoted_is_text => {
                format!(
                    "F.regexp_replace({value}, \"^'(?=[' ]*[-=+@\\\\t\\\\r])\", \"\").alias({})",
                    text(name)
                )
            }
            kind if kind == Kind::Text || is_forced => {
                format!("{}.alias({})", converted(&value, kind, how), text(name))
            }
            kind => format!(
                "checked({}, {value}, lambda text: {})",
                text(name),
                converted("text", kind, how)
            ),
        }
    };
    let columns = joined(
        result
            .own_columns
            .iter()
            .zip(&reading.columns)
            .enumerate()
            .filter(|(_, (own, _))| !step.leave_out.contains(&own.name))
            .map(column),
    );
    let mut block = Block::new(format!("{raw}.select({columns}).cache()")).with_setup(setup);
    for file in [&step.file].into_iter().chain(&step.more_files) {
        block.caveats.extend(plain_name(file).map(|plain| {
            format!("Spark cannot take the name {file}. On a cluster, call the file {plain}.")
        }));
    }
    Ok(block)
}
