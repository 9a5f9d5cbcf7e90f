use super::*;

/// Runs steps below a split, and then a model on the last of them.
fn below_a_split(steps: Json) -> Trial {
    let mut steps = steps.as_array().unwrap().clone();
    steps.last_mut().unwrap()["id"] = json!("above");
    steps.insert(
        0,
        json!({"id": "split", "step": "split", "method": "every_nth"}),
    );
    steps.push(model(json!({"input": "above"})));
    Trial::new(&sound(), steps.into())
}

fn means(of: &str, input: &str) -> Json {
    json!({"id": "means", "step": "group", "input": input, "by": ["shop"], "measures": [{"statistic": "mean", "columns": [of], "name": "usual"}]})
}

fn window(function: &str, column: &str) -> Json {
    json!({"step": "window", "function": function, "columns": [column], "per": ["shop"]})
}

fn selecting(column: &str) -> Json {
    json!([{"step": "sql", "query": format!("SELECT a, y, {column} FROM input own")}])
}

fn join() -> Json {
    json!({"step": "join", "input": "split", "other": "means", "keep": "left"})
}

#[test]
fn a_summary_of_the_target_over_test_rows_is_named_and_voids_the_score() {
    let query = "SELECT a, y, usual FROM input JOIN (SELECT shop, max(y) - 1 AS usual FROM data GROUP BY 1) USING (shop)";
    let cases = [
        (json!([means("y", "split"), join()]), "usual"),
        (
            json!([means("y", "data"), join(), {"step": "formula", "name": "usual", "formula": "usual - a"}]),
            "usual",
        ),
        (json!([{"step": "sql", "query": query}]), "usual"),
        (
            selecting("avg(y) OVER (PARTITION BY shop) AS usual"),
            "usual",
        ),
        (
            selecting("(SELECT avg(y) FROM input WHERE shop = own.shop) AS usual"),
            "usual",
        ),
        (json!([window("share", "y")]), "y_share"),
        (json!([window("rank", "y")]), "y_rank"),
    ];
    for (steps, name) in cases {
        let mut trial = below_a_split(steps);
        assert!(
            !trial
                .warns(&format!("“{name}” is worked out from “y” over all rows"))
                .assessment()
                .reliable
        );
        trial.accept("Leave it out").is_quiet();
        assert!(trial.assessment().reliable);
    }
}

#[test]
fn what_is_made_from_the_target_is_named() {
    let band = json!({"step": "bin", "column": "y", "method": "edges", "edges": [{"at": 3}], "name": "band"});
    let cases = [
        (
            json!([{"step": "kmeans", "columns": ["y", "b"]}]),
            "cluster",
        ),
        (
            json!([band, {"step": "one_hot", "columns": ["band"]}]),
            "band",
        ),
        (
            json!([{"step": "pca", "columns": ["y", "b"], "components": 1, "keep": true}]),
            "PC1",
        ),
        (json!([window("moving_mean", "y")]), "y_moving_mean"),
        (
            json!([{"step": "sql", "query": "SELECT a, y, b + y / 100 AS c FROM input"}]),
            "c",
        ),
    ];
    for (steps, name) in cases {
        let mut trial = below_a_split(steps);
        trial.warns(&format!("“{name}” may give “y” away: it is made from it"));
        trial.accept("Leave it out").is_quiet();
    }
}

#[test]
fn a_feature_that_reads_the_test_rows_is_named() {
    below_a_split(json!([window("rank", "a")])).warns("“a_rank” depends on the test rows");
    below_a_split(selecting("rank() OVER (ORDER BY a) AS place"))
        .warns("“place” depends on the test rows");
    below_a_split(json!([window("share", "b")])).warns("“b_share” depends on the test rows");
    below_a_split(json!([means("a", "split"), join()])).warns("“usual” depends on the test rows");
}

#[test]
fn a_target_that_is_a_formula_of_the_features_is_named() {
    let formula = json!({"step": "formula", "name": "y", "formula": "a / (9 + b) > 0"});
    below_a_split(json!([formula, {"step": "scale"}])).warns("“y” is worked out from “a” and “b”");
    let in_the_file: [fn(f64, f64) -> f64; 3] = [|a, b| a + 3.0 * b, |a, b| a * b, |a, b| a / b];
    for formula in in_the_file {
        let rows = csv("a,b,c,y", 300, |_, dice| {
            let [a, b, c] = [(); 3].map(|()| 6.0 + dice.normal());
            format!("{a},{b},{c},{:.3}", formula(a, b))
        });
        Trial::new(&rows, json!([model(json!({}))])).warns("exactly a formula of “a” and “b”,");
    }
}

