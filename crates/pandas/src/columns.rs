//! Steps that make, drop or rename columns, and learn nothing.

use crate::casts::cast;
use crate::code::Code;
use crate::formula::Formulas;
use crate::rows::sortable;
use crate::spelling::{assigned, col, dtype, of, sorting};
use codegen::python::{dict, flag, list, names, text, texts};
use codegen::settled::dropped;
use codegen::{Block, Context, INPUT};
use notebook::expr::Assignment;
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{ChangeAs, ChangeType, Extreme, Ordinal, Running, Window};
use notebook::{Kind, Result, refuse};
use recipe::lineage::Trees;

/// The input, with some columns added or replaced.
pub fn with<'a>(columns: impl IntoIterator<Item = (&'a String, String)>) -> Block {
    Block::new(assigned(INPUT, columns))
}

/// The same, with a value for each column that the step wrote.
pub fn each_written(context: Context, value: &dyn Fn(&str) -> String) -> Block {
    with(
        context
            .result
            .written
            .iter()
            .map(|name| (name, value(name))),
    )
}

/// A Series as a table's column. pandas gives some tests a type that can hold no gap.
pub fn stored(code: Code) -> String {
    match code.kind {
        Some(Kind::Boolean) => code.then(".astype(\"boolean\")", code.kind).text,
        _ => code.text,
    }
}

/// Prints the trees that the engine evaluated.
pub fn assign(context: Context) -> Result<Block> {
    let Trees::Assignments(assignments) = &context.lineage.last().trees else {
        refuse!("It has not run.")
    };
    let (formulas, mut all) = (Formulas::of_input(&context.input.columns), vec![]);
    for Assignment { name, formula } in assignments {
        let kind = find(&context.result.columns, name)?.kind;
        all.push((
            name,
            stored(formulas.series(formulas.code(&formula.expr)?, kind)),
        ));
    }
    Ok(with(all))
}

/// The names of some columns, and the hidden one of any split.
pub fn with_the_split(names: &[String], context: Context) -> String {
    let split = context.result.is_split.then(|| "TEST".to_owned());
    list(names.iter().map(|name| text(name)).chain(split))
}

pub fn keep(context: Context) -> Block {
    let names = with_the_split(&names(&context.result.columns), context);
    Block::new(format!("{INPUT}[{names}]"))
}

pub fn drop(context: Context) -> Block {
    Block::new(format!(
        "{INPUT}.drop(columns={})",
        texts(&dropped(context))
    ))
}

pub fn rename(context: Context) -> Block {
    let pairs = context.input.columns.iter().zip(&context.result.columns);
    let changed = pairs.filter(|(old, new)| old.name != new.name);
    let changes = dict(changed.map(|(old, new)| (&old.name, text(&new.name))));
    Block::new(format!("{INPUT}.rename(columns={changes})"))
}

pub fn change_type(step: &ChangeType, context: Context) -> Result<Block> {
    let (Decisions::Conversions(readings), Some(to)) =
        (&context.result.decisions, Kind::named(step.to.id()))
    else {
        refuse!("It has not run.")
    };
    let chosen = context.chosen(&step.columns)?;
    Ok(with(chosen.iter().zip(readings).map(|(column, how)| {
        let own = Code::series(col(&column.name), column.kind);
        (&column.name, cast(own, to, how, false).text)
    })))
}

/// A column with some of its texts changed.
pub fn respelled(name: &str, changes: &[(String, String)]) -> String {
    let changes = dict(changes.iter().map(|(from, to)| (from, text(to))));
    format!("{}.replace({changes})", col(name))
}

pub fn merge_spellings(context: Context) -> Result<Block> {
    let Decisions::Spellings(merges) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let merges = merges.iter().filter(|(_, changes)| !changes.is_empty());
    let block = with(merges.map(|(name, changes)| (name, respelled(name, changes))));
    Ok(block.caveat(
        true,
        "It merges the spellings that Quern found, and does not look for others.",
    ))
}

pub fn ordinal(step: &Ordinal, context: Context) -> Block {
    each_written(context, &|name| {
        let own = context.order(name).filter(|_| step.order.is_empty());
        let places = own.unwrap_or(&step.order).iter().zip(0..);
        let places = dict(places.map(|(value, at)| (value, format!("{at}"))));
        format!("{}.map({places}).astype(\"Int64\")", col(name))
    })
}

fn change_by_calendar(step: &Window, name: &str, per: &[String], context: Context) -> String {
    let period = match &context.result.decisions {
        Decisions::Period(period) if context.kind_of(&step.time).is_some_and(Kind::is_time) => {
            period
        }
        _ => "number",
    };
    let before = format!(
        "earlier_by_calendar({INPUT}, {}, {}, {}, a_year={}, per={})",
        text(name),
        text(&step.time),
        text(period),
        flag(step.function == Running::OnLastYear),
        texts(per)
    );
    match step.show {
        ChangeAs::Percent => format!("relative_change({}, {before})", col(name)),
        ChangeAs::Difference => format!("{} - {before}", col(name)),
        ChangeAs::Value => before,
    }
}

/// What a window step makes of the Series `x`, which is in order.
fn running(step: &Window, x: &str, is_clock: bool) -> String {
    let rows = step.rows;
    match step.function {
        Running::Rank => {
            let ascending = flag(step.extreme == Extreme::Lowest);
            format!("{x}.dropna().rank(method=\"min\", ascending={ascending}).reindex({x}.index)")
        }
        Running::Total => format!("{x}.cumsum().ffill()"),
        Running::Lag => format!("{x}.shift({rows})"),
        Running::Lead => format!("{x}.shift(-{rows})"),
        Running::Change => format!("{x}.diff({rows})"),
        Running::MovingMean if is_clock => format!(
            "from_seconds({x}.dt.total_seconds().rolling({}, min_periods=1).mean())",
            step.span
        ),
        Running::MovingMean => format!("{x}.rolling({}, min_periods=1).mean()", step.span),
        _ => format!("finite({x} / {x}.sum())"),
    }
}

pub fn window(step: &Window, context: Context) -> Result<Block> {
    let (per, mut all) = (context.names(&step.per)?, vec![]);
    let is_unordered = matches!(step.function, Running::Rank | Running::Share);
    let rows = match step.order.is_empty() || is_unordered {
        true => INPUT.into(),
        false => format!("{INPUT}{}", sorting(&[(&step.order, false)], context)),
    };
    let mut names = context.names(&step.columns)?;
    let written = &context.result.written;
    names.retain(|name| written.contains(&format!("{name}_{}", step.function.id())));
    for (made, name) in written.iter().zip(&names) {
        if step.function.follows_the_calendar() {
            all.push((made, change_by_calendar(step, name, &per, context)));
            continue;
        }
        let rows = match step.function {
            Running::Rank if !context.sorts_plainly(name) => {
                assigned(&rows, [(name, sortable(name, context))])
            }
            _ => rows.clone(),
        };
        let code = running(step, "x", context.kind_of(name).is_some_and(Kind::is_clock));
        let code = match per[..] {
            [] if code.matches("x.").count() == 1 && code.starts_with("x.") => {
                of(&rows, name) + &code[1..]
            }
            [] => format!("{}.pipe(lambda x: {code})", of(&rows, name)),
            _ => format!(
                "{}.transform(lambda x: {code})",
                of(
                    &format!("{rows}.groupby(group_numbers({INPUT}, {}))", texts(&per)),
                    name
                )
            ),
        };
        let kind = dtype(find(&context.result.columns, made)?.kind);
        all.push((made, format!("{code}.astype({kind})")));
    }
    Ok(with(all))
}
