//! OpenDocument sheets, cell by cell. calamine fills in the whole rectangle first, which a few
//! repeated rows make larger than any memory.

use super::cells::{Area, Cell, Cells, cell_fits, unreadable};
use super::xml::{Xml, add_text, attribute, count, next, xml};
use calamine::Data;
use notebook::Result;
use quick_xml::events::{BytesStart, Event};

/// What is longer is no date, and is shared among its copies as text.
const LONGEST_TIME: usize = 60;

/// A workbook's `content.xml`.
pub struct Ods(pub String);

fn repeats(tag: &BytesStart, name: &str) -> Result<usize> {
    Ok(count(tag, name)?.unwrap_or(1))
}

/// The paragraphs of a cell, up to its end, without its comment.
fn text(xml: &mut Xml, cell: &BytesStart, row: usize) -> Result<String> {
    let (mut text, mut paragraphs, mut is_open) = (String::new(), 0, false);
    loop {
        match next(xml)? {
            Event::End(tag) if tag.name() == cell.name() => return Ok(text),
            Event::End(tag) if tag.name().as_ref() == "text:p" => is_open = false,
            Event::Start(tag) => match tag.name().as_ref() {
                "office:annotation" => _ = xml.read_to_end(tag.name()).map_err(unreadable)?,
                "text:p" => {
                    text.extend((paragraphs > 0).then_some('\n'));
                    (paragraphs, is_open) = (paragraphs + 1, true);
                }
                "text:s" => {
                    let spaces = repeats(&tag, "text:c")?;
                    cell_fits(text.len().saturating_add(spaces), row)?;
                    text.extend(std::iter::repeat_n(' ', spaces));
                }
                "text:tab" => text.push('\t'),
                "text:line-break" => text.push('\n'),
                _ => {}
            },
            event if is_open => add_text(&event, &mut text)?,
            _ => {}
        }
    }
}

/// Reads a cell to its end. `None` if it is empty.
fn cell(xml: &mut Xml, tag: &BytesStart, row: usize) -> Result<Option<Cell>> {
    let shown = text(xml, tag, row)?;
    let value = |name: &str| attribute(tag, name);
    let data = if let Some(number) = value("office:value")? {
        Data::Float(number.parse().map_err(unreadable)?)
    } else if let Some(text) = value("office:string-value")? {
        Data::String(text)
    } else if let Some(date) = value("office:date-value")? {
        Data::DateTimeIso(date)
    } else if let Some(time) = value("office:time-value")? {
        Data::DurationIso(time)
    } else if let Some(truth) = value("office:boolean-value")? {
        Data::Bool(truth.eq_ignore_ascii_case("true"))
    } else if value("office:value-type")?.as_deref() == Some("string") {
        Data::String(shown)
    } else {
        return Ok(None);
    };
    if let Data::DateTimeIso(text) | Data::DurationIso(text) = &data
        && text.len() > LONGEST_TIME
    {
        return Ok(Some(Cell::Text(text.as_str().into())));
    }
    Ok(Some(data.into()))
}

/// Reads a row to its end, and adds it so many times.
fn add_row(xml: &mut Xml, cells: &mut Cells, row: usize, copies: usize) -> Result<()> {
    let (mut filled, mut column) = (vec![], 0usize);
    loop {
        match next(xml)? {
            Event::End(tag) if tag.name().as_ref() == "table:table-row" => break,
            Event::Start(tag)
                if matches!(
                    tag.name().as_ref(),
                    "table:table-cell" | "table:covered-table-cell"
                ) =>
            {
                let across = repeats(&tag, "table:number-columns-repeated")?;
                let end = column.saturating_add(across);
                let cell = cell(xml, &tag, row)?;
                if attribute(&tag, "table:formula")?.is_some()
                    && attribute(&tag, "office:value-type")?.is_none()
                {
                    cells.note_formula(column, None);
                }
                cells.merge(Area {
                    rows: row..row.saturating_add(repeats(&tag, "table:number-rows-spanned")?),
                    columns: column
                        ..column.saturating_add(repeats(&tag, "table:number-columns-spanned")?),
                });
                if let Some(cell) = cell {
                    cells.make_room(row, &cell, across as f64 * copies.max(1) as f64)?;
                    filled.extend((column..end).map(|column| (column, cell.clone())));
                }
                column = end;
            }
            _ => {}
        }
    }
    if !filled.is_empty() {
        cells
            .rows
            .extend((row..row.saturating_add(copies)).map(|row| (row, filled.clone())));
    }
    Ok(())
}

impl Ods {
    /// The names of the sheets whose style hides them.
    pub fn hidden_sheets(&self) -> Result<Vec<String>> {
        let (mut xml, mut style) = (xml(&self.0), None);
        let (mut hiding, mut hidden) = (vec![], vec![]);
        loop {
            let tag = match xml.read_event().map_err(unreadable)? {
                Event::Eof => return Ok(hidden),
                Event::Start(tag) => tag,
                _ => continue,
            };
            let has = |name: &str| attribute(&tag, name);
            match tag.name().as_ref() {
                "style:style" => style = has("style:name")?,
                "style:table-properties" if has("table:display")?.as_deref() == Some("false") => {
                    hiding.push(style.clone())
                }
                "table:table" if hiding.is_empty() => return Ok(hidden),
                "table:table" if hiding.contains(&has("table:style-name")?) => {
                    hidden.extend(has("table:name")?)
                }
                _ => {}
            }
        }
    }

    /// Goes to the start of the next sheet, and gives its name.
    fn next_sheet(xml: &mut Xml) -> Result<Option<String>> {
        loop {
            match xml.read_event().map_err(unreadable)? {
                Event::Eof => return Ok(None),
                Event::Start(tag) if tag.name().as_ref() == "table:table" => {
                    return Ok(Some(attribute(&tag, "table:name")?.unwrap_or_default()));
                }
                _ => {}
            }
        }
    }

    /// The sheets' names, in order.
    pub fn sheet_names(&self) -> Result<Vec<String>> {
        let mut xml = xml(&self.0);
        std::iter::from_fn(|| Self::next_sheet(&mut xml).transpose()).collect()
    }

    /// The cells of the sheet of this name.
    pub fn cells(&self, sheet: &str) -> Result<Cells> {
        let mut xml = xml(&self.0);
        while Self::next_sheet(&mut xml)?.ok_or_else(|| unreadable("a sheet is absent"))? != sheet {
        }
        let (mut cells, mut row) = (Cells::default(), 0usize);
        loop {
            match next(&mut xml)? {
                Event::End(tag) if tag.name().as_ref() == "table:table" => return Ok(cells),
                Event::Start(tag) if tag.name().as_ref() == "table:table-row" => {
                    let copies = repeats(&tag, "table:number-rows-repeated")?;
                    add_row(&mut xml, &mut cells, row, copies)?;
                    row = row.saturating_add(copies);
                }
                _ => {}
            }
        }
    }
}
