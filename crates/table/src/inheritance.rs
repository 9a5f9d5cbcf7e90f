//! What a column keeps of the one that it replaces.

use crate::collation::in_order;
use crate::column::{Column, NO_WHOLE};
use crate::periods;
use notebook::Kind;
use notebook::details::Details;
use std::collections::{HashMap, HashSet};

impl Column {
    /// Its values from the first to the last, if it has an order of its own. Some may be in no row.
    pub fn own_order(&self) -> Option<Vec<String>> {
        let dictionary = self.dictionary().filter(|dictionary| dictionary.ordered)?;
        Some(dictionary.texts().map(String::from).collect())
    }

    /// The same texts, sorting in this order. Any others follow, as a person would sort them.
    pub fn ordered_as(&self, first: &[String]) -> Self {
        let listed: HashSet<&str> = first.iter().map(String::as_str).collect();
        let (sequence, others) = in_order(&self.present_texts());
        let rest = sequence
            .into_iter()
            .chain(others)
            .filter(|text| !listed.contains(text));
        let labels: Vec<String> = first
            .iter()
            .cloned()
            .chain(rest.map(String::from))
            .collect();
        let places: HashMap<&str, usize> = labels.iter().map(String::as_str).zip(0..).collect();
        let place_of_code = self.texts().texts().map(|text| places.get(text).copied());
        let mut ordered = Self::of_levels(&labels, [None].into_iter().chain(place_of_code))
            .take(self.text_codes())
            .dense()
            .named(&self.name);
        (ordered.traits, ordered.details) = (self.traits.clone(), self.details.clone());
        ordered
    }

    /// Takes those of some details that it lacks, and that suit its values.
    pub fn inheriting(mut self, details: &Details) -> Self {
        if self.details.label.is_empty() {
            self.details.label.clone_from(&details.label);
        }
        if self.details.display.is_none() && self.kind.is_numeric() {
            self.details.display.clone_from(&details.display);
        }
        let fits = |period: &_| {
            self.kind == Kind::Date
                && self
                    .wholes()
                    .iter()
                    .all(|day| *day == NO_WHOLE || periods::starts(*period, *day))
        };
        self.details.period = self.details.period.or(details.period.filter(fits));
        self
    }

    /// Takes the label, the format and the order of the column whose rows it rewrites.
    pub(crate) fn succeeding(self, old: &Self) -> Self {
        let is_rescaled = self.traits.scaled.is_some() && self.traits.scaled != old.traits.scaled;
        let mut new = self.inheriting(&old.details);
        if is_rescaled {
            new.details.display = None;
        }
        if new.kind != Kind::Text || !old.is_ordered() || new.is_ordered() {
            return new;
        }
        match order_after(old, &new) {
            Some(order) => new.ordered_as(&order),
            None => new,
        }
    }
}

/// A value that was renamed keeps its place. `None` if the new texts have nothing to do with the
/// old.
fn order_after(old: &Column, new: &Column) -> Option<Vec<String>> {
    let mut became: Vec<Option<u32>> = vec![None; old.texts().codes()];
    let mut is_renaming = true;
    for (old, new) in old
        .text_codes()
        .iter()
        .zip(new.text_codes().iter())
        .filter(|(old, _)| **old > 0)
    {
        is_renaming &= *became[*old as usize].get_or_insert(*new) == *new;
    }
    let known: HashSet<&str> = old.texts().texts().collect();
    if !is_renaming {
        return old
            .own_order()
            .filter(|_| new.present_texts().iter().any(|text| known.contains(text)));
    }
    let now = old
        .texts()
        .texts()
        .zip(&became[1..])
        .map(|(was, code)| (was, code.map_or(Some(was), |code| new.texts().get(code))));
    // One that was merged into a value which stays leaves that value where it is.
    let now: Vec<(&str, Option<&str>)> = now.collect();
    let staying: HashSet<&str> = now
        .iter()
        .filter(|(was, is)| Some(*was) == *is)
        .map(|(was, _)| *was)
        .collect();
    let placed = now
        .iter()
        .filter_map(|(was, is)| is.filter(|is| is == was || !staying.contains(is)));
    Some(placed.map(String::from).collect())
}
