//! Whether the batches of one file read each column in the same way.

use crate::load::Loaded;
use notebook::format::shortened;
use notebook::result::{ColumnReading, Note};
use notebook::steps::{ColumnOverride, DateOrder, DecimalMark, ReadAs};
use notebook::{Kind, json};
use table::Column;
use table::parse::convert::{Style, converted, failed_rows};

/// A column's type so far, and how its text was read.
#[derive(Clone)]
pub struct Seen {
    pub kind: Kind,
    pub reading: ColumnReading,
    /// One of its values, as text.
    example: String,
}

/// What must be set for a column, so that all batches agree.
pub struct Ruling {
    pub setting: ColumnOverride,
    pub note: Option<Note>,
}

/// For each of a file's columns that has had a value.
#[derive(Clone, Default)]
pub struct Agreement {
    pub columns: Vec<Option<Seen>>,
}

fn has_an_order(reading: &ColumnReading) -> bool {
    matches!(&*reading.date_order, "dmy" | "mdy")
}

/// A value that is not of a type, if the column has one, and else any.
fn example(column: &Column, unlike: Kind) -> Option<String> {
    let changed = converted(column, unlike, Style::default(), false).ok();
    let failed = changed.and_then(|changed| failed_rows(column, &changed).first().copied());
    let row = failed
        .map(|row| row as usize)
        .or_else(|| column.values().position(|value| !value.is_missing()))?;
    Some(shortened(&column.get(row).to_string(), 30))
}

impl Seen {
    /// Takes in the next batch's column, unless the two cannot both be right.
    fn meet(&mut self, name: &str, column: &Column, reading: &ColumnReading) -> Option<Ruling> {
        let kinds = [self.kind, column.kind];
        let setting = |kind: Kind| ColumnOverride {
            column: name.into(),
            name: String::new(),
            to: *ReadAs::ALL
                .iter()
                .find(|to| to.id() == kind.name())
                .expect("any type can be read"),
            decimal: DecimalMark::Auto,
            dates: DateOrder::Auto,
            unit: notebook::steps::LengthUnit::Auto,
        };
        let kind = match kinds {
            [own, other] if own == other => own,
            _ if kinds.iter().all(|kind| kind.is_numeric()) => Kind::Number,
            _ if kinds.iter().all(|kind| kind.is_time()) => Kind::Datetime,
            _ => {
                let typed = if self.kind == Kind::Text {
                    column.kind
                } else {
                    self.kind
                };
                let note = Note::warning(format!(
                    "“{name}” is read as text, because it holds both “{}” and “{}”.",
                    self.example,
                    example(column, self.kind).unwrap_or_default()
                ));
                let wanted = json!({"columns": [{"column": name, "to": typed}]});
                let note = Some(note.sets(&format!("Read as {typed}"), wanted));
                return Some(Ruling {
                    setting: setting(Kind::Text),
                    note,
                });
            }
        };
        let mut setting = setting(kind);
        // The earlier batches' way settles any doubt, so this one has proved the other.
        if has_an_order(&self.reading)
            && has_an_order(reading)
            && self.reading.date_order != reading.date_order
        {
            let is_day_first = reading.date_order == "dmy";
            setting.dates = if is_day_first {
                DateOrder::DayFirst
            } else {
                DateOrder::MonthFirst
            };
            return Some(Ruling {
                setting,
                note: None,
            });
        }
        let has_marks =
            |kind: Kind, reading: &ColumnReading| kind == Kind::Number || reading.decorated;
        let both_have_marks =
            has_marks(self.kind, &self.reading) && has_marks(column.kind, reading);
        if both_have_marks && self.reading.decimal_comma != reading.decimal_comma {
            setting.to = ReadAs::Number;
            setting.decimal = if reading.decimal_comma {
                DecimalMark::Comma
            } else {
                DecimalMark::Point
            };
            return Some(Ruling {
                setting,
                note: None,
            });
        }
        self.kind = kind;
        self.reading.decimal_comma |= reading.decimal_comma;
        self.reading.decorated |= reading.decorated;
        self.reading
            .add_missing(reading.missing.iter().map(String::as_str));
        if has_an_order(reading) {
            self.reading.date_order.clone_from(&reading.date_order);
        }
        None
    }
}

impl Agreement {
    /// What settles the doubts of the next batch.
    pub fn usual(&self, otherwise: Style) -> Style {
        let readings = || self.columns.iter().flatten().map(|seen| &seen.reading);
        let ordered = readings().find(|reading| has_an_order(reading));
        Style {
            decimal_comma: otherwise.decimal_comma
                || readings().any(|reading| reading.decimal_comma),
            day_first: ordered.map_or(otherwise.day_first, |reading| reading.date_order == "dmy"),
            ..otherwise
        }
    }

    /// Takes in a batch whose settings leave out these columns.
    pub fn meet(&mut self, batch: &Loaded, left_out: &[String]) -> Vec<Ruling> {
        self.columns.resize(batch.in_file.len(), None);
        let (mut rulings, mut kept) = (vec![], batch.table.columns.iter());
        for (at, about) in batch.in_file.iter().enumerate() {
            let column = (!left_out.contains(&about.name))
                .then(|| kept.next())
                .flatten();
            let Some(column) = column.filter(|all| all.values().any(|value| !value.is_missing()))
            else {
                continue;
            };
            let reading = &batch.reading.columns[at];
            match &mut self.columns[at] {
                Some(seen) => rulings.extend(seen.meet(&about.name, column, reading)),
                none => {
                    let unlike = if column.kind == Kind::Text {
                        Kind::Number
                    } else {
                        column.kind
                    };
                    let example = example(column, unlike).unwrap_or_default();
                    *none = Some(Seen {
                        kind: column.kind,
                        reading: reading.clone(),
                        example,
                    });
                }
            }
        }
        rulings
    }
}
