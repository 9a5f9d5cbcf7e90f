use super::*;

/// Each text has a few of the fillers, and one word that gives its class.
fn texts(fillers: &[&str], telling: [&str; 2], between: &str) -> String {
    let dice = &mut fastrand::Rng::with_seed(2);
    rows("note,y", 300, |_| {
        let class = dice.usize(..2);
        let mut words = Vec::from_iter((0..6).map(|_| fillers[dice.usize(..fillers.len())]));
        words.insert(dice.usize(..6), telling[class]);
        format!("{},{}", words.join(between), ["no", "yes"][class])
    })
}

fn english() -> String {
    texts(
        &["tea", "cup", "shop", "day", "came", "went", "box", "the"],
        ["awful", "lovely"],
        " ",
    )
}

#[test]
fn free_text_is_learned_from_with_spaces_and_without() {
    let chinese = texts(
        &["今天", "商店", "我们", "茶叶", "盒子", "来了", "时间"],
        ["很差", "喜欢"],
        "",
    );
    for (csv, word) in [(english(), "lovely"), (chinese, "喜欢")] {
        let trial = automatic(&csv, json!({}));
        assert!(trial.metric("roc_auc") > 0.99);
        has_line(&trial, "Method", "note|Free text|TF-IDF");
        has_line(&trial, "Method", &format!("{word}|y = yes"));
        trial.is_quiet();
    }
}

#[test]
fn a_column_can_be_taken_in_another_way() {
    let with = |role: &str| {
        automatic(
            &english(),
            json!({"roles": [{"column": "note", "taken_as": role}]}),
        )
    };
    assert!(with("category").metric("roc_auc") < 0.7);
    assert!(
        with("amount")
            .session
            .result("last")
            .unwrap()
            .problem
            .as_ref()
            .unwrap()
            .message
            .contains("cannot be an amount")
    );
    let trial = automatic(
        &customers(100),
        json!({"roles": [{"column": "b", "taken_as": "nothing"}]}),
    );
    has_line(&trial, "Method", "b|Nothing");
}

#[test]
fn times_give_their_parts_and_the_time_between_them() {
    let dice = &mut fastrand::Rng::with_seed(3);
    let start = chrono::NaiveDate::from_ymd_opt(2024, 1, 1)
        .unwrap()
        .and_time(Default::default());
    let csv = rows("from,to,y", 400, |_| {
        let (hours, minutes) = (dice.i64(0..9000), dice.i64(1..60));
        let from = start + chrono::TimeDelta::hours(hours);
        let y = minutes + 30 * i64::from(hours % 24 < 8) + 40 * i64::from(hours / 24 % 7 == 6);
        format!("{from},{},{y}", from + chrono::TimeDelta::minutes(minutes))
    });
    let trial = automatic(&csv, json!({}));
    assert!(trial.metric("r2") > 0.98, "{}", trial.metric("r2"));
    has_line(
        &trial,
        "Method",
        "from|A time|Its trend, month, day of the year, day of the month, weekday and hour",
    );
}

#[test]
fn a_category_with_many_values_tells_what_it_knows_and_no_more() {
    let dice = &mut fastrand::Rng::with_seed(4);
    let effects = Vec::from_iter((0..200).map(|_| normal(dice)));
    let csv = rows("brand,colour,y", 1600, |_| {
        let brand = dice.usize(..effects.len());
        format!(
            "b{brand},c{},{:.3}",
            dice.usize(..900),
            effects[brand] + 0.3 * normal(dice)
        )
    });
    let trial = automatic(&csv, json!({"split": "random"}));
    assert!(trial.metric("r2") > 0.87, "{}", trial.metric("r2"));
    has_line(
        &trial,
        "Method",
        "brand|A category|The target's mean in each of 200 values",
    );
}

#[test]
fn a_skewed_target_is_learned_by_its_logarithm_unless_a_line_is_far_better() {
    let logged = |y: fn(f64, f64) -> f64| {
        let dice = &mut fastrand::Rng::with_seed(5);
        let csv = rows("a,b,y", 300, |_| {
            let (a, b) = (normal(dice).exp(), normal(dice).exp());
            format!("{a},{b},{}", y(a, b))
        });
        let trial = automatic(&csv, json!({}));
        assert!(trial.metric("r2") > 0.98, "{}", trial.metric("r2"));
        format!("{:?}", trial.result().sections).contains("learned by its logarithm")
    };
    assert!(logged(|a, b| a * b));
    assert!(!logged(|a, b| 3.0 * a + b));
}

#[test]
fn the_step_for_words_finds_the_frequent_and_the_telling() {
    let trial = Trial::new(
        &english(),
        json!([{"step": "word_columns", "column": "note", "against": "y", "most": 4}]),
    );
    assert_eq!(
        trial.result().summary,
        "Added the 4 most frequent of 9 words"
    );
    has_line(&trial, "Words", "awful|y = no");
    assert_eq!(lines(&trial, "Words").len(), 9 + 2);
}

#[test]
fn the_step_for_dates_has_the_trend() {
    let step =
        json!([{"step": "date_parts", "columns": ["on"], "parts": ["trend", "day_of_year"]}]);
    Trial::new("on\n1971-02-01", step).gives("on,on_trend,on_day_of_year\n1971-02-01,396,32");
}

#[test]
fn a_trend_goes_on_past_the_training_rows() {
    let dice = &mut fastrand::Rng::with_seed(6);
    let start = chrono::NaiveDate::from_ymd_opt(2020, 1, 6).unwrap();
    let csv = rows("date,y", 1200, |day| {
        let y = day as f64 / 10.0
            + 10.0 * f64::from(day % 7 > 4)
            + 8.0 * (day as f64 / 58.1).sin()
            + normal(dice);
        format!("{},{y:.2}", start + chrono::TimeDelta::days(day as i64))
    });
    let trial = automatic(&csv, json!({}));
    assert!(
        trial.metric("r2") > 0.9,
        "{}: {:#?}",
        trial.metric("r2"),
        lines(&trial, "Method")
    );
}
