//! What new rows have that training did not: other categories, far values, and gaps.

use crate::features::quoted;
use learn::{Data, Feature};
use notebook::format::{counted, number};
use notebook::result::Note;
use notebook::{Kind, Result};
use recipe::encoder::{Encoded, Encoder, numbers};
use recipe::fitted::{Assign, Fitted};
use recipe::lineage::Node;
use table::ops::groups::{Tally, look_up};
use table::parse::convert::widened;
use table::{Column, NO_ROW, Table, Value};

/// A value is far outside a range if it lies beyond it by this share of its length.
const FAR: f64 = 0.25;
const EXAMPLES: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Strictness {
    /// Of many rows, some are bound to lie just outside.
    Table,
    /// One row that was typed.
    Typed,
}

#[derive(PartialEq)]
enum Sort {
    Unseen,
    Outside,
    Capped,
    Missing,
}

/// Each sort is told once for a column.
pub struct Novelties {
    strictness: Strictness,
    told: Vec<(Sort, String, String)>,
}

impl Novelties {
    pub fn new(strictness: Strictness) -> Self {
        Self {
            strictness,
            told: vec![],
        }
    }

    pub fn notes(self) -> impl Iterator<Item = Note> {
        self.told.into_iter().map(|(.., text)| Note::warning(text))
    }

    fn tell(&mut self, sort: Sort, name: &str, rows: usize, text: impl FnOnce(String) -> String) {
        if rows == 0
            || self
                .told
                .iter()
                .any(|(own, column, _)| *own == sort && column == name)
        {
            return;
        }
        let place = match self.strictness {
            Strictness::Table => format!("In {}, “{name}”", counted(rows, "row")),
            Strictness::Typed => format!("“{name}”"),
        };
        self.told.push((sort, name.into(), text(place)));
    }

    fn unseen(&mut self, given: &Column, known: &Column) {
        let found = look_up(&[&widened(given, known.kind)], &[known]);
        let missing = given.is_missing();
        let rows = table::rows_where(given.len(), |row| found[row] == NO_ROW && !missing[row]);
        self.tell(Sort::Unseen, &given.name, rows.len(), |place| {
            let tally = Tally::of(&given.take(rows.clone()));
            let examples: Vec<String> = tally
                .values
                .values()
                .take(EXAMPLES)
                .map(|value| value.label())
                .collect();
            let such = if tally.counts.len() > EXAMPLES {
                ", such as"
            } else {
                ":"
            };
            format!(
                "{place} has a value that training never saw{such} {}. The model knows nothing of \
                 it, so check the spelling.",
                quoted(&examples)
            )
        });
    }

    fn outside(
        &mut self,
        name: &str,
        values: &[f64],
        (low, high): (f64, f64),
        shown: &dyn Fn(f64) -> String,
    ) {
        let margin = if self.strictness == Strictness::Table {
            FAR * (high - low)
        } else {
            0.0
        };
        let beyond = |value: &f64| (low - value).max(value - high);
        let far: Vec<f64> = values
            .iter()
            .copied()
            .filter(|value| beyond(value) > margin)
            .collect();
        let is_typed = self.strictness == Strictness::Typed;
        self.tell(Sort::Outside, name, far.len(), |place| {
            let range = format!("runs from {} to {}", shown(low), shown(high));
            let furthest = far.iter().max_by(|a, b| beyond(a).total_cmp(&beyond(b)));
            match furthest {
                Some(value) if !is_typed => format!(
                    "{place} lies far outside what training saw, out to {}. There it {range}, so \
                     the model is guessing.",
                    shown(*value)
                ),
                _ => format!(
                    "{place} {range} in the data, so the model is guessing beyond what it saw."
                ),
            }
        });
    }

    /// Compares a raw column with the one that training had, since bins and caps hide its range.
    pub fn beside(&mut self, name: &str, given: &Column, known: &Column) {
        if given.kind.is_numeric() && known.kind.is_numeric() {
            let range = stats::extent(known.floats().iter().copied());
            self.outside(name, &given.floats(), range, &number);
        }
    }

