//! The questions that a table invites, from the most particular to the most general.

use super::over_time;
use super::portrait::{Part, Portrait};
use notebook::battery;
use notebook::clock::year_named;
use notebook::format::shortened;
use notebook::result::{Answers, Nature, Note};
use notebook::{Json, json};

const FEWEST_ROWS_TO_LEARN_FROM: usize = 50;

pub fn worth_asking(table: &Portrait) -> Vec<Note> {
    if let Some(stacking) = years_as_columns(table) {
        return vec![stacking];
    }
    let mut offers = survey(table);
    let (is_a_survey, outcome) = (!offers.is_empty(), outcome(table));
    offers.extend(outcome.and_then(|target| prediction(table, target)));
    // Readings that follow each other in time are no fair sample for tests and correlations.
    if let Some(of_readings) = over_time::of_readings(table) {
        offers.extend(of_readings);
        return offers;
    }
    offers.extend(over_time::of_events(table));
    offers.extend(map(table));
    offers.extend(by_category(table, outcome, is_a_survey));
    offers.extend(relation(table));
    if outcome.is_none() && !is_a_survey {
        offers.extend(comparison(table));
    }
    offers
}

fn short(name: &str) -> String {
    shortened(name, 28)
}

fn names(parts: &[&Part]) -> Json {
    parts.iter().map(|part| part.name()).collect()
}

fn years_as_columns(table: &Portrait) -> Option<Note> {
    let years = table.all(&|part| year_named(part.name()).is_some());
    // Past the portrait's last column there may be more of them.
    let all = match table.is_whole {
        true => names(&years),
        false => json!("numeric"),
    };
    let settings = json!({"columns": all, "names": "year", "dates": true});
    (years.len() > 2).then(|| Note::suggestion("Turn the years into rows", "unpivot", settings))
}

fn survey(table: &Portrait) -> Vec<Note> {
    let kinds = [
        (Answers::Ratings, "ratings", "Chart the ratings"),
        (Answers::Ticks, "tick_all", "Count the ticks"),
    ];
    let offer = |(answers, step, label)| {
        let items = Vec::from_iter(table.battery(answers));
        let own = Vec::from_iter(items.iter().map(|part| part.name()));
        let is_one_question =
            !battery::question(&own).is_empty() || (answers == Answers::Ratings && items.len() > 2);
        is_one_question.then(|| Note::suggestion(label, step, json!({"columns": names(&items)})))
    };
    let mut offers = Vec::from_iter(kinds.into_iter().filter_map(offer));
    let is_a_list = |part: &Part| part.sketch.marker.is_some_and(|mark| ";|".contains(mark));
    if let Some(list) = table.first(&is_a_list).filter(|_| offers.len() == 1) {
        let label = format!("Count the ticks in {}", short(list.name()));
        offers.push(Note::suggestion(
            &label,
            "tick_all",
            json!({"columns": [list.name()]}),
        ));
    }
    offers
}

/// A column that is named as outcomes are, or a last one that says yes or no.
fn outcome(table: &Portrait) -> Option<&Part> {
    const NAMES: &str = "target label class outcome y survived churn churned attrition fraud \
        diagnosis species spam sentiment";
    let can_be_learned = |part: &Part| {
        part.is_number() || part.is_category() || part.sketch.answers == Answers::Ticks
    };
    let is_called = |part: &Part, names: &str| {
        let name = part.name().to_lowercase();
        can_be_learned(part) && names.split(' ').any(|usual| usual == name)
    };
    // Beside an x, a y is a place or a size. With a time or a quantity, a price is a fact.
    let is_named = |part: &Part| {
        is_called(part, NAMES) && !(part.says("y") && table.first(&|x| x.name() == "x").is_some())
    };
    let is_a_ledger =
        table.time().is_some() || table.first(&|part| part.says("quantity qty")).is_some();
    let is_a_flag = |part: &&Part| part.distinct == 2 && part.sketch.answers == Answers::Ticks;
    table
        .first(&is_named)
        .or(table.first(&|part| !is_a_ledger && is_called(part, "price saleprice sale_price")))
        .or(table.parts.last().filter(is_a_flag))
        .or(table.first(&|part| is_called(part, "default")))
        .or_else(|| match &table.parts[..] {
            [label, text] | [text, label] if label.is_category() && text.is_prose() => Some(label),
            _ => None,
        })
}

