//! Queries whose right answers are easy to get wrong. `tests/reference` compares many more with
//! DuckDB.

use super::*;
use crate::trial::Trial;
use notebook::plan::{Node, Op, Plan, Source};

const ROWS: &str = "k,n,day\na,1,2024-01-31\nb,,2024-02-29\na,3,\nc,4,2024-03-01\n,4,2024-03-02";

/// Each query, and its rows with spaces between them.
#[track_caller]
fn give(cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        let mut session = run(ROWS, json!([{"step": "sql", "query": query}]));
        let all = text(&table(&mut session, "last"));
        let rows = Vec::from_iter(all.split('\n').skip(1));
        assert_eq!(rows.join(" "), *expected, "{query}");
    }
}

#[test]
fn subqueries_treat_missing_values_as_unknown() {
    give(&[
        ("SELECT 2 NOT IN (SELECT n FROM data)", ""),
        (
            "SELECT 0 < ALL (SELECT n FROM data), 2 < ALL (SELECT n FROM data)",
            ",false",
        ),
        (
            "SELECT n > ALL (SELECT 1 WHERE false) FROM data",
            "true true true true true",
        ),
        (
            "SELECT (SELECT count(*) FROM data WHERE n < d.n) FROM data d",
            "0 0 1 2 2",
        ),
        (
            "SELECT (SELECT count(*) FROM data WHERE k = d.k) FROM data d",
            "2 1 2 1 0",
        ),
        (
            "SELECT 3 IN (SELECT n FROM data WHERE k = d.k) FROM data d",
            "true  true false false",
        ),
        (
            "SELECT n FROM data d WHERE NOT EXISTS (SELECT 1 FROM data WHERE k = d.k)",
            "4",
        ),
    ]);
}

#[test]
fn windows_follow_ties_and_frames() {
    give(&[
        ("SELECT sum(n) OVER (ORDER BY n) FROM data", "1 12 4 12 12"),
        (
            "SELECT sum(n) OVER (ORDER BY n ROWS UNBOUNDED PRECEDING) FROM data",
            "1 12 4 8 12",
        ),
        (
            "SELECT count(*) OVER (ORDER BY n RANGE 1 PRECEDING) FROM data",
            "1 1 1 3 3",
        ),
        ("SELECT lag(n, 1, 0) OVER () FROM data", "0 1  3 4"),
        ("SELECT ntile(3) OVER () FROM data", "1 1 2 2 3"),
        (
            "SELECT k FROM data QUALIFY rank() OVER (ORDER BY n DESC) = 3",
            "a",
        ),
    ]);
}

#[test]
fn a_rolled_up_key_is_told_from_a_missing_one() {
    give(&[(
        "SELECT grouping(k), sum(n) FROM data GROUP BY ROLLUP (k) HAVING k IS NULL ORDER BY 1",
        "0,4 1,12",
    )]);
}

#[test]
fn months_end_where_the_calendar_does() {
    give(&[(
        "SELECT date(day + INTERVAL 1 MONTH), date(day - INTERVAL '1' YEAR) FROM data WHERE day < '2024-03-01'",
        "2024-02-29,2023-01-31 2024-03-29,2023-02-28",
    )]);
}

#[test]
fn money_is_right_to_the_cent() {
    let cents = format!("price\n{}", "0.10\n19.99\n1234567.01\n".repeat(50_000));
    let query = "SELECT sum(price), sum(price::DECIMAL(12, 2) * 1.07) FROM input";
    let mut trial = Trial::new(&cents, json!([{"step": "sql", "query": query}]));
    let sums = trial.table("last").columns;
    assert_eq!(sums[0].get(0), Value::Number(61_729_355_000.0));
    assert_eq!(sums[1].get(0), Value::Number(66_050_409_850.0));
    give(&[(
        "SELECT 0.07::DECIMAL(3, 2) BETWEEN 0.06 - 0.01 AND 0.06 + 0.01",
        "true",
    )]);
}

