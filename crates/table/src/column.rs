//! A column: values in a polars array, seen through a selection of rows.

mod making;
mod picking;

use crate::dictionary::Dictionary;
use crate::lift::Lift;
use crate::traits::{Origin, Parent, Reach, Traits};
use crate::value::Value;
use notebook::clock::SECONDS_IN_A_DAY;
use notebook::details::Details;
use notebook::sorting::arrange;
use notebook::{ColumnInfo, Kind, decimal};
use polars_buffer::Buffer;
use polars_core::prelude::{
    ChunkTake, ChunkedArray, Float64Chunked, Int64Chunked, PolarsNumericType, UInt32Chunked,
};
use std::rc::Rc;

/// Missing, among whole values. Among numbers it is NaN, and among text codes 0.
pub const NO_WHOLE: i64 = i64::MIN;
/// Stands for no row in a list of rows.
pub const NO_ROW: u32 = u32::MAX;

#[derive(Clone)]
enum Store {
    /// Integers, booleans, days or microseconds.
    Wholes(Int64Chunked),
    Numbers(Float64Chunked),
    Texts(UInt32Chunked, Rc<Dictionary>),
}

/// A named list of values of one type. Copies share their memory.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub kind: Kind,
    store: Store,
    selection: Option<Buffer<u32>>,
    pub traits: Traits,
    pub details: Details,
    pub(crate) lift: Option<Lift>,
    /// See [`Self::places`]. Only what keeps the values keeps it.
    pub(crate) places: Option<u8>,
}

fn selected<T: PolarsNumericType>(
    array: &ChunkedArray<T>,
    selection: Option<&Buffer<u32>>,
) -> Buffer<T::Native>
where
    ChunkedArray<T>: ChunkTake<[u32]>,
{
    match selection {
        Some(rows) => array
            .take(rows.as_slice())
            .expect("selected rows exist")
            .downcast_as_array()
            .values()
            .clone(),
        None => array.downcast_as_array().values().clone(),
    }
}

/// Spare capacity is given back, so that a buffer's length is what it holds.
fn array_of<T: PolarsNumericType>(mut values: Vec<T::Native>) -> ChunkedArray<T> {
    values.shrink_to_fit();
    ChunkedArray::from_vec("".into(), values)
}

fn stored<T: PolarsNumericType>(array: &ChunkedArray<T>) -> &[T::Native] {
    array.downcast_as_array().values()
}

impl Column {
    fn new(kind: Kind, store: Store) -> Self {
        Self {
            name: String::new(),
            kind,
            store,
            selection: None,
            traits: Traits::default(),
            details: Details::default(),
            lift: None,
            places: None,
        }
    }

    /// The same under another name.
    pub fn named(self, name: &str) -> Self {
        Self {
            name: name.into(),
            ..self
        }
    }

