//! Fitting a model, and reporting on it.

use crate::job::Job;
use crate::recipes::{check_size, parameters};
use crate::setup::Prepared;

use crate::workers::{answer, in_workers};
use crate::{coefficients, explain, judge, replay};
use learn::model::Fitted;
use learn::task::{Explanation, Task};
use learn::{Method, Model};
use notebook::Result;
use notebook::format::counted;
use notebook::result::{Note, Tone};
use notebook::steps::Algorithm;
use recipe::{Made, Outcome, Trained};

use std::rc::Rc;

/// Below so many test rows, the figures are rough.
const FEW_TEST_ROWS: usize = 30;

pub fn fit(job: Job) -> Result<Outcome> {
    check_size(&job.recipe, &job.prepared)?;
    let parts = job.recipe.parts(job.trainers);
    let task = |part: usize| Task::Fit {
        recipe: job.recipe.clone(),
        data: job.prepared.data.clone(),
        target: job.prepared.target.clone(),
        part: (part, parts),
    };
    in_workers("Training", (0..parts).map(task).collect(), move |pieces| {
        assess(job, Rc::new(Model::joined(pieces)))
    })
}

fn assess(job: Job, model: Rc<Model>) -> Result<Outcome> {
    let Prepared {
        encoder,
        held_out,
        held_out_target,
        ..
    } = &job.prepared;
    let probed = stats::shuffled(
        held_out.rows,
        if job.recipe.method == Method::Neighbours {
            300
        } else {
            1000
        },
        job.recipe.seed,
    );
    let explain = Task::Explain {
        model: model.clone(),
        data: held_out.take(&probed),
        target: held_out_target.take(&probed),
        class: job.decision.positive,
        seed: job.recipe.seed,
    };
    let tasks = vec![
        Task::Predict {
            model: model.clone(),
            data: encoder.encode(&job.setup.table)?,
        },
        explain,
    ];
    let then = Box::new(move |answers: Vec<Rc<Vec<u8>>>| {
        Ok(report(
            job,
            model,
            &answer::<Vec<f64>>(&answers[0])?,
            &answer(&answers[1])?,
            probed.len(),
        )?
        .into())
    });
    Ok(Outcome::Train {
        doing: "Judging".into(),
        tasks,
        then,
    })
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
    notes.extend(prepared.encoder.notes(&setup.table));

    Ok(notes)
}

fn report(
    job: Job,
    model: Rc<Model>,
    predictions: &[f64],
    explanation: &Explanation,
    probed: usize,
) -> Result<Made> {
    let (setup, encoder) = (&job.setup, &job.prepared.encoder);

    let classes = setup.classes.as_ref().map(|classes| classes.values());
    let trained = Trained {
        encoder: encoder.clone(),
        model: model.clone(),
        classes,
        decision: job.decision,
        lineage: setup.lineage.clone(),
        kept: setup.kept.clone(),
        needs: replay::needs(&setup.lineage, &setup.kept, encoder),
    };
    let mut table = setup.table.clone();
    if setup.made_split {
        table.add(table::ops::split::split_marker(
            table.is_test.as_ref().expect("the table is split"),
        ));
    }
    let (table, changed) = trained.with_predictions(&table, predictions);
    let mut made = Made::table(table).noting(notes(&job, &model)?);
    judge::report(&job, predictions, &mut made.result);
    notebook::sorting::arrange_by(&mut made.result.notes, |note| note.tone != Tone::Warning);
    if let (Fitted::Linear(linear), Some(assessment)) = (&model.fitted, &mut made.result.assessment)
    {
        assessment.coefficients = coefficients::all(&job, linear);
    }
    made.result
        .sections
        .extend(explain::sections(&job, &model, explanation, probed));
    let algorithm = if job.step.algorithm == Algorithm::Auto {
        Algorithm::Forest
    } else {
        job.step.algorithm
    };
    made.result.summary += &format!(
        " · {algorithm}, from {}",
        counted(encoder.features.len() - encoder.flagged().len(), "column")
    );
    made.result.decisions = setup.plan(encoder, job.decision.positive, parameters(&job.recipe));
    made.result.own_columns = replay::asked_columns(&trained);
    made.result.metrics.extend(job.metrics);
    made.result.written = changed;
    made.model = Some(Rc::new(trained));
    Ok(if job.validation.is_empty() {
        made
    } else {
        made.showing("Cross-validation", job.validation)
    })
}
