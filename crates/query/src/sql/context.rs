//! What the parts of a query can see.

use crate::bind::{Binder, Output};
use crate::bound::Bound;
use crate::remarks::Remarks;
use crate::scope::Scope;
use notebook::expr::{Alias, Expr, Name, Query};
use notebook::format::listed;
use notebook::lexer::same_name;
use notebook::{Result, refuse};
use std::cell::Cell;
use table::Table;

#[derive(Clone)]
pub struct Context<'a> {
    /// The text that places point into.
    pub source: &'a str,
    pub remarks: &'a Remarks,
    /// See [`Binder::copied`].
    pub copied: &'a Cell<usize>,
    /// By name. Later ones hide earlier ones.
    pub tables: Vec<(String, Table)>,
    /// Runs a query that stands inside another.
    pub inner: fn(&Context, &Query) -> Result<Table>,
}

impl Context<'_> {
    /// A query's table.
    pub fn run(&self, query: &Query) -> Result<Table> {
        (self.inner)(self, query)
    }

    pub fn bind(&self, expr: &Expr, scope: &Scope, aliases: &[Output]) -> Result<Bound> {
        Binder {
            source: self.source,
            scope,
            subquery: &|query| self.run(query),
            aliases,
            remarks: self.remarks,
            copied: self.copied,
        }
        .bind(expr)
    }

    /// The table of this name.
    pub fn table(&self, Name { name, place, .. }: &Name) -> Result<Table> {
        let exact = self.tables.iter().rfind(|(known, _)| known == name);
        if let Some((_, table)) = exact.or_else(|| {
            self.tables
                .iter()
                .rfind(|(known, _)| same_name(known, name))
        }) {
            return Ok(table.clone());
        }
        let known: Vec<&String> = self.tables.iter().map(|(name, _)| name).collect();
        let message = format!(
            "There is no table “{name}”. Use {}, or the id of a cell above.",
            listed(&known, 6)
        );
        Err(place.problem(self.source, &message))
    }
}

/// The table with the alias's names for its columns, if it gives any.
pub fn renamed(mut table: Table, alias: &Alias) -> Result<Table> {
    if !alias.columns.is_empty() && alias.columns.len() != table.columns.len() {
        refuse!(
            "“{}” has {} columns, and is given {} names.",
            alias.name,
            table.columns.len(),
            alias.columns.len()
        );
    }
    for (column, name) in table.columns.iter_mut().zip(&alias.columns) {
        column.name.clone_from(name);
    }
    Ok(table)
}
