//! Scaling, and principal components.

use notebook::format::{counted, number, percent};
use notebook::result::{Block, Grid};
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Pca, Scale, Scaling};
use notebook::{Problem, Result, refuse};
use recipe::Made;
use recipe::fitted::{Assign, ColumnScaler, Components, Fitted, scaled_data};
use table::{Column, Scaler, Table};

/// Scales columns, by figures learned from the training rows.
pub fn scale(step: &Scale, table: &Table) -> Result<Made> {
    let training = table.training();
    let mut chosen = training.several(&step.columns, Numeric)?;
    // "All numeric columns" is not meant to reach 0/1 columns.
    chosen.retain(|column| {
        column.traits.family.is_none()
            || matches!(step.columns, notebook::schema::Columns::Named(_))
    });
    let learn = |column: &&Column| ColumnScaler {
        column: column.name.clone(),
        scaler: Scaler::learn(&column.floats(), step.method),
    };
    let scalers: Vec<ColumnScaler> = chosen.iter().map(learn).collect();
    let row = |ColumnScaler { column, scaler }: &ColumnScaler| {
        vec![column.clone(), number(scaler.centre), number(scaler.spread)]
    };
    let report = Grid::new(
        &["Column", "Subtracted", "Divided by"],
        scalers.iter().map(row),
    );
    let made = Made::assigned(table, Assign::Scale(scalers))?;
    Ok(made
        .says(format!(
            "{} scaled, as learned from {}",
            counted(chosen.len(), "column"),
            counted(training.rows, "row")
        ))
        .showing("Learned", vec![Block::Grid(report)]))
}

/// Adds principal components, learned from the training rows.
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
        refuse!(
            "Components need at least 2 rows that have every chosen column. Fill the missing \
             values first."
        );
    }
    let mut scalers = vec![];
    for column in &chosen {
        let scaler = if step.standardise {
            Scaler::learn(&complete.column(&column.name)?.floats(), Scaling::Standard)
        } else {
            Scaler::NONE
        };
        scalers.push(ColumnScaler {
            column: column.name.clone(),
            scaler,
        });
    }
    let fitted = learn::pca::Pca::fit(&scaled_data(&scalers, &complete)?, step.components)
        .map_err(Problem::new)?;
    let titles: Vec<String> = (1..=step.components).map(|n| format!("PC{n}")).collect();
    let loadings = chosen.iter().enumerate().map(|(at, column)| {
        [column.name.clone()]
            .into_iter()
            .chain(fitted.components.iter().map(|weights| number(weights[at])))
            .collect()
    });
    let shares = ["Share of the variance".to_owned()]
        .into_iter()
        .chain(fitted.shares.iter().map(|share| percent(*share)))
        .collect();
    let report = Grid::new(
        &[&["Column".to_owned()], &titles[..]].concat(),
        [shares].into_iter().chain(loadings),
    );
    let summary = format!(
        "{} keep {} of the variance",
        counted(step.components, "component"),
        percent(fitted.shares.iter().sum())
    );
    let components = Components {
        scalers,
        pca: fitted,
        names: titles,
        keeps_originals: step.keep,
    };
    let mut made = Made::transformed(table, Fitted::Components(components))?;
    if complete.rows < training.rows {
        made.warn("Rows with a missing value get no components. Fill those in first to keep them.");
    }
    Ok(made
        .says(summary)
        .showing("Loadings", vec![Block::Grid(report)]))
}
