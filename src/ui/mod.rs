//! What the page looks like.

mod cell;
mod dialogs;
mod figure;
mod form;
mod home;
mod keys;
mod notebook_view;
mod outline;
mod palette;
mod result;
mod table;
mod widgets;

use crate::state::app;
use crate::{browser, editing, offline};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, document_element, window};
use leptos::prelude::*;
use widgets::{Icon, icon_button};

const NOTICE_MS: u32 = 8000;

pub fn page() -> impl IntoView {
    let app = app();
    keys::listen();
    let mut settling = None;
    EventListener::new(&window(), "resize", move |_| {
        drop(settling.replace(Timeout::new(80, move || app.resizes.update(|count| *count += 1))))
    })
    .forget();
    if let Ok(Some(query)) = window().match_media(browser::DARK_QUERY) {
        EventListener::new(&query, "change", move |_| app.is_dark.set(browser::wants_dark())).forget();
    }
    Effect::new(move || {
        _ = document_element().set_attribute("data-theme", if app.is_dark.get() { "dark" } else { "light" })
    });
    Effect::new(move || {
        document().set_title(&app.notebook.with(|notebook| {
            if notebook.title.is_empty() { "Quern".into() } else { format!("{} · Quern", notebook.title) }
        }))
    });
    let screen = move || {
        app.opened.track();
        untrack(
            || if app.id.with(String::is_empty) { home::view().into_any() } else { notebook_view::view().into_any() },
        )
    };
    view! {
        {screen}
        {dialogs::view()}
        {widgets::menu_view()}
        <div class="notices" role="status">{notice()} {update_offer}</div>
    }
}

fn notice() -> impl IntoView {
    let (app, timer) = (app(), StoredValue::new_local(None));
    move || {
        let notice = app.notice.get()?;
        // A problem stays until it is dismissed.
        timer.set_value((!notice.is_problem).then(|| Timeout::new(NOTICE_MS, move || app.notice.set(None))));
        let undo = move |_| {
            editing::travel(false);
            app.notice.set(None);
        };
        Some(view! {
            <div class="notice" class:problem=notice.is_problem>
                <span>{notice.text}</span>
                {notice.offers_undo.then(|| view! { <button class="link" on:click=undo>"Undo"</button> })}
                {icon_button(Icon::Close, "Dismiss", move |_| app.notice.set(None))}
            </div>
        })
    }
}

fn update_offer() -> impl IntoView {
    app().has_update.get().then(|| {
        view! {
            <div class="notice">
                <span>"A new version of Quern is ready."</span>
                <button class="link" on:click=|_| offline::update()>"Update now"</button>
                {icon_button(Icon::Close, "Later", |_| app().has_update.set(false))}
            </div>
        }
    })
}

fn theme_button() -> impl IntoView {
    icon_button(Icon::Theme, "Switch between light and dark", |_| {
        app().is_dark.update(|is_dark| *is_dark = !*is_dark);
        browser::remember("theme", Some(if app().is_dark.get_untracked() { "dark" } else { "light" }));
    })
}
