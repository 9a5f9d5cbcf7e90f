//! The automatic model's way through training: a first look, the folds, and then all the rows.

use crate::fit::assess;
use crate::folds::of_the_rows;
use crate::job::{Crossed, Job};
use crate::provisional::provisional;
use crate::workers::{in_workers, showing};
use learn::Model;
use learn::blend::{Fold, Plan, Trial, is_skewed};
use learn::task::Task;
use notebook::result::CellResult;
use notebook::steps::TargetScale;
use notebook::{Result, refuse};
use recipe::Outcome;
use std::rc::Rc;

/// With fewer training rows, the whole fit is quick enough.
const ROWS_FOR_A_FIRST_LOOK: usize = 500;
const ROWS_IN_A_FIRST_LOOK: usize = 4000;

pub fn start(job: Job) -> Result<Outcome> {
    let target = &job.prepared.target;
    let is_logged = match job.step.target_scale {
        TargetScale::Auto => is_skewed(target),
        TargetScale::Log if target.values.iter().any(|value| *value < 0.0) => refuse!(
            "“{}” has negative values, which have no logarithm. Learn it as it is.",
            job.setup.target
        ),
        scale => scale == TargetScale::Log,
    };
    let plan = Plan::open(target, is_logged, job.recipe.seed);
    if job.prepared.data.rows < ROWS_FOR_A_FIRST_LOOK {
        return try_on_folds(job, plan, None);
    }
    let rows = stats::shuffled(
        job.prepared.data.rows,
        ROWS_IN_A_FIRST_LOOK,
        job.recipe.seed,
    );
    let task = Task::Blend {
        plan: plan.hasty(),
        data: job.prepared.data.take(&rows).into(),
        target: target.take(&rows).into(),
    };
    in_workers(
        "Taking a first look",
        vec![task],
        move |models: Vec<Model>| {
            let shown = provisional(&job, &models[0], "a quick model");
            try_on_folds(job, plan, Some(shown))
        },
    )
}

fn try_on_folds(job: Job, plan: Plan, shown: Option<CellResult>) -> Result<Outcome> {
    let (folds, judging) = of_the_rows(&job.setup, &job.prepared, job.recipe.seed);
    let task = |fold: &Fold| Task::Try {
        plan: plan.clone(),
        fold: fold.clone(),
        data: job.prepared.data.clone(),
        target: job.prepared.target.clone(),
    };
    let tasks = folds.iter().map(task).collect();
    let outcome = in_workers("Trying methods", tasks, move |mut trials: Vec<Trial>| {
        let target = job.prepared.target.clone();
        let mut advice = plan.advised(&mut trials, judging, &job.prepared.data, &target);
        if advice.is_better_plain && job.step.target_scale == TargetScale::Auto {
            let plain = Plan::open(&target, false, job.recipe.seed);
            return try_on_folds(job, plain, None);
        }
        if job.step.balance {
            advice.plan.mixture = advice.plan.mixture.balanced(&plan.goal);
        }
        let mixed = |trial: Trial| {
            Rc::new(Model::of(
                trial.blend.mixed(advice.plan.mixture.clone()),
                &target,
            ))
        };
        let models = Vec::from_iter(trials.into_iter().map(mixed));
        let shown = provisional(&job, &models[0], "one fold's blend");
        let task = Task::Blend {
            plan: advice.plan.clone(),
            data: job.prepared.data.clone(),
            target,
        };
        let job = Job {
            advice: Some(advice),
            crossed: Some(Crossed {
                folds,
                judging,
                models,
            }),
            ..job
        };
        let outcome = in_workers("Training", vec![task], move |mut models: Vec<Model>| {
            assess(job, models.remove(0).into())
        });
        Ok(showing(outcome?, Some(shown)))
    });
    Ok(showing(outcome?, shown))
}
