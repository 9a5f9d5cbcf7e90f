//! A sheet's cells, kept sparsely and within the limits, and their values.

use calamine::Data;
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::format::{bytes, count};
use notebook::{Problem, Result, clock, refuse};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use table::limits::{CELL_BYTES, MADE_TEXT_BYTES, fits};
use table::parse::{MISSING, date};
use table::{DAY, Value, days_of};

/// What to say of a workbook that cannot be parsed.
pub fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!(
        "It is not a readable workbook ({error}). If it has a password, save a copy without one."
    ))
}

/// One cell. A text that many cells repeat is held once.
#[derive(Clone)]
pub enum Cell {
    Text(Rc<str>),
    Other(Data),
}

/// A row's number, and its cells by column.
pub type SheetRow = (usize, Vec<(usize, Cell)>);

/// A rectangle of cells.
#[derive(Clone)]
pub struct Area {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// How many formulas a column has, and how many of them have no stored value, or have 0.
#[derive(Clone, Copy, Default)]
pub struct Formulas {
    pub all: usize,
    pub empty: usize,
    pub zero: usize,
}

/// The rows of a sheet that have cells.
#[derive(Clone, Default)]
pub struct Cells {
    pub rows: Vec<SheetRow>,
    pub merged: Vec<Area>,
    /// By column.
    pub formulas: BTreeMap<usize, Formulas>,
    count: f64,
    text_bytes: f64,
}

/// Refuses so much text in a sheet's cells, if it is too much.
pub fn text_fits(total: f64) -> Result<()> {
    if total > MADE_TEXT_BYTES as f64 {
        refuse!(
            "Its cells hold more than {} of text, which is the limit. Save a smaller part of it.",
            bytes(MADE_TEXT_BYTES as f64)
        );
    }
    Ok(())
}

/// Refuses so many cells, if they are too many. Their lists need room to grow.
pub fn cells_fit(count: f64) -> Result<()> {
    fits(
        count * 2.0 * size_of::<(usize, Cell)>() as f64,
        "The sheet",
        "Save a smaller part of it, or save it as CSV.",
    )
}

/// Refuses a cell's text of this length, if it is too long.
pub fn cell_fits(length: usize, row: usize) -> Result<()> {
    if length > CELL_BYTES {
        refuse!(
            "Row {} has a cell longer than {}, which is the limit.",
            count(row.saturating_add(1)),
            bytes(CELL_BYTES as f64)
        );
    }
    Ok(())
}

impl Cells {
    /// How many cells have a value.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// Notes that cells are merged, if they are several.
    pub fn merge(&mut self, area: Area) {
        if area.rows.len() > 1 || area.columns.len() > 1 {
            self.merged.push(area);
        }
    }

    /// Notes a formula, and the value that is stored for it.
    pub fn note_formula(&mut self, column: usize, value: Option<&Cell>) {
        let formulas = self.formulas.entry(column).or_default();
        formulas.all += 1;
        match value {
            None | Some(Cell::Other(Data::Empty)) => formulas.empty += 1,
            Some(Cell::Other(Data::Float(0.0))) => formulas.zero += 1,
            _ => {}
        }
    }

    /// Counts so many copies of a cell, before they are made.
    pub fn make_room(&mut self, row: usize, cell: &Cell, copies: f64) -> Result<()> {
        let length = if let Cell::Text(text) = cell {
            text.len()
        } else {
            0
        };
        self.count += copies;
        self.text_bytes += copies * length as f64;
        cell_fits(length, row)
            .and(text_fits(self.text_bytes))
            .and(cells_fit(self.count))
    }

    /// Adds a cell for which room has been made.
    pub fn put(&mut self, row: usize, column: usize, cell: Cell) {
        match self.rows.last_mut() {
            Some((last, cells)) if *last == row => cells.push((column, cell)),
            _ => self.rows.push((row, vec![(column, cell)])),
        }
    }

