//! What a model does to its columns by itself, with values learned from training rows.

use crate::time_parts::TimePart;
use learn::{Data, Feature};
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::format::listed;
use notebook::result::Note;
use notebook::steps::Scaling;
use notebook::{Kind, Result, refuse};
use serde::{Deserialize, Serialize};
use table::ops::categories::Categories;
use table::{Column, Scaler, Table};

const MOST_CATEGORIES: usize = 100;
/// A blend learns from the target's mean in each category, and so can take many more.
pub const MOST_BLENDED_CATEGORIES: usize = 30_000;
/// The time between each pair of the first so many columns of times is a feature.
const MOST_PAIRED_TIMES: usize = 4;

/// How one feature is made from a table.
#[derive(Clone, Serialize, Deserialize)]
pub enum Encoded {
    /// Dates count in days.
    Number {
        name: String,
        kind: Kind,
        fill: f64,
        scaler: Scaler,
        /// What a step above had done to it already.
        earlier: Option<Scaler>,
        /// The least and the greatest value in training, as the column had them.
        range: (f64, f64),
        /// Whether any training row lacked a value.
        had_gaps: bool,
    },
    /// Whether a number is missing.
    Gap {
        name: String,
        labels: Vec<String>,
    },
    /// Text, or numbers that are codes.
    Text(Box<Categories>),
    /// One-hot columns, folded back into the category that they came from.
    Family {
        name: String,
        columns: Vec<String>,
        labels: Vec<String>,
        /// Whether every training row is in one of the columns.
        is_whole: bool,
    },
    FreeText {
        name: String,
    },
    /// Such as the weekday.
    TimePart {
        name: String,
        part: TimePart,
        fill: f64,
    },
    /// The days from the time in the column `since` to its own.
    Elapsed {
        name: String,
        since: String,
        fill: f64,
    },
}

impl Encoded {
    /// That of its column.
    pub fn name(&self) -> &str {
        match self {
            Self::Number { name, .. }
            | Self::Gap { name, .. }
            | Self::Family { name, .. }
            | Self::FreeText { name }
            | Self::TimePart { name, .. }
            | Self::Elapsed { name, .. } => name,
            Self::Text(categories) => &categories.name,
        }
    }

    /// What tells it from the other features.
    pub fn title(&self) -> String {
        match self {
            Self::Gap { name, .. } => format!("{name} is missing"),
            Self::TimePart { name, part, .. } => format!("{name}: {}", part.name()),
            Self::Elapsed { name, since, .. } => format!("days from {since} to {name}"),
            other => other.name().into(),
        }
    }

    /// For text, every value that training saw.
    pub fn known_values(&self) -> Option<&Column> {
        if let Self::Text(categories) = self {
            Some(&categories.known)
        } else {
            None
        }
    }

    /// Empty for a number.
    pub fn labels(&self) -> &[String] {
        match self {
            Self::Number { .. }
            | Self::FreeText { .. }
            | Self::TimePart { .. }
            | Self::Elapsed { .. } => &[],
            Self::Text(categories) => &categories.labels,
            Self::Gap { labels, .. } | Self::Family { labels, .. } => labels,
        }
    }

    /// A value as the model sees it, in the units that the column had before any scaling.
    pub fn unscaled(&self, value: f64) -> f64 {
        let Self::Number {
            scaler, earlier, ..
        } = self
        else {
            return value;
        };
        earlier.unwrap_or(*scaler).undo(value)
    }

    /// From the column's first units to those that the model sees.
    pub fn scaler(&self) -> Scaler {
        if let Self::Number { scaler, .. } = self {
            *scaler
        } else {
            Scaler::NONE
        }
    }
}

/// What is done to numbers beyond filling their gaps.
#[derive(Clone, Copy, Default)]
pub struct Treatment<'a> {
    pub standardise: bool,
    /// Whether it is a feature that a value is missing.
    pub flags_gaps: bool,
    /// The columns that count as categories.
    pub codes: &'a [String],
    /// Whether it is for a blend, which takes the parts of times and many categories.
    pub is_rich: bool,
    /// For a blend: the columns of free text, and the times that count only as amounts.
    pub free_texts: &'a [String],
    pub plain_times: &'a [String],
}

/// Turns a table into what a model learns from, as it did in training.
#[derive(Clone, Serialize, Deserialize)]
pub struct Encoder {
    pub features: Vec<Encoded>,
}

/// A column's values as a model takes them.
pub fn numbers(column: &Column) -> Result<Vec<f64>> {
    match column.kind {
        Kind::Text if column.missing_count() == column.len() => Ok(vec![f64::NAN; column.len()]),
        Kind::Text => {
            refuse!(
                "“{}” holds text here, and the model learned from numbers. Add “Change type” \
                 above.",
                column.name
            )
        }
        kind if kind.is_time() => Ok(column
            .floats()
            .iter()
            .map(|seconds| seconds / SECONDS_IN_A_DAY)
            .collect()),
        _ => Ok(column.floats().to_vec()),
    }
}

