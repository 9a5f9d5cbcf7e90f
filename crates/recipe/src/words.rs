//! The words of a text column: which are frequent, which tell of another column, and their columns.

use learn::words::{is_unspaced, words};
use notebook::Result;
use notebook::format::{abridged, count, number, percent};
use notebook::result::Grid;
use notebook::schema::Accepts::Textual;
use notebook::sorting::arrange;
use serde::{Deserialize, Serialize};
use stats::{Moments, pick};
use std::collections::BTreeMap;
use table::ops::categories::Categories;
use table::ops::groups::distinct_count;
use table::{Column, Table};

const COMMON_ENGLISH: &str = "about all also am an and any are as at be been but by can did do for \
    from had has have he her him his how if in into is it its just me my of on or our she so than \
    that the their them then there these they this to up us was we were what when which who will \
    with would you your";
const SHOWN: usize = 12;
const MOST_CLASSES: usize = 12;
/// A telling word is in so many rows, which differ from the rest by so many standard errors.
const LEAST_ROWS: usize = 3;
const CLEAR: f64 = 3.0;

/// The words of a column, each with the rows that have it. The most frequent come first.
pub struct Index {
    words: Vec<(String, Vec<u32>)>,
    rows: usize,
}

fn visit_words(column: &Column, mut found: impl FnMut(u32, &str)) {
    for (value, row) in column.values().zip(0..) {
        for word in words(&value.text().unwrap_or_default().to_lowercase()) {
            found(row, word);
        }
    }
}

impl Index {
    /// Single letters are no words.
    pub fn of(column: &Column, skips_common: bool) -> Self {
        let mut all: BTreeMap<String, Vec<u32>> = BTreeMap::new();
        visit_words(column, |row, word| match all.get_mut(word) {
            Some(rows) if rows.last() == Some(&row) => {}
            Some(rows) => rows.push(row),
            None => _ = all.insert(word.into(), vec![row]),
        });
        for common in COMMON_ENGLISH.split(' ').filter(|_| skips_common) {
            all.remove(common);
        }
        all.retain(|word, _| word.chars().count() > 1 || word.chars().any(is_unspaced));
        let mut words = Vec::from_iter(all);
        arrange(&mut words, |(_, a), (_, b)| b.len().cmp(&a.len()));
        Self {
            words,
            rows: column.len(),
        }
    }

    /// The number of different words.
    pub fn count(&self) -> usize {
        self.words.len()
    }

    /// The words that most rows have.
    pub fn frequent(&self) -> Grid {
        let line = |(word, rows): &(String, Vec<u32>)| {
            vec![
                word.clone(),
                count(rows.len()),
                percent(rows.len() as f64 / self.rows as f64),
            ]
        };
        Grid::new(
            &["Frequent word", "Rows", "Share"],
            self.words.iter().take(SHOWN).map(line),
        )
    }

    /// The words whose rows differ most clearly from the others in another column.
    pub fn telling(&self, of: &Column) -> Grid {
        let (name, missing) = (abridged(&of.name), of.is_missing());
        let is_an_amount = of.kind.is_measured() && distinct_count(of) > 2;
        let mut outcomes = vec![];
        if is_an_amount {
            let lower = Vec::from_iter(of.floats().iter().map(|value| -value));
            outcomes = vec![
                (format!("higher {name}"), of.floats().to_vec(), 1.0),
                (format!("lower {name}"), lower, -1.0),
            ];
        } else {
            let classes = Categories::sorted(of, MOST_CLASSES);
            let places = classes.places(of);
            for (label, class) in classes.labels.iter().zip(0..) {
                let mark = |row: usize| {
                    if missing[row] {
                        f64::NAN
                    } else {
                        f64::from(places[row] == class)
                    }
                };
                outcomes.push((
                    format!("{name} = {label}"),
                    (0..self.rows).map(mark).collect(),
                    1.0,
                ));
            }
        }
        let mut lines = vec![];
        for (outcome, values, sign) in &outcomes {
            let (all, known) = (Moments::of(values), stats::present(values).count() as f64);
            let judged = |(word, rows): &(String, Vec<u32>)| {
                let own = Vec::from_iter(stats::present(&pick(values, rows)));
                let (with, size) = (stats::mean(&own), own.len() as f64);
                let without = (all.mean * known - with * size) / (known - size);
                let clearness =
                    (with - without) / all.deviation() / (1.0 / size + 1.0 / (known - size)).sqrt();
                let [with, without] = [with, without].map(|mean| {
                    if is_an_amount {
                        number(sign * mean)
                    } else {
                        percent(mean.max(0.0))
                    }
                });
                (own.len() >= LEAST_ROWS && clearness > CLEAR).then(|| {
                    (
                        clearness,
                        vec![
                            word.clone(),
                            outcome.clone(),
                            count(own.len()),
                            with,
                            without,
                        ],
                    )
                })
            };
            let mut found = Vec::from_iter(self.words.iter().filter_map(judged));
            arrange(&mut found, |(a, _), (b, _)| b.total_cmp(a));
            lines.extend(
                found
                    .into_iter()
                    .take(SHOWN.div_ceil(outcomes.len()))
                    .map(|(_, line)| line),
            );
        }
        Grid::new(
            &["Telling word", "Goes with", "Rows", "With it", "Without it"],
            lines,
        )
    }

    /// Its `most` frequent words, to be counted or else weighed by their rarity.
    pub fn vocabulary(&self, column: &str, most: usize, is_weighed: bool) -> Vocabulary {
        let kept = || self.words.iter().take(most);
        let rarity = |rows: usize| 1.0 + ((self.rows + 1) as f64 / (rows + 1) as f64).ln();
        Vocabulary {
            column: column.into(),
            words: kept().map(|(word, _)| word.clone()).collect(),
            rarities: is_weighed.then(|| kept().map(|(_, rows)| rarity(rows.len())).collect()),
        }
    }
}

/// The words of a column that get a column each.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vocabulary {
    column: String,
    pub words: Vec<String>,
    /// For TF-IDF, as scikit-learn defines it.
    rarities: Option<Vec<f64>>,
}

impl Vocabulary {
    pub(crate) fn columns(&self, table: &Table) -> Result<Vec<Column>> {
        let column = table.typed(&self.column, Textual)?;
        let mut places = BTreeMap::new();
        places.extend(self.words.iter().map(String::as_str).zip(0..));
        let mut counts = vec![vec![0; table.rows]; self.words.len()];
        visit_words(column, |row, word| {
            if let Some(place) = places.get(word) {
                counts[*place as usize][row as usize] += 1usize;
            }
        });
        let made = match &self.rarities {
            None => Vec::from_iter(counts.into_iter().map(Column::of_counts)),
            Some(rarities) => {
                let value = |word: usize, row: usize| counts[word][row] as f64 * rarities[word];
                let length = |row: usize| {
                    (0..counts.len())
                        .map(|word| value(word, row).powi(2))
                        .sum::<f64>()
                        .sqrt()
                };
                let lengths = Vec::from_iter((0..table.rows).map(length));
                let of_word = |word: usize| {
                    (0..table.rows)
                        .map(|row| value(word, row) / lengths[row].max(1.0))
                        .collect()
                };
                (0..counts.len())
                    .map(|word| Column::of_numbers(of_word(word)))
                    .collect()
            }
        };
        let named = |(new, word): (Column, &String)| {
            new.named(&format!("{}_{word}", self.column))
                .made_from([column])
        };
        Ok(made.into_iter().zip(&self.words).map(named).collect())
    }
}
