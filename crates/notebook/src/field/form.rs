//! The closed set of controls, and one field of a form.

use crate::schema::Accepts;
use serde_json::Value as Json;

/// A cell's settings, or one record among them, by key.
pub type Settings = serde_json::Map<String, Json>;

/// Each option's id and label.
pub type Options = &'static [(&'static str, &'static str)];

/// What a form draws for a field.
#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    Text,
    Markdown,
    Formula,
    Sql,
    Number,
    Slider,
    Flag,
    Choice(Options),
    Choices(Options),
    Column,
    Columns,
    /// A list of texts or numbers, typed one by one.
    Items,
    /// The values of the step's column, to be put in order.
    Order,
    Records(Vec<Field>),
    /// An earlier cell's table.
    Table,
    /// An earlier model cell.
    Model,
    File,
    Files,
}

/// Whose columns a column field lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    Input,
    /// The table chosen in the step's `other` field.
    Other,
    /// The columns that the cell's own result offers: a file's own names, or what a model needs.
    Own,
}

/// One setting of a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub key: &'static str,
    pub label: &'static str,
    default: &'static str,
    pub control: Control,
    pub accepts: Accepts,
    pub owner: Owner,
    pub optional: bool,
    pub advanced: bool,
    /// It stands under the form's Style tab.
    pub is_style: bool,
    pub starts_line: bool,
    /// It is set at the result, and not in the form. A choice stands there as buttons.
    pub is_at_hand: bool,
    pub hint: &'static str,
    pub range: Option<(f64, f64)>,
    /// Shown only while the named field has one of these values, or with none given any value.
    pub when: Option<(&'static str, &'static [&'static str])>,
    /// If it names any fields, the form has it only while one of them names a date.
    pub for_dates: &'static [&'static str],
    /// The page sets it, and the form only shows it.
    pub is_fixed: bool,
    /// Offers the values of the column chosen in the named field.
    pub values_of: Option<&'static str>,
    /// The sort of column that a new cell starts with, even if the field is optional.
    pub usual: Option<Usual>,
    /// Labels that say more than the field's own, each for one value of the field that `when`
    /// names.
    aliases: Options,
}

impl Field {
    /// A field that always shows.
    pub fn new(
        key: &'static str,
        label: &'static str,
        default: &'static str,
        control: Control,
    ) -> Self {
        Self {
            key,
            label,
            default,
            control,
            accepts: Accepts::Any,
            owner: Owner::Input,
            optional: false,
            advanced: false,
            is_style: false,
            starts_line: false,
            is_at_hand: false,
            hint: "",
            range: None,
            when: None,
            for_dates: &[],
            is_fixed: false,
            values_of: None,
            usual: None,
            aliases: &[],
        }
    }

