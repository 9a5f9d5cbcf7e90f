//! Columns as plain data, to keep a fitted step or to hand a table to another part.

use crate::column::Column;
use crate::dictionary::Dictionary;
use crate::lift::Lift;
use crate::traits::Traits;
use notebook::Kind;
use notebook::details::Details;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
enum Values<'a> {
    Wholes(Cow<'a, [i64]>),
    Numbers(Cow<'a, [f64]>),
    Texts(Cow<'a, [u32]>, Rc<Dictionary>),
}

#[derive(Serialize, Deserialize)]
struct Plain<'a> {
    name: Cow<'a, str>,
    kind: Kind,
    traits: Cow<'a, Traits>,
    details: Cow<'a, Details>,
    values: Values<'a>,
    lift: Option<Lift>,
    #[serde(default)]
    places: Option<u8>,
}

impl Column {
    /// For another part of the same build. It is here so that it is compiled for speed.
    pub fn to_bytes(&self) -> Vec<u8> {
        bincode::serialize(self).expect("it is plain data")
    }

    /// Undoes [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bincode::deserialize(bytes).expect("both sides are of one build")
    }
}

impl Serialize for Column {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let write = |values: Values| {
            let (name, traits) = (Cow::from(&self.name), Cow::Borrowed(&self.traits));
            Plain {
                name,
                kind: self.kind,
                traits,
                details: Cow::Borrowed(&self.details),
                values,
                lift: self.lift,
                places: self.places,
            }
            .serialize(serializer)
        };
        match self.kind {
            Kind::Number => write(Values::Numbers(self.floats().as_slice().into())),
            Kind::Text => {
                let (codes, dictionary) = self.codes();
                write(Values::Texts(codes.as_slice().into(), dictionary.clone()))
            }
            _ => write(Values::Wholes(self.wholes().as_slice().into())),
        }
    }
}

impl<'de> Deserialize<'de> for Column {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let plain = Plain::deserialize(deserializer)?;
        let mut column = match plain.values {
            Values::Wholes(values) => Self::of_wholes(plain.kind, values.into_owned()),
            Values::Numbers(values) => Self::of_numbers(values.into_owned()),
            Values::Texts(codes, dictionary) => Self::of_codes(codes.into_owned(), dictionary),
        };
        column.name = plain.name.into_owned();
        column.traits = plain.traits.into_owned();
        (column.lift, column.places) = (plain.lift, plain.places);
        column.details = plain.details.into_owned();
        Ok(column)
    }
}
