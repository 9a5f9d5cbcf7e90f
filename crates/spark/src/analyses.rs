//! Tests, regressions and surveys. The script makes the choices that Quern made, and finds the
//! groups and the levels anew.

use crate::spelling::{Sorting, col};
use crate::{columns, groups};
use codegen::python::{dict, flag, joined, list, text, texts};
use codegen::settled::{analysis_plan, interactions};
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::answers::NO;
use notebook::result::AnalysisPlan;
use notebook::schema::find;
use notebook::steps::{
    Base, CompareGroups, CrossShare, CrossTable, GroupRows, Layout, Ratings, Regression,
    ScaleScore, Survival, TermRows, TickAll,
};

const NO_CHART: &str = "It gives the figures, without the sentences, the warnings or the charts.";

/// A block for a call that gives a table and metrics.
fn analysis(call: String, context: Context) -> Block {
    let name = format!("{}values", context.name);
    let block = Block {
        metrics: Some(format!("{name}.metrics")),
        ..Block::new(format!("{name}.table"))
    };
    block
        .with_setup([format!("{name} = {call}")])
        .caveat(true, NO_CHART)
}

/// The rows that have all the columns which are named.
fn complete(names: &[&String]) -> String {
    let each = names
        .iter()
        .filter(|name| !name.is_empty())
        .map(|name| format!("{}.isNotNull()", col(name)));
    format!("{INPUT}.where({})", Vec::from_iter(each).join(" & "))
}

/// Keyword arguments for the columns that are named and the flags that are set.
fn options(columns: &[(&str, &String)], flags: &[(&str, bool)]) -> String {
    let named = columns
        .iter()
        .filter(|(_, name)| !name.is_empty())
        .map(|(key, name)| format!(", {key}={}", text(name)));
    named
        .chain(
            flags
                .iter()
                .filter(|(_, is_set)| *is_set)
                .map(|(key, _)| format!(", {key}=True")),
        )
        .collect()
}

fn or_none(name: &str, code: String) -> String {
    if name.is_empty() { "None".into() } else { code }
}

/// A column of groups, with its order.
fn by(name: &str, context: Context) -> String {
    or_none(
        name,
        format!("({}, {})", text(name), context.sortable(name)),
    )
}

/// A column as the numbers that were tested.
fn numbers(name: &str, plan: &AnalysisPlan, context: Context) -> Result<String> {
    let kind = find(&context.input.columns, name)?.kind;
    Ok(match &plan.event {
        Some(event) if kind.is_numeric() => format!("({} == float({}))", col(name), text(event)),
        Some(event) => format!(
            "({}.cast(\"string\") == {})",
            col(name),
            text(if event == "(blank)" { "" } else { event })
        ),
        None if plan.points.is_empty() => col(name),
        None => format!(
            "scored({}, {})",
            text(name),
            dict(
                plan.points
                    .iter()
                    .map(|(answer, number)| (answer, format!("{number:?}")))
            )
        ),
    })
}

pub fn compare_groups(step: &CompareGroups, context: Context) -> Result<Block> {
    let plan = analysis_plan(context)?;
    let flags = [
        ("shares", plan.event.is_some()),
        ("pairs", step.gives == GroupRows::Pairs),
    ];
    let rest = text(&plan.method) + &options(&[("weight", &step.weight)], &flags);
    let value = numbers(&step.value, plan, context)?;
    let call = if step.layout == Layout::Groups {
        let group = joined([
            text(&step.group),
            col(&step.group),
            context.sortable(&step.group),
        ]);
        format!("compare_groups({INPUT}, {value}, ({group}), {rest})")
    } else {
        let mut both = vec![(&step.value, value)];
        if step.layout == Layout::Paired {
            both.push((&step.with, numbers(&step.with, plan, context)?));
        }
        let against = if step.against == 0.0 && plan.event.is_some() {
            0.5
        } else {
            step.against
        };
        format!(
            "compare_columns({INPUT}, {}, {against:?}, {rest})",
            dict(both)
        )
    };
    Ok(analysis(call, context).caveat(
        true,
        "It runs the test that Quern chose for these rows, and gives no effect size.",
    ))
}

pub fn regression(step: &Regression, context: Context) -> Result<Block> {
    let (plan, rows) = (analysis_plan(context)?, format!("{}rows", context.name));
    let names = Vec::from_iter(plan.columns.iter().map(|(name, _)| name));
    let feature = |(name, reference): &'_ (String, Option<String>)| match reference {
        Some(level) => format!(
            "level_columns({rows}, {}, {}, {})",
            text(name),
            context.sortable(name),
            text(level)
        ),
        None if find(&context.input.columns, name).is_ok_and(|column| column.kind.is_time()) => {
            dict([(
                name,
                format!("{}.cast(\"timestamp\").cast(\"double\") / 86400", col(name)),
            )])
        }
        None => dict([(name, col(name))]),
    };
    let pairs = interactions(step);
    let interactions = match pairs.is_empty() {
        true => String::new(),
        false => format!(
            ", interactions={}",
            list(pairs.iter().map(|pair| texts(pair)))
        ),
    };
    let call = format!(
        "regression({rows}, {}, {}, {}{interactions}{})",
        numbers(&step.target, plan, context)?,
        dict(names.iter().copied().zip(plan.columns.iter().map(feature))),
        text(&plan.method),
        options(
            &[
                ("weight", &step.weight),
                ("exposure", &step.exposure),
                ("cluster", &step.cluster)
            ],
            &[
                ("robust", step.robust),
                ("terms", step.gives == TermRows::Terms)
            ]
        )
    );
    let mut block = analysis(call, context);
    let needed = [&[&step.target, &step.exposure, &step.cluster], &names[..]].concat();
    block
        .setup
        .insert(0, format!("{rows} = {}", complete(&needed)));
    Ok(block)
}

