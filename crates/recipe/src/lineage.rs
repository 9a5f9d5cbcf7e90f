//! How tables came to be: a graph of the steps that ran, which holds no rows.

use notebook::expr::{Assignment, Query};
use notebook::steps::Effect;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Names one run of a step: a hash of its settings and of all that it read.
pub type Key = u64;

/// What scoring new rows must do about a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Replay {
    /// It makes a new table, which new rows must already resemble.
    Start,
    /// It leaves the columns as they are.
    Skip,
    /// Its fitted form is applied.
    Apply,
}

/// A column of one of the tables that a step read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    /// A position in [`Node::tables`].
    pub table: usize,
    pub column: Rc<str>,
}

/// Where one column's values came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Derivation {
    pub from: Vec<Edge>,
    /// The values are the same, under another name or in another table.
    pub is_copy: bool,
}

/// The trees that a step evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Trees {
    None,
    Assignments(Vec<Assignment>),
    Query(Box<Query>),
}

/// One step, as it ran.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub key: Key,
    /// The step's id.
    pub step: String,
    pub heading: String,
    pub effect: Effect,
    pub replay: Replay,
    /// Its table is the first to have the present training and test rows.
    pub splits: bool,
    /// What it read: its input, then any other tables or models. Empty for a source.
    pub tables: Vec<Key>,
    /// The columns of its input that it read.
    pub reads: Vec<String>,
    /// By name. A column that is not here is the input's own.
    pub columns: BTreeMap<String, Derivation>,
    pub trees: Trees,
}

/// Steps by key. It has every step that any of its steps read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    nodes: BTreeMap<Key, Rc<Node>>,
}

impl Graph {
    /// All the steps behind any of these tables.
    pub fn of<'a>(lineages: impl IntoIterator<Item = &'a Lineage>) -> Self {
        let mut nodes = BTreeMap::new();
        for lineage in lineages {
            nodes.extend(
                lineage
                    .graph
                    .nodes
                    .iter()
                    .map(|(key, node)| (*key, node.clone())),
            );
        }
        Self { nodes }
    }
}

/// The steps behind one table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lineage {
    graph: Rc<Graph>,
    end: Key,
}

/// A table's path, parted at its latest split.
pub struct AroundSplit<'a> {
    /// Up to and including the split. With no split, the whole path.
    pub before: Vec<&'a Node>,
    pub after: Vec<&'a Node>,
}

/// How rows from elsewhere catch up with a table.
pub struct CatchUp<'a> {
    /// The last step that the rows have been through, or else the table's start, whose columns they
    /// must have.
    pub from: &'a Node,
    /// Whether they have been through it.
    pub is_shared: bool,
    /// The steps that remain, in order.
    pub steps: Vec<&'a Node>,
}

impl Lineage {
    /// That of the table which `node` made. `inputs` are those of [`Node::tables`].
    pub fn new<'a>(node: Node, inputs: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut graph, end) = (Graph::of(inputs), node.key);
        graph.nodes.insert(end, node.into());
        Self {
            graph: graph.into(),
            end,
        }
    }

    /// That of a step in a graph, if it is there.
    pub fn within(graph: &Rc<Graph>, end: Key) -> Option<Self> {
        if graph.nodes.contains_key(&end) {
            Some(Self {
                graph: graph.clone(),
                end,
            })
        } else {
            None
        }
    }

    fn node(&self, key: Key) -> &Node {
        &self.graph.nodes[&key]
    }

    /// The step that made the table.
    pub fn last(&self) -> &Node {
        self.node(self.end)
    }

    /// That of one of the tables that the last step read, by its position in [`Node::tables`].
    pub fn of_input(&self, position: usize) -> Option<Self> {
        Self::within(&self.graph, *self.last().tables.get(position)?)
    }

    /// The steps from where the table started to here, each the input of the next.
    pub fn path(&self) -> Vec<&Node> {
        let mut node = self.last();
        let mut path = vec![node];
        while node.replay != Replay::Start {
            node = self.node(node.tables[0]);
            path.push(node);
        }
        path.reverse();
        path
    }

    /// The path, parted at its latest split.
    pub fn around_split(&self) -> AroundSplit<'_> {
        let mut before = self.path();
        let split = before.iter().rposition(|node| node.splits);
        let after = before.split_off(split.map_or(before.len(), |at| at + 1));
        AroundSplit { before, after }
    }

    /// What rows with the lineage `theirs`, or with none, must go through to be like this table's.
    pub fn catch_up(&self, theirs: Option<&Self>) -> CatchUp<'_> {
        let (mut path, theirs) = (self.path(), theirs.map(Self::path).unwrap_or_default());
        let shared = path
            .iter()
            .zip(theirs)
            .take_while(|(own, other)| own.key == other.key)
            .count();
        let steps = path.split_off(shared.max(1));
        CatchUp {
            from: path[path.len() - 1],
            is_shared: shared > 0,
            steps,
        }
    }

    /// Every step that made a column or one that it comes from, with the column's name there.
    /// It follows the edges that `follows` allows, through joins, groups and queries.
    pub fn trace<'a>(
        &'a self,
        column: &'a str,
        follows: impl Fn(&Node, &Edge) -> bool,
    ) -> Vec<(&'a Node, &'a str)> {
        let mut found = vec![];
        let mut seen = BTreeSet::new();
        let mut waiting = vec![(self.end, column)];
        while let Some((key, name)) = waiting.pop() {
            if !seen.insert((key, name)) {
                continue;
            }
            let node = self.node(key);
            let Some(derivation) = node.columns.get(name) else {
                waiting.extend(node.tables.first().map(|input| (*input, name)));
                continue;
            };
            found.push((node, name));
            for edge in derivation.from.iter().filter(|edge| follows(node, edge)) {
                waiting.push((node.tables[edge.table], &edge.column));
            }
        }
        found
    }

    /// The columns at the start of the path that a column is made from.
    pub fn sources<'a>(&'a self, column: &'a str) -> BTreeSet<&'a str> {
        let along_the_path =
            |node: &Node, edge: &Edge| node.replay != Replay::Start && edge.table == 0;
        let traced = self.trace(column, along_the_path).into_iter();
        traced
            .filter(|(node, _)| node.replay == Replay::Start)
            .map(|(_, name)| name)
            .collect()
    }
}
