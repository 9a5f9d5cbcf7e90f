//! Steps that make a new table: other shapes, and descriptions of columns.

use crate::code::Code;
use crate::columns::with_the_split;
use crate::formula::Formulas;
use crate::spelling::{assigned, col, dtype, hidden_kinds, of, some};
use codegen::python::{dict, names, text, texts};
use codegen::settled::own_orders;
use codegen::{Block, Context, INPUT};
use notebook::result::Decisions;
use notebook::steps::{Correlation, Describe, SplitRows, Transpose, Unpivot};
use notebook::{Kind, Result};

/// The input without the hidden column of a split.
fn visible(context: Context) -> String {
    match context.input.is_split {
        true => format!("{INPUT}.drop(columns=TEST)"),
        false => INPUT.into(),
    }
}

pub fn unpivot(step: &Unpivot, context: Context) -> Result<Block> {
    let (result, stacked) = (&context.result.columns, context.chosen(&step.columns)?);
    let (kind, formulas) = (result[result.len() - 1].kind, Formulas::of_input(&[]));
    let others = stacked.iter().filter(|each| each.kind != kind);
    let typed = others.map(|own| {
        (
            &own.name,
            formulas
                .series(Code::series(col(&own.name), own.kind), kind)
                .text,
        )
    });
    let mut table = format!(
        "{}.pipe(stacked, {}, {}, {}, {})",
        assigned(INPUT, typed),
        with_the_split(&names(&result[..result.len() - 2]), context),
        texts(&names(&stacked)),
        text(&step.names),
        text(&step.values)
    );
    if let Decisions::Spellings(dates) = &context.result.decisions {
        let pairs = dates.iter().flat_map(|(_, pairs)| pairs);
        let dates = dict(pairs.map(|(name, date)| (name, text(date))));
        let value = format!(
            "lambda table: to_date({}.map({dates}))",
            of("table", &step.names)
        );
        table = assigned(&table, [(&step.names, value)]);
    }
    Ok(Block::new(table))
}

pub fn split_rows(step: &SplitRows) -> Block {
    Block::new(format!(
        "split_rows({INPUT}, {}, {})",
        text(&step.column),
        text(&step.marker)
    ))
}

pub fn transpose(step: &Transpose, context: Context) -> Block {
    let kind = context
        .result
        .columns
        .get(1)
        .map_or(Kind::Text, |column| column.kind);
    let (mut table, mut headings) = (visible(context), "None".to_owned());
    if !step.names.is_empty() {
        table += &format!(".drop(columns={})", text(&step.names));
        headings = col(&step.names);
    }
    let kinds = context.input.columns.iter().filter_map(|each| {
        let period = context.input.details_of(&each.name).period;
        let period = period
            .filter(|_| each.name == step.names)
            .map(|period| period.id());
        let own = matches!(each.kind, Kind::Date | Kind::Time).then(|| each.kind.name());
        Some((&each.name, text(period.or(own)?)))
    });
    Block::new(format!(
        "transposed({table}, {headings}, {}, {})",
        dtype(kind),
        dict(kinds)
    ))
}

pub fn describe(step: &Describe, context: Context) -> Result<Block> {
    let numbers = some(INPUT, &context.numeric_names(&step.columns)?);
    Ok(Block::new(format!("described({numbers})")))
}

pub fn missing_report(context: Context) -> Block {
    let gaps = format!("{}gaps", context.name);
    Block::new(format!(
        "pd.DataFrame({{\"missing\": {gaps}.sum(), \"share\": {gaps}.mean()}})\
         .reset_index(names=\"column\").pipe(tidy)"
    ))
    .with_setup([format!("{gaps} = {}.isna()", visible(context))])
}

fn profile_of(context: Context) -> String {
    let kinds = hidden_kinds(&context.input.columns).unwrap_or("{}".into());
    format!(
        "column_profile({}, {kinds}, {})",
        visible(context),
        own_orders(context)
    )
}

pub fn profile(context: Context) -> Block {
    Block::new(profile_of(context)).caveat(true, "It gives the table, without the warnings.")
}

pub fn schema(context: Context) -> Block {
    Block::new(profile_of(context) + "[[\"column\", \"type\"]]")
}

/// The matrix of some columns, with a first column that names its rows.
pub fn correlation_matrix(names: &[String], method: &str) -> String {
    format!("correlations({}, {})", some(INPUT, names), text(method))
}

pub fn correlation(step: &Correlation, context: Context) -> Result<Block> {
    let (mut names, method) = (context.numeric_names(&step.columns)?, step.method.id());
    if step.against.is_empty() && !step.pairs {
        return Ok(Block::new(correlation_matrix(&names, method)));
    }
    let mut against = String::new();
    if !step.against.is_empty() {
        names.retain(|name| *name != step.against);
        names.push(step.against.clone());
        against = format!(", against={}", text(&step.against));
    }
    let mut table = format!(
        "correlation_pairs({}, {}{against})",
        some(INPUT, &names),
        text(method)
    );
    if !step.pairs {
        table += "[[\"first\", \"correlation\"]].rename(columns={\"first\": \"column\"})";
    }
    Ok(Block::new(table))
}
