//! How a table looks, and how wide its columns are.

use notebook::result::CellResult;
use notebook::steps::Role;
use notebook::{Cell, Kind};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Each header shows its column's distribution.
    Data,
    /// Statistics, whose own distribution would say nothing.
    Summary,
}

thread_local!(static FONT_WIDTH: f64 = font_width().unwrap_or(1.0));

/// How much wider the device's font is than Inter, which the widths here are for.
fn font_width() -> Option<f64> {
    const IN_INTER: f64 = 120.0;
    let ruler: HtmlElement = gloo::utils::document()
        .create_element("span")
        .ok()?
        .unchecked_into();
    ruler.set_class_name("ruler");
    ruler.set_text_content(Some("Customer segment"));
    gloo::utils::body().append_child(&ruler).ok()?;
    let width = f64::from(ruler.offset_width());
    ruler.remove();
    Some((width / IN_INTER).clamp(1.0, 1.5))
}

/// The room that text takes in a cell, in pixels.
struct Fit {
    each_letter: f64,
    padding: f64,
    most: f64,
}

const NAME: Fit = Fit {
    each_letter: 7.6,
    padding: 30.0,
    most: 240.0,
};
const LABEL: Fit = Fit {
    each_letter: 6.2,
    ..NAME
};
const TEXT: Fit = Fit {
    each_letter: 7.0,
    padding: 26.0,
    most: 300.0,
};
const DIGITS: Fit = Fit {
    each_letter: 8.2,
    ..TEXT
};
const ROW_NUMBER: Fit = Fit {
    each_letter: 7.5,
    ..TEXT
};

impl Fit {
    fn width(&self, letters: usize) -> f64 {
        (letters as f64 * self.each_letter + self.padding).min(self.most)
    }
}

/// Of the column of row numbers.
pub fn numbers_width(rows: usize) -> f64 {
    ROW_NUMBER.width(notebook::format::count(rows).len())
}

impl Look {
    pub fn of(cell: &Cell) -> Self {
        let keeps_rows =
            ["sql", "model", "predict", "kmeans", "dbscan"].contains(&cell.step.as_str());
        if cell.role() == Role::Branch && !keeps_rows {
            Self::Summary
        } else {
            Self::Data
        }
    }

    /// How many rows show until more are asked for.
    pub fn usual_rows(self, role: Role) -> usize {
        match (role, self) {
            (Role::Flow, _) => 4,
            (_, Self::Data) => 10,
            (_, Self::Summary) => 14,
        }
    }

    pub fn header_height(self) -> f64 {
        if self == Self::Data { 76.0 } else { 32.0 }
    }

    pub fn width(self, of: &CellResult, at: usize) -> f64 {
        let column = &of.columns[at];
        let letters = of.sketches.get(at).and_then(|sketch| sketch.letters);
        let least = match (self, column.kind) {
            (Self::Summary, _) if letters.is_some() => 64.0,
            (Self::Data, Kind::Date | Kind::Datetime) | (_, Kind::Datetime) => 180.0,
            (Self::Summary, _) => 112.0,
            (Self::Data, _) => 136.0,
        };
        let label = if self == Self::Data {
            of.details_of(&column.name).label
        } else {
            String::new()
        };
        let for_name = NAME
            .width(column.name.chars().count())
            .max(LABEL.width(label.chars().count()));
        let for_values = if column.kind == Kind::Text {
            TEXT
        } else {
            DIGITS
        }
        .width(letters.unwrap_or(0));
        (for_name.max(for_values).max(least) * FONT_WIDTH.with(|scale| *scale)).round()
    }
}
