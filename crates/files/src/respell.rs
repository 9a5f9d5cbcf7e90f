//! Numbers and dates in spellings that only a whole column can vouch for. Each rule rewrites a
//! column's texts plainly, and gives up at the first that it cannot.

mod digits;
mod flags;
mod ledger;
mod periods;
mod rule;
mod serials;
pub mod stamps;

use crate::markers::filled;
use crate::raw::Raw;
use crate::reader::Reader;
use notebook::format::listed;
use notebook::result::Note;
use notebook::{Json, json};
use rule::{Respelling, Subject};
use std::collections::{BTreeSet, HashMap};

const RULES: [fn(&Subject) -> Option<Respelling>; 5] = [
    digits::respell,
    ledger::respell,
    periods::respell,
    serials::respell,
    flags::respell,
];

/// What one rule did, over all columns.
struct Told {
    what: String,
    warns: bool,
    examples: BTreeSet<String>,
    columns: Vec<String>,
}

#[derive(Default)]
pub struct Respeller(Vec<Told>);

impl Respeller {
    /// Whether a rule suited this column of text, and has rewritten it.
    pub fn respell(&mut self, raw: &mut Raw, reader: &mut Reader) -> bool {
        let name = raw.column.name.clone();
        let subject = Subject {
            column: &raw.column,
            step: reader.step,
            wanted: reader.override_for(&name).map(|wanted| wanted.to),
        };
        let Some(found) = RULES.iter().find_map(|rule| rule(&subject)) else {
            return false;
        };
        if !reader.improves(&format!("read {}", found.kind)) {
            return false;
        }
        let texts = filled(reader.step, &raw.column).map(|(_, text)| text);
        let plain: HashMap<&str, String> = texts.zip(found.plain).collect();
        let rewritten = |text: &str| {
            Some(
                plain
                    .get(text.trim())
                    .map_or(text, String::as_str)
                    .to_owned(),
            )
        };
        let mut column = raw.column.map_texts(rewritten).named(&name);
        column.details = raw.column.details.clone();
        column.details.period = found.period;
        raw.column = column;
        raw.reading.missing.extend(found.gaps);
        reader.reading.needs_copy |= !found.is_widely_known;
        if !found.told.is_empty() {
            self.tell(found.told, found.warns, found.examples, name);
        }
        true
    }

    fn tell(&mut self, what: String, warns: bool, examples: BTreeSet<String>, column: String) {
        match self.0.iter_mut().find(|told| told.what == what) {
            Some(told) => {
                told.examples.extend(examples);
                told.columns.push(column);
            }
            None => self.0.push(Told {
                what,
                warns,
                examples,
                columns: vec![column],
            }),
        }
    }

    /// One for each rule that was used, with the offer to undo it.
    pub fn notes(self) -> impl Iterator<Item = Note> {
        self.0.into_iter().map(|told| {
            let examples = match Vec::from_iter(told.examples) {
                none if none.is_empty() => String::new(),
                some => format!(": {}", listed(&some, 5)),
            };
            let text = format!("In {}, {}{examples}.", listed(&told.columns, 4), told.what);
            let note = if told.warns {
                Note::warning(text)
            } else {
                Note::plain(text)
            };
            let as_text = |name: &String| json!({"column": name, "to": "text"});
            let columns: Json = told.columns.iter().map(as_text).collect();
            note.sets("Read as text", json!({ "columns": columns }))
        })
    }
}
