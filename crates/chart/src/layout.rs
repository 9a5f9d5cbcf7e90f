//! Places the title, the legend, the panels and their axes, so that no text is cut or lies on
//! another.

use crate::axis::{Tick, share, ticks};
use crate::clip::Frame;
use crate::position::{is_band, place};
use crate::scene::{EDGE, Form, GAP, Label, Scene};
use crate::text::{LINE, fitted, width};
use crate::theme::Theme;
use notebook::figure::{Axis, Figure, Panel, Point, Scale};

fn widest(ticks: &[Tick]) -> f64 {
    ticks
        .iter()
        .map(|(_, text)| width(text))
        .fold(0.0, f64::max)
}

fn title_room(axis: &Axis) -> f64 {
    if axis.title.is_empty() || axis.is_quiet {
        0.0
    } else {
        LINE + GAP
    }
}

fn y_ticks(axis: &Axis, height: f64) -> Vec<Tick> {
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

/// Category names stand upright if they do not fit side by side. Short numbers are thinned out
/// instead.
fn is_turned(axis: &Axis, room: f64) -> bool {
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

/// A few bars or cells are not stretched across a wide screen.
fn widest_plot(figure: &Figure) -> f64 {
    match figure.panels.first().map(|panel| &panel.x.scale) {
        Some(Scale::Band(names)) if figure.panels.len() == 1 => {
            (names.len() as f64 * 170.0).max(460.0)
        }
        _ => f64::MAX,
    }
}

impl Scene {
    /// Lays a figure out at a width in pixels.
    pub fn new(figure: &Figure, full_width: f64, theme: &Theme) -> Self {
        let mut scene = Self {
            width: full_width,
            height: 0.0,
            items: vec![],
            frames: vec![],
            theme: *theme,
        };
        let mut top = EDGE;
        if !figure.title.is_empty() {
            scene.add(
                Form::Text(Label {
                    bold: true,
                    ..Label::new(
                        fitted(&figure.title, (full_width - 2.0 * EDGE) / 1.08),
                        [EDGE, top + LINE / 2.0],
                        0.0,
                    )
                }),
                theme.ink,
            );
            top += LINE + GAP;
        }
        top = scene.legend(&figure.legend, top);
        // Facets wrap on a narrow screen; a pair plot's grid cannot.
        let is_matrix = figure
            .panels
            .iter()
            .any(|panel| panel.y.is_quiet && panel.aspect.is_none());
        let across = if is_matrix {
            figure.across
        } else {
            figure.across.min((full_width / 250.0) as usize)
        }
        .max(1);
        let each_height =
            figure.height / figure.panels.len().div_ceil(figure.across.max(1)).max(1) as f64;
        let rough_width = full_width / across as f64;
        let rough_height = each_height - 40.0;
        let left_room = |panel: &Panel| {
            title_room(&panel.y)
                + GAP
                + if panel.y.is_quiet {
                    0.0
                } else {
                    widest(&y_ticks(&panel.y, rough_height)).min(rough_width * 0.36)
                }
        };
        let lefts: Vec<f64> = (0..across)
            .map(|column| {
                figure
                    .panels
                    .iter()
                    .skip(column)
                    .step_by(across)
                    .map(left_room)
                    .fold(0.0, f64::max)
            })
            .collect();
        let right = if is_matrix { 2.0 } else { 14.0 };
        let plot_width = ((full_width - 2.0 * EDGE - lefts.iter().sum::<f64>()) / across as f64
            - right)
            .clamp(10.0, widest_plot(figure));
        for row in figure.panels.chunks(across) {
            let label_room = |panel: &Panel| {
                if panel.x.is_quiet || panel.x.scale == Scale::Hidden {
                    0.0
                } else if is_turned(&panel.x, plot_width) {
                    widest(&ticks(&panel.x, 0)).min(each_height * 0.33) + GAP
                } else {
                    LINE + GAP
                }
            };
            let labels = row.iter().map(label_room).fold(0.0, f64::max);
            let titles = row
                .iter()
                .map(|panel| title_room(&panel.x))
                .fold(0.0, f64::max);
            top += if row.iter().any(|panel| !panel.title.is_empty()) {
                LINE + 3.0 * GAP
            } else {
                GAP
            };
            let plot_height = if is_matrix {
                plot_width.min(each_height)
            } else {
                (each_height - labels - titles - 2.0 * GAP).max(40.0)
            };
            let (mut left, mut tallest) = (EDGE, 0.0f64);
            for (panel, room) in row.iter().zip(&lefts) {
                let shape = panel
                    .aspect
                    .map(|aspect| {
                        (panel.x.max - panel.x.min) * aspect / (panel.y.max - panel.y.min)
                    })
                    .filter(|shape| shape.is_normal());
                let (across, down) = shape.map_or((plot_width, plot_height), |shape| {
                    (
                        plot_width.min(plot_height * shape),
                        plot_height.min(plot_width / shape),
                    )
                });
                let start = (left + room + (plot_width - across) / 2.0).round();
                let frame = Frame::between(
                    [start, top.round()],
                    [start + across.round(), (top + down).round()],
                );
                scene.y_axis(panel, frame, y_ticks(&panel.y, rough_height), left);
                scene.x_axis(panel, frame, labels);
                scene.text(
                    Label::new(
                        fitted(&panel.title, plot_width),
                        [frame.middle(0), top - LINE],
                        0.5,
                    ),
                    true,
                );
                scene.marks(panel, frame);
                scene.frames.push(frame);
                (left, tallest) = (left + room + plot_width + right, tallest.max(down));
            }
            top += tallest + labels + titles + if is_matrix { 2.0 } else { GAP };
        }
        scene.height = (top + GAP).ceil();
        scene
    }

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

    fn y_axis(&mut self, panel: &Panel, frame: Frame, ticks: Vec<Tick>, left: f64) {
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
                    fitted(&axis.title, frame.size(1)),
                    [left + LINE / 2.0, frame.middle(1)],
                    0.5,
                )
                .turned(),
                true,
            );
        }
    }

    fn x_axis(&mut self, panel: &Panel, frame: Frame, label_room: f64) {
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
        if !axis.is_quiet {
            self.text(
                Label::new(
                    fitted(&axis.title, frame.size(0)),
                    [frame.middle(0), bottom + label_room + GAP + LINE / 2.0],
                    0.5,
                ),
                true,
            );
        }
    }
}
