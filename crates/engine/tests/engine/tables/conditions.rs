use super::*;

/// Filters a column `x` with these values. A test is its id and its values, between bars.
fn kept(values: &str, test: &str) -> Trial {
    let rows = values
        .split('|')
        .zip('a'..)
        .map(|(value, key)| format!("\n{key},\"{value}\""));
    one(&format!("k,x{}", rows.collect::<String>()), filter(test))
}

fn filter(test: &str) -> Json {
    let parts: Vec<&str> = test.split('|').collect();
    let condition = json!({"column": "x", "test": parts[0], "value": parts[1], "upper": parts.get(2), "values": parts[1..]});
    json!({"step": "filter", "conditions": [condition]})
}

#[test]
fn a_day_means_the_whole_day_in_every_test() {
    let times =
        "2024-03-01 00:00|2024-03-01 09:30|2024-03-31 00:00|2024-03-31 23:59|2024-04-01 00:00|";
    for (test, expected) in [
        ("between|2024-03-01|2024-03-31", "a|b|c|d"),
        ("between|2024-03-01 09:00|2024-03-31", "b|c|d"),
        ("equals|2024-03-31", "c|d"),
        ("differs|2024-03-01", "c|d|e|f"),
        ("above|2024-03-31", "e"),
        ("at_most|2024-03-31", "a|b|c|d"),
        ("below|2024-03-31", "a|b"),
        ("at_least|2024-03-31", "c|d|e"),
        ("one_of|2024-03-01|2024-03-31 23:59", "a|b|d"),
        ("none_of|2024-03-01|2024-04-01", "c|d|f"),
        ("equals|2024-03", "a|b|c|d"),
        ("above|2024 Q1", "e"),
        ("at_most|2024", "a|b|c|d|e"),
    ] {
        kept(times, test).has("k", expected).is_quiet();
    }
    let csv = "k,x\na,2024-03-01 09:30\nb,2024-03-02 09:30";
    one(
        csv,
        json!({"step": "mark_missing", "values": ["2024-03-01", "2024"]}),
    )
    .has("x", "|2024-03-02 09:30:00");
    query(csv, "SELECT k FROM input WHERE x <= '2024-03-02'").warns("midnight");
    query(
        csv,
        "SELECT k FROM input WHERE x >= '2024-03-01' AND x < DATE '2024-03-03'",
    )
    .is_quiet();
}

#[test]
fn numbers_compare_as_they_are_shown() {
    let values = "3.3000000000000003|3.2999999999999994|3.3000001|3.30000004567891|3.4";
    for (test, expected) in [
        ("equals|3.3", "a|b|d"),
        ("at_most|3.3", "a|b|d"),
        ("above|3.3", "c|e"),
        ("below|3.3", ""),
        ("none_of|3.3|3.4", "c"),
        ("between|3.3|3.3", "a|b|d"),
    ] {
        kept(values, test).has("k", expected);
    }
    kept("0.3333333333333333|0.5", "equals|0.3333333").has("k", "a");
    let percent =
        json!({"step": "label_columns", "columns": ["x"], "show": "percent", "places": 0});
    let shown = |test: &str| Trial::new("k,x\na,0.1249\nb,0.125", json!([percent, filter(test)]));
    shown("equals|12%").has("k", "a").is_quiet();
    shown("below|12").warns("type the sign too");
}

#[test]
fn a_test_of_order_never_compares_numbers_as_text() {
    kept("15.3|pending|9.9|100|pending|2", "above|9")
        .has("k", "a|c|d")
        .warns("“pending” in row 2");
    kept("n/k|later|soon|$1,200|80", "above|90").has("k", "d");
    kept("15,3|offen|9,9|1.000,5", "between|9,5|20").has("k", "a|c");
    kept("007|012|100", "below|50").has("k", "a|b").is_quiet();
    kept("2024-01-31 10:00|soon|2024-02-01", "at_most|2024-01-31")
        .has("k", "a")
        .warns("“soon”");
    kept("Jan|Apr|Dec|Feb", "at_least|Mar")
        .has("k", "b|c")
        .is_quiet();
    kept("Agree|Disagree|Strongly agree|Neutral", "at_least|Agree").has("k", "a|c");
    kept("500 g|2 kg|12 kg", "above|9 kg").has("k", "c");
    kept("alice|Bob|zoe", "below|M").has("k", "a|b");
    let trial = kept("8 kg|12 kg", "above|9");
    assert!(
        trial
            .session
            .result("last")
            .unwrap()
            .problem
            .as_ref()
            .unwrap()
            .message
            .contains("extract")
    );
    query("x\n15\npending\n9\n2", "SELECT x FROM input WHERE x > '9'").warns("10 comes before 9");
}

#[test]
fn a_filter_tells_of_near_misses_and_of_gaps() {
    kept("Paris|paris|Rome", "equals|Paris")
        .has("k", "a")
        .warns("“paris”");
    kept("1||3", "above|2")
        .has("k", "c")
        .notes("1 row with no value in “x” could not be tested")
        .is_quiet();
}

#[test]
fn a_missing_value_does_not_fall_into_otherwise() {
    let csv = "k,age\na,9\nb,\nc,40";
    let rules = |test: &str| json!([{"step": "rules", "otherwise": "no", "rules": [{"column": "age", "test": test, "value": 9, "then": "yes"}]}]);
    Trial::new(csv, rules("differs")).has("label", "no||yes");
    Trial::new(csv, rules("present"))
        .has("label", "yes|no|yes")
        .is_quiet();
    Trial::new(csv, rules("at_most"))
        .has("label", "yes||no")
        .accept("Count them")
        .has("label", "yes|no|no")
        .is_quiet();
    let mut old = Trial::in_format(1, csv, rules("at_most"));
    old.has("label", "yes|no|no").warns("“age”");
    old.accept("Leave them").has("label", "yes||no");
    one(
        "k,ad\na,flat\nb,\nc,farm",
        json!({"step": "assign_keyword", "column": "ad", "keywords": ["flat"]}),
    )
    .has("keyword", "flat||other");
}
