//! A cell's title, its tags and its menu.

use super::form::offer_controls;
use super::icons::{Icon, IconButton, Picture};
use super::menu::open_menu;
use super::this_cell::ThisCell;
use crate::state::{Choice, Dialog};
use crate::{browser, exports};
use leptos::html;
use leptos::prelude::*;
use notebook::Cell;
use notebook::protocol::TableFormat;
use notebook::result::Status;
use notebook::steps::Role;
use web_sys::KeyboardEvent;

fn choices(this: ThisCell, is_renaming: RwSignal<bool>) -> Vec<Choice> {
    let (editor, cell, at) = (this.editor, this.cell.get(), this.position().unwrap_or(0));
    let switch = if cell.off { "Switch on" } else { "Switch off" };
    let report = if cell.unreported {
        "Include in the report"
    } else {
        "Leave out of the report"
    };
    let mut choices = vec![
        Choice::new("Rename", move || is_renaming.set(true)),
        Choice::new("Duplicate", move || editor.duplicate(&this.id())),
        Choice::new("Move up", move || {
            editor.move_to(&this.id(), at.saturating_sub(1))
        }),
        Choice::new("Move down", move || editor.move_to(&this.id(), at + 1)),
        Choice::new(switch, move || this.edit("", |cell| cell.off = !cell.off)),
        Choice::new(report, move || {
            this.edit("", |cell| cell.unreported = !cell.unreported)
        }),
    ];
    if !cell.changeable().is_empty() {
        choices.push(Choice::new("Let readers change…", move || {
            _ = offer_controls(this)
        }));
    }
    if cell.gives_table() && !cell.off && this.status.get() == Status::Ok {
        choices.push(Choice::Divider);
        for format in TableFormat::ALL {
            let download = move || exports::table(editor.engine, &this.id(), format);
            choices.push(Choice::new(
                format!("Download as {}", format.name()),
                download,
            ));
        }
        if cell.step == "model" {
            choices.push(Choice::new("Download the model", move || {
                exports::model(editor.engine, &this.id())
            }));
        }
        choices.push(Choice::new("Show code", move || {
            editor.app.dialog.set(Some(Dialog::Code(this.id())))
        }));
    }
    choices.extend([
        Choice::Divider,
        Choice::new("Delete", move || editor.delete(&this.id())),
    ]);
    choices
}

#[component]
pub fn CellHeader() -> impl IntoView {
    let (this, is_renaming) = (expect_context::<ThisCell>(), RwSignal::new(false));
    let menu = move |event| {
        open_menu(
            this.editor.app,
            &event,
            "Step",
            untrack(|| choices(this, is_renaming)),
        )
    };
    view! {
        <header class="cell-header">
            <h2>
                <Show when=move || is_renaming.get() fallback=Title>
                    <TitleBox is_renaming />
                </Show>
            </h2>
            <Tags />
            <IconButton picture=Picture::More label="Step actions" action=menu />
        </header>
    }
}

#[component]
fn Title() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let toggle = move |_| {
        let open = if untrack(|| this.is_open()) {
            String::new()
        } else {
            this.id()
        };
        this.editor.app.editing.set(open);
    };
    let text = move || {
        let cell = this.cell.read();
        if cell.gives_table() || !cell.title.is_empty() {
            cell.heading()
        } else {
            "Edit text".into()
        }
    };
    view! {
        <button class="cell-title" aria-expanded=move || this.is_open().to_string() on:click=toggle>
            <Icon picture=Picture::Chevron />
            <span>{text}</span>
        </button>
    }
}

#[component]
fn TitleBox(is_renaming: RwSignal<bool>) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let node = NodeRef::<html::Input>::new();
    node.on_load(|input| _ = input.focus());
    let key = move |event: KeyboardEvent| {
        if ["Enter", "Escape"].contains(&event.key().as_str()) {
            event.prevent_default();
            browser::reveal(&this.id());
            is_renaming.set(false);
        }
    };
    let typed =
        move |event| this.edit("cell title", |cell| cell.title = event_target_value(&event));
    view! {
        <input
            class="cell-name"
            aria-label="Step title"
            node_ref=node
            placeholder=this.cell.with(Cell::sentence)
            prop:value=move || this.cell.read().title.clone()
            on:input=typed
            on:blur=move |_| _ = is_renaming.try_set(false)
            on:keydown=key
        />
    }
}

#[component]
fn Tags() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let tags = Memo::new(move |_| {
        let cell = this.cell.read();
        let reads = matches!(cell.role(), Role::Flow | Role::Branch) && cell.step != "what_if";
        let input = this
            .editor
            .app
            .unexpected_input(&cell.id, &cell.input)
            .filter(|_| reads);
        let mut tags = Vec::from_iter(input.map(|heading| format!("from: {heading}")));
        if cell.off {
            tags.push("off".into());
        }
        if cell.unreported {
            tags.push("not in the report".into());
        }
        tags
    });
    move || {
        tags.get()
            .into_iter()
            .map(|tag| {
                view! {
                    <span class="tag" title=tag.clone()>
                        {tag.clone()}
                    </span>
                }
            })
            .collect_view()
    }
}
