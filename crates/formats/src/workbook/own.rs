//! What Quern's own workbooks record in defined names. They may have been edited since, so a record
//! counts only where the cells bear it out.

use super::cells::{Cell, SheetRow};
use notebook::Kind;
use table::parse::convert::{Style, converted};
use table::{Column, DAY, Table, Value};

/// Days from Excel's day 0 to 1970. Excel's calendar is wrong before March 1900.
pub const EPOCH: i64 = 25_569;
pub const SHEET_ROWS: usize = 1 << 20;
/// Excel shows no duration that is longer, or negative.
const LONGEST: i64 = 2_958_465 * DAY;

/// Whether Excel would round a value, or could not show it.
pub fn needs_text(value: Value) -> bool {
    match value {
        Value::Missing | Value::Number(_) | Value::Boolean(_) => false,
        Value::Text(_) => true,
        Value::Integer(whole) => whole.unsigned_abs() >= 1_000_000_000_000_000,
        Value::Date(days) => days + EPOCH <= 60,
        Value::Datetime(micros) => micros / DAY + EPOCH <= 61 || micros % 1000 != 0,
        Value::Time(micros) | Value::Duration(micros) => {
            !(0..LONGEST).contains(&micros) || micros % 1000 != 0
        }
    }
}

/// The names that record a table's types and rows, each with the column that it points at.
pub fn names(table: &Table) -> Vec<(String, usize)> {
    let kinds = table
        .columns
        .iter()
        .enumerate()
        .map(|(at, column)| (format!("quern_{}_{at}", column.kind), at));
    let is_filled = |row: &usize| {
        table
            .columns
            .iter()
            .any(|column| !matches!(column.get(*row), Value::Missing | Value::Text("")))
    };
    let filled: u64 = (0..table.rows)
        .filter(is_filled)
        .map(|row| row as u64 + 1)
        .sum();
    kinds
        .chain([
            (format!("quern_rows_{}", table.rows), 0),
            (format!("quern_filled_{filled}"), 0),
        ])
        .collect()
}

/// What a workbook of Quern's says of its sheet.
pub struct Own {
    /// By column.
    kinds: Vec<(usize, Kind)>,
    rows: usize,
    /// The sum of the numbers of the rows that had a value. The first release did not record it.
    filled: Option<u64>,
}

/// The column of a reference such as `Data!$C$1`, if that is to the first row. A spreadsheet keeps
/// it up as cells move.
fn column_of(reference: &str) -> Option<usize> {
    let (_, letters) = reference.strip_suffix("$1")?.rsplit_once('$')?;
    let is_sound =
        (1..=3).contains(&letters.len()) && letters.bytes().all(|c| c.is_ascii_uppercase());
    is_sound.then(|| {
        letters.bytes().fold(0, |number, letter| {
            number * 26 + usize::from(letter - b'A') + 1
        }) - 1
    })
}

impl Own {
    /// `None` unless the sheet has the names, and still starts with a name over each of these
    /// columns.
    pub fn of(names: &[(String, String)], rows: &[SheetRow], used: &[usize]) -> Option<Self> {
        let recorded = || {
            names.iter().filter_map(|(name, reference)| {
                Some((name.strip_prefix("quern_")?.split_once('_')?, reference))
            })
        };
        let number = |wanted: &str| {
            recorded()
                .find(|((what, _), _)| *what == wanted)
                .and_then(|((_, number), _)| number.parse::<u64>().ok())
        };
        let kinds = recorded()
            .filter_map(|((what, _), reference)| Some((column_of(reference)?, Kind::named(what)?)));
        let (top, header) = rows.first()?;
        let has_header = *top == 0
            && header.len() == used.len()
            && header.iter().all(|(_, cell)| matches!(cell, Cell::Text(_)));
        has_header.then_some(Self {
            kinds: kinds.collect(),
            rows: number("rows")?.min(SHEET_ROWS as u64) as usize,
            filled: number("filled"),
        })
    }

    /// The number of rows with the blank ones, if none has been added, deleted or cleared.
    pub fn rows(&self, body: &[SheetRow]) -> Option<usize> {
        let last = body.last().map_or(0, |(row, _)| *row);
        let filled: u64 = body.iter().map(|(row, _)| *row as u64).sum();
        let is_intact = self.filled.map_or(last == self.rows, |recorded| {
            recorded == filled && last <= self.rows
        });
        is_intact.then_some(self.rows)
    }

    /// The type that a column of the sheet was written with.
    pub fn kind(&self, column: usize) -> Option<Kind> {
        self.kinds
            .iter()
            .find(|(own, _)| *own == column)
            .map(|(_, kind)| *kind)
    }
}

/// A column in its recorded type, if Quern would have written just these cells for it. `texts` are
/// those of the cells that are text.
pub fn as_recorded(column: &Column, kind: Kind, texts: &Column) -> Option<Column> {
    let read = |column: &Column| {
        converted(column, kind, Style::default(), false)
            .ok()
            .filter(|read| read.missing_count() == column.missing_count())
    };
    let fits = match (column.kind, kind) {
        (Kind::Text, Kind::Text) => texts.len() == column.len() - column.missing_count(),
        (Kind::Text, Kind::Integer | Kind::Date | Kind::Datetime | Kind::Time | Kind::Duration) => {
            !texts.is_empty() && read(texts)?.values().all(needs_text)
        }
        (Kind::Integer, Kind::Number) | (Kind::Date, Kind::Datetime) => true,
        (own, recorded) => own == recorded,
    };
    read(column).filter(|_| fits)
}
