//! A list of groups of settings.

use super::{Scope, Slot, view};
use crate::ui::widgets::{Icon, icon, icon_button};
use leptos::prelude::*;
use notebook::field::Field;
use notebook::{Settings, starter};

impl Slot {
    pub(super) fn records(self, fields: Vec<Field>) -> AnyView {
        let fields = StoredValue::new(fields);
        let key = self.field.read_value().key;
        let length = Memo::new(move |_| self.list().len());
        let row = move |at: usize| {
            let remove = move |_| self.remove(at);
            view! { <div class="record">{Scope { record: Some((key, at)), fields, ..self.scope }.view(false)} {icon_button(Icon::Close, "Remove", remove)}</div> }
        };
        let add = move |_| {
            let mut record = Settings::new();
            untrack(|| starter::fill(&fields.read_value(), &mut record, &self.scope.candidates(), &mut None));
            self.append(vec![record.into()]);
        };
        let hint =
            move || (length.get() == 0).then(|| view! { <span class="quiet">{self.field.read_value().hint}</span> });
        view! {
            <fieldset class="records" class:pairs=move || { fields.read_value().len() == 2 && length.get() > 5 }>
                <legend>{self.label()}</legend>
                <For each=move || 0..length.get() key=|at| *at children=row />
                <div class="row"><button class="small" aria-label=format!("Add to {}", self.label()) on:click=add>{icon(Icon::Add)} "Add"</button> {hint}</div>
            </fieldset>
        }
        .into_any()
    }
}