#[test]
fn other_engines_spellings_are_read() {
    give(&[
        ("SELECT 1_000_000, 7 div 2, 7 // 2", "1000000,3,3"),
        ("SELECT div.n FROM data div WHERE n = 1", "1"),
        ("FROM data SELECT sum(n) FILTER (k = 'a')", "4"),
        ("SELECT count(*) FROM (FROM data)", "5"),
        (
            "WITH t AS (FROM data) FROM t SELECT 1 UNION FROM input SELECT 2",
            "1 2",
        ),
        (
            "SELECT lag(abs(n) IGNORE NULLS) OVER () FROM data",
            " 1 1 3 4",
        ),
    ]);
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let cases = [
        ("DELETE FROM data", "DELETE is not supported"),
        (
            "WITH RECURSIVE t AS (SELECT 1) SELECT * FROM t",
            "WITH RECURSIVE",
        ),
        ("SELECT * FROM data d, LATERAL (SELECT d.n) t", "LATERAL"),
        (
            "SELECT sum(n) OVER (ORDER BY n GROUPS 1 PRECEDING) FROM data",
            "GROUPS",
        ),
        (
            "SELECT n FROM data ORDER BY n FETCH FIRST 1 ROWS WITH TIES",
            "WITH TIES",
        ),
        ("SELECT * FROM data PIVOT (sum(n) FOR k IN ('a'))", "PIVOT"),
        ("SELECT n::INT[] FROM data", "The type INT[]"),
        (
            "SELECT sum(n) OVER (ROWS 1 PRECEDING EXCLUDE TIES) FROM data",
            "EXCLUDE in a frame",
        ),
        ("SELECT now()", "the same result on any day"),
        ("SELECT n, count(*) FROM data", "“n” must be in GROUP BY"),
        ("SELECT * FROM nowhere", "There is no table “nowhere”"),
        ("SELECT n FROM data WHERE rank() OVER () = 1", "QUALIFY"),
        (
            "SELECT (SELECT n FROM data WHERE k = d.k) FROM data d",
            "must give one row",
        ),
    ];
    for (query, expected) in cases {
        refused(ROWS, json!([{"step": "sql", "query": query}]), expected);
    }
}

fn plan(query: &str) -> Plan {
    let offered = executor::offered("data", &table(&mut run(ROWS, json!([])), "data"));
    planner::plan(&syntax::query(query).unwrap(), query, &[offered]).unwrap()
}

fn nodes(node: &Node) -> Vec<&Node> {
    let below = node.inputs.iter().flat_map(nodes);
    [node].into_iter().chain(below).collect()
}

#[test]
fn a_part_of_with_is_worked_out_once_from_the_columns_that_it_needs() {
    let plan =
        plan("WITH t AS (SELECT * FROM data WHERE n > 1) SELECT 1 FROM t a JOIN t b USING (k)");
    let all = plan
        .parts
        .iter()
        .flatten()
        .chain([&plan.root])
        .flat_map(nodes);
    let read = all.filter_map(|node| match &node.op {
        Op::Read(Source::Table(_), columns) => Some(Vec::from_iter(columns.iter().map(|it| it.0))),
        _ => None,
    });
    assert_eq!(Vec::from_iter(read), [[0, 1]]);
}

#[test]
fn a_filter_goes_below_a_group() {
    let plan = plan("SELECT * FROM (SELECT k, sum(n) FROM data GROUP BY k) WHERE k = 'a'");
    let all = nodes(&plan.root);
    let group = all.iter().find(|node| matches!(node.op, Op::Group { .. }));
    let is_a_filter =
        |node: &&Node| matches!(&node.op, Op::Product { tests, .. } if !tests.is_empty());
    assert!(nodes(group.unwrap()).iter().any(is_a_filter));
}

/// All combinations of these tables' rows would be refused as too many.
#[test]
fn conditions_in_where_become_the_keys_of_joins() {
    let rows = (0..100_000).fold("n".to_owned(), |text, n| format!("{text}\n{n}"));
    for (rest, count) in [
        (
            "a, data b, data c WHERE a.n = c.n AND c.n = b.n + 1",
            99_999,
        ),
        (
            "a, data b WHERE (a.n = b.n AND a.n % 2 = 0) OR (b.n = a.n AND b.n % 5 = 0)",
            60_000,
        ),
        (
            "a WHERE EXISTS (SELECT 1 FROM data b WHERE b.n = a.n * 2)",
            50_000,
        ),
    ] {
        let query = format!("SELECT count(*) AS n FROM data {rest}");
        check(
            &rows,
            json!([{"step": "sql", "query": query}]),
            &format!("n\n{count}"),
        );
    }
}
