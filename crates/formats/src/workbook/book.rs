//! An open workbook, of any kind.

use super::cells::{Cell, Cells, unreadable};
use super::ods::Ods;
use super::xls;
use calamine::{DataRef, Reader as _, Sheets, Xls, Xlsb, Xlsx};
use notebook::Result;
use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

pub enum Book<'a> {
    Excel(Box<Sheets<Cursor<&'a [u8]>>>),
    Open(Ods),
}

/// Cell by cell, since one far-flung cell would make the whole rectangle too large to hold.
fn gathered<'a>(
    mut next: impl FnMut() -> Result<Option<calamine::Cell<DataRef<'a>>>>,
) -> Result<Cells> {
    let (mut cells, mut shared) = (Cells::default(), HashMap::<*const u8, Rc<str>>::new());
    while let Some(found) = next()? {
        let cell = match found.get_value() {
            DataRef::SharedString(text) => Cell::Text(
                shared
                    .entry(text.as_ptr())
                    .or_insert_with(|| (*text).into())
                    .clone(),
            ),
            other => calamine::Data::from(other.clone()).into(),
        };
        let (row, column) = found.get_position();
        cells.add(row as usize, column as usize, cell)?;
    }
    Ok(cells)
}

impl<'a> Book<'a> {
    /// By its contents. calamine's own way tries each kind in turn, and so unfolds what has not
    /// been measured.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let file = Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            xls::check_size(bytes)?;
            return Ok(Self::Excel(
                Sheets::Xls(Xls::new(file).map_err(unreadable)?).into(),
            ));
        }
        let mut archive = zip::ZipArchive::new(file.clone()).map_err(unreadable)?;
        if let Ok(mut entry) = archive.by_name("content.xml") {
            let mut content = vec![];
            entry.read_to_end(&mut content).map_err(unreadable)?;
            return Ok(Self::Open(Ods(content)));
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
            Self::Open(ods) => ods.sheet_names(),
        }
    }

    /// Each name, with what it refers to.
    pub fn defined_names(&self) -> &[(String, String)] {
        match self {
            Self::Excel(sheets) => sheets.defined_names(),
            Self::Open(_) => &[],
        }
    }

    /// The cells of the sheet of this name.
    pub fn cells(&mut self, sheet: &str) -> Result<Cells> {
        let sheets = match self {
            Self::Open(ods) => return ods.cells(sheet),
            Self::Excel(sheets) => &mut **sheets,
        };
        match sheets {
            Sheets::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                gathered(|| reader.next_cell().map_err(unreadable))
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                gathered(|| reader.next_cell().map_err(unreadable))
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
