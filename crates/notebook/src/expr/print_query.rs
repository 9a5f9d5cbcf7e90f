//! A query as text.

use crate::expr::print::{
    Dialect, each, printed, printed_aggregate, printed_call, printed_order, printed_over,
};
use crate::expr::slot::{Holds, Slot};
use crate::expr::tree::{
    Aggregate, Alias, Body, Callee, Combining, Expr, Item, Join, JoinKind, Literal, Matching, Name,
    NamedQuery, Query, Relation, Select, Window, Windowed,
};
use crate::lexer;

/// Quern's own spelling, which parses back to the same tree.
pub struct Plain;

impl Dialect for Plain {
    fn literal(&self, literal: &Literal) -> String {
        literal.printed()
    }

    fn call(&self, callee: Callee, _: &[Expr], texts: Vec<String>) -> String {
        printed_call(callee, &texts)
    }

    fn aggregate(&self, aggregate: &Aggregate, texts: Vec<String>) -> String {
        printed_aggregate(
            Windowed::Summary(aggregate.summary),
            aggregate.distinct,
            &texts,
        )
    }

    fn window(&self, window: &Window, texts: Vec<String>) -> String {
        printed_aggregate(window.function, window.distinct, &texts) + &printed_over(window, self)
    }

    fn slot(&self, slot: &Slot) -> String {
        // What the planner works out on the way is named as it was written.
        match slot.holds {
            Holds::Rows if slot.name.ends_with(')') => slot.name.clone(),
            Holds::Rows => lexer::name(&slot.name),
            Holds::Constant(_) => "(SELECT …)".into(),
            Holds::List(_) => "SELECT …".into(),
        }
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

impl JoinKind {
    /// As SQL spells it.
    pub fn words(self) -> &'static str {
        match self {
            Self::Inner => "JOIN",
            Self::Left => "LEFT JOIN",
            Self::Right => "RIGHT JOIN",
            Self::Full => "FULL JOIN",
            Self::Semi => "LEFT SEMI JOIN",
            Self::Anti => "LEFT ANTI JOIN",
        }
    }
}

impl Combining {
    /// As SQL spells it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Union => "UNION",
            Self::Intersect => "INTERSECT",
            Self::Except => "EXCEPT",
        }
    }
}

fn every(table: Option<&str>, changes: &[(Name, Option<Expr>)], dialect: &dyn Dialect) -> String {
    let (mut left_out, mut replaced) = (vec![], vec![]);
    for (Name { name, .. }, value) in changes {
        let name = lexer::name(name);
        match value {
            Some(value) => replaced.push(format!("{} AS {name}", printed(value, dialect))),
            None => left_out.push(name),
        }
    }
    let mut text = table.map_or("*".into(), |table| lexer::name(table) + ".*");
    for (word, all) in [("EXCEPT", left_out), ("REPLACE", replaced)] {
        if !all.is_empty() {
            text += &format!(" {word} ({})", all.join(", "));
        }
    }
    text
}

fn join(join: &Join, dialect: &dyn Dialect) -> String {
    let kind = match join.kind {
        JoinKind::Inner if join.matching == Matching::All => "CROSS JOIN",
        other => other.words(),
    };
    let natural = if join.matching == Matching::Natural {
        "NATURAL "
    } else {
        ""
    };
    let mut right = relation(&join.right, dialect);
    if matches!(join.right, Relation::Join(_)) {
        right = format!("({right})");
    }
    let matching = match &join.matching {
        Matching::All | Matching::Natural => String::new(),
        Matching::On(test) => format!(" ON {}", printed(test, dialect)),
        Matching::Using(names) => format!(" USING ({})", list(names, |name| lexer::name(name))),
    };
    format!(
        "{} {natural}{kind} {right}{matching}",
        relation(&join.left, dialect)
    )
}

fn select(select: &Select, dialect: &dyn Dialect) -> String {
    let item = |item: &Item| match item {
        Item::Every(table, changes) => every(table.as_deref(), changes, dialect),
        Item::Aliased { expr, alias } => {
            format!("{} AS {}", printed(expr, dialect), lexer::name(alias))
        }
        Item::Unnamed { expr, .. } => printed(expr, dialect),
    };
    let values = |all: &[Expr]| each(all, dialect).join(", ");
    let distinct = match &select.distinct_on[..] {
        [] if select.distinct => "DISTINCT ".into(),
        [] => String::new(),
        keys => format!("DISTINCT ON ({}) ", values(keys)),
    };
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
    match &select.group_by[..] {
        [] if select.groups_by_all => text += " GROUP BY ALL",
        [] => {}
        [keys] if !keys.is_empty() => text += &format!(" GROUP BY {}", values(keys)),
        sets => {
            let sets = list(sets, |keys| format!("({})", values(keys)));
            text += &format!(" GROUP BY GROUPING SETS ({sets})");
        }
    }
    for (word, test) in [("HAVING", &select.having), ("QUALIFY", &select.qualify)] {
        if let Some(test) = test {
            text += &format!(" {word} {}", printed(test, dialect));
        }
    }
    text
}

fn body(rows: &Body, dialect: &dyn Dialect) -> String {
    match rows {
        Body::Select(one) => select(one, dialect),
        Body::Nested(query) => format!("({})", printed_query(query, dialect)),
        Body::Combined(top, rest) => rest.iter().fold(body(top, dialect), |above, below| {
            let all = if below.keeps_repeats { " ALL" } else { "" };
            format!(
                "{above} {}{all} {}",
                below.how.word(),
                body(&below.rows, dialect)
            )
        }),
    }
}

/// A query as text.
pub fn printed_query(query: &Query, dialect: &dyn Dialect) -> String {
    let named = |named: &NamedQuery| {
        format!(
            "{} AS ({})",
            alias(&named.alias),
            printed_query(&named.query, dialect)
        )
    };
    let mut text = body(&query.body, dialect);
    if !query.with.is_empty() {
        text = format!("WITH {} {text}", list(&query.with, named));
    }
    if !query.order.is_empty() {
        text += &format!(" ORDER BY {}", printed_order(&query.order, dialect));
    }
    if let Some(limit) = &query.limit {
        text += &format!(" LIMIT {}", printed(limit, dialect));
    }
    if let Some(offset) = &query.offset {
        text += &format!(" OFFSET {}", printed(offset, dialect));
    }
    text
}
