//! Asks the worker about a table without ever falling behind.

use crate::ui::this_cell::ThisCell;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use notebook::protocol::{Answer, Question};
use notebook::result::Status;
use std::pin::Pin;

const RETRY_MS: u32 = 500;

/// Gives `None` if it is to be tried again.
pub type Errand = Pin<Box<dyn Future<Output = Option<()>>>>;

/// The key of the cell's result, while that is up to date.
pub fn current_key(this: ThisCell) -> Option<String> {
    let result = this
        .result
        .get()
        .filter(|_| this.status.get() == Status::Ok)?;
    Some(result.key.clone())
}

pub async fn answer(this: ThisCell, question: Question) -> Option<Answer> {
    Some(this.editor.engine.ask(question).await.ok()?.answer)
}

/// Runs an errand whenever what is `wanted` changes, one at a time: however fast the scrolling or
/// the typing, the next is for where that has got to.
pub fn keep_up<T: Clone + PartialEq + Send + Sync + 'static>(
    wanted: impl Fn() -> Option<T> + Send + Sync + 'static,
    errand: impl Fn(T) -> Errand + 'static,
) {
    let wanted = Memo::new(move |_| wanted());
    let (is_asking, asked) = (RwSignal::new(false), StoredValue::new(None));
    Effect::new(move || {
        let wanted = wanted.get();
        if is_asking.get() || *asked.read_value() == wanted {
            return;
        }
        asked.set_value(wanted.clone());
        let Some(errand) = untrack(|| wanted.map(&errand)) else {
            return;
        };
        is_asking.set(true);
        leptos::task::spawn_local(async move {
            if errand.await.is_none() {
                TimeoutFuture::new(RETRY_MS).await;
                asked.try_set_value(None);
            }
            is_asking.try_set(false);
        });
    });
}
