use super::*;
use std::collections::BTreeSet;

/// 40 people with 12 rows each. The features tell who it is, and nothing of y.
fn visits(name: &str, label: fn(usize) -> String) -> String {
    let own = [2, 3, 4].map(|seed| Dice::new(seed).normals(40));
    csv(&format!("{name},a,b,y"), 480, |n, dice| {
        let [a, b, y] = own.each_ref().map(|own| own[n % 40] + 0.05 * dice.normal());
        format!("{},{a:.4},{b:.4},{y:.4}", label(n % 40 + 1))
    })
}

fn patients() -> String {
    visits("patient", |n| format!("p{n}"))
}

/// The values of a column among the training rows, and among the test rows.
fn sides(table: &Table, name: &str) -> [BTreeSet<String>; 2] {
    let marks = table.is_test.as_ref().unwrap().wholes();
    [0, 1].map(|side| {
        let rows = table.keep(|row| marks[row] == side);
        rows.column(name)
            .unwrap()
            .values()
            .map(|value| value.label())
            .collect()
    })
}

#[test]
fn a_subjects_rows_stay_together_whatever_it_is_called() {
    let labels: [fn(usize) -> String; 2] = [|n| n.to_string(), |n| format!("k{n}")];
    for name in ["subject#", "PatientID", "userid", "id", "who"] {
        for (label, ignore) in labels.into_iter().zip([json!([]), json!([name])]) {
            let mut trial = Trial::new(
                &visits(name, label),
                json!([model(json!({"folds": 4, "ignore": ignore}))]),
            );
            let [trained, tested] = sides(&trial.table("last"), name);
            assert!(tested.len() == 8 && trained.is_disjoint(&tested), "{name}");
            assert!(
                trial.metric("cv_r2") < 0.2 && !trial.assessment().reliable,
                "{name}"
            );
            assert_noted(trial.result(), &format!("“{name}” names a subject"));
        }
    }
}

#[test]
fn a_subject_is_found_after_its_column_was_dropped() {
    let filter = json!({"step": "filter", "conditions": [{"column": "a", "test": "above", "value": "-1.5"}]});
    let drop = json!({"step": "drop_columns", "columns": ["patient"]});
    for steps in [
        json!([filter, drop, model(json!({}))]),
        json!([drop, {"step": "scale"}, model(json!({}))]),
    ] {
        let trial = Trial::new(&patients(), steps);
        assert_noted(trial.result(), "of “patient”, which training never saw");
        assert!(trial.metric("r2") < 0.3);
    }
}

#[test]
fn one_click_splits_the_other_way_and_one_goes_back() {
    let mut trial = Trial::new(&patients(), json!([model(json!({}))]));
    let honest = trial.metric("r2");
    assert!(
        trial
            .accept("Split at random")
            .warns("subjects that training saw")
            .metric("r2")
            > 0.7
    );
    assert_eq!(trial.accept("Keep each subject").metric("r2"), honest);
}

#[test]
fn an_ordinary_category_is_not_a_subject() {
    let effects = Dice::new(2).normals(25);
    for name in ["town", "Branch", "product_id", "colour", "whatever"] {
        let rows = csv(&format!("{name},a,y"), 600, |n, dice| {
            let a = dice.normal();
            format!(
                "t{},{a},{:.3}",
                n % 25,
                effects[n % 25] + a + 0.5 * dice.normal()
            )
        });
        let trial = Trial::new(&rows, json!([model(json!({}))]));
        assert_noted(trial.result(), "aside for testing, at random");
        trial.is_quiet();
    }
}

#[test]
fn a_split_above_that_parts_a_pattern_is_named_and_mended_there() {
    let rename =
        json!({"step": "rename_columns", "renames": [{"column": "patient", "name": "person"}]});
    let mut trial = Trial::new(
        &patients(),
        json!([{"step": "split"}, rename, model(json!({"folds": 3}))]),
    );
    assert!(trial.warns("“person” names a subject").metric("r2") > 0.7);
    assert!(trial.accept("Keep each subject").metric("cv_r2") < 0.2);
    let [trained, tested] = sides(&trial.table("step0"), "patient");
    assert!(trained.is_disjoint(&tested));

    let mut trial = Trial::new(&walk("day", day), json!([split(), model(json!({}))]));
    assert!(trial.warns("drifts with “day”").metric("r2") > 0.8);
    assert!(trial.accept("Split by time").metric("r2") < 0.3);
}

#[test]
fn a_drifting_target_is_tested_on_its_latest_rows() {
    type Clock = fn(usize) -> String;
    let times: [(&str, Clock); 4] = [
        ("when", day),
        ("t", |n| (1000 + n).to_string()),
        ("Year", |n| (1980 + n / 10).to_string()),
        ("period", |n| format!("{}Q{}", 1990 + n / 16, 1 + n / 4 % 4)),
    ];
    for (name, at) in times {
        let mut trial = Trial::new(&walk(name, at), json!([model(json!({"folds": 4}))]));
        let [trained, tested] = sides(&trial.table("last"), name);
        assert!(trained.last() < tested.first(), "{name}");
        assert!(trial.metric("cv_r2") < 0.3, "{name}");
    }
}

#[test]
fn a_date_that_says_nothing_leaves_the_split_at_random() {
    let rows = csv("day,a,y", 500, |n, dice| {
        let a = dice.normal();
        format!("{},{a},{:.3}", day(n), a + dice.normal())
    });
    let trial = Trial::new(&rows, json!([model(json!({}))]));
    assert_noted(trial.result(), "aside for testing, at random");
    trial.is_quiet();
}

