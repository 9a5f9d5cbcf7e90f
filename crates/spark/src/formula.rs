//! The trees that the engine evaluates, spelled as Spark SQL.

use crate::spelling::{PYTHON, from_python};
use crate::{clocks, conversions, windows};
use codegen::patterns::{Flavour, respelled};
use codegen::python::{column_name, text};
use codegen::settled::seconds;
use notebook::expr::{
    Aggregate, Callee, Dialect, Expr, Holds, Literal, Name, Operator, Query, Slot, Window,
    Windowed, printed, printed_call, printed_query,
};
use notebook::functions::Function;
use notebook::lexer::same_name;
use notebook::natural::{ACCENTED, DIGITS, UNACCENTED};
use notebook::{ColumnInfo, Kind};

const LONGEST_ARGUMENT: usize = 5_000_000;

/// Stands on each side of the reason why a formula cannot be exported. Users' text cannot hold it,
/// since string literals escape control characters.
pub const REFUSAL: char = '\u{5}';

/// Spark's dialect, for tables that have these columns.
pub struct SparkSql<'a> {
    pub columns: &'a [ColumnInfo],
}

impl SparkSql<'_> {
    /// An exact match comes before one that differs in case.
    fn kind_of(&self, name: &Name) -> Option<Kind> {
        let exact = self.columns.iter().find(|column| column.name == name.name);
        let found = exact.or_else(|| {
            self.columns
                .iter()
                .find(|column| same_name(&name.name, &column.name))
        });
        found.map(|column| column.kind)
    }
}

fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\'', "\\'");
    format!("'{}'", escaped.replace('\u{2}', "\\u0002"))
}

/// A pattern that means to Java what this one does to Quern, in which `\w` has every script.
fn java_pattern(tree: &Expr, spelled: &str, replaces: bool) -> String {
    let Expr::Literal(Literal::Text(pattern)) = tree else {
        return format!("concat('(?Ud)', {spelled})");
    };
    match respelled(pattern, Flavour::Java) {
        Ok(java) if replaces && java.may_be_empty => {
            quoted(&format!(r"(?Ud)(?:{})(?:(?!\G)|\A)", java.text))
        }
        Ok(java) => quoted(&format!("(?Ud){}", java.text)),
        Err(problem) => from_python(&format!("{REFUSAL}{}{REFUSAL}", problem.message)),
    }
}

/// In steps of so many months. Spark's own `months_between` gives every month 31 days.
fn age(end: &str, start: &str, months: u32) -> String {
    let ends = format!("timestamp({start}), timestamp({end})");
    let sorted = format!("named_struct('a', least({ends}), 'b', greatest({ends}))");
    let most =
        format!("int(((year(t.b) - year(t.a)) * 12 + month(t.b) - month(t.a)) div {months})");
    let after = |steps: &str| format!("unix_micros(timestampadd(MONTH, {steps} * {months}, t.a))");
    let whole = format!(
        "transform(array({most}), m -> m - int({} > unix_micros(t.b)))",
        after("m")
    );
    let count = format!(
        "n + (unix_micros(t.b) - {0}) / ({1} - {0})",
        after("n"),
        after("(n + 1)")
    );
    let sign = format!("sign(unix_micros(timestamp({end})) - unix_micros(timestamp({start})))");
    format!("({sign} * transform(array({sorted}), t -> transform({whole}, n -> {count})[0])[0])")
}

/// As [`notebook::natural::key`].
fn natural_key(text: &str) -> String {
    let folded = format!("translate(lower({text}), '{ACCENTED}', '{UNACCENTED}')");
    let padded = format!(
        "regexp_replace({folded}, '[0-9]+', '{}$0')",
        "0".repeat(DIGITS)
    );
    format!("regexp_replace({padded}, '0*([0-9]{{{DIGITS},}})', '$1')")
}

/// What a plan's part is called in Spark.
pub fn part_name(part: usize) -> String {
    format!("_part{}", part + 1)
}

/// Outside a plain filter, Spark's own IN is false where it should be missing.
fn among(value: &str, column: &str, table: &str) -> String {
    format!(
        "CASE WHEN {value} IN (SELECT {column} FROM {table}) THEN true WHEN (SELECT count(*) FROM \
         {table}) = 0 THEN false WHEN {value} IS NOT NULL AND (SELECT count(*) = count({column}) \
         FROM {table}) THEN false END"
    )
}

