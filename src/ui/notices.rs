//! The messages at the foot of the window.

use super::icons::{IconButton, Picture};
use crate::editing::Editor;
use crate::offline;
use crate::state::{App, Notice};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;

const NOTICE_MS: u32 = 8000;

#[component]
pub fn Notices() -> impl IntoView {
    let app = expect_context::<App>();
    view! {
        <div class="notices" role="status">
            {move || app.notice.get().map(|notice| view! { <OneNotice notice /> })}
            <Show when=move || app.has_update.get()>
                <UpdateOffer />
            </Show>
        </div>
    }
}

#[component]
fn OneNotice(notice: Notice) -> impl IntoView {
    let editor = expect_context::<Editor>();
    let dismiss = move || editor.app.notice.set(None);
    // A problem stays until it is dismissed. The timer ends with this view.
    if !notice.is_problem {
        StoredValue::new_local(Timeout::new(NOTICE_MS, dismiss));
    }
    let undo = move |_| {
        editor.undo();
        dismiss();
    };
    view! {
        <div class="notice" class:problem=notice.is_problem>
            <span>{notice.text}</span>
            <Show when=move || notice.offers_undo>
                <button class="link" on:click=undo>
                    "Undo"
                </button>
            </Show>
            <IconButton picture=Picture::Close label="Dismiss" action=move |_| dismiss() />
        </div>
    }
}

#[component]
fn UpdateOffer() -> impl IntoView {
    let Editor { app, keeper, .. } = expect_context();
    view! {
        <div class="notice">
            <span>"A new version of Quern is ready."</span>
            <button class="link" on:click=move |_| offline::update(keeper)>
                "Update now"
            </button>
            <IconButton
                picture=Picture::Close
                label="Later"
                action=move |_| app.has_update.set(false)
            />
        </div>
    }
}
