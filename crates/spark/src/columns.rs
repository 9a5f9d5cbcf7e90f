//! Steps that make, drop or rename columns. What Quern learned from the sample, Spark learns again from all rows.

use crate::formula::expr;
use crate::python::{col, cols, dict, flag, joined, list, names, spark_type, text, texts};
use crate::source::converted;
use crate::{Block, Context, INPUT};
use notebook::lower::{Assignment, literal};
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{Bin, Binning, Extreme, FillMissing, Filling, Running, Step, Window};
use notebook::{ColumnInfo, Kind, Result, refuse};

fn with<'a>(columns: impl IntoIterator<Item = (&'a String, String)>) -> Block {
    Block::columns(format!("{INPUT}.withColumns({})", dict(columns)))
}

fn each(names: &[String], value: impl Fn(usize, &str) -> String) -> Block {
    with(names.iter().enumerate().map(|(at, name)| (name, value(at, name))))
}

pub fn assign(assignments: &[Assignment], context: Context) -> Block {
    with(assignments.iter().map(|(name, formula)| {
        (name, expr(if formula == "NULL" { "CAST(NULL AS STRING)" } else { formula }, &context.input.columns))
    }))
}

pub fn translate(step: &Step, context: Context) -> Result<Option<Block>> {
    let before = names(&context.input.columns);
    let after = names(&context.result.columns);
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    let dropped = before.iter().filter(|name| !after.contains(name)).cloned().collect::<Vec<_>>();
    let learn = |value: String| [format!("{learned} = {value}")];
    Ok(Some(match step {
        Step::KeepColumns(_) | Step::ReorderColumns(_) => Block::columns(format!("keep({INPUT}, {})", texts(&after))),
        Step::DropColumns(_) | Step::DropUseless(_) => {
            let block = Block::columns(if dropped.is_empty() {
                INPUT.into()
            } else {
                format!("{INPUT}.drop({})", cols(&dropped))
            });
            block.caveat(
                matches!(step, Step::DropUseless(_)),
                "It drops the columns that were useless in the data that Quern saw, without judging them again.",
            )
        }
        Step::RenameColumns(_) | Step::RenameByRule(_) => Block::columns(format!(
            "renamed({INPUT}, {})",
            dict(before.iter().zip(&after).filter(|(old, new)| old != new).map(|(old, new)| (old, text(new))))
        )),
        Step::ChangeType(step) => {
            let (Decisions::Conversions(readings), chosen, Some(to)) =
                (&context.result.decisions, context.chosen(&step.columns)?, Kind::named(step.to.id()))
            else {
                refuse!("It has not run.")
            };
            let convert = |(column, reading): (&ColumnInfo, _)| match (column.kind, to) {
                (Kind::Text, Kind::Boolean) => format!("F.trim({}).cast(\"boolean\")", col(&column.name)),
                (Kind::Text, _) | (Kind::Integer, Kind::Date | Kind::Datetime) => {
                    converted(&format!("{}.cast(\"string\")", col(&column.name)), to, reading)
                }
                (Kind::Number, Kind::Integer) => format!("whole({})", col(&column.name)),
                _ => expr(
                    &format!("CAST({} AS {})", notebook::lexer::name(&column.name), spark_type(to)),
                    &context.input.columns,
                ),
            };
            with(chosen.iter().zip(readings).map(|pair| (&pair.0.name, convert(pair))))
        }
        Step::FillMissing(step) => fill(step, context)?,
        Step::MergeRare(step) => {
            let common = |name: &String| format!("common_values({rows}, {}, {})", text(name), step.fewer_than);
            let merge = |at: usize, name: &str| {
                format!(
                    "F.when(~{0}.isin({learned}[{at}]) & {0}.isNotNull(), {1}).otherwise({0})",
                    col(name),
                    text(&step.label)
                )
            };
            each(&context.result.written, merge).with_setup(learn(list(context.result.written.iter().map(common))))
        }
        Step::MergeSpellings(_) => {
            let Decisions::Spellings(merges) = &context.result.decisions else { refuse!("It has not run.") };
            let merge = |name: &str, changes: &[(String, String)]| {
                format!("replaced({}, {})", text(name), dict(changes.iter().map(|(from, to)| (from, text(to)))))
            };
            let block = with(
                merges
                    .iter()
                    .filter(|(_, changes)| !changes.is_empty())
                    .map(|(name, changes)| (name, merge(name, changes))),
            );
            block.caveat(true, "It merges the spellings that Quern found, and does not look for others.")
        }
        Step::Bin(step) => bin(step, context)?,
        Step::Window(step) => window(step, context)?,
        Step::OneHot(step) => {
            let encoders = context
                .names(&step.columns)?
                .into_iter()
                .map(|name| format!("one_hot_columns({rows}, {}, {})", text(&name), step.most));
            Block::columns(format!("functools.reduce(DataFrame.transform, {learned}, {INPUT})"))
                .with_setup(learn(list(encoders)))
        }
        Step::CategoryIndex(_) => {
            let known = list(context.result.written.iter().map(|name| format!("categories({rows}, {})", text(name))));
            each(&context.result.written, |at, name| format!("category_number({}, {learned}[{at}])", text(name)))
                .with_setup(learn(known))
        }
        Step::Ordinal(step) => each(&context.result.written, |_, name| {
            if step.order.is_empty() {
                context.sortable(name)
            } else {
                format!("place_in({}, {})", text(name), texts(&step.order))
            }
        }),
        Step::Scale(step) => Block::columns(format!("{INPUT}.withColumns({learned})")).with_setup(learn(format!(
            "scaled({rows}, {}, {})",
            texts(&context.result.written),
            text(step.method.id())
        ))),
        Step::Pca(step) => {
            let used = context.numeric_names(&step.columns)?;
            let made = &after[after.len() - step.components..];
            let mut block = each(made, |at, _| format!("{learned}[{at}]")).with_setup(learn(format!(
                "principal_components({rows}, {}, {}, {})",
                texts(&used),
                step.components,
                flag(step.standardise)
            )));
            block.table.extend((!dropped.is_empty()).then(|| format!(".drop({})", cols(&dropped))));
            block
        }
        _ => return Ok(None),
    }))
}

