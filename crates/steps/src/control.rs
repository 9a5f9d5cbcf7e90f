//! A control: what it offers, and whether its value is among that.

use notebook::format::{count, exact, listed, readable};
use notebook::result::{Decisions, Offer};
use notebook::schema::Accepts;
use notebook::steps::{ReaderControl, Widget, or};
use notebook::{Kind, Result, ask, refuse};
use recipe::Made;
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::{Column, Table};

const MOST_OPTIONS: usize = 2000;
/// About how many places a slider has.
const SLIDER_STEPS: f64 = 100.0;

/// Typed values as a column of a type. One that is not of it is refused.
fn typed(step: &ReaderControl, texts: &[String], kind: Kind) -> Result<Column> {
    let present = texts
        .iter()
        .map(|text| Some(text).filter(|text| !text.is_empty()));
    let column = widened(&Column::of_texts(present), kind);
    for (text, value) in texts.iter().zip(column.values()) {
        let is_exact = match kind {
            Kind::Date => value.to_string() == *text,
            Kind::Integer | Kind::Number => text.parse().is_ok_and(f64::is_finite),
            _ => true,
        };
        if !text.is_empty() && (value.is_missing() || !is_exact) {
            let example = if kind.is_time() {
                "a date, such as 2024-12-31"
            } else {
                "a plain value of its column"
            };
            refuse!(
                "“{text}” does not fit “{}”. Give {example}.",
                step.caption()
            );
        }
    }
    Ok(column.named("value"))
}

fn choice(step: &ReaderControl, table: &Table) -> Result<(Made, Offer, String)> {
    let column = table.column(&step.column)?;
    let groups = Groups::sorted(&[column], table.rows);
    if groups.len() > MOST_OPTIONS {
        refuse!(
            "“{}” has {} values, and a list holds {}. Choose a text box or a slider.",
            column.name,
            count(groups.len()),
            count(MOST_OPTIONS)
        );
    }
    let values = groups.keys(&[column]).remove(0).formatted();
    let option = |row: usize| {
        Some((
            values.get(row).text().filter(|text| !text.is_empty())?,
            values.shown(row),
        ))
    };
    let options: Vec<(String, String)> = (0..values.len()).filter_map(option).collect();
    let chosen = step.chosen();
    let mut made = Made::of_columns(vec![typed(step, &chosen, column.kind)?]);
    let mut shown = vec![];
    for value in made.table.clone().columns[0]
        .values()
        .map(|value| value.to_string())
    {
        let own = options.iter().find(|(exact, _)| *exact == value);
        if own.is_none() {
            let labels = Vec::from_iter(options.iter().map(|(_, label)| label));
            made.warn(format!(
                "No row has “{value}” in “{}”, which has {}.",
                column.name,
                listed(&labels, 6)
            ));
        }
        shown.push(own.map_or(value.clone(), |(_, label)| label.clone()));
    }
    if chosen.is_empty() && step.kind == Widget::One && !step.all {
        made.warn("Nothing is chosen yet, so every value counts.");
    }
    let offer = Offer {
        kind: Some(column.kind),
        options,
        ..Offer::default()
    };
    Ok((
        made,
        offer,
        if shown.is_empty() {
            "All".into()
        } else {
            listed(&shown, 12)
        },
    ))
}

fn slider(step: &ReaderControl, table: &Table) -> Result<(Made, Offer, String)> {
    let column = match step.column.as_str() {
        "" => None,
        name => Some(table.typed(name, Accepts::Numeric)?),
    };
    let range = column.map(|column| stats::extent(column.floats().iter().copied()));
    let (low, high) = range
        .filter(|(low, high)| low <= high)
        .unwrap_or((0.0, 100.0));
    let (low, high) = (step.least.unwrap_or(low), step.most.unwrap_or(high));
    if low > high || step.by.is_some_and(|by| by <= 0.0) {
        refuse!("A slider runs upward, in steps above 0. Mend its range.");
    }
    let is_whole = column.map_or(high - low >= 5.0 && !step.value.contains('.'), |column| {
        column.kind == Kind::Integer
    });
    let power = ((high - low) / SLIDER_STEPS).max(1e-12).log10().floor() as i32;
    let places = if is_whole { -power.max(0) } else { -power };
    let by = step
        .by
        .unwrap_or(notebook::decimal::round(10f64.powi(-places), places.max(0)));
    // A column's ends are widened to whole steps, so that each can be reached.
    let round = |steps: f64| notebook::decimal::round(steps * by, 12);
    let ends = [
        step.least.unwrap_or(round((low / by).floor())),
        step.most.unwrap_or(round((high / by).ceil())),
    ];
    let value = typed(step, &step.chosen(), Kind::Number)?;
    let is_outside = |value: &f64| {
        *value < step.least.unwrap_or(f64::MIN) || *value > step.most.unwrap_or(f64::MAX)
    };
    if value.floats().iter().any(is_outside) {
        let [least, most] = ends.map(exact);
        ask!(
            "“{}” runs from {least} to {most}, and is set to {}.",
            step.caption(),
            step.value
        );
    }
    let kind = if by.fract() == 0.0 && ends[0].fract() == 0.0 {
        Kind::Integer
    } else {
        Kind::Number
    };
    let details = column
        .map(|column| column.details.clone())
        .unwrap_or_default();
    let shown = if details.display.is_some() {
        details.shown(Kind::Number, &step.value)
    } else {
        readable(&step.value)
    };
    let offer = Offer {
        kind: Some(kind),
        ends: ends.map(exact),
        step: by,
        ..Offer::default()
    };
    Ok((
        Made::of_columns(vec![value]),
        offer,
        or(&shown, "Any").into(),
    ))
}

fn dates(step: &ReaderControl, table: &Table) -> Result<(Made, Offer, String)> {
    let days = widened(table.typed(&step.column, Accepts::Time)?, Kind::Date).wholes();
    let present = || days.iter().copied().filter(|day| *day != table::NO_WHOLE);
    let ends = [present().min(), present().max()].map(|day| {
        day.map(|day| table::Value::Date(day).to_string())
            .unwrap_or_default()
    });
    let both = typed(step, &step.chosen(), Kind::Date)?;
    let mut made = Made::of_columns(vec![
        both.take(vec![0]).named("from"),
        both.take(vec![1]).named("to"),
    ]);
    if !step.upper.is_empty() && step.value > step.upper {
        made.warn("The range ends before it starts, so no day lies in it.");
    }
    let shown = format!(
        "{} to {}",
        or(&step.value, &ends[0]),
        or(&step.upper, &ends[1])
    );
    Ok((
        made,
        Offer {
            kind: Some(Kind::Date),
            ends,
            ..Offer::default()
        },
        shown,
    ))
}

/// Its table holds what is chosen.
pub fn run(step: &ReaderControl, table: &Table) -> Result<Made> {
    let (mut made, offer, shown) = match step.kind {
        Widget::One | Widget::Several => choice(step, table)?,
        Widget::Slider => slider(step, table)?,
        Widget::Dates => dates(step, table)?,
        Widget::Text => {
            let made = Made::of_columns(vec![typed(step, &step.chosen(), Kind::Text)?]);
            (made, Offer::default(), or(&step.value, "Any").into())
        }
    };
    made.result.decisions = Decisions::Control(offer);
    made.result.figures = vec![("value".into(), shown.clone())];
    Ok(made.says(shown))
}
