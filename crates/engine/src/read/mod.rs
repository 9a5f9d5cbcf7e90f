//! Any supported file as a table, with every decision told.

mod delimited;
mod encoding;
mod flattened;
mod infer;
mod json;
mod layout;
mod parquet;
mod records;
mod source;
mod spreadsheet;

pub use source::{File, archive, unpacked};

use crate::read::infer::{Raw, infer};
use notebook::format::{count, listed};
use notebook::result::{Note, Reading};
use notebook::schema::find;
use notebook::steps::{ReadAs, Source};
use notebook::{ColumnInfo, Kind, Problem, Result, refuse};
use source::{Content, Input};
use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;
use table::Table;
use table::parse::convert::{Style, converted, failures};
use table::parse::{is_missing_marker, number};

pub struct Loaded {
    pub table: Table,
    /// The columns under the file's own names.
    pub in_file: Vec<ColumnInfo>,
    pub notes: Vec<Note>,
    pub reading: Reading,
}

/// What every format's reader shares.
struct Reader<'a> {
    step: &'a Source,
    notes: Vec<Note>,
    reading: Reading,
    usual: Style,
    progress: &'a dyn Fn(f64),
}

pub fn load(file: Rc<dyn File>, step: &Source, progress: &dyn Fn(f64)) -> Result<Loaded> {
    let mut reader = Reader { step, notes: vec![], reading: Reading::default(), usual: Style::default(), progress };
    let columns =
        reader.columns(file).map_err(|problem| Problem::new(format!("“{}” cannot be read. {problem}", step.file)))?;
    reader.finish(columns)
}

fn too_many_columns(columns: usize) -> Result<()> {
    if columns > table::limits::COLUMNS {
        refuse!(
            "It has more than {} columns, which is the limit. Check the separator, or save fewer columns.",
            count(table::limits::COLUMNS)
        );
    }
    Ok(())
}

thread_local!(static CATCHING: Cell<bool> = const { Cell::new(false) });

/// Whether a panic now means a damaged file, not a fault in Quern.
pub fn is_catching_panics() -> bool {
    CATCHING.get()
}

/// The Parquet and spreadsheet crates panic on some damaged files. In a browser that ends the worker, which the page reports.
fn without_panics<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    CATCHING.set(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    CATCHING.set(false);
    outcome.unwrap_or_else(|_| Err(source::damaged("its contents contradict each other")))
}

impl Reader<'_> {
    fn columns(&mut self, file: Rc<dyn File>) -> Result<Vec<Raw>> {
        let (input, content) = Input::open(file, self)?;
        match content {
            Content::Spreadsheet => spreadsheet::read(input.whole()?, self),
            Content::Parquet => parquet::read(input.whole()?, self),
            Content::Text => encoding::read_text(&input, self, |text, reader| {
                let head = text.head()?;
                if head.trim().is_empty() {
                    refuse!("It is empty.");
                }
                if json::is_json(&head, reader.step) {
                    json::read(&text.whole()?, reader)
                } else {
                    delimited::read(text, &head, reader)
                }
            }),
        }
    }

    /// Makes blank or repeated names unique. A name that the file uses is never given to another column.
    fn unique_names(&mut self, names: &[String]) -> Vec<String> {
        let names: Vec<String> =
            names.iter().map(|name| name.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
        let mut taken: HashSet<String> = names.iter().cloned().collect();
        let mut used: HashSet<&String> = HashSet::new();
        let mut changed = vec![];
        let mut unique = vec![];
        for (at, name) in names.iter().enumerate() {
            if !name.is_empty() && used.insert(name) {
                unique.push(name.clone());
                continue;
            }
            let wanted = match name.as_str() {
                "" => format!("column_{}", at + 1),
                _ if changed.len() > 100 => format!("{name}_{}", at + 1),
                _ => name.clone(),
            };
            let new = notebook::schema::unused_name(&wanted, |name| taken.contains(name));
            taken.insert(new.clone());
            changed.push(new.clone());
            unique.push(new);
        }
        if !changed.is_empty() && self.reading.header {
            self.notes.push(Note::plain(format!("Blank or repeated names became {}.", listed(&changed, 6))));
        }
        unique
    }

    /// Numbers that a typed file stores as text stay text, with an offer. Says whether the column is such.
    fn offer_numbers(&mut self, raw: &Raw) -> bool {
        let mut filled = raw
            .column
            .dictionary()
            .into_iter()
            .flat_map(|texts| texts.texts())
            .filter(|text| !is_missing_marker(text))
            .peekable();
        let are_numbers = !raw.open
            && filled.peek().is_some()
            && filled.all(|text| number::parse(text, false).is_some_and(|number| !number.code_like));
        if are_numbers && self.override_for(&raw.column.name).is_none() {
            let note = Note::warning(format!("“{}” holds numbers stored as text.", raw.column.name));
            self.notes.push(
                note.sets(
                    "Read as numbers",
                    notebook::json!({"columns": [{"column": raw.column.name, "to": "number"}]}),
                ),
            );
        }
        are_numbers
    }

    fn override_for(&self, name: &str) -> Option<&notebook::steps::ColumnOverride> {
        self.step.columns.iter().rfind(|each| each.column == name && each.to != ReadAs::Auto)
    }

    fn finish(mut self, mut columns: Vec<Raw>) -> Result<Loaded> {
        if columns.is_empty() {
            refuse!("“{}” is empty: it has no columns.", self.step.file);
        }
        self.settle_footer(&mut columns);
        for raw in &mut columns {
            let Some(wanted) = self.override_for(&raw.column.name) else { continue };
            let style = Style::for_column(&raw.column, wanted.decimal, wanted.dates);
            let changed = converted(&raw.column, Kind::named(wanted.to.id()).unwrap_or(Kind::Text), style, false)?;
            self.notes.extend(failures(&raw.column, &changed));
            *raw = Raw { reading: style.reading(), ..Raw::new(changed, false) };
        }
        self.notes.extend(infer(&mut columns, self.step, self.usual));
        self.reading.columns = columns.iter().map(|raw| raw.reading.clone()).collect();
        let in_file: Vec<ColumnInfo> = columns.iter().map(|raw| raw.column.info()).collect();
        for absent in
            self.step.columns.iter().filter(|each| !each.column.is_empty() && find(&in_file, &each.column).is_err())
        {
            self.notes.push(Note::warning(format!(
                "The file has no column “{}”, so its settings are not used.",
                absent.column
            )));
        }
        if !self.step.names.is_empty() && self.step.names.len() != in_file.len() {
            self.notes.push(Note::warning(format!(
                "{} names are given for {} columns.",
                self.step.names.len(),
                in_file.len()
            )));
        }
        let names = self.step.new_names(&in_file);
        table::require_distinct(&names)?;
        let table = Table::new(columns.into_iter().zip(&names).map(|(raw, name)| raw.column.named(name)).collect());
        Ok(Loaded { table, in_file, notes: self.notes, reading: self.reading })
    }
}
