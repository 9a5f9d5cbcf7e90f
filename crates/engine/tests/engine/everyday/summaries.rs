use super::*;

fn sum() -> Json {
    json!({"statistic": "sum", "columns": ["worth"]})
}

#[test]
fn every_series_has_every_period() {
    let measures =
        json!([sum(), {"statistic": "mean", "columns": ["worth"]}, {"statistic": "rows"}]);
    one(SALES, json!({"step": "group", "by": ["shop", "day"], "period": "month", "measures": measures}))
        .gives(
            "shop,day,sum_worth,mean_worth,count\nEly,2024-01-01,40,20,2\nEly,2024-02-01,0,,0\n\
             Ely,2024-03-01,100,100,1\nRye,2024-01-01,0,,0\nRye,2024-02-01,0,,0\nRye,2024-03-01,60,60,1",
        )
        .notes("1 period of “day” had no rows")
        .is_quiet();
    let hidden = json!({"step": "group", "by": ["day"], "period": "month", "empty": false});
    one(SALES, hidden).has("count", "2|2");
}

#[test]
fn a_stray_date_does_not_bury_the_periods() {
    let step = json!({"step": "group", "by": ["day"], "period": "month"});
    one("day,n\n2024-01-05,1\n9999-12-31,2\n,3", step)
        .has("count", "1|1|1")
        .warns("stray date");
}

#[test]
fn months_that_came_as_such_are_offered_their_gaps() {
    one(
        "month,n\n2024-01,1\n2024-03,2",
        json!({"step": "group", "by": ["month"]}),
    )
    .accept("Show empty periods")
    .has("count", "1|0|1");
}

#[test]
fn totals_come_from_the_rows_and_are_no_data() {
    let measures = json!([{"statistic": "mean", "columns": ["worth"]}, {"statistic": "distinct", "columns": ["kind"]}]);
    let group = json!({"id": "g", "step": "group", "by": ["shop", "kind"], "totals": "subtotals", "measures": measures});
    let mut alone = group.clone();
    alone["id"] = json!("last");
    assert_eq!(
        shown(&mut one(SALES, alone)),
        [
            "Ely|jam|30.00|1",
            "Ely|tea|55.00|1",
            "Ely total||46.67|2",
            "Rye|tea|60.00|1",
            "Rye total||60.00|1",
            "Total||50.00|2"
        ]
    );
    for next in [
        json!({"step": "group", "input": "g"}),
        json!({"step": "sql", "query": "SELECT count(*) AS count FROM g"}),
    ] {
        Trial::new(SALES, json!([group, next])).gives("count\n3");
    }
    let chart = json!({"step": "chart", "input": "g", "x": "shop"});
    Trial::new(SALES, json!([group, chart])).has("shop", "Ely|Rye");
}

#[test]
fn percentages_are_of_the_row_the_column_or_the_total() {
    for (percent, rows) in [
        (
            "row",
            [
                "Ely|21.4%|78.6%|100.0%",
                "Rye||100.0%|100.0%",
                "Total|15.0%|85.0%|100.0%",
            ],
        ),
        (
            "column",
            [
                "Ely|100.0%|64.7%|70.0%",
                "Rye||35.3%|30.0%",
                "Total|100.0%|100.0%|100.0%",
            ],
        ),
        (
            "total",
            [
                "Ely|15.0%|55.0%|70.0%",
                "Rye||30.0%|30.0%",
                "Total|15.0%|85.0%|100.0%",
            ],
        ),
    ] {
        let step = json!({
            "step": "pivot", "rows": ["shop"], "across": "kind", "summary": "sum", "value": "worth",
            "percent": percent, "totals": "grand",
        });
        assert_eq!(shown(&mut one(SALES, step)), rows);
    }
    let step = json!({"step": "group", "by": ["shop", "kind"], "percent": "subtotal", "measures": [sum()]});
    assert_eq!(
        shown(&mut one(SALES, step)),
        ["Ely|jam|30|21.4%", "Ely|tea|110|78.6%", "Rye|tea|60|100.0%"]
    );
    let of_means = json!([{"step": "pivot", "rows": ["shop"], "across": "kind", "summary": "mean", "value": "worth", "percent": "row"}]);
    refused(SALES, of_means, "Only a sum or a count");
}

