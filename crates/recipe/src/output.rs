//! A finished cell: its table, its result, and its place in the lineage.

use crate::fitted::{Assign, Fitted};
use crate::kept::{Kept, Other, Stage};
use crate::lineage::{Derivation, Edge, Key, Lineage, Node, Replay, Trees};
use crate::made::Made;
use crate::trained::Trained;
use notebook::result::CellResult;
use notebook::steps::{Role, Rows};
use notebook::{Cell, Result};
use std::collections::BTreeMap;
use std::rc::Rc;
use table::sketch::sketches;
use table::{Footprint, Origin, Parent, Table};

/// A finished cell.
pub struct Output {
    pub table: Table,
    pub result: CellResult,
    pub lineage: Lineage,
    pub kept: Kept,
    pub model: Option<Rc<Trained>>,
}

/// A table whose columns know their place among those that a step is given. `position` is 0 for its
/// input.
pub fn traced(table: &Table, position: usize) -> Table {
    let mut table = table.clone();
    for (at, column) in table.columns.iter_mut().enumerate() {
        column.traits.origin = Origin::Given(Parent {
            table: position,
            column: at,
        });
    }
    table
}

/// A cell whose step has just run on [`traced`] tables.
pub struct Finished<'a> {
    pub key: Key,
    pub cell: &'a Cell,
    /// What it read: its input, then the others.
    pub inputs: &'a [Rc<Output>],
    pub others: Vec<Other>,
}

impl Finished<'_> {
    /// Records what the step made.
    pub fn output(self, made: Made) -> Result<Output> {
        let node = self.node(&made)?;
        let Made {
            mut table,
            mut result,
            fitted,
            model,
            ..
        } = made;
        let lineage = Lineage::new(node, self.inputs.iter().map(|input| &input.lineage));
        let node = lineage.last();
        for column in table
            .columns
            .iter_mut()
            .filter(|column| node.columns.contains_key(&column.name))
        {
            column.traits.sources = lineage
                .sources(&column.name)
                .into_iter()
                .map(Rc::from)
                .collect();
        }
        describe(&table, &mut result);

        let mut kept = match node.replay {
            Replay::Start => Kept {
                start: table.clone().into(),
                split: None,
                stages: vec![],
            },
            Replay::Skip | Replay::Apply => {
                let mut kept = self.inputs[0].kept.clone();
                let others = if kept.split.is_some() {
                    self.others
                } else {
                    vec![]
                };
                kept.stages.push(
                    Stage {
                        key: self.key,
                        step: self.cell.read()?,
                        fitted,
                        others,
                    }
                    .into(),
                );
                kept
            }
        };
        if node.splits {
            kept.split = Some(table.clone().into());
        }
        Ok(Output {
            table,
            result,
            lineage,
            kept,
            model,
        })
    }

    fn node(&self, made: &Made) -> Result<Node> {
        let effect = self.cell.read()?.effect();
        let replay = match effect.rows {
            _ if self.cell.role() != Role::Flow => Replay::Start,
            _ if made.fitted.is_some() => Replay::Apply,
            Rows::Picks | Rows::Reorders | Rows::Splits | Rows::Appends => Replay::Skip,
            Rows::Brings | Rows::Keeps | Rows::LooksAcross | Rows::Matches | Rows::Combines => {
                Replay::Start
            }
        };
        let trees = match (&made.fitted, &made.query) {
            (Some(Fitted::Assign(Assign::Formulas(all))), _) => Trees::Assignments(all.clone()),
            (_, Some(query)) => Trees::Query(query.clone()),
            _ => Trees::None,
        };
        let reads = match self.inputs.first() {
            Some(input) => self.cell.reads(&input.result.columns)?,
            None => vec![],
        };
        Ok(Node {
            key: self.key,
            step: self.cell.step.clone(),
            heading: self.cell.heading(),
            splits: made.table.is_test.is_some()
                && (replay == Replay::Start || effect.rows == Rows::Splits),
            tables: self
                .inputs
                .iter()
                .map(|input| input.lineage.last().key)
                .collect(),
            columns: self.derivations(&made.table, &reads, replay),
            effect,
            replay,
            reads,
            trees,
        })
    }

    fn derivations(
        &self,
        table: &Table,
        reads: &[String],
        replay: Replay,
    ) -> BTreeMap<String, Derivation> {
        let name_of = |parent: &Parent| {
            self.inputs[parent.table].table.columns[parent.column]
                .name
                .as_str()
        };
        let edge = |parent: &Parent| Edge {
            table: parent.table,
            column: name_of(parent).into(),
        };
        let all_read: Vec<Edge> = reads
            .iter()
            .map(|name| Edge {
                table: 0,
                column: name.as_str().into(),
            })
            .collect();
        let mut derivations = BTreeMap::new();
        for column in &table.columns {
            let derivation = match &column.traits.origin {
                Origin::Given(parent)
                    if replay != Replay::Start
                        && parent.table == 0
                        && name_of(parent) == column.name =>
                {
                    continue;
                }
                Origin::Given(parent) => Derivation {
                    from: vec![edge(parent)],
                    is_copy: true,
                },
                Origin::Made(parents) => Derivation {
                    from: parents.iter().map(edge).collect(),
                    is_copy: false,
                },
                Origin::Untraced => Derivation {
                    from: all_read.clone(),
                    is_copy: false,
                },
            };
            derivations.insert(column.name.clone(), derivation);
        }
        derivations
    }
}

/// Tells the page what it needs to know of a table without seeing its rows.
fn describe(table: &Table, result: &mut CellResult) {
    result.rows = table.rows;
    result.columns = table.schema();
    result.is_split = table.is_test.is_some();
    result.sketches = sketches(table);
    result.split_marker = table
        .columns
        .iter()
        .find(|column| column.traits.marks_split)
        .map(|column| column.name.clone());
    for column in &table.columns {
        if let Some(texts) = column.dictionary()
            && texts.ordered
        {
            result.orders.push((
                column.name.clone(),
                texts.texts().map(String::from).collect(),
            ));
        }
    }
}

impl Output {
    /// The memory that it holds, with what it keeps for replays.
    pub fn footprint(&self) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add_table(&self.table);
        self.kept.weigh(&mut footprint);
        if let Some(model) = &self.model {
            model.weigh(&mut footprint);
        }
        footprint
    }
}
