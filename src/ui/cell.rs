//! One cell: its title, its form and its result.

use super::widgets::{Icon, choice, divider, file_picker, icon, icon_button, open_menu};
use super::{form, result};
use crate::state::{Choice, Dialog, app};
use crate::{client, editing, exports};
use leptos::html;
use leptos::prelude::*;
use notebook::problem::Cause;
use notebook::protocol::TableFormat;
use notebook::result::Status;
use notebook::steps::{Role, spec};
use notebook::{Cell, Json};

pub type Id = StoredValue<String>;

/// The cell, or its last state while its view is being taken down.
pub fn memo(id: Id) -> Memo<Cell> {
    Memo::new(move |last: Option<&Cell>| app().cell(&id.read_value()).or_else(|| last.cloned()).unwrap_or_default())
}

pub fn toggle_form(id: &str) {
    app().editing.update(|open| *open = if open == id { String::new() } else { id.into() });
}

fn choices(cell: &Cell, is_renaming: RwSignal<bool>) -> Vec<Choice> {
    let at = app().position(&cell.id).unwrap_or(0);
    let on = |label: &str, act: Box<dyn Fn(&str)>| {
        let id = cell.id.clone();
        choice(label, move || act(&id))
    };
    let mut choices = vec![
        on("Rename", Box::new(move |_| is_renaming.set(true))),
        on("Duplicate", Box::new(editing::duplicate)),
        on("Move up", Box::new(move |id| editing::move_to(id, at.wrapping_sub(1)))),
        on("Move down", Box::new(move |id| editing::move_to(id, at + 1))),
        on(
            if cell.off { "Switch on" } else { "Switch off" },
            Box::new(|id| editing::edit_cell(id, "", |cell| cell.off = !cell.off)),
        ),
        on(
            if cell.unreported { "Include in the report" } else { "Leave out of the report" },
            Box::new(|id| editing::edit_cell(id, "", |cell| cell.unreported = !cell.unreported)),
        ),
    ];
    if cell.gives_table() && !cell.off && app().status(&cell.id) == Status::Ok {
        choices.push(divider());
        choices.extend(TableFormat::ALL.map(|format| {
            on(&format!("Download as {}", format.name()), Box::new(move |id| exports::table(id, format)))
        }));
        choices.push(on("Show PySpark code", Box::new(|id| app().dialog.set(Some(Dialog::Code(id.into()))))));
    }
    choices.extend([divider(), on("Delete", Box::new(editing::delete))]);
    choices
}

fn header(id: Id, cell: Memo<Cell>, is_open: Memo<bool>) -> impl IntoView {
    let (app, is_renaming) = (app(), RwSignal::new(false));
    let title = move || {
        if !is_renaming.get() {
            return view! {
                <button class="cell-title" aria-expanded=move || is_open.get().to_string() on:click=move |_| toggle_form(&id.read_value())>
                    {icon(Icon::Chevron)}
                    <span>{move || cell.with(|cell| if cell.gives_table() || !cell.title.is_empty() { cell.heading() } else { "Edit text".into() })}</span>
                </button>
            }
            .into_any();
        }
        let node = NodeRef::<html::Input>::new();
        node.on_load(|input| _ = input.focus());
        let key = move |event: web_sys::KeyboardEvent| {
            if ["Enter", "Escape"].contains(&event.key().as_str()) {
                event.prevent_default();
                crate::browser::reveal(&id.read_value());
                is_renaming.set(false);
            }
        };
        view! {
            <input
                class="cell-name"
                aria-label="Step title"
                node_ref=node
                placeholder=cell.with_untracked(Cell::sentence)
                prop:value=move || cell.with(|cell| cell.title.clone())
                on:input=move |event| editing::edit_cell(&id.read_value(), "cell title", |cell| cell.title = event_target_value(&event))
                on:blur=move |_| _ = is_renaming.try_set(false)
                on:keydown=key
            />
        }
        .into_any()
    };
    let tags = move || {
        let cell = cell.read();
        let input = app.cell(&cell.input).map(|input| format!("from: {}", input.heading()));
        let tags = [input, cell.off.then(|| "off".into()), cell.unreported.then(|| "not in the report".into())];
        tags.into_iter()
            .flatten()
            .map(|tag| view! { <span class="tag" title=tag.clone()>{tag.clone()}</span> })
            .collect_view()
    };
    let menu = move |event| open_menu(&event, "Step", untrack(|| choices(&cell.read(), is_renaming)));
    view! { <header class="cell-header"><h2>{title}</h2> {tags} {icon_button(Icon::More, "Step actions", menu)}</header> }
}

