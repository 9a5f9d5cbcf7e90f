//! The lowest point of a smooth bowl, by L-BFGS.

use crate::arithmetic::{add_scaled, dot};
use std::collections::VecDeque;

const REMEMBERED: usize = 6;
const MOST_QUARTERINGS: i32 = 30;

/// The height at a point, and the slopes there.
pub(super) type Bowl<'a> = &'a dyn Fn(&[f64]) -> (f64, Vec<f64>);

/// A step that was taken, and how the slopes changed over it.
struct Memory {
    step: Vec<f64>,
    change: Vec<f64>,
    bend: f64,
}

fn downhill(slopes: &[f64], curvatures: &[f64], memories: &VecDeque<Memory>) -> Vec<f64> {
    let mut way = Vec::from_iter(slopes.iter().map(|slope| -slope));
    let mut shares = vec![];
    for memory in memories.iter().rev() {
        let share = dot(&memory.step, &way) / memory.bend;
        add_scaled(&mut way, &memory.change, -share);
        shares.push(share);
    }
    let stretch = memories.back().map_or(1.0, |last| {
        let sizes = last.change.iter().zip(curvatures);
        last.bend
            / sizes
                .map(|(change, curvature)| change * change / curvature)
                .sum::<f64>()
    });
    for (way, curvature) in way.iter_mut().zip(curvatures) {
        *way *= stretch / curvature;
    }
    for (memory, share) in memories.iter().zip(shares.iter().rev()) {
        let back = dot(&memory.change, &way) / memory.bend;
        add_scaled(&mut way, &memory.step, share - back);
    }
    way
}

/// Moves `point` until two steps running gain less than `enough` as a share. `curvatures` need only
/// be roughly right.
pub(super) fn descend(
    point: &mut Vec<f64>,
    bowl: Bowl,
    curvatures: &[f64],
    most_steps: usize,
    enough: f64,
) {
    let (mut height, mut slopes) = bowl(point);
    let (mut memories, mut was_small) = (VecDeque::new(), false);
    for _ in 0..most_steps {
        let way = downhill(&slopes, curvatures, &memories);
        let promised = dot(&way, &slopes);
        let attempt = |quarterings: i32| {
            let (length, mut next) = (0.5f64.powi(2 * quarterings), point.clone());
            add_scaled(&mut next, &way, length);
            let (lower, slopes) = bowl(&next);
            (lower <= height + 1e-4 * length * promised).then_some((next, lower, slopes))
        };
        let Some((next, lower, new_slopes)) = (0..MOST_QUARTERINGS).find_map(attempt) else {
            return;
        };
        let less = |a: &[f64], b: &[f64]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a - b));
        let (step, change) = (less(&next, point), less(&new_slopes, &slopes));
        let bend = dot(&step, &change);
        if bend > 0.0 {
            if memories.len() == REMEMBERED {
                memories.pop_front();
            }
            memories.push_back(Memory { step, change, bend });
        }
        let is_small = height - lower <= enough * height;
        (*point, height, slopes) = (next, lower, new_slopes);
        if is_small && was_small {
            return;
        }
        was_small = is_small;
    }
}
