//! How tables came to be: a graph of the steps that ran, which holds no rows.

use notebook::expr::{Assignment, Expr};
use notebook::plan::Plan;
use notebook::steps::{Effect, Rows};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use table::Reach;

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
    pub reach: Reach,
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
    Query(Box<Plan>),
    /// What a filter keeps rows by.
    Test(Expr),
    /// The conditions of a summary's statistics, or of checks.
    Tests(Vec<Expr>),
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
    /// The number of its table's test rows. `None` if that is not split.
    pub test_rows: Option<usize>,
    /// The columns by whose values it chose the rows that stay.
    pub picks_by: Vec<Edge>,
}

impl Node {
    /// The position of the table whose rows are still its own, unless it made new ones.
    pub fn rows_from(&self) -> Option<usize> {
        if matches!(self.trees, Trees::Query(_)) {
            let edges = self
                .columns
                .values()
                .flat_map(|derivation| &derivation.from);
            return edges
                .filter(|edge| edge.reach == Reach::Own)
                .map(|edge| edge.table)
                .min();
        }
        match self.effect.rows {
            Rows::Brings | Rows::Combines => None,
            _ => Some(0),
        }
    }
}

/// A column, as one step made it.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub node: &'a Node,
    pub name: &'a str,
    pub from: &'a [Edge],
}

impl<'a> Version<'a> {
    /// What tells it from every other.
    pub fn id(self) -> (Key, &'a str) {
        (self.node.key, self.name)
    }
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

    /// The same without the formulas and the tests that its steps evaluated, which hold values of
    /// the data. Replays do not need them.
    pub fn bare(&self) -> Self {
        let bare = |(key, node): (&Key, &Rc<Node>)| {
            let trees = match &node.trees {
                Trees::Query(_) => node.trees.clone(),
                _ => Trees::None,
            };
            (
                *key,
                Rc::new(Node {
                    trees,
                    ..Node::clone(node)
                }),
            )
        };
        Self {
            graph: Rc::new(Graph {
                nodes: self.graph.nodes.iter().map(bare).collect(),
            }),
            end: self.end,
        }
    }

    /// That of an earlier step.
    pub fn at(&self, node: &Node) -> Self {
        Self {
            graph: self.graph.clone(),
            end: node.key,
        }
    }

    /// As [`Self::path`], but on through the joins, queries and models that keep the rows.
    pub fn trunk(&self) -> Vec<&Node> {
        self.trunk_of(self.end)
    }

    /// The trunk of an earlier step.
    pub fn trunk_of(&self, key: Key) -> Vec<&Node> {
        let mut node = self.node(key);
        let mut trunk = vec![node];
        while let Some(input) = node.rows_from().and_then(|at| node.tables.get(at)) {
            node = self.node(*input);
            trunk.push(node);
        }
        trunk.reverse();
        trunk
    }

    /// One of the table's columns, as it was last made.
    pub fn version(&self, column: &str) -> Option<Version<'_>> {
        self.version_at(self.end, column)
    }

    /// The column at the far end of one of a step's edges.
    pub fn parent(&self, node: &Node, edge: &Edge) -> Option<Version<'_>> {
        self.version_at(node.tables[edge.table], &edge.column)
    }

    fn version_at(&self, key: Key, column: &str) -> Option<Version<'_>> {
        let mut node = self.node(key);
        loop {
            if let Some((name, Derivation { from, .. })) = node.columns.get_key_value(column) {
                return Some(Version { node, name, from });
            }
            node = self.node(*node.tables.first()?);
        }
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
        let at_the_start = traced.filter(|(node, _)| node.replay == Replay::Start);
        notebook::sorting::distinct(at_the_start.map(|(_, name)| name))
    }
}
