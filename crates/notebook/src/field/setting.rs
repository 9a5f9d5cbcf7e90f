//! How a setting's JSON becomes a typed value.

use crate::field::form::{Control, Field, Options, Settings, plain_text};
use crate::problem::{Problem, Result};
use crate::schema::{Accepts, Columns};
use serde_json::Value as Json;

/// A setting's type picks its control.
pub trait Setting: Sized {
    fn control() -> Control;
    fn read(value: &Json) -> Result<Self>;
}

/// What to say of a setting of the wrong kind.
pub fn expected(what: &str, value: &Json) -> Problem {
    Problem::new(format!(
        "expected {what}, found {}.",
        crate::format::shortened(&value.to_string(), 40)
    ))
}

impl Setting for String {
    fn control() -> Control {
        Control::Text
    }
    fn read(value: &Json) -> Result<Self> {
        if value.is_array() || value.is_object() {
            Err(expected("text", value))
        } else {
            Ok(plain_text(value))
        }
    }
}

impl Setting for f64 {
    fn control() -> Control {
        Control::Number
    }
    fn read(value: &Json) -> Result<Self> {
        let number = value
            .as_f64()
            .or_else(|| value.as_str()?.trim().parse().ok());
        number
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| expected("a number", value))
    }
}

impl Setting for usize {
    fn control() -> Control {
        Control::Number
    }
    fn read(value: &Json) -> Result<Self> {
        let whole = value
            .as_f64()
            .filter(|number| number.fract() == 0.0 && (0.0..4e9).contains(number));
        whole
            .map(|number| number as usize)
            .ok_or_else(|| expected("a whole number, 0 or more", value))
    }
}

impl Setting for bool {
    fn control() -> Control {
        Control::Flag
    }
    fn read(value: &Json) -> Result<Self> {
        value
            .as_bool()
            .ok_or_else(|| expected("true or false", value))
    }
}

impl<T: Setting> Setting for Option<T> {
    fn control() -> Control {
        T::control()
    }
    fn read(value: &Json) -> Result<Self> {
        if value.is_null() {
            Ok(None)
        } else {
            T::read(value).map(Some)
        }
    }
}

impl<T: Setting> Setting for Vec<T> {
    fn control() -> Control {
        match T::control() {
            Control::Choice(options) => Control::Choices(options),
            records @ Control::Records(_) => records,
            _ => Control::Items,
        }
    }
    fn read(value: &Json) -> Result<Self> {
        value
            .as_array()
            .ok_or_else(|| expected("a list", value))?
            .iter()
            .map(T::read)
            .collect()
    }
}

impl Setting for Columns {
    fn control() -> Control {
        Control::Columns
    }
    fn read(value: &Json) -> Result<Self> {
        let by_type = [
            Accepts::Any,
            Accepts::Numeric,
            Accepts::Textual,
            Accepts::Time,
        ];
        match by_type.into_iter().find(|accepts| value == accepts.id()) {
            Some(accepts) => Ok(Self::Every(accepts)),
            None if value.is_string() => {
                let name = Some(String::read(value)?).filter(|name| !name.is_empty());
                Ok(Self::Named(Vec::from_iter(name)))
            }
            None => Vec::read(value).map(Self::Named),
        }
    }
}

pub fn option_index(options: Options, value: &Json) -> Result<usize> {
    options
        .iter()
        .position(|(id, _)| value == id)
        .ok_or_else(|| {
            expected(
                &format!(
                    "one of {}",
                    options
                        .iter()
                        .map(|(id, _)| *id)
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
                value,
            )
        })
}

impl Field {
    /// Its checked value.
    pub fn read<T: Setting>(&self, siblings: &[Field], settings: &Settings) -> Result<T> {
        T::read(&self.value_in_range(siblings, settings)?).map_err(|problem| self.blamed(problem))
    }

    #[inline(never)]
    fn blamed(&self, problem: Problem) -> Problem {
        Problem::new(format!("“{}”: {problem}", self.label))
    }

    #[inline(never)]
    fn value_in_range(&self, siblings: &[Field], settings: &Settings) -> Result<Json> {
        // A field that the form hides must not be able to break the cell.
        let value = if self.is_shown(siblings, settings) {
            self.value(settings)
        } else {
            self.default()
        };
        if let (Some((least, most)), Some(number)) = (self.range, value.as_f64())
            && !(least..=most).contains(&number)
        {
            let [least, most] = [least, most].map(crate::format::number);
            crate::refuse!(
                "“{}” must be from {least} to {most}, and is {number}.",
                self.label
            );
        }
        Ok(value)
    }
}

/// Reads a record's fields in turn.
pub(crate) struct Reader<'a> {
    fields: Vec<Field>,
    settings: &'a Settings,
    done: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(fields: Vec<Field>, settings: &'a Settings) -> Self {
        Self {
            fields,
            settings,
            done: 0,
        }
    }

    #[inline(never)]
    pub(crate) fn read<T: Setting>(&mut self) -> Result<T> {
        self.done += 1;
        self.fields[self.done - 1].read(&self.fields, self.settings)
    }
}
