//! The forecast step. The script keeps Quern's periods, and has statsmodels do the forecasts.

use crate::spelling::{col, dtypes, of};
use codegen::python::{dict, flag, names, text, texts};
use codegen::settled::{calendar, forecast_plan};
use codegen::{Block, Context, INPUT};
use notebook::Result;
use notebook::forecasting::{ForecastPlan, TimeForm};
use notebook::steps::{Combine, Forecast, ForecastMethod};

/// Each row's time, as a moment or as a number of steps.
fn time(plan: &ForecastPlan) -> String {
    let own = col(&plan.time[0]);
    match &plan.form {
        TimeForm::Date | TimeForm::Datetime => own,
        TimeForm::Digits(digits) => {
            format!(
                "to_date(to_text({own}) + {})",
                text(&"0101"[..8 - *digits as usize])
            )
        }
        TimeForm::Parts { months, names } => {
            let mut part = col(&plan.time[1]);
            if !names.is_empty() {
                part += &format!(
                    ".map({})",
                    dict(names.iter().map(|(name, at)| (name, at.to_string())))
                );
            }
            let day = plan
                .time
                .get(2)
                .map_or(format!("pd.Series(1, {INPUT}.index)"), |day| col(day));
            format!("made_dates({own}, ({part}.astype(\"Int64\") - 1) * {months} + 1, {day})")
        }
        TimeForm::Steps { start, step, .. } => format!("(({own} - {start:?}) / {step:?}).round()"),
    }
}

/// The Series `own` in the form that the times came in.
fn written(form: &TimeForm, own: &str) -> Option<String> {
    Some(match form {
        TimeForm::Digits(digits) => {
            format!(
                "{own}.dt.strftime({})",
                text(&"%Y%m%d"[..*digits as usize - 2])
            )
        }
        TimeForm::Steps {
            start,
            step,
            are_whole,
        } => {
            format!(
                "({start:?} + {own} * {step:?}){}",
                if *are_whole { ".round()" } else { "" }
            )
        }
        _ => return None,
    })
}

pub fn forecast(step: &Forecast, context: Context) -> Result<Block> {
    let (plan, name) = (forecast_plan(context)?, context.name);
    let per = context.names(&step.per)?;
    let mut columns = Vec::from_iter(
        per.iter()
            .zip(0..)
            .map(|(key, at)| (format!("key{at}"), col(key))),
    );
    let value = plan
        .value
        .as_ref()
        .map_or("1".into(), |own| format!("as_floats({})", col(own)));
    columns.extend([("time".into(), time(&plan)), ("value".into(), value)]);
    let columns = dict(columns.iter().map(|(name, code)| (name, code.clone())));
    let combine = match plan.combine {
        Combine::Mean | Combine::Last => plan.combine.id(),
        _ => "sum",
    };
    let season = plan.seasons.first().map_or(1.0, |length| length.round());
    let method = match step.method {
        ForecastMethod::SeasonalNaive => "repeated_ahead",
        _ => "smoothed_ahead",
    };
    let (rows, future) = (format!("{name}rows"), format!("{name}future"));
    let mut setup = vec![
        format!("{name}calendar = {}", calendar(&plan.periods)),
        format!("{rows} = pd.DataFrame({columns}).dropna(subset=[\"time\", \"value\"])"),
        format!(
            "{name}span = {name}calendar.whole_periods({}, {}, {})",
            of(&rows, "time"),
            flag(plan.holds_one_time),
            text(step.last.id())
        ),
        format!(
            "{future} = forecast({rows}, {name}calendar, {name}span, {}, zeros={}, \
             method={method}, season={}, horizon={})",
            text(combine),
            flag(plan.gaps_are_zeros),
            season,
            plan.horizon
        ),
    ];
    let times = of(&future, "time");
    setup.extend(written(&plan.form, &times).map(|code| format!("{times} = {code}")));
    let result = &context.result.columns;
    let table = format!(
        "{future}.set_axis({}, axis=1).astype({})",
        texts(&names(result)),
        dtypes(result)
    );
    Ok(Block::new(table).with_setup(setup).caveat(
        true,
        "It uses the exponential smoothing of statsmodels, with only the shortest season, \
         so the figures differ. It fills gaps with straight lines, keeps unusual values \
         and far-off times, and gives no backtest and no charts.",
    ))
}