    /// Records the columns that it was worked out from, and forgets its other traits.
    pub fn made_from<'a>(mut self, columns: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut parents: Vec<Parent> = vec![];
        for column in columns {
            parents.extend(column.traits.origin.parents());
        }
        arrange(&mut parents, Ord::cmp);
        parents.dedup();
        self.traits = Traits {
            origin: Origin::Made(parents),
            ..Traits::default()
        };
        self
    }

    /// Records which rows of its parents it depends on.
    pub fn reaching(mut self, reach: Reach) -> Self {
        let parents = self.traits.origin.parents().iter();
        self.traits.origin =
            Origin::Made(parents.map(|parent| Parent { reach, ..*parent }).collect());
        self
    }

    /// Adds parents by which its values were grouped, ordered or looked up.
    pub fn keyed_by<'a>(mut self, keys: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut parents = self.traits.origin.parents().to_vec();
        for parent in keys.into_iter().flat_map(|key| key.traits.origin.parents()) {
            parents.push(Parent {
                reach: Reach::Key,
                ..*parent
            });
        }
        self.traits.origin = Origin::Made(parents);
        self
    }

    /// Takes the name of the column that it stands in for, and is made from that.
    pub fn replacing(self, old: &Self) -> Self {
        self.named(&old.name).made_from([old])
    }

    /// Records that its numbers are exact decimals, as a file declared them.
    pub fn mark_as_decimals(&mut self) {
        if self.kind == Kind::Number {
            let values = self.floats();
            self.places = (0..=9).find(|places| decimal::have_places(&values, (*places).into()));
        }
    }

    /// The most places that its numbers have, if they are exact decimals.
    pub fn places(&self) -> Option<u8> {
        self.places
    }

    /// Its name and type.
    pub fn info(&self) -> ColumnInfo {
        ColumnInfo {
            name: self.name.clone(),
            kind: self.kind,
        }
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        match (&self.selection, &self.store) {
            (Some(rows), _) => rows.len(),
            (_, Store::Wholes(array)) => array.len(),
            (_, Store::Numbers(array)) => array.len(),
            (_, Store::Texts(array, _)) => array.len(),
        }
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One row's value.
    #[inline]
    pub fn get(&self, row: usize) -> Value<'_> {
        let row = self
            .selection
            .as_ref()
            .map_or(row, |rows| rows[row] as usize);
        match &self.store {
            Store::Numbers(array) => Some(stored(array)[row])
                .filter(|value| !value.is_nan())
                .map_or(Value::Missing, Value::Number),
            Store::Texts(array, dictionary) => dictionary
                .get(stored(array)[row])
                .map_or(Value::Missing, Value::Text),
            Store::Wholes(array) => match (stored(array)[row], self.kind) {
                (NO_WHOLE, _) => Value::Missing,
                (value, Kind::Boolean) => Value::Boolean(value == 1),
                (value, Kind::Date) => Value::Date(value),
                (value, Kind::Datetime) => Value::Datetime(value),
                (value, Kind::Time) => Value::Time(value),
                (value, Kind::Duration) => Value::Duration(value),
                (value, _) => Value::Integer(self.lift.map_or(value, |lift| lift.value(value))),
            },
        }
    }

    /// One row's value as a table shows it. Missing is empty.
    pub fn shown(&self, row: usize) -> String {
        self.details.shown(self.kind, &self.get(row).to_string())
    }

    /// Every row's value. For a long column the typed buffers are much quicker.
    pub fn values(&self) -> impl Iterator<Item = Value<'_>> {
        (0..self.len()).map(|row| self.get(row))
    }

    /// The values of a column that is neither numbers nor text.
    pub fn wholes(&self) -> Buffer<i64> {
        let Store::Wholes(array) = &self.store else {
            unreachable!("{} has no whole values", self.kind)
        };
        selected(array, self.selection.as_ref())
    }

    /// Whether [`Self::wholes`] has stand-ins, which sort and group as the values do. Only a column
    /// with [`i64::MIN`] in it has them.
    pub fn has_stand_ins(&self) -> bool {
        self.lift.is_some()
    }

    /// The true values of whole numbers or booleans, even if there are stand-ins.
    pub fn integers(&self) -> Vec<Option<i64>> {
        let value = |stored: &i64| self.lift.map_or(*stored, |lift| lift.value(*stored));
        let present = |stored: &i64| (*stored != NO_WHOLE).then(|| value(stored));
        self.wholes().iter().map(present).collect()
    }

    /// Any column but text, as numbers. Dates are seconds since 1970, and times and durations are
    /// seconds.
    pub fn floats(&self) -> Buffer<f64> {
        if let Store::Numbers(array) = &self.store {
            return selected(array, self.selection.as_ref());
        }
        let (times, over) = match self.kind {
            Kind::Date => (SECONDS_IN_A_DAY, 1.0),
            Kind::Datetime | Kind::Time | Kind::Duration => (1.0, 1e6),
            _ => {
                return self
                    .wholes()
                    .iter()
                    .map(|value| {
                        if *value == NO_WHOLE {
                            f64::NAN
                        } else {
                            *value as f64
                        }
                    })
                    .collect();
            }
        };
        self.wholes()
            .iter()
            .map(|value| {
                if *value == NO_WHOLE {
                    f64::NAN
                } else {
                    *value as f64 * times / over
                }
            })
            .collect()
    }

    /// A text column's codes, and the dictionary that they point into.
    pub fn codes(&self) -> (Buffer<u32>, &Rc<Dictionary>) {
        let Store::Texts(array, dictionary) = &self.store else {
            unreachable!("{} has no text", self.kind)
        };
        (selected(array, self.selection.as_ref()), dictionary)
    }

    /// Each row's code, in a text column. That of a missing value is 0.
    pub fn text_codes(&self) -> Buffer<u32> {
        let (codes, _) = self.codes();
        codes
    }

    /// The dictionary of a text column.
    pub fn texts(&self) -> &Dictionary {
        self.dictionary().expect("it is a text column")
    }

    /// `None` unless it is text.
    pub fn dictionary(&self) -> Option<&Rc<Dictionary>> {
        if let Store::Texts(_, dictionary) = &self.store {
            Some(dictionary)
        } else {
            None
        }
    }

    /// Whether it is text with an order of its own, as bins are.
    pub fn is_ordered(&self) -> bool {
        self.dictionary()
            .is_some_and(|dictionary| dictionary.ordered)
    }

    /// Each text that some row has, once, and each row's place among them. Missing is one of them
    /// if it occurs. The dictionary may hold more, from rows that are gone.
    pub fn distinct_texts(&self) -> (Self, Buffer<u32>) {
        let (codes, dictionary) = self.codes();
        let mut places = vec![NO_ROW; dictionary.codes()];
        for code in codes.iter() {
            places[*code as usize] = 0;
        }
        let mut used = vec![];
        for (place, code) in places.iter_mut().zip(0..).filter(|(place, _)| **place == 0) {
            *place = used.len() as u32;
            used.push(code);
        }
        let texts = Self::of_codes(used, dictionary.clone()).named(&self.name);
        (texts, stats::pick(&places, &codes).into())
    }

    /// The texts that some row has, in the dictionary's order. None, unless it is a text column.
    pub fn present_texts(&self) -> Vec<&str> {
        let Some(dictionary) = self.dictionary() else {
            return vec![];
        };
        let mut is_used = vec![false; dictionary.codes()];
        for code in self.text_codes().iter() {
            is_used[*code as usize] = true;
        }
        let all = dictionary.texts().zip(&is_used[1..]);
        all.filter(|(_, is_used)| **is_used)
            .map(|(text, _)| text)
            .collect()
    }

    /// Rewrites each distinct text once.
    pub fn map_texts<S: AsRef<str>>(&self, change: impl FnMut(&str) -> Option<S>) -> Self {
        let (codes, dictionary) = self.codes();
        Self::of_texts([None].into_iter().chain(dictionary.texts().map(change)))
            .take(codes)
            .dense()
    }

    /// For each row, whether it has no value.
    pub fn is_missing(&self) -> Vec<bool> {
        match self.kind {
            Kind::Number => self.floats().iter().map(|value| value.is_nan()).collect(),
            Kind::Text => self.text_codes().iter().map(|code| *code == 0).collect(),
            _ => self
                .wholes()
                .iter()
                .map(|value| *value == NO_WHOLE)
                .collect(),
        }
    }

    /// The number of rows with no value.
    pub fn missing_count(&self) -> usize {
        self.is_missing()
            .into_iter()
            .filter(|missing| *missing)
            .count()
    }

    pub(crate) fn allocations(&self) -> Vec<(usize, usize)> {
        fn of<T>(values: &[T]) -> (usize, usize) {
            (values.as_ptr() as usize, size_of_val(values))
        }
        let mut all = match &self.store {
            Store::Wholes(array) => vec![of(stored(array))],
            Store::Numbers(array) => vec![of(stored(array))],
            Store::Texts(array, dictionary) => {
                vec![
                    of(stored(array)),
                    (Rc::as_ptr(dictionary) as usize, dictionary.bytes()),
                ]
            }
        };
        all.extend(self.selection.as_deref().map(of));
        all.extend(self.traits.apart.as_ref().map(|apart| of(&apart.keys)));
        all
    }
}

/// Equal in type and values.
impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.values().eq(other.values())
    }
}

impl std::fmt::Debug for Column {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{:?} {} {:?}",
            self.name,
            self.kind,
            self.values().take(20).collect::<Vec<_>>()
        )
    }
}
