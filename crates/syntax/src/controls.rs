//! `:name`, which stands for a control's value.

use notebook::controls::Given;
use notebook::expr::{Controlled, Expr, Literal};
use notebook::format::listed;
use notebook::lexer::same_name;
use notebook::{Kind, Problem, Result, refuse};
use sqlparser::ast::{Expr as Sql, Value};

/// The control that an expression just names, if it does.
pub fn named<'a>(sql: &Sql, all: &'a [Given]) -> Result<Option<&'a Given>> {
    let Sql::Value(value) = sql else {
        return Ok(None);
    };
    let Value::Placeholder(written) = &value.value else {
        return Ok(None);
    };
    let Some(name) = written.strip_prefix(':') else {
        return Ok(None);
    };
    let found = all.iter().find(|given| same_name(name, &given.name));
    found.map(Some).ok_or_else(|| {
        let names = Vec::from_iter(all.iter().map(|given| format!(":{}", given.name)));
        Problem::new(format!(
            "There is no control {written} above this step. There are: {}.",
            listed(&names, 8)
        ))
    })
}

fn constant(given: &Given, text: Option<&String>, is_listed: bool) -> Expr {
    let value = match (given.kind, text) {
        (Kind::Text, Some(text)) => Literal::Text(text.clone()),
        (_, None) => Literal::Missing,
        (_, Some(text)) if text.is_empty() => Literal::Missing,
        (Kind::Integer, Some(text)) if let Ok(whole) = text.parse() => Literal::Integer(whole),
        (Kind::Integer | Kind::Number, Some(text)) => {
            text.parse().map_or(Literal::Missing, Literal::Number)
        }
        (Kind::Boolean, Some(text)) => Literal::Boolean(text == "true"),
        (kind, Some(text)) => Literal::Moment(kind, text.clone()),
    };
    let name = given.name.clone();
    Expr::Literal(Literal::Control(
        Controlled {
            name,
            value,
            is_listed,
        }
        .into(),
    ))
}

/// Its one value. That of a drop-down at "All" is missing.
pub fn value(given: &Given) -> Result<Expr> {
    if given.takes_several {
        refuse!(
            "A multiple choice has no one value. Write IN (:{}).",
            given.name
        );
    }
    Ok(constant(given, given.value.as_ref(), false))
}

/// The values that are chosen. `None` if it is not a choice among some.
pub fn list(given: &Given) -> Option<Vec<Expr>> {
    Some(match given.list.as_deref()? {
        [] => vec![constant(given, None, true)],
        all => all
            .iter()
            .map(|text| constant(given, Some(text), true))
            .collect(),
    })
}

/// True while it is a choice with nothing chosen, which lets everything through.
pub fn is_at_all(given: &Given) -> Option<Expr> {
    let control = Controlled {
        name: format!("{} is all", given.name),
        value: Literal::Boolean(given.list.as_ref()?.is_empty()),
        is_listed: false,
    };
    Some(Expr::Literal(Literal::Control(control.into())))
}
