//! A query as text.

use crate::expr::print::{Dialect, printed, printed_call};
use crate::expr::tree::{
    Alias, Body, Callee, Expr, Item, Join, Literal, Matching, NamedQuery, OrderTerm, Query,
    Relation, Select, Term,
};
use crate::lexer;
use crate::steps::Statistic;

/// Quern's own spelling, which parses back to the same tree.
pub struct Plain;

impl Dialect for Plain {
    fn literal(&self, literal: &Literal) -> String {
        literal.printed()
    }

    fn call(&self, callee: Callee, _: &[Expr], texts: Vec<String>) -> String {
        printed_call(callee, &texts)
    }

    fn aggregate(&self, _: Statistic, usual: String) -> String {
        usual
    }

    fn query(&self, query: &Query) -> String {
        printed_query(query, self)
    }
}

impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&printed(self, &Plain))
    }
}

fn list<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(", ")
}

fn alias(alias: &Alias) -> String {
    let name = lexer::name(&alias.name);
    if alias.columns.is_empty() {
        return name;
    }
    format!(
        "{name} ({})",
        list(&alias.columns, |column| lexer::name(column))
    )
}

fn term(term: &Term, dialect: &dyn Dialect) -> String {
    match term {
        Term::Position(digits) => digits.clone(),
        Term::Value(expr) => printed(expr, dialect),
    }
}

fn relation(from: &Relation, dialect: &dyn Dialect) -> String {
    let (table, other_name) = match from {
        Relation::Table(name, alias) => (lexer::name(&name.name), alias),
        Relation::Query(query, alias) => (format!("({})", printed_query(query, dialect)), alias),
        Relation::Join(both) => return join(both, dialect),
    };
    match other_name {
        Some(other_name) => format!("{table} AS {}", alias(other_name)),
        None => table,
    }
}

fn join(join: &Join, dialect: &dyn Dialect) -> String {
    let kind = match (join.keeps_left, join.keeps_right) {
        (true, true) => "FULL JOIN",
        (true, false) => "LEFT JOIN",
        (false, true) => "RIGHT JOIN",
        (false, false) if join.matching == Matching::All => "CROSS JOIN",
        (false, false) => "JOIN",
    };
    let mut right = relation(&join.right, dialect);
    if matches!(join.right, Relation::Join(_)) {
        right = format!("({right})");
    }
    let matching = match &join.matching {
        Matching::All => String::new(),
        Matching::On(test) => format!(" ON {}", printed(test, dialect)),
        Matching::Using(names) => format!(" USING ({})", list(names, |name| lexer::name(name))),
    };
    format!("{} {kind} {right}{matching}", relation(&join.left, dialect))
}

fn select(select: &Select, dialect: &dyn Dialect) -> String {
    let item = |item: &Item| match item {
        Item::Every(None) => "*".into(),
        Item::Every(Some(table)) => format!("{}.*", lexer::name(table)),
        Item::Aliased { expr, alias } => {
            format!("{} AS {}", printed(expr, dialect), lexer::name(alias))
        }
        Item::Unnamed { expr, .. } => printed(expr, dialect),
    };
    let distinct = if select.distinct { "DISTINCT " } else { "" };
    let mut text = format!("SELECT {distinct}{}", list(&select.items, item));
    if !select.from.is_empty() {
        text += &format!(
            " FROM {}",
            list(&select.from, |from| relation(from, dialect))
        );
    }
    if let Some(test) = &select.filter {
        text += &format!(" WHERE {}", printed(test, dialect));
    }
    if !select.group_by.is_empty() {
        text += &format!(
            " GROUP BY {}",
            list(&select.group_by, |key| term(key, dialect))
        );
    }
    if let Some(test) = &select.having {
        text += &format!(" HAVING {}", printed(test, dialect));
    }
    text
}

fn body(rows: &Body, dialect: &dyn Dialect) -> String {
    match rows {
        Body::Select(one) => select(one, dialect),
        Body::Nested(query) => format!("({})", printed_query(query, dialect)),
        Body::Union(top, rest) => rest.iter().fold(body(top, dialect), |above, below| {
            let union = if below.keeps_repeats {
                "UNION ALL"
            } else {
                "UNION"
            };
            format!("{above} {union} {}", body(&below.rows, dialect))
        }),
    }
}

/// A query as text. It always says where missing values sort, since engines differ on that.
pub fn printed_query(query: &Query, dialect: &dyn Dialect) -> String {
    let named = |named: &NamedQuery| {
        format!(
            "{} AS ({})",
            alias(&named.alias),
            printed_query(&named.query, dialect)
        )
    };
    let ordered = |order: &OrderTerm| {
        let direction = if order.descending { " DESC" } else { "" };
        let missing = if order.missing_first { "FIRST" } else { "LAST" };
        format!("{}{direction} NULLS {missing}", term(&order.term, dialect))
    };
    let mut text = body(&query.body, dialect);
    if !query.with.is_empty() {
        text = format!("WITH {} {text}", list(&query.with, named));
    }
    if !query.order.is_empty() {
        text += &format!(" ORDER BY {}", list(&query.order, ordered));
    }
    if let Some(limit) = &query.limit {
        text += &format!(" LIMIT {}", printed(limit, dialect));
    }
    if let Some(offset) = &query.offset {
        text += &format!(" OFFSET {}", printed(offset, dialect));
    }
    text
}