#[test]
fn a_near_copy_of_the_target_is_named() {
    type Copier = fn(f64, &mut Dice) -> String;
    let copies: [(bool, Copier); 5] = [
        (true, |y, dice| {
            format!("k{}", (y > 0.0) != (dice.below(25) == 0))
        }),
        (true, |y, dice| {
            (f64::from(y > 0.0) * 9.0 + dice.normal()).to_string()
        }),
        (true, |y, dice| {
            if y > 0.0 {
                day(dice.below(900))
            } else {
                String::new()
            }
        }),
        (false, |y, dice| (y + 0.1 * dice.normal()).exp().to_string()),
        (false, |y, _| format!("band {}", y.round())),
    ];
    for (as_classes, copy) in copies {
        let rows = csv("a,copy,y", 600, |_, dice| {
            let y = dice.normal();
            let shown = if as_classes {
                (y > 0.0).to_string()
            } else {
                y.to_string()
            };
            format!("{},{},{shown}", dice.normal(), copy(y, dice))
        });
        Trial::new(&rows, json!([model(json!({}))])).warns("“copy” may give “y” away");
    }
}

#[test]
fn test_rows_that_are_chosen_or_changed_by_their_target_are_told() {
    let cases = [
        json!([{"step": "outliers", "columns": ["y"], "factor": 0.5}]),
        json!([{"step": "filter", "conditions": [{"column": "y", "test": "below", "value": "2"}]}]),
        json!([{"step": "top", "by": "y", "count": 400}]),
        json!([{"step": "sql", "query": "SELECT a, y FROM input WHERE abs(y) < 3"}]),
        json!([{"step": "sql", "query": "SELECT a, y FROM input ORDER BY y LIMIT 400"}]),
        json!([{"step": "sql", "query": "SELECT a, y FROM input QUALIFY rank() OVER (ORDER BY y) < 400"}]),
    ];
    for steps in cases {
        below_a_split(steps).warns("goes by “y”, and dropped");
    }
    let cap = json!({"step": "outliers", "columns": ["y"], "factor": 0.5, "action": "cap"});
    below_a_split(json!([cap])).warns("capped “y” in the test rows");
}

#[test]
fn sound_steps_draw_no_warning() {
    let training = json!({"id": "training", "step": "filter", "conditions": [{"column": "split", "value": "train"}]});
    let cases = [
        json!([training, means("y", "training"), join()]),
        json!([window("lag", "y")]),
        json!([window("lag", "y"), window("moving_mean", "y_lag")]),
        selecting("lag(y) OVER (PARTITION BY shop)"),
        json!([window("total", "b")]),
        json!([window("lag", "b"), {"step": "drop_missing"}, {"step": "remove_duplicates"}]),
        json!([{"step": "kmeans", "columns": ["a", "b"]}]),
        json!([{"step": "outliers", "columns": ["a"], "factor": 1}]),
        json!([{"step": "formula", "name": "y", "formula": "y * 2"}, {"step": "scale"}]),
        json!([{"step": "sql", "query": "SELECT a, y FROM input WHERE b < 1 AND y IS NOT NULL ORDER BY y"}]),
    ];
    for steps in cases {
        below_a_split(steps).is_quiet();
    }
}

#[test]
fn summaries_of_one_column_may_predict_each_other() {
    let measures = json!([{"statistic": "max", "columns": ["y"], "name": "y"}, {"statistic": "mean", "columns": ["y"]}]);
    let group = json!({"step": "group", "by": ["shop"], "measures": measures});
    let query =
        json!({"step": "sql", "query": "SELECT max(y) AS y, avg(y) FROM input GROUP BY shop"});
    for step in [group, query] {
        let trial = below_a_split(json!([step]));
        assert!(
            trial
                .warnings()
                .iter()
                .all(|note| !note.text.contains("“y”")),
            "{:?}",
            trial.warnings()
        );
    }
}
