//! The cells of a notebook: what each reads, and how far each has come.

use crate::session::hash::hash_of;
use crate::session::supplied::Supplied;
use notebook::controls::Given;
use notebook::links::Links;
use notebook::result::{CellResult, Status};
use notebook::{Cell, Notebook, Problem, Result};
use recipe::lineage::{Key, Lineage};
use std::collections::HashMap;

pub struct Slot {
    /// A hash of the settings, the files and the inputs' keys.
    pub key: Key,
    pub links: Result<Links>,
    /// `None` until the cell has run.
    pub result: Option<CellResult>,
    /// It outlasts the table, so an export needs nothing to be run again.
    pub lineage: Option<Lineage>,
    /// It needs a part that is on its way.
    pub is_parked: bool,
}

impl Slot {
    /// `None` until the cell has run.
    pub fn status(&self) -> Option<Status> {
        self.result.as_ref().map(|result| result.status)
    }

    /// The positions of the cells that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.links.iter().flat_map(Links::all)
    }
}

pub struct Plan {
    /// As the host gave it.
    pub given: Notebook,
    /// The same, [settled](Notebook::settled), which is what runs.
    pub upgraded: Notebook,
    pub slots: Vec<Slot>,
}

impl Plan {
    pub fn empty() -> Self {
        Self {
            given: Notebook::new(""),
            upgraded: Notebook::new(""),
            slots: vec![],
        }
    }

    /// Takes a new notebook, and keeps the results that it leaves true. `stopped` gives cell ids
    /// and reasons.
    pub fn replace(&mut self, given: Notebook, stopped: &[(String, String)], supplied: &Supplied) {
        let ids = self.upgraded.cells.iter().map(|cell| cell.id.clone());
        let mut old: HashMap<String, Slot> = ids.zip(self.slots.drain(..)).collect();
        self.upgraded = given.settled();
        self.given = given;
        for (at, cell) in self.upgraded.cells.iter().enumerate() {
            let links = self.upgraded.links(at);
            let reason = stopped
                .iter()
                .find(|(id, _)| *id == cell.id)
                .map(|(_, reason)| reason);
            let inputs: std::result::Result<Vec<Key>, &String> = match &links {
                Ok(links) => Ok(links.all().map(|input| self.slots[input].key).collect()),
                Err(problem) => Err(&problem.message),
            };
            let settings = serde_json::to_string(&cell.working_settings()).ok();
            let key = hash_of((
                &cell.step,
                settings,
                cell.off,
                reason,
                inputs,
                supplied.version_for(cell),
            ));
            let links = reason.map_or(links, |reason| Err(Problem::stopped(reason)));
            self.slots.push(match old.remove(&cell.id) {
                // A blocked cell's message names another cell, whose title may have changed.
                Some(slot) if slot.key == key && slot.status() != Some(Status::Blocked) => {
                    Slot { links, ..slot }
                }
                _ => Slot {
                    key,
                    links,
                    result: None,
                    lineage: None,
                    is_parked: false,
                },
            });
        }
    }

    /// The cells that have no result yet.
    pub fn waiting(&self) -> impl Iterator<Item = (&Cell, &Slot)> {
        self.upgraded
            .cells
            .iter()
            .zip(&self.slots)
            .filter(|(_, slot)| slot.result.is_none())
    }

    /// Whether the cell waits for nothing in the notebook.
    pub fn is_due(&self, slot: &Slot) -> bool {
        slot.result.is_none()
            && !slot.is_parked
            && slot
                .inputs()
                .all(|input| self.slots[input].result.is_some())
    }

    /// Why a cell cannot run, if one that it reads has failed.
    pub fn blocker(&self, at: usize) -> Option<Problem> {
        let broken = self.slots[at]
            .inputs()
            .find(|input| self.slots[*input].status() != Some(Status::Ok))?;
        match &self.slots[broken].result {
            Some(result) if result.status == Status::Blocked => result.problem.clone(),
            _ => Some(Problem::new(format!(
                "Waiting for “{}”, which needs attention.",
                self.upgraded.cells[broken].heading()
            ))),
        }
    }

    /// The values of the controls above a cell.
    pub fn controls_above(&self, at: usize) -> Vec<Given> {
        let givens = |(cell, slot): (&Cell, &Slot)| {
            let offer = slot.result.as_ref()?.offer()?;
            Some(cell.control()?.givens(&cell.control_name(), offer))
        };
        self.upgraded.cells[..at]
            .iter()
            .zip(&self.slots)
            .filter_map(givens)
            .flatten()
            .collect()
    }

    /// The position of a cell that has a table.
    pub fn finished(&self, id: &str) -> Result<usize> {
        let has_table = |at: &usize| {
            !self.upgraded.cells[*at].off && self.slots[*at].status() == Some(Status::Ok)
        };
        self.upgraded
            .position(id)
            .filter(has_table)
            .ok_or_else(|| Problem::new("That cell has no result yet."))
    }

    pub fn results(&self) -> Result<Vec<CellResult>> {
        let results: Option<_> = self.slots.iter().map(|slot| slot.result.clone()).collect();
        results.ok_or_else(|| {
            Problem::new("Some cells are still running. Try again when they have finished.")
        })
    }
}
