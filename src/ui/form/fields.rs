//! A list of fields, each with the control that it declares.

use super::boxes::{FileBox, FilesBox, Fixed, NumberBox, Slider, TextBox};
use super::code::CodeBox;
use super::columns::{OneColumn, SeveralColumns};
use super::following::Following;
use super::items::Items;
use super::order::Order;
use super::pickers::{Flag, Labelled, Select, Ticks, earlier_cells};
use super::slot::{Scope, Slot};
use crate::state::Shared;
use leptos::prelude::*;
use notebook::controls::followed_by;
use notebook::field::{Control, Field};
use notebook::starter;

/// The control of any field but a list of records, which do not nest.
pub fn plain_control(place: Slot) -> AnyView {
    let select = |options| view! { <Select place options /> }.into_any();
    let this = place.scope.this;
    match place.field.get_value().control {
        Control::Items | Control::Columns if place.field.read_value().is_fixed => ().into_any(),
        _ if place.field.read_value().is_fixed => view! { <Fixed place /> }.into_any(),
        Control::Text => view! { <TextBox place /> }.into_any(),
        Control::Number => view! { <NumberBox place /> }.into_any(),
        Control::Slider => view! { <Slider place /> }.into_any(),
        Control::Flag => view! { <Flag place /> }.into_any(),
        Control::Choice(options) => select(Signal::stored(
            options
                .iter()
                .map(|&(id, label)| Labelled::new(id, label))
                .collect(),
        )),
        Control::Choices(options) => view! { <Ticks place options /> }.into_any(),
        Control::Column => view! { <OneColumn place /> }.into_any(),
        Control::Columns => view! { <SeveralColumns place /> }.into_any(),
        Control::Items => view! { <Items place /> }.into_any(),
        Control::Order => view! { <Order place /> }.into_any(),
        Control::Markdown | Control::Formula | Control::Sql => {
            view! { <CodeBox place /> }.into_any()
        }
        Control::Table => select(earlier_cells(this, |cell| cell.gives_table(), "Choose…")),
        Control::Model => select(earlier_cells(this, |cell| cell.step == "model", "Choose…")),
        Control::File => view! { <FileBox place /> }.into_any(),
        Control::Files => view! { <FilesBox place /> }.into_any(),
        Control::Records(_) => unreachable!("records do not nest"),
    }
}

/// The usual fields, or with `advanced` the others: those of the Style tab, or the rest.
#[component]
pub fn Fields(
    scope: Scope,
    control: fn(Slot) -> AnyView,
    #[prop(optional)] advanced: bool,
    #[prop(optional)] style: bool,
) -> impl IntoView {
    let fields =
        scope.fields.get_value().into_iter().filter(|field| {
            field.advanced == advanced && field.is_style == style && !field.is_at_hand
        });
    fields
        .map(|field| view! { <OneField scope field control /> })
        .collect_view()
}

/// A source hides the settings that are for other kinds of file, unless they have been set.
fn is_heeded(place: Slot) -> bool {
    let (this, key) = (place.scope.this, place.field.read_value().key);
    let is_idle = |result: &Shared| result.reading().is_some_and(|reading| !reading.heeds(key));
    place.scope.record.is_some()
        || this.cell.read().settings.contains_key(key)
        || !this.result.read().as_ref().is_some_and(is_idle)
}

/// A field about dates shows once one is chosen.
fn has_its_date(place: Slot) -> bool {
    let keys = place.field.read_value().for_dates;
    keys.is_empty()
        || starter::names_a_date(&place.scope.settings(), keys, &place.scope.candidates())
}

#[component]
fn OneField(scope: Scope, field: Field, control: fn(Slot) -> AnyView) -> impl IntoView {
    let line_break = if field.starts_line {
        Some(view! { <div class="line-break"></div> })
    } else {
        None
    };
    let place = scope.slot(field);
    // The control is drawn again when its label changes.
    let shown_label = Memo::new(move |_| {
        let is_shown = place
            .field
            .read_value()
            .is_shown(&scope.fields.read_value(), &scope.settings());
        if is_shown && is_heeded(place) && has_its_date(place) {
            Some(place.label())
        } else {
            None
        }
    });
    let followed = Memo::new(move |_| {
        followed_by(&scope.settings(), place.field.read_value().key).map(String::from)
    });
    (line_break, move || {
        shown_label.get().map(|_| match followed.get() {
            Some(id) => view! { <Following place id /> }.into_any(),
            None => untrack(|| control(place)),
        })
    })
}
