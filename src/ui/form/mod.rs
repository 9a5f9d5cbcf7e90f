//! The one renderer that draws every step's form from its declared fields.

mod code;
mod columns;
mod records;
mod simple;
mod suggest;

use super::cell::Id;
use super::widgets::{Icon, file_picker, icon};
use crate::editing;
use crate::opening::{self, Files};
use crate::state::app;
use leptos::prelude::*;
use notebook::field::{Control, Field, Owner, plain_text};
use notebook::starter::Candidate;
use notebook::steps::{Role, Spec};
use notebook::{Cell, ColumnInfo, Json, Settings, json, starter};

/// A cell's settings, or one record among them.
#[derive(Clone, Copy)]
struct Scope {
    id: Id,
    cell: Memo<Cell>,
    record: Option<(&'static str, usize)>,
    fields: StoredValue<Vec<Field>>,
}

/// One field in a scope.
#[derive(Clone, Copy)]
struct Slot {
    scope: Scope,
    field: StoredValue<Field>,
    value: Memo<Json>,
}

impl Scope {
    /// A list of records that has never been edited is still its default.
    fn records(cell: &Cell, key: &str) -> Vec<Json> {
        let fields = notebook::steps::spec(&cell.step).map(|spec| (spec.fields)()).unwrap_or_default();
        fields
            .iter()
            .find(|field| field.key == key)
            .and_then(|field| field.value(&cell.settings).as_array().cloned())
            .unwrap_or_default()
    }

    fn settings(self) -> Settings {
        let record = |cell: &Cell, (key, at): (&str, usize)| {
            Self::records(cell, key).get(at).and_then(Json::as_object).cloned().unwrap_or_default()
        };
        self.cell.with(|cell| self.record.map_or_else(|| cell.settings.clone(), |place| record(cell, place)))
    }

    /// The cell whose columns a field lists.
    fn owner(self, owner: Owner) -> Option<String> {
        let named = |key: &str| self.cell.with(|cell| cell.settings.get(key).map(plain_text));
        match owner {
            Owner::Input => app().input_of(&self.id.read_value()),
            Owner::Other => named("other"),
            Owner::Own => named("model").or(Some(self.id.get_value())),
        }
    }

    fn columns(self, owner: Owner) -> Vec<ColumnInfo> {
        let result = self.owner(owner).and_then(|id| app().good_result(&id));
        result
            .map(|result| if owner == Owner::Own { result.own_columns.clone() } else { result.columns.clone() })
            .unwrap_or_default()
    }

    fn candidates(self) -> Vec<Candidate> {
        self.owner(Owner::Input)
            .and_then(|id| app().good_result(&id))
            .map(|input| input.candidates())
            .unwrap_or_default()
    }

    fn slot(self, field: Field) -> Slot {
        let field = StoredValue::new(field);
        Slot { scope: self, field, value: Memo::new(move |_| field.read_value().value(&self.settings())) }
    }

    fn view(self, advanced: bool) -> AnyView {
        let one = |field: Field| {
            let slot = self.slot(field);
            let shown_label = Memo::new(move |_| {
                slot.field.read_value().is_shown(&self.fields.read_value(), &self.settings()).then(|| slot.label())
            });
            let line_break = slot.field.read_value().starts_line.then(|| view! { <div class="line-break"></div> });
            (line_break, move || shown_label.get().map(|_| untrack(|| slot.view())))
        };
        self.fields
            .get_value()
            .into_iter()
            .filter(|field| field.advanced == advanced)
            .map(one)
            .collect_view()
            .into_any()
    }
}

impl Slot {
    fn label(self) -> &'static str {
        self.scope.cell.with(|cell| self.field.read_value().label_for(&cell.settings))
    }

    fn text(self) -> String {
        self.value.with(plain_text)
    }

    fn list(self) -> Vec<Json> {
        self.value.with(|value| value.as_array().cloned().unwrap_or_default())
    }

    fn columns(self) -> Memo<Vec<ColumnInfo>> {
        Memo::new(move |_| {
            self.field.with_value(|field| {
                self.scope.columns(field.owner).into_iter().filter(|column| field.accepts.takes(column.kind)).collect()
            })
        })
    }

