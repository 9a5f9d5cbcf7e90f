//! The one renderer that draws every step's form from its declared fields.

mod boxes;
mod code;
mod columns;
mod completion;
mod fields;
mod first_lines;
mod following;
mod items;
mod order;
mod pickers;
mod records;
mod slot;
mod suggest;

pub use boxes::Captioned;
pub use following::offer_controls;
pub use pickers::{Labelled, Picker, Tick, toggled};

use super::this_cell::ThisCell;
use super::widgets::{Tabs, current_tab};
use fields::{Fields, plain_control};
use first_lines::FirstLinesGrid;
use following::LetReaders;
use leptos::prelude::*;
use notebook::field::{Control, Field};
use notebook::format::shortened;
use notebook::steps::{Role, Spec, spec};
use pickers::{Buttons, earlier_cells};
use records::Records;
use slot::{Scope, Slot};

const STYLE: &str = "Style";

fn control(place: Slot) -> AnyView {
    match place.field.get_value().control {
        Control::Records(fields) => view! { <Records place fields /> }.into_any(),
        _ => plain_control(place),
    }
}

#[component]
pub fn Form(spec: &'static Spec) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let scope = Scope::new(this, (spec.fields)());
    let has_more = scope
        .fields
        .read_value()
        .iter()
        .any(|field| field.advanced && !field.is_style);
    let has_style = scope.fields.read_value().iter().any(|field| field.is_style);
    let (tabs, picked) = (
        Memo::new(|_| vec!["Data".into(), STYLE.into()]),
        RwSignal::default(),
    );
    let current = current_tab(tabs, picked);
    let shows_style = move || *current.read() == STYLE;
    let has_input = matches!(spec.role, Role::Flow | Role::Branch) && spec.id != "what_if";
    view! {
        <div class="form">
            <p class="help">{move || this.cell.read().help()}</p>
            <Show when=move || has_style>
                <Tabs tabs current picked />
            </Show>
            <div class="fields" hidden=shows_style>
                <Fields scope control />
            </div>
            <Show when=shows_style>
                <div class="fields style">
                    <Fields scope control advanced=true style=true />
                </div>
            </Show>
            <Show when=move || spec.id == "filter">
                <LetReaders />
            </Show>
            <Show when=move || spec.role == Role::Source>
                <FirstLinesGrid />
            </Show>
            <Show when=move || has_more>
                <details hidden=shows_style>
                    <summary>"More options"</summary>
                    <div class="fields">
                        <Fields scope control advanced=true />
                    </div>
                </details>
            </Show>
            <Show when=move || has_input>
                <InputPicker />
            </Show>
        </div>
    }
}

#[component]
fn InputPicker() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let earlier = earlier_cells(this, |cell| cell.gives_table(), "The table from above");
    let options = Signal::derive(move || {
        let (app, id, mut options) = (this.editor.app, this.id(), earlier.get());
        if let Some(heading) = app.unexpected_input(&id, "") {
            options[0] = Labelled::new("", &format!("The main table: {}", shortened(&heading, 40)));
        }
        options
    });
    let value = Signal::derive(move || this.cell.read().input.clone());
    let choose = move |input: String| crate::adding::change_input(this.editor, &this.id(), &input);
    view! { <Picker label="Input" options value choose /> }
}

/// One of a cell's fields, outside its form.
#[component]
pub fn LoneField(key: &'static str) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let fields = (spec(&this.cell.read().step)?.fields)();
    let field = fields.iter().find(|field| field.key == key)?.clone();
    Some(control(Scope::new(this, fields).slot(field)))
}

/// The choices that stand above a result, each as a row of buttons.
#[component]
pub fn AtHand() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let fields = (spec(&this.cell.read().step)?.fields)();
    let scope = Scope::new(this, fields.clone());
    let buttons = |field: Field| match field.control {
        Control::Choice(options) if field.is_at_hand => {
            Some(view! { <Buttons place=scope.slot(field) options /> })
        }
        _ => None,
    };
    Some(fields.into_iter().filter_map(buttons).collect_view())
}
