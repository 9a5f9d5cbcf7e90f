use super::*;

fn compare(csv: &str, mut settings: Json) -> Trial {
    for (key, value) in [("step", "compare_groups"), ("value", "x"), ("group", "g")] {
        settings[key] = json!(value);
    }
    one(csv, settings)
}

fn groups(sizes: &[usize], mut value: impl FnMut(usize, f64) -> f64) -> String {
    let all = Vec::from_iter(
        sizes
            .iter()
            .enumerate()
            .flat_map(|(at, size)| vec![at; *size]),
    );
    let dice = &mut fastrand::Rng::with_seed(1);
    rows("g,x", all.len(), |row| {
        format!(
            "{},{}",
            ["a", "b", "c"][all[row]],
            value(all[row], normal(dice))
        )
    })
}

#[test]
fn a_clear_difference_is_told_with_its_size_and_is_no_cause() {
    let mut trial = compare("g,x\na,1\na,2\na,3\nb,5\nb,7\nb,9\n,4", json!({}));
    let finding = trial.result().finding.clone().unwrap();
    assert_eq!(
        finding.plain,
        "The mean x is higher for b (7) than for a (2), by 5 (95% interval 0.84 to 9.16). Chance alone would rarely give such a gap."
    );
    assert!(finding.formal.contains("(Welch's t-test: t(2.94) = -3.873, p = 0.032; difference = -5, 95% CI [-9.16, -0.84]; Cohen's d = -3.16)."), "{}", finding.formal);
    trial
        .notes("Welch's t-test was chosen, since")
        .notes("not its cause")
        .notes("1 row with a missing value")
        .is_quiet();
}

#[test]
fn a_large_p_value_is_never_no_difference() {
    for (sizes, test) in [
        (&[30, 30][..], "auto"),
        (&[30, 30], "mann_whitney"),
        (&[20, 20, 20], "auto"),
    ] {
        let trial = compare(&groups(sizes, |_, noise| noise), json!({"test": test}));
        says(&trial, "The data cannot tell whether");
        assert!(
            !format!("{:?}", trial.result())
                .to_lowercase()
                .contains("no difference")
        );
        trial.is_quiet();
    }
}

#[test]
fn few_skewed_values_go_by_ranks_and_many_by_means() {
    let mut few = compare(
        &groups(&[14, 25], |_, noise| (1.5 * noise).exp()),
        json!({}),
    );
    few.notes("Mann-Whitney U test was chosen, since the values are too skewed")
        .is_quiet();
    few.accept("Compare the means anyway").warns("too skewed");
    few.accept("Compare by ranks").is_quiet();
    compare(&groups(&[500, 500], |_, noise| noise.exp()), json!({}))
        .notes("Welch's t-test was chosen")
        .is_quiet();
}

#[test]
fn unequal_spreads_are_named_only_where_they_do_harm() {
    let spread = |group: usize, noise: f64| noise * [2.0, 1.0][group];
    compare(&groups(&[60, 60], spread), json!({"test": "student"})).is_quiet();
    let mut unequal = compare(&groups(&[30, 120], spread), json!({"test": "student"}));
    unequal.warns("takes the groups' spreads to be equal");
    unequal.accept("Use Welch's test").is_quiet();
}

#[test]
fn a_test_for_two_groups_says_when_it_gets_three() {
    let trial = compare(
        &groups(&[9, 9, 9], |group, noise| {
            noise + 9.0 * f64::from(group == 1)
        }),
        json!({"test": "student"}),
    );
    trial.warns("is for two groups, and there are 3");
    says(&trial, "it is highest for b");
    assert!(
        trial
            .result()
            .finding
            .as_ref()
            .unwrap()
            .formal
            .ends_with("By Tukey's test, these were beyond chance: b above a and b above c.")
    );
}

#[test]
fn what_cannot_be_tested_is_refused_with_its_cure() {
    for (csv, test, expected) in [
        (
            "g,x\na,5\na,5\nb,5\nb,5",
            "auto",
            "“x” is the same in every row",
        ),
        ("g,x\na,5\na,6\nb,9", "auto", "“b” has only one row"),
        ("g,x\na,5\na,6\nb,", "auto", "only one group with values"),
        (
            "g,x\na,5\na,5\nb,6\nb,6",
            "student",
            "does not vary within any group",
        ),
        (
            "g,x\na,5\na,5\nb,6\nb,7\nc,1\nc,4",
            "welch_anova",
            "the same in every row of “a”",
        ),
        ("g,x\na,red\na,blue\nb,green", "auto", "have no order"),
        ("g,x\na,2024-01-01\nb,2024-01-02", "auto", "holds dates"),
    ] {
        refused(
            csv,
            json!([{"step": "compare_groups", "value": "x", "group": "g", "test": test}]),
            expected,
        );
    }
    refused(
        "g,x,w\na,1,1\nb,2,-9",
        json!([{"step": "compare_groups", "value": "x", "group": "g", "weight": "w"}]),
        "is -9 in row 2",
    );
}

#[test]
fn a_cross_table_marks_the_cells_that_stand_out() {
    let csv = rows("a,b", 300, |row| {
        format!(
            "{},{}",
            ["p", "q", "r"][row % 3],
            if row % 3 == 0 && row < 150 {
                "x"
            } else {
                ["x", "y", "z"][row / 3 % 3]
            }
        )
    });
    let trial = one(
        &csv,
        json!({"step": "cross_table", "rows": "a", "across": "b", "percent": "row"}),
    );
    let notebook::result::Block::Grid(grid) = &trial.result().sections[0].blocks[0] else {
        panic!()
    };
    assert_eq!(
        grid.rows[0],
        ["p", "▲ 67.0%", "▼ 16.0%", "▼ 17.0%", "100.0%", "100"]
    );
    says(
        &trial,
        "Of the rows with “p”, 67.0% have “x”, against 34.0% of the others.",
    );
}

#[test]
fn which_value_is_the_event_is_never_guessed_in_silence() {
    let survival = |header: &str, [a, b]: [&str; 2]| {
        let csv = rows(header, 9, |row| {
            format!("{row},{}", if row % 3 == 0 { a } else { b })
        });
        one(
            &csv,
            json!({"step": "survival", "time": "t", "status": header[2..]}),
        )
    };
    let plain = survival("t,status", ["dead", "alive"]);
    plain.is_quiet();
    assert_eq!(plain.metric("events"), 3.0);
    for (header, values) in [
        ("t,status", ["1", "2"]),
        ("t,censored", ["0", "1"]),
        ("t,state", ["gone", "here"]),
    ] {
        let mut trial = survival(header, values);
        trial.warns("is taken to mean that it happened");
        assert_eq!(trial.accept("No, ").metric("events"), 3.0);
    }
    refused(
        "t\n3\n-1",
        json!([{"step": "survival", "time": "t"}]),
        "is -1 in row 2",
    );
}
