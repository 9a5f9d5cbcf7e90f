//! A finished cell: its table, its result, and its place in the lineage.

use crate::fitted::{Assign, Fitted};
use crate::kept::{Kept, Other, Stage};
use crate::lineage::{Derivation, Edge, Key, Lineage, Node, Replay, Trees};
use crate::made::Made;
use crate::sampled::{Coverage, Sampled};
use crate::trained::Trained;
use notebook::format::{listed, shortened};
use notebook::result::{CellResult, Note};
use notebook::steps::{Makes, Reads, Role, Rows};
use notebook::{Cell, Result};
use std::collections::BTreeMap;
use std::rc::Rc;
use table::sketch::sketches;
use table::{Column, Footprint, Origin, Parent, Reach, Table};

/// A text can quote the first row of a table that is no larger than this.
const MOST_QUOTED_ROWS: usize = 1000;
const MOST_QUOTED_COLUMNS: usize = 40;

/// A finished cell.
pub struct Output {
    pub table: Table,
    shown: Option<Table>,
    pub result: CellResult,
    pub lineage: Lineage,
    pub kept: Kept,
    pub model: Option<Rc<Trained>>,
    /// `None` unless it comes from only some of a file's rows.
    pub sampled: Option<Sampled>,
}

/// A table whose columns know their place among those that a step is given. `position` is 0 for its
/// input.
pub fn traced(table: &Table, position: usize) -> Table {
    let mut table = table.clone();
    for (at, column) in table.columns.iter_mut().enumerate() {
        column.traits.origin = Origin::Given(Parent {
            table: position,
            column: at,
            reach: Reach::Own,
        });
    }
    if let Some(marks) = &mut table.is_test {
        marks.traits.origin = Origin::Untraced;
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
            shown,
            coverage,
            ..
        } = made;
        let sampled = self.marked(coverage, &mut result);
        result
            .notes
            .extend(self.overwritten(&node, &result.written));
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
            shown,
            result,
            lineage,
            kept,
            model,
            sampled,
        })
    }

    /// The sample that the result comes from, if any, which it then tells of.
    fn marked(&self, coverage: Coverage, result: &mut CellResult) -> Option<Sampled> {
        let sampled = match coverage {
            Coverage::All => return None,
            Coverage::Sample(sampled) => sampled,
            Coverage::AsGiven => {
                let given = self.inputs.iter().find_map(|input| input.sampled.clone())?;
                result.notes.insert(0, given.warning());
                Sampled {
                    stream: None,
                    ..given
                }
            }
        };
        result.summary.insert_str(0, "Sample: ");
        Some(sampled)
    }

    /// A warning if a name that nobody chose was taken already.
    fn overwritten(&self, node: &Node, written: &[String]) -> Option<Note> {
        let is_automatic = match node.effect.makes {
            Makes::Suffixed(_) => true,
            Makes::Named(_) => self.cell.settings.get("name").is_none_or(|name| name == ""),
            _ => false,
        };
        let input = &self.inputs.first().filter(|_| is_automatic)?.table;
        let lost: Vec<&String> = written
            .iter()
            .filter(|name| input.find(name).is_some() && !node.reads.contains(name))
            .collect();
        lost.first()?;
        Some(Note::warning(format!(
            "The table already had {}, which this step replaced. To keep both, rename one.",
            listed(&lost, 4)
        )))
    }

    fn node(&self, made: &Made) -> Result<Node> {
        let effect = self.cell.read()?.effect();
        let replay = match effect.rows {
            _ if self.cell.role() != Role::Flow => Replay::Start,
            _ if made.fitted.is_some() => Replay::Apply,
            Rows::Picks | Rows::Reorders | Rows::Splits | Rows::Appends | Rows::Mends => {
                Replay::Skip
            }
            Rows::Brings | Rows::Keeps | Rows::LooksAcross | Rows::Matches | Rows::Combines => {
                Replay::Start
            }
        };
        let trees = match (&made.fitted, &made.query) {
            (Some(Fitted::Assign(Assign::Formulas(all))), _) => Trees::Assignments(all.clone()),
            (_, Some(query)) => Trees::Query(query.clone()),
            _ if !made.tests.is_empty() => Trees::Tests(made.tests.clone()),
            _ => made.test.clone().map_or(Trees::None, Trees::Test),
        };
        let reads = match self.inputs.first() {
            Some(input) => self.cell.reads(&input.result.columns)?,
            None => vec![],
        };
        // A query leaves what it picked by on the marks of its split.
        let picks_by = match (effect.rows, &made.table.is_test) {
            (Rows::Picks, _) if effect.reads != Reads::Pattern => edges_to(&reads, Reach::Own),
            (_, Some(marks)) => marks
                .traits
                .origin
                .parents()
                .iter()
                .map(|parent| self.edge(parent))
                .collect(),
            (_, None) => vec![],
        };
        let reach = match (effect.rows, self.inputs.first()) {
            (Rows::Combines | Rows::LooksAcross, Some(input)) if made.query.is_none() => {
                input.table.reach()
            }
            _ => Reach::Own,
        };
        Ok(Node {
            key: self.key,
            test_rows: made.table.test_rows(),
            picks_by,
            step: self.cell.step.clone(),
            heading: self.cell.heading(),
            splits: made.table.is_test.is_some()
                && (replay == Replay::Start || effect.rows == Rows::Splits),
            tables: self
                .inputs
                .iter()
                .map(|input| input.lineage.last().key)
                .collect(),
            columns: self.derivations(&made.table, &edges_to(&reads, reach), replay),
            effect,
            replay,
            reads,
            trees,
        })
    }

    fn edge(&self, parent: &Parent) -> Edge {
        let table = &self.inputs[parent.table].table;
        Edge {
            table: parent.table,
            column: table.columns[parent.column].name.as_str().into(),
            reach: if parent.reach == Reach::All {
                table.reach()
            } else {
                parent.reach
            },
        }
    }

    /// A column that does not say where it came from has the edges `all_read`.
    fn derivations(
        &self,
        table: &Table,
        all_read: &[Edge],
        replay: Replay,
    ) -> BTreeMap<String, Derivation> {
        let edge = |parent: &Parent| self.edge(parent);
        let mut derivations = BTreeMap::new();
        for column in &table.columns {
            let derivation = match &column.traits.origin {
                Origin::Given(parent)
                    if replay != Replay::Start
                        && parent.table == 0
                        && *edge(parent).column == column.name =>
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
                    from: all_read.to_vec(),
                    is_copy: false,
                },
            };
            derivations.insert(column.name.clone(), derivation);
        }
        derivations
    }
}

