//! From data to pixels.

use crate::axis::share;
use crate::clip::Frame;
use notebook::figure::{Axis, Panel, Point, Scale};

pub fn is_band(axis: &Axis) -> bool {
    matches!(axis.scale, Scale::Band(_))
}

/// A point of the data, in pixels.
pub fn place(panel: &Panel, frame: Frame, [x, y]: Point) -> Point {
    let up = share(&panel.y, y);
    [
        frame.low[0] + share(&panel.x, x) * frame.size(0),
        frame.low[1] + frame.size(1) * if is_band(&panel.y) { up } else { 1.0 - up },
    ]
}
