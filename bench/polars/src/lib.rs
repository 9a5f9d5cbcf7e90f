//! The same jobs for Quern's kernels and for polars's. Each side has its data ready in its own
//! form.

mod data;
mod ours;
mod theirs;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Contest {
    ours: table::Table,
    theirs: theirs::Arrays,
}

#[wasm_bindgen]
impl Contest {
    #[wasm_bindgen(constructor)]
    pub fn new(rows: usize) -> Self {
        let data = data::Data::new(rows);
        Self {
            ours: ours::table(&data),
            theirs: theirs::arrays(&data),
        }
    }

    /// A figure from the job's result, which the other side must match.
    pub fn quern(&self, job: &str) -> f64 {
        ours::run(job, &self.ours)
    }

    /// `None` if the job's family of kernels is not linked.
    pub fn polars(&self, job: &str) -> Option<f64> {
        theirs::run(job, &self.theirs)
    }
}
