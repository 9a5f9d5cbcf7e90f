//! An expression tied to one table: its names are positions, and its subqueries have been run.

use crate::doubts::doubt;
use crate::guard::Guard;
use crate::kernels::arguments::stretched;
use crate::kernels::call::call;
use crate::kernels::logic::{among, truths};
use crate::remarks::Remarks;
use notebook::Result;
use notebook::expr::{Callee, Operator, Place};
use notebook::result::Note;
use std::rc::Rc;
use table::{Column, Table, rows_where};

/// An expression that can be worked out on one table.
#[derive(Clone, Debug)]
pub enum Bound {
    Column(usize),
    /// A column of one row.
    Constant(Column),
    Call(Call),
    /// Whether a value is among a subquery's.
    Among(Box<Bound>, Column),
}

/// An operator or a function, with its arguments.
#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Bound>,
    pub written: Written,
    pub remarks: Remarks,
}

/// A call as a message quotes it, and where it stands.
#[derive(Clone, Debug)]
pub struct Written {
    pub text: String,
    pub place: Place,
    pub source: Rc<str>,
}

/// The rows that an expression is worked out on.
#[derive(Clone, Copy)]
struct Rows<'a> {
    column: &'a dyn Fn(usize) -> Column,
    count: usize,
    /// Whether guards are heeded at once. It is quicker to work on all rows, and to go back only if
    /// that goes wrong.
    is_careful: bool,
}

impl Bound {
    fn children(&self) -> &[Self] {
        match self {
            Self::Call(Call { arguments, .. }) => arguments,
            Self::Among(value, _) => std::slice::from_ref(value),
            Self::Column(_) | Self::Constant(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Call(Call { arguments, .. }) => arguments,
            Self::Among(value, _) => std::slice::from_mut(value),
            Self::Column(_) | Self::Constant(_) => &mut [],
        }
    }

    /// Keeps it from warning of anything.
    pub fn silence(&mut self) {
        let mut left = vec![self];
        while let Some(part) = left.pop() {
            if let Self::Call(call) = part {
                call.remarks = Remarks::default();
            }
            left.extend(part.children_mut());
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

    /// The positions of the columns that it reads.
    fn columns(&self) -> Vec<usize> {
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
        let (mut columns, mut left) = (vec![], vec![self]);
        while let Some(part) = left.pop() {
            match part {
                Self::Column(at) => columns.push(*at),
                Self::Call(call) if call.callee == Callee::Operator(Operator::IsMissing) => {}
                _ => left.extend(part.children().iter().rev()),
            }
        }
        columns
    }

    /// A value for every row.
    pub fn evaluate(&self, table: &Table) -> Result<Column> {
        let column = self.values(Rows {
            column: &|at| table.columns[at].clone(),
            count: table.rows,
            is_careful: false,
        })?;
        if matches!(self, Self::Column(_)) {
            return Ok(column);
        }
        let read = self.parts().into_iter().filter_map(|part| match part {
            Self::Column(at) => Some(&table.columns[*at]),
            Self::Constant(of_a_subquery) | Self::Among(_, of_a_subquery) => Some(of_a_subquery),
            Self::Call(_) => None,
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

    /// One value for every row, or a single one for all. First arguments are followed in a loop,
    /// for the reason that [`notebook::expr::Expr::chain`] has.
    fn values(&self, rows: Rows) -> Result<Column> {
        let (mut start, mut calls) = (self, vec![]);
        let mut values = loop {
            match start {
                Self::Column(at) => break (rows.column)(*at),
                Self::Constant(value) => break value.clone(),
                Self::Among(value, set) => break among(&value.values(rows)?, set)?,
                Self::Call(call) => {
                    if let Some(values) = start.by_distinct_text(rows) {
                        break values?;
                    }
                    let Some(first) = call.arguments.first() else {
                        break call.applied(&[])?;
                    };
                    calls.push(call);
                    start = first;
                }
            }
        };
        for call in calls.into_iter().rev() {
            values = call.applied(&call.worked_out(values, rows)?)?;
        }
        Ok(values)
    }

    /// What depends on one text column alone is worked out once for each distinct text.
    fn by_distinct_text(&self, rows: Rows) -> Option<Result<Column>> {
        let [only] = self.columns()[..] else {
            return None;
        };
        let text = (rows.column)(only);
        text.dictionary()
            .filter(|dictionary| dictionary.codes() < rows.count)?;
        let (texts, places) = text.distinct_texts();
        let each = self.values(Rows {
            column: &|_| texts.clone(),
            count: texts.len(),
            ..rows
        });
        Some(each.map(|each| stretched(each, texts.len()).take(places).dense()))
    }
}

impl Call {
    fn applied(&self, arguments: &[Column]) -> Result<Column> {
        let Written {
            text: written,
            place,
            source,
        } = &self.written;
        let values = call(self.callee, arguments)
            .map_err(|problem| place.problem(source, &format!("In {written}: {problem}")))?;
        if let Some(doubt) = doubt(self.callee, arguments, &values) {
            self.remarks
                .add(Note::warning(format!("In {written}, {doubt}")));
        }
        Ok(values)
    }

    /// Its arguments, given the first. A row that does not reach one causes neither an error nor a
    /// remark there.
    fn worked_out(&self, first: Column, rows: Rows) -> Result<Vec<Column>> {
        let Self {
            arguments, remarks, ..
        } = self;
        let on_all_rows = || -> Result<Vec<Column>> {
            arguments[1..]
                .iter()
                .map(|argument| argument.values(rows))
                .collect()
        };
        let Some(guard) = Guard::of(self.callee) else {
            return Ok([vec![first], on_all_rows()?].concat());
        };
        if !rows.is_careful {
            let said = remarks.count();
            match on_all_rows() {
                Ok(later) if remarks.count() == said => return Ok([vec![first], later].concat()),
                _ => remarks.keep(said),
            }
        }
        guard.arguments(first, arguments.len(), rows.count, &|at, reaching| {
            arguments[at].values(Rows {
                column: &|at| (rows.column)(at).take(reaching.to_vec()),
                count: reaching.len(),
                is_careful: true,
            })
        })
    }
}
