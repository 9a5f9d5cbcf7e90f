//! What a column is made from, and through which rows.

use recipe::lineage::{Edge, Key, Lineage, Node, Version};
use std::collections::{BTreeMap, BTreeSet};
use table::Reach;

/// Columns, each as one step made it.
pub type Columns<'a> = BTreeSet<(Key, &'a str)>;

/// How a value draws on one of its ancestors. The later, the worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Via {
    ItsRow,
    TrainingRows,
    AllRows,
}

/// The columns that fix a column's value, row by row.
pub fn bases<'a>(lineage: &'a Lineage, column: &str) -> Columns<'a> {
    let (mut bases, mut seen) = (Columns::new(), Columns::new());
    let mut waiting = Vec::from_iter(lineage.version(column));
    while let Some(version) = waiting.pop() {
        if !seen.insert(version.id()) {
            continue;
        }
        let values: Vec<&Edge> = version
            .from
            .iter()
            .filter(|edge| edge.reach != Reach::Key)
            .collect();
        let is_row_by_row = version.node.rows_from().is_some()
            && values.iter().all(|edge| edge.reach == Reach::Own);
        if values.is_empty() || !is_row_by_row {
            bases.insert(version.id());
        } else {
            waiting.extend(
                values
                    .iter()
                    .filter_map(|edge| lineage.parent(version.node, edge)),
            );
        }
    }
    bases
}

/// All that a column is made from, but for what it takes from earlier rows alone.
pub struct Ancestry<'a> {
    pub columns: BTreeMap<(Key, &'a str), Via>,
    /// The steps that looked at every row for it, each with the table that it looked at.
    pub summaries: Vec<(&'a Node, Key)>,
}

impl<'a> Ancestry<'a> {
    pub fn of(lineage: &'a Lineage, column: Option<Version<'a>>) -> Self {
        let mut ancestry = Self {
            columns: BTreeMap::new(),
            summaries: vec![],
        };
        let mut waiting = Vec::from_iter(column.map(|version| (version, Via::ItsRow)));
        while let Some((version, via)) = waiting.pop() {
            if ancestry
                .columns
                .get(&version.id())
                .is_some_and(|known| *known >= via)
            {
                continue;
            }
            ancestry.columns.insert(version.id(), via);
            for edge in version.from {
                let step = match edge.reach {
                    Reach::Earlier => continue,
                    Reach::Own | Reach::Key | Reach::Nearby => Via::ItsRow,
                    Reach::Training => Via::TrainingRows,
                    Reach::All => {
                        ancestry
                            .summaries
                            .push((version.node, version.node.tables[edge.table]));
                        Via::AllRows
                    }
                };
                waiting.extend(
                    lineage
                        .parent(version.node, edge)
                        .map(|parent| (parent, via.max(step))),
                );
            }
        }
        ancestry
    }

    /// How it draws on these columns, if it draws on them all.
    pub fn covers(&self, bases: &Columns<'a>) -> Option<Via> {
        let each: Option<Vec<Via>> = bases
            .iter()
            .map(|base| self.columns.get(base).copied())
            .collect();
        each?.into_iter().max()
    }
}
