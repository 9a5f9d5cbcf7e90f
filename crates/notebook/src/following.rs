//! Edits that make a step's settings follow controls.

use crate::controls::{FOLLOWS, followed_by, visit_scopes};
use crate::document::{Cell, Notebook, safe_stem};
use crate::field::{Control, Field, Settings, plain_text};
use crate::schema::{ColumnInfo, Kind};
use crate::steps::{ReaderControl, Role};
use crate::{Json, json};

/// One setting of a cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The key of its list, and its record's place there.
    pub record: Option<(&'static str, usize)>,
    pub field: Field,
    /// What a menu calls it.
    pub label: String,
    /// It and the settings beside it.
    siblings: Settings,
}

impl Place {
    fn sibling(&self, key: &str) -> String {
        self.siblings.get(key).map(plain_text).unwrap_or_default()
    }

    /// The settings of a control that could set it, starting at its present value.
    fn control(&self, columns: &[ColumnInfo]) -> Json {
        let (value, test) = (self.field.value(&self.siblings), self.sibling("test"));
        let name = self.sibling("column");
        let is_of_a_column = self.field.values_of.is_some() || test == "between";
        let column = columns
            .iter()
            .find(|column| column.name == name && is_of_a_column);
        let is_a_part = ["contains", "lacks", "starts", "ends", "matches"].contains(&test.as_str());
        let is_equality = ["equals", "differs"].contains(&test.as_str());
        let label = match test.as_str() {
            "at_least" | "above" => format!("{name} from"),
            "at_most" | "below" => format!("{name} up to"),
            "between" if self.field.key == "upper" => format!("{name} up to"),
            "between" => format!("{name} from"),
            _ => String::new(),
        };
        match (
            column.map(|column| column.kind),
            plain_text(&value).parse::<f64>(),
        ) {
            (Some(_), _) if self.field.control == Control::Items => {
                json!({"kind": "several", "column": name, "values": value})
            }
            (Some(_), _) if is_a_part => {
                json!({"kind": "text", "label": format!("{name} {test}"), "value": value})
            }
            (Some(Kind::Date | Kind::Datetime), _) if test == "between" => {
                let [from, to] = ["value", "upper"].map(|key| self.sibling(key));
                json!({"kind": "dates", "column": name, "value": from, "upper": to})
            }
            (Some(Kind::Integer | Kind::Number), _) if !is_equality => {
                let value = plain_text(&value).replace(',', "");
                json!({"kind": "slider", "column": name, "label": label, "value": value})
            }
            (Some(_), _) => json!({"kind": "one", "column": name, "label": label, "value": value}),
            (None, Ok(number)) => {
                let reach =
                    (2.0 * number.abs()).max(if number.fract() == 0.0 { 10.0 } else { 1.0 });
                let (least, most) = self.field.range.unwrap_or((f64::MIN, f64::MAX));
                json!({
                    "kind": "slider",
                    "label": self.label,
                    "value": plain_text(&value),
                    "least": least.max(if number < 0.0 { -reach } else { 0.0 }),
                    "most": most.min(reach),
                })
            }
            (None, _) => json!({"kind": "text", "label": self.label, "value": plain_text(&value)}),
        }
    }
}

impl Cell {
    /// The settings that could follow a control, and do not yet.
    pub fn changeable(&self) -> Vec<Place> {
        let mut all = vec![];
        if self.role() == Role::Source || self.is_a_control() {
            return all;
        }
        visit_scopes(&mut self.clone(), &mut |fields, settings, record| {
            for field in fields {
                let takes_one = match field.control {
                    Control::Text | Control::Number | Control::Slider => true,
                    Control::Items => field.values_of.is_some(),
                    _ => false,
                };
                let is_a_value = field.key != "name"
                    && !field.is_fixed
                    && (!field.is_style || field.key == "highlight");
                if takes_one
                    && is_a_value
                    && field.is_shown(fields, settings)
                    && followed_by(settings, field.key).is_none()
                {
                    let label = match settings.get("column").and_then(Json::as_str) {
                        Some(column) if field.key == "upper" => format!("{column}, upper end"),
                        Some(column) if record.is_some() => column.into(),
                        _ => field.label.into(),
                    };
                    all.push(Place {
                        record,
                        field: field.clone(),
                        label,
                        siblings: settings.clone(),
                    });
                }
            }
        });
        all
    }

    /// Has a setting follow the control with this id, or else none.
    pub fn follow(&mut self, record: Option<(&str, usize)>, key: &str, control: Option<&str>) {
        visit_scopes(self, &mut |_, settings, own| {
            if own != record {
                return;
            }
            let mut follows = settings
                .get(FOLLOWS)
                .and_then(Json::as_object)
                .cloned()
                .unwrap_or_default();
            _ = match control {
                Some(id) => follows.insert(key.into(), id.into()),
                None => follows.shift_remove(key),
            };
            if follows.is_empty() {
                settings.shift_remove(FOLLOWS);
                settings.shift_remove("open");
            } else {
                settings.insert(FOLLOWS.into(), follows.into());
            }
        });
    }

    /// Frees all that follows the control with this id.
    pub(crate) fn stop_following(&mut self, id: &str) {
        let mut followers = vec![];
        visit_scopes(self, &mut |fields, settings, record| {
            let own = fields
                .iter()
                .filter(|field| followed_by(settings, field.key) == Some(id));
            followers.extend(own.map(|field| (record, field.key)));
        });
        for (record, key) in followers {
            self.follow(record, key, None);
        }
    }
}

/// An id for a control that a formula can name it by.
pub fn control_id(settings: &Settings) -> String {
    let text = |key: &str| {
        settings
            .get(key)
            .and_then(Json::as_str)
            .filter(|text| !text.is_empty())
    };
    let stem = safe_stem(text("label").or(text("column")).unwrap_or("choice")).to_lowercase();
    if stem.starts_with(char::is_alphabetic) {
        stem
    } else {
        format!("n{stem}")
    }
}

impl Notebook {
    /// Puts a control above a cell for each of these settings. `columns` are those of its input.
    pub fn let_readers_change(&mut self, id: &str, places: &[Place], columns: &[ColumnInfo]) {
        let mut last: Option<(&Place, Json, String)> = None;
        for place in places {
            let Some(at) = self.position(id) else {
                return;
            };
            let settings = place.control(columns);
            let control = match last {
                // Both ends of a range of dates follow one control.
                Some((before, same, id)) if before.record == place.record && same == settings => id,
                _ => {
                    let mut control = Cell::new("", ReaderControl::SPEC.id, settings.clone());
                    control.settings.retain(|_, value| value != "");
                    control.id = control_id(&control.settings);
                    control.input.clone_from(&self.cells[at].input);
                    self.insert(at, control)
                }
            };
            if let Some(at) = self.position(id) {
                self.cells[at].follow(place.record, place.field.key, Some(&control));
            }
            last = Some((place, settings, control));
        }
        self.follow_controls();
    }
}
