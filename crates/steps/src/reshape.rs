//! Groups, pivots and queries.

use notebook::clock::HOUR;
use notebook::format::{count, counted};
use notebook::result::Note;
use notebook::schema::Accepts::Any;
use notebook::steps::{
    CountOrder, Distinct, GroupBy, Pivot, Sql, Statistic, Summary, Unpivot, ValueCounts,
};
use notebook::{Kind, Result};
use recipe::{Input, Made};
use table::limits::table_fits;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::ops::join::stack;
use table::ops::order::{Key, order};
use table::parse::convert::widened;
use table::{Column, NO_ROW, Reach, Table, rows_where};

fn condensed(before: &Table, columns: Vec<Column>) -> Made {
    let made = Made::of_columns(columns);
    let summary = format!(
        "{} → {}",
        count(before.rows),
        counted(made.table.rows, "row")
    );
    made.says(summary)
}

/// The mean of 23:00 and 01:00 is noon.
fn across_midnight(column: &Column, statistic: Statistic) -> Option<Note> {
    if column.kind != Kind::Time || !statistic.keeps_the_unit() {
        return None;
    }
    let times = column.wholes();
    let has = |from: i64, to: i64| {
        times
            .iter()
            .any(|time| (from * HOUR..to * HOUR).contains(time))
    };
    (has(20, 24) && has(0, 4) && !has(8, 16)).then(|| {
        Note::warning(format!(
            "“{}” has times on \
         both sides of midnight, and its {statistic} takes those after midnight as the earliest. \
         Add 12 hours to them first, and take those off after.",
            column.name
        ))
    })
}

/// Summarises each group of rows.
pub fn group(step: &GroupBy, table: &Table) -> Result<Made> {
    let keys = table.chosen(&step.by)?;
    let groups = Groups::sorted(&keys, table.rows);
    let mut columns = groups.keys(&keys);
    let mut notes = vec![];
    for measure in &step.measures {
        let subjects = if measure.needs_column() {
            table
                .several(&measure.columns, Any)?
                .into_iter()
                .map(Some)
                .collect()
        } else {
            vec![None]
        };
        for column in subjects {
            notes.extend(column.and_then(|column| across_midnight(column, measure.statistic)));
            let aggregate = Aggregate {
                statistic: measure.statistic,
                column,
                share: measure.percentile / 100.0,
                with: table.optional(&measure.with)?,
            };
            columns.push(
                aggregate
                    .of(&groups)?
                    .named(&measure.name_for(column.map_or("", |column| &column.name))),
            );
        }
    }
    if columns.is_empty() {
        notebook::ask!("Choose a column to group by, or add a statistic.");
    }
    Ok(condensed(table, columns).noting(notes))
}

/// Counts the rows of each value.
pub fn value_counts(step: &ValueCounts, table: &Table) -> Result<Made> {
    let keys = table.several(&step.columns, Any)?;
    let groups = Groups::sorted(&keys, table.rows);
    let mut columns = groups.keys(&keys);
    let counts = Column::of_counts(groups.sizes()).named("count");
    let sort_keys = match step.order {
        CountOrder::Count => vec![Key::descending(&counts)],
        CountOrder::Ascending => vec![],
        CountOrder::Descending => columns.iter().map(Key::descending).collect(),
    };
    let sequence = order(&sort_keys, groups.len());
    columns.push(counts);
    if step.share {
        columns.push(
            Aggregate::new(Statistic::Share, None)
                .of(&groups)?
                .named("share"),
        );
    }
    let counted_values = Table::new(columns)
        .take(sequence)
        .head(step.top.unwrap_or(usize::MAX));
    Ok(Made::of_columns(counted_values.columns).says(format!(
        "{} in {}",
        counted(groups.len(), "distinct value"),
        counted(table.rows, "row")
    )))
}

/// Lists each combination of values once.
pub fn distinct(step: &Distinct, table: &Table) -> Result<Made> {
    let keys = table.several(&step.columns, Any)?;
    Ok(condensed(
        table,
        Groups::sorted(&keys, table.rows).keys(&keys),
    ))
}

/// The keys, then one column for each value of `across`.
pub fn spread(keys: &[&Column], across: &Column, aggregate: Aggregate) -> Result<Vec<Column>> {
    let lines = Groups::sorted(keys, across.len());
    let spreads = Groups::sorted(&[across], across.len());
    table_fits(
        lines.len() as f64,
        spreads.len(),
        "The table",
        "Spread a column with fewer values, or merge its rare values first.",
    )?;
    let cells = Groups::of(&[keys, &[across]].concat(), across.len());
    let mut places = vec![vec![NO_ROW; lines.len()]; spreads.len()];
    for (row, cell) in cells.first.iter().zip(0..) {
        places[spreads.of_row[*row as usize] as usize][lines.of_row[*row as usize] as usize] = cell;
    }
    let values = aggregate.of(&cells)?;
    let column = |(row, places): (&u32, Vec<u32>)| {
        let taken = values.take_or_missing(&places);
        let taken = if aggregate.statistic == Statistic::Rows {
            Column::of_wholes(
                Kind::Integer,
                taken.wholes().iter().map(|count| (*count).max(0)).collect(),
            )
        } else {
            taken
        };
        taken
            .made_from([&values, across])
            .reaching(Reach::All)
            .named(notebook::steps::or(
                &across.get(*row as usize).label(),
                "(blank)",
            ))
    };
    Ok(lines
        .keys(keys)
        .into_iter()
        .chain(spreads.first.iter().zip(places).map(column))
        .collect())
}

