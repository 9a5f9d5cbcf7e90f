//! The cells that train models, in scikit-learn.

use crate::code::Code;
use crate::formula::Formulas;
use crate::pipeline::{Training, difference, estimator, features};
use crate::spelling::{assigned, col, kind_argument, of};
use codegen::models::{candidates, compared, likest, parameters_of, plan_of, ranking_figure};
use codegen::python::{joined, list, names, text, texts};
use codegen::{Block, Context, INPUT};
use notebook::result::{ModelPlan, Separation};
use notebook::schema::find;
use notebook::steps::{Algorithm, CompareModels, Model, Step};
use notebook::{Kind, Result, refuse};

/// Which rows are for testing, where no split is above.
fn own_split(target: &str, plan: &ModelPlan, seed: usize, context: Context) -> (String, bool) {
    let in_groups = |names: &[String]| {
        format!(
            "in_some_groups({INPUT}, {}, 0.2, seed={seed})",
            texts(names)
        )
    };
    let apart = plan
        .apart
        .as_ref()
        .map(|(by, name)| (by, name, context.kind_of(name)));
    let is_test = match apart {
        Some((Separation::Repeats, ..)) => in_groups(&names(&plan.features)),
        Some((Separation::Time, name, Some(kind))) if kind != Kind::Text => {
            format!("among_latest({}, 0.2)", col(name))
        }
        Some((Separation::Groups, name, Some(_))) => in_groups(std::slice::from_ref(name)),
        _ => {
            let within = if plan.classes.is_empty() {
                String::new()
            } else {
                format!(", within={}", text(target))
            };
            return (
                format!("at_random({INPUT}, 0.2, seed={seed}{within})"),
                apart.is_some(),
            );
        }
    };
    (is_test, false)
}

/// A table's target, as scikit-learn takes it.
fn target_of(rows: &str, target: &str, plan: &ModelPlan, context: Context) -> String {
    match context.kind_of(target) {
        _ if plan.classes.is_empty() => format!("as_floats({})", of(rows, target)),
        Some(Kind::Text) => of(rows, target),
        kind => format!("to_text({}{})", of(rows, target), kind_argument(kind)),
    }
}

/// A block that defines the cell's `train` and `test`, and whose table is all the rows.
fn split_rows(target: &str, plan: &ModelPlan, seed: usize, context: Context) -> Block {
    let (name, mut block) = (context.name, Block::new(INPUT));
    if !context.input.is_split {
        let (is_test, is_lost) = own_split(target, plan, seed, context);
        let marker = text(context.result.split_marker.as_deref().unwrap_or_default());
        block = Block::new(format!("{name}rows"))
            .with_setup([format!(
                "{name}rows = with_split({INPUT}, {is_test}, {marker})"
            )])
            .caveat(
                true,
                "Other rows are set aside for testing, so the figures differ a little.",
            )
            .caveat(
                is_lost,
                "They are picked at random, which flatters the score. Add a split above.",
            );
    }
    let both = format!("train_and_test({}, {})", block.table, text(target));
    block
        .setup
        .push(format!("{name}train, {name}test = {both}"));
    block
}

/// The `cv` and `scoring` arguments of a cross-validation.
fn folding(folds: usize, seed: usize, plan: &ModelPlan, context: Context) -> (String, bool) {
    let train = format!("{}train", context.name);
    let grouped = plan
        .apart
        .as_ref()
        .filter(|(by, name)| *by == Separation::Groups && context.kind_of(name).is_some());
    let class = if plan.classes.is_empty() {
        "KFold"
    } else {
        "StratifiedKFold"
    };
    match grouped {
        Some((_, name)) => {
            let groups = format!("pd.factorize({})[0]", of(&train, name));
            (
                format!("cv=list(GroupKFold({folds}).split({train}, groups={groups}))"),
                false,
            )
        }
        None => (
            format!("cv={class}({folds}, shuffle=True, random_state={seed})"),
            plan.apart.is_some(),
        ),
    }
}

fn with_fold_caveats(block: Block, validates: bool, is_mixed: bool) -> Block {
    block
        .caveat(
            validates,
            "The folds are other rows, and learn again only \
             what the model cell prepares.",
        )
        .caveat(
            validates && is_mixed,
            "They are shuffled, and do not keep time or repeats apart, so \
             their figures are too good.",
        )
}

/// The last arguments of `decided` and `class_metrics`.
fn deciding(step: &Model, plan: &ModelPlan) -> String {
    let threshold = plan.threshold.unwrap_or(step.threshold);
    let own = |positive: &String| format!(", {}, {threshold:?}", text(positive));
    plan.positive.as_ref().map_or(String::new(), own)
}

/// The columns that the model at `at` gives some rows, under these names.
pub fn predictions<'a>(
    at: usize,
    rows: &str,
    names: &'a [String],
    context: Context,
) -> Result<Vec<(&'a String, String)>> {
    let cells = context.cells;
    let (name, Ok(Step::Model(step))) = (
        cells.names[at].trim_end_matches("df"),
        cells.notebook.cells[at].read(),
    ) else {
        refuse!("It needs a model.")
    };
    let plan = plan_of(&cells.results[at])?;
    let values = if plan.classes.is_empty() {
        let own = format!("predicted_by({name}model, {rows})");
        vec![
            own.clone(),
            format!("{own} + {name}margins[0]"),
            format!("{own} + {name}margins[1]"),
        ]
    } else {
        let chances = format!("chances_of({name}model, {rows})");
        let class = Code::series(
            format!("decided({chances}{})", deciding(&step, plan)),
            Kind::Text,
        );
        let kind = find(&cells.results[at].columns, &step.target)?.kind;
        let told = plan
            .positive
            .as_ref()
            .map_or(&plan.classes[..], std::slice::from_ref);
        let each = told
            .iter()
            .map(|class| format!("{chances}.get({}, 0.0)", text(class)));
        [Formulas::of_input(&[]).series(class, kind).text]
            .into_iter()
            .chain(each)
            .collect()
    };
    Ok(names.iter().zip(values).collect())
}

