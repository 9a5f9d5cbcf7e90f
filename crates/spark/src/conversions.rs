//! Changes of type in Spark SQL, where Spark's own read or write text in another way.

use crate::spelling::from_python;
use notebook::Kind;
use notebook::expr::{Callee, Expr, Literal, Operator};
use notebook::functions::{Function, Takes};

/// Applies a function of `t`, which may use it many times.
fn with(value: &str, function: &str) -> String {
    format!("transform(array({value}), {function})[0]")
}

/// Spark would give the largest whole number for one that is too large.
fn truncated(number: &str) -> String {
    with(number, "n -> if(abs(n) < 9.2e18D, bigint(n), NULL)")
}

/// `None` where Spark's own cast will do.
pub fn cast(from: Kind, to: Kind, value: &str) -> Option<String> {
    let number = |text: &str| with(text, &from_python("number_reader()"));
    let moment = |text: &str| with(text, &from_python("moment_reader()"));
    Some(match (from, to) {
        // Spark writes 1 as 1.0, and ten million as 1.0E7.
        (Kind::Number, Kind::Text) => {
            let plain = format!("format_number(n + 0, '0.{}')", "#".repeat(24));
            let function = format!(
                "n -> if(n = 0 OR abs(n) >= 1e-7D AND abs(n) < 1e16D, {plain}, \
                 regexp_replace(string(n), '([.]0)?E', 'e'))"
            );
            with(value, &function)
        }
        (Kind::Number, Kind::Integer) => truncated(value),
        (Kind::Text, Kind::Number) => number(value),
        (Kind::Text, Kind::Integer) => {
            let other = truncated(&number("w"));
            with(
                value,
                &format!("w -> if(w RLIKE '^-?[0-9]+$', bigint(w), {other})"),
            )
        }
        (Kind::Text | Kind::Integer, Kind::Datetime) => moment(&format!("string({value})")),
        (Kind::Text | Kind::Integer, Kind::Date) => {
            format!("date({})", cast(from, Kind::Datetime, value)?)
        }
        _ => return None,
    })
}

fn is_constant(tree: &Expr) -> bool {
    let varies = |part: &&Expr| !matches!(part, Expr::Literal(_) | Expr::Call(..));
    !tree.parts().iter().any(varies)
}

/// Converts the arguments that a call takes as text, or as dates.
pub fn coerce(callee: Callee, arguments: &[Expr], kinds: &[Option<Kind>], texts: &mut [String]) {
    let moves_a_date = matches!(
        callee,
        Callee::Function(Function::DateAdd | Function::AddMonths | Function::MonthsLater)
    );
    let has_times = kinds.iter().flatten().any(|kind| kind.is_time());
    for (at, text) in texts.iter_mut().enumerate() {
        let takes = match callee {
            Callee::Function(Function::Concat | Function::ConcatWs)
            | Callee::Operator(Operator::Like | Operator::LikeAnyCase) => Takes::Text,
            Callee::Function(function) => function.signature().takes(at),
            Callee::Operator(operator) if operator.is_comparison() && has_times => Takes::Moment,
            Callee::Operator(_) => Takes::Any,
        };
        let converted = match (takes, kinds[at]) {
            (Takes::Whole, _) if moves_a_date && !is_constant(&arguments[at]) => {
                Some(with(text, "n -> int(if(abs(n) < 4000000, n, NULL))"))
            }
            // Spark takes no long counts. One that is too large for it is as good as endless.
            (Takes::Whole, _) if !is_constant(&arguments[at]) => {
                Some(with(text, "n -> int(if(abs(n) > 1e9D, sign(n) * 1e9D, n))"))
            }
            (Takes::Text, Some(from)) => cast(from, Kind::Text, text),
            (Takes::Date | Takes::Moment, Some(Kind::Text)) if is_iso(&arguments[at]) => {
                Some(format!("timestamp({text})"))
            }
            (Takes::Date | Takes::Moment, Some(Kind::Text)) => {
                cast(Kind::Text, Kind::Datetime, text)
            }
            _ => None,
        };
        if let Some(converted) = converted {
            *text = converted;
        }
    }
}

/// Whether it is a constant that starts as 2024-12-31 does.
pub fn is_iso(tree: &Expr) -> bool {
    let fits =
        |(own, wanted): (char, char)| own == wanted || (own.is_ascii_digit() && wanted == '0');
    matches!(tree, Expr::Literal(Literal::Text(text))
        if text.chars().zip("0000-00-00".chars()).filter(|pair| fits(*pair)).count() == 10)
}