fn fill(step: &FillMissing, context: Context) -> Result<Block> {
    let names = &context.result.written;
    let per = context.names(&step.per)?;
    let rows = context.learning_rows();
    let learned = format!("{}values", context.name);
    let statistic = |name: &String| format!("F.{}({})", step.method.id(), col(name));
    Ok(match step.method {
        _ if names.is_empty() => Block::columns(INPUT),
        Filling::Constant => {
            let values = names
                .iter()
                .map(|name| literal(&step.value, find(&context.input.columns, name)?))
                .collect::<Result<Vec<_>>>()?;
            each(names, |at, name| format!("F.coalesce({}, {})", col(name), expr(&values[at], &[])))
        }
        Filling::Previous => {
            let latest = |name: &String| {
                format!("F.last({}, ignorenulls=True).over(Window.partitionBy({}).orderBy(ROW))", col(name), cols(&per))
            };
            Block::columns(format!(
                "in_order(numbered({INPUT}).withColumns({}))",
                dict(names.iter().map(|name| (name, latest(name))))
            ))
        }
        Filling::Neighbours => {
            Block::columns(format!("fill_from_neighbours({INPUT}, {learned}, {}, {})", texts(names), step.neighbours))
                .with_setup([format!("{learned} = {rows}")])
        }
        Filling::Mode => {
            let modes = list(names.iter().map(|name| format!("most_common({rows}, {}, {})", texts(&per), text(name))));
            Block::columns(format!("functools.reduce(fill_per_group, {learned}, {INPUT})"))
                .with_setup([format!("{learned} = {modes}")])
        }
        _ if per.is_empty() => {
            let setup = format!("{learned} = figures({rows}, {})", joined(names.iter().map(statistic)));
            each(names, |at, name| format!("F.coalesce({}, simplest({learned}[{at}]))", col(name))).with_setup([setup])
        }
        _ => {
            let values =
                list(names.iter().map(|name| {
                    format!("{rows}.groupBy({}).agg({}.alias({}))", cols(&per), statistic(name), text(name))
                }));
            Block::columns(format!("functools.reduce(fill_per_group, {learned}, {INPUT})"))
                .with_setup([format!("{learned} = {values}")])
        }
    })
}

fn bin(step: &Bin, context: Context) -> Result<Block> {
    let Decisions::Bins { edges, labels } = &context.result.decisions else { refuse!("It has not run.") };
    let x = col(&step.column);
    let variable = format!("{}edges", context.name);
    let mut shares: Vec<f64> = match step.method {
        Binning::Percentiles => step.edges.iter().map(|edge| edge.at / 100.0).collect(),
        Binning::Quantiles => (1..step.bins).map(|at| at as f64 / step.bins as f64).collect(),
        _ => vec![],
    };
    shares.sort_by(f64::total_cmp);
    // Labels that spell out the ranges would be wrong for other edges.
    let relearns = shares.len() == edges.len() && !shares.is_empty() && !step.labels.is_empty();
    let values = if relearns {
        format!(
            "figures({}, {})",
            context.learning_rows(),
            joined(shares.iter().map(|share| format!("F.percentile({x}, {share:?})")))
        )
    } else {
        list(edges.iter().map(|(at, _)| format!("{at:?}")))
    };
    let label = format!(
        "bin_label({}, list(zip({variable}, {})), {})",
        text(&step.column),
        list(edges.iter().map(|(_, above)| flag(*above).into())),
        texts(labels)
    );
    Ok(with([(&step.new_name(), label)]).with_setup([format!("{variable} = {values}")]).caveat(
        !relearns && step.method != Binning::Edges,
        "It uses the edges that Quern found, so that the labels stay true.",
    ))
}

fn window(step: &Window, context: Context) -> Result<Block> {
    let groups = format!("Window.partitionBy({})", cols(&context.names(&step.per)?));
    let mut names = context.names(&step.columns)?;
    names.retain(|name| context.result.written.contains(&format!("{name}_{}", step.function.id())));
    let ordered = format!(
        "{groups}.orderBy({})",
        joined(
            (!step.order.is_empty()).then(|| context.sort_key(&step.order, false)).into_iter().chain(["ROW".into()])
        )
    );
    let value = |name: &String| match (step.function, col(name)) {
        (Running::Rank, x) => format!(
            "F.when({x}.isNotNull(), F.rank().over({groups}.orderBy({})))",
            context.sort_key(name, step.extreme == Extreme::Highest)
        ),
        (Running::Total, x) => format!("F.sum({x}).over({ordered})"),
        (Running::Lag | Running::Lead, x) => format!("F.{}({x}, {}).over({ordered})", step.function.id(), step.rows),
        (Running::Change, x) => format!("{x} - F.lag({x}, {}).over({ordered})", step.rows),
        (Running::MovingMean, x) => format!("F.mean({x}).over({ordered}.rowsBetween({}, 0))", 1 - step.span as i64),
        (Running::Share, x) => format!("{x} / F.sum({x}).over({groups})"),
    };
    Ok(Block::columns(format!(
        "in_order(numbered({INPUT}).withColumns({}))",
        dict(context.result.written.iter().zip(names.iter().map(value)))
    )))
}
