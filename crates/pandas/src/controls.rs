//! Controls, and the other steps for readers. A script keeps the values that were exported.

use crate::code::Code;
use crate::figures::{Figure, summary};
use crate::formula::Formulas;
use crate::groups::figure;
use crate::spelling::some;
use codegen::python::{flag, joined, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::result::Decisions;
use notebook::steps::{BigNumber, Height, ReaderControl, ShowTable, Statistic, Widget};
use notebook::{Kind, Result, refuse};

/// Some texts as a Series of a type. An empty one is missing.
pub fn typed_values(values: &[String], kind: Kind) -> String {
    let own = Code::series(
        format!("pd.Series({}, dtype=\"string\")", texts(values)),
        Kind::Text,
    );
    Formulas::of_input(&[]).series(own, kind).text
}

pub fn control(step: &ReaderControl, context: Context) -> Block {
    let chosen = step.chosen();
    let each = context
        .result
        .columns
        .iter()
        .enumerate()
        .map(|(at, column)| {
            let own = if step.kind == Widget::Dates {
                &chosen[at..=at]
            } else {
                &chosen
            };
            format!("{}: {}", text(&column.name), typed_values(own, column.kind))
        });
    Block::new(format!("pd.DataFrame({{{}}})", joined(each))).caveat(
        true,
        "The steps below keep the value that it had when it was exported.",
    )
}

/// What a chart or a big number works out of a column, if it names one.
pub fn statistic_of(height: Height, column: &str, usual: Statistic) -> Statistic {
    let mut all = Statistic::ALL.iter().copied();
    match height {
        _ if column.is_empty() => Statistic::Rows,
        Height::Count => Statistic::Rows,
        Height::Share => Statistic::Sum,
        _ => all.find(|each| each.id() == height.id()).unwrap_or(usual),
    }
}

pub fn big_number(step: &BigNumber, context: Context) -> Result<Block> {
    let which = statistic_of(step.summary, &step.value, Statistic::Sum);
    let own = figure(which, &step.value, None, context);
    let code = match own.kind.is_clock() {
        true => format!("{}.total_seconds()", own.code),
        false => own.code.clone(),
    };
    let (name, kind) = ("value".into(), Kind::Number);
    let own = Figure {
        name,
        code,
        kind,
        ..own
    };
    if step.time.is_empty() || context.input.rows == 0 {
        return Ok(Block::new(summary(INPUT, &[], &[own])));
    }
    let Decisions::Period(period) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let code = format!(
        "latest_change({INPUT}, {}, {}, lambda rows: {}, unfinished={})",
        text(&step.time),
        text(period),
        own.over(INPUT).replace(INPUT, "rows"),
        flag(step.unfinished)
    );
    Ok(Block::new(code).caveat(
        period.is_empty() && !context.sorts_plainly(&step.time),
        "The latest value is the last by its characters.",
    ))
}

pub fn show_table(step: &ShowTable, context: Context) -> Result<Block> {
    Ok(Block::new(some(INPUT, &context.names(&step.columns)?)))
}
