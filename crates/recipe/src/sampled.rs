//! What is known of a table that holds only a sample of a large file.

use crate::fitted::Fitted;
use crate::kept::Other;
use files::Batched;
use notebook::controls::Given;
use notebook::expr::Expr;
use notebook::format::count;
use notebook::result::Note;
use notebook::steps::Step;
use std::rc::Rc;

/// A step that treats each row alone, ready for any batch of the file.
pub struct RowWise {
    pub step: Step,
    pub format: u64,
    pub others: Vec<Other>,
    pub controls: Vec<Given>,
    /// What it settled on the sample, and must not settle again.
    pub fitted: Option<Fitted>,
    pub test: Option<Expr>,
    /// Whether it had anything to warn of in the sample.
    pub has_warned: bool,
}

/// How to make all the rows of a table, a batch at a time.
#[derive(Clone)]
pub struct Stream {
    pub file: Rc<Batched>,
    pub steps: Vec<Rc<RowWise>>,
}

/// The sample that a table comes from.
#[derive(Clone)]
pub struct Sampled {
    pub rows: usize,
    pub file_rows: usize,
    /// `None` below a step that cannot take the rows a batch at a time.
    pub stream: Option<Stream>,
}

/// Which rows a step has seen.
#[derive(Default)]
pub enum Coverage {
    /// Those of the tables that it was given.
    #[default]
    AsGiven,
    /// All that those are samples of.
    All,
    Sample(Sampled),
}

impl Sampled {
    /// About how many of the file's rows so many of the sample's stand for.
    pub fn in_the_file(&self, rows: usize) -> f64 {
        rows as f64 * self.file_rows as f64 / self.rows as f64
    }

    /// "a sample of 1,000 of the file's 50,000 rows".
    pub fn described(&self) -> String {
        format!(
            "a sample of {} of the file's {} rows",
            count(self.rows),
            count(self.file_rows)
        )
    }

    /// For a step that has been given it, and has gone no further.
    pub fn warning(&self) -> Note {
        let why = match self.stream {
            Some(_) => "This step cannot run over them all",
            None => "A step above cannot run over them all",
        };
        Note::warning(format!(
            "This comes from {}. {why}. For that, filter the rows or keep fewer columns until they \
             fit, or choose “Export to PySpark” under Download.",
            self.described()
        ))
    }
}
