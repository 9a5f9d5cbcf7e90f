//! Giving a column an order, a label, a period or a display format.

use notebook::details::{Display, Period};
use notebook::expr::{Assignment, Expr};
use notebook::format::{count, counted, listed};
use notebook::functions::Function;
use notebook::schema::Accepts::{Any, Numeric, Textual, Time};
use notebook::steps::{LabelColumns, OrderValues, ShownAs};
use notebook::{Result, refuse};
use recipe::Made;
use recipe::fitted::Assign;
use table::{Column, Table};

const MOST_ORDERED: usize = 1000;

/// Has a text column sort as listed.
pub fn order(step: &OrderValues, table: &Table) -> Result<Made> {
    let column = table.typed(&step.column, Textual)?;
    let present = column.present_texts();
    if present.len() > MOST_ORDERED {
        refuse!(
            "“{}” has {} values, and an order holds {}. Merge its rare values first.",
            column.name,
            count(present.len()),
            count(MOST_ORDERED)
        );
    }
    let first = [step.order.clone(), column.own_order().unwrap_or_default()].concat();
    let mut made = Made::assigned(
        table,
        Assign::Order {
            column: step.column.clone(),
            first,
        },
    )?;
    let mut unlisted = present;
    unlisted.retain(|text| !step.order.iter().any(|listed| listed == text));
    if !step.order.is_empty() && !unlisted.is_empty() {
        made.note(format!(
            "Not listed, and so last: {}.",
            listed(&unlisted, 6)
        ));
    }
    let values = made
        .table
        .column(&step.column)?
        .own_order()
        .unwrap_or_default();
    Ok(made.says(format!("{} in order", counted(values.len(), "value"))))
}

fn display(step: &LabelColumns) -> Option<Display> {
    let fixed = Display {
        places: step.places,
        ..Display::default()
    };
    // A unit stands apart from its number.
    let gap = if step.suffix.starts_with(char::is_alphabetic) {
        " "
    } else {
        ""
    };
    Some(match step.show {
        ShownAs::Number => Display {
            prefix: step.prefix.clone(),
            suffix: format!("{gap}{}", step.suffix),
            ..fixed
        },
        ShownAs::Money => Display {
            prefix: step.currency.clone(),
            ..fixed
        },
        ShownAs::Percent => Display {
            percent: true,
            ..fixed
        },
        ShownAs::Plain => Display {
            plain: true,
            ..Display::default()
        },
        _ => return None,
    })
}

/// Sets the label of columns, and how their values show.
pub fn label(step: &LabelColumns, table: &Table) -> Result<Made> {
    let period = Period::ALL
        .iter()
        .copied()
        .find(|period| period.id() == step.show.id());
    let display = display(step);
    let accepts = if period.is_some() {
        Time
    } else if display.is_some() {
        Numeric
    } else {
        Any
    };
    let chosen = table.several(&step.columns, accepts)?;
    let first_days = |column: &&Column| {
        Some(Assignment {
            name: column.name.clone(),
            formula: Function::Trunc
                .of([Expr::column(&column.name), Expr::text(period?.id())])
                .into(),
        })
    };
    let mut made = Made::assigned(
        table,
        Assign::Formulas(chosen.iter().filter_map(first_days).collect()),
    )?;
    let names: Vec<String> = chosen.iter().map(|column| column.name.clone()).collect();
    for Column { details, .. } in made
        .table
        .columns
        .iter_mut()
        .filter(|column| names.contains(&column.name))
    {
        if !step.label.is_empty() {
            details.label.clone_from(&step.label);
        }
        details.period = period.or(details.period);
        details.display = display.clone().or(details.display.take());
    }
    if period.is_none() {
        made.result.summary = format!(
            "{} set, with no value changed",
            counted(names.len(), "column")
        );
    }
    made.result.written = names;
    Ok(made)
}
