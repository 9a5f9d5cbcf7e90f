//! Filling missing values.

use super::Made;
use crate::expr::{
    coalesce, {self},
};
use learn::nearest::{Index, points};
use learn::{Data, Feature};
use notebook::format::{count, counted, readable};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::{Any, Numeric};
use notebook::schema::Columns;
use notebook::steps::{FillMissing, Filling, Statistic};
use notebook::{Kind, Result, lower};
use table::ops::aggregate::{Aggregate, mode};
use table::ops::groups::{Groups, look_up};
use table::parse::convert::widened;
use table::{Column, NO_ROW, Table};

fn named<'a>(table: &'a Table, names: &[String]) -> Result<Vec<&'a Column>> {
    names.iter().map(|name| table.column(name)).collect()
}

/// Whole numbers stay whole if every value that fills them is.
fn filled(column: &Column, with: Column) -> Result<Column> {
    let narrowed = (column.kind == Kind::Integer)
        .then(|| widened(&with, Kind::Integer))
        .filter(|whole| whole.missing_count() == with.missing_count());
    Ok(coalesce(&[column.clone(), narrowed.unwrap_or(with)])?.replacing(column))
}

pub fn run(step: &FillMissing, table: &Table) -> Result<Made> {
    let accepts =
        if matches!(step.method, Filling::Mean | Filling::Median | Filling::Neighbours) { Numeric } else { Any };
    let per: Vec<String> = table.chosen(&step.per)?.iter().map(|column| column.name.clone()).collect();
    let mut chosen = table.several(&step.columns, accepts)?;
    chosen.retain(|column| !per.contains(&column.name));
    if step.method == Filling::Constant && matches!(step.columns, Columns::Every(_)) {
        chosen.retain(|column| lower::literal(&step.value, &column.info()).is_ok());
    }
    let names: Vec<String> = chosen.iter().map(|column| column.name.clone()).collect();
    let (made, values) = match step.method {
        Filling::Previous => (previous(table, names, per)?, vec![]),
        Filling::Neighbours => (neighbours(table, names, step.neighbours)?.learning(true), vec![]),
        _ => by_value(step, table, names, per)?,
    };
    let left: Vec<usize> =
        chosen.iter().map(|old| made.table.find(&old.name).map_or(0, Column::missing_count)).collect();
    let counts: Vec<usize> = chosen.iter().zip(&left).map(|(old, left)| old.missing_count() - left).collect();
    let rows: Vec<Vec<String>> = (0..chosen.len())
        .filter(|at| counts[*at] > 0)
        .map(|at| vec![chosen[at].name.clone(), count(counts[at]), values.get(at).cloned().unwrap_or("varies".into())])
        .collect();
    let summary = match &rows[..] {
        [] => "Nothing to fill".into(),
        [only] if !values.is_empty() => format!("{} filled with {}", counted(counts.iter().sum(), "cell"), only[2]),
        _ => format!("{} filled in {}", counted(counts.iter().sum(), "cell"), counted(rows.len(), "column")),
    };
    let unfilled = Some(left.iter().sum())
        .filter(|left| *left > 0)
        .map(|left| Note::warning(format!("{} still missing, with nothing to fill from.", counted(left, "cell"))));
    let made = made.says(summary).noting(unfilled);
    Ok(if rows.len() > 1 {
        made.showing("Filled", vec![Block::Grid(Grid::new(&["Column", "Cells", "With"], rows))])
    } else {
        made
    })
}

