//! The formats of a spreadsheet's TEXT, such as `#,##0.00` and `d mmm yyyy`.

use notebook::expr::{Expr, Operator};
use notebook::functions::Function as F;
use notebook::{Kind, Result, refuse};

const MONTHS: &str =
    "January,February,March,April,May,June,July,August,September,October,November,December";
const DAYS: &str = "Monday,Tuesday,Wednesday,Thursday,Friday,Saturday,Sunday";
const LONGEST: usize = 60;

#[derive(Clone, PartialEq)]
enum Piece {
    Text(String),
    /// A letter of a date in small letters, and how many of it.
    Letters(char, usize),
    /// A run of `#0,.`.
    Digits(String),
    Percent,
    Noon,
}

fn pieces(format: &str) -> Vec<Piece> {
    let (mut pieces, mut rest) = (vec![], format);
    let is_a_number = format.contains(['0', '#']);
    while let Some(first) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let letter = first.to_ascii_lowercase();
        let (piece, length) = match letter {
            '"' => {
                let text = rest[1..].split('"').next().unwrap_or_default();
                (Piece::Text(text.into()), (text.len() + 2).min(rest.len()))
            }
            '\\' if let Some(next) = rest[1..].chars().next() => {
                (Piece::Text(next.into()), 1 + next.len_utf8())
            }
            'a' if rest.to_ascii_lowercase().starts_with("am/pm") => (Piece::Noon, 5),
            '%' => (Piece::Percent, 1),
            '#' | '0' | '.' if is_a_number => {
                let length = run(&|c| "#0,.".contains(c));
                (Piece::Digits(rest[..length].into()), length)
            }
            _ if letter.is_ascii_alphabetic() || ";[]*_?@".contains(letter) => {
                let length = run(&|c| c.to_ascii_lowercase() == letter);
                (Piece::Letters(letter, length), length)
            }
            _ => (Piece::Text(first.into()), first.len_utf8()),
        };
        pieces.push(piece);
        rest = &rest[length..];
    }
    pieces
}

/// Text with zeros before it, up to so many characters.
fn padded(text: Expr, width: usize) -> Expr {
    let lacking = Operator::Subtract.of([Expr::count(width), F::Length.of([text.clone()])]);
    F::Concat.of([F::Left.of([Expr::text(&"0".repeat(width)), lacking]), text])
}

fn number(value: &Expr, pieces: &[Piece]) -> Option<Expr> {
    let mut runs = pieces.iter().filter_map(|piece| {
        if let Piece::Digits(run) = piece {
            Some(run)
        } else {
            None
        }
    });
    let run = runs
        .next()
        .filter(|run| runs.next().is_none() && !run.ends_with([',', '.']))?;
    let (whole, decimals) = run.split_once('.').unwrap_or((run, ""));
    let (places, zeros) = (decimals.len(), whole.matches('0').count());
    if decimals.contains(|c| c != '0') || (zeros > 1 && whole.contains(',')) {
        return None;
    }
    let percent = usize::from(pieces.contains(&Piece::Percent));
    // Rounded as written, and again to be rid of what multiplying leaves.
    let rounded = F::Round.of([value.clone(), Expr::count(places + 2 * percent)]);
    let scaled = Operator::Multiply.of([rounded.clone(), Expr::count(1 + 99 * percent)]);
    let mut digits = F::FormatNumber.of([F::Abs.of([scaled]), Expr::count(places)]);
    if !whole.contains(',') {
        digits = F::Replace.of([digits, Expr::text(","), Expr::text("")]);
    }
    digits = match zeros {
        0 => F::RegexpReplace.of([digits, Expr::text("^0"), Expr::text("")]),
        1 => digits,
        _ => padded(digits, zeros + places + usize::from(places > 0)),
    };
    let sign = F::If.of([
        Operator::Less.of([rounded, Expr::count(0)]),
        Expr::text("-"),
        Expr::text(""),
    ]);
    let part = |piece: &Piece| match piece {
        Piece::Text(text) => Some(Expr::text(text)),
        Piece::Percent => Some(Expr::text("%")),
        Piece::Digits(_) => Some(digits.clone()),
        Piece::Letters(..) | Piece::Noon => None,
    };
    let parts: Vec<Expr> = pieces.iter().map(part).collect::<Option<_>>()?;
    Some(F::Concat.of([sign].into_iter().chain(parts)))
}

fn moment(value: &Expr, pieces: &[Piece]) -> Option<Expr> {
    let of = |function: F| function.of([value.clone()]);
    let digits = |number: Expr, count: usize| match count {
        1 => Operator::Cast(Kind::Text).of([number]),
        _ => F::Right.of([F::Concat.of([Expr::text("0"), number]), Expr::count(2)]),
    };
    let named = |names: &str, number: Expr, count: usize| {
        let name = F::SplitPart.of([Expr::text(names), Expr::text(","), number]);
        if count == 3 {
            F::Left.of([name, Expr::count(3)])
        } else {
            name
        }
    };
    let letter = |piece: &Piece| {
        if let Piece::Letters(letter, _) = piece {
            Some(*letter)
        } else {
            None
        }
    };
    let part = |(at, piece): (usize, &Piece)| {
        // An m is minutes after hours or before seconds, and otherwise the month.
        let is_minutes = pieces[..at].iter().rev().find_map(letter) == Some('h')
            || pieces[at + 1..].iter().find_map(letter) == Some('s');
        Some(match *piece {
            Piece::Text(ref text) => Expr::text(text),
            Piece::Noon => F::If.of([
                Operator::Less.of([of(F::Hour), Expr::count(12)]),
                Expr::text("AM"),
                Expr::text("PM"),
            ]),
            Piece::Letters('y', 1 | 2) => digits(of(F::Year), 2),
            Piece::Letters('y', _) => digits(of(F::Year), 1),
            Piece::Letters('m', count @ ..=2) => {
                digits(of(if is_minutes { F::Minute } else { F::Month }), count)
            }
            Piece::Letters('m', count @ ..=4) => named(MONTHS, of(F::Month), count),
            Piece::Letters('d', count @ ..=2) => digits(of(F::Day), count),
            Piece::Letters('d', count) => named(
                DAYS,
                Operator::Add.of([of(F::Weekday), Expr::count(1)]),
                count,
            ),
            Piece::Letters('h', count) if pieces.contains(&Piece::Noon) => {
                let from_one = Operator::Remainder.of([
                    Operator::Add.of([of(F::Hour), Expr::count(11)]),
                    Expr::count(12),
                ]);
                digits(Operator::Add.of([from_one, Expr::count(1)]), count)
            }
            Piece::Letters('h', count) => digits(of(F::Hour), count),
            Piece::Letters('s', count) => digits(of(F::Second), count),
            _ => return None,
        })
    };
    pieces.iter().find_map(letter)?;
    Some(
        F::Concat.of(pieces
            .iter()
            .enumerate()
            .map(part)
            .collect::<Option<Vec<_>>>()?),
    )
}

/// A value as text in a format.
pub fn text(value: &Expr, format: &str) -> Result<Expr> {
    let pieces = pieces(format);
    let read = || number(value, &pieces).or_else(|| moment(value, &pieces));
    match (format.len() <= LONGEST).then(read).flatten() {
        Some(text) => Ok(text),
        None => refuse!(
            "The format “{format}” is not supported. Write one like 0.00, $#,##0, 00000, 0.0%, \
             yyyy-mm-dd, d mmm yy, dddd or h:mm AM/PM."
        ),
    }
}
