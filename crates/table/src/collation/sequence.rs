//! Finds the sequence that a column's texts belong to, if there is one.

use super::place::{Place, is_among};
use super::{calendar, quantities, scales};
use crate::column::Column;
use notebook::natural::{folded, key};
use std::collections::BTreeMap;

/// The sequence is chosen by this many of the texts.
const SAMPLE: usize = 300;
/// Scales and names of months have no more values than this.
const FEW: usize = 40;
const LONGEST: usize = 60;
/// Answers that stand outside any scale.
const ASIDES: &str = "other|others|unknown|n/a|na|none|missing|(missing)|total|all|don't \
     know|don’t know|dont know|do not know|not sure|unsure|no opinion|no answer|not \
     applicable|not stated|refused|prefer not to say|prefer not to answer|pending|-|?|";

/// Whether an answer stands outside any scale, as "Don't know" does.
pub fn is_aside(text: &str) -> bool {
    let text = folded(text.trim());
    let is_one = |text: &str| ASIDES.split('|').any(|aside| aside == text.trim());
    text.ends_with("(n/a)") || is_one(&text) || text.split('/').all(is_one)
}

type Reader = fn(&str) -> Vec<Place>;

const OF_WORDS: [Reader; 2] = [
    |text| Vec::from_iter(calendar::weekday(text)),
    scales::places,
];
const OF_ANY: [Reader; 7] = [
    |text| Vec::from_iter(calendar::month(text)),
    |text| Vec::from_iter(calendar::month_first(text)),
    |text| Vec::from_iter(calendar::day_first(text)),
    |text| Vec::from_iter(calendar::time(text)),
    |text| Vec::from_iter(calendar::duration(text)),
    |text| Vec::from_iter(quantities::with_multiples(text)),
    |text| Vec::from_iter(quantities::with_metres(text)),
];
const QUANTITIES: usize = 2;

/// Months, weekdays, a rating scale, ranges or the like.
pub struct Sequence {
    read: Reader,
    family: String,
    /// Whether it counts in ranges, below which "None" belongs.
    has_ranges: bool,
}

impl Sequence {
    /// The one that takes in the most of these distinct texts, if it takes in nearly all.
    pub fn of(texts: &[&str]) -> Option<Self> {
        let sample: Vec<String> = texts
            .iter()
            .step_by(texts.len() / SAMPLE + 1)
            .map(|text| folded(text.trim()))
            .collect();
        let of_words = if texts.len() <= FEW {
            &OF_WORDS[..]
        } else {
            &[]
        };
        let of_any = &OF_ANY[..OF_ANY.len()
            - if quantities::are_dotted_codes(texts) {
                QUANTITIES
            } else {
                0
            }];
        let (mut best, mut most) = (None, 1);
        for read in of_words.iter().chain(of_any).copied() {
            let mut sizes = BTreeMap::<String, usize>::new();
            for place in sample
                .iter()
                .filter(|text| text.len() <= LONGEST)
                .flat_map(|text| read(text))
            {
                *sizes.entry(place.family).or_default() += 1;
            }
            if let Some((family, size)) = sizes.into_iter().max_by_key(|(_, size)| *size)
                && size > most
            {
                (best, most) = (
                    Some(Self {
                        read,
                        family,
                        has_ranges: false,
                    }),
                    size,
                );
            }
        }
        let mut best = best?;
        // Codes and addresses need no more than their keys, and there can be millions of them.
        if texts.len() > SAMPLE
            && texts
                .iter()
                .all(|text| text.starts_with(char::is_alphabetic))
            && best.agrees_with_keys(&sample)
        {
            return None;
        }
        best.has_ranges = sample
            .iter()
            .filter_map(|text| best.place(text))
            .any(|place| place.start != place.end);
        let is_stranger = |text: &&String| best.place(text).is_none() && !is_aside(text);
        // Words among numbers can go last. Other strangers show that this is no sequence.
        let has_digits = |text: &String| text.contains(|c: char| c.is_ascii_digit());
        let of_numbers = sample.iter().filter(|text| has_digits(text)).count() >= most;
        let doubt = |text: &String| {
            if best.family.is_empty() || (of_numbers && !has_digits(text)) {
                1
            } else {
                4
            }
        };
        // M and S are as often married and single.
        let are_two_letters = most == 2
            && sample
                .iter()
                .all(|text| text.chars().count() <= 2 && text.starts_with(char::is_alphabetic));
        (sample.iter().filter(is_stranger).map(doubt).sum::<usize>() <= most && !are_two_letters)
            .then_some(best)
    }

