//! Everything that the page shows, as signals.

use crate::browser;
use client::{Progress, Saved};
use leptos::prelude::*;
use notebook::edit::History;
use notebook::result::{CellResult, Spot, Status};
use notebook::steps::{Group, spec};
use notebook::{Cell, ColumnInfo, Notebook};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use web_sys::Blob;

/// A result that is cheap to copy and to compare.
#[derive(Clone)]
pub struct Shared {
    result: Arc<CellResult>,
}

impl From<Box<CellResult>> for Shared {
    fn from(result: Box<CellResult>) -> Self {
        Self {
            result: result.into(),
        }
    }
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.result, &other.result)
    }
}

impl std::ops::Deref for Shared {
    type Target = CellResult;

    fn deref(&self) -> &CellResult {
        &self.result
    }
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    /// For a step at this position.
    Palette(usize),
    /// The whole notebook as Python.
    Export,
    /// The Python of the cell with this id.
    Code(String),
    Shortcuts,
    App,
    Workbook,
}

/// A line of a menu.
#[derive(Clone)]
pub enum Choice {
    Item { label: String, choose: Rc<dyn Fn()> },
    Divider,
}

impl Choice {
    pub fn new(label: impl Into<String>, choose: impl Fn() + 'static) -> Self {
        Self::Item {
            label: label.into(),
            choose: Rc::new(choose),
        }
    }
}

#[derive(Clone)]
pub struct Menu {
    pub title: String,
    pub at: [f64; 2],
    pub choices: Vec<Choice>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_problem: bool,
    pub offers_undo: bool,
}

/// A cell that the user is to go on from, in the table of another step.
#[derive(Clone, PartialEq)]
pub struct Handover {
    pub cell: String,
    /// The cell that was edited, and the one to select.
    pub spot: Spot,
    pub next: Spot,
    pub fills_window: bool,
}

/// Why Quern's copy of a file is not the latest.
#[derive(Clone, Copy, PartialEq)]
pub enum Staleness {
    ChangedOnDisk,
    NotStored,
}

/// Quern's own copy of a file, and the handle on the disk that it was made from.
#[derive(Clone)]
pub struct Original {
    pub copy: Blob,
    pub handle: Blob,
}

/// Components take this from their context.
#[derive(Clone, Copy)]
pub struct App {
    /// The open notebook's key in storage; empty on the first screen.
    pub id: RwSignal<String>,
    /// Counts the notebooks opened, so that each gets a fresh view.
    pub opened: RwSignal<u32>,
    pub notebook: RwSignal<Notebook>,
    pub history: RwSignal<History>,
    pub files: StoredValue<HashMap<String, Blob>, LocalStorage>,
    pub originals: StoredValue<Vec<Original>, LocalStorage>,
    /// The drops and picks that are still being taken in.
    pub arriving: RwSignal<Range<u32>>,
    pub stale_files: RwSignal<BTreeMap<String, Staleness>>,
    /// The user is being told that the browser may clear its storage.
    pub may_be_cleared: RwSignal<bool>,
    /// Counts the changes to the stored notebooks that the first screen did not make itself.
    pub restored: RwSignal<u32>,
    pub results: RwSignal<HashMap<String, Shared>>,
    /// Each cell's last good result, so that forms below a broken cell still list columns.
    pub last_good: RwSignal<HashMap<String, Shared>>,
    pub pending: RwSignal<HashSet<String>>,
    pub progress: RwSignal<HashMap<String, Progress>>,

    /// The page is an app in one file, which shows the readers' view alone and stores nothing.
    pub is_standalone: bool,
    /// The readers' view is shown, and not the cells.
    pub is_reading: RwSignal<bool>,
    /// The cell whose form is open.
    pub editing: RwSignal<String>,
    pub handover: RwSignal<Option<Handover>>,
    pub saved: RwSignal<Saved>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub menu: RwSignal<Option<Menu>, LocalStorage>,
    pub notice: RwSignal<Option<Notice>>,
    pub has_update: RwSignal<bool>,
    pub is_dark: RwSignal<bool>,
    /// Changes when the window's size or pixel density does.
    pub resizes: RwSignal<u32>,
}