fn prediction(table: &Portrait, target: &Part) -> Option<Note> {
    let target = target.name();
    (table.rows >= FEWEST_ROWS_TO_LEARN_FROM && table.parts.len() > 1).then(|| {
        let label = format!("Predict {}", short(target));
        Note::suggestion(&label, "model", json!({"target": target}))
    })
}

fn map(table: &Portrait) -> Option<Note> {
    let degrees = |words, limit: f64| {
        table.first(&|part| {
            let fits = |value: &f64| value.is_nan() || value.abs() <= limit;
            part.column.kind.is_numeric()
                && part.says(words)
                && part.column.floats().iter().all(fits)
        })
    };
    if let Some(x) = degrees("lon lng long longitude", 180.0)
        && let Some(y) = degrees("lat latitude", 90.0)
    {
        let settings = json!({"kind": "point_map", "x": x.name(), "y": y.name()});
        return Some(Note::suggestion("Put the rows on a map", "chart", settings));
    }
    let named_once =
        |words| table.first(&|part| part.says(words) && part.sketch.nature == Nature::Id);
    let (kind, place) = match named_once("country nation") {
        Some(country) => ("world_map", country),
        None => (
            "state_map",
            named_once("state").filter(|_| (48..=56).contains(&table.rows))?,
        ),
    };
    let amount = table.main_amount()?.name();
    let settings = json!({"kind": kind, "x": place.name(), "y": amount});
    Some(Note::suggestion(
        &format!("Map {}", short(amount)),
        "chart",
        settings,
    ))
}

/// How the main amount is spread in each group, or else how large the groups are.
fn by_category(table: &Portrait, outcome: Option<&Part>, is_a_survey: bool) -> Option<Note> {
    let is_other = |part: &Part| outcome.is_none_or(|outcome| outcome.name() != part.name());
    let group = table.first(&|part| part.is_category() && is_other(part));
    if let Some(outcome) = outcome.filter(|part| !part.is_amount())
        && let Some(group) = group
    {
        let settings = json!({"rows": group.name(), "across": outcome.name(), "percent": "row"});
        return Some(Note::suggestion(
            &phrase("Compare", outcome, "by", group),
            "cross_table",
            settings,
        ));
    }
    let amount = outcome
        .filter(|part| part.is_amount())
        .or(table.main_amount());
    // What is sold is counted. The spread of its price says little.
    let is_sold = table.first(&|part| part.says("quantity qty")).is_some();
    let counted = table
        .first(&|part| is_sold && part.is_text() && part.says("product item"))
        .or(group.filter(|_| amount.is_none() || is_a_survey));
    let (label, settings) = match (counted, group, amount) {
        (None, Some(group), Some(amount)) if !is_sold => (
            phrase("Chart", amount, "by", group),
            json!({"kind": "box", "x": group.name(), "y": amount.name()}),
        ),
        (None, None, Some(amount)) => (
            format!("Chart the spread of {}", short(amount.name())),
            json!({"kind": "histogram", "x": amount.name()}),
        ),
        _ => {
            let repeats = |part: &Part| part.is_text() && part.distinct * 5 < part.column.len();
            let group = counted.or(group).or(table.first(&repeats))?.name();
            (
                format!("Count rows by {}", short(group)),
                json!({"kind": "bar", "x": group}),
            )
        }
    };
    Some(Note::suggestion(&label, "chart", settings))
}

fn phrase(verb: &str, first: &Part, joint: &str, second: &Part) -> String {
    let [first, second] = [first, second].map(|part| short(part.name()));
    format!("{verb} {first} {joint} {second}")
}

/// The columns are chosen by their places. To choose by their values would bias the test.
fn comparison(table: &Portrait) -> Option<Note> {
    let amount = table.main_amount()?;
    let group = table.first(&Part::is_category)?;
    let settings = json!({"value": amount.name(), "group": group.name()});
    let label = phrase("Test whether", amount, "differs by", group);
    Some(Note::suggestion(&label, "compare_groups", settings))
}

fn relation(table: &Portrait) -> Option<Note> {
    const MOST_CORRELATED: usize = 20;
    Some(match &table.all(&Part::is_amount)[..] {
        [] | [_] => return None,
        [x, y] => Note::suggestion(
            &phrase("Chart", y, "against", x),
            "chart",
            json!({"kind": "scatter", "x": x.name(), "y": y.name()}),
        ),
        many => Note::suggestion(
            "Find what moves together",
            "correlation",
            json!({"columns": names(&many[..many.len().min(MOST_CORRELATED)])}),
        ),
    })
}
