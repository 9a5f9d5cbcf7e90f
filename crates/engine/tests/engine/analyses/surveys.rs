use super::*;
use notebook::starter::{new_cell, suits};

#[test]
fn a_tick_is_anything_but_a_gap_or_a_no() {
    for [tick, blank] in [
        ["Yes", "No"],
        ["1", "0"],
        ["Checked", "Unchecked"],
        ["true", "false"],
    ] {
        let csv = format!("id,tea,cake\n1,{tick},{blank}\n2,{tick},{tick}\n3,{blank},{blank}\n4,,");
        for (base, size) in [("answered", "3|3"), ("ticked", "2|2"), ("all", "4|4")] {
            let mut trial = one(
                &csv,
                json!({"step": "tick_all", "columns": ["cake", "tea"], "base": base}),
            );
            trial
                .has("option", "tea|cake")
                .has("count", "2|1")
                .has("base", size)
                .is_quiet();
        }
    }
    let mut worded = one(
        "Q1_1,Q1_2\nTea,\nTea,Cake",
        json!({"step": "tick_all", "columns": "all"}),
    );
    says(
        worded.has("option", "Tea|Cake"),
        "Of the 2 who answered, the most chosen is Tea (100.0%)",
    );
}

#[test]
fn doubtful_ticks_are_warned_of() {
    let mut coded = one(
        "tea,cake\n1,2\n1,1\n2,2",
        json!({"step": "tick_all", "columns": "all"}),
    );
    coded.warns("all of 1 and 2 count as a tick");
    coded.accept("Only “1” is").has("count", "2|1");
    let lists = rows("id,likes", 12, |row| {
        format!(
            "{row},\"{}\"",
            ["Tea, Books, old and new", "Tea", "Books, old and new"][row % 3]
        )
    });
    one(&lists, json!({"step": "tick_all", "columns": ["likes"]}))
        .warns("“Books” and “old and new” always come together");
}

#[test]
fn ratings_keep_their_words_and_order() {
    let ratings = |answers: &str, order: Json| {
        one(
            &format!("q\n{}", answers.replace('|', "\n")),
            json!({"step": "ratings", "columns": ["q"], "order": order}),
        )
    };
    for scale in [
        "Very favorably|Somewhat favorably|Neither favorably nor unfavorably (neutral)|Very unfavorably|Unfamiliar (N/A)",
        "Always|Often|Never|Not applicable",
        "5 - Great|4|2|1 - Awful",
    ] {
        let mut answers = Vec::from_iter(scale.split('|'));
        answers.sort_unstable();
        ratings(&answers.join("|"), json!([]))
            .has("answer", scale)
            .is_quiet();
    }
    ratings("meh|wow|ugh", json!([])).warns("does not know the order");
    ratings("meh|wow|ugh", json!(["ugh", "meh", "wow"]))
        .has("answer", "wow|meh|ugh")
        .is_quiet();
}

#[test]
fn an_end_that_nobody_chose_still_counts() {
    let csv = "a,b\nStrongly agree,Disagree\nAgree,Neutral\nNeutral,Don't know";
    let mut trial = one(
        csv,
        json!({"step": "scale_score", "columns": ["a", "b"], "reversed": ["b"]}),
    );
    trial
        .has("score", "4.5|3.5|3")
        .notes("Disagree = 2, Neutral = 3, Agree = 4")
        .notes("Reversed as 6 less the answer");
}

#[test]
fn an_item_that_is_worded_the_other_way_is_found() {
    let csv = rows("a,b,c,d", 30, |row| {
        format!(
            "{0},{1},{2},{0}",
            1 + row % 5,
            5 - row % 5,
            1 + (row % 5 + row % 2).min(4)
        )
    });
    let mut trial = one(&csv, json!({"step": "scale_score", "columns": "all"}));
    trial.warns("“b” goes against the other questions");
    trial.accept("Reverse it").is_quiet();
    says(&trial, "agree well with each other");
    one(
        &format!("{csv}\n99,1,1,1"),
        json!({"step": "scale_score", "columns": "all"}),
    )
    .warns("The answer 99 stands apart");
    refused(
        &csv,
        json!([{"step": "scale_score", "columns": "all", "highest": 4}]),
        "outside the scale from 1 to 4",
    );
}

#[test]
fn what_cannot_be_weighted_says_so() {
    let csv = "x,y,w\n1,2,1\n2,5,3\n4,4,2";
    refused(
        csv,
        json!([{"step": "chart", "kind": "scatter", "x": "x", "y": "y", "weight": "w"}]),
        "A scatter plot cannot be weighted",
    );
    let skewness = json!([{"step": "group", "measures": [{"statistic": "skewness", "columns": ["x"]}], "weight": "w"}]);
    refused(csv, skewness, "no weighted skewness");
}

#[test]
fn a_columns_menu_finds_its_whole_question() {
    let tick = |is_ticked: bool| if is_ticked { "x" } else { "" };
    let csv = rows(
        "Town,Own: a car,Own: a bike,Rate: tea,Rate: cake,Rate: soup",
        40,
        |row| {
            let rating = |shift: usize| ["Poor", "Good", "Excellent"][(row + shift) % 3];
            format!(
                "{},{},{},{},{},{}",
                ["Ely", "York"][row % 2],
                tick(row % 2 == 0),
                tick(row % 3 == 0),
                rating(0),
                rating(1),
                rating(2)
            )
        },
    );
    let columns = run(&csv, json!([])).result("data").unwrap().candidates();
    let offered =
        |step: &str| Vec::from_iter((0..columns.len()).filter(|at| suits(step, &columns, *at)));
    assert_eq!(
        [offered("tick_all"), offered("ratings")],
        [vec![1, 2], vec![3, 4, 5]]
    );
    for (step, picked, expected) in [
        (
            "tick_all",
            Some("Own: a bike"),
            json!(["Own: a car", "Own: a bike"]),
        ),
        (
            "ratings",
            Some("Rate: cake"),
            json!(["Rate: tea", "Rate: cake", "Rate: soup"]),
        ),
        (
            "scale_score",
            None,
            json!(["Rate: tea", "Rate: cake", "Rate: soup"]),
        ),
    ] {
        let cell = new_cell(
            notebook::steps::spec(step).unwrap(),
            json!({}),
            &columns,
            picked,
            &notebook(json!([])),
            1,
        );
        assert_eq!(cell.settings["columns"], expected);
    }
}
