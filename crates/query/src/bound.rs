//! An expression tied to one table: its names are positions, and its subqueries have been run.

use crate::kernels::arguments::stretched;
use crate::kernels::call::call;
use crate::kernels::logic::{among, truths};
use notebook::expr::Callee;
use notebook::expr::Operator;
use notebook::steps::Statistic;
use notebook::{Problem, Result, refuse};
use table::{Column, Table, rows_where};

#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    Column(usize),
    /// A column of one row.
    Constant(Column),
    Call {
        callee: Callee,
        arguments: Vec<Bound>,
        written: Written,
    },
    /// Whether a value is among a subquery's.
    Among(Box<Bound>, Column),
    Aggregate {
        statistic: Statistic,
        arguments: Vec<Bound>,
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

impl Bound {
    fn children(&self) -> &[Self] {
        match self {
            Self::Call { arguments, .. } | Self::Aggregate { arguments, .. } => arguments,
            Self::Among(value, _) => std::slice::from_ref(value),
            Self::Column(_) | Self::Constant(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Call { arguments, .. } | Self::Aggregate { arguments, .. } => arguments,
            Self::Among(value, _) => std::slice::from_mut(value),
            Self::Column(_) | Self::Constant(_) => &mut [],
        }
    }

    /// It, and everything inside it.
    fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(part) = parts.get(next).copied() {
            parts.extend(part.children());
            next += 1;
        }
        parts
    }

    pub fn has_aggregate(&self) -> bool {
        self.parts()
            .iter()
            .any(|part| matches!(part, Self::Aggregate { .. }))
    }

    /// The positions of the columns that it reads.
    pub fn columns(&self) -> Vec<usize> {
        let mut columns = vec![];
        for part in self.parts() {
            if let Self::Column(at) = part
                && !columns.contains(at)
            {
                columns.push(*at);
            }
        }
        columns
    }

    /// The positions of the columns whose values it reads, and not only whether they are missing.
    pub fn compared(&self) -> Vec<usize> {
        match self {
            Self::Column(at) => vec![*at],
            Self::Call {
                callee: Callee::Operator(Operator::IsMissing),
                ..
            } => vec![],
            _ => self.children().iter().flat_map(Self::compared).collect(),
        }
    }

    /// A value for every row.
    pub fn evaluate(&self, table: &Table) -> Result<Column> {
        let column = self.values(&|at| table.columns[at].clone(), table.rows)?;
        if matches!(self, Self::Column(_)) {
            return Ok(column);
        }
        let read = self.parts().into_iter().filter_map(|part| match part {
            Self::Column(at) => Some(&table.columns[*at]),
            Self::Constant(of_a_subquery) | Self::Among(_, of_a_subquery) => Some(of_a_subquery),
            Self::Call { .. } | Self::Aggregate { .. } => None,
        });
        let untyped = column.traits.untyped;
        let mut column = stretched(column, table.rows).made_from(read);
        column.traits.untyped = untyped;
        Ok(column)
    }

    /// The rows for which it is true.
    pub fn rows_of(&self, table: &Table) -> Result<Vec<u32>> {
        let truths = truths(&self.evaluate(table)?)?;
        let truths = truths.as_slice();
        Ok(rows_where(table.rows, |row| truths[row] == 1))
    }

    /// One value for every row, or a single one for all.
    fn values(&self, column: &dyn Fn(usize) -> Column, rows: usize) -> Result<Column> {
        match self {
            Self::Column(at) => Ok(column(*at)),
            Self::Constant(value) => Ok(value.clone()),
            Self::Among(value, set) => among(&value.values(column, rows)?, set),
            Self::Aggregate { statistic, .. } => refuse!(
                "The {statistic} summarises many rows, so it cannot stand here. Use “Group and \
                 summarise”, or the SELECT list or HAVING of a query."
            ),
            Self::Call {
                callee,
                arguments,
                written: Written(written),
            } => {
                // What depends on one text column alone is worked out once for each distinct text.
                if let [only] = self.columns()[..]
                    && let text = column(only)
                    && text
                        .dictionary()
                        .is_some_and(|dictionary| dictionary.codes() < rows)
                {
                    let entries = text.entries().named(&text.name);
                    let each = self.values(&|_| entries.clone(), entries.len())?;
                    let (codes, _) = text.codes();
                    return Ok(stretched(each, entries.len()).take(codes).dense());
                }
                let arguments = arguments
                    .iter()
                    .map(|argument| argument.values(column, rows))
                    .collect::<Result<Vec<_>>>()?;
                call(*callee, &arguments)
                    .map_err(|problem| Problem::new(format!("In {written}: {problem}")))
            }
        }
    }
}
