//! Undo and redo.

use crate::document::Notebook;

/// Undo and redo. Edits that carry the same gesture, such as typing in one box, share an entry.
#[derive(Debug, Default)]
pub struct History {
    past: Vec<Notebook>,
    future: Vec<Notebook>,
    gesture: String,
}

impl History {
    const DEPTH: usize = 200;

    /// Notes the notebook as it was before an edit.
    pub fn record(&mut self, before: Notebook, gesture: &str) {
        if gesture.is_empty() || gesture != self.gesture {
            if self.past.len() == Self::DEPTH {
                self.past.remove(0);
            }
            self.past.push(before);
        }
        self.gesture = gesture.into();
        self.future.clear();
    }

    /// Makes the next edit an entry of its own.
    pub fn end_gesture(&mut self) {
        self.gesture.clear();
    }

    /// The notebook before the last edit, if there was one.
    pub fn undo(&mut self, current: Notebook) -> Option<Notebook> {
        self.end_gesture();
        self.past.pop().inspect(|_| self.future.push(current))
    }

    /// The notebook after the edit that was last undone.
    pub fn redo(&mut self, current: Notebook) -> Option<Notebook> {
        self.end_gesture();
        self.future.pop().inspect(|_| self.past.push(current))
    }

    /// Whether there is an edit to undo.
    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    /// Whether there is an edit to redo.
    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}
