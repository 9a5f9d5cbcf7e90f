//! Any supported file as a table, with every decision told.

pub use files::{File, Loaded, archive, unpacked};
pub use formats::is_catching_panics;

use notebook::steps::Source;
use notebook::{Problem, Result};
use parts::Linked;
use std::rc::Rc;

/// Reads a file as the step says. `progress` is told the share that has been read.
pub fn load(file: Rc<dyn File>, step: &Source, progress: &dyn Fn(f64)) -> Result<Loaded> {
    let open = |name: &str| {
        if name == step.file {
            Ok(file.clone())
        } else {
            Err(Problem::absent_file(name))
        }
    };
    files::load(&open, step, notebook::document::FORMAT, &Linked, progress)
}
