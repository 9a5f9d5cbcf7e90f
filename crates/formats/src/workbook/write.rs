//! A table as an Excel workbook, which records its types.

use crate::recorded::{RECORD, record};
use files::unwritable;
use notebook::details::{Details, Period};
use notebook::format::count;
use notebook::protocol::TableFormat;
use notebook::{Kind, Result, refuse};
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use table::{DAY, Table, Value};

const SHEET_ROWS: usize = 1 << 20;
const SHEET_COLUMNS: usize = 1 << 14;
/// So many characters always fit in a cell.
const PIECE: usize = 16_000;
/// Excel shows no duration that is longer, or negative.
const LONGEST: i64 = 2_958_465 * DAY;

/// The bytes of an `.xlsx` file.
pub fn write(table: &Table) -> Result<Vec<u8>> {
    if table.rows >= SHEET_ROWS || table.columns.len() > SHEET_COLUMNS {
        refuse!(
            "An Excel sheet holds 1,048,575 rows and 16,384 columns, and this table has {} and \
             {}. Save it as CSV or Parquet.",
            count(table.rows),
            count(table.columns.len())
        );
    }
    excel(table).map_err(|error| unwritable(TableFormat::Excel, &error))
}

fn date_format(details: &Details) -> &'static str {
    match details.period {
        Some(Period::Month) => "yyyy-mm",
        Some(Period::Year) => "yyyy",
        Some(Period::Week | Period::Quarter) | None => "yyyy-mm-dd",
    }
}

fn number_format(details: &Details) -> String {
    let Some(display) = &details.display else {
        return "General".into();
    };
    let [prefix, suffix] =
        [&display.prefix, &display.suffix].map(|text| match text.replace(['"', '\\'], "") {
            plain if plain.is_empty() => plain,
            plain => format!("\"{plain}\""),
        });
    let point = if display.places > 0 { "." } else { "" };
    let percent = if display.percent { "%" } else { "" };
    format!(
        "{prefix}#,##0{point}{}{percent}{suffix}",
        "0".repeat(display.places)
    )
}

fn excel(table: &Table) -> std::result::Result<Vec<u8>, XlsxError> {
    /// Days from Excel's day 0 to 1970. Excel's calendar is wrong before March 1900.
    const EPOCH: i64 = 25_569;
    let mut workbook = Workbook::new();
    let bold = Format::new().set_bold();

    let moment = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss");
    let time = Format::new().set_num_format("hh:mm:ss");
    let length = Format::new().set_num_format("[h]:mm:ss");
    let sheet = workbook
        .add_worksheet()
        .set_name("Data")?
        .set_freeze_panes(1, 0)?;
    for (at, column) in (0u16..).zip(&table.columns) {
        sheet
            .write_string_with_format(0, at, &column.name, &bold)?
            .set_column_width(
                at,
                (column.name.chars().count() + 2).clamp(
                    if column.kind == Kind::Datetime {
                        20
                    } else {
                        12
                    },
                    50,
                ) as f64,
            )?;
        let date = Format::new().set_num_format(date_format(&column.details));
        let amount = Format::new().set_num_format(number_format(&column.details));
        for (row, value) in (1..).zip(column.values()) {
            match value {
                Value::Missing => continue,
                Value::Integer(whole) if whole.unsigned_abs() < 1_000_000_000_000_000 => {
                    sheet.write_number_with_format(row, at, whole as f64, &amount)
                }
                Value::Number(number) => sheet.write_number_with_format(row, at, number, &amount),
                Value::Boolean(value) => sheet.write_boolean(row, at, value),
                Value::Date(days) if days + EPOCH > 60 => {
                    sheet.write_number_with_format(row, at, (days + EPOCH) as f64, &date)
                }
                Value::Datetime(micros) if micros / DAY + EPOCH > 61 && micros % 1000 == 0 => sheet
                    .write_number_with_format(
                        row,
                        at,
                        (micros + EPOCH * DAY) as f64 / DAY as f64,
                        &moment,
                    ),
                Value::Time(micros) if micros % 1000 == 0 => {
                    sheet.write_number_with_format(row, at, micros as f64 / DAY as f64, &time)
                }
                Value::Duration(micros @ 0..LONGEST) if micros % 1000 == 0 => {
                    sheet.write_number_with_format(row, at, micros as f64 / DAY as f64, &length)
                }
                // Text, and whatever Excel would round.
                _ => sheet.write_string(row, at, value.to_string()),
            }?;
        }
    }
    if let Some(record) = record(table) {
        let hidden = workbook
            .add_worksheet()
            .set_name(RECORD)?
            .set_very_hidden(true);
        for (row, piece) in (0..).zip(Vec::from_iter(record.chars()).chunks(PIECE)) {
            hidden.write_string(row, 0, String::from_iter(piece))?;
        }
    }
    for (at, column) in table.columns.iter().enumerate() {
        workbook.define_name(
            format!("quern_{}_{at}", column.kind),
            &format!(
                "=Data!${}$1",
                rust_xlsxwriter::utility::column_number_to_name(at as u16)
            ),
        )?;
    }
    workbook
        .define_name(format!("quern_rows_{}", table.rows), "=Data!$A$1")?
        .save_to_buffer()
}
