//! Data as smartcore takes it, and its models as Quern reads them.

use crate::data::{Data, Feature};
use serde::Serialize;
use serde::de::DeserializeOwned;
use smartcore::linalg::basic::matrix::DenseMatrix;

/// Row after row, with the categories spread out.
pub(super) fn spread_out(data: &Data) -> Vec<f64> {
    let width = data.width();
    let mut values = vec![0.0; data.rows * width];
    for (first, feature) in data.placed() {
        for (row, own) in values.chunks_mut(width).enumerate() {
            match (feature, feature.get(row)) {
                (Feature::Number(_), value) => own[first] = value,
                (_, code) if (code as usize) < feature.width() => own[first + code as usize] = 1.0,
                _ => {}
            }
        }
    }
    values
}

pub(super) fn matrix(values: Vec<f64>, rows: usize) -> Result<DenseMatrix<f64>, String> {
    DenseMatrix::new(rows, values.len() / rows, values, false).map_err(failed)
}

pub(super) fn failed(error: smartcore::error::Failed) -> String {
    format!("The method could not be fitted. Choose another. ({error})")
}

/// A model's private fields, by their names.
pub(super) fn fields_of<T: DeserializeOwned>(model: &impl Serialize) -> T {
    let mut bytes = vec![];
    ciborium::into_writer(model, &mut bytes).expect("a model is plain data");
    ciborium::from_reader(&bytes[..]).expect("smartcore's fields are as they were")
}
