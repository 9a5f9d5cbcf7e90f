use super::*;
use notebook::result::Decisions;

/// About one row in 25 is of the first label.
fn skewed([rare, common]: [&str; 2]) -> String {
    csv("a,b,y", 2500, |_, dice| {
        let a = dice.normal();
        format!(
            "{a},{},{}",
            dice.normal(),
            if a + dice.normal() > 2.5 {
                rare
            } else {
                common
            }
        )
    })
}

fn positive(trial: &Trial) -> String {
    let Decisions::Model(plan) = &trial.result().decisions else {
        panic!("no plan")
    };
    plan.positive.clone().unwrap()
}

#[test]
fn the_rare_class_is_positive_unless_the_labels_say_otherwise() {
    let cases = [
        (["fraud", "ok"], "fraud"),
        (["sick", "healthy"], "sick"),
        (["F", "M"], "F"),
        (["1", "2"], "1"),
        (["No", "Yes"], "Yes"),
        (["0", "1"], "1"),
        (["not paid", "paid"], "paid"),
        (["none", "flu"], "flu"),
    ];
    let steps = json!([model(json!({"algorithm": "logistic"}))]);
    for (labels, wanted) in cases {
        assert_eq!(
            positive(&Trial::new(&skewed(labels), steps.clone())),
            wanted
        );
    }
    let mut old = Trial::in_format(1, &skewed(["fraud", "ok"]), steps);
    assert_eq!(positive(old.warns("those of “ok”, the common class")), "ok");
    assert_eq!(positive(old.accept("Use “fraud”")), "fraud");
}

#[test]
fn balancing_finds_the_rare_class() {
    for algorithm in ["forest", "boosting", "tree", "logistic", "naive_bayes"] {
        let settings = json!({"algorithm": algorithm, "trees": 60});
        let mut trial = Trial::new(&skewed(["fraud", "ok"]), json!([split(), model(settings)]));
        assert!(trial.metric("recall") < 0.45, "{algorithm}");
        assert!(
            trial.accept("Balance").metric("recall") > 0.6,
            "{algorithm}"
        );
        assert!(trial.metric("precision") > 0.1, "{algorithm}");
    }
}

#[test]
fn a_number_that_is_a_code_is_a_category_or_is_named() {
    let effects = Dice::new(2).normals(30);
    let rows = |name: &str| {
        csv(&format!("{name},y"), 900, |_, dice| {
            let at = dice.below(30);
            format!(
                "{},{:.4}",
                10_000 + 137 * at,
                effects[at] + 0.3 * dice.normal()
            )
        })
    };
    let steps = json!([split(), model(json!({"algorithm": "ridge"}))]);
    for name in ["postcode", "ZIP Code", "storeId"] {
        let mut trial = Trial::new(&rows(name), steps.clone());
        trial.is_quiet();
        assert!(
            trial.metric("r2") > 0.8 && trial.accept("They are amounts").metric("r2") < 0.2,
            "{name}"
        );
    }
    for (format, name) in [(2, "where"), (1, "zip")] {
        let mut trial = Trial::in_format(format, &rows(name), steps.clone());
        assert!(
            trial
                .warns(&format!("“{name}” look like codes"))
                .metric("r2")
                < 0.2
        );
        assert!(trial.accept("Take them as categories").metric("r2") > 0.8);
    }
}

#[test]
fn that_a_value_is_missing_is_a_feature() {
    let rows = csv("a,y", 2000, |_, dice| {
        let is_ill = dice.below(2) == 0;
        let is_missing = dice.below(10) < if is_ill { 7 } else { 1 };
        format!(
            "{},{is_ill}",
            if is_missing {
                String::new()
            } else {
                dice.normal().to_string()
            }
        )
    });
    let steps = json!([model(json!({"algorithm": "logistic"}))]);
    let trial = Trial::new(&rows, steps.clone());
    let gap = trial.assessment().coefficients.last().unwrap();
    assert_eq!(gap.term, "a = missing");
    assert!(gap.estimate > 2.0, "{gap:?}");
    assert!(trial.metric("roc_auc") > 0.75, "{:?}", trial.result());
    let mut old = Trial::in_format(1, &rows, steps);
    assert!(
        old.warns("Which values are missing in “a”")
            .metric("roc_auc")
            < 0.65
    );
    assert_eq!(
        old.accept("Learn from what is missing").metric("roc_auc"),
        trial.metric("roc_auc")
    );
}

#[test]
fn the_winner_is_trained_with_the_comparisons_seed_and_split() {
    for (format, rows) in [(2, sound()), (2, walk("day", day)), (1, walk("day", day))] {
        let compare =
            json!({"step": "compare_models", "target": "y", "seed": 9, "algorithms": ["tree"]});
        let mut trial = Trial::in_format(format, &rows, json!([compare]));
        let compared = trial.table("last").column("r2").unwrap().floats()[0];
        trial.accept("Train ");
        trial.notebook.cells[1]
            .settings
            .insert("folds".into(), json!(5));
        trial.session.run(&trial.notebook);
        assert_eq!(trial.metric("cv_r2"), compared);
    }
}

#[test]
fn a_subjects_age_is_not_a_code() {
    let levels = Dice::new(5).normals(40);
    let rows = csv("patient,age,y", 1200, |n, dice| {
        let patient = n % 40;
        format!(
            "{patient},{},{:.3}",
            30 + patient * 7 % 53,
            5.0 * levels[patient] + dice.normal()
        )
    });
    let trial = Trial::new(&rows, json!([model(json!({"algorithm": "ridge"}))]));
    assert!(
        trial
            .warnings()
            .iter()
            .all(|note| !note.text.contains("codes"))
    );
}

#[test]
fn an_amount_that_is_often_zero_is_not_a_code() {
    let rows = csv("porch,y", 1200, |_, dice| {
        let porch = dice.below(2) * (20 + dice.below(150));
        format!("{porch},{:.3}", 2.0 * f64::from(porch > 0) + dice.normal())
    });
    Trial::new(
        &rows,
        json!([split(), model(json!({"algorithm": "ridge"}))]),
    )
    .is_quiet();
}
