//! What a chart needs of a large file. Most need only each place's number of rows and its mean,
//! which they then weigh by that number.

use crate::kinds::settled;
use notebook::steps::{BigNumber, Chart, ChartKind, ErrorBars, Height, Statistic};
use notebook::{Kind, Result};
use table::ops::groups::distinct_count;
use table::{FREQUENCY, Table};

/// An axis with more values than this in the sample is made coarser.
const MOST_PLACES: usize = 50_000;
/// It then has from this many steps to ten times as many.
const FEWEST_STEPS: f64 = 1e4;

/// The groups that the rows can be gathered in.
pub struct Condensing {
    pub keys: Vec<String>,
    /// The first key is rounded down to a multiple of this. Times count in seconds.
    pub coarseness: Option<f64>,
    /// A column, and what stands for its values in each group.
    pub value: Option<(String, Statistic)>,
}

fn of(keys: &[&String], value: &String, summary: Height, sample: &Table) -> Option<Condensing> {
    let statistic = match summary {
        Height::Median => return None,
        Height::Min => Statistic::Min,
        Height::Max => Statistic::Max,
        _ => Statistic::Mean,
    };
    let mut own: Vec<String> = vec![];
    for key in keys.iter().filter(|key| !key.is_empty()) {
        own.extend((!own.contains(key)).then(|| (*key).clone()));
    }
    let first = own.first().and_then(|name| sample.find(name));
    let crowded =
        first.filter(|first| first.kind.is_continuous() && distinct_count(first) > MOST_PLACES);
    let coarseness = crowded.map(|first| {
        let (low, high) = stats::extent(first.floats().iter().copied());
        let step = (high - low) / FEWEST_STEPS;
        match first.kind {
            Kind::Number => 10f64.powf(step.log10().floor()),
            Kind::Integer => 10f64.powf(step.log10().floor()).max(1.0),
            _ => [3600.0, 60.0]
                .into_iter()
                .find(|unit| *unit <= step)
                .unwrap_or(1.0),
        }
    });
    let is_measured = sample
        .find(value)
        .is_none_or(|column| column.kind.is_measured());
    (is_measured && !own.contains(value)).then(|| Condensing {
        keys: own,
        coarseness,
        value: (!value.is_empty()).then(|| (value.clone(), statistic)),
    })
}

/// With the chart that is to be drawn from the groups. `None` if it needs the rows themselves.
pub fn condensing(step: &Chart, sample: &Table) -> Result<Option<(Chart, Condensing)>> {
    use ChartKind::*;
    let step = settled(step, sample)?;
    let Chart {
        x,
        y,
        colour,
        facet,
        summary,
        ..
    } = &step;
    let is_plain = step.weight.is_empty()
        && step.more.is_empty()
        && step.line.is_empty()
        && step.errors == ErrorBars::None;
    let groups = match step.kind {
        _ if !is_plain => None,
        Bar | Line | Area | Pie | Bubbles | StateMap | WorldMap | RegionMap => {
            of(&[x, colour, facet], y, *summary, sample)
        }
        HeatMap => of(&[x, y, facet], colour, *summary, sample),
        Histogram => of(&[x, colour, facet], &String::new(), Height::Count, sample),
        _ => None,
    };
    // Only an axis has places between its values.
    let has_an_axis = |groups: &Condensing| match step.kind {
        _ if groups.coarseness.is_none() => true,
        Bar => sample.find(x).is_some_and(|x| x.kind.is_time()),
        kind => matches!(kind, Line | Area | Histogram) && !step.log_x,
    };
    let groups = groups.filter(has_an_axis);
    Ok(groups.map(|groups| {
        (
            Chart {
                weight: FREQUENCY.into(),
                ..step
            },
            groups,
        )
    }))
}

/// As [`condensing`], for a big number.
pub fn condensing_for_a_number(step: &BigNumber, sample: &Table) -> Option<Condensing> {
    let is_a_time = sample
        .find(&step.time)
        .is_some_and(|time| time.kind.is_time());
    of(&[&step.time], &step.value, step.summary, sample)
        .filter(|groups| is_a_time || groups.coarseness.is_none())
}
