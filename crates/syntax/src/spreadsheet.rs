//! A spreadsheet's spelling and functions, as trees of Quern's own, so that they export as those
//! do.

use crate::pictures;
use crate::source::Manner;
use notebook::expr::Operator::{
    Add, And, Case, Cast, Divide, Equal, Greater, IsMissing, Multiply, Not, Or, Remainder, Same,
    Subtract,
};
use notebook::expr::{Expr, Literal};
use notebook::functions::Function as F;
use notebook::idioms::Idiom;
use notebook::lexer::{Token, backticked, tokens};
use notebook::{Kind, Result, refuse};

/// Some rewritings repeat an argument, which would multiply in nested ones.
const LARGEST: usize = 50_000;
/// Each argument of a list nests the tree one deeper.
const MOST_ARGUMENTS: usize = 200;

const A_MONDAY: &str = "2001-01-01";

pub fn manner_of(formula: &str) -> Manner {
    if formula.trim_start().starts_with('=') {
        Manner::Spreadsheet
    } else {
        Manner::Formula
    }
}

/// Without a leading `=`, with backticks for square brackets, commas between arguments, and 5% as
/// its share.
pub fn respelled(formula: &str) -> String {
    let (mut plain, mut depth) = (String::new(), 0);
    let (is_spreadsheet, mut after_digits) = (manner_of(formula) == Manner::Spreadsheet, false);
    for (token, span) in tokens(formula) {
        let is_percent =
            is_spreadsheet && std::mem::replace(&mut after_digits, token == Token::Number);
        let starts_a_value = formula[span.end..]
            .trim_start()
            .starts_with(|c: char| c.is_alphanumeric() || "([".contains(c));
        let written = &formula[span];
        depth += i32::from(written == "(") - i32::from(written == ")");
        plain += &match token {
            Token::Symbol('=') if plain.trim().is_empty() => " ".into(),
            Token::Symbol('%') if is_percent && !starts_a_value => "e-2".into(),
            Token::Symbol(';') if depth > 0 => ",".into(),
            Token::QuotedName(name) if written.starts_with('[') && written.ends_with(']') => {
                format!(
                    "{:width$}",
                    backticked(&name),
                    width = written.chars().count()
                )
            }
            _ => written.into(),
        };
    }
    plain
}

/// Texts end to end, in which a gap is no text.
pub fn joined(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = Vec::from_iter(parts);
    // One call for a whole chain keeps the tree shallow.
    if let Some(Expr::Call(callee, first)) = parts.first_mut()
        && *callee == notebook::expr::Callee::Function(F::ConcatWs)
        && first[0] == Expr::text("")
    {
        let first = std::mem::take(first);
        return F::ConcatWs.of(first.into_iter().chain(parts.into_iter().skip(1)));
    }
    F::ConcatWs.of([Expr::text("")].into_iter().chain(parts))
}

/// A spreadsheet's TRIM also shrinks the runs of spaces inside.
pub fn trimmed(text: Expr, manner: Manner) -> Expr {
    F::Trim.of([match manner {
        Manner::Spreadsheet => F::RegexpReplace.of([text, Expr::text(" +"), Expr::text(" ")]),
        _ => text,
    }])
}

fn n(count: usize) -> Expr {
    Expr::count(count)
}

fn quiet(value: Expr) -> Expr {
    F::IfError.of([value, Expr::MISSING])
}

/// A count that may have been worked out as a decimal.
fn whole(count: Expr) -> Expr {
    match count {
        Expr::Literal(Literal::Integer(_)) => count,
        _ => Cast(Kind::Integer).of([count]),
    }
}

fn folded(all: impl IntoIterator<Item = Expr>, by: notebook::expr::Operator) -> Option<Expr> {
    all.into_iter().reduce(|so_far, next| by.of([so_far, next]))
}

