use super::*;

fn column(name: &str, cells: &str) -> Trial {
    let rows = cells.split('|').map(|cell| format!("\"{cell}\",x\n"));
    read_as(
        2,
        &format!("{name},other\n{}", String::from_iter(rows)),
        json!({"header": "yes", "label_rows": 0}),
    )
}

#[test]
fn marks_of_statistical_offices_are_missing_or_dropped() {
    column("v", ":|7.5|: c|[x]|(D)|…")
        .has("v", "|7.5||||")
        .notes("“:” means missing")
        .is_quiet();
    column("v", "12 b|3|4.5 ep|5|6*|7 (p)|8[r]|9†")
        .has("v", "12|3|4.5|5|6|7|8|9")
        .warns("“b”");
    column("2021", "12 p|3 p")
        .has("2021", "12|3")
        .accept("Read as text")
        .has("2021", "12 p|3 p");
    column("v", "1,5**|2,25|x|130").has("v", "1.5|2.25||130");
    for text in [
        "5 s|7 s|9",
        "1|X|2",
        "12 A|14|15",
        "12 (34)|5|6",
        "3 m|4|5",
        "*|**",
    ] {
        column("v", text).has("v", text);
    }
}

#[test]
fn months_and_quarters_are_dates_with_a_period() {
    for (cells, period, days) in [
        ("1949-12|1950-01", "month", "1949-12-01|1950-01-01"),
        ("2024M02|NA", "month", "2024-02-01|"),
        (
            "Nov-23|Dec-23|Jan-24",
            "month",
            "2023-11-01|2023-12-01|2024-01-01",
        ),
        ("Jan-49|Feb-49", "month", "1949-01-01|1949-02-01"),
        ("Q4 2023|2024-Q1", "quarter", "2023-10-01|2024-01-01"),
    ] {
        let mut trial = column("t", cells);
        trial.has("t", days).is_quiet();
        assert_eq!(trial.result().details_of("t").period.unwrap().id(), period);
    }
    for text in [
        "2009-10|2010-11",
        "2024-1|2024-2",
        "Mar 12|Mar 13",
        "2024-01|2024 Q2",
        "2024-01|2024-13",
    ] {
        column("t", text).has("t", text);
    }
    let mut spoilt = column("t", "2024 Q1|2024 Q2|all");
    spoilt.warns("“all” in row 3");
    spoilt
        .accept("Read as dates")
        .has("t", "2024-01-01|2024-04-01|")
        .warns("became missing");
    column("invoice", "2024-01|2024-02").has("invoice", "2024-01|2024-02");
}

#[test]
fn runs_of_digits_are_dates_where_that_is_clear() {
    column("date", "20240128||20240229")
        .has("date", "2024-01-28||2024-02-29")
        .accept("Keep the numbers")
        .has("date", "20240128||20240229");
    column("t", "20240130|20240131|20240201|20240202|20240203").has(
        "t",
        "2024-01-30|2024-01-31|2024-02-01|2024-02-02|2024-02-03",
    );
    column("month", "202412|202501").has("month", "2024-12-01|2025-01-01");
    column("time", "20240128103005").has("time", "2024-01-28 10:30:05");
    for (name, text) in [
        ("student id", "20240101|20240202"),
        ("date", "20240128|20240230"),
        ("people", "19870312"),
    ] {
        column(name, text).has(name, text);
    }
}

#[test]
fn a_spreadsheets_day_numbers_are_dates() {
    column("paid", "30/06/2015|42178|02/06/2015")
        .has("paid", "2015-06-30|2015-06-23|2015-06-02")
        .warns("42178 as 2015-06-23");
    column("paid", "2015-06-30 10:00|42178.75")
        .has("paid", "2015-06-30 10:00:00|2015-06-23 18:00:00");
    column("paid", "2015-06-30|99999").has("paid", "2015-06-30|99999");
    let mut alone = column("date", "45000|45001");
    alone.warns("2023-03-15");
    alone
        .accept("Read as dates")
        .has("date", "2023-03-15|2023-03-16")
        .is_quiet();
}

#[test]
fn debits_credits_and_wide_digits_are_numbers() {
    column("v", "1,250.00 DR|20.00 CR|Dr 4.50")
        .has("v", "-1250|20|-4.5")
        .warns("DR were read as negative");
    column("v", "12.50|£20.00CR")
        .has("v", "12.5|-20")
        .warns("CR were read as negative");
    column("v", "１２３|－４．５|6")
        .has("v", "123|-4.5|6")
        .is_quiet();
    column("v", "２０２４年３月５日").has("v", "2024-03-05");
    column("v", "００７|０１２").has("v", "００７|０１２");
}

#[test]
fn two_digit_years_stay_out_of_the_future() {
    let mut speeches = column("t", "6/17/47|5/17/81");
    speeches.has("t", "1947-06-17|1981-05-17").warns("future");
    speeches
        .accept("Read it as 2047")
        .has("t", "2047-06-17|1981-05-17")
        .is_quiet();
    let typed = json!({"columns": [{"column": "t", "to": "date"}]});
    read_as(2, "t\n6/17/47\n5/17/81\nsoon", typed).has("t", "1947-06-17|1981-05-17|");
    let later = json!([{"step": "change_type", "columns": ["t"], "to": "date"}]);
    Trial::new("t\n6/17/47\nsoon\nlater", later).warns("2047 in the future");
    column("dob", "1/13/29|1/13/05").has("dob", "1929-01-13|2005-01-13");
    column("t", "1/13/55|1/13/60").has("t", "1955-01-13|1960-01-13");
    column("t", "1/13/24|1/13/28")
        .has("t", "2024-01-13|2028-01-13")
        .is_quiet();
    column("maturity", "1/13/55")
        .has("maturity", "2055-01-13")
        .is_quiet();
    column("t", "1/13/25|1/13/35|1/13/45")
        .has("t", "2025-01-13|2035-01-13|2045-01-13")
        .warns("future");
}
