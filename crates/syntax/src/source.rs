//! The text that is being translated, and how deep in it the translation is.

use notebook::controls::Given;
use notebook::expr::{Place, unsupported};
use notebook::lexer::solid_tokens;
use notebook::{Problem, Result, refuse};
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

    /// Refuses a piece of SQL by name.
    pub fn refusal(&self, what: impl std::fmt::Display) -> Problem {
        self.placed(&what, unsupported(what.to_string().trim()))
    }

    /// A problem, at the place where the first words of a piece of SQL stand.
    pub fn placed(&self, what: impl std::fmt::Display, problem: Problem) -> Problem {
        const COMPARED: usize = 3;
        let words = |text: &str| -> Vec<(String, usize)> {
            let all = solid_tokens(text).into_iter();
            all.map(|(_, span)| (text[span.clone()].to_lowercase(), span.start))
                .collect()
        };
        let what = what.to_string();
        let (wanted, all) = (words(&what), words(self.text));
        let found = (1..=wanted.len().min(COMPARED)).rev().find_map(|count| {
            let agrees =
                |run: &&[(String, usize)]| run.iter().zip(&wanted).all(|(a, b)| a.0 == b.0);
            all.windows(count).find(agrees)
        });
        let Some([(_, start), ..]) = found else {
            return problem;
        };
        let before = &self.text[..*start];
        let place = Place {
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|c| *c != '\n').count() + 1,
        };
        place.problem(self.text, &problem.message)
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
