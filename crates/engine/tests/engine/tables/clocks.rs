use super::*;

const SHIFTS: &str = "k,start,worked\na,09:00,7:30:00\nb,22:30,41:00:00\nc,,26:15:00\nd,06:15,";

#[test]
fn lengths_of_time_sort_add_and_average_as_lengths() {
    one(SHIFTS, json!({"step": "top", "count": 1, "by": "worked"})).has("k", "b");
    let of = |statistic: &str| json!({"statistic": statistic, "columns": ["worked"]});
    let measures = ["sum", "mean", "median", "max"].map(of);
    one(SHIFTS, json!({"step": "group", "measures": measures})).gives(
        "sum_worked,mean_worked,median_worked,max_worked\n74:45:00,24:55:00,26:15:00,41:00:00",
    );
    one(
        SHIFTS,
        json!({"step": "window", "function": "total", "columns": ["worked"]}),
    )
    .has("worked_total", "7:30:00|48:30:00|74:45:00|74:45:00");
    one(
        SHIFTS,
        json!({"step": "fill_missing", "columns": ["worked"]}),
    )
    .has("worked", "7:30:00|41:00:00|26:15:00|26:15:00");
    let condition = json!({"column": "worked", "test": "above", "value": "1 day"});
    one(SHIFTS, json!({"step": "filter", "conditions": [condition]})).has("k", "b|c");
}

#[test]
fn times_and_durations_have_their_arithmetic() {
    for (formula, expected) in [
        ("start + worked", "16:30:00|15:30:00||"),
        ("start - TIME '08:00'", "1:00:00|14:30:00||-1:45:00"),
        ("abs(-worked / 2)", "3:45:00|20:30:00|13:07:30|"),
        ("worked / INTERVAL 1 HOUR", "7.5|41|26.25|"),
        (
            "DATE '2024-02-28' + worked",
            "2024-02-28 07:30:00|2024-02-29 17:00:00|2024-02-29 02:15:00|",
        ),
        ("hour(start)", "9|22||6"),
        ("worked > '8:00:00'", "false|true|true|"),
        ("CAST(worked AS DOUBLE)", "27000|147600|94500|"),
    ] {
        one(SHIFTS, json!({"step": "formula", "formula": formula})).has("result", expected);
    }
    let sum = json!({"step": "formula", "formula": "CAST(t AS INTERVAL) + 1"});
    refused("t\n1:00:00", json!([sum]), "no meaning");
}

#[test]
fn a_change_of_type_says_which_unit_it_took() {
    let change =
        |column: &str, to: &str| json!({"step": "change_type", "columns": [column], "to": to});
    one(SHIFTS, change("worked", "number"))
        .notes("in seconds")
        .accept("Count in hours")
        .has("worked", "7.5|41|26.25|");
    one("wait_min\n90", change("wait_min", "duration"))
        .has("wait_min", "1:30:00")
        .is_quiet();
    one("wait\n90", change("wait", "duration"))
        .has("wait", "0:01:30")
        .warns("in seconds");
}

#[test]
fn a_change_of_type_tells_of_doubts_and_losses() {
    let change = |csv: &str, to: &str| {
        let steps = json!([{"step": "change_type", "columns": ["x"], "to": to}]);
        Trial::new(&format!("k,x\n{csv}"), steps)
    };
    let mut trial = change("a,01/02/2024\nb,later", "date");
    trial
        .warns("could mean 2024-02-01")
        .warns("“later” in row 2");
    trial.accept("Read it as").has("x", "2024-02-01|");
    change("a,none\nb,2 kg\nc,3", "number").warns("“none” in row 1");
    change("a,9007199254740993", "number").warns("was rounded");
    change("a,9007199254740992", "number").is_quiet();
}