/// Spreads one column's values across.
pub fn pivot(step: &Pivot, table: &Table) -> Result<Made> {
    let (keys, across) = (table.several(&step.rows, Any)?, table.column(&step.across)?);
    let value = if step.summary == Summary::Rows {
        None
    } else {
        Some(table.column(&step.value)?)
    };
    let cells = || Groups::of(&[&keys[..], &[across]].concat(), table.rows);
    let firsts = value
        .filter(|_| step.summary == Summary::Value)
        .map(|value| first_of_each(value, &cells()));
    // The value itself is the least, once all rows of a cell have the first one's.
    let statistic = Statistic::ALL
        .iter()
        .copied()
        .find(|statistic| statistic.id() == step.summary.id())
        .unwrap_or(Statistic::Min);
    let mut made = Made::of_columns(spread(
        &keys,
        across,
        Aggregate::new(statistic, firsts.as_ref().or(value)),
    )?);
    if let Some(value) = value.filter(|value| firsts.is_some() || value.kind == Kind::Text) {
        let cells = cells();
        let distinct = Aggregate::new(Statistic::Distinct, Some(value))
            .of(&cells)?
            .wholes();
        let crowded = rows_where(cells.len(), |cell| distinct[cell] > 1);
        if let Some(cell) = crowded.first() {
            let row = cells.first[*cell as usize] as usize;
            let kept = if firsts.is_some() {
                "first".into()
            } else {
                step.summary.to_string()
            };
            made.warn(format!(
                "{} had several values of “{}”, such as that for {} and {}, and \
                 only the {kept} is kept. Add a column that tells the rows \
                 apart.",
                counted(crowded.len(), "cell"),
                value.name,
                keys[0].get(row).label(),
                across.get(row).label()
            ));
        }
    }
    Ok(made)
}

/// For each row, the first value that its group has.
fn first_of_each(column: &Column, groups: &Groups) -> Column {
    let mut firsts = vec![NO_ROW; groups.len()];
    for (row, _) in column
        .is_missing()
        .into_iter()
        .enumerate()
        .rev()
        .filter(|(_, missing)| !missing)
    {
        firsts[groups.of_row[row] as usize] = row as u32;
    }
    column.take_or_missing(&stats::pick(&firsts, &groups.of_row))
}

/// Stacks several columns into one.
pub fn unpivot(step: &Unpivot, table: &Table) -> Result<Made> {
    let stacked: Vec<Column> = table
        .several(&step.columns, Any)?
        .into_iter()
        .cloned()
        .collect();
    let kept = table.with_columns(
        table
            .columns
            .iter()
            .filter(|column| stacked.iter().all(|other| other.name != column.name))
            .cloned()
            .collect(),
    );
    table_fits(
        table.rows as f64 * stacked.len() as f64,
        kept.columns.len() + 2,
        "The stacked table",
        "Stack fewer columns, or filter the rows first.",
    )?;
    let cells = || {
        (0..table.rows as u32)
            .flat_map(|row| (0..stacked.len() as u32).map(move |column| (row, column)))
    };
    let shared = stack(&stacked);
    let are_mixed = shared.is_none();
    let values = shared.unwrap_or_else(|| {
        Column::stacked(
            &stacked
                .iter()
                .map(|column| widened(column, Kind::Text))
                .collect::<Vec<_>>(),
        )
    });
    let mut long = kept.take(cells().map(|(row, _)| row).collect());
    long.columns.push(
        crate::names::names(&stacked)
            .take(cells().map(|(_, column)| column).collect::<Vec<_>>())
            .dense()
            .named(&step.names),
    );
    long.columns.push(
        values
            .take(
                cells()
                    .map(|(row, column)| column * table.rows as u32 + row)
                    .collect::<Vec<_>>(),
            )
            .dense()
            .named(&step.values),
    );
    table::require_distinct(
        &long
            .columns
            .iter()
            .map(|column| column.name.clone())
            .collect::<Vec<_>>(),
    )?;
    let mut made = Made::rows(table, long);
    made.result.written = vec![step.names.clone(), step.values.clone()];
    if are_mixed {
        made.warn("The stacked columns have different types, so their values became text.");
    }
    Ok(made)
}

/// Runs a query over the cell's input and the other tables that it names.
pub fn sql(step: &Sql, input: Input) -> Result<Made> {
    let query = input.parser.query(&step.query)?;
    let mut tables = vec![("input".to_owned(), input.table.clone())];
    tables.extend(
        input
            .others
            .iter()
            .map(|other| (other.id.clone(), other.table.clone())),
    );
    let remarks = query::Remarks::default();
    let mut table = query::run(&query, &step.query, tables, &remarks)?;
    if input.format == 1 {
        table.is_test = None;
        for column in &mut table.columns {
            column.traits.marks_split = false;
        }
    }
    Ok(Made {
        query: Some(query.into()),
        ..Made::table(table)
    }
    .noting(remarks.notes()))
}
