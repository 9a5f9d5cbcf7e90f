//! The regions of a filled map, wherever they came from.

use notebook::figure::Point;
use notebook::natural::folded;

/// What two spellings of one region's name have in common.
pub fn key(name: &str) -> String {
    let plain = folded(name).replace('&', "and").replace("saint ", "st ");
    plain
        .trim_start_matches("the ")
        .trim_start_matches('0')
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect()
}

/// A region, made flat.
#[derive(Default)]
pub struct Outlined {
    pub name: String,
    /// Codes and other names.
    pub keys: Vec<String>,
    pub outlines: Vec<Vec<Point>>,
    pub holes: Vec<Vec<Point>>,
}
