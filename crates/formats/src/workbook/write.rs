//! A table as an Excel workbook, which records its types.

use super::own::{self, EPOCH, SHEET_ROWS, needs_text};
use crate::recorded::{RECORD, record};
use files::unwritable;
use notebook::details::{Details, Period};
use notebook::format::count;
use notebook::protocol::TableFormat;
use notebook::schema::unused_name;
use notebook::{Kind, Result, refuse};
use rust_xlsxwriter::utility::column_number_to_name;
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use table::{Column, DAY, Table, Value};

const SHEET_COLUMNS: usize = 1 << 14;
/// So many characters always fit in a cell.
const PIECE: usize = 16_000;

/// Excel's limit, which counts UTF-16 units, less room for a number.
const LONGEST_NAME: usize = 28;

/// The bytes of an `.xlsx` file.
pub fn write(table: &Table) -> Result<Vec<u8>> {
    require_room(table)?;
    excel(table).map_err(|error| unwritable(TableFormat::Excel, &error))
}

/// As [`write`], with a sheet for each named table.
pub fn write_sheets(sheets: &[(String, Table)]) -> Result<Vec<u8>> {
    let failed = |error: XlsxError| unwritable(TableFormat::Excel, &error);
    let mut workbook = Workbook::new();
    // Excel keeps this name for itself.
    let mut taken = vec!["history".to_owned()];
    for (title, table) in sheets {
        require_room(table)?;
        let name = unused_name(&sheet_name(title), |name| {
            taken.contains(&name.to_lowercase())
        });
        add_sheet(&mut workbook, &name, table).map_err(failed)?;
        taken.push(name.to_lowercase());
    }
    workbook.save_to_buffer().map_err(failed)
}

fn sheet_name(title: &str) -> String {
    let plain = title.replace(
        |c: char| "[]:*?/\\'\u{fffe}\u{ffff}".contains(c) || c.is_control(),
        " ",
    );
    let mut length = 0;
    let fits = |c: &char| {
        length += c.len_utf16();
        length <= LONGEST_NAME
    };
    let name = String::from_iter(
        Vec::from_iter(plain.split_whitespace())
            .join(" ")
            .chars()
            .take_while(fits),
    );
    notebook::steps::or(name.trim_end(), "Table").into()
}

fn require_room(table: &Table) -> Result<()> {
    if table.rows >= SHEET_ROWS || table.columns.len() > SHEET_COLUMNS {
        refuse!(
            "An Excel sheet holds 1,048,575 rows and 16,384 columns, and this table has {} and \
             {}. Save it as CSV or Parquet.",
            count(table.rows),
            count(table.columns.len())
        );
    }
    Ok(())
}

fn date_format(details: &Details) -> &'static str {
    match details.period {
        Some(Period::Month) => "yyyy-mm",
        Some(Period::Year) => "yyyy",
        Some(Period::Week | Period::Quarter) | None => "yyyy-mm-dd",
    }
}

fn number_format(column: &Column) -> String {
    let Some(display) = &column.details.display else {
        return "General".into();
    };
    let whole = if display.plain { "0" } else { "#,##0" };
    let [prefix, suffix] = [&display.prefix, &display.suffix].map(|text| {
        match text.replace(
            |c: char| matches!(c, '"' | '\\' | '\u{fffe}' | '\u{ffff}') || c.is_control(),
            "",
        ) {
            plain if plain.is_empty() => plain,
            plain => format!("\"{plain}\""),
        }
    });
    let point = if display.places > 0 { "." } else { "" };
    let percent = if display.percent { "%" } else { "" };
    format!(
        "{prefix}{whole}{point}{}{percent}{suffix}",
        "0".repeat(display.places)
    )
}

/// rust_xlsxwriter takes a text between `<r>` and `</r>` for its own XML, and leaves in the two
/// characters that XML forbids.
fn write_text(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    text: &str,
    format: &Format,
) -> std::result::Result<(), XlsxError> {
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    if text.starts_with("<r>") && text.ends_with("</r>") {
        sheet.write_rich_string_with_format(row, column, &[(&Format::default(), &text)], format)?;
    } else {
        sheet.write_string_with_format(row, column, text, format)?;
    }
    Ok(())
}

fn write_column(
    sheet: &mut Worksheet,
    at: u16,
    column: &Column,
) -> std::result::Result<(), XlsxError> {
    write_text(sheet, (0, at), &column.name, &Format::new().set_bold())?;
    // A number that does not fit its column shows as ####.
    let narrowest = match column.kind {
        Kind::Datetime => 20,
        _ => (table::glance::letters(column) + 2).clamp(12, 50),
    };
    sheet.set_column_width(
        at,
        (column.name.chars().count() + 2).clamp(narrowest, 50) as f64,
    )?;
    let format = Format::new().set_num_format(match column.kind {
        Kind::Date => date_format(&column.details).into(),
        Kind::Datetime => "yyyy-mm-dd hh:mm:ss".into(),
        Kind::Time => "hh:mm:ss".into(),
        Kind::Duration => "[h]:mm:ss".into(),
        Kind::Integer | Kind::Number | Kind::Text | Kind::Boolean => number_format(column),
    });
    let display = column.details.display.as_ref();
    let is_lost = |number: f64| display.is_some_and(|display| display.gives_way_to(number));
    for (row, value) in (1..).zip(column.values()) {
        let number = match value {
            Value::Missing | Value::Text("") => continue,
            Value::Boolean(value) => {
                sheet.write_boolean(row, at, value)?;
                continue;
            }
            Value::Integer(whole) if !needs_text(value) => whole as f64,
            Value::Number(number) if is_lost(number) => {
                sheet.write_number(row, at, number)?;
                continue;
            }
            Value::Number(number) => number,
            Value::Date(days) if !needs_text(value) => (days + EPOCH) as f64,
            Value::Datetime(micros) if !needs_text(value) => {
                (micros + EPOCH * DAY) as f64 / DAY as f64
            }
            Value::Time(micros) | Value::Duration(micros) if !needs_text(value) => {
                micros as f64 / DAY as f64
            }
            _ => {
                write_text(sheet, (row, at), &value.to_string(), &Format::default())?;
                continue;
            }
        };
        sheet.write_number_with_format(row, at, number, &format)?;
    }
    Ok(())
}

fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    table: &Table,
) -> std::result::Result<(), XlsxError> {
    let sheet = workbook
        .add_worksheet()
        .set_name(name)?
        .set_freeze_panes(1, 0)?;
    for (at, column) in (0..).zip(&table.columns) {
        write_column(sheet, at, &column.formatted())?;
    }
    Ok(())
}

fn excel(table: &Table) -> std::result::Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, "Data", table)?;
    if let Some(record) = record(table) {
        let hidden = workbook
            .add_worksheet()
            .set_name(RECORD)?
            .set_very_hidden(true);
        for (row, piece) in (0..).zip(Vec::from_iter(record.chars()).chunks(PIECE)) {
            write_text(
                hidden,
                (row, 0),
                &String::from_iter(piece),
                &Format::default(),
            )?;
        }
    }
    for (name, column) in own::names(table) {
        workbook.define_name(
            name,
            &format!("=Data!${}$1", column_number_to_name(column as u16)),
        )?;
    }
    workbook.save_to_buffer()
}
