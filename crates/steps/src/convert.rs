//! Changing a column's type, and telling of every choice and every loss.

use notebook::clock::{DAY, HOUR, MINUTE, SECOND, has_two_parts};
use notebook::format::{counted, listed};
use notebook::result::{Decisions, Note};
use notebook::schema::Accepts::Any;
use notebook::steps::{ChangeType, DateOrder, DecimalMark, LengthUnit};
use notebook::{Kind, Result, json};
use recipe::Made;
use recipe::fitted::{Assign, Conversion};
use table::naming::unit_of_time;
use table::parse::convert::{Style, cells_at, converted, failures, widened};
use table::parse::zones::Offsets;
use table::parse::{is_missing_marker, number};
use table::{Column, Table, Value, rows_where};

/// How many distinct texts are tried for a second reading.
const TRIED: usize = 10_000;

/// Converts columns, and tells of the cells that could not be.
pub fn run(step: &ChangeType, table: &Table, format: u64) -> Result<Made> {
    let to = Kind::named(step.to.id()).expect("the choices are type names");
    let chosen = table.several(&step.columns, Any)?;
    let (mut conversions, mut notes) = (vec![], vec![]);
    for column in &chosen {
        let mut style = Style::for_column(column, step.decimal, step.dates);
        style.unit = step.unit.micros().or_else(|| unit_of_time(&column.name));
        if to.is_time() || to == Kind::Time {
            let offsets = Offsets::of(column.present_texts().into_iter(), style.day_first);
            style.wall_clock = offsets.keep_the_clock(step.zones, format);
            notes.extend(offsets.note(&column.name, step.zones, format));
        }
        if to.is_time() {
            notes.extend(files::future_years(column, style.day_first));
        }
        notes.extend(second_reading(step, column, to, style));
        notes.extend(unit_note(column, to, style).filter(|_| step.unit == LengthUnit::Auto));
        conversions.push(Conversion {
            column: column.name.clone(),
            to,
            style,
        });
    }
    let readings = conversions
        .iter()
        .map(|each| each.style.reading())
        .collect();
    let mut made = Made::assigned(table, Assign::Convert(conversions))?;
    made.result.decisions = Decisions::Conversions(readings);
    for old in &chosen {
        let new = made.table.column(&old.name)?;
        notes.extend(
            [
                failures(old, new),
                words_for_missing(old, new),
                lost_digits(old, new),
            ]
            .into_iter()
            .flatten(),
        );
    }
    let names: Vec<&String> = chosen.iter().map(|column| &column.name).collect();
    Ok(made
        .says(format!("{} changed to {to}", listed(&names, 4)))
        .noting(notes))
}

/// A warning if the other decimal mark or order of dates reads as much, and differently.
fn second_reading(step: &ChangeType, column: &Column, to: Kind, style: Style) -> Option<Note> {
    let (other, setting) = if to.is_numeric() && step.decimal == DecimalMark::Auto {
        let mark = if style.decimal_comma {
            "point"
        } else {
            "comma"
        };
        (
            Style {
                decimal_comma: !style.decimal_comma,
                ..style
            },
            json!({"decimal": mark}),
        )
    } else if to.is_time() && step.dates == DateOrder::Auto {
        let order = if style.day_first {
            "month_first"
        } else {
            "day_first"
        };
        (
            Style {
                day_first: !style.day_first,
                ..style
            },
            json!({"dates": order}),
        )
    } else {
        return None;
    };
    let texts = Column::of_labels(column.present_texts().into_iter().take(TRIED));
    let kind = if to.is_numeric() { Kind::Number } else { to };
    let read = |style: Style| converted(&texts, kind, style, false).ok();
    let (taken, passed) = (read(style)?, read(other)?);
    if passed.missing_count() > taken.missing_count() {
        return None;
    }
    let mut readings = texts.values().zip(taken.values().zip(passed.values()));
    let (text, (taken, passed)) = readings.find(|(_, (taken, passed))| {
        taken != passed && !taken.is_missing() && !passed.is_missing()
    })?;
    let note = Note::warning(format!(
        "“{}” is ambiguous: {text} was read as {taken}, but could mean {passed}.",
        column.name
    ));
    Some(note.sets(&format!("Read it as {passed}"), setting))
}

/// Says which unit was taken, where a duration meets a bare number or is written in two parts.
fn unit_note(column: &Column, to: Kind, style: Style) -> Option<Note> {
    let texts = if to == Kind::Duration {
        column.present_texts()
    } else {
        vec![]
    };
    let is_counted = (column.kind.is_clock() && to.is_numeric())
        || (column.kind.is_numeric() && to == Kind::Duration)
        || texts
            .iter()
            .any(|text| number::parse(text, style.decimal_comma).is_some());
    let unit = if is_counted {
        style.unit.unwrap_or(SECOND)
    } else {
        texts.iter().find(|text| has_two_parts(text.trim()))?;
        style.unit.unwrap_or(HOUR).clamp(MINUTE, HOUR)
    };
    let (taken, other) = match unit {
        DAY => ("days", "hours"),
        HOUR => ("hours", "minutes"),
        MINUTE => ("minutes", "hours"),
        SECOND => (
            "seconds",
            if to == Kind::Duration {
                "minutes"
            } else {
                "hours"
            },
        ),
        _ => ("milliseconds", "seconds"),
    };
    let text = format!("“{}” is counted in {taken}.", column.name);
    let is_a_guess = to == Kind::Duration && style.unit.is_none();
    let note = if is_a_guess {
        Note::warning(text)
    } else {
        Note::plain(text)
    };
    Some(note.sets(&format!("Count in {other}"), json!({"unit": other})))
}

/// A dash or "none" may have meant zero.
fn words_for_missing(old: &Column, new: &Column) -> Option<Note> {
    let is_word = |text: &str| !text.trim().is_empty() && is_missing_marker(text.trim());
    if new.kind == Kind::Text || !old.present_texts().into_iter().any(is_word) {
        return None;
    }
    let rows = rows_where(
        old.len(),
        |row| matches!(old.get(row), Value::Text(text) if is_word(text)),
    );
    Some(Note::warning(format!(
        "{} of “{}” became missing, as words for no value: {}.",
        counted(rows.len(), "cell"),
        old.name,
        cells_at(old, &rows)
    )))
}

fn lost_digits(old: &Column, new: &Column) -> Option<Note> {
    const EXACT: f64 = (1u64 << 53) as f64;
    if new.kind != Kind::Number || !new.floats().iter().any(|value| value.abs() >= EXACT) {
        return None;
    }
    let wholes = converted(old, Kind::Integer, Style::default(), false).ok()?;
    let back = widened(new, Kind::Integer);
    let rows = rows_where(old.len(), |row| {
        !wholes.get(row).is_missing() && wholes.get(row) != back.get(row)
    });
    rows.first()?;
    Some(Note::warning(format!(
        "A number holds about 16 digits, so “{}” was rounded: {}.",
        old.name,
        cells_at(old, &rows)
    )))
}
