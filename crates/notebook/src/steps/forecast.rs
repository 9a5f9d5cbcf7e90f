//! The step that carries a series on into the future.

use super::declare::*;

choice!(Frequency {
    Auto "auto" "Automatic",
    Hour "hour" "hours",
    Day "day" "days",
    WorkingDay "working_day" "working days",
    Week "week" "weeks",
    Month "month" "months",
    Quarter "quarter" "quarters",
    Year "year" "years",
});

choice!(Combine {
    Auto "auto" "Automatic",
    Sum "sum" "their sum",
    Mean "mean" "their mean",
    Last "last" "the latest",
    Count "count" "their number",
});

choice!(EmptyPeriod {
    Auto "auto" "Automatic",
    Zero "zero" "0",
    Fill "fill" "unknown",
});

choice!(LastPeriod {
    Auto "auto" "Automatic",
    Keep "keep" "complete",
    Drop "drop" "incomplete",
});

choice!(ForecastMethod {
    Auto "auto" "Automatic",
    Smoothing "smoothing" "Exponential smoothing",
    Theta "theta" "Theta",
    SeasonalNaive "seasonal_naive" "Repeat the last season",
    Intermittent "intermittent" "For mostly zeros (TSB)",
});

step! {
    Forecast "forecast" "Forecast", Models, Branch;
    help "What comes next? Carries a series on into the future with its trend and its seasons, \
        and tests that on the past.";
    words "future time series next year projection extrapolate trend seasonal ets holt winters \
        exponential smoothing theta arima prophet demand";
    does |_| Effect::new(Rows::Combines, Makes::Table).reading_all();
    fields {
        value: String = "", "Forecast"
            .column(Measured)
            .optional()
            .hint("automatic")
            .usually(Usual::Addend);
        time: String = "", "Time".column(Any).optional().hint("automatic").usually(Usual::Time);
        horizon: Option<usize> = null, "Periods ahead".hint("automatic").range(1.0, 10000.0);
        period: Frequency = "auto", "By";
        per: Columns = [], "One for each".optional().hint("none");
        combine: Combine = "auto", "A period's rows become".advanced();
        gaps: EmptyPeriod = "auto", "A period with no row is".advanced();
        last: LastPeriod = "auto", "The last period is".advanced();
        method: ForecastMethod = "auto", "Method".advanced();
        season: Option<usize> = null, "Periods in a season"
            .hint("automatic")
            .range(1.0, 10000.0)
            .advanced();
    }
    sentence |s| {
        let what = match s.combine {
            Combine::Count => "the number of rows".into(),
            _ => abridged(or(&s.value, "the series")),
        };
        match s.per.is_empty() {
            true => format!("Forecast {what}"),
            false => format!("Forecast {what}, for each {}", s.per),
        }
    };
    example "year,stock\n2019,8\n2020,8\n2021,8\n2022,8", {"horizon": 2},
        "year,forecast,low,high\n2023,8,8,8\n2024,8,8,8";
}
