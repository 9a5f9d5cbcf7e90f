use quern_notebook::field::visit_settings;
use quern_notebook::steps::SPECS;
use quern_notebook::{Cell, Json, Notebook, json, lexer, palette, reference};

fn notebook(cells: Json) -> Notebook {
    Notebook::from_json(&json!({"format": 1, "cells": cells}).to_string()).unwrap()
}

#[test]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/steps.md");
    if std::env::var_os("QUERN_UPDATE").is_some() {
        std::fs::write(path, reference::page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == reference::page(),
        "run: QUERN_UPDATE=1 cargo test -p quern-notebook"
    );
}

#[test]
fn declarations_are_sound() {
    for (at, spec) in SPECS.iter().enumerate() {
        assert!(
            SPECS[..at].iter().all(|other| other.id != spec.id),
            "{} is declared twice",
            spec.id
        );
        assert!(
            Cell::new("x", spec.id, json!({})).read().is_ok(),
            "{}'s defaults do not read",
            spec.id
        );
        let fields = (spec.fields)();
        let mut settings = Cell::new("x", spec.id, spec.example.settings()).settings;
        let mut visited = 0;
        assert!(
            fields.iter().all(
                |field| !["id", "step", "title", "input", "off", "unreported"].contains(&field.key)
            ),
            "{}",
            spec.id
        );
        assert!(
            settings
                .keys()
                .all(|key| fields.iter().any(|field| field.key == key)),
            "{}'s example has a stray setting",
            spec.id
        );
        visit_settings(&fields, &mut settings, &mut |_, _| visited += 1);
        assert_eq!(visited == 0, settings.is_empty());
    }
}

#[test]
fn files_that_cannot_be_opened_say_why() {
    let cases = [
        (
            r#"{"format": 3, "cells": "anything"}"#,
            "from a newer Quern",
        ),
        (r#"{"cells": []}"#, "no format number"),
        (
            r#"{"format": 1, "cells": [{"id": "a", "step": "text"}, {"id": "a", "step": "text"}]}"#,
            "Cell 2 has the id “a”",
        ),
        ("{\"format\": 1,\n", "line 2"),
    ];
    cases.into_iter().for_each(|(text, expected)| {
        assert!(
            Notebook::from_json(text)
                .unwrap_err()
                .message
                .contains(expected),
            "{text}"
        )
    });
}

#[test]
fn a_rename_reaches_the_cells_that_use_the_column() {
    let cells = |name: &str, spelled: &str| {
        notebook(json!([
            {"id": "data", "step": "source"},
            {"id": "rename", "step": "rename_columns"},
            {"id": "formula", "step": "formula", "formula": format!("abs({spelled}) + length('abs')")},
            {"id": "group", "step": "group", "by": [name], "measures": [{"columns": [name, "other"]}]},
            {"id": "apart", "step": "describe", "input": "data", "columns": ["abs"]},
        ]))
    };
    let mut renamed = cells("abs", "abs");
    renamed.follow_renames(1, &[("abs".into(), "net `pay`".into())]);
    assert_eq!(renamed, cells("net `pay`", "`net ``pay```"));
}

#[test]
fn a_step_on_a_summary_does_not_take_over_the_flow() {
    let mut notebook = notebook(
        json!([{"id": "data", "step": "source"}, {"id": "counts", "step": "group"}, {"id": "chart", "step": "chart"}]),
    );
    notebook.insert_aside(
        2,
        Cell {
            input: "counts".into(),
            ..Cell::new("sort", "sort", json!({}))
        },
    );
    assert_eq!([2, 3].map(|at| notebook.input_of(at).unwrap()), [1, 0]);
}

#[test]
fn the_palette_knows_other_words() {
    for (words, step) in [
        ("dedupe", "remove_duplicates"),
        ("dropna", "drop_missing"),
        ("vlookup", "join"),
        ("average", "group"),
        ("histogram", "chart"),
        ("filter", "filter"),
        ("one-hot", "one_hot"),
        ("k-means", "kmeans"),
        ("value_counts", "value_counts"),
    ] {
        assert_eq!(palette::search(words)[0].spec.id, step, "{words}");
    }
}

#[test]
fn what_the_palette_folds_away_is_found_by_its_name() {
    let (usual, folded): (Vec<_>, Vec<_>) = palette::search("")
        .into_iter()
        .partition(palette::Entry::is_usual);
    assert!(usual.len() < 80 && folded.len() > 40);
    for entry in folded {
        assert_eq!(palette::search(&entry.name)[0].name, entry.name);
    }
}

#[test]
fn any_name_or_text_is_one_token() {
    for text in [
        "", "select", "a b", "`", "'", "\"", "-- x", "1e5", "é", "a\nb", "/* x",
    ] {
        let tokens = lexer::tokens(&format!("{}+{}", lexer::name(text), lexer::text(text)));
        assert_eq!(
            (tokens.len(), tokens[0].0.name(), &tokens[2].0),
            (3, Some(text), &lexer::Token::Text(text.into()))
        );
    }
}

#[test]
fn a_what_if_follows_a_rename_in_the_source_only() {
    let cells = |name: &str| {
        notebook(json!([
            {"id": "data", "step": "source"},
            {"id": "rename", "step": "rename_columns"},
            {"id": "model", "step": "model"},
            {"id": "try", "step": "what_if", "model": "model", "values": [{"column": name}]},
        ]))
    };
    for (at, expected) in [(0, "new"), (1, "old")] {
        let mut renamed = cells("old");
        renamed.follow_renames(at, &[("old".into(), "new".into())]);
        assert_eq!(renamed, cells(expected));
    }
}

#[test]
fn a_rename_reaches_only_its_own_side_of_a_join() {
    let cells = |key: Json, query: &str| {
        notebook(json!([
            {"id": "b", "step": "source"},
            {"id": "data", "step": "source"},
            {"id": "rename", "step": "rename_columns"},
            {"id": "query", "step": "sql", "query": query},
            {"id": "join", "step": "join", "other": "b", "keys": [key]},
        ]))
    };
    let mut renamed = cells(
        json!({"column": "id"}),
        "SELECT a.id FROM input a JOIN b ON a.id = b.id",
    );
    renamed.follow_renames(2, &[("id".into(), "code".into())]);
    let key = json!({"column": "code", "other": "id"});
    assert_eq!(
        renamed,
        cells(key, "SELECT a.code FROM input a JOIN b ON a.code = b.id")
    );
}
