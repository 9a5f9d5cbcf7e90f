//! Groups and pivots. Their totals are only shown in Quern, and are no part of the table.

use crate::formula::expr;
use crate::spelling::{Sorting, col, cols};
use codegen::python::{dict, flag, joined, list, names, text, texts};
use codegen::settled::period_of;
use codegen::{Block, Context, INPUT};
use notebook::schema::find;
use notebook::steps::{
    CrossTable, Distinct, Grain, GroupBy, GroupShare, Measure, Pivot, PivotShare, Statistic,
    Summary,
};
use notebook::{Kind, Result};

/// One statistic of one column.
struct Figure {
    name: String,
    code: String,
    starts_at_zero: bool,
    adds_up: bool,
}

impl Figure {
    /// One that weights add, and that the result names.
    fn beside(code: String, starts_at_zero: bool) -> Self {
        Self {
            name: String::new(),
            code,
            starts_at_zero,
            adds_up: false,
        }
    }
}

pub fn aggregate(statistic: &str, name: &str, context: Context) -> String {
    aggregate_where(statistic, name, &|value| value, context)
}

/// `only` makes a value missing in the rows that do not count.
fn aggregate_where(
    statistic: &str,
    name: &str,
    only: &dyn Fn(String) -> String,
    context: Context,
) -> String {
    let is_boolean =
        find(&context.input.columns, name).is_ok_and(|column| column.kind == Kind::Boolean);
    let is_added = is_boolean && !["min", "max", "count", "distinct"].contains(&statistic);
    let x = only(col(name) + if is_added { ".cast(\"long\")" } else { "" });
    match statistic {
        _ if let Some(weight) = context.weight()
            && !["min", "max", "distinct"].contains(&statistic) =>
        {
            let x = if statistic == "rows" {
                only("F.lit(1)".into())
            } else {
                x
            };
            format!(
                "weighted_figure({}, {x}, {})",
                text(statistic),
                text(weight)
            )
        }
        "rows" => format!("F.count({})", only("\"*\"".into())),
        "distinct" => format!("F.count_distinct({x})"),
        "std" => format!("F.stddev({x})"),
        "max" if let Some(reversed) = context.reversed(name) => {
            format!("F.min_by({x}, {})", only(reversed))
        }
        "min" | "max" if !context.sorts_plainly(name) => {
            format!("F.{statistic}_by({x}, {})", only(context.sortable(name)))
        }
        _ => format!("F.{statistic}({x})"),
    }
}

fn figures(measures: &[Measure], has_periods: bool, context: Context) -> Result<Vec<Figure>> {
    use Statistic::{Correlation, Count, Percentile, Rows, Share, Sum};
    let (mut figures, mut tests) = (vec![], context.tests().iter());
    for measure in measures {
        let test = measure.condition().and_then(|_| tests.next());
        let test = test.map(|test| expr(test, &context.input.columns));
        let only = |value: String| {
            test.as_ref()
                .map_or(value.clone(), |test| format!("F.when({test}, {value})"))
        };
        let rows = aggregate_where("rows", "", &only, context);
        let subjects = if measure.needs_column() {
            context.names(&measure.columns)?
        } else {
            vec![String::new()]
        };
        for name in subjects {
            let (x, usual) = (
                only(col(&name)),
                aggregate_where(measure.statistic.id(), &name, &only, context),
            );
            let code = match measure.statistic {
                Share if context.weight().is_some() => {
                    format!(
                        "({rows} / figures({INPUT}, {})[0])",
                        aggregate("rows", "", context)
                    )
                }
                Share => format!("({rows} / {INPUT}.count())"),
                Percentile if let Some(weight) = context.weight() => {
                    format!(
                        "weighted_figure(\"percentile\", {x}, {}, {:?})",
                        text(weight),
                        measure.percentile / 100.0
                    )
                }
                Percentile => format!("F.percentile({x}, {:?})", measure.percentile / 100.0),
                Correlation => format!("F.nanvl(F.corr({x}, {}), F.lit(None))", col(&measure.with)),
                Sum if test.is_some() => format!("F.when({rows} > 0, {usual}).otherwise(0)"),
                _ => usual,
            };
            let is_a_count = matches!(
                measure.statistic,
                Rows | Share | Count | Statistic::Distinct
            );
            figures.push(Figure {
                name: measure.name_for(&name),
                code,
                starts_at_zero: is_a_count
                    || (measure.statistic == Sum && (has_periods || test.is_some())),
                adds_up: matches!(measure.statistic, Rows | Count | Sum),
            });
            if measure.statistic == Statistic::Mean && context.weight().is_some() {
                figures.push(Figure::beside(
                    aggregate_where("error", &name, &only, context),
                    false,
                ));
            }
        }
    }
    figures.extend(
        context
            .weight()
            .map(|_| Figure::beside("F.count(\"*\")".into(), true)),
    );
    Ok(figures)
}

fn key_value(key: &str, grain: Grain, context: Context) -> String {
    period_of(key, grain, context).map_or(col(key), |period| {
        format!("period_start({}, {})", text(key), text(period))
    })
}

/// The first date among some keys and its period, as two arguments.
fn first_date(keys: &[String], grain: Grain, context: Context) -> Option<String> {
    keys.iter().find_map(|key| {
        Some(format!(
            "{}, {}",
            text(key),
            text(period_of(key, grain, context)?)
        ))
    })
}

fn ordering(keys: &[String], context: Context) -> String {
    format!(
        ".orderBy({})",
        joined(keys.iter().map(|key| context.sort_key(key, false)))
    )
}

