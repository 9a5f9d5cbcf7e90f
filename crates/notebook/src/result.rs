//! What running a cell gives: everything the page, the report and the exporters show.

use crate::details::Details;
use crate::figure::Figure;
use crate::first_lines::FirstLines;
use crate::natural::Collation;
use crate::problem::Problem;
use crate::schema::ColumnInfo;
use serde::{Deserialize, Serialize};

pub use crate::assessment::{Assessment, Coefficient, Interval, Separation};
pub use crate::finding::{AnalysisPlan, Finding};
pub use crate::grid::{Fill, Grid};
pub use crate::note::{Action, Note, Tone};
pub use crate::shown::{Headline, Offer};
pub use crate::sketch::{Answers, Nature, Numbering, Sketch};
pub use crate::window::{Found, Glance, Rectangle, Selected, Spot, Totals, Window, WindowColumn};

/// How a cell stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Ok,
    Running,
    Error,
    Blocked,
}

impl Status {
    /// As JSON output and the page's markup spell it.
    pub fn name(self) -> &'static str {
        ["ok", "running", "error", "blocked"][self as usize]
    }
}

/// All that the page knows of a finished cell. It holds none of the table's rows.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CellResult {
    /// Changes whenever the settings or the inputs do.
    pub key: String,
    pub status: Status,
    pub problem: Option<Problem>,
    /// What happened, such as "1,259 → 1,247 rows".
    pub summary: String,
    pub notes: Vec<Note>,
    pub rows: usize,
    pub columns: Vec<ColumnInfo>,
    /// For the first of `columns`, in order.
    pub sketches: Vec<Sketch>,
    /// The columns that the cell made, or worked on.
    pub written: Vec<String>,
    /// Those of `written` that came out as they went in.
    pub unchanged: Vec<String>,
    /// The text columns that have an order of their own, with their values in it.
    pub orders: Vec<(String, Vec<String>)>,
    /// The columns that have a label, a period or a display format.
    #[serde(default)]
    pub details: Vec<(String, Details)>,
    /// The columns of plain text that the step sorted as a person would, by their names in its
    /// input.
    #[serde(default)]
    pub collations: Vec<(String, Collation)>,
    /// The column that marks training and test rows, if the table shows one.
    pub split_marker: Option<String>,
    pub is_split: bool,
    /// For fields whose owner is the cell itself.
    pub own_columns: Vec<ColumnInfo>,
    pub sections: Vec<Section>,
    pub metrics: Vec<(String, f64)>,
    /// Only for a trained model.
    #[serde(default)]
    pub assessment: Option<Assessment>,
    /// Only for a test, a regression or a survey's table.
    #[serde(default)]
    pub finding: Option<Finding>,
    pub decisions: Decisions,
    /// What is shown with the table, and is no part of it.
    #[serde(default)]
    pub totals: Totals,
    /// The cells that were changed by hand, by row and column.
    #[serde(default)]
    pub edited: Vec<(usize, String)>,
    /// It stands in until training ends, and has no table.
    #[serde(default)]
    pub is_provisional: bool,
    /// What a text can [quote](crate::quoting), by name and as it is shown.
    #[serde(default)]
    pub figures: Vec<(String, String)>,
}

impl CellResult {
    /// What a column carries besides its type.
    pub fn details_of(&self, column: &str) -> Details {
        let found = self.details.iter().find(|(name, _)| name == column);
        found
            .map(|(_, details)| details.clone())
            .unwrap_or_default()
    }

    /// A column's values in its own order, if it has one.
    pub fn order_of(&self, column: &str) -> Option<&[String]> {
        let found = self.orders.iter().find(|(name, _)| name == column);
        found.map(|(_, order)| &order[..])
    }

    /// The number of rows that show, totals included.
    pub fn shown_rows(&self) -> usize {
        self.rows + self.totals.rows.len()
    }