#[test]
fn a_pivot_takes_several_statistics_and_conditions() {
    let only_tea = json!({"statistic": "sum", "columns": ["worth"], "only": "kind", "value": "tea", "name": "tea"});
    let step = json!({"step": "pivot", "rows": ["shop"], "across": "day", "period": "quarter", "more": [only_tea], "totals": "grand"});
    let mut trial = one(SALES, step);
    trial.gives("shop,2024 Q1 count,2024 Q1 tea\nEly,3,110\nRye,1,60");
    assert_eq!(shown(&mut trial)[2], "Total|4|170|4|170");
    let cents =
        json!({"step": "pivot", "rows": ["a"], "across": "b", "summary": "sum", "value": "n"});
    assert_eq!(
        shown(&mut one("a,b,n\nx,p,2000\nx,q,0.25", cents)),
        ["x|2,000.00|0.25"]
    );
    let count = json!({"statistic": "rows", "only": "worth", "test": "below", "value": "50"});
    let jam = json!({"statistic": "sum", "columns": ["worth"], "only": "kind", "value": "jam"});
    one(
        SALES,
        json!({"step": "group", "by": ["shop"], "measures": [count, jam]}),
    )
    .gives("shop,count where worth < 50,sum_worth where kind is jam\nEly,2,30\nRye,0,0");
}

fn change(function: &str, more: Json) -> Json {
    let mut step = json!({"step": "window", "function": function, "columns": ["n"], "time": "t"});
    step.as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    step
}

#[test]
fn a_change_goes_by_the_calendar() {
    let months = "t,n\n2024-05,8\n2024-01,-10\n2024-02,-5\n2024-04,0\n2025-01,10\n,3";
    one(months, change("vs_previous", json!({})))
        .has("n_vs_previous", "||0.5|||")
        .notes("A change from 0")
        .is_quiet();
    one(
        months,
        change("vs_year_before", json!({"show": "difference"})),
    )
    .has("n_vs_year_before", "||||20|");
    for (csv, function, expected) in [
        (
            "t,n\n2023-12-31,1\n2024-03-31,2\n2024-09-30,3",
            "vs_previous",
            "|1|",
        ),
        (
            "t,n\n2023-01-02,1\n2024-01-01,2\n2024-01-08,3",
            "vs_year_before",
            "|1|",
        ),
        (
            "t,n\n2023-02-28,1\n2023-03-01,2\n2024-02-29,3\n2024-03-01,4",
            "vs_year_before",
            "|||2",
        ),
        ("t,n\n2020,1\n2021,2\n2023,3", "vs_previous", "|1|"),
    ] {
        one(csv, change(function, json!({"show": "value"})))
            .has(&format!("n_{function}"), expected);
    }
    let shops = "shop,t,n\na,2024-01-01,1\nb,2024-01-01,2\nb,2024-02-01,3";
    refused(
        shops,
        json!([change("vs_previous", json!({}))]),
        "Several rows lie in the month of 2024-01",
    );
    one(shops, change("vs_previous", json!({"per": ["shop"]}))).has("n_vs_previous", "||0.5");
}

#[test]
fn a_change_from_the_row_above_warns_of_a_skipped_month() {
    let mut trial = one(
        "t,n\n2024-02,1\n2024-03,2\n2024-05,4",
        json!({"step": "window", "function": "change", "columns": ["n"]}),
    );
    trial.warns("lacks 1 month");
    trial
        .accept("Go by the calendar")
        .has("n_vs_previous", "|1|");
}

#[test]
fn lists_become_rows_and_tables_turn() {
    let lists = "id,tags\n1,\"[Salsa, [Rice, 'Beans']]\"\n2,\n3,\" it's,, [a] b \"";
    one(lists, json!({"step": "split_rows", "column": "tags"}))
        .has("tags", "Salsa|Rice|Beans||it's|[a] b");
    one(
        "k,a,b\nx,1,p\nx,2,q",
        json!({"step": "transpose", "names": "k"}),
    )
    .gives("column,x,x_2\na,1,2\nb,p,q")
    .warns("became text")
    .warns("repeat");
    one("land,1960,1961\nPeru,10,11", json!({"step": "unpivot"}))
        .has("name", "1960|1961")
        .accept("Make them dates")
        .has("name", "1960-01-01|1961-01-01");
}
