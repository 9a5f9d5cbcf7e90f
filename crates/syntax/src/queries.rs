//! The parser's queries as the notebook's.

use crate::expressions::{Translator, name_of};
use crate::grouping;
use crate::source::Source;
use notebook::expr::{
    Alias, Below, Body, Combining, Expr, Item, Join, JoinKind, Matching, NamedQuery, OrderTerm,
    Query, Relation, Select,
};
use notebook::{Problem, Result, refuse};
use sqlparser::ast::{
    JoinConstraint, JoinOperator, SelectItem, TableFactor, {self},
};

/// Each nests the tree one deeper, and whatever walks it has only so much stack.
const MOST_JOINS: usize = 200;
const DEEPEST_PRINTED: usize = 250;

/// Each clause is whether it is present, and its name.
fn refuse_any(source: &Source, clauses: &[(bool, &str)]) -> Result<()> {
    match clauses.iter().find(|(present, _)| *present) {
        Some((_, name)) => Err(source.refusal(name)),
        None => Ok(()),
    }
}

/// Has `work` translate the expressions of a SELECT that names these windows.
fn translating<T>(
    source: &Source,
    windows: &[ast::NamedWindowDefinition],
    work: impl FnOnce(&Translator) -> Result<T>,
) -> Result<T> {
    work(&Translator {
        source,
        subquery: &|inner| query(source, inner),
        windows,
    })
}

fn expr(source: &Source, sql: &ast::Expr) -> Result<Expr> {
    translating(source, &[], |translator| translator.expr(sql))
}

fn optional(translator: &Translator, sql: Option<&ast::Expr>) -> Result<Option<Expr>> {
    Ok(translator.each(sql)?.pop())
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
    let top = match &*query.body {
        ast::SetExpr::Select(one) => one.top.as_ref(),
        _ => None,
    };
    let fetch = query.fetch.as_ref();
    refuse_any(
        source,
        &[
            (
                query.with.as_ref().is_some_and(|with| with.recursive),
                "WITH RECURSIVE",
            ),
            (
                fetch.is_some_and(|it| it.with_ties) || top.is_some_and(|it| it.with_ties),
                "WITH TIES",
            ),
            (
                fetch.is_some_and(|it| it.percent) || top.is_some_and(|it| it.percent),
                "PERCENT",
            ),
            (!query.locks.is_empty() || query.for_clause.is_some(), "FOR"),
            (
                query.settings.is_some() || query.format_clause.is_some(),
                "SETTINGS or FORMAT",
            ),
            (!query.pipe_operators.is_empty(), "The pipe operator"),
        ],
    )?;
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
        Some(ast::LimitClause::OffsetCommaLimit { offset, limit }) => (Some(limit), Some(offset)),
        Some(other) => return Err(source.refusal(other)),
    };
    let first = match top.and_then(|top| top.quantity.as_ref()) {
        Some(ast::TopQuantity::Constant(count)) => Expr::number(&count.to_string()),
        Some(ast::TopQuantity::Expr(count)) => Some(expr(source, count)?),
        None => fetch.map(|_| Expr::count(1)),
    };
    let (rows, windows) = match &*query.body {
        ast::SetExpr::Select(one) => (
            Body::Select(select(source, one)?.into()),
            &one.named_window[..],
        ),
        other => (body(source, other)?, &[][..]),
    };
    let limit = limit.or(fetch.and_then(|fetch| fetch.quantity.as_ref()));
    translating(source, windows, |translator| {
        Ok(Query {
            with,
            body: rows,
            order: order(translator, query.order_by.as_ref())?,
            limit: optional(translator, limit)?.or(first),
            offset: optional(translator, offset)?,
        })
    })
}

fn order(translator: &Translator, clause: Option<&ast::OrderBy>) -> Result<Vec<OrderTerm>> {
    match clause {
        None => Ok(vec![]),
        Some(ast::OrderBy {
            kind: ast::OrderByKind::Expressions(terms),
            interpolate: None,
        }) => translator.order(terms),
        Some(other) => Err(translator.source.refusal(other)),
    }
}

