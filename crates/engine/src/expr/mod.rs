//! The one expression language of filters, formulas and SQL: a subset of Spark SQL.

mod compile;
mod dates;
mod numbers;
mod operators;
mod syntax;
mod text;

pub use compile::{Compiler, Scope};
pub use operators::coalesce;
pub use syntax::{parse_query, pointed, unsupported};

use notebook::steps::Statistic;
use notebook::{Kind, Problem, Result, refuse};
use table::parse::convert::widened;
use table::{Column, Table, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// By position.
    Column(usize),
    /// A column of one row.
    Constant(Column),
    /// A function or an operator, with the text that it was written as.
    Call {
        function: String,
        arguments: Vec<Expr>,
        written: Written,
    },
    /// Whether a value is among a subquery's.
    Among(Box<Expr>, Column),
    Aggregate {
        statistic: Statistic,
        arguments: Vec<Expr>,
        distinct: bool,
    },
}

/// Only for messages, so it plays no part in equality.
#[derive(Clone, Debug)]
pub struct Written(pub String);

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Compiles a formula over a table's columns.
pub fn formula(source: &str, table: &Table) -> Result<Expr> {
    let scope = Scope::of(table, "");
    Compiler { source, scope: &scope, subquery: None, aliases: &[] }.compile(&syntax::parse_formula(source)?)
}

impl Expr {
    pub fn children(&mut self) -> &mut [Self] {
        match self {
            Self::Call { arguments, .. } | Self::Aggregate { arguments, .. } => arguments,
            Self::Among(value, _) => std::slice::from_mut(value),
            Self::Column(_) | Self::Constant(_) => &mut [],
        }
    }

    pub fn any(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Call { arguments, .. } | Self::Aggregate { arguments, .. } => {
                    arguments.iter().any(|argument| argument.any(test))
                }
                Self::Among(value, _) => value.any(test),
                Self::Column(_) | Self::Constant(_) => false,
            }
    }

    /// The positions of the columns that it reads.
    pub fn columns(&self) -> Vec<usize> {
        let mut columns = vec![];
        self.any(&mut |part| {
            if let Self::Column(at) = part
                && !columns.contains(at)
            {
                columns.push(*at);
            }
            false
        });
        columns
    }

    /// A value for every row.
    pub fn evaluate(&self, table: &Table) -> Result<Column> {
        let column = self.values(&|at| table.columns[at].clone(), table.rows)?;
        Ok(match self {
            Self::Column(_) => column,
            _ => {
                let untyped = column.traits.untyped;
                let mut column =
                    stretched(column, table.rows).made_from(self.columns().iter().map(|at| &table.columns[*at]));
                column.traits.untyped = untyped;
                column
            }
        })
    }

    /// The rows for which it is true.
    pub fn rows_of(&self, table: &Table) -> Result<Vec<u32>> {
        let truths = operators::truths(&self.evaluate(table)?)?;
        let truths = truths.as_slice();
        Ok(table::rows_where(table.rows, |row| truths[row] == 1))
    }

    /// One value for every row, or a single one for all.
    fn values(&self, column: &dyn Fn(usize) -> Column, rows: usize) -> Result<Column> {
        match self {
            Self::Column(at) => Ok(column(*at)),
            Self::Constant(value) => Ok(value.clone()),
            Self::Among(value, set) => operators::among(&value.values(column, rows)?, set),
            Self::Aggregate { statistic, .. } => refuse!(
                "The {statistic} summarises many rows, so it cannot stand here. Use “Group and summarise”, or the SELECT list or HAVING of a query."
            ),
            Self::Call { function, arguments, written } => {
                // What depends on one text column alone is worked out once for each distinct text.
                if let [only] = self.columns()[..]
                    && let text = column(only)
                    && text.dictionary().is_some_and(|dictionary| dictionary.codes() < rows)
                {
                    let entries = text.entries();
                    return Ok(stretched(
                        self.values(&|_| entries.clone().named(&text.name), entries.len())?,
                        entries.len(),
                    )
                    .take(text.codes().0)
                    .dense());
                }
                let arguments =
                    arguments.iter().map(|argument| argument.values(column, rows)).collect::<Result<Vec<_>>>()?;
                call(function, &arguments).map_err(|problem| {
                    Problem::new(format!(
                        "In {}: {problem}",
                        notebook::format::shortened(
                            &written.0.replace(&syntax::DISTINCT.to_string(), "IS DISTINCT FROM"),
                            80
                        )
                    ))
                })
            }
        }
    }
}

fn call(function: &str, arguments: &[Column]) -> Result<Column> {
    let families = [operators::call, numbers::call, text::call, dates::call];
    families
        .iter()
        .find_map(|call| call(function, arguments).transpose())
        .expect("the compiler knows the functions and their arguments")
}

fn stretched(column: Column, rows: usize) -> Column {
    if column.len() == rows { column } else { column.take(vec![0; rows]).dense() }
}

/// The length of a result: that of any argument that is not a single value.
fn length(arguments: &[Column]) -> usize {
    arguments.iter().map(Column::len).find(|length| *length != 1).unwrap_or(1)
}

fn value_at(column: &Column, row: usize) -> Value<'_> {
    column.get(if column.len() == 1 { 0 } else { row })
}

/// Applies `combine` row by row, where either side may be a single value.
#[inline]
fn pairwise<A: Copy, B: Copy, T>(a: &[A], b: &[B], mut combine: impl FnMut(A, B) -> T) -> Vec<T> {
    match (a, b) {
        (_, [only]) => a.iter().map(|a| combine(*a, *only)).collect(),
        ([only], _) => b.iter().map(|b| combine(*only, *b)).collect(),
        _ => a.iter().zip(b).map(|(a, b)| combine(*a, *b)).collect(),
    }
}

fn subject(column: &Column) -> String {
    match column.name.as_str() {
        "" if column.len() == 1 && !column.get(0).is_missing() => format!("“{}”", column.get(0)),
        "" => "a value".into(),
        name => format!("“{name}”"),
    }
}

/// An argument that must be of a type that `fits`. One with no values at all becomes `fallback`.
fn argument(column: &Column, fits: fn(Kind) -> bool, fallback: Kind) -> Result<Column> {
    match column.kind {
        kind if fits(kind) => Ok(column.clone()),
        Kind::Text if column.missing_count() == column.len() => Ok(widened(column, fallback)),
        kind => refuse!(
            "{} is {kind}, where {fallback} is needed. Convert it with CAST, or add “Change type” above.",
            subject(column)
        ),
    }
}
