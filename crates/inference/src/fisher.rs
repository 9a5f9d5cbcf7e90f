//! Fisher's exact test, for a table of any shape.

use crate::counts::Counts;
use stats::{ln_factorial, pick, shuffled};

/// So many steps of listing tables take about a tenth of a second.
const MOST_STEPS: usize = 3_000_000;
/// Each cell is a level of recursion.
const MOST_LISTED_CELLS: usize = 60;
/// The number of random tables, where there are too many to list.
pub const SIMULATED: usize = 20_000;
const MOST_SIMULATED_ROWS: usize = 3_000;
/// Tables whose chances differ by less than this share are equally likely.
const SLACK: f64 = 1e-7;

/// The chance of a table as unlikely as this one, among those with its margins.
#[derive(Clone, Copy, Debug)]
pub struct Fisher {
    pub p: f64,
    pub is_simulated: bool,
}

/// Lists the tables with given margins, a cell at a time.
struct Listing {
    /// What each row has left for the columns that are not yet filled.
    rows: Vec<u64>,
    columns: Vec<u64>,
    /// The log chance of a table is this, less the log factorials of its cells.
    constant: f64,
    observed: f64,
    p: f64,
    steps: usize,
}

impl Listing {
    fn fill(&mut self, (row, column): (usize, usize), left: u64, cost: f64) {
        self.steps += 1;
        if column + 1 == self.columns.len() {
            let cost = cost
                + self
                    .rows
                    .iter()
                    .map(|count| ln_factorial(*count))
                    .sum::<f64>();
            if cost >= self.observed - SLACK {
                self.p += (self.constant - cost).exp();
            }
            return;
        }
        if row == self.rows.len() {
            return self.fill((0, column + 1), self.columns[column + 1], cost);
        }
        let room_below: u64 = self.rows[row + 1..].iter().sum();
        for count in left.saturating_sub(room_below)..=left.min(self.rows[row]) {
            if self.steps > MOST_STEPS {
                return;
            }
            self.rows[row] -= count;
            self.fill((row + 1, column), left - count, cost + ln_factorial(count));
            self.rows[row] += count;
        }
    }
}

fn cost<'a>(counts: impl IntoIterator<Item = &'a f64>) -> f64 {
    counts
        .into_iter()
        .map(|count| ln_factorial(*count as u64))
        .sum()
}

fn listed(counts: &Counts, observed: f64) -> Option<f64> {
    let sorted =
        |margin: &[f64]| Vec::from_iter(stats::sorted(margin).iter().map(|count| *count as u64));
    let mut listing = Listing {
        rows: sorted(&counts.rows),
        columns: sorted(&counts.columns),
        constant: cost(&counts.rows) + cost(&counts.columns) - cost([&counts.total]),
        observed,
        p: 0.0,
        steps: 0,
    };
    listing.fill((0, 0), listing.columns[0], 0.0);
    (listing.steps <= MOST_STEPS).then_some(listing.p.min(1.0))
}

/// Deals the columns' values out to the rows at random, from fixed seeds.
fn simulated(counts: &Counts, observed: f64) -> f64 {
    let copies = |(at, count): (usize, &f64)| std::iter::repeat_n(at, *count as usize);
    let values = Vec::from_iter(counts.columns.iter().enumerate().flat_map(copies));
    let logs = Vec::from_iter((0..=values.len()).map(|count| (count as f64).ln()));
    let (mut as_rare, mut seen) = (1, vec![0; counts.columns.len()]);
    for seed in 0..SIMULATED as u64 {
        let deck = pick(&values, &shuffled(values.len(), values.len(), seed));
        let (mut rest, mut cost) = (&deck[..], 0.0);
        for size in &counts.rows {
            let hand = rest.split_off(..*size as usize).expect("the margins agree");
            for column in hand {
                seen[*column] += 1;
                cost += logs[seen[*column]];
            }
            for column in hand {
                seen[*column] = 0;
            }
        }
        as_rare += usize::from(cost >= observed - SLACK);
    }
    as_rare as f64 / (SIMULATED + 1) as f64
}

/// `None` if the table is too large both to list and to simulate.
pub fn fisher(counts: &Counts) -> Option<Fisher> {
    let observed = cost(counts.cells.iter().flatten());
    if counts.places().count() <= MOST_LISTED_CELLS
        && let Some(p) = listed(counts, observed)
    {
        return Some(Fisher {
            p,
            is_simulated: false,
        });
    }
    (counts.total as usize <= MOST_SIMULATED_ROWS).then(|| Fisher {
        p: simulated(counts, observed),
        is_simulated: true,
    })
}