fn edges_to(columns: &[String], reach: Reach) -> Vec<Edge> {
    let edge = |name: &String| Edge {
        table: 0,
        column: name.as_str().into(),
        reach,
    };
    columns.iter().map(edge).collect()
}

/// Tells the page what it needs to know of a table without seeing its rows.
fn describe(table: &Table, result: &mut CellResult) {
    result.rows = table.rows;
    result.columns = table.schema();
    result.is_split = table.is_test.is_some();
    result.sketches = sketches(table);
    if result.figures.is_empty() && (1..=MOST_QUOTED_ROWS).contains(&table.rows) {
        let figure = |column: &Column| {
            (
                column.name.clone(),
                shortened(&column.formatted().shown(0), 200),
            )
        };
        result.figures = table
            .columns
            .iter()
            .take(MOST_QUOTED_COLUMNS)
            .map(figure)
            .collect();
    }
    result.split_marker = table
        .columns
        .iter()
        .find(|column| column.traits.marks_split)
        .map(|column| column.name.clone());
    for column in &table.columns {
        result
            .orders
            .extend(column.own_order().map(|order| (column.name.clone(), order)));
        if !column.details.is_empty() {
            result
                .details
                .push((column.name.clone(), column.details.clone()));
        }
    }
}

impl Output {
    /// Its table, with any totals.
    pub fn shown(&self) -> &Table {
        self.shown.as_ref().unwrap_or(&self.table)
    }

    /// The memory that it holds, with what it keeps for replays.
    pub fn footprint(&self) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add_table(&self.table);
        footprint.add_table(self.shown());
        self.kept.weigh(&mut footprint);
        if let Some(model) = &self.model {
            model.weigh(&mut footprint);
        }
        footprint
    }
}
