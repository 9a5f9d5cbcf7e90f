//! Fitting a model, and having it score the rows.

use crate::folds::of_the_rows;
use crate::job::{Crossed, Job};
use crate::recipes::check_size;
use crate::report::{Findings, report};
use crate::scorers::{Scorers, fold_models};
use crate::setup::Prepared;
use crate::workers::{answer, in_workers};
use learn::blend::Fold;
use learn::task::Task;
use learn::{Method, Model};
use notebook::Result;
use recipe::Outcome;
use std::rc::Rc;

/// The test rows whose reasons an automatic model shows.
const ROWS_WITH_REASONS: usize = 150;

/// Fits a method that is named.
pub fn fit(mut job: Job) -> Result<Outcome> {
    let Prepared { data, target, .. } = &job.prepared;
    let wants_folds = job.step.out_of_fold || crate::acting::Costs::of(&job).is_some();
    let (folds, judging) = if wants_folds {
        of_the_rows(&job.setup, &job.prepared, job.recipe.seed)
    } else {
        (vec![], 0)
    };
    check_size(&job.recipe, &job.prepared, 1 + folds.len())?;
    let parts = job.recipe.parts(job.trainers);
    let piece = |part: usize| Task::Fit {
        recipe: job.recipe.clone(),
        data: data.clone(),
        target: target.clone(),
        part: (part, parts),
    };
    let of_a_fold = |fold: &Fold| Task::Fit {
        recipe: job.recipe.clone(),
        data: data.take(&fold.learning).into(),
        target: target.take(&fold.learning).into(),
        part: (0, 1),
    };
    let tasks = (0..parts)
        .map(piece)
        .chain(folds.iter().map(of_a_fold))
        .collect();
    in_workers("Training", tasks, move |mut pieces: Vec<Model>| {
        let models = pieces.split_off(parts).into_iter().map(Rc::new).collect();
        job.crossed = wants_folds.then_some(Crossed {
            folds,
            judging,
            models,
        });
        assess(job, Rc::new(Model::joined(pieces)))
    })
}

pub fn assess(job: Job, model: Rc<Model>) -> Result<Outcome> {
    let Prepared {
        encoder,
        held_out,
        held_out_target,
        ..
    } = &job.prepared;
    let is_slow =
        [Method::Neighbours, Method::Machine, Method::Automatic].contains(&job.recipe.method);
    let probed = stats::shuffled(
        held_out.rows,
        if is_slow { 300 } else { 1000 },
        job.recipe.seed,
    );
    let data = encoder.encode(&job.setup.table)?;
    let folds = fold_models(&job, &data);
    let scorers = Scorers::new(&model, folds.as_ref(), &data);
    let mut tasks = scorers.tasks(&data);
    let predicting = tasks.len();
    tasks.push(Task::Explain {
        model: model.clone(),
        data: held_out.take(&probed),
        target: held_out_target.take(&probed),
        class: job.decision.positive,
        seed: job.recipe.seed,
    });
    let reasoned = job
        .advice
        .as_ref()
        .map(|_| held_out.take(&probed[..probed.len().min(ROWS_WITH_REASONS)]));
    tasks.extend(reasoned.clone().map(|data| Task::Reasons {
        model: model.clone(),
        usual: vec![],
        classes: vec![job.decision.positive; data.rows],
        data,
    }));
    let then = Box::new(move |answers: Vec<Rc<Vec<u8>>>| {
        let (predicted, others) = answers.split_at(predicting);
        let predicted: Vec<Vec<f64>> = predicted
            .iter()
            .map(|bytes| answer(bytes))
            .collect::<Result<_>>()?;
        let findings = Findings {
            predictions: scorers.gathered(&predicted),
            explanation: answer(&others[0])?,
            probed: probed.len(),
            pushes: reasoned.zip(others.get(1).map(|bytes| answer(bytes)).transpose()?),
            folds,
        };
        Ok(report(job, model, findings)?.into())
    });
    Ok(Outcome::Train {
        doing: "Judging".into(),
        tasks,
        then,
        provisional: None,
    })
}
