//! What each column of a table seems to be for, from its name and a sample of its rows.

use crate::profile::MISSING_CODES;
use notebook::result::{Answers, Nature, Numbering, Sketch};
use notebook::{Json, Kind, json};
use table::naming::has_word;
use table::ops::groups::{Groups, distinct_count};
use table::sketch::sketches;
use table::{Column, Table};

const SAMPLED_ROWS: usize = 2000;
/// More groups than this cannot be told apart by colour.
pub const MOST_GROUPS: usize = 12;

/// A column's sampled rows, and what they suggest.
pub struct Part {
    pub column: Column,
    pub sketch: Sketch,
    pub distinct: usize,
}

impl Part {
    pub fn name(&self) -> &str {
        &self.column.name
    }

    pub fn says(&self, words: &str) -> bool {
        has_word(self.name(), words)
    }

    /// As [`Self::says`], but a "discount amount" is not the amount.
    pub fn is_chiefly(&self, words: &str) -> bool {
        self.says(words) && !self.says("discount tax vat tip shipping fee refund rep")
    }

    pub fn is_text(&self) -> bool {
        self.column.kind == Kind::Text
    }

    /// Whether it is sentences, and not names or codes.
    pub fn is_prose(&self) -> bool {
        self.sketch.letters > Some(40)
    }

    /// Whether it is dates or years.
    pub fn tells_time(&self) -> bool {
        // A year of birth or of building is a fact about a row, and not when it was recorded.
        let is_years = self.sketch.numbering == Numbering::Years
            && self.says("year yr")
            && !self.says("birth born built blt remod sold");
        self.distinct > 1 && (self.column.kind.is_time() || is_years)
    }

    /// Whether it is numbers that measure something, and do not name, place or date it.
    pub fn is_number(&self) -> bool {
        const PLACES: &str = "lat latitude lon lng longitude";
        const DATE_PARTS: [&str; 6] = ["month", "quarter", "week", "weekday", "day", "hour"];
        self.column.kind.is_numeric()
            && self.sketch.numbering == Numbering::Amounts
            && matches!(self.sketch.nature, Nature::Few | Nature::Varied)
            && !self.says(PLACES)
            && !DATE_PARTS.contains(&&*self.name().to_lowercase())
    }

    /// A number with more values than a code has.
    pub fn is_amount(&self) -> bool {
        self.is_number() && (self.sketch.nature == Nature::Varied || self.distinct > MOST_GROUPS)
    }

    /// Whether it sorts the rows into a few named groups.
    pub fn is_category(&self) -> bool {
        matches!(self.column.kind, Kind::Text | Kind::Boolean)
            && self.sketch.nature == Nature::Few
            && self.distinct <= MOST_GROUPS
    }
}

/// A table's first columns, as [`Part`]s.
pub struct Portrait {
    pub parts: Vec<Part>,
    pub rows: usize,
    /// No column was left out.
    pub is_whole: bool,
}

impl Portrait {
    pub fn of(table: &Table) -> Self {
        let count = table.rows.min(SAMPLED_ROWS);
        // Runs of rows show which values repeat. Spread out, they show the span of a sorted file.
        const RUN: usize = 100;
        let spare = table.rows - count;
        let skipped = |at: usize| spare / (SAMPLED_ROWS / RUN - 1) * (at / RUN);
        let sample = table.take(Vec::from_iter(
            (0..count).map(|at| (at + skipped(at)) as u32),
        ));
        let part = |(sketch, column): (Sketch, Column)| Part {
            distinct: distinct_count(&column),
            column,
            sketch,
        };
        let parts = Vec::from_iter(sketches(table).into_iter().zip(sample.columns).map(part));
        Self {
            is_whole: parts.len() == table.columns.len(),
            parts,
            rows: table.rows,
        }
    }

    /// The parts that pass a test, in the table's order.
    pub fn all(&self, test: &dyn Fn(&Part) -> bool) -> Vec<&Part> {
        self.parts.iter().filter(|part| test(part)).collect()
    }

    pub fn first(&self, test: &dyn Fn(&Part) -> bool) -> Option<&Part> {
        self.parts.iter().find(|part| test(part))
    }

    /// Dates come before years.
    pub fn time(&self) -> Option<&Part> {
        self.first(&|part| part.tells_time() && part.column.kind.is_time())
            .or(self.first(&Part::tells_time))
    }

    /// The amount that the table is most likely about.
    pub fn main_amount(&self) -> Option<&Part> {
        let by_name = [
            "sales revenue",
            "total amount",
            "close price fare cost income salary gross value count cnt rate score",
        ];
        let is_filled =
            |part: &Part| part.is_amount() && part.column.missing_count() * 2 < part.column.len();
        let named = |words| self.first(&|part| is_filled(part) && part.is_chiefly(words));
        let found = by_name.into_iter().find_map(named);
        found
            .or(self.first(&|part| is_filled(part) && !part.says("age")))
            .or(self.first(&is_filled))
    }

    /// A number such as -999 that stands far outside the rest of its columns, with the settings
    /// that treat it as missing.
    pub fn missing_code(&self) -> Option<(f64, Json)> {
        MISSING_CODES.into_iter().find_map(|code| {
            let coded = self.all(&|part| {
                let is_small = |value: f64| value == code || value.abs() * 3.0 < code.abs();
                part.is_number() && {
                    let values = part.column.floats();
                    values.contains(&code) && stats::present(&values).all(is_small)
                }
            });
            let columns = Json::from_iter(coded.iter().map(|part| part.name()));
            let settings = json!({"columns": columns, "values": [(code as i64).to_string()]});
            (!coded.is_empty()).then_some((code, settings))
        })
    }

    /// The longest run of neighbours that hold the parts of one question.
    pub fn battery(&self, answers: Answers) -> &[Part] {
        let names = Vec::from_iter(self.parts.iter().map(Part::name));
        let fits = |at: usize| self.parts[at].is_text() && self.parts[at].sketch.answers == answers;
        let starts = (0..names.len()).rev().filter(|at| fits(*at));
        let runs = starts.map(|at| notebook::battery::around(&names, at, &fits));
        &self.parts[runs.max_by_key(|run| run.len()).unwrap_or(0..0)]
    }
}

/// Whether no two sampled rows agree in all of these.
pub fn is_a_key(parts: &[&Part]) -> bool {
    let columns = Vec::from_iter(parts.iter().map(|part| &part.column));
    let rows = columns[0].len();
    Groups::of(&columns, rows).len() == rows
}
