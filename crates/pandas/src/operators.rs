//! Each operator of formulas, in pandas.

use crate::code::Code;
use crate::operands::{Operands, days, fixed_text, moment, shared};
use codegen::python::{joined, list};
use notebook::Kind;
use notebook::expr::{Callee, Expr, Holds, Operator};

fn is_temporal(kind: Kind) -> bool {
    kind.is_time() || kind.is_clock()
}

impl Operands<'_> {
    pub fn operation(
        &self,
        operator: Operator,
        trees: &[Expr],
        all: Vec<Code>,
        is_test: bool,
    ) -> Code {
        use Operator::*;
        let (first, last) = (all[0].clone(), all[all.len() - 1].clone());
        let truth = |code: Code| self.series(code, Kind::Boolean);
        match operator {
            Negate if first.is_null() => first,
            Negate => first.prefixed('-'),
            Add | Subtract | Multiply | Divide | Remainder => {
                self.arithmetic(operator, first, last)
            }
            And => truth(first).infix("&", &truth(last), Kind::Boolean),
            Or => truth(first).infix("|", &truth(last), Kind::Boolean),
            Not => match (&trees[0], first.text.strip_suffix(".isna()")) {
                (Expr::Call(Callee::Operator(IsMissing), _), Some(value)) => {
                    Code::series(format!("{value}.notna()"), Kind::Boolean)
                }
                _ => truth(first).prefixed('~'),
            },
            IsMissing => {
                let kind = first.kind.unwrap_or(Kind::Text);
                self.series(first, kind).then(".isna()", Kind::Boolean)
            }
            Like | LikeAnyCase => unreachable!("they are spelled as functions"),
            Case => self.case(all),
            Cast(kind) => self.converted(first, kind),
            _ => self.comparison(operator, trees, all, is_test),
        }
    }

    /// Tests and results in turn, then the result for the remaining rows.
    pub fn case(&self, all: Vec<Code>) -> Code {
        let (arms, otherwise) = all.as_chunks::<2>();
        let Some(kind) = shared(arms.iter().map(|[_, result]| result).chain(otherwise)) else {
            return otherwise[0].clone();
        };
        let arm = |[test, result]: &[Code; 2]| {
            let result = match result.is_null() {
                true => "None".into(),
                false => self.converted(result.clone(), kind).text,
            };
            format!(
                "({}, {result})",
                self.series(test.clone(), Kind::Boolean).text
            )
        };
        let (arms, otherwise) = (list(arms.iter().map(arm)), otherwise[0].clone());
        let otherwise = self.series(otherwise, kind).text;
        Code::series(format!("choose({arms}, {otherwise})"), kind)
    }

    fn arithmetic(&self, operator: Operator, a: Code, b: Code) -> Code {
        let sign = match operator {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            _ => "/",
        };
        let on_times = a
            .kind
            .zip(b.kind)
            .and_then(|(a, b)| operator.on_times(a, b));
        let typed = |code: Code, is_needed: bool| match code.kind {
            Some(kind) if is_needed && (kind.is_numeric() || on_times.is_some()) => {
                self.series(code, kind)
            }
            Some(kind) if kind.is_numeric() || on_times.is_some() => code,
            None if code.is_null() => self.series(code, Kind::Integer),
            _ => self.series(code, Kind::Number),
        };
        let is_safe = b.is_constant && b.text.parse().is_ok_and(|divisor: f64| divisor != 0.0);
        let b = typed(b, !is_safe && (sign == "/" || on_times.is_some()));
        let a = typed(a, b.is_constant || on_times.is_some());
        if let Some(kind) = on_times {
            return timed(operator, sign, [a, b], kind, self);
        }
        let kind = shared([&a, &b]);
        match operator {
            Operator::Divide if is_safe => a.infix(sign, &b, Kind::Number),
            Operator::Divide => Code::series(
                format!("finite({})", a.infix(sign, &b, kind).text),
                Kind::Number,
            ),
            // Python's % takes the divisor's sign.
            Operator::Remainder => {
                let guard = if is_safe {
                    ""
                } else {
                    ".mask(lambda x: x == 0)"
                };
                Code::series(format!("np.fmod({}, {}{guard})", a.text, b.closed()), kind)
            }
            _ => a.infix(sign, &b, kind),
        }
    }

    /// The values in types that pandas can compare, the first as a Series.
    fn comparable(&self, trees: &[Expr], all: Vec<Code>) -> Vec<Code> {
        let kind = shared(&all).unwrap_or(Kind::Integer);
        let one = |(at, (tree, code)): (usize, (&Expr, Code))| {
            let code = match fixed_text(tree) {
                Some(written) if is_temporal(kind) => moment(written, kind),
                _ => code,
            };
            match code.kind {
                Some(Kind::Text) if kind.is_time() => self.series(code, Kind::Datetime),
                Some(Kind::Text) | None if code.kind != Some(kind) => self.series(code, kind),
                Some(own) if at == 0 => self.series(code, own),
                _ => code,
            }
        };
        trees.iter().zip(all).enumerate().map(one).collect()
    }

    /// Whether two values are equal, where only true matters.
    pub fn equality(&self, trees: &[Expr], all: Vec<Code>) -> Code {
        self.comparison(Operator::Equal, trees, all, true)
    }

    fn comparison(
        &self,
        operator: Operator,
        trees: &[Expr],
        all: Vec<Code>,
        is_test: bool,
    ) -> Code {
        use Operator::*;
        let all = self.comparable(trees, all);
        let (value, others) = (&all[0], &all[1..]);
        // pandas says false where a date is missing, and so does `isin` for any type.
        let known = |test: Code, values: &[&Code]| {
            let varying = values.iter().filter(|each| !each.is_constant);
            let values = joined(varying.map(|each| each.text.clone()));
            Code::series(format!("known({}, {values})", test.text), Kind::Boolean)
        };
        let against = |sign: &str, other: &Code| match value.infix(sign, other, Kind::Boolean) {
            test if value.is(is_temporal) && (!is_test || sign == "!=") => {
                known(test, &[value, other])
            }
            test => test,
        };
        let same = || {
            let other = self.series(others[0].clone(), others[0].kind.unwrap_or(Kind::Text));
            Code::series(
                format!("same({}, {})", value.text, other.text),
                Kind::Boolean,
            )
        };
        match operator {
            Same => same(),
            Distinct => same().prefixed('~'),
            Between if !value.is(is_temporal) => {
                let call = format!(".between({}, {})", others[0].text, others[1].text);
                value.then(&call, Kind::Boolean)
            }
            Between => {
                against(">=", &others[0]).infix("&", &against("<=", &others[1]), Kind::Boolean)
            }
            In if matches!(&trees[1], Expr::Slot(slot) if matches!(slot.holds, Holds::List(_))) => {
                Code::series(
                    format!("among({}, {})", value.text, others[0].text),
                    Kind::Boolean,
                )
            }
            In if others.iter().all(|each| each.is_constant) => {
                let listed = list(others.iter().map(|each| each.text.clone()));
                match value.then(&format!(".isin({listed})"), Kind::Boolean) {
                    test if is_test => test,
                    test => known(test, &[value]),
                }
            }
            In => {
                let each = others.iter().map(|other| against("==", other));
                let any = each.reduce(|any, next| any.infix("|", &next, Kind::Boolean));
                any.expect("a list has a value")
            }
            NotEqual => against("!=", &others[0]),
            Less => against("<", &others[0]),
            AtMost => against("<=", &others[0]),
            Greater => against(">", &others[0]),
            AtLeast => against(">=", &others[0]),
            _ => against("==", &others[0]),
        }
    }
}

/// Arithmetic on dates, times and durations.
fn timed(operator: Operator, sign: &str, both: [Code; 2], kind: Kind, own: &Operands) -> Code {
    let plain = |[a, b]: &[Code; 2]| a.infix(sign, b, kind);
    let call = |name: &str, inner: Code| Code::series(format!("{name}({})", inner.text), kind);
    match (operator, kind) {
        (Operator::Multiply | Operator::Divide | Operator::Remainder, _) => {
            let counts = both.map(|each| own.series(each, Kind::Number));
            let count = match operator {
                Operator::Remainder => format!("np.fmod({}, {})", counts[0].text, counts[1].text),
                _ => plain(&counts).text,
            };
            own.series(Code::series(format!("finite({count})"), Kind::Number), kind)
        }
        (_, Kind::Integer) => plain(&both).then(".dt.days.astype(\"Int64\")", kind),
        (_, Kind::Time) => call("since_midnight", plain(&both)),
        (_, Kind::Date) => plain(&both.map(|each| match each.kind {
            Some(Kind::Integer) => days(&each),
            _ => each,
        })),
        _ => plain(&both),
    }
}
