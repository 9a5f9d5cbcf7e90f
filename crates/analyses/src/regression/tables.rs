//! A regression's tables: of its estimates, and of its whole terms.

use super::model::Model;
use crate::report::{counts, ends, numbers};
use crate::wording::{Unit, fixed, freedom, p_value};
use inference::regression::Family;
use inference::{Contrast, Test};
use notebook::format::{abridged, number};
use notebook::result::{Block, Grid};
use table::Column;

fn effects(model: &Model) -> Vec<(usize, Contrast)> {
    (0..model.design().width())
        .map(|column| (column, model.findings.effect(column)))
        .collect()
}

/// A row for each estimate.
pub fn of_estimates(model: &Model) -> Vec<Column> {
    let all = effects(model);
    let mut columns = vec![
        Column::of_labels(all.iter().map(|(column, _)| model.column_name(*column))).named("term"),
        numbers("estimate", &all, |(_, each)| each.difference.value),
        numbers("std_error", &all, |(column, _)| {
            model.findings.error(*column)
        }),
        numbers("statistic", &all, |(_, each)| each.test.statistic),
        numbers("p_value", &all, |(_, each)| each.test.p),
    ];
    columns.extend(ends(&all, |(_, each)| each.difference));
    if let Some(ratio) = model.ratio() {
        let name = ratio.to_lowercase().replace(' ', "_");
        let [low, high] = ends(&all, |(_, each)| each.difference.map(f64::exp));
        let value = numbers(&name, &all, |(_, each)| each.difference.value.exp());
        columns.extend([
            value,
            low.named(&format!("{name}_low")),
            high.named(&format!("{name}_high")),
        ]);
    }
    columns
}

/// The estimates, for reading. Where there are ratios, the interval is theirs.
pub fn estimates_grid(model: &Model) -> Grid {
    let row = |(column, Contrast { difference, test }): (usize, Contrast)| {
        let against = model
            .reference(column)
            .map_or(String::new(), |level| format!(" (against {level})"));
        let mut row = vec![
            model.column_label(column) + &against,
            number(difference.value),
            number(model.findings.error(column)),
            fixed(test.statistic, 2),
            p_value(test.p),
        ];
        let shown = if model.ratio().is_some() {
            difference.map(f64::exp)
        } else {
            difference
        };
        row.extend(model.ratio().map(|_| number(shown.value)));
        row.push(Unit::Plain.interval(shown));
        row
    };
    let symbol = if model.family() == Family::Linear {
        "t"
    } else {
        "z"
    };
    let heads = ["Term", "Estimate", "Std. error", symbol, "p"]
        .into_iter()
        .chain(model.ratio())
        .chain(["95% interval"]);
    Grid::new(&Vec::from_iter(heads), effects(model).into_iter().map(row))
}

/// The test of each term but the intercept.
pub fn tested_terms(model: &Model) -> Vec<Test> {
    (1..model.design().terms.len())
        .map(|term| model.findings.term(term))
        .collect()
}

/// A term's sum of squares and its partial η², where the model has them.
fn squares(model: &Model, test: &Test) -> Option<(f64, f64)> {
    let left = model.findings.deviance();
    let own = test.statistic * test.freedom[0] * left / model.findings.spare_rows();
    (model.family() == Family::Linear && model.has_usual_errors())
        .then_some((own, own / (own + left)))
}

/// A row for each whole term.
pub fn of_terms(model: &Model, terms: &[Test]) -> Vec<Column> {
    let mut columns = vec![
        Column::of_labels((1..=terms.len()).map(|term| model.term_name(term))).named("term"),
        counts("degrees_of_freedom", terms, |test| test.freedom[0] as usize),
        numbers("statistic", terms, |test| test.statistic),
        numbers("p_value", terms, |test| test.p),
    ];
    if let Some(all) = terms
        .iter()
        .map(|test| squares(model, test))
        .collect::<Option<Vec<_>>>()
    {
        columns.push(numbers("sum_of_squares", &all, |(own, _)| *own));
        columns.push(numbers("partial_eta_squared", &all, |(_, share)| *share));
    }
    columns
}

/// The whole terms, for reading.
pub fn terms_blocks(model: &Model, terms: &[Test]) -> Vec<Block> {
    let row = |(at, test): (usize, &Test)| {
        let mut row = vec![
            abridged(&model.term_name(at + 1)),
            freedom(test),
            number(test.statistic),
            p_value(test.p),
        ];
        row.extend(
            squares(model, test)
                .into_iter()
                .flat_map(|(own, share)| [number(own), fixed(share, 3)]),
        );
        row
    };
    let rows = Vec::from_iter(terms.iter().enumerate().map(row));
    let (symbol, kind) = if model.family() == Family::Linear {
        ("F", "an ANOVA table")
    } else {
        ("χ²", "Wald's test")
    };
    let heads = [
        "Term",
        "Degrees of freedom",
        symbol,
        "p",
        "Sum of squares",
        "Partial η²",
    ];
    vec![
        Block::Sentence(format!(
            "Whether each column matters, with all its levels together, beside the other columns. \
             This is {kind} of type II."
        )),
        Block::Grid(Grid::new(&heads[..rows[0].len()], rows)),
    ]
}
