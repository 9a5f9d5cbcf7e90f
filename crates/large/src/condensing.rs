//! Summaries and charts, which need only a little of each group of rows.

use crate::stream::Reading;
use notebook::format::number;
use notebook::schema::Columns;
use notebook::steps::{Grain, Measure, Statistic, Step, Summary};
use notebook::{Kind, Result, clock};
use plots::Condensing;
use recipe::sampled::{Sampled, Stream};
use recipe::{Input, Made};
use steps::summary::{Condensed, Figures, Running, RunningGroups, group, pivot};
use table::limits::{CONDENSED_BYTES, too_large_to_hold};
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::{Column, NO_WHOLE, Table};

fn names(table: &Table, columns: &Columns) -> Result<Vec<String>> {
    Ok(table
        .chosen(columns)?
        .iter()
        .map(|column| column.name.clone())
        .collect())
}

/// Each value, down to a multiple of a step.
fn coarser(column: &Column, step: f64) -> Column {
    let mut made = if column.kind == Kind::Number {
        // Three tenths divide into just under 3.
        let floor = |value: &f64| (value / step + 1e-9).floor() * step;
        Column::of_numbers(column.floats().iter().map(floor).collect())
    } else {
        let step = step as i64
            * if column.kind == Kind::Integer {
                1
            } else {
                clock::SECOND
            };
        let floor = |value: &i64| {
            if *value == NO_WHOLE {
                *value
            } else {
                value - value.rem_euclid(step)
            }
        };
        Column::of_wholes(column.kind, column.wholes().iter().map(floor).collect())
    };
    (made.traits, made.details) = (column.traits.clone(), column.details.clone());
    made.named(&column.name)
}

