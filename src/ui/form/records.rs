//! A list of groups of settings.

use super::fields::{Fields, plain_control};
use super::slot::{Record, Scope, Slot};
use crate::ui::icons::{Icon, IconButton, Picture};
use leptos::prelude::*;
use notebook::field::Field;
use notebook::{Settings, starter};

/// More pairs than this stand side by side.
const MOST_STACKED: usize = 5;

#[component]
pub fn Records(place: Slot, fields: Vec<Field>) -> impl IntoView {
    let are_pairs = fields.len() == 2;
    let (fields, list) = (StoredValue::new(fields), place.field.read_value().key);
    let length = Memo::new(move |_| place.list().len());
    let is_side_by_side = move || are_pairs && length.get() > MOST_STACKED;
    let row = move |at: usize| {
        let scope = Scope {
            record: Some(Record { list, at }),
            fields,
            ..place.scope
        };
        view! {
            <div class="record">
                <Fields scope control=plain_control />
                <IconButton
                    picture=Picture::Close
                    label="Remove"
                    action=move |_| place.remove(at)
                />
            </div>
        }
    };
    let add = move |_| {
        let mut record = Settings::new();
        untrack(|| {
            starter::fill(
                &fields.read_value(),
                &mut record,
                &place.scope.candidates(),
                &mut None,
            )
        });
        place.append(vec![record.into()]);
    };
    view! {
        <fieldset class="records" class:pairs=is_side_by_side>
            <legend>{place.label()}</legend>
            <For each=move || 0..length.get() key=|at| *at children=row />
            <div class="row">
                <button
                    class="small"
                    hidden=place.field.read_value().is_fixed
                    aria-label=format!("Add to {}", place.label())
                    on:click=add
                >
                    <Icon picture=Picture::Add />
                    "Add"
                </button>
                <Show when=move || length.get() == 0>
                    <span class="quiet">{place.hint()}</span>
                </Show>
            </div>
        </fieldset>
    }
}
