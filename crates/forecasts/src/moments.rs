//! The rows of each group, gathered by their distinct times.

use notebook::format::{count, counted};
use notebook::result::Note;
use notebook::{Result, refuse};
use table::ops::groups::Groups;
use table::{Column, NO_WHOLE};

/// The square of a larger number, summed over the rows, may not fit in a float.
const LARGEST: f64 = 1e100;
/// So many neighbouring times are enough to tell how a table is spaced.
const MOST_PAIRS: usize = 20_000;

/// The rows of one group at one time.
#[derive(Clone, Copy)]
pub struct Moment {
    pub tick: i64,
    pub sum: f64,
    pub rows: u32,
}

impl Moment {
    pub fn mean(self) -> f64 {
        self.sum / f64::from(self.rows)
    }
}

/// For each group, its moments in order of time.
pub struct Moments(pub Vec<Vec<Moment>>);

impl Moments {
    /// Rows with no time or no value are left out, and told of. With no column, each row is 1.
    pub fn gather(
        ticks: &[i64],
        value: Option<&Column>,
        groups: &Groups,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let (values, name) = (
            value.map(Column::floats),
            value.map_or("", |column| &column.name),
        );
        let mut all: Vec<Vec<Moment>> = vec![vec![]; groups.len()];
        let (mut timeless, mut blank) = (0, 0);
        for (row, tick) in ticks.iter().enumerate() {
            let (sum, own) = (
                values.as_ref().map_or(1.0, |values| values[row]),
                &mut all[groups.of_row[row] as usize],
            );
            if sum.is_nan() {
                blank += usize::from(*tick != NO_WHOLE);
            } else if *tick == NO_WHOLE {
                timeless += 1;
            } else if sum.abs() > LARGEST {
                refuse!(
                    "“{name}” is beyond 1e100 in row {}, which is too large to work with. If that \
                     stands for a missing value, replace it above.",
                    count(row + 1)
                );
            } else {
                own.push(Moment {
                    tick: *tick,
                    sum,
                    rows: 1,
                });
            }
        }
        for own in &mut all {
            stats::sort_by_whole(own, |moment| moment.tick);
            own.dedup_by(|next, kept| {
                if next.tick == kept.tick {
                    (kept.sum, kept.rows) = (kept.sum + next.sum, kept.rows + next.rows);
                }
                next.tick == kept.tick
            });
        }
        for (lost, what) in [(timeless, "time".into()), (blank, format!("“{name}”"))] {
            let text = format!("{} with no {what} left out.", counted(lost, "row"));
            notes.extend((lost > 0).then(|| {
                if lost * 20 > ticks.len() {
                    Note::warning(text)
                } else {
                    Note::plain(text)
                }
            }));
        }
        Ok(Self(all))
    }

    pub fn all(&self) -> impl Iterator<Item = &Moment> {
        self.0.iter().flatten()
    }

    /// The first tick and the last.
    pub fn span(&self) -> (i64, i64) {
        let ticks = || {
            self.0
                .iter()
                .flat_map(|own| [own.first(), own.last()])
                .flatten()
                .map(|moment| moment.tick)
        };
        (ticks().min().unwrap_or(0), ticks().max().unwrap_or(0))
    }

    /// Some pairs of moments that follow each other in a group, from all over the table.
    pub fn pairs(&self) -> Vec<[Moment; 2]> {
        let all = || self.0.iter().flat_map(|own| own.windows(2));
        // A prime keeps the sample from falling in step with days and weeks.
        let stride = [1, 11, 101, 1009]
            .into_iter()
            .find(|stride| all().count() / stride <= MOST_PAIRS)
            .unwrap_or(10_007);
        all()
            .step_by(stride)
            .map(|pair| [pair[0], pair[1]])
            .collect()
    }

    /// Leaves out the few times that lie further from the rest than the rest are long, as a
    /// mistyped year does. Gives them.
    pub fn drop_strays(&mut self) -> Vec<Moment> {
        const FEWEST: usize = 12;
        let ticks = Vec::from_iter(self.all().map(|moment| moment.tick as f64));
        if ticks.len() < FEWEST {
            return vec![];
        }
        let share = (1.0 / (ticks.len() - 1) as f64).max(0.01);
        let [low, high] = stats::quantiles(&ticks, [share * 1.001, 1.0 - share * 1.001]);
        let is_stray = |moment: &mut Moment| {
            let tick = moment.tick as f64;
            high > low && (low - tick).max(tick - high) > 1.2 * (high - low)
        };
        self.0
            .iter_mut()
            .flat_map(|own| Vec::from_iter(own.extract_if(.., is_stray)))
            .collect()
    }
}
