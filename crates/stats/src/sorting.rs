//! A sort for long lists that is compiled once, whatever they hold.

#[inline(never)]
fn sort(places: &mut [(i64, u32)]) {
    places.sort_unstable();
}

/// Sorts by a whole number that each item has. Ties keep their order.
pub fn sort_by_whole<T: Copy>(items: &mut Vec<T>, key: impl Fn(&T) -> i64) {
    if items.is_sorted_by_key(&key) {
        return;
    }
    let mut places = Vec::from_iter(items.iter().map(key).zip(0..));
    sort(&mut places);
    *items = places.iter().map(|(_, at)| items[*at as usize]).collect();
}
