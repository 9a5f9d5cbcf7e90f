//! Column names and types, without the values.

use crate::problem::{Problem, Result};
use crate::refuse;
use serde::{Deserialize, Serialize};

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Integer,
    Number,
    Text,
    Boolean,
    Date,
    Datetime,
    /// A time of day.
    Time,
    /// A length of time.
    Duration,
}

impl Kind {
    /// Every type.
    pub const ALL: [Self; 8] = [
        Self::Integer,
        Self::Number,
        Self::Text,
        Self::Boolean,
        Self::Date,
        Self::Datetime,
        Self::Time,
        Self::Duration,
    ];

    /// What the user and the notebook file call it.
    pub fn name(self) -> &'static str {
        [
            "integer", "number", "text", "boolean", "date", "datetime", "time", "duration",
        ][self as usize]
    }

    /// The type of this [`Self::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// Whether it is whole numbers or numbers.
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Integer | Self::Number)
    }

    /// Whether it is dates, with or without a time.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Date | Self::Datetime)
    }

    /// Whether it is times of day or lengths of time.
    pub fn is_clock(self) -> bool {
        matches!(self, Self::Time | Self::Duration)
    }

    /// Whether its values can be added up and averaged.
    pub fn is_measured(self) -> bool {
        self.is_numeric() || self.is_clock()
    }

    /// Whether its values lie along a line.
    pub fn is_continuous(self) -> bool {
        self.is_measured() || self.is_time()
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

/// A column's name and type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ColumnInfo {
    pub name: String,
    #[serde(rename = "type")]
    pub kind: Kind,
}

/// The types that a column field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Accepts {
    Any,
    Numeric,
    Textual,
    Time,
    /// Numbers, times of day or durations.
    Measured,
    /// Dates, or times of day.
    Moment,
}

impl Accepts {
    /// Whether a column of this type will do.
    pub fn takes(self, kind: Kind) -> bool {
        match self {
            Self::Any => true,
            Self::Numeric => kind.is_numeric(),
            Self::Textual => kind == Kind::Text,
            Self::Time => kind.is_time(),
            Self::Measured => kind.is_measured(),
            Self::Moment => kind.is_time() || kind == Kind::Time,
        }
    }

    /// What a notebook file calls it.
    pub fn id(self) -> &'static str {
        ["all", "numeric", "text", "date", "numeric", "date"][self as usize]
    }
}

/// Several columns, by name or by type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Columns {
    Named(Vec<String>),
    Every(Accepts),
}

impl Columns {
    /// Whether no column has been chosen.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Named(names) if names.is_empty())
    }

    /// The chosen columns, which may be none.
    pub fn among(&self, schema: &[ColumnInfo]) -> Result<Vec<ColumnInfo>> {
        match self {
            Self::Every(accepts) => Ok(schema
                .iter()
                .filter(|column| accepts.takes(column.kind))
                .cloned()
                .collect()),
            Self::Named(names) => {
                let distinct = names
                    .iter()
                    .enumerate()
                    .filter(|(at, name)| !names[..*at].contains(name));
                distinct
                    .map(|(_, name)| find(schema, name).cloned())
                    .collect()
            }
        }
    }
}

impl std::fmt::Display for Columns {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Every(Accepts::Any) => out.write_str("all columns"),
            Self::Every(accepts) => write!(out, "all {} columns", accepts.id()),
            Self::Named(names) if names.is_empty() => out.write_str("…"),
            Self::Named(names) => out.write_str(&crate::format::listed(names, 4)),
        }
    }
}

/// The column of this name, or a problem that says which there are.
pub fn find<'a>(schema: &'a [ColumnInfo], name: &str) -> Result<&'a ColumnInfo> {
    schema
        .iter()
        .find(|column| column.name == name)
        .ok_or_else(|| no_such_column(name, schema))
}

/// What to say of a name that no column has.
pub fn no_such_column(name: &str, schema: &[ColumnInfo]) -> Problem {
    if name.is_empty() {
        return Problem::unfinished("Choose a column.");
    }
    let letters = |text: &str| {
        text.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let typed = letters(name);
    let is_slip = |own: &str| {
        let start: String = own.chars().take(typed.chars().count()).collect();
        typed.len() > 3
            && [own, &start]
                .iter()
                .any(|meant| strsim::osa_distance(meant, &typed) == 1)
    };
    let first = |is_like: &dyn Fn(&str) -> bool| {
        schema.iter().find(|column| is_like(&letters(&column.name)))
    };
    let similar = first(&|own| own == typed)
        .or_else(|| first(&|own| typed.len() > 1 && own.starts_with(&typed)))
        .or_else(|| first(&is_slip));
    let cure = match similar {
        Some(similar) => format!("Did you mean “{}”?", similar.name),
        None => {
            let names: Vec<&str> = schema.iter().map(|column| column.name.as_str()).collect();
            format!(
                "A step above may have renamed or dropped it. The table has {}.",
                crate::format::listed(&names, 8)
            )
        }
    };
    Problem::new(format!("There is no column “{name}”. {cure}"))
}

/// `wanted`, or else the first of `wanted_2`, `wanted_3`, … that is not taken.
pub fn unused_name(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|n| format!("{wanted}_{n}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !taken(name))
        .unwrap_or_default()
}

/// Refuses a column whose type a step cannot take.
pub fn require(column: &ColumnInfo, accepts: Accepts) -> Result<()> {
    if !accepts.takes(column.kind) {
        let (name, kind, wanted) = (&column.name, column.kind, accepts.id());
        refuse!(
            "“{name}” holds {kind} values, and this step needs a {wanted} column. Choose another, \
             or add “Change type” above."
        );
    }
    Ok(())
}

/// The narrowest type that holds both, if there is one short of text.
pub fn shared_kind(a: Kind, b: Kind) -> Option<Kind> {
    if a == b {
        Some(a)
    } else if a.is_numeric() && b.is_numeric() {
        Some(Kind::Number)
    } else if a.is_time() && b.is_time() {
        Some(Kind::Datetime)
    } else if a.is_clock() && b.is_clock() {
        Some(Kind::Duration)
    } else {
        None
    }
}

/// A name without what two files' names for one column may differ in.
pub fn bare_name(name: &str) -> String {
    name.to_lowercase().replace([' ', '_'], "")
}
