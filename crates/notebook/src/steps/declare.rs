//! The macro that declares a step, and the names that declarations use.

pub(super) use super::effect::{Effect, Learns, Makes, Rows};
pub(super) use super::spec::{Example, Group, Role, Spec};
pub(super) use super::wording::{or, quoted, suffix, weighted};
pub(super) use crate::field::form::{Control, Owner, Usual};
pub(super) use crate::field::macros::{choice, record};
pub(super) use crate::format::{abridged, count, counted, listed, shortened};
pub(super) use crate::schema::Accepts::{Any, Measured, Moment, Numeric, Textual};
pub(super) use crate::schema::{ColumnInfo, Columns};

macro_rules! step {
    (
        $type:ident $id:literal $name:literal, $group:ident, $role:ident;
        help $help:literal;
        words $words:literal;
        does |$doer:pat_param| $effect:expr;
        fields $fields:tt
        sentence |$step:pat_param| $sentence:expr;
        example $input:expr, $settings:tt, $output:literal;
    ) => {
        record!($type $fields);

        impl $type {
            /// Its declaration.
            pub const SPEC: Spec = Spec {
                id: $id,
                name: $name,
                group: Group::$group,
                role: Role::$role,
                help: $help,
                words: $words,
                fields: Self::fields,
                example: Example::new($input, stringify!($settings), $output),
            };

            /// What it does with these settings.
            pub fn effect(&self) -> Effect {
                let $doer = self;
                $effect
            }

            /// What it does, in words.
            pub fn sentence(&self) -> String {
                let $step = self;
                $sentence
            }
        }
    };
}

pub(super) use step;
