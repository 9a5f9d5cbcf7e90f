//! Numbers into labelled ranges.

use notebook::decimal::tidied;
use notebook::format::{count, counted, exact, listed};
use notebook::result::{Block, Decisions, Grid};
use notebook::schema::Accepts::Numeric;
use notebook::sorting::arrange;
use notebook::steps::{Belongs, Bin, Binning};
use notebook::{Result, refuse};
use recipe::Made;
use recipe::fitted::{Assign, Bins, Edge};
use stats::{extent, present, quantile};
use table::Table;

const MOST_BINS: u32 = 1000;

fn edges(step: &Bin, mut values: Vec<f64>) -> Result<Vec<Edge>> {
    let (low, high) = extent(values.iter().copied());
    let edge = |at: f64, belongs: Belongs| Edge {
        at,
        opens_above: belongs == Belongs::Above,
    };
    // So that three tenths is 0.3, and a value written so lies on the edge.
    let tidy = |at: f64| edge(tidied(at, low.abs().max(high.abs())), step.belongs);
    let shares = (1..step.bins).map(|at| at as f64 / step.bins as f64);
    let given = step.edges.iter();
    let mut edges: Vec<Edge> = match step.method {
        Binning::Edges => given.map(|each| edge(each.at, each.belongs)).collect(),
        Binning::Percentiles
            if step
                .edges
                .iter()
                .any(|edge| !(0.0..=100.0).contains(&edge.at)) =>
        {
            refuse!("A percentile must be from 0 to 100.")
        }
        Binning::Percentiles => given
            .map(|each| edge(quantile(&mut values, each.at / 100.0), each.belongs))
            .collect(),
        Binning::Quantiles => shares
            .map(|share| edge(quantile(&mut values, share), step.belongs))
            .collect(),
        Binning::Count => shares
            .map(|share| tidy(low + (high - low) * share))
            .collect(),
        Binning::Width if step.width <= 0.0 || (high - low) / step.width > MOST_BINS.into() => {
            refuse!(
                "The width must be above 0, and make at most 1,000 bins. The values run from \
                 {low} to {high}."
            )
        }
        Binning::Width => (0..=MOST_BINS + 1)
            .map(|at| tidy(((low / step.width).floor() + 1.0 + f64::from(at)) * step.width))
            .take_while(|edge| edge.at <= high)
            .collect(),
    };
    edges.retain(|edge| edge.at.is_finite());
    arrange(&mut edges, |a, b| {
        a.at.total_cmp(&b.at)
            .then(b.opens_above.cmp(&a.opens_above))
    });
    edges.dedup();
    Ok(edges)
}

/// Each edge with as few digits as tell it from its neighbours.
fn edge_texts(edges: &[Edge]) -> Vec<String> {
    for digits in [4, 8] {
        let short = |&Edge { at, .. }: &Edge| {
            exact(if at.abs() < 1e4 {
                format!("{at:.digits$e}").parse().unwrap_or(at)
            } else {
                at.round()
            })
        };
        let texts: Vec<String> = edges.iter().map(short).collect();
        if (1..edges.len()).all(|at| texts[at - 1] != texts[at] || edges[at - 1].at == edges[at].at)
        {
            return texts;
        }
    }
    edges.iter().map(|edge| exact(edge.at)).collect()
}

fn ranges(edges: &[Edge]) -> Vec<String> {
    let Some(last) = edges.len().checked_sub(1) else {
        return vec!["all".into()];
    };
    let texts = edge_texts(edges);
    let mut ranges = vec![format!(
        "{} {}",
        if edges[0].opens_above { "<" } else { "<=" },
        texts[0]
    )];
    ranges.extend(texts.windows(2).map(|pair| pair.join(" - ")));
    ranges.push(format!(
        "{} {}",
        if edges[last].opens_above { ">=" } else { ">" },
        texts[last]
    ));
    ranges
}

/// Finds the edges in the training rows, and bins every row.
pub fn run(step: &Bin, table: &Table) -> Result<Made> {
    let edges = edges(
        step,
        present(&table.training().typed(&step.column, Numeric)?.floats()).collect(),
    )?;
    let ranges = ranges(&edges);
    if !step.labels.is_empty() && step.labels.len() != ranges.len() {
        refuse!(
            "This makes {} ({}), and has {}. Give one label for each bin, or none.",
            counted(ranges.len(), "bin"),
            listed(&ranges, 6),
            counted(step.labels.len(), "label")
        );
    }
    let labels = if step.labels.is_empty() {
        ranges.clone()
    } else {
        step.labels.clone()
    };
    let decisions = Decisions::Bins {
        edges: edges
            .iter()
            .map(|edge| (edge.at, edge.opens_above))
            .collect(),
        labels: labels.clone(),
    };
    let bins = Bins {
        column: step.column.clone(),
        name: step.new_name(),
        edges,
        labels,
    };
    let mut sizes = vec![0; ranges.len()];
    for bin in table
        .column(&step.column)?
        .floats()
        .iter()
        .filter_map(|value| bins.bin_of(*value))
    {
        sizes[bin] += 1;
    }
    let row = |bin: usize| {
        vec![
            bins.labels[bin].clone(),
            ranges[bin].clone(),
            count(sizes[bin]),
        ]
    };
    let report = Grid::new(&["Bin", "Range", "Rows"], (0..ranges.len()).map(row));
    let mut made = Made::assigned(table, Assign::Bins(bins))?;
    made.result.decisions = decisions;
    let filled = sizes.iter().filter(|size| **size > 0).count();
    if step.method == Binning::Quantiles && filled < step.bins {
        made.warn(format!(
            "So many rows of “{}” share a value that only {} of the {} bins have \
             any, and their sizes differ.",
            step.column,
            count(filled),
            count(step.bins)
        ));
    }
    Ok(made.showing("Bins", vec![Block::Grid(report)]))
}
