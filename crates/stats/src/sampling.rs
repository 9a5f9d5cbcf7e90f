//! Choosing rows, by position or by a seed.

/// A generator that gives the same numbers on 32-bit and 64-bit machines, if it is asked for `u32`s
/// and floats only.
pub fn seeded(seed: u64, stream: usize) -> fastrand::Rng {
    fastrand::Rng::with_seed(
        seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)
            ^ (stream as u64).wrapping_mul(0xd1b5_4a32_d192_ed03),
    )
}

/// The first `wanted` of `0..count` in a random order.
pub fn shuffled(count: usize, wanted: usize, seed: u64) -> Vec<u32> {
    let mut random = seeded(seed, 0);
    let mut order: Vec<u32> = (0..count as u32).collect();
    for at in 0..wanted.min(count) {
        order.swap(at, random.u32(at as u32..count as u32) as usize);
    }
    order.truncate(wanted);
    order
}

/// The values at these positions.
pub fn pick<T: Clone>(values: &[T], rows: &[u32]) -> Vec<T> {
    rows.iter()
        .map(|row| values[*row as usize].clone())
        .collect()
}
