use super::*;

fn explain(count: usize, family: &str, line: impl Fn(usize, [f64; 3]) -> String) -> Trial {
    let dice = &mut fastrand::Rng::with_seed(2);
    let csv = rows("a,b,y", count, |row| {
        line(row, [(); 3].map(|_| normal(dice)))
    });
    one(
        &csv,
        json!({"step": "regression", "target": "y", "features": ["a", "b"], "family": family}),
    )
}

#[test]
fn a_sound_model_is_told_plainly_and_draws_no_warning() {
    let mut trial = explain(200, "auto", |row, [a, _, noise]| {
        format!("{a},{},{}", ["low", "high"][row % 2], 2.0 * a + noise)
    });
    says(
        &trial,
        "With the other columns held equal, each further unit of a goes with y being",
    );
    says(&trial, "For b, the data cannot tell.");
    trial
        .has("term", "(intercept)|a|b = high")
        .notes("not its cause")
        .is_quiet();
    let odds = explain(400, "auto", |_, [a, b, noise]| {
        format!(
            "{a},{b},{}",
            if a + 2.0 * noise > 0.0 { "Yes" } else { "No" }
        )
    });
    says(&odds, "times the odds of y = Yes");
    odds.is_quiet();
}

#[test]
fn separation_is_named_and_has_no_huge_numbers() {
    let mut alone = explain(60, "auto", |_, [a, b, _]| format!("{a},{b},{}", a > 0.2));
    alone.warns("Separation: a foretells");
    alone.has("estimate", "||");
    explain(60, "auto", |_, [a, b, _]| {
        format!("{a},{b},{}", a + b > 0.0)
    })
    .warns("a combination of the columns");
}

#[test]
fn collinearity_is_named() {
    explain(80, "auto", |_, [a, b, noise]| {
        format!("{a},{},{noise}", a + b / 100.0)
    })
    .warns("Nearly collinear: a and b");
    let copies = explain(80, "auto", |row, [noise, ..]| {
        format!("{},{},{noise}", ["p", "q"][row % 2], ["u", "v"][row % 2])
    });
    copies.warns("“b = v” is collinear with a = q");
    explain(80, "auto", |_, [a, noise, _]| format!("{a},same,{noise}")).warns("“b” is constant");
}

#[test]
fn errors_that_are_too_small_have_a_cure() {
    let mut counts = explain(200, "poisson", |_, [a, b, noise]| {
        format!("{a},{b},{}", (1.5 + noise).exp().floor())
    });
    counts.warns("Overdispersion");
    counts.accept("Use robust errors").is_quiet();
    let mut funnel = explain(400, "auto", |_, [a, b, noise]| {
        format!("{},{b},{}", a.exp(), a.exp() * (3.0 + noise))
    });
    funnel.warns("The misses are larger");
    funnel.accept("Use robust errors").is_quiet();
}

#[test]
fn too_few_rows_are_named() {
    explain(7, "auto", |_, [a, b, noise]| format!("{a},{b},{noise}"))
        .warns("Too few rows: 7 rows for 2 effects");
    explain(90, "auto", |row, [a, b, _]| {
        format!("{a},{b},{}", row % 30 == 0)
    })
    .warns("3 rows with the rarer outcome");
    explain(20, "auto", |row, _| {
        format!("{row},{},{}", row % 3, 2 * row + 1)
    })
    .warns("The fit is exact");
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cure() {
    for (csv, settings, expected) in [
        (
            "a,y\n1,2\n2,5",
            json!({}),
            "too few rows: 2 complete rows for 2 estimates",
        ),
        (
            "a,y\n1,2\n2,2\n3,2",
            json!({}),
            "the same in every complete row",
        ),
        ("a,y\n1,p\n2,q\n3,r", json!({}), "say which to count as yes"),
        (
            "a,y\n1,2\n2,0.5\n3,2",
            json!({"family": "poisson"}),
            "has 0.5",
        ),
        (
            "a,y\np,2\nq,3\nq,5",
            json!({"references": [{"column": "a", "level": "r"}]}),
            "Choose one of p and q",
        ),
    ] {
        let mut step = json!({"step": "regression", "target": "y", "features": ["a"]});
        step.as_object_mut()
            .unwrap()
            .extend(settings.as_object().unwrap().clone());
        refused(csv, json!([step]), expected);
    }
}
