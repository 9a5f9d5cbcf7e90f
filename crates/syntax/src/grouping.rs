//! GROUP BY, with each ROLLUP and CUBE spelled out as its sets of keys.

use crate::expressions::Translator;
use notebook::expr::Expr;
use notebook::{Result, refuse};
use sqlparser::ast::{self, Expr as Sql, GroupByWithModifier as Modifier};

const MOST_SETS: usize = 1024;

type Sets = Vec<Vec<Expr>>;

/// Each of the first sets, followed by each of the second.
fn crossed(first: &Sets, second: &Sets) -> Result<Sets> {
    if first.len() * second.len() > MOST_SETS {
        refuse!("It has more than {MOST_SETS} grouping sets. Group by fewer columns.");
    }
    let pairs = first
        .iter()
        .flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    Ok(pairs.collect())
}

fn rollup(levels: &Sets) -> Sets {
    (0..=levels.len())
        .rev()
        .map(|count| levels[..count].concat())
        .collect()
}

fn cube(levels: &Sets) -> Result<Sets> {
    levels.iter().try_fold(vec![vec![]], |sets, level| {
        crossed(&sets, &vec![level.clone(), vec![]])
    })
}

fn lists(translator: &Translator, all: &[Vec<Sql>]) -> Result<Sets> {
    all.iter().map(|keys| translator.each(keys)).collect()
}

/// Among GROUPING SETS, the parser takes a ROLLUP or a CUBE for a function.
fn nested(function: &ast::Function) -> Option<Sql> {
    let ast::FunctionArguments::List(list) = &function.args else {
        return None;
    };
    let level = |argument: &ast::FunctionArg| match argument {
        ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Expr(Sql::Tuple(keys))) => {
            Some(keys.clone())
        }
        ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Expr(key)) => Some(vec![key.clone()]),
        _ => None,
    };
    let levels = list.args.iter().map(level).collect::<Option<_>>()?;
    match &*function.name.to_string().to_lowercase() {
        "rollup" => Some(Sql::Rollup(levels)),
        "cube" => Some(Sql::Cube(levels)),
        _ => None,
    }
}

fn of_one(translator: &Translator, key: &Sql) -> Result<Sets> {
    Ok(match key {
        Sql::Rollup(levels) => rollup(&lists(translator, levels)?),
        Sql::Cube(levels) => cube(&lists(translator, levels)?)?,
        Sql::GroupingSets(all) => {
            let each = all.iter().map(|keys| sets(translator, keys, &[]));
            each.collect::<Result<Vec<_>>>()?.concat()
        }
        Sql::Function(function) if let Some(sets) = nested(function) => of_one(translator, &sets)?,
        Sql::Tuple(keys) => vec![translator.each(keys)?],
        _ => vec![vec![translator.expr(key)?]],
    })
}

/// The sets of keys that a GROUP BY stands for.
pub fn sets(translator: &Translator, keys: &[Sql], modifiers: &[Modifier]) -> Result<Sets> {
    let levels = || {
        keys.iter()
            .map(|key| Ok(vec![translator.expr(key)?]))
            .collect::<Result<Sets>>()
    };
    match modifiers {
        [] => keys.iter().try_fold(vec![vec![]], |sets, key| {
            crossed(&sets, &of_one(translator, key)?)
        }),
        [Modifier::Rollup] => Ok(rollup(&levels()?)),
        [Modifier::Cube] => cube(&levels()?),
        [Modifier::GroupingSets(sets)] => of_one(translator, sets),
        [.., other] => Err(translator.source.refusal(other)),
    }
}
