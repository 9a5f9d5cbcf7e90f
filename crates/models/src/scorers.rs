//! Which model scores which row, so that none is scored by a model that saw it.

use crate::job::Job;
use learn::task::Task;
use learn::{Data, Feature, Model};
use recipe::FoldModels;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Some models, and for each row the place of the one that scores it.
pub struct Scorers {
    models: Vec<Rc<Model>>,
    of_row: Vec<usize>,
}

fn fingerprints(data: &Data) -> impl Iterator<Item = u64> {
    (0..data.rows).map(|row| {
        let mut hasher = DefaultHasher::new();
        for feature in &data.features {
            match feature {
                Feature::Text(texts) => texts[row].hash(&mut hasher),
                other => other.get(row).to_bits().hash(&mut hasher),
            }
        }
        hasher.finish()
    })
}

/// `data` has every row of the job's table.
pub fn fold_models(job: &Job, data: &Data) -> Option<FoldModels> {
    let crossed = job.crossed.as_ref()?;
    let mut rows = Vec::from_iter(fingerprints(data).map(|fingerprint| (fingerprint, None)));
    for (fold, place) in crossed.folds.iter().zip(0..) {
        for row in stats::pick(&job.prepared.training_rows, &fold.held) {
            rows[row as usize].1 = Some(place);
        }
    }
    Some(FoldModels {
        models: crossed.models.clone(),
        rows,
    })
}

impl Scorers {
    /// With `folds`, the rows are those that were trained on: all of them in their order, or else
    /// some, which are then known by their features.
    pub fn new(model: &Rc<Model>, folds: Option<&FoldModels>, data: &Data) -> Self {
        let Some(FoldModels { models, rows }) = folds else {
            return Self {
                models: vec![model.clone()],
                of_row: vec![0; data.rows],
            };
        };
        let own = Vec::from_iter(fingerprints(data));
        let place = |fold: Option<u8>| fold.map_or(models.len(), usize::from);
        let of_row = if own
            .iter()
            .eq(rows.iter().map(|(fingerprint, _)| fingerprint))
        {
            rows.iter().map(|(_, fold)| place(*fold)).collect()
        } else {
            let known: HashMap<u64, Option<u8>> = rows.iter().copied().collect();
            own.iter()
                .map(|fingerprint| place(known.get(fingerprint).copied().flatten()))
                .collect()
        };
        Self {
            models: [models, std::slice::from_ref(model)].concat(),
            of_row,
        }
    }

    /// Each model that scores some of these rows, with their places among them.
    pub fn shares(&self, rows: &[u32]) -> impl Iterator<Item = (&Rc<Model>, Vec<u32>)> {
        let share = move |(place, model)| {
            (
                model,
                table::rows_where(rows.len(), |at| self.of_row[rows[at] as usize] == place),
            )
        };
        self.models
            .iter()
            .enumerate()
            .map(share)
            .filter(|(_, places)| !places.is_empty())
    }

    fn all_rows(&self) -> Vec<u32> {
        (0..self.of_row.len() as u32).collect()
    }

    /// Their answers go to [`Self::gathered`].
    pub fn tasks(&self, data: &Data) -> Vec<Task> {
        let task = |(model, rows): (&Rc<Model>, Vec<u32>)| Task::Predict {
            model: model.clone(),
            data: data.take(&rows),
        };
        self.shares(&self.all_rows()).map(task).collect()
    }

    /// The predictions, in the order of the rows.
    pub fn gathered(&self, answers: &[Vec<f64>]) -> Vec<f64> {
        let stride = self.models[0].classes.max(1);
        let mut all = vec![0.0; self.of_row.len() * stride];
        for ((_, rows), answer) in self.shares(&self.all_rows()).zip(answers) {
            for (row, own) in rows.iter().zip(answer.chunks(stride)) {
                all[*row as usize * stride..][..stride].copy_from_slice(own);
            }
        }
        all
    }
}

/// Those of some rows, out of all the predictions.
pub fn predictions_of(predictions: &[f64], stride: usize, rows: &[u32]) -> Vec<f64> {
    rows.iter()
        .flat_map(|row| &predictions[*row as usize * stride..][..stride])
        .copied()
        .collect()
}
