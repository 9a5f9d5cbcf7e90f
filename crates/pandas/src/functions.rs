//! Each function of formulas, in pandas. A new one does not compile until it has its arm here.

use crate::code::Code;
use crate::operands::{Operands, days, fixed_text, shared};
use crate::spelling::dtype;
use codegen::patterns::{Flavour, respelled};
use codegen::python::{flag, joined, list, text};
use notebook::expr::Expr;
use notebook::functions::{Function, Gives, Takes};
use notebook::{Kind, Result, refuse};

/// An argument in the type that its parameter takes.
fn coerced(code: Code, takes: Takes, own: &Operands) -> Code {
    let to = match (takes, code.kind) {
        (Takes::Any, _) | (Takes::Amount, Some(Kind::Duration)) => return code,
        (Takes::Amount | Takes::Number, Some(Kind::Integer)) | (Takes::Whole, _) => Kind::Integer,
        (Takes::Amount | Takes::Number, _) => Kind::Number,
        (Takes::Text, _) => Kind::Text,
        (Takes::Truth, _) => Kind::Boolean,
        (Takes::Moment, Some(Kind::Time)) => {
            let epoch = Code::series("np.datetime64(0, \"us\")".into(), Kind::Datetime);
            return own
                .series(code, Kind::Time)
                .infix("+", &epoch, Kind::Datetime);
        }
        (Takes::Date, _) => Kind::Date,
        (Takes::Moment, _) => Kind::Datetime,
    };
    own.converted(code, to)
}

fn as_series(code: &Code, own: &Operands) -> Code {
    own.series(code.clone(), code.kind.unwrap_or(Kind::Text))
}

/// A call that pandas takes with one value for each setting. `spell` is given the column, ready
/// for a dot, and the settings.
fn with_settings(
    all: &[Code],
    gives: Kind,
    own: &Operands,
    spell: &dyn Fn(&str, &[String]) -> String,
) -> Code {
    let (column, settings) = (as_series(&all[0], own), &all[1..]);
    if settings.iter().all(|each| each.is_constant) {
        let settings = Vec::from_iter(settings.iter().map(|each| each.text.clone()));
        return Code::series(spell(&column.closed(), &settings), gives);
    }
    let names = Vec::from_iter(
        ["a", "b", "c"][..settings.len()]
            .iter()
            .map(|n| n.to_string()),
    );
    let code = format!(
        "with_each(lambda x, {}: {}, {}, dtype={})",
        names.join(", "),
        spell("x", &names),
        joined(all.iter().map(|each| as_series(each, own).text)),
        dtype(gives)
    );
    Code::series(code, gives)
}

pub fn like(both: &[Code], any_case: bool, own: &Operands) -> Code {
    let all = [0, 1].map(|at| own.converted(both[at].clone(), Kind::Text));
    let option = if any_case { ", any_case=True" } else { "" };
    with_settings(&all, Kind::Boolean, own, &|x, s| {
        format!("is_like({x}, {}{option})", s[0])
    })
}

/// A raw string where that is plain to read.
fn raw(pattern: &str) -> String {
    if pattern.contains('\\') && !pattern.contains(|c: char| c == '"' || c.is_control()) {
        return format!("r\"{pattern}\"");
    }
    text(pattern)
}

/// Java's replacement text, where `$1` is a group, as Python spells it.
fn replacement(written: &str) -> String {
    let (mut spelled, mut rest) = (String::new(), written.chars());
    while let Some(c) = rest.next() {
        match c {
            '$' => spelled += &format!("\\g<{}>", rest.next().unwrap_or('0')),
            '\\' => spelled += &String::from(rest.next().unwrap_or(c)).replace('\\', r"\\"),
            _ => spelled.push(c),
        }
    }
    raw(&spelled)
}

