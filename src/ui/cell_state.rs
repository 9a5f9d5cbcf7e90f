//! What a cell shows while it runs, and when it cannot.

use super::icons::{Icon, Picture};
use super::this_cell::ThisCell;
use super::widgets::FilePicker;
use leptos::prelude::*;
use notebook::Problem;
use notebook::problem::Cause;
use notebook::result::Status;
use notebook::steps::Role;

#[component]
pub fn Running() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let progress = Memo::new(move |_| this.editor.app.progress.read().get(&this.id()).cloned());
    let doing = move || {
        progress
            .get()
            .map_or("Waiting".into(), |progress| progress.doing)
    };
    let share = move || progress.get()?.share;
    let percent = move || share().map(|share| format!(" {:.0}%", share * 100.0));
    let stop = move |_| this.editor.engine.drive(|client| client.stop(&this.id()));
    view! {
        <div class="running">
            <span>{doing} {percent}</span>
            <progress aria-label="Progress" value=share></progress>
            <button class="small" on:click=stop>
                "Stop"
            </button>
        </div>
    }
}

#[component]
pub fn CellProblem() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let failure = Memo::new(move |_| {
        let results = this.editor.app.results.read();
        let result = results.get(&this.id())?;
        Some((result.problem.clone()?, result.status == Status::Blocked))
    });
    move || {
        failure
            .get()
            .map(|(problem, is_blocked)| view! { <ProblemBox problem is_blocked /> })
    }
}

#[component]
fn ProblemBox(problem: Problem, is_blocked: bool) -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let is_request = problem.cause.is_request() && !is_blocked;
    let is_stopped = problem.cause == Cause::Stopped;
    let takes_a_file = this.cell.with(|cell| {
        cell.role() == Role::Source || (cell.files().count() > 0 && problem.cause.is_request())
    });
    let picture = if is_request || is_blocked {
        Picture::Information
    } else {
        Picture::Warning
    };
    let absent = match &problem.cause {
        Cause::AbsentFile(name) => StoredValue::new(name.clone()),
        _ => StoredValue::default(),
    };
    let choose = match problem.cause {
        Cause::AbsentFile(_) => "Choose the file",
        Cause::Unfinished => "Choose a file",
        Cause::BadInput | Cause::Stopped => "Choose another file",
    };
    // The lines after the first point at the place.
    let (first, place) = match problem.message.split_once('\n') {
        Some((first, rest)) => (
            first.to_owned(),
            Some(view! { <pre>{rest.to_owned()}</pre> }),
        ),
        None => (problem.message, None),
    };
    let retry = move |_| this.editor.engine.drive(|client| client.retry(&this.id()));
    let take = move |files| this.editor.use_file(&this.id(), &absent.get_value(), files);
    view! {
        <div class="problem" class:waiting=is_blocked class:request=is_request>
            <Icon picture />
            <div>
                <p>{first}</p>
                {place}
            </div>
            <Show when=move || is_stopped>
                <button on:click=retry>"Run again"</button>
            </Show>
            <Show when=move || takes_a_file>
                <FilePicker class="button" take>
                    {choose}
                </FilePicker>
            </Show>
        </div>
    }
}
