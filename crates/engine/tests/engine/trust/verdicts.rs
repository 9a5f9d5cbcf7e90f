use super::*;

/// How many of so many targets of pure noise are called reliable.
fn lucky_runs(
    runs: u64,
    rows: usize,
    algorithm: &str,
    noise: fn(usize, &[f64], &mut Dice) -> String,
) -> usize {
    let is_lucky = |seed: &u64| {
        let mut dice = Dice::new(seed + 1000 * rows as u64);
        let own = dice.normals(3 * rows);
        let text = csv("patient,a,b,y", rows, |n, _| noise(n, &own, &mut dice));
        let trial = Trial::new(
            &text,
            json!([model(
                json!({"algorithm": algorithm, "trees": 5, "seed": seed})
            )]),
        );
        let result = trial.session.result("last").unwrap();
        result
            .assessment
            .as_ref()
            .is_some_and(|assessment| assessment.reliable)
    };
    (0..runs).filter(is_lucky).count()
}

#[test]
fn noise_is_called_reliable_at_most_once_in_twenty() {
    fn plain(dice: &mut Dice, y: impl std::fmt::Display) -> String {
        format!(",{},{},{y}", dice.normal(), dice.normal())
    }
    type Row = fn(usize, &[f64], &mut Dice) -> String;
    let kinds: [([&str; 2], Row); 6] = [
        (["forest", "logistic"], |n, own, dice| {
            plain(dice, own[n] > 0.0)
        }),
        (["tree", "logistic"], |n, own, dice| {
            plain(dice, own[n] > 1.0)
        }),
        (["forest", "naive_bayes"], |n, own, dice| {
            plain(dice, format!("c{}", (own[n] * 1e3).abs() as usize % 4))
        }),
        (["forest", "ridge"], |n, own, dice| plain(dice, own[n])),
        (["neighbours", "least_squares"], |n, own, dice| {
            plain(dice, (2.0 * own[n]).exp())
        }),
        (["forest", "logistic"], |n, own, dice| {
            let [a, b, y] = [0, 1, 2].map(|at| own[n / 4 * 3 + at]);
            format!("p{},{},{b},{}", n / 4, a + 0.1 * dice.normal(), y > 0.0)
        }),
    ];
    for (kind, (algorithms, noise)) in kinds.into_iter().enumerate() {
        let mut lucky = 0;
        for rows in [24, 50, 120, 400] {
            lucky += lucky_runs(25, rows, algorithms[0], noise)
                + lucky_runs(25, rows + 1, algorithms[1], noise);
        }

        assert!(lucky <= 10, "kind {kind}: {lucky} of 200");
    }
}

#[test]
fn a_sound_model_is_reliable_quiet_and_inside_its_intervals() {
    let trial = Trial::new(&sound(), json!([model(json!({}))]));
    trial.is_quiet();
    let Assessment {
        reliable,
        intervals,
        ..
    } = trial.assessment();
    assert!(*reliable && intervals.len() == 3);
    for each in intervals {
        assert!(
            (each.low..each.high).contains(&trial.metric(&each.metric)),
            "{each:?}"
        );
    }
}

#[test]
fn a_model_that_is_not_reliable_says_so() {
    let trial = Trial::new(&sound(), json!([model(json!({"features": ["b"]}))]));
    trial.warns("not shown to beat a naive guess");
    assert!(trial.assessment().verdict.ends_with("do not rely on it."));
    let compare = json!({"step": "compare_models", "target": "y", "features": ["b"], "algorithms": ["ridge", "tree"]});
    Trial::new(&sound(), json!([compare])).warns("does not clearly beat");
}

#[test]
fn one_methods_failure_is_one_row_of_the_comparison() {
    let header: String = (0..17).map(|at| format!("c{at},")).collect();
    let rows = csv(&format!("{header}y"), 600, |_, dice| {
        (0..17)
            .map(|_| format!("k{},", dice.below(99)))
            .collect::<String>()
            + &dice.normal().to_string()
    });
    let compare = json!({"step": "compare_models", "target": "y", "algorithms": ["ridge", "tree"], "folds": 4});
    let mut trial = Trial::new(&rows, json!([compare]));
    trial.warns("ridge regression has no score. With its categories spread out");
    let ranking = trial.table("last");
    let gaps = ["r2", "failure"].map(|name| ranking.column(name).unwrap().is_missing());
    assert_eq!(gaps, [[false, true], [true, false]]);
}

#[test]
fn p_values_are_withheld_where_they_would_be_false() {
    let with_gaps = csv("a,b,y", 200, |n, dice| {
        let a = if n % 9 == 0 {
            String::new()
        } else {
            dice.normal().to_string()
        };
        format!("{a},{},{}", dice.normal(), dice.normal())
    });
    let fit = model(json!({"algorithm": "least_squares"}));
    let has_p_values = |format: u64, rows: &str, steps: Json| {
        let trial = Trial::in_format(format, rows, steps);
        let is_shown = format!("{:?}", trial.result().sections).contains("\"p-value\"");
        assert_eq!(
            is_shown,
            trial
                .assessment()
                .coefficients
                .iter()
                .any(|each| each.p_value.is_some())
        );
        is_shown
    };
    for format in [1, 2] {
        assert!(!has_p_values(format, &with_gaps, json!([fit])));
        assert!(!has_p_values(
            format,
            &with_gaps,
            json!([split(), {"step": "fill_missing"}, {"step": "scale"}, fit])
        ));
        assert!(!has_p_values(format, &walk("day", day), json!([fit])));
        assert!(has_p_values(
            format,
            &with_gaps,
            json!([{"step": "drop_missing"}, {"step": "fill_missing"}, fit])
        ));
    }
}

#[test]
fn a_rare_class_is_told_of_but_balancing_is_offered_only_where_it_works() {
    let row = |n: usize| {
        format!(
            "\n{},{}",
            n * 37 % 101,
            ["no", "yes"][usize::from(n % 20 == 3)]
        )
    };
    let csv = format!("x,y{}", String::from_iter((0..400).map(row)));
    for (algorithm, is_offered) in [("logistic", true), ("extra_trees", false)] {
        let model = json!([{"step": "model", "target": "y", "algorithm": algorithm}]);
        let trial = Trial::new(&csv, model);
        let mut notes = trial.result().notes.iter();
        let note = notes.find(|note| note.text.contains("accuracy flatters"));
        assert_eq!(note.unwrap().action.is_some(), is_offered, "{algorithm}");
    }
}
