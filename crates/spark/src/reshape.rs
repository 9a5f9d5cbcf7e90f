//! Steps that make a new table: groups, joins, queries and summaries.

use crate::formula::sql;
use crate::python::{col, cols, flag, joined, list, names, spark_type, text, texts};
use crate::{Block, Context, INPUT};
use notebook::schema::find;
use notebook::steps::{Coefficient, CountOrder, GroupBy, Join, JoinKind, Statistic, Step, Summary};
use notebook::{Kind, Result};

pub fn aggregate(statistic: &str, name: &str, context: Context) -> String {
    let x = col(name)
        + if find(&context.input.columns, name).is_ok_and(|column| column.kind == Kind::Boolean)
            && !["min", "max", "count", "distinct"].contains(&statistic)
        {
            ".cast(\"long\")"
        } else {
            ""
        };
    match statistic {
        "rows" => "F.count(\"*\")".into(),
        "distinct" => format!("F.count_distinct({x})"),
        "std" => format!("F.stddev({x})"),
        "min" | "max" if context.sortable(name) != x => format!("F.{statistic}_by({x}, {})", context.sortable(name)),
        _ => format!("F.{statistic}({x})"),
    }
}

/// The keys, in their sorted order, and then the aggregates.
fn grouped(keys: &[String], aggregates: Vec<String>, context: Context) -> String {
    let order = joined(keys.iter().map(|key| context.sort_key(key, false)));
    let named = aggregates
        .iter()
        .zip(&context.result.columns[keys.len()..])
        .map(|(value, column)| format!("{value}.alias({})", text(&column.name)));
    match (keys, &aggregates[..]) {
        ([], _) => format!("{INPUT}.agg({})", joined(named)),
        (_, []) => format!("{INPUT}.select({}).distinct().orderBy({order})", cols(keys)),
        _ => format!("{INPUT}.groupBy({}).agg({}).orderBy({order})", cols(keys), joined(named)),
    }
}

fn group(step: &GroupBy, context: Context) -> Result<Block> {
    let mut aggregates = vec![];
    for measure in &step.measures {
        for name in if measure.needs_column() { context.names(&measure.columns)? } else { vec![String::new()] } {
            aggregates.push(match measure.statistic {
                Statistic::Share => format!("(F.count(\"*\") / {INPUT}.count())"),
                Statistic::Percentile => format!("F.percentile({}, {:?})", col(&name), measure.percentile / 100.0),
                Statistic::Correlation => {
                    format!("F.nanvl(F.corr({}, {}), F.lit(None))", col(&name), col(&measure.with))
                }
                other => aggregate(other.id(), &name, context),
            });
        }
    }
    Ok(Block::rows(grouped(&context.names(&step.by)?, aggregates, context)))
}

fn join(step: &Join, context: Context) -> Result<Block> {
    let (other, result) = (context.others[0].1, context.result);
    let keys = step.key_names(&context.input.columns, &context.script.results[other].columns)?;
    let added = names(&context.script.results[other].columns)
        .into_iter()
        .filter(|name| keys.iter().all(|(_, key)| key != name));
    let renamed = keys
        .iter()
        .map(|(own, key)| (key.clone(), own))
        .chain(added.zip(&result.written))
        .map(|(from, to)| if from == *to { col(to) } else { format!("{}.alias({})", col(&from), text(to)) });
    let right = format!("{}.select({})", context.script.names[other], joined(renamed));
    let call = format!(
        "join_in_order({INPUT}, {right}, {}, {})",
        list(keys.iter().map(|(own, _)| text(own))),
        text(step.keep.id())
    );
    Ok(Block { replays: step.keep == JoinKind::Left, ..Block::rows(call) })
}

fn pivot(rows: &[String], across: &str, summary: &str, value: &str, input: &str, context: Context) -> String {
    let order = joined(rows.iter().map(|name| context.sort_key(name, false)));
    let empty = if summary == "rows" { "0" } else { "None" };
    let summary = if summary == "rows" { "F.count(F.lit(1))".into() } else { aggregate(summary, value, context) };
    format!(
        "pivoted({input}, {}, {}, {summary}, {}, {empty}).orderBy({order})",
        texts(rows),
        text(across),
        context.sortable(across)
    )
}

