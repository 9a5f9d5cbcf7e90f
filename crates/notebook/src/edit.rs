//! Edits that touch more than one setting.

mod cells;
mod history;

pub use cells::Typed;
pub use history::History;

use crate::document::{Cell, Notebook};
use crate::field::setting::Setting;
use crate::field::{Control, Owner, visit_settings};
use crate::lexer;
use crate::outline::Outline;
use crate::schema::Columns;
use crate::schema::{ColumnInfo, unused_name};
use crate::steps::{Role, Step, spec};
use serde_json::Value as Json;

impl Notebook {
    /// As it runs: in the newest format, with the controls followed, and with each colour that was
    /// chosen for a category in every chart that is coloured by it.
    pub fn settled(&self) -> Self {
        let mut settled = self.upgraded();
        settled.follow_controls();
        let mut chosen: Vec<(Json, Json)> = vec![];
        for cell in &settled.cells {
            let named = colours(cell)
                .into_iter()
                .filter(|each| each["series"].as_str().is_some_and(|name| !name.is_empty()));
            chosen.extend(named.filter_map(|each| Some((coloured_by(cell)?.clone(), each))));
        }
        for (column, colour) in chosen {
            for cell in settled
                .cells
                .iter_mut()
                .filter(|cell| coloured_by(cell) == Some(&column))
            {
                let mut own = colours(cell);
                if own.iter().all(|each| each["series"] != colour["series"]) {
                    own.push(colour.clone());
                    cell.settings.insert("colours".into(), own.into());
                }
            }
        }
        settled
    }

    /// Inserts a cell, numbering its id if that is taken. Returns the id.
    pub fn insert(&mut self, at: usize, mut cell: Cell) -> String {
        self.upgrade();
        cell.id = unused_name(&cell.id, |id| {
            self.cells
                .iter()
                .any(|other| lexer::same_name(id, &other.id))
        });
        let id = cell.id.clone();
        self.cells.insert(at.min(self.cells.len()), cell);
        id
    }

    /// As [`Self::insert`]. If the cell reads a table of its own choosing, the cells below keep the
    /// flow that they had.
    pub fn insert_aside(&mut self, at: usize, cell: Cell) -> String {
        if let Some(flow) = self
            .flow_into(at)
            .filter(|_| !cell.input.is_empty() && cell.role() == Role::Flow)
        {
            let id = self.cells[flow].id.clone();
            let readers = self.flow_readers(flow, at);
            for reader in readers {
                self.cells[reader].input.clone_from(&id);
            }
        }
        let is_in_a_chain = cell.role() == Role::Flow
            && self.cells[..at.min(self.cells.len())]
                .last()
                .is_some_and(|above| above.id == cell.input);
        let (above, id) = (cell.input.clone(), self.insert(at, cell));
        // Right under the table that it names, it stands between that and the cells which read it.
        for reader in self.cells.iter_mut().skip(at + 1).filter(|_| is_in_a_chain) {
            if reader.input == above {
                reader.input.clone_from(&id);
            }
        }
        id
    }

    /// Adds steps at the end that read the cell at `at`, and then each other. Under a lone file,
    /// the first reads whatever has cleaned it, and none of that is done again. Gives the id of the
    /// last.
    pub fn add_steps(&mut self, at: usize, steps: Vec<(&str, Json)>) -> String {
        let sources = self.cells.iter().filter(|cell| cell.role() == Role::Source);
        let mut input = match sources.count() {
            1 => String::new(),
            _ => self.cells[at].id.clone(),
        };
        let mut id = String::new();
        for (step, settings) in steps {
            let mut cell = Cell::new(step, step, settings);
            let flows_on = cell.role() == Role::Flow && input.is_empty();
            let is_done =
                |own: &Cell| !own.off && own.step == step && own.settings == cell.settings;
            if flows_on && self.cells.iter().any(is_done) {
                continue;
            }
            cell.input = std::mem::take(&mut input);
            id = self.insert(self.cells.len(), cell);
            if !flows_on {
                input.clone_from(&id);
            }
        }
        id
    }

