//! Which columns are meant, where the settings leave that open.

use notebook::format::listed;
use notebook::result::Numbering;
use notebook::schema::Accepts;
use notebook::steps::{Combine, Forecast};
use notebook::{Kind, Result, ask};
use table::ids::{is_named_like_an_id, numbering};
use table::naming::has_word;
use table::{Column, Table};

const COUNTERS: &str = "t time period step index day week month quarter date ds x";
const PARTS_OF_A_DATE: &str = "month quarter qtr day week weekday hour";

/// What a column's numbers stand for, if they are whole or are years with fractions.
pub fn numbering_of(column: &Column) -> Numbering {
    let range = stats::extent(column.floats().iter().copied());
    match numbering(&column.name, range) {
        Numbering::Years
            if column.kind != Kind::Integer && !has_word(&column.name, "year time date") =>
        {
            Numbering::Amounts
        }
        found => found,
    }
}

/// The only one of some columns. With several, the user is asked.
fn only<'a>(columns: Vec<&'a Column>, what: &str) -> Result<Option<&'a Column>> {
    if columns.len() > 1 {
        let names = Vec::from_iter(columns.iter().map(|column| &column.name));
        ask!("Choose {what}. It could be any of {}.", listed(&names, 4));
    }
    Ok(columns.first().copied())
}

/// The column of times.
pub fn time<'a>(step: &Forecast, table: &'a Table) -> Result<&'a Column> {
    if let Some(column) = table.optional(&step.time)? {
        return Ok(column);
    }
    let is_year =
        |column: &Column| column.kind.is_numeric() && numbering_of(column) == Numbering::Years;
    let tests: [&dyn Fn(&Column) -> bool; 4] = [
        &|column| column.kind.is_time(),
        &|column| is_year(column) && has_word(&column.name, "year yr time date"),
        &|column| column.kind.is_numeric() && has_word(&column.name, COUNTERS),
        &is_year,
    ];
    for test in tests {
        let fitting = table
            .columns
            .iter()
            .filter(|column| column.name != step.value && test(column));
        if let Some(column) = only(fitting.collect(), "the time")? {
            return Ok(column);
        }
    }
    ask!("Choose the time: a column of dates, of years, or of numbers that count the periods.")
}

/// The column to forecast. With none, rows are counted. `taken` have another use.
pub fn value<'a>(
    step: &Forecast,
    table: &'a Table,
    taken: &[&String],
) -> Result<Option<&'a Column>> {
    if step.combine == Combine::Count {
        return Ok(None);
    }
    if !step.value.is_empty() {
        return table.typed(&step.value, Accepts::Measured).map(Some);
    }
    let numbers_the_rows = |column: &Column| {
        column
            .floats()
            .windows(2)
            .all(|pair| pair[1] - pair[0] == 1.0)
    };
    let is_amount = |column: &&Column| {
        column.kind.is_numeric()
            && !taken.contains(&&column.name)
            && !has_word(&column.name, "year yr")
            && !PARTS_OF_A_DATE
                .split(' ')
                .any(|part| column.name.eq_ignore_ascii_case(part))
            && numbering_of(column) != Numbering::Ids
            && !(numbers_the_rows(column)
                && (is_named_like_an_id(&column.name)
                    || column.floats().first().is_some_and(|first| *first <= 1.0)))
    };
    only(
        table.columns.iter().filter(is_amount).collect(),
        "what to forecast",
    )
}
