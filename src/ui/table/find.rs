//! Finding a text in all of a table's rows.

use super::asking::{answer, current_key, keep_up};
use super::selection::Selection;
use crate::ui::icons::{IconButton, Picture};
use gloo::timers::future::TimeoutFuture;
use leptos::html;
use leptos::prelude::*;
use notebook::format::count;
use notebook::protocol::{Answer, Question};
use notebook::result::Spot;
use web_sys::KeyboardEvent;

/// A search of more rows than this waits for a pause in the typing.
const LONG_ROWS: usize = 300_000;
const PAUSE_MS: u32 = 200;

/// One move to a match.
#[derive(Clone, Copy, Default, PartialEq)]
struct Leap {
    from: Spot,
    backwards: bool,
    turn: usize,
}

#[derive(Clone, Copy)]
pub struct Finder {
    selection: Selection,
    pub is_open: RwSignal<bool>,
    pub text: RwSignal<String>,
    field: NodeRef<html::Input>,
    leap: RwSignal<Leap>,
}

impl Finder {
    pub fn new(selection: Selection) -> Self {
        Self {
            selection,
            is_open: RwSignal::new(false),
            text: RwSignal::default(),
            field: NodeRef::new(),
            leap: RwSignal::default(),
        }
    }

    pub fn open(self) {
        match self
            .field
            .get_untracked()
            .filter(|_| self.is_open.get_untracked())
        {
            Some(field) => _ = field.focus().map(|()| field.select()),
            None => self.is_open.set(true),
        }
    }

    fn close(self) {
        self.is_open.set(false);
        self.text.set(String::new());
        self.selection.focus();
    }

    fn leap(self, from: Spot, backwards: bool) {
        self.leap.update(|leap| {
            *leap = Leap {
                from,
                backwards,
                turn: leap.turn + 1,
            }
        });
    }

    fn onwards(self, backwards: bool) {
        let Spot { row, column } = self.selection.active().unwrap_or_default();
        self.leap(
            Spot {
                row,
                column: column + usize::from(!backwards),
            },
            backwards,
        );
    }
}

#[component]
pub fn FindBar(finder: Finder) -> impl IntoView {
    let (selection, this) = (finder.selection, finder.selection.layout.this);
    let (said, followed) = (RwSignal::new(String::new()), StoredValue::new(0));
    keep_up(
        move || Some((current_key(this)?, finder.text.get(), finder.leap.get())),
        move |(
            _,
            text,
            Leap {
                from,
                backwards,
                turn,
            },
        )| {
            let (is_empty, question) = (
                text.is_empty(),
                Question::Find {
                    cell: this.id(),
                    text,
                    from,
                    backwards,
                },
            );
            said.set(if is_empty { "" } else { "Looking…" }.into());
            let is_long = selection.layout.rows.get() > LONG_ROWS;
            Box::pin(async move {
                if is_long && from == Spot::default() {
                    TimeoutFuture::new(PAUSE_MS).await;
                    if finder
                        .leap
                        .try_get_untracked()
                        .is_none_or(|latest| latest.turn != turn)
                    {
                        return Some(());
                    }
                }
                let Answer::Found(found) = answer(this, question).await? else {
                    return None;
                };
                let place =
                    found.map(|found| format!("{} of {}", count(found.number), count(found.count)));
                said.try_set(place.unwrap_or(if is_empty { "" } else { "No match" }.into()));
                // A table that has changed is counted again, but the selection stays.
                let is_new =
                    followed.try_update_value(|last| std::mem::replace(last, turn) != turn);
                if let (Some(found), Some(true)) = (found, is_new) {
                    selection.go_to(found.spot, false);
                }
                Some(())
            })
        },
    );
    Effect::new(move || {
        if let Some(field) = finder.field.get() {
            _ = field.focus();
        }
    });
    let typed = move |event| {
        finder.text.set(event_target_value(&event));
        finder.leap(Spot::default(), false);
    };
    let key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "Enter" => finder.onwards(event.shift_key()),
            "Escape" => finder.close(),
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <div class="find-bar">
            <input
                type="search"
                aria-label="Find in the table"
                placeholder="Find in all rows"
                node_ref=finder.field
                on:input=typed
                on:keydown=key
            />
            <IconButton
                picture=Picture::Up
                label="Previous match"
                action=move |_| finder.onwards(true)
            />
            <IconButton
                picture=Picture::Down
                label="Next match"
                action=move |_| finder.onwards(false)
            />
            <span class="quiet" aria-live="polite">{move || said.get()}</span>
            <IconButton
                picture=Picture::Close
                label="Close the search"
                action=move |_| finder.close()
            />
        </div>
    }
}
