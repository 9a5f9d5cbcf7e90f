//! The text that is being translated, and how deep in it the translation is.

use notebook::controls::Given;
use notebook::{Result, refuse};
use std::cell::Cell;

/// The parser limits brackets, but not tests that follow one another, as in `a IN (1) IS NULL`.
/// Each of those takes a level of a worker's small stack.
const DEEPEST: usize = 250;

/// Whose habits a text follows.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Query,
    /// SQL's, and a spreadsheet's where SQL has none.
    Formula,
    /// After an equals sign: a spreadsheet's, even where SQL has another.
    Spreadsheet,
}

pub struct Source<'a> {
    pub text: &'a str,
    pub manner: Manner,
    pub controls: &'a [Given],
    depth: Cell<usize>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, controls: &'a [Given]) -> Self {
        Self {
            text,
            controls,
            manner: Manner::Query,
            depth: Cell::new(0),
        }
    }

    pub fn typed_in(self, manner: Manner) -> Self {
        Self { manner, ..self }
    }

    /// Translates one level down, unless that is too deep.
    pub fn deeper<T>(&self, translate: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.depth.get() == DEEPEST {
            refuse!("It chains or nests more than {DEEPEST} tests. Break it into steps.");
        }
        self.depth.update(|depth| depth + 1);
        let translated = translate();
        self.depth.update(|depth| depth - 1);
        translated
    }
}
