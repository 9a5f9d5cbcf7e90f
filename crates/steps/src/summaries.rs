//! Tables that describe a table.

use crate::names::names;
use notebook::Result;
use notebook::format::{count, counted, number, significant};
use notebook::result::Note;
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Correlation, CrossTable, Describe};
use recipe::Made;
use stats::{Moments, chi_square_p, quantiles};
use table::ops::correlation::correlations;
use table::ops::order::{Key, order};
use table::{Column, Table};

/// The usual statistics of each numeric column.
pub fn describe(step: &Describe, table: &Table) -> Result<Made> {
    let chosen = table.several(&step.columns, Numeric)?;
    let figures = |column: &&Column| {
        let values = column.floats();
        let moments = Moments::of(&values);
        let [min, p25, median, p75, max] = quantiles(&values, [0.0, 0.25, 0.5, 0.75, 1.0]);
        [
            moments.mean,
            moments.deviation(),
            min,
            p25,
            median,
            p75,
            max,
        ]
    };
    let figures: Vec<[f64; 7]> = chosen.iter().map(figures).collect();
    let mut columns = vec![
        names(chosen.iter().copied()),
        Column::of_counts(
            chosen
                .iter()
                .map(|column| table.rows - column.missing_count()),
        )
        .named("count"),
    ];
    let titles = ["mean", "std", "min", "p25", "median", "p75", "max"]
        .into_iter()
        .enumerate();
    columns.extend(titles.map(|(at, title)| {
        Column::of_numbers(figures.iter().map(|row| row[at]).collect()).named(title)
    }));
    Ok(Made::of_columns(columns).says(format!(
        "{} over {}",
        counted(chosen.len(), "column"),
        counted(table.rows, "row")
    )))
}

/// Each column's name and type.
pub fn schema(table: &Table) -> Made {
    let kinds =
        Column::of_labels(table.columns.iter().map(|column| column.kind.name())).named("type");
    Made::of_columns(vec![names(&table.columns), kinds])
        .says(counted(table.columns.len(), "column"))
}

/// How columns move together.
pub fn correlation(step: &Correlation, table: &Table) -> Result<Made> {
    let mut chosen = table.several(&step.columns, Numeric)?;
    if step.against.is_empty() {
        let matrix = correlations(&chosen, &chosen, step.method)?;
        let figure = figures::correlation_figure(
            &Vec::from_iter(chosen.iter().map(|column| column.name.clone())),
            &matrix,
        );
        let columns = chosen
            .iter()
            .zip(matrix)
            .map(|(column, values)| Column::of_numbers(values).named(&column.name));
        let made = Made::of_columns(
            [names(chosen.iter().copied())]
                .into_iter()
                .chain(columns)
                .collect(),
        )
        .says(counted(chosen.len(), "column"));
        return Ok(if chosen.len() <= 60 {
            made.showing("Heat map", vec![figure.into()])
        } else {
            made
        });
    }
    chosen.retain(|column| column.name != step.against);
    let values = correlations(
        &[table.typed(&step.against, Numeric)?],
        &chosen,
        step.method,
    )?
    .remove(0);
    let strength = Column::of_numbers(values.iter().map(|value| value.abs()).collect());
    let ranked = Table::new(vec![
        names(chosen.iter().copied()),
        Column::of_numbers(values).named("correlation"),
    ]);
    Ok(
        Made::table(ranked.take(order(&[Key::descending(&strength)], chosen.len()))).says(format!(
            "{}, strongest first",
            counted(chosen.len(), "column")
        )),
    )
}

/// Counts the rows by two columns, with a chi-square test.
pub fn cross_table(step: &CrossTable, table: &Table) -> Result<Made> {
    let [down, across] = [
        table.column(&step.rows)?.is_missing(),
        table.column(&step.across)?.is_missing(),
    ];
    let complete = table.keep(|row| !down[row] && !across[row]);
    let columns =
        crate::summary::cross_counts(complete.column(&step.rows)?, complete.column(&step.across)?)?;
    let counts = columns[1..].iter().map(Column::floats).collect::<Vec<_>>();
    let total = complete.rows as f64;
    let lines = columns[0].len();
    let line_totals: Vec<f64> = (0..lines)
        .map(|line| counts.iter().map(|column| column[line]).sum())
        .collect();
    let (mut statistic, mut sparse) = (0.0, 0);
    for column in &counts {
        let share = column.iter().sum::<f64>() / total;
        for (observed, expected) in column
            .iter()
            .zip(line_totals.iter().map(|line| line * share))
        {
            statistic += (observed - expected).powi(2) / expected;
            sparse += usize::from(expected < 5.0);
        }
    }
    let left_out = if complete.rows < table.rows {
        Some(Note::plain(format!(
            "{} with a missing value left out.",
            counted(table.rows - complete.rows, "row")
        )))
    } else {
        None
    };
    let narrowest = lines.min(counts.len()).saturating_sub(1);
    let freedom = lines.saturating_sub(1) * counts.len().saturating_sub(1);
    let mut made = Made::of_columns(columns).noting(left_out);
    if freedom == 0 {
        return Ok(made.says("No test: each column needs two or more values"));
    }
    let p = chi_square_p(statistic, freedom as f64);
    let strength = (statistic / total / narrowest as f64).sqrt();
    made.result.metrics = [
        ("chi_square", statistic),
        ("degrees_of_freedom", freedom as f64),
        ("p_value", p),
        ("cramers_v", strength),
    ]
    .map(|(name, value)| (name.into(), value))
    .into();
    let verdict = if sparse * 5 > lines * counts.len() {
        Note::warning(
            "Many cells expect fewer than 5 rows, so the test is unreliable. Merge rare values \
             first.",
        )
    } else if p < 0.05 {
        Note::plain(
            "Chance alone would rarely give such a table, so the two columns are probably related.",
        )
    } else {
        Note::plain("Chance alone could well give such a table, so it shows no relation.")
    };
    let shown_p = if p < 0.001 {
        "< 0.001".into()
    } else {
        format!("= {}", significant(p, 2))
    };
    let summary = format!(
        "χ² = {} with {} degrees of freedom, p {shown_p}, Cramér's V = {}",
        number(statistic),
        count(freedom),
        significant(strength, 2)
    );
    Ok(made.says(summary).noting([verdict]))
}
