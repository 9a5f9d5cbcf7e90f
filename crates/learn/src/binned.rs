//! Features as small bin numbers, so that a tree finds its splits from histograms.

use crate::data::{Data, Feature, ONLY_BLENDS};

pub(crate) struct Binned {
    pub codes: Vec<u16>,
    /// The lowest and highest value in each bin. Empty for a category, whose bins are its levels.
    pub ranges: Vec<(f64, f64)>,
    pub bins: usize,
}

/// Bin edges come from at most this many rows.
const EDGE_SAMPLE: usize = 50_000;

impl Binned {
    pub fn all(data: &Data, most_bins: usize) -> Vec<Self> {
        let one = |feature: &Feature| match feature {
            Feature::Text(_) => unreachable!("{ONLY_BLENDS}"),
            Feature::Number(values) => Self::numbers(values, most_bins),
            Feature::Category { codes, levels } => Self {
                codes: codes.clone(),
                ranges: vec![],
                bins: levels + 1,
            },
        };
        data.features.iter().map(one).collect()
    }

    fn numbers(values: &[f64], most_bins: usize) -> Self {
        let stride = values.len().div_ceil(EDGE_SAMPLE);
        let mut sample: Vec<f64> = (0..values.len() / stride)
            .map(|at| values[at * stride + at % stride])
            .collect();
        sample.sort_unstable_by(f64::total_cmp);
        let mut tops = sample.clone();
        tops.dedup();
        if tops.len() > most_bins {
            // Bins of equal counts alone would lump a long tail together, so a quarter have equal
            // widths.
            let by_width = most_bins / 4;
            let low = sample[0];
            let high = sample[sample.len() - 1];
            let by_count = most_bins - by_width;
            tops = (1..=by_count)
                .map(|bin| sample[bin * sample.len() / by_count - 1])
                .collect();
            tops.extend((1..=by_width).map(|bin| {
                let edge = low + (high - low) * (bin as f64 / (by_width + 1) as f64);
                sample[sample
                    .partition_point(|value| *value <= edge)
                    .saturating_sub(1)]
            }));
            tops.sort_unstable_by(f64::total_cmp);
            tops.dedup();
        }
        let bins = tops.len();
        tops.pop();
        let mut ranges = vec![(f64::MAX, f64::MIN); bins];
        let code = |value: &f64| {
            let bin = tops.partition_point(|top| top < value);
            let (low, high) = ranges[bin];
            ranges[bin] = (low.min(*value), high.max(*value));
            bin as u16
        };
        Self {
            codes: values.iter().map(code).collect(),
            ranges,
            bins,
        }
    }

    pub fn is_category(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The bins from `first` on go right; for a category, `first` alone does. Returns the values
    /// that go right, as an open-closed interval.
    pub fn interval(&self, last_left: usize, first: usize) -> (f64, f64) {
        if self.is_category() {
            return (first as f64 - 0.5, first as f64 + 0.5);
        }
        let ((_, below), (above, _)) = (self.ranges[last_left], self.ranges[first]);
        let middle = below / 2.0 + above / 2.0;
        (if middle < above { middle } else { below }, f64::INFINITY)
    }

    /// Moves the rows that go right to the end, keeping their order, and returns where they start.
    pub fn partition(&self, rows: &mut [u32], first: usize, spare: &mut [u32]) -> usize {
        let reach = if self.is_category() {
            0
        } else {
            u16::MAX - first as u16
        };
        let (mut left, mut right) = (0, 0);
        for at in 0..rows.len() {
            let row = rows[at];
            let goes_right =
                usize::from(self.codes[row as usize].wrapping_sub(first as u16) <= reach);
            (rows[left], spare[right]) = (row, row);
            left += 1 - goes_right;
            right += goes_right;
        }
        rows[left..].copy_from_slice(&spare[..right]);
        left
    }
}
