//! A file that is too large to hold, as one table after another.

use crate::agreement::{Agreement, Ruling};
use crate::binary::Formats;
use crate::load::{Loaded, finish};
use crate::pieces::is_page;
use crate::raw::Raw;
use crate::reader::Reader;
use crate::row_groups::{MARK, RowGroups};
use crate::source::{Content, File, Input};
use crate::{arff, delimited, encoding, json};
use notebook::format::count;
use notebook::result::Tone;
use notebook::steps::Source;
use notebook::{Kind, Problem, Result, refuse};
use std::cell::RefCell;
use std::rc::Rc;
use table::limits::{TABLE_BYTES, TEXT_BYTES};
use table::parse::convert::widened;
use table::{Column, Table};

const MOST_BYTES: u64 = 1 << 24;
const MOST_CELLS: usize = 4_000_000;
/// A smaller file is cut into so many.
const FEWEST_BATCHES: usize = 32;
const MOST_NOTES: usize = 20;

/// Takes a batch, and the number of rows before it. That goes back to 0 if the reading starts
/// again.
pub type Batches<'a> = &'a mut dyn FnMut(Table, usize) -> Result<()>;

/// A file, with all that is needed to read each batch of it alike.
#[derive(Clone)]
pub struct Batched {
    file: Rc<dyn File>,
    step: Source,
    format: u64,
    encoding: String,
    /// Empty until the file has been read once.
    kinds: Vec<Kind>,
}

/// How far one reading has come.
#[derive(Default)]
struct Progress {
    agreement: Agreement,
    rows: usize,
    /// The first batch, with the notes of all.
    told: Option<Loaded>,
    rulings: Vec<Ruling>,
}

impl Progress {
    fn note(&mut self, batch: &mut Loaded) {
        let Some(told) = &mut self.told else { return };
        for mut note in batch.notes.drain(..) {
            // The first batch has settled these doubts.
            let is_settled = note.text.contains(" is ambiguous: ");
            if note.tone == Tone::Warning && note.text.contains(" in row ") {
                note.text += &format!(
                    " Rows are counted from row {} of the file.",
                    count(self.rows + 1)
                );
            }
            if !is_settled && told.notes.len() < MOST_NOTES && !told.notes.contains(&note) {
                told.notes.push(note);
            }
        }
    }
}

impl Batched {
    /// `None` unless it is delimited text or Parquet, and all that the step reads.
    pub fn open(
        file: Rc<dyn File>,
        step: &Source,
        format: u64,
        formats: &dyn Formats,
    ) -> Result<Option<Self>> {
        let mut reader = Reader {
            format,
            ..Reader::new(step, &|_| {})
        };
        let (input, content) = Input::open(file.clone(), u64::MAX, &mut reader)?;
        let is_fit = match content {
            _ if !step.reads_one_to_its_end() => false,
            Content::Binary(_) => reader.reading.packing.is_empty() && input.start(4)? == MARK,
            Content::Text => encoding::read_text(&input, formats, &mut reader, |text, reader| {
                let head = text.head()?;
                Ok(!json::is_json(&head, step)
                    && !arff::is_arff(&head, step)
                    && !is_page(&head, reader))
            })?,
        };
        Ok(is_fit.then(|| Self {
            file,
            step: step.clone(),
            format,
            encoding: String::new(),
            kinds: vec![],
        }))
    }

    /// Whether it is plain, without reading it, that a file's table would not fit.
    pub fn is_too_large(file: &dyn File, step: &Source, formats: &dyn Formats) -> Result<bool> {
        Ok(match RowGroups::open(file, formats, step)? {
            Some(groups) => 8.0 * groups.rows() as f64 * groups.columns as f64 > TABLE_BYTES,
            None => file.size() > TEXT_BYTES,
        })
    }

