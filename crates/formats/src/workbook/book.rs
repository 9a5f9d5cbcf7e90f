//! An open workbook, of any kind.

use super::cells::{Area, Cell, Cells, unreadable};
use super::ods::Ods;
use super::{html, xls, xml_2003};
use calamine::{DataRef, Reader as _, SheetVisible, Sheets, Xls, Xlsb, Xlsx};
use notebook::Result;
use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

pub enum Book<'a> {
    Excel(Box<Sheets<Cursor<&'a [u8]>>>),
    /// With the names of its hidden sheets.
    Open(Ods, Vec<String>),
    Xml2003(Vec<(String, Cells)>),
    Page(Vec<(String, Cells)>),
}

/// A cell's place and value, and whether it is a formula.
type Found<'a> = ((u32, u32), DataRef<'a>, bool);

/// Cell by cell, since one far-flung cell would make the whole rectangle too large to hold.
fn gathered<'a>(mut next: impl FnMut() -> Result<Option<Found<'a>>>) -> Result<Cells> {
    let (mut cells, mut shared) = (Cells::default(), HashMap::<*const u8, Rc<str>>::new());
    while let Some(((row, column), value, is_formula)) = next()? {
        let cell = match value {
            DataRef::SharedString(text) => Cell::Text(
                shared
                    .entry(text.as_ptr())
                    .or_insert_with(|| text.into())
                    .clone(),
            ),
            other => calamine::Data::from(other).into(),
        };
        if is_formula {
            cells.note_formula(column as usize, Some(&cell));
        }
        cells.add(row as usize, column as usize, cell)?;
    }
    Ok(cells)
}

impl<'a> Book<'a> {
    /// By its contents. calamine's own way tries each kind in turn, and so unfolds what has not
    /// been measured.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let file = Cursor::new(bytes);
        if bytes.trim_ascii_start().starts_with(b"<") {
            let text = String::from_utf8_lossy(bytes);
            return match xml_2003::is_xml_2003(&text) {
                true => xml_2003::sheets(&text).map(Self::Xml2003),
                false => html::tables(bytes).map(Self::Page),
            };
        }
        if !bytes.starts_with(b"PK") {
            xls::check_size(bytes)?;
            return Ok(Self::Excel(
                Sheets::Xls(Xls::new(file).map_err(unreadable)?).into(),
            ));
        }
        let mut archive = zip::ZipArchive::new(file.clone()).map_err(unreadable)?;
        if let Ok(mut entry) = archive.by_name("content.xml") {
            let mut ods = Ods(String::new());
            entry.read_to_string(&mut ods.0).map_err(unreadable)?;
            let hidden = ods.hidden_sheets()?;
            return Ok(Self::Open(ods, hidden));
        }
        Ok(Self::Excel(Box::new(
            match archive.index_for_name("xl/workbook.bin") {
                Some(_) => Sheets::Xlsb(Xlsb::new(file).map_err(unreadable)?),
                None => Sheets::Xlsx(Xlsx::new(file).map_err(unreadable)?),
            },
        )))
    }

    /// The sheets' names, in order.
    pub fn sheet_names(&self) -> Result<Vec<String>> {
        match self {
            Self::Excel(sheets) => Ok(sheets.sheet_names()),
            Self::Open(ods, _) => ods.sheet_names(),
            Self::Xml2003(sheets) | Self::Page(sheets) => {
                Ok(sheets.iter().map(|(name, _)| name.clone()).collect())
            }
        }
    }

    /// Whether its cells have no types.
    pub fn is_page(&self) -> bool {
        matches!(self, Self::Page(_))
    }

    pub fn is_hidden(&self, sheet: &str) -> bool {
        match self {
            Self::Excel(sheets) => {
                let mut all = sheets.sheets_metadata().iter();
                all.any(|about| about.name == sheet && about.visible != SheetVisible::Visible)
            }
            Self::Open(_, hidden) => hidden.iter().any(|name| name == sheet),
            _ => false,
        }
    }

    /// The merged cells of an Excel sheet, which are stored after all others.
    pub fn merged(&mut self, sheet: &str) -> Result<Vec<Area>> {
        let Self::Excel(sheets) = self else {
            return Ok(vec![]);
        };
        let areas = match &mut **sheets {
            Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
            Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
            Sheets::Ods(_) => vec![],
        };
        let range = |first: u32, last: u32| first as usize..last.saturating_add(1) as usize;
        let area = |area: &calamine::Dimensions| Area {
            rows: range(area.start.0, area.end.0),
            columns: range(area.start.1, area.end.1),
        };
        Ok(areas.iter().map(area).collect())
    }

    /// Each name, with what it refers to.
    pub fn defined_names(&self) -> &[(String, String)] {
        match self {
            Self::Excel(sheets) => sheets.defined_names(),
            _ => &[],
        }
    }

    /// The cells of the sheet of this name.
    pub fn cells(&mut self, sheet: &str) -> Result<Cells> {
        let sheets = match self {
            Self::Open(ods, _) => return ods.cells(sheet),
            Self::Xml2003(sheets) | Self::Page(sheets) => {
                let found = sheets.iter().find(|(name, _)| name == sheet);
                return Ok(found.map(|(_, cells)| cells.clone()).unwrap_or_default());
            }
            Self::Excel(sheets) => &mut **sheets,
        };
        match sheets {
            Sheets::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                gathered(|| {
                    let found = reader
                        .next_cell_with_formula_metadata()
                        .map_err(unreadable)?;
                    Ok(found.map(|cell| (cell.pos, cell.value, cell.formula.is_some())))
                })
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                gathered(|| {
                    let found = reader.next_cell().map_err(unreadable)?;
                    Ok(found.map(|cell| (cell.get_position(), cell.get_value().clone(), false)))
                })
            }
            book => {
                let (range, mut cells) = (
                    book.worksheet_range(sheet).map_err(unreadable)?,
                    Cells::default(),
                );
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    cells.add(
                        row + top as usize,
                        column + left as usize,
                        data.clone().into(),
                    )?;
                }
                Ok(cells)
            }
        }
    }
}
