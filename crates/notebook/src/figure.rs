//! Chart data: a few primitives in data coordinates, already reduced to what pixels can show.

use crate::clock::SECONDS_IN_A_DAY;
use crate::details::Display;
use crate::grid::Grid;
use serde::{Deserialize, Serialize};

/// A chart as data, ready to be drawn at any size.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
    /// Panels in each row.
    pub across: usize,
    pub legend: Legend,
    /// The preferred height, in CSS pixels.
    pub height: f64,
    /// Sampling, and rows left out.
    pub notes: Vec<String>,
    /// The text alternative.
    pub description: String,
    pub data: Grid,
    pub zoomable: bool,
    /// Only a chart cell's figure has one.
    #[serde(default)]
    pub mount: Option<Mount>,
}

/// What stands around a chart that is meant for publishing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Mount {
    pub subtitle: String,
    pub source: String,
    /// The picture's width and height in CSS pixels, if it does not follow the page.
    pub size: Option<Point>,
}

impl Figure {
    /// The picture's width and height, if they are fixed.
    pub fn fixed_size(&self) -> Option<Point> {
        self.mount.as_ref()?.size
    }

    /// A figure of one panel.
    pub fn single(title: &str, panel: Panel) -> Self {
        let description = format!("{title}: {} against {}.", panel.y.title, panel.x.title);
        Self {
            title: title.into(),
            panels: vec![panel],
            across: 1,
            height: 320.0,
            description,
            ..Self::default()
        }
    }
}

/// The key to a figure's colours.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Legend {
    #[default]
    None,
    Series {
        title: String,
        entries: Vec<(String, Paint)>,
    },
    Ramp {
        title: String,
        low: String,
        high: String,
        diverging: bool,
    },
}

impl Legend {
    /// For names in the order of [`Paint::Series`].
    pub fn series(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        Self::Series {
            title: title.into(),
            entries: names.into_iter().zip((0..).map(Paint::Series)).collect(),
        }
    }
}

/// Two axes, and the marks between them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    /// If set, the pixels in a unit of x for each pixel in a unit of y.
    pub aspect: Option<f64>,
    /// The conditions that select this panel's rows, as JSON objects.
    pub filter: Vec<String>,
    /// More marks in the same frame, against a y axis of their own on its right.
    #[serde(default)]
    pub overlay: Option<Box<Panel>>,
}

impl Panel {
    /// With no title.
    pub fn new(x: Axis, y: Axis, marks: Vec<Mark>) -> Self {
        Self {
            x,
            y,
            marks,
            ..Self::default()
        }
    }
}

/// One side of a panel.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    pub min: f64,
    pub max: f64,
    /// The column whose own values lie along the axis, so that a dragged range can become a filter.
    pub column: Option<String>,
    /// Drawn without its title or labels.
    pub is_quiet: bool,
    /// The format of its numbers, if they have one.
    #[serde(default)]
    pub display: Option<Display>,
}

/// How values lie along an axis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Scale {
    #[default]
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Log,
    Percent,
    /// Seconds since 1970.
    Time,
    /// Seconds, as times of day or durations.
    Clock,
    /// Category `i` is centred on `i`. On the y axis the first is at the top.
    Band(Vec<String>),
    Hidden,
}

impl Axis {
    /// One that runs exactly from `min` to `max`.
    pub fn new(title: &str, scale: Scale, (min, max): (f64, f64)) -> Self {
        Self {
            title: title.into(),
            scale,
            min,
            max,
            column: None,
            is_quiet: false,
            display: None,
        }
    }

    /// One with a place for each name.
    pub fn band(title: &str, names: Vec<String>) -> Self {
        let end = names.len() as f64 - 0.5;
        Self::new(title, Scale::Band(names), (-0.5, end))
    }

