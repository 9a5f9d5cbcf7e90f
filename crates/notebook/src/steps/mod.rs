//! Every step's one declaration: permanent id, settings, form, sentence, help and example.

use crate::field::{Control, Field, Owner, choice, record};
use crate::format::{count, counted, listed, shortened};
use crate::schema::Accepts::{Any, Numeric, Textual, Time};
use crate::schema::{ColumnInfo, Columns};
use crate::starter::Usual;
use crate::{Cell, Json, Notebook, Result, Settings, json, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Starts the flow.
    Source,
    /// Its table flows on to the cells below.
    Flow,
    /// Reads the flow and leaves it as it is.
    Branch,
    Note,
}

choice!(Group {
    Basics "basics" "Files and notes",
    Rows "rows" "Rows",
    Columns "columns" "Columns",
    Missing "missing" "Missing values",
    Text "text" "Text",
    Numbers "numbers" "Numbers and dates",
    Reshape "reshape" "Group and combine",
    Summaries "summaries" "Summaries",
    Charts "charts" "Charts and maps",
    Prepare "prepare" "Prepare for a model",
    Models "models" "Models",
});

#[derive(Debug)]
pub struct Spec {
    pub id: &'static str,
    pub name: &'static str,
    pub group: Group,
    pub role: Role,
    pub help: &'static str,
    /// Other words that people search for.
    pub words: &'static str,
    pub fields: fn() -> Vec<Field>,
    pub example: Example,
}

/// CSV in, settings, CSV out.
#[derive(Debug)]
pub struct Example {
    pub input: &'static str,
    settings: &'static str,
    pub output: &'static str,
}

impl Example {
    pub fn settings(&self) -> Json {
        serde_json::from_str(self.settings).expect("an example's settings are JSON")
    }
}

impl Spec {
    /// The example as a notebook over `example.csv`, ending in a cell with the id `example`.
    /// A step that needs a second table reads `data` again; one that needs a model gets `y` by least squares.
    pub fn example_notebook(&self) -> Notebook {
        let mut notebook = Notebook::new(self.name);
        notebook.cells.push(Cell::new("data", "source", json!({"file": "example.csv"})));
        if (self.fields)().iter().any(|field| field.control == Control::Model) {
            notebook.cells.push(Cell::new("model", "model", json!({"target": "y", "algorithm": "least_squares"})));
        }
        notebook.cells.push(Cell::new("example", self.id, self.example.settings()));
        notebook
    }
}

macro_rules! step {
    (
        $type:ident $id:literal $name:literal, $group:ident, $role:ident;
        help $help:literal;
        words $words:literal;
        fields $fields:tt
        sentence |$step:pat_param| $sentence:expr;
        example $input:expr, $settings:tt, $output:literal;
    ) => {
        record!($type $fields);

        impl $type {
            pub const SPEC: Spec = Spec {
                id: $id,
                name: $name,
                group: Group::$group,
                role: Role::$role,
                help: $help,
                words: $words,
                fields: Self::fields,
                example: Example { input: $input, settings: stringify!($settings), output: $output },
            };

            pub fn sentence(&self) -> String {
                let $step = self;
                $sentence
            }
        }
    };
}

macro_rules! register {
    ($($module:ident: $($type:ident),*;)*) => {
        #[derive(Clone, Debug)]
        pub enum Step { $($($type(Box<$type>),)*)* }

        pub static SPECS: &[Spec] = &[$($($type::SPEC,)*)*];

        impl Step {
            pub fn read(id: &str, settings: &Settings) -> Result<Self> {
                $($(if id == $type::SPEC.id {
                    return Ok(Self::$type(Box::new($type::from_settings(settings)?)));
                })*)*
                refuse!("This version of Quern does not know the step “{id}”. Its settings are kept. Update Quern, or switch the cell off.")
            }

            pub fn sentence(&self) -> String {
                match self { $($(Self::$type(step) => step.sentence(),)*)* }
            }
        }

        $(pub use $module::*;)*
    };
}

mod basics;
mod chart;
mod columns;
mod conditions;
mod missing;
mod models;
mod numbers;
mod prepare;
mod reshape;
mod rows;
mod summaries;
mod text;

pub use conditions::*;

register! {
    basics: Source, Text;
    rows: Filter, RemoveDuplicates, Sort, Top, Sample, Outliers;
    columns: KeepColumns, DropColumns, ReorderColumns, RenameColumns, RenameByRule, ChangeType, DropUseless;
    missing: MissingReport, MarkMissing, DropMissing, FillMissing;
    text: Trim, ChangeCase, ReplaceText, SplitText, TextPart, ExtractText, CombineText, MapValues, AssignKeyword,
        MergeRare, MergeSpellings;
    numbers: Calculate, Formula, Round, Bin, Rules, Transform, DateParts, DateDifference, Window;
    reshape: GroupBy, ValueCounts, Distinct, Pivot, Unpivot, Append, Join, Sql;
    summaries: Describe, Profile, Schema, Correlation, CrossTable;
    chart: Chart;
    prepare: Split, OneHot, CategoryIndex, Ordinal, Scale, Pca;
    models: Model, CompareModels, Predict, WhatIf, KMeans, Dbscan;
}

pub fn spec(id: &str) -> Option<&'static Spec> {
    SPECS.iter().find(|spec| spec.id == id)
}

/// `text`, or `fallback` if it is empty.
pub fn or<'a>(text: &'a str, fallback: &'a str) -> &'a str {
    if text.is_empty() { fallback } else { text }
}

/// Text that the user typed, for a sentence.
fn quoted(text: &str) -> String {
    match text {
        "" => "…".into(),
        " " => "a space".into(),
        _ => format!("“{text}”"),
    }
}

/// " per a and b", or nothing.
fn suffix(word: &str, columns: &Columns) -> String {
    if columns.is_empty() { String::new() } else { format!(" {word} {columns}") }
}