    /// Reads the file until all its batches agree on each column. The table of the answer is the
    /// first batch's.
    pub fn settle(
        &mut self,
        formats: &dyn Formats,
        progress: &dyn Fn(f64),
        take: Batches,
    ) -> Result<Loaded> {
        let mut notes = vec![];
        loop {
            let state = RefCell::default();
            let read = self.read(&state, formats, progress, take);
            let Progress {
                agreement,
                told,
                rulings,
                ..
            } = state.into_inner();
            if !rulings.is_empty() {
                for Ruling { mut setting, note } in rulings {
                    let own = self
                        .step
                        .columns
                        .iter()
                        .rfind(|own| own.column == setting.column);
                    if own.is_some_and(|own| {
                        (own.to, own.decimal, own.dates)
                            == (setting.to, setting.decimal, setting.dates)
                    }) {
                        refuse!(
                            "“{}” is written in several ways. Read it as text.",
                            setting.column
                        );
                    }
                    setting.name = own.map(|own| own.name.clone()).unwrap_or_default();
                    self.step.columns.push(setting);
                    notes.extend(note);
                }
                continue;
            }
            let (
                Reader {
                    reading,
                    notes: of_the_file,
                    ..
                },
                Some(mut told),
            ) = (read?, told)
            else {
                refuse!("It has no rows.");
            };
            for (at, seen) in agreement.columns.into_iter().enumerate() {
                if let Some(seen) = seen {
                    (told.in_file[at].kind, told.reading.columns[at]) = (seen.kind, seen.reading);
                }
            }
            let kept = told
                .in_file
                .iter()
                .filter(|own| !self.step.leave_out.contains(&own.name));
            self.kinds = kept.map(|own| own.kind).collect();
            self.encoding.clone_from(&reading.encoding);
            let columns = std::mem::replace(&mut told.reading, reading).columns;
            told.reading.columns = columns;
            told.notes = [of_the_file, notes, told.notes].concat();
            return Ok(told);
        }
    }

    /// Hands over every batch of a file that has been [settled](Self::settle).
    pub fn each(&self, formats: &dyn Formats, progress: &dyn Fn(f64), take: Batches) -> Result<()> {
        let mut typed = |table: Table, before: usize| take(self.typed(table), before);
        self.read(&RefCell::default(), formats, progress, &mut typed)
            .map(drop)
    }

    /// Some of the file's rows, in the types that suit all of them.
    pub fn typed(&self, mut table: Table) -> Table {
        for (column, kind) in table.columns.iter_mut().zip(&self.kinds) {
            if column.kind != *kind {
                let is_empty = column.missing_count() == column.len();
                let typed = if is_empty {
                    Column::missing(*kind, column.len())
                } else {
                    widened(column, *kind)
                };
                *column = typed.named(&column.name).inheriting(&column.details);
            }
        }
        table
    }

    fn read<'a>(
        &'a self,
        state: &RefCell<Progress>,
        formats: &dyn Formats,
        progress: &'a dyn Fn(f64),
        take: Batches,
    ) -> Result<Reader<'a>> {
        let take = RefCell::new(take);
        let typing = |columns: Vec<Raw>, whole: &Reader| {
            let state = &mut *state.borrow_mut();
            if columns.first().is_none_or(|raw| raw.column.is_empty()) {
                return Ok(());
            }
            let usual = state.agreement.usual(whole.usual);
            let reader = Reader {
                format: self.format,
                usual,
                ..Reader::new(&self.step, &|_| {})
            };
            let mut batch = finish(reader, columns)?;
            state.rulings = state.agreement.meet(&batch, &self.step.leave_out);
            if !state.rulings.is_empty() {
                refuse!("It has changed since it was first read. Choose it again.");
            }
            state.note(&mut batch);
            let (table, before) = (batch.table.clone(), state.rows);
            state.rows = before
                .checked_add(table.rows)
                .ok_or_else(|| Problem::new("It has over 4 billion rows."))?;
            state.told.get_or_insert(batch);
            take.borrow_mut()(table, before)
        };
        let mut whole = Reader {
            format: self.format,
            ..Reader::new(&self.step, progress)
        };
        if let Some(groups) = RowGroups::open(&*self.file, formats, &self.step)? {
            let rows = (groups.rows() / FEWEST_BATCHES).min(MOST_CELLS / groups.columns.max(1));
            groups.read_in_batches(rows, &mut whole, &typing)?;
            return Ok(whole);
        }
        whole.reading.encoding.clone_from(&self.encoding);
        let (input, _) = Input::open(self.file.clone(), u64::MAX, &mut whole)?;
        let bytes = (self.file.size() / FEWEST_BATCHES as u64).clamp(4096, MOST_BYTES) as usize;
        encoding::read_text(&input, formats, &mut whole, |text, whole| {
            state.take();
            delimited::read_in_batches(text, bytes, whole, &typing)
        })?;
        Ok(whole)
    }
}