    /// The columns that show, totals included.
    pub fn shown_columns(&self) -> impl Iterator<Item = &ColumnInfo> {
        self.columns.iter().chain(&self.totals.columns)
    }

    /// How a source's file was read.
    pub fn reading(&self) -> Option<&Reading> {
        match &self.decisions {
            Decisions::Reading(reading) => Some(reading),
            _ => None,
        }
    }

    /// What a control offers.
    pub fn offer(&self) -> Option<&Offer> {
        match &self.decisions {
            Decisions::Control(offer) => Some(offer),
            _ => None,
        }
    }

    /// The texts of its warnings.
    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        let warnings = self.notes.iter().filter(|note| note.tone == Tone::Warning);
        warnings.map(|note| &note.text)
    }

    /// Its problem, if it has one, and its warnings.
    pub fn troubles(&self) -> impl Iterator<Item = &String> {
        let problem = self.problem.iter().map(|problem| &problem.message);
        problem.chain(self.warnings())
    }

    /// What its charts say under themselves.
    pub fn chart_notes(&self) -> impl Iterator<Item = &String> {
        self.blocks().flat_map(|block| match block {
            Block::Figure(figure) => &figure.notes[..],
            _ => &[],
        })
    }

    /// The blocks of all its sections.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.sections.iter().flat_map(|section| &section.blocks)
    }

    /// Whether the step made this column, or changed any of its values.
    pub fn has_changed(&self, column: &String) -> bool {
        self.written.contains(column) && !self.unchanged.contains(column)
    }
}

/// What the engine settled where the settings said "automatic". Exports need the same answers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Decisions {
    #[default]
    None,
    Reading(Reading),
    Chart {
        kind: String,
        x: String,
        y: String,
    },
    Model(ModelPlan),
    /// The values of a what-if, typical ones included.
    Row(Vec<Option<String>>),
    /// For each column whose type was changed.
    Conversions(Vec<ColumnReading>),
    /// Each edge says whether a value on it goes in the bin above.
    Bins {
        edges: Vec<(f64, bool)>,
        labels: Vec<String>,
    },
    /// Pairs of a spelling and what it became, for each column.
    Spellings(Vec<(String, Vec<(String, String)>)>),
    /// The id of the period that a change is measured over.
    Period(String),
    /// For each edit, the row that it was made in.
    Rows(Vec<Option<u32>>),
    Analysis(AnalysisPlan),
    /// A [`ForecastPlan`](crate::forecasting::ForecastPlan) as JSON. The page, which has no use for
    /// it, then downloads no code to read it.
    Forecast(String),
    Control(Offer),
}

/// What training settled, for the exporters.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ModelPlan {
    pub features: Vec<ColumnInfo>,
    /// The numeric features that the cell standardised by itself.
    pub standardised: Vec<String>,
    /// Empty for regression.
    pub classes: Vec<String>,
    /// Only where there are two classes.
    pub positive: Option<String>,
    /// The columns whose one-hot columns are all among the features.
    pub families: Vec<String>,
    /// As trained, after any search. In a comparison each is prefixed by its method, as in
    /// `tree.depth`.
    pub parameters: Vec<(String, f64)>,
    /// The numeric features that count as categories.
    #[serde(default)]
    pub codes: Vec<String>,
    /// The numeric features whose gaps are a feature too.
    #[serde(default)]
    pub gaps: Vec<String>,
    /// What the split keeps apart, and the column that it goes by.
    #[serde(default)]
    pub apart: Option<(Separation, String)>,
    /// The columns that new rows must have, by their first names.
    #[serde(default)]
    pub needs: Vec<String>,
    /// The keys of the sorts that new rows must go through.
    #[serde(default)]
    pub sorts: Vec<String>,
    /// The features that are free text.
    #[serde(default)]
    pub free_texts: Vec<String>,
    /// For an automatic model, the id of the one method that is most like it.
    #[serde(default)]
    pub likest: Option<String>,
    /// The threshold, if the costs of mistakes chose it.
    #[serde(default)]
    pub threshold: Option<f64>,
}

