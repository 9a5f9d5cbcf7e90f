//! One run of a plan: its parts, its nodes and their expressions.

use crate::rows::Rows;
use notebook::expr::{Expr, Holds, Slot};
use notebook::plan::{Made, Node, Op, Plan, Source};
use notebook::{Problem, Result, refuse};
use query::{Bound, Remarks};
use std::rc::Rc;
use table::limits::{fits, table_fits};
use table::ops::join::stack;
use table::ops::split::stacked_marks;
use table::{Column, Footprint, Table, Value};

/// What matters of a node's rows to the one above it.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// They must come in the order that the query's tables give them, as it lists those.
    Order,
    Rows,
    /// Only which values the column with this id has.
    Presence(u32),
}

impl Need {
    /// For the input of a node that looks at each row.
    pub fn passed_on(self) -> Self {
        if self == Self::Order {
            self
        } else {
            Self::Rows
        }
    }
}

pub struct Run<'a> {
    source: Rc<str>,
    tables: &'a [&'a Table],
    pub remarks: &'a Remarks,
    parts: Vec<Rows>,
    /// That of each correlated subquery that is being worked out.
    pub domains: Vec<Rows>,
    /// Every column that has been read so far.
    pub seen: Vec<Column>,
}

fn reads_part(node: &Node, part: usize) -> bool {
    matches!(node.op, Op::Read(Source::Part(at), _) if at == part)
        || node.inputs.iter().any(|input| reads_part(input, part))
}

