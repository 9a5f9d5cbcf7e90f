//! A new cell, with columns chosen for the fields that need one.

use super::{chart, steps};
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
    new_cell_reading("", spec, preset, columns, picked, notebook, at)
}

/// As [`new_cell`], for one that reads the cell with the id `input`, or else the flow.
pub fn new_cell_reading(
    input: &str,
    spec: &Spec,
    preset: Json,
    columns: &[Candidate],
    picked: Option<&str>,
    notebook: &Notebook,
    at: usize,
) -> Cell {
    let mut cell = Cell::new(spec.id, spec.id, preset);
    let given = cell.settings.clone();
    cell.input = input.into();
    let fields = (spec.fields)();
    // A method that only classifies needs a column of classes, and one that cannot needs numbers.
    let usual = match cell.read() {
        Ok(Step::Model(model)) if !model.algorithm.suits(false) => Some(Usual::Category),
        Ok(Step::Model(model)) if !model.algorithm.suits(true) => Some(Usual::Amount),
        _ => None,
    };
    // A menu that has put its column in a field leaves the others to be chosen as usual.
    let is_placed = |name: &&str| given_columns(&fields, &given).any(|own| own == *name);
    let picked = picked.filter(|name| !is_placed(name));
    let picked = picked.or_else(|| Some(&best(columns.iter().rev(), usual?)?.name));
    if spec.id == "chart" {
        chart::start(&mut cell.settings, columns, picked);
    } else {
        fill_fields(&fields, &mut cell.settings, columns, &mut { picked }, true);
    }
    let input = notebook.position(input).or(notebook.flow_into(at));
    for field in &fields {
        if let Some(other) = other_cell(&field.control, notebook, at, input, spec.id) {
            cell.settings.entry(field.key).or_insert(json!(other.id));
        }
    }
    let made_by = input.map_or("", |input| &notebook.cells[input].step);
    steps::refine(&mut cell, &given, columns, picked, made_by);
    if cell.control().is_some() {
        cell.id = crate::following::control_id(&cell.settings);
    }
    if let Some(time) = columns
        .iter()
        .find(|column| column.kind.is_time() && spec.id == "big_number")
    {
        cell.settings.entry("time").or_insert(json!(time.name));
    }
    cell
}

/// The single columns that some settings name.
fn given_columns<'a>(fields: &'a [Field], settings: &'a Settings) -> impl Iterator<Item = &'a str> {
    let singles = fields
        .iter()
        .filter(|field| field.control == Control::Column && field.is_shown(fields, settings));
    singles.filter_map(|field| settings.get(field.key)?.as_str())
}

/// The model or the second table that a new cell most likely wants.
fn other_cell<'a>(
    control: &Control,
    notebook: &'a Notebook,
    at: usize,
    input: Option<usize>,
    step: &str,
) -> Option<&'a Cell> {
    let latest = |suits: &dyn Fn(usize, &Cell) -> bool| {
        let mut earlier = notebook.cells[..at].iter().enumerate().rev();
        let (_, cell) = earlier.find(|(index, cell)| !cell.off && suits(*index, cell))?;
        Some(cell)
    };
    match control {
        Control::Model => latest(&|_, cell| cell.step == "model"),
        Control::Table => {
            let own = notebook.ancestry(input?);
            let brings_other_rows = |index: usize, cell: &Cell| {
                let is_new_file = |each: &usize| {
                    notebook.cells[*each].role() == Role::Source && !own.contains(each)
                };
                matches!(cell.role(), Role::Source | Role::Flow)
                    && notebook.ancestry(index).iter().any(is_new_file)
            };
            // A summary can be joined back, but appending it would count its rows twice.
            let is_a_summary = |index: usize, cell: &Cell| {
                step == "join"
                    && Some(index) != input
                    && ["group", "value_counts", "pivot", "sql"].contains(&&*cell.step)
            };
            latest(&brings_other_rows).or_else(|| latest(&is_a_summary))
        }
        _ => None,
    }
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
    let is_given = |name: &&str| given_columns(fields, settings).any(|own| own == *name);
    let mut used: Vec<&str> = columns
        .iter()
        .map(|column| &*column.name)
        .filter(is_given)
        .collect();
    for field in fields {
        if field.owner != Owner::Input || field.is_fixed || !field.is_shown(fields, settings) {
            continue;
        }
        // A preset asks for a column by leaving it null, or by leaving it out of a record.
        let is_asked_for = match (settings.get_mut(field.key), &field.control) {
            (None, _) => false,
            (Some(Json::Null), _) if is_new => true,
            (Some(Json::Array(records)), Control::Records(inner)) if is_new => {
                for record in records.iter_mut().filter_map(Json::as_object_mut) {
                    let asks = record.values().any(Json::is_null);
                    fill_fields(inner, record, columns, picked, asks);
                }
                continue;
            }
            _ => continue,
        };
        let fitting = || {
            columns
                .iter()
                .filter(|column| field.accepts.takes(column.kind))
        };
        let wanted = fitting().find(|column| Some(column.name.as_str()) == *picked);
        let unused = fitting().filter(|column| !used.contains(&column.name.as_str()));
        let column = wanted
            .or(best(unused, field.usual_column()))
            .or(fitting().next().filter(|column| {
                field.usual != Some(Usual::Addend)
                    || !column.kind.is_numeric() && field.control == Control::Column
            }));
        let name = column.map(|column| column.name.as_str());
        let is_needed = !field.optional || is_asked_for || (field.usual.is_some() && is_new);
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
