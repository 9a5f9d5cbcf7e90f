//! A query's plan in pandas, with a statement for each operation.

use crate::columns::stored;
use crate::figures::{Values, summary};
use crate::formula::Formulas;
use crate::spelling::{assigned, dtypes, of, some};
use crate::windows;
use codegen::python::{column_name, dict, flag, list, names, text, texts};
use codegen::{Block, Context, plan_of_query};
use notebook::expr::{Callee, Expr, Holds, JoinKind, Operator, OrderTerm, Slot, Window};
use notebook::plan::{Brought, Made, NUMBER, Node, Op, Plan, Source};
use notebook::{Kind, Result};

const ONE_ROW: &str = "pd.DataFrame(index=[0])";

struct Writer<'a> {
    plan: &'a Plan,
    context: Context<'a>,
    statements: Vec<String>,
    /// The variable and the keys of each domain that is in use.
    domains: Vec<(String, &'a [Slot])>,
}

/// A table in the making.
struct Rows {
    variable: String,
    columns: Vec<Slot>,
}

impl Rows {
    /// Whether it has all the columns that an expression reads.
    fn covers(&self, tree: &Expr) -> bool {
        let is_here = |slot: &Slot| slot.holds != Holds::Rows || self.columns.contains(slot);
        tree.slots().into_iter().all(is_here)
    }
}

fn column_names(slots: &[Slot]) -> Vec<String> {
    slots.iter().map(column_name).collect()
}

/// The sides of an equality between two tables, and whether missing equals missing in it.
fn as_key<'e>(test: &'e Expr, left: &Rows, right: &Rows) -> Option<(&'e Expr, &'e Expr, bool)> {
    let Expr::Call(Callee::Operator(operator @ (Operator::Equal | Operator::Same)), both) = test
    else {
        return None;
    };
    let [a, b] = [&both[0], &both[1]].map(|side| side.kind(&|_| None));
    notebook::schema::shared_kind(a?, b?)?;
    let sides = [(&both[0], &both[1]), (&both[1], &both[0])];
    let (own, other) = sides
        .into_iter()
        .find(|(a, b)| left.covers(a) && right.covers(b))?;
    Some((own, other, *operator == Operator::Same))
}

