//! A figure as SVG.

use crate::scene::Scene;
use crate::text::printable;
use crate::theme::Theme;
use notebook::figure::Figure;
use plotters::prelude::SVGBackend;

/// A figure as an SVG document of this width.
pub fn svg(figure: &Figure, width: f64, theme: &Theme) -> String {
    scene_svg(&Scene::new(figure, width, theme), &figure.description)
}

/// A scene as an SVG document, with its text alternative.
pub fn scene_svg(scene: &Scene, description: &str) -> String {
    // plotters' coordinates are whole numbers, so a finer grid is drawn and the view box shrinks
    // it. Its SVG type is 1.24 times too small.
    const FINE: f64 = 4.0;
    let width = scene.width;
    let mut drawn = String::new();
    let [across, down] = [scene.width, scene.height].map(|size| (size * FINE) as u32);
    scene.paint(
        &mut SVGBackend::with_string(&mut drawn, (across, down)),
        FINE,
        FINE * 1.24,
    );
    let body = drawn.split_once('>').map_or("", |(_, body)| body);
    let title = notebook::html::escaped(&String::from_iter(description.chars().map(printable)));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{}\" \
         viewBox=\"0 0 {across} {down}\" stroke-linejoin=\"round\"><title>{title}</title>{body}",
        scene.height
    )
}
