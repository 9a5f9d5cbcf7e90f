//! The page. It edits the notebook and draws what the workers send; it never computes on rows.

mod adding;
mod backup;
mod browser;
mod channel;
mod editing;
mod engine;
mod exports;
mod intake;
mod listening;
mod offline;
mod opening;
mod originals;
mod saving;
mod state;
mod storage;
mod ui;

use editing::Editor;
use engine::Engine;
use leptos::prelude::*;
use state::App;
use ui::Page;

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        gloo::utils::body().set_text_content(Some(
            "Quern has hit a fault of its own. Your notebook was saved as you edited it: reload \
             the page to go on.",
        ));
    }));
    leptos::mount::mount_to_body(|| {
        let app = App::new();
        let engine = Engine::start(app);
        let editor = Editor::new(app, engine);
        provide_context(app);
        provide_context(engine);
        provide_context(editor);
        if app.is_standalone {
            app.attempt(opening::embedded(editor));
        } else {
            listening::listen(editor);
            offline::register(app);
        }
        view! { <Page /> }
    });
}