impl<'a> Writer<'a> {
    fn formulas<'r>(&self, rows: &'r str) -> Formulas<'r>
    where
        'a: 'r,
    {
        Formulas::in_query(rows, self.context.name)
    }

    fn keep(&mut self, code: String) -> String {
        let variable = format!("{}step{}", self.context.name, self.statements.len() + 1);
        self.statements.push(format!("{variable} = {code}"));
        variable
    }

    fn rows(&mut self, node: &'a Node) -> Result<Rows> {
        let code = self.code(node)?;
        let is_a_variable = code.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        Ok(Rows {
            variable: if is_a_variable { code } else { self.keep(code) },
            columns: node.columns(),
        })
    }

    fn made(&self, rows: &str, all: &[Made]) -> Result<Vec<(String, String)>> {
        let (formulas, mut columns) = (self.formulas(rows), vec![]);
        for (slot, tree) in all {
            let code = match tree {
                Expr::Window(window) => windows::window(window, slot, &formulas)?,
                Expr::Slot(_) => formulas.code(tree)?.text,
                _ => stored(formulas.column(tree, slot.kind)?),
            };
            columns.push((column_name(slot), code));
        }
        Ok(columns)
    }

    fn table(columns: &[(String, String)], rows: &str) -> String {
        let columns = dict(columns.iter().map(|(name, code)| (name, code.clone())));
        format!("pd.DataFrame({columns}, {rows}.index)")
    }

    fn code(&mut self, node: &'a Node) -> Result<String> {
        if let Op::Apply {
            keys,
            number,
            gives,
        } = &node.op
        {
            return self.applied(node, keys, number, gives);
        }
        let inputs = node.inputs.iter().map(|input| self.rows(input));
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        let first = inputs.first().map_or("", |rows| &rows.variable).to_owned();
        Ok(match &node.op {
            Op::Read(source, columns) => self.read(*source, columns),
            Op::Product { tests, .. } => {
                let tests = tests.iter().filter(|test| !test.is_hint);
                self.product(inputs, tests.map(|test| &test.expr).collect())?
            }
            Op::Join { kind, tests, .. } => {
                let pairs = self.pairs(&inputs[0], &inputs[1], &mut Vec::from_iter(tests))?;
                let how = match kind {
                    JoinKind::Inner => "inner",
                    JoinKind::Left => "left",
                    JoinKind::Right => "right",
                    JoinKind::Full => "full",
                    JoinKind::Semi => "semi",
                    JoinKind::Anti => "anti",
                };
                format!(
                    "completed({}, {first}, {}, {})",
                    pairs.variable,
                    inputs[1].variable,
                    text(how)
                )
            }
            Op::Project(all) => Self::table(&self.made(&first, all)?, &first),
            Op::Window(all) => {
                let columns = self.made(&first, all)?;
                assigned(
                    &first,
                    columns.iter().map(|(name, code)| (name, code.clone())),
                )
            }
            Op::Group { keys, measures } => self.grouped(&first, keys, measures)?,
            Op::Stack(columns) => self.stacked(&inputs, columns)?,
            Op::Top {
                order,
                per,
                limit,
                offset,
            } => self.top(&first, order, per, [offset, limit])?,
            Op::Apply { .. } => unreachable!("answered above"),
        })
    }

    fn read(&self, source: Source, columns: &[(u32, Slot)]) -> String {
        let by_id = |all: &[Slot], id: u32| match all.iter().find(|slot| slot.id == id) {
            Some(slot) if id != NUMBER => column_name(slot),
            _ => "_quern_number".into(),
        };
        let (cells, ids) = (self.context.cells, columns.iter().map(|(id, _)| *id));
        let (table, there): (String, Vec<String>) = match source {
            Source::Table(at) => {
                let other = |at: usize| self.context.others[at].1;
                let at = at.checked_sub(1).map_or(self.context.input_at, other);
                let name = |id: u32| cells.results[at].columns[id as usize].name.clone();
                (cells.names[at].clone(), ids.map(name).collect())
            }
            Source::Part(at) => {
                let all = self.plan.parts[at].as_ref().map_or(vec![], Node::columns);
                (
                    format!("{}part{}", self.context.name, at + 1),
                    ids.map(|id| by_id(&all, id)).collect(),
                )
            }
            Source::Domain => {
                let (table, keys) = self.domains.last().expect("a subquery has its domain");
                (table.clone(), ids.map(|id| by_id(keys, id)).collect())
            }
        };
        let here = list(columns.iter().map(|(_, slot)| text(&column_name(slot))));
        format!("{}.set_axis({here}, axis=1)", some(&table, &there))
    }

    /// Applies, and takes off the list, the tests that a table has the columns for.
    fn filtered(&mut self, mut rows: Rows, tests: &mut Vec<&Expr>) -> Result<Rows> {
        for test in Vec::from_iter(tests.extract_if(.., |test| rows.covers(test))) {
            let test = self.formulas(&rows.variable).test(test)?.text;
            rows.variable = self.keep(format!("{}[{test}]", rows.variable));
        }
        Ok(rows)
    }

    fn pairs(&mut self, left: &Rows, right: &Rows, tests: &mut Vec<&Expr>) -> Result<Rows> {
        let mut keys = vec![];
        for test in tests.extract_if(.., |test| as_key(test, left, right).is_some()) {
            let (own, other, gaps_match) = as_key(test, left, right).expect("it was picked so");
            let own = self.formulas(&left.variable).column(own, None)?.text;
            let other = self.formulas(&right.variable).column(other, None)?.text;
            keys.push(format!("({own}, {other}, {})", flag(gaps_match)));
        }
        let code = format!(
            "paired({}, {}, {})",
            left.variable,
            right.variable,
            list(keys)
        );
        let rows = Rows {
            variable: self.keep(code),
            columns: [&left.columns[..], &right.columns].concat(),
        };
        self.filtered(rows, tests)
    }

    /// Joins first the tables that a key links, so that few pairs are made.
    fn product(&mut self, inputs: Vec<Rows>, mut tests: Vec<&Expr>) -> Result<String> {
        let mut waiting = vec![];
        for rows in inputs {
            waiting.push(self.filtered(rows, &mut tests)?);
        }
        if waiting.is_empty() {
            let (variable, columns) = (self.keep(ONE_ROW.into()), vec![]);
            waiting.push(self.filtered(Rows { variable, columns }, &mut tests)?);
        }
        let mut joined = waiting.remove(0);
        while !waiting.is_empty() {
            let is_linked = |next: &Rows| {
                tests
                    .iter()
                    .any(|test| as_key(test, &joined, next).is_some())
            };
            let next = waiting.remove(waiting.iter().position(is_linked).unwrap_or(0));
            joined = self.pairs(&joined, &next, &mut tests)?;
        }
        Ok(joined.variable)
    }

    fn grouped(&self, rows: &str, keys: &[Made], measures: &[Made]) -> Result<String> {
        let key = |(name, code): (String, String)| match code == of(rows, &name) {
            true => (name.clone(), Values::Column(name)),
            false => (name, Values::Computed(code)),
        };
        let mut figures = vec![];
        for (slot, tree) in measures {
            let Expr::Aggregate(own) = tree else {
                unreachable!("each measure is an aggregate")
            };
            figures.push(windows::aggregate(own, slot, &self.formulas(rows))?);
        }
        let keys = Vec::from_iter(self.made(rows, keys)?.into_iter().map(key));
        Ok(summary(rows, &keys, &figures))
    }

    fn stacked(&self, inputs: &[Rows], columns: &[(Slot, Vec<Slot>)]) -> Result<String> {
        let mut parts = vec![];
        for (at, rows) in inputs.iter().enumerate() {
            let (formulas, mut own) = (self.formulas(&rows.variable), vec![]);
            for (slot, each) in columns {
                let code = formulas.code(&Expr::from(&each[at]))?;
                let kind = slot.kind.or(code.kind).unwrap_or(Kind::Text);
                own.push((column_name(slot), formulas.series(code, kind).text));
            }
            parts.push(Self::table(&own, &rows.variable));
        }
        Ok(format!("pd.concat({}, ignore_index=True)", list(parts)))
    }

    fn top(
        &self,
        rows: &str,
        order: &[OrderTerm],
        per: &[Expr],
        counts: [&Option<Expr>; 2],
    ) -> Result<String> {
        let (formulas, mut code) = (self.formulas(rows), rows.to_owned());
        let count = |count: &Option<Expr>| -> Result<Option<String>> {
            let Some(count) = count else { return Ok(None) };
            Ok(Some(match formulas.code(count)? {
                own if own.is_constant => own.text,
                own => format!("(nth({}, 0) or 0)", own.text),
            }))
        };
        let (offset, limit) = (count(counts[0])?, count(counts[1])?);
        if !order.is_empty() {
            code = format!("ordered({rows}, {})", windows::terms(order, &formulas)?);
        }
        if per.is_empty() {
            code.extend(offset.map(|offset| format!(".iloc[{offset}:]")));
            code.extend(limit.map(|limit| format!(".head({limit})")));
            return Ok(code);
        }
        let Expr::Window(numbering) = &Window::numbering(per.to_vec(), order.to_vec()) else {
            unreachable!("it is a window")
        };
        let place = windows::window(numbering, &Slot::default(), &formulas)?;
        let (offset, limit) = (
            offset.unwrap_or("0".into()),
            limit.unwrap_or("np.inf".into()),
        );
        Ok(format!(
            "{code}.loc[lambda rows: {place}.sub({offset}).between(1, {limit}).loc[rows.index]]"
        ))
    }

    /// A correlated subquery, once for each distinct set of the values that it reads.
    fn applied(
        &mut self,
        node: &'a Node,
        keys: &'a [Slot],
        number: &Slot,
        gives: &Brought,
    ) -> Result<String> {
        let outer = self.rows(&node.inputs[0])?.variable;
        let own = texts(&column_names(keys));
        let numbered = self.keep(format!("with_numbers({outer}, {own})"));
        let domain = self.keep(format!("{numbered}.drop_duplicates(\"_quern_number\")"));
        self.domains.push((domain, keys));
        let inner = self.rows(&node.inputs[1])?.variable;
        self.domains.pop();
        let (ours, theirs) = (
            of(&numbered, "_quern_number"),
            of(&inner, &column_name(number)),
        );
        let value = |slot: &Slot| match gives {
            Brought::Exists(_) => format!("{ours}.isin({theirs}).astype(\"boolean\")"),
            Brought::Row(_) => format!(
                "looked_up({ours}, {theirs}, {})",
                of(&inner, &column_name(slot))
            ),
        };
        let names = column_names(gives.slots());
        Ok(assigned(
            &outer,
            names.iter().zip(gives.slots().iter().map(value)),
        ))
    }
}

