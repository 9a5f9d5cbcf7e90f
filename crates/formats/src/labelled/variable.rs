//! Codes with labels and missing codes, as columns.

use files::{Raw, Reader};
use notebook::details::Details;
use notebook::format::listed;
use notebook::result::Note;
use notebook::steps::{Labelled, ReadAs};
use notebook::{Kind, json};
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};
use table::parse::convert::widened;
use table::{Column, Value};

/// Day 0 of Stata and of SAS is 1 January 1960.
pub const EPOCH_DAYS: i64 = -3653;
/// Every whole number up to this size is exact as a decimal.
const EXACT: f64 = 9e15;

/// A column as it is stored, and what the file says of it.
pub struct Variable {
    pub column: Column,
    pub details: Details,
    /// Each label, by the text of its code.
    pub labels: HashMap<String, String>,
    /// Whether a code was declared to mean missing.
    pub is_missing: Box<dyn Fn(Value) -> bool>,
}

impl Variable {
    /// One with no labelled or missing codes.
    pub fn new(column: Column, details: Details) -> Self {
        Self {
            column,
            details,
            labels: HashMap::new(),
            is_missing: Box::new(|_| false),
        }
    }
}

/// A number as [`Variable::labels`] has it.
pub fn code(number: f64) -> String {
    whole_if_possible(Value::Number(number)).to_string()
}

fn whole_if_possible(value: Value) -> Value {
    match value {
        Value::Number(number) if number.fract() == 0.0 && number.abs() < EXACT => {
            Value::Integer(number as i64)
        }
        other => other,
    }
}

fn by_code(a: &str, b: &str) -> Ordering {
    match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => a.total_cmp(&b),
        _ => a.cmp(b),
    }
}

/// The columns that each remark is about.
#[derive(Default)]
struct Remarks {
    labelled: Vec<String>,
    partly: Vec<String>,
    missing: Vec<String>,
    missing_codes: BTreeSet<String>,
}

impl Variable {
    /// These programs store whole numbers as decimals, and missing text as empty.
    fn codes(&self, keeps_missing: bool, remarks: &mut Remarks) -> Column {
        let mut found = BTreeSet::new();
        let values = self
            .column
            .values()
            .map(|value| match whole_if_possible(value) {
                Value::Text("") => Value::Missing,
                code if !keeps_missing && (self.is_missing)(value) => {
                    found.insert(code.to_string());
                    Value::Missing
                }
                code => code,
            });
        let column = Column::of_values(self.column.kind, values).named(&self.column.name);
        remarks
            .missing
            .extend(found.first().map(|_| column.name.clone()));
        remarks
            .missing_codes
            .extend(found.into_iter().map(|code| self.described(&code)));
        column
    }

    fn described(&self, code: &str) -> String {
        self.labels
            .get(code)
            .map_or(code.into(), |label| format!("{code} (“{label}”)"))
    }

    /// Labels in the order of their codes. A label that two codes share keeps them apart.
    fn labelled(&self, codes: &Column, unlabelled: &[&str]) -> Column {
        let is_missing =
            |code: &&str| (self.is_missing)(code.parse().map_or(Value::Text(code), Value::Number));
        let mut all: Vec<&str> = self
            .labels
            .keys()
            .map(String::as_str)
            .filter(|code| !is_missing(code))
            .collect();
        all.extend(unlabelled);
        all.sort_by(|a, b| by_code(a, b));
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for label in all
            .iter()
            .map(|code| self.labels.get(*code).map_or(*code, String::as_str))
        {
            *uses.entry(label).or_default() += 1;
        }
        let text = |code: &str| match self.labels.get(code) {
            Some(label) if uses.get(label.as_str()) > Some(&1) => format!("{label} ({code})"),
            label => label.map_or(code, String::as_str).to_owned(),
        };
        let order: Vec<String> = all.iter().map(|code| text(code)).collect();
        codes
            .map_texts(|code| Some(text(code)))
            .ordered_as(&order)
            .named(&codes.name)
    }

