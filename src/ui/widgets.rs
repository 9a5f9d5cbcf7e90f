//! Pieces that many views share.

use crate::opening::{Files, listed};
use crate::state::{Choice, Menu, app};
use leptos::html;
use leptos::prelude::*;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, HtmlElement, HtmlInputElement, KeyboardEvent, MouseEvent};

#[derive(Clone, Copy)]
pub enum Icon {
    Add,
    Chevron,
    Close,
    Download,
    Help,
    Information,
    More,
    Redo,
    Theme,
    Undo,
    Upload,
    Warning,
}

pub fn icon(icon: Icon) -> AnyView {
    let path = match icon {
        Icon::Add => "M12 5v14M5 12h14",
        Icon::Chevron => "M9 6l6 6-6 6",
        Icon::Close => "M6 6l12 12M18 6L6 18",
        Icon::Download => "M12 4v11M7 11l5 5 5-5M5 20h14",
        Icon::Help => "M3 7h18v11H3zM7 11h.1M11 11h.1M15 11h2M8 15h8",
        Icon::Information => "M3 12a9 9 0 1018 0 9 9 0 10-18 0M12 11v5M12 8v.1",
        Icon::More => "M4.500 12h1M11.500 12h1M18.500 12h1",
        Icon::Redo => "M15 5l5 5-5 5M20 10H9a5 5 0 000 10h3",
        Icon::Theme => "M20 14.500A8.500 8.500 0 019.500 4 8.500 8.500 0 1020 14.500z",
        Icon::Undo => "M9 5l-5 5 5 5M4 10h11a5 5 0 010 10h-3",
        Icon::Upload => "M12 16V5M7 9l5-5 5 5M5 20h14",
        Icon::Warning => "M12 4l9 16H3zM12 10v4M12 17v.1",
    };
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }.into_any()
}

pub fn icon_button(picture: Icon, label: impl Into<String>, click: impl Fn(MouseEvent) + 'static) -> AnyView {
    fn button(picture: Icon, label: String, click: Box<dyn Fn(MouseEvent)>) -> AnyView {
        view! { <button class="icon-button" title=label.clone() aria-label=label on:click=click>{icon(picture)}</button> }.into_any()
    }
    button(picture, label.into(), Box::new(click))
}

/// A label that opens the file picker.
pub fn file_picker(class: &'static str, contents: AnyView, multiple: bool, take: impl Fn(Files) + 'static) -> AnyView {
    let picked = move |event| {
        let input: HtmlInputElement = event_target(&event);
        take(listed(input.files()));
        // So that the same file can be picked again.
        input.set_value("");
    };
    view! { <label class=class>{contents} <input class="unseen" type="file" multiple=multiple on:change=picked /></label> }.into_any()
}

pub fn choice(label: impl Into<String>, choose: impl Fn() + 'static) -> Choice {
    (label.into(), Rc::new(choose))
}

/// Opens a menu under the button that was pressed.
pub fn open_menu(event: &MouseEvent, title: &str, choices: Vec<Choice>) {
    let Some(button) = event_target::<Element>(event).closest("button").ok().flatten() else { return };
    let place = button.get_bounding_client_rect();
    app().menu.set(Some(Menu { title: title.into(), at: [place.left(), place.bottom() + 4.0], choices }));
}

/// A dialog that shows at once. Escape, or a click outside, closes it; the browser keeps the keyboard inside it meanwhile.
pub fn modal(class: &'static str, label: String, at: Option<[f64; 2]>, closed: fn(), contents: AnyView) -> AnyView {
    let node = NodeRef::<html::Dialog>::new();
    node.on_load(move |dialog: HtmlDialogElement| {
        _ = dialog.show_modal();
        let page = gloo::utils::document_element();
        let style = HtmlElement::style(&dialog);
        if let Some(([x, y], size)) = at.zip(Some(dialog.get_bounding_client_rect())) {
            _ = style
                .set_property("left", &pixels(x.min(f64::from(page.client_width()) - size.width() - 8.0).max(8.0)));
            _ = style
                .set_property("top", &pixels(y.min(f64::from(page.client_height()) - size.height() - 8.0).max(8.0)));
        }
    });
    let outside = |event: MouseEvent| {
        _ = event.target().and_then(|target| target.dyn_into::<HtmlDialogElement>().ok()).map(|dialog| dialog.close())
    };
    // A dialog that has been replaced by another must not close that one.
    let on_close = move |event: web_sys::Event| {
        if event_target::<Element>(&event).is_connected() {
            closed();
        }
    };
    view! { <dialog class=class aria-label=label node_ref=node on:click=outside on:close=on_close><div class="dialog-body">{contents}</div></dialog> }.into_any()
}

/// Closes the dialog that an event came from, giving the keyboard back to whatever opened it.
pub fn close_dialog(event: &web_sys::Event) {
    if let Ok(Some(dialog)) = event_target::<Element>(event).closest("dialog") {
        dialog.unchecked_into::<HtmlDialogElement>().close();
    }
}

/// The arrow keys move the focus among the elements that match, within the one that listens.
pub fn rove(event: &KeyboardEvent, within: &str, selector: &str, [back, forward]: [&str; 2]) -> Option<()> {
    let step = [(back, -1), (forward, 1)].into_iter().find(|(key, _)| *key == event.key())?.1;
    let target = event_target::<Element>(event);
    let all = event_target::<Element>(event).closest(within).ok()??.query_selector_all(selector).ok()?;
    let at = (0..all.length()).position(|at| all.get(at).as_ref() == Some(target.as_ref())).map_or(-1, |at| at as i32);
    event.prevent_default();
    all.get((at + step).rem_euclid(all.length().max(1) as i32) as u32)?.unchecked_into::<HtmlElement>().focus().ok()
}

pub fn menu_view() -> impl IntoView {
    move || {
        let menu = app().menu.get()?;
        let item = |(label, choose): Choice| {
            let click = move |event: MouseEvent| {
                close_dialog(&event);
                app().menu.set(None);
                choose();
            };
            if label.is_empty() {
                view! { <hr /> }.into_any()
            } else {
                view! { <button role="menuitem" on:click=click>{label}</button> }.into_any()
            }
        };
        let items = menu.choices.into_iter().map(item).collect_view();
        let contents = view! { <div role="menu" aria-label=menu.title.clone() on:keydown=|event| _ = rove(&event, "dialog", "button", ["ArrowUp", "ArrowDown"])>{items}</div> };
        Some(modal("menu", menu.title, Some(menu.at), || app().menu.set(None), contents.into_any()))
    }
}

pub fn divider() -> Choice {
    choice("", || {})
}

pub fn pixels(length: f64) -> String {
    format!("{length}px")
}