/// How a file was read.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reading {
    /// `csv`, `json`, `jsonl`, `nested json`, `parquet`, `spreadsheet`, `html`, `arff`, `arrow`,
    /// `spss`, `stata` or `sas`.
    pub format: String,
    /// `gzip`, `zip`, or empty.
    pub packing: String,
    pub sheets: Vec<String>,
    pub encoding: String,
    pub separator: String,
    pub header: bool,
    /// Lines above the header, or above the data if there is none, not counting blank ones.
    pub skipped_lines: usize,
    /// Whether a value runs over more than one line, or in JSON Lines shares one.
    pub has_line_breaks: bool,
    /// Whether quoted values are text, with an apostrophe before those that look like formulas.
    pub quoted_is_text: bool,
    pub comments: bool,
    pub repeats_header: bool,
    /// The columns' names as a JSON or Parquet file spells them, before tidying. Empty if a row has
    /// no names.
    pub keys: Vec<String>,
    pub columns: Vec<ColumnReading>,
    /// The one of `sheets` that was read.
    #[serde(default)]
    pub sheet: String,
    /// The rows between the first row of names and the data, not counting empty lines.
    #[serde(default)]
    pub more_header_rows: usize,
    /// It took more than these fields tell, so other software needs a copy of the table.
    #[serde(default)]
    pub needs_copy: bool,
    #[serde(default)]
    pub first_lines: FirstLines,
}

impl Reading {
    /// Whether a setting of the source can matter to a file of this kind.
    pub fn heeds(&self, key: &str) -> bool {
        let is = |formats: &[&str]| formats.contains(&self.format.as_str());
        let has_lines = is(&["csv", "spreadsheet", "html"]);
        let is_labelled = is(&["spss", "stata", "sas"]);
        let is_json = self.format.contains("json");
        match key {
            "sheet" | "more_sheets" => self.sheets.len() > 1,
            "header" => has_lines || is_json,
            "skip" | "header_rows" | "label_rows" => has_lines,
            "separator" | "quotes" | "comments" | "quoted_is_text" => is(&["csv"]),
            "encoding" => !self.encoding.is_empty(),
            "decimal" | "dates" | "last_year" | "missing" => {
                !is_labelled && !is(&["parquet", "arrow"])
            }
            "sample" | "seed" => is(&["csv", "parquet"]),
            "merged" => is(&["spreadsheet", "html"]),
            "labelled" => is_labelled,
            "keys" => is_json,
            _ => true,
        }
    }
}

/// How one column's text was read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnReading {
    pub missing: Vec<String>,
    pub decimal_comma: bool,
    /// Has digit groups, currency signs, brackets or percent signs.
    pub decorated: bool,
    /// The order of a date's parts: `ymd`, `dmy` or `mdy`.
    pub date_order: String,
    /// Offsets from UTC were dropped, and not applied.
    #[serde(default)]
    pub wall_clock: bool,
    /// The microseconds that a bare number of a duration counts, or the first part of 3:45.
    #[serde(default)]
    pub unit: Option<i64>,
}

impl ColumnReading {
    /// Notes more texts that stand for missing, each once.
    pub fn add_missing<'a>(&mut self, markers: impl Iterator<Item = &'a str>) {
        for marker in markers {
            if !self.missing.iter().any(|known| known == marker) {
                self.missing.push(marker.into());
            }
        }
    }
}

/// One tab of a result.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Section {
    pub title: String,
    pub blocks: Vec<Block>,
}

/// One piece of a result's section.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Block {
    Sentence(String),
    Grid(Grid),
    Figure(Box<Figure>),
    Headline(Headline),
}

impl From<Figure> for Block {
    fn from(figure: Figure) -> Self {
        Self::Figure(Box::new(figure))
    }
}
