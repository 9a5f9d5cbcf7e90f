//! The model cell: search, fit, assess.

use super::encoder::Encoder;
use super::setup::{Prepared, Setup, Wish};
use super::{Lineage, answer, explain, in_workers, judge, validate};
use crate::steps::{Input, Made, Outcome};
use learn::metrics::Decision;
use learn::model::Fitted;
use learn::task::{Explanation, Task};
use learn::{Method, Model, Recipe};
use notebook::format::{counted, listed};
use notebook::result::{Block, Note};
use notebook::steps::{
    Algorithm, {self},
};
use notebook::{Result, refuse};
use std::rc::Rc;
use table::{Column, Table};

/// Everything needed to score new rows.
pub struct Trained {
    pub model: Rc<Model>,
    pub(super) encoder: Encoder,
    pub(super) lineage: Rc<Lineage>,
    /// The raw columns that the features are made from.
    pub(super) needs: Vec<Rc<str>>,
    /// The classes, in the target's own type.
    pub(super) classes: Option<Column>,
    pub(super) decision: Decision,
}

impl Trained {
    /// `table` with the predictions added, and the names of their columns.
    pub(super) fn with_predictions(&self, table: &Table, predictions: &[f64]) -> (Table, Vec<String>) {
        let mut table = table.clone();
        let Some(classes) = &self.classes else {
            let name = table.add(Column::of_numbers(predictions.to_vec()).named("predicted"));
            return (table, vec![name]);
        };
        let chosen: Vec<u32> =
            predictions.chunks(classes.len()).map(|chances| self.decision.class(chances) as u32).collect();
        let mut names = vec![table.add(classes.take(chosen).dense().made_from([]).named("predicted"))];
        for class in (0..classes.len()).filter(|class| classes.len() > 2 || *class == self.decision.positive) {
            let chances = Column::of_numbers(predictions.iter().skip(class).step_by(classes.len()).copied().collect());
            names.push(table.add(chances.named(&format!("probability_{}", classes.get(class)))));
        }
        (table, names)
    }
}

/// Fills in what is left on automatic, for so many training rows.
pub(super) fn recipe(step: &steps::Model, algorithm: Algorithm, rows: usize) -> Recipe {
    let (method, depth, min_leaf) = match algorithm {
        Algorithm::LeastSquares => (Method::LeastSquares, 0, 0),
        Algorithm::Ridge => (Method::Ridge, 0, 0),
        Algorithm::Lasso | Algorithm::ElasticNet => (Method::ElasticNet, 0, 0),
        Algorithm::Logistic => (Method::Logistic, 0, 0),
        Algorithm::NaiveBayes => (Method::NaiveBayes, 0, 0),
        Algorithm::Neighbours => (Method::Neighbours, 0, 0),
        Algorithm::Tree => (Method::Tree, 5, 1),
        Algorithm::Boosting => (Method::Boosting, 30, (rows / 10).clamp(1, 20)),
        // Larger leaves on larger tables keep an unbounded forest to a few million nodes.
        Algorithm::Auto | Algorithm::Forest => {
            (Method::Forest, 20, if step.depth.is_some_and(|depth| depth <= 14) { 1 } else { (rows / 5000).max(1) })
        }
    };
    let alpha = step.alpha;
    let c = step.c;
    let trees = step.trees;
    let learning_rate = step.learning_rate;
    let neighbours = step.neighbours;
    let balance = step.balance;
    let l1_ratio = if algorithm == Algorithm::Lasso { 1.0 } else { step.l1_ratio };
    let depth = step.depth.unwrap_or(depth);
    let min_leaf = step.min_leaf.unwrap_or(min_leaf);
    Recipe {
        method,
        alpha,
        l1_ratio,
        c,
        trees,
        depth,
        min_leaf,
        learning_rate,
        neighbours,
        balance,
        seed: step.seed as u64,
    }
}

