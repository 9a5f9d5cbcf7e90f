//! Any text, as a formula and as a query, is refused or runs.
#![no_main]

use engine::Session;
use notebook::{Cell, Notebook, json};
use std::rc::Rc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    notebook::lexer::names(text);
    let mut cells = vec![Cell::new("data", "source", json!({"file": "rows.csv"}))];
    if syntax::formula(text).is_ok() {
        cells.push(Cell::new("formula", "formula", json!({ "formula": text })));
    }
    if syntax::query(text).is_ok() {
        cells.push(Cell::new("query", "sql", json!({ "query": text })));
    }
    if cells.len() > 1 {
        let mut notebook = Notebook {
            cells,
            ..Notebook::new("")
        };
        let mut session = Session::default();
        session.add_file("rows.csv", Rc::new(include_bytes!("rows.csv").to_vec()));
        session.run(&notebook);
        notebook.follow_renames(0, &[("n".into(), "a b".into())]);
    }
});