    /// A labelled code far from the plain numbers, such as 99 among ages, may well mean missing.
    fn outlying(&self, labelled: &[&str], unlabelled: &[&str]) -> Option<String> {
        let numbers = || {
            unlabelled
                .iter()
                .filter_map(|code| code.parse::<f64>().ok())
        };
        let (least, most) = (
            numbers().fold(f64::MAX, f64::min),
            numbers().fold(f64::MIN, f64::max),
        );
        let is_outlying = |code: &&&str| {
            code.parse()
                .is_ok_and(|number: f64| (number < 0.0 && least >= 0.0) || number > most + 2.0)
        };
        labelled
            .iter()
            .find(is_outlying)
            .map(|code| self.described(code))
    }

    fn settle(self, remarks: &mut Remarks, reader: &mut Reader) -> Column {
        let (choice, name) = (reader.step.labelled, &self.column.name);
        let codes = self.codes(choice == Labelled::AllCodes, remarks);
        let wants_codes = choice != Labelled::Labels
            || reader
                .override_for(name)
                .is_some_and(|wanted| wanted.to != ReadAs::Text);
        if wants_codes
            || self.labels.is_empty()
            || !(codes.kind.is_numeric() || codes.kind == Kind::Text)
        {
            return codes.inheriting(&self.details);
        }
        let texts = match codes.kind {
            Kind::Number => {
                Column::of_texts(codes.values().map(|code| whole_if_possible(code).text()))
                    .named(name)
            }
            _ => widened(&codes, Kind::Text),
        };
        let (labelled, unlabelled): (Vec<&str>, Vec<&str>) = texts
            .present_texts()
            .into_iter()
            .partition(|code| self.labels.contains_key(*code));
        let is_category = unlabelled.len() * 2 <= labelled.len() || codes.kind == Kind::Text;
        if is_category && !labelled.is_empty() {
            remarks.labelled.push(name.clone());
            return self.labelled(&texts, &unlabelled).inheriting(&self.details);
        }
        match self.outlying(&labelled, &unlabelled) {
            Some(code) => reader.notes.push(Note::warning(format!(
                "“{name}” stays numbers, and {code} counts as one. If it means missing, add \
                 “Treat values as missing”."
            ))),
            None => remarks
                .partly
                .extend(labelled.first().map(|_| name.clone())),
        }
        codes.inheriting(&self.details)
    }
}

pub fn settle(mut variables: Vec<Variable>, reader: &mut Reader) -> Vec<Raw> {
    let names: Vec<String> = variables
        .iter()
        .map(|each| each.column.name.clone())
        .collect();
    for (variable, name) in variables.iter_mut().zip(reader.unique_names(&names)) {
        variable.column.name = name;
    }
    let mut remarks = Remarks::default();
    let columns = variables
        .into_iter()
        .map(|each| Raw::declared(each.settle(&mut remarks, reader)))
        .collect();
    if !remarks.labelled.is_empty() {
        let note = Note::plain(format!(
            "Codes became their labels, in the codes' order, in {}.",
            listed(&remarks.labelled, 4)
        ));
        reader
            .notes
            .push(note.sets("Keep the codes", json!({"labelled": "codes"})));
    }
    if !remarks.partly.is_empty() {
        reader.notes.push(Note::plain(format!(
            "Only some values have labels in {}, so the numbers stay.",
            listed(&remarks.partly, 4)
        )));
    }
    if !remarks.missing.is_empty() {
        let (codes, names) = (
            listed(&Vec::from_iter(remarks.missing_codes), 4),
            listed(&remarks.missing, 4),
        );
        let note = Note::plain(format!(
            "The file declares {codes} to be missing, in {names}."
        ));
        reader
            .notes
            .push(note.sets("Keep all codes", json!({"labelled": "all_codes"})));
    }
    columns
}
