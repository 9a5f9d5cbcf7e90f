//! Boxes for Markdown, formulas and SQL. The last two are coloured, complete names, and explain the
//! function at the caret.

use super::boxes::Captioned;
use super::completion::{
    completions, function_help, functions, qualifier, unfinished_name, wants_a_table,
};
use super::slot::Slot;
use super::suggest::{Suggestion, SuggestionList, Suggestions};
use leptos::html;
use leptos::prelude::*;
use notebook::colouring::coloured;
use notebook::controls::ENDS;
use notebook::expr::Place;
use notebook::field::{Control, Owner};
use notebook::outline::Outline;
use notebook::steps::Widget;
use notebook::{ColumnInfo, json, lexer};
use web_sys::{HtmlSelectElement, HtmlTextAreaElement};

/// About as many letters as fit on a line.
const LINE_LENGTH: usize = 110;
const MOST_LINES: usize = 24;
const INPUT: &str = "input";

/// The text before the caret. The browser counts in UTF-16.
fn before_caret(area: &HtmlTextAreaElement) -> String {
    let caret = area.selection_start().ok().flatten().unwrap_or(0) as usize;
    String::from_utf16_lossy(&area.value().encode_utf16().take(caret).collect::<Vec<_>>())
}

#[derive(Clone, Copy)]
struct Writer {
    place: Slot,
    area: NodeRef<html::Textarea>,
    help: RwSignal<Option<String>>,
    is_code: bool,
    is_sql: bool,
}

impl Writer {
    /// Puts text at the caret. If it `completes` a name, it replaces what has been typed of that.
    fn insert(self, text: &str, completes: bool) {
        let Some(area) = self.area.get_untracked() else {
            return;
        };
        let before = before_caret(&area);
        let start = unfinished_name(&before)
            .filter(|_| completes)
            .map_or(before.len(), |(_, span)| span.start);
        let (head, all) = (format!("{}{text}", &before[..start]), area.value());
        let whole = format!("{head}{}", all.get(before.len()..).unwrap_or_default());
        let caret = head.encode_utf16().count() as u32;
        area.set_value(&whole);
        _ = area
            .focus()
            .and_then(|()| area.set_selection_range(caret, caret));
        self.help.set(function_help(&head, !self.is_sql));
        self.place.write(json!(whole), true);
    }

    /// The columns of a table that a query names, or else of the input.
    fn columns(self, table: &str) -> Vec<Suggestion> {
        let (scope, is_input) = (self.place.scope, lexer::same_name(table, INPUT));
        let columns = if is_input {
            scope.columns(Owner::Input)
        } else {
            scope.app().columns_of(table)
        };
        let suggestion = |column: ColumnInfo| Suggestion {
            text: lexer::name(&column.name),
            remark: if is_input {
                column.kind.to_string()
            } else {
                format!("{}, in {table}", column.kind)
            },
        };
        columns.into_iter().map(suggestion).collect()
    }

    /// The controls above, or else the tables.
    fn above(self, wants_tables: bool) -> Vec<Suggestion> {
        let (scope, mut all) = (self.place.scope, vec![]);
        let (notebook, id) = (scope.app().notebook.read(), scope.this.id());
        let mut add = |text: String, remark: String| all.push(Suggestion { text, remark });
        if wants_tables {
            add(INPUT.into(), "table: this step's input".into());
        }
        for cell in notebook.cells.iter().take_while(|cell| cell.id != id) {
            match cell.control() {
                Some(control) if !wants_tables => {
                    let ends = if control.kind == Widget::Dates {
                        &ENDS[..]
                    } else {
                        &[""]
                    };
                    for end in ends {
                        add(format!(":{}{end}", cell.control_name()), "control".into());
                    }
                }
                _ if wants_tables && cell.gives_table() => {
                    add(lexer::name(&cell.id), format!("table: {}", cell.heading()))
                }
                _ => {}
            }
        }
        all
    }

    /// The input's columns and the controls. A query has those of the tables that it names too, and
    /// the tables above.
    fn names(self) -> Vec<Suggestion> {
        let mut names = self.columns(INPUT);
        if self.is_sql {
            for table in Outline::of(&self.place.text()).tables() {
                let mut more = self.columns(table);
                more.retain(|new| names.iter().all(|known| known.text != new.text));
                names.extend(more);
            }
            names.extend(self.above(true));
        }
        names.extend(self.above(false));
        names
    }

    /// What can stand at the end of some text, which is the start of `whole`.
    fn fitting(self, before: &str, whole: &str) -> Vec<Suggestion> {
        match qualifier(before) {
            Some(name) => match Outline::of(whole).table_called(&name) {
                Some(table) => self.columns(table),
                None if before.ends_with('.') => vec![],
                None => self.names(),
            },
            None if self.is_sql && wants_a_table(before) => self.above(true),
            None => [self.names(), functions(!self.is_sql)].concat(),
        }
    }

