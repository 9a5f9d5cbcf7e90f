//! Which rows are set aside for testing.

use crate::column::{Column, NO_ROW};
use crate::ops::groups::Groups;
use crate::table::Table;
use crate::traits::Apart;
use notebook::Kind;
use notebook::result::Separation;

/// Sets aside a share of each stratum, at random.
pub fn test_rows(strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
    let rows = strata.of_row.len();
    let (mut is_test, mut owed) = (vec![false; rows], 0.0);
    for members in strata
        .bucket(stats::shuffled(rows, rows, seed).iter().copied())
        .iter()
    {
        // Rounding is carried over, so that many small strata still give the right total.
        owed += members.len() as f64 * share;
        let taken = (owed.round() as usize).min(members.len().saturating_sub(1));
        for row in &members[..taken] {
            is_test[*row as usize] = true;
        }
        owed -= taken as f64;
    }
    is_test
}

impl Apart {
    fn by(by: Separation, column: &Column) -> Self {
        let groups = Groups::sorted(&[column], column.len());
        let keys = groups.of_row.into_iter().zip(column.is_missing());
        Self {
            by,
            column: column.name.clone(),
            keys: keys
                .map(|(key, missing)| if missing { NO_ROW } else { key })
                .collect(),
        }
    }

    /// Rows with the same value belong together.
    pub fn groups(column: &Column) -> Self {
        Self::by(Separation::Groups, column)
    }

    /// Later rows are tested on earlier ones.
    pub fn time(column: &Column) -> Self {
        Self::by(Separation::Time, column)
    }

    /// Rows that agree on all these columns belong together.
    pub fn repeats(columns: &[&Column], rows: usize) -> Self {
        Self {
            by: Separation::Repeats,
            column: String::new(),
            keys: Groups::of(columns, rows).of_row.into(),
        }
    }

    /// The rows that share a key. One that has none is alone.
    pub fn units(&self) -> Groups {
        let key = |(key, alone): (&u32, i64)| {
            if *key == NO_ROW {
                -alone
            } else {
                i64::from(*key)
            }
        };
        let keys = Column::of_wholes(Kind::Integer, self.keys.iter().zip(1..).map(key).collect());
        Groups::of(&[&keys], keys.len())
    }

    /// The rows from the earliest on. Those with no time come first.
    pub fn sequence(&self) -> Vec<u32> {
        let mut rows: Vec<u32> = (0..self.keys.len() as u32).collect();
        stats::sort_by_whole(&mut rows, |row| {
            self.keys[*row as usize].wrapping_add(1).into()
        });
        rows
    }

    /// The places in [`Self::sequence`] where a new time begins.
    pub fn breaks(&self, sequence: &[u32]) -> Vec<usize> {
        let key = |at: usize| self.keys[sequence[at] as usize];
        (1..sequence.len())
            .filter(|at| key(*at) != key(at - 1))
            .collect()
    }

    /// Sets aside about a share of the rows without parting any that share a key: the latest, or
    /// whole groups at random from each stratum. None if all rows share one.
    pub fn test_rows(&self, strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
        match self.by {
            Separation::Time => self.latest_rows(share),
            Separation::Groups | Separation::Repeats => {
                test_groups(&self.units(), strata, share, seed)
            }
        }
    }

    fn latest_rows(&self, share: f64) -> Vec<bool> {
        let sequence = self.sequence();
        let wanted = (sequence.len() as f64 * (1.0 - share)).round() as usize;
        let cut = self
            .breaks(&sequence)
            .into_iter()
            .min_by_key(|at| at.abs_diff(wanted));
        let mut is_test = vec![false; sequence.len()];
        for row in &sequence[cut.unwrap_or(sequence.len())..] {
            is_test[*row as usize] = true;
        }
        is_test
    }
}

/// A group is of its first row's stratum.
fn test_groups(groups: &Groups, strata: &Groups, share: f64, seed: u64) -> Vec<bool> {
    let sizes = groups.sizes();
    let size = |row: &u32| sizes[groups.of_row[*row as usize] as usize] as f64;
    let firsts = stats::pick(
        &groups.first,
        &stats::shuffled(groups.len(), groups.len(), seed),
    );
    let (mut is_tested, mut owed) = (vec![false; groups.len()], 0.0);
    for members in strata.bucket(firsts.iter().copied()).iter() {
        owed += members.iter().map(size).sum::<f64>() * share;
        // The first always stays, so that training sees every stratum.
        for row in members.iter().skip(1) {
            if size(row) > 2.0 * owed {
                break;
            }
            is_tested[groups.of_row[*row as usize] as usize] = true;
            owed -= size(row);
        }
    }
    if let [_, .., last] = firsts[..]
        && !is_tested.contains(&true)
    {
        is_tested[groups.of_row[last as usize] as usize] = true;
    }
    stats::pick(&is_tested, &groups.of_row)
}

/// The column for [`Table::is_test`].
pub fn marks(is_test: &[bool], apart: Option<Apart>) -> Column {
    let mut marks = Column::of_booleans(is_test.iter().copied().map(Some));
    marks.traits.apart = apart;
    marks
}

/// The marks of one table's rows above another's. The rows of one that is not split are for
/// training.
pub fn stacked_marks(parts: [&Table; 2]) -> Option<Column> {
    parts.iter().find(|part| part.is_test.is_some())?;
    let each = parts.map(|part| {
        part.is_test
            .clone()
            .unwrap_or_else(|| Column::missing(Kind::Boolean, part.rows))
    });
    let mut marks = Column::stacked(&each).made_from(&each);
    marks.traits.apart = parts.iter().find_map(|part| part.apart()).map(|first| {
        let keys = parts.map(|part| match part.apart() {
            Some(own) if (own.by, &own.column) == (first.by, &first.column) => own.keys.to_vec(),
            _ => vec![NO_ROW; part.rows],
        });
        Apart {
            keys: keys.concat().into(),
            ..first.clone()
        }
    });
    Some(marks)
}

/// The visible column that says which rows are for training.
pub fn split_marker(is_test: &Column) -> Column {
    let mut marker = Column::of_labels(["train", "test"])
        .take(
            is_test
                .wholes()
                .iter()
                .map(|flag| u32::from(*flag == 1))
                .collect::<Vec<_>>(),
        )
        .dense()
        .named("split")
        .made_from([]);
    marker.traits.marks_split = true;
    marker
}