impl App {
    pub fn new() -> Self {
        Self {
            id: RwSignal::default(),
            opened: RwSignal::default(),
            notebook: RwSignal::new(Notebook::new("")),
            history: RwSignal::default(),
            files: StoredValue::new_local(HashMap::new()),
            originals: StoredValue::new_local(vec![]),
            arriving: RwSignal::new(0..0),
            stale_files: RwSignal::default(),
            may_be_cleared: RwSignal::default(),
            restored: RwSignal::default(),
            results: RwSignal::default(),
            last_good: RwSignal::default(),
            pending: RwSignal::default(),
            progress: RwSignal::default(),
            is_standalone: gloo::utils::document_element().has_attribute("data-app"),
            is_reading: RwSignal::default(),
            editing: RwSignal::default(),
            handover: RwSignal::default(),
            saved: RwSignal::new(Saved::Yes),
            dialog: RwSignal::default(),
            menu: RwSignal::new_local(None),
            notice: RwSignal::default(),
            has_update: RwSignal::default(),
            is_dark: RwSignal::new(browser::wants_dark()),
            resizes: RwSignal::default(),
        }
    }

    pub fn cell(self, id: &str) -> Option<Cell> {
        self.notebook.with(|notebook| notebook.cell(id).cloned())
    }

    pub fn position(self, id: &str) -> Option<usize> {
        self.notebook.with(|notebook| notebook.position(id))
    }

    pub fn status(self, id: &str) -> Status {
        let finished = || {
            self.results
                .with(|results| results.get(id).map(|result| result.status))
        };
        if self.pending.with(|pending| pending.contains(id)) {
            Status::Running
        } else {
            finished().unwrap_or(Status::Running)
        }
    }

    pub fn good_result(self, id: &str) -> Option<Shared> {
        self.last_good.with(|results| results.get(id).cloned())
    }

    pub fn columns_of(self, id: &str) -> Vec<ColumnInfo> {
        self.good_result(id)
            .map(|result| result.columns.clone())
            .unwrap_or_default()
    }

    /// The id of the cell whose table this one reads.
    pub fn input_of(self, id: &str) -> Option<String> {
        self.notebook.with(|notebook| {
            Some(
                notebook.cells[notebook.input_of(notebook.position(id)?).ok()?]
                    .id
                    .clone(),
            )
        })
    }

    /// Whether a branch shows its table, and not its findings, until a tab is picked.
    pub fn leads_with_table(self, cell: &Cell) -> bool {
        match (self.good_result(&cell.id), spec(&cell.step)) {
            _ if cell.step == "reasons" => true,
            (_, Some(spec))
                if matches!(spec.group, Group::Charts | Group::Models | Group::Readers) =>
            {
                false
            }
            (result, _) => result.is_none_or(|result| result.sections.is_empty()),
        }
    }

    /// The heading of the cell that `input` means to a cell, if that is not the table which shows
    /// above it. An empty `input` means the flow.
    pub fn unexpected_input(self, id: &str, input: &str) -> Option<String> {
        let notebook = self.notebook.read();
        let at = notebook.position(id)?;
        let meant = if input.is_empty() {
            notebook.flow_into(at)
        } else {
            notebook.position(input)
        }?;
        let seen = notebook.table_seen_at(at, &|cell| self.leads_with_table(cell));
        let is_far = !input.is_empty() && meant + 1 != at;
        (Some(meant) != seen || is_far).then(|| notebook.cells[meant].heading())
    }

    /// Each cell's result, by its position.
    pub fn results_in_order(self) -> Vec<Option<Shared>> {
        let (notebook, results) = (self.notebook.read(), self.results.read());
        notebook
            .cells
            .iter()
            .map(|cell| results.get(&cell.id).cloned())
            .collect()
    }

    /// A text as HTML, with the figures that it quotes.
    pub fn prose(self, text: &str) -> String {
        notebook::html::markdown_quoting(text, &mut |inside| {
            let results = self.results_in_order();
            self.notebook
                .read()
                .figure(inside, &|at| results[at].as_deref())
        })
    }

    /// Switches between the cells and the readers' view. A reload keeps to it.
    pub fn set_reading(self, is_reading: bool) {
        browser::remember(
            "reading",
            is_reading.then(|| self.id.get_untracked()).as_deref(),
        );
        self.is_reading.set(is_reading);
        gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    pub fn cell_count(self) -> usize {
        self.notebook.with(|notebook| notebook.cells.len())
    }

    /// Runs something that may fail, and shows why if it does.
    pub fn attempt(self, work: impl Future<Output = notebook::Result<()>> + 'static) {
        leptos::task::spawn_local(async move {
            work.await.unwrap_or_else(|problem| self.complain(problem))
        });
    }

    pub fn tell(self, text: impl Into<String>, offers_undo: bool) {
        self.notice.set(Some(Notice {
            text: text.into(),
            is_problem: false,
            offers_undo,
        }));
    }

    pub fn complain(self, problem: impl ToString) {
        self.notice.set(Some(Notice {
            text: problem.to_string(),
            is_problem: true,
            offers_undo: false,
        }));
    }
}
