//! What to ask of a table that has dates or years.

use super::portrait::{MOST_GROUPS, Part, Portrait, is_a_key};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::result::Note;
use notebook::{Json, Kind, json};
use table::naming::is_a_level;

const FEWEST_YEARS_TO_DRAW: usize = 4;
const FEWEST_TIMES_TO_FORECAST: usize = 12;

/// For a table of readings: one at each time, or one for each of some things at each time.
pub fn of_readings(table: &Portrait) -> Option<Vec<Note>> {
    let (time, amount) = (table.time()?, table.main_amount()?);
    // A small shop may have one order a day.
    if time.column.kind.is_time() && quantity_and_price(table).is_some() {
        return None;
    }
    let has_one_row_each = is_a_key(&[time]);
    // Orders, too, can each have a moment of their own.
    let is_regular = time.column.kind != Kind::Datetime
        || table.parts.len() <= 3
        || stats::present(&time.column.floats()).all(|seconds| seconds % 3600.0 == 0.0);
    let followed = table.first(&|part| {
        part.is_text() && part.distinct * 3 <= part.column.len() && is_a_key(&[time, part])
    });
    (is_regular && (has_one_row_each || followed.is_some()))
        .then(|| series(time, amount, followed.filter(|_| !has_one_row_each)))
}

/// For a table that has any number of rows at each time.
pub fn of_events(table: &Portrait) -> Option<Note> {
    let time = table.time()?;
    match time.column.kind.is_time() {
        true => by_period(table, time),
        false if time.distinct < FEWEST_YEARS_TO_DRAW => None,
        false => series(time, table.main_amount()?, None).into_iter().next(),
    }
}

/// A line for each thing that is `followed`, and then a forecast.
fn series(time: &Part, amount: &Part, followed: Option<&Part>) -> Vec<Note> {
    let (value, per) = (amount.name(), Vec::from_iter(followed.map(Part::name)));
    let are_few = followed.is_none_or(|things| things.distinct <= 2 * MOST_GROUPS);
    let colour = followed.filter(|_| are_few).map_or("", Part::name);
    let line = json!({"kind": "line", "x": time.name(), "y": value, "colour": colour});
    let mut offers = vec![Note::suggestion(
        &format!("Chart {value} over time"),
        "chart",
        line,
    )];
    if time.distinct >= FEWEST_TIMES_TO_FORECAST && are_few {
        let settings = json!({"time": time.name(), "value": value, "per": per});
        offers.push(Note::suggestion(
            &format!("Forecast {value}"),
            "forecast",
            settings,
        ));
    }
    offers
}

/// A quantity and its price, if no column holds their product yet.
fn quantity_and_price(table: &Portrait) -> Option<[&Part; 2]> {
    let named = |words| table.first(&|part| part.is_number() && part.is_chiefly(words));
    match named("sales revenue total amount") {
        Some(_) => None,
        None => Some([named("quantity qty units")?, named("price")?]),
    }
}

/// Events, added up for each day, month or year, and drawn.
fn by_period(table: &Portrait, time: &Part) -> Option<Note> {
    let (first, last) = stats::extent(time.column.floats().iter().copied());
    let period = match (last - first) / SECONDS_IN_A_DAY {
        ..2.0 => return None,
        ..62.0 => "day",
        ..2200.0 => "month",
        _ => "year",
    };
    let adds_up = |part: &&Part| {
        part.says("sales revenue total amount price fare cost gross spend paid count cnt")
            && !is_a_level(&part.column, true)
    };
    let mut steps: Vec<(&str, Json)> = vec![];
    let (what, summed) = match quantity_and_price(table) {
        Some([quantity, price]) => {
            let terms = json!([{"operation": "multiply", "column": price.name()}]);
            let product = json!({"name": "Sales", "column": quantity.name(), "terms": terms});
            steps.push(("calculate", product));
            ("Sales", true)
        }
        None => match table.main_amount().filter(adds_up) {
            Some(amount) => (amount.name(), true),
            None => ("Rows", false),
        },
    };
    // A chart of the rows shows a stray -999, but a sum would hide it.
    if let Some((_, settings)) = table.missing_code().filter(|_| summed) {
        steps.insert(0, ("mark_missing", settings));
    }
    let measure = match summed {
        true => json!({"statistic": "sum", "columns": [what], "name": what}),
        false => json!({"statistic": "rows", "name": what}),
    };
    let summary = json!({"by": [time.name()], "period": period, "measures": [measure]});
    steps.push(("group", summary));
    let bars = json!({"kind": "bar", "x": time.name(), "y": what, "summary": "sum"});
    steps.push(("chart", bars));
    let label = match (what, summed) {
        (_, false) => format!("Count rows by {period}"),
        ("Sales", _) => format!("Sales by {period}"),
        _ => format!("Add up {what} by {period}"),
    };
    Some(Note::suggestion_of_steps(&label, &steps))
}
