//! Form fields: the closed set of controls, and the macros that declare them.

pub(crate) mod declared;
pub(crate) mod form;
pub(crate) mod macros;
pub(crate) mod setting;

pub use form::{Control, Field, Options, Owner, Settings, Usual, plain_text, visit_settings};
pub use setting::{Setting, expected, option_index};
