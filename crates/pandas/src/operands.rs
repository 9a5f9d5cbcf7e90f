//! The values in a formula: their types, and constants as Series.

use crate::casts::cast;
use crate::code::Code;
use crate::spelling::dtype;
use codegen::python::text;
use codegen::settled::seconds;
use notebook::Kind;
use notebook::expr::{Expr, Literal};
use notebook::result::ColumnReading;
use notebook::schema::shared_kind;

/// Those of formulas over one table.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    /// The table's variable.
    pub rows: &'a str,
}

/// A date, a time or a duration, as it was written.
pub fn moment(written: &str, kind: Kind) -> Code {
    let code = match seconds(written, kind) {
        _ if kind.is_time() => format!("pd.Timestamp({})", text(written)),
        Some(seconds) => format!("pd.Timedelta(seconds={seconds}).as_unit(\"us\")"),
        None => return Code::constant("pd.NA".into(), None),
    };
    Code::constant(code, kind)
}

/// The text of a constant.
pub fn fixed_text(tree: &Expr) -> Option<&str> {
    let own = match tree {
        Expr::Literal(Literal::Control(control)) => &control.value,
        Expr::Literal(own) => own,
        _ => return None,
    };
    match own {
        Literal::Text(text) => Some(text),
        _ => None,
    }
}

/// The type that some values have in common. Text beside a date is read as one.
pub fn shared<'c>(all: impl IntoIterator<Item = &'c Code>) -> Option<Kind> {
    let kinds = all.into_iter().filter_map(|each| each.kind);
    kinds.reduce(|a, b| shared_kind(a, b).unwrap_or(if a == Kind::Text { b } else { a }))
}

/// A count of days as a length of time.
pub fn days(count: &Code) -> Code {
    let code = match count.is_constant {
        true => format!("np.timedelta64({}, \"D\")", count.text),
        false => format!("from_seconds({} * 86400)", count.closed()),
    };
    Code::series(code, Kind::Duration)
}

impl Operands<'_> {
    /// A value in a type, still constant if it can be.
    pub fn converted(&self, code: Code, to: Kind) -> Code {
        let is_as_good = |from: Kind| from == to || shared_kind(from, to) == Some(to);
        match code.kind {
            Some(from) if code.is_constant && is_as_good(from) => Code {
                kind: Some(to),
                ..code
            },
            _ => self.series(code, to),
        }
    }

    /// A value as a Series of a type.
    pub fn series(&self, code: Code, to: Kind) -> Code {
        let from = code.kind.unwrap_or(to);
        let own = if code.is_constant {
            let value = if code.is_null() { "None" } else { &code.text };
            let (rows, dtype) = (self.rows, dtype(from));
            Code::series(format!("pd.Series({value}, {rows}.index, {dtype})"), from)
        } else if code.kind.is_none() {
            code.then(&format!(".astype(object).astype({})", dtype(to)), to)
        } else {
            code
        };
        cast(own, to, &ColumnReading::default(), true)
    }
}
