//! Texts as TF-IDF. Pieces are known by their hashes, so that no text is kept.

use crate::words::Pieces;
use libm::log;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const BUCKET_BITS: u32 = 20;
const NO_PLACE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Vocabulary {
    pieces: Pieces,
    buckets: Vec<u32>,
    /// For each bucket, its inverse document frequency.
    rarities: Vec<f32>,
}

/// For each row, the places in a vocabulary that it has, and their values.
pub(super) struct Bags {
    ends: Vec<usize>,
    entries: Vec<(u32, f32)>,
}

impl Bags {
    pub(super) fn rows(&self) -> impl Iterator<Item = &[(u32, f32)]> {
        self.ends
            .windows(2)
            .map(|span| &self.entries[span[0]..span[1]])
    }
}

fn bucket(hash: u32) -> usize {
    (hash.wrapping_mul(0x9e37_79b1) >> (32 - BUCKET_BITS)) as usize
}

impl Vocabulary {
    /// The pieces that two or more texts have; or the `most` common of them.
    pub(super) fn learn(texts: &[Rc<str>], pieces: Pieces, most: usize) -> Self {
        // For each bucket, the number of texts that have it, and the last of them.
        let mut seen = vec![(0, u32::MAX); 1 << BUCKET_BITS];
        for (text, row) in texts.iter().zip(0..) {
            pieces.visit(text, |hash| {
                let (count, last) = &mut seen[bucket(hash)];
                *count += u32::from(std::mem::replace(last, row) != row);
            });
        }
        let count = |bucket: &u32| seen[*bucket as usize].0;
        let mut buckets = Vec::from_iter((0..1 << BUCKET_BITS).filter(|bucket| count(bucket) > 1));
        stats::sort_by_whole(&mut buckets, |bucket| -(count(bucket) as i64));
        buckets.truncate(most);
        let rarity = |bucket: &u32| {
            1.0 + log((texts.len() + 1) as f64 / f64::from(count(bucket) + 1)) as f32
        };
        Self {
            pieces,
            rarities: buckets.iter().map(rarity).collect(),
            buckets,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.buckets.len()
    }

    /// Counts are damped by their logarithm, and each row's values have this `length`.
    pub(super) fn bags(&self, texts: &[Rc<str>], length: f32) -> Bags {
        let mut places = vec![NO_PLACE; 1 << BUCKET_BITS];
        for (bucket, place) in self.buckets.iter().zip(0..) {
            places[*bucket as usize] = place;
        }
        let mut counts = vec![0u32; self.len()];
        let (mut ends, mut entries) = (vec![0], vec![]);
        for text in texts {
            let first = entries.len();
            self.pieces.visit(text, |hash| {
                let place = places[bucket(hash)];
                if let Some(count) = counts.get_mut(place as usize) {
                    if *count == 0 {
                        entries.push((place, 0.0));
                    }
                    *count += 1;
                }
            });
            let mut squares = 0.0;
            for (place, value) in &mut entries[first..] {
                let damped = match std::mem::take(&mut counts[*place as usize]) {
                    1 => 1.0,
                    count => 1.0 + log(count.into()) as f32,
                };
                *value = damped * self.rarities[*place as usize];
                squares += *value * *value;
            }
            for (_, value) in &mut entries[first..] {
                *value *= length / f32::sqrt(squares);
            }
            ends.push(entries.len());
        }
        Bags { ends, entries }
    }
}
