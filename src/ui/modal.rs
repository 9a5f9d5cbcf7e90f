//! The frame of every dialog and menu.

use super::widgets::pixels;
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDialogElement, HtmlElement, MouseEvent};

/// The least room between a menu and the window's edge.
const MARGIN: f64 = 8.0;

/// Puts a dialog's corner at a point, or as near as keeps it in the window.
fn place(dialog: &HtmlDialogElement, [x, y]: [f64; 2]) {
    let (page, size) = (
        gloo::utils::document_element(),
        dialog.get_bounding_client_rect(),
    );
    let left = x.min(f64::from(page.client_width()) - size.width() - MARGIN);
    let top = y.min(f64::from(page.client_height()) - size.height() - MARGIN);
    for (side, length) in [("left", left), ("top", top)] {
        _ = HtmlElement::style(dialog).set_property(side, &pixels(length.max(MARGIN)));
    }
}

/// A dialog that shows at once. Escape, or a click outside, closes it; the browser keeps the
/// keyboard inside it meanwhile.
#[component]
pub fn Modal(
    class: &'static str,
    #[prop(into)] label: String,
    #[prop(optional)] at: Option<[f64; 2]>,
    closed: impl Fn() + 'static,
    children: Children,
) -> impl IntoView {
    let node = NodeRef::<html::Dialog>::new();
    node.on_load(move |dialog: HtmlDialogElement| {
        _ = dialog.show_modal();
        if let Some(at) = at {
            place(&dialog, at);
        }
    });
    let on_click = |event: MouseEvent| {
        // Only the backdrop is the dialog's own: its body covers the rest.
        if let Some(dialog) = event_target::<Element>(&event).dyn_ref::<HtmlDialogElement>() {
            dialog.close();
        }
    };
    // A dialog that has been replaced by another must not close that one.
    let on_close = move |event: Event| {
        if event_target::<Element>(&event).is_connected() {
            closed();
        }
    };
    view! {
        <dialog class=class aria-label=label node_ref=node on:click=on_click on:close=on_close>
            <div class="dialog-body">{children()}</div>
        </dialog>
    }
}

/// Closes the dialog that an event came from, giving the keyboard back to whatever opened it.
pub fn close_dialog(event: &Event) {
    if let Ok(Some(dialog)) = event_target::<Element>(event).closest("dialog") {
        dialog.unchecked_into::<HtmlDialogElement>().close();
    }
}
