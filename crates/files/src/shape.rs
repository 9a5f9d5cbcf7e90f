//! Which type every one of a column's distinct texts fits.

use crate::clocks::Clock;
use crate::markers::filled;
use crate::raw::Raw;
use notebook::steps::Source;
use table::Value;
use table::parse::{boolean, date, number};

/// Which of two readings fit every value.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Only(bool),
    /// Both, with the same values.
    Either,
    /// Both, with different values, first at this code.
    Ambiguous(u32),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Numbers(Fit),
    Dates(Fit),
    Booleans,
    Clock(Clock),
    Text,
}

pub fn number_value(text: &str, comma: bool) -> Option<Value<'static>> {
    number::parse(text, comma)
        .filter(|number| !number.code_like)
        .map(|number| number.value)
}

pub fn date_value(text: &str, day_first: bool) -> Option<Value<'static>> {
    date::parse(text, day_first).map(|moment| moment.value)
}

fn fit<'a>(
    texts: impl Iterator<Item = (u32, &'a str)>,
    read: fn(&str, bool) -> Option<Value<'static>>,
) -> Option<Fit> {
    let (mut alive, mut differs) = ([true; 2], None);
    for (code, text) in texts {
        let values = [0, 1].map(|way| {
            if alive[way] {
                read(text, way == 1)
            } else {
                None
            }
        });
        alive = values.map(|value| value.is_some());
        if alive == [false; 2] {
            return None;
        }
        differs = differs.or((values[0] != values[1]).then_some(code));
    }
    Some(if alive[0] != alive[1] {
        Fit::Only(alive[1])
    } else {
        differs.map_or(Fit::Either, Fit::Ambiguous)
    })
}

impl Shape {
    /// Text, unless the column is open.
    pub fn of(raw: &Raw, step: &Source) -> Self {
        let filled = || filled(step, &raw.column);
        // Yes and no stay text: they are as often two answers among several.
        let is_boolean = |(_, text): (u32, &str)| text.len() > 3 && boolean(text).is_some();
        if !raw.open || filled().next().is_none() {
            Shape::Text
        } else if filled().all(is_boolean) {
            Shape::Booleans
        } else {
            fit(filled(), number_value)
                .map(Shape::Numbers)
                .or_else(|| fit(filled(), date_value).map(Shape::Dates))
                .or_else(|| {
                    Clock::of(&raw.column.name, &mut filled().map(|(_, text)| text))
                        .map(Shape::Clock)
                })
                .unwrap_or(Shape::Text)
        }
    }
}

/// Whether the parts of one column prove different decimal marks, or orders of day and month.
pub fn disagree<'a>(parts: impl Iterator<Item = &'a Raw>, step: &Source) -> bool {
    let shapes: Vec<Shape> = parts
        .map(|raw| {
            if raw.proves_point && !raw.open {
                Shape::Numbers(Fit::Only(false))
            } else {
                Shape::of(raw, step)
            }
        })
        .collect();
    let both = |shape: fn(Fit) -> Shape| {
        [false, true]
            .iter()
            .all(|way| shapes.contains(&shape(Fit::Only(*way))))
    };
    both(Shape::Numbers) || both(Shape::Dates)
}