fn progress(id: Id, is_running: Memo<bool>) -> impl IntoView {
    let state = Memo::new(move |_| app().progress.with(|all| all.get(&*id.read_value()).cloned()));
    move || {
        is_running.get().then(|| {
            let share = move || state.get().and_then(|(share, _)| share);
            view! {
                <div class="running">
                    <span>{move || state.get().map_or("Waiting".into(), |(_, doing)| doing)} {move || share().map(|share| format!(" {:.0}%", share * 100.0))}</span>
                    <progress aria-label="Progress" value=share></progress>
                    <button class="small" on:click=move |_| client::stop(&id.read_value())>"Stop"</button>
                </div>
            }
        })
    }
}

fn problem(id: Id) -> impl IntoView {
    let problem = Memo::new(move |_| {
        app()
            .results
            .with(|all| all.get(&*id.read_value()).and_then(|result| Some((result.problem.clone()?, result.status))))
    });
    move || {
        let (problem, status) = problem.get()?;
        let is_source = untrack(|| app().cell(&id.read_value())).is_some_and(|cell| cell.role() == Role::Source);
        let retry = (problem.cause == Cause::Stopped)
            .then(|| view! { <button on:click=move |_| client::retry(&id.read_value())>"Run again"</button> });
        let label = match problem.cause {
            Cause::AbsentFile(_) => "Choose the file",
            Cause::Unfinished => "Choose a file",
            _ => "Choose another file",
        };
        let is_request = problem.cause.is_request() && status != Status::Blocked;
        let replace = is_source.then(|| {
            file_picker("button", label.into_any(), false, move |files| form::use_file(&id.read_value(), files))
        });
        let (first, place) = problem
            .message
            .split_once('\n')
            .map_or((problem.message.clone(), None), |(first, rest)| (first.into(), Some(rest.to_owned())));
        Some(view! {
            <div class="problem" class:waiting=status == Status::Blocked class:request=is_request>
                {icon(if is_request || status == Status::Blocked { Icon::Information } else { Icon::Warning })}
                <div><p>{first}</p> {place.map(|place| view! { <pre>{place}</pre> })}</div>
                {retry} {replace}
            </div>
        })
    }
}

pub fn view(id: String) -> impl IntoView {
    let (app, id) = (app(), StoredValue::new(id));
    let cell = memo(id);
    let is_open = Memo::new(move |_| *app.editing.read() == *id.read_value());
    let status = Memo::new(move |_| app.status(&id.read_value()));
    let step = Memo::new(move |_| cell.with(|cell| cell.step.clone()));
    let is_text = move || step.get() == "text";
    let prose = move || {
        cell.with(|cell| {
            notebook::html::markdown(notebook::steps::or(
                cell.settings.get("text").and_then(Json::as_str).unwrap_or_default(),
                if is_open.get() { "*What you write shows here.*" } else { "*Double-click to write.*" },
            ))
        })
    };
    let body = move || {
        if is_text() {
            return view! { <div class="prose" inner_html=prose on:dblclick=move |_| app.editing.set(id.get_value())></div> }.into_any();
        }
        view! { {progress(id, Memo::new(move |_| status.get() == Status::Running))} {problem(id)} {result::view(id)} }
            .into_any()
    };
    let insert = move |_| app.dialog.set(untrack(|| app.position(&id.read_value())).map(Dialog::Palette));
    view! {
        <div class="gap">{icon_button(Icon::Add, "Insert a step here", insert)}</div>
        <section
            class="cell"
            class:text=is_text
            class:open=is_open
            class:off=move || cell.with(|cell| cell.off)
            data-cell=id.get_value()
            data-status=move || status.get().name()
        >
            {header(id, cell, is_open)}
            {move || spec(&step.get()).filter(|_| is_open.get()).map(|spec| untrack(|| form::view(id, cell, spec)))}
            {body}
        </section>
    }
}
