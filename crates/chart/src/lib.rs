//! Chart data to any plotters backend: a canvas in the page, SVG in exports.

mod axis;
mod clip;
mod heading;
mod hit;
mod layout;
mod legend;
mod marks;
mod position;
mod scene;
mod sides;
mod svg;
mod text;
mod theme;
mod words;

pub use hit::Hit;
pub use scene::Scene;
pub use svg::{scene_svg, svg};
pub use theme::Theme;
