//! Any text is refused, or opens as a notebook that saves whole and runs.
#![no_main]

use engine::Session;
use notebook::Notebook;
use std::rc::Rc;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(notebook) = Notebook::from_json(text) else {
        return;
    };
    assert_eq!(
        Notebook::from_json(&notebook.to_json()).as_ref(),
        Ok(&notebook)
    );
    for cell in &notebook.cells {
        cell.heading();
    }
    let mut session = Session::default();
    session.add_file("rows.csv", Rc::new(include_bytes!("rows.csv").to_vec()));
    session.run(&notebook);
});
