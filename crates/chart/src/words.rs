//! Text that belongs to the data: values, the names of lines, notes and reference lines. None is
//! drawn over another.

use crate::clip::Frame;
use crate::position::{is_band, place};
use crate::scene::{Form, GAP, Label, Scene};
use crate::text::{LINE, SIZE, fitted, width, wrapped};
use notebook::figure::{Figure, Paint, Panel, Point, Shape};
use notebook::sorting::arrange;

const LONGEST_NAME: f64 = 140.0;
/// A narrower chart has a legend in place of names at the ends of its lines.
const NARROWEST_WITH_NAMES: f64 = 460.0;
/// The most of a panel's width that the values beside its bars may take.
const VALUES_SHARE: f64 = 0.25;
const WIDEST_NOTE: f64 = 170.0;
const RING: f64 = 5.0;
const DASH: f64 = 5.0;

/// Whether the names stand at the ends of the lines, so that there is no legend.
pub fn names_its_lines(figure: &Figure, full_width: f64) -> bool {
    let mut marks = figure.panels.iter().flat_map(|panel| &panel.marks);
    full_width >= NARROWEST_WITH_NAMES && marks.any(|mark| matches!(mark.shape, Shape::Name { .. }))
}

fn outer_values(panel: &Panel) -> impl Iterator<Item = (&[Point; 2], &[String; 2])> {
    panel.marks.iter().filter_map(|mark| match &mark.shape {
        Shape::Value {
            corners,
            texts,
            is_inside: false,
        } => Some((corners, texts)),
        _ => None,
    })
}

/// The room that a panel's words need on its right.
pub fn room_beside(panel: &Panel, panel_width: f64, with_names: bool) -> f64 {
    let of_names = panel.marks.iter().filter_map(|mark| match &mark.shape {
        Shape::Name { text, .. } if with_names => Some(width(text).min(LONGEST_NAME)),
        _ => None,
    });
    let widest = |form: usize| {
        outer_values(panel)
            .map(|(_, texts)| width(&texts[form]))
            .fold(0.0, f64::max)
    };
    let of_values = [widest(0), widest(1)]
        .into_iter()
        .find(|room| is_band(&panel.y) && *room <= panel_width * VALUES_SHARE);
    of_names.chain(of_values).fold(0.0, f64::max)
}

/// The room that they need above it.
pub fn room_above(panel: &Panel) -> f64 {
    if !is_band(&panel.y) && outer_values(panel).next().is_some() {
        LINE
    } else {
        0.0
    }
}

impl Scene {
    fn is_free(&self, wanted: Frame) -> bool {
        let overlaps = |(_, [low, high]): (&str, [Point; 2])| {
            (0..2).all(|side| low[side] < wanted.high[side] && wanted.low[side] < high[side])
        };
        wanted.low[0] >= 0.0 && wanted.high[0] <= self.width && !self.labels().any(overlaps)
    }

    /// `beside` is the room on the frame's right.
    pub(crate) fn words(&mut self, panel: &Panel, frame: Frame, beside: f64, with_names: bool) {
        self.values_past_bars(panel, frame, beside);
        if with_names {
            self.names(panel, frame);
        }
        for mark in &panel.marks {
            match &mark.shape {
                Shape::Value {
                    corners,
                    texts,
                    is_inside: true,
                } => self.value_in_bar(lane(panel, frame, corners), texts, mark.paint),
                Shape::Rule { side, value, text } => {
                    let at = place(panel, frame, [*value; 2])[*side];
                    self.reference_line(frame, *side, at, text);
                }
                Shape::Note { at, text } => self.note(frame, place(panel, frame, *at), text),
                _ => {}
            }
        }
    }

    /// All in full, or all in brief, or none: a chart with only some would seem to single them out.
    fn values_past_bars(&mut self, panel: &Panel, frame: Frame, beside: f64) {
        let label = |corners: &[Point; 2], text: &String| {
            let lane = lane(panel, frame, corners);
            if is_band(&panel.y) {
                let left = lane.high[0] + 4.0;
                let fits = lane.size(1) >= SIZE && left + width(text) <= frame.high[0] + beside;
                fits.then(|| Label::new(text.clone(), [left, lane.middle(1)], 0.0))
            } else {
                let at = [lane.middle(0), lane.low[1] - LINE / 2.0];
                (width(text) <= lane.size(0)).then(|| Label::new(text.clone(), at, 0.5))
            }
        };
        let fitting = [0, 1].into_iter().find_map(|form| {
            outer_values(panel)
                .map(|(corners, texts)| label(corners, &texts[form]))
                .collect::<Option<Vec<Label>>>()
        });
        for label in fitting.unwrap_or_default() {
            self.text(label, true);
        }
    }

