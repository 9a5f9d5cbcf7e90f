//! A trained model's table, notes and tabs.

use crate::acting::{self, Costs};
use crate::job::Job;
use crate::making::{likest, making};
use crate::recipes::{as_one_method, parameters};
use crate::scorers::predictions_of;
use crate::weak_spots::weak_spots;
use crate::{coefficients, explain, judge, pushes, replay};
use learn::margins::Margins;
use learn::model::Fitted;
use learn::reasons::{Pushes, usual_row};
use learn::task::Explanation;
use learn::{Data, Model};
use notebook::format::counted;
use notebook::result::{Decisions, Note, Tone};
use notebook::{Result, json};
use recipe::{FoldModels, Made, Trained};
use std::rc::Rc;

/// Below so many test rows, the figures are rough.
const FEW_TEST_ROWS: usize = 30;
/// The rows that the offer of reasons keeps.
const HIGHEST: usize = 100;

/// What the workers found out about a model.
pub struct Findings {
    /// For every row of the table.
    pub predictions: Vec<f64>,
    pub explanation: Explanation,
    /// The number of test rows that it rests on.
    pub probed: usize,
    /// Some test rows, and what pushed them.
    pub pushes: Option<(Data, Pushes)>,
    pub folds: Option<FoldModels>,
}

fn notes(job: &Job, model: &Model) -> Result<Vec<Note>> {
    let (setup, prepared) = (&job.setup, &job.prepared);
    let unseen = setup.table.rows
        - setup.table.column(&setup.target)?.missing_count()
        - prepared.data.rows
        - prepared.held_out.rows;
    let mut notes = vec![];

    if unseen > 0 {
        notes.push(Note::warning(format!(
            "{} of a class that training never saw cannot be predicted, and did not count in the \
             figures.",
            counted(unseen, "test row")
        )));
    }
    if prepared.held_out.rows < FEW_TEST_ROWS {
        notes.push(Note::warning(format!(
            "With only {}, the figures are rough. Cross-validation gives steadier ones.",
            counted(prepared.held_out.rows, "test row")
        )));
    }
    if let Fitted::Linear(linear) = &model.fitted {
        if !linear.converged {
            notes.push(Note::warning(
                "The fit did not converge, so its coefficients are approximate. Standardise the \
                 features, or strengthen the penalty.",
            ));
        }
        if linear.collinear {
            notes.push(Note::plain(
                "Some columns are exact combinations of others, so they share their weight, and \
                 have no p-value.",
            ));
        }
    }
    notes.extend(setup.notes.clone());
    if job.advice.is_none() {
        notes.extend(prepared.encoder.notes(&setup.table));
    }
    notes.push(match job.crossed {
        Some(_) => Note::plain("In the table, every row is scored by a model that did not see it."),
        None => Note::plain(
            "In the table, the training rows' scores are too sure, since the model saw them.",
        )
        .sets("Score them by folds", json!({"out_of_fold": true})),
    });

    Ok(notes)
}

/// From the folds that the model's own choices went by.
fn margins(job: &Job, in_training: &[f64]) -> Option<Margins> {
    let crossed = job
        .crossed
        .as_ref()
        .filter(|_| job.prepared.target.classes == 0)?;
    let rows = Vec::from_iter(
        crossed.folds[..crossed.judging]
            .iter()
            .flat_map(|fold| &fold.held)
            .copied(),
    );
    Margins::learn(
        &stats::pick(&job.prepared.target.values, &rows),
        &stats::pick(in_training, &rows),
    )
}

/// The predicted class or number, in words.
fn outcome(job: &Job) -> String {
    let (target, class) = (
        &job.setup.target,
        job.setup.labels().get(job.decision.positive),
    );
    class.map_or(target.clone(), |class| format!("{target} = {class}"))
}

fn decisions(job: &Job) -> Decisions {
    let likest = job
        .advice
        .as_ref()
        .map(|advice| (likest(job, advice), advice));
    let recipe = likest.map_or(job.recipe.clone(), |(algorithm, advice)| {
        as_one_method(job, algorithm, &advice.plan)
    });
    let mut plan = job.setup.plan(
        &job.prepared.encoder,
        job.decision.positive,
        parameters(&recipe),
    );
    plan.likest = likest.map(|(algorithm, _)| algorithm.id().into());
    plan.threshold = Costs::of(job).map(|_| job.decision.threshold);
    Decisions::Model(plan)
}

