use super::*;

fn chart(kind: &str, values: &str) -> Trial {
    let rows = values.split('|').map(|value| format!("\n{value},2"));
    one(
        &format!("x,n{}", rows.collect::<String>()),
        json!({"step": "chart", "kind": kind, "x": "x"}),
    )
}

#[test]
fn a_chart_over_time_shows_the_periods_with_no_rows() {
    for kind in ["line", "area", "bar"] {
        for (values, periods, counts) in [
            (
                "2024-06-01|2024-06-01|2024-06-02|2024-06-04",
                "2024-06-01|2024-06-02|2024-06-03|2024-06-04",
                "2|1|0|1",
            ),
            (
                "2024-06-02|2024-06-09|2024-06-23",
                "2024-06-02|2024-06-09|2024-06-16|2024-06-23",
                "1|1|0|1",
            ),
            (
                "2024-01-01|2024-02-01|2024-04-01",
                "2024-01-01|2024-02-01|2024-03-01|2024-04-01",
                "1|1|0|1",
            ),
            (
                "2023-12-31|2024-01-31|2024-03-31",
                "2023-12-31|2024-01-31|2024-02-29|2024-03-31",
                "1|1|0|1",
            ),
            (
                "2020-07-01|2021-07-01|2023-07-01",
                "2020-07-01|2021-07-01|2022-07-01|2023-07-01",
                "1|1|0|1",
            ),
            (
                "2024-06-01 09:12|2024-06-01 17:45|2024-06-04 08:01",
                "2024-06-01|2024-06-02|2024-06-03|2024-06-04",
                "2|0|0|1",
            ),
        ] {
            chart(kind, values)
                .has("x", periods)
                .has("Count", counts)
                .is_quiet();
        }
    }
    one(
        "year\n2001\n2002\n2004",
        json!({"step": "chart", "kind": "bar", "x": "year"}),
    )
    .has("Count", "1|1|0|1");
}

#[test]
fn a_mean_has_a_gap_where_a_sum_has_zero() {
    let csv = "x,n,shop\n2024-06-01,4,a\n2024-06-03,6,a\n2024-06-03,1,b";
    let line = |summary: &str| json!({"step": "chart", "kind": "line", "x": "x", "y": "n", "colour": "shop", "summary": summary});
    one(csv, line("mean")).has("Mean of n", "4||||6|1");
    one(csv, line("sum")).has("Sum of n", "4|0|0|0|6|1");
    let mut old = Trial::in_format(1, csv, json!([line("sum")]));
    old.has("Sum of n", "4|6|1").warns("skips 1 period");
    old.accept("Show empty periods")
        .has("Sum of n", "4|0|0|0|6|1");
}

#[test]
fn weekends_are_no_gaps_in_a_table_of_workdays() {
    let days = (3..22)
        .filter(|day| (day - 3) % 7 < 5 && *day != 12)
        .map(|day| format!("2024-06-{day:02}"));
    chart("line", &days.collect::<Vec<_>>().join("|"))
        .has("Count", "1|1|1|1|1|1|1|0|1|1|1|1|1|1|1");
}

#[test]
fn many_days_become_whole_weeks_and_lose_no_row() {
    let days = (0..200).map(|day| Value::Date(19_723 + day).to_string());
    let counts = "7|".repeat(28) + "4";
    chart("bar", &days.collect::<Vec<_>>().join("|")).has("Count", &counts);
}

#[test]
fn values_on_the_edges_of_a_histogram_fall_evenly() {
    for (first, step) in [(0, 10.0), (-3, 10.0), (7, 100.0), (1001, 10.0)] {
        let rows: String = (first..=first + 10)
            .map(|n| format!("\n{},a", f64::from(n) / step))
            .collect();
        let histogram = json!({"step": "chart", "kind": "histogram", "x": "v", "bins": 10});
        one(&format!("v,k{rows}"), histogram).has("count", "1|1|1|1|1|1|1|1|1|2");
    }
}

#[test]
fn a_line_can_run_over_months_and_a_bar_can_measure_durations() {
    chart("line", "Mar|Jan|Feb|Jan")
        .has("x", "Jan|Feb|Mar")
        .has("Count", "2|1|1");
    let bar = json!({"step": "chart", "x": "k", "y": "worked", "summary": "sum"});
    one("k,worked\na,20:00:00\na,7:30:00", bar).has("Sum of worked", "27:30:00");
}
