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

    pub fn end_gesture(&mut self) {
        self.gesture.clear();
    }

    pub fn undo(&mut self, current: Notebook) -> Option<Notebook> {
        self.end_gesture();
        self.past.pop().inspect(|_| self.future.push(current))
    }

    pub fn redo(&mut self, current: Notebook) -> Option<Notebook> {
        self.end_gesture();
        self.future.pop().inspect(|_| self.past.push(current))
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}
