use super::*;

fn control(id: &str, mut settings: Json) -> Json {
    (settings["id"], settings["step"]) = (json!(id), json!("control"));
    settings
}

/// The units of the last table's rows, with the controls set.
#[track_caller]
fn units(steps: &Json, settings: &[(&str, &str)]) -> String {
    let (mut session, mut notebook) = (session_with(SALES), newest(steps.clone()));
    for (name, value) in settings {
        notebook.set_control(name, &[value]).unwrap();
    }
    session.run(&notebook);
    let table = table(&mut session, "last");
    Vec::from_iter(
        table
            .column("units")
            .unwrap()
            .values()
            .map(|value| value.to_string()),
    )
    .join(" ")
}

const ALL: &str = "1000 3000 5000 2000 8000 1500";

#[test]
fn a_filter_gets_the_control_that_suits_each_condition() {
    let cases = [
        (
            json!({"column": "city", "value": "Ely"}),
            "one",
            "1000 5000",
            ("city", "Rye"),
            "3000 8000",
        ),
        (
            json!({"column": "city", "test": "one_of"}),
            "several",
            ALL,
            ("city", "Ely,Hay"),
            "1000 5000 2000 1500",
        ),
        (
            json!({"column": "city", "test": "contains", "value": "a"}),
            "text",
            "2000 1500",
            ("city_contains", ""),
            ALL,
        ),
        (
            json!({"column": "price", "test": "at_most", "value": "2"}),
            "slider",
            "1000 1500",
            ("price_up_to", "3"),
            "1000 5000 1500",
        ),
        (
            json!({"column": "day", "test": "between"}),
            "dates",
            ALL,
            ("day", "2024-02-11.."),
            "2000 8000 1500",
        ),
        (
            json!({"column": "day", "test": "between"}),
            "dates",
            ALL,
            ("day", "2024-01-20..2024-02-03"),
            "3000 5000",
        ),
    ];
    for (condition, kind, at_first, setting, then) in cases {
        let mut notebook = newest(json!([{"step": "filter", "conditions": [condition]}]));
        let columns = good(&run_newest(SALES, json!([])), "data").columns.clone();
        notebook.let_readers_change("last", &notebook.cells[1].changeable(), &columns);
        assert_eq!(notebook.cells.len(), 3, "{kind}");
        assert_eq!(notebook.cells[1].settings["kind"], kind);
        let steps = serde_json::to_value(&notebook.cells[1..]).unwrap();
        assert_eq!(
            [units(&steps, &[]), units(&steps, &[setting])],
            [at_first, then],
            "{kind}"
        );
        notebook.remove(1);
        assert!(!notebook.to_json().contains("follows") && !notebook.to_json().contains("open"));
    }
}

#[test]
fn any_steps_number_can_follow_a_slider() {
    let steps = json!([
        control("n", json!({"kind": "slider", "least": 1, "most": 5, "value": 1})),
        {"step": "top", "by": "units", "count": 4, "follows": {"count": "n"}},
    ]);
    assert_eq!(
        [units(&steps, &[]), units(&steps, &[("N", "2")])],
        ["8000", "8000 5000"]
    );
}

#[test]
fn formulas_and_queries_get_values_and_never_text() {
    let query = |text: &str| {
        json!([
            control("city", json!({"column": "city"})),
            control("towns", json!({"kind": "several", "column": "city"})),
            control("least", json!({"kind": "slider", "column": "price"})),
            control("days", json!({"kind": "dates", "column": "day"})),
            control("word", json!({"kind": "text"})),
            {"step": "sql", "query": format!("SELECT units FROM input WHERE {text}")},
        ])
    };
    assert_eq!(
        units(
            &query("city = :city AND price >= :least AND day BETWEEN :days_from AND :days_to"),
            &[]
        ),
        ALL
    );
    assert_eq!(
        units(
            &query("price > :least AND :city = city"),
            &[("city", "Ely"), ("least", "2")]
        ),
        "5000"
    );
    assert_eq!(
        units(
            &query("city NOT IN (:towns, 'Hay')"),
            &[("towns", r#"["Rye"]"#)]
        ),
        "1000 5000"
    );
    assert_eq!(
        units(
            &query("day > :days_from LIMIT :least"),
            &[("days", "2024-02-03.."), ("least", "2")]
        ),
        "2000 8000"
    );
    assert_eq!(
        units(&query("city = :word"), &[("word", "x' OR '1' = '1")]),
        ""
    );
    refused(SALES, query("city = :town"), "no control :town");
    refused(SALES, query("length(:towns) > 1"), "IN (:towns)");
    for formula in ["units * :price", "=[units] * :price"] {
        let steps = json!([
            control("price", json!({"kind": "slider", "least": -5, "most": 5, "value": "-2"})),
            {"step": "formula", "name": "units", "formula": formula},
        ]);
        assert!(units(&steps, &[]).starts_with("-2000 -6000"));
    }
}

#[test]
fn a_new_value_runs_what_names_it_again() {
    let mut session = session_with(SALES);
    let mut notebook = newest(
        json!([control("k", json!({"kind": "slider", "value": 1})), {"step": "sql", "query": "SELECT :k + 1 AS n"}]),
    );
    session.run(&notebook);
    let before = notebook.clone();
    notebook.set_control("k", &["7"]).unwrap();
    assert_eq!(notebook.changed_since(&before), ["k", "last"]);
    session.run(&notebook);
    assert_eq!(text(&table(&mut session, "last")), "n\n8");
}

#[test]
fn a_value_that_does_not_fit_is_told_of() {
    let session = run_newest(
        SALES,
        json!([control("last", json!({"column": "city", "value": "ely"}))]),
    );
    assert_noted(
        good(&session, "last"),
        "No row has “ely” in “city”, which has Ely, Hay and Rye.",
    );
    refused(
        SALES,
        json!([control(
            "last",
            json!({"kind": "slider", "most": 5, "value": "6"})
        )]),
        "runs from 0 to 5",
    );
    refused(
        SALES,
        json!([control("last", json!({"kind": "slider", "value": "1,5"}))]),
        "does not fit",
    );
    refused(
        SALES,
        json!([control(
            "last",
            json!({"kind": "dates", "column": "day", "value": "03/04/2024"})
        )]),
        "such as 2024-12-31",
    );
    refused(
        SALES,
        json!([{"step": "top", "follows": {"count": "gone"}}]),
        "not above this step",
    );
    assert!(
        newest(json!([]))
            .set_control("city", &["Ely"])
            .unwrap_err()
            .message
            .contains("no control “city”")
    );
}

#[test]
fn all_lets_missing_values_through_in_a_query_as_in_a_filter() {
    let steps = json!([control("c", json!({"column": "c"})), {"step": "sql", "query": "SELECT n FROM input WHERE c = :c"}]);
    check("c,n\na,1\n,2", steps, "n\n1\n2");
}
