use super::*;

/// Five orders of 10 each day, at times of their own.
fn orders(days: usize, is_there: impl Fn(NaiveDate) -> bool) -> String {
    let mut dice = fastrand::Rng::with_seed(1);
    let dates = (0..days * 5)
        .map(|at| day("2021-01-01", at / 5))
        .filter(|date| is_there(*date));
    let lines =
        dates.map(|date| format!("\n{date} {:02}:{:02}:00,10", dice.u8(..24), dice.u8(..60)));
    "ordered,amount".to_owned() + &lines.collect::<String>()
}

#[test]
fn orders_are_summed_and_a_last_month_that_is_cut_short_is_left_out() {
    let mut trial = forecast(&orders(3 * 365 + 9, |_| true), json!({"horizon": 1}));
    trial
        .has("ordered", "2024-01-01")
        .notes("added up within each month")
        .notes("Jan 2024, is only partly there")
        .is_quiet();
    is_near(&mut trial, 1550.0, 0.01);
    trial.accept("It is complete").has("ordered", "2024-02-01");
    let mut whole = forecast(
        &orders(3 * 365, |date| date > super::date("2021-01-20")),
        json!({"horizon": 1, "combine": "count"}),
    );
    whole
        .has("ordered", "2024-01-01")
        .notes("The first month, Jan 2021");
    is_near(&mut whole, 155.0, 0.01);
}

#[test]
fn a_day_with_no_order_is_zero_and_a_missing_month_is_unknown() {
    let mut trial = forecast(&orders(120, |date| date.ordinal() % 10 != 3), json!({}));
    trial
        .notes("no value in 12 of the 120 days")
        .notes("counted as 0");
    is_near(&mut trial, 45.0, 0.12);
    let mut trial = forecast(&orders(150, |date| date.month() != 4), json!({}));
    trial.warns("no value in 30 of the 150 days");
    is_near(&mut trial, 50.0, 1e-9);
}

#[test]
fn a_gap_in_readings_is_filled_with_its_season() {
    let line = |at: usize| match at {
        6 | 7 | 30 => format!("{},", month("2020-01-01", at)),
        _ => format!(
            "{},{}",
            month("2020-01-01", at),
            if at % 12 == 6 { 300 } else { 100 }
        ),
    };
    let mut trial = forecast(&rows("month,sales", 60, line), json!({}));
    trial
        .notes("no value in 3 of the 60 months (Jul 2020")
        .is_quiet();
    assert!((figures(&mut trial, "forecast")[6] - 300.0).abs() < 10.0);
    trial.accept("Count them as 0").notes("counted as 0");
}

#[test]
fn a_repeated_time_is_told_and_goes_by_its_neighbours() {
    let with = |last: &str| {
        rows("month,sales", 29, |at| {
            format!("{},100", month("2020-01-01", at))
        }) + last
    };
    for (last, done) in [
        ("\n2022-06-01,100\n2022-06-01,100", "averaged"),
        ("\n2022-06-01,60\n2022-06-01,40", "added up"),
    ] {
        let mut trial = forecast(&with(last), json!({}));
        trial.warns("repeated: Jun 2022").warns(done);
        is_near(&mut trial, 100.0, 1e-9);
    }
}

#[test]
fn levels_are_averaged() {
    let csv = rows("day,temperature", 365, |at| {
        format!("{},20.5", day("2021-01-01", at))
    });
    is_near(
        forecast(&csv, json!({"period": "month"})).notes("averaged"),
        20.5,
        1e-9,
    );
    let weighed = rows("day,kg", 40, |at| {
        format!(
            "{},{}",
            day("2021-01-01", 5 * at + at * at % 4),
            90.0 - 0.1 * at as f64
        )
    });
    is_near(&mut forecast(&weighed, json!({"horizon": 1})), 86.0, 0.01);
}

fn shops() -> String {
    rows("shop,month,sales", 72, |at| {
        format!(
            "{},{},{}",
            ["b", "a"][at % 2],
            month("2020-01-01", at / 2),
            [7, 300][at % 2]
        )
    })
}

#[test]
fn each_group_has_its_own_forecast() {
    let wanted = "shop,month,forecast,low,high\na,2023-01-01,300,300,300\nb,2023-01-01,7,7,7";
    for per in [json!("shop"), json!(["shop"])] {
        forecast(&shops(), json!({"per": per, "horizon": 1}))
            .gives(wanted)
            .is_quiet();
    }
    forecast(&shops(), json!({"horizon": 1}))
        .has("forecast", "307")
        .accept("Make one for each")
        .gives(wanted);
}

#[test]
fn a_group_that_is_too_short_is_named_and_others_keep_their_own_end() {
    let more = "\nc,2020-01-01,1\nd,2020-01-01,2\nd,2020-02-01,2\nd,2020-03-01,2";
    let mut trial = forecast(&(shops() + more), json!({"per": ["shop"], "horizon": 1}));
    trial
        .has("month", "2023-01-01|2023-01-01|2020-04-01")
        .notes("own end")
        .warns("Left out: c")
        .warns("In d: A history of 3 months");
}
