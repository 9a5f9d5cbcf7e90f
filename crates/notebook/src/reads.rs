//! Which columns a cell reads.

use crate::document::Cell;
use crate::field::form::{Control, Field, Owner, Settings};
use crate::field::setting::Setting;
use crate::lexer;
use crate::problem::Result;
use crate::schema::{ColumnInfo, Columns};
use crate::steps::Reads;
use serde_json::Value as Json;
use std::collections::HashSet;

impl Cell {
    /// The names of the columns of `input` that the step reads, in the table's order.
    pub fn reads(&self, input: &[ColumnInfo]) -> Result<Vec<String>> {
        let names = input.iter().map(|column| column.name.clone());
        if self.read()?.effect().reads == Reads::All {
            return Ok(names.collect());
        }
        let fields = self.fields();
        let mut chosen = HashSet::new();
        add_chosen(&fields, &self.settings, input, &mut chosen)?;
        Ok(names.filter(|name| chosen.contains(name)).collect())
    }
}

fn add_chosen(
    fields: &[Field],
    settings: &Settings,
    input: &[ColumnInfo],
    chosen: &mut HashSet<String>,
) -> Result<()> {
    for field in fields {
        if field.owner != Owner::Input || !field.is_shown(fields, settings) {
            continue;
        }
        let value = field.value(settings);
        match &field.control {
            Control::Column => _ = chosen.insert(String::read(&value)?),
            Control::Columns => match Columns::read(&value)? {
                Columns::Named(names) => chosen.extend(names),
                by_type => {
                    chosen.extend(by_type.among(input)?.into_iter().map(|column| column.name))
                }
            },
            Control::Formula => {
                for (name, _) in lexer::names(&String::read(&value)?) {
                    let meant = input
                        .iter()
                        .filter(|column| lexer::same_name(&name, &column.name));
                    chosen.extend(meant.map(|column| column.name.clone()));
                }
            }
            Control::Records(inner) => {
                for record in value
                    .as_array()
                    .into_iter()
                    .flatten()
                    .filter_map(Json::as_object)
                {
                    add_chosen(inner, record, input, chosen)?;
                }
            }
            _ => {}
        }
    }
    Ok(())
}
