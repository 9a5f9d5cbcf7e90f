//! What a formula or a query has to tell, beside its values.

use notebook::result::Note;
use std::cell::RefCell;
use std::rc::Rc;

/// A list of notes that all parts of one formula or query share.
#[derive(Clone, Debug, Default)]
pub struct Remarks(Rc<RefCell<Vec<Note>>>);

impl Remarks {
    /// Adds a note, unless it is there.
    pub fn add(&self, note: Note) {
        let mut all = self.0.borrow_mut();
        if !all.contains(&note) {
            all.push(note);
        }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    /// Forgets all but the first so many.
    pub fn keep(&self, count: usize) {
        self.0.borrow_mut().truncate(count);
    }

    /// All that has been said.
    pub fn notes(&self) -> Vec<Note> {
        self.0.borrow().clone()
    }
}
