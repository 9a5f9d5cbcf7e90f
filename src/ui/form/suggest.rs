//! A list of suggestions under a box.

use super::slot::Slot;
use leptos::prelude::*;
use notebook::field::{Owner, Setting, plain_text};
use notebook::figure::{Legend, Scale};
use notebook::format::counted;
use notebook::protocol::{Answer, Question};
use notebook::result::Block;
use notebook::schema::Columns;
use notebook::steps::{PLACES, SERIES};
use web_sys::KeyboardEvent;

#[derive(Clone, PartialEq)]
pub struct Suggestion {
    pub text: String,
    pub remark: String,
}

#[derive(Clone, Copy)]
pub struct Suggestions {
    offered: RwSignal<Vec<Suggestion>>,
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

    pub fn offer(self, offered: Vec<Suggestion>, active: Option<usize>) {
        self.turn.try_update_value(|turn| *turn += 1);
        self.offered.try_set(offered);
        self.active.try_set(active);
    }

    pub fn close(self) {
        self.offer(vec![], None);
    }

    fn accept(self, at: usize) {
        let text = self
            .offered
            .with_untracked(|offered| offered[at].text.clone());
        self.close();
        self.take.with_value(|take| take(text));
    }

    /// Whether the key was for the list.
    pub fn key(self, event: &KeyboardEvent) -> bool {
        let count = self.offered.with_untracked(Vec::len);
        match (event.key().as_str(), self.active.get_untracked()) {
            _ if count == 0 => return false,
            ("ArrowDown", active) => self
                .active
                .set(Some(active.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", active) => self
                .active
                .set(Some((active.unwrap_or(0) + count - 1) % count)),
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

    /// Offers the values of the column that a field is about, or a file's sheets.
    pub fn offer_values(self, place: Slot, search: String) {
        let (this, Some(key)) = (place.scope.this, place.field.read_value().values_of) else {
            return;
        };
        if let Some(result) = untrack(|| this.editor.app.good_result(&this.id()))
            && let Some(reading) = result.reading()
        {
            let sheets = reading.sheets.iter().map(|sheet| Suggestion {
                text: sheet.clone(),
                remark: String::new(),
            });
            return self.offer(sheets.collect(), None);
        }
        if key == SERIES || key == PLACES {
            let result = untrack(|| this.editor.app.good_result(&this.id()));
            let names = result
                .iter()
                .flat_map(|result| result.blocks())
                .flat_map(|block| names_in(block, key));
            let found = names.filter(|name| name.to_lowercase().contains(&search.to_lowercase()));
            return self.offer(
                found
                    .map(|text| Suggestion {
                        text,
                        remark: String::new(),
                    })
                    .collect(),
                None,
            );
        }
        let Some(question) = untrack(|| question(place, key, search)) else {
            return;
        };
        let taken = untrack(|| place.list());
        *self.turn.write_value() += 1;
        let turn = self.turn.get_value();
        leptos::task::spawn_local(async move {
            if let Ok(Answer::Values(found)) = this
                .editor
                .engine
                .ask(question)
                .await
                .map(|answered| answered.answer)
                && self.turn.try_get_value() == Some(turn)
            {
                let fresh = found
                    .into_iter()
                    .filter(|(value, _)| !taken.iter().any(|item| item == value));
                self.offer(
                    fresh
                        .map(|(text, rows)| Suggestion {
                            text,
                            remark: counted(rows, "row"),
                        })
                        .collect(),
                    None,
                );
            }
        });
    }
}

/// A chart's series or categories, or the places along its X axis.
fn names_in(block: &Block, key: &str) -> Vec<String> {
    let Block::Figure(figure) = block else {
        return vec![];
    };
    let mut scales = figure
        .panels
        .iter()
        .flat_map(|panel| [&panel.x.scale, &panel.y.scale]);
    match (
        &figure.legend,
        scales.find(|scale| matches!(scale, Scale::Band(_))),
    ) {
        (Legend::Series { entries, .. }, _) if key == SERIES => {
            entries.iter().map(|(name, _)| name.clone()).collect()
        }
        (_, Some(Scale::Band(names))) => names.clone(),
        _ => vec![],
    }
}

/// Asks for the values of the column that the setting `key` names.
fn question(Slot { scope, .. }: Slot, key: &str, search: String) -> Option<Question> {
    let owner = scope
        .fields
        .read_value()
        .iter()
        .find(|field| field.key == key)
        .map_or(Owner::Input, |field| field.owner);
    let chosen = scope
        .settings()
        .get(key)
        .or(scope.this.cell.read().settings.get(key))
        .cloned()
        .unwrap_or("all".into());
    let column = if key == "columns" {
        Columns::read(&chosen)
            .ok()?
            .among(&scope.columns(owner))
            .ok()?
            .first()?
            .name
            .clone()
    } else {
        plain_text(&chosen)
    };
    Some(Question::Values {
        cell: scope.owner(owner)?,
        column,
        search,
    })
}

#[component]
pub fn SuggestionList(suggestions: Suggestions) -> impl IntoView {
    let option = move |(at, Suggestion { text, remark })| {
        let is_active = move || (suggestions.active.get() == Some(at)).to_string();
        view! {
            <div role="option" aria-selected=is_active on:click=move |_| suggestions.accept(at)>
                <span>{text}</span>
                <small>{remark}</small>
            </div>
        }
    };
    let options = move || {
        suggestions
            .offered
            .get()
            .into_iter()
            .enumerate()
            .map(option)
            .collect_view()
    };
    // Pressing an option must not take the focus from the box.
    let keep_focus = |event: web_sys::MouseEvent| event.prevent_default();
    view! {
        <Show when=move || !suggestions.offered.read().is_empty()>
            <div
                class="popover suggestions-list"
                role="listbox"
                aria-label="Suggestions"
                tabindex="-1"
                on:mousedown=keep_focus
            >
                {options}
            </div>
        </Show>
    }
}
