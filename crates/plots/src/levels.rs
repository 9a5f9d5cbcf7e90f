//! A column as a short list of categories: for an axis, for colours or for panels.

use crate::measure::Measure;
use crate::timeline::Timeline;
use notebook::figure::{Legend, Paint};
use notebook::format::count;
use notebook::json;
use notebook::sorting::arrange;
use std::collections::HashSet;
use table::ops::groups::Groups;
use table::{Column, NO_ROW, Value};

pub const COLOURS: usize = 10;

#[derive(Clone)]
pub struct Levels {
    /// Empty if there is no such column, and so one level for all rows.
    pub name: String,
    pub labels: Vec<String>,
    /// Whether the last level is all the other values together.
    has_rest: bool,
    /// The condition that selects each level's rows, where there is one.
    conditions: Vec<Option<String>>,
    /// [`NO_ROW`] for a row that is not shown.
    pub of_row: Vec<u32>,
}

/// The `most` largest, still in their own order unless `by_size`.
pub fn largest(sizes: &[f64], most: usize, by_size: bool) -> Vec<usize> {
    let size = |at: &usize| {
        if sizes[*at].is_nan() {
            f64::MIN
        } else {
            sizes[*at]
        }
    };
    let mut shown: Vec<usize> = (0..sizes.len()).collect();
    arrange(&mut shown, |a, b| size(b).total_cmp(&size(a)));
    shown.truncate(most);
    if !by_size {
        arrange(&mut shown, Ord::cmp);
    }
    shown
}

impl Levels {
    pub fn plain(name: &str, labels: Vec<String>, of_row: Vec<u32>) -> Self {
        Self {
            name: name.into(),
            has_rest: false,
            conditions: vec![None; labels.len()],
            labels,
            of_row,
        }
    }

    pub fn showing(
        column: &Column,
        groups: &Groups,
        shown: &[usize],
        merge_rest: bool,
        notes: &mut Vec<String>,
    ) -> Self {
        let values = || {
            shown
                .iter()
                .map(|group| column.get(groups.first[*group] as usize))
        };
        let condition = |value: Value| match value.text() {
            None => Some(json!({"column": column.name, "test": "missing"}).to_string()),
            Some(text) => {
                Some(json!({"column": column.name, "test": "one_of", "values": [text]}).to_string())
            }
        };
        let label = |value: Value| match value.text() {
            Some(text)
                if matches!(value, Value::Number(_)) || !column.details.unlabelled().is_empty() =>
            {
                column.details.shown(column.kind, &text)
            }
            _ => value.label(),
        };
        let mut labels: Vec<String> = values().map(label).collect();
        let mut conditions: Vec<_> = values().map(condition).collect();
        let mut places = vec![
            if merge_rest {
                shown.len() as u32
            } else {
                NO_ROW
            };
            groups.len()
        ];
        for (group, place) in shown.iter().zip(0..) {
            places[*group] = place;
        }
        if shown.len() < groups.len() {
            notes.push(format!(
                "The top {} of the {} values of {}{}.",
                shown.len(),
                count(groups.len()),
                column.name,
                if merge_rest {
                    "; the rest are “Other”"
                } else {
                    ""
                }
            ));
            if merge_rest {
                labels.push("Other".into());
            }
            conditions.push(None);
        }
        Self {
            name: column.name.clone(),
            labels,
            has_rest: merge_rest && shown.len() < groups.len(),
            conditions,
            of_row: stats::pick(&places, &groups.of_row),
        }
    }

    /// One level for each period.
    pub fn of_periods(timeline: Timeline) -> Self {
        let Timeline {
            starts,
            of_row,
            merged,
        } = timeline;
        let ends = merged.map_or(starts.clone(), |(_, ends)| ends);
        let condition = |at: usize| {
            let [first, last] = [&starts, &ends].map(|each| each.get(at).to_string());
            Some(
                json!({"column": starts.name, "test": "between", "value": first, "upper": last})
                    .to_string(),
            )
        };
        Self {
            name: starts.name.clone(),
            labels: (0..starts.len()).map(|at| starts.shown(at)).collect(),
            has_rest: false,
            conditions: (0..starts.len()).map(condition).collect(),
            of_row,
        }
    }

    /// One level for all rows.
    pub fn whole(rows: usize) -> Self {
        Self::plain("", vec![String::new()], vec![0; rows])
    }

    /// The most common values, in sorted order.
    pub fn optional(
        column: Option<&Column>,
        rows: usize,
        most: usize,
        notes: &mut Vec<String>,
    ) -> Self {
        let Some(column) = column else {
            return Self::whole(rows);
        };
        let groups = Groups::sorted(&[column], rows);
        let sizes: Vec<f64> = groups.sizes().into_iter().map(|size| size as f64).collect();
        Self::showing(column, &groups, &largest(&sizes, most, false), false, notes)
    }

