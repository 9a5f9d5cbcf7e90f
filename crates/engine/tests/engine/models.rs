use super::*;
use notebook::protocol::{Reply, Request};
use notebook::steps::Algorithm;
use quern_engine::session::Payload;

/// Every fifth row is a test row, and those come from `test_seed`.
fn people(test_seed: u64) -> String {
    let mut dice = [
        fastrand::Rng::with_seed(0),
        fastrand::Rng::with_seed(test_seed),
    ];
    let row = |n: usize| {
        let (dice, spread) = if n.is_multiple_of(5) {
            (&mut dice[1], test_seed as usize)
        } else {
            (&mut dice[0], 1)
        };
        let age = dice.usize(20..40 + 30 * spread);
        let city = dice.usize(..3 + spread);
        let height = if dice.u8(..8) == 0 {
            String::new()
        } else {
            format!("{:.1}", 150.0 + 40.0 * dice.f64())
        };
        let pay = age * 2 + city * 9 + dice.usize(..40);
        format!("\n{age},{height},c{city},{pay},{}", pay > 125)
    };
    "age,height,city,pay,rich".to_owned() + &(1..=300).map(row).collect::<String>()
}

fn pipeline(model: Json) -> Json {
    json!([
        {"step": "split", "method": "every_nth"},
        {"step": "outliers", "columns": ["age"], "method": "percentile", "action": "cap"},
        {"step": "fill_missing", "columns": ["height"], "method": "mean", "per": ["city"]},
        {"step": "merge_rare", "columns": ["city"]},
        {"step": "bin", "column": "age", "method": "quantiles"},
        {"step": "one_hot", "columns": ["city"]},
        {"step": "scale", "columns": ["age", "height"]},
        {"step": "pca", "columns": ["age", "height"], "components": 1, "keep": true},
        model
    ])
}

fn model_of(algorithm: Algorithm) -> Json {
    let (target, other) = if algorithm.suits(true) {
        ("rich", "pay")
    } else {
        ("pay", "rich")
    };
    let no_counts = ["age", "height", "PC1"]
        .into_iter()
        .filter(|_| algorithm == Algorithm::Multinomial);
    let ignored = Vec::from_iter(no_counts.chain([other]));
    json!({"id": "model", "step": "model", "target": target, "ignore": ignored, "algorithm": algorithm.id(), "trees": 12, "folds": 3})
}

#[test]
fn changing_the_test_rows_changes_no_learned_value() {
    let in_format_1 = Algorithm::ALL.iter().map(|algorithm| (*algorithm, 1));
    for (algorithm, format) in in_format_1.chain([(Algorithm::Auto, 2)]) {
        let [a, b] = [1, 4].map(|seed| {
            trial::Trial::in_format(format, &people(seed), pipeline(model_of(algorithm)))
                .session
                .output("model")
                .unwrap()
        });
        assert_eq!(
            a.model.as_ref().unwrap().model,
            b.model.as_ref().unwrap().model,
            "{algorithm}"
        );
        assert_eq!(
            a.table.training().columns,
            b.table.training().columns,
            "{algorithm}"
        );
        let (validated, tested): (Vec<_>, Vec<_>) = a
            .result
            .metrics
            .iter()
            .zip(&b.result.metrics)
            .partition(|(metric, _)| metric.0.starts_with("cv_"));
        assert!(
            !validated.is_empty()
                && validated.iter().all(|(a, b)| a == b)
                && tested.iter().any(|(a, b)| a != b),
            "{algorithm}"
        );
    }
}

#[test]
fn comparing_leaves_the_test_rows_untouched() {
    let compare = json!({"step": "compare_models", "target": "pay", "ignore": ["rich"], "algorithms": ["tree", "ridge", "neighbours"]});
    let [a, b] =
        [1, 4].map(|seed| table(&mut run(&people(seed), pipeline(compare.clone())), "last"));
    assert_eq!(
        (a.columns[0].get(0), &a.columns),
        (Value::Text("ridge regression"), &b.columns)
    );
}

