//! How wide a table's columns are: to fit what they hold, and if they can the page too.

use super::arrangement::Arrangement;
use super::look::Look;
use notebook::result::{CellResult, WindowColumn};
use notebook::{ColumnInfo, Kind};
use std::cell::OnceCell;
use std::collections::HashMap;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// As in the style sheet.
const FONT: &str = "13px Inter, system-ui, sans-serif";
const SMALL: f64 = 11.0 / 13.0;
const PADDING: f64 = 19.0;
const WIDEST: f64 = 340.0;
const WIDEST_NAME: f64 = 320.0;
const WIDEST_CAPTION: f64 = 180.0;
/// Text is cut to no less than this, so that all columns fit.
const SQUEEZED_TEXT: f64 = 150.0;

/// Measures text in the device's font.
struct Ruler {
    pen: Option<CanvasRenderingContext2d>,
    /// The width of each ASCII character that has been needed.
    known: [OnceCell<f64>; 128],
}

thread_local! {
    static PLAIN: Ruler = Ruler::new("400");
    static BOLD: Ruler = Ruler::new("600");
}

impl Ruler {
    fn new(weight: &str) -> Self {
        let pen = || {
            let canvas: HtmlCanvasElement = gloo::utils::document()
                .create_element("canvas")
                .ok()?
                .unchecked_into();
            let pen: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
            pen.set_font(&format!("{weight} {FONT}"));
            Some(pen)
        };
        Self {
            pen: pen(),
            known: [const { OnceCell::new() }; 128],
        }
    }

    fn letter(&self, letter: char) -> f64 {
        let measure = || {
            Some(
                self.pen
                    .as_ref()?
                    .measure_text(&letter.to_string())
                    .ok()?
                    .width(),
            )
        };
        *self.known[letter as usize].get_or_init(|| measure().unwrap_or(8.0))
    }

    fn width(&self, text: &str) -> f64 {
        // Other characters are estimated, since the search for a font that has one is slow.
        let each = |letter: char| match letter {
            // Figures are set in columns, each as wide as a zero.
            '0'..='9' => self.letter('0'),
            ' '..='~' => self.letter(letter),
            '\u{1100}'.. => 14.0,
            _ => self.letter('b'),
        };
        text.chars().take(100).map(each).sum::<f64>() + PADDING
    }
}

fn plain(text: &str) -> f64 {
    PLAIN.with(|ruler| ruler.width(text))
}

fn bold(text: &str) -> f64 {
    BOLD.with(|ruler| ruler.width(text))
}

fn small(text: &str) -> f64 {
    (plain(text) - PADDING) * SMALL + PADDING
}

/// Of the column of row numbers.
pub fn numbers_width(rows: usize) -> f64 {
    plain(&notebook::format::count(rows)).ceil()
}

/// Of a box that a text is edited in.
pub fn box_width(text: &str) -> f64 {
    (plain(text) + PADDING).clamp(120.0, WIDEST)
}

/// The room that a column must have, and the room that shows all of it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Room {
    least: f64,
    liked: f64,
}

impl Room {
    fn for_values(kind: Kind, width: f64) -> Self {
        match kind {
            Kind::Text => Self {
                least: width.min(SQUEEZED_TEXT),
                liked: width.min(WIDEST),
            },
            _ => Self {
                least: width,
                liked: width,
            },
        }
    }

    fn at_least(self, least: f64, liked: f64) -> Self {
        Self {
            least: self.least.max(least),
            liked: self.liked.max(liked).max(least),
        }
    }

    /// From the first rows that were fetched. `heading` is the line under the column's name.
    pub fn seen(column: &WindowColumn, heading: &str, look: Look, has_totals: bool) -> Self {
        let (glance, width) = (&column.glance, if has_totals { bold } else { plain });
        let shown = column.values.iter().map(|text| match text {
            Some(text) => width(&glance.details.shown(column.kind, text)),
            None => plain("missing"),
        });
        let widest = shown.fold(width(&"0".repeat(glance.letters)), f64::max);
        let room = Self::for_values(column.kind, widest);
        match look {
            Look::Data => {
                let (heading, caption) = (
                    small(heading).min(WIDEST_NAME),
                    small(&glance.caption).min(WIDEST_CAPTION),
                );
                // A range that is cut short reads as another number.
                let least = if column.kind == Kind::Text {
                    0.0
                } else {
                    caption
                };
                room.at_least(heading, caption).at_least(least, 0.0)
            }
            Look::Summary => room,
        }
    }

    /// From what the result says of a column, and what has been `seen` of it.
    fn of(result: &CellResult, at: usize, column: &ColumnInfo, look: Look, seen: Self) -> Self {
        let letters = result.sketches.get(at).and_then(|sketch| sketch.letters);
        let expected = match column.kind {
            Kind::Text => plain(
                &"Usual text 1"
                    .chars()
                    .cycle()
                    .take(letters.unwrap_or(0))
                    .collect::<String>(),
            ),
            Kind::Datetime => plain("2024-12-31 23:59:00"),
            _ => 0.0,
        };
        let narrowest = if look == Look::Data { 88.0 } else { 64.0 };
        Self::for_values(column.kind, expected)
            .at_least(bold(&column.name).clamp(narrowest, WIDEST_NAME), 0.0)
            .at_least(seen.least, seen.liked)
    }

    /// As the user dragged it.
    pub fn exactly(width: f64) -> Self {
        Self {
            least: width,
            liked: width,
        }
    }
}

/// What each column turned out to need, with the key of the result that it was seen in.
pub type Seen = HashMap<String, (String, Room)>;

/// What each column needs, unless the user has set its width.
pub fn rooms(result: &CellResult, look: Look, seen: &Seen, arrangement: &Arrangement) -> Vec<Room> {
    let room = |(at, column): (usize, &ColumnInfo)| {
        let seen = seen.get(&column.name).map(|(_, room)| *room);
        match arrangement.width(&column.name) {
            Some(width) => Room::exactly(width),
            None => Room::of(result, at, column, look, seen.unwrap_or_default()),
        }
    };
    result.shown_columns().enumerate().map(room).collect()
}

/// Each column's width. They give way only if all of them then fit.
pub fn fitted(rooms: &[Room], available: f64) -> Vec<f64> {
    let total = |width: fn(&Room) -> f64| rooms.iter().map(|room| width(room).ceil()).sum::<f64>();
    let (least, liked) = (total(|room| room.least), total(|room| room.liked));
    let kept = if (least..liked).contains(&available) {
        (available - least) / (liked - least)
    } else {
        1.0
    };
    let width =
        |room: &Room| room.least.ceil() + ((room.liked.ceil() - room.least.ceil()) * kept).floor();
    rooms.iter().map(width).collect()
}
