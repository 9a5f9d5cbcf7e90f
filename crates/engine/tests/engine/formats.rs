//! Frozen samples of what users have stored. They are never edited: a new format adds a folder
//! beside them.

use super::*;
use quern_engine::read::{File, unpacked};

#[test]
fn a_format_1_bundle_with_every_step_still_gives_its_results() {
    let bundle: Rc<dyn File> = Rc::new(project_file("tests/formats/1/every_step.quern.zip"));
    let saved = String::from_utf8(unpacked(&bundle, "every_step.quern.json").unwrap()).unwrap();
    let notebook = Notebook::from_json(&saved).unwrap();
    let mut session = Session::default();
    assert_eq!(notebook.to_json(), saved);
    notebook.files().iter().for_each(|name| {
        session.add_file(
            name,
            Rc::new(unpacked(&bundle, &format!("data/{name}")).unwrap()),
        )
    });
    session.run(&notebook);
    let expected: notebook::Settings =
        serde_json::from_slice(&project_file("tests/formats/1/every_step.results.json")).unwrap();
    assert!(expected.len() > 50);
    expected
        .iter()
        .for_each(|(id, expected)| assert_eq!(text(&table(&mut session, id)), *expected, "{id}"));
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

fn opened(sample: &str) -> (Notebook, Session) {
    let bundle: Rc<dyn File> = Rc::new(project_file(&format!("tests/formats/{sample}.quern.zip")));
    let name = format!("{}.quern.json", sample.split('/').next_back().unwrap());
    let saved = String::from_utf8(unpacked(&bundle, &name).unwrap()).unwrap();
    let (notebook, mut session) = (Notebook::from_json(&saved).unwrap(), Session::default());
    for name in notebook.files() {
        session.add_file(
            &name,
            Rc::new(unpacked(&bundle, &format!("data/{name}")).unwrap()),
        );
    }
    (notebook, session)
}

fn is_same(got: &Json, frozen: &Json) -> bool {
    match (got, frozen) {
        (Json::Number(a), Json::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            (a - b).abs() <= 1e-9 * b.abs().max(1.0)
        }
        (Json::Array(a), Json::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
        }
        (Json::Object(a), Json::Object(b)) => b
            .iter()
            .all(|(key, b)| a.get(key).is_some_and(|a| is_same(a, b))),
        _ => got == frozen,
    }
}

/// The results are those that the release which wrote the sample gave, but for those that were
/// wrong.
fn assert_frozen_results(sample: &str, session: &mut Session) {
    let frozen = project_file(&format!("tests/formats/{sample}.results.json"));
    let mut frozen: Json = serde_json::from_slice(&frozen).unwrap();
    let corrections: Json =
        serde_json::from_slice(&project_file("tests/formats/1/corrections.json")).unwrap();
    for (place, right) in corrections[sample].as_object().into_iter().flatten() {
        *frozen.pointer_mut(place).unwrap() = right.clone();
    }
    let frozen = frozen.as_object().unwrap().clone();
    assert!(!frozen.is_empty());
    for (id, frozen) in frozen {
        let table = table(session, &id);
        let row = |row: usize| {
            table
                .columns
                .iter()
                .map(|column| column.get(row).json())
                .collect::<Json>()
        };
        let metrics = session
            .result(&id)
            .unwrap()
            .metrics
            .iter()
            .map(|(name, value)| (name.clone(), json!(value)));
        let got = json!({
            "rows": table.rows,
            "columns": table.columns.iter().map(|column| json!([column.name, column.kind.name()])).collect::<Json>(),
            "first_rows": (0..table.rows.min(12)).map(row).collect::<Json>(),
            "metrics": metrics.collect::<notebook::Settings>(),
        });
        assert!(is_same(&got, &frozen), "{sample}, {id}:\n{got}\n{frozen}");
    }
}

#[test]
fn frozen_samples_keep_their_columns_types_order_and_models() {
    for sample in ["1/defaults", "1/reading", "2/upgraded", "2/every_step"] {
        let (notebook, mut session) = opened(sample);
        session.run(&notebook);
        assert_frozen_results(sample, &mut session);
    }
}

#[test]
fn a_format_1_notebook_gives_the_same_after_an_edit_has_saved_it_as_format_2() {
    for sample in ["1/defaults", "1/reading"] {
        let (mut notebook, mut session) = opened(sample);
        notebook.insert(usize::MAX, Cell::new("added", "schema", json!({})));
        let saved = Notebook::from_json(&notebook.to_json()).unwrap();
        let (added, old) = saved.cells.split_last().unwrap();
        assert_eq!((saved.format, added.format()), (2, 2));
        assert!(
            old.iter()
                .all(|cell| cell.format() == 1 || cell.step == "text")
        );
        session.run(&saved);
        assert_frozen_results(sample, &mut session);
    }
}

#[test]
fn the_upgrade_loses_nothing_and_makes_no_cell_run_again() {
    let saved = String::from_utf8(project_file("tests/formats/1/unknown.quern.json")).unwrap();
    let old = Notebook::from_json(&saved).unwrap();
    let mut new = old.upgraded();
    assert_eq!(
        (new.upgraded(), new.changed_since(&old)),
        (new.clone(), vec![])
    );
    let mut session = session_with("n\n1");
    let keys = [&old, &new].map(|notebook| {
        session.run(notebook);
        session.result("data").unwrap().key.clone()
    });
    assert_eq!(keys[0], keys[1]);
    for cell in &mut new.cells {
        cell.settings.shift_remove("as_in_format");
    }
    assert_eq!(Notebook { format: 1, ..new }.to_json(), saved);
}

#[test]
fn format_2_is_saved_again_as_it_was_with_its_controls_layout_and_views() {
    let bundle: Rc<dyn File> = Rc::new(project_file("tests/formats/2/every_step.quern.zip"));
    let saved = String::from_utf8(unpacked(&bundle, "every_step.quern.json").unwrap()).unwrap();
    for key in ["\"follows\"", "\"layout\"", "\"view\""] {
        assert!(saved.contains(key), "{key}");
    }
    assert_eq!(Notebook::from_json(&saved).unwrap().to_json(), saved);
}
