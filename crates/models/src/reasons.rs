//! The cell that gives reasons for predictions.

use crate::novelty::Strictness;
use crate::pushes::{Pusher, by_column, hardest, of_one_row, pushed, summary};
use crate::replay::{catch_up, model_of};
use crate::scorers::{Scorers, predictions_of};
use crate::workers::in_workers;
use learn::Data;
use learn::reasons::{Pushes, Sum};
use learn::task::Task;
use notebook::format::{count, counted, listed, percent, significant};
use notebook::result::{Block, Note};
use notebook::sorting::arrange;
use notebook::steps::Reasons;
use notebook::{Result, refuse};
use recipe::{Input, Made, Outcome, Trained};
use stats::pick;
use std::rc::Rc;
use table::{Column, Table};

/// In nodes visited: the most for a cell, which takes about two minutes, and for one task.
const MOST_WORK: usize = 4_000_000_000;
const WORK_OF_A_TASK: usize = 100_000_000;
const SUMMARISED_ROWS: usize = 200;

/// The cell on its way through the workers.
struct Inquiry {
    step: Reasons,
    trained: Rc<Trained>,
    sum: Sum,
    table: Table,
    data: Data,
    scorers: Scorers,
    /// The one that every row is asked about. Otherwise it is each row's own.
    class: Option<usize>,
    notes: Vec<Note>,
}

fn labels(trained: &Trained) -> Vec<String> {
    trained
        .classes
        .iter()
        .flat_map(Column::values)
        .map(|value| value.label())
        .collect()
}

/// Scores the input's rows, and finds what pushed each.
pub fn reasons(step: &Reasons, input: Input) -> Result<Outcome> {
    let (trained, mut table) = (model_of(input)?, input.table.clone());
    let Some(sum) = trained.model.sum() else {
        refuse!(
            "Exact reasons can be found only for trees and linear models. Choose another method \
             in the model, such as automatic."
        )
    };
    if table.rows == 0 {
        refuse!("There are no rows to give reasons for. Loosen the filters above.");
    }
    let theirs = input.above.map(|above| &above.lineage);
    let is_its_own = theirs.is_some_and(|theirs| {
        theirs
            .trunk()
            .iter()
            .any(|node| node.key == trained.lineage.last().key)
    });
    let (data, mut notes) = match theirs.filter(|_| is_its_own) {
        Some(theirs) => {
            let data = trained.encoder.encode(&table)?;
            let is_a_models = |column: &Column| {
                theirs
                    .trace(&column.name, |node, _| node.step != "model")
                    .last()
                    .is_some_and(|(node, name)| {
                        node.step == "model" && !node.columns[*name].is_copy
                    })
            };
            table
                .columns
                .retain(|column| column.traits.marks_split || !is_a_models(column));
            (data, vec![])
        }
        None => {
            let caught_up = catch_up(input, &trained, &table, theirs, Strictness::Table)?;
            (caught_up.data, caught_up.notes)
        }
    };
    let folds = trained.folds.as_ref().filter(|_| is_its_own);
    if folds.is_some() {
        notes.push(Note::plain(
            "Each row's score and reasons are those of a model that had not seen it.",
        ));
    } else if is_its_own {
        notes.push(Note::warning(
            "The model has seen its training rows, so their scores are too sure. Under its More \
             options, have them scored by models that did not.",
        ));
    }
    let labels = labels(&trained);
    let class = match labels.iter().position(|label| *label == step.class) {
        None if !step.class.is_empty() && !labels.is_empty() => {
            refuse!(
                "“{}” is not a class of “{}”. It has {}.",
                step.class,
                trained.target,
                listed(&labels, 8)
            )
        }
        None if labels.len() <= 2 => Some(trained.decision.positive),
        class => class,
    };
    let most = MOST_WORK / trained.model.work_for_a_row().max(1);
    if step.top.unwrap_or(usize::MAX).min(table.rows) > most {
        refuse!(
            "This model is large, and reasons can be found for at most {}. Set “Keep the \
             highest”, or filter the rows above.",
            counted(most, "row")
        );
    }
    let scorers = Scorers::new(&trained.model, folds, &data);
    let tasks = scorers.tasks(&data);
    let inquiry = Inquiry {
        step: step.clone(),
        trained,
        sum,
        table,
        data,
        scorers,
        class,
        notes,
    };
    in_workers("Predicting", tasks, move |answers: Vec<Vec<f64>>| {
        let predictions = inquiry.scorers.gathered(&answers);
        inquiry.ask(predictions)
    })
}

impl Inquiry {
    fn stride(&self) -> usize {
        self.trained.model.classes.max(1)
    }

    /// The class that a row is asked about, and its chance; or else 0 and its number.
    fn outcome(&self, predictions: &[f64], row: u32) -> (usize, f64) {
        let own = &predictions[row as usize * self.stride()..][..self.stride()];
        let class = self
            .class
            .unwrap_or_else(|| self.trained.decision.class(own));
        (class, own[class])
    }

