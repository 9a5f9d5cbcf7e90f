//! The functions of other engines that can be said with Quern's own.

use crate::dates::{self, Interval};
use notebook::expr::Operator::{
    Case, Cast, Divide, IsMissing, Less, Multiply, Negate, Remainder, Subtract,
};
use notebook::expr::{Expr, Literal};
use notebook::functions::Function as F;
use notebook::{Kind, Result, refuse};
use std::f64::consts::PI;

fn number(value: f64) -> Expr {
    Expr::Literal(Literal::Number(value))
}

fn text_of(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::Literal(Literal::Text(text)) => Some(text),
        _ => None,
    }
}

/// A unit of time is written as text, or as a bare word.
fn unit_of(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::Column(name) if name.table.is_none() => Some(&name.name),
        _ => text_of(expr),
    }
}

/// A text without some characters at its start, its end or both.
pub fn trimmed(text: Expr, characters: &Expr, [at_start, at_end]: [bool; 2]) -> Result<Expr> {
    let Some(characters) = text_of(characters).filter(|all| !all.is_empty()) else {
        refuse!("Give the characters to trim as text in quotes.")
    };
    let class: String = characters
        .chars()
        .map(|c| format!("\\x{{{:x}}}", c as u32))
        .collect();
    let ends = [
        (at_start, format!("^[{class}]+")),
        (at_end, format!("[{class}]+\\z")),
    ];
    let wanted = Vec::from_iter(ends.into_iter().filter_map(|(is, end)| is.then_some(end)));
    Ok(F::RegexpReplace.of([text, Expr::text(&wanted.join("|")), Expr::text("")]))
}

/// The pattern of a LIKE that has an ESCAPE of its own, with backslashes in its place.
pub fn escaped(pattern: &Expr, escape: &str) -> Result<Expr> {
    let (Some(pattern), 1) = (text_of(pattern), escape.chars().count()) else {
        refuse!("With ESCAPE, give the pattern and one character as text in quotes.")
    };
    let (mut plain, mut chars) = (String::new(), pattern.chars());
    while let Some(mut c) = chars.next() {
        let is_escape = escape.starts_with(c);
        if is_escape {
            c = chars.next().unwrap_or(c);
        }
        if c == '\\' || (is_escape && "%_".contains(c)) {
            plain.push('\\');
        }
        plain.push(c);
    }
    Ok(Expr::text(&plain))
}

fn of_numbers(name: &str, all: &[Expr]) -> Result<Option<Expr>> {
    let a = |at: usize| all[at].clone();
    Ok(Some(match (name, all.len()) {
        ("pi", 0) => number(PI),
        ("mod", 2) => Remainder.of([a(0), a(1)]),
        ("tan", 1) => Divide.of([F::Sin.of([a(0)]), F::Cos.of([a(0)])]),
        ("degrees", 1) => Multiply.of([a(0), number(180.0 / PI)]),
        ("log", 1) => refuse!("Engines differ on the base of log(x). Write ln(x) or log10(x)."),
        ("log", 2) => Divide.of([F::Ln.of([a(1)]), F::Ln.of([a(0)])]),
        ("trunc", 1) => Case.of([
            Less.of([a(0), Expr::count(0)]),
            F::Ceil.of([a(0)]),
            F::Floor.of([a(0)]),
        ]),
        ("try_divide" | "safe_divide", 2) => {
            Divide.of([a(0), F::NullIf.of([a(1), Expr::count(0)])])
        }
        ("isnull", 1) => IsMissing.of([a(0)]),
        ("isnull", 2) => F::Coalesce.of([a(0), a(1)]),
        ("nvl2", 3) => Case.of([IsMissing.of([a(0)]), a(2), a(1)]),
        ("position" | "locate" | "charindex", 2) => F::Instr.of([a(1), a(0)]),
        ("lpad", 2) => F::LeftPad.of([a(0), a(1), Expr::text(" ")]),
        ("rpad", 2) => F::RightPad.of([a(0), a(1), Expr::text(" ")]),
        ("repeat", 2) => F::RightPad.of([a(0), Multiply.of([F::Length.of([a(0)]), a(1)]), a(0)]),
        // Quern's replaces every match already.
        ("regexp_replace", 4) if text_of(&all[3]) == Some("g") => {
            F::RegexpReplace.of(all[..3].to_vec())
        }
        _ => return Ok(None),
    }))
}

fn of_times(name: &str, all: &[Expr]) -> Result<Option<Expr>> {
    Ok(Some(match (name, all) {
        ("date" | "to_date", [time]) => Cast(Kind::Date).of([time.clone()]),
        ("date_part" | "datepart", [unit, time]) if let Some(unit) = unit_of(unit) => {
            dates::part(unit, time.clone())?
        }
        ("isodow" | "epoch", [time]) => dates::part(name, time.clone())?,
        ("dayofweek", _) => refuse!(
            "Engines differ on what dayofweek counts from. Write isodow(date), which is 1 on \
             Monday and 7 on Sunday."
        ),
        ("dayname", [time]) => dates::formatted(time, "%A")?,
        ("monthname", [time]) => dates::formatted(time, "%B")?,
        ("strftime" | "date_format", [time, format] | [format, time])
            if let Some(format) = text_of(format) =>
        {
            dates::formatted(time, format)?
        }
        ("date_diff" | "datediff", [unit, start, end]) if let Some(unit) = unit_of(unit) => {
            dates::difference(unit, start, end)?
        }
        ("dateadd" | "date_add" | "timestampadd", [unit, count, time])
            if let Some(unit) = unit_of(unit) =>
        {
            Interval::counted(count.clone(), unit).moving(time.clone(), false)
        }
        (
            "date_sub",
            [
                time,
                length @ Expr::Literal(Literal::Moment(Kind::Duration, _)),
            ],
        ) => Subtract.of([time.clone(), length.clone()]),
        ("date_sub", [date, days]) => F::DateAdd.of([date.clone(), Negate.of([days.clone()])]),
        ("now" | "today" | "getdate" | "current_date" | "current_timestamp", []) => refuse!(
            "{name} is not supported: a notebook gives the same result on any day. Write the \
             date, as DATE '2025-01-31'."
        ),
        _ => return Ok(None),
    }))
}

/// A call of `name`, in small letters. `None` if it is not one of these.
pub fn call(name: &str, arguments: &[Expr]) -> Result<Option<Expr>> {
    match of_numbers(name, arguments)? {
        None => of_times(name, arguments),
        found => Ok(found),
    }
}
