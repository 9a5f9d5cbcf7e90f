//! The notebook file. Whatever this version does not know is kept as it came.

use crate::field::form::Field;
use crate::problem::{Problem, Result};
use crate::refuse;
use crate::sorting::arrange;
use crate::steps::{
    Step, {self},
};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// The newest format of the notebook file. Every earlier one opens too.
pub const FORMAT: u64 = 2;
/// The setting that names the format which a cell was made in, if that is not the notebook's.
pub const MADE_IN: &str = "as_in_format";
/// The setting that holds a table's column widths and pins. No result depends on it.
pub const VIEW: &str = "view";
/// How the name of a notebook file ends.
pub const FILE_SUFFIX: &str = ".quern.json";
/// How the name of a notebook with its data ends.
pub const BUNDLE_SUFFIX: &str = ".quern.zip";
/// How the name of a saved model ends.
pub const MODEL_SUFFIX: &str = ".quern-model";

pub use crate::field::form::Settings;

/// A title and a list of cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notebook {
    pub format: u64,
    #[serde(default)]
    pub title: String,
    pub cells: Vec<Cell>,
    #[serde(flatten)]
    pub unknown: Settings,
}

/// One step, with its settings as they were typed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub id: String,
    pub step: String,
    /// Shown in place of the step's own sentence.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    /// The id of the cell whose table this one reads; empty for the table flowing from above.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub input: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub off: bool,
    /// Left out of the report.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unreported: bool,
    #[serde(flatten)]
    pub settings: Settings,
}

impl Notebook {
    /// An empty notebook in the newest format.
    pub fn new(title: &str) -> Self {
        Self {
            format: FORMAT,
            title: title.into(),
            cells: vec![],
            unknown: Settings::new(),
        }
    }

    /// Opens a notebook file of this or any earlier format.
    pub fn from_json(text: &str) -> Result<Self> {
        let damaged = |error: serde_json::Error| {
            Problem::new(format!("This is not a readable Quern notebook: {error}."))
        };
        let json: Json =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(damaged)?;
        match json["format"].as_u64() {
            Some(1..=FORMAT) => {}
            Some(newer) if newer > FORMAT => refuse!(
                "This notebook is in format {newer}, from a newer Quern; this one reads format \
                 {FORMAT}. Update Quern to open it. The file is untouched."
            ),
            _ => refuse!("This is not a Quern notebook: it has no format number."),
        }
        let notebook: Self = serde_json::from_value(json).map_err(damaged)?;
        for (at, cell) in notebook.cells.iter().enumerate() {
            if cell.id.is_empty() || notebook.position(&cell.id) != Some(at) {
                refuse!(
                    "Cell {} has the id “{}”, which is empty or already used. Give it its own.",
                    at + 1,
                    cell.id
                );
            }
        }
        Ok(notebook)
    }

    /// Moves it to the newest format. Its cells are marked to keep the automatic choices that they
    /// had. Opening a notebook does not do this, so one that is only read still opens in the
    /// release that made it.
    pub fn upgrade(&mut self) {
        if self.format < FORMAT {
            for cell in self.cells.iter_mut().filter(|cell| cell.step != "text") {
                cell.settings.insert(MADE_IN.into(), self.format.into());
            }
            self.format = FORMAT;
        }
    }

    /// A copy that has had its [`Self::upgrade`].
    pub fn upgraded(&self) -> Self {
        let mut copy = self.clone();
        copy.upgrade();
        copy
    }

    /// The file's text, which is stable under version control.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a notebook is plain JSON") + "\n"
    }

    /// Where the cell with this id stands.
    pub fn position(&self, id: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.id == id)
    }

    /// The cell with this id.
    pub fn cell(&self, id: &str) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.id == id)
    }

    /// The data files that source cells name.
    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .cells
            .iter()
            .flat_map(|cell| cell.files().map(String::from))
            .collect();
        arrange(&mut names, Ord::cmp);
        names.dedup();
        names
    }

    /// The title as the stem of a file name.
    pub fn file_stem(&self) -> String {
        safe_stem(&self.title)
    }
}

/// Text as a name that is safe in any folder, and that SQL needs no quotes for.
pub fn safe_stem(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        "untitled".into()
    } else {
        words.join("_").chars().take(60).collect()
    }
}

impl Cell {
    /// A cell that is switched on, and reads the table from above.
    pub fn new(id: &str, step: &str, settings: Json) -> Self {
        let settings = if let Json::Object(settings) = settings {
            settings
        } else {
            Settings::new()
        };
        Self {
            id: id.into(),
            step: step.into(),
            settings,
            ..Self::default()
        }
    }

    /// The settings that its result depends on.
    pub fn working_settings(&self) -> Settings {
        let mut settings = self.settings.clone();
        settings.shift_remove(VIEW);
        settings
    }

    /// Its step, or what is wrong with the settings.
    pub fn read(&self) -> Result<Step> {
        Step::read(&self.step, &self.settings)
    }

    /// The format whose automatic choices a cell of an [upgraded](Notebook::upgrade) notebook
    /// keeps.
    pub fn format(&self) -> u64 {
        self.settings
            .get(MADE_IN)
            .and_then(Json::as_u64)
            .unwrap_or(FORMAT)
    }

    /// The name of the file that a source reads.
    pub fn file(&self) -> Option<&str> {
        self.settings
            .get("file")
            .and_then(Json::as_str)
            .filter(|name| self.step == "source" && !name.is_empty())
    }

    /// The name of the saved model or the outlines that it reads.
    fn other_file(&self) -> Option<&str> {
        let reads_one = match self.step.as_str() {
            "predict" => self.settings.get("from")? == "file",
            "chart" => self.settings.get("kind")? == "region_map",
            _ => false,
        };
        self.settings
            .get("file")?
            .as_str()
            .filter(|name| reads_one && !name.is_empty())
    }

    /// The names of all the files that it reads: a source's data, a saved model, or outlines.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        let more = self.file().and(self.settings.get("more_files"));
        let more = more.and_then(Json::as_array).into_iter().flatten();
        self.file()
            .or(self.other_file())
            .into_iter()
            .chain(more.filter_map(Json::as_str))
    }

    /// Its step's form. An unknown step has none.
    pub fn fields(&self) -> Vec<Field> {
        steps::spec(&self.step)
            .map(|spec| (spec.fields)())
            .unwrap_or_default()
    }

    /// What a text cell says.
    pub fn text(&self) -> &str {
        let text = self.settings.get("text").filter(|_| self.step == "text");
        text.and_then(Json::as_str).unwrap_or_default()
    }

    /// What it does, in words.
    pub fn sentence(&self) -> String {
        match (self.read(), steps::spec(&self.step)) {
            (Ok(step), _) => step.sentence(),
            (_, Some(spec)) => spec.name.into(),
            (_, None) => format!("Unknown step “{}”", self.step),
        }
    }

    /// For a chart or a model, that of the chosen kind.
    pub fn help(&self) -> &'static str {
        match self.read() {
            Ok(Step::Chart(chart)) => chart.kind.help(),
            Ok(Step::Model(model)) if model.algorithm != steps::Algorithm::Auto => {
                model.algorithm.help()
            }
            _ => steps::spec(&self.step).map_or("", |spec| spec.help),
        }
    }

    /// Its title, or else its sentence.
    pub fn heading(&self) -> String {
        if self.title.is_empty() {
            self.sentence()
        } else {
            self.title.clone()
        }
    }
}