fn with_sections(
    mut made: Made,
    job: &Job,
    model: &Model,
    findings: &Findings,
    on_test: &[f64],
) -> Made {
    if model.classes > 0 {
        made = made.showing("Lift", acting::lift_and_calibration(job, on_test));
    }
    if let (Some((data, pushes)), Some(sum)) = (&findings.pushes, model.sum()) {
        let pushers = pushes::by_column(&job.prepared.encoder, data, pushes);
        let figure = pushes::summary(
            &pushers,
            &Vec::from_iter(0..data.rows as u32),
            &pushes::pushed(sum, &outcome(job)),
        );
        made = made.showing("Reasons", vec![figure.into()]);
    }
    made.result.sections.extend(explain::sections(
        job,
        model,
        &findings.explanation,
        findings.probed,
    ));
    made = made.showing("Weak spots", weak_spots(job, &findings.predictions));
    if let Some(advice) = &job.advice {
        made = made.showing("Method", making(job, advice));
    }
    made = made.showing("Cross-validation", job.validation.clone());
    made.result
        .sections
        .retain(|section| !section.blocks.is_empty());
    made
}

pub fn report(mut job: Job, model: Rc<Model>, mut findings: Findings) -> Result<Made> {
    let [in_training, on_test] = [&job.prepared.training_rows, &job.prepared.held_out_rows]
        .map(|rows| predictions_of(&findings.predictions, model.classes.max(1), rows));
    let costs = Costs::of(&job);
    if let Some(costs) = costs {
        job.decision.threshold = costs.threshold(&job, &in_training);
    }
    let (setup, encoder) = (&job.setup, &job.prepared.encoder);
    let trained = Trained {
        encoder: encoder.clone(),
        model: model.clone(),
        classes: setup.classes.as_ref().map(|classes| classes.values()),
        decision: job.decision,
        lineage: setup.lineage.clone(),
        kept: setup.kept.clone(),
        needs: replay::needs(&setup.lineage, &setup.kept, encoder),
        target: setup.target.clone(),
        margins: margins(&job, &in_training),
        usual: if let Fitted::Linear(_) = model.fitted {
            usual_row(&job.prepared.data)
        } else {
            vec![]
        },
        folds: findings.folds.take(),
    };
    let mut table = setup.table.clone();
    if setup.made_split {
        table.add(table::ops::split::split_marker(
            table.is_test.as_ref().expect("the table is split"),
        ));
    }
    let (table, written) = trained.with_predictions(&table, &findings.predictions);
    let mut made = Made::table(table)
        .noting(costs.map(|costs| costs.note(&job, &on_test)))
        .noting(notes(&job, &model)?);
    let result = &mut made.result;
    judge::report(&job, &findings.predictions, result);
    if let Some(margins) = &trained.margins {
        let (share, note) =
            acting::coverage(margins, &job.prepared.held_out_target.values, &on_test);
        result.metrics.push(("coverage".into(), share));
        result.notes.push(note);
    }
    notebook::sorting::arrange_by(&mut result.notes, |note| note.tone != Tone::Warning);
    if job.crossed.is_some() && model.sum().is_some() {
        let label = format!("The highest {HIGHEST}, with reasons");
        let offer = Note::suggestion(&label, "reasons", json!({"top": HIGHEST}));
        result.notes.push(offer);
    }
    if let (Fitted::Linear(linear), Some(assessment)) = (&model.fitted, &mut result.assessment) {
        assessment.coefficients = coefficients::all(&job, linear);
    }
    result.summary += &format!(
        " · {}, from {}",
        job.step.algorithm,
        counted(encoder.by_column().len(), "column")
    );
    result.decisions = decisions(&job);
    result.own_columns = replay::asked_columns(&trained);
    result.metrics.extend(job.metrics.clone());
    result.written = written;
    made.model = Some(Rc::new(trained));
    Ok(with_sections(made, &job, &model, &findings, &on_test))
}
