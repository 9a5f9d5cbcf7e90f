//! Columns, types and orders in PySpark.

use codegen::Context;
use codegen::python::{joined, text, texts};
use notebook::Kind;

pub fn col(name: &str) -> String {
    format!("col({})", text(name))
}

pub fn cols(names: &[String]) -> String {
    joined(names.iter().map(|name| col(name)))
}

pub fn spark_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "long",
        // Spark has no time of day, and few of its functions take intervals, so both are seconds.
        Kind::Number | Kind::Time | Kind::Duration => "double",
        Kind::Text => "string",
        Kind::Boolean => "boolean",
        Kind::Date => "date",
        Kind::Datetime => "timestamp",
    }
}

/// The orders that a step sorted its columns in.
pub trait Sorting {
    /// A column as it sorts, from the lowest up.
    fn sortable(&self, name: &str) -> String;
    /// A column as it sorts from the highest down, if that is not just the other way round. What is
    /// outside a sequence is last both ways.
    fn reversed(&self, name: &str) -> Option<String>;
    fn sort_key(&self, name: &str, descending: bool) -> String;
}

impl Sorting for Context<'_> {
    fn sortable(&self, name: &str) -> String {
        match self.order(name) {
            Some(order) => format!("in_sequence({}, {})", text(name), texts(order)),
            None if self.sorts_plainly(name) => col(name),
            None => format!("natural({})", text(name)),
        }
    }

    fn reversed(&self, name: &str) -> Option<String> {
        let order = texts(self.order(name)?);
        Some(format!("in_sequence({}, {order}[::-1])", text(name)))
    }

    fn sort_key(&self, name: &str, descending: bool) -> String {
        match self.reversed(name) {
            _ if !descending => format!("{}.asc_nulls_last()", self.sortable(name)),
            Some(reversed) => format!("{reversed}.asc_nulls_last()"),
            None => format!("{}.desc_nulls_last()", self.sortable(name)),
        }
    }
}

/// Stands on each side of a piece of Python, until the whole text becomes Python.
pub const PYTHON: &str = "\u{2}python\u{2}";

/// SQL that the script works out.
pub fn from_python(code: &str) -> String {
    format!("{PYTHON}{code}{PYTHON}")
}
