//! The macros that declare a setting together with its form.

/// Declares an enum whose variants have a permanent id and a label.
macro_rules! choice {
    ($name:ident { $($variant:ident $id:literal $label:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $name { $(#[doc = $label] #[serde(rename = $id)] $variant),* }

        impl $name {
            pub const OPTIONS: $crate::field::form::Options = &[$(($id, $label)),*];
            /// Every option, in the form's order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// What a notebook file calls it.
            pub fn id(self) -> &'static str {
                let (id, _) = Self::OPTIONS[self as usize];
                id
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let (_, label) = Self::OPTIONS[*self as usize];
                out.write_str(label)
            }
        }

        impl $crate::field::setting::Setting for $name {
            fn control() -> $crate::field::form::Control {
                $crate::field::form::Control::Choice(Self::OPTIONS)
            }
            fn read(value: &serde_json::Value) -> $crate::problem::Result<Self> {
                $crate::field::setting::option_index(Self::OPTIONS, value).map(|at| Self::ALL[at])
            }
        }
    };
}

/// Declares a struct of settings together with its form: `key: Type = default JSON,
/// "Label".modifier();`.
macro_rules! record {
    ($name:ident { $(
        $key:ident: $type:ty = $default:tt,
        $label:literal $(.$modifier:ident($($argument:expr),*))*;
    )* }) => {
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        pub struct $name { $(#[doc = $label] pub $key: $type),* }

        impl $name {
            /// Its form.
            pub fn fields() -> Vec<$crate::field::form::Field> {
                use $crate::field::declared::{Declared, fields};
                const ALL: &[Declared] = &[$(Declared {
                    key: stringify!($key),
                    label: $label,
                    default: stringify!($default),
                    control: <$type as $crate::field::setting::Setting>::control,
                    modifiers: &[$($crate::field::declared::Modifier::$modifier($($argument),*)),*],
                }),*];
                fields(ALL)
            }

            /// Reads and checks the settings.
            pub fn from_settings(
                _settings: &$crate::field::form::Settings,
            ) -> $crate::problem::Result<Self> {
                let _reader = &mut $crate::field::setting::Reader::new(Self::fields(), _settings);
                Ok(Self { $($key: _reader.read()?),* })
            }
        }

        impl $crate::field::setting::Setting for $name {
            fn control() -> $crate::field::form::Control {
                $crate::field::form::Control::Records(Self::fields())
            }
            fn read(value: &serde_json::Value) -> $crate::problem::Result<Self> {
                let wrong = || $crate::field::setting::expected("a group of settings", value);
                Self::from_settings(value.as_object().ok_or_else(wrong)?)
            }
        }
    };
}

pub(crate) use choice;
pub(crate) use record;
