//! Steps that make a new table: groups, joins, queries and summaries.

use crate::block::{Block, INPUT};
use crate::context::Context;
use crate::formula::sql;
use crate::python::{col, cols, flag, joined, list, names, spark_type, text, texts};
use notebook::schema::find;
use notebook::steps::{
    Coefficient, Correlation, CountOrder, CrossTable, Describe, Distinct, GroupBy, Join, Pivot,
    Statistic, Summary, Unpivot, ValueCounts,
};
use notebook::{Kind, Result, refuse};
use recipe::lineage::Trees;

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
        "max" if context.order(name).is_some() => format!(
            "F.min_by({x}, {})",
            context.reversed(name).unwrap_or_default()
        ),
        "min" | "max" if !context.sorts_plainly(name) => {
            format!("F.{statistic}_by({x}, {})", context.sortable(name))
        }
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
        _ => format!(
            "{INPUT}.groupBy({}).agg({}).orderBy({order})",
            cols(keys),
            joined(named)
        ),
    }
}

pub fn group(step: &GroupBy, context: Context) -> Result<Block> {
    let mut aggregates = vec![];
    for measure in &step.measures {
        for name in if measure.needs_column() {
            context.names(&measure.columns)?
        } else {
            vec![String::new()]
        } {
            aggregates.push(match measure.statistic {
                Statistic::Share => format!("(F.count(\"*\") / {INPUT}.count())"),
                Statistic::Percentile => format!(
                    "F.percentile({}, {:?})",
                    col(&name),
                    measure.percentile / 100.0
                ),
                Statistic::Correlation => {
                    format!(
                        "F.nanvl(F.corr({}, {}), F.lit(None))",
                        col(&name),
                        col(&measure.with)
                    )
                }
                other => aggregate(other.id(), &name, context),
            });
        }
    }
    Ok(Block::new(grouped(
        &context.names(&step.by)?,
        aggregates,
        context,
    )))
}

pub fn join(step: &Join, context: Context) -> Result<Block> {
    let (other, result) = (context.other(), context.result);
    let keys = step.key_names(
        &context.input.columns,
        &context.cells.results[other].columns,
    )?;
    let added = names(&context.cells.results[other].columns)
        .into_iter()
        .filter(|name| keys.iter().all(|(_, key)| key != name));
    let renamed = keys
        .iter()
        .map(|(own, key)| (key.clone(), own))
        .chain(added.zip(&result.written))
        .map(|(from, to)| {
            if from == *to {
                col(to)
            } else {
                format!("{}.alias({})", col(&from), text(to))
            }
        });
    let right = format!("{}.select({})", context.cells.names[other], joined(renamed));
    let call = format!(
        "join_in_order({INPUT}, {right}, {}, {})",
        list(keys.iter().map(|(own, _)| text(own))),
        text(step.keep.id())
    );
    Ok(Block::new(call))
}

fn pivot(
    rows: &[String],
    across: &str,
    summary: &str,
    value: &str,
    input: &str,
    context: Context,
) -> String {
    let order = joined(rows.iter().map(|name| context.sort_key(name, false)));
    let empty = if summary == "rows" { "0" } else { "None" };
    let summary = match summary {
        "rows" => "F.count(F.lit(1))".into(),
        "value" => format!(
            "F.min_by({0}, F.when({0}.isNotNull(), F.col(ROW)))",
            col(value)
        ),
        statistic => aggregate(statistic, value, context),
    };
    format!(
        "pivoted({input}, {}, {}, {summary}, {}, {empty}).orderBy({order})",
        texts(rows),
        text(across),
        context.sortable(across)
    )
}

pub fn distinct(step: &Distinct, context: Context) -> Result<Block> {
    Ok(Block::new(grouped(
        &context.names(&step.columns)?,
        vec![],
        context,
    )))
}

pub fn value_counts(step: &ValueCounts, context: Context) -> Result<Block> {
    let result = &context.result.columns;
    let keys = context.names(&step.columns)?;
    let count = text(&result[keys.len()].name);
    let mut order: Vec<String> = keys
        .iter()
        .map(|key| context.sort_key(key, step.order == CountOrder::Descending))
        .collect();
    if step.order == CountOrder::Count {
        order.insert(0, format!("F.desc({count})"));
    }
    let order = joined(order);
    let share = if step.share {
        format!(
            ", (F.count(\"*\") / {INPUT}.count()).alias({})",
            text(&result[keys.len() + 1].name)
        )
    } else {
        String::new()
    };
    let limit = step
        .top
        .map_or(String::new(), |top| format!(".limit({top})"));
    Ok(Block::new(format!(
        "{INPUT}.groupBy({}).agg(F.count(\"*\").alias({count}){share}).orderBy({order}){limit}",
        cols(&keys)
    )))
}

