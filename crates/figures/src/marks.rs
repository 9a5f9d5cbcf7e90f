//! Marks that many charts have.

use notebook::figure::{Dots, Mark, Paint, Point, Shape};

/// Dots of one paint.
pub fn dots(points: &[Point], radius: f64, paint: Paint) -> Mark {
    let dots = Dots {
        centres: points.concat(),
        radius,
        ..Dots::default()
    };
    Mark::new(Shape::Dots(dots), paint)
}

/// The see-through area between two lines that run the same way.
pub fn band(low: Vec<Point>, mut high: Vec<Point>, paint: Paint) -> Mark {
    high.extend(low.into_iter().rev());
    Mark::new(Shape::Polygon(high), paint).faded(0.18)
}
