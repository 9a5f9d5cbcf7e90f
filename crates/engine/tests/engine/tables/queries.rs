use super::*;

#[test]
fn the_ends_of_the_integers_are_values() {
    let csv = "x,k\n1,a\n9223372036854775807,b\n,c\n-9223372036854775808,d\n-9223372036854775807,e";
    query(csv, "SELECT k FROM input ORDER BY x DESC NULLS LAST").has("k", "b|a|e|d|c");
    query(csv, "SELECT k FROM input WHERE x < -9223372036854775807").has("k", "d");
    query(csv, "SELECT x + 1 AS y FROM input WHERE x < 0")
        .has("y", "-9223372036854775807|-9223372036854775806");
    query(
        csv,
        "SELECT count(DISTINCT x) n, min(x) l, max(x) h FROM input",
    )
    .gives("n,l,h\n4,-9223372036854775808,9223372036854775807");
    query(
        csv,
        "SELECT a.k FROM input a JOIN input b ON a.x = b.x AND b.k = 'd'",
    )
    .has("k", "d");
}

#[test]
fn a_formula_is_worked_out_only_on_the_rows_that_reach_it() {
    let csv = "t,x\n".to_owned() + &"2024-01-05,2\nsoon,4000000000\nlater,3\n".repeat(20);
    for (text, expected) in [
        ("SELECT max(year(t)) v FROM input WHERE t LIKE '2%'", "2024"),
        (
            "SELECT max(CASE WHEN x < 10 THEN x * x ELSE 0 END) v FROM input",
            "9",
        ),
        ("SELECT max(if(x > 10, 0, x * x)) v FROM input", "9"),
        (
            "SELECT count(*) v FROM input WHERE x < 10 AND x * x > 4",
            "20",
        ),
        (
            "SELECT count(*) v FROM input WHERE x > 10 OR x * x > 4",
            "40",
        ),
        (
            "SELECT count(CASE WHEN t LIKE '2%' THEN CAST(t AS DATE) END) v FROM input",
            "20",
        ),
    ] {
        query(&csv, text).has("v", expected).is_quiet();
    }
    refused(
        &csv,
        json!([{"step": "sql", "query": "SELECT x * x FROM input"}]),
        "too large",
    );
}

#[test]
fn rows_that_were_filtered_out_do_not_decide_a_format() {
    let csv = "land,day\nUK,13/03/2024\nUK,14/03/2024\nUK,15/03/2024\nUS,03/04/2024\nUS,12/25/2024";
    let steps = json!([
        {"step": "filter", "conditions": [{"column": "land", "value": "US"}]},
        {"step": "change_type", "columns": ["day"], "to": "date"},
    ]);
    Trial::new(csv, steps).has("day", "2024-03-04|2024-12-25");
}

#[test]
fn a_cast_that_loses_values_says_so() {
    query("t\n1\nmany\nfew", "SELECT CAST(t AS DOUBLE) n FROM input")
        .has("n", "1||")
        .warns("“many”");
}

#[test]
fn a_column_may_be_named_like_a_keyword() {
    for name in ["cluster", "order", "group", "end", "limit", "user", "sort"] {
        let csv = format!("a,{name}\n1,2\n3,4");
        let text = format!("SELECT a, {name} FROM input WHERE {name} > 2 ORDER BY {name}");
        query(&csv, &text).gives(&format!("a,{name}\n3,4"));
    }
}

#[test]
fn a_word_in_a_query_is_a_table_only_where_tables_stand() {
    let steps = json!([
        {"id": "model", "step": "sql", "query": "SELECT broken FROM input"},
        {"step": "sql", "query": "SELECT model FROM input"},
    ]);
    Trial::new("model,n\nFiat,1", steps).has("model", "Fiat");
}

#[test]
fn the_map_knows_the_codes_that_statistics_offices_use() {
    let chart = json!({"step": "chart", "kind": "world_map", "x": "geo", "y": "n"});
    let mut trial = one("geo,n\nEL,1\nXK,2\nUK,3", chart);
    trial.is_quiet();
    assert_eq!(trial.table("last").rows, 3);
}
