//! Where a field's value lives, and how it is read and written.

use crate::state::{App, Shared};
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::field::{Control, Field, Owner, plain_text};
use notebook::starter::{self, Candidate};
use notebook::{Cell, ColumnInfo, Json, Settings};

/// One entry of a setting that is a list of records.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub list: &'static str,
    pub at: usize,
}

/// A cell's settings, or one record among them.
#[derive(Clone, Copy)]
pub struct Scope {
    pub this: ThisCell,
    pub record: Option<Record>,
    pub fields: StoredValue<Vec<Field>>,
}

/// One field in a scope.
#[derive(Clone, Copy)]
pub struct Slot {
    pub scope: Scope,
    pub field: StoredValue<Field>,
    pub value: Memo<Json>,
}

impl Scope {
    /// A list of records that has never been edited is still its default.
    fn records(cell: &Cell, key: &str) -> Vec<Json> {
        let fields = cell.fields();
        fields
            .iter()
            .find(|field| field.key == key)
            .and_then(|field| field.value(&cell.settings).as_array().cloned())
            .unwrap_or_default()
    }

    pub fn new(this: ThisCell, fields: Vec<Field>) -> Self {
        Self {
            this,
            record: None,
            fields: StoredValue::new(fields),
        }
    }

    pub fn app(self) -> App {
        self.this.editor.app
    }

    pub fn settings(self) -> Settings {
        let cell = self.this.cell.read();
        match self.record {
            None => cell.settings.clone(),
            Some(Record { list, at }) => Self::records(&cell, list)
                .get(at)
                .and_then(Json::as_object)
                .cloned()
                .unwrap_or_default(),
        }
    }

    fn result(self, owner: Owner) -> Option<Shared> {
        self.app().good_result(&self.owner(owner)?)
    }

    /// The cell whose columns a field lists.
    pub fn owner(self, owner: Owner) -> Option<String> {
        let named = |key: &str| {
            self.this
                .cell
                .with(|cell| cell.settings.get(key).map(plain_text))
        };
        match owner {
            Owner::Input => self.app().input_of(&self.this.id()),
            Owner::Other => named("other"),
            Owner::Own => named("model").or(Some(self.this.id())),
        }
    }

    pub fn columns(self, owner: Owner) -> Vec<ColumnInfo> {
        self.result(owner)
            .map(|result| {
                if owner == Owner::Own {
                    result.own_columns.clone()
                } else {
                    result.columns.clone()
                }
            })
            .unwrap_or_default()
    }

    pub fn candidates(self) -> Vec<Candidate> {
        self.result(Owner::Input)
            .map(|input| input.candidates())
            .unwrap_or_default()
    }

    pub fn slot(self, field: Field) -> Slot {
        let field = StoredValue::new(field);
        Slot {
            scope: self,
            field,
            value: Memo::new(move |_| field.read_value().value(&self.settings())),
        }
    }
}

impl Slot {
    pub fn label(self) -> &'static str {
        self.scope
            .this
            .cell
            .with(|cell| self.field.read_value().label_for(&cell.settings))
    }

    pub fn hint(self) -> &'static str {
        self.field.read_value().hint
    }

    pub fn text(self) -> String {
        self.value.with(plain_text)
    }

    pub fn list(self) -> Vec<Json> {
        self.value
            .with(|value| value.as_array().cloned().unwrap_or_default())
    }

    pub fn columns(self) -> Memo<Vec<ColumnInfo>> {
        Memo::new(move |_| {
            self.field.with_value(|field| {
                self.scope
                    .columns(field.owner)
                    .into_iter()
                    .filter(|column| field.accepts.takes(column.kind))
                    .collect()
            })
        })
    }

    /// Null restores the default. Typing in one box is one gesture.
    pub fn write(self, value: Json, is_typing: bool) {
        let (scope, key) = (self.scope, self.field.read_value().key);
        let gesture = if is_typing {
            format!("{} {:?} {key}", scope.this.id(), scope.record)
        } else {
            String::new()
        };
        let is_choice = matches!(self.field.read_value().control, Control::Choice(_));
        let change = |settings: &mut Settings| {
            _ = if value.is_null() {
                settings.shift_remove(key)
            } else {
                settings.insert(key.into(), value)
            };
            // A choice can bring fields into view that need a column.
            if is_choice {
                starter::fill(
                    &scope.fields.read_value(),
                    settings,
                    &scope.candidates(),
                    &mut None,
                );
            }
            // One column's order says nothing of another's.
            if key == "column" {
                for field in scope
                    .fields
                    .read_value()
                    .iter()
                    .filter(|field| field.control == Control::Order)
                {
                    settings.shift_remove(field.key);
                }
            }
            if scope
                .fields
                .read_value()
                .iter()
                .any(|field| field.for_dates.contains(&key))
            {
                starter::follow_dates(settings, key, &scope.candidates());
            }
            if key == "kind" && scope.this.cell.with_untracked(|cell| cell.step == "chart") {
                starter::refit_chart(settings, &scope.candidates());
            }
        };
        scope.this.edit(&gesture, |cell| match scope.record {
            None => change(&mut cell.settings),
            Some(Record { list, at }) => {
                let mut records = Scope::records(cell, list);
                if let Some(Json::Object(record)) = records.get_mut(at) {
                    change(record);
                }
                cell.settings.insert(list.into(), records.into());
            }
        });
        if self.field.read_value().control == Control::Table {
            crate::adding::propose_keys(scope.this.editor, &scope.this.id());
        }
    }

    pub fn set(self, value: Json) {
        self.write(value, false);
    }

    pub fn append(self, items: Vec<Json>) {
        self.set([untrack(|| self.list()), items].concat().into());
    }

    pub fn remove(self, at: usize) {
        let mut list = untrack(|| self.list());
        if at < list.len() {
            list.remove(at);
            self.set(list.into());
        }
    }
}