    /// A range with a little room at each end, except at a zero that bars stand on.
    pub fn around(title: &str, scale: Scale, (min, max): (f64, f64)) -> Self {
        let range = if min > max {
            if scale == Scale::Log {
                (1.0, 10.0)
            } else {
                (0.0, 1.0)
            }
        } else if scale == Scale::Log {
            let room = (max / min).powf(0.04).max(1.05);
            (min / room, max * room)
        } else if min == max {
            let room = if scale == Scale::Time {
                SECONDS_IN_A_DAY
            } else {
                (min.abs() * 0.1).max(1.0)
            };
            (if min == 0.0 { 0.0 } else { min - room }, max + room)
        } else {
            let room = max * 0.04 - min * 0.04;
            (
                if min == 0.0 {
                    min
                } else {
                    (min - room).max(f64::MIN)
                },
                if max == 0.0 {
                    max
                } else {
                    (max + room).min(f64::MAX)
                },
            )
        };
        Self::new(title, scale, range)
    }
}

/// A colour by its meaning, which a theme settles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Paint {
    Series(usize),
    /// From 0 to 1.
    Ramp(f64),
    /// From -1 to 1.
    Diverging(f64),
    Ink,
    Muted,
    Land,
    Paper,
    /// Red, green and blue, the same in every theme.
    Exact([u8; 3]),
}

/// Across and up.
pub type Point = [f64; 2];

/// The geometry of a mark, in the data's units.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Shape {
    /// Opposite corners.
    Rect(Point, Point),
    Line(Vec<Point>),
    Polygon(Vec<Point>),
    Dots(Dots),
    /// Equal rectangles, each given as its centre and a shade on the ramp. Their size is a share of
    /// the panel's.
    Cells {
        size: Point,
        centres: Vec<f64>,
        shades: Vec<f64>,
        values: Vec<f64>,
        meaning: String,
    },
    /// Text centred in a box, shortened or left out if it does not fit. The paint is that of what
    /// lies under it.
    Label {
        at: Point,
        room: Point,
        text: String,
    },
    /// A bar's value, in full and in brief. The corners are those of the bar with the gaps beside
    /// it. It stands past the bar's end, unless it `is_inside`.
    Value {
        corners: [Point; 2],
        texts: [String; 2],
        is_inside: bool,
    },
    /// The name of the line that ends at this height.
    Name {
        height: f64,
        text: String,
    },
    /// A ring round a point, with a remark.
    Note {
        at: Point,
        text: String,
    },
    /// A dashed line across the panel, at a value of the x axis (side 0) or the y axis (side 1).
    Rule {
        side: usize,
        value: f64,
        text: String,
    },
}

/// Many dots of one paint.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Dots {
    /// x and y in turn.
    pub centres: Vec<f64>,
    pub radius: f64,
    /// Values that set each dot's shade or size, if any.
    pub shade: Option<Channel>,
    pub size: Option<Channel>,
}

/// A value for each dot, shown by its size or its colour.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Channel {
    pub name: String,
    pub values: Vec<f64>,
    pub range: (f64, f64),
}

impl Channel {
    /// Where its range starts.
    pub fn low(&self) -> f64 {
        let (low, _) = self.range;
        low
    }

    /// Where its range ends.
    pub fn high(&self) -> f64 {
        let (_, high) = self.range;
        high
    }

    /// Where a dot's value lies in the range, from 0 to 1.
    pub fn share(&self, at: usize) -> f64 {
        share_of(self.values[at], self.range)
    }
}

/// Where a value lies in a range, from 0 to 1.
#[inline]
pub fn share_of(value: f64, (low, high): (f64, f64)) -> f64 {
    if high > low {
        ((value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)).clamp(0.0, 1.0)
    } else {
        0.5
    }
}

/// One thing that is drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mark {
    pub shape: Shape,
    pub paint: Paint,
    pub opacity: f64,
    /// Shown on hover.
    pub tip: String,
    /// The conditions that select this mark's rows, as JSON objects.
    pub filter: Vec<String>,
}

impl Mark {
    /// A solid mark with no tip.
    pub fn new(shape: Shape, paint: Paint) -> Self {
        Self {
            shape,
            paint,
            opacity: 1.0,
            tip: String::new(),
            filter: vec![],
        }
    }

    /// Sets what shows under the pointer.
    pub fn tip(self, tip: String) -> Self {
        Self { tip, ..self }
    }

    /// Makes it see-through.
    pub fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// Sets the conditions that its rows meet.
    pub fn selects(self, filter: Vec<String>) -> Self {
        Self { filter, ..self }
    }
}

/// A dragged rectangle, in data coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub x: (f64, f64),
    pub y: (f64, f64),
}
