//! Explains an outcome by other columns, on all the complete rows.

mod charts;
mod doubts;
mod model;
mod sentences;
mod setup;
mod tables;

use crate::report::{Report, no_cause};
use crate::wording::{cited, fixed};
use inference::regression::Family;
use notebook::Result;
use notebook::format::counted;
use notebook::result::{AnalysisPlan, Block, Finding, Note};
use notebook::steps::{Regression, TermRows};
use recipe::Made;
use table::Table;

/// Fits the regression, and says what it found.
pub fn regression(step: &Regression, table: &Table) -> Result<Made> {
    let (model, notes) = setup::fitted(step, table)?;
    let (findings, rows) = (&model.findings, model.rows());
    let (overall, is_linear) = (findings.overall(), model.family() == Family::Linear);
    let terms = tables::tested_terms(&model);
    let columns = match step.gives {
        TermRows::Estimates => tables::of_estimates(&model),
        TermRows::Terms => tables::of_terms(&model, &terms),
    };
    let left_out = match table.rows - rows {
        0 => format!("all {}", counted(rows, "row")),
        lost => format!(
            "{}, with {} left out",
            counted(rows, "row"),
            notebook::format::count(lost)
        ),
    };
    let mut fit = format!(
        "{} = {}",
        if is_linear { "R²" } else { "pseudo-R²" },
        fixed(findings.explained(), 3)
    );
    if !overall.p.is_nan() {
        fit = format!(
            "{fit}, {}",
            cited(if is_linear { "F" } else { "χ²" }, &overall)
        );
    }
    let grid = tables::estimates_grid(&model);
    let effects = [Block::Grid(grid.clone())]
        .into_iter()
        .chain(charts::effects(&model).map(Block::from));
    let mut made = Made::of_columns(columns)
        .says(format!("{} regression on {left_out}: {fit}", model.title()))
        .showing("Effects", effects.collect());
    if let Some(figure) = charts::predictions(&model) {
        made = made.showing("Predictions", vec![figure.into()]);
    }
    let spare = findings.spare_rows();
    let of_the_family: &[(&str, f64)] = match model.family() {
        Family::Linear => &[
            ("r2", findings.explained()),
            (
                "adjusted_r2",
                1.0 - (1.0 - findings.explained()) * (rows as f64 - 1.0) / spare,
            ),
            ("residual_std", (findings.deviance() / spare).sqrt()),
        ],
        _ => &[
            ("pseudo_r2", findings.explained()),
            ("deviance", findings.deviance()),
            ("dispersion", findings.dispersion().statistic / spare),
        ],
    };
    let aic = if step.weight.is_empty() {
        findings.aic()
    } else {
        f64::NAN
    };
    let plan = AnalysisPlan {
        method: model.title().to_lowercase(),
        event: model.event.clone(),
        columns: model
            .features
            .iter()
            .map(|each| (each.name.clone(), each.levels.first().cloned()))
            .collect(),
        ..AnalysisPlan::default()
    };
    let has_interactions = model.design().terms.iter().any(|term| term.len() > 1);
    let reading = has_interactions.then(|| {
        Note::plain(
            "Beside an interaction, a column's own estimate is its effect where the other is 0 or \
             at its reference level.",
        )
    });
    Ok(made
        .showing("Whole terms", tables::terms_blocks(&model, &terms))
        .showing("Residuals", charts::residuals(&model))
        .measuring(&[
            ("n", rows as f64),
            ("left_out", (table.rows - rows) as f64),
            ("aic", aic),
        ])
        .measuring(of_the_family)
        .testing(&overall)
        .finding(Finding {
            plain: sentences::plain(&model, &terms),
            formal: sentences::formal(&model, &fit),
            table: grid,
        })
        .planned(plan)
        .noting(doubts::all(&model, step))
        .noting(notes)
        .noting(reading)
        .noting(terms.iter().any(|term| term.is_clear()).then(no_cause)))
}