fn with_a_pattern(
    function: Function,
    trees: &[Expr],
    all: &[Code],
    own: &Operands,
) -> Result<Code> {
    let fixed = |at: usize| match fixed_text(&trees[at]) {
        Some(written) => Ok(written),
        None => refuse!("Python needs a pattern and its replacement to be fixed texts."),
    };
    let found = respelled(fixed(1)?, Flavour::Python)?;
    let pattern = match found.has_categories {
        true => format!("with_categories({})", raw(&found.text)),
        false => raw(&found.text),
    };
    let column = as_series(&all[0], own);
    let x = &column.text;
    Ok(match function {
        Function::RegexpLike => Code::series(format!("matches({x}, {pattern})"), Kind::Boolean),
        Function::RegexpExtract => {
            let all = [&all[..1], &all[2..]].concat();
            with_settings(&all, Kind::Text, own, &|x, group| {
                format!(
                    "extracted({x}, {})",
                    [std::slice::from_ref(&pattern), group].concat().join(", ")
                )
            })
        }
        _ => {
            let new = replacement(fixed(2)?);
            let code = match found.may_be_empty {
                true => format!("replaced_once_each({x}, {pattern}, {new})"),
                false => format!(
                    "{}.str.replace({pattern}, {new}, regex=True)",
                    column.closed()
                ),
            };
            Code::series(code, Kind::Text)
        }
    })
}

/// The functions that take values of any type.
fn of_any(function: Function, trees: &[Expr], all: Vec<Code>, own: &Operands) -> Code {
    let as_text = |each: &Code| own.converted(each.clone(), Kind::Text);
    let series =
        |all: &[Code], kind| list(all.iter().map(|each| own.series(each.clone(), kind).text));
    match (function, shared(&all)) {
        (Function::Concat, _) => {
            let start = own.series(all[0].clone(), Kind::Text);
            let added = |whole: Code, next: &Code| whole.infix("+", &as_text(next), Kind::Text);
            all[1..].iter().fold(start, added)
        }
        (Function::ConcatWs, _) => {
            let between = own.series(all[0].clone(), Kind::Text).text;
            let texts = series(&all[1..], Kind::Text);
            Code::series(format!("joined_texts({between}, {texts})"), Kind::Text)
        }
        (Function::If, _) => own.case(all),
        (_, None) => all[0].clone(),
        (Function::NullIf, _) => {
            let value = as_series(&all[0], own);
            if all[1].is_constant && all[1].kind == value.kind && value.kind == Some(Kind::Text) {
                return value.then(&format!(".replace({}, pd.NA)", all[1].text), value.kind);
            }
            let null = Code::constant("pd.NA".into(), None);
            own.case(vec![own.equality(trees, all.clone()), null, all[0].clone()])
        }
        (Function::Least | Function::Greatest, Some(kind)) => {
            let (all, greatest) = (series(&all, kind), flag(function == Function::Greatest));
            Code::series(format!("extreme({all}, greatest={greatest})"), kind)
        }
        (_, Some(kind)) => {
            let filled = |whole: Code, next: &Code| {
                let value = own.converted(next.clone(), kind).text;
                whole.then(&format!(".fillna({value})"), kind)
            };
            all[1..]
                .iter()
                .fold(own.series(all[0].clone(), kind), filled)
        }
    }
}

