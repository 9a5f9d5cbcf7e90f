//! Small charts that several kinds of cell show. Numbers in, chart data out.

mod bars;
mod heat;
mod marks;

pub use bars::{oriented, ranked_bars};
pub use heat::{Cells, Shading, correlation_figure, heat_figure};
pub use marks::{band, dots};
