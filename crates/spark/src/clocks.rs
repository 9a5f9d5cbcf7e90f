//! Times of day and durations in Spark SQL, where they are seconds.

use codegen::settled::seconds;
use notebook::Kind;
use notebook::clock::HOUR;
use notebook::expr::{Callee, Expr, Literal, Operator, printed_call};
use notebook::functions::Function;

fn as_text(seconds: &str, kind: Kind) -> String {
    let micros = format!("bigint(round(abs({seconds}) * 1e6D))");
    let hours = if kind == Kind::Time { "%02d" } else { "%d" };
    format!(
        "concat(if({seconds} < 0, '-', ''), format_string('{hours}', {micros} div {HOUR}L), \
         regexp_replace(date_format(timestamp_micros({micros}), ':mm:ss.SSSSSS'), \
         '[.]?0{{0,6}}$', ''))"
    )
}

/// Stops at a spelling that only Quern might read.
fn from_text(text: &str) -> String {
    format!(
        "CASE WHEN {text} RLIKE '^[0-9]+(:[0-5][0-9]){{1,2}}$' THEN \
         aggregate(slice(split(concat({text}, ':0'), ':'), 1, 3), 0D, (total, part) -> total * 60 \
         + double(part)) WHEN {text} RLIKE '[0-9]' THEN raise_error(concat('Use “Change type”, \
         and not CAST, for ', {text})) END"
    )
}

fn arithmetic(operator: Operator, kinds: [Kind; 2], texts: &[String]) -> Option<String> {
    let gives = operator.on_times(kinds[0], kinds[1])?;
    let call = |texts: &[String]| printed_call(Callee::Operator(operator), texts);
    match (kinds, operator) {
        ([Kind::Date, Kind::Date], _) => {
            return Some(format!("datediff({}, {})", texts[0], texts[1]));
        }
        ([Kind::Date, Kind::Integer], Operator::Subtract) => {
            return Some(format!("date_sub({}, int({}))", texts[0], texts[1]));
        }
        ([Kind::Date, Kind::Integer], _) => {
            return Some(format!("date_add({}, int({}))", texts[0], texts[1]));
        }
        ([Kind::Integer, Kind::Date], _) => {
            return Some(format!("date_add({}, int({}))", texts[1], texts[0]));
        }
        _ => {}
    }
    if !kinds.iter().any(|kind| kind.is_time()) {
        return Some(if gives == Kind::Time {
            format!("pmod(round({}, 6), 86400)", call(texts))
        } else {
            call(texts)
        });
    }
    let micros = |(kind, text): (&Kind, &String)| {
        if kind.is_time() {
            format!("unix_micros(timestamp({text}))")
        } else {
            format!("bigint(round({text} * 1e6D))")
        }
    };
    let micros = call(&kinds.iter().zip(texts).map(micros).collect::<Vec<_>>());
    Some(if gives == Kind::Datetime {
        format!("timestamp_micros({micros})")
    } else {
        format!("(({micros}) / 1e6D)")
    })
}

fn cast(from: Kind, to: Kind, text: &str) -> Option<String> {
    let within_a_day =
        |seconds: &str| format!("if({seconds} >= 0 AND {seconds} < 86400, {seconds}, NULL)");
    Some(match (from, to) {
        (Kind::Time | Kind::Duration, Kind::Text) => as_text(text, from),
        (Kind::Text, Kind::Duration) => from_text(text),
        (Kind::Text, Kind::Time) => within_a_day(&from_text(text)),
        (Kind::Duration, Kind::Time) => within_a_day(text),
        (Kind::Datetime, Kind::Time) => format!("(pmod(unix_micros({text}), 86400000000) / 1e6D)"),
        (_, Kind::Time | Kind::Duration) => format!("double({text})"),
        _ => return None,
    })
}

/// A call that has to do with times or durations. `None` for any other.
pub fn call(
    callee: Callee,
    arguments: &[Expr],
    kinds: &[Option<Kind>],
    texts: &[String],
) -> Option<String> {
    let clock = kinds.iter().flatten().copied().find(|kind| kind.is_clock());
    let each = |spell: &dyn Fn(usize) -> Option<String>| {
        let spelled = (0..texts.len()).map(|at| spell(at).unwrap_or_else(|| texts[at].clone()));
        Some(printed_call(callee, &spelled.collect::<Vec<_>>()))
    };
    match (callee, kinds) {
        (Callee::Operator(Operator::Cast(to)), [from]) => {
            cast(from.unwrap_or(Kind::Number), to, &texts[0])
        }
        (Callee::Operator(operator), _) if operator.is_comparison() => {
            let kind = clock?;
            each(&|at| match &arguments[at] {
                Expr::Literal(Literal::Text(text)) => Some(format!("{:?}D", seconds(text, kind)?)),
                _ => Some(format!("round({}, 6)", texts[at])),
            })
        }
        (Callee::Operator(operator), [Some(a), Some(b)]) => arithmetic(operator, [*a, *b], texts),
        (
            Callee::Function(
                Function::Hour | Function::Minute | Function::Second | Function::UnixTimestamp,
            ),
            [Some(Kind::Time)],
        ) => each(&|at| Some(format!("timestamp_seconds({})", texts[at]))),
        (Callee::Function(function), _) if clock.is_some() && function.reads_text() => {
            each(&|at| {
                cast(
                    kinds[at].filter(|kind| kind.is_clock())?,
                    Kind::Text,
                    &texts[at],
                )
            })
        }
        _ => None,
    }
}