    fn agrees_with_keys(&self, texts: &[String]) -> bool {
        let mut by_key = Vec::from_iter(texts);
        by_key.sort_by_cached_key(|text| key(text));
        by_key
            .into_iter()
            .filter_map(|text| self.place(text))
            .is_sorted_by(|a, b| a.order(b).is_le())
    }

    fn place(&self, text: &str) -> Option<Place> {
        let text = folded(text.trim());
        if self.has_ranges && is_among(&text, "none zero never") {
            return Some(Place::at(&self.family, f64::NEG_INFINITY));
        }
        let places = (self.read)(&text);
        places.into_iter().find(|place| place.family == self.family)
    }

    /// Whether it is a rating scale in words.
    pub fn is_rating(&self) -> bool {
        scales::is_scale(&self.family)
    }

    /// In a scale that runs from against to for, how far a text is for. The middle is 0.
    pub fn leaning(&self, text: &str) -> Option<f64> {
        Some(
            self.place(text)
                .filter(|_| scales::has_two_sides(&self.family))?
                .start,
        )
    }

    /// How one text stands to another. `None` unless both have a place.
    pub fn compare(&self, a: &str, b: &str) -> Option<std::cmp::Ordering> {
        Some(self.place(a)?.order(&self.place(b)?))
    }
}

/// The positions of distinct texts in a person's order, and how many of the first are in a
/// sequence.
fn sorted(texts: &[&str]) -> (Vec<usize>, usize) {
    let sequence = Sequence::of(texts);
    let (mut placed, mut others) = (vec![], vec![]);
    for (at, text) in texts.iter().enumerate() {
        match sequence.as_ref().and_then(|sequence| sequence.place(text)) {
            Some(place) => placed.push((place, at)),
            None => others.push((key(text), at)),
        }
    }
    placed.sort_unstable_by(|(a, a_at), (b, b_at)| {
        a.order(b).then_with(|| texts[*a_at].cmp(texts[*b_at]))
    });
    others.sort_unstable_by(|(a, a_at), (b, b_at)| {
        a.cmp(b).then_with(|| texts[*a_at].cmp(texts[*b_at]))
    });
    let count = placed.len();
    let order = placed
        .into_iter()
        .map(|(_, at)| at)
        .chain(others.into_iter().map(|(_, at)| at));
    (order.collect(), count)
}

/// Distinct texts in a person's order: those that form a sequence, and then the others.
pub fn in_order<'a>(texts: &[&'a str]) -> (Vec<&'a str>, Vec<&'a str>) {
    let (order, placed) = sorted(texts);
    let mut all: Vec<&str> = order.into_iter().map(|at| texts[at]).collect();
    let others = all.split_off(placed);
    (all, others)
}

/// Each row's place in a person's order, or `u64::MAX` if it is missing. What is outside a sequence
/// comes after it in both directions.
pub fn ranks(column: &Column, descending: bool) -> Vec<u64> {
    let (distinct, rows) = column.distinct_texts();
    let (codes, dictionary) = distinct.codes();
    let texts: Vec<&str> = codes
        .iter()
        .filter_map(|code| dictionary.get(*code))
        .collect();
    let (mut order, placed) = sorted(&texts);
    if descending {
        order[..if placed > 0 { placed } else { texts.len() }].reverse();
    }
    // Missing is the first of the distinct values, if it is one.
    let (mut ranks, first) = (vec![u64::MAX; codes.len()], codes.len() - texts.len());
    for (at, rank) in order.into_iter().zip(0..) {
        ranks[first + at] = rank;
    }
    stats::pick(&ranks, &rows)
}
