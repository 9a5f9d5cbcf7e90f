//! A panel's axes as they are drawn: grid lines, ticks and titles, and the room that those take.

use crate::axis::{Tick, share, ticks};
use crate::clip::Frame;
use crate::position::{is_band, place};
use crate::scene::{Form, GAP, Label, Scene};
use crate::text::{LINE, fitted, width, wrapped};
use notebook::figure::{Axis, Panel, Point, Scale};

pub fn widest(ticks: &[Tick]) -> f64 {
    ticks
        .iter()
        .map(|(_, text)| width(text))
        .fold(0.0, f64::max)
}

pub fn title_room(axis: &Axis) -> f64 {
    if axis.title.trim().is_empty() || axis.is_quiet {
        0.0
    } else {
        LINE + GAP
    }
}

pub fn y_ticks(axis: &Axis, height: f64) -> Vec<Tick> {
    ticks(axis, (height / 36.0).max(3.0) as usize)
}

fn x_ticks(axis: &Axis, room: f64) -> Vec<Tick> {
    let fits = |ticks: &Vec<Tick>| {
        ticks.windows(2).all(|pair| {
            (share(axis, pair[1].0) - share(axis, pair[0].0)) * room
                > (width(&pair[0].1) + width(&pair[1].1)) / 2.0 + 12.0
        })
    };
    if is_band(axis) {
        ticks(axis, 0)
    } else {
        (1..=(room / 60.0).max(3.0) as usize)
            .rev()
            .map(|most| ticks(axis, most))
            .find(fits)
            .unwrap_or_default()
    }
}

/// Each category's name on one or two lines, if some need two and none is then cut.
pub fn wrapped_names(axis: &Axis, room: f64) -> Option<Vec<Vec<String>>> {
    let Scale::Band(names) = &axis.scale else {
        return None;
    };
    let each = room / names.len() as f64 - GAP;
    let all = Vec::from_iter(names.iter().map(|name| wrapped(name, each, 2)));
    let is_cut = all.iter().flatten().any(|line| line.ends_with('…'));
    (!is_cut && all.iter().any(|lines| lines.len() > 1)).then_some(all)
}

/// Category names stand upright if they do not fit side by side. Short numbers are thinned out
/// instead.
pub fn is_turned(axis: &Axis, room: f64) -> bool {
    let Scale::Band(names) = &axis.scale else {
        return false;
    };
    let each = room / names.len().max(1) as f64;
    let longest = widest(&ticks(axis, 0));
    let short_number = |name: &String| {
        name.parse::<f64>()
            .ok()
            .filter(|number| name.len() < 6 && number.to_string() == *name)
    };
    let is_a_count = names
        .iter()
        .map(short_number)
        .collect::<Option<Vec<f64>>>()
        .is_some_and(|all| all.len() > 20 && all.is_sorted());
    longest + GAP > each && each < 110.0 && !is_a_count
}

/// The room for the axis on a panel's right, if it has one.
pub fn second_axis_room(panel: &Panel, height: f64) -> f64 {
    match &panel.overlay {
        Some(overlay) if !overlay.y.is_quiet => {
            widest(&y_ticks(&overlay.y, height)) + title_room(&overlay.y)
        }
        _ => 0.0,
    }
}

impl Scene {
    fn rule(&mut self, from: Point, to: Point, is_zero: bool) {
        let [from, to] = [from, to].map(|point| point.map(f64::round));
        self.add(
            Form::Rect(Frame::between(
                from,
                [to[0].max(from[0] + 1.0), to[1].max(from[1] + 1.0)],
            )),
            if is_zero {
                self.theme.muted
            } else {
                self.theme.grid
            },
        );
    }

    pub(crate) fn y_axis(&mut self, panel: &Panel, frame: Frame, ticks: Vec<Tick>, left: f64) {
        let (axis, mut last) = (&panel.y, f64::INFINITY);
        for (value, text) in ticks {
            let y = place(panel, frame, [panel.x.min, value])[1];
            if !is_band(axis) {
                self.rule([frame.low[0], y], [frame.high[0], y], value == 0.0);
            }
            if !axis.is_quiet && (y - last).abs() >= 12.5 {
                self.text(
                    Label::new(
                        fitted(&text, frame.low[0] - left - title_room(axis) - GAP + 0.6),
                        [frame.low[0] - GAP, y],
                        1.0,
                    ),
                    false,
                );
                last = y;
            }
        }
        if !axis.is_quiet {
            self.text(
                Label::new(
                    fitted(axis.title.trim(), frame.size(1)),
                    [left + LINE / 2.0, frame.middle(1)],
                    0.5,
                )
                .turned(),
                true,
            );
        }
    }