fn body(source: &Source, rows: &ast::SetExpr) -> Result<Body> {
    use ast::SetQuantifier::{All, Distinct, None as Unsaid};
    let (mut top, mut below) = (rows, vec![]);
    while let ast::SetExpr::SetOperation {
        op,
        set_quantifier,
        left,
        right,
    } = top
    {
        if !matches!(set_quantifier, All | Distinct | Unsaid) {
            return Err(source.refusal(format!("{op} {set_quantifier}")));
        }
        let how = match op {
            ast::SetOperator::Union => Combining::Union,
            ast::SetOperator::Intersect => Combining::Intersect,
            ast::SetOperator::Except | ast::SetOperator::Minus => Combining::Except,
        };
        below.push(Below {
            rows: body(source, right)?,
            how,
            keeps_repeats: *set_quantifier == All,
        });
        top = left;
    }
    below.reverse();
    let top = match top {
        ast::SetExpr::Select(one) if one.top.is_some() => return Err(source.refusal("TOP")),
        ast::SetExpr::Select(one) => Body::Select(select(source, one)?.into()),
        ast::SetExpr::Query(inner) => Body::Nested(query(source, inner)?.into()),
        ast::SetExpr::Values(values) => listed(source, &values.rows)?,
        other => return Err(source.refusal(other)),
    };
    Ok(if below.is_empty() {
        top
    } else {
        Body::Combined(top.into(), below)
    })
}

/// VALUES, as a union of its rows.
fn listed(source: &Source, rows: &[Vec<ast::Expr>]) -> Result<Body> {
    let mut all = vec![];
    for row in rows {
        if row.is_empty() || row.len() != rows[0].len() {
            let problem = Problem::new("Each row of VALUES must have the same number of values.");
            return Err(source.placed("VALUES", problem));
        }
        let item = |(at, sql)| {
            Ok(Item::Aliased {
                expr: expr(source, sql)?,
                alias: format!("col{at}"),
            })
        };
        let items = row.iter().enumerate().map(item).collect::<Result<_>>()?;
        let rows = Body::Select(
            Select {
                items,
                ..Select::default()
            }
            .into(),
        );
        all.push(Below {
            rows,
            how: Combining::Union,
            keeps_repeats: true,
        });
    }
    let first = all.remove(0).rows;
    Ok(Body::Nested(
        Query::from(Body::Combined(first.into(), all)).into(),
    ))
}

fn select(source: &Source, select: &ast::Select) -> Result<Select> {
    let is_only_from = select.flavor == ast::SelectFlavor::FromFirstNoSelect;
    refuse_any(
        source,
        &[
            (select.into.is_some(), "INTO"),
            (select.exclude.is_some(), "EXCLUDE"),
            (!select.lateral_views.is_empty(), "LATERAL VIEW"),
            (select.prewhere.is_some(), "PREWHERE"),
            (!select.cluster_by.is_empty(), "CLUSTER BY"),
            (!select.distribute_by.is_empty(), "DISTRIBUTE BY"),
            (!select.sort_by.is_empty(), "SORT BY"),
            (select.connect_by.is_some(), "CONNECT BY"),
            (
                select.projection.is_empty() && !is_only_from,
                "An empty SELECT list",
            ),
        ],
    )?;
    translating(source, &select.named_window, |translator| {
        let (group_by, groups_by_all) = match &select.group_by {
            ast::GroupByExpr::All(modifiers) if modifiers.is_empty() => (vec![], true),
            ast::GroupByExpr::Expressions(keys, modifiers)
                if keys.is_empty() && modifiers.is_empty() =>
            {
                (vec![], false)
            }
            ast::GroupByExpr::Expressions(keys, modifiers) => {
                (grouping::sets(translator, keys, modifiers)?, false)
            }
            other => return Err(source.refusal(other)),
        };
        let items = select.projection.iter().map(|each| item(translator, each));
        let items = items.chain(is_only_from.then(|| Ok(Item::Every(None, vec![]))));
        Ok(Select {
            distinct: select.distinct == Some(ast::Distinct::Distinct),
            distinct_on: match &select.distinct {
                Some(ast::Distinct::On(keys)) => translator.each(keys)?,
                _ => vec![],
            },
            from: select
                .from
                .iter()
                .map(|from| joined(source, from))
                .collect::<Result<_>>()?,
            filter: optional(translator, select.selection.as_ref())?,
            items: items.collect::<Result<_>>()?,
            group_by,
            groups_by_all,
            having: optional(translator, select.having.as_ref())?,
            qualify: optional(translator, select.qualify.as_ref())?,
        })
    })
}

