//! Columns end to end.

use crate::column::{Column, NO_ROW};
use crate::interner::Interner;
use notebook::Kind;
use polars_buffer::Buffer;
use std::rc::Rc;

fn joined<T: Copy>(parts: &[Column], values: fn(&Column) -> Buffer<T>) -> Vec<T> {
    let mut all = Vec::with_capacity(parts.iter().map(Column::len).sum());
    for part in parts {
        all.extend_from_slice(&values(part));
    }
    all
}

/// Adds a column's texts to `all`, as codes of another dictionary.
pub(crate) fn recode(column: &Column, interner: &mut Interner, all: &mut Vec<u32>) {
    let ((codes, dictionary), mut recoded) = (column.codes(), vec![0]);
    // A few rows of a large dictionary bring only their own texts.
    if dictionary.ordered || dictionary.codes() < 4 * codes.len() {
        recoded.extend(dictionary.texts().map(|text| interner.code(text)));
    }
    recoded.resize(dictionary.codes(), NO_ROW);
    all.extend(codes.iter().map(|code| {
        let new = &mut recoded[*code as usize];
        if *new == NO_ROW {
            *new = interner.code_or_missing(dictionary.get(*code));
        }
        *new
    }));
}

fn texts(parts: &[Column]) -> Column {
    let filled = || {
        parts
            .iter()
            .filter_map(Column::dictionary)
            .filter(|texts| texts.codes() > 1)
    };
    if let Some(shared) = filled()
        .next()
        .filter(|first| filled().all(|other| Rc::ptr_eq(first, other)))
    {
        return Column::of_codes(joined(parts, Column::text_codes), shared.clone());
    }
    let mut interner = Interner::default();
    let mut all = Vec::with_capacity(parts.iter().map(Column::len).sum());
    for part in parts {
        recode(part, &mut interner, &mut all);
    }
    // An order survives if the other parts bring no new value.
    let codes = interner.dictionary.codes();
    interner.dictionary.ordered = filled()
        .next()
        .is_some_and(|first| first.ordered && first.codes() == codes);
    Column::of_codes(all, interner.dictionary)
}

impl Column {
    /// Columns of one kind, end to end. They keep the details that all of them have.
    pub fn stacked(parts: &[Self]) -> Self {
        let mut stacked = match parts[0].kind {
            Kind::Number => Self::of_numbers(joined(parts, Self::floats)),
            Kind::Text => texts(parts),
            Kind::Integer if parts.iter().any(Self::has_stand_ins) => {
                Self::of_integers(&parts.iter().flat_map(Self::integers).collect::<Vec<_>>())
            }
            kind => Self::of_wholes(kind, joined(parts, Self::wholes)),
        };
        stacked.places = parts
            .iter()
            .try_fold(0, |most, part| Some(part.places?.max(most)));
        if parts.iter().all(|part| part.details == parts[0].details) {
            stacked.details.clone_from(&parts[0].details);
        }
        stacked
    }
}