#[test]
fn cross_validation_learns_the_steps_again_in_each_fold() {
    let rows: String = (0..200).map(|n| format!("\n{n},k{}", n % 100)).collect();
    let mut session = run(
        &format!("id,key{rows}"),
        json!([{"step": "split", "method": "every_nth", "every": 100}, {"step": "category_index", "columns": ["key"]}]),
    );
    let lineage = session.output("last").unwrap().lineage.clone();
    let base = lineage.learning_base().unwrap().training();
    let held_out: Vec<bool> = base.columns[0]
        .wholes()
        .iter()
        .map(|id| id % 100 < 50)
        .collect();
    let fold = lineage.relearn(&base, &held_out).unwrap();
    // 49 keys are left to learn from, so every held-out key is the unseen one, 49.
    assert!(
        fold.column("key")
            .unwrap()
            .wholes()
            .iter()
            .zip(&held_out)
            .all(|(key, held_out)| (*key == 49) == *held_out)
    );
}

#[test]
fn a_search_picks_the_best_parameters() {
    let model = json!({"step": "model", "target": "pay", "ignore": ["rich"], "algorithm": "ridge", "search": [{"parameter": "alpha", "values": [1e6, 1, 1e4]}]});
    assert_noted(
        run(&people(1), json!([model])).result("last").unwrap(),
        "The search chose alpha 1,",
    );
}

#[test]
fn predicting_a_raw_file_replays_the_steps_with_their_learned_values() {
    let mut steps = pipeline(model_of(Algorithm::Logistic))
        .as_array()
        .unwrap()
        .clone();
    steps.extend([
        json!({"id": "flow", "step": "predict", "model": "model"}),
        json!({"id": "new", "step": "sql", "query": "SELECT city, height, age FROM data LIMIT 20"}),
        json!({"id": "scored", "step": "predict", "model": "model", "input": "new"}),
        json!({"id": "lacking", "step": "sql", "query": "SELECT city FROM data"}),
        json!({"step": "predict", "model": "model", "input": "lacking"}),
    ]);
    let mut session = run(&people(1), steps.into());
    let [trained, flow, scored] = ["model", "flow", "scored"].map(|id| {
        table(&mut session, id)
            .head(20)
            .column("probability_true")
            .unwrap()
            .clone()
    });
    assert_eq!([&flow, &scored], [&trained; 2]);
    assert!(
        session
            .result("last")
            .unwrap()
            .problem
            .as_ref()
            .unwrap()
            .message
            .starts_with("The model needs “age” and “height”")
    );
}

#[test]
fn hopeless_models_are_refused_before_training() {
    let model = |csv: &str, settings: Json, expected: &str| {
        let mut step = json!({"step": "model", "target": "y"});
        step.as_object_mut()
            .unwrap()
            .extend(settings.as_object().unwrap().clone());
        refused(csv, json!([step]), expected);
    };
    model("x,y\n1,2\n2,3\n3,4", json!({}), "needs at least 4");
    model(
        &format!("x,y{}", "\n1,a".repeat(20)),
        json!({}),
        "is a in every training row",
    );
    model(
        &format!("x,y{}", "\n1,2.5".repeat(20)),
        json!({}),
        "nothing to learn",
    );
    model(
        &format!("x,y{}", "\n1,a\n2,b".repeat(9)),
        json!({"algorithm": "ridge"}),
        "holds classes",
    );
    let long: String = (0..60_000).map(|n| format!("\n{n},{}", n % 977)).collect();
    model(
        &format!("x,y{long}"),
        json!({"algorithm": "forest", "trees": 5000, "depth": 40, "min_leaf": 1}),
        "The forest would need about",
    );
}

#[test]
fn doubtful_setups_are_warned_of() {
    let rows: String = (0..200)
        .map(|n| {
            format!(
                "\n{n},{},{},{}",
                n * 7 % 13,
                if n % 10 == 0 { "paid" } else { "open" },
                n % 10 == 0
            )
        })
        .collect();
    let session = run(
        &format!("id,x,status,y{rows}"),
        json!([{"step": "scale", "columns": ["x"]}, {"step": "model", "target": "y", "trees": 5}]),
    );
    [
        "learned from all rows",
        "“id” looks like an id",
        "“status” may give “y” away",
        "classes are skewed",
        "Set 20%",
        "One-hot encoded status",
    ]
    .iter()
    .for_each(|note| assert_noted(session.result("last").unwrap(), note));
}

