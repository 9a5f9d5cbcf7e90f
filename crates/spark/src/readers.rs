//! Controls, the steps that follow them, and the other steps for readers.

use crate::formula::expr;
use crate::groups::aggregate;
use crate::spelling::{col, cols, spark_type};
use codegen::python::{dict, flag, joined, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::controls::followed_by;
use notebook::expr::{Controlled, Expr, Literal};
use notebook::functions::Function;
use notebook::lower::Meaning;
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{
    BigNumber, Calculate, Filter, Height, Need, ReaderControl, ShowTable, Term, Test, Verdict,
    WhatIf, Widget,
};
use notebook::{Cell, ColumnInfo, Json, Kind, Notebook, Result, Settings, refuse};
use recipe::lineage::Trees;

/// The settings that a script can give other values. In all others, the exported ones stand.
fn takes_another(cell: &Cell, key: &str) -> bool {
    matches!(
        (cell.step.as_str(), key),
        ("filter" | "what_if", _) | ("top", "count") | ("calculate", "number")
    )
}

/// The ids of the controls whose exported values stand in a cell's code.
pub fn fixed_in(cell: &Cell) -> Vec<String> {
    let fixed = cell
        .followers()
        .into_iter()
        .filter(|(field, _)| !takes_another(cell, field.key));
    fixed.map(|(_, id)| id).filter(|_| !cell.off).collect()
}

/// The Python for the values of the control with this id, unless that is switched off.
fn chosen(notebook: &Notebook, id: &str) -> Option<String> {
    let control = notebook.cell(id).filter(|control| !control.off)?;
    Some(format!(
        "job.chosen[{}]",
        text(&control.control_name().to_lowercase())
    ))
}

/// The Python for a whole number that may follow a control.
pub fn whole(context: Context, key: &str, own: usize) -> String {
    let notebook = context.cells.notebook;
    let followed =
        followed_by(&notebook.cells[context.at].settings, key).and_then(|id| chosen(notebook, id));
    followed.map_or(own.to_string(), |values| {
        format!("int(({values} or [{own}])[0])")
    })
}

/// The name of the control that a setting of each of a list's records follows, if any.
fn followed_in(context: Context, list: &str, key: &str) -> Vec<Option<String>> {
    let notebook = context.cells.notebook;
    let records = notebook.cells[context.at]
        .settings
        .get(list)
        .and_then(Json::as_array);
    let name = |record: &Json| {
        let control = notebook.cell(followed_by(record.as_object()?, key)?)?;
        (!control.off).then(|| control.control_name())
    };
    records.into_iter().flatten().map(name).collect()
}

/// A control's value, or else `usual` while it has none.
fn value_or(name: String, usual: Expr) -> Expr {
    let control = Controlled {
        name,
        value: Literal::Missing,
        is_listed: true,
    };
    Function::Coalesce.of([Expr::Literal(Literal::Control(control.into())), usual])
}

/// A calculation, in which a term's number may follow a control.
pub fn calculate(step: &Calculate, context: Context) -> Result<Block> {
    let followed = followed_in(context, "terms", "number");
    let (Trees::Assignments(all), true) = (
        &context.lineage.last().trees,
        followed.iter().any(Option::is_some),
    ) else {
        return crate::columns::assign(context);
    };
    let usual = Term::from_settings(&Settings::new())?.number;
    let (start, links) = all[0].formula.expr.chain();
    // Each term is one link, and rounding is the last.
    let first = links.len() - step.terms.len() - usize::from(step.places.is_some());
    let mut tree = start.clone();
    for (at, link) in links.iter().enumerate() {
        let mut arguments = [&[tree], &link.arguments[1..]].concat();
        if let Some(term) = at.checked_sub(first)
            && let Some(Some(name)) = followed.get(term)
            && step.terms[term].column.is_empty()
        {
            arguments[1] = value_or(name.clone(), Meaning::constant(usual));
        }
        tree = Expr::Call(link.callee, arguments);
    }
    let column = expr(&tree, &context.input.columns);
    Ok(Block::new(format!(
        "{INPUT}.withColumns({})",
        dict([(&all[0].name, column)])
    )))
}

/// The Python for a what-if's value of a column, given that for the exported one.
pub fn supposed(step: &WhatIf, column: &ColumnInfo, exported: String, context: Context) -> String {
    let mut all = step
        .values
        .iter()
        .zip(followed_in(context, "values", "value"));
    let Some(name) = all.find_map(|(own, name)| name.filter(|_| own.column == column.name)) else {
        return exported;
    };
    let kind = if column.kind.is_numeric() {
        Kind::Number
    } else {
        column.kind
    };
    let own = expr(&value_or(name, Expr::MISSING), &[]);
    format!(
        "F.coalesce({own}.cast({}), {exported})",
        text(spark_type(kind))
    )
}

pub fn control(step: &ReaderControl, context: Context) -> Result<Block> {
    let (notebook, Some(offer)) = (context.cells.notebook, context.result.offer()) else {
        refuse!("It has not run.")
    };
    let (cell, kind) = (
        &notebook.cells[context.at],
        offer.kind.unwrap_or(Kind::Text),
    );
    if kind.is_clock() {
        refuse!("A control cannot choose among times of day or durations in Spark.");
    }
    let mut arguments = vec![
        "job".into(),
        text(&cell.control_name().to_lowercase()),
        text(step.kind.id()),
        text(kind.name()),
        texts(&step.chosen()),
    ];
    let is_named = |at: usize| {
        notebook
            .links(at)
            .is_ok_and(|links| links.controls.contains(&context.at))
    };
    match step.kind {
        Widget::Slider => arguments.push(format!("least={}", text(&offer.ends[0]))),
        Widget::Dates if (0..notebook.cells.len()).any(is_named) => {
            arguments.push(format!("column={INPUT}.select({})", col(&step.column)))
        }
        _ => {}
    }
    if let Some(follower) = notebook
        .cells
        .iter()
        .find(|other| fixed_in(other).contains(&cell.id))
    {
        arguments.push(format!("fixed_in={}", text(&follower.heading())));
    }
    Ok(Block::new(format!("control({})", joined(arguments))))
}

/// A filter with conditions that follow controls.
pub fn filter(step: &Filter, context: Context) -> Result<Block> {
    let notebook = context.cells.notebook;
    let records = notebook.cells[context.at]
        .settings
        .get("conditions")
        .and_then(Json::as_array);
    let (mut tests, mut is_approximate) = (vec![], false);
    for ((condition, record), tree) in step
        .conditions
        .iter()
        .zip(records.into_iter().flatten())
        .zip(context.tests())
    {
        let follows = |key: &str| {
            followed_by(record.as_object()?, key)
                .and_then(|id| Some((notebook.cell(id)?.control()?.kind, chosen(notebook, id)?)))
        };
        let value = |key: &str, own: &str, is_upper: bool| match follows(key) {
            Some((Widget::Dates, values)) => format!("{values}[{}]", usize::from(is_upper)),
            Some((_, values)) => format!("\"\".join({values})"),
            None => text(own),
        };
        let kind = find(&context.input.columns, &condition.column)?.kind;
        if !condition.open || kind.is_clock() {
            tests.extend(
                condition
                    .closed()
                    .is_complete()
                    .then(|| expr(tree, &context.input.columns)),
            );
            is_approximate |= condition.open;
            continue;
        }
        let values = match condition.test {
            Test::OneOf | Test::NoneOf => {
                follows("values").map_or(texts(&condition.values), |(_, values)| values)
            }
            Test::Between => format!(
                "[{}, {}]",
                value("value", &condition.value, false),
                value("upper", &condition.upper, true)
            ),
            test => format!(
                "[{}]",
                value(
                    "value",
                    &condition.value,
                    matches!(test, Test::AtMost | Test::Below)
                )
            ),
        };
        let is_of_order = matches!(
            condition.test,
            Test::Below | Test::AtMost | Test::Above | Test::AtLeast | Test::Between
        );
        is_approximate |= (kind == Kind::Text && is_of_order)
            || context
                .input
                .details_of(&condition.column)
                .display
                .is_some();
        tests.push(format!(
            "meets({INPUT}, {}, {}, {values})",
            text(&condition.column),
            text(condition.test.id())
        ));
    }
    let code = format!(
        "filtered({INPUT}, [{}], every={}, keep={})",
        joined(tests),
        flag(step.need == Need::All),
        flag(step.action == Verdict::Keep)
    );
    Ok(Block::new(code).caveat(
        is_approximate,
        "A control's value is compared exactly, and text by its characters, not as they are shown \
         or ordered. One for a time of day or a duration stays as it was exported.",
    ))
}

pub fn big_number(step: &BigNumber, context: Context) -> Result<Block> {
    let statistic = match step.summary {
        _ if step.value.is_empty() => "rows",
        Height::Count => "rows",
        Height::Auto => "sum",
        other => other.id(),
    };
    let value = aggregate(statistic, &step.value, context);
    if step.time.is_empty() || context.input.rows == 0 {
        return Ok(Block::new(format!(
            "{INPUT}.agg({value}.cast(\"double\").alias(\"value\"))"
        )));
    }
    let Decisions::Period(period) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let code = format!(
        "latest_change({INPUT}, {}, {}, {value}, unfinished={})",
        text(&step.time),
        text(period),
        flag(step.unfinished)
    );
    Ok(Block::new(code).caveat(
        period.is_empty() && !context.sorts_plainly(&step.time),
        "The latest value is the last by its characters.",
    ))
}

pub fn show_table(step: &ShowTable, context: Context) -> Result<Block> {
    Ok(Block::new(format!(
        "{INPUT}.select({})",
        cols(&context.names(&step.columns)?)
    )))
}
