//! What training settled, and the steps that new rows must go through.

use crate::block::Translation;
use crate::context::Context;
use crate::python::names;
use notebook::result::{Decisions, ModelPlan};
use notebook::steps::{Algorithm, CompareModels, Join, JoinKind, Model, Step};
use notebook::{Result, refuse};
use recipe::lineage::{Lineage, Node, Replay};

/// Values by scikit-learn's names. A later one overrules an earlier.
pub type Parameters = Vec<(String, f64)>;

/// That of a model's cell.
pub fn plan_of(result: &notebook::result::CellResult) -> Result<&ModelPlan> {
    if let Decisions::Model(plan) = &result.decisions {
        Ok(plan)
    } else {
        refuse!("It has not run.")
    }
}

/// With two classes, the positive one goes second.
pub fn classes(plan: &ModelPlan) -> Vec<String> {
    let mut classes = plan.classes.clone();
    classes.sort_by_key(|class| Some(class) == plan.positive.as_ref());
    classes
}

/// What searches and comparisons rank by, for so many classes.
pub fn ranking_figure(classes: usize) -> &'static str {
    ["r2", "", "roc_auc"].get(classes).unwrap_or(&"accuracy")
}

/// A parameter's value, or else 0.
pub fn parameter(parameters: &Parameters, name: &str) -> f64 {
    let found = parameters.iter().rfind(|(known, _)| known == name);
    found.map_or(0.0, |(_, value)| *value)
}

/// For an automatic model, the one method that is most like it.
pub fn likest(plan: &ModelPlan) -> Option<Algorithm> {
    let mut all = Algorithm::ALL.iter().copied();
    all.find(|each| plan.likest.as_deref() == Some(each.id()))
}

/// Each combination of parameters that a search tries.
pub fn candidates(step: &Model, plan: &ModelPlan) -> Vec<Parameters> {
    let mut candidates = vec![plan.parameters.clone()];
    for search in step
        .search
        .iter()
        .filter(|search| !search.values.is_empty())
    {
        candidates = candidates
            .iter()
            .flat_map(|candidate| {
                search.values.iter().map(|value| {
                    [&candidate[..], &[(search.parameter.id().into(), *value)]].concat()
                })
            })
            .collect();
    }
    candidates
}

/// The methods that a comparison tries.
pub fn compared(step: &CompareModels, plan: &ModelPlan) -> Vec<Algorithm> {
    if !step.algorithms.is_empty() {
        return step.algorithms.clone();
    }
    let suits = |algorithm: &Algorithm| algorithm.suits(!plan.classes.is_empty());
    Algorithm::USUAL.into_iter().filter(suits).collect()
}

/// Those of one of a comparison's methods.
pub fn parameters_of(algorithm: Algorithm, plan: &ModelPlan) -> Parameters {
    let own = |(key, value): &(String, f64)| {
        let name = key.strip_prefix(algorithm.id())?.strip_prefix('.')?;
        Some((name.to_owned(), *value))
    };
    plan.parameters.iter().filter_map(own).collect()
}

/// A what-if's row goes in by these names, which its columns had at the start.
pub fn first_names(context: Context) -> Result<Vec<String>> {
    let model = context.other();
    let start = context.cells.lineages[model]
        .as_ref()
        .and_then(|model| model.of_input(0));
    let Some(start) = start.map(|lineage| context.cells.position(lineage.path()[0])) else {
        refuse!("It needs a model.")
    };
    let needs = &plan_of(&context.cells.results[model])?.needs;
    let mut first_names = names(&context.cells.results[start].columns);
    first_names.retain(|name| needs.contains(name));
    Ok(first_names)
}

/// How new rows become a model's columns.
pub struct Replayed<'a> {
    /// The variable of the table that they must resemble.
    pub from: &'a str,
    /// Each step's expression, with [`INPUT`](crate::INPUT) for the rows so far.
    pub tables: Vec<String>,
    /// Whether one of the steps sorts them.
    pub is_sorted: bool,
}

/// The fitted steps that rows with this lineage have not been through. `join` spells a look-up.
pub fn replay<'a>(
    lineage: Option<&Lineage>,
    context: Context<'a>,
    join: &dyn Fn(&Join, Context) -> Result<String>,
) -> Result<Replayed<'a>> {
    let (cells, model) = (context.cells, context.other());
    let trained_on = cells.lineages[model].as_ref();
    let Some(trained_on) = trained_on.and_then(|model| model.of_input(0)) else {
        refuse!("It needs a model.")
    };
    let remaining = trained_on.catch_up(lineage);
    let sorts = &plan_of(&cells.results[model])?.sorts;
    let is_sort = |node: &Node| sorts.contains(&node.key.to_string());
    let mut tables = vec![];
    for node in &remaining.steps {
        if node.replay != Replay::Apply && !is_sort(node) {
            continue;
        }
        let at = cells.position(node);
        let Translation::Code(block) = &cells.translations[at] else {
            refuse!("It replays “{}”, which is left out.", node.heading)
        };
        tables.push(match cells.notebook.cells[at].read()? {
            // A new row that finds no match must still be scored.
            Step::Join(step) => {
                let (keep, links) = (JoinKind::Left, cells.notebook.links(at)?);
                join(&Join { keep, ..*step }, Context::new(cells, at, &links)?)?
            }
            _ => block.table.clone(),
        });
    }
    Ok(Replayed {
        from: &cells.names[cells.position(remaining.from)],
        tables,
        is_sorted: remaining.steps.iter().any(|node| is_sort(node)),
    })
}
