//! From a table to the series that the training workers forecast.

use crate::calendar::Calendar;
use crate::clock::Clock;
use crate::history::{Case, History, Tallies};
use crate::moments::{Moment, Moments};
use crate::report::report;
use crate::rhythm::Rhythm;
use crate::study::Study;
use crate::subject;
use crate::totals::Totals;
use learn::task::{Task, outcome};
use notebook::forecasting::ForecastPlan;
use notebook::format::{count, counted, listed};
use notebook::result::{Decisions, Note};
use notebook::steps::{Forecast, ForecastMethod};
use notebook::{Kind, Problem, Result, json, refuse};
use recipe::Outcome;
use series::{FEWEST_VALUES, Method, Outlook, Series};
use table::ops::groups::Groups;
use table::{Column, Table};

/// Older periods than so many say little of the future, and take long.
const MOST_PERIODS: i64 = 20_000;
/// Of all groups together, past and future.
const MOST_CELLS: i64 = 5_000_000;
/// A task holds series of about so many periods in all.
const PERIODS_IN_A_TASK: usize = 10_000;

fn method(asked: ForecastMethod) -> Option<Method> {
    match asked {
        ForecastMethod::Auto => None,
        ForecastMethod::Smoothing => Some(Method::Smoothing),
        ForecastMethod::Theta => Some(Method::Theta),
        ForecastMethod::SeasonalNaive => Some(Method::SeasonalNaive),
        ForecastMethod::Intermittent => Some(Method::Intermittent),
    }
}

fn tell_of_strays(clock: &Clock, strays: &[Moment]) -> Option<Note> {
    let ticks = Vec::from_iter(strays.iter().map(|moment| moment.tick));
    let column = clock.column(&ticks, false);
    let names = Vec::from_iter((0..ticks.len()).map(|row| column.get(row).to_string()));
    let rows = strays.iter().map(|moment| moment.rows as usize).sum();
    (rows > 0).then(|| {
        Note::warning(format!(
            "{} left out, with a time far from all others: {}. If it is mistyped, mend it above.",
            counted(rows, "row"),
            listed(&names, 3)
        ))
    })
}

fn tell_of_closed_times(calendar: &Calendar, moments: &Moments) -> Option<Note> {
    let closed = calendar.closed()?;
    let outside = moments
        .all()
        .filter(|moment| calendar.period(moment.tick).is_none());
    let note = match outside.map(|moment| moment.rows as usize).sum() {
        0 => Note::plain(format!(
            "The table has nothing for {closed}, so the forecast skips them too."
        )),
        rows => Note::warning(format!(
            "The forecast skips {closed}, which leaves out {}.",
            counted(rows, "row")
        )),
    };
    Some(if calendar.days() == 1.0 {
        note.sets("Forecast every day", json!({"period": "day"}))
    } else {
        note
    })
}

/// Each group's periods, if they are not too many.
fn totals(study: &Study, moments: &Moments, notes: &mut Vec<Note>) -> Result<Vec<Totals>> {
    let calendar = &study.calendar;
    let periods = || {
        moments
            .all()
            .filter_map(|moment| calendar.period(moment.tick))
    };
    let (Some(first), Some(last)) = (periods().min(), periods().max()) else {
        refuse!("No row falls on a working day. Choose other periods.");
    };
    if last - first >= MOST_PERIODS {
        notes.push(Note::plain(format!(
            "Only the latest {} are used.",
            calendar.counted(MOST_PERIODS as usize)
        )));
    }
    let earliest = first.max(last + 1 - MOST_PERIODS);
    let ahead = study.step.horizon.unwrap_or(calendar.usual_horizon()) as i64;
    let cells = |own: &Vec<Moment>| {
        let start = own.iter().find_map(|moment| calendar.period(moment.tick));
        ahead + start.map_or(0, |start| last - start.max(earliest))
    };
    if moments.0.iter().map(cells).sum::<i64>() > MOST_CELLS {
        refuse!(
            "The {} groups have over {} {} between them, which is the limit. Keep fewer groups, \
             choose longer periods, or export to Spark.",
            count(moments.0.len()),
            count(MOST_CELLS as usize),
            calendar.plural()
        );
    }
    Ok(moments
        .0
        .iter()
        .map(|own| Totals::of(own, calendar, earliest))
        .collect())
}

/// The histories that are long enough to forecast from.
fn long_enough(study: &Study, all: Vec<History>, notes: &mut Vec<Note>) -> Result<Vec<History>> {
    let known = |history: &History| stats::present(&history.values).count();
    let (kept, short): (Vec<_>, Vec<_>) = all
        .into_iter()
        .partition(|history| known(history) >= FEWEST_VALUES);
    let needed = format!(
        "a forecast needs values for at least {}",
        study.calendar.counted(FEWEST_VALUES)
    );
    if kept.is_empty() {
        let most = short.iter().map(known).max().unwrap_or(0);
        let whose = if study.has_groups() {
            "no group has more than"
        } else {
            "there are only"
        };
        refuse!(
            "The history is too short: {needed}, and {whose} {most}. Add earlier rows, or choose \
             shorter periods."
        );
    }
    if !short.is_empty() {
        let names = Vec::from_iter(short.iter().map(|history| study.group(history.group)));
        notes.push(Note::warning(format!(
            "The history of {} is too short, and has no forecast: {needed}. Left out: {}.",
            counted(short.len(), "group"),
            listed(&names, 4)
        )));
    }
    Ok(kept)
}