pub fn pivot_table(step: &Pivot, context: Context) -> Result<Block> {
    Ok(Block::new(pivot(
        &context.names(&step.rows)?,
        &step.across,
        if step.summary == Summary::Rows {
            "rows"
        } else {
            step.summary.id()
        },
        &step.value,
        &if step.summary == Summary::Value {
            format!("numbered({INPUT})")
        } else {
            INPUT.into()
        },
        context,
    )))
}

pub fn cross_table(step: &CrossTable, context: Context) -> Block {
    let complete = format!(
        "{INPUT}.where({}.isNotNull() & {}.isNotNull())",
        col(&step.rows),
        col(&step.across)
    );
    let metrics = Some(format!(
        "chi_square({INPUT}, {}, {})",
        text(&step.rows),
        text(&step.across)
    ));
    Block {
        metrics,
        ..Block::new(pivot(
            std::slice::from_ref(&step.rows),
            &step.across,
            "rows",
            "",
            &complete,
            context,
        ))
    }
}

pub fn unpivot(step: &Unpivot, context: Context) -> Result<Block> {
    let result = &context.result.columns;
    let stacked = context.names(&step.columns)?;
    let kind = spark_type(result[result.len() - 1].kind);
    let mut kept: Vec<String> = result[..result.len() - 2]
        .iter()
        .map(|column| col(&column.name))
        .collect();
    if context.input.is_split {
        kept.push("TEST".into());
    }
    let kept = list(kept);
    let values = list(
        stacked
            .iter()
            .map(|name| format!("{}.cast({}).alias({})", col(name), text(kind), text(name))),
    );
    Ok(Block::new(format!(
        "{INPUT}.unpivot({kept}, {values}, {}, {})",
        text(&step.names),
        text(&step.values)
    )))
}

pub fn append(context: Context) -> Block {
    Block::new(format!(
        "{INPUT}.unionByName({}, allowMissingColumns=True)",
        context.cells.names[context.other()]
    ))
}

pub fn query(context: Context) -> Result<Block> {
    let Trees::Query(query) = &context.lineage.last().trees else {
        refuse!("It has not run.")
    };
    let result = &context.result.columns;
    let tables = || {
        [("input", context.input_at)]
            .into_iter()
            .chain(context.others.iter().map(|(id, at)| (id.as_str(), *at)))
    };
    let views = tables().map(|(id, at)| {
        format!(
            "{}.drop(TEST).createOrReplaceTempView({})",
            context.cells.names[at],
            text(&notebook::lexer::name(id))
        )
    });
    let columns: Vec<_> = tables()
        .flat_map(|(_, at)| context.cells.results[at].columns.clone())
        .collect();
    let has_bins = tables().any(|(_, at)| !context.cells.results[at].orders.is_empty());
    let mut table = format!(
        "spark.sql({}).toDF({})",
        text(&sql(query, &columns)),
        joined(names(result).iter().map(|name| text(name)))
    );
    let (is_split, marker) = (context.result.is_split, &context.result.split_marker);
    match marker {
        Some(marker) => table += &format!(".withColumn(TEST, {} == \"test\")", col(marker)),
        None if is_split => table += ".withColumn(TEST, F.rand(1) < 0.2).cache()",
        None => {}
    }
    let block = Block::new(table).with_setup(views).caveat(
        is_split && marker.is_none(),
        "A Spark query keeps the split only if it selects the split's column, so a fifth of these \
         rows are set aside at random.",
    );
    Ok(block.caveat(
        has_bins,
        "In a Spark query, a column with an order of its own sorts as plain text.",
    ))
}

pub fn describe(step: &Describe, context: Context) -> Result<Block> {
    Ok(Block::new(format!(
        "per_column({INPUT}, {}, description)",
        texts(&context.numeric_names(&step.columns)?)
    )))
}

pub fn missing_report() -> Block {
    Block::new(format!(
        "per_column({INPUT}, visible({INPUT}), missing_figures)"
    ))
}

pub fn profile() -> Block {
    Block::new(format!("column_profile({INPUT})"))
        .caveat(true, "It gives the table, without the warnings.")
}

pub fn schema() -> Block {
    Block::new(format!(
        "spark.createDataFrame(kinds({INPUT}), \"column string, type string\")"
    ))
}

pub fn correlation(step: &Correlation, context: Context) -> Result<Block> {
    let input = &context.input.columns;
    let mut columns = context.numeric_names(&step.columns)?;
    let spearman = flag(step.method == Coefficient::Spearman);
    columns.retain(|name| *name != step.against);
    let ranked =
        ".toDF(\"column\", \"correlation\").orderBy(F.abs(\"correlation\").desc_nulls_last())";
    Ok(Block::new(match find(input, &step.against) {
        Ok(against) => format!(
            "correlation_table({INPUT}, {}, [{}], spearman={spearman}){ranked}",
            texts(&columns),
            text(&against.name)
        ),
        Err(_) => format!(
            "correlation_table({INPUT}, {0}, {0}, spearman={spearman})",
            texts(&columns)
        ),
    }))
}
