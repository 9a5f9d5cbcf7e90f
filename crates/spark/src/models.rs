//! The cells that train models, in MLlib.

use crate::pipeline::{estimator, features, pipeline};
use crate::spelling::{col, spark_type};
use codegen::models::{
    candidates, classes, compared, likest, parameters_of, plan_of, ranking_figure,
};
use codegen::python::{flag, list, names, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::result::{ModelPlan, Separation};
use notebook::schema::find;
use notebook::steps::{Algorithm, CompareModels, Model, Step};
use notebook::{Kind, Result, refuse};

pub fn constant(value: Option<&str>, kind: Kind) -> String {
    if let Some(seconds) = value
        .filter(|_| kind.is_clock())
        .and_then(|text| codegen::settled::seconds(text, kind))
    {
        return format!("F.lit({seconds:?})");
    }
    let cast = if kind == Kind::Text && value.is_some() {
        String::new()
    } else {
        format!(".cast({})", text(spark_type(kind)))
    };
    format!("F.lit({}){cast}", value.map_or("None".into(), text))
}

/// Which rows are for testing, if the cell kept some apart by columns that its table still has.
fn own_split(plan: &ModelPlan, seed: usize, context: Context) -> Option<String> {
    let (by, name) = plan.apart.as_ref()?;
    if *by == Separation::Repeats {
        return Some(format!(
            "in_some_groups({}, 0.2, {seed})",
            texts(&names(&plan.features))
        ));
    }
    let kind = find(&context.input.columns, name).ok()?.kind;
    match by {
        Separation::Time if kind == Kind::Text => None,
        Separation::Time => Some(format!("among_latest({INPUT}, {}, 0.2)", text(name))),
        _ => Some(format!("in_some_groups([{}], 0.2, {seed})", text(name))),
    }
}

/// Tells where Spark does not keep apart what Quern did.
fn with_split_caveats(block: Block, plan: &ModelPlan, validates: bool, context: Context) -> Block {
    let is_lost =
        plan.apart.is_some() && !context.input.is_split && own_split(plan, 0, context).is_none();
    block
        .caveat(
            is_lost,
            "Spark sets rows aside at random, which flatters the score. Add a split \
         above.",
        )
        .caveat(
            validates && plan.apart.is_some(),
            "Spark's folds are shuffled, and do not keep groups or time apart, so their figures \
             are too good.",
        )
}

/// Defines the cell's `rows`, `train` and `test`.
fn rows(
    target: &str,
    plan: &ModelPlan,
    balance: bool,
    seed: usize,
    context: Context,
) -> Result<Vec<String>> {
    let name = context.name;
    let kind = find(&context.input.columns, target)?.kind;
    let marker = context
        .result
        .split_marker
        .as_deref()
        .unwrap_or("_quern_split");
    let rows = if context.input.is_split {
        INPUT.into()
    } else {
        let is_test = own_split(plan, seed, context).unwrap_or(format!("F.rand({seed}) < 0.2"));
        format!("marked({INPUT}, {is_test}, {})", text(marker))
    };
    let label = if plan.classes.is_empty() {
        col(target)
    } else {
        format!("place_in({}, {name}classes)", text(target))
    };
    Ok(vec![
        format!("{name}features = {}", features(plan, true)),
        format!(
            "{name}classes = {}",
            list(
                classes(plan)
                    .iter()
                    .map(|class| constant(Some(class), kind))
            )
        ),
        format!("{name}rows = {rows}"),
        format!(
            "{name}train, {name}test = labelled({name}features.add_to({name}rows), {label}, \
             balance={})",
            flag(balance && !plan.classes.is_empty())
        ),
    ])
}

/// The expression that scores rows with the model at `at`.
pub fn scored(at: usize, rows: &str, context: Context) -> Result<String> {
    let (name, Ok(Step::Model(step))) = (
        context.cells.names[at].trim_end_matches("df"),
        context.cells.notebook.cells[at].read(),
    ) else {
        refuse!("It needs a model.")
    };
    let (scored, result) = (
        format!("{name}model.transform({rows})"),
        &context.cells.results[at],
    );
    let plan = plan_of(result)?;
    Ok(if plan.classes.len() == 2 {
        format!(
            "decided({scored}, {:?})",
            plan.threshold.unwrap_or(step.threshold)
        )
    } else if plan.classes.is_empty() && result.written.len() > 1 {
        format!("with_margins({scored}, {name}model.transform({name}test))")
    } else {
        scored
    })
}

pub fn train(step: &Model, context: Context) -> Result<Block> {
    let (plan, name) = (plan_of(context.result)?, context.name);
    let (train, count) = (format!("{name}train"), plan.classes.len());
    let likest = likest(plan);
    let algorithm = likest.unwrap_or(step.algorithm);
    let (fixed, varied) = estimator(algorithm, plan, &plan.parameters, &train, step.seed)?;
    let mut setup = rows(&step.target, plan, step.balance, step.seed, context)?;
    setup.push(format!(
        "{name}pipeline = {}",
        pipeline(
            &fixed,
            &varied,
            &format!("{name}features"),
            plan,
            step.balance && count > 0
        )
    ));
    let candidates = candidates(step, plan);
    let validates = candidates.len() > 1 || step.folds.is_some();
    let mut metrics = match count {
        0 => format!(
            "regression_metrics({})",
            scored(context.at, &format!("{name}test"), context)?
        ),
        _ => format!(
            "class_metrics({}, {count})",
            scored(context.at, &format!("{name}test"), context)?
        ),
    };
    if validates {
        let each = candidates
            .iter()
            .map(|candidate| {
                let (_, varied) = estimator(algorithm, plan, candidate, &train, step.seed)?;
                Ok(format!("dict({varied})"))
            })
            .collect::<Result<Vec<_>>>()?;
        setup.push(format!(
            "{name}model = cross_validated({name}pipeline, {}, classes={count}, folds={}, \
             seed={}).fit({train})",
            list(each),
            step.folds.unwrap_or(5),
            step.seed
        ));
        metrics = format!(
            "{{**{metrics}, \"cv_{}\": max({name}model.avgMetrics)}}",
            ranking_figure(count)
        );
    } else {
        setup.push(format!("{name}model = {name}pipeline.fit({train})"));
    }
    let table = format!(
        "{}.select(*map(col, {name}rows.columns), *predictions({}, {name}classes))",
        scored(
            context.at,
            &format!("{name}features.add_to({name}rows)"),
            context
        )?,
        texts(&context.result.written)
    );
    let block = Block {
        metrics: Some(metrics),
        ..Block::new(table).with_setup(setup)
    };
    let in_its_place = likest.map(|likest| format!(
        "MLlib has no blend. It trains {likest} alone, with simpler features and no calibration, \
         so it is likely to be less accurate."
    ));
    let has_costs = plan.threshold.is_some();
    Ok(with_split_caveats(block, plan, validates, context)
        .caveat(likest.is_some(), &in_its_place.unwrap_or_default())
        .caveat(
            likest.is_some() || step.out_of_fold || has_costs,
            "Training rows are scored by the model that saw them, and any intervals come from the \
             errors on the test rows.",
        )
        .caveat(
            has_costs,
            "The threshold is the one that the costs chose in Quern.",
        )
        .caveat(
            algorithm == Algorithm::Svm,
            "MLlib has no curved support vector machine, so it \
            fits a linear model, which may be far less accurate.",
        )
        .caveat(
            algorithm == Algorithm::ExtraTrees,
            "MLlib has no extra trees, so it grows a \
            random forest.",
        )
        .caveat(
            algorithm == Algorithm::Discriminant,
            "MLlib has no discriminant analysis, so it \
            fits a logistic regression.",
        )
        .caveat(
            !context.input.is_split,
            "Spark sets other rows aside for testing, so the figures differ a little.",
        )
        .caveat(
            likest.is_none()
                && matches!(
                    step.algorithm,
                    Algorithm::Auto | Algorithm::Forest | Algorithm::Tree
                ),
            "Spark grows other trees, so the figures differ a little.",
        )
        .caveat(
            step.algorithm == Algorithm::Boosting,
            "MLlib's boosting grows trees of at most 5 levels, by first-order steps, so it is a \
             similar model and not the same.",
        )
        .caveat(
            validates,
            "Spark's folds are other rows, and learn again only what the model cell prepares.",
        ))
}

pub fn compare(step: &CompareModels, context: Context) -> Result<Block> {
    let (plan, name) = (plan_of(context.result)?, context.name);
    let mut setup = rows(&step.target, plan, false, step.seed, context)?;
    let mut absent = vec![];
    setup.push(format!("{name}pipelines = {{}}"));
    for algorithm in compared(step, plan) {
        if algorithm == Algorithm::Auto && plan.parameters.contains(&("auto.depth".into(), 0.0)) {
            absent.push("It leaves out automatic: MLlib has no blend.".into());
            continue;
        }
        let own = parameters_of(algorithm, plan);
        match estimator(algorithm, plan, &own, &format!("{name}train"), step.seed) {
            Ok((fixed, varied)) => setup.push(format!(
                "{name}pipelines[{}] = {}",
                text(&algorithm.to_string()),
                pipeline(&fixed, &varied, &format!("{name}features"), plan, false)
            )),
            Err(problem) => absent.push(
                format!(
                    "It leaves out {algorithm}: {}",
                    problem.message.split(". ").next().unwrap_or_default()
                ) + ".",
            ),
        }
    }
    let classes = plan.classes.len();
    let figure = ranking_figure(plan.classes.len());
    setup.push(format!(
        "{name}scores = ranked_models({name}pipelines, {name}train, classes={classes}, folds={}, \
         seed={})",
        step.folds, step.seed
    ));
    let block = Block {
        caveats: absent,
        ..Block::new(format!(
            "spark.createDataFrame({name}scores, \"method string, {figure} double\")"
        ))
        .with_setup(setup)
    };
    Ok(with_split_caveats(block, plan, true, context).caveat(
        true,
        "Spark's folds are other rows, and it gives only the figure that it ranks by.",
    ))
}
