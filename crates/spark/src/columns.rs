//! Steps that make, drop or rename columns. What Quern learned from the sample, Spark learns again
//! from all rows.

use crate::formula::expr;
use crate::source::converted;
use crate::spelling::{Sorting, col, cols};
use codegen::python::{dict, flag, joined, list, names, text, texts};
use codegen::settled::{dropped, orders_argument, shares_to_cut_at};
use codegen::{Block, Context, INPUT};
use notebook::expr::{Assignment, Expr, Operator};
use notebook::lower::literal;
use notebook::result::{ColumnReading, Decisions};
use notebook::schema::find;
use notebook::steps::{
    Bin, Binning, ChangeAs, ChangeType, Extreme, FillMissing, Filling, MergeRare, OneHot, Ordinal,
    Pca, Running, Scale, Window, WordColumns, WordValue,
};
use notebook::{ColumnInfo, Kind, Result, refuse};
use recipe::lineage::Trees;

fn with<'a>(columns: impl IntoIterator<Item = (&'a String, String)>) -> Block {
    Block::new(format!("{INPUT}.withColumns({})", dict(columns)))
}

fn each(names: &[String], value: impl Fn(usize, &str) -> String) -> Block {
    with(
        names
            .iter()
            .enumerate()
            .map(|(at, name)| (name, value(at, name))),
    )
}

/// The statement that keeps what a step learns.
fn learn(variable: &str, value: String) -> [String; 1] {
    [format!("{variable} = {value}")]
}

/// Prints the trees that the engine evaluated.
pub fn assign(context: Context) -> Result<Block> {
    let Trees::Assignments(assignments) = &context.lineage.last().trees else {
        refuse!("It has not run.")
    };
    Ok(with(assignments.iter().map(
        |Assignment { name, formula }| {
            // Spark cannot store a column of no type.
            let typed_null = Operator::Cast(Kind::Text).of([Expr::MISSING]);
            let tree = if formula.expr == Expr::MISSING {
                &typed_null
            } else {
                &formula.expr
            };
            (name, expr(tree, &context.input.columns))
        },
    )))
}

pub fn fill(step: &FillMissing, context: Context) -> Result<Block> {
    let names = &context.result.written;
    let per = context.names(&step.per)?;
    let rows = context.learning_rows();
    let learned = format!("{}values", context.name);
    let statistic = |name: &String| format!("F.{}({})", step.method.id(), col(name));
    Ok(match step.method {
        _ if names.is_empty() => Block::new(INPUT),
        Filling::Constant => {
            let values = names
                .iter()
                .map(|name| literal(&step.value, find(&context.input.columns, name)?))
                .collect::<Result<Vec<_>>>()?;
            each(names, |at, name| {
                format!("F.coalesce({}, {})", col(name), expr(&values[at], &[]))
            })
        }
        Filling::Previous => {
            let latest = |name: &String| {
                format!(
                    "F.last({}, ignorenulls=True).over(Window.partitionBy({}).orderBy(ROW))",
                    col(name),
                    cols(&per)
                )
            };
            Block::new(format!(
                "in_order(numbered({INPUT}).withColumns({}))",
                dict(names.iter().map(|name| (name, latest(name))))
            ))
        }
        Filling::Neighbours => Block::new(format!(
            "fill_from_neighbours({INPUT}, {learned}, {}, {})",
            texts(names),
            step.neighbours
        ))
        .with_setup([format!("{learned} = {rows}")]),
        Filling::Mode => {
            let modes = list(names.iter().map(|name| {
                format!(
                    "most_common({rows}, {}, {}{})",
                    texts(&per),
                    text(name),
                    orders_argument(std::slice::from_ref(name), context)
                )
            }));
            Block::new(format!(
                "functools.reduce(fill_per_group, {learned}, {INPUT})"
            ))
            .with_setup([format!("{learned} = {modes}")])
        }
        _ if per.is_empty() => {
            let setup = format!(
                "{learned} = figures({rows}, {})",
                joined(names.iter().map(statistic))
            );
            each(names, |at, name| {
                format!("F.coalesce({}, simplest({learned}[{at}]))", col(name))
            })
            .with_setup([setup])
        }
        _ => {
            let values = list(names.iter().map(|name| {
                format!(
                    "{rows}.groupBy({}).agg({}.alias({}))",
                    cols(&per),
                    statistic(name),
                    text(name)
                )
            }));
            Block::new(format!(
                "functools.reduce(fill_per_group, {learned}, {INPUT})"
            ))
            .with_setup([format!("{learned} = {values}")])
        }
    })
}