fn logic(name: &str, all: &[Expr]) -> Option<Expr> {
    let a = |at: usize| all[at].clone();
    let (pairs, last) = all.get(1..)?.as_chunks::<2>();
    Some(match (name, all.len()) {
        ("if", 2) => F::If.of([a(0), a(1), Expr::MISSING]),
        ("ifs", count) if count % 2 == 0 => Case.of(all.iter().cloned().chain([Expr::MISSING])),
        ("switch", 3..) => {
            let arms = pairs
                .iter()
                .flat_map(|[like, value]| [Equal.of([a(0), like.clone()]), value.clone()]);
            Case.of(arms.chain([last.first().cloned().unwrap_or(Expr::MISSING)]))
        }
        ("choose", 2..) => {
            let arms = (1..all.len()).flat_map(|at| [Equal.of([a(0), n(at)]), a(at)]);
            Case.of(arms.chain([Expr::MISSING]))
        }
        ("and", _) => folded(all.to_vec(), And)?,
        ("or", _) => folded(all.to_vec(), Or)?,
        ("ifna", 2) => F::IfError.of(all.to_vec()),
        ("isblank", 1) => IsMissing.of([a(0)]),
        ("iserror" | "isna", 1) => IsMissing.of([quiet(a(0))]),
        ("isnumber", 1) => Not.of([IsMissing.of([quiet(Cast(Kind::Number).of([a(0)]))])]),
        _ => return None,
    })
}

fn texts(name: &str, all: &[Expr], manner: Manner) -> Option<Expr> {
    let a = |at: usize| all[at].clone();
    let place = |text: Expr, part: Expr| F::NullIf.of([F::Instr.of([text, part]), n(0)]);
    let cased = |at: usize| {
        if name == "search" {
            F::Lower.of([a(at)])
        } else {
            a(at)
        }
    };
    let is_spreadsheet = manner == Manner::Spreadsheet;
    Some(match (name, all.len()) {
        ("left" | "right", 1) => F::named(name)?.of([a(0), n(1)]),
        ("left" | "right", 2) if is_spreadsheet => F::named(name)?.of([a(0), whole(a(1))]),
        ("len", 1) if is_spreadsheet => F::Coalesce.of([F::Length.of([a(0)]), n(0)]),
        ("mid", 3) => F::Substring.of([a(0), whole(a(1)), whole(a(2))]),
        ("proper", 1) => F::InitCap.of([a(0)]),
        ("replace", 4) => {
            let before = F::Left.of([a(0), Subtract.of([whole(a(1)), n(1)])]);
            F::Concat.of([
                before,
                a(3),
                F::Substring.of([a(0), whole(Add.of([a(1), a(2)]))]),
            ])
        }
        ("datevalue", 1) => Cast(Kind::Date).of([a(0)]),
        ("substitute", 3) => F::Replace.of(all.to_vec()),
        ("find" | "search", 2) => place(cased(1), cased(0)),
        ("find" | "search", 3) => {
            let found = place(F::Substring.of([cased(1), whole(a(2))]), cased(0));
            Subtract.of([Add.of([found, whole(a(2))]), n(1)])
        }
        ("exact", 2) => Same.of([joined([a(0)]), joined([a(1)])]),
        ("concatenate", 1..) => joined(all.to_vec()),
        ("concat", 1..) if is_spreadsheet => joined(all.to_vec()),
        ("textjoin", 3..) if all[1] == Expr::truth(true) => {
            F::ConcatWs.of([a(0)].into_iter().chain(all[2..].to_vec()))
        }
        ("textbefore", 2) => F::Left.of([a(0), Subtract.of([place(a(0), a(1)), n(1)])]),
        ("textafter", 2) => {
            F::Substring.of([a(0), Add.of([place(a(0), a(1)), F::Length.of([a(1)])])])
        }
        ("value", 1) => Cast(Kind::Number).of([a(0)]),
        _ => return None,
    })
}