#[test]
fn a_one_hot_target_is_not_predicted_from_its_fellows() {
    let session = run(
        &people(1),
        json!([{"step": "one_hot", "columns": ["city"]}, {"step": "model", "target": "city=c0", "algorithm": "tree"}]),
    );
    assert!(
        session
            .result("last")
            .unwrap()
            .summary
            .ends_with("from 4 columns")
    );
}

/// Runs as the page does, and counts the tasks that go to training workers.
fn with_workers(session: &mut Session, notebook: &Notebook, trainers: usize) -> usize {
    let (tasks, mut count) = (std::cell::RefCell::new(vec![]), 0);
    let emit = |reply: Reply, bytes: Option<Vec<u8>>| {
        tasks
            .borrow_mut()
            .extend(if let Reply::Train { job, part, .. } = reply {
                Some((job, part, bytes.unwrap()))
            } else {
                None
            })
    };
    session.handle(
        Request::Run {
            revision: 1,
            notebook: notebook.to_json(),
            stopped: vec![],
            trainers,
        },
        Payload::None,
        &emit,
    );
    while session.advance(&emit) || !tasks.borrow().is_empty() {
        assert!(tasks.borrow().len() <= trainers);
        let Some((job, part, task)) = tasks.borrow_mut().pop() else {
            continue;
        };
        count += 1;
        session.handle(
            Request::Trained { job, part },
            Payload::Bytes(learn::task::run(&task, &mut |_| {})),
            &emit,
        );
    }
    count
}

#[test]
fn results_do_not_depend_on_the_number_of_workers() {
    let [one, five] = [1, 5].map(|trainers| {
        let mut session = session_with(people(1));
        (
            with_workers(
                &mut session,
                &notebook(json!([model_of(Algorithm::Forest)])),
                trainers,
            ),
            table(&mut session, "model").columns,
        )
    });
    assert_eq!((one.0 + 4, one.1), five);
}

#[test]
fn moving_the_threshold_trains_nothing() {
    let mut session = session_with(people(1));
    let mut notebook = notebook(json!([model_of(Algorithm::Forest)]));
    with_workers(&mut session, &notebook, 2);
    let before = session.result("model").unwrap().metrics.clone();
    notebook.cells[1]
        .settings
        .insert("threshold".into(), json!(0.1));
    assert_eq!(with_workers(&mut session, &notebook, 2), 0);
    assert_ne!(session.result("model").unwrap().metrics, before);
}

#[test]
fn a_tree_speaks_in_the_units_that_a_column_had_before_scaling() {
    let rows: String = (0..100)
        .map(|n| format!("\n{},{}", [20, 30, 50, 60][n % 4], n % 4 >= 2))
        .collect();
    let scale = |method: &str| json!({"step": "scale", "method": method});
    let tree = json!({"step": "model", "target": "old", "algorithm": "tree"});
    let session = run(
        &format!("age,old{rows}"),
        json!([scale("standard"), scale("min_max"), tree]),
    );
    let drawn = session
        .result("last")
        .unwrap()
        .sections
        .iter()
        .find(|section| section.title == "Tree")
        .unwrap();
    assert!(format!("{drawn:?}").contains("age > 40? yes"));
}

#[test]
fn a_category_that_fixes_the_number_and_a_near_id_are_warned_of() {
    let row = |n: usize| {
        format!(
            "\no{},{},{}",
            n.min(195),
            ["tea", "rice", "oil"][n % 3],
            [1.1, 20.7, 7.3][n % 3]
        )
    };
    let csv = format!(
        "order,product,price{}",
        (0..200).chain(0..4).map(row).collect::<String>()
    );
    let session = run(&csv, json!([{"step": "model", "target": "price"}]));
    let result = session.result("last").unwrap();
    assert_noted(result, "“product” may give “price” away");
    assert_noted(result, "“order” looks like an id");
    assert!(
        result.summary.starts_with("Test R² 1, RMSE 0 "),
        "{}",
        result.summary
    );
}
