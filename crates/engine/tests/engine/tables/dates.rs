use super::*;

fn between(unit: &str, whole: bool) -> Json {
    json!({"step": "date_difference", "from": "a", "to": "b", "unit": unit, "whole": whole, "name": "x"})
}

#[test]
fn ages_and_months_follow_the_calendar() {
    let births = "a,b\n2005-03-01,2023-03-01\n2005-03-02,2023-03-01\n2004-02-29,2023-02-28\n2024-01-01,2023-01-02\n,2020-01-01";
    one(births, between("years", true))
        .has("x", "18|17|19|0|")
        .is_quiet();
    let months = "a,b\n2023-01-31,2023-02-28\n2023-02-01,2023-02-15\n2023-03-15,2023-01-15";
    one(months, between("months", false)).has("x", "1|0.5|-2");
    let mut old = Trial::in_format(1, births, json!([between("years", true)]));
    old.has("x", "17|17|18|0|").warns("365.25");
    old.accept("Follow the calendar").has("x", "18|17|19|0|");
}

#[test]
fn the_time_between_keeps_fractions_and_can_pass_midnight() {
    let csv = "a,b\n2024-01-01 00:00:00.75,2024-01-02 01:00:01";
    one(csv, between("seconds", false)).has("x", "90000.25");
    one(csv, between("duration", false)).has("x", "25:00:00.25");
    let mut shifts = one("a,b\n09:00,17:30\n22:00,06:00", between("hours", false));
    shifts.has("x", "8.5|-16").warns("negative");
    shifts
        .accept("Count past midnight")
        .has("x", "8.5|8")
        .is_quiet();
}

#[test]
fn a_week_goes_with_its_own_year() {
    let parts = |parts: Json| json!({"step": "date_parts", "columns": ["day"], "parts": parts});
    let csv = "day\n2024-01-02\n2024-12-30\n2021-01-03";
    one(csv, parts(json!(["year", "week"])))
        .has("day_year", "2024|2025|2020")
        .has("day_week", "1|1|53")
        .notes("the week's");
    let mut both = one(csv, parts(json!(["year", "month", "week"])));
    both.has("day_year", "2024|2024|2021")
        .warns("year of the week");
    both.accept("Add the year")
        .has("day_week_year", "2024|2025|2020")
        .is_quiet();
    one("day\n2024-06-01", parts(json!(["year", "month", "week"]))).is_quiet();
}
