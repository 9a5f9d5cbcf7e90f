//! Numbers into labelled ranges.

use super::Made;
use notebook::format::{count, counted, exact};
use notebook::result::{Block, Decisions, Grid};
use notebook::schema::Accepts::Numeric;
use notebook::steps::{Belongs, Bin, Binning};
use notebook::{Result, refuse};
use stats::{extent, present, quantile};
use table::ops::groups::Groups;
use table::{Column, Table};

/// Where it lies, and whether a value on it goes in the bin above.
type Edge = (f64, bool);

fn edges(step: &Bin, mut values: Vec<f64>) -> Result<Vec<Edge>> {
    let (low, high) = extent(values.iter().copied());
    // Twelve digits, so that three tenths is 0.3 and a value written so lies on the edge.
    let tidy = |at: f64| (format!("{at:.11e}").parse().unwrap_or(at), step.belongs == Belongs::Above);
    let shares = (1..step.bins).map(|at| at as f64 / step.bins as f64);
    let given = step.edges.iter().map(|edge| (edge.at, edge.belongs == Belongs::Above));
    let mut edges: Vec<Edge> = match step.method {
        Binning::Edges => given.collect(),
        Binning::Percentiles if step.edges.iter().any(|edge| !(0.0..=100.0).contains(&edge.at)) => {
            refuse!("A percentile must be from 0 to 100.")
        }
        Binning::Percentiles => given.map(|(at, above)| (quantile(&mut values, at / 100.0), above)).collect(),
        Binning::Quantiles => {
            shares.map(|share| (quantile(&mut values, share), step.belongs == Belongs::Above)).collect()
        }
        Binning::Count => shares.map(|share| tidy(low + (high - low) * share)).collect(),
        Binning::Width if step.width <= 0.0 || (high - low) / step.width > 1000.0 => {
            refuse!("The width must be above 0, and make at most 1,000 bins. The values run from {low} to {high}.")
        }
        Binning::Width => (0..=1001)
            .map(|at| tidy(((low / step.width).floor() + 1.0 + f64::from(at)) * step.width))
            .take_while(|(at, _)| *at <= high)
            .collect(),
    };
    edges.retain(|(at, _)| at.is_finite());
    edges.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    edges.dedup();
    Ok(edges)
}

fn ranges(edges: &[Edge]) -> Vec<String> {
    let with = |digits: usize| {
        edges
            .iter()
            .map(|(at, _)| {
                exact(
                    format!("{at:.digits$e}")
                        .parse()
                        .map_or(*at, |short: f64| if at.abs() < 1e4 { short } else { at.round() }),
                )
            })
            .collect::<Vec<_>>()
    };
    let tells_apart = |texts: &Vec<String>| {
        texts.windows(2).zip(edges.windows(2)).all(|(texts, edges)| texts[0] != texts[1] || edges[0].0 == edges[1].0)
    };
    let texts = [4, 8]
        .into_iter()
        .map(with)
        .find(tells_apart)
        .unwrap_or_else(|| edges.iter().map(|(at, _)| exact(*at)).collect());
    let Some(last) = edges.len().checked_sub(1) else { return vec!["all".into()] };
    let first = format!("{} {}", if edges[0].1 { "<" } else { "<=" }, texts[0]);
    [first]
        .into_iter()
        .chain(texts.windows(2).map(|pair| pair.join(" - ")))
        .chain([format!("{} {}", if edges[last].1 { ">=" } else { ">" }, texts[last])])
        .collect()
}

pub fn run(step: &Bin, table: &Table) -> Result<Made> {
    let edges = edges(step, present(&table.training().typed(&step.column, Numeric)?.floats()).collect())?;
    let ranges = ranges(&edges);
    if !step.labels.is_empty() && step.labels.len() != ranges.len() {
        refuse!(
            "This makes {} ({}), and has {}. Give one label for each bin, or none.",
            counted(ranges.len(), "bin"),
            notebook::format::listed(&ranges, 6),
            counted(step.labels.len(), "label")
        );
    }
    let labels = if step.labels.is_empty() { ranges.clone() } else { step.labels.clone() };
    let decisions = Decisions::Bins { edges: edges.clone(), labels: labels.clone() };
    let bin_of = move |value: &f64| {
        (!value.is_nan()).then(|| edges.partition_point(|(at, above)| value > at || (value == at && *above)))
    };
    let bins = Groups {
        of_row: table.column(&step.column)?.floats().iter().filter_map(&bin_of).map(|bin| bin as u32).collect(),
        first: vec![0; ranges.len()],
    };
    let report = labels
        .iter()
        .zip(ranges)
        .zip(bins.sizes())
        .map(|((label, range), rows)| vec![label.clone(), range, count(rows)]);
    let report = Block::Grid(Grid::new(&["Bin", "Range", "Rows"], report));
    let (source, name) = (step.column.clone(), step.new_name());
    let mut made = Made::assigned(table, move |table| {
        let column = table.typed(&source, Numeric)?;
        Ok(vec![Column::of_levels(&labels, column.floats().iter().map(&bin_of)).replacing(column).named(&name)])
    })?;
    made.result.decisions = decisions;
    Ok(made.learning(step.method != Binning::Edges).showing("Bins", vec![report]))
}
