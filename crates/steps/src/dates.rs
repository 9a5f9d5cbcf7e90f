//! Parts of dates, and the time between them.

use notebook::details::Period;
use notebook::expr::{Expr, Operator};
use notebook::format::counted;
use notebook::result::Note;
use notebook::steps::{DateDifference, DatePart, DateParts, TimeUnit};
use notebook::{Kind, Result, json};
use recipe::fitted::Assign;
use recipe::{Input, Made};
use table::parse::convert::cells_at;
use table::{Column, Table};

fn period(part: DatePart) -> Option<Period> {
    match part {
        DatePart::WeekStart => Some(Period::Week),
        DatePart::MonthStart => Some(Period::Month),
        DatePart::QuarterStart => Some(Period::Quarter),
        _ => None,
    }
}

/// The days about New Year whose week belongs to the other year.
fn in_another_years_week(column: &Column, table: &Table) -> Result<Vec<u32>> {
    let years =
        [DatePart::Year, DatePart::WeekYear].map(|part| part.of(Expr::column(&column.name)));
    query::rows_meeting(Operator::NotEqual.of(years), table)
}

/// Adds parts of dates as columns. A year that stands only beside a week is the week's.
pub fn parts(step: &DateParts, Input { table, format, .. }: Input) -> Result<Made> {
    let has = |part: DatePart| step.parts.contains(&part);
    let needs_a_year = has(DatePart::Week) && !has(DatePart::WeekYear);
    let is_for_the_calendar = [DatePart::Quarter, DatePart::Month, DatePart::Day]
        .into_iter()
        .any(has);
    let year_of_the_week =
        needs_a_year && has(DatePart::Year) && !is_for_the_calendar && format > 1;
    let mut made = Made::assigned(
        table,
        Assign::Formulas(step.formulas(&table.schema(), year_of_the_week)?),
    )?;
    for column in table.chosen(&step.columns)? {
        for part in &step.parts {
            let name = format!("{}_{}", column.name, part.id());
            if let Some(new) = made.table.columns.iter_mut().find(|new| new.name == name) {
                new.details.period = period(*part);
            }
        }
        let rows = if needs_a_year {
            in_another_years_week(column, table)?
        } else {
            vec![]
        };
        if rows.is_empty() {
            continue;
        }
        let found = format!(
            "In {} of “{}”, the week belongs to the year before or after: {}.",
            counted(rows.len(), "row"),
            column.name,
            cells_at(column, &rows)
        );
        let more = [&step.parts[..], &[DatePart::WeekYear]].concat();
        made.result.notes.push(if year_of_the_week {
            Note::plain(format!("{found} The year given is the week's."))
        } else {
            Note::warning(format!("{found} Group weeks by the year of the week."))
                .sets("Add the year of the week", json!({ "parts": more }))
        });
    }
    Ok(made)
}

/// Adds the time from one column to another.
pub fn difference(step: &DateDifference, Input { table, format, .. }: Input) -> Result<Made> {
    let mut made = Made::assigned(
        table,
        Assign::Formulas(step.formulas(&table.schema(), format > 1)?),
    )?;
    if step.unit == TimeUnit::Years && format == 1 {
        let note = Note::warning(
            "A year counts as 365.25 days here, so an age can be wrong on a birthday.",
        );
        made.result
            .notes
            .push(note.offers_the_newest("Follow the calendar"));
    }
    let end = table.column(&step.to)?;
    if end.kind == Kind::Time && !step.overnight {
        let rows = query::rows_meeting(
            Operator::Less.of([&step.to, &step.from].map(|name| Expr::column(name))),
            table,
        )?;
        if !rows.is_empty() {
            let note = Note::warning(format!(
                "“{}” is before “{}”, so the time is negative: {}.",
                step.to,
                step.from,
                cells_at(end, &rows)
            ));
            made.result
                .notes
                .push(note.sets("Count past midnight", json!({"overnight": true})));
        }
    }
    Ok(made)
}
