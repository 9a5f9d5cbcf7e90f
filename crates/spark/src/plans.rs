//! A query's plan as Spark SQL, with one part of a WITH for each operation. This serves for the
//! queries that Spark would refuse as they were written, or give other rows for.

use crate::formula::{SparkSql, part_name, python};
use codegen::python::column_name;
use notebook::expr::{Expr, OrderTerm, Slot, Window, printed, printed_order};
use notebook::lexer;
use notebook::plan::{Brought, Made, NUMBER, Node, Offered, Op, Plan, Source};

const DIALECT: SparkSql = SparkSql { columns: &[] };

struct Writer<'a> {
    plan: &'a Plan,
    tables: &'a [Offered],
    /// Each with its name.
    steps: Vec<String>,
    /// The name and the keys of each domain that is in use.
    domains: Vec<(String, &'a [Slot])>,
}

fn value(expr: &Expr) -> String {
    printed(expr, &DIALECT)
}

fn named(value: String, slot: &Slot) -> String {
    let name = column_name(slot);
    if value == name {
        name
    } else {
        format!("{value} AS {name}")
    }
}

fn made(all: &[Made]) -> Vec<String> {
    all.iter()
        .map(|(slot, expr)| named(value(expr), slot))
        .collect()
}

fn names(slots: &[Slot]) -> Vec<String> {
    slots.iter().map(column_name).collect()
}

/// A table needs a column, even if only its rows count.
fn select(columns: &[String], from: &str) -> String {
    match columns {
        [] => format!("SELECT 1 AS _one FROM {from}"),
        _ => format!("SELECT {} FROM {from}", columns.join(", ")),
    }
}

fn all_of<'e>(tests: impl Iterator<Item = &'e Expr>) -> Option<String> {
    let all = Vec::from_iter(tests.map(|test| match test {
        // Spark would take `t WHERE (x)` for a table with an alias and a list of columns,
        // even where `x` is `true` or `NULL`.
        Expr::Slot(_) | Expr::Literal(_) => value(test),
        _ => format!("({})", value(test)),
    }));
    (!all.is_empty()).then(|| all.join(" AND "))
}

/// Structs agree even where their fields are missing, so a domain's keys serve as its number.
fn number_of(keys: &[Slot]) -> String {
    format!("struct({})", names(keys).join(", "))
}

fn ending(order: &[OrderTerm], limit: &Option<Expr>, offset: &Option<Expr>) -> String {
    let order =
        (!order.is_empty()).then(|| format!(" ORDER BY {}", printed_order(order, &DIALECT)));
    let limit = limit
        .as_ref()
        .map(|count| format!(" LIMIT int({})", value(count)));
    let offset = offset
        .as_ref()
        .map(|count| format!(" OFFSET int({})", value(count)));
    [order, limit, offset].into_iter().flatten().collect()
}

impl<'a> Writer<'a> {
    fn step(&mut self, query: String) -> String {
        let name = format!("_step{}", self.steps.len() + 1);
        self.steps.push(format!("{name} AS ({query})"));
        name
    }

    /// The name of a node's table.
    fn table(&mut self, node: &'a Node) -> String {
        let query = self.query(node);
        self.step(query)
    }

    fn query(&mut self, node: &'a Node) -> String {
        let own = names(&node.columns());
        if let Op::Apply {
            keys,
            number,
            gives,
        } = &node.op
        {
            return self.applied(node, keys, number, gives);
        }
        let inputs = Vec::from_iter(node.inputs.iter().map(|input| self.table(input)));
        match &node.op {
            Op::Read(source, columns) => self.read(*source, columns),
            Op::Product { tests, .. } => {
                let from = if inputs.is_empty() {
                    "range(1)".into()
                } else {
                    inputs.join(", ")
                };
                let tests = all_of(
                    tests
                        .iter()
                        .filter(|test| !test.is_hint)
                        .map(|test| &test.expr),
                );
                select(&own, &from)
                    + &tests.map_or(String::new(), |tests| format!(" WHERE {tests}"))
            }
            Op::Join { kind, tests, .. } => {
                let on = all_of(tests.iter()).unwrap_or("true".into());
                select(
                    &own,
                    &format!("{} {} {} ON {on}", inputs[0], kind.words(), inputs[1]),
                )
            }
            Op::Project(all) => select(&made(all), &inputs[0]),
            Op::Window(all) => select(
                &[names(&node.inputs[0].columns()), made(all)].concat(),
                &inputs[0],
            ),
            Op::Group { keys, measures } => self.grouped(&inputs[0], keys, measures),
            Op::Stack(columns) => {
                let part = |(at, input): (usize, &String)| {
                    select(
                        &Vec::from_iter(
                            columns
                                .iter()
                                .map(|(slot, each)| named(column_name(&each[at]), slot)),
                        ),
                        input,
                    )
                };
                Vec::from_iter(inputs.iter().enumerate().map(part)).join(" UNION ALL ")
            }
            Op::Top {
                order,
                per,
                limit,
                offset,
            } if per.is_empty() => select(&own, &inputs[0]) + &ending(order, limit, offset),
            Op::Top {
                order,
                per,
                limit,
                offset,
            } => {
                let place = value(&Window::numbering(per.clone(), order.clone()));
                let numbered = self.step(format!("SELECT *, {place} AS _place FROM {}", inputs[0]));
                let skipped = offset.as_ref().map_or("0".into(), value);
                let most = limit.as_ref().map_or(String::new(), |count| {
                    format!(" AND _place - ({skipped}) <= {}", value(count))
                });
                format!("{} WHERE _place > {skipped}{most}", select(&own, &numbered))
            }
            Op::Apply { .. } => unreachable!("answered above"),
        }
    }