    pub(crate) fn second_axis(&mut self, overlay: &Panel, frame: Frame, ticks: Vec<Tick>) {
        if overlay.y.is_quiet {
            return;
        }
        let (left, mut last) = (frame.high[0] + GAP, f64::INFINITY);
        let title_at = [left + widest(&ticks) + GAP + LINE / 2.0, frame.middle(1)];
        let ink = overlay
            .marks
            .first()
            .map_or(self.theme.ink, |mark| self.theme.ink_like(mark.paint));
        for (value, text) in ticks {
            let y = place(overlay, frame, [value; 2])[1];
            if (y - last).abs() >= 12.5 {
                self.add(Form::Text(Label::new(text, [left, y], 0.0)), ink);
                last = y;
            }
        }
        let title = Label::new(fitted(&overlay.y.title, frame.size(1)), title_at, 0.5);
        self.add(Form::Text(title.turned()), ink);
    }

    pub(crate) fn x_axis(&mut self, panel: &Panel, frame: Frame, label_room: f64) {
        let (axis, bottom) = (&panel.x, frame.high[1]);
        match wrapped_names(axis, frame.size(0))
            .filter(|_| label_room > 2.0 * LINE && !axis.is_quiet)
        {
            None => self.x_ticks(panel, frame, label_room),
            Some(names) => {
                for (lines, at) in names.into_iter().zip(0..) {
                    let x = place(panel, frame, [f64::from(at), panel.y.min])[0];
                    for (line, row) in lines.into_iter().zip([0.5, 1.5]) {
                        self.text(Label::new(line, [x, bottom + GAP + LINE * row], 0.5), false);
                    }
                }
            }
        }
        if !axis.is_quiet {
            let at = [frame.middle(0), bottom + label_room + GAP + LINE / 2.0];
            self.text(
                Label::new(fitted(axis.title.trim(), frame.size(0)), at, 0.5),
                true,
            );
        }
    }

    fn x_ticks(&mut self, panel: &Panel, frame: Frame, label_room: f64) {
        let (axis, bottom, mut taken) = (&panel.x, frame.high[1], f64::MIN);
        let ticks = x_ticks(axis, frame.size(0));
        let turned = is_turned(axis, frame.size(0));
        let each = frame.size(0) / ticks.len().max(1) as f64;
        // Where not every category's name has room, every second or fifth has one.
        let needed = if turned {
            13.0
        } else {
            widest(&ticks).min(44.0) + GAP
        };
        let stride = if is_band(axis) && each < 110.0 {
            [1, 2, 5, 10]
                .into_iter()
                .find(|stride| *stride as f64 * each >= needed)
                .unwrap_or(20)
        } else {
            1
        };
        for (value, text) in ticks.into_iter().step_by(stride) {
            let x = place(panel, frame, [value, panel.y.min])[0];
            if !is_band(axis) {
                self.rule(
                    [x, frame.low[1]],
                    [x, bottom],
                    value == 0.0 && is_band(&panel.y),
                );
            }
            let text = fitted(
                &text,
                if turned {
                    label_room - GAP + 0.1
                } else if is_band(axis) {
                    (each - GAP).max(44.0)
                } else {
                    f64::MAX
                },
            );
            let half = if turned {
                6.0
            } else {
                width(&text) / 2.0 + 2.0
            };
            // A label at either end moves inward to stay with its own panel.
            let x = x
                .min(frame.high[0] + 6.0 - half)
                .max(frame.low[0] - 4.0 + half);
            if !axis.is_quiet && x - half >= taken {
                self.text(
                    if turned {
                        Label::new(text, [x, bottom + GAP], 1.0).turned()
                    } else {
                        Label::new(text, [x, bottom + GAP + LINE / 2.0], 0.5)
                    },
                    false,
                );
                taken = x + half;
            }
        }
    }
}