pub fn bin(step: &Bin, context: Context) -> Result<Block> {
    let Decisions::Bins { edges, labels } = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let x = col(&step.column);
    let variable = format!("{}edges", context.name);
    let shares = shares_to_cut_at(step, edges.len());
    let relearns = !shares.is_empty();
    let values = if relearns {
        format!(
            "figures({}, {})",
            context.learning_rows(),
            joined(
                shares
                    .iter()
                    .map(|share| format!("F.percentile({x}, {share:?})"))
            )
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
    Ok(with([(&step.new_name(), label)])
        .with_setup([format!("{variable} = {values}")])
        .caveat(
            !relearns && step.method != Binning::Edges,
            "It uses the edges that Quern found, so that the labels stay true.",
        ))
}

pub fn window(step: &Window, context: Context) -> Result<Block> {
    let groups = format!("Window.partitionBy({})", cols(&context.names(&step.per)?));
    let mut names = context.names(&step.columns)?;
    names.retain(|name| {
        context
            .result
            .written
            .contains(&format!("{name}_{}", step.function.id()))
    });
    let order = if step.order.is_empty() {
        "ROW".into()
    } else {
        format!("{}, ROW", context.sort_key(&step.order, false))
    };
    let ordered = format!("{groups}.orderBy({order})");
    let per = texts(&context.names(&step.per)?);
    let period = match &context.result.decisions {
        Decisions::Period(period) if find(&context.input.columns, &step.time)?.kind.is_time() => {
            period
        }
        _ => "number",
    };
    let value = |name: &String| match (step.function, col(name)) {
        (Running::OnPrevious | Running::OnLastYear, x) => {
            let a_year = flag(step.function == Running::OnLastYear);
            let before = format!(
                "period_before({}, {}, {}, {a_year}, {per})",
                text(name),
                text(&step.time),
                text(period)
            );
            match step.show {
                ChangeAs::Percent => format!("({x} - {before}) / F.abs({before})"),
                ChangeAs::Difference => format!("{x} - {before}"),
                ChangeAs::Value => before,
            }
        }
        (Running::Rank, x) => format!(
            "F.when({x}.isNotNull(), F.rank().over({groups}.orderBy({})))",
            context.sort_key(name, step.extreme == Extreme::Highest)
        ),
        (Running::Total, x) => format!("F.sum({x}).over({ordered})"),
        (Running::Lag | Running::Lead, x) => format!(
            "F.{}({x}, {}).over({ordered})",
            step.function.id(),
            step.rows
        ),
        (Running::Change, x) => format!("{x} - F.lag({x}, {}).over({ordered})", step.rows),
        (Running::MovingMean, x) => format!(
            "F.mean({x}).over({ordered}.rowsBetween({}, 0))",
            1 - step.span as i64
        ),
        (Running::Share, x) => format!("{x} / F.sum({x}).over({groups})"),
    };
    Ok(Block::new(format!(
        "in_order(numbered({INPUT}).withColumns({}))",
        dict(context.result.written.iter().zip(names.iter().map(value)))
    )))
}

pub fn keep(context: Context) -> Block {
    let after = names(&context.result.columns);
    Block::new(format!("keep({INPUT}, {})", texts(&after)))
}

pub fn drop(context: Context) -> Block {
    let dropped = dropped(context);
    Block::new(if dropped.is_empty() {
        INPUT.into()
    } else {
        format!("{INPUT}.drop({})", cols(&dropped))
    })
}

pub fn rename(context: Context) -> Block {
    let before = names(&context.input.columns);
    let after = names(&context.result.columns);
    Block::new(format!(
        "renamed({INPUT}, {})",
        dict(
            before
                .iter()
                .zip(&after)
                .filter(|(old, new)| old != new)
                .map(|(old, new)| (old, text(new)))
        )
    ))
}

pub fn change_type(step: &ChangeType, context: Context) -> Result<Block> {
    let (Decisions::Conversions(readings), chosen, Some(to)) = (
        &context.result.decisions,
        context.chosen(&step.columns)?,
        Kind::named(step.to.id()),
    ) else {
        refuse!("It has not run.")
    };
    let seconds = |reading: &ColumnReading| {
        format!("{:?}", reading.unit.map_or(1.0, |unit| unit as f64 / 1e6))
    };
    let convert = |column: &ColumnInfo, reading: &ColumnReading| match (column.kind, to) {
        (Kind::Text, Kind::Boolean) => format!("F.trim({}).cast(\"boolean\")", col(&column.name)),
        (Kind::Text, _) | (Kind::Integer, Kind::Date | Kind::Datetime) => converted(
            &format!("{}.cast(\"string\")", col(&column.name)),
            to,
            reading,
        ),
        (Kind::Integer | Kind::Number, Kind::Duration) => {
            format!("({} * {})", col(&column.name), seconds(reading))
        }
        (Kind::Time | Kind::Duration, Kind::Number) => {
            format!("({} / {})", col(&column.name), seconds(reading))
        }
        (Kind::Time | Kind::Duration, Kind::Integer) => {
            format!("whole({} / {})", col(&column.name), seconds(reading))
        }
        (Kind::Number, Kind::Integer) => format!("whole({})", col(&column.name)),
        _ => expr(
            &Operator::Cast(to).of([Expr::column(&column.name)]),
            &context.input.columns,
        ),
    };
    Ok(with(chosen.iter().zip(readings).map(
        |(column, reading)| (&column.name, convert(column, reading)),
    )))
}

pub fn merge_rare(step: &MergeRare, context: Context) -> Block {
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    let common =
        |name: &String| format!("common_values({rows}, {}, {})", text(name), step.fewer_than);
    let merge = |at: usize, name: &str| {
        format!(
            "F.when(~{0}.isin({learned}[{at}]) & {0}.isNotNull(), {1}).otherwise({0})",
            col(name),
            text(&step.label)
        )
    };
    each(&context.result.written, merge).with_setup(learn(
        &learned,
        list(context.result.written.iter().map(common)),
    ))
}

pub fn merge_spellings(context: Context) -> Result<Block> {
    let Decisions::Spellings(merges) = &context.result.decisions else {
        refuse!("It has not run.")
    };
    let merge = |name: &str, changes: &[(String, String)]| {
        format!(
            "replaced({}, {})",
            text(name),
            dict(changes.iter().map(|(from, to)| (from, text(to))))
        )
    };
    let block = with(
        merges
            .iter()
            .filter(|(_, changes)| !changes.is_empty())
            .map(|(name, changes)| (name, merge(name, changes))),
    );
    Ok(block.caveat(
        true,
        "It merges the spellings that Quern found, and does not look for others.",
    ))
}

pub fn one_hot(step: &OneHot, context: Context) -> Result<Block> {
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    let encoders = context.names(&step.columns)?.into_iter().map(|name| {
        format!(
            "one_hot_columns({rows}, {}, {}{})",
            text(&name),
            step.most,
            orders_argument(std::slice::from_ref(&name), context)
        )
    });
    Ok(Block::new(format!(
        "functools.reduce(DataFrame.transform, {learned}, {INPUT})"
    ))
    .with_setup(learn(&learned, list(encoders))))
}

pub fn word_columns(step: &WordColumns, context: Context) -> Block {
    let words = context
        .result
        .written
        .iter()
        .map(|name| text(&name[step.column.len() + 1..]));
    let learned = format!("{}learned", context.name);
    let (rows, column) = (context.learning_rows(), text(&step.column));
    let is_weighed = flag(step.value == WordValue::TfIdf);
    Block::new(format!("{learned}({INPUT})"))
        .with_setup(learn(
            &learned,
            format!(
                "word_columns({rows}, {column}, {}, tf_idf={is_weighed})",
                list(words)
            ),
        ))
        .caveat(
            true,
            "The words are those that were most frequent in Quern.",
        )
}

pub fn category_index(context: Context) -> Block {
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    let known = list(context.result.written.iter().map(|name| {
        format!(
            "categories({rows}, {}{})",
            text(name),
            orders_argument(std::slice::from_ref(name), context)
        )
    }));
    each(&context.result.written, |at, name| {
        format!("category_number({}, {learned}[{at}])", text(name))
    })
    .with_setup(learn(&learned, known))
}

pub fn ordinal(step: &Ordinal, context: Context) -> Block {
    each(&context.result.written, |_, name| {
        let own = context.order(name).filter(|_| step.order.is_empty());
        format!(
            "place_in({}, {})",
            text(name),
            texts(own.unwrap_or(&step.order))
        )
    })
}

pub fn scale(step: &Scale, context: Context) -> Block {
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    Block::new(format!("{INPUT}.withColumns({learned})")).with_setup(learn(
        &learned,
        format!(
            "scaled({rows}, {}, {})",
            texts(&context.result.written),
            text(step.method.id())
        ),
    ))
}

pub fn pca(step: &Pca, context: Context) -> Result<Block> {
    let after = names(&context.result.columns);
    let rows = context.learning_rows();
    let learned = format!("{}learned", context.name);
    let dropped = dropped(context);
    let used = context.numeric_names(&step.columns)?;
    let made = &after[after.len() - step.components..];
    let mut block = each(made, |at, _| format!("{learned}[{at}]")).with_setup(learn(
        &learned,
        format!(
            "principal_components({rows}, {}, {}, {})",
            texts(&used),
            step.components,
            flag(step.standardise)
        ),
    ));
    if !dropped.is_empty() {
        block.table += &format!(".drop({})", cols(&dropped));
    }
    Ok(block)
}
