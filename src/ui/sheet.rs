//! A dialog with a title.

use super::icons::{IconButton, Picture};
use super::modal::{Modal, close_dialog};
use crate::state::App;
use leptos::prelude::*;

#[component]
pub fn Sheet(title: &'static str, children: Children) -> impl IntoView {
    let app = expect_context::<App>();
    view! {
        <Modal class="sheet" label=title closed=move || app.dialog.set(None)>
            <header>
                <h2>{title}</h2>
                <IconButton
                    picture=Picture::Close
                    label="Close"
                    action=|event| close_dialog(&event)
                />
            </header>
            {children()}
        </Modal>
    }
}
