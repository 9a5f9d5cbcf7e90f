//! The forecast step. The script keeps Quern's periods, and has statsforecast do the forecasts.

use crate::spelling::col;
use codegen::python::{dict, flag, joined, list, text, texts};
use codegen::settled::{calendar, forecast_plan};
use codegen::{Block, Context, INPUT};
use notebook::forecasting::{ForecastPlan, TimeForm};
use notebook::steps::Forecast;
use notebook::{Kind, Result};

/// Each row's time, as a timestamp or as a number of steps.
fn time(plan: &ForecastPlan) -> String {
    let own = col(&plan.time[0]);
    match &plan.form {
        TimeForm::Date | TimeForm::Datetime => own,
        TimeForm::Digits(digits) => {
            let pattern = &"yyyyMMdd"[..*digits as usize];
            format!("F.to_date({own}.cast(\"long\").cast(\"string\"), \"{pattern}\")")
        }
        TimeForm::Parts { months, names } => {
            let numbers = dict(
                names
                    .iter()
                    .map(|(name, number)| (name, number.to_string())),
            );
            format!(
                "date_from_parts({}, {months}, {numbers})",
                texts(&plan.time)
            )
        }
        TimeForm::Steps { start, step, .. } => format!("F.round(({own} - {start:?}) / {step:?})"),
    }
}

/// The column `_time` in the form that the times came in.
fn written(form: &TimeForm, kind: Kind) -> String {
    let own = col("_time");
    match form {
        TimeForm::Digits(digits) => {
            format!(
                "F.date_format({own}, \"{}\").cast(\"long\")",
                &"yyyyMMdd"[..*digits as usize]
            )
        }
        TimeForm::Steps {
            start,
            step,
            are_whole: true,
        } => {
            format!("F.round({start:?} + {own} * {step:?}).cast(\"long\")")
        }
        TimeForm::Steps { start, step, .. } => format!("({start:?} + {own} * {step:?})"),
        _ if kind == Kind::Date => format!("{own}.cast(\"date\")"),
        _ => own,
    }
}

pub fn forecast(step: &Forecast, context: Context) -> Result<Block> {
    let plan = forecast_plan(context)?;
    let (per, name) = (context.names(&step.per)?, context.name);
    let value = plan
        .value
        .as_ref()
        .map_or("F.lit(1)".into(), |value| col(value));
    let seasons = list(plan.seasons.iter().map(|length| length.round().to_string()));
    let setup = [
        format!("{name}calendar = {}", calendar(&plan.periods)),
        format!(
            "{name}rows = period_totals({INPUT}, {name}calendar, {}, {value}, {}, {})",
            time(&plan),
            texts(&per),
            text(plan.combine.id())
        ),
        format!(
            "{name}span = whole_periods({name}rows, {name}calendar, {}, {})",
            flag(plan.holds_one_time),
            text(step.last.id())
        ),
        format!(
            "{name}future = forecast_groups({name}rows, {name}calendar, {name}span, {}, \
             Forecaster({}, {seasons}, {}))",
            flag(plan.gaps_are_zeros),
            text(step.method.id()),
            plan.horizon
        ),
    ];
    let columns = &context.result.columns;
    let keys = (0..per.len()).map(|at| col(&format!("_key{at}")));
    let figures = ["_forecast", "_low", "_high"].map(col);
    let all = keys
        .chain([written(&plan.form, columns[per.len()].kind)])
        .chain(figures);
    let named = all
        .zip(columns)
        .map(|(code, column)| format!("{code}.alias({})", text(&column.name)));
    Ok(
        Block::new(format!("{name}future.select({})", joined(named)))
            .with_setup(setup)
            .caveat(
                true,
                "Each executor needs the statsforecast package. Its methods are like Quern's \
            and not the same, so the figures differ. It fills gaps with straight lines, keeps \
            unusual values and far-off times, takes no empty stretch for a missing file, and gives \
            no backtest and no charts.",
            ),
    )
}
