use super::*;

fn homes() -> String {
    csv("size,zone,y", 200, |n, dice| {
        let size = 40 + dice.below(100);
        format!(
            "{size},{},{:.2}",
            ["east", "west"][n % 2],
            (3 * size + 50 * (n % 2)) as f64 + 30.0 * dice.normal()
        )
    })
}

fn scoring(new: &str, steps: Json) -> Trial {
    let mut steps = steps.as_array().unwrap().clone();
    steps.extend([
        model(json!({"id": "model", "algorithm": "least_squares"})),
        json!({"step": "source", "file": "new.csv"}),
        json!({"step": "predict", "model": "model"}),
    ]);
    Trial::with_new_rows(2, &homes(), new, steps.into())
}

#[test]
fn predict_replays_the_sorts_and_joins_that_features_depend_on() {
    let walk = walk("day", day);
    let mut lines: Vec<&str> = walk.lines().collect();
    fastrand::Rng::with_seed(1).shuffle(&mut lines[1..]);
    let rows = lines.join("\n");
    for input in ["data", "new"] {
        let steps = json!([
            {"id": "doubles", "step": "sql", "query": "SELECT day, a * 2 AS twice FROM data"},
            {"step": "join", "input": "data", "other": "doubles"},
            {"step": "rename_columns", "renames": [{"column": "day", "name": "date"}]},
            {"step": "sort", "keys": [{"column": "date"}]},
            {"step": "drop_columns", "columns": ["date"]},
            {"step": "window", "function": "lag", "columns": ["y"]},
            {"step": "sort", "keys": [{"column": "a"}]},
            model(json!({"id": "model", "features": ["y_lag", "twice"], "algorithm": "least_squares"})),
            {"id": "new", "step": "source", "file": "new.csv", "header": "yes"},
            {"id": "scored", "step": "predict", "model": "model", "input": input},
            {"step": "sort", "input": "scored", "keys": [{"column": "a"}, {"column": "day"}]},
        ]);
        let mut trial = Trial::with_new_rows(2, &rows, &rows, steps);
        assert_eq!(
            trial.table("scored").columns[0],
            trial.table("data").columns[0]
        );
        let [trained, scored] =
            ["model", "last"].map(|id| trial.table(id).column("predicted").unwrap().clone());
        assert_eq!(trained, scored);
    }
}

#[test]
fn an_unseen_category_is_counted_and_named_however_it_was_encoded() {
    let encodings = [
        json!([]),
        json!([split(), {"step": "one_hot"}]),
        json!([split(), {"step": "category_index"}]),
        json!([split(), {"step": "merge_rare", "columns": ["zone"]}]),
        json!([{"step": "ordinal", "columns": ["zone"], "order": ["east", "west"]}]),
    ];
    for steps in encodings {
        scoring(
            "size,zone\n50,north\n60,east\n70,north\n80,West",
            steps.clone(),
        )
        .warns("In 3 rows, “zone” has a value that training never saw: “north” and “West”.");
        scoring("size,zone\n50,west\n145,east", steps).is_quiet();
    }
    let cleaned = json!([{"step": "change_case", "columns": ["zone"], "case": "lower"}]);
    scoring("size,zone\n80,West", cleaned).is_quiet();
}

#[test]
fn far_values_and_new_gaps_are_counted_and_named() {
    let bins = json!([split(), {"step": "bin", "column": "size", "name": "size"}]);
    for steps in [
        json!([]),
        json!([split(), {"step": "scale", "columns": ["size"]}]),
        bins,
    ] {
        let trial = scoring("size,zone\n900,east\n5000,east\n,west\n60,", steps);
        trial.warns("In 2 rows, “size” lies far outside what training saw, out to 5,000.");
        trial
            .warns("In 1 row, “size” is missing")
            .warns("In 1 row, “zone” is missing");
    }
}

#[test]
fn what_if_takes_the_names_on_show_and_tells_of_a_cap() {
    let steps = |name: &str, value: &str| {
        json!([
            split(),
            {"step": "rename_columns", "renames": [{"column": "size", "name": "area"}]},
            {"step": "outliers", "columns": ["area"], "method": "fixed", "lower": 0, "upper": 120, "action": "cap"},
            model(json!({"id": "model", "algorithm": "least_squares"})),
            {"step": "what_if", "model": "model", "values": [{"column": name, "value": value}]},
        ])
    };
    let mut latest = Trial::new(&homes(), steps("area", "100"));
    latest.is_quiet();
    assert!(text(&latest.table("last")).starts_with("area,zone,predicted\n100,"));
    let mut old = Trial::in_format(1, &homes(), steps("size", "100"));
    assert!(text(&old.table("last")).starts_with("size,zone,predicted\n100,"));
    assert_eq!(old.result().summary, latest.result().summary);
    Trial::new(&homes(), steps("area", "130")).warns("“area” lies outside 0 to 120, and “Cap");
    Trial::new(&homes(), steps("area", "20")).warns("“area” runs from 40 to");
    Trial::new(&homes(), steps("zone", "est")).warns("training never saw: “est”");
}

#[test]
fn a_query_that_is_not_replayed_is_told() {
    let steps = json!([
        {"id": "metric", "step": "sql", "query": "SELECT size * 1.1 AS size, zone, y FROM input"},
        model(json!({"id": "model", "input": "metric"})),
        {"step": "predict", "model": "model", "input": "data"},
    ]);
    Trial::new(&homes(), steps).warns("learned “size” as “Query");
}
