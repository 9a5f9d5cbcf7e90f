//! Steps that pick or order rows.

use crate::formula::expr;
use crate::spelling::{Sorting, col, cols};
use codegen::python::{dict, joined, list, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::expr::{Expr, Operator};
use notebook::steps::{
    Amount, DropMissing, End, Extreme, Fence, Lacking, Order, Outliers, RemoveDuplicates, Sample,
    Sort, Split, Splitting, Top, Treatment,
};
use notebook::{Result, refuse};
use recipe::lineage::Trees;

const OTHER_DICE: &str = "Spark's random choices are not Quern's, so other rows are picked.";

pub fn outliers(step: &Outliers, context: Context) -> Result<Block> {
    let names = context.numeric_names(&step.columns)?;
    let bounds = format!("{}bounds", context.name);
    let ends = |x: String| match step.method {
        Fence::Iqr => [0.25, 0.75].map(|share| {
            format!(
                "F.percentile({x}, {share}) + {:?} * (F.percentile({x}, {share}) - \
                 F.percentile({x}, {}))",
                step.factor,
                1.0 - share
            )
        }),
        Fence::ZScore => ['-', '+']
            .map(|sign| format!("F.mean({x}) {sign} {:?} * F.stddev({x})", step.deviations)),
        Fence::Percentile => [step.tail / 100.0, 1.0 - step.tail / 100.0]
            .map(|share| format!("F.percentile({x}, {share:?})")),
        Fence::Fixed => {
            [step.lower, step.upper].map(|end| end.map_or("None".into(), |end| format!("{end:?}")))
        }
    };
    let learned = match step.method {
        Fence::Fixed => list(names.iter().map(|_| list(ends(String::new())))),
        _ => format!(
            "figures({}, {})",
            context.learning_rows(),
            joined(
                names
                    .iter()
                    .map(|name| format!("F.array({})", joined(ends(col(name)))))
            )
        ),
    };
    let is_outlier = |at: usize| format!("outside({}, *{bounds}[{at}])", text(&names[at]));
    let capped = |at: usize| {
        format!(
            "F.when({0}.isNotNull(), F.least(F.greatest({0}, F.lit({bounds}[{at}][0])), \
             F.lit({bounds}[{at}][1]))).cast(\"double\")",
            col(&names[at])
        )
    };
    let block = match step.action {
        Treatment::Drop => Block::new(format!(
            "{INPUT}.where(~({}))",
            (0..names.len())
                .map(is_outlier)
                .collect::<Vec<_>>()
                .join(" | ")
        )),
        Treatment::Cap => Block::new(format!(
            "{INPUT}.withColumns({})",
            dict(names.iter().zip((0..names.len()).map(capped)))
        )),
        Treatment::Flag => Block::new(format!(
            "{INPUT}.withColumns({})",
            dict(
                context
                    .result
                    .written
                    .iter()
                    .zip((0..names.len()).map(is_outlier))
            )
        )),
    };
    Ok(block.with_setup([format!("{bounds} = {learned}")]))
}

pub fn split(step: &Split, context: Context) -> Result<Block> {
    let marker = text(context.result.split_marker.as_deref().unwrap_or("split"));
    let share = step.percent / 100.0;
    let input = context
        .input
        .split_marker
        .as_ref()
        .map_or(INPUT.into(), |old| format!("{INPUT}.drop({})", col(old)));
    let block = Block::new(match step.method {
        Splitting::EveryNth => format!(
            "marked(counted({input}), F.col(ROW) % {} == 0, {marker}).drop(ROW)",
            step.every
        ),
        Splitting::Random => format!(
            "marked({input}, F.rand({}) < {share:?}, {marker})",
            step.seed
        ),
        Splitting::Groups => format!(
            "marked({input}, in_some_groups([{}], {share:?}, {}), {marker})",
            text(&step.column),
            step.seed
        ),
        Splitting::Repeats => {
            let mut names = context.names(&step.columns)?;
            names.retain(|name| Some(name) != context.input.split_marker.as_ref());
            format!(
                "marked({input}, in_some_groups({}, {share:?}, {}), {marker})",
                texts(&names),
                step.seed
            )
        }
        Splitting::Stratified => {
            let is_test = format!(
                "F.cume_dist().over(Window.partitionBy({}).orderBy(\"_quern_dice\")) <= {share:?}",
                cols(std::slice::from_ref(&step.column))
            );
            format!(
                "in_order(marked(numbered({input}).withColumn(\"_quern_dice\", F.rand({})), \
                 {is_test}, {marker})).drop(\"_quern_dice\")",
                step.seed
            )
        }
        Splitting::Time => {
            let sorted = format!(
                "numbered({input}).withColumnRenamed(ROW, \
                 \"_quern_before\").orderBy({}.desc_nulls_last(), F.desc(\"_quern_before\"))",
                context.sortable(&step.column)
            );
            format!(
                "marked(counted({sorted}), F.col(ROW) <= int({INPUT}.count() * {share:?} + 0.5), \
                 {marker}).orderBy(\"_quern_before\").drop(ROW, \"_quern_before\")"
            )
        }
    });
    Ok(block.caveat(
        !matches!(step.method, Splitting::EveryNth | Splitting::Time),
        OTHER_DICE,
    ))
}

pub fn filter(context: Context) -> Result<Block> {
    let Trees::Test(test) = &context.lineage.last().trees else {
        refuse!("It has not run.")
    };
    Ok(Block::new(format!(
        "{INPUT}.where({})",
        expr(test, &context.input.columns)
    )))
}

pub fn remove_duplicates(step: &RemoveDuplicates, context: Context) -> Result<Block> {
    let order = if step.keep == End::Last {
        "[F.desc(ROW)]"
    } else {
        "[]"
    };
    Ok(Block::new(format!(
        "in_order(among_first({INPUT}, 1, {}, {order})).cache()",
        texts(&context.names(&step.columns)?)
    )))
}

pub fn sort(step: &Sort, context: Context) -> Block {
    let keys = step
        .keys
        .iter()
        .map(|key| context.sort_key(&key.column, key.order == Order::Descending));
    Block::new(format!(
        "numbered({INPUT}).orderBy({}).drop(ROW)",
        joined(keys.chain(["ROW".into()]))
    ))
}

pub fn top(step: &Top, context: Context) -> Result<Block> {
    let per = context.names(&step.per)?;
    let order = if step.by.is_empty() {
        vec![]
    } else {
        vec![context.sort_key(&step.by, step.extreme == Extreme::Highest)]
    };
    let keys = joined(
        per.iter()
            .map(|name| context.sort_key(name, false))
            .chain(order.clone())
            .chain(["ROW".into()]),
    );
    let count = crate::readers::whole(context, "count", step.count);
    Ok(Block::new(match per[..] {
        [] => format!(
            "numbered({INPUT}).orderBy({keys}).limit({}).drop(ROW)",
            count
        ),
        _ => {
            format!(
                "among_first({INPUT}, {}, {}, {}).orderBy({keys}).drop(ROW)",
                count,
                texts(&per),
                list(order)
            )
        }
    }))
}

pub fn sample(step: &Sample) -> Block {
    if step.amount == Amount::Rows {
        Block::new(format!(
            "in_order(numbered({INPUT}).orderBy(F.rand({})).limit({})).cache()",
            step.seed, step.count
        ))
        .caveat(true, OTHER_DICE)
    } else {
        Block::new(format!(
            "{INPUT}.sample(fraction={:?}, seed={}).cache()",
            step.percent / 100.0,
            step.seed
        ))
        .caveat(true, OTHER_DICE)
    }
}

pub fn drop_missing(step: &DropMissing, context: Context) -> Result<Block> {
    let is_present =
        |name: &String| Operator::Not.of([Operator::IsMissing.of([Expr::column(name)])]);
    let joining = if step.lacking == Lacking::Any {
        Operator::And
    } else {
        Operator::Or
    };
    let test = context
        .names(&step.columns)?
        .iter()
        .map(is_present)
        .reduce(|all, next| joining.of([all, next]));
    Ok(Block::new(format!(
        "{INPUT}.where({})",
        expr(&test.unwrap_or(Expr::truth(true)), &[])
    )))
}
