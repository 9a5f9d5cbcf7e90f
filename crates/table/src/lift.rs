//! Room for the least 64-bit integer, whose bits stand for missing.

use serde::{Deserialize, Serialize};

/// In a column that holds [`i64::MIN`], the run of values that starts there is stored one higher.
/// That keeps order and equality, so only arithmetic and other columns need the true values.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Lift {
    /// The least integer that the column does not hold.
    gap: i64,
}

impl Lift {
    /// `None` if the values need none.
    pub fn of(values: &[Option<i64>]) -> Option<Self> {
        let reach = i64::MIN + values.len() as i64;
        let present = values.iter().flatten().copied();
        let mut lowest: Vec<i64> = present.filter(|value| *value < reach).collect();
        lowest.sort_unstable();
        let mut gap = i64::MIN;
        for value in lowest {
            gap += i64::from(value == gap);
        }
        Some(Self { gap }).filter(|_| gap > i64::MIN)
    }

    /// What a value is stored as.
    pub fn stored(self, value: i64) -> i64 {
        value + i64::from(value < self.gap)
    }

    /// The value that is stored so.
    pub fn value(self, stored: i64) -> i64 {
        stored - i64::from(stored <= self.gap)
    }
}