    fn value_in_bar(&mut self, bar: Frame, texts: &[String; 2], paint: Paint) {
        let fits = |text: &&String| width(text) <= bar.size(0) - GAP && bar.size(1) >= SIZE + 2.0;
        if let Some(text) = texts.iter().find(fits) {
            let label = Label::new(text.clone(), [bar.middle(0), bar.middle(1)], 0.5);
            self.add(Form::Text(label), self.theme.ink_on(paint));
        }
    }

    fn names(&mut self, panel: &Panel, frame: Frame) {
        const PITCH: f64 = SIZE + 1.0;
        let mut names = vec![];
        for mark in &panel.marks {
            if let Shape::Name { height, text } = &mark.shape {
                names.push((place(panel, frame, [*height; 2])[1], text, mark.paint));
            }
        }
        arrange(&mut names, |(a, ..), (b, ..)| a.total_cmp(b));
        // Each is pushed below the one above it, and then back up from the frame's foot.
        let mut least = frame.low[1];
        for (y, ..) in &mut names {
            *y = y.max(least);
            least = *y + PITCH;
        }
        let mut most = frame.high[1] - 2.0;
        for (y, text, paint) in names.into_iter().rev() {
            let at = [frame.high[0] + 2.0, y.min(most)];
            most = at[1] - PITCH;
            let label = Label::new(fitted(text, LONGEST_NAME), at, 0.0);
            self.add(Form::Text(label), self.theme.ink_like(paint));
        }
    }

    fn reference_line(&mut self, frame: Frame, side: usize, at: f64, text: &str) {
        let along = 1 - side;
        let point = |distance: f64| {
            let mut point = [at; 2];
            point[along] = distance.min(frame.high[along]);
            point
        };
        for dash in 0..(frame.size(along) / (2.0 * DASH)).ceil() as u32 {
            let start = frame.low[along] + 2.0 * DASH * f64::from(dash);
            self.add(
                Form::Line(vec![point(start), point(start + DASH)], 1.2),
                self.theme.ink,
            );
        }
        let lines = wrapped(text, WIDEST_NOTE.min(frame.size(0)), 1);
        // Ranked bars are lowest on the right.
        let mut ends = [frame.low[along], frame.high[along]];
        ends.rotate_left(side);
        let mut spots = ends.into_iter().chain([frame.middle(along)]).map(point);
        spots.any(|spot| self.remark(frame, spot, 3.0, &lines).is_some());
    }

    fn note(&mut self, frame: Frame, at: Point, text: &str) {
        let ring = (0..=16).map(|step| f64::from(step) * std::f64::consts::TAU / 16.0);
        let ring = ring.map(|angle| [at[0] + RING * angle.cos(), at[1] + RING * angle.sin()]);
        self.add(Form::Line(ring.collect(), 1.3), self.theme.ink);
        let lines = wrapped(text, WIDEST_NOTE.min(frame.size(0) * 0.45), 4);
        let placed = [12.0, 26.0, 44.0, 70.0]
            .into_iter()
            .find_map(|distance| self.remark(frame, at, distance, &lines));
        if let Some(end) = placed.map(|taken| taken.nearest(at)) {
            let share = RING / (end[0] - at[0]).hypot(end[1] - at[1]);
            let start = [0, 1].map(|side| at[side] + (end[side] - at[side]) * share);
            self.add(Form::Line(vec![start, end], 1.0), self.theme.ink);
        }
    }

    /// Puts lines of text at a free corner of a point. Returns the room that they took.
    fn remark(
        &mut self,
        frame: Frame,
        at: Point,
        distance: f64,
        lines: &[String],
    ) -> Option<Frame> {
        let widest = lines.iter().map(|line| width(line)).reduce(f64::max)?;
        let size = [widest + 4.0, LINE * lines.len() as f64];
        let corner = |signs: Point| {
            let near = [0, 1].map(|side| at[side] + signs[side] * distance);
            Frame::between(
                near,
                [0, 1].map(|side| near[side] + signs[side] * size[side]),
            )
        };
        let taken = [[1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(corner)
            .into_iter()
            .find(|own| {
                frame.holds(own.low, 0.0) && frame.holds(own.high, 0.0) && self.is_free(*own)
            })?;
        self.items.push((Form::Rect(taken), self.theme.paper, 0.85));
        for (line, row) in lines.iter().zip(0..) {
            let y = taken.low[1] + LINE * (f64::from(row) + 0.5);
            self.text(Label::new(line.clone(), [taken.middle(0), y], 0.5), true);
        }
        Some(taken)
    }
}

/// What lies within the frame of a bar's place.
fn lane(panel: &Panel, frame: Frame, corners: &[Point; 2]) -> Frame {
    let [a, b] = corners.map(|corner| frame.nearest(place(panel, frame, corner)));
    Frame::between(a, b)
}
