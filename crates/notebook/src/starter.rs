//! Sensible first settings for a new step, from the columns it will see.

use crate::field::{Control, Field, Owner};
use crate::steps::{Role, Spec, Step};
use crate::{Cell, ColumnInfo, Json, Kind, Notebook, Settings, json, lexer};

/// A cell for position `at`. `preset` wins over what is guessed; `picked` is the column whose menu was used.
pub fn new_cell(
    spec: &Spec,
    preset: Json,
    schema: &[ColumnInfo],
    picked: Option<&str>,
    notebook: &Notebook,
    at: usize,
) -> Cell {
    let mut cell = Cell::new(spec.id, spec.id, preset);
    let fields = (spec.fields)();
    // A method that only classifies needs a column of classes.
    let needs_classes = matches!(cell.read(), Ok(Step::Model(model)) if !model.algorithm.suits(false));
    let classes = schema.iter().rfind(|column| needs_classes && matches!(column.kind, Kind::Text | Kind::Boolean));
    let picked = picked.or(classes.map(|column| column.name.as_str()));
    if spec.id == "chart" {
        start_chart(&mut cell.settings, schema, picked);
    } else {
        fill(&fields, &mut cell.settings, schema, &mut { picked });
    }
    let flow = notebook.flow_into(at);
    let earlier = || notebook.cells[..at].iter().enumerate().rev();
    let own_source = earlier().find(|(_, other)| other.role() == Role::Source).map(|(index, _)| index);
    for field in &fields {
        let other = match field.control {
            Control::Model => earlier().find(|(_, other)| other.step == "model"),
            Control::Table => earlier()
                .find(|(index, other)| other.role() == Role::Source && Some(*index) != own_source)
                .or_else(|| earlier().find(|(index, other)| other.gives_table() && Some(*index) != flow)),
            _ => None,
        };
        if let Some((_, other)) = other {
            cell.settings.entry(field.key).or_insert(json!(other.id));
        }
    }
    cell
}

/// Chooses columns for the fields that need one.
pub fn fill(fields: &[Field], settings: &mut Settings, schema: &[ColumnInfo], picked: &mut Option<&str>) {
    let mut used: Vec<&str> = vec![];
    for field in fields {
        if settings.contains_key(field.key) || field.owner != Owner::Input || !field.is_shown(fields, settings) {
            continue;
        }
        let mut fitting = schema.iter().filter(|column| field.accepts.takes(column.kind));
        let wanted = fitting.clone().find(|column| Some(column.name.as_str()) == *picked);
        let value = match &field.control {
            Control::Column if !field.optional => {
                let unused = |column: &&ColumnInfo| !used.contains(&column.name.as_str());
                let guess = if field.key == "target" {
                    fitting.clone().rfind(|column| !column.name.contains('='))
                } else {
                    fitting.clone().find(unused)
                };
                let Some(column) = wanted.or(guess).or(fitting.next()) else { continue };
                used.push(&column.name);
                json!(column.name)
            }
            Control::Columns if wanted.is_some() && !field.advanced => json!([*picked]),
            Control::Columns if !field.optional && field.default() == json!([]) => {
                // A step that takes any type is mostly about categories; a statistic is mostly of numbers.
                let is_statistic = fields.iter().any(|other| ["statistic", "function", "to"].contains(&other.key));
                let likely = fitting.clone().find(|column| column.kind.is_numeric() == is_statistic);
                json!(Vec::from_iter(likely.or(fitting.next()).map(|column| &column.name)))
            }
            Control::Formula => {
                let column =
                    wanted.or_else(|| fitting.clone().find(|column| column.kind.is_numeric())).or(fitting.next());
                json!(column.map_or("1".into(), |column| lexer::name(&column.name)))
            }
            Control::Records(inner) if field.default() != json!([]) => {
                let mut records = field.default();
                let each = records.as_array_mut().into_iter().flatten().filter_map(Json::as_object_mut);
                each.for_each(|record| fill(inner, record, schema, picked));
                records
            }
            _ => continue,
        };
        if wanted.is_some() {
            *picked = None;
        }
        settings.insert(field.key.into(), value);
    }
}

fn start_chart(settings: &mut Settings, schema: &[ColumnInfo], picked: Option<&str>) {
    let of = |test: fn(Kind) -> bool| {
        schema.iter().filter(move |column| test(column.kind)).map(|column| column.name.as_str())
    };
    let named = |starts: &[&str]| {
        of(Kind::is_numeric).find(|name| starts.iter().any(|start| name.to_lowercase().starts_with(start)))
    };
    let (number, last_number) = (of(Kind::is_numeric).next(), of(Kind::is_numeric).next_back());
    let category = of(|kind| kind == Kind::Text).next().or(number);
    let (x, y) = match settings.get("kind").and_then(Json::as_str).unwrap_or("auto") {
        "histogram" | "density" => (number, None),
        "scatter" => (number, last_number),
        "line" | "area" => (of(Kind::is_time).next().or(number), last_number),
        "box" | "violin" => (of(|kind| kind == Kind::Text).next(), last_number),
        "heat_map" => (category, of(|kind| kind == Kind::Text).nth(1).or(last_number)),
        "point_map" => (named(&["lon", "lng"]), named(&["lat"])),
        "pair_plot" | "correlations" => (None, None),
        _ => (category, None),
    };
    for (key, name) in [("x", picked.or(x)), ("y", y)] {
        if let Some(name) = name {
            settings.entry(key).or_insert(json!(name));
        }
    }
}
