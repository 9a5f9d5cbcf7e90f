//! The first number in a text. The patterns mean the same to Rust and to Java.

use super::assignments::{missing_if_blank, replaced};
use crate::expr::{Expr, Operator};
use crate::functions::Function;
use crate::schema::Kind;

const MINUS: &str = "[-−–]";
const CURRENCY: &str = r"(?:(?:US|HK|NZ|[ACR])?\p{Sc} ?)?";
const SPACES: &str = r"'’ \u00a0\u2009\u202f";

/// Matches the texts whose first number may not be the amount that they mean: 5k, 1/2, (30), 2 x
/// 10^3 or 2 100g.
pub const FIRST_NUMBER_DOUBTS: &str = concat!(
    r"^[^0-9]*[0-9][0-9.,]*(?:(?:[kK]|M|bn|mn)\b| (?i:thousand|million|billion|lakh|crore)\b",
    r"|(?: [0-9]+)?/[0-9]+(?:$|[^0-9/])| ?[¼½¾⅓⅔]| ?[x×*] ?10[\^⁻²³⁴⁵⁶⁷⁸⁹]| [0-9]{3}\p{L})",
    r"|^\s*\p{Sc}?\(\p{Sc}?[0-9.,]+\)\s*$",
);

pub(super) fn first_number(text: Expr, decimal_comma: bool) -> Expr {
    let (mark, group) = if decimal_comma {
        (",", r"\.")
    } else {
        (r"\.", ",")
    };
    let whole = [
        format!("[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+"),
        format!("[1-9][0-9]{{0,2}}(?:[{SPACES}][0-9]{{3}})+"),
        format!("[1-9][0-9]?(?:{group}[0-9]{{2}})+{group}[0-9]{{3}}"),
        "[0-9]+".into(),
    ]
    .join("|");
    let (decimals, power) = (
        format!("{mark}[0-9]+"),
        format!(r"(?:[eE](?:\+|{MINUS})?[0-9]+)?"),
    );
    let size = format!("(?:{whole})(?:{decimals})?{power}");
    // A dash or a point that touches a word, as in A-12 or No.5, is not part of the number.
    let signed =
        format!(r"(?:^|[^\p{{L}}\p{{N}}.])((?:{MINUS}{CURRENCY})?(?:{size}|{decimals}{power}))");
    let pattern = format!("(?:{signed}|({size}))(?:[^0-9]|$)");
    let found = |group: usize| {
        Function::RegexpExtract.of([text.clone(), Expr::text(&pattern), Expr::count(group)])
    };
    let written = replaced(Function::Concat.of([found(1), found(2)]), MINUS, "-");
    let mut plain = replaced(written, &format!("[^-0-9eE{mark}]"), "");
    if decimal_comma {
        plain = replaced(plain, ",", ".");
    }
    Operator::Cast(Kind::Number).of([missing_if_blank(plain)])
}
