//! What a model cell shows while it goes on training.

use crate::job::Job;
use crate::scores::Scores;
use crate::verdict_charts::{class_charts, regression_charts};
use learn::Model;
use notebook::format::{counted, significant};
use notebook::result::{Block, CellResult, Section};

const MOST_ROWS: usize = 2000;

/// `source` says which model this is.
pub fn provisional(job: &Job, model: &Model, source: &str) -> CellResult {
    let rows = stats::shuffled(job.prepared.held_out.rows, MOST_ROWS, 1);
    let actual = job.prepared.held_out_target.take(&rows);
    let predicted = model.predict(&job.prepared.held_out.take(&rows));
    let leading = Scores::of(&actual, &predicted, job.decision).leading();
    let mut blocks = vec![Block::Sentence(format!(
        "These figures are provisional: they are those of {source}, on {}. Training goes on.",
        counted(rows.len(), "test row")
    ))];
    blocks.extend(match actual.classes {
        0 => regression_charts(&job.setup.target, &actual.values, &predicted),
        _ => class_charts(job, &actual, &predicted),
    });
    CellResult {
        summary: format!(
            "Provisional: test {} {}",
            leading.metric.title,
            significant(leading.value, 3)
        ),
        columns: job.setup.table.schema(),
        sections: vec![Section {
            title: "So far".into(),
            blocks,
        }],
        is_provisional: true,
        ..CellResult::default()
    }
}