    /// Adds one cell, unless it is empty.
    pub fn add(&mut self, row: usize, column: usize, cell: Cell) -> Result<()> {
        if !matches!(cell, Cell::Other(Data::Empty)) {
            self.make_room(row, &cell, 1.0)?;
            self.put(row, column, cell);
        }
        Ok(())
    }
}

impl From<Data> for Cell {
    fn from(data: Data) -> Self {
        match data {
            Data::String(text) => Self::Text(text.into()),
            other => Self::Other(other),
        }
    }
}

impl Cell {
    /// `None` unless it is stored as text.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Other(_) => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Other(Data::Float(_) | Data::Int(_)))
    }

    /// Its value for a cell of a notebook format. `spare` holds the text of values that have none
    /// of their own.
    pub fn value<'a>(&'a self, format: u64, spare: &'a mut String) -> Value<'a> {
        match self {
            Self::Text(text) => Value::Text(text),
            Self::Other(data) => value(data, format, spare),
        }
    }
}

/// Format 1 had times and durations as text, to the second.
fn clock(seconds: f64) -> String {
    let whole = seconds.abs().round() as u64;
    format!(
        "{}{:02}:{:02}:{:02}",
        if seconds < 0.0 { "-" } else { "" },
        whole / 3600,
        whole / 60 % 60,
        whole % 60
    )
}

fn value<'a>(cell: &'a Data, format: u64, spare: &'a mut String) -> Value<'a> {
    *spare = match cell {
        Data::Empty => return Value::Missing,
        Data::Int(whole) => return Value::Integer(*whole),
        Data::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            return Value::Integer(*number as i64);
        }
        Data::Float(number) => return Value::Number(*number),
        Data::Bool(value) => return Value::Boolean(*value),
        Data::String(text) => return Value::Text(text),
        // The newer errors, such as #BUSY!, all say that a value is not available.
        Data::Error(error) if !MISSING.contains(&error.to_string().as_str()) => "#N/A".into(),
        Data::Error(error) => error.to_string(),
        Data::DateTimeIso(text) => {
            return date::parse(text, false).map_or(Value::Text(text), |moment| moment.value);
        }
        Data::DurationIso(text) if format > 1 => {
            // OpenDocument stores times of day in this way too, so the column's text decides.
            match clock::duration(text, clock::HOUR) {
                Some(micros @ 0..DAY) => clock::time_text(micros),
                Some(micros) => clock::duration_text(micros),
                None => text.clone(),
            }
        }
        Data::DateTime(moment) if format > 1 && (moment.is_duration() || moment.as_f64() < 1.0) => {
            let micros = clock::micros((moment.as_f64() * 86_400_000.0).round(), 1000);
            return match micros {
                Some(micros @ 0..DAY) if !moment.is_duration() => Value::Time(micros),
                micros => micros.map_or(Value::Number(moment.as_f64()), Value::Duration),
            };
        }
        Data::DurationIso(text) => {
            let parts: Vec<f64> = text
                .split(['P', 'T', 'H', 'M', 'S'])
                .filter_map(|part| part.parse().ok())
                .collect();
            if let [hours, minutes, seconds] = parts[..] {
                clock(hours * 3600.0 + minutes * 60.0 + seconds)
            } else {
                text.clone()
            }
        }
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            clock(moment.as_f64() * SECONDS_IN_A_DAY)
        }
        Data::DateTime(moment) if moment.as_f64() >= 2_958_466.0 => {
            return Value::Number(moment.as_f64());
        }
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            let Some(days) = days_of(year.into(), month.into(), day.into()) else {
                return Value::Number(moment.as_f64());
            };
            let micros = (moment.as_f64().fract() * 86_400_000.0).round() as i64 * 1000;
            return if micros == 0 {
                Value::Date(days)
            } else {
                Value::Datetime(days * DAY + micros)
            };
        }
    };
    Value::Text(spare)
}
