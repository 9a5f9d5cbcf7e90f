//! The lines above and below a chart.

use crate::scene::{EDGE, Form, GAP, Label, Scene};
use crate::text::{LINE, wrapped};
use notebook::figure::Figure;

const HEADLINE: f64 = 1.4;
const SUBTITLE: f64 = 1.1;
const FOOTNOTE: f64 = 0.9;
/// Bold type is wider by this much.
const BOLD: f64 = 1.08;
const MOST_LINES: usize = 3;

impl Scene {
    /// Returns where it ends.
    fn paragraph(&mut self, text: &str, mut top: f64, scale: f64, bold: bool) -> f64 {
        let room = (self.width - 2.0 * EDGE) / scale / if bold { BOLD } else { 1.0 };
        let colour = if bold {
            self.theme.ink
        } else {
            self.theme.faint_ink
        };
        for line in wrapped(text, room, MOST_LINES) {
            let label = Label::new(line, [EDGE, top + LINE * scale / 2.0], 0.0);
            self.add(
                Form::Text(Label {
                    bold,
                    scale,
                    ..label
                }),
                colour,
            );
            top += LINE * scale;
        }
        top
    }

    /// The title and the subtitle. Returns where they end.
    pub(crate) fn heading(&mut self, figure: &Figure) -> f64 {
        let scale = if figure.mount.is_some() {
            HEADLINE
        } else {
            1.0
        };
        let mut end = self.paragraph(&figure.title, EDGE, scale, true);
        if let Some(mount) = &figure.mount {
            end = self.paragraph(&mount.subtitle, end, SUBTITLE, false);
        }
        if end > EDGE { end + GAP } else { end }
    }

    /// The source, after the figure's notes if they are wanted. Returns where they end.
    pub(crate) fn footing(&mut self, figure: &Figure, top: f64, with_notes: bool) -> f64 {
        let notes = if with_notes {
            figure.notes.join(" ")
        } else {
            String::new()
        };
        let end = self.paragraph(&notes, top, FOOTNOTE, false);
        match figure
            .mount
            .as_ref()
            .map_or("", |mount| mount.source.trim())
        {
            "" => end,
            own if own.to_lowercase().starts_with("source") => {
                self.paragraph(own, end, FOOTNOTE, false)
            }
            source => self.paragraph(&format!("Source: {source}"), end, FOOTNOTE, false),
        }
    }
}