fn numbers(name: &str, all: &[Expr], manner: Manner) -> Option<Expr> {
    let a = |at: usize| all[at].clone();
    let sum = || {
        folded(
            all.iter().map(|each| F::Coalesce.of([each.clone(), n(0)])),
            Add,
        )
    };
    Some(match (name, all.len()) {
        ("pi", 0) => Expr::Literal(Literal::Number(std::f64::consts::PI)),
        ("trunc", 1) => Cast(Kind::Integer).of([a(0)]),
        ("trunc", 2) if matches!(all[1], Expr::Literal(Literal::Integer(_))) => {
            numbers("rounddown", all, manner)?
        }
        ("mround" | "ceiling" | "floor", 2) => {
            let steps = F::Round.of([Divide.of([a(0), a(1)]), n(9)]);
            let steps = F::named(name).unwrap_or(F::Round).of([steps]);
            F::Round.of([Multiply.of([steps, a(1)]), n(12)])
        }
        ("int", 1) => F::Floor.of([a(0)]),
        ("mod", 2) => Remainder.of([Add.of([Remainder.of([a(0), a(1)]), a(1)]), a(1)]),
        ("roundup" | "rounddown", 2) => {
            let power = F::Power.of([n(10), a(1)]);
            // 1.1 × 100 is a little over 110.
            let scaled = F::Round.of([Multiply.of([F::Abs.of([a(0)]), power.clone()]), n(8)]);
            let size = if name == "roundup" { F::Ceil } else { F::Floor }.of([scaled]);
            F::Round.of([
                Divide.of([Multiply.of([F::Sign.of([a(0)]), size]), power]),
                n(12),
            ])
        }
        ("log", 1) if manner == Manner::Spreadsheet => F::Log10.of([a(0)]),
        ("log", 2) if manner == Manner::Spreadsheet => {
            Divide.of([F::Ln.of([a(0)]), F::Ln.of([a(1)])])
        }
        ("sum", 2..) => sum()?,
        ("average", 2..) => {
            let present = all
                .iter()
                .map(|each| F::If.of([IsMissing.of([each.clone()]), n(0), n(1)]));
            quiet(Divide.of([sum()?, folded(present, Add)?]))
        }
        ("min", 2..) => F::Least.of(all.to_vec()),
        ("max", 2..) => F::Greatest.of(all.to_vec()),
        _ => return None,
    })
}

/// The Mondays to Fridays in so many days from a Monday.
fn workdays_before(days: Expr) -> Expr {
    let weeks = F::Floor.of([Divide.of([days.clone(), n(7)])]);
    let rest = Subtract.of([days, Multiply.of([weeks.clone(), n(7)])]);
    Add.of([Multiply.of([weeks, n(5)]), F::Least.of([rest, n(5)])])
}

