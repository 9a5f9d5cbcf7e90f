//! Smooth versions of a series.

/// The mean over `span` periods around each one. An even span takes half of each end. Near the
/// series' ends there is none, and the nearest full mean goes on along the slope that it has.
pub fn centred(values: &[f64], span: usize) -> Vec<f64> {
    let (half, count) = (span / 2, values.len());
    if half == 0 {
        return values.to_vec();
    }
    if count <= 2 * half {
        return vec![stats::mean(values); count];
    }
    let mut running = vec![0.0; count + 1];
    for (at, value) in values.iter().enumerate() {
        running[at + 1] = running[at] + value;
    }
    let mean_at = |at: usize| {
        let whole = running[at + half + 1] - running[at - half];
        let excess = match span % 2 {
            0 => (values[at - half] + values[at + half]) / 2.0,
            _ => 0.0,
        };
        (whole - excess) / span as f64
    };
    let (first, last) = (half, count - 1 - half);
    let reach = span.min(last - first);
    let slope = |from: usize| (mean_at(from + reach) - mean_at(from)) / reach.max(1) as f64;
    let (opening, closing) = (slope(first), slope(last - reach));
    let anywhere = |at: usize| match at {
        _ if at < first => mean_at(first) - opening * (first - at) as f64,
        _ if at > last => mean_at(last) + closing * (at - last) as f64,
        _ => mean_at(at),
    };
    (0..count).map(anywhere).collect()
}

/// The middle one of some values, which it reorders.
pub fn median(values: &mut [f64]) -> f64 {
    stats::quantile(values, 0.5)
}

/// The same with each gap on the straight line between its neighbours, or level with its only one.
pub fn bridged(values: &[f64]) -> Vec<f64> {
    let (mut whole, mut before) = (values.to_vec(), None);
    for (at, value) in values.iter().enumerate() {
        if value.is_nan() {
            continue;
        }
        match before {
            None => whole[..at].fill(*value),
            Some(from) => {
                let slope = (value - values[from]) / (at - from) as f64;
                for (past, gap) in whole[from..at].iter_mut().enumerate().skip(1) {
                    *gap = values[from] + slope * past as f64;
                }
            }
        }
        before = Some(at);
    }
    if let Some(last) = before {
        whole[last..].fill(values[last]);
    }
    whole
}

/// How much each value is like the one before it, from 0 to 1.
pub fn persistence(values: &[f64]) -> f64 {
    let mean = stats::mean(values);
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    let pairs = values.windows(2);
    let products: f64 = pairs.map(|pair| (pair[0] - mean) * (pair[1] - mean)).sum();
    (products / squares).max(0.0)
}
