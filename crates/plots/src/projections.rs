//! The globe, made flat.

use notebook::figure::Point;

/// Albers' equal-area projection, with Alaska, Hawaii and Puerto Rico moved close.
pub fn albers([longitude, latitude]: Point, state: &str) -> Point {
    let west = if longitude > 0.0 {
        longitude - 360.0
    } else {
        longitude
    };
    match state {
        "Alaska" => {
            return [
                (west + 152.0) * 0.0029 - 0.26,
                (latitude - 62.0) * 0.0061 - 0.175,
            ];
        }
        "Hawaii" => {
            return [
                (west + 157.5) * 0.0163 - 0.13,
                (latitude - 20.5) * 0.0175 - 0.2,
            ];
        }
        "Puerto Rico" => {
            return [
                (west + 66.4) * 0.0166 + 0.33,
                (latitude - 18.2) * 0.0175 - 0.2,
            ];
        }
        _ => {}
    }
    let (cone, constant) = (0.602_837, 1.351_221);
    let radius =
        |latitude: f64| (constant - 2.0 * cone * latitude.to_radians().sin()).sqrt() / cone;
    let angle = cone * (west + 96.0).to_radians();
    [
        radius(latitude) * angle.sin(),
        radius(37.5) - radius(latitude) * angle.cos(),
    ]
}

/// The Equal Earth projection.
pub fn equal_earth([longitude, latitude]: Point) -> Point {
    let [a, b, c, d] = [1.340_264, -0.081_106, 0.000_893, 0.003_796];
    let root = 3f64.sqrt() / 2.0;
    let angle = (root * latitude.to_radians().sin()).asin();
    let (square, sixth) = (angle * angle, angle.powi(6));
    [
        longitude.to_radians() * angle.cos()
            / (root * (a + 3.0 * b * square + sixth * (7.0 * c + 9.0 * d * square))),
        angle * (a + b * square + sixth * (c + d * square)),
    ]
}