pub fn query(context: Context) -> Result<Block> {
    let plan = &plan_of_query(context)?;
    let mut writer = Writer {
        plan,
        context,
        statements: vec![],
        domains: vec![],
    };
    for (at, part) in plan.parts.iter().enumerate() {
        if let Some(node) = part {
            let code = writer.code(node)?;
            writer
                .statements
                .push(format!("{}part{} = {code}", context.name, at + 1));
        }
    }
    let (root, result) = (writer.rows(&plan.root)?.variable, context.result);
    let mut table = format!(
        "{}.set_axis({}, axis=1).astype({})",
        some(&root, &column_names(&plan.columns)),
        texts(&names(&result.columns)),
        dtypes(&result.columns)
    );
    match &result.split_marker {
        Some(marker) => {
            let is_test = of("rows", marker);
            table += &format!(
                ".pipe(lambda rows: with_split(rows, {is_test}.fillna(\"\") == \"test\"))"
            );
        }
        None if result.is_split => {
            table += ".pipe(lambda rows: with_split(rows, at_random(rows, 0.2, 1)))"
        }
        None => {}
    }
    let mut read = context
        .others
        .iter()
        .map(|(_, at)| *at)
        .chain([context.input_at]);
    Ok(Block::new(table)
        .with_setup(writer.statements)
        .caveat(
            result.is_split && result.split_marker.is_none(),
            "A query keeps the split only if it selects the split's column, so a fifth of these \
             rows are set aside at random.",
        )
        .caveat(
            read.any(|at| !context.cells.results[at].orders.is_empty()),
            "In a query, a column with an order of its own sorts as plain text.",
        ))
}
