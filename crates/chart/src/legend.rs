//! The legend.

use crate::clip::Frame;
use crate::scene::{EDGE, Form, GAP, Label, Scene};
use crate::text::{LINE, fitted, width};
use notebook::figure::{Legend, Paint};

impl Scene {
    /// Above the panels, so that it never covers data. Returns where it ends.
    pub(crate) fn legend(&mut self, legend: &Legend, top: f64) -> f64 {
        const RAMP: f64 = 120.0;
        let (mut at, end) = ([EDGE, top + LINE / 2.0], self.width - EDGE);
        let mut next = |needed: f64| {
            if at[0] + needed > end && at[0] > EDGE {
                at = [EDGE, at[1] + LINE + 4.0];
            }
            let here = at;
            at[0] += needed + 14.0;
            here
        };
        let (Legend::Series { title, .. } | Legend::Ramp { title, .. }) = legend else {
            return top;
        };
        let title = fitted(title, (end - EDGE).min(260.0));
        if !title.is_empty() {
            self.text(Label::new(title.clone(), next(width(&title)), 0.0), true);
        }
        if let Legend::Series { entries, .. } = legend {
            for (name, paint) in entries {
                let name = fitted(name, (end - EDGE - 16.0).min(220.0));
                let [x, y] = next(width(&name) + 15.0);
                self.add(
                    Form::Rect(Frame::between([x, y - 5.0], [x + 10.0, y + 5.0])),
                    self.theme.colour(*paint),
                );
                self.text(Label::new(name, [x + 15.0, y], 0.0), false);
            }
        }
        if let Legend::Ramp {
            low,
            high,
            diverging,
            ..
        } = legend
        {
            let [x, y] = next(width(low) + width(high) + RAMP + 2.0 * GAP);
            let start = (x + width(low) + GAP).round();
            for step in (0..30).map(f64::from) {
                let paint = if *diverging {
                    Paint::Diverging(step / 14.5 - 1.0)
                } else {
                    Paint::Ramp(step / 29.0)
                };
                self.add(
                    Form::Rect(Frame::between(
                        [start + step * 4.0, y - 5.0],
                        [start + step * 4.0 + 4.0, y + 5.0],
                    )),
                    self.theme.colour(paint),
                );
            }
            self.text(Label::new(low.clone(), [start - GAP + 0.5, y], 1.0), false);
            self.text(
                Label::new(high.clone(), [start + RAMP + GAP - 0.5, y], 0.0),
                false,
            );
        }
        at[1] + LINE / 2.0 + GAP
    }
}
