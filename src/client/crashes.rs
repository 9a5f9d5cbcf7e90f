//! What happens when a worker, or the whole tab, is lost.

use super::{CLIENT, hold, restart, run_now};
use crate::browser;
use crate::state::app;
use leptos::prelude::*;

pub(super) fn crash_message(reason: &str) -> String {
    let detail = notebook::format::shortened(reason.lines().last().unwrap_or_default(), 160);
    format!(
        "This step crashed its worker, which was restarted. The notebook is intact. A damaged file or too little memory can do this: try another file, or fewer rows. ({detail})"
    )
}

pub(super) fn crashed(reason: &str) {
    let (cell, blameless) = CLIENT.with_borrow_mut(|client| {
        client.blameless_crashes += u32::from(client.working.is_empty());
        (client.working.clone(), client.blameless_crashes)
    });
    if blameless > 2 {
        CLIENT.with_borrow_mut(|client| client.channel = None);
        return app().complain(format!("Quern's engine keeps failing to start ({reason}). Your notebook is intact. Check the connection, and reload."));
    }
    if !cell.is_empty() {
        hold(&cell, crash_message(reason));
    }
    restart();
    run_now();
}

/// A cell can take the whole tab down with it. The second time running, it is held back when its notebook opens.
pub fn hold_tab_killer() {
    let deaths = format!("deaths.{}", app().id.get_untracked());
    let victim = browser::recall(&working_key());
    if let Some(cell) = victim.as_ref().filter(|cell| browser::recall(&deaths).as_ref() == Some(cell)) {
        hold(
            cell,
            "The page has twice been lost while this step ran, so it was not run. It may need too much memory.".into(),
        );
    }
    browser::remember(&deaths, victim.as_deref());
    forget_working();
}

pub(super) fn working_key() -> String {
    format!("working.{}", app().id.get_untracked())
}

pub fn forget_working() {
    browser::remember(&working_key(), None);
}
