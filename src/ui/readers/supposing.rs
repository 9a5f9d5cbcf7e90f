//! A what-if's values, for readers to change.

use crate::ui::form::{Captioned, Labelled, Picker};
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::field::plain_text;
use notebook::protocol::{Answer, Question};
use notebook::result::Decisions;
use notebook::{Cell, ColumnInfo, Json, Kind, json};

/// If the author has named no column, readers get so many of the model's.
const MOST_ASKED: usize = 12;

fn records(cell: &Cell) -> Vec<Json> {
    cell.settings
        .get("values")
        .and_then(Json::as_array)
        .cloned()
        .unwrap_or_default()
}

#[component]
pub fn Suppositions() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let named = StoredValue::new(untrack(|| records(&this.cell.read())));
    let columns = Memo::new(move |_| {
        let result = this.editor.app.good_result(&this.id());
        let mut all = result
            .map(|result| result.own_columns.clone())
            .unwrap_or_default();
        let named = named.read_value();
        if named.is_empty() {
            all.truncate(MOST_ASKED);
        } else {
            // One that follows a control is set there.
            all.retain(|column| {
                named.iter().any(|own| {
                    own["column"] == *column.name && own.get(notebook::controls::FOLLOWS).is_none()
                })
            });
        }
        all
    });
    let boxes = move || {
        columns
            .get()
            .into_iter()
            .map(|column| supposition(this, column))
            .collect_view()
    };
    view! { <div class="fields">{boxes}</div> }
}

fn supposition(this: ThisCell, ColumnInfo { name, kind }: ColumnInfo) -> AnyView {
    let (label, name) = (name.clone(), StoredValue::new(name));
    let is_its_own = move |record: &Json| record["column"] == **name.read_value();
    let value = Signal::derive(move || {
        let own = records(&this.cell.read()).into_iter().find(is_its_own);
        own.map(|record| plain_text(&record["value"]))
            .unwrap_or_default()
    });
    let choose = move |value: String| {
        this.edit(&name.get_value(), |cell| {
            let mut all = records(cell);
            match all.iter_mut().find(|record| is_its_own(record)) {
                Some(record) => record["value"] = value.into(),
                None => all.push(json!({"column": name.get_value(), "value": value})),
            }
            cell.settings.insert("values".into(), all.into());
        });
    };
    let used = move || {
        let result = this.editor.app.good_result(&this.id())?;
        let at = result
            .own_columns
            .iter()
            .position(|own| own.name == *name.read_value())?;
        match &result.decisions {
            Decisions::Row(values) => values.get(at)?.as_deref().map(notebook::format::readable),
            _ => None,
        }
    };
    if kind != Kind::Text {
        let typed = move |event| choose(event_target_value(&event));
        return view! {
            <Captioned label class="narrow">
                <input autocomplete="off" placeholder=used prop:value=value on:input=typed />
            </Captioned>
        }
        .into_any();
    }
    let options = RwSignal::new(vec![Labelled::new("", "The most usual")]);
    let cell =
        untrack(|| this.cell.read().settings.get("model").map(plain_text)).unwrap_or_default();
    let question = Question::Values {
        cell,
        column: label.clone(),
        search: String::new(),
    };
    leptos::task::spawn_local(async move {
        if let Ok(Answer::Values(found)) = this
            .editor
            .engine
            .ask(question)
            .await
            .map(|answered| answered.answer)
        {
            options.try_update(|all| {
                all.extend(found.iter().map(|(text, _)| Labelled::new(text, text)))
            });
        }
    });
    view! { <Picker label options=options.into() value choose /> }.into_any()
}
