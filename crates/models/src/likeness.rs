//! How alike the rows of a group are in some column: a one-way analysis of variance.

use table::Column;
use table::ops::categories::Categories;
use table::ops::groups::Groups;

/// The share of each tail that is pulled in, so that a few values cannot decide.
const TAIL: f64 = 0.01;
const MOST_CLASSES: usize = 100;
/// How many standard errors a likeness must lie above none.
const CLEAR: f64 = 4.0;

/// A column's values, as the analysis takes them.
pub enum Variable {
    /// Centred. NaN where missing.
    Amounts(Vec<f64>),
    Classes {
        of_row: Vec<u32>,
        count: usize,
    },
}

pub struct Likeness {
    /// The intraclass correlation: 0 if the groups say nothing, and 1 if they say all.
    pub within: f64,
    /// The share of the variation that lies between the groups, less what chance would put there.
    pub explained: f64,
    /// Whether chance is ruled out.
    pub is_clear: bool,
}

impl Likeness {
    pub fn reaches(&self, least: f64) -> bool {
        self.is_clear && self.within >= least
    }
}

impl Variable {
    pub fn of(column: &Column, as_classes: bool) -> Self {
        if as_classes || column.kind == notebook::Kind::Text {
            let categories = Categories::sorted(column, MOST_CLASSES);
            return Self::Classes {
                of_row: categories.places(column),
                count: categories.labels.len(),
            };
        }
        let values = column.floats();
        let [low, middle, high] = stats::quantiles(&values, [TAIL, 0.5, 1.0 - TAIL]);
        let tamed = |value: &f64| {
            if value.is_nan() {
                *value
            } else {
                value.max(low).min(high) - middle
            }
        };
        Self::Amounts(values.iter().map(tamed).collect())
    }

    /// Calls `add` with each row that has a value, the dimension that it lies in, and its size.
    fn each(&self, mut add: impl FnMut(usize, usize, f64)) {
        match self {
            Self::Amounts(values) => {
                for (row, value) in values
                    .iter()
                    .enumerate()
                    .filter(|(_, value)| !value.is_nan())
                {
                    add(row, 0, *value);
                }
            }
            Self::Classes { of_row, .. } => {
                for (row, class) in of_row.iter().enumerate() {
                    add(row, *class as usize, 1.0);
                }
            }
        }
    }

    /// Each group's number of rows, and its sum in each dimension that it has any.
    fn sums(&self, groups: &Groups) -> (Vec<f64>, Vec<(usize, usize, f64)>) {
        let mut sizes = vec![0.0; groups.len()];
        self.each(|row, _, _| sizes[groups.of_row[row] as usize] += 1.0);
        let mut sums = vec![];
        match self {
            Self::Amounts(_) => {
                sums.extend((0..groups.len()).map(|group| (group, 0, 0.0)));
                self.each(|row, _, value| {
                    let (.., sum) = &mut sums[groups.of_row[row] as usize];
                    *sum += value;
                });
            }
            Self::Classes { of_row, count } => {
                let mut tally = vec![0.0; *count];
                for (group, rows) in groups.members().iter().enumerate() {
                    let classes = || rows.iter().map(|row| of_row[*row as usize] as usize);
                    for class in classes() {
                        tally[class] += 1.0;
                    }
                    for class in classes() {
                        if tally[class] > 0.0 {
                            sums.push((group, class, std::mem::take(&mut tally[class])));
                        }
                    }
                }
            }
        }
        (sizes, sums)
    }

    /// NaN where it does not vary, or no group has two rows.
    pub fn likeness(&self, groups: &Groups) -> Likeness {
        let (sizes, sums) = self.sums(groups);
        let rows: f64 = sizes.iter().sum();
        let count = sizes.iter().filter(|size| **size > 0.0).count() as f64;
        let (mut squares, mut totals) = (0.0, [0.0; MOST_CLASSES]);
        self.each(|_, dimension, value| {
            squares += value * value;
            totals[dimension] += value;
        });
        let of_groups: f64 = sums
            .iter()
            .map(|(group, _, sum)| sum * sum / sizes[*group].max(1.0))
            .sum();
        let of_whole = totals.iter().map(|total| total * total).sum::<f64>() / rows;
        let between = (of_groups - of_whole) / (count - 1.0);
        let inside = (squares - of_groups).max(0.0) / (rows - count);
        let usual_size =
            (rows - sizes.iter().map(|size| size * size).sum::<f64>() / rows) / (count - 1.0);
        let chance = (2.0 / (count - 1.0) + 2.0 / (rows - count)).sqrt();
        Likeness {
            within: (between - inside) / (between + (usual_size - 1.0) * inside),
            explained: 1.0 - inside * (rows - 1.0) / (squares - of_whole),
            is_clear: between > inside * (CLEAR * chance).exp(),
        }
    }

    /// The correlation between the mean of each group and that of the next. For classes, the mean
    /// is the share of the first.
    pub fn smoothness(&self, groups: &Groups) -> f64 {
        let (sizes, sums) = self.sums(groups);
        let mut means = vec![0.0; groups.len()];
        for (group, _, sum) in sums.iter().filter(|(_, dimension, _)| *dimension == 0) {
            means[*group] = sum / sizes[*group];
        }
        let ranks = stats::ranks(&means);
        stats::Line::through(&ranks, &ranks[1..]).correlation
    }
}
