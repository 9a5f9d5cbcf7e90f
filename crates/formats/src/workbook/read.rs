//! Excel and OpenDocument workbooks.

use crate::panics::without_panics;
use crate::recorded::{RECORD, restore};
use calamine::{Data, Reader as _, Sheets};
use files::layout::{Row, filled, rows_above};
use files::{Raw, Reader, names_a_length, too_many_columns};
use notebook::{Kind, Problem, Result, clock, refuse};
use std::io::Cursor;
use table::parse::convert::widened;
use table::parse::date;
use table::{Builder, DAY, Value, days_of};

fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!(
        "It is not a readable workbook ({error}). If it has a password, save a copy without one."
    ))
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

/// `spare` holds the text of values that have none of their own.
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
            clock(moment.as_f64() * 86_400.0)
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

/// The sheet's rows that have cells, each with its number and its cells by column.
type Cells = Vec<(usize, Vec<(usize, Data)>)>;

fn cells(workbook: &mut Sheets<Cursor<&[u8]>>, sheet: &str) -> Result<Cells> {
    let mut rows: Cells = vec![];
    let mut add = |row: usize, column: usize, cell: Data| match rows.last_mut() {
        _ if cell == Data::Empty => {}
        Some((last, cells)) if *last == row => cells.push((column, cell)),
        _ => rows.push((row, vec![(column, cell)])),
    };
    // One far-flung cell would make the whole rectangle too large to hold, so .xlsx is read cell by
    // cell.
    if let Sheets::Xlsx(workbook) = workbook {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            add(
                row as usize,
                column as usize,
                cell.get_value().clone().into(),
            );
        }
    } else {
        let range = workbook.worksheet_range(sheet).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            add(row + top as usize, column + left as usize, cell.clone());
        }
    }
    Ok(rows)
}

fn record_in(workbook: &mut Sheets<Cursor<&[u8]>>) -> Option<notebook::Json> {
    let rows = cells(workbook, RECORD).ok()?;
    let pieces = rows
        .iter()
        .flat_map(|(_, cells)| cells)
        .map(|(_, cell)| cell.to_string());
    pieces.collect::<String>().parse().ok()
}

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    without_panics(|| read_sheet(&bytes, reader))
}

fn read_sheet(bytes: &[u8], reader: &mut Reader) -> Result<Vec<Raw>> {
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    reader.reading.format = "spreadsheet".into();
    let mut names = workbook.sheet_names();
    let record = record_in(&mut workbook);
    names.retain(|name| name != RECORD || record.is_none());
    if reader.step.sheet.is_empty() {
        let first_filled = names.iter().position(|name| {
            names.len() == 1 || cells(&mut workbook, name).is_ok_and(|rows| !rows.is_empty())
        });
        names.rotate_left(first_filled.unwrap_or(0));
    }
    let sheet = &names[if reader.reading.packing == "zip" && !names.is_empty() {
        0
    } else {
        reader.choose_part(&names, "sheet")?
    }];
    let mut rows = cells(&mut workbook, sheet)?;
    rows.retain(|(row, _)| *row >= reader.step.skip.unwrap_or(0));
    let mut used: Vec<usize> = rows
        .iter()
        .flat_map(|(_, cells)| cells.iter().map(|(column, _)| *column))
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect();
    too_many_columns(used.len())?;
    let format = reader.format;
    let as_text = |cells: &[(usize, Data)], used: &[usize]| -> Row {
        let mut row = vec![String::new(); used.len()];
        for (at, cell) in cells
            .iter()
            .filter_map(|(column, cell)| Some((used.binary_search(column).ok()?, cell)))
        {
            row[at] = value(cell, format, &mut String::new())
                .to_string()
                .trim()
                .into();
        }
        row
    };
    let sample: Vec<Row> = rows
        .iter()
        .take(300)
        .map(|(_, cells)| as_text(cells, &used))
        .collect();
    if sample.iter().all(|row| filled(row) == 0) {
        refuse!("The sheet “{sheet}” is empty.");
    }
    // Quern's own workbooks record each column's type, and the number of rows, as defined names.
    let recorded: Vec<(String, usize)> = workbook
        .defined_names()
        .iter()
        .filter_map(|(name, _)| name.strip_prefix("quern_")?.split_once('_'))
        .filter_map(|(what, n)| Some((what.into(), n.parse().ok()?)))
        .collect();
    let is_ours = names.len() == 1 && recorded.len() == used.len() + 1 && rows[0].0 == 0;
    let above = if reader.step.skip.is_some() || is_ours {
        0
    } else {
        rows_above(&sample)
    };
    reader.settle_header(&sample[..above], &sample[above..], is_ours);
    used.retain(|column| {
        rows[above..]
            .iter()
            .any(|(_, cells)| cells.iter().any(|(other, _)| other == column))
    });
    let header = if reader.reading.header {
        as_text(&rows[above].1, &used)
    } else {
        vec![String::new(); used.len()]
    };
    let body = &rows[above + usize::from(reader.reading.header)..];
    table::limits::table_fits(
        body.len() as f64,
        used.len(),
        "The sheet",
        "Save a smaller part of it.",
    )?;

    let mut builders: Vec<Builder> = used.iter().map(|_| Builder::default()).collect();
    let mut length = 0;
    for (row, cells) in body {
        length = if is_ours {
            row.saturating_sub(usize::from(reader.reading.header))
                .clamp(length, 1 << 20)
        } else {
            length
        };
        for (at, cell) in cells
            .iter()
            .filter_map(|(column, cell)| Some((used.binary_search(column).ok()?, cell)))
        {
            if builders[at].len() <= length {
                builders[at].pad_to(length);
                builders[at].push(value(cell, format, &mut String::new()));
            }
        }
        length += 1;
    }
    let recorded_rows = recorded
        .iter()
        .find(|(what, _)| is_ours && what == "rows")
        .map_or(0, |(_, rows)| (*rows).min(1 << 20));
    let finish = |(at, (mut builder, name)): (usize, (Builder, String))| {
        builder.pad_to(length.max(recorded_rows));
        let kind = recorded
            .iter()
            .filter(|(_, column)| is_ours && *column == at)
            .find_map(|(what, _)| Kind::named(what));
        let mixed = builder.mixed;
        let column = builder.finish(kind.unwrap_or(Kind::Text)).named(&name);
        let restored = kind.and_then(|kind| {
            table::parse::convert::converted(&column, kind, Default::default(), false).ok()
        });
        match restored.filter(|restored| restored.missing_count() == column.missing_count()) {
            Some(restored) => Raw::new(restored, false),
            None if column.kind == Kind::Time && names_a_length(&name) => {
                Raw::new(widened(&column, Kind::Duration), false)
            }
            None => Raw::new(column, mixed),
        }
    };
    let mut columns: Vec<Raw> = builders
        .into_iter()
        .zip(reader.unique_names(&header))
        .enumerate()
        .map(finish)
        .collect();
    if let Some(record) = &record {
        for raw in &mut columns {
            restore(&mut raw.column, record);
        }
    }
    // Other text gets the usual treatment of missing markers and dates.
    for raw in columns
        .iter_mut()
        .filter(|raw| raw.column.kind == Kind::Text && !is_ours)
    {
        raw.open = !reader.offer_numbers(raw);
    }
    Ok(columns)
}