    /// Null restores the default. Typing in one box is one gesture.
    fn write(self, value: Json, is_typing: bool) {
        let (scope, key) = (self.scope, self.field.read_value().key);
        let gesture =
            if is_typing { format!("{} {:?} {key}", scope.id.read_value(), scope.record) } else { String::new() };
        let is_choice = matches!(self.field.read_value().control, Control::Choice(_));
        let change = |settings: &mut Settings| {
            _ = if value.is_null() { settings.shift_remove(key) } else { settings.insert(key.into(), value) };
            // A choice can bring fields into view that need a column.
            if is_choice {
                starter::fill(&scope.fields.read_value(), settings, &scope.candidates(), &mut None);
            }
            if key == "kind" && scope.cell.with_untracked(|cell| cell.step == "chart") {
                starter::refit_chart(settings, &scope.candidates());
            }
        };
        editing::edit_cell(&scope.id.get_value(), &gesture, |cell| match scope.record {
            None => change(&mut cell.settings),
            Some((list, at)) => {
                let mut records = Scope::records(cell, list);
                records.get_mut(at).and_then(Json::as_object_mut).map(change);
                cell.settings.insert(list.into(), records.into());
            }
        });
    }

    fn set(self, value: Json) {
        self.write(value, false);
    }

    fn append(self, items: Vec<Json>) {
        self.set([untrack(|| self.list()), items].concat().into());
    }

    fn remove(self, at: usize) {
        let mut list = untrack(|| self.list());
        if at < list.len() {
            list.remove(at);
            self.set(list.into());
        }
    }

    fn view(self) -> AnyView {
        let control = self.field.read_value().control.clone();
        match control {
            Control::Text => simple::text(self),
            Control::Number => simple::number(self),
            Control::Slider => simple::slider(self),
            Control::Flag => simple::flag(self),
            Control::Choice(options) => simple::select(
                self,
                Signal::stored(options.iter().map(|(id, label)| ((*id).into(), (*label).into())).collect()),
            ),
            Control::Choices(options) => simple::ticks(self, options),
            Control::Column => columns::one(self),
            Control::Columns => columns::several(self),
            Control::Items => simple::items(self),
            Control::Markdown | Control::Formula | Control::Sql => code::view(self, control),
            Control::Records(fields) => self.records(fields),
            Control::Table | Control::Model => {
                simple::select(self, earlier_cells(self.scope.id, control == Control::Model, "Choose…"))
            }
            Control::File => {
                let id = self.scope.id;
                let name = view! { {icon(Icon::Upload)} <span>{move || notebook::steps::or(&self.text(), "Choose a file").to_owned()}</span> };
                view! { <div class="field"><span>{move || if self.text().is_empty() { "File" } else { "File (choose another to replace it)" }}</span> {file_picker("button", name.into_any(), false, move |files| use_file(&id.read_value(), files))}</div> }.into_any()
            }
        }
    }
}

/// The cells above that have a table, or a model, as ids and labels after one for none.
fn earlier_cells(id: Id, models: bool, none: &'static str) -> Signal<Vec<(String, String)>> {
    let list = move |_: Option<&_>| {
        app().notebook.with(|notebook| {
            let above = notebook
                .cells
                .iter()
                .take_while(|cell| cell.id != *id.read_value())
                .filter(|cell| if models { cell.step == "model" } else { cell.gives_table() });
            let labelled = above.map(|cell| {
                (cell.id.clone(), format!("{} ({})", notebook::format::shortened(&cell.heading(), 50), cell.id))
            });
            [(String::new(), none.to_owned())].into_iter().chain(labelled).collect::<Vec<_>>()
        })
    };
    Memo::new(list).into()
}

/// Points a source cell at a newly chosen file.
pub fn use_file(id: &str, files: Files) {
    for (name, file) in files.into_iter().take(1) {
        opening::supply(&name, &file);
        editing::edit_cell(id, "", |cell| _ = cell.settings.insert("file".into(), json!(name)));
    }
}

/// One of a cell's fields, outside its form.
pub fn lone_field(id: Id, key: &str) -> Option<AnyView> {
    let cell = super::cell::memo(id);
    let fields = (notebook::steps::spec(&cell.read().step)?.fields)();
    let field = fields.iter().find(|field| field.key == key)?.clone();
    Some(Scope { id, cell, record: None, fields: StoredValue::new(fields) }.slot(field).view())
}

pub fn view(id: Id, cell: Memo<Cell>, spec: &'static Spec) -> AnyView {
    let scope = Scope { id, cell, record: None, fields: StoredValue::new((spec.fields)()) };
    let input = (matches!(spec.role, Role::Flow | Role::Branch) && spec.id != "what_if").then(|| {
        let choose = move |input: String| editing::edit_cell(&id.read_value(), "", |cell| cell.input = input);
        simple::picker(
            "Input",
            earlier_cells(id, false, "The table from above"),
            Signal::derive(move || cell.read().input.clone()),
            choose,
        )
    });
    let more = scope.fields.read_value().iter().any(|field| field.advanced).then(
        || view! { <details><summary>"More options"</summary> <div class="fields">{scope.view(true)}</div></details> },
    );
    view! {
        <div class="form">
            <p class="help">{move || cell.with(Cell::help)}</p>
            <div class="fields">{scope.view(false)}</div>
            {more}
            {input}
        </div>
    }
    .into_any()
}