fn dates(name: &str, all: &[Expr], manner: Manner) -> Option<Expr> {
    let a = |at: usize| all[at].clone();
    let after_the_first = |at: usize| Subtract.of([whole(a(at)), n(1)]);
    let from_monday = |first: usize| Add.of([F::Weekday.of([a(0)]), n(first)]);
    let from_sunday = || Add.of([Remainder.of([from_monday(1), n(7)]), n(1)]);
    Some(match (name, all) {
        ("date", [_, _, _]) => {
            let january = F::MakeDate.of([whole(a(0)), n(1), n(1)]);
            F::DateAdd.of([
                F::AddMonths.of([january, after_the_first(1)]),
                after_the_first(2),
            ])
        }
        ("edate", [_, _]) => F::AddMonths.of([a(0), whole(a(1))]),
        ("eomonth", [_, _]) => F::LastDay.of([F::AddMonths.of([a(0), whole(a(1))])]),
        ("days", [_, _]) => F::DateDiff.of(all.to_vec()),
        ("datedif", [_, _, Expr::Literal(Literal::Text(unit))]) => {
            let count = match &*unit.to_lowercase() {
                "y" => F::Floor.of([F::AgeInYears.of([a(1), a(0)])]),
                "m" => F::Floor.of([F::AgeInMonths.of([a(1), a(0)])]),
                "d" => F::DateDiff.of([a(1), a(0)]),
                _ => return None,
            };
            F::If.of([
                Greater.of([F::DateDiff.of([a(0), a(1)]), n(0)]),
                Expr::MISSING,
                count,
            ])
        }
        ("isoweeknum", [_]) | ("weeknum", [_, Expr::Literal(Literal::Integer(21))]) => {
            F::WeekOfYear.of([a(0)])
        }
        ("weeknum", [_] | [_, Expr::Literal(Literal::Integer(1 | 2))]) => {
            let weekday = if all.get(1) == Some(&n(2)) {
                from_monday(1)
            } else {
                from_sunday()
            };
            let days = Subtract.of([F::DayOfYear.of([a(0)]), weekday]);
            Add.of([F::Ceil.of([Divide.of([days, n(7)])]), n(1)])
        }
        ("networkdays", [_, _]) => {
            let [first, last] = [F::Least, F::Greatest]
                .map(|end| end.of([0, 1].map(|at| F::DateDiff.of([a(at), Expr::text(A_MONDAY)]))));
            let size = Subtract.of([
                workdays_before(Add.of([last, n(1)])),
                workdays_before(first),
            ]);
            let is_backwards = Greater.of([F::DateDiff.of([a(0), a(1)]), n(0)]);
            Multiply.of([
                size,
                Subtract.of([
                    n(1),
                    Multiply.of([Cast(Kind::Integer).of([is_backwards]), n(2)]),
                ]),
            ])
        }
        ("weekday", [_]) if manner == Manner::Spreadsheet => from_sunday(),
        ("weekday", [_, Expr::Literal(Literal::Integer(1))]) => from_sunday(),
        ("weekday", [_, Expr::Literal(Literal::Integer(2))]) => from_monday(1),
        ("weekday", [_, Expr::Literal(Literal::Integer(3))]) => from_monday(0),
        _ => return None,
    })
}

/// What to do in place of a function that looks beyond its row, or at the clock.
fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "sumif" | "sumifs" | "averageif" | "averageifs" | "maxifs" | "minifs" => {
            "Add the step “Sum where”."
        }
        "countif" | "countifs" => "Add the step “Count where”.",
        "vlookup" | "xlookup" | "hlookup" | "lookup" | "index" | "match" => {
            "Add the step “Join a table”."
        }
        "today" | "now" => {
            "A notebook gives the same result on any day, so write the date, as DATE(2025, 1, 31)."
        }
        _ => return None,
    })
}

fn rewritten(name: &str, all: &[Expr], manner: Manner) -> Result<Option<Expr>> {
    if let Some(advice) = advice(name) {
        refuse!("Formulas have no {}. {advice}", name.to_uppercase());
    }
    let is_own = F::named(name).is_some() || ["sum", "min", "max"].contains(&name);
    let idiom = Idiom::named(name);
    if idiom.is_some()
        && (all.len() > MOST_ARGUMENTS
            || all.iter().map(Expr::size).sum::<usize>() * all.len() > LARGEST)
    {
        refuse!("It is too long. Break it into steps.");
    }
    let found = match (name, all) {
        ("text", [value, Expr::Literal(Literal::Text(format))]) => {
            Some(pictures::text(value, format)?)
        }
        _ => logic(name, all)
            .or_else(|| texts(name, all, manner))
            .or_else(|| numbers(name, all, manner))
            .or_else(|| dates(name, all, manner)),
    };
    match (found, idiom) {
        (None, Some(idiom)) if !is_own => {
            refuse!("Write it as {}, such as {}.", idiom.usage, idiom.example)
        }
        (found, _) => Ok(found),
    }
}

/// A call of `name`, in small letters. `None` if SQL's own meaning holds.
pub fn call(name: &str, arguments: &[Expr], manner: Manner) -> Option<Result<Expr>> {
    match manner {
        Manner::Query => None,
        _ => rewritten(name, arguments, manner).transpose(),
    }
}