fn thrice(rows: &str) -> String {
    let (header, body) = rows.split_once('\n').unwrap();
    let numbered = body.lines().cycle().take(3 * body.lines().count()).zip(1..);
    numbered.fold(format!("row_id,{header}"), |all, (line, id)| {
        format!("{all}\n{id},{line}")
    })
}

#[test]
fn copies_stay_together_and_cannot_earn_a_verdict() {
    let fine = csv("a,b,y", 150, |_, dice| {
        format!("{},{},c{}", dice.normal(), dice.normal(), dice.below(2))
    });
    let coarse = csv("a,b,y", 150, |_, dice| {
        format!("{},k{},{}", dice.below(30), dice.below(3), dice.normal())
    });
    for rows in [thrice(&fine), thrice(&coarse)] {
        let own = Trial::new(&rows, json!([model(json!({}))]));
        assert_noted(own.result(), "each with all its copies");
        assert!(!own.assessment().reliable);
        let random = json!({"step": "split"});
        let mut above = Trial::new(&rows, json!([random, model(json!({}))]));
        assert!(
            !above
                .warns("have a copy among the training rows")
                .assessment()
                .reliable
        );
        let mended = above.accept("Keep the copies").warnings();
        assert!(
            mended.iter().all(|note| !note.text.contains("copy")),
            "{mended:?}"
        );
    }
}

#[test]
fn rows_that_agree_because_values_are_few_are_not_copies() {
    let rows = csv("age,kind,size,y", 900, |_, dice| {
        let age = dice.below(40);
        format!(
            "{age},k{},{},{}",
            dice.below(3),
            dice.below(2),
            age + dice.below(30) > 35
        )
    });
    Trial::new(&rows, json!([split(), model(json!({}))])).is_quiet();
    let in_two_units = csv("celsius,fahrenheit,wind,y", 900, |_, dice| {
        let heat = dice.below(200);
        format!(
            "{heat},{},{},{}",
            heat * 18 + 320,
            dice.below(30),
            heat + dice.below(200) > 200
        )
    });
    Trial::new(&in_two_units, json!([split(), model(json!({}))])).is_quiet();
}

#[test]
fn folds_searches_and_comparisons_follow_a_split_by_time() {
    let by_time = json!({"step": "split", "method": "time", "column": "day"});
    let search =
        model(json!({"algorithm": "tree", "search": [{"parameter": "depth", "values": [4, 9]}]}));
    let between = [
        json!({"id": "above", "step": "scale", "columns": ["a"]}),
        json!({"id": "above", "step": "sort", "keys": [{"column": "a"}]}),
        json!({"id": "above", "step": "sql", "query": "SELECT day, y FROM input WHERE a > -2 ORDER BY a"}),
    ];
    for step in between {
        let mut search = search.clone();
        search["input"] = json!("above");
        assert!(
            Trial::new(&walk("day", day), json!([by_time, step, search])).metric("cv_r2") < 0.3,
            "{step}"
        );
    }
    let compare = json!({"step": "compare_models", "target": "y", "algorithms": ["tree"]});
    let ranking = Trial::new(&walk("day", day), json!([by_time, compare])).table("last");
    assert!(ranking.column("r2").unwrap().floats()[0] < 0.3);
}

#[test]
fn a_query_keeps_the_split_of_the_rows_that_it_keeps() {
    let queries = [
        ("SELECT * FROM input", Some(100)),
        (
            "SELECT a * 2 AS a, y FROM (SELECT * FROM input) ORDER BY y",
            Some(100),
        ),
        ("SELECT a FROM input LIMIT 50", Some(10)),
        (
            "SELECT a FROM input UNION ALL SELECT b FROM input",
            Some(200),
        ),
        (
            "SELECT n, y FROM (SELECT shop, count(*) AS n FROM input GROUP BY shop) JOIN input USING (shop)",
            Some(100),
        ),
        (
            "SELECT a, sum(y) OVER (PARTITION BY shop) FROM input",
            Some(100),
        ),
        (
            "SELECT a FROM input own WHERE EXISTS (SELECT 1 FROM data WHERE a = own.a)",
            Some(100),
        ),
        (
            "SELECT y FROM (VALUES (1)) t, (VALUES (2)) u, input",
            Some(100),
        ),
        ("SELECT shop, avg(y) FROM input GROUP BY shop", None),
    ];
    for (query, tested) in queries {
        let steps = json!([split(), {"step": "sql", "query": query}]);
        assert_eq!(
            Trial::new(&sound(), steps).table("last").test_rows(),
            tested,
            "{query}"
        );
    }
}

#[test]
fn format_1_keeps_its_splits_and_is_warned() {
    let mut subjects = Trial::in_format(1, &patients(), json!([model(json!({}))]));
    assert!(subjects.warns("“patient” names a subject").metric("r2") > 0.7);
    assert!(subjects.accept("Keep each subject").metric("r2") < 0.3);

    let by_time = json!({"step": "split", "method": "time", "column": "day"});
    let mut folds = Trial::in_format(
        1,
        &walk("day", day),
        json!([by_time, model(json!({"folds": 4}))]),
    );
    assert!(folds.warns("the folds are shuffled").metric("cv_r2") > 0.8);
    assert!(folds.accept("Let the folds").metric("cv_r2") < 0.3);

    let query = json!({"id": "query", "step": "sql", "query": "SELECT day, a, y FROM input"});
    let steps = json!([by_time, query, model(json!({"input": "query"}))]);
    let mut lost = Trial::in_format(1, &walk("day", day), steps);
    assert!(lost.warns("The split above is lost").metric("r2") > 0.8);
    assert!(lost.accept("Keep the split").metric("r2") < 0.3);
}
