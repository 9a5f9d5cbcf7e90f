//! The settings of a chart that change how it looks.

use super::declare::*;
use crate::figure::Point;

choice!(Format {
    Auto "auto" "Fit the page",
    Slide "slide" "Slide (16:9)",
    Page "page" "Printed page",
    Square "square" "Square",
});

impl Format {
    /// In CSS pixels. They are few, so that the type is large on a slide.
    pub fn size(self) -> Option<Point> {
        match self {
            Self::Auto => None,
            Self::Slide => Some([800.0, 450.0]),
            Self::Page => Some([640.0, 420.0]),
            Self::Square => Some([540.0, 540.0]),
        }
    }
}

choice!(Labelling { Auto "auto" "Automatic", Show "show" "Show", Hide "hide" "Hide", });

choice!(ErrorBars {
    None "none" "None",
    Interval "interval" "95% interval",
    Error "error" "Standard error",
    Deviation "deviation" "Standard deviation",
    Column "column" "± a column",
});

// In the order of the palette.
choice!(Hue {
    Blue "blue" "Blue",
    Orange "orange" "Orange",
    Green "green" "Green",
    Pink "pink" "Pink",
    Sky "sky" "Sky blue",
    Red "red" "Red",
    Indigo "indigo" "Indigo",
    Olive "olive" "Olive",
    Wine "wine" "Wine",
    Grey "grey" "Grey",
    Code "code" "By its code",
});

record!(SeriesColour {
    series: String = "", "Of".hint("all").values_of(SERIES);
    hue: Hue = "blue", "Colour";
    code: String = "#1f77b9", "Code".when("hue", &["code"]);
});

choice!(Along { Y "y" "Y axis", X "x" "X axis", });

record!(ReferenceLine {
    axis: Along = "y", "On the";
    value: String = "", "At";
    text: String = "", "Label".hint("its value");
});

record!(PointNote {
    x: String = "", "At X".values_of(PLACES);
    series: String = "", "Of".hint("any").values_of(SERIES);
    text: String = "", "Note";
});

/// For `values_of`: the names in the chart's legend, or else its categories.
pub const SERIES: &str = "/series";
/// For `values_of`: the places along the chart's X axis.
pub const PLACES: &str = "/places";
