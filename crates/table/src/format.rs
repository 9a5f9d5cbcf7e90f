//! The one format that a column's numbers are shown in, where nobody has chosen one.

use crate::column::Column;
use crate::ids::numbering;
use crate::naming::has_word;
use crate::table::Table;
use notebook::details::Display;
use notebook::result::Numbering;

const MOST_PLACES: usize = 6;
/// Numbers that end within so many places are shown whole.
const EXACT_PLACES: usize = 4;
const SAMPLE: usize = 200;

/// The fewest decimal places that show every value, or else more than [`MOST_PLACES`].
fn places_needed(values: &[f64]) -> usize {
    let (mut places, mut power) = (0, 1.0);
    // A sum of cents is a little off a whole number of them. A gap is never off.
    let runs_on = |value: f64, power: f64| {
        let scaled = (value * power).abs();
        let off = (scaled - (scaled + 0.5).floor()).abs();
        (off > scaled * 1e-11) | (off > 1e-4)
    };
    // A block is tested without a branch, so that several values go at once.
    for block in values.chunks(256) {
        while block
            .iter()
            .fold(false, |any, value| any | runs_on(*value, power))
        {
            (places, power) = (places + 1, power * 10.0);
            if places > MOST_PLACES {
                return places;
            }
        }
    }
    places
}

/// Enough places for four digits of a usual value, and three of a small one.
fn places_for_reading(values: &[f64]) -> usize {
    let sample = values.iter().step_by(values.len() / SAMPLE + 1);
    let sizes = Vec::from_iter(sample.map(|value| value.abs()).filter(|size| *size > 1e-12));
    let [small, usual] = stats::quantiles(&sizes, [0.1, 0.5]);
    let places = |size: f64, digits: f64| digits - 1.0 - size.log10().floor();
    places(usual, 4.0).max(places(small, 3.0)).max(2.0) as usize
}

/// For these values of a column of this name. `None` if they are too large or too small for fixed
/// decimals.
pub fn automatic(name: &str, values: &[f64]) -> Option<Display> {
    automatic_within(name, values, stats::extent(values.iter().copied()))
}

/// As [`automatic`], given the values' range. Those that are known to be whole may be left out.
pub(crate) fn automatic_within(
    name: &str,
    values: &[f64],
    (low, high): (f64, f64),
) -> Option<Display> {
    let largest = low.abs().max(high.abs());
    let places = match places_needed(values) {
        // Whole numbers reach 64 bits.
        0 if largest < 1e19 => 0,
        _ if !(1e-4..1e15).contains(&largest) => return None,
        few @ ..=EXACT_PLACES => few,
        needed if has_word(name, "lat latitude lon lng longitude") => needed.min(MOST_PLACES),
        needed => places_for_reading(values).min(needed).min(MOST_PLACES),
    };
    Some(Display {
        places,
        plain: places == 0 && numbering(name, (low, high)) != Numbering::Amounts,
        automatic: true,
        ..Display::default()
    })
}

impl Column {
    /// How its numbers are shown: as chosen, or else as suits them.
    pub fn display(&self) -> Option<Display> {
        match &self.details.display {
            None if self.kind.is_numeric() => automatic(&self.name, &self.floats()),
            chosen => chosen.clone(),
        }
    }

    /// The same with its [`Self::display`] settled, to be shown and not worked on.
    pub fn formatted(&self) -> Self {
        let mut column = self.clone();
        column.details.display = self.display();
        column
    }
}

impl Table {
    /// The same, with every column [formatted](Column::formatted).
    pub fn formatted(&self) -> Self {
        self.with_columns(self.columns.iter().map(Column::formatted).collect())
    }
}
