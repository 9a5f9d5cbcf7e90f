//! The parser's queries as the notebook's.

use crate::expressions::{Translator, name_of};
use crate::source::Source;
use notebook::expr::{
    Alias, Below, Body, Expr, Item, Join, Matching, NamedQuery, OrderTerm, Query, Relation, Select,
    Term, unsupported,
};
use notebook::{Result, refuse};
use sqlparser::ast::{
    JoinConstraint, JoinOperator, SelectItem, TableFactor, {self},
};

/// Each nests the tree one deeper, and whatever walks it has only so much stack.
const MOST_JOINS: usize = 200;
const DEEPEST_PRINTED: usize = 250;

/// Each clause is whether it is present, and its name.
fn refuse_any(clauses: &[(bool, &str)]) -> Result<()> {
    match clauses.iter().find(|(present, _)| *present) {
        Some((_, name)) => Err(unsupported(name)),
        None => Ok(()),
    }
}

fn expr(source: &Source, sql: &ast::Expr) -> Result<Expr> {
    Translator {
        source,
        subquery: &|inner| query(source, inner),
    }
    .expr(sql)
}

fn optional(source: &Source, sql: Option<&ast::Expr>) -> Result<Option<Expr>> {
    sql.map(|sql| expr(source, sql)).transpose()
}

fn term(source: &Source, sql: &ast::Expr) -> Result<Term> {
    if let ast::Expr::Value(ast::ValueWithSpan {
        value: ast::Value::Number(digits, _),
        ..
    }) = sql
    {
        return Ok(Term::Position(digits.clone()));
    }
    expr(source, sql).map(Term::Value)
}

fn alias(alias: &ast::TableAlias) -> Alias {
    Alias {
        name: alias.name.value.clone(),
        columns: alias
            .columns
            .iter()
            .map(|column| column.name.value.clone())
            .collect(),
    }
}

pub fn query(source: &Source, query: &ast::Query) -> Result<Query> {
    refuse_any(&[
        (
            query.with.as_ref().is_some_and(|with| with.recursive),
            "WITH RECURSIVE",
        ),
        (query.fetch.is_some(), "FETCH"),
        (!query.locks.is_empty() || query.for_clause.is_some(), "FOR"),
        (
            query.settings.is_some() || query.format_clause.is_some(),
            "SETTINGS or FORMAT",
        ),
        (!query.pipe_operators.is_empty(), "The pipe operator"),
    ])?;
    let mut with = vec![];
    for named in query.with.iter().flat_map(|with| &with.cte_tables) {
        with.push(NamedQuery {
            alias: alias(&named.alias),
            query: self::query(source, &named.query)?,
        });
    }
    let (limit, offset) = match &query.limit_clause {
        None => (None, None),
        Some(ast::LimitClause::LimitOffset {
            limit,
            offset,
            limit_by,
        }) if limit_by.is_empty() => (limit.as_ref(), offset.as_ref().map(|offset| &offset.value)),
        Some(other) => return Err(unsupported(other)),
    };
    Ok(Query {
        with,
        body: body(source, &query.body)?,
        order: query
            .order_by
            .as_ref()
            .map_or(Ok(vec![]), |clause| order(source, clause))?,
        limit: optional(source, limit)?,
        offset: optional(source, offset)?,
    })
}

fn order(source: &Source, clause: &ast::OrderBy) -> Result<Vec<OrderTerm>> {
    let ast::OrderBy {
        kind: ast::OrderByKind::Expressions(terms),
        interpolate: None,
    } = clause
    else {
        return Err(unsupported(clause));
    };
    let one = |each: &ast::OrderByExpr| {
        if each.with_fill.is_some() {
            return Err(unsupported(clause));
        }
        Ok(OrderTerm {
            term: term(source, &each.expr)?,
            descending: each.options.asc == Some(false),
            missing_first: each.options.nulls_first == Some(true),
        })
    };
    terms.iter().map(one).collect()
}

fn body(source: &Source, rows: &ast::SetExpr) -> Result<Body> {
    use ast::SetQuantifier::{All, Distinct, None as Unsaid};
    let (mut top, mut below) = (rows, vec![]);
    while let ast::SetExpr::SetOperation {
        op: ast::SetOperator::Union,
        set_quantifier: how @ (All | Distinct | Unsaid),
        left,
        right,
    } = top
    {
        below.push((right, *how == All));
        top = left;
    }
    let top = single(source, top)?;
    if below.is_empty() {
        return Ok(top);
    }
    let mut rest = vec![];
    for (rows, keeps_repeats) in below.into_iter().rev() {
        rest.push(Below {
            rows: body(source, rows)?,
            keeps_repeats,
        });
    }
    Ok(Body::Union(top.into(), rest))
}

/// Rows that are not a union.
fn single(source: &Source, rows: &ast::SetExpr) -> Result<Body> {
    Ok(match rows {
        ast::SetExpr::Select(one) => Body::Select(select(source, one)?.into()),
        ast::SetExpr::Query(inner) => Body::Nested(query(source, inner)?.into()),
        ast::SetExpr::SetOperation {
            op, set_quantifier, ..
        } => {
            return Err(unsupported(format!("{op} {set_quantifier}").trim()));
        }
        other => return Err(unsupported(other)),
    })
}