    /// The cells from position `from` on that read the cell at `flow` because it is above them.
    fn flow_readers(&self, flow: usize, from: usize) -> Vec<usize> {
        let reads_flow = |at: &usize| {
            self.cells[*at].input.is_empty()
                && matches!(self.cells[*at].role(), Role::Flow | Role::Branch)
                && self.flow_into(*at) == Some(flow)
        };
        (from..self.cells.len()).filter(reads_flow).collect()
    }

    /// Removes a cell. Those that named a step of the flow as their input read what it read.
    pub fn remove(&mut self, at: usize) {
        let input = self
            .input_of(at)
            .ok()
            .filter(|_| self.cells[at].role() == Role::Flow)
            .map(|input| self.cells[input].id.clone());
        let removed = self.cells.remove(at);
        if removed.control().is_some() {
            for cell in &mut self.cells {
                cell.stop_following(&removed.id);
            }
        }
        for (cell, input) in self
            .cells
            .iter_mut()
            .filter(|cell| cell.input == removed.id)
            .zip(input.iter().cycle())
        {
            cell.input.clone_from(input);
        }
    }

    /// The ids of the cells whose results an edit has put out of date.
    pub fn changed_since(&self, before: &Self) -> Vec<String> {
        let (now, before) = (&self.settled(), &before.settled());
        let inputs = |notebook: &Self, at: usize| {
            notebook.links(at).ok().map(|links| {
                links
                    .all()
                    .map(|input| notebook.cells[input].id.clone())
                    .collect::<Vec<_>>()
            })
        };
        let mut changed: Vec<String> = vec![];
        for (at, cell) in now.cells.iter().enumerate() {
            let reads = inputs(now, at);
            let is_same = |old: usize| {
                (
                    before.cells[old].working_settings(),
                    before.cells[old].off,
                    inputs(before, old),
                ) == (cell.working_settings(), cell.off, reads.clone())
            };
            if !before.position(&cell.id).is_some_and(is_same)
                || reads.iter().flatten().any(|input| changed.contains(input))
            {
                changed.push(cell.id.clone());
            }
        }
        changed
    }

    /// Makes the cells that depend on the one at `at` follow its change of column names.
    pub fn follow_renames(&mut self, at: usize, renames: &[(String, String)]) {
        let mut affected = vec![at];
        let is_source = self.cells[at].role() == Role::Source;
        for later in at + 1..self.cells.len() {
            let Ok(links) = self.links(later) else {
                continue;
            };
            let through_input = links.input.is_some_and(|input| affected.contains(&input));
            let through_other = links
                .others
                .iter()
                .any(|(_, other)| affected.contains(other));
            if !through_input && !through_other {
                continue;
            }
            affected.push(later);
            let others = links
                .others
                .iter()
                .filter(|(_, other)| affected.contains(other));
            let mut renamed_tables: Vec<&str> = others.map(|(id, _)| id.as_str()).collect();
            renamed_tables.extend(through_input.then_some("input"));
            let cell = &mut self.cells[later];
            if cell.step == "join" && through_input != through_other {
                spell_out_keys(cell, renames);
            }
            let Some(spec) = spec(&cell.step) else {
                continue;
            };
            visit_settings(&(spec.fields)(), &mut cell.settings, &mut |field, value| {
                let applies = match field.owner {
                    Owner::Input => through_input,
                    Owner::Other => through_other,
                    // A what-if names the columns as the source gives them.
                    Owner::Own => through_other && is_source,
                };
                match (&field.control, value) {
                    (Control::Sql, Json::String(query)) => {
                        rename_in_query(query, &renamed_tables, renames)
                    }
                    (control, value) if applies => rename_in(control, value, renames),
                    _ => {}
                }
            });
        }
    }
}

fn colours(chart: &Cell) -> Vec<Json> {
    chart
        .settings
        .get("colours")
        .and_then(Json::as_array)
        .cloned()
        .unwrap_or_default()
}

