//! The field of a new step that needs an answer.

use crate::document::Cell;
use crate::field::form::{Control, Field, Settings};
use crate::steps::spec;
use serde_json::{Value as Json, json};

fn unanswered(fields: &[Field], settings: &Settings) -> Option<&'static str> {
    let shown =
        |field: &&Field| !field.advanced && !field.is_fixed && field.is_shown(fields, settings);
    fields.iter().filter(shown).find_map(|field| {
        let value = field.value(settings);
        // A hint says what an empty field means.
        let is_lacking =
            !field.optional && field.hint.is_empty() && (value == "" || value == json!([]));
        match &field.control {
            Control::Records(inner) => {
                let mut records = value.as_array()?.iter().filter_map(Json::as_object);
                records.find_map(|record| unanswered(inner, record))
            }
            Control::Formula | Control::Sql => Some(field.label),
            _ => is_lacking.then(|| field.label_for(settings)),
        }
    })
}

impl Cell {
    /// The label of the first field that the user has to fill in, if there is one.
    pub fn question(&self) -> Option<&'static str> {
        unanswered(&(spec(&self.step)?.fields)(), &self.settings)
    }
}
