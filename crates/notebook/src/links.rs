//! Which cell reads which.

use crate::document::{Cell, Notebook};
use crate::field::Control;
use crate::outline::Outline;
use crate::problem::Result;
use crate::steps::{Role, spec};
use crate::{ask, lexer, refuse};
use serde_json::Value as Json;

/// The cells that one cell reads, by position.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Links {
    pub input: Option<usize>,
    /// Further tables and models, each under the id that the settings use for it.
    pub others: Vec<(String, usize)>,
    /// The controls that it follows, or that its formula or query names.
    pub controls: Vec<usize>,
}

impl Links {
    /// The positions of every cell that is read.
    pub fn all(&self) -> impl Iterator<Item = usize> + '_ {
        self.input
            .into_iter()
            .chain(self.others.iter().map(|(_, at)| *at))
            .chain(self.controls.iter().copied())
    }
}

impl Cell {
    /// An unknown step counts as part of the flow, so that the cells after it do not silently skip
    /// it.
    pub fn role(&self) -> Role {
        spec(&self.step).map_or(Role::Flow, |spec| spec.role)
    }

    /// Whether other cells can read it.
    pub fn gives_table(&self) -> bool {
        self.role() != Role::Note
    }
}

impl Notebook {
    /// The cell whose table flows into position `at`.
    pub fn flow_into(&self, at: usize) -> Option<usize> {
        self.cells[..at]
            .iter()
            .rposition(|cell| !cell.off && matches!(cell.role(), Role::Source | Role::Flow))
    }

    /// The cell whose table the user sees above position `at`. Under a branch that does not
    /// `show_table`, such as a chart, it is the one which that reads.
    pub fn table_seen_at(&self, at: usize, shows_table: &dyn Fn(&Cell) -> bool) -> Option<usize> {
        let above = self.cells[..at]
            .iter()
            .rposition(|cell| !cell.off && cell.gives_table())?;
        if self.cells[above].role() != Role::Branch || shows_table(&self.cells[above]) {
            return Some(above);
        }
        self.input_of(above).ok().or(self.flow_into(at))
    }

    /// The cell at `at`, and all that its table is made from.
    pub fn ancestry(&self, at: usize) -> Vec<usize> {
        let (mut all, mut next) = (vec![at], 0);
        while let Some(cell) = all.get(next).copied() {
            for input in self.links(cell).unwrap_or_default().all() {
                if !all.contains(&input) {
                    all.push(input);
                }
            }
            next += 1;
        }
        all
    }

    /// A cell that is switched off hands on its own input.
    fn earlier(&self, id: &str, before: usize) -> Result<usize> {
        match self.position(id) {
            None => {
                refuse!("This step reads the cell “{id}”, which is gone. Choose another table.")
            }
            Some(at) if at >= before => {
                refuse!(
                    "This step reads “{}”, which is below it. Move it down, or choose another \
                     table.",
                    self.cells[at].heading()
                )
            }
            Some(at) if !self.cells[at].gives_table() => {
                refuse!("A text cell has no table. Choose another input.")
            }
            Some(at) if self.cells[at].off && self.cells[at].role() != Role::Flow => {
                refuse!(
                    "This step reads “{}”, which is switched off. Switch it on, or choose another \
                     table.",
                    self.cells[at].heading()
                )
            }
            Some(at) if self.cells[at].off => self.input_of(at),
            Some(at) => Ok(at),
        }
    }

    /// The position of the cell whose table the one at `at` reads.
    pub fn input_of(&self, at: usize) -> Result<usize> {
        match (self.cells[at].input.as_str(), self.flow_into(at)) {
            ("", Some(above)) => Ok(above),
            ("", None) => ask!("There is no table above this step. Add a data file first."),
            (id, _) => self.earlier(id, at),
        }
    }

    /// All that the cell at `at` reads.
    pub fn links(&self, at: usize) -> Result<Links> {
        let cell = &self.cells[at];
        if matches!(cell.role(), Role::Source | Role::Note) {
            return Ok(Links::default());
        }
        self.require_own_name(at)?;
        let mut links = Links {
            input: Some(self.input_of(at)?),
            others: vec![],
            controls: self.followed(at)?,
        };
        let fields = cell.fields();
        for field in &fields {
            let value = cell
                .settings
                .get(field.key)
                .and_then(Json::as_str)
                .unwrap_or_default();
            if matches!(field.control, Control::Formula | Control::Sql) && value.contains(':') {
                links.controls.extend(self.named_in(value, at));
            }
            match field.control {
                Control::Table if value.is_empty() => {
                    ask!(
                        "Choose “{}”. To bring in a second table, add its file above this step.",
                        field.label
                    )
                }
                Control::Model if !field.is_shown(&fields, &cell.settings) => {}
                Control::Model if value.is_empty() => {
                    ask!(
                        "Choose a model. If there is none yet, add “Train a model” above this \
                         step."
                    )
                }
                Control::Table | Control::Model => {
                    links.others.push((value.into(), self.earlier(value, at)?))
                }
                Control::Sql => {
                    let outline = Outline::of(value);
                    let named = |other: &&Cell| {
                        outline
                            .tables()
                            .any(|name| lexer::same_name(name, &other.id))
                    };
                    for other in self.cells[..at]
                        .iter()
                        .filter(|other| other.gives_table())
                        .filter(named)
                    {
                        links
                            .others
                            .push((other.id.clone(), self.earlier(&other.id, at)?));
                    }
                }
                _ => {}
            }
        }
        Ok(links)
    }
}
