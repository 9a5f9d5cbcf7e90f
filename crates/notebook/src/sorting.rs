//! A sort for short lists. The standard one is compiled again for each use, at about 3 kB of
//! download each time, and this is compiled once.

use std::cmp::Ordering;
use std::collections::BTreeSet;

#[inline(never)]
fn sequence(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sequence: Vec<usize> = (0..length).collect();
    sequence.sort_by(|a, b| compare(*a, *b));
    sequence
}

/// Sorts a list. Ties keep their order.
pub fn arrange<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources = sequence(items.len(), &|a, b| compare(&items[a], &items[b]));
    for start in 0..items.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            items.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

/// As [`arrange`], by something that each item has.
pub fn arrange_by<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    arrange(items, |a, b| key(a).cmp(&key(b)));
}

/// The distinct items, in order. `collect` would bring a sort of its own.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        for length in 0..200 {
            let mut ours = Vec::from_iter((0..length).map(|at| (at * at * 31 % 17, at)));
            let mut standard = ours.clone();
            arrange_by(&mut ours, |(key, _)| *key);
            standard.sort_by_key(|(key, _)| *key);
            assert_eq!(ours, standard);
        }
    }
}
