//! What each period of a group holds.

use crate::calendar::Calendar;
use crate::moments::Moment;

/// The rows of one period.
#[derive(Clone, Copy, Default)]
pub struct Total {
    pub rows: u32,
    pub sum: f64,
    /// The value at its last time.
    pub latest: f64,
    /// Its first time and its last.
    pub ticks: [i64; 2],
}

impl Total {
    fn add(&mut self, more: Self) {
        if self.rows == 0 {
            *self = more;
        } else if more.rows > 0 {
            *self = Self {
                rows: self.rows + more.rows,
                sum: self.sum + more.sum,
                latest: more.latest,
                ticks: [
                    self.ticks[0].min(more.ticks[0]),
                    self.ticks[1].max(more.ticks[1]),
                ],
            };
        }
    }
}

/// A run of periods with none left out.
#[derive(Clone, Default)]
pub struct Totals {
    pub first: i64,
    pub all: Vec<Total>,
}

impl Totals {
    /// From the period of the first moment to that of the last, but for those before `earliest`.
    pub fn of(moments: &[Moment], calendar: &Calendar, earliest: i64) -> Self {
        let mut totals = Self::default();
        for moment in moments {
            let Some(period) = calendar
                .period(moment.tick)
                .filter(|period| *period >= earliest)
            else {
                continue;
            };
            if totals.all.is_empty() {
                totals.first = period;
            }
            totals.extend_to(period + 1);
            let total = Total {
                rows: moment.rows,
                sum: moment.sum,
                latest: moment.mean(),
                ticks: [moment.tick; 2],
            };
            totals.all[(period - totals.first) as usize].add(total);
        }
        totals
    }

    /// Those of all groups together.
    pub fn merged(groups: &[Self]) -> Self {
        let filled = || groups.iter().filter(|group| !group.all.is_empty());
        let mut whole = Self {
            first: filled().map(|group| group.first).min().unwrap_or(0),
            all: vec![],
        };
        for group in filled() {
            whole.extend_to(group.end());
            let places = &mut whole.all[(group.first - whole.first) as usize..];
            for (place, total) in places.iter_mut().zip(&group.all) {
                place.add(*total);
            }
        }
        whole
    }

    /// The period after its last.
    pub fn end(&self) -> i64 {
        self.first + self.all.len() as i64
    }

    /// Adds empty periods, so that it ends no sooner.
    pub fn extend_to(&mut self, end: i64) {
        self.all.resize(
            self.all.len().max((end - self.first).max(0) as usize),
            Total::default(),
        );
    }

    /// Keeps the periods from `first` to before `end`.
    pub fn keep(&mut self, first: i64, end: i64) {
        self.all.truncate((end - self.first).max(0) as usize);
        let early = ((first - self.first).max(0) as usize).min(self.all.len());
        self.all.drain(..early);
        self.first += early as i64;
    }

    /// The usual number of rows in a period that has any.
    pub fn usual_rows(&self) -> f64 {
        let rows = self
            .all
            .iter()
            .filter(|total| total.rows > 0)
            .map(|total| f64::from(total.rows));
        stats::quantile(&mut Vec::from_iter(rows), 0.5)
    }
}
