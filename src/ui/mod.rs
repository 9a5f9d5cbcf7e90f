//! What the page looks like.

mod banners;
mod cell;
mod cell_header;
mod cell_state;
mod code;
mod control;
mod dialogs;
mod figure;
mod finding;
mod form;
mod home;
mod icons;
mod keys;
mod menu;
mod modal;
mod notebook_view;
mod notes;
mod notices;
mod outline;
mod palette;
mod readers;
mod result;
mod sharing;
mod sheet;
mod shelf;
mod sources;
mod table;
mod this_cell;
mod top_bar;
mod widgets;

use crate::browser;
use crate::editing::Editor;
use crate::state::App;
use dialogs::Dialogs;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, document_element, window};
use home::Home;
use leptos::prelude::*;
use menu::OpenMenu;
use notebook_view::NotebookView;
use notices::Notices;
use readers::ReadersView;
use top_bar::TopBar;

/// Charts are drawn again once the window has kept its size for this long.
const RESIZE_SETTLES_MS: u32 = 80;

/// Keeps the window's size, theme and title in step with the signals.
fn follow_window(app: App) {
    let mut settling = None;
    browser::on_window("resize", move |_| {
        drop(settling.replace(Timeout::new(RESIZE_SETTLES_MS, move || {
            *app.resizes.write() += 1
        })));
    });
    if let Ok(Some(query)) = window().match_media(browser::DARK_QUERY) {
        EventListener::new(&query, "change", move |_| {
            app.is_dark.set(browser::wants_dark())
        })
        .forget();
    }
    Effect::new(move || {
        _ = document_element().set_attribute(
            "data-theme",
            if app.is_dark.get() { "dark" } else { "light" },
        );
    });
    Effect::new(move || {
        document().set_title(&match app.notebook.read().title.as_str() {
            "" => "Quern".into(),
            title => format!("{title} · Quern"),
        });
    });
}

#[component]
pub fn Page() -> impl IntoView {
    let editor = expect_context::<Editor>();
    let app = editor.app;
    keys::listen(editor);
    follow_window(app);
    let screen = move || {
        app.opened.track();
        match (app.is_standalone, app.id.with_untracked(String::is_empty)) {
            (true, true) => ().into_any(),
            (true, false) => view! { <ReadersView /> }.into_any(),
            (false, true) => view! { <Home /> }.into_any(),
            (false, false) => view! {
                <TopBar />
                <Show when=move || app.is_reading.get() fallback=NotebookView>
                    <ReadersView />
                </Show>
            }
            .into_any(),
        }
    };
    view! {
        {screen}
        <Dialogs />
        <OpenMenu />
        <Notices />
    }
}