    /// Looks at what a step is about to hide, in the columns of `table` that matter.
    pub fn before(
        &mut self,
        node: &Node,
        fitted: &Fitted,
        table: &Table,
        start: &Table,
        matters: &dyn Fn(&str) -> bool,
    ) {
        let column = |name: &str| table.find(name).filter(|_| matters(name));
        match fitted {
            Fitted::OneHot(all) | Fitted::Assign(Assign::CategoryIndex(all)) => {
                for categories in all {
                    if let Some(given) = column(&categories.name) {
                        self.unseen(given, &categories.known);
                    }
                }
            }
            Fitted::Assign(Assign::Ordinal(all)) => {
                for levels in all {
                    if let Some(given) = column(&levels.column) {
                        self.unseen(given, &levels.values);
                    }
                }
            }
            Fitted::Assign(Assign::MergeRare(all)) => {
                for common in all {
                    // The step keeps only the common values, so the rare ones are those of the
                    // start.
                    let raw = start
                        .find(&common.column)
                        .filter(|raw| raw.kind == Kind::Text);
                    if let (Some(given), Some(raw)) = (column(&common.column), raw) {
                        let known = raw
                            .texts()
                            .texts()
                            .chain(common.values.iter().map(String::as_str));
                        self.unseen(given, &Column::of_labels(known));
                    }
                }
            }
            Fitted::Assign(Assign::Cap(fences)) => {
                for fence in fences {
                    let Some(given) = column(&fence.column).filter(|given| given.kind.is_numeric())
                    else {
                        continue;
                    };
                    let rows = given
                        .floats()
                        .iter()
                        .filter(|value| fence.excludes(**value))
                        .count();
                    self.tell(Sort::Capped, &fence.column, rows, |place| {
                        format!(
                            "{place} lies outside {} to {}, and “{}” capped it there before the \
                             model saw it.",
                            number(fence.low),
                            number(fence.high),
                            node.heading
                        )
                    });
                }
            }
            Fitted::LookUp(look_up) => {
                for (own, other) in &look_up.keys {
                    if let (Some(given), Some(known)) = (column(own), look_up.table.find(other)) {
                        self.unseen(given, known);
                    }
                }
            }
            _ => {}
        }
    }

    /// Looks at the features, of which `data` is the encoding.
    pub fn among_features(&mut self, encoder: &Encoder, table: &Table, data: &Data) -> Result<()> {
        for (encoded, feature) in encoder.features.iter().zip(&data.features) {
            match (encoded, feature) {
                (
                    Encoded::Number {
                        name,
                        kind,
                        earlier,
                        range,
                        had_gaps,
                        ..
                    },
                    _,
                ) => {
                    let values = numbers(table.column(name)?)?;
                    let shown = |value: f64| match earlier {
                        _ if kind.is_time() => Value::Date(value.floor() as i64).to_string(),
                        Some(scaler) => number(scaler.undo(value)),
                        None => number(value),
                    };
                    self.outside(name, &values, *range, &shown);
                    if !had_gaps || self.strictness == Strictness::Typed {
                        let rows = values.iter().filter(|value| value.is_nan()).count();
                        self.tell(Sort::Missing, name, rows, |place| {
                            format!("{place} is missing, so the training median stands in for it.")
                        });
                    }
                }
                (Encoded::Text(categories), _) => {
                    let given = table.column(&categories.name)?;
                    self.unseen(given, &categories.known);
                    if categories.known.missing_count() == 0 {
                        self.tell(Sort::Missing, &given.name, given.missing_count(), |place| {
                            format!("{place} is missing, which it never was in training.")
                        });
                    }
                }
                (
                    Encoded::Family {
                        name,
                        is_whole: true,
                        ..
                    },
                    Feature::Category { codes, levels },
                ) => {
                    let rows = codes
                        .iter()
                        .filter(|code| usize::from(**code) == *levels)
                        .count();
                    self.tell(Sort::Unseen, name, rows, |place| {
                        format!("{place} has a value that training never saw, or none.")
                    });
                }
                _ => {}
            }
        }
        Ok(())
    }
}
