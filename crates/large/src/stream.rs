//! Each batch of a file, through the row-wise steps.

use notebook::result::{Note, Tone};
use notebook::steps::{JoinKind, KeyMatch, Learns, Rows, Step};
use notebook::{Result, refuse};
use recipe::sampled::{RowWise, Stream};
use recipe::{Input, Made, Outcome};
use std::cell::RefCell;
use table::Table;
use table::parse::convert::failures;

/// Whether a step does to a row what it would among any others.
pub fn is_row_wise(step: &Step, made: &Made) -> bool {
    let effect = step.effect();
    match step {
        Step::Filter(_) | Step::DropMissing(_) | Step::Unpivot(_) | Step::SplitRows(_) => true,
        Step::Join(join) => {
            let is_by_spelling = join.keys.iter().any(|key| key.by == KeyMatch::Similar);
            !is_by_spelling && !matches!(join.keep, JoinKind::Right | JoinKind::Full)
        }
        Step::Outliers(_) => effect.learns == Learns::Nothing,
        // What only the sample lacks may not be useless.
        Step::DropUseless(_) => false,
        _ => effect.rows == Rows::Keeps && !effect.learns.can_leak() && made.fitted.is_some(),
    }
}

/// With one more step, which has run on the sample.
pub fn extended(stream: &Stream, step: &Step, made: &Made, input: Input) -> Stream {
    let has_learned = step.effect().learns != Learns::Nothing;
    let mut stream = stream.clone();
    stream.steps.push(
        RowWise {
            step: step.clone(),
            format: input.format,
            others: input.others.to_vec(),
            controls: input.controls.to_vec(),
            fitted: made.fitted.clone().filter(|_| has_learned),
            test: made.test.clone(),
            has_warned: made.result.warnings().next().is_some(),
        }
        .into(),
    );
    stream
}

/// The readings of large files that one step needs.
pub struct Reading<'a> {
    pub input: Input<'a>,
    /// The columns that the step's form names.
    pub reads: Vec<String>,
    /// The first that each step gave outside the sample, by its place in the stream.
    warnings: RefCell<Vec<(usize, Note)>>,
}

impl<'a> Reading<'a> {
    pub fn new(input: Input<'a>, reads: Vec<String>) -> Self {
        Self {
            input,
            reads,
            warnings: RefCell::default(),
        }
    }

    pub fn warnings(self) -> impl Iterator<Item = Note> {
        self.warnings.into_inner().into_iter().map(|(_, note)| note)
    }

    /// Runs a step that trains nothing.
    pub fn run(&self, step: &Step, input: Input) -> Result<Made> {
        match (input.run)(step, input)? {
            Outcome::Done(made) => Ok(*made),
            Outcome::Train { .. } => refuse!("It cannot run over all of a large file."),
        }
    }

    /// As [`Self::run`], on another table.
    pub fn run_on(&self, step: &Step, table: &Table) -> Result<Made> {
        self.run(
            step,
            Input {
                table,
                ..self.input
            },
        )
    }

    fn through(&self, at: usize, own: &RowWise, table: &Table) -> Result<Table> {
        if let Some(test) = &own.test {
            let truths = query::evaluate(&test.clone().into(), table)?.wholes();
            return Ok(table.keep(|row| truths[row] == 1));
        }
        let made = match &own.fitted {
            Some(fitted) => {
                let after = fitted.apply(table)?;
                let lost = table
                    .columns
                    .iter()
                    .filter_map(|old| failures(old, after.find(&old.name)?));
                let lost = Vec::from_iter(lost);
                Made::table(after).noting(lost)
            }
            None => {
                let (others, controls, format) = (&own.others[..], &own.controls[..], own.format);
                self.run(
                    &own.step,
                    Input {
                        table,
                        others,
                        controls,
                        format,
                        above: None,
                        ..self.input
                    },
                )?
            }
        };
        let mut all = self.warnings.borrow_mut();
        // A filter above may leave a batch empty.
        let is_news =
            !own.has_warned && made.table.rows > 0 && all.iter().all(|(known, _)| *known != at);
        if let Some(note) = made
            .result
            .notes
            .iter()
            .find(|note| is_news && note.tone == Tone::Warning)
        {
            let text = format!(
                "In one part of the file, outside the sample, a step above warned: {}",
                note.text
            );
            all.push((at, Note::warning(text)));
        }
        Ok(made.table)
    }

    /// Hands over all the rows of a stream, a batch at a time.
    pub fn each(&self, stream: &Stream, take: &mut dyn FnMut(&Table) -> Result<()>) -> Result<()> {
        stream.file.each(
            self.input.formats,
            self.input.progress,
            &mut |mut table, _| {
                for (at, step) in stream.steps.iter().enumerate() {
                    if table.rows == 0 {
                        return Ok(());
                    }
                    table = self.through(at, step, &table)?;
                }
                if table.rows > 0 { take(&table) } else { Ok(()) }
            },
        )
    }
}
