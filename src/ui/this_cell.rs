//! The cell that a view is about.

use crate::editing::Editor;
use crate::state::Shared;
use leptos::prelude::*;
use notebook::Cell;
use notebook::result::Status;

/// The components inside a cell take this from their context.
#[derive(Clone, Copy)]
pub struct ThisCell {
    pub editor: Editor,
    id: StoredValue<String>,
    /// The cell, or its last state while its view is being taken down.
    pub cell: Memo<Cell>,
    pub status: Memo<Status>,
    /// Its result, if it has a table.
    pub result: Memo<Option<Shared>>,
}

impl ThisCell {
    pub fn new(editor: Editor, id: String) -> Self {
        let (app, id) = (editor.app, StoredValue::new(id));
        let cell = Memo::new(move |last: Option<&Cell>| {
            app.cell(&id.read_value())
                .or_else(|| last.cloned())
                .unwrap_or_default()
        });
        let status = Memo::new(move |_| app.status(&id.read_value()));
        let result = Memo::new(move |_| {
            let has_table =
                |result: &&Shared| result.status == Status::Ok && !result.columns.is_empty();
            app.results
                .read()
                .get(&*id.read_value())
                .filter(has_table)
                .cloned()
        });
        Self {
            editor,
            id,
            cell,
            status,
            result,
        }
    }

    pub fn id(self) -> String {
        self.id.get_value()
    }

    /// Where it now stands. This is not tracked.
    pub fn position(self) -> Option<usize> {
        untrack(|| self.editor.app.position(&self.id()))
    }

    /// Whether its form is open.
    pub fn is_open(self) -> bool {
        *self.editor.app.editing.read() == *self.id.read_value()
    }

    pub fn edit(self, gesture: &str, change: impl FnOnce(&mut Cell)) {
        self.editor.edit_cell(&self.id(), gesture, change);
    }
}