    /// Gives it another control than its type has.
    pub fn shown_as(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Makes it a choice of one column.
    pub fn column(self, accepts: Accepts) -> Self {
        Self {
            control: Control::Column,
            accepts,
            ..self
        }
    }

    /// Limits the types of column that it offers.
    pub fn only(self, accepts: Accepts) -> Self {
        Self { accepts, ..self }
    }

    pub fn owned_by(self, owner: Owner) -> Self {
        Self { owner, ..self }
    }

    /// Lets it stay empty.
    pub fn optional(self) -> Self {
        Self {
            optional: true,
            ..self
        }
    }

    /// Puts it under "More options".
    pub fn advanced(self) -> Self {
        Self {
            advanced: true,
            ..self
        }
    }

    /// Puts it under the Style tab.
    pub fn style(self) -> Self {
        Self {
            is_style: true,
            ..self.advanced()
        }
    }

    pub fn on_a_new_line(self) -> Self {
        Self {
            starts_line: true,
            ..self
        }
    }

    /// Puts a choice above the result, one click away.
    pub fn at_hand(self) -> Self {
        Self {
            is_at_hand: true,
            ..self
        }
    }

    /// Makes it the choice of a column of sampling weights.
    pub fn weights(self) -> Self {
        self.column(Accepts::Numeric).optional().advanced()
    }

    /// Sets what shows while it is empty.
    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    /// Limits its number.
    pub fn range(self, least: impl Into<f64>, most: impl Into<f64>) -> Self {
        Self {
            range: Some((least.into(), most.into())),
            ..self
        }
    }

    /// Shows it only while another field has one of these values.
    pub fn when(self, key: &'static str, values: &'static [&'static str]) -> Self {
        Self {
            when: Some((key, values)),
            ..self
        }
    }

    /// Shows it only while another field is not empty.
    pub fn when_set(self, key: &'static str) -> Self {
        self.when(key, &[])
    }

    /// Has the form offer it only while one of these fields names a date.
    pub fn beside_dates(self, keys: &'static [&'static str]) -> Self {
        Self {
            for_dates: keys,
            ..self
        }
    }

    /// Keeps the form from changing it.
    pub fn fixed(self) -> Self {
        Self {
            is_fixed: true,
            ..self
        }
    }

    /// Suggests the values of the column that another field names.
    pub fn values_of(self, key: &'static str) -> Self {
        Self {
            values_of: Some(key),
            ..self
        }
    }

    /// Sets the sort of column that a new cell starts with.
    pub fn usually(self, usual: Usual) -> Self {
        Self {
            usual: Some(usual),
            ..self
        }
    }

    /// Gives it other labels, each for one value of the field that [`Self::when`] names.
    pub fn called(self, aliases: Options) -> Self {
        Self { aliases, ..self }
    }

    pub fn usual_column(&self) -> Usual {
        self.usual.unwrap_or(if self.accepts == Accepts::Numeric {
            Usual::Amount
        } else {
            Usual::Category
        })
    }

    /// What the form calls it, given the settings.
    pub fn label_for(&self, settings: &Settings) -> &'static str {
        let deciding = self.when.and_then(|(key, _)| settings.get(key)?.as_str());
        self.aliases
            .iter()
            .find(|(value, _)| Some(*value) == deciding)
            .map_or(self.label, |(_, alias)| alias)
    }

    /// Its value until it is set.
    pub fn default(&self) -> Json {
        serde_json::from_str(self.default).expect("a declared default is JSON")
    }

    /// Its value in the settings, or else the default.
    pub fn value(&self, settings: &Settings) -> Json {
        settings
            .get(self.key)
            .filter(|value| !value.is_null())
            .cloned()
            .unwrap_or_else(|| self.default())
    }

    /// Whether the settings make it apply.
    pub fn is_shown(&self, siblings: &[Field], settings: &Settings) -> bool {
        let Some((key, values)) = self.when else {
            return true;
        };
        siblings.iter().any(|field| {
            let text = || plain_text(&field.value(settings));
            let is_absent =
                || matches!(field.when, Some((_, []))) && !field.is_shown(siblings, settings);
            field.key == key
                && match values {
                    [] => !text().is_empty(),
                    _ => values.contains(&text().as_str()) && !is_absent(),
                }
        })
    }
}

/// A JSON value as it would be typed into a box.
pub fn plain_text(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Null => String::new(),
        other => other.to_string(),
    }
}

/// Calls `visit` on every setting that is present, those inside records included.
pub fn visit_settings(
    fields: &[Field],
    settings: &mut Settings,
    visit: &mut dyn FnMut(&Field, &mut Json),
) {
    for field in fields {
        match (&field.control, settings.get_mut(field.key)) {
            (Control::Records(inner), Some(Json::Array(records))) => {
                for record in records.iter_mut().filter_map(Json::as_object_mut) {
                    visit_settings(inner, record, visit);
                }
            }
            (_, Some(value)) => visit(field, value),
            _ => {}
        }
    }
}

/// What a field is usually given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usual {
    Category,
    Amount,
    /// An amount to add up. If there is none, the field is left for the user.
    Addend,
    Time,
    /// Something to predict, which tends to come last.
    Outcome,
}
