//! Excel's XML of 2003, which reporting systems still save as `.xls`.

use super::cells::{Area, Cell, Cells, unreadable};
use super::xml::{Xml, add_text, attribute, count, next, xml};
use calamine::Data;
use notebook::Result;
use quick_xml::events::{BytesStart, Event};

const NAMESPACE: &str = "urn:schemas-microsoft-com:office:spreadsheet";
/// The day that a bare time is stored on.
const NO_DAY: &str = "1899-12-31T";

pub fn is_xml_2003(text: &str) -> bool {
    text.contains(NAMESPACE)
        && text.contains("Workbook")
        && text.contains("Cell")
        && !text.contains("<html")
}

fn data(xml: &mut Xml, tag: &BytesStart) -> Result<Cell> {
    let mut text = String::new();
    loop {
        match next(xml)? {
            Event::End(end) if end.name() == tag.name() => break,
            event => add_text(&event, &mut text)?,
        }
    }
    let data = match attribute(tag, "ss:Type")?.as_deref() {
        _ if text.is_empty() => Data::Empty,
        Some("Number") => text.trim().parse().map_or(Data::String(text), Data::Float),
        Some("Boolean") => Data::Bool(text.trim() == "1"),
        Some("DateTime") => match text.strip_prefix(NO_DAY) {
            Some(time) => Data::DurationIso(time.into()),
            None => Data::DateTimeIso(
                text.trim_end_matches(".000")
                    .trim_end_matches("T00:00:00")
                    .into(),
            ),
        },
        _ => Data::String(text),
    };
    Ok(data.into())
}

/// Each sheet, under its name.
pub fn sheets(text: &str) -> Result<Vec<(String, Cells)>> {
    let (mut xml, mut sheets) = (xml(text), Vec::<(String, Cells)>::new());
    // Both count from 1, as the file does.
    let (mut row, mut column, mut next_column) = (0usize, 0usize, 1usize);
    loop {
        let tag = match xml.read_event().map_err(unreadable)? {
            Event::Eof => return Ok(sheets),
            Event::Start(tag) => tag,
            _ => continue,
        };
        match (tag.local_name().as_ref(), sheets.last_mut()) {
            ("Worksheet", _) => {
                sheets.push((
                    attribute(&tag, "ss:Name")?.unwrap_or_default(),
                    Cells::default(),
                ));
                row = 0;
            }
            ("Row", _) => {
                (row, next_column) = (count(&tag, "ss:Index")?.unwrap_or(row.saturating_add(1)), 1)
            }
            ("Cell", Some((_, cells))) => {
                column = count(&tag, "ss:Index")?.unwrap_or(next_column);
                let from = |start: usize, name: &str| -> Result<_> {
                    Ok(start.saturating_sub(1)
                        ..start.saturating_add(count(&tag, name)?.unwrap_or(0)))
                };
                let area = Area {
                    rows: from(row, "ss:MergeDown")?,
                    columns: from(column, "ss:MergeAcross")?,
                };
                next_column = area.columns.end.saturating_add(1);
                cells.merge(area);
            }
            ("Data", Some((_, cells))) => cells.add(
                row.saturating_sub(1),
                column.saturating_sub(1),
                data(&mut xml, &tag)?,
            )?,
            ("Comment", _) => _ = xml.read_to_end(tag.name()).map_err(unreadable)?,
            _ => {}
        }
    }
}
