//! A new cell, with columns chosen for the fields that need one.

use super::chart;
use crate::document::{Cell, Notebook};
use crate::field::form::{Control, Field, Owner, Settings, Usual};
use crate::lexer;
use crate::starter::candidates::{Candidate, amounts_without_ids, best};
use crate::steps::Step;
use crate::steps::spec::{Role, Spec};
use serde_json::{Value as Json, json};

/// A cell for position `at`. `preset` wins over what is guessed; `picked` is the column whose menu
/// was used.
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
            .or_else(|| {
                earlier().find(|(index, other)| {
                    other.gives_table() && Some(*index) != notebook.flow_into(at)
                })
            }),
        _ => None,
    };
    found.map(|(_, other)| other)
}

/// Chooses columns for the fields that need one.
pub fn fill(
    fields: &[Field],
    settings: &mut Settings,
    columns: &[Candidate],
    picked: &mut Option<&str>,
) {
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
        if settings.contains_key(field.key)
            || field.owner != Owner::Input
            || !field.is_shown(fields, settings)
        {
            continue;
        }
        let fitting = || {
            columns
                .iter()
                .filter(|column| field.accepts.takes(column.kind))
        };
        let wanted = fitting().find(|column| Some(column.name.as_str()) == *picked);
        let unused = fitting().filter(|column| !used.contains(&column.name.as_str()));
        let column = wanted
            .or(best(unused, field.usual_column()))
            .or(fitting().next());
        let name = column.map(|column| column.name.as_str());
        let is_needed = !field.optional || (field.usual.is_some() && is_new);
        let value = match &field.control {
            Control::Column if is_needed && name.is_some() => json!(name),
            Control::Columns if wanted.is_some() && !field.advanced => json!([name]),
            Control::Columns if is_needed && field.default() == json!([]) => {
                json!(Vec::from_iter(name))
            }
            Control::Columns if is_new && field.usual == Some(Usual::Amount) => {
                match amounts_without_ids(columns) {
                    Some(amounts) => amounts,
                    None => continue,
                }
            }
            Control::Formula => json!(name.map_or("1".into(), lexer::name)),
            Control::Records(inner) if field.default() != json!([]) => {
                let mut records = field.default();
                let each = records
                    .as_array_mut()
                    .into_iter()
                    .flatten()
                    .filter_map(Json::as_object_mut);
                for record in each {
                    fill(inner, record, columns, picked);
                }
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