fn median(values: &[f64]) -> f64 {
    Some(stats::quantiles(values, [0.5])[0])
        .filter(|median| !median.is_nan())
        .unwrap_or(0.0)
}

fn filled(values: Vec<f64>, fill: f64) -> Vec<f64> {
    values
        .into_iter()
        .map(|value| if value.is_nan() { fill } else { value })
        .collect()
}

fn elapsed(since: &Column, column: &Column) -> Result<Vec<f64>> {
    Ok(numbers(column)?
        .iter()
        .zip(numbers(since)?)
        .map(|(end, start)| end - start)
        .collect())
}

/// The parts of some columns of times, and the times between them, that differ from row to row.
fn of_times(times: &[&Column]) -> Result<Vec<Encoded>> {
    let varying = |values: Vec<f64>| {
        let (low, high) = stats::extent(values.iter().copied());
        (low < high).then(|| median(&values))
    };
    let mut features = vec![];
    for (at, column) in times.iter().enumerate() {
        let name = || column.name.clone();
        for part in TimePart::that_suit(column) {
            let fill = varying(part.of(column));
            features.extend(fill.map(|fill| Encoded::TimePart {
                name: name(),
                part,
                fill,
            }));
        }
        let is_its_pair = |other: &&&Column| {
            at < MOST_PAIRED_TIMES && other.kind.is_time() && column.kind.is_time()
        };
        for other in times[..at].iter().filter(is_its_pair) {
            let (fill, since) = (varying(elapsed(other, column)?), other.name.clone());
            features.extend(fill.map(|fill| Encoded::Elapsed {
                name: name(),
                since,
                fill,
            }));
        }
    }
    Ok(features)
}

impl Encoder {
    /// The columns must hold the training rows only.
    pub fn learn(columns: &[&Column], treatment: Treatment) -> Result<Self> {
        let mut features: Vec<Encoded> = vec![];
        let most = if treatment.is_rich {
            MOST_BLENDED_CATEGORIES
        } else {
            MOST_CATEGORIES
        };
        let mut times = vec![];
        for column in columns {
            if let Some(family) = &column.traits.family {
                let is_own = |feature: &Encoded| match feature {
                    Encoded::Family { name, .. } => **name == *family.column,
                    _ => false,
                };
                if !features.iter().any(is_own) {
                    features.push(Encoded::Family {
                        name: family.column.to_string(),
                        columns: vec![],
                        labels: vec![],
                        is_whole: false,
                    });
                }
                if let Some(Encoded::Family {
                    columns, labels, ..
                }) = features.iter_mut().find(|feature| is_own(feature))
                {
                    columns.push(column.name.clone());
                    labels.push(family.category.clone());
                }
            } else if treatment.free_texts.contains(&column.name) {
                features.push(Encoded::FreeText {
                    name: column.name.clone(),
                });
            } else if column.kind == Kind::Text || treatment.codes.contains(&column.name) {
                features.push(Encoded::Text(Categories::sorted(column, most).into()));
            } else {
                let values = numbers(column)?;
                let range = stats::extent(values.iter().copied());
                let had_gaps = values.iter().any(|value| value.is_nan());
                let fill = median(&values);
                let values = filled(values, fill);
                let tells_time = column.kind.is_time() || column.kind == Kind::Time;
                if treatment.is_rich && tells_time && !treatment.plain_times.contains(&column.name)
                {
                    times.push(*column);
                }
                let scaler = if treatment.standardise && column.traits.scaled.is_none() {
                    Scaler::learn(&values, Scaling::Standard)
                } else {
                    Scaler::NONE
                };
                features.push(Encoded::Number {
                    name: column.name.clone(),
                    kind: column.kind,
                    fill,
                    scaler,
                    earlier: column.traits.scaled,
                    range,
                    had_gaps,
                });
                if had_gaps && treatment.flags_gaps {
                    features.push(Encoded::Gap {
                        name: column.name.clone(),
                        labels: vec!["present".into(), "missing".into()],
                    });
                }
            }
        }
        features.extend(of_times(&times)?);
        for feature in &mut features {
            if let Encoded::Family {
                columns: own,
                is_whole,
                ..
            } = feature
            {
                let flags = columns.iter().filter(|column| own.contains(&column.name));
                let ones: usize = flags
                    .map(|column| column.wholes().iter().filter(|flag| **flag == 1).count())
                    .sum();
                *is_whole = ones == columns[0].len();
            }
        }
        Ok(Self { features })
    }