pub fn translate(step: &Step, context: Context) -> Result<Option<Block>> {
    let (input, result) = (&context.input.columns, &context.result.columns);
    Ok(Some(match step {
        Step::GroupBy(step) => group(step, context)?,
        Step::Distinct(step) => Block::rows(grouped(&context.names(&step.columns)?, vec![], context)),
        Step::ValueCounts(step) => {
            let keys = context.names(&step.columns)?;
            let count = text(&result[keys.len()].name);
            let first = (step.order == CountOrder::Count).then(|| format!("F.desc({count})"));
            let order = joined(
                first
                    .into_iter()
                    .chain(keys.iter().map(|key| context.sort_key(key, step.order == CountOrder::Descending))),
            );
            let share = if step.share {
                format!(", (F.count(\"*\") / {INPUT}.count()).alias({})", text(&result[keys.len() + 1].name))
            } else {
                String::new()
            };
            let limit = step.top.map_or(String::new(), |top| format!(".limit({top})"));
            Block::rows(format!(
                "{INPUT}.groupBy({}).agg(F.count(\"*\").alias({count}){share}).orderBy({order}){limit}",
                cols(&keys)
            ))
        }
        Step::Pivot(step) => Block::rows(pivot(
            &context.names(&step.rows)?,
            &step.across,
            if step.summary == Summary::Rows { "rows" } else { step.summary.id() },
            &step.value,
            INPUT,
            context,
        )),
        Step::CrossTable(step) => {
            let complete =
                format!("{INPUT}.where({}.isNotNull() & {}.isNotNull())", col(&step.rows), col(&step.across));
            let metrics = Some(format!("chi_square({INPUT}, {}, {})", text(&step.rows), text(&step.across)));
            Block {
                metrics,
                ..Block::rows(pivot(std::slice::from_ref(&step.rows), &step.across, "rows", "", &complete, context))
            }
        }
        Step::Unpivot(step) => {
            let stacked = context.names(&step.columns)?;
            let kind = spark_type(result[result.len() - 1].kind);
            let kept = list(
                names(&result[..result.len() - 2])
                    .iter()
                    .map(|name| col(name))
                    .chain(context.input.is_split.then(|| "TEST".into())),
            );
            let values =
                list(stacked.iter().map(|name| format!("{}.cast({}).alias({})", col(name), text(kind), text(name))));
            Block::rows(format!("{INPUT}.unpivot({kept}, {values}, {}, {})", text(&step.names), text(&step.values)))
        }
        Step::Append(_) => Block::rows(format!(
            "{INPUT}.unionByName({}, allowMissingColumns=True)",
            context.script.names[context.others[0].1]
        )),
        Step::Join(step) => join(step, context)?,
        Step::Sql(step) => {
            let tables = || {
                [("input", context.input_at)]
                    .into_iter()
                    .chain(context.others.iter().map(|(id, at)| (id.as_str(), *at)))
            };
            let views = tables().map(|(id, at)| {
                format!(
                    "{}.drop(TEST).createOrReplaceTempView({})",
                    context.script.names[at],
                    text(&notebook::lexer::name(id))
                )
            });
            let columns: Vec<_> = tables().flat_map(|(_, at)| context.script.results[at].columns.clone()).collect();
            let has_bins = tables().any(|(_, at)| !context.script.results[at].orders.is_empty());
            let block = Block::rows(format!(
                "spark.sql({}).toDF({})",
                text(&sql(&step.query, &columns)),
                joined(names(result).iter().map(|name| text(name)))
            ))
            .with_setup(views);
            block.caveat(has_bins, "In a Spark query, bins sort as plain text.")
        }
        Step::Describe(step) => {
            Block::rows(format!("per_column({INPUT}, {}, description)", texts(&context.numeric_names(&step.columns)?)))
        }
        Step::MissingReport(_) => Block::rows(format!("per_column({INPUT}, visible({INPUT}), missing_figures)")),
        Step::Profile(_) => {
            Block::rows(format!("column_profile({INPUT})")).caveat(true, "It gives the table, without the warnings.")
        }
        Step::Schema(_) => {
            Block::rows(format!("spark.createDataFrame(kinds({INPUT}), \"column string, type string\")"))
        }
        Step::Correlation(step) => {
            let mut columns = context.numeric_names(&step.columns)?;
            let spearman = flag(step.method == Coefficient::Spearman);
            columns.retain(|name| *name != step.against);
            let ranked = ".toDF(\"column\", \"correlation\").orderBy(F.abs(\"correlation\").desc_nulls_last())";
            Block::rows(match find(input, &step.against) {
                Ok(against) => format!(
                    "correlation_table({INPUT}, {}, [{}], spearman={spearman}){ranked}",
                    texts(&columns),
                    text(&against.name)
                ),
                Err(_) => format!("correlation_table({INPUT}, {0}, {0}, spearman={spearman})", texts(&columns)),
            })
        }
        _ => return Ok(None),
    }))
}
