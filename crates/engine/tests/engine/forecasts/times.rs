use super::*;

/// The next three times, after so many that `time` writes.
#[track_caller]
fn goes_on(count: usize, time: impl Fn(usize) -> String, wanted: &str) -> Trial {
    let csv = rows("when,sold", count, |at| {
        format!("{},{}", time(at), 50 + at % 3)
    });
    let mut trial = forecast(&csv, json!({"horizon": 3}));
    trial.has("when", wanted);
    trial
}

#[test]
fn months_keep_their_day() {
    goes_on(
        30,
        |at| month("2020-01-01", at).to_string(),
        "2022-07-01|2022-08-01|2022-09-01",
    )
    .is_quiet();
    goes_on(
        30,
        |at| month("2020-01-15", at).to_string(),
        "2022-07-15|2022-08-15|2022-09-15",
    );
    goes_on(
        25,
        |at| month("2020-01-31", at).to_string(),
        "2022-02-28|2022-03-31|2022-04-30",
    );
    goes_on(
        25,
        |at| month("2020-01-28", at).to_string(),
        "2022-02-28|2022-03-28|2022-04-28",
    );
    goes_on(
        30,
        |at| {
            month("2022-06-01", 0)
                .checked_sub_months(Months::new(at as u32))
                .unwrap()
                .format("%Y-%m")
                .to_string()
        },
        "2022-07-01|2022-08-01|2022-09-01",
    );
}

#[test]
fn longer_periods_keep_their_month() {
    goes_on(
        12,
        |at| month("2020-03-31", 3 * at).to_string(),
        "2023-03-31|2023-06-30|2023-09-30",
    );
    goes_on(
        12,
        |at| month("2020-02-01", 3 * at).to_string(),
        "2023-02-01|2023-05-01|2023-08-01",
    );
    goes_on(
        12,
        |at| format!("{} Q{}", 2020 + at / 4, at % 4 + 1),
        "2023-01-01|2023-04-01|2023-07-01",
    );
    goes_on(
        12,
        |at| month("2010-06-30", 12 * at).to_string(),
        "2022-06-30|2023-06-30|2024-06-30",
    );
    goes_on(
        12,
        |at| month("2010-01-01", 6 * at).to_string(),
        "2016-01-01|2016-07-01|2017-01-01",
    );
}

#[test]
fn numbers_go_on_in_their_own_form() {
    let by = |name: &str, count: usize, time: &dyn Fn(usize) -> String, wanted: &str| {
        let csv = rows(&format!("{name},sold"), count, |at| {
            format!("{},50", time(at))
        });
        forecast(&csv, json!({"horizon": 2}))
            .has(name, wanted)
            .is_quiet();
    };
    by("year", 20, &|at| (2000 + at).to_string(), "2020|2021");
    by("year", 14, &|at| (1952 + 5 * at).to_string(), "2022|2027");
    by(
        "step",
        35,
        &|at| month("2020-01-01", at).format("%Y%m").to_string(),
        "202212|202301",
    );
    by("t", 20, &|at| (1 + at).to_string(), "21|22");
    by(
        "time",
        17,
        &|at| (1990.0 + at as f64 / 4.0).to_string(),
        "1994.25|1994.5",
    );
}

#[test]
fn a_year_and_a_month_are_read_together() {
    let csv = rows("year,month,passengers", 36, |at| {
        format!(
            "{},{}",
            month("2020-01-01", at).format("%Y,%B"),
            100 + at % 12
        )
    });
    for settings in [
        json!({"horizon": 2}),
        json!({"horizon": 2, "time": "month"}),
    ] {
        forecast(&csv, settings)
            .has("month", "2023-01-01|2023-02-01")
            .has("forecast", "100|101")
            .notes("read from year");
    }
}

#[test]
fn weeks_keep_their_weekday_though_one_comes_early() {
    let friday = |at: usize| day("2024-01-05", 7 * at - usize::from(at == 12)).to_string();
    goes_on(20, friday, "2024-05-24|2024-05-31|2024-06-07");
    goes_on(
        20,
        |at| day("2024-01-07", 14 * at).to_string(),
        "2024-10-13|2024-10-27|2024-11-10",
    );
    goes_on(
        20,
        |at| day("2024-01-07", 28 * at).to_string(),
        "2025-07-20|2025-08-17|2025-09-14",
    );
}

#[test]
fn days_that_never_have_rows_are_skipped() {
    goes_on(
        39,
        |at| day("2024-01-01", at / 5 * 7 + at % 5).to_string(),
        "2024-02-23|2024-02-26|2024-02-27",
    )
    .notes("nothing for Sat and Sun")
    .is_quiet();
    goes_on(
        41,
        |at| day("2024-01-01", at / 6 * 7 + at % 6).to_string(),
        "2024-02-17|2024-02-19|2024-02-20",
    )
    .notes("nothing for Sun");
    goes_on(
        40,
        |at| day("2024-01-01", at).to_string(),
        "2024-02-10|2024-02-11|2024-02-12",
    )
    .is_quiet();
}

#[test]
fn hours_go_on_and_minutes_become_hours() {
    let hour = |at: usize, minute: usize| {
        format!(
            "{} {:02}:{minute:02}:00",
            day("2024-01-01", at / 24),
            at % 24
        )
    };
    let next = "2024-01-04 23:00:00|2024-01-05 00:00:00|2024-01-05 01:00:00";
    goes_on(95, |at| hour(at, 0), next);
    goes_on(95 * 4 + 2, |at| hour(at / 4, at % 4 * 15), next).notes("only partly there");
    goes_on(
        8 * 20 - 1,
        |at| hour(at / 8 * 24 + 9 + at % 8, 0),
        "2024-01-20 16:00:00|2024-01-21 09:00:00|2024-01-21 10:00:00",
    );
}

#[test]
fn a_mistyped_year_is_left_out_and_told() {
    let time = |at: usize| {
        if at == 7 {
            "2202-08-01".into()
        } else {
            month("2020-01-01", at).to_string()
        }
    };
    goes_on(30, time, "2022-07-01|2022-08-01|2022-09-01").warns("2202-08-01");
}

#[test]
fn what_is_no_time_is_refused() {
    let step = |settings: Json| {
        json!([json!({"step": "forecast"})
            .as_object()
            .unwrap()
            .clone()
            .into_iter()
            .chain(settings.as_object().unwrap().clone())
            .collect::<notebook::Settings>()])
    };
    let csv = rows("name,area,price", 20, |at| {
        format!("n{at},{},{}", (at as f64).powf(2.7), at * 7 % 5)
    });
    refused(&csv, step(json!({})), "Choose the time");
    refused(
        &csv,
        step(json!({"time": "name", "value": "price"})),
        "change this one's type",
    );
    refused(
        &csv,
        step(json!({"time": "area", "value": "price"})),
        "not evenly spaced",
    );
    let monthly = rows("month,a,b", 20, |at| {
        format!("{},{},3.5", month("2020-01-01", at), at % 4)
    });
    refused(&monthly, step(json!({})), "any of a");
    refused(
        &monthly,
        step(json!({"value": "a", "period": "week"})),
        "cannot be split into weeks",
    );
    refused(
        &monthly,
        step(json!({"value": "a", "per": ["a"]})),
        "two uses",
    );
}
