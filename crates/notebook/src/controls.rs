//! Controls: their names, their values, and how those reach the steps that follow them.

use crate::document::{Cell, Notebook};
use crate::field::{Control, Field, Settings, plain_text};
use crate::format::listed;
use crate::lexer::{self, same_name};
use crate::problem::{Problem, Result};
use crate::result::Offer;
use crate::schema::Kind;
use crate::steps::{ReaderControl, Widget};
use crate::{Json, json, refuse};
use serde::{Deserialize, Serialize};

/// The setting, of a cell or of a record, that gives for some of its keys the id of the control
/// that each follows.
pub const FOLLOWS: &str = "follows";
/// What a date range's name is followed by in a formula.
pub const ENDS: [&str; 2] = ["_from", "_to"];

/// A control's value, as a formula or a query gets it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Given {
    pub name: String,
    pub kind: Kind,
    /// `None` if it is not just one.
    pub value: Option<String>,
    /// For a drop-down or a multiple choice, the values that are chosen. None chosen is all.
    pub list: Option<Vec<String>>,
    pub takes_several: bool,
}

impl ReaderControl {
    /// What formulas get from it, under this name. Where nothing is chosen, all is let through.
    pub fn givens(&self, name: &str, offer: &Offer) -> Vec<Given> {
        let (kind, chosen) = (offer.kind.unwrap_or(Kind::Text), self.chosen());
        let one = |end: &str, value: &str, usual: &str| Given {
            name: format!("{name}{end}"),
            kind,
            value: Some(crate::steps::or(value, usual).into()),
            list: None,
            takes_several: false,
        };
        match self.kind {
            Widget::Dates => (0..2)
                .map(|at| one(ENDS[at], &chosen[at], &offer.ends[at]))
                .collect(),
            Widget::Slider | Widget::Text => vec![one("", &self.value, &offer.ends[0])],
            Widget::One | Widget::Several => vec![Given {
                name: name.into(),
                kind,
                value: chosen.first().filter(|_| self.kind == Widget::One).cloned(),
                takes_several: self.kind == Widget::Several,
                list: Some(chosen),
            }],
        }
    }

    /// Whether a field can take its value.
    pub fn suits(&self, field: &Field) -> bool {
        match field.control {
            Control::Items => matches!(self.kind, Widget::One | Widget::Several),
            Control::Number | Control::Slider => {
                !matches!(self.kind, Widget::Several | Widget::Dates)
            }
            Control::Text => self.kind != Widget::Several,
            _ => false,
        }
    }

    /// Its value as the setting of a field. The upper end of a test takes the end of a date range.
    fn value_for(&self, field: &Field, siblings: &Settings) -> Json {
        let is_upper = field.key == "upper"
            || siblings
                .get("test")
                .is_some_and(|test| test == "at_most" || test == "below");
        match field.control {
            Control::Items => json!(self.chosen()),
            Control::Number | Control::Slider if self.value.is_empty() => Json::Null,
            Control::Number | Control::Slider => {
                let number = serde_json::from_str(&self.value)
                    .ok()
                    .filter(Json::is_number);
                number.unwrap_or_else(|| json!(self.value))
            }
            _ if is_upper && self.kind == Widget::Dates => json!(self.upper),
            _ => json!(self.value),
        }
    }
}

/// Calls `visit` on a cell's settings, and on each of its records with its list's key and its
/// place.
pub(crate) fn visit_scopes(cell: &mut Cell, visit: &mut ScopeVisitor) {
    let fields = cell.fields();
    visit(&fields, &mut cell.settings, None);
    for field in &fields {
        if let (Control::Records(inner), Some(Json::Array(records))) =
            (&field.control, cell.settings.get_mut(field.key))
        {
            for (at, record) in records.iter_mut().enumerate() {
                if let Some(record) = record.as_object_mut() {
                    visit(inner, record, Some((field.key, at)));
                }
            }
        }
    }
}

type ScopeVisitor<'a> = dyn FnMut(&[Field], &mut Settings, Option<(&'static str, usize)>) + 'a;

/// The id of the control that a setting follows.
pub fn followed_by<'a>(settings: &'a Settings, key: &str) -> Option<&'a str> {
    settings.get(FOLLOWS)?.get(key)?.as_str()
}

impl Cell {
    /// Whatever its settings are.
    pub fn is_a_control(&self) -> bool {
        self.step == ReaderControl::SPEC.id
    }

    /// Its step, if it is a control.
    pub fn control(&self) -> Option<ReaderControl> {
        if !self.is_a_control() {
            return None;
        }
        ReaderControl::from_settings(&self.settings).ok()
    }

    /// What formulas and the command line call a control.
    pub fn control_name(&self) -> String {
        let own = self
            .settings
            .get("name")
            .map(plain_text)
            .unwrap_or_default();
        crate::steps::or(own.trim(), &self.id).into()
    }

    /// The fields in sight that follow a control, each with the control's id.
    pub fn followers(&self) -> Vec<(Field, String)> {
        let mut all = vec![];
        let has_some = |record: &Json| record.get(FOLLOWS).is_some();
        let mut records = self.settings.values().filter_map(Json::as_array).flatten();
        if self.settings.contains_key(FOLLOWS) || records.any(has_some) {
            visit_scopes(&mut self.clone(), &mut |fields, settings, _| {
                for field in fields
                    .iter()
                    .filter(|field| field.is_shown(fields, settings))
                {
                    all.extend(
                        followed_by(settings, field.key).map(|id| (field.clone(), id.into())),
                    );
                }
            });
        }
        all
    }
}

