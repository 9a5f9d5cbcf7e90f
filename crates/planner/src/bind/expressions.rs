//! Expressions. Their names become slots, and so does whatever looks beyond one row.

use super::binder::Binder;
use crate::decimals;
use crate::nodes::read_by;
use notebook::expr::{Asked, Callee, Expr, Literal, Name, Operator, Slot, Summary, Windowed};
use notebook::format::shortened;
use notebook::lexer::same_name;
use notebook::plan::Made;
use notebook::{Kind, Result};

const DEEPEST_COPY: usize = 500;
const LONGEST_PRINTED: usize = 200;

/// What an expression may not hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Barred {
    Windows,
    /// And windows.
    Aggregates,
}

/// A name for a column that the query does not name.
pub fn name_for(expr: &Expr) -> String {
    if expr.size() > LONGEST_PRINTED {
        return "(a long expression)".into();
    }
    match expr {
        Expr::Slot(slot) => slot.name.clone(),
        Expr::Aggregate(_) | Expr::Window(_) | Expr::Grouping(_) => {
            shortened(&expr.to_string(), 60)
        }
        _ => format!("({})", shortened(&expr.to_string(), 60)),
    }
}

/// Whether its last argument is the numbering that the parser gave it.
fn follows_an_order(expr: &Expr) -> bool {
    let function = match expr {
        Expr::Aggregate(aggregate) => Windowed::Summary(aggregate.summary),
        Expr::Window(window) => window.function,
        _ => return false,
    };
    matches!(
        function,
        Windowed::Summary(Summary::First | Summary::Last | Summary::Joined)
    )
}

