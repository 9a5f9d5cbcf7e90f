//! A list of suggestions under a box.

use super::Slot;
use crate::client;
use crate::state::app;
use leptos::prelude::*;
use notebook::field::{Setting, plain_text};
use notebook::protocol::{Answer, Question};
use notebook::result::Decisions;
use notebook::schema::Columns;
use web_sys::KeyboardEvent;

#[derive(Clone, Copy)]
pub struct Suggestions {
    /// Each with a remark.
    offered: RwSignal<Vec<(String, String)>>,
    active: RwSignal<Option<usize>>,
    /// Goes up whenever the list is closed or asked for, so that a late answer is ignored.
    turn: StoredValue<u32>,
    take: StoredValue<Box<dyn Fn(String)>, LocalStorage>,
}

impl Suggestions {
    pub fn new(take: impl Fn(String) + 'static) -> Self {
        Self {
            offered: RwSignal::default(),
            active: RwSignal::default(),
            turn: StoredValue::new(0),
            take: StoredValue::new_local(Box::new(take)),
        }
    }

    pub fn offer(self, offered: Vec<(String, String)>, active: Option<usize>) {
        self.turn.try_update_value(|turn| *turn += 1);
        self.offered.try_set(offered);
        self.active.try_set(active);
    }

    pub fn close(self) {
        self.offer(vec![], None);
    }

    fn accept(self, at: usize) {
        let text = self.offered.with_untracked(|offered| offered[at].0.clone());
        self.close();
        self.take.with_value(|take| take(text));
    }

    /// Whether the key was for the list.
    pub fn key(self, event: &KeyboardEvent) -> bool {
        let count = self.offered.with_untracked(Vec::len);
        match (event.key().as_str(), self.active.get_untracked()) {
            _ if count == 0 => return false,
            ("ArrowDown", active) => self.active.set(Some(active.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", active) => self.active.set(Some((active.unwrap_or(0) + count - 1) % count)),
            ("Enter" | "Tab", Some(at)) => self.accept(at),
            ("Escape", _) => self.close(),
            ("Enter", None) => {
                self.close();
                return false;
            }
            _ => return false,
        }
        event.prevent_default();
        true
    }

    pub fn view(self) -> AnyView {
        let option = move |(at, (text, remark)): (usize, (String, String))| {
            view! { <div role="option" aria-selected=move || (self.active.get() == Some(at)).to_string() on:click=move |_| self.accept(at)><span>{text}</span> <small>{remark}</small></div> }
        };
        let list = move || {
            let offered = Some(self.offered.get()).filter(|offered| !offered.is_empty())?;
            // Pressing an option must not take the focus from the box.
            Some(
                view! { <div class="popover suggestions-list" role="listbox" aria-label="Suggestions" tabindex="-1" on:mousedown=|event| event.prevent_default()>{offered.into_iter().enumerate().map(option).collect_view()}</div> },
            )
        };
        list.into_any()
    }
}

/// Offers the values of the column that a field is about, or a file's sheets.
pub fn values(slot: Slot, search: String, suggestions: Suggestions) {
    let (scope, Some(key)) = (slot.scope, slot.field.read_value().values_of) else { return };
    if let Some(Decisions::Reading(reading)) =
        untrack(|| app().good_result(&scope.id.read_value())).map(|result| result.decisions.clone())
    {
        return suggestions.offer(reading.sheets.into_iter().map(|sheet| (sheet, String::new())).collect(), None);
    }
    let question = untrack(|| {
        let owner = scope
            .fields
            .read_value()
            .iter()
            .find(|field| field.key == key)
            .map_or(notebook::field::Owner::Input, |field| field.owner);
        let chosen = scope.settings().get(key).or(scope.cell.read().settings.get(key)).cloned().unwrap_or("all".into());
        let column = if key == "columns" {
            Columns::read(&chosen).ok()?.among(&scope.columns(owner)).ok()?.first()?.name.clone()
        } else {
            plain_text(&chosen)
        };
        Some((Question::Values { cell: scope.owner(owner)?, column, search }, slot.list()))
    });
    let Some((question, taken)) = question else { return };
    suggestions.turn.update_value(|turn| *turn += 1);
    let turn = suggestions.turn.get_value();
    leptos::task::spawn_local(async move {
        if let Ok((Answer::Values(found), _)) = client::ask(question).await
            && suggestions.turn.try_get_value() == Some(turn)
        {
            let fresh = found.into_iter().filter(|(value, _)| !taken.iter().any(|item| item == value));
            suggestions
                .offer(fresh.map(|(value, rows)| (value, notebook::format::counted(rows, "row"))).collect(), None);
        }
    });
}
