//! The tables of a web page, which many systems save under the name of a workbook.

use super::cells::{Area, Cell, Cells};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use notebook::format::count;
use notebook::{Result, refuse};
use table::limits::too_many_columns;

/// Their text is not the page's.
const UNSEEN: [&[u8]; 3] = [b"script", b"style", b"title"];
/// The widest and the tallest span that HTML allows.
const MOST_SPANNED: [usize; 2] = [1000, 65_534];

const MOST_TABLES: usize = 5000;

#[derive(Default)]
struct Table {
    cells: Cells,
    /// How many rows have started.
    rows: usize,
    column: usize,
    /// For each column, the first row that no cell from above covers.
    free_from: Vec<usize>,
    /// The open cell's place and text.
    open: Option<(Area, String)>,
}

fn attribute<'a>(tag: &'a StartTag<()>, name: &str) -> Option<&'a str> {
    std::str::from_utf8(tag.attributes.get(name.as_bytes())?).ok()
}

impl Table {
    fn close_cell(&mut self) -> Result<()> {
        let Some((area, text)) = self.open.take() else {
            return Ok(());
        };
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if !text.is_empty() {
            self.cells
                .add(area.rows.start, area.columns.start, Cell::Text(text.into()))?;
        }
        self.cells.merge(area);
        Ok(())
    }

    fn open_cell(&mut self, tag: &StartTag<()>) -> Result<()> {
        self.close_cell()?;
        self.rows = self.rows.max(1);
        let row = self.rows - 1;
        let span = |name: &str, most: usize| {
            attribute(tag, name)
                .and_then(|span| span.trim().parse().ok())
                .unwrap_or(1)
                .clamp(1, most)
        };
        while self
            .free_from
            .get(self.column)
            .is_some_and(|free| *free > row)
        {
            self.column += 1;
        }
        let area = Area {
            columns: self.column..self.column + span("colspan", MOST_SPANNED[0]),
            rows: row..row + span("rowspan", MOST_SPANNED[1]),
        };
        self.column = area.columns.end;
        too_many_columns(self.column)?;
        self.free_from
            .resize(self.free_from.len().max(self.column), 0);
        self.free_from[area.columns.clone()].fill(area.rows.end);
        self.open = Some((area, String::new()));
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some((_, own)) = &mut self.open {
            own.push_str(text);
        }
    }

    fn start(&mut self, tag: &StartTag<()>) -> Result<()> {
        match &tag.name[..] {
            b"tr" => {
                self.close_cell()?;
                (self.rows, self.column) = (self.rows + 1, 0);
            }
            b"td" | b"th" => self.open_cell(tag)?,
            b"br" | b"p" | b"div" | b"li" => self.write(" "),
            _ => {}
        }
        Ok(())
    }
}

/// Scripts, footnote marks and hidden sort keys.
fn is_unseen(tag: &StartTag<()>) -> bool {
    let has = |name: &str, part: &str| {
        attribute(tag, name).is_some_and(|value| value.replace(' ', "").contains(part))
    };
    UNSEEN.contains(&&tag.name[..])
        || (&tag.name[..] == b"sup" && has("class", "reference"))
        || (&tag.name[..] == b"span" && has("style", "display:none"))
}

/// Each table that has cells, under its number.
pub fn tables(page: &[u8]) -> Result<Vec<(String, Cells)>> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut open, mut done): (Vec<Table>, Vec<Table>) = (vec![], vec![]);
    let mut unseen: Option<Vec<u8>> = None;
    for Ok(token) in Tokenizer::new_with_emitter(page, emitter) {
        match (token, open.last_mut()) {
            (Token::EndTag(tag), _) if unseen.as_deref() == Some(&tag.name[..]) => unseen = None,
            _ if unseen.is_some() => {}
            (Token::StartTag(tag), _) if is_unseen(&tag) && !tag.self_closing => {
                unseen = Some(tag.name.to_vec())
            }
            (Token::StartTag(tag), _) if &tag.name[..] == b"table" => open.push(Table::default()),
            (Token::StartTag(tag), Some(table)) => table.start(&tag)?,
            (Token::String(text), Some(table)) => table.write(&String::from_utf8_lossy(&text)),
            (Token::EndTag(tag), Some(table)) => match &tag.name[..] {
                b"td" | b"th" | b"tr" => table.close_cell()?,
                b"table" => done.extend(open.pop()),
                _ => {}
            },
            _ => {}
        }
    }
    let mut tables = vec![];
    for mut table in done.into_iter().chain(open) {
        table.close_cell()?;
        if !table.cells.rows.is_empty() {
            tables.push((format!("Table {}", tables.len() + 1), table.cells));
        }
    }
    if tables.len() > MOST_TABLES {
        refuse!(
            "It has more than {} tables, which is the limit. Save the one that you need.",
            count(MOST_TABLES)
        );
    }
    if tables.is_empty() {
        let kind = if page.trim_ascii().starts_with(b"<?xml") {
            "an XML document"
        } else {
            "a web page"
        };
        refuse!(
            "It is {kind} with no table in it. Save or export the data as CSV, Excel, JSON or \
             Parquet."
        );
    }
    Ok(tables)
}
