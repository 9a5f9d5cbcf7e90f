//! Cross-tables, surveys and survival. The script makes the choices that Quern made, and finds the
//! groups and the levels anew.

use crate::columns::assign;
use crate::groups::Wide;
use crate::spelling::{col, in_its_order, kind_argument, of, some};
use codegen::python::{dict, joined, list, text, texts};
use codegen::settled::analysis_plan;
use codegen::{Block, Context, INPUT};
use notebook::answers::NO;
use notebook::result::AnalysisPlan;
use notebook::steps::{Base, CrossTable, Grain, Ratings, ScaleScore, Survival, TickAll};
use notebook::{Kind, Result};

pub fn analysis(setup: Vec<String>, table: String, metrics: Option<String>) -> Block {
    let block = Block {
        metrics,
        ..Block::new(table).with_setup(setup)
    };
    block.caveat(
        true,
        "It gives the figures, without the sentences, the warnings or the charts.",
    )
}

/// A column of a table, as the numbers that were tested.
pub fn numbers(rows: &str, name: &str, plan: &AnalysisPlan, context: Context) -> String {
    let (own, kind) = (of(rows, name), context.kind_of(name));
    let written = format!("to_text({own}{})", kind_argument(kind));
    let written = if kind == Some(Kind::Text) {
        &own
    } else {
        &written
    };
    match &plan.event {
        Some(event) => {
            let event = text(if event == "(blank)" { "" } else { event });
            format!("as_floats({written} == {event})")
        }
        None if plan.points.is_empty() => format!("as_floats({own})"),
        None => {
            let points = dict(
                plan.points
                    .iter()
                    .map(|(answer, number)| (answer, format!("{number:?}"))),
            );
            format!("as_floats({written}.map({points}))")
        }
    }
}

/// The keyword arguments for a column of groups and one of weights, where there are such.
fn by(groups: &str, context: Context) -> String {
    let groups =
        (!groups.is_empty()).then(|| format!(", groups={}", in_its_order(INPUT, groups, context)));
    let weights = context
        .weight()
        .map(|name| format!(", weights={}", col(name)));
    groups.into_iter().chain(weights).collect()
}

pub fn cross_table(step: &CrossTable, context: Context) -> Result<Block> {
    let both = [step.rows.clone(), step.across.clone()];
    let wide = Wide {
        input: &format!("{}rows", context.name),
        rows: &both[..1],
        across: &step.across,
        grain: Grain::Own,
        fills_periods: false,
        percent: step.percent.id(),
    };
    let mut block = wide.counts(context)?;
    block.setup.insert(
        0,
        format!("{} = {INPUT}.dropna(subset={})", wide.input, texts(&both)),
    );
    let (a, b) = (col(&step.rows), col(&step.across));
    if let Some(weight) = context.weight() {
        let sizes = format!("{}[{}].value_counts()", wide.input, text(&step.rows));
        block.table += &format!(
            ".assign(n=lambda table: {sizes}.loc[{}].array)",
            of("table", &step.rows)
        );
        block.metrics = Some(format!("weighted_chi_square({a}, {b}, {})", col(weight)));
        return Ok(block);
    }
    let is_exact = analysis_plan(context).is_ok_and(|plan| plan.method == "fisher");
    let fisher = if is_exact { ", fisher=True" } else { "" };
    block.metrics = Some(format!("chi_square({a}, {b}{fisher})"));
    Ok(block.caveat(
        is_exact,
        "Fisher's p-value is left out where Quern simulates it.",
    ))
}

pub fn survival(step: &Survival, context: Context) -> Result<Block> {
    let rows = format!("{}rows", context.name);
    let mut needed = vec![step.time.clone(), step.status.clone()];
    needed.retain(|name| !name.is_empty());
    let mut arguments = vec![format!("as_floats({})", of(&rows, &step.time))];
    arguments.push(match step.status.as_str() {
        "" => format!("pd.Series(1, {rows}.index)"),
        status => numbers(&rows, status, analysis_plan(context)?, context),
    });
    arguments.extend((!step.group.is_empty()).then(|| in_its_order(&rows, &step.group, context)));
    let arguments = joined(arguments);
    let setup = vec![format!(
        "{rows} = {INPUT}.dropna(subset={})",
        texts(&needed)
    )];
    let test = Some(format!("log_rank({arguments})"));
    Ok(analysis(setup, format!("kaplan_meier({arguments})"), test))
}

pub fn tick_all(step: &TickAll, context: Context) -> Result<Block> {
    let (plan, ticks) = (analysis_plan(context)?, format!("{}ticks", context.name));
    let is_ticked = |name: &str| {
        let answer = format!("to_text({}).str.strip().str.lower()", col(name));
        match &plan.event {
            Some(tick) => format!("{answer} == {}", text(&tick.trim().to_lowercase())),
            None => format!("~{answer}.fillna(\"no\").isin({}noes)", context.name),
        }
    };
    let mut setup = vec![];
    let found = match &plan.columns[..] {
        [(name, _)] if !plan.method.is_empty() => {
            format!("listed_options({}, {})", col(name), text(&plan.method))
        }
        boxes => {
            setup.extend(
                plan.event
                    .is_none()
                    .then(|| format!("{}noes = {}", context.name, list(NO.map(text)))),
            );
            let each = boxes
                .iter()
                .map(|(name, label)| (label.as_ref().unwrap_or(name), is_ticked(name)));
            format!("pd.DataFrame({})", dict(each))
        }
    };
    setup.push(format!("{ticks} = {found}"));
    let names = Vec::from_iter(plan.columns.iter().map(|(name, _)| name.clone()));
    let in_base = match step.base {
        Base::Answered => format!("{}.notna().any(axis=1)", some(INPUT, &names)),
        Base::Ticked => format!("{ticks}.any(axis=1)"),
        Base::All => format!("pd.Series(True, {INPUT}.index)"),
    };
    let base = format!("{}base", context.name);
    setup.push(match step.by.as_str() {
        "" => format!("{base} = {in_base}"),
        groups => format!("{base} = {in_base} & {}.notna()", col(groups)),
    });
    let table = format!("tick_all({ticks}[{base}]{})", by(&step.by, context));
    Ok(analysis(
        setup,
        table,
        Some(format!("{{\"base\": {base}.sum()}}")),
    ))
}

pub fn ratings(step: &Ratings, context: Context) -> Result<Block> {
    let plan = analysis_plan(context)?;
    let items = dict(
        plan.columns
            .iter()
            .map(|(name, label)| (label.as_ref().unwrap_or(name), col(name))),
    );
    let scale = list(plan.points.iter().map(|(answer, _)| text(answer)));
    let table = format!(
        "rating_counts(pd.DataFrame({items}), {scale}{})",
        by(&step.by, context)
    );
    Ok(analysis(vec![], table, None))
}

pub fn scale_score(step: &ScaleScore, context: Context) -> Result<Block> {
    let (plan, reversed) = (analysis_plan(context)?, context.names(&step.reversed)?);
    let item = |(name, _): &(String, Option<String>)| match numbers(INPUT, name, plan, context) {
        own if reversed.contains(name) => format!("{:?} - {own}", plan.mirror),
        own => own,
    };
    Ok(Block {
        metrics: Some(format!(
            "cronbach_alpha({})",
            list(plan.columns.iter().map(item))
        )),
        ..assign(context)?
    })
}
