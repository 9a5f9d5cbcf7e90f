//! GROUP BY, and the aggregates of a SELECT.

use crate::bound::Bound;
use notebook::steps::Statistic;
use notebook::{Result, refuse};
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::{Column, Reach, Table};

/// Rewrites expressions over the rows as expressions over one row for each group.
pub struct Grouping<'a> {
    input: &'a Table,
    groups: Groups,
    /// What each column of `grouped` is: the keys, then the aggregates met so far.
    known: Vec<Bound>,
    pub grouped: Table,
}

impl<'a> Grouping<'a> {
    /// For these keys of a table.
    pub fn new(input: &'a Table, keys: Vec<Bound>) -> Result<Self> {
        let columns = keys
            .iter()
            .map(|key| key.evaluate(input))
            .collect::<Result<Vec<_>>>()?;
        let columns: Vec<&Column> = columns.iter().collect();
        let groups = Groups::sorted(&columns, input.rows);
        Ok(Self {
            input,
            known: keys,
            grouped: Table {
                columns: groups
                    .keys(&columns)
                    .into_iter()
                    .map(|key| key.reaching(Reach::Key))
                    .collect(),
                rows: groups.len(),
                is_test: None,
            },
            groups,
        })
    }

    fn aggregate(
        &self,
        statistic: Statistic,
        arguments: &[Bound],
        distinct: bool,
    ) -> Result<Column> {
        let mut values = self.input.with_columns(
            arguments
                .iter()
                .map(|argument| argument.evaluate(self.input))
                .collect::<Result<_>>()?,
        );
        let mut fewer = None;
        if distinct {
            let group_ids =
                Column::of_counts(self.groups.of_row.iter().map(|group| *group as usize));
            let rows = Groups::of(
                &values
                    .columns
                    .iter()
                    .chain([&group_ids])
                    .collect::<Vec<_>>(),
                values.rows,
            )
            .first;
            fewer = Some(Groups {
                of_row: stats::pick(&self.groups.of_row, &rows),
                first: self.groups.first.clone(),
            });
            values = values.take(rows);
        }
        let mut aggregate = Aggregate {
            with: values.columns.get(1),
            ..Aggregate::new(statistic, values.columns.first())
        };
        if statistic == Statistic::Percentile {
            aggregate.share = match &arguments[1] {
                Bound::Constant(share)
                    if share.kind.is_numeric() && (0.0..=1.0).contains(&share.floats()[0]) =>
                {
                    share.floats()[0]
                }
                _ => refuse!("Write it as percentile(column, 0.25), with a number from 0 to 1."),
            };
        }
        let summary = aggregate.of(fewer.as_ref().unwrap_or(&self.groups))?;
        Ok(summary.reaching(self.input.reach()))
    }

    pub fn lift(&mut self, expr: &mut Bound) -> Result<()> {
        let mut left = vec![expr];
        while let Some(part) = left.pop() {
            if !self.lifted_whole(part)? {
                left.extend(part.children_mut().iter_mut().rev());
            }
        }
        Ok(())
    }

    /// False if it is neither a key nor an aggregate, so that its parts must be.
    fn lifted_whole(&mut self, expr: &mut Bound) -> Result<bool> {
        if let Bound::Aggregate {
            statistic,
            arguments,
            distinct,
        } = &*expr
            && !self.known.contains(expr)
        {
            self.grouped
                .columns
                .push(self.aggregate(*statistic, arguments, *distinct)?);
            self.known.push(expr.clone());
        }
        match (self.known.iter().position(|known| known == expr), &*expr) {
            (Some(at), _) => *expr = Bound::Column(at),
            (None, Bound::Column(at)) => {
                refuse!(
                    "“{}” must be in GROUP BY, or inside an aggregate such as min().",
                    self.input.columns[*at].name
                )
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