impl Dialect for SparkSql<'_> {
    fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Control(control) => {
                let list = if control.is_listed { "[]" } else { "" };
                let name = text(&format!("{}{list}", control.name.to_lowercase()));
                from_python(&format!("job.constants[{name}]"))
            }
            Literal::Text(text) => quoted(text),
            // Without the D, Spark takes 0.1 for a decimal, which has its own rules.
            Literal::Number(number) if number.is_finite() => format!("{number:?}D"),
            Literal::Moment(kind, text) if kind.is_clock() => {
                seconds(text, *kind).map_or("NULL".into(), |seconds| format!("({seconds:?}D)"))
            }
            Literal::Number(_)
            | Literal::Missing
            | Literal::Integer(_)
            | Literal::Boolean(_)
            | Literal::Moment(..) => literal.printed(),
        }
    }

    fn call(&self, callee: Callee, arguments: &[Expr], mut texts: Vec<String>) -> String {
        // Some calls repeat their arguments, which would multiply in nested ones.
        if texts.iter().any(|text| text.len() > LONGEST_ARGUMENT) {
            return "raise_error('This formula is too long to export. Break it into steps.')"
                .into();
        }
        if let [
            _,
            Expr::Slot(
                list @ Slot {
                    holds: Holds::List(part),
                    ..
                },
            ),
        ] = arguments
        {
            return among(&texts[0], &column_name(list), &part_name(*part));
        }
        if callee == Callee::Operator(Operator::In) {
            // Each value of a control's list is spelled as the whole list.
            texts.dedup_by(|next, kept| next == kept && next.starts_with(PYTHON));
        }
        let kinds: Vec<_> = arguments
            .iter()
            .map(|each| each.kind(&|name| self.kind_of(name)))
            .collect();
        conversions::coerce(callee, arguments, &kinds, &mut texts);
        if let (Callee::Operator(Operator::Cast(to)), [Some(from)]) = (callee, &kinds[..])
            && !(to.is_time() && conversions::is_iso(&arguments[0]))
            && let Some(cast) = conversions::cast(*from, to, &texts[0])
        {
            return cast;
        }
        if let Callee::Function(
            function @ (Function::RegexpLike | Function::RegexpReplace | Function::RegexpExtract),
        ) = callee
        {
            texts[1] = java_pattern(
                &arguments[1],
                &texts[1],
                function == Function::RegexpReplace,
            );
        }
        if let Some(call) = clocks::call(callee, arguments, &kinds, &texts) {
            return call;
        }
        let call = printed_call(callee, &texts);
        match callee {
            Callee::Function(Function::Sqrt | Function::Power | Function::Exp) => {
                windows::finite(&call)
            }
            Callee::Function(Function::AgeInYears) => age(&texts[0], &texts[1], 12),
            Callee::Function(Function::AgeInMonths) => age(&texts[0], &texts[1], 1),
            Callee::Function(Function::IfError) => format!("coalesce({})", texts.join(", ")),
            // Spark's own rounds halves to even.
            Callee::Function(Function::FormatNumber) => format!(
                "format_number(round({0}, {1}) + 0, {1})",
                texts[0], texts[1]
            ),
            Callee::Function(Function::MonthsLater) => {
                format!("timestampadd(MONTH, {}, timestamp({}))", texts[1], texts[0])
            }
            Callee::Function(Function::DateTrunc) => {
                format!(
                    "date_trunc(regexp_replace({}, '(?i)s$', ''), {})",
                    texts[0], texts[1]
                )
            }
            Callee::Function(Function::SortKey) => natural_key(&texts[0]),
            _ => call,
        }
    }

    fn aggregate(&self, aggregate: &Aggregate, texts: Vec<String>) -> String {
        let kind = aggregate
            .arguments
            .first()
            .and_then(|first| first.kind(&|name| self.kind_of(name)));
        windows::call(
            Windowed::Summary(aggregate.summary),
            aggregate.distinct,
            texts,
            kind,
            "",
        )
    }

    fn window(&self, window: &Window, texts: Vec<String>) -> String {
        windows::window(window, texts, self, &|expr| {
            expr.kind(&|name| self.kind_of(name))
        })
    }

    fn slot(&self, slot: &Slot) -> String {
        match slot.holds {
            Holds::Constant(part) => {
                format!("(SELECT {} FROM {})", column_name(slot), part_name(part))
            }
            Holds::Rows | Holds::List(_) => column_name(slot),
        }
    }

    fn query(&self, query: &Query) -> String {
        printed_query(query, self)
    }
}

/// Spark SQL as a Python string, with any pieces that the script works out.
pub fn python(sql: &str) -> String {
    let piece = |(at, piece): (usize, &str)| match at % 2 {
        0 => text(piece),
        _ => piece.into(),
    };
    Vec::from_iter(sql.split(PYTHON).enumerate().map(piece)).join(" + ")
}

/// A query over tables that have these columns, as a Python string.
pub fn sql(query: &Query, columns: &[ColumnInfo]) -> String {
    python(&printed_query(query, &SparkSql { columns }))
}

/// A formula over these columns, as a Python expression.
pub fn expr(tree: &Expr, columns: &[ColumnInfo]) -> String {
    format!("F.expr({})", python(&printed(tree, &SparkSql { columns })))
}