/// The column whose values a chart's colours tell apart.
fn coloured_by(cell: &Cell) -> Option<&Json> {
    let is_a_pie = cell.settings.get("kind").is_some_and(|kind| kind == "pie");
    let column = cell.settings.get(if is_a_pie { "x" } else { "colour" });
    column.filter(|name| cell.step == "chart" && *name != "")
}

fn rename_in(control: &Control, value: &mut Json, renames: &[(String, String)]) {
    match (control, value) {
        (Control::Column, Json::String(name)) => {
            if let Some((_, new)) = renames.iter().find(|(old, _)| old == name) {
                name.clone_from(new);
            }
        }
        (Control::Columns, name @ Json::String(_))
            if matches!(Columns::read(name), Ok(Columns::Named(_))) =>
        {
            rename_in(&Control::Column, name, renames);
        }
        (Control::Columns, Json::Array(names)) => {
            for name in names.iter_mut() {
                rename_in(&Control::Column, name, renames);
            }
        }
        (Control::Formula, Json::String(source)) => rename_in_text(source, renames, &|_| true),
        _ => {}
    }
}

/// Renames the names that start at a byte which `is_meant`.
fn rename_in_text(
    source: &mut String,
    renames: &[(String, String)],
    is_meant: &dyn Fn(usize) -> bool,
) {
    for (name, span) in lexer::names(source).into_iter().rev() {
        let exact = renames.iter().find(|(old, _)| *old == name);
        if let Some((_, new)) =
            exact.or_else(|| renames.iter().find(|(old, _)| lexer::same_name(&name, old)))
            && is_meant(span.start)
        {
            let is_bracketed =
                source[span.clone()].starts_with('[') && !new.contains(['[', ']', '@']);
            source.replace_range(
                span,
                &if is_bracketed {
                    format!("[{new}]")
                } else {
                    lexer::name(new)
                },
            );
        }
    }
}

/// Leaves alone the columns of other tables that have the same names.
fn rename_in_query(query: &mut String, tables: &[&str], renames: &[(String, String)]) {
    let outline = Outline::of(query);
    let is_renamed = |name: &str| tables.iter().any(|table| lexer::same_name(table, name));
    rename_in_text(query, renames, &|start| {
        outline.is_column_of(start, &is_renamed)
    });
}

/// A join's key that goes by "the same name" gets both names, before one of them changes.
fn spell_out_keys(join: &mut Cell, renames: &[(String, String)]) {
    let keys = join.settings.get_mut("keys").and_then(Json::as_array_mut);
    for key in keys.into_iter().flatten().filter_map(Json::as_object_mut) {
        let own = key.get("column").cloned().unwrap_or_default();
        if renames.iter().any(|(old, _)| own == *old)
            && key.get("other").is_none_or(|other| other == "")
        {
            key.insert("other".into(), own);
        }
    }
}

impl Cell {
    /// The names that a renaming step gives to the columns it is handed. `None` if they would
    /// clash.
    pub fn names_given(&self, schema: &[ColumnInfo]) -> Option<Vec<String>> {
        let kept = || schema.iter().map(|column| column.name.clone()).collect();
        let names: Vec<String> = match self.read().ok()? {
            _ if self.off => kept(),
            Step::Source(step) => step.new_names(schema),
            Step::RenameColumns(step) => step.new_names(schema),
            Step::RenameByRule(step) => step.new_names(schema),
            _ => return None,
        };
        let distinct = crate::sorting::distinct(names.iter());
        (distinct.len() == names.len()).then_some(names)
    }

    /// Every column name that the settings mention.
    pub fn mentioned_columns(&self) -> Vec<String> {
        let mut names = vec![];
        let fields = self.fields();
        visit_settings(
            &fields,
            &mut self.settings.clone(),
            &mut |field, value| match (&field.control, &*value) {
                (Control::Column, Json::String(name)) => names.push(name.clone()),
                (Control::Columns, Json::Array(items)) => {
                    names.extend(items.iter().filter_map(Json::as_str).map(String::from))
                }
                (Control::Formula, Json::String(source)) => {
                    names.extend(lexer::names(source).into_iter().map(|(name, _)| name))
                }
                _ => {}
            },
        );
        names
    }
}
