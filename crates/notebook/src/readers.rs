//! The view for readers: which cells it shows, and where. The page, the report and the app share
//! it.

use crate::document::{Cell, Notebook};
use crate::links::Links;
use crate::result::{Block, CellResult, Tone};
use crate::steps::{Group, Role, spec};
use crate::{Json, json, quoting};

/// The notebook's list of its tiles, in order, each as `{"cell": ID, "width": N}`.
const LAYOUT: &str = "layout";
/// In an app, the [`Method`] of the steps whose tables it holds ready made.
pub const EARLIER_STEPS: &str = "earlier_steps";
/// How the names of those tables start. No user's file has a slash in its name.
pub const KEPT_TABLES: &str = "/kept/";
/// A row is so many parts wide.
pub const ROW: usize = 12;
/// The widths that a tile can have, and their names.
pub const WIDTHS: [(usize, &str); 5] = [
    (3, "A quarter"),
    (4, "A third"),
    (6, "Half"),
    (8, "Two thirds"),
    (ROW, "Whole row"),
];
/// Steps of the flow that are run for what they find.
const FINDERS: [&str; 2] = ["scale_score", "pca"];
/// Steps whose own table is only the working behind their sections.
const WITHOUT_A_TABLE: [&str; 8] = [
    "chart",
    "big_number",
    "show_table",
    "model",
    "what_if",
    "kmeans",
    "dbscan",
    "agglomerative",
];

/// A cell's place in the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub at: usize,
    /// In parts of a [`ROW`]. 0 leaves it to the method.
    pub width: usize,
}

/// One step of the method.
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub heading: String,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Method {
    /// `is_shown` says that its warnings stand with its result.
    pub fn of(cell: &Cell, result: &CellResult, is_shown: bool) -> Self {
        let plain = result
            .notes
            .iter()
            .filter(|note| note.tone == Tone::Plain)
            .map(|note| note.text.clone());
        let sentence = (!cell.title.is_empty()).then(|| cell.sentence());
        Self {
            heading: cell.heading(),
            notes: sentence
                .into_iter()
                .chain([result.summary.clone()])
                .chain(plain)
                .filter(|text| !text.is_empty())
                .collect(),
            warnings: result.troubles().filter(|_| !is_shown).cloned().collect(),
        }
    }

    /// As an entry of [`EARLIER_STEPS`].
    pub fn to_json(&self) -> Json {
        json!([[self.heading], self.notes, self.warnings])
    }

    fn from_json(entry: &Json) -> Self {
        let texts = |at: usize| -> Vec<String> {
            entry[at]
                .as_array()
                .into_iter()
                .flatten()
                .map(crate::field::plain_text)
                .collect()
        };
        Self {
            heading: texts(0).concat(),
            notes: texts(1),
            warnings: texts(2),
        }
    }
}

impl Cell {
    fn is_reported(&self) -> bool {
        !self.off && !self.unreported
    }

    /// What stands above its tile. `None` where the text or the chart has its own title.
    pub fn tile_heading(&self) -> Option<String> {
        let has_its_own = self.step == "chart"
            && self
                .settings
                .get("heading")
                .is_some_and(|title| title != "");
        if self.role() == Role::Note || has_its_own {
            return None;
        }
        let heading = self.heading();
        // Readers can see what kind of chart it is.
        let subject = heading.split_once(": ").map(|(_, subject)| subject);
        let says_enough =
            |subject: &&str| subject.contains(" by ") || subject.contains(" against ");
        let is_automatic = self.step == "chart" && self.title.is_empty();
        let subject = subject.filter(|_| is_automatic).filter(says_enough);
        Some(subject.map_or(heading.clone(), crate::format::capitalised))
    }

    /// Whether its summary is a result, and not only a count of rows.
    pub fn tells_its_summary(&self) -> bool {
        let groups = [Group::Models, Group::Statistics, Group::Surveys];
        spec(&self.step).is_some_and(|spec| groups.contains(&spec.group))
    }

    /// Whether readers are shown its table, besides any sections.
    pub fn shows_its_table(&self, result: &CellResult) -> bool {
        let has_its_figures = (result.finding.is_some() || self.step == "forecast")
            && result.blocks().any(|block| matches!(block, Block::Grid(_)));
        self.gives_table() && !WITHOUT_A_TABLE.contains(&self.step.as_str()) && !has_its_figures
    }
}

impl Notebook {
    fn all_links(&self) -> Vec<Links> {
        (0..self.cells.len())
            .map(|at| self.links(at).unwrap_or_default())
            .collect()
    }

    /// Texts, summaries, charts and models, and any table that no other step reads.
    fn results(&self) -> Vec<usize> {
        let links = self.all_links();
        let is_read = |at: usize| {
            let reads_it = |(cell, links): (&Cell, &Links)| {
                !cell.off && !cell.is_a_control() && links.all().any(|own| own == at)
            };
            self.cells.iter().zip(&links).any(reads_it)
        };
        let is_a_result = |at: &usize| {
            let cell = &self.cells[*at];
            let is_cleaning = matches!(cell.role(), Role::Source | Role::Flow)
                && !FINDERS.contains(&cell.step.as_str());
            !cell.is_a_control() && (!is_cleaning || !is_read(*at))
        };
        (0..self.cells.len()).filter(is_a_result).collect()
    }