impl<'a> Run<'a> {
    pub fn new(source: &str, tables: &'a [&'a Table], remarks: &'a Remarks) -> Self {
        Self {
            source: source.into(),
            tables,
            remarks,
            parts: vec![],
            domains: vec![],
            seen: vec![],
        }
    }

    pub fn plan(&mut self, plan: &Plan) -> Result<Rows> {
        let (mut given, mut held) = (Footprint::default(), Footprint::default());
        for table in self.tables {
            given.add_table(table);
        }
        for (at, part) in plan.parts.iter().enumerate() {
            // The next part may need as much again, twice over.
            let size = 2.0 * held.bytes_outside(&given) as f64;
            fits(
                size,
                "The parts of WITH",
                "Filter them, or break the query into steps.",
            )?;
            let mut later = plan.parts[at..].iter().flatten().chain([&plan.root]);
            let rows = match part {
                Some(node) if later.any(|later| reads_part(later, at)) => {
                    self.node(node, Need::Order)?
                }
                Some(node) => self.node(node, Need::Rows)?,
                None => Rows::default(),
            };
            held.add_table(&rows.table);
            self.parts.push(rows);
        }
        self.node(&plan.root, Need::Order)
    }

    pub fn node(&mut self, Node { op, inputs }: &Node, need: Need) -> Result<Rows> {
        match op {
            Op::Read(source, columns) => Ok(self.read(*source, columns)),
            Op::Product { tests, is_told } => self.product(inputs, tests, *is_told, need),
            Op::Join {
                kind,
                tests,
                is_told,
            } => self.join(inputs, *kind, tests, *is_told, need),
            Op::Apply {
                keys,
                number,
                gives,
            } => self.apply(inputs, keys, number, gives, need),
            Op::Project(all) => self.project(&inputs[0], all, need),
            Op::Group { keys, measures } => self.group(&inputs[0], keys, measures, need),
            Op::Window(calls) => self.windows(&inputs[0], calls),
            Op::Stack(columns) => self.stack(inputs, columns, need),
            Op::Top {
                order,
                per,
                limit,
                offset,
            } => self.top(&inputs[0], order, per, [offset, limit], need),
        }
    }

    fn read(&mut self, source: Source, columns: &[(u32, Slot)]) -> Rows {
        let (table, known) = match source {
            Source::Table(at) => (self.tables[at], None),
            Source::Part(at) => (&self.parts[at].table, Some(&self.parts[at])),
            Source::Domain => {
                let domain = self.domains.last().expect("a subquery has its domain");
                (&domain.table, Some(domain))
            }
        };
        let mut rows = Rows {
            ids: vec![],
            table: table.with_columns(vec![]),
        };
        for (id, slot) in columns {
            rows.add(
                slot,
                table.columns[known.map_or(*id as usize, |known| known.position(*id))].clone(),
            );
        }
        if !self.domains.is_empty() && source != Source::Domain {
            self.seen.extend(rows.table.columns.iter().cloned());
        }
        rows
    }

    /// Stops as soon as the columns that have been computed are too large together.
    fn project(&mut self, input: &Node, all: &[Made], need: Need) -> Result<Rows> {
        let input = self.node(input, need)?;
        let (mut rows, mut bytes) = (input.bare(), 0.0);
        for (slot, expr) in all {
            let column = self.evaluate(expr, &input)?;
            if !matches!(expr, Expr::Slot(_)) {
                let mut own = Footprint::default();
                own.add_columns([&column]);
                bytes += own.bytes() as f64;
                fits(
                    bytes,
                    "What the query computes",
                    "Select fewer columns, or filter the rows first.",
                )?;
            }
            rows.add(slot, column);
        }
        Ok(rows)
    }

    fn stack(
        &mut self,
        inputs: &[Node],
        columns: &[(Slot, Vec<Slot>)],
        need: Need,
    ) -> Result<Rows> {
        let (mut parts, mut rows) = (vec![], Rows::default());
        for input in inputs {
            let part = self.node(input, need.passed_on())?;
            let count = rows.count() as f64 + part.count() as f64;
            table_fits(
                count,
                columns.len().max(1),
                "The union",
                "Filter its parts first.",
            )?;
            rows.table.is_test = stacked_marks([&rows.table, &part.table]);
            rows.table.rows += part.count();
            parts.push(part);
        }
        for (slot, each) in columns {
            let all = Vec::from_iter(
                parts
                    .iter()
                    .zip(each)
                    .map(|(part, slot)| part.column(slot).clone()),
            );
            let Some(stacked) = stack(&all) else {
                let mut typed = all
                    .iter()
                    .filter(|column| column.missing_count() < column.len());
                let top = typed.next().unwrap_or(&all[0]);
                let clashes = |other: &&Column| stack(&[top.clone(), (*other).clone()]).is_none();
                let other = all.iter().find(clashes).unwrap_or(top);
                let message = format!(
                    "UNION puts “{}” ({}) above “{}” ({}). Convert one with CAST.",
                    top.name, top.kind, other.name, other.kind
                );
                return Err(self.problem(slot, &message));
            };
            rows.add(slot, stacked);
        }
        Ok(rows)
    }

    /// A problem, at the place where the query names a column.
    pub fn problem(&self, slot: &Slot, message: &str) -> Problem {
        slot.place.problem(&self.source, message)
    }

    pub fn bind(&self, expr: &Expr, rows: &Rows) -> Result<Bound> {
        let supply = |expr: &Expr| {
            let Expr::Slot(slot) = expr else {
                refuse!("{expr} cannot stand here.");
            };
            Ok(match slot.holds {
                Holds::Rows => Bound::Column(rows.position(slot.id)),
                Holds::List(part) => Bound::Constant(self.parts[part].column(slot).clone()),
                Holds::Constant(part) => match self.parts[part].count() {
                    0 | 1 => Bound::Constant(self.parts[part].column(slot).take_or_missing(&[0])),
                    count => {
                        return Err(self.problem(
                            slot,
                            &format!("This subquery must give one row, and gives {count}."),
                        ));
                    }
                },
            })
        };
        query::bind(expr, &self.source, &supply, self.remarks)
    }

    /// A value for every row.
    pub fn evaluate(&self, expr: &Expr, rows: &Rows) -> Result<Column> {
        self.bind(expr, rows)?.evaluate(&rows.table)
    }

    pub fn each<'e>(
        &self,
        all: impl IntoIterator<Item = &'e Expr>,
        rows: &Rows,
    ) -> Result<Vec<Column>> {
        all.into_iter()
            .map(|expr| self.evaluate(expr, rows))
            .collect()
    }

    /// The one value of an expression that reads no row. `None` if it reads some.
    pub fn constant(&self, expr: &Expr) -> Result<Option<Column>> {
        let is_constant = crate::rows::read_by(expr).is_empty();
        is_constant
            .then(|| self.evaluate(expr, &Rows::blank(1)))
            .transpose()
    }

    /// A constant whole number, from `least` up. `rule` is what to say of anything else.
    pub fn whole(&self, expr: &Expr, least: i64, rule: &str) -> Result<i64> {
        match self.constant(expr)?.as_ref().map(|value| value.get(0)) {
            Some(Value::Integer(whole)) if whole >= least => Ok(whole),
            _ => refuse!("{rule}"),
        }
    }

    /// Does some work, unless that fails or has something to remark on.
    pub fn quietly<T>(&self, work: impl FnOnce() -> Result<T>) -> Option<T> {
        let said = self.remarks.count();
        let done = work().ok().filter(|_| self.remarks.count() == said);
        self.remarks.keep(said);
        done
    }
}
