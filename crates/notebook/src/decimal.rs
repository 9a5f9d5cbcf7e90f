//! Numbers as the decimals that people write, and not as the binary fractions that hold them.

/// Half away from zero, on the decimal as written: 6.575 is a tie, though its binary value is just
/// below.
pub fn round(value: f64, places: i32) -> f64 {
    /// From here on, every number is whole.
    const NO_FRACTIONS: f64 = (1u64 << 52) as f64;
    let (size, power) = (value.abs(), 10f64.powi(places.abs()));
    let scaled = if places >= 0 {
        size * power
    } else {
        size / power
    };
    let unscaled = |scaled: f64| {
        if places >= 0 {
            scaled / power
        } else {
            scaled * power
        }
    };
    if scaled >= NO_FRACTIONS {
        return value;
    }
    let below = scaled.floor();
    unscaled(below + f64::from(size >= unscaled(below + 0.5))).copysign(value)
}

/// How far a little arithmetic can leave a value from the decimal that it stands for, as 1.1 × 3 is
/// from 3.3.
pub fn noise(value: f64) -> f64 {
    (value.abs() * 1e-14).min(1e-6)
}

/// A computed edge as the short decimal that it stands for, if there is one. `scale` is the size of
/// the numbers that it was computed from.
pub fn tidied(value: f64, scale: f64) -> f64 {
    let places = 11 - scale.abs().log10().floor().clamp(-10.0, 11.0) as i32;
    let short = round(value, places) + 0.0;
    if (short - value).abs() <= noise(scale) {
        short
    } else {
        value
    }
}

/// Whether every value that is there is a decimal of at most so many places.
pub fn have_places(values: &[f64], places: i32) -> bool {
    /// Adding this and taking it away rounds to a whole number, in a way that compilers vectorise.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    let power = 10f64.powi(places);
    let is_off = |value: &f64| {
        let scaled = value * power;
        (scaled - (scaled + ROUNDER - ROUNDER)).abs() > scaled.abs() * 2.0 * f64::EPSILON
    };
    values
        .chunks(256)
        .all(|some| !some.iter().fold(false, |any, value| any | is_off(value)))
}
