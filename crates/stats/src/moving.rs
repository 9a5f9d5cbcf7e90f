//! Figures over a window that moves along a list.

#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    count: f64,
}

impl Tally {
    fn add(&mut self, value: f64) {
        if !value.is_nan() {
            self.sum += value;
            self.count += 1.0;
        }
    }
}

/// For each value, the mean of those present among it and the `span - 1` before it.
///
/// A window is the end of one block of `span` values and the start of the next. Nothing is ever
/// subtracted, so a value that has left the window leaves no rounding error behind.
pub fn moving_means(values: &[f64], span: usize) -> Vec<f64> {
    let mut means = Vec::with_capacity(values.len());
    // For each place in the block before, what came after it there.
    let mut ends = vec![Tally::default(); span.min(values.len())];
    for block in values.chunks(span) {
        let mut start = Tally::default();
        for (value, end) in block.iter().zip(&ends) {
            start.add(*value);
            means.push((end.sum + start.sum) / (end.count + start.count));
        }
        let mut after = Tally::default();
        for (value, end) in block.iter().zip(&mut ends).rev() {
            *end = after;
            after.add(*value);
        }
    }
    means
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::describe::mean;

    #[test]
    fn each_is_the_mean_of_its_own_window() {
        let mut random = crate::sampling::seeded(1, 0);
        let kinds = [f64::NAN, 0.0, 0.0, 0.1, 0.7, 1e20];
        for span in 1..40 {
            let values: Vec<f64> = (0..30).map(|_| kinds[random.u32(..6) as usize]).collect();
            for (at, got) in moving_means(&values, span).into_iter().enumerate() {
                let wanted = mean(&values[(at + 1).saturating_sub(span)..=at]);
                let close = (got - wanted).abs() <= 1e-14 * wanted;
                assert!(close || (got.is_nan() && wanted.is_nan()), "{got} {wanted}");
            }
        }
    }
}
