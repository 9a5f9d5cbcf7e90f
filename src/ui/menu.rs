//! The one menu that can be open.

use super::modal::{Modal, close_dialog};
use super::widgets::{DOWN, rove};
use crate::state::{App, Choice, Menu};
use leptos::prelude::*;
use web_sys::{Element, MouseEvent};

/// Between a menu and what opened it.
pub const GAP: f64 = 4.0;

/// Opens a menu under the button that was pressed.
pub fn open_menu(app: App, event: &MouseEvent, title: &str, choices: Vec<Choice>) {
    let Some(button) = event_target::<Element>(event)
        .closest("button")
        .ok()
        .flatten()
    else {
        return;
    };
    let place = button.get_bounding_client_rect();
    app.menu.set(Some(Menu {
        title: title.into(),
        at: [place.left(), place.bottom() + GAP],
        choices,
    }));
}

#[component]
pub fn OpenMenu() -> impl IntoView {
    let app = expect_context::<App>();
    move || {
        let Menu { title, at, choices } = app.menu.get()?;
        let items = choices
            .into_iter()
            .map(|choice| view! { <MenuLine choice /> })
            .collect_view();
        Some(view! {
            <Modal class="menu" label=title.clone() at closed=move || app.menu.set(None)>
                <div
                    role="menu"
                    aria-label=title
                    on:keydown=|event| _ = rove(&event, "dialog", "button", DOWN)
                >
                    {items}
                </div>
            </Modal>
        })
    }
}

#[component]
fn MenuLine(choice: Choice) -> impl IntoView {
    let app = expect_context::<App>();
    let Choice::Item { label, choose } = choice else {
        return view! { <hr /> }.into_any();
    };
    let click = move |event: MouseEvent| {
        close_dialog(&event);
        app.menu.set(None);
        choose();
    };
    view! {
        <button role="menuitem" on:click=click>
            {label}
        </button>
    }
    .into_any()
}