/// The groups of all rows, with a summary's figures.
fn with_figures(
    (keys, grain, measures): (&[String], Grain, &[Measure]),
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Condensed> {
    let Input { table, format, .. } = reading.input;
    let keys_of = |table: &Table| -> Result<Vec<Column>> {
        let day = |key: &Column| match (key.kind, grain) {
            (Kind::Datetime, period) if period != Grain::Own => {
                widened(key, Kind::Date).inheriting(&key.details)
            }
            _ => key.clone(),
        };
        Ok(table.named(keys)?.into_iter().map(day).collect())
    };
    let sample = table.sorting_naturally(format > 1);
    let each = Figures::of(measures, &sample, format, false)?.each;
    let rows = sampled.in_the_file(table.rows);
    let kept = each.iter().filter(|figure| {
        matches!(
            figure.aggregate.statistic,
            Statistic::Median | Statistic::Percentile
        )
    });
    too_large_to_hold(12.0 * rows * kept.count() as f64, CONDENSED_BYTES)?;
    let mut all = Vec::from_iter(
        each.iter()
            .map(|figure| Running::new(figure.aggregate, (rows * 1.02) as usize)),
    );
    let mut known = RunningGroups::like(&keys_of(&sample)?);
    reading.each(stream, &mut |batch| {
        let batch = batch.sorting_naturally(format > 1);
        let groups = known.add(&keys_of(&batch)?, batch.rows)?;
        let each = Figures::of(measures, &batch, format, false)?.each;
        each.iter()
            .zip(&mut all)
            .try_for_each(|(figure, running)| figure.add_to(running, &groups))
    })?;
    Ok(Condensed {
        keys: known.finish(),
        figures: all.into_iter().map(Running::finish).collect(),
    })
}

/// A row for each group, with its frequency and perhaps one value.
fn with_frequencies(how: &Condensing, stream: &Stream, reading: &Reading) -> Result<Table> {
    let name = how.value.as_ref().map_or("", |(name, _)| name);
    let statistic = how
        .value
        .as_ref()
        .map_or(Statistic::Rows, |(_, statistic)| *statistic);
    let keys_of = |table: &Table| -> Result<Vec<Column>> {
        let mut keys = Vec::from_iter(table.named(&how.keys)?.into_iter().cloned());
        if let Some(step) = how.coarseness {
            keys[0] = coarser(&keys[0], step);
        }
        // Rows without a value must not add to the weight of those with one.
        let gaps = table.optional(name)?.map(Column::is_missing);
        keys.extend(gaps.map(|gaps| Column::of_booleans(gaps.into_iter().map(Some))));
        Ok(keys)
    };
    let sample = reading.input.table;
    let aggregate = Aggregate::new(statistic, sample.optional(name)?);
    let (mut known, mut running) = (
        RunningGroups::like(&keys_of(sample)?),
        Running::new(aggregate, 0),
    );
    reading.each(stream, &mut |batch| {
        let groups = known.add(&keys_of(batch)?, batch.rows)?;
        running.add(
            Aggregate::new(statistic, batch.optional(name)?),
            &groups,
            None,
        )
    })?;
    let mut table = known.finish();
    if let Some(own) = aggregate.column {
        let each = Groups {
            of_row: (0..table.rows as u32).collect(),
            first: vec![0; table.rows],
        };
        let mut values = running.finish().of(aggregate, &each)?.named(name);
        (values.traits, values.details) = (own.traits.clone(), own.details.clone());
        table.columns[how.keys.len()] = values;
    }
    Ok(table)
}

fn drawn(step: &Step, how: &Condensing, stream: &Stream, reading: &Reading) -> Result<Made> {
    let mut made = reading.run_on(step, &with_frequencies(how, stream, reading)?)?;
    if let Some(step) = how.coarseness {
        let name = &how.keys[0];
        let unit = match reading.input.table.column(name)?.kind.is_numeric() {
            true => number(step),
            false => clock::readable_seconds(step),
        };
        made.note(format!(
            "“{name}” was first rounded down to steps of {unit}."
        ));
    }
    Ok(made)
}

/// `None` for a step that needs more than that.
pub fn run(
    step: &Step,
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Option<Made>> {
    let (input, sample) = (reading.input, reading.input.table);
    let summarised = |how, summarise: &dyn Fn(Input, &Condensed) -> Result<Made>| {
        let condensed = with_figures(how, sampled, stream, reading)?;
        if condensed.keys.rows == 0 {
            return reading.run_on(step, &sample.head(0));
        }
        steps::sorting::naturally(step, input, &|input| summarise(input, &condensed))
    };
    let counted = |columns: &Columns| {
        let how = Condensing {
            keys: names(sample, columns)?,
            coarseness: None,
            value: None,
        };
        drawn(step, &how, stream, reading)
    };
    let (keys, measures);
    match step {
        Step::GroupBy(own) if own.weight.is_empty() => {
            keys = names(sample, &own.by)?;
            summarised((&keys, own.period, &own.measures), &|input, all| {
                group(own, input, Some(all))
            })
        }
        // Where a cell has several texts, it needs the rows to say so.
        Step::Pivot(own) if own.summary != Summary::Value && !is_of_texts(own, sample) => {
            keys = [names(sample, &own.rows)?, vec![own.across.clone()]].concat();
            measures = own.measures();
            summarised((&keys, own.period, &measures), &|input, all| {
                pivot(own, input, Some(all))
            })
        }
        Step::ValueCounts(own)
            if own.weight.is_empty() && matches!(own.columns, Columns::Named(_)) =>
        {
            counted(&own.columns)
        }
        Step::Distinct(own) if matches!(own.columns, Columns::Named(_)) => counted(&own.columns),
        Step::Chart(own) if let Some((chart, how)) = plots::condensing(own, sample)? => {
            drawn(&Step::Chart(chart.into()), &how, stream, reading)
        }
        Step::BigNumber(own) if let Some(how) = plots::condensing_for_a_number(own, sample) => {
            drawn(step, &how, stream, reading)
        }
        _ => return Ok(None),
    }
    .map(Some)
}

fn is_of_texts(step: &notebook::steps::Pivot, table: &Table) -> bool {
    let is_an_extreme = matches!(step.summary, Summary::Min | Summary::Max);
    is_an_extreme
        && table
            .find(&step.value)
            .is_some_and(|value| value.kind == Kind::Text)
}
