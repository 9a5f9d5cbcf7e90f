//! One SELECT: filter, group, window, project, sort.

use super::binder::{Binder, Rows};
use super::expressions::Barred;
use super::stage::Stage;
use crate::nodes::{distinct, read_by, values};
use notebook::expr::{Expr, Item, Literal, Name, OrderTerm, Select};
use notebook::lexer::{self, same_name};
use notebook::plan::{Made, Op};
use notebook::{Result, refuse};

/// A table, and the order that it is still to be put in.
pub type Unsorted = (Rows, Vec<OrderTerm>);

impl Binder<'_> {
    /// It needs a level of its own.
    pub fn select(&mut self, select: &Select, order: &[OrderTerm]) -> Result<Unsorted> {
        let (node, scope) = self.listed(&select.from)?;
        self.enter(scope);
        for item in &select.items {
            self.item(item)?;
        }
        let filter = self.tests(select.filter.as_ref())?;
        let mut sets = self.keys(select)?;
        if !sets.is_empty() || !self.level().measures.is_empty() {
            self.level().keys = Some(sets.concat());
        }
        let having = self.tests(select.having.as_ref())?;
        let qualify = self.tests(select.qualify.as_ref())?;
        let windows = self.level().windows.len();
        let order = self.order(order)?;
        let per = select
            .distinct_on
            .iter()
            .map(|key| self.sort_key(key))
            .collect::<Result<Vec<_>>>()?;
        for (tests, barred, clause) in [
            (&filter, Barred::Aggregates, "WHERE"),
            (&sets.concat(), Barred::Aggregates, "GROUP BY"),
            (&having, Barred::Windows, "HAVING"),
        ] {
            tests
                .iter()
                .try_for_each(|test| self.bar(test, barred, clause))?;
        }
        let level = self.level();
        if sets.is_empty()
            && !(level.measures.is_empty() && level.groupings.is_empty() && having.is_empty())
        {
            sets.push(vec![]);
        }
        let has_plain_windows = level.windows.len() == windows && (windows == 0 || sets.is_empty());
        self.is_portable &= has_plain_windows && qualify.is_empty() && per.is_empty();

        let mut stage = Stage::new(node, vec![]);
        self.filter(&mut stage, filter)?;
        if !sets.is_empty() {
            stage = self.group(stage, &sets)?;
        }
        self.filter(&mut stage, having)?;
        let (mut rows, order, per) = self.project(stage, qualify, order, per)?;
        if select.distinct {
            rows.node = distinct(rows.node, values(&rows.columns));
        }
        if !per.is_empty() {
            let (order, limit) = (order.clone(), Some(Expr::count(1)));
            rows.node = Op::Top {
                order,
                per,
                limit,
                offset: None,
            }
            .on([rows.node]);
        }
        Ok((rows, order))
    }

    /// The SELECT list, with hidden columns for what else the rows are sorted and told apart by.
    pub fn project(
        &mut self,
        mut stage: Stage,
        qualify: Vec<Expr>,
        mut order: Vec<OrderTerm>,
        mut per: Vec<Expr>,
    ) -> Result<(Rows, Vec<OrderTerm>, Vec<Expr>)> {
        let mut all: Vec<Made> = vec![];
        for (name, value) in std::mem::take(&mut self.level().outputs) {
            let value = self.ready(&mut stage, value)?;
            all.push(self.made(&name, value));
        }
        let columns = Vec::from_iter(all.iter().map(|(slot, _)| slot.clone()));
        for key in order.iter_mut().map(|term| &mut term.value).chain(&mut per) {
            let value = self.ready(&mut stage, key.clone())?;
            let at = all
                .iter()
                .position(|(_, known)| *known == value)
                .unwrap_or(all.len());
            if at == all.len() {
                self.is_portable &= matches!(value, Expr::Slot(_));
                all.push(self.made("order", value));
            }
            *key = (&all[at].0).into();
        }
        // Every window sees the rows as they are before QUALIFY.
        self.filter(&mut stage, qualify)?;
        Ok((
            Rows {
                node: Op::Project(all).on([stage.node]),
                columns,
            },
            order,
            per,
        ))
    }

    fn item(&mut self, item: &Item) -> Result<()> {
        let output = match item {
            Item::Every(table, changes) => return self.every(table.as_deref(), changes),
            Item::Aliased { expr, alias } => (alias.clone(), self.expr(expr)?),
            Item::Unnamed { expr, written } => match (expr, self.expr(expr)?) {
                (Expr::Column(_), Expr::Slot(slot)) => (slot.name.clone(), Expr::Slot(slot)),
                (_, value) => (written.clone(), value),
            },
        };
        self.level().outputs.push(output);
        Ok(())
    }

    fn every(&mut self, table: Option<&str>, changes: &[(Name, Option<Expr>)]) -> Result<()> {
        let scope = self.level().scope.clone();
        let visible = scope.visible(table);
        if visible.is_empty() {
            let prefix = table.map_or(String::new(), |table| lexer::name(table) + ".");
            refuse!("{prefix}* matches no table in FROM.");
        }
        let mut all = Vec::from_iter(
            visible
                .iter()
                .map(|slot| (slot.name.clone(), Expr::from(*slot))),
        );
        for (name, value) in changes {
            self.is_portable = false;
            let is_named = |(own, _): &(String, Expr)| same_name(own, &name.name);
            match (all.iter().position(is_named), value) {
                (None, _) => {
                    return Err(name.place.problem(self.source, &scope.lacks(name).message));
                }
                (Some(at), Some(value)) => all[at].1 = self.expr(value)?,
                (Some(_), None) => all.retain(|each| !is_named(each)),
            }
        }
        if all.is_empty() {
            refuse!("The * leaves out every column. Keep at least one.");
        }
        self.level().outputs.extend(all);
        Ok(())
    }

    fn keys(&mut self, select: &Select) -> Result<Vec<Vec<Expr>>> {
        if select.groups_by_all {
            self.is_portable = false;
            let mut keys =
                Vec::from_iter(self.level().outputs.iter().map(|(_, value)| value.clone()));
            keys.retain(|key| {
                let read = read_by(key);
                !read.is_empty()
                    && !read
                        .iter()
                        .any(|slot| self.is_a_measure(slot) || self.is_a_window(slot))
            });
            return Ok(vec![keys]);
        }
        let mut sets = vec![];
        for set in &select.group_by {
            self.is_portable &= !set.is_empty();
            sets.push(set.iter().map(|key| self.key(key)).collect::<Result<_>>()?);
        }
        Ok(sets)
    }

    /// In GROUP BY and ORDER BY, a whole number is a place in the SELECT list.
    fn key(&mut self, key: &Expr) -> Result<Expr> {
        let Expr::Literal(Literal::Integer(place)) = key else {
            let was_portable = self.is_portable;
            let value = self.expr(key)?;
            // Any engine takes a name from the SELECT list here, if it stands alone.
            self.is_portable |= was_portable && matches!(key, Expr::Column(_));
            return Ok(value);
        };
        let outputs = &self.level().outputs;
        match usize::try_from(*place - 1)
            .ok()
            .and_then(|at| outputs.get(at))
        {
            Some((_, value)) => Ok(value.clone()),
            None => refuse!(
                "There is no column {place}: the query selects {}.",
                outputs.len()
            ),
        }
    }

    /// In ORDER BY, a name from the SELECT list comes before a column's.
    fn sort_key(&mut self, key: &Expr) -> Result<Expr> {
        if let Expr::Column(Name {
            table: None, name, ..
        }) = key
        {
            let outputs = &self.level().outputs;
            let exact = outputs.iter().find(|(own, _)| own == name);
            if let Some((_, value)) =
                exact.or_else(|| outputs.iter().find(|(own, _)| same_name(own, name)))
            {
                return Ok(value.clone());
            }
        }
        self.key(key)
    }

    pub fn order(&mut self, terms: &[OrderTerm]) -> Result<Vec<OrderTerm>> {
        let mut all = vec![];
        for term in terms {
            let by = |value: Expr| OrderTerm {
                value,
                ..term.clone()
            };
            match (self.sort_key(&term.value), &term.value) {
                (Err(_), Expr::Column(name)) if same_name(&name.name, "all") => {
                    self.is_portable = false;
                    all.extend(
                        self.level()
                            .outputs
                            .iter()
                            .map(|(_, value)| by(value.clone())),
                    );
                }
                (value, _) => all.push(by(value?)),
            }
        }
        Ok(all)
    }
}
