//! Figures as a reader and a journal want them.

use inference::{Estimate, LEVEL, Test};
use notebook::clock::readable_seconds;
use notebook::details::Display;
use notebook::format::{abridged, grouped, number, significant};
use notebook::steps::or;
use table::Column;

/// What a sentence calls a column.
pub fn called(column: &Column) -> String {
    abridged(or(&column.details.label, &column.name))
}

/// With so many decimals, and a dash for no figure.
pub fn fixed(value: f64, places: usize) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    Display {
        places,
        ..Display::default()
    }
    .text(value)
}

/// A percentage with one decimal, so that those in a table line up.
pub fn share(value: f64) -> String {
    if value.is_nan() {
        fixed(value, 0)
    } else {
        fixed(100.0 * value, 1) + "%"
    }
}

/// A p-value for a table. It is never rounded across the level that the sentences go by.
pub fn p_value(p: f64) -> String {
    match p {
        ..0.001 => "<0.001".into(),
        0.0495..LEVEL => fixed((p * 1e4).floor() / 1e4, 4),
        _ => fixed(p, 3),
    }
}

/// "p = 0.041", or "p < 0.001".
pub fn p_is(p: f64) -> String {
    format!("p = {}", p_value(p)).replace("= <", "< ")
}

/// A test's degrees of freedom.
pub fn freedom(test: &Test) -> String {
    let one = |freedom: &f64| {
        fixed(*freedom, if freedom.fract() == 0.0 { 0 } else { 2 }).replace(',', "")
    };
    Vec::from_iter(test.freedom.iter().filter(|each| each.is_finite()).map(one)).join(", ")
}

/// "t(143.30) = 2.059, p = 0.041". With no symbol it is the p-value alone.
pub fn cited(symbol: &str, test: &Test) -> String {
    let statistic = if test.freedom.is_empty() {
        grouped(&test.statistic.to_string())
    } else {
        number(test.statistic)
    };
    match freedom(test) {
        _ if symbol.is_empty() => p_is(test.p),
        freedom if freedom.is_empty() => format!("{symbol} = {statistic}, {}", p_is(test.p)),
        freedom => format!("{symbol}({freedom}) = {statistic}, {}", p_is(test.p)),
    }
}

/// The customary word for an effect, given where small, medium and large ones start.
pub fn size_of(effect: f64, starts: [f64; 3]) -> &'static str {
    ["negligible", "small", "medium", "large"][starts
        .iter()
        .filter(|start| effect.abs() >= **start)
        .count()]
}

/// What a figure is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Plain,
    /// Seconds, of a duration or a time of day.
    Clock,
    Share,
    /// A difference between shares.
    Points,
}

impl Unit {
    pub fn of(column: &Column) -> Self {
        if column.kind.is_clock() {
            Self::Clock
        } else {
            Self::Plain
        }
    }

    /// That of a difference between two such figures.
    pub fn of_a_gap(self) -> Self {
        if self == Self::Share {
            Self::Points
        } else {
            self
        }
    }

    pub fn text(self, value: f64) -> String {
        match self {
            Self::Clock if value.is_finite() => readable_seconds(value),
            Self::Share => share(value),
            Self::Points => fixed(100.0 * value, 1),
            _ => number(value),
        }
    }

    /// An interval's ends, with as many digits as its width makes sense of.
    pub fn ends(self, estimate: Estimate) -> [String; 2] {
        let Estimate { low, high, .. } = estimate;
        let places_for = |digits: f64, size: f64| digits - 1.0 - size.log10().floor();
        let reach = (high - low) / 2.0;
        let places = places_for(4.0, high.abs().max(low.abs()))
            .min(places_for(3.0, reach))
            .max(places_for(2.0, reach));
        let loses_its_low_end = low > 0.0 && places_for(2.0, low) > places;
        [low, high].map(|end| match self {
            Self::Plain if places <= 7.0 && end.abs() < 1e15 && !loses_its_low_end => {
                let text = fixed(end, places.max(0.0) as usize);
                // An end that is rounded to 0 hides which side of it the interval is on.
                if end != 0.0 && text.trim_matches(['0', '.']).is_empty() {
                    significant(end, 1)
                } else {
                    text
                }
            }
            _ => self.text(end),
        })
    }

    /// "0.015 to 0.734".
    pub fn interval(self, estimate: Estimate) -> String {
        if estimate.low.is_nan() {
            "–".into()
        } else {
            self.ends(estimate).join(" to ")
        }
    }

    /// " (95% interval 0.015 to 0.734)", if there is one.
    pub fn aside(self, estimate: Estimate) -> String {
        if estimate.low.is_nan() {
            String::new()
        } else {
            format!(" (95% interval {})", self.interval(estimate))
        }
    }

    /// "0.3746, 95% CI [0.015, 0.734]".
    pub fn cited(self, estimate: Estimate) -> String {
        let value = self.text(estimate.value);
        if estimate.low.is_nan() {
            value
        } else {
            format!("{value}, 95% CI [{}]", self.ends(estimate).join(", "))
        }
    }
}
