//! Boxes for Markdown, formulas and SQL. The last two complete names, and explain the function at the caret.

use super::Slot;
use super::simple::labelled;
use super::suggest::Suggestions;
use crate::state::app;
use leptos::html;
use leptos::prelude::*;
use notebook::field::{Control, Owner};
use notebook::functions::FUNCTIONS;
use notebook::json;
use notebook::lexer::{self, Token};
use std::ops::Range;
use web_sys::HtmlTextAreaElement;

/// The text before the caret. The browser counts in UTF-16.
fn before_caret(area: &HtmlTextAreaElement) -> String {
    let caret = area.selection_start().ok().flatten().unwrap_or(0) as usize;
    String::from_utf16_lossy(&area.value().encode_utf16().take(caret).collect::<Vec<_>>())
}

/// The name that is being typed, and where it stands.
fn unfinished_name(before: &str) -> Option<(String, Range<usize>)> {
    let (token, span) = lexer::tokens(before).pop()?;
    let is_closed = matches!(token, Token::QuotedName(_)) && span.len() > 1 && before.ends_with(['`', '"']);
    Some((token.name().filter(|_| !is_closed)?.to_lowercase(), span))
}

fn function_help(before: &str) -> Option<String> {
    let (mut open, mut last_word) = (vec![], String::new());
    for (token, _) in lexer::tokens(before) {
        match token {
            Token::Word(word) => last_word = word.to_lowercase() + "(",
            Token::Symbol('(') => open.push(std::mem::take(&mut last_word)),
            Token::Symbol(')') => _ = open.pop(),
            _ => last_word.clear(),
        }
    }
    let (signature, meaning, example, value) = open
        .iter()
        .rev()
        .filter(|start| !start.is_empty())
        .find_map(|start| FUNCTIONS.iter().find(|(signature, ..)| signature.starts_with(start)))?;
    Some(format!("{signature}: {meaning}. For example, {example} is {value}."))
}

pub fn view(slot: Slot, control: Control) -> AnyView {
    let node = NodeRef::<html::Textarea>::new();
    let help = RwSignal::new(None);
    let is_code = control != Control::Markdown;
    let is_sql = control == Control::Sql;
    let insert = move |text: String, completes: bool| {
        let Some(area) = node.get_untracked() else { return };
        let before = before_caret(&area);
        let start = unfinished_name(&before).filter(|_| completes).map_or(before.len(), |(_, span)| span.start);
        let (head, all) = (format!("{}{text}", &before[..start]), area.value());
        let whole = format!("{head}{}", all.get(before.len()..).unwrap_or_default());
        let caret = head.encode_utf16().count() as u32;
        area.set_value(&whole);
        _ = area.focus().and_then(|()| area.set_selection_range(caret, caret));
        help.set(function_help(&head));
        slot.write(json!(whole), true);
    };
    let names = move || {
        let columns = slot
            .scope
            .columns(Owner::Input)
            .into_iter()
            .map(|column| (lexer::name(&column.name), column.kind.to_string()));
        let above = app().notebook.with(|notebook| {
            notebook
                .cells
                .iter()
                .take_while(|cell| cell.id != *slot.scope.id.read_value())
                .filter(|cell| is_sql && cell.gives_table())
                .cloned()
                .collect::<Vec<_>>()
        });
        columns
            .chain(above.iter().map(|cell| (lexer::name(&cell.id), format!("table: {}", cell.heading()))))
            .collect::<Vec<_>>()
    };
    let functions = || {
        FUNCTIONS.iter().map(|(signature, meaning, ..)| {
            (signature.split_inclusive('(').next().unwrap_or_default().to_owned(), (*meaning).to_owned())
        })
    };
    let suggestions = Suggestions::new(move |text| insert(text, true));
    let explain =
        move || help.set(node.get_untracked().filter(|_| is_code).and_then(|area| function_help(&before_caret(&area))));
    let typed = move |event| {
        let area: HtmlTextAreaElement = event_target(&event);
        slot.write(json!(area.value()), true);
        let start = unfinished_name(&before_caret(&area))
            .map(|(start, _)| start)
            .filter(|start| is_code && !lexer::is_keyword(start));
        let completes = |(name, _): &(String, String)| {
            start.as_ref().is_some_and(|start| {
                name.trim_start_matches('`').to_lowercase().starts_with(start) && name.to_lowercase() != *start
            })
        };
        suggestions.offer(untrack(names).into_iter().chain(functions()).filter(completes).take(8).collect(), Some(0));
    };
    let area = view! {
        <textarea
            node_ref=node
            class:code=is_code
            spellcheck=(!is_code).to_string()
            placeholder=slot.field.read_value().hint
            rows=move || (slot.text().lines().map(|line| line.len() / 110 + 1).sum::<usize>() + 1).clamp(if is_sql || !is_code { 4 } else { 2 }, 20)
            prop:value=move || slot.text()
            on:input=typed
            on:keydown=move |event| _ = suggestions.key(&event)
            on:keyup=move |_| explain()
            on:click=move |_| explain()
            on:blur=move |_| suggestions.close()
        ></textarea>
    };
    let inserter = move |label: &'static str, options: Vec<(String, String)>| {
        let choose = move |event| {
            insert(event_target_value(&event), false);
            event_target::<web_sys::HtmlSelectElement>(&event).set_value("");
        };
        let options = options.into_iter().map(|(text, remark)| view! { <option value=text.clone()>{format!("{}  ·  {remark}", text.trim_end_matches('('))}</option> }).collect_view();
        view! { <select class="inserter" aria-label=label on:change=choose><option value="">{label}</option> {options}</select> }
    };
    let tools = is_code.then(|| {
        let names = Memo::new(move |_| names());
        view! { <div class="row">{move || inserter(if is_sql { "Insert a column or table" } else { "Insert a column" }, names.get())} {inserter("Insert a function", functions().collect())} <span class="quiet">{help}</span></div> }
    });
    view! { <div class="whole"><div class="anchor">{labelled(slot.label(), "whole", area.into_any())} {suggestions.view()}</div> {tools}</div> }.into_any()
}