    /// The features of a table's rows.
    pub fn encode(&self, table: &Table) -> Result<Data> {
        let encode = |feature: &Encoded| {
            let levels = feature.labels().len();
            Ok(match feature {
                Encoded::Number {
                    name, fill, scaler, ..
                } => Feature::Number(scaler.apply(&filled(numbers(table.column(name)?)?, *fill))),
                Encoded::TimePart { name, part, fill } => {
                    Feature::Number(filled(part.of(table.column(name)?), *fill))
                }
                Encoded::Elapsed { name, since, fill } => Feature::Number(filled(
                    elapsed(table.column(since)?, table.column(name)?)?,
                    *fill,
                )),
                Encoded::FreeText { name } => {
                    let values = table.column(name)?.values();
                    Feature::Text(
                        values
                            .map(|value| value.text().unwrap_or_default().into())
                            .collect(),
                    )
                }
                Encoded::Gap { name, .. } => Feature::Category {
                    codes: table
                        .column(name)?
                        .is_missing()
                        .into_iter()
                        .map(u16::from)
                        .collect(),
                    levels,
                },
                Encoded::Text(categories) => Feature::Category {
                    codes: categories
                        .places(table.column(&categories.name)?)
                        .into_iter()
                        .map(|place| place as u16)
                        .collect(),
                    levels,
                },
                Encoded::Family { columns, .. } => {
                    let mut codes = vec![levels as u16; table.rows];
                    for (name, level) in columns.iter().zip(0..) {
                        for (code, flag) in
                            codes.iter_mut().zip(table.column(name)?.wholes().iter())
                        {
                            *code = if *flag == 1 { level } else { *code };
                        }
                    }
                    Feature::Category { codes, levels }
                }
            })
        };
        Ok(Data {
            rows: table.rows,
            features: self.features.iter().map(encode).collect::<Result<_>>()?,
        })
    }

    /// The names of the columns that it reads.
    pub fn columns(&self) -> Vec<&str> {
        let mut all = vec![];
        for feature in &self.features {
            match feature {
                Encoded::Family { columns, .. } => all.extend(columns.iter().map(String::as_str)),
                Encoded::Gap { .. } | Encoded::TimePart { .. } | Encoded::Elapsed { .. } => {}
                other => all.push(other.name()),
            }
        }
        all
    }

    /// The columns that its features are made from, each with the places of those features.
    pub fn by_column(&self) -> Vec<(&str, Vec<usize>)> {
        let mut all: Vec<(&str, Vec<usize>)> = vec![];
        for (at, feature) in self.features.iter().enumerate() {
            match all.iter_mut().rfind(|(name, _)| *name == feature.name()) {
                Some((_, places)) => places.push(at),
                None => all.push((feature.name(), vec![at])),
            }
        }
        all
    }

    /// The columns whose gaps are a feature.
    pub fn flagged(&self) -> Vec<String> {
        let gaps = self
            .features
            .iter()
            .filter(|feature| matches!(feature, Encoded::Gap { .. }));
        gaps.map(|feature| feature.name().into()).collect()
    }

    /// The columns that it scales.
    pub fn standardised(&self) -> Vec<String> {
        self.features
            .iter()
            .filter(|feature| feature.scaler() != Scaler::NONE)
            .map(|feature| feature.name().into())
            .collect()
    }

    /// What was done to the columns of `table`.
    pub fn notes(&self, table: &Table) -> Vec<Note> {
        let names = |test: &dyn Fn(&Encoded) -> bool| {
            self.features
                .iter()
                .filter(|feature| test(feature))
                .map(|feature| feature.name().to_owned())
                .collect::<Vec<_>>()
        };
        let has_gaps = |feature: &Encoded| {
            feature.labels().is_empty()
                && table
                    .find(feature.name())
                    .is_some_and(|column| column.missing_count() > 0)
        };
        let done = [
            ("Used the training median for missing", names(&has_gaps)),
            (
                "Learned also from which values are missing in",
                self.flagged(),
            ),
            (
                "One-hot encoded",
                names(&|feature| matches!(feature, Encoded::Text(_))),
            ),
            (
                "Kept the 99 most common values, and merged the rest, of",
                names(&|feature| match feature {
                    Encoded::Text(each) => each.labels.len() == MOST_CATEGORIES,
                    _ => false,
                }),
            ),
            (
                "Counted days since 1970 for",
                names(&|feature| matches!(feature, Encoded::Number { kind, .. } if kind.is_time())),
            ),
            ("Standardised", self.standardised()),
        ];
        done.into_iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(what, names)| Note::plain(format!("{what} {}.", listed(&names, 5))))
            .collect()
    }
}
