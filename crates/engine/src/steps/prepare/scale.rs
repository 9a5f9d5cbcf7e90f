//! Scaling, and principal components.

use crate::steps::Made;
use learn::{Data, Feature};
use notebook::format::{counted, number, percent};
use notebook::result::{Block, Grid, Note};
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Pca, Scale, Scaling};
use notebook::{Problem, Result, refuse};
use table::{Column, Scaler, Table};

pub fn scale(step: &Scale, table: &Table) -> Result<Made> {
    let training = table.training();
    let mut chosen = training.several(&step.columns, Numeric)?;
    // "All numeric columns" is not meant to reach 0/1 columns.
    chosen
        .retain(|column| column.traits.family.is_none() || matches!(step.columns, notebook::schema::Columns::Named(_)));
    let scalers: Vec<(String, Scaler)> =
        chosen.iter().map(|column| (column.name.clone(), Scaler::learn(&column.floats(), step.method))).collect();
    let report = Grid::new(
        &["Column", "Subtracted", "Divided by"],
        scalers.iter().map(|(name, scaler)| vec![name.clone(), number(scaler.centre), number(scaler.spread)]),
    );
    let made = Made::assigned(table, move |table| {
        let scaled = |(name, scaler): &(String, Scaler)| {
            let column = table.typed(name, Numeric)?;
            let mut scaled = Column::of_numbers(scaler.apply(&column.floats())).replacing(column);
            scaled.traits.scaled = Some(column.traits.scaled.map_or(*scaler, |earlier| earlier.then(*scaler)));
            Ok(scaled)
        };
        scalers.iter().map(scaled).collect()
    })?;
    Ok(made
        .says(format!("{} scaled, as learned from {}", counted(chosen.len(), "column"), counted(training.rows, "row")))
        .learning(true)
        .showing("Learned", vec![Block::Grid(report)]))
}

pub fn pca(step: &Pca, table: &Table) -> Result<Made> {
    let training = table.training();
    let chosen = training.several(&step.columns, Numeric)?;
    if step.components > chosen.len() || chosen.len() > 1000 {
        refuse!(
            "{} can give at most as many components, and the limit is 1,000 columns.",
            counted(chosen.len(), "column")
        );
    }
    let gaps: Vec<Vec<bool>> = chosen.iter().map(|column| column.is_missing()).collect();
    let complete = training.keep(|row| gaps.iter().all(|missing| !missing[row]));
    if complete.rows < 2 {
        refuse!("Components need at least 2 rows that have every chosen column. Fill the missing values first.");
    }
    let learn = |column: &&Column| {
        Ok((
            column.name.clone(),
            if step.standardise {
                Scaler::learn(&complete.column(&column.name)?.floats(), Scaling::Standard)
            } else {
                Scaler::NONE
            },
        ))
    };
    let scalers: Vec<(String, Scaler)> = chosen.iter().map(learn).collect::<Result<_>>()?;
    let data = |table: &Table, scalers: &[(String, Scaler)]| -> Result<Data> {
        Ok(Data {
            rows: table.rows,
            features: scalers
                .iter()
                .map(|(name, scaler)| Ok(Feature::Number(scaler.apply(&table.typed(name, Numeric)?.floats()))))
                .collect::<Result<_>>()?,
        })
    };
    let fitted = learn::pca::Pca::fit(&data(&complete, &scalers)?, step.components).map_err(Problem::new)?;
    let titles: Vec<String> = (1..=step.components).map(|n| format!("PC{n}")).collect();
    let loadings = chosen.iter().enumerate().map(|(at, column)| {
        [column.name.clone()].into_iter().chain(fitted.components.iter().map(|weights| number(weights[at]))).collect()
    });
    let shares = ["Share of the variance".to_owned()]
        .into_iter()
        .chain(fitted.shares.iter().map(|share| percent(*share)))
        .collect();
    let report = Grid::new(&[&["Column".to_owned()], &titles[..]].concat(), [shares].into_iter().chain(loadings));
    let summary = format!(
        "{} keep {} of the variance",
        counted(step.components, "component"),
        percent(fitted.shares.iter().sum())
    );
    let keep = step.keep;
    let made = Made::transformed(table, move |table| {
        let (used, rest): (Vec<Column>, Vec<Column>) =
            table.columns.iter().cloned().partition(|column| scalers.iter().any(|(name, _)| *name == column.name));
        let mut condensed = if keep { table.clone() } else { table.with_columns(rest) };
        for (values, title) in fitted.project(&data(table, &scalers)?).into_iter().zip(&titles) {
            condensed.add(Column::of_numbers(values).named(title).made_from(&used));
        }
        Ok(condensed)
    })?;
    let note = (complete.rows < training.rows)
        .then(|| Note::warning("Rows with a missing value get no components. Fill the gaps first to keep them."));
    Ok(made.says(summary).learning(true).noting(note).showing("Loadings", vec![Block::Grid(report)]))
}