    fn read(&self, source: Source, columns: &[(u32, Slot)]) -> String {
        let by_id = |all: &[Slot], id: u32| {
            column_name(all.iter().find(|slot| slot.id == id).expect("it is there"))
        };
        let (table, there): (String, Box<dyn Fn(u32) -> String>) = match source {
            Source::Table(at) => {
                let table = &self.tables[at];
                (
                    lexer::name(&table.name),
                    Box::new(|id| lexer::name(&table.columns[id as usize].name)),
                )
            }
            Source::Part(at) => {
                let all = self.plan.parts[at].as_ref().map_or(vec![], Node::columns);
                (part_name(at), Box::new(move |id| by_id(&all, id)))
            }
            Source::Domain => {
                let (name, keys) = self.domains.last().expect("a subquery has its domain");
                (
                    name.clone(),
                    Box::new(move |id| {
                        if id == NUMBER {
                            number_of(keys)
                        } else {
                            by_id(keys, id)
                        }
                    }),
                )
            }
        };
        select(
            &Vec::from_iter(columns.iter().map(|(id, slot)| named(there(*id), slot))),
            &table,
        )
    }

    fn grouped(&mut self, input: &str, keys: &[Made], measures: &[Made]) -> String {
        let computed = Vec::from_iter(
            keys.iter()
                .filter(|(slot, key)| *key != slot.into())
                .cloned(),
        );
        let input = match computed[..] {
            [] => input.into(),
            _ => self.step(format!(
                "SELECT *, {} FROM {input}",
                made(&computed).join(", ")
            )),
        };
        let keys = Vec::from_iter(keys.iter().map(|(slot, _)| column_name(slot)));
        match (&keys[..], measures) {
            ([], []) => select(&[], "range(1)"),
            ([], _) => select(&made(measures), &input),
            _ => format!(
                "{} GROUP BY {}",
                select(&[keys.clone(), made(measures)].concat(), &input),
                keys.join(", ")
            ),
        }
    }

    fn applied(
        &mut self,
        node: &'a Node,
        keys: &'a [Slot],
        number: &Slot,
        gives: &Brought,
    ) -> String {
        let outer = self.table(&node.inputs[0]);
        let domain = self.step(format!(
            "SELECT DISTINCT {} FROM {outer}",
            names(keys).join(", ")
        ));
        self.domains.push((domain, keys));
        let inner = self.table(&node.inputs[1]);
        self.domains.pop();
        let (number, mut columns) = (column_name(number), names(&node.inputs[0].columns()));
        let mut found = vec![number.clone()];
        match gives {
            Brought::Exists(slot) => columns.push(named(format!("{number} IS NOT NULL"), slot)),
            Brought::Row(slots) => {
                let several = "raise_error('A subquery must give one row, and gives several.')";
                let only = |slot: &Slot| {
                    named(
                        format!("if(count(*) > 1, {several}, first({}))", column_name(slot)),
                        slot,
                    )
                };
                found.extend(slots.iter().map(only));
                columns.extend(names(slots));
            }
        }
        let found = self.step(format!("{} GROUP BY {number}", select(&found, &inner)));
        select(
            &columns,
            &format!(
                "{outer} LEFT JOIN {found} ON {} = {number}",
                number_of(keys)
            ),
        )
    }
}

/// A plan for some tables, as a Python expression with a line for each operation.
pub fn sql(plan: &Plan, tables: &[Offered]) -> String {
    let mut writer = Writer {
        plan,
        tables,
        steps: vec![],
        domains: vec![],
    };
    for (at, part) in plan.parts.iter().enumerate() {
        if let Some(node) = part {
            let query = writer.query(node);
            writer.steps.push(format!("{} AS ({query})", part_name(at)));
        }
    }
    let (last, ending) = match &plan.root.op {
        Op::Top {
            order,
            per,
            limit,
            offset,
        } if per.is_empty() => (&plan.root.inputs[0], ending(order, limit, offset)),
        _ => (&plan.root, String::new()),
    };
    let result = select(&names(&plan.columns), &writer.table(last)) + &ending;
    let line =
        |(at, step): (usize, &String)| format!("{} {step}", if at == 0 { "WITH" } else { "," });
    let lines = writer
        .steps
        .iter()
        .enumerate()
        .map(line)
        .chain([format!(" {result}")]);
    format!(
        "\n    {}\n",
        Vec::from_iter(lines.map(|line| python(&line))).join("\n    + ")
    )
}
