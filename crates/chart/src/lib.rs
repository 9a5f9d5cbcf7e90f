//! Chart data to any plotters backend: a canvas in the page, SVG in exports.

mod axis;
mod clip;
mod hit;
mod layout;
mod marks;
mod scene;
mod text;
mod theme;

pub use hit::Hit;
pub use scene::{Scene, svg};
pub use theme::Theme;