    /// The most common values, in sorted order, and then the rest as one. Where each has as many
    /// rows, such as one a year, those whose `amounts` add up to most are taken.
    pub fn of_colours(column: &Column, amounts: Option<&Column>, notes: &mut Vec<String>) -> Self {
        let groups = Groups::sorted(&[column], column.len());
        let are_too_many = groups.len() > COLOURS;
        let mut totals = vec![0.0; groups.len()];
        if let Some(amounts) = amounts.filter(|_| are_too_many) {
            for (group, amount) in groups.of_row.iter().zip(amounts.floats().iter()) {
                if !amount.is_nan() {
                    totals[*group as usize] += amount;
                }
            }
        }
        let sizes = groups.sizes();
        let mut shown = largest(&totals, groups.len(), true);
        arrange(&mut shown, |a, b| sizes[*b].cmp(&sizes[*a]));
        shown.truncate(COLOURS - usize::from(are_too_many));
        arrange(&mut shown, Ord::cmp);
        Self::showing(column, &groups, &shown, true, notes)
    }

    /// For levels of a column that the chart made up, which no filter could name.
    pub fn selecting_nothing(mut self) -> Self {
        self.conditions.fill(None);
        self
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn filter(&self, at: usize) -> Vec<String> {
        self.conditions[at].iter().cloned().collect()
    }

    /// "name: label", as a line of a tip.
    pub fn tip(&self, at: usize) -> String {
        if self.name.is_empty() {
            String::new()
        } else {
            format!("{}: {}\n", self.name, self.labels[at])
        }
    }

    pub fn legend(&self) -> Legend {
        if self.name.is_empty() {
            Legend::None
        } else {
            let entries = self
                .labels
                .iter()
                .enumerate()
                .map(|(at, label)| (label.clone(), self.paint(at)));
            Legend::Series {
                title: self.name.clone(),
                entries: entries.collect(),
            }
        }
    }

    /// "Other" takes the last colour, which is grey.
    pub fn paint(&self, at: usize) -> Paint {
        let is_rest = self.has_rest && at + 1 == self.len();
        Paint::Series(if is_rest { COLOURS - 1 } else { at })
    }
}

/// Every combination of a facet, a place along an axis, and a colour.
pub struct Crossing<'a> {
    pub levels: [&'a Levels; 3],
    /// One group for each combination, and a last for the rows that are not shown.
    pub groups: Groups,
}

impl<'a> Crossing<'a> {
    pub fn new(levels: [&'a Levels; 3]) -> Self {
        let [_, places, colours] = levels.map(|each| each.len() as u32);
        let cells = levels.iter().map(|each| each.len()).product::<usize>();
        let cell = |row: usize| match levels.map(|each| each.of_row[row]) {
            all if all.contains(&NO_ROW) => cells as u32,
            [facet, place, colour] => (facet * places + place) * colours + colour,
        };
        Self {
            levels,
            groups: Groups {
                of_row: (0..levels[0].of_row.len()).map(cell).collect(),
                first: vec![0; cells + 1],
            },
        }
    }

    pub fn cell(&self, [facet, place, colour]: [usize; 3]) -> usize {
        (facet * self.levels[1].len() + place) * self.levels[2].len() + colour
    }

    pub fn cells(&self, combinations: &[[usize; 3]]) -> Vec<usize> {
        combinations.iter().map(|each| self.cell(*each)).collect()
    }

    /// In the order of the groups.
    pub fn combinations(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let [facets, places, colours] = self.levels.map(Levels::len);
        (0..facets * places * colours).map(move |cell| {
            [
                cell / colours / places,
                cell / colours % places,
                cell % colours,
            ]
        })
    }

    /// A column of labels for each of the levels that exist.
    pub fn keys(&self, combinations: &[[usize; 3]]) -> Vec<Column> {
        let named = self
            .levels
            .iter()
            .enumerate()
            .filter(|(_, levels)| !levels.name.is_empty());
        named
            .map(|(side, levels)| {
                Column::of_levels(
                    &levels.labels,
                    combinations.iter().map(|each| Some(each[side])),
                )
                .named(&levels.name)
            })
            .collect()
    }

    /// The combinations that have a value.
    pub fn filled(&self, values: &[f64]) -> Vec<[usize; 3]> {
        self.combinations()
            .filter(|each| !values[self.cell(*each)].is_nan())
            .collect()
    }

    /// Every place of each series that has a value anywhere. Where the measure adds up, its empty
    /// places become 0.
    pub fn completed(&self, measure: &Measure, values: &mut [f64]) -> Vec<[usize; 3]> {
        let series: HashSet<[usize; 2]> = self
            .filled(values)
            .into_iter()
            .map(|[facet, _, colour]| [facet, colour])
            .collect();
        let all: Vec<[usize; 3]> = self
            .combinations()
            .filter(|[facet, _, colour]| series.contains(&[*facet, *colour]))
            .collect();
        for each in all.iter().filter(|_| measure.adds_up()) {
            let value = &mut values[self.cell(*each)];
            if value.is_nan() {
                *value = 0.0;
            }
        }
        all
    }

    /// The measure of some combinations.
    pub fn measured(&self, shown: &[[usize; 3]], measure: &Measure, values: &[f64]) -> Column {
        measure.column_of(shown.iter().map(|each| values[self.cell(*each)]).collect())
    }

    /// The keys and the value of each combination that has one.
    pub fn data(&self, measure: &Measure, values: &[f64]) -> Vec<Column> {
        let filled = self.filled(values);
        [
            self.keys(&filled),
            vec![self.measured(&filled, measure, values)],
        ]
        .concat()
    }
}