pub fn call(function: Function, trees: &[Expr], all: Vec<Code>, own: &Operands) -> Result<Code> {
    use Function::*;
    let signature = function.signature();
    let typed = |(at, code)| coerced(code, signature.takes(at), own);
    let mut all = Vec::from_iter(all.into_iter().enumerate().map(typed));
    if function == DateTrunc {
        all.reverse();
    }
    let gives = match signature.gives {
        Gives::Always(kind) => kind,
        _ => all[0].kind.unwrap_or(Kind::Number),
    };
    let each = || joined(all.iter().map(|code| as_series(code, own).text));
    let first = as_series(&all[0], own);
    let made = |code: String| Code::series(code, gives);
    // In a template, @ is the column and #1 and #2 are the settings.
    let template = |template: &str| {
        with_settings(&all, gives, own, &|x, settings| {
            let bare = if x == first.closed() { &first.text } else { x };
            let (mut code, mut rest) = (String::new(), template.chars());
            while let Some(c) = rest.next() {
                match c {
                    '@' if rest.clone().next() == Some('.') => code += x,
                    '@' => code += bare,
                    '#' => code += &settings[usize::from(rest.next() == Some('2'))],
                    _ => code.push(c),
                }
            }
            code
        })
    };
    let helper = |name: &str| {
        template(&format!(
            "{name}({})",
            ["@", "#1", "#2"][..all.len()].join(", ")
        ))
    };
    let whole = |part: &str| first.then(&format!(".dt.{part}.astype(\"Int64\")"), gives);
    let number = || own.series(first.clone(), Kind::Number).text;
    let numpy = |name: &str| made(format!("finite(np.{name}({}))", number()));
    Ok(match function {
        Least | Greatest | Coalesce | NullIf | If | IfError | Concat | ConcatWs => {
            of_any(function, trees, all, own)
        }
        RegexpLike | RegexpReplace | RegexpExtract => with_a_pattern(function, trees, &all, own)?,
        Abs => template("@.abs()"),
        Round => helper("rounded"),
        Floor | Ceil if first.kind == Some(Kind::Integer) => first,
        Floor | Ceil => made(format!("truncated(np.{}({}))", signature.name, first.text)),
        Sqrt | Exp | Log10 | Log2 | Log1p | Sign | Sin | Cos | Radians => numpy(signature.name),
        Ln => numpy("log"),
        Power => made(format!("power({}, {})", number(), all[1].text)),
        Length => template("@.str.len()"),
        Lower => template("@.str.lower()"),
        Upper => template("@.str.upper()"),
        InitCap => helper("with_capitals"),
        Trim => template("@.str.strip(\" \")"),
        LeftTrim => template("@.str.lstrip(\" \")"),
        RightTrim => template("@.str.rstrip(\" \")"),
        Substring => helper("substring"),
        Left => template("substring(@, 1, #1)"),
        Right => template("substring(@, -max(#1, 0), #1)"),
        LeftPad => template("padded(@, #1, #2, left=True)"),
        RightPad => template("padded(@, #1, #2, left=False)"),
        Reverse => template("@.str[::-1]"),
        Replace => match fixed_text(&trees[1]) {
            Some(old) if !old.is_empty() && all[2].is_constant => template("@.str.replace(#1, #2)"),
            _ => template("(@.str.replace(#1, #2) if #1 else @)"),
        },
        Contains => template("@.str.contains(#1, regex=False)"),
        StartsWith => template("@.str.startswith(#1)"),
        EndsWith => template("@.str.endswith(#1)"),
        Instr => template("@.str.find(#1).add(1)"),
        SplitPart => helper("split_part"),
        SubstringIndex => helper("outer_pieces"),
        SortKey => template("mapped(@, sort_key, \"string\")"),
        FormatNumber => helper("with_places"),
        Year | Quarter | Month | Day | Weekday | Hour | Minute | Second => whole(signature.name),
        DayOfYear => whole("day_of_year"),
        WeekOfYear => whole("isocalendar().week"),
        Trunc | DateTrunc => helper("period_start"),
        MonthsLater | AddMonths => helper("months_later"),
        DateAdd => first.infix("+", &days(&all[1]), gives),
        LastDay => first.infix("+", &made("pd.offsets.MonthEnd(0)".into()), gives),
        DateDiff => first
            .infix("-", &all[1], gives)
            .then(".dt.days.astype(\"Int64\")", gives),
        AgeInYears => made(format!("ages({}, months=12)", each())),
        AgeInMonths => made(format!("ages({}, months=1)", each())),
        MakeDate => made(format!("made_dates({})", each())),
        UnixTimestamp => made(format!("unix_seconds({})", first.text)),
    })
}
