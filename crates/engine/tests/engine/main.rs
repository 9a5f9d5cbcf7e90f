//! CSV text and steps in, the expected table out.

mod analyses;
mod automatic;
mod charts;
mod everyday;
mod forecasts;
mod formats;
mod formulas;
mod large;
mod lineage;
mod models;
mod next_steps;
mod parts;
mod published;
mod publishing;
mod reading;
mod round_trips;
mod session;
mod sql;
mod starting;
mod steps;
mod tables;
mod trees;
mod trial;
mod trust;

use notebook::result::{CellResult, Status};
use notebook::{Cell, Json, MAP_FILES, Notebook, json};
use quern_engine::{Session, Table, Value};
use std::rc::Rc;

fn project_file(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR")))
        .unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// A source called `data` over `example.csv`, then the steps. The last is called `last`, unless it
/// has an id.
fn notebook(steps: Json) -> Notebook {
    let mut cells = vec![json!({"id": "data", "step": "source", "file": "example.csv"})];
    for (at, step) in steps.as_array().unwrap().iter().enumerate() {
        let mut step = step.clone();
        let id = if at + 1 == steps.as_array().unwrap().len() {
            "last".into()
        } else {
            format!("step{at}")
        };
        step.as_object_mut()
            .unwrap()
            .entry("id")
            .or_insert(json!(id));
        cells.push(step);
    }
    Notebook::from_json(&json!({"format": 1, "cells": cells}).to_string()).unwrap()
}

fn session_with(bytes: impl AsRef<[u8]>) -> Session {
    let mut session = Session::default();
    session.add_file("example.csv", Rc::new(bytes.as_ref().to_vec()));
    MAP_FILES.iter().for_each(|name| {
        session.add_file(name, Rc::new(project_file(&format!("crates/cli/{name}"))))
    });
    session
}

fn run(csv: &str, steps: Json) -> Session {
    let mut session = session_with(csv);
    session.run(&notebook(steps));
    session
}

fn table(session: &mut Session, id: &str) -> Table {
    let problem = session.result(id).unwrap().problem.clone();
    session
        .output(id)
        .unwrap_or_else(|_| panic!("{id} failed: {problem:?}"))
        .table
        .clone()
}

/// With numbers to 12 digits.
fn text(table: &Table) -> String {
    let shown = |value: Value| match value {
        Value::Number(number) => format!("{number:.11e}").parse::<f64>().unwrap().to_string(),
        other => other.to_string(),
    };
    let header = table
        .columns
        .iter()
        .map(|column| column.name.clone())
        .collect::<Vec<_>>()
        .join(",");
    let rows = (0..table.rows).map(|row| {
        table
            .columns
            .iter()
            .map(|column| shown(column.get(row)))
            .collect::<Vec<_>>()
            .join(",")
    });
    [header]
        .into_iter()
        .chain(rows)
        .collect::<Vec<_>>()
        .join("\n")
}

#[track_caller]
fn check(csv: &str, steps: Json, expected: &str) {
    assert_eq!(text(&table(&mut run(csv, steps), "last")), expected);
}

#[track_caller]
fn refused(csv: &str, steps: Json, expected: &str) {
    let session = run(csv, steps);
    let result = session.result("last").unwrap();
    assert_eq!(result.status, Status::Error, "{}", result.summary);
    let message = &result.problem.as_ref().unwrap().message;
    assert!(message.contains(expected), "{message}");
}

#[track_caller]
fn assert_noted(result: &CellResult, expected: &str) {
    assert!(
        result.notes.iter().any(|note| note.text.contains(expected)),
        "no note says “{expected}”: {:#?}",
        result.notes
    );
}

fn load(bytes: impl AsRef<[u8]>, settings: Json) -> notebook::Result<quern_engine::read::Loaded> {
    let step = notebook::steps::Source::from_settings(&Cell::new("", "source", settings).settings)
        .unwrap();
    quern_engine::read::load(Rc::new(bytes.as_ref().to_vec()), &step, &|_| {})
}