    fn ask(self, predictions: Vec<f64>) -> Result<Outcome> {
        let mut rows = Vec::from_iter(0..self.table.rows as u32);
        if let Some(top) = self.step.top {
            let height = |row: &u32| self.outcome(&predictions, *row).1;
            arrange(&mut rows, |a, b| height(b).total_cmp(&height(a)));
            rows.truncate(top);
        }
        let (kept, work) = (rows.len(), self.trained.model.work_for_a_row().max(1));
        if self.step.row > kept {
            refuse!(
                "There is no row {}: the table has {}. Chart another.",
                count(self.step.row),
                count(kept)
            );
        }
        // The highest rows are no fair sample for the summary.
        let mut summarised = stats::shuffled(
            self.table.rows,
            SUMMARISED_ROWS.min(WORK_OF_A_TASK.div_ceil(work)),
            1,
        );
        if self.step.top.is_some() {
            rows.append(&mut summarised);
            summarised.extend(kept as u32..rows.len() as u32);
        }
        let (mut tasks, mut places) = (vec![], vec![]);
        for (model, own) in self.scorers.shares(&rows) {
            for some in own.chunks(WORK_OF_A_TASK.div_ceil(work)) {
                let asked = pick(&rows, some);
                tasks.push(Task::Reasons {
                    model: model.clone(),
                    usual: self.trained.usual.clone(),
                    data: self.data.take(&asked),
                    classes: asked
                        .iter()
                        .map(|row| self.outcome(&predictions, *row).0)
                        .collect(),
                });
                places.extend_from_slice(some);
            }
        }
        in_workers("Finding reasons", tasks, move |answers: Vec<Pushes>| {
            let in_order = |of: &dyn Fn(&Pushes) -> &Vec<f64>| {
                let mut all = vec![0.0; rows.len()];
                for (place, value) in places.iter().zip(answers.iter().flat_map(of)) {
                    all[*place as usize] = *value;
                }
                all
            };
            let pushes = Pushes {
                baselines: in_order(&|answer| &answer.baselines),
                of_features: (0..self.data.features.len())
                    .map(|at| in_order(&|answer| &answer.of_features[at]))
                    .collect(),
            };
            let data = self.data.take(&rows);
            let pushers = by_column(&self.trained.encoder, &data, &pushes);
            let mut made = self.table(&rows[..kept], &predictions, &pushers, &pushes.baselines);
            let [one, all] =
                self.charts(rows[self.step.row - 1], &predictions, &pushers, &summarised);
            made = made.showing("One row", one).showing("All rows", all);
            Ok(made.noting(self.notes.clone()).into())
        })
    }

    fn table(
        &self,
        rows: &[u32],
        predictions: &[f64],
        pushers: &[Pusher],
        baselines: &[f64],
    ) -> Made {
        let mut table = self.table.take(rows.to_vec());
        let mut written = vec![];
        if self.step.top.is_some() {
            written.push(
                table.add(Column::of_counts(rows.iter().map(|row| *row as usize + 1)).named("row")),
            );
        }
        let (mut table, predicted) = self
            .trained
            .with_predictions(&table, &predictions_of(predictions, self.stride(), rows));
        written.extend(predicted);
        let mut reasons = vec![vec![None; rows.len()]; self.step.count.min(pushers.len())];
        for row in 0..rows.len() {
            for (texts, pusher) in reasons.iter_mut().zip(hardest(pushers, row)) {
                let way = if pusher.pushes[row] > 0.0 {
                    '▲'
                } else {
                    '▼'
                };
                texts[row] = Some(format!("{way} {}", pusher.with_its_value(row)));
            }
        }
        for (texts, number) in reasons.into_iter().zip(1..) {
            written.push(table.add(Column::of_texts(texts).named(&format!("reason_{number}"))));
        }
        // What was asked for comes first, in sight.
        table.columns.rotate_right(written.len());
        if self.step.pushes {
            let each = pushers
                .iter()
                .map(|pusher| (format!("push_{}", pusher.name), &pusher.pushes[..]));
            for (name, values) in each.chain([("baseline".into(), baselines)]) {
                written.push(
                    table.add(Column::of_numbers(values[..rows.len()].to_vec()).named(&name)),
                );
            }
        }
        let mut made = Made::table(table).says(match self.step.top {
            Some(_) => format!(
                "The highest {} of {}",
                count(rows.len()),
                counted(self.table.rows, "row")
            ),
            None => format!("{} with reasons", counted(rows.len(), "row")),
        });
        made.note(
            "▲ pushes a prediction up from the usual, and ▼ down. They show what the model \
            goes by, not what causes what.",
        );
        made.result.written = written;
        made
    }

    /// `charted` is the input's row that the step names.
    fn charts(
        &self,
        charted: u32,
        predictions: &[f64],
        pushers: &[Pusher],
        summarised: &[u32],
    ) -> [Vec<Block>; 2] {
        let (labels, target, at) = (
            labels(&self.trained),
            &self.trained.target,
            self.step.row - 1,
        );
        let outcome = |class: usize| {
            labels
                .get(class)
                .map_or(target.clone(), |label| format!("{target} = {label}"))
        };
        let (class, height) = self.outcome(predictions, charted);
        let mut sentence = match labels[..] {
            [] => format!(
                "Row {} is predicted to have {target} {}.",
                count(charted as usize + 1),
                significant(height, 4)
            ),
            _ => format!(
                "Row {} has a {} chance of {}.",
                count(charted as usize + 1),
                percent(height),
                outcome(class)
            ),
        };
        for (way, sign, most) in [("up", 1.0, 3), ("down", -1.0, 2)] {
            let own = hardest(pushers, at)
                .into_iter()
                .filter(|pusher| pusher.pushes[at] * sign > 0.0);
            let named = Vec::from_iter(own.take(most).map(|pusher| pusher.with_its_value(at)));
            if !named.is_empty() {
                sentence += &format!(" It is pushed {way} most by {}.", listed(&named, most));
            }
        }
        let of_all = self
            .class
            .map_or("each row's predicted class".into(), outcome);
        [
            vec![
                Block::Sentence(sentence),
                of_one_row(pushers, at, &pushed(self.sum, &outcome(class))).into(),
            ],
            vec![summary(pushers, summarised, &pushed(self.sum, &of_all)).into()],
        ]
    }
}
