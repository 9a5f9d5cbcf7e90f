//! Reads a typed formula as someone from a spreadsheet means it, where that takes the columns.

use notebook::expr::{Callee, Expr, Literal, Name, Operator};
use notebook::format::listed;
use notebook::functions::Function;
use notebook::lexer::{self, Token, same_name};
use notebook::result::Note;
use notebook::{ColumnInfo, Kind, json};

fn is_spreadsheet(source: &str) -> bool {
    source.trim_start().starts_with('=')
}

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
    let (doubtful, taken, label, formula) = match is_spreadsheet(source) {
        true => (
            names,
            "the name of a column, and not as text",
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
        "In double quotes, {} counted as {taken}.",
        listed(&doubtful, 4)
    ));
    let note = (!doubtful.is_empty()).then(|| note.sets(label, json!({"formula": formula})));
    (new, note)
}

/// An argument, with its type if that is known.
type Typed = (Expr, Option<Kind>);

fn cast(value: Expr, kind: Kind) -> Typed {
    (Operator::Cast(kind).of([value]), Some(kind))
}

fn is_blank(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(Literal::Text(text)) if text.is_empty())
}

/// Among results that are not text, "" is missing. After `=`, other text makes them all text, and a
/// number as a test is true unless it is 0.
fn settle_results(callee: Callee, arguments: &mut [Typed], is_spreadsheet: bool) {
    let count = arguments.len();
    let is_result: &dyn Fn(usize) -> bool = match callee {
        Callee::Function(Function::If) | Callee::Operator(Operator::Case) => {
            &|at| at % 2 == 1 || at + 1 == count
        }
        Callee::Function(Function::Coalesce | Function::IfError) => &|_| true,
        _ => return,
    };
    let results = || {
        arguments
            .iter()
            .enumerate()
            .filter(|(at, _)| is_result(*at))
            .map(|(_, each)| each)
    };
    let has_others = results().any(|(_, kind)| kind.is_some_and(|kind| kind != Kind::Text));
    let has_text = results().any(|(value, kind)| *kind == Some(Kind::Text) && !is_blank(value));
    for (at, argument) in arguments.iter_mut().enumerate() {
        let value = || argument.0.clone();
        *argument = match argument.1 {
            Some(kind) if !is_result(at) && is_spreadsheet && kind.is_numeric() => {
                cast(value(), Kind::Boolean)
            }
            Some(kind) if is_result(at) && is_spreadsheet && has_text && kind != Kind::Text => {
                cast(value(), Kind::Text)
            }
            _ if is_result(at) && has_others && is_blank(&argument.0) => (Expr::MISSING, None),
            _ => continue,
        };
    }
}

/// After `=`, texts are equal in any case, a gap is "", and true and false count as 1 and 0.
fn settle_operands(operator: Operator, arguments: &mut [Typed]) {
    use Operator::{Add, Divide, Equal, Multiply, Negate, NotEqual, Subtract};
    let are_texts = arguments.iter().all(|(_, kind)| *kind == Some(Kind::Text))
        || arguments.iter().any(|(value, _)| is_blank(value));
    for argument in arguments {
        let value = || argument.0.clone();
        *argument = match operator {
            Equal | NotEqual if are_texts => {
                let text = Function::ConcatWs.of([Expr::text(""), value()]);
                (Function::Lower.of([text]), Some(Kind::Text))
            }
            Add | Subtract | Multiply | Divide | Negate if argument.1 == Some(Kind::Boolean) => {
                cast(value(), Kind::Integer)
            }
            _ => continue,
        };
    }
}

/// A date counts in days.
fn in_days(callee: Callee, arguments: Vec<Typed>) -> Expr {
    use Kind::{Date, Datetime, Integer, Number};
    use Operator::{Add, Multiply, Negate, Subtract};
    let (mut values, kinds): (Vec<Expr>, Vec<Option<Kind>>) = arguments.into_iter().unzip();
    match (callee, &kinds[..]) {
        (Callee::Operator(Add), [Some(Date), Some(Integer)]) => Function::DateAdd.of(values),
        (Callee::Operator(Add), [Some(Integer), Some(Date)]) => {
            Function::DateAdd.of(values.into_iter().rev())
        }
        (Callee::Operator(Subtract), [Some(Date), Some(Integer)]) => {
            let days = Negate.of(values.pop());
            Function::DateAdd.of(values.into_iter().chain([days]))
        }
        (Callee::Operator(Subtract), [Some(Date), Some(Date)]) => Function::DateDiff.of(values),
        (
            Callee::Operator(operator @ (Add | Subtract)),
            [Some(Date | Datetime), Some(Integer | Number)],
        ) => {
            let day = Expr::Literal(Literal::Moment(Kind::Duration, "24:00:00".into()));
            let length = Multiply.of([day].into_iter().chain(values.pop()));
            operator.of(values.into_iter().chain([length]))
        }
        (Callee::Function(Function::Floor), [Some(Date | Datetime)]) => {
            Operator::Cast(Date).of(values)
        }
        _ => Expr::Call(callee, values),
    }
}

/// Rewrites what a spreadsheet allows, and SQL's types do not. `source` is what was typed.
pub fn loosened(expr: &Expr, source: &str, columns: &[ColumnInfo]) -> Expr {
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
            .map(|each| loosened(each, source, columns));
        let typed = |value: Expr| {
            let kind = value.kind(&of_column);
            (value, kind)
        };
        let mut arguments = Vec::from_iter([so_far].into_iter().chain(later).map(typed));
        settle_results(link.callee, &mut arguments, is_spreadsheet(source));
        if let (Callee::Operator(operator), true) = (link.callee, is_spreadsheet(source)) {
            settle_operands(operator, &mut arguments);
        }
        so_far = in_days(link.callee, arguments);
    }
    so_far
}