pub fn distinct(step: &Distinct, context: Context) -> Result<Block> {
    let keys = context.names(&step.columns)?;
    Ok(Block::new(format!(
        "{INPUT}.select({}).distinct(){}",
        cols(&keys),
        ordering(&keys, context)
    )))
}

pub fn group(step: &GroupBy, context: Context) -> Result<Block> {
    let (keys, all) = (context.names(&step.by)?, names(&context.result.columns));
    let date = first_date(&keys, step.period, context);
    let shared = if step.percent == GroupShare::Subtotal {
        keys.len().saturating_sub(1)
    } else {
        0
    };
    let (mut aggregates, mut zeros, mut shares) = (vec![], vec![], vec![]);
    let mut given = all[keys.len()..].iter();
    for figure in figures(&step.measures, date.is_some(), context)? {
        let name = given.next().expect("each figure has a column");
        aggregates.push(format!("{}.alias({})", figure.code, text(name)));
        zeros.extend(figure.starts_at_zero.then(|| name.clone()));
        if step.percent != GroupShare::None && figure.adds_up {
            let share = format!(
                "{0} / F.sum({0}).over(Window.partitionBy({1}))",
                col(name),
                cols(&keys[..shared])
            );
            shares.extend(given.next().map(|name| (name, share)));
        }
    }
    let key = |key: &String| match period_of(key, step.period, context) {
        Some(_) => format!(
            "{}.alias({})",
            key_value(key, step.period, context),
            text(key)
        ),
        None => col(key),
    };
    let (by, each) = (joined(keys.iter().map(key)), joined(aggregates));
    let mut table = match (&keys[..], each.is_empty()) {
        ([], _) => format!("{INPUT}.agg({each})"),
        (_, true) => format!("{INPUT}.select({by}).distinct()"),
        _ => format!("{INPUT}.groupBy({by}).agg({each})"),
    };
    if let Some(date) = date.filter(|_| step.empty) {
        table = format!(
            "every_period({table}, {}, {date}, {})",
            texts(&keys),
            texts(&zeros)
        );
    }
    if !shares.is_empty() {
        table = format!(
            "keep({table}.withColumns({}), {})",
            dict(shares),
            texts(&all)
        );
    }
    Ok(Block::new(if keys.is_empty() {
        table
    } else {
        table + &ordering(&keys, context)
    }))
}

/// A pivot of one statistic, which is 0 or missing where there are no rows.
fn plain_pivot(
    input: &str,
    rows: &[String],
    across: &str,
    figure: &Figure,
    context: Context,
) -> String {
    format!(
        "pivoted({input}, {}, {}, {}, {}, {}){}",
        texts(rows),
        text(across),
        figure.code.replace("F.count(\"*\")", "F.count(F.lit(1))"),
        context.sortable(across),
        if figure.starts_at_zero { "0" } else { "None" },
        ordering(rows, context)
    )
}

pub fn pivot(step: &Pivot, context: Context) -> Result<Block> {
    let rows = context.names(&step.rows)?;
    let (down, across) = (
        first_date(&rows, step.period, context),
        period_of(&step.across, step.period, context),
    );
    let has_periods = down.is_some() || across.is_some();
    let (mut figures, mut input) = (
        figures(&step.measures(), has_periods, context)?,
        INPUT.to_owned(),
    );
    if step.summary == Summary::Value {
        figures[0].name.clone_from(&step.value);
        figures[0].code = format!(
            "F.min_by({0}, F.when({0}.isNotNull(), F.col(ROW)))",
            col(&step.value)
        );
        input = format!("numbered({INPUT})");
    }
    if let ([only], false, PivotShare::None) = (&figures[..], has_periods, step.percent) {
        return Ok(Block::new(plain_pivot(
            &input,
            &rows,
            &step.across,
            only,
            context,
        )));
    }
    let value = key_value(&step.across, step.period, context);
    let order = if across.is_some() {
        value.clone()
    } else {
        context.sortable(&step.across)
    };
    let or_none = |code: Option<String>| code.unwrap_or("None".into());
    let statistic = |each: &Figure| {
        format!(
            "({}, {}, {}, {})",
            text(&each.name),
            each.code,
            flag(each.starts_at_zero),
            flag(each.adds_up)
        )
    };
    Ok(Block::new(format!(
        "pivot_table({input}, {}, ({value}, {order}, {}), {}, {}, {}, {}){}",
        dict(
            rows.iter()
                .map(|key| (key, key_value(key, step.period, context)))
        ),
        or_none(across.map(text)),
        list(figures.iter().map(statistic)),
        or_none(down.map(|date| format!("({date})"))),
        flag(step.empty),
        or_none((step.percent != PivotShare::None).then(|| text(step.percent.id()))),
        ordering(&rows, context)
    )))
}

pub fn cross_table(step: &CrossTable, context: Context) -> Block {
    let complete = format!(
        "{INPUT}.where({}.isNotNull() & {}.isNotNull())",
        col(&step.rows),
        col(&step.across)
    );
    let count = Figure {
        name: String::new(),
        code: aggregate("rows", "", context),
        starts_at_zero: true,
        adds_up: true,
    };
    Block {
        metrics: Some(format!(
            "chi_square({INPUT}, {}, {})",
            text(&step.rows),
            text(&step.across)
        )),
        ..Block::new(plain_pivot(
            &complete,
            std::slice::from_ref(&step.rows),
            &step.across,
            &count,
            context,
        ))
    }
}