impl Binder<'_> {
    pub fn expr(&mut self, expr: &Expr) -> Result<Expr> {
        let (start, links) = expr.chain();
        let mut bound = self.start(start)?;
        for link in links {
            let mut arguments = vec![bound];
            arguments.extend(self.each(&link.arguments[1..])?);
            if let Callee::Operator(operator) = link.callee {
                self.adapt(operator, &mut arguments);
            }
            bound = Expr::Call(link.callee, arguments);
        }
        Ok(bound)
    }

    pub fn each(&mut self, all: &[Expr]) -> Result<Vec<Expr>> {
        all.iter().map(|one| self.expr(one)).collect()
    }

    /// A condition of which only the rows that pass matter, as the tests that its ANDs join.
    pub fn tests(&mut self, condition: Option<&Expr>) -> Result<Vec<Expr>> {
        let (mut all, mut left) = (vec![], Vec::from_iter(condition));
        while let Some(test) = left.pop() {
            match test {
                Expr::Call(Callee::Operator(Operator::And), both) => left.extend(both.iter().rev()),
                Expr::Subquery(query, asked @ Asked::Any(_), values) => {
                    all.push(self.subquery(query, *asked, values, true)?)
                }
                _ => all.push(self.expr(test)?),
            }
        }
        Ok(all)
    }

    /// Text in quotes that is compared with numbers is read as one.
    fn adapt(&mut self, operator: Operator, arguments: &mut [Expr]) {
        let kind = |expr: &Expr| expr.kind(&|_| None);
        let is_text = |expr: &Expr| matches!(expr, Expr::Literal(Literal::Text(_)));
        if operator.is_comparison()
            && arguments.iter().any(is_text)
            && arguments.iter().filter_map(kind).any(Kind::is_numeric)
        {
            for argument in arguments {
                if let Expr::Literal(Literal::Text(text)) = argument
                    && text.parse::<f64>().is_ok_and(f64::is_finite)
                    && let Some(number) = Expr::number(text)
                {
                    *argument = number;
                    self.is_portable = false;
                }
            }
        } else if self.is_portable && matches!(operator, Operator::Add | Operator::Subtract) {
            // Its spelling elsewhere depends on types that only the plan knows.
            self.is_portable = !arguments
                .iter()
                .filter_map(kind)
                .any(|kind| kind.is_time() || kind.is_clock());
        }
    }

    /// The start of a chain.
    fn start(&mut self, expr: &Expr) -> Result<Expr> {
        match expr {
            Expr::Column(name) => self.column(name),
            Expr::Subquery(query, asked, values) => self.subquery(query, *asked, values, false),
            Expr::Aggregate(_) | Expr::Window(_) | Expr::Grouping(_) => self.across_rows(expr),
            Expr::Literal(_) | Expr::Call(..) | Expr::Slot(_) => Ok(expr.clone()),
        }
    }

    fn across_rows(&mut self, expr: &Expr) -> Result<Expr> {
        let is_window = matches!(expr, Expr::Window(_));
        // An aggregate's names mean the rows' columns, whatever the groups are called.
        let keys = if is_window {
            None
        } else {
            self.level().keys.take()
        };
        let mut bound = expr.clone();
        let is_ordered = follows_an_order(expr);
        self.is_portable &= !is_ordered;
        for (at, child) in bound.children_mut().into_iter().enumerate() {
            *child = self.expr(child)?;
            match (is_window, is_ordered && at > 0) {
                (_, true) => {}
                (true, _) => self.bar(child, Barred::Windows, "another window function")?,
                (false, _) => self.bar(child, Barred::Aggregates, "an aggregate")?,
            }
        }
        if !is_window {
            self.level().keys = keys;
        }
        // An aggregate of outer columns alone belongs to their query.
        let owners = read_by(&bound)
            .into_iter()
            .map(|slot| self.owners[slot.id as usize]);
        let depth = self.levels.len();
        let owner = owners
            .max()
            .filter(|_| !is_window)
            .unwrap_or(depth)
            .min(depth);
        let slot = self.slot_for(&name_for(&bound), &bound);
        self.owners[slot.id as usize] = owner;
        let level = &mut self.levels[owner - 1];
        let is_a_total = decimals::is_a_total(&bound);
        let slot = match bound {
            Expr::Grouping(keys) => {
                level.groupings.push((slot.clone(), keys));
                slot
            }
            Expr::Window(_) => listed(&mut level.windows, (slot, bound)),
            _ => listed(&mut level.measures, (slot, bound)),
        };
        Ok(match slot.places {
            Some(places @ 1..) if is_a_total => {
                self.is_portable = false;
                decimals::rounded(Expr::Slot(slot), places)
            }
            _ => Expr::Slot(slot),
        })
    }

    /// Whether a slot holds one of the innermost level's aggregates.
    pub fn is_a_measure(&mut self, slot: &Slot) -> bool {
        let level = self.level();
        level.measures.iter().any(|(own, _)| own == slot)
            || level.groupings.iter().any(|(own, _)| own == slot)
    }

    pub fn is_a_window(&mut self, slot: &Slot) -> bool {
        self.level().windows.iter().any(|(own, _)| own == slot)
    }

    /// Refuses what cannot stand in a clause.
    pub fn bar(&mut self, expr: &Expr, barred: Barred, clause: &str) -> Result<()> {
        for slot in read_by(expr) {
            let (what, cure) = if self.is_a_window(slot) {
                (
                    "is a window function",
                    "Use QUALIFY, or a query around this one.",
                )
            } else if barred == Barred::Aggregates && self.is_a_measure(slot) {
                (
                    "summarises many rows",
                    "Use HAVING, or a query around this one.",
                )
            } else {
                continue;
            };
            let message = format!(
                "{} {what}, so it cannot stand in {clause}. {cure}",
                slot.name
            );
            return Err(slot.place.problem(self.source, &message));
        }
        Ok(())
    }

    /// A column of the innermost level, a name from its SELECT list, or a column of a level around.
    fn column(&mut self, name: &Name) -> Result<Expr> {
        let (table, source) = (name.table.as_deref(), self.source);
        let placed = |problem: notebook::Problem| name.place.problem(source, &problem.message);
        let here = |slot: &Slot| {
            Expr::Slot(Slot {
                place: name.place,
                ..slot.clone()
            })
        };
        let (own, around) = self
            .levels
            .split_last()
            .expect("expressions stand in a level");
        let found = own.scope.find(table, &name.name);
        let output = own
            .outputs
            .iter()
            .find(|(alias, _)| table.is_none() && same_name(alias, &name.name));
        let is_grouped_away = |slot: &Slot| {
            let keys = own.keys.as_ref();
            keys.is_some_and(|keys| !keys.iter().any(|key| key.slots().contains(&slot)))
        };
        match (found, output) {
            (Ok(Some(slot)), None) => return Ok(here(slot)),
            (Ok(Some(slot)), Some(_)) if !is_grouped_away(slot) => return Ok(here(slot)),
            (_, Some((_, value))) => return self.output(name, value.clone()),
            (Err(problem), None) => return Err(placed(problem)),
            (Ok(None), None) => {}
        }
        let has_table = |level: &&super::binder::Level| !level.scope.visible(table).is_empty();
        if table.is_none() || !has_table(&own) {
            for level in around.iter().rev() {
                if let Some(slot) = level.scope.find(table, &name.name).map_err(placed)? {
                    return Ok(here(slot));
                }
            }
        }
        let nearest = self.levels.iter().rfind(has_table).unwrap_or(own);
        Err(placed(nearest.scope.lacks(name)))
    }

    fn output(&mut self, name: &Name, value: Expr) -> Result<Expr> {
        if !self.may_copy(value.size()) || value.depth() > DEEPEST_COPY {
            let message = format!(
                "“{}” builds on other names of the SELECT list too many times over. Compute some \
                 of them in a WITH.",
                name.name
            );
            return Err(name.place.problem(self.source, &message));
        }
        self.is_portable = false;
        Ok(value)
    }
}

/// The slot that a list has for an expression, which is added if it is new.
fn listed(all: &mut Vec<Made>, (slot, expr): Made) -> Slot {
    if let Some((known, _)) = all.iter().find(|(_, known)| *known == expr) {
        return Slot {
            place: slot.place,
            ..known.clone()
        };
    }
    all.push((slot.clone(), expr));
    slot
}
