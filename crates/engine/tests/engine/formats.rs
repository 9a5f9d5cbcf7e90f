//! Frozen samples of what users have stored. They are never edited: a new format adds a folder beside them.

use super::*;
use quern_engine::read::{File, unpacked};

#[test]
fn a_format_1_bundle_with_every_step_still_gives_its_results() {
    let bundle: Rc<dyn File> = Rc::new(project_file("tests/formats/1/every_step.quern.zip"));
    let saved = String::from_utf8(unpacked(&bundle, "every_step.quern.json").unwrap()).unwrap();
    let notebook = Notebook::from_json(&saved).unwrap();
    let mut session = Session::default();
    assert_eq!(notebook.to_json(), saved);
    notebook
        .files()
        .iter()
        .for_each(|name| session.add_file(name, Rc::new(unpacked(&bundle, &format!("data/{name}")).unwrap())));
    session.run(&notebook);
    let expected: notebook::Settings =
        serde_json::from_slice(&project_file("tests/formats/1/every_step.results.json")).unwrap();
    assert!(expected.len() > 50);
    expected.iter().for_each(|(id, expected)| assert_eq!(text(&table(&mut session, id)), *expected, "{id}"));
}

#[test]
fn what_is_unknown_survives_a_save() {
    let saved = String::from_utf8(project_file("tests/formats/1/unknown.quern.json")).unwrap();
    let notebook = Notebook::from_json(&saved).unwrap();
    let mut session = session_with("n\n1");
    assert_eq!(notebook.to_json(), saved);
    session.run(&notebook);
    assert_eq!(
        ["data", "later", "below"].map(|id| session.result(id).unwrap().status),
        [Status::Ok, Status::Error, Status::Blocked]
    );
}
