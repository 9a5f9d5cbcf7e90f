//! Having a step's values follow controls.

use super::boxes::Chip;
use super::slot::Slot;
use crate::browser;
use crate::state::{Choice, Menu};
use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::following::Place;

/// From the top of a cell to a menu about it.
const MENU_DROP: f64 = 40.0;

fn make_controls(this: ThisCell, places: &[Place]) {
    let app = this.editor.app;
    this.editor.edit("", |notebook| {
        let columns = app.input_of(&this.id()).map(|input| app.columns_of(&input));
        notebook.let_readers_change(&this.id(), places, &columns.unwrap_or_default());
    });
    app.tell(
        "Readers can change it with the control above this step.",
        true,
    );
}

/// Opens a menu of the cell's values. Each can have a new control, or follow one above.
pub fn offer_controls(this: ThisCell) -> Option<()> {
    let (app, id) = (this.editor.app, this.id());
    let (notebook, mut choices) = (app.notebook.get_untracked(), vec![]);
    for place in notebook.cell(&id)?.changeable() {
        let own = place.clone();
        choices.push(Choice::new(
            format!("{}: a new control", place.label),
            move || make_controls(this, std::slice::from_ref(&own)),
        ));
        for cell in notebook.cells.iter().take_while(|cell| cell.id != id) {
            if let Some(control) = cell.control().filter(|control| control.suits(&place.field)) {
                let (record, key, control_id) = (place.record, place.field.key, cell.id.clone());
                let follow =
                    move || this.edit("", |cell| cell.follow(record, key, Some(&control_id)));
                choices.push(Choice::new(
                    format!("{}: follow “{}”", place.label, control.caption()),
                    follow,
                ));
            }
        }
    }
    let frame = browser::cell_element(&id)?.get_bounding_client_rect();
    let menu = Menu {
        title: "Let readers change".into(),
        at: [frame.right(), frame.top() + MENU_DROP],
        choices,
    };
    // After the menu that led here has closed.
    browser::soon(move || app.menu.set(Some(menu)));
    Some(())
}

/// Gives every value of a filter a control, in one click.
#[component]
pub fn LetReaders() -> impl IntoView {
    let this = expect_context::<ThisCell>();
    let places = Memo::new(move |_| this.cell.read().changeable());
    view! {
        <div class="fields" hidden=move || places.read().is_empty()>
            <button class="link" on:click=move |_| make_controls(this, &places.get_untracked())>
                "Let readers change this"
            </button>
        </div>
    }
}

/// Stands in for the box of a value that follows the control with this id.
#[component]
pub fn Following(place: Slot, id: String) -> impl IntoView {
    let (scope, key) = (place.scope, place.field.read_value().key);
    let control = untrack(|| scope.app().cell(&id)).and_then(|cell| cell.control());
    let text = format!(
        "Follows {}",
        control.as_ref().map_or(&*id, |control| control.caption())
    );
    let record = scope.record.map(|record| (record.list, record.at));
    let remove = move || scope.this.edit("", |cell| cell.follow(record, key, None));
    view! {
        <div class="field">
            <span>{place.label()}</span>
            <div class="chips">
                <Chip text remove />
            </div>
        </div>
    }
}
