//! What a step's translation can see.

use crate::block::{INPUT, Translation};
use notebook::expr::Expr;
use notebook::links::Links;
use notebook::natural::Collation;
use notebook::result::CellResult;
use notebook::schema::Columns;
use notebook::steps::spec;
use notebook::{Cell, ColumnInfo, Kind, Notebook, Result, refuse};
use recipe::lineage::{Lineage, Node, Trees};

/// The notebook as it ran, and the cells that have been translated so far.
pub struct Cells<'a> {
    pub notebook: &'a Notebook,
    pub results: &'a [CellResult],
    pub lineages: &'a [Option<Lineage>],
    /// Each cell's variable.
    pub names: Vec<String>,
    pub translations: Vec<Translation>,
}

impl Cells<'_> {
    /// The position of the cell that a step of a lineage stands for. Of twins, it is the first.
    pub fn position(&self, node: &Node) -> usize {
        let is_it = |lineage: &Option<Lineage>| {
            lineage
                .as_ref()
                .is_some_and(|own| own.last().key == node.key)
        };
        self.lineages
            .iter()
            .position(is_it)
            .expect("a lineage is made of the notebook's cells")
    }
}

/// What a step's translation can see.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub cells: &'a Cells<'a>,
    pub lineage: &'a Lineage,
    pub at: usize,
    /// The cell's variable, which also starts the names of those that it learns.
    pub name: &'a str,
    pub result: &'a CellResult,
    pub input: &'a CellResult,
    pub input_at: usize,
    pub others: &'a [(String, usize)],
}

impl<'a> Context<'a> {
    /// That of the cell at a position.
    pub fn new(cells: &'a Cells<'a>, at: usize, links: &'a Links) -> Result<Self> {
        let Some(lineage) = &cells.lineages[at] else {
            refuse!("It has not run.")
        };
        let input_at = links.input.unwrap_or(at);
        Ok(Self {
            cells,
            lineage,
            at,
            name: cells.names[at].trim_end_matches("df"),
            result: &cells.results[at],
            input: &cells.results[input_at],
            input_at,
            others: &links.others,
        })
    }

    /// The position of the one other table or model that the step reads.
    pub fn other(&self) -> usize {
        let (_, at) = self.others[0];
        at
    }

    /// The input's columns that a setting picks.
    pub fn chosen(&self, columns: &Columns) -> Result<Vec<ColumnInfo>> {
        let mut chosen = columns.among(&self.input.columns)?;
        chosen.retain(|column| {
            !matches!(columns, Columns::Every(accepts) if accepts.id() != "all")
                || Some(&column.name) != self.input.split_marker.as_ref()
        });
        Ok(chosen)
    }

    /// Their names.
    pub fn names(&self, columns: &Columns) -> Result<Vec<String>> {
        Ok(self
            .chosen(columns)?
            .into_iter()
            .map(|column| column.name)
            .collect())
    }

    /// The names of those that are numbers.
    pub fn numeric_names(&self, columns: &Columns) -> Result<Vec<String>> {
        Ok(self
            .chosen(columns)?
            .into_iter()
            .filter(|column| column.kind.is_numeric())
            .map(|column| column.name)
            .collect())
    }

    /// The conditions of the step's statistics or checks.
    pub fn tests(&self) -> &'a [Expr] {
        match &self.lineage.last().trees {
            Trees::Tests(tests) => tests,
            _ => &[],
        }
    }

    /// The column of sampling weights, if the step has one.
    pub fn weight(&self) -> Option<&'a str> {
        let cell = &self.cells.notebook.cells[self.at];
        let takes_one = (spec(&cell.step)?.fields)()
            .iter()
            .any(|field| field.key == "weight");
        cell.settings
            .get("weight")?
            .as_str()
            .filter(|name| takes_one && !name.is_empty())
    }

    /// The code for the rows that a step may learn from.
    pub fn learning_rows(&self) -> String {
        if self.input.is_split {
            format!("training({INPUT})")
        } else {
            INPUT.into()
        }
    }

    fn collation(&self, name: &str) -> Option<&Collation> {
        let found = self
            .result
            .collations
            .iter()
            .find(|(column, _)| column == name);
        found.map(|(_, collation)| collation)
    }

    /// A text column's values, if it has an order of its own or is a sequence such as the months.
    pub fn order(&self, name: &str) -> Option<&[String]> {
        match self.collation(name) {
            Some(Collation::Listed(order)) => Some(order),
            _ => self.input.order_of(name),
        }
    }

    /// Whether a column sorts by its plain values, and text by its code points.
    pub fn sorts_plainly(&self, name: &str) -> bool {
        self.collation(name).is_none() && self.order(name).is_none()
    }

    /// The type of one of the input's columns.
    pub fn kind_of(&self, name: &str) -> Option<Kind> {
        let found = self.input.columns.iter().find(|column| column.name == name);
        found.map(|column| column.kind)
    }

    /// The cell, as the notebook has it.
    pub fn cell(&self) -> &'a Cell {
        &self.cells.notebook.cells[self.at]
    }
}
