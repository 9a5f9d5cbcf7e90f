//! Messages between the page and the table worker. Bytes travel beside a message, never inside it.

use crate::figure::{Figure, Region};
use crate::problem::Problem;
use crate::result::{CellResult, Found, Grid, Rectangle, Selected, Spot, Window};
use serde::{Deserialize, Serialize};

/// From the page to the table worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// Comes with the file.
    AddFile {
        name: String,
    },
    /// Replaces any run in progress. `stopped` lists cells not to run, each with the reason to
    /// show.
    Run {
        revision: u32,
        notebook: String,
        stopped: Vec<(String, String)>,
        trainers: usize,
    },
    /// Comes with the bytes that a training worker made of a [`Reply::Train`].
    Trained {
        job: u32,
        part: usize,
    },
    Ask {
        ticket: u32,
        question: Question,
    },
}

/// What the page can ask about cells that have finished.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    Window {
        cell: String,
        rows: (usize, usize),
        columns: (usize, usize),
    },
    /// A column's most frequent values that contain `search`.
    Values {
        cell: String,
        column: String,
        search: String,
    },
    Zoom {
        cell: String,
        region: Region,
    },
    Download {
        cell: String,
        format: TableFormat,
    },
    Report,
    Spark {
        jupyter: bool,
    },
    SparkCell {
        cell: String,
    },
    /// What has no faithful counterpart in Spark.
    SparkGaps,
    Bundle,
    /// The names in a bundle that was added as a file.
    BundleNames {
        file: String,
    },
    BundleEntry {
        file: String,
        name: String,
    },
    /// The bytes of memory that the tables take.
    Memory,
    /// A zip archive of files that were added, each under its name.
    Archive {
        files: Vec<String>,
    },
    /// The first cell that shows `text`, from a spot on. It goes round the table's end.
    Find {
        cell: String,
        text: String,
        from: Spot,
        backwards: bool,
    },
    /// The count, the sum and the mean of some cells.
    Selection {
        cell: String,
        cells: Rectangle,
    },
    /// Some cells as one text that a spreadsheet can paste.
    Copy {
        cell: String,
        cells: Rectangle,
        with_names: bool,
    },
    /// The exact text of some columns in one row. Missing is empty.
    Row {
        cell: String,
        row: usize,
        columns: Vec<String>,
    },
    /// The columns that two tables are best matched on: one of each in turn.
    Keys {
        cell: String,
        other: String,
        same_names: bool,
    },
    /// A trained model as a file.
    Model {
        cell: String,
    },
    /// What the notebook's cells have trained, as the file [`TRAININGS`]. It has no bytes if
    /// nothing was trained since it was last asked for.
    Trainings,
    /// The first rows of a cell's table, as readers see them.
    Excerpt {
        cell: String,
    },
    /// A workbook with a sheet for each of these cells.
    Workbook {
        cells: Vec<String>,
    },
    /// What an app would hold. If `is_trimmed`, that is only the data that its results need.
    AppContents {
        is_trimmed: bool,
    },
    /// The app as one HTML file. Its [assets](Answer::AppContents) must have been added, under
    /// [`SITE`].
    App {
        is_trimmed: bool,
    },
    /// The notebook as Python. The three questions about Spark are short for this and the next two.
    Code {
        library: Library,
        jupyter: bool,
    },
    CellCode {
        library: Library,
        cell: String,
    },
    /// What has no faithful counterpart in a library.
    Gaps(Library),
}

/// What a notebook's code is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Library {
    Pandas,
    Spark,
}

impl Library {
    /// The one that most people want is first.
    pub const ALL: [Self; 2] = [Self::Pandas, Self::Spark];

    /// As its makers spell it.
    pub fn name(self) -> &'static str {
        ["pandas", "PySpark"][self as usize]
    }

    /// What its scripts may need, as pip takes them.
    pub fn packages(self) -> &'static str {
        match self {
            Self::Pandas => "pandas pyarrow scikit-learn statsmodels matplotlib",
            // From Python 3.12, PySpark 3.5 finds distutils only in setuptools.
            Self::Spark => "pyspark pandas pyarrow matplotlib scipy setuptools",
        }
    }
}

/// How the names of the site's own files start, when they are added for an app.
pub const SITE: &str = "/site/";
/// The name of the notebook among an app's files.
pub const APP_NOTEBOOK: &str = "/notebook";

/// The name of a file that spares the worker from training again. Only the build that made it can
/// read it. No user's file has a slash in its name.
pub const TRAININGS: &str = "/trainings";

/// What a table can be downloaded as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableFormat {
    Csv,
    Excel,
    Json,
    Parquet,
}

impl TableFormat {
    /// In the menu's order.
    pub const ALL: [Self; 4] = [Self::Csv, Self::Excel, Self::Json, Self::Parquet];

    /// How its files' names end, without the dot.
    pub fn extension(self) -> &'static str {
        ["csv", "xlsx", "json", "parquet"][self as usize]
    }

    /// What menus call it.
    pub fn name(self) -> &'static str {
        ["CSV", "Excel", "JSON", "Parquet"][self as usize]
    }
}

/// From the table worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The cells whose results are out of date and will follow.
    Planned {
        revision: u32,
        cells: Vec<String>,
    },
    /// The worker is busy with this cell until it says otherwise; an empty id means with none.
    Working {
        cell: String,
    },
    Progress {
        cell: String,
        share: f64,
        doing: String,
    },
    Finished {
        revision: u32,
        cell: String,
        result: Box<CellResult>,
    },
    /// Comes with a task for a training worker.
    Train {
        job: u32,
        part: usize,
        parts: usize,
        cell: String,
        doing: String,
    },
    /// The job's results are no longer wanted.
    Abandon {
        job: u32,
    },
    Answer {
        ticket: u32,
        answer: Answer,
    },
    /// Something to show while the cell goes on training.
    Provisional {
        revision: u32,
        cell: String,
        result: Box<CellResult>,
    },
}

/// To a [`Question`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Answer {
    Window(Window),
    Values(Vec<(String, usize)>),
    Figure(Box<Figure>),
    Texts(Vec<String>),
    Size(f64),
    /// Comes with the bytes.
    Bytes,
    Failed(Problem),
    Found(Option<Found>),
    Selected(Selected),
    Grid(Grid),
    AppContents {
        /// A sentence for each table, file and model.
        data: Vec<String>,
        /// The site's files that it needs.
        assets: Vec<String>,
    },
}
