//! The rows and fitted steps that replaying a lineage needs.

use crate::fitted::Fitted;
use crate::lineage::Key;
use notebook::steps::Step;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use table::{Footprint, Table};

/// A table that a step reads beside its input.
#[derive(Clone, Serialize, Deserialize)]
pub struct Other {
    /// What the settings call it.
    pub id: String,
    pub table: Table,
}

/// One step of a path.
#[derive(Serialize, Deserialize)]
pub struct Stage {
    pub key: Key,
    pub step: Step,
    pub fitted: Option<Fitted>,
    /// Only below a split, where a cross-validation runs the step again.
    pub others: Vec<Other>,
}

/// What is kept of a table's [path](crate::lineage::Lineage::path). What came before its start is
/// let go.
#[derive(Clone, Serialize, Deserialize)]
pub struct Kept {
    /// The table where the path starts.
    pub start: Rc<Table>,
    /// The table at the latest split.
    pub split: Option<Rc<Table>>,
    /// The steps after the start.
    pub stages: Vec<Rc<Stage>>,
}

impl Kept {
    /// The stage of a step that is on the path, after its start.
    pub fn stage(&self, key: Key) -> &Stage {
        self.stages
            .iter()
            .find(|stage| stage.key == key)
            .expect("every step of the path is kept")
    }

    /// Counts the memory that it holds.
    pub fn weigh(&self, footprint: &mut Footprint) {
        for table in self.split.iter().chain([&self.start]) {
            footprint.add_table(table);
        }
        for stage in &self.stages {
            if let Some(fitted) = &stage.fitted {
                fitted.weigh(footprint);
            }
            for other in &stage.others {
                footprint.add_table(&other.table);
            }
        }
    }
}
