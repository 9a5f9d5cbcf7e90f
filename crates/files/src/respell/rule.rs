//! What a rule is given, and what it gives back.

use crate::markers::filled;
use crate::shape::number_value;
use notebook::details::Period;
use notebook::steps::{ReadAs, Source};
use std::collections::BTreeSet;
use table::Column;
use table::naming::has_word;
use table::parse::number;

/// A column of text that is not plainly of another type.
pub struct Subject<'a> {
    pub column: &'a Column,
    pub step: &'a Source,
    /// The type that the settings give it.
    pub wanted: Option<ReadAs>,
}

impl<'a> Subject<'a> {
    /// The distinct texts that do not stand for missing.
    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        filled(self.step, self.column).map(|(_, text)| text)
    }

    pub fn wants_dates(&self) -> bool {
        matches!(self.wanted, Some(ReadAs::Date | ReadAs::Datetime))
    }
}

#[derive(Default)]
pub struct Respelling {
    /// For each of [`Subject::texts`]. An empty one is missing.
    pub plain: Vec<String>,
    /// What the rule reads, such as "months as dates".
    pub kind: &'static str,
    /// What it did, to follow the columns' names.
    pub told: String,
    pub examples: BTreeSet<String>,
    pub warns: bool,
    /// The texts that were taken for missing.
    pub gaps: Vec<String>,
    pub period: Option<Period>,
    /// Whether exported code can read the first spelling.
    pub is_widely_known: bool,
}

pub fn is_number(text: &str) -> bool {
    [false, true]
        .into_iter()
        .any(|comma| number_value(text, comma).is_some())
}

/// Whether texts are all numbers with one decimal mark, or else empty.
pub fn are_numbers(texts: &[String]) -> bool {
    let reads =
        |text: &String, comma: bool| text.is_empty() || number::parse(text, comma).is_some();
    [false, true]
        .into_iter()
        .any(|comma| texts.iter().all(|text| reads(text, comma)))
}

pub fn names_a_date(name: &str) -> bool {
    has_word(
        name,
        "date datum fecha data day dt ds dob ymd yyyymmdd timestamp datetime 日期 日付",
    ) || name.to_lowercase().ends_with("date")
}

pub fn names_a_code(name: &str) -> bool {
    has_word(
        name,
        "id no nr num number code ref key sku version build batch lot invoice order",
    )
}
