//! The groups of rows on which a model does worst.

use crate::job::Job;
use notebook::format::{abridged, count, counted, number, percent, significant};
use notebook::result::{Block, Grid};
use notebook::sorting::arrange;
use stats::{Moments, pick};
use table::Column;
use table::ops::groups::{Groups, distinct_count};

const MOST_ROWS: usize = 10_000;
const MOST_COLUMNS: usize = 200;
/// A number with more values is cut into bands.
const FEW_VALUES: usize = 12;
const LEAST_ROWS: usize = 15;
/// Many groups are looked at, so one must be worse by so many standard errors.
const CLEAR: f64 = 3.0;
const SHOWN: usize = 10;
const SHOWN_OF_A_COLUMN: usize = 2;

struct Spot {
    rows_with: String,
    size: usize,
    error: f64,
}

fn spots(column: &Column, errors: &[f64], all: Moments) -> Vec<Spot> {
    let is_banded = column.kind != notebook::Kind::Text && distinct_count(column) > FEW_VALUES;
    let groups = if is_banded {
        let values = column.floats();
        let edges = stats::quantiles(&values, [0.2, 0.4, 0.6, 0.8]);
        let band = |value: &f64| {
            if value.is_nan() {
                0
            } else {
                1 + edges.partition_point(|edge| edge < value)
            }
        };
        Groups::of(&[&Column::of_counts(values.iter().map(band))], column.len())
    } else {
        Groups::of(&[column], column.len())
    };
    let named = |rows: &[u32]| {
        let (name, first) = (abridged(&column.name), column.get(rows[0] as usize));
        if !is_banded || first.text().is_none() {
            return format!("{name} = {}", abridged(&first.label()));
        }
        let (values, mut ordered) = (column.floats(), rows.to_vec());
        arrange(&mut ordered, |a, b| {
            values[*a as usize].total_cmp(&values[*b as usize])
        });
        let [low, high] = [ordered[0], ordered[rows.len() - 1]].map(|row| match column.kind {
            notebook::Kind::Number => number(values[row as usize]),
            _ => column.shown(row as usize),
        });
        format!("{name} from {low} to {high}")
    };
    let spot = |rows: &[u32]| {
        let error = stats::mean(&pick(errors, rows));
        let luck = all.deviation() * (1.0 / rows.len() as f64 - 1.0 / errors.len() as f64).sqrt();
        let is_weak =
            (LEAST_ROWS..errors.len()).contains(&rows.len()) && error - all.mean > CLEAR * luck;
        is_weak.then(|| Spot {
            rows_with: named(rows),
            size: rows.len(),
            error,
        })
    };
    let mut found = Vec::from_iter(groups.members().iter().filter_map(spot));
    arrange(&mut found, |a, b| b.error.total_cmp(&a.error));
    found.truncate(SHOWN_OF_A_COLUMN);
    found
}

/// `predictions` are for every row of the table. Only those that their model had not seen count.
pub fn weak_spots(job: &Job, predictions: &[f64]) -> Vec<Block> {
    let (prepared, stride) = (&job.prepared, job.prepared.target.stride());
    let mut fair = Vec::from_iter(
        prepared
            .held_out_rows
            .iter()
            .zip(&prepared.held_out_target.values),
    );
    if job.crossed.is_some() {
        fair.extend(prepared.training_rows.iter().zip(&prepared.target.values));
    }
    let fair = pick(&fair, &stats::shuffled(fair.len(), MOST_ROWS, 1));
    let error =
        |(row, actual): &(&u32, &f64)| match &predictions[**row as usize * stride..][..stride] {
            [predicted] => (predicted - **actual).abs(),
            chances => f64::from(job.decision.class(chances) != **actual as usize),
        };
    let errors = Vec::from_iter(fair.iter().map(error));
    let (table, all) = (
        job.setup
            .table
            .take(fair.iter().map(|(row, _)| **row).collect()),
        Moments::of(&errors),
    );
    let columns = job.setup.columns(&table).into_iter().take(MOST_COLUMNS);
    let mut found = Vec::from_iter(columns.flat_map(|column| spots(column, &errors, all)));
    arrange(&mut found, |a, b| b.error.total_cmp(&a.error));
    let (title, shown): (_, fn(f64) -> String) = if stride == 1 {
        ("Average miss", number)
    } else {
        ("Wrong", percent)
    };
    let overall = match stride {
        1 => format!("misses by {} on average", shown(all.mean)),
        _ => format!("is wrong {} of the time", shown(all.mean)),
    };
    let start = format!(
        "On {} that it had not seen, the model {overall}.",
        counted(errors.len(), "row")
    );
    if found.is_empty() {
        return vec![Block::Sentence(
            start + " No group of them is clearly worse.",
        )];
    }
    let line = |spot: &Spot| {
        vec![
            spot.rows_with.clone(),
            count(spot.size),
            shown(spot.error),
            format!("{} ×", significant(spot.error / all.mean, 2)),
        ]
    };
    vec![
        Block::Sentence(start + " Trust it less in these groups."),
        Block::Grid(Grid::new(
            &["Group", "Rows", title, "Against all rows"],
            found.iter().take(SHOWN).map(line),
        )),
    ]
}