fn every(
    translator: &Translator,
    table: Option<String>,
    options: &ast::WildcardAdditionalOptions,
) -> Result<Item> {
    if options.opt_ilike.is_some() || options.opt_rename.is_some() {
        return Err(translator.source.refusal(options));
    }
    let mut left_out: Vec<&ast::Ident> = match &options.opt_exclude {
        Some(ast::ExcludeSelectItem::Single(name)) => vec![name],
        Some(ast::ExcludeSelectItem::Multiple(names)) => names.iter().collect(),
        None => vec![],
    };
    if let Some(except) = &options.opt_except {
        left_out.extend(
            [&except.first_element]
                .into_iter()
                .chain(&except.additional_elements),
        );
    }
    let mut changes = Vec::from_iter(left_out.into_iter().map(|name| (name_of(None, name), None)));
    for each in options.opt_replace.iter().flat_map(|all| &all.items) {
        changes.push((
            name_of(None, &each.column_name),
            Some(translator.expr(&each.expr)?),
        ));
    }
    Ok(Item::Every(table, changes))
}

fn item(translator: &Translator, item: &SelectItem) -> Result<Item> {
    use ast::SelectItemQualifiedWildcardKind::ObjectName;
    Ok(match item {
        SelectItem::ExprWithAlias { expr, alias } => Item::Aliased {
            expr: translator.expr(expr)?,
            alias: alias.value.clone(),
        },
        SelectItem::UnnamedExpr(sql) => {
            let expr = translator.expr(sql)?;
            // The parser prints by recursion.
            let written = if expr.depth() > DEEPEST_PRINTED {
                expr.to_string()
            } else {
                sql.to_string()
            };
            Item::Unnamed { expr, written }
        }
        SelectItem::Wildcard(options) => every(translator, None, options)?,
        SelectItem::QualifiedWildcard(ObjectName(name), options) => every(
            translator,
            name.0[0].as_ident().map(|table| table.value.clone()),
            options,
        )?,
        other => return Err(translator.source.refusal(other)),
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
                return Err(source.refusal(name));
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
        other => Err(source.refusal(other)),
    }
}

fn matching(source: &Source, constraint: &JoinConstraint) -> Result<Matching> {
    Ok(match constraint {
        JoinConstraint::On(test) => Matching::On(expr(source, test)?),
        JoinConstraint::Using(names) => {
            let words = names.iter().filter_map(|name| name.0.last()?.as_ident());
            Matching::Using(words.map(|word| word.value.clone()).collect())
        }
        JoinConstraint::Natural => Matching::Natural,
        JoinConstraint::None => Matching::All,
    })
}

fn joined(source: &Source, from: &ast::TableWithJoins) -> Result<Relation> {
    use JoinOperator::{
        Anti, CrossJoin, FullOuter, Inner, Left, LeftAnti, LeftOuter, LeftSemi, Right, RightOuter,
        Semi,
    };
    if from.joins.len() > MOST_JOINS {
        refuse!("It joins more than {MOST_JOINS} tables. Break it into steps.");
    }
    let mut left = factor(source, &from.relation)?;
    for join in &from.joins {
        let (constraint, kind) = match &join.join_operator {
            JoinOperator::Join(how) | Inner(how) | CrossJoin(how) => (how, JoinKind::Inner),
            Left(how) | LeftOuter(how) => (how, JoinKind::Left),
            Right(how) | RightOuter(how) => (how, JoinKind::Right),
            FullOuter(how) => (how, JoinKind::Full),
            Semi(how) | LeftSemi(how) => (how, JoinKind::Semi),
            Anti(how) | LeftAnti(how) => (how, JoinKind::Anti),
            _ => return Err(source.refusal(join)),
        };
        let right = factor(source, &join.relation)?;
        let matching = matching(source, constraint)?;
        left = Relation::Join(Box::new(Join {
            left,
            right,
            matching,
            kind,
        }));
    }
    Ok(left)
}