/// The values in what was typed for a multiple choice: a JSON list, or texts parted by commas that
/// no space follows, as "Portland, OR" is one.
fn several(typed: &str) -> Vec<String> {
    if let Ok(Json::Array(all)) = serde_json::from_str(typed) {
        return all.iter().map(plain_text).collect();
    }
    let mut all: Vec<String> = vec![];
    for piece in typed.split(',').filter(|piece| !piece.is_empty()) {
        match all.last_mut() {
            Some(last) if piece.starts_with(' ') => last.extend([",", piece]),
            _ => all.push(piece.into()),
        }
    }
    all
}

impl Notebook {
    /// Gives each setting that follows a control that control's value.
    pub fn follow_controls(&mut self) {
        let mut controls: Vec<(String, ReaderControl)> = vec![];
        for cell in &mut self.cells {
            controls.extend(cell.control().map(|control| (cell.id.clone(), control)));
            if controls.is_empty() {
                continue;
            }
            visit_scopes(cell, &mut |fields, settings, _| {
                let mut follows_one = false;
                for field in fields {
                    let own = controls
                        .iter()
                        .find(|(id, _)| Some(&**id) == followed_by(settings, field.key));
                    if let Some((_, control)) = own.filter(|_| field.is_shown(fields, settings)) {
                        settings.insert(field.key.into(), control.value_for(field, settings));
                        follows_one = true;
                    }
                }
                if !fields.iter().any(|field| field.key == "open") {
                    return;
                }
                _ = if follows_one {
                    settings.insert("open".into(), true.into())
                } else {
                    settings.shift_remove("open")
                };
            });
        }
    }

    /// The positions of the controls that the cell at `at` follows.
    pub(crate) fn followed(&self, at: usize) -> Result<Vec<usize>> {
        let mut all = vec![];
        for (field, id) in self.cells[at].followers() {
            let above = self.position(&id).filter(|control| *control < at);
            match above.and_then(|above| Some((above, self.cells[above].control()?))) {
                None => refuse!(
                    "“{}” follows the control “{id}”, which is not above this step. Move it there, \
                     or stop following it.",
                    field.label
                ),
                Some((_, control)) if !control.suits(&field) => refuse!(
                    "“{}” cannot follow a {}. Change the kind of “{}”, or stop following it.",
                    field.label,
                    control.kind.to_string().to_lowercase(),
                    control.caption()
                ),
                // One that is switched off leaves its last value.
                Some((above, _)) => all.extend((!self.cells[above].off).then_some(above)),
            }
        }
        Ok(all)
    }

    /// The positions of the controls above `at` that a formula or a query names.
    pub(crate) fn named_in(&self, source: &str, at: usize) -> Vec<usize> {
        let names = lexer::control_names(source);
        let is_named = |above: &usize| {
            let cell = &self.cells[*above];
            let is_it = |name: &String| {
                ["", ENDS[0], ENDS[1]]
                    .iter()
                    .any(|end| same_name(name, &(cell.control_name() + end)))
            };
            !cell.off && cell.is_a_control() && names.iter().any(is_it)
        };
        (0..at).filter(is_named).collect()
    }

    /// Refuses a control whose name one above it has.
    pub(crate) fn require_own_name(&self, at: usize) -> Result<()> {
        let is_in_use = |cell: &&Cell| cell.is_a_control() && !cell.off;
        let name = self.cells[at].control_name();
        let mut above = self.cells[..at].iter().filter(is_in_use);
        if is_in_use(&&self.cells[at]) && above.any(|cell| same_name(&cell.control_name(), &name)) {
            refuse!("Another control is called “{name}”. Give this one its own name.");
        }
        Ok(())
    }

    /// Sets a control from what was typed for it. Only a multiple choice takes more than one text.
    pub fn set_control(&mut self, name: &str, typed: &[&str]) -> Result<()> {
        let names = Vec::from_iter(
            self.cells
                .iter()
                .filter(|cell| cell.control().is_some())
                .map(Cell::control_name),
        );
        let (control, cell) = self
            .cells
            .iter_mut()
            .filter(|cell| same_name(&cell.control_name(), name))
            .find_map(|cell| Some((cell.control()?, cell)))
            .ok_or_else(|| {
                Problem::new(format!(
                    "There is no control “{name}”. The notebook has {}.",
                    listed(&names, 12)
                ))
            })?;
        let mut set = |key: &str, value: Json| _ = cell.settings.insert(key.into(), value);
        match (control.kind, typed) {
            (Widget::Several, _) => set(
                "values",
                typed.iter().flat_map(|each| several(each)).collect(),
            ),
            (Widget::Dates, [range]) => {
                let (from, to) = range.split_once("..").unwrap_or((range, range));
                set("value", json!(from));
                set("upper", json!(to));
            }
            (_, [value]) => set("value", json!(value)),
            _ => refuse!("“{name}” takes one value. Set it once."),
        }
        Ok(())
    }
}