    /// Big numbers that follow one another share a row, and so do two charts.
    fn laid_out(&self, results: &[usize]) -> Vec<Tile> {
        let most_in_a_row = |at: usize| match self.cells[at].step.as_str() {
            "big_number" => 4,
            "chart" if !self.cells[at].settings.contains_key("facet") => 2,
            _ => 1,
        };
        let runs = results.chunk_by(|a, b| most_in_a_row(*a) == most_in_a_row(*b));
        let rows = runs.flat_map(|run| run.chunks(most_in_a_row(run[0])));
        rows.flat_map(|row| {
            row.iter().map(|at| Tile {
                at: *at,
                width: ROW / row.len(),
            })
        })
        .collect()
    }

    /// Every cell that has a place, hidden ones too. Results that the layout does not list follow
    /// those that it does.
    pub fn layout(&self) -> Vec<Tile> {
        let mut tiles: Vec<Tile> = vec![];
        for entry in self
            .unknown
            .get(LAYOUT)
            .and_then(Json::as_array)
            .into_iter()
            .flatten()
        {
            let at = entry["cell"].as_str().and_then(|id| self.position(id));
            let wanted = entry["width"].as_u64().unwrap_or(ROW as u64);
            let width = [0]
                .into_iter()
                .chain(WIDTHS.map(|(width, _)| width))
                .find(|width| *width as u64 >= wanted);
            if let Some(at) = at.filter(|at| {
                !self.cells[*at].is_a_control() && tiles.iter().all(|tile| tile.at != *at)
            }) {
                tiles.push(Tile {
                    at,
                    width: width.unwrap_or(ROW),
                });
            }
        }
        let mut others = self.results();
        others
            .retain(|at| self.cells[*at].is_reported() && tiles.iter().all(|tile| tile.at != *at));
        tiles.extend(self.laid_out(&others));
        tiles
    }

    /// Keeps a layout as the notebook's own.
    pub fn set_layout(&mut self, tiles: &[Tile]) {
        let entry = |tile: &Tile| json!({"cell": self.cells[tile.at].id, "width": tile.width});
        let layout = tiles.iter().map(entry).collect();
        self.unknown.insert(LAYOUT.into(), layout);
    }

    /// What readers see, in order.
    pub fn tiles(&self) -> Vec<Tile> {
        let mut tiles = self.layout();
        tiles.retain(|tile| tile.width > 0 && self.cells[tile.at].is_reported());
        tiles
    }

    /// The positions of the controls that readers see.
    pub fn shown_controls(&self) -> Vec<usize> {
        let is_shown = |at: &usize| self.cells[*at].is_a_control() && self.cells[*at].is_reported();
        (0..self.cells.len()).filter(is_shown).collect()
    }

    /// The positions of the cells that readers see, or that a text which they see quotes.
    pub fn seen(&self) -> Vec<usize> {
        let mut seen = self.shown_controls();
        for Tile { at, .. } in self.tiles() {
            seen.push(at);
            quoting::replaced(self.cells[at].text(), &mut |inside| {
                seen.extend(
                    self.quoted(inside)
                        .map(|(at, _)| at)
                        .filter(|at| !self.cells[*at].off),
                );
                None
            });
        }
        seen
    }

    /// For each cell, whether any of these is made from it, or is it.
    pub fn behind(&self, cells: &[usize]) -> Vec<bool> {
        let mut is_needed = Vec::from_iter((0..self.cells.len()).map(|at| cells.contains(&at)));
        for (at, links) in self.all_links().iter().enumerate().rev() {
            for input in links.all() {
                is_needed[input] |= is_needed[at];
            }
        }
        is_needed
    }

    /// The steps behind what readers see, given each cell's result by its position.
    pub fn method<'a>(&self, result_at: &dyn Fn(usize) -> Option<&'a CellResult>) -> Vec<Method> {
        let earlier = self
            .unknown
            .get(EARLIER_STEPS)
            .and_then(Json::as_array)
            .into_iter()
            .flatten();
        let (tiles, is_needed) = (self.tiles(), self.behind(&self.seen()));
        let step = |(at, cell): (usize, &Cell)| {
            let is_kept = cell.files().any(|name| name.starts_with(KEPT_TABLES));
            let is_a_step = is_needed[at]
                && cell.is_reported()
                && cell.gives_table()
                && !cell.is_a_control()
                && !is_kept;
            let result = result_at(at).filter(|_| is_a_step)?;
            Some(Method::of(
                cell,
                result,
                tiles.iter().any(|tile| tile.at == at),
            ))
        };
        earlier
            .map(Method::from_json)
            .chain(self.cells.iter().enumerate().filter_map(step))
            .collect()
    }
}
