//! How a table came to be, so that its steps can be run again: on new rows, or on the folds of a cross-validation.

use crate::steps::{
    Input, Outcome, Output, Replay, {self},
};
use notebook::Result;
use notebook::steps::Step;
use std::collections::HashMap;
use std::rc::Rc;
use table::{Column, Table};

pub struct Lineage {
    pub key: u64,
    pub heading: String,
    pub step: Step,
    pub others: Vec<(String, Rc<Output>)>,
    pub replay: Replay,
    pub learned: bool,
    /// `None` where a new table starts.
    pub previous: Option<Rc<Lineage>>,
    /// Kept where a new table starts, and at a split.
    pub table: Option<Table>,
}

impl Lineage {
    /// From the start of the table to here.
    pub fn stages(&self) -> Vec<&Self> {
        let mut stages: Vec<&Self> = std::iter::successors(Some(self), |stage| stage.previous.as_deref()).collect();
        stages.reverse();
        stages
    }

    pub fn raw_table(&self) -> &Table {
        self.stages()[0].table.as_ref().expect("a start keeps its table")
    }

    /// The stages up to and including the latest split, and those after it. With no split, all are before.
    pub fn around_split(&self) -> (Vec<&Self>, Vec<&Self>) {
        let mut before = self.stages();
        let split = before.iter().rposition(|stage| stage.table.as_ref().is_some_and(|table| table.is_test.is_some()));
        let after = before.split_off(split.map_or(before.len(), |at| at + 1));
        (before, after)
    }

    /// The table at the split, if steps below it have learned from it.
    pub fn learning_base(&self) -> Option<&Table> {
        let (before, after) = self.around_split();
        before.last()?.table.as_ref().filter(|_| after.iter().any(|stage| stage.learned))
    }

    /// Runs the steps below the split again, on `rows` of which some are held out.
    pub fn relearn(&self, rows: &Table, held_out: &[bool]) -> Result<Table> {
        let mut table =
            Table { is_test: Some(Column::of_booleans(held_out.iter().copied().map(Some))), ..rows.clone() };
        for stage in self.around_split().1 {
            let input = Input {
                table: &table,
                lineage: None,
                others: &stage.others,
                files: &HashMap::new(),
                progress: &|_| {},
                trainers: 1,
            };
            let Outcome::Done(made) = steps::run(&stage.step, input)? else {
                unreachable!("a step that trains starts a new table")
            };
            table = made.table;
        }
        Ok(table)
    }
}