/// Offers a forecast for each value of a column, if every time has one row for each.
fn offer_groups(table: &Table, moments: &Moments) -> Option<Note> {
    let rows = moments
        .all()
        .map(|moment| moment.rows as usize)
        .max()
        .filter(|rows| *rows > 1)?;
    let is_key = |column: &&Column| {
        column.kind == Kind::Text && (2..=rows).contains(&column.present_texts().len())
    };
    let column = table
        .columns
        .iter()
        .filter(is_key)
        .max_by_key(|column| column.present_texts().len())?;
    let note = Note::plain(format!(
        "This is one forecast for all of “{}”.",
        column.name
    ));
    Some(note.sets("Make one for each", json!({"per": [column.name]})))
}

fn tasks(study: &Study, histories: &[History], horizon: usize) -> Vec<Task> {
    let seasons = Vec::from_iter(study.seasons().into_iter().map(|(_, length)| length));
    let series = |history: &History| Series {
        values: history.values.clone(),
        seasons: seasons.clone(),
        horizon,
        method: method(study.step.method),
    };
    let longest = histories
        .iter()
        .map(|history| history.values.len())
        .max()
        .unwrap_or(1);
    let batches = histories.chunks((PERIODS_IN_A_TASK / longest).max(1));
    batches
        .map(|batch| Task::Forecast(batch.iter().map(series).collect()))
        .collect()
}

/// Sums the rows into periods, and has the training workers forecast them.
pub fn forecast(step: &Forecast, table: &Table) -> Result<Outcome> {
    let (per, mut notes) = (table.chosen(&step.per)?, vec![]);
    let clock = Clock::read(subject::time(step, table)?, table)?;
    let taken = Vec::from_iter(
        clock
            .columns
            .iter()
            .chain(per.iter().map(|column| &column.name)),
    );
    if let Some(name) = taken
        .iter()
        .enumerate()
        .find_map(|(at, name)| (**name == step.value || taken[..at].contains(name)).then_some(name))
    {
        refuse!(
            "“{name}” has two uses here. The time, the value and the groups each need their own \
             column."
        );
    }
    let (value, groups) = (
        subject::value(step, table, &taken)?,
        Groups::sorted(&per, table.rows),
    );
    if clock.columns.len() > 1 {
        notes.push(Note::plain(format!(
            "The time is read from {} together.",
            listed(&clock.columns, 3)
        )));
    }
    let mut moments = Moments::gather(&clock.ticks, value, &groups, &mut notes)?;
    if moments.0.iter().all(|own| own.len() < 2) {
        refuse!(
            "The history is too short: a forecast needs values at {FEWEST_VALUES} or more times in \
             “{}”. Choose other columns, or loosen the filters above.",
            clock.name
        );
    }
    notes.extend(tell_of_strays(&clock, &moments.drop_strays()));
    let rhythm = Rhythm::of(&moments, clock.counts_steps());
    let calendar = rhythm.calendar(step.period, &moments, &clock.name)?;
    notes.extend(tell_of_closed_times(&calendar, &moments));
    if per.is_empty() && !rhythm.are_events && clock.columns.len() == 1 {
        notes.extend(offer_groups(table, &moments));
    }
    let study = Study::new(step, clock, calendar, value, groups.keys(&per));
    let groups = totals(&study, &moments, &mut notes)?;
    let mut tallies = Tallies {
        study: &study,
        rhythm: &rhythm,
        groups,
        notes: &mut notes,
    };
    let combine = tallies.combine(value);
    let gaps_are_zeros = tallies.gaps_are_zeros(combine);
    let histories = long_enough(
        &study,
        tallies.histories(combine, gaps_are_zeros),
        &mut notes,
    )?;
    let plan = ForecastPlan {
        time: study.clock.columns.clone(),
        form: study.clock.form.clone(),
        value: value.map(|column| column.name.clone()),
        periods: study.calendar.0.clone(),
        holds_one_time: rhythm
            .own
            .is_some_and(|own| own.days() == study.calendar.days()),
        combine,
        gaps_are_zeros,
        seasons: study
            .seasons()
            .into_iter()
            .map(|(_, length)| length)
            .collect(),
        horizon: step.horizon.unwrap_or(study.calendar.usual_horizon()),
    };
    Ok(Outcome::Train {
        doing: "Forecasting".into(),
        tasks: tasks(&study, &histories, plan.horizon),
        provisional: None,
        then: Box::new(move |answers| {
            let mut outlooks = vec![];
            for answer in answers {
                outlooks.extend(outcome::<Vec<Outlook>>(&answer).map_err(Problem::new)?);
            }
            let cases = Vec::from_iter(
                histories
                    .into_iter()
                    .zip(outlooks)
                    .map(|(history, outlook)| Case { history, outlook }),
            );
            let mut made = report(&study, &cases, plan.combine, notes)?;
            made.result.decisions = Decisions::Forecast(json!(plan).to_string());
            Ok(made.into())
        }),
    })
}