pub fn train(step: &Model, context: Context) -> Result<Block> {
    let (plan, name) = (plan_of(context.result)?, context.name);
    let (classes, algorithm) = (plan.classes.len(), likest(plan).unwrap_or(step.algorithm));
    let how = Training {
        classifies: classes > 0,
        balances: step.balance,
        seed: step.seed,
    };
    let mut block = split_rows(&step.target, plan, step.seed, context);
    let (model, train, test) = (
        format!("{name}model"),
        format!("{name}train"),
        format!("{name}test"),
    );
    let [y, actual] = [&train, &test].map(|rows| target_of(rows, &step.target, plan, context));
    let (cv, is_mixed) = folding(step.folds.unwrap_or(5), step.seed, plan, context);
    let (tried, figure) = (candidates(step, plan), ranking_figure(classes));
    let validates = tried.len() > 1 || step.folds.is_some();
    let own = estimator(algorithm, &plan.parameters, how);
    block.setup.push(format!(
        "{model} = make_pipeline({}, {own})",
        features(plan)
    ));
    if !how.classifies && context.result.written.len() > 1 {
        let errors = format!("{y} - cross_val_predict({model}, {train}, {y}, {cv})");
        block.setup.push(format!(
            "{name}margins = np.quantile({errors}, [0.05, 0.95])"
        ));
    }
    let mut metrics = match classes {
        0 => format!("regression_metrics({actual}, {model}.predict({test}))"),
        _ => format!(
            "class_metrics({actual}, chances_of({model}, {test}){})",
            deciding(step, plan)
        ),
    };
    if validates {
        let each = list(tried.iter().map(|own| estimator(algorithm, own, how)));
        let grid = format!("{{{model}.steps[-1][0]: {each}}}");
        block.setup.push(format!(
            "{model} = GridSearchCV({model}, {grid}, scoring={}, {cv})",
            text(figure)
        ));
        metrics += &format!(" | {{\"cv_{figure}\": {model}.best_score_}}");
    }
    block.setup.push(format!("{model}.fit({train}, {y})"));
    block.table = assigned(
        &block.table,
        predictions(context.at, &block.table, &context.result.written, context)?,
    );
    block.metrics = Some(metrics);
    let in_its_place = format!(
        "scikit-learn has no such blend. It trains {algorithm} alone, with simpler features and \
         no calibration, so it is likely to be less accurate."
    );
    let (is_blend, differs) = (plan.likest.is_some(), difference(algorithm, plan, how));
    Ok(with_fold_caveats(block, validates, is_mixed)
        .caveat(is_blend, &in_its_place)
        .caveat(!is_blend && differs.is_some(), differs.unwrap_or_default())
        .caveat(
            is_blend || step.out_of_fold || plan.threshold.is_some(),
            "Training rows are scored by the model that saw them, and any \
             intervals have one width.",
        )
        .caveat(
            plan.threshold.is_some(),
            "The threshold is the one that the costs chose in Quern.",
        ))
}

pub fn compare(step: &CompareModels, context: Context) -> Result<Block> {
    let (plan, name) = (plan_of(context.result)?, context.name);
    let how = Training {
        classifies: !plan.classes.is_empty(),
        balances: false,
        seed: step.seed,
    };
    let mut methods = compared(step, plan);
    let has_blend = plan.parameters.contains(&("auto.depth".into(), 0.0));
    methods.retain(|method| *method != Algorithm::Auto || !has_blend);
    let one = |method: &Algorithm| {
        format!(
            "{}: {}",
            text(&method.to_string()),
            estimator(*method, &parameters_of(*method, plan), how)
        )
    };
    let (figure, train) = (
        text(ranking_figure(plan.classes.len())),
        format!("{name}train"),
    );
    let (cv, is_mixed) = folding(step.folds, step.seed, plan, context);
    let y = target_of(&train, &step.target, plan, context);
    let score = format!(
        "cross_val_score(make_pipeline({name}features, method), {train}, {y}, \
         scoring={figure}, {cv})"
    );
    let mut block = split_rows(&step.target, plan, step.seed, context);
    block.setup.extend([
        format!("{name}features = {}", features(plan)),
        format!("{name}methods = {{{}}}", joined(methods.iter().map(one))),
        format!("{name}scores = [{score}.mean() for method in {name}methods.values()]"),
    ]);
    block.table = format!(
        "pd.DataFrame({{\"method\": list({name}methods), {figure}: {name}scores}})\
         .sort_values({figure}, ascending=False, kind=\"stable\").pipe(tidy)"
    );
    Ok(with_fold_caveats(block, true, is_mixed)
        .caveat(true, "It gives only the figure that it ranks by.")
        .caveat(
            has_blend,
            "It leaves out automatic: scikit-learn has no such blend.",
        ))
}
