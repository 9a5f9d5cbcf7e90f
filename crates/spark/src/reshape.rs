//! Steps that make a new table: other shapes, queries and summaries.

use crate::analyses::correlation_pairs;
use crate::formula::{expr, sql};
use crate::groups::aggregate;
use crate::plans;
use crate::spelling::{Sorting, col, cols, spark_type};
use codegen::python::{dict, flag, joined, list, names, text, texts};
use codegen::settled::own_orders;
use codegen::{Block, Context, INPUT, plan_of_query};
use notebook::ColumnInfo;
use notebook::expr::{Expr, Operator, Slot};
use notebook::plan::Offered;
use notebook::result::Decisions;
use notebook::schema::find;
use notebook::steps::{
    Coefficient, Correlation, CountOrder, Describe, SplitRows, Transpose, Unpivot, ValueCounts,
};
use notebook::{Kind, Result};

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
    let mut figures = vec![aggregate("rows", "", context)];
    match context.weight() {
        Some(weight) => {
            let shares =
                [0, 1].map(|at| format!("weighted_shares({INPUT}, {})[{at}]", text(weight)));
            figures.extend(
                shares
                    .into_iter()
                    .filter(|_| step.share)
                    .chain(["F.count(\"*\")".into()]),
            );
        }
        None => figures.extend(
            step.share
                .then(|| format!("(F.count(\"*\") / {INPUT}.count())")),
        ),
    }
    let named = figures.iter().zip(&result[keys.len()..]);
    let figures =
        joined(named.map(|(code, column)| format!("{code}.alias({})", text(&column.name))));
    let limit = step
        .top
        .map_or(String::new(), |top| format!(".limit({top})"));
    Ok(Block::new(format!(
        "{INPUT}.groupBy({}).agg({figures}).orderBy({order}){limit}",
        cols(&keys)
    )))
}

pub fn unpivot(step: &Unpivot, context: Context) -> Result<Block> {
    let result = &context.result.columns;
    let stacked = context.names(&step.columns)?;
    let kind = result[result.len() - 1].kind;
    let mut kept: Vec<String> = result[..result.len() - 2]
        .iter()
        .map(|column| col(&column.name))
        .collect();
    if context.input.is_split {
        kept.push("TEST".into());
    }
    let kept = list(kept);
    let typed = |name: &String| {
        let cast = Operator::Cast(kind).of([Expr::column(name)]);
        match context.kind_of(name) {
            Some(own) if own == kind => col(name),
            _ => format!(
                "{}.alias({})",
                expr(&cast, &context.input.columns),
                text(name)
            ),
        }
    };
    let values = list(stacked.iter().map(typed));
    let names = text(&step.names);
    let mut table = format!(
        "{INPUT}.unpivot({kept}, {values}, {names}, {})",
        text(&step.values)
    );
    if let Decisions::Spellings(dates) = &context.result.decisions {
        let pairs = dates.iter().flat_map(|(_, pairs)| pairs);
        let dates = dict(pairs.map(|(name, date)| (name, text(date))));
        table += &format!(".withColumn({names}, F.to_date(replaced({names}, {dates})))");
    }
    Ok(Block::new(table))
}

pub fn split_rows(step: &SplitRows) -> Block {
    let name = text(&step.column);
    Block::new(format!(
        "{INPUT}.withColumn({name}, F.explode_outer(list_items({name}, {})))",
        text(&step.marker)
    ))
}

pub fn transpose(step: &Transpose, context: Context) -> Block {
    let kind = context
        .result
        .columns
        .get(1)
        .map_or(Kind::Text, |column| column.kind);
    let period = context.input.details_of(&step.names).period;
    Block::new(format!(
        "transposed({INPUT}, {}, {}, {})",
        if step.names.is_empty() {
            "None".into()
        } else {
            text(&step.names)
        },
        text(spark_type(kind)),
        period.map_or("None".into(), |period| text(period.id()))
    ))
}

pub fn query(context: Context) -> Result<Block> {
    let plan = &plan_of_query(context)?;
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
    let offered = |(name, at): (&str, usize)| {
        let slot = |column: &ColumnInfo| Slot {
            name: column.name.clone(),
            ..Slot::default()
        };
        Offered {
            name: name.into(),
            columns: context.cells.results[at].columns.iter().map(slot).collect(),
        }
    };
    let query = match &plan.portable {
        Some(query) => sql(query, &columns),
        None => plans::sql(plan, &Vec::from_iter(tables().map(offered))),
    };
    let has_bins = tables().any(|(_, at)| !context.cells.results[at].orders.is_empty());
    let mut table = format!(
        "spark.sql({}).toDF({})",
        query,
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

pub fn profile(context: Context) -> Block {
    Block::new(format!("column_profile({INPUT}, {})", own_orders(context)))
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
    if step.pairs {
        return Ok(correlation_pairs(
            &columns,
            &step.against,
            step.method == Coefficient::Spearman,
        ));
    }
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