    /// The text as HTML, with the place of the cell's problem marked.
    fn coloured(self) -> String {
        let scope = self.place.scope;
        let results = scope.app().results.read();
        let problem = results
            .get(&scope.this.id())
            .and_then(|result| result.problem.as_ref());
        // A last line that is empty must still take its room.
        coloured(
            &self.place.text(),
            problem.and_then(|it| Place::named_in(&it.message)),
        ) + "\n"
    }

    fn explain(self) {
        if let Some(area) = self.area.get_untracked()
            && self.is_code
        {
            self.help
                .set(function_help(&before_caret(&area), !self.is_sql));
        }
    }

    fn lines(self) -> usize {
        let needed: usize = self
            .place
            .text()
            .lines()
            .map(|line| line.len() / LINE_LENGTH + 1)
            .sum();
        let is_formula = self.is_code && !self.is_sql;
        (needed + 1).clamp(if is_formula { 2 } else { 4 }, MOST_LINES)
    }
}

#[component]
pub fn CodeBox(place: Slot) -> impl IntoView {
    let control = place.field.get_value().control;
    let (is_code, is_sql) = (control != Control::Markdown, control == Control::Sql);
    let writer = Writer {
        place,
        area: NodeRef::new(),
        help: RwSignal::new(None),
        is_code,
        is_sql,
    };
    let suggestions = Suggestions::new(move |text| writer.insert(&text, true));
    let typed = move |event| {
        let area: HtmlTextAreaElement = event_target(&event);
        place.write(json!(area.value()), true);
        if is_code {
            let before = before_caret(&area);
            let fitting = untrack(|| writer.fitting(&before, &area.value()));
            suggestions.offer(completions(&before, fitting), Some(0));
        }
    };
    let colours = NodeRef::<html::Span>::new();
    let scrolled = move |event| {
        if let Some(colours) = colours.get_untracked() {
            colours.set_scroll_top(event_target::<HtmlTextAreaElement>(&event).scroll_top());
        }
    };
    view! {
        <div class="whole">
            <div class="anchor">
                <Captioned label=place.label() class="whole written">
                    <span
                        node_ref=colours
                        class="coloured"
                        aria-hidden="true"
                        inner_html=move || if is_code { writer.coloured() } else { String::new() }
                    ></span>
                    <textarea
                        node_ref=writer.area
                        aria-label=place.label()
                        autocapitalize=is_code.then_some("off")
                        on:scroll=scrolled
                        class:code=is_code
                        spellcheck=(!is_code).to_string()
                        placeholder=place.hint()
                        rows=move || writer.lines()
                        prop:value=move || place.text()
                        on:input=typed
                        on:keydown=move |event| _ = suggestions.key(&event)
                        on:keyup=move |_| writer.explain()
                        on:click=move |_| writer.explain()
                        on:blur=move |_| suggestions.close()
                    ></textarea>
                </Captioned>
                <SuggestionList suggestions />
            </div>
            <Show when=move || is_code fallback=move || view! { <Figures writer /> }>
                <Tools writer />
            </Show>
        </div>
    }
}

#[component]
fn Tools(writer: Writer) -> impl IntoView {
    let names = Memo::new(move |_| writer.names());
    let label = if writer.is_sql {
        "Insert a column or table"
    } else {
        "Insert a column"
    };
    view! {
        <div class="row">
            {move || view! { <Inserter writer label options=names.get() /> }}
            <Inserter writer label="Insert a function" options=functions(!writer.is_sql) />
            <span class="quiet">{writer.help}</span>
        </div>
    }
}

/// What a text can quote: a few figures of each result, and of each control.
#[component]
fn Figures(writer: Writer) -> impl IntoView {
    const MOST_EACH: usize = 8;
    let app = writer.place.scope.app();
    let figures = Memo::new(move |_| {
        let (notebook, mut all) = (app.notebook.read(), vec![]);
        for (cell, result) in notebook.cells.iter().zip(app.results_in_order()) {
            let own = result
                .filter(|_| cell.role() == notebook::steps::Role::Branch)
                .map(|result| result.quotable());
            for (name, text) in own.into_iter().flatten().take(MOST_EACH) {
                all.push(Suggestion {
                    text: format!("{{{{{}.{name}}}}}", cell.id),
                    remark: notebook::format::shortened(&text, 40),
                });
            }
        }
        all
    });
    move || {
        let options = Some(figures.get()).filter(|all| !all.is_empty())?;
        Some(view! { <Inserter writer label="Quote a live figure" options /> })
    }
}

#[component]
fn Inserter(writer: Writer, label: &'static str, options: Vec<Suggestion>) -> impl IntoView {
    let choose = move |event| {
        writer.insert(&event_target_value(&event), false);
        event_target::<HtmlSelectElement>(&event).set_value("");
    };
    let option = |Suggestion { text, remark }| {
        let shown = format!("{}  ·  {remark}", text.trim_end_matches('('));
        view! { <option value=text>{shown}</option> }
    };
    view! {
        <select class="inserter" aria-label=label on:change=choose>
            <option value="">{label}</option>
            {options.into_iter().map(option).collect_view()}
        </select>
    }
}
