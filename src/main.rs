//! The page. It edits the notebook and draws what the workers send; it never computes on rows.

mod browser;
mod client;
mod editing;
mod exports;
mod offline;
mod opening;
mod saving;
mod state;
mod storage;
mod ui;

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        gloo::utils::body().set_text_content(Some(
            "Quern has hit a fault of its own. Your notebook was saved as you edited it: reload the page to go on.",
        ));
    }));
    leptos::mount::mount_to_body(|| {
        state::start();
        client::restart();
        opening::listen();
        offline::register();
        ui::page()
    });
}