/// Also gives the text of each column's value, unless it varies by group.
fn by_value(step: &FillMissing, table: &Table, names: Vec<String>, per: Vec<String>) -> Result<(Made, Vec<String>)> {
    let training = table.training();
    let keys = named(&training, &per)?;
    let groups = Groups::of(&keys, training.rows);
    let learn = |column: &&Column| match step.method {
        Filling::Constant => expr::formula(&lower::literal(&step.value, &column.info())?, &training)?
            .evaluate(&Table { rows: 1, ..Table::default() }),
        Filling::Mode => Ok(mode(column, &groups)),
        method => {
            Aggregate::new(if method == Filling::Mean { Statistic::Mean } else { Statistic::Median }, Some(column))
                .of(&groups)
        }
    };
    let values: Vec<Column> = named(&training, &names)?.iter().map(learn).collect::<Result<_>>()?;
    let texts = values
        .iter()
        .filter(|_| per.is_empty())
        .map(
            |value| {
                if value.kind.is_numeric() { readable(&value.get(0).to_string()) } else { value.get(0).to_string() }
            },
        )
        .collect();
    let known = groups.keys(&keys);
    let fill = move |table: &Table| {
        let keys = named(table, &per)?;
        let alike: Vec<Column> = keys.iter().zip(&known).map(|(key, known)| widened(key, known.kind)).collect();
        let rows =
            (!per.is_empty()).then(|| look_up(&alike.iter().collect::<Vec<_>>(), &known.iter().collect::<Vec<_>>()));
        let one = |(column, values): (&Column, &Column)| match column.missing_count() {
            0 => Ok(column.clone()),
            _ => Ok(filled(column, rows.as_ref().map_or_else(|| values.clone(), |rows| values.take_or_missing(rows)))?
                .made_from(keys.iter().copied().chain([column]))),
        };
        named(table, &names)?.into_iter().zip(&values).map(one).collect()
    };
    Ok((Made::assigned(table, fill)?.learning(step.method != Filling::Constant), texts))
}

fn previous(table: &Table, names: Vec<String>, per: Vec<String>) -> Result<Made> {
    Made::assigned(table, move |table| {
        let keys = named(table, &per)?;
        let groups = Groups::of(&keys, table.rows);
        let one = |column: &Column| {
            let mut latest = vec![NO_ROW; groups.len()];
            let source = |((missing, group), row): ((bool, &u32), u32)| {
                if !missing {
                    latest[*group as usize] = row;
                }
                latest[*group as usize]
            };
            let rows: Vec<u32> = column.is_missing().into_iter().zip(&groups.of_row).zip(0..).map(source).collect();
            column.take_or_missing(&rows).made_from(keys.iter().copied().chain([column]))
        };
        Ok(named(table, &names)?.into_iter().map(one).collect())
    })
}

/// As scikit-learn's KNNImputer: for each gap, the mean over the nearest rows that have that value.
fn neighbours(table: &Table, names: Vec<String>, k: usize) -> Result<Made> {
    let data = |table: &Table, names: &[String]| -> Result<Data> {
        Ok(Data {
            rows: table.rows,
            features: names
                .iter()
                .map(|name| Ok(Feature::Number(table.typed(name, Numeric)?.floats().to_vec())))
                .collect::<Result<_>>()?,
        })
    };
    let donors = data(&table.training(), &names)?;
    let index = Index::new(&donors);
    Made::assigned(table, move |table| {
        let columns = named(table, &names)?;
        let rows = points(&data(table, &names)?);
        let one = |(at, column): (usize, &&Column)| {
            let Feature::Number(known) = &donors.features[at] else { unreachable!("donors are numbers") };
            let overall = stats::mean(known);
            let value = |row: &[f64]| {
                if !row[at].is_nan() || overall.is_nan() {
                    return row[at];
                }
                let nearest = index.nearest(row, k, |donor| !known[donor as usize].is_nan());
                if nearest.is_empty() { overall } else { stats::mean(&stats::pick(known, &nearest)) }
            };
            let values = if column.missing_count() == 0 {
                (*column).clone()
            } else {
                Column::of_numbers(rows.chunks(names.len()).map(value).collect())
            };
            values.named(&column.name).made_from(columns.iter().copied())
        };
        Ok(columns.iter().enumerate().map(one).collect())
    })
}
