//! A file's first lines as a grid, where the header, the data and the columns are clicked.

use crate::ui::this_cell::ThisCell;
use leptos::prelude::*;
use notebook::first_lines::{FirstLines, Line};
use notebook::result::Status;
use notebook::{Json, json};

/// The settings that the grid makes.
const KEYS: [&str; 5] = ["skip", "header", "header_rows", "label_rows", "leave_out"];

/// Null restores a default.
fn set(this: ThisCell, settings: Json) {
    this.edit("", |cell| {
        for (key, value) in settings.as_object().cloned().unwrap_or_default() {
            _ = if value.is_null() {
                cell.settings.shift_remove(&key)
            } else {
                cell.settings.insert(key, value)
            };
        }
    });
}

/// What the grid draws.
#[derive(Clone, Default, PartialEq)]
struct Shown {
    first: FirstLines,
    /// The file's own names for its columns.
    columns: Vec<String>,
    /// The most cells in a line.
    widest: usize,
}

#[derive(Clone, Copy)]
struct Grid {
    this: ThisCell,
    shown: Memo<Shown>,
    left_out: Memo<Vec<String>>,
}

impl Grid {
    fn new(this: ThisCell) -> Self {
        // The last good reading stays, so that a click which fails can be taken back.
        let shown = Memo::new(move |_| {
            let result = this.editor.app.good_result(&this.id());
            let shown = result.and_then(|result| {
                let first = result.reading()?.first_lines.clone();
                let widest = first.lines.iter().map(|line| line.cells.len()).max()?;
                let columns = result
                    .own_columns
                    .iter()
                    .take(widest)
                    .map(|column| column.name.clone());
                Some(Shown {
                    first,
                    columns: columns.collect(),
                    widest,
                })
            });
            shown.unwrap_or_default()
        });
        let left_out = Memo::new(move |_| {
            let names = this.cell.read().settings.get("leave_out").cloned();
            names
                .and_then(|names| serde_json::from_value(names).ok())
                .unwrap_or_default()
        });
        Self {
            this,
            shown,
            left_out,
        }
    }

    fn is_left_out(self, at: usize) -> bool {
        let shown = self.shown.read();
        shown
            .columns
            .get(at)
            .is_some_and(|name| self.left_out.read().contains(name))
    }

    fn toggle(self, name: &String) {
        let mut names = self.left_out.get_untracked();
        match names.iter().position(|own| own == name) {
            Some(at) => _ = names.remove(at),
            None => names.push(name.clone()),
        }
        set(
            self.this,
            json!({"leave_out": Some(names).filter(|names| !names.is_empty())}),
        );
    }
}

#[component]
fn ColumnTick(grid: Grid, at: usize, name: String) -> impl IntoView {
    let (own, title, label) = (name.clone(), name.clone(), format!("Keep {name}"));
    view! {
        <th scope="col" class:left-out=move || grid.is_left_out(at)>
            <label title=title>
                <input
                    type="checkbox"
                    aria-label=label
                    prop:checked=move || !grid.is_left_out(at)
                    on:change=move |_| grid.toggle(&own)
                />
                <span>{name}</span>
            </label>
        </th>
    }
}

#[component]
fn OneLine(grid: Grid, line: Line) -> impl IntoView {
    let (this, number) = (grid.this, line.number + 1);
    let at = Memo::new(move |_| {
        let lines = &grid.shown.read().first.lines;
        lines
            .iter()
            .position(|own| own.number + 1 == number)
            .unwrap_or(0)
    });
    // These follow the result too, so that a click which changes nothing does not stay ticked.
    let holds = move |test: fn(&FirstLines, usize) -> bool| {
        this.result.track();
        test(&grid.shown.read().first, at.get())
    };
    let is_names = move || holds(|first, at| first.names.contains(&at));
    let click = move |settings: fn(&FirstLines, usize) -> Json| {
        let settings = untrack(|| settings(&grid.shown.read().first, at.get()));
        set(this, settings);
    };
    let cell = move |(at, text): (usize, String)| {
        view! { <td class:left-out=move || grid.is_left_out(at)>{text}</td> }
    };
    let blanks = move || {
        let width = grid.shown.read().widest;
        let lacking =
            width.saturating_sub(grid.shown.read().first.lines.get(at.get())?.cells.len());
        (lacking > 0).then(|| view! { <td colspan=lacking></td> })
    };
    view! {
        <tr
            class:names=is_names
            class:unused=move || !is_names() && holds(|first, at| at < first.data)
            class:first-data=move || holds(|first, at| at == first.data)
        >
            <th scope="row">{number}</th>
            <td class="pick">
                <label>
                    <input
                        type="checkbox"
                        aria-label=format!("Line {number} holds names")
                        prop:checked=is_names
                        on:change=move |_| click(FirstLines::toggling_names)
                    />
                </label>
            </td>
            <td class="pick">
                <label>
                    <input
                        type="radio"
                        name="first-data"
                        aria-label=format!("Data starts on line {number}")
                        prop:checked=move || holds(|first, at| at == first.data)
                        on:change=move |_| click(FirstLines::starting_data)
                    />
                </label>
            </td>
            {line.cells.into_iter().enumerate().map(cell).collect_view()}
            {blanks}
        </tr>
    }
}

#[component]
pub fn FirstLinesGrid() -> impl IntoView {
    let grid = Grid::new(expect_context::<ThisCell>());
    let this = grid.this;
    let is_changed = move || {
        KEYS.iter()
            .any(|key| this.cell.read().settings.contains_key(*key))
    };
    let reset = move |_| set(this, KEYS.iter().map(|key| (*key, Json::Null)).collect());
    let columns = move || Vec::from_iter(grid.shown.read().columns.iter().cloned().enumerate());
    let unnamed = move || {
        let lacking = grid.shown.with(|shown| shown.widest - shown.columns.len());
        (lacking > 0).then(|| view! { <td colspan=lacking></td> })
    };
    let lines = move || grid.shown.read().first.lines.clone();
    view! {
        <Show when=move || !grid.shown.read().first.lines.is_empty()>
            <div class="first-lines">
                <p>
                    <b>"The file's first lines. "</b>
                    "Tick the rows that hold names, pick where the data starts, "
                    "and untick the columns to leave out. "
                    <Show when=is_changed>
                        <button class="link" on:click=reset>"Detect again"</button>
                    </Show>
                </p>
                <div
                    class="grid"
                    tabindex="0"
                    role="group"
                    aria-label="The file's first lines"
                    aria-busy=move || (this.status.get() == Status::Running).to_string()
                >
                    <table>
                        <thead>
                            <tr>
                                <th scope="col">"Line"</th>
                                <th scope="col" class="pick">"Names"</th>
                                <th scope="col" class="pick">"Data"</th>
                                <For each=columns key=Clone::clone let((at, name))>
                                    <ColumnTick grid at name />
                                </For>
                                {unnamed}
                            </tr>
                        </thead>
                        <tbody>
                            <For each=lines key=|line| (line.number, line.cells.clone()) let(line)>
                                <OneLine grid line />
                            </For>
                        </tbody>
                    </table>
                </div>
            </div>
        </Show>
    }
}
