//! Places the title, the legend, the panels and their axes, so that no text is cut or lies on
//! another.

use crate::axis::ticks;
use crate::clip::Frame;
use crate::scene::{EDGE, GAP, Label, Scene};
use crate::sides::{is_turned, second_axis_room, title_room, widest, wrapped_names, y_ticks};
use crate::text::{LINE, fitted};
use crate::theme::Theme;
use crate::words;
use notebook::figure::{Figure, Panel, Point, Scale};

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
        Self::above_the_foot(
            figure,
            [full_width, figure.height],
            widest_plot(figure),
            theme,
        )
        .footed(figure, false)
    }

    /// A figure to stand by itself: with its notes, and at its own size if it has one.
    pub fn picture(figure: &Figure, usual_width: f64, theme: &Theme) -> Self {
        let Some([width, height]) = figure.fixed_size() else {
            return Self::above_the_foot(
                figure,
                [usual_width, figure.height],
                widest_plot(figure),
                theme,
            )
            .footed(figure, true);
        };
        let with_panels = |tall: f64| Self::above_the_foot(figure, [width, tall], f64::MAX, theme);
        // The panels get what the words leave. Panels that wrap grow faster than they are asked to.
        let foot = with_panels(height).footing(figure, 0.0, true) + GAP;
        let (mut low, mut high) = (0.0_f64, height);
        while high - low > 1.0 {
            let middle = low.midpoint(high);
            if with_panels(middle).height + foot > height {
                high = middle;
            } else {
                low = middle;
            }
        }
        let mut scene = with_panels(low);
        scene.height = scene.height.max(height - foot - 1.0);
        let mut scene = scene.footed(figure, true);
        scene.height = scene.height.max(height);
        scene
    }

    fn footed(mut self, figure: &Figure, with_notes: bool) -> Self {
        self.height = (self.footing(figure, self.height, with_notes) + GAP).ceil();
        self
    }

    /// `height` is that of the panels together, and `widest_plot` the most that one's plot may
    /// take.
    fn above_the_foot(
        figure: &Figure,
        [full_width, height]: Point,
        widest_plot: f64,
        theme: &Theme,
    ) -> Self {
        let mut scene = Self {
            width: full_width,
            height: 0.0,
            items: vec![],
            frames: vec![],
            theme: *theme,
        };
        let mut top = scene.heading(figure);
        let with_names = words::names_its_lines(figure, full_width);
        if !with_names {
            top = scene.legend(&figure.legend, top);
        }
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
        let each_height = height / figure.panels.len().div_ceil(figure.across.max(1)).max(1) as f64;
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
        let right_room = |panel: &Panel| {
            words::room_beside(panel, rough_width, with_names)
                + second_axis_room(panel, rough_height)
        };
        let right = figure.panels.iter().map(right_room).fold(0.0, f64::max)
            + if is_matrix { 2.0 } else { 14.0 };
        let plot_width = ((full_width - 2.0 * EDGE - lefts.iter().sum::<f64>()) / across as f64
            - right)
            .clamp(10.0, widest_plot);
        for row in figure.panels.chunks(across) {
            let label_room = |panel: &Panel| {
                if panel.x.is_quiet || panel.x.scale == Scale::Hidden {
                    0.0
                } else if wrapped_names(&panel.x, plot_width).is_some() {
                    2.0 * LINE + GAP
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
            top += row.iter().map(words::room_above).fold(0.0, f64::max);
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
                        [frame.middle(0), top - LINE - words::room_above(panel)],
                        0.5,
                    ),
                    true,
                );
                scene.marks(panel, frame);
                if let Some(overlay) = &panel.overlay {
                    scene.second_axis(overlay, frame, y_ticks(&overlay.y, rough_height));
                    scene.marks(overlay, frame);
                }
                scene.words(panel, frame, right, with_names);
                scene.frames.push(frame);
                (left, tallest) = (left + room + plot_width + right, tallest.max(down));
            }
            top += tallest + labels + titles + if is_matrix { 2.0 } else { GAP };
        }
        scene.height = top;
        scene
    }
}