fn select(source: &Source, select: &ast::Select) -> Result<Select> {
    refuse_any(&[
        (
            matches!(select.distinct, Some(ast::Distinct::On(_))),
            "DISTINCT ON",
        ),
        (select.top.is_some(), "TOP"),
        (select.into.is_some(), "INTO"),
        (select.exclude.is_some(), "EXCLUDE"),
        (!select.lateral_views.is_empty(), "LATERAL VIEW"),
        (select.prewhere.is_some(), "PREWHERE"),
        (
            !select.cluster_by.is_empty()
                || !select.distribute_by.is_empty()
                || !select.sort_by.is_empty(),
            "CLUSTER, DISTRIBUTE or SORT BY",
        ),
        (!select.named_window.is_empty(), "WINDOW"),
        (select.qualify.is_some(), "QUALIFY"),
        (select.connect_by.is_some(), "CONNECT BY"),
        (select.projection.is_empty(), "An empty SELECT list"),
    ])?;
    let keys = match &select.group_by {
        ast::GroupByExpr::Expressions(keys, modifiers) if modifiers.is_empty() => keys,
        other => return Err(unsupported(other)),
    };
    Ok(Select {
        distinct: select.distinct.is_some(),
        from: select
            .from
            .iter()
            .map(|from| joined(source, from))
            .collect::<Result<_>>()?,
        filter: optional(source, select.selection.as_ref())?,
        items: select
            .projection
            .iter()
            .map(|each| item(source, each))
            .collect::<Result<_>>()?,
        group_by: keys
            .iter()
            .map(|key| term(source, key))
            .collect::<Result<_>>()?,
        having: optional(source, select.having.as_ref())?,
    })
}

fn item(source: &Source, item: &SelectItem) -> Result<Item> {
    use ast::SelectItemQualifiedWildcardKind::ObjectName;
    Ok(match item {
        SelectItem::ExprWithAlias { expr: sql, alias } => Item::Aliased {
            expr: expr(source, sql)?,
            alias: alias.value.clone(),
        },
        SelectItem::UnnamedExpr(sql) => {
            let expr = expr(source, sql)?;
            // The parser prints by recursion.
            let written = if expr.depth() > DEEPEST_PRINTED {
                expr.to_string()
            } else {
                sql.to_string()
            };
            Item::Unnamed { expr, written }
        }
        SelectItem::Wildcard(options) if options.to_string().is_empty() => Item::Every(None),
        SelectItem::QualifiedWildcard(ObjectName(name), options)
            if options.to_string().is_empty() =>
        {
            Item::Every(name.0[0].as_ident().map(|table| table.value.clone()))
        }
        other => return Err(unsupported(other)),
    })
}

fn factor(source: &Source, factor: &TableFactor) -> Result<Relation> {
    match factor {
        TableFactor::Table {
            name,
            alias: other_name,
            args: None,
            version: None,
            sample: None,
            with_hints,
            partitions,
            ..
        } if with_hints.is_empty() && partitions.is_empty() => {
            let [ast::ObjectNamePart::Identifier(name)] = &name.0[..] else {
                return Err(unsupported(name));
            };
            Ok(Relation::Table(
                name_of(None, name),
                other_name.as_ref().map(alias),
            ))
        }
        TableFactor::Derived {
            lateral: false,
            subquery,
            alias: other_name,
        } => Ok(Relation::Query(
            query(source, subquery)?.into(),
            other_name.as_ref().map(alias),
        )),
        TableFactor::NestedJoin {
            table_with_joins,
            alias: None,
        } => joined(source, table_with_joins),
        other => Err(unsupported(other)),
    }
}

fn matching(source: &Source, constraint: &JoinConstraint) -> Result<Matching> {
    Ok(match constraint {
        JoinConstraint::On(test) => Matching::On(expr(source, test)?),
        JoinConstraint::Using(names) => {
            let words = names.iter().filter_map(|name| name.0.last()?.as_ident());
            Matching::Using(words.map(|word| word.value.clone()).collect())
        }
        JoinConstraint::Natural => return Err(unsupported("NATURAL JOIN")),
        JoinConstraint::None => Matching::All,
    })
}

fn joined(source: &Source, from: &ast::TableWithJoins) -> Result<Relation> {
    use JoinOperator::{CrossJoin, FullOuter, Inner, Left, LeftOuter, Right, RightOuter};
    if from.joins.len() > MOST_JOINS {
        refuse!("It joins more than {MOST_JOINS} tables. Break it into steps.");
    }
    let mut left = factor(source, &from.relation)?;
    for join in &from.joins {
        let (constraint, keeps_left, keeps_right) = match &join.join_operator {
            JoinOperator::Join(how) | Inner(how) | CrossJoin(how) => (how, false, false),
            Left(how) | LeftOuter(how) => (how, true, false),
            Right(how) | RightOuter(how) => (how, false, true),
            FullOuter(how) => (how, true, true),
            _ => return Err(unsupported(join.to_string().trim())),
        };
        let right = factor(source, &join.relation)?;
        let matching = matching(source, constraint)?;
        left = Relation::Join(Box::new(Join {
            left,
            right,
            matching,
            keeps_left,
            keeps_right,
        }));
    }
    Ok(left)
}
