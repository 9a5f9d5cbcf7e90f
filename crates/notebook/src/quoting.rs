//! Live figures in a text: `{{cell}}`, or `{{cell.figure}}`.

use crate::document::Notebook;
use crate::format::{count, number};
use crate::result::{CellResult, Status};

impl CellResult {
    /// All that a text can quote of it, by name. The first is what a cell's bare id stands for.
    pub fn quotable(&self) -> Vec<(String, String)> {
        let metrics = self
            .metrics
            .iter()
            .map(|(name, value)| (name.clone(), number(*value)));
        let others = [
            ("summary", self.summary.clone()),
            ("rows", count(self.rows)),
        ];
        let finding = self
            .finding
            .iter()
            .map(|finding| ("finding".to_owned(), finding.plain.clone()));
        let value = self.figures.iter().find(|(name, _)| name == "value");
        let lone = value.or(self
            .figures
            .last()
            .filter(|_| self.rows == 1 && self.figures.len() == 1));
        let mut all: Vec<(String, String)> = vec![];
        let each = finding
            .chain(lone.cloned())
            .chain(others.map(|(name, text)| (name.into(), text)))
            .chain(metrics);
        for (name, text) in each.chain(self.figures.iter().cloned()) {
            if all.iter().all(|(own, _)| *own != name) {
                all.push((name, text));
            }
        }
        all
    }
}

/// Gives each quotation's inside to `figure`, and puts what that returns in its place.
pub fn replaced(text: &str, figure: &mut dyn FnMut(&str) -> Option<String>) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("{{")
        && let Some((inside, after)) = after.split_once("}}")
    {
        done += before;
        done += &figure(inside.trim()).unwrap_or_else(|| ["{{", inside, "}}"].concat());
        rest = after;
    }
    done + rest
}

impl Notebook {
    /// The position of the cell that a quotation names, and the name of its figure. An id may have
    /// dots in it.
    pub fn quoted<'a>(&self, inside: &'a str) -> Option<(usize, &'a str)> {
        let parted = inside
            .match_indices('.')
            .map(|(dot, _)| (&inside[..dot], &inside[dot + 1..]));
        let mut readings = [(inside, "")].into_iter().chain(parted);
        readings.find_map(|(id, name)| Some((self.position(id)?, name)))
    }

    /// What a quotation stands for, given each cell's result by its position. `None` if it names no
    /// cell, and so is just text.
    pub fn figure<'a>(
        &self,
        inside: &str,
        result_at: &dyn Fn(usize) -> Option<&'a CellResult>,
    ) -> Option<String> {
        let (at, name) = self.quoted(inside)?;
        let Some(result) = result_at(at) else {
            return Some("…".into());
        };
        let mut all = result
            .quotable()
            .into_iter()
            .filter(|_| result.status == Status::Ok && !self.cells[at].off);
        let found = all.find(|(own, _)| name.is_empty() || own == name);
        Some(found.map_or_else(|| format!("[no figure for {inside}]"), |(_, text)| text))
    }
}