pub fn cross_table(step: &CrossTable, context: Context) -> Block {
    let mut block = groups::cross_table(step, context);
    let both = format!("{INPUT}, {}, {}", text(&step.rows), text(&step.across));
    if step.percent != CrossShare::None || !step.weight.is_empty() {
        let orders = list([&step.rows, &step.across].map(|name| context.sortable(name)));
        block.table = format!(
            "cross_shares({both}, {orders}, {}, {})",
            text(step.percent.id()),
            or_none(&step.weight, text(&step.weight))
        );
    }
    if !step.weight.is_empty() {
        block.metrics = Some(format!("rao_scott({both}, {})", text(&step.weight)));
    } else if analysis_plan(context).is_ok_and(|plan| plan.method == "fisher") {
        block.metrics = Some(format!(
            "dict(chi_square({both}), **fisher_metrics({both}))"
        ));
    }
    block
}

pub fn survival(step: &Survival, context: Context) -> Result<Block> {
    let happened = if step.status.is_empty() {
        "F.lit(1)".into()
    } else {
        numbers(&step.status, analysis_plan(context)?, context)?
    };
    let rows = complete(&[&step.time, &step.status]);
    Ok(analysis(
        format!(
            "kaplan_meier({rows}, {}, {happened}, {})",
            text(&step.time),
            by(&step.group, context)
        ),
        context,
    ))
}

pub fn tick_all(step: &TickAll, context: Context) -> Result<Block> {
    let plan = analysis_plan(context)?;
    let labels = Vec::from_iter(plan.columns.iter().filter_map(|(_, label)| label.clone()));
    let is_ticked = |(name, _): &(String, Option<String>)| match &plan.event {
        Some(tick) => format!(
            "answer_text({}) == {}",
            text(name),
            text(&tick.trim().to_lowercase())
        ),
        None => format!("~answer_text({}).isin({}noes)", text(name), context.name),
    };
    let (chosen, known) = match &plan.columns[..] {
        [(name, _)] if !plan.method.is_empty() => (
            format!("listed_options({}, {})", text(name), text(&plan.method)),
            "[]".into(),
        ),
        boxes => (
            format!(
                "ticked_options({})",
                dict(labels.iter().zip(boxes.iter().map(is_ticked)))
            ),
            texts(&labels),
        ),
    };
    let in_base = match step.base {
        Base::Answered => Vec::from_iter(
            plan.columns
                .iter()
                .map(|(name, _)| format!("{}.isNotNull()", col(name))),
        )
        .join(" | "),
        Base::Ticked => format!("F.size({chosen}) > 0"),
        Base::All => "F.lit(True)".into(),
    };
    let more = options(&[("weight", &step.weight)], &[]);
    let mut block = analysis(
        format!(
            "tick_all({INPUT}, {chosen}, {in_base}, {known}, by={}{more})",
            by(&step.by, context)
        ),
        context,
    );
    if plan.method.is_empty() && plan.event.is_none() {
        block
            .setup
            .insert(0, format!("{}noes = {}", context.name, list(NO.map(text))));
    }
    Ok(block)
}

pub fn ratings(step: &Ratings, context: Context) -> Result<Block> {
    let plan = analysis_plan(context)?;
    let call = format!(
        "rating_counts({INPUT}, {}, {}, by={}{})",
        dict(
            plan.columns
                .iter()
                .map(|(name, label)| (name, text(label.as_ref().unwrap_or(name))))
        ),
        list(plan.points.iter().map(|(answer, _)| text(answer))),
        by(&step.by, context),
        options(&[("weight", &step.weight)], &[])
    );
    Ok(Block::new(call).caveat(true, NO_CHART))
}

pub fn scale_score(step: &ScaleScore, context: Context) -> Result<Block> {
    let (plan, reversed) = (analysis_plan(context)?, context.names(&step.reversed)?);
    let item = |(name, _): &(String, Option<String>)| {
        let own = numbers(name, plan, context)?;
        Ok(if reversed.contains(name) {
            format!("{:?} - {own}", plan.mirror)
        } else {
            own
        })
    };
    let items = plan.columns.iter().map(item).collect::<Result<Vec<_>>>()?;
    Ok(Block {
        metrics: Some(format!("cronbach_alpha({INPUT}, {})", list(items))),
        ..columns::assign(context)?
    })
}

/// The table of each pair of a correlation step.
pub fn correlation_pairs(names: &[String], against: &str, is_spearman: bool) -> Block {
    let against = or_none(against, text(against));
    Block::new(format!(
        "correlation_pairs({INPUT}, {}, {against}, spearman={})",
        texts(names),
        flag(is_spearman)
    ))
}
