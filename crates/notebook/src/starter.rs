//! Sensible first settings for a new step, from the columns it will see.

mod chart;

pub use chart::refit_chart;

use crate::field::{Control, Field, Owner};
use crate::result::{CellResult, Nature};
use crate::steps::{Role, Spec, Step};
use crate::{Cell, Json, Kind, Notebook, Settings, json, lexer};

/// A column that a step could start with.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    kind: Kind,
    nature: Nature,
}

impl CellResult {
    pub fn candidates(&self) -> Vec<Candidate> {
        let nature = |at: usize| self.sketches.get(at).map_or(Nature::Varied, |sketch| sketch.nature);
        let columns = self.columns.iter().enumerate();
        columns
            .map(|(at, column)| Candidate { name: column.name.clone(), kind: column.kind, nature: nature(at) })
            .collect()
    }
}

/// What a field is usually given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usual {
    Category,
    Amount,
    Time,
    /// Something to predict, which tends to come last.
    Outcome,
}

impl Candidate {
    /// Lower is better.
    fn misfit(&self, usual: Usual) -> u8 {
        let is_number = self.kind.is_numeric();
        let has_few = self.nature == Nature::Few;
        match usual {
            Usual::Time if self.kind.is_time() => 0,
            _ if matches!(self.nature, Nature::Id | Nature::Uninformative) => 5,
            Usual::Category if has_few => u8::from(is_number),
            Usual::Category if self.kind == Kind::Text => 2,
            Usual::Amount | Usual::Time if is_number => 1 + u8::from(has_few),
            Usual::Outcome if is_number || has_few => 0,
            _ => 4,
        }
    }
}

/// The first of the best fits; for an outcome, the last.
fn best<'a>(among: impl DoubleEndedIterator<Item = &'a Candidate>, usual: Usual) -> Option<&'a Candidate> {
    let misfit = |column: &&Candidate| column.misfit(usual);
    if usual == Usual::Outcome { among.rev().min_by_key(misfit) } else { among.min_by_key(misfit) }
}

/// The numeric columns by name, if "all numeric columns" would take in an id.
fn amounts_without_ids(columns: &[Candidate]) -> Option<Json> {
    let numeric = columns.iter().filter(|column| column.kind.is_numeric());
    let (ids, amounts): (Vec<&Candidate>, Vec<&Candidate>) = numeric.partition(|column| column.nature == Nature::Id);
    (!ids.is_empty() && amounts.len() > 1).then(|| amounts.iter().map(|column| json!(column.name)).collect())
}

/// A cell for position `at`. `preset` wins over what is guessed; `picked` is the column whose menu was used.
pub fn new_cell(
    spec: &Spec,
    preset: Json,
    columns: &[Candidate],
    picked: Option<&str>,
    notebook: &Notebook,
    at: usize,
) -> Cell {
    let mut cell = Cell::new(spec.id, spec.id, preset);
    let fields = (spec.fields)();
    // A method that only classifies needs a column of classes, and one that cannot needs numbers.
    let usual = match cell.read() {
        Ok(Step::Model(model)) if !model.algorithm.suits(false) => Some(Usual::Category),
        Ok(Step::Model(model)) if !model.algorithm.suits(true) => Some(Usual::Amount),
        _ => None,
    };
    let picked = picked.or_else(|| Some(&best(columns.iter().rev(), usual?)?.name));
    if spec.id == "chart" {
        chart::start(&mut cell.settings, columns, picked);
    } else {
        fill_fields(&fields, &mut cell.settings, columns, &mut { picked }, true);
    }
    for field in &fields {
        if let Some(other) = other_cell(&field.control, notebook, at) {
            cell.settings.entry(field.key).or_insert(json!(other.id));
        }
    }
    cell
}

/// The model or the second table that a new cell most likely wants.
fn other_cell<'a>(control: &Control, notebook: &'a Notebook, at: usize) -> Option<&'a Cell> {
    let earlier = || notebook.cells[..at].iter().enumerate().rev();
    let found = match control {
        Control::Model => earlier().find(|(_, other)| other.step == "model"),
        Control::Table => earlier()
            .filter(|(_, other)| other.role() == Role::Source)
            .nth(1)
            .or_else(|| earlier().find(|(index, other)| other.gives_table() && Some(*index) != notebook.flow_into(at))),
        _ => None,
    };
    found.map(|(_, other)| other)
}

/// Chooses columns for the fields that need one.
pub fn fill(fields: &[Field], settings: &mut Settings, columns: &[Candidate], picked: &mut Option<&str>) {
    fill_fields(fields, settings, columns, picked, false);
}

/// In a new cell, optional fields that have a usual column get one too.
fn fill_fields(
    fields: &[Field],
    settings: &mut Settings,
    columns: &[Candidate],
    picked: &mut Option<&str>,
    is_new: bool,
) {
    let mut used: Vec<&str> = vec![];
    for field in fields {
        if settings.contains_key(field.key) || field.owner != Owner::Input || !field.is_shown(fields, settings) {
            continue;
        }
        let fitting = || columns.iter().filter(|column| field.accepts.takes(column.kind));
        let wanted = fitting().find(|column| Some(column.name.as_str()) == *picked);
        let unused = fitting().filter(|column| !used.contains(&column.name.as_str()));
        let column = wanted.or(best(unused, field.usual_column())).or(fitting().next());
        let name = column.map(|column| column.name.as_str());
        let is_needed = !field.optional || (field.usual.is_some() && is_new);
        let value = match &field.control {
            Control::Column if is_needed && name.is_some() => json!(name),
            Control::Columns if wanted.is_some() && !field.advanced => json!([name]),
            Control::Columns if is_needed && field.default() == json!([]) => json!(Vec::from_iter(name)),
            Control::Columns if is_new && field.usual == Some(Usual::Amount) => match amounts_without_ids(columns) {
                Some(amounts) => amounts,
                None => continue,
            },
            Control::Formula => json!(name.map_or("1".into(), lexer::name)),
            Control::Records(inner) if field.default() != json!([]) => {
                let mut records = field.default();
                let each = records.as_array_mut().into_iter().flatten().filter_map(Json::as_object_mut);
                each.for_each(|record| fill(inner, record, columns, picked));
                records
            }
            _ => continue,
        };
        if wanted.is_some() {
            *picked = None;
        }
        used.extend(name);
        settings.insert(field.key.into(), value);
    }
}
