//! What is being forecast, and how to write its figures.

use crate::calendar::Calendar;
use crate::clock::Clock;
use notebook::Kind;
use notebook::clock::readable_seconds;
use notebook::details::Display;
use notebook::forecasting::TimeForm;
use notebook::format::{abridged, exact, number};
use notebook::steps::{Forecast, or};
use table::Column;

/// What all groups share.
pub struct Study {
    pub step: Forecast,
    /// Its ticks have been let go.
    pub clock: Clock,
    pub calendar: Calendar,
    /// What the value is called.
    pub called: String,
    pub kind: Kind,
    pub display: Option<Display>,
    /// The values of the groups' columns, with a row for each group.
    pub keys: Vec<Column>,
}

impl Study {
    pub fn new(
        step: &Forecast,
        clock: Clock,
        calendar: Calendar,
        value: Option<&Column>,
        keys: Vec<Column>,
    ) -> Self {
        Self {
            step: step.clone(),
            clock: Clock {
                ticks: vec![],
                ..clock
            },
            calendar,
            called: value.map_or("rows".into(), |column| {
                abridged(or(&column.details.label, &column.name))
            }),
            kind: value.map_or(Kind::Number, |column| column.kind),
            display: value.and_then(|column| column.details.display.clone()),
            keys,
        }
    }

    /// The seasons that are looked for, each with its name and its length.
    pub fn seasons(&self) -> Vec<(&'static str, f64)> {
        match (self.step.season, &self.clock.form) {
            (Some(length), _) => Vec::from_iter((length > 1).then(|| {
                let known = self
                    .calendar
                    .seasons()
                    .into_iter()
                    .find(|(_, own)| own.round() == length as f64);
                known.unwrap_or(("cycle", length as f64))
            })),
            // Years with fractions, as R writes them.
            (
                None,
                TimeForm::Steps {
                    start: 1000.0..3000.0,
                    step: step @ ..0.6,
                    ..
                },
            ) => vec![("cycle", step.recip().round())],
            (None, _) => self.calendar.seasons(),
        }
    }

    /// What a sentence calls a period.
    pub fn name(&self, period: i64) -> String {
        match self.clock.counts_steps() {
            true => exact((self.place(period) * 1e3).round() / 1e3),
            false => self.calendar.name(period),
        }
    }

    /// Where a period lies on a chart's axis.
    pub fn place(&self, period: i64) -> f64 {
        self.clock.place(self.calendar.tick(period))
    }

    /// A value, for reading.
    pub fn text(&self, value: f64) -> String {
        match &self.display {
            _ if self.kind.is_clock() => readable_seconds(value),
            Some(display) => display.text(value),
            None => number(value),
        }
    }

    pub fn has_groups(&self) -> bool {
        !self.keys.is_empty()
    }

    /// What the groups' columns are called together.
    pub fn grouping(&self) -> String {
        Vec::from_iter(self.keys.iter().map(|key| abridged(&key.name))).join(" · ")
    }

    pub fn group(&self, group: usize) -> String {
        let label = |key: &Column| or(&key.shown(group), "(blank)").to_owned();
        Vec::from_iter(self.keys.iter().map(label)).join(" · ")
    }
}
