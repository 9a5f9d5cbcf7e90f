//! One row for each group.

use super::figures::{Condensed, Figure, Figures, shares};
use super::lines::{Calendar, Lines, same_in};
use super::totals::{Level, summary};
use notebook::format::{count, counted};
use notebook::steps::{GroupBy, GroupShare};
use notebook::{Result, ask, refuse};
use recipe::{Input, Made};
use table::ops::groups::Groups;
use table::ops::weights::weighable;

/// Summarises each group of rows: the input's, or else those that it is a sample of.
pub fn group(
    step: &GroupBy,
    Input { table, format, .. }: Input,
    condensed: Option<&Condensed>,
) -> Result<Made> {
    let (table, of_weights) = &weighable(table, &step.weight)?;
    let rows = condensed.map_or(table, |condensed| &condensed.keys);
    let (keys, weights) = (
        same_in(rows, &table.chosen(&step.by)?)?,
        table.optional(&step.weight)?,
    );
    if keys.is_empty() && step.measures.is_empty() {
        ask!("Choose a column to group by, or add a statistic.");
    }
    let calendar = Calendar {
        grain: step.period,
        shows_empty: step.empty,
    };
    let has_periods = keys.iter().any(|key| calendar.applies_to(key));
    let Figures {
        each,
        tests,
        mut notes,
    } = Figures::of(&step.measures, table, format, has_periods)?
        .over(condensed)
        .weighted(weights);
    notes.extend_from_slice(of_weights);
    // The plain count of a weighted summary is no share of anything.
    let has_share = |figure: &Figure| {
        figure.adds_up() && figure.aggregate.weights.is_some() == weights.is_some()
    };
    let lines = Lines::of(&keys, rows.rows, calendar, &mut notes)?;
    if step.percent != GroupShare::None && !each.iter().any(has_share) {
        refuse!(
            "Only a sum or a count is a percent of its total. Add one, or take the percent off."
        );
    }
    let shared_keys = match step.percent {
        GroupShare::None => None,
        GroupShare::Total => Some(0),
        GroupShare::Subtotal => Some(keys.len().saturating_sub(1)),
    };
    let wholes = shared_keys.map(|keys| Level::new(&lines, keys));

    let figures = |groups: &Groups, level: Option<&Level>| {
        let mut columns = vec![];
        for figure in &each {
            let values = figure.of(groups)?;
            columns.push(values.clone());
            let Some(wholes) = wholes.as_ref().filter(|_| has_share(figure)) else {
                continue;
            };
            let (own, sums) = (values.floats(), figure.of(&wholes.groups(&lines))?.floats());
            let whole_of = |group: usize| match level {
                None => sums[wholes.of_line.of_row[group] as usize],
                // A total is never part of a smaller one.
                Some(_) => own[group],
            };
            let whole_of = |group: usize| {
                if sums.len() == 1 {
                    sums[0]
                } else {
                    whole_of(group)
                }
            };
            columns.push(shares(&values, &whole_of).named(&format!("{}_share", figure.name)));
        }
        Ok(columns)
    };
    let made = summary(&lines, step.totals, 0, &figures)?;
    let said = format!(
        "{} → {}",
        count(rows.stands_for()),
        counted(made.table.rows, "row")
    );
    Ok(Made { tests, ..made }.says(said).noting(notes))
}