pub(super) fn parameters(recipe: &Recipe) -> Vec<(String, f64)> {
    let numbers = [
        ("alpha", recipe.alpha),
        ("l1_ratio", recipe.l1_ratio),
        ("c", recipe.c),
        ("learning_rate", recipe.learning_rate),
    ];
    let counts = [("trees", recipe.trees), ("depth", recipe.depth), ("min_leaf", recipe.min_leaf)]
        .map(|(name, count)| (name, count as f64));
    numbers.into_iter().chain(counts).map(|(name, value)| (name.into(), value)).collect()
}

pub(super) fn check_size(recipe: &Recipe, prepared: &Prepared) -> Result<()> {
    let rows = prepared.data.rows;
    if recipe.method == Method::Neighbours && recipe.neighbours > rows {
        refuse!(
            "{} need at least as many training rows, and there are {rows}. Lower “Neighbours”.",
            counted(recipe.neighbours, "neighbour")
        );
    }
    let nodes = if recipe.method == Method::Forest {
        2f64.powi(recipe.depth as i32 + 1).min(rows as f64 / recipe.min_leaf as f64) * recipe.trees as f64
    } else {
        0.0
    };
    table::limits::fits(
        3.0 * nodes * (28.0 + 8.0 * prepared.target.stride() as f64),
        "The forest",
        "Use fewer or shallower trees, or raise “Fewest rows in a leaf”.",
    )
}

pub(super) struct Job {
    pub step: steps::Model,
    pub setup: Setup,
    pub prepared: Prepared,
    pub recipe: Recipe,
    pub decision: Decision,
    pub validation: Vec<Block>,
    pub metrics: Vec<(String, f64)>,
    trainers: usize,
}

pub fn train(step: &steps::Model, input: Input) -> Result<Outcome> {
    let wish = Wish {
        target: &step.target,
        features: &step.features,
        ignore: &step.ignore,
        task: step.task,
        algorithms: &[step.algorithm],
        seed: step.seed as u64,
    };
    let setup = Setup::new(&wish, input)?;
    let prepared = setup.prepare(&setup.table, recipe(step, step.algorithm, 0).method, step.standardise)?;
    let labels = setup.labels();
    let positive = match labels.iter().position(|label| *label == step.positive) {
        None if !step.positive.is_empty() && !labels.is_empty() => {
            refuse!("“{}” is not a class of “{}”. It has {}.", step.positive, step.target, listed(labels, 8))
        }
        chosen => chosen.unwrap_or(labels.len().saturating_sub(1)),
    };
    if prepared.held_out.rows == 0 {
        refuse!("No test row has a class that occurs in the training rows. Split at random, keeping class shares.");
    }
    let recipe = recipe(step, step.algorithm, prepared.data.rows);
    let decision = Decision { positive, threshold: step.threshold };
    let job = Job {
        step: step.clone(),
        setup,
        prepared,
        recipe,
        decision,
        validation: vec![],
        metrics: vec![],
        trainers: input.trainers,
    };
    if step.folds.is_some() || step.search.iter().any(|search| !search.values.is_empty()) {
        validate::search(job)
    } else {
        job.fit()
    }
}

impl Job {
    pub fn fit(self) -> Result<Outcome> {
        check_size(&self.recipe, &self.prepared)?;
        let parts = self.recipe.parts(self.trainers);
        let task = |part: usize| Task::Fit {
            recipe: self.recipe.clone(),
            data: self.prepared.data.clone(),
            target: self.prepared.target.clone(),
            part: (part, parts),
        };
        in_workers("Training", (0..parts).map(task).collect(), move |pieces| {
            self.assess(Rc::new(Model::joined(pieces)))
        })
    }

