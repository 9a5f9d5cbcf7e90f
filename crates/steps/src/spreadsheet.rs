//! Reads a typed formula as someone from a spreadsheet means it, where that takes the columns.

use notebook::expr::{Callee, Expr, Literal, Name, Operator};
use notebook::format::listed;
use notebook::functions::Function;
use notebook::lexer::{self, Token, same_name};
use notebook::result::Note;
use notebook::{ColumnInfo, Kind, json};

/// The formula with single quotes around what is in double ones and `is_text`, and those texts.
fn requoted(source: &str, is_text: &dyn Fn(&str) -> bool) -> (String, Vec<String>) {
    let (mut new, mut texts) = (String::new(), vec![]);
    for (token, span) in lexer::tokens(source) {
        let written = &source[span];
        let is_closed = written.len() > 1 && written.starts_with('"') && written.ends_with('"');
        match token {
            Token::QuotedName(text) if is_closed && is_text(&text) => {
                new += &lexer::text(&text);
                texts.extend((!text.is_empty()).then(|| format!("“{text}”")));
            }
            _ => new += written,
        }
    }
    (new, texts)
}

/// Takes what is in double quotes for text, unless it names a column, and tells of any doubt.
pub fn with_texts(source: &str, columns: &[ColumnInfo]) -> (String, Option<Note>) {
    let is_a_column = |text: &str| columns.iter().any(|column| same_name(text, &column.name));
    let (new, texts) = requoted(source, &|text| !is_a_column(text));
    let (all_text, names) = requoted(&new, &|_| true);
    // After an equals sign, double quotes are expected to hold text; without one, a name.
    let (doubtful, taken, label, formula) = match source.trim_start().starts_with('=') {
        true => (
            names,
            "the name of a column, and not for text",
            "Use as text",
            &all_text,
        ),
        false => (
            texts,
            "text, since no column has that name",
            "Keep as text",
            &new,
        ),
    };
    let note = Note::warning(format!(
        "In double quotes, {} was taken for {taken}.",
        listed(&doubtful, 4)
    ));
    let note = (!doubtful.is_empty()).then(|| note.sets(label, json!({"formula": formula})));
    (new, note)
}

/// Days can be added to a date or counted between two, and "" among other results is missing.
fn loosened_call(callee: Callee, mut arguments: Vec<Expr>, kinds: &[Option<Kind>]) -> Expr {
    use Kind::{Date, Integer};
    use Operator::{Add, Case, Negate, Subtract};
    let is_result = |at: usize| match callee {
        Callee::Function(Function::If) | Callee::Operator(Case) => {
            at % 2 == 1 || at + 1 == kinds.len()
        }
        _ => matches!(
            callee,
            Callee::Function(Function::Coalesce | Function::IfError)
        ),
    };
    let is_blank =
        |expr: &Expr| matches!(expr, Expr::Literal(Literal::Text(text)) if text.is_empty());
    let is_typed = |at: usize| is_result(at) && kinds[at].is_some_and(|kind| kind != Kind::Text);
    if (0..kinds.len()).any(is_typed) {
        for (_, result) in arguments
            .iter_mut()
            .enumerate()
            .filter(|(at, each)| is_result(*at) && is_blank(each))
        {
            *result = Expr::MISSING;
        }
    }
    match (callee, kinds) {
        (Callee::Operator(Add), [Some(Date), Some(Integer)]) => Function::DateAdd.of(arguments),
        (Callee::Operator(Add), [Some(Integer), Some(Date)]) => {
            Function::DateAdd.of(arguments.into_iter().rev())
        }
        (Callee::Operator(Subtract), [Some(Date), Some(Integer)]) => {
            let days = Negate.of(arguments.pop());
            Function::DateAdd.of(arguments.into_iter().chain([days]))
        }
        (Callee::Operator(Subtract), [Some(Date), Some(Date)]) => Function::DateDiff.of(arguments),
        _ => Expr::Call(callee, arguments),
    }
}

/// Rewrites what a spreadsheet allows, and SQL's types do not.
pub fn loosened(expr: &Expr, columns: &[ColumnInfo]) -> Expr {
    let of_column = |name: &Name| {
        let exact = columns.iter().find(|column| column.name == name.name);
        Some(
            exact
                .or(columns
                    .iter()
                    .find(|column| same_name(&name.name, &column.name)))?
                .kind,
        )
    };
    let (start, links) = expr.chain();
    let mut so_far = start.clone();
    for link in links {
        let later = link.arguments[1..]
            .iter()
            .map(|each| loosened(each, columns));
        let arguments = Vec::from_iter([so_far].into_iter().chain(later));
        let kinds = Vec::from_iter(arguments.iter().map(|each| each.kind(&of_column)));
        so_far = loosened_call(link.callee, arguments, &kinds);
    }
    so_far
}
