//! Every kind of fitted step.

use super::fences::Fence;
use super::{calendar, categories, fill, window};
use crate::fitted::bins::Bins;
use crate::fitted::categories::Levels;
use crate::fitted::fill::{Donors, FillValues};
use crate::fitted::join::LookUp;
use crate::fitted::scale::{ColumnScaler, Components};
use crate::fitted::text::{CommonValues, Spellings};
use crate::words::Vocabulary;
use notebook::expr::Assignment;
use notebook::schema::Accepts::Textual;
use notebook::steps::Window;
use notebook::{Kind, Result};
use query::Remarks;
use serde::{Deserialize, Serialize};
use table::ops::categories::Categories;
use table::parse::convert::{Style, converted};
use table::{Column, Footprint, Reach, Table};

/// A step that keeps the rows, with all that it learned.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Fitted {
    Assign(Assign),
    /// Keeps these columns, in this order.
    Select(Vec<String>),
    Rename(Vec<Rename>),
    OneHot(Vec<Categories>),
    Components(Components),
    LookUp(Box<LookUp>),
}

/// A fitted step that adds or replaces columns, and leaves the others alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Assign {
    Formulas(Vec<Assignment>),
    Convert(Vec<Conversion>),
    FillValues(FillValues),
    FillPrevious {
        columns: Vec<String>,
        per: Vec<String>,
    },
    FillFromNeighbours(Donors),
    Bins(Bins),
    Cap(Vec<Fence>),
    Flag(Vec<Fence>),
    MergeRare(Vec<CommonValues>),
    MergeSpellings(Vec<Spellings>),
    Window {
        step: Box<Window>,
        /// Whether text sorts as a person would sort it.
        naturally: bool,
    },
    CategoryIndex(Vec<Categories>),
    Ordinal(Vec<Levels>),
    Order {
        column: String,
        first: Vec<String>,
    },
    Scale(Vec<ColumnScaler>),
    Words(Vocabulary),
}

/// A column's old and new name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rename {
    pub old: String,
    pub new: String,
}

/// A column's new type, and how its text is read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Conversion {
    pub column: String,
    pub to: Kind,
    pub style: Style,
}

impl Fitted {
    /// The table after the step.
    pub fn apply(&self, table: &Table) -> Result<Table> {
        match self {
            Self::Assign(assign) => Ok(table.with_set(assign.columns(table)?)),
            Self::Select(names) => {
                Ok(table.with_columns(table.named(names)?.into_iter().cloned().collect()))
            }
            Self::Rename(renames) => {
                let mut table = table.clone();
                for column in &mut table.columns {
                    if let Some(rename) = renames.iter().find(|rename| rename.old == column.name) {
                        column.name.clone_from(&rename.new);
                    }
                }
                Ok(table)
            }
            Self::OneHot(all) => categories::one_hot(all, table),
            Self::Components(components) => components.apply(table),
            Self::LookUp(look_up) => look_up.apply(table),
        }
    }

    /// Whether its values depend on the order in which the rows stand.
    pub fn depends_on_order(&self) -> bool {
        match self {
            Self::Assign(Assign::Window { step, .. }) => {
                step.order.is_empty()
                    && !step.function.follows_the_calendar()
                    && window::reach(step.function) != Reach::All
            }
            other => matches!(other, Self::Assign(Assign::FillPrevious { .. })),
        }
    }

    /// Counts what it holds that can grow with the number of rows.
    pub fn weigh(&self, footprint: &mut Footprint) {
        match self {
            Self::OneHot(all) | Self::Assign(Assign::CategoryIndex(all)) => {
                for categories in all {
                    footprint.add_columns([&categories.known]);
                    footprint.add(categories, size_of_texts(&categories.labels));
                }
            }
            Self::LookUp(look_up) => footprint.add_table(&look_up.table),
            Self::Assign(Assign::FillValues(fill)) => {
                footprint.add_columns(fill.keys.iter().chain(&fill.values))
            }
            Self::Assign(Assign::FillFromNeighbours(donors)) => {
                footprint.add(donors, donors.bytes())
            }
            Self::Assign(Assign::MergeRare(all)) => {
                for common in all {
                    footprint.add(common, size_of_texts(&common.values));
                }
            }
            Self::Assign(Assign::MergeSpellings(all)) => {
                for spellings in all {
                    footprint.add(
                        spellings,
                        size_of_texts(spellings.usual.keys().chain(spellings.usual.values())),
                    );
                }
            }
            Self::Select(_)
            | Self::Rename(_)
            | Self::Components(_)
            | Self::Assign(
                Assign::Formulas(_)
                | Assign::Convert(_)
                | Assign::FillPrevious { .. }
                | Assign::Bins(_)
                | Assign::Cap(_)
                | Assign::Flag(_)
                | Assign::Window { .. }
                | Assign::Ordinal(_)
                | Assign::Order { .. }
                | Assign::Scale(_)
                | Assign::Words(_),
            ) => {}
        }
    }
}

fn size_of_texts<'a>(texts: impl IntoIterator<Item = &'a String>) -> usize {
    texts
        .into_iter()
        .map(|text| size_of::<String>() + text.capacity())
        .sum()
}

impl Assign {
    /// The columns that it makes of a table.
    pub fn columns(&self, table: &Table) -> Result<Vec<Column>> {
        match self {
            Self::Formulas(all) => evaluated(all, table, &Remarks::default()),
            Self::Convert(all) => all
                .iter()
                .map(|each| converted(table.column(&each.column)?, each.to, each.style, false))
                .collect(),
            Self::FillValues(fill) => fill.columns(table),
            Self::FillPrevious { columns, per } => fill::from_previous(columns, per, table),
            Self::FillFromNeighbours(donors) => donors.columns(table),
            Self::Words(vocabulary) => vocabulary.columns(table),
            Self::Bins(bins) => Ok(vec![bins.column(table)?]),
            Self::Cap(all) => all.iter().map(|fence| fence.capped(table)).collect(),
            Self::Flag(all) => all.iter().map(|fence| fence.flags(table)).collect(),
            Self::MergeRare(all) => all.iter().map(|each| each.column(table)).collect(),
            Self::MergeSpellings(all) => all.iter().map(|each| each.column(table)).collect(),
            Self::Window { step, .. } if step.function.follows_the_calendar() => {
                calendar::columns(step, table)
            }
            Self::Window { step, naturally } => {
                window::columns(step, &table.sorting_naturally(*naturally))
            }
            Self::CategoryIndex(all) => all
                .iter()
                .map(|each| categories::numbered(each, table))
                .collect(),
            Self::Order { column, first } => {
                Ok(vec![table.typed(column, Textual)?.ordered_as(first)])
            }
            Self::Ordinal(all) => all.iter().map(|each| each.column(table)).collect(),
            Self::Scale(all) => all.iter().map(|each| each.column(table)).collect(),
        }
    }
}

/// The columns that some formulas make of a table.
pub fn evaluated(all: &[Assignment], table: &Table, remarks: &Remarks) -> Result<Vec<Column>> {
    let one = |Assignment { name, formula }: &Assignment| {
        let mut column = query::evaluate_remarking(formula, table, remarks)?.named(name);
        column.traits.untyped = false;
        column.traits.marks_split = false;
        column.details.label.clear();
        Ok(column)
    };
    all.iter().map(one).collect()
}
