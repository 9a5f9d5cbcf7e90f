//! Asks the worker for the part of a table that is in sight.

use super::layout::Layout;
use crate::state::Shared;
use crate::ui::this_cell::ThisCell;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};
use notebook::result::{Status, Window};
use std::ops::Range;

const RETRY_MS: u32 = 500;

#[derive(Clone, PartialEq)]
struct Sight {
    key: String,
    rows: Range<usize>,
    columns: Range<usize>,
}

/// Part of a table, with the result that it is of.
pub struct Fetched {
    pub window: Window,
    pub of: Shared,
}

/// One question at a time: however fast the scrolling, the next asks for where it has got to.
pub fn fetched(this: ThisCell, layout: Layout) -> ReadSignal<Option<Fetched>> {
    let sight = Memo::new(move |_| {
        let key = this
            .result
            .read()
            .as_ref()
            .filter(|_| this.status.get() == Status::Ok)?
            .key
            .clone();
        Some(Sight {
            key,
            rows: layout.rows_in_sight(),
            columns: layout.columns_to_draw(),
        })
    });
    let (fetched, set_fetched) = signal(None);
    let is_asking = RwSignal::new(false);
    let asked = StoredValue::new(None);
    Effect::new(move || {
        let (Some(wanted), Some(of)) = (sight.get(), this.result.get_untracked()) else {
            return;
        };
        if is_asking.get() || asked.read_value().as_ref() == Some(&wanted) {
            return;
        }
        is_asking.set(true);
        let Sight { rows, columns, .. } = &wanted;
        let question = Question::Window {
            cell: this.id(),
            rows: (rows.start, rows.end),
            columns: (columns.start, columns.end),
        };
        asked.set_value(Some(wanted));
        leptos::task::spawn_local(async move {
            if let Ok(Answer::Window(window)) = this
                .editor
                .engine
                .ask(question)
                .await
                .map(|answered| answered.answer)
            {
                set_fetched.try_set(Some(Fetched { window, of }));
            } else {
                TimeoutFuture::new(RETRY_MS).await;
                asked.try_set_value(None);
            }
            is_asking.try_set(false);
        });
    });
    fetched
}
