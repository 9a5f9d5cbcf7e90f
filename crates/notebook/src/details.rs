//! What a column can carry besides its type, and how that makes its values look.

use crate::decimal::round;
use crate::field::macros::choice;
use crate::format::{grouped, readable, significant};
use crate::schema::Kind;
use serde::{Deserialize, Serialize};

choice!(Period {
    Week "week" "week",
    Month "month" "month",
    Quarter "quarter" "quarter",
    Year "year" "year",
});

/// How numbers are shown. The values themselves keep all their digits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Display {
    pub places: usize,
    /// Whether 0.12 shows as 12%.
    pub percent: bool,
    pub prefix: String,
    pub suffix: String,
    /// Without separators between the thousands, as for ids and years.
    #[serde(default)]
    pub plain: bool,
    /// Nobody chose it, so a value that it would show as 0 keeps its digits.
    #[serde(default)]
    pub automatic: bool,
}

/// A column's label, period and display format. An order of its values is kept with its texts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Details {
    /// A longer name, for headers and charts.
    pub label: String,
    /// For dates that each stand for a period, and are its first day.
    pub period: Option<Period>,
    pub display: Option<Display>,
}

impl Period {
    /// The name of the one that starts on a date, which is given in ISO form.
    pub fn named(self, date: &str) -> String {
        let mut parts = date.split('-');
        let (year, month) = (parts.next().unwrap_or(""), parts.next().unwrap_or(""));
        match self {
            Self::Week => date.into(),
            Self::Month => format!("{year}-{month}"),
            Self::Quarter => format!("{year} Q{}", month.parse().unwrap_or(1u8).div_ceil(3)),
            Self::Year => year.into(),
        }
    }
}

impl Display {
    /// The decimal places of the value itself that show.
    pub fn places_of_the_value(&self) -> usize {
        self.places + if self.percent { 2 } else { 0 }
    }

    /// Whether a value is too small or too large for a format that nobody chose.
    pub fn gives_way_to(&self, value: f64) -> bool {
        let is_lost = || round(value, self.places as i32) == 0.0 || value.abs() >= 1e15;
        self.automatic && value != 0.0 && is_lost()
    }

    /// A number in this format.
    pub fn text(&self, value: f64) -> String {
        let Self {
            places,
            prefix,
            suffix,
            ..
        } = self;
        let rounded = round(value, self.places_of_the_value().min(18) as i32);
        if self.gives_way_to(value) {
            return significant(value, 3);
        }
        let size = rounded.abs() * if self.percent { 100.0 } else { 1.0 };
        let (sign, percent) = (
            if rounded < 0.0 { "-" } else { "" },
            if self.percent { "%" } else { "" },
        );
        let digits = self.parted(&format!("{size:.places$}"));
        format!("{sign}{prefix}{digits}{percent}{suffix}")
    }

    /// A typed number without this format's signs. A percentage becomes its share.
    pub fn bare(&self, typed: &str) -> String {
        let typed = typed.trim().replacen(&self.prefix, "", 1);
        let typed = typed
            .strip_suffix(self.suffix.trim())
            .unwrap_or(&typed)
            .trim();
        let share = typed
            .strip_suffix('%')
            .and_then(|percent| format!("{}e-2", percent.trim()).parse().ok());
        share.map_or(typed.into(), crate::format::exact)
    }

    fn parted(&self, digits: &str) -> String {
        if self.plain {
            digits.into()
        } else {
            grouped(digits)
        }
    }
}

impl Details {
    /// Whether the column carries nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Those of a column that is worked out from this one, in the same units.
    pub fn unlabelled(&self) -> Self {
        Self {
            label: String::new(),
            ..self.clone()
        }
    }

    /// A value as a table shows it, given its exact text.
    pub fn shown(&self, kind: Kind, exact: &str) -> String {
        match (&self.display, self.period) {
            // Past 15 digits, a whole number would not survive as a decimal.
            (Some(display), _) if kind == Kind::Integer && exact.len() > 15 => {
                display.parted(exact)
            }
            (Some(display), _) if kind.is_numeric() => exact
                .parse()
                .map_or(exact.into(), |value| display.text(value)),
            (_, Some(period)) if kind == Kind::Date && !exact.is_empty() => period.named(exact),
            _ if kind.is_numeric() => readable(exact),
            _ => exact.into(),
        }
    }
}
