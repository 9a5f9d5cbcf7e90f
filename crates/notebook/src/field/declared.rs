//! A field as constant data. Building each by calls took 25 kB in every download.

use crate::field::form::{Control, Field, Options, Owner, Usual};
use crate::schema::Accepts;

/// A call of the [`Field`] method of the same name.
#[expect(non_camel_case_types, reason = "declarations spell these as calls")]
pub(crate) enum Modifier {
    shown_as(Control),
    column(Accepts),
    only(Accepts),
    owned_by(Owner),
    optional(),
    advanced(),
    style(),
    on_a_new_line(),
    at_hand(),
    weights(),
    fixed(),
    hint(&'static str),
    range(f64, f64),
    when(&'static str, &'static [&'static str]),
    when_set(&'static str),
    beside_dates(&'static [&'static str]),
    values_of(&'static str),
    usually(Usual),
    called(Options),
}

pub(crate) struct Declared {
    pub key: &'static str,
    pub label: &'static str,
    pub default: &'static str,
    pub control: fn() -> Control,
    pub modifiers: &'static [Modifier],
}

fn modified(field: Field, modifier: &Modifier) -> Field {
    match *modifier {
        Modifier::shown_as(ref control) => field.shown_as(control.clone()),
        Modifier::column(accepts) => field.column(accepts),
        Modifier::only(accepts) => field.only(accepts),
        Modifier::owned_by(owner) => field.owned_by(owner),
        Modifier::optional() => field.optional(),
        Modifier::advanced() => field.advanced(),
        Modifier::style() => field.style(),
        Modifier::on_a_new_line() => field.on_a_new_line(),
        Modifier::at_hand() => field.at_hand(),
        Modifier::weights() => field.weights(),
        Modifier::fixed() => field.fixed(),
        Modifier::hint(hint) => field.hint(hint),
        Modifier::range(least, most) => field.range(least, most),
        Modifier::when(key, values) => field.when(key, values),
        Modifier::when_set(key) => field.when_set(key),
        Modifier::beside_dates(keys) => field.beside_dates(keys),
        Modifier::values_of(key) => field.values_of(key),
        Modifier::usually(usual) => field.usually(usual),
        Modifier::called(aliases) => field.called(aliases),
    }
}

#[inline(never)]
pub(crate) fn fields(all: &[Declared]) -> Vec<Field> {
    let field = |each: &Declared| {
        let plain = Field::new(each.key, each.label, each.default, (each.control)());
        each.modifiers.iter().fold(plain, modified)
    };
    all.iter().map(field).collect()
}
