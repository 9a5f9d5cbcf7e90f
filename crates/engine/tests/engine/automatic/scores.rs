use super::*;
use learn::Target;
use learn::metrics::roc_auc;

/// The ROC AUC of the scores that the table gives its training rows.
fn in_training(trial: &mut Trial) -> f64 {
    let table = trial.table("last").training();
    let values = table
        .column("y")
        .unwrap()
        .values()
        .map(|y| f64::from(y.label() == "yes"))
        .collect();
    let chances = Vec::from_iter(
        numbers(&table, "probability_yes")
            .into_iter()
            .flat_map(|p| [1.0 - p, p]),
    );
    roc_auc(&Target { values, classes: 2 }, &chances)
}

#[test]
fn no_row_is_scored_by_a_model_that_saw_it() {
    let dice = &mut fastrand::Rng::with_seed(6);
    let table = |_| {
        rows("day,a,b,y", 600, |row| {
            format!(
                "{row},{:.3},{:.3},{}",
                dice.f64(),
                dice.f64(),
                ["no", "yes"][dice.usize(..2)]
            )
        })
    };
    let tables = Vec::from_iter((0..8).map(table));
    // One table's area is 0.5 give or take 0.04, so it is their mean that tells.
    let on_average = |settings: Json| {
        let areas = Vec::from_iter(
            tables
                .iter()
                .map(|noise| in_training(&mut automatic(noise, settings.clone()))),
        );
        assert!(stats::mean(&areas) < 0.55, "{settings}: {areas:?}");
    };
    on_average(json!({}));
    on_average(json!({"split": "time", "split_by": "day"}));
    on_average(json!({"algorithm": "forest", "trees": 20, "out_of_fold": true}));
    let mut forest = automatic(&tables[0], json!({"algorithm": "forest"}));
    assert!(in_training(&mut forest) > 0.99);
    let tested = forest.metric("roc_auc");
    assert!(in_training(forest.accept("Score them by folds")) < 0.65);
    assert_eq!(forest.metric("roc_auc"), tested);
}

#[test]
fn chances_are_near_the_true_ones() {
    let table = automatic(&customers(2000), json!({})).table("last");
    let (a, chances) = (numbers(&table, "a"), numbers(&table, "probability_yes"));
    let miss = |row: usize| {
        let north = table.column("side").unwrap().get(row).label() == "north";
        (chances[row] - 1.0 / (1.0 + (-2.0 * a[row] - f64::from(north)).exp())).abs()
    };
    let average = (0..table.rows).map(miss).sum::<f64>() / table.rows as f64;
    assert!(average < 0.04, "{average}");
}

#[test]
fn intervals_hold_nine_in_ten_where_the_noise_is_small_and_where_it_is_large() {
    let dice = &mut fastrand::Rng::with_seed(7);
    let csv = rows("x,y", 6000, |_| {
        let x = 1.0 + 9.0 * dice.f64();
        format!("{x:.3},{:.3}", 10.0 * x + x * normal(dice))
    });
    let steps = json!([{"step": "split", "percent": 60}, {"step": "model", "target": "y"}]);
    let mut trial = Trial::new(&csv, steps);
    assert!(
        (0.88..0.93).contains(&trial.metric("coverage")),
        "{}",
        trial.metric("coverage")
    );
    let table = trial.table("last");
    let [x, y, low, high] =
        ["x", "y", "predicted_low", "predicted_high"].map(|name| numbers(&table, name));
    for range in [1.0..4.0, 7.0..10.0] {
        let own = Vec::from_iter((0..table.rows).filter(|row| range.contains(&x[*row])));
        let share = own
            .iter()
            .filter(|row| (low[**row]..=high[**row]).contains(&y[**row]))
            .count() as f64
            / own.len() as f64;
        assert!((0.86..0.94).contains(&share), "{range:?}: {share}");
    }
}

#[test]
fn the_costs_of_mistakes_choose_the_threshold() {
    let plain = automatic(&customers(600), json!({}));
    let mut wary = automatic(
        &customers(600),
        json!({"false_alarm_cost": 1, "miss_cost": 9}),
    );
    wary.notes("The costs put the threshold at 10%");
    assert!(wary.metric("recall") > 0.95 && plain.metric("recall") < 0.9);
    let named = automatic(
        &customers(600),
        json!({"algorithm": "logistic", "false_alarm_cost": 1, "miss_cost": 9}),
    );
    assert!(named.metric("recall") > 0.93);
}

#[test]
fn the_group_where_it_does_worst_is_named() {
    let dice = &mut fastrand::Rng::with_seed(8);
    let csv = rows("x,shop,y", 450, |row| {
        let (x, shop) = (dice.f64(), ["a", "b", "c"][row % 3]);
        format!(
            "{x:.3},{shop},{:.3}",
            10.0 * x + normal(dice) * if shop == "b" { 3.0 } else { 0.3 }
        )
    });
    let found = lines(&automatic(&csv, json!({})), "Weak spots");
    assert!(
        found.len() == 1 && found[0].starts_with("shop = b|150|"),
        "{found:?}"
    );
}

#[test]
fn reasons_add_up_to_the_scores_in_the_models_table() {
    let model = json!({"id": "model", "step": "model", "target": "y"});
    let mut all = Trial::new(
        &customers(300),
        json!([model, {"step": "reasons", "model": "model", "pushes": true}]),
    );
    let (table, scored) = (
        all.table("last"),
        numbers(&all.table("model"), "probability_yes"),
    );
    assert_eq!(numbers(&table, "probability_yes"), scored);
    let parts = ["baseline", "push_a", "push_b", "push_side"].map(|name| numbers(&table, name));
    for (row, chance) in scored.iter().enumerate() {
        let sum: f64 = parts.iter().map(|part| part[row]).sum();
        assert!((sum - (chance / (1.0 - chance)).ln()).abs() < 1e-9);
    }

    // The model's own table, filtered, has its rows known again.
    let filter = json!({"step": "filter", "input": "model", "conditions": [{"column": "a", "test": "at_least", "value": "0"}]});
    let mut top = Trial::new(
        &customers(300),
        json!([model, filter, {"step": "reasons", "model": "model", "top": 2}]),
    );
    let table = top.table("last");
    assert_eq!(
        numbers(&table, "probability_yes")[0],
        stats::greatest(scored)
    );
    assert!(
        table
            .column("reason_1")
            .unwrap()
            .get(0)
            .label()
            .starts_with("▲ a = ")
    );
    assert!(table.find("predicted_2").is_none());
    top.is_quiet();
}