    fn assess(self, model: Rc<Model>) -> Result<Outcome> {
        let Prepared { encoder, held_out, held_out_target, .. } = &self.prepared;
        let probed = stats::shuffled(
            held_out.rows,
            if self.recipe.method == Method::Neighbours { 300 } else { 1000 },
            self.recipe.seed,
        );
        let explain = Task::Explain {
            model: model.clone(),
            data: held_out.take(&probed),
            target: held_out_target.take(&probed),
            class: self.decision.positive,
            seed: self.recipe.seed,
        };
        let tasks = vec![Task::Predict { model: model.clone(), data: encoder.encode(&self.setup.table)? }, explain];
        let then = Box::new(move |answers: Vec<Rc<Vec<u8>>>| {
            Ok(self.report(model, &answer::<Vec<f64>>(&answers[0])?, &answer(&answers[1])?, probed.len())?.into())
        });
        Ok(Outcome::Train { doing: "Judging".into(), tasks, then })
    }

    fn notes(&self, model: &Model) -> Result<Vec<Note>> {
        let (setup, prepared) = (&self.setup, &self.prepared);
        let unseen = setup.table.rows
            - setup.table.column(&setup.target)?.missing_count()
            - prepared.data.rows
            - prepared.held_out.rows;
        let linear = if let Fitted::Linear(linear) = &model.fitted { Some(linear) } else { None };
        let own = [
            setup.skew_warning(&prepared.target).filter(|_| !self.recipe.balance),
            (unseen > 0).then(|| Note::warning(format!("{} of a class that training never saw cannot be predicted, and did not count in the figures.", counted(unseen, "test row")))),
            (prepared.held_out.rows < 30).then(|| Note::warning(format!("With only {}, the figures are rough. Cross-validation gives steadier ones.", counted(prepared.held_out.rows, "test row")))),
            linear.filter(|linear| !linear.converged).map(|_| Note::warning("The fit did not converge, so its coefficients are approximate. Standardise the features, or strengthen the penalty.")),
            linear.filter(|linear| linear.collinear).map(|_| Note::plain("Some columns are exact combinations of others, as one-hot columns are, so they share their weight.")),
        ];
        let mut notes: Vec<Note> =
            own.into_iter().flatten().chain(setup.notes.clone()).chain(prepared.encoder.notes(&setup.table)).collect();
        notes.sort_by_key(|note| note.tone != notebook::result::Tone::Warning);
        Ok(notes)
    }

    fn report(self, model: Rc<Model>, predictions: &[f64], explanation: &Explanation, probed: usize) -> Result<Made> {
        let (setup, encoder) = (&self.setup, &self.prepared.encoder);
        let columns = setup.columns(&setup.table);
        let needs = Column::of_counts([]).made_from(columns.iter().copied()).traits.sources;
        let classes = setup.classes.as_ref().map(|classes| classes.values());
        let trained = Trained {
            model: model.clone(),
            encoder: encoder.clone(),
            lineage: setup.lineage.clone(),
            needs,
            classes,
            decision: self.decision,
        };
        let mut table = setup.table.clone();
        if setup.made_split {
            table.add(table::ops::split::split_marker(table.is_test.as_ref().expect("the table is split")));
        }
        let (table, changed) = trained.with_predictions(&table, predictions);
        let mut made = Made::table(table).noting(self.notes(&model)?);
        judge::report(&self, predictions, &mut made.result);
        made.result.sections.extend(explain::sections(&self, &model, explanation, probed));
        let algorithm = if self.step.algorithm == Algorithm::Auto { Algorithm::Forest } else { self.step.algorithm };
        made.result.summary += &format!(" · {algorithm}, from {}", counted(encoder.features.len(), "column"));
        made.result.decisions = setup.plan(encoder, self.decision.positive, parameters(&self.recipe));
        made.result.own_columns = trained.raw_columns().iter().map(|column| column.info()).collect();
        made.result.metrics.extend(self.metrics);
        (made.result.written, made.model) = (changed, Some(Rc::new(trained)));
        Ok(if self.validation.is_empty() { made } else { made.showing("Cross-validation", self.validation) })
    }
}
