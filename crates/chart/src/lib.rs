//! Chart data to any plotters backend: a canvas in the page, SVG in exports.

mod axis;
mod clip;
mod hit;
mod layout;
mod legend;
mod marks;
mod position;
mod scene;
mod svg;
mod text;
mod theme;

pub use hit::Hit;
pub use scene::Scene;
pub use svg::svg;
pub use theme::Theme;
