//! The parser's tree as an [`Expr`], with names resolved and everything else refused by name.

mod scope;

pub use scope::Scope;

use super::syntax::{DISTINCT, pointed, unsupported};
use super::{Expr, Written};
use notebook::functions::FUNCTIONS;
use notebook::lexer::same_name;
use notebook::steps::Statistic;
use notebook::{Kind, Problem, Result, refuse};
use sqlparser::ast::{
    BinaryOperator as Binary, Expr as Sql, Ident, UnaryOperator as Unary, {self},
};
use table::parse::date;
use table::{Column, Table, Value};

pub type Subquery<'a> = &'a dyn Fn(&ast::Query) -> Result<Table>;

#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub source: &'a str,
    pub scope: &'a Scope,
    pub subquery: Option<Subquery<'a>>,
    /// Names from the SELECT list, for those that no column has.
    pub aliases: &'a [(String, Expr)],
}

const AGGREGATES: &[(&str, Statistic)] = &[
    ("count", Statistic::Count),
    ("sum", Statistic::Sum),
    ("avg mean", Statistic::Mean),
    ("median", Statistic::Median),
    ("percentile", Statistic::Percentile),
    ("stddev stddev_samp std", Statistic::Deviation),
    ("variance var_samp", Statistic::Variance),
    ("min", Statistic::Min),
    ("max", Statistic::Max),
    ("skewness", Statistic::Skewness),
    ("kurtosis", Statistic::Kurtosis),
    ("corr", Statistic::Correlation),
];

const SYNONYMS: &[(&str, &str)] = &[
    ("pow", "power"),
    ("ceiling", "ceil"),
    ("substr", "substring"),
    ("ifnull", "coalesce"),
    ("nvl", "coalesce"),
    ("lcase", "lower"),
    ("ucase", "upper"),
    ("len", "length"),
    ("dayofmonth", "day"),
];

fn constant(value: Value) -> Expr {
    let mut column = Column::of_values(Kind::Text, [value]);
    column.traits.untyped = value.is_missing();
    Expr::Constant(column)
}

fn kind_named(data_type: &ast::DataType) -> Result<Kind> {
    Ok(match data_type.to_string().to_lowercase().split(['(', ' ']).next().unwrap_or_default() {
        "int" | "integer" | "bigint" | "long" => Kind::Integer,
        "double" => Kind::Number,
        "string" | "varchar" | "text" => Kind::Text,
        "boolean" => Kind::Boolean,
        "date" => Kind::Date,
        "timestamp" => Kind::Datetime,
        _ => refuse!("The type {data_type} is not supported. Use BIGINT, DOUBLE, STRING, BOOLEAN, DATE or TIMESTAMP."),
    })
}

impl Compiler<'_> {
    fn at(&self, name: &Ident, problem: &Problem) -> Problem {
        pointed(self.source, name.span.start.line, name.span.start.column, &problem.message)
    }

    fn column(&self, table: Option<&Ident>, name: &Ident) -> Result<Expr> {
        let alias = || {
            self.aliases
                .iter()
                .find(|(alias, _)| table.is_none() && same_name(alias, &name.value))
                .map(|(_, expr)| expr.clone())
        };
        let found = self.scope.find(table.map(|table| table.value.as_str()), &name.value).map(Expr::Column);
        found.or_else(|problem| {
            let hint = if name.quote_style == Some('"') { " Text goes in single quotes." } else { "" };
            alias().ok_or_else(|| self.at(table.unwrap_or(name), &Problem::new(problem.message + hint)))
        })
    }

    fn one_column(&self, query: &ast::Query) -> Result<Column> {
        let Some(run) = self.subquery else { refuse!("A subquery can only stand in a SQL cell.") };
        match &run(query)?.columns[..] {
            [only] => Ok(only.clone()),
            several => refuse!("This subquery must give one column, and gives {}.", several.len()),
        }
    }

    pub fn compile(&self, sql: &Sql) -> Result<Expr> {
        // Left-leaning chains are unwound in a loop, since they can be far longer than the stack allows.
        let (mut chain, mut first) = (vec![], sql);
        while let Sql::BinaryOp { left, op, right } = first {
            chain.push((op, right));
            first = left;
        }
        if chain.len() > 200 {
            refuse!("It chains more than 200 operators. Use IN, or break it into steps.");
        }
        let mut written = first.to_string();
        chain.into_iter().rev().try_fold(self.operand(first)?, |left, (operator, right)| {
            let known = [
                Binary::Plus,
                Binary::Minus,
                Binary::Multiply,
                Binary::Divide,
                Binary::Modulo,
                Binary::Eq,
                Binary::NotEq,
                Binary::Lt,
                Binary::LtEq,
                Binary::Gt,
                Binary::GtEq,
                Binary::And,
                Binary::Or,
            ];
            let function = match operator {
                Binary::StringConcat => "concat".into(),
                Binary::Spaceship => "same".into(),
                _ if *operator == DISTINCT => "distinct".into(),
                _ if known.contains(operator) => operator.to_string().to_lowercase(),
                Binary::BitwiseXor => refuse!("The operator ^ is not supported. For a power, write power(x, y)."),
                _ => return Err(unsupported(format!("The operator {operator}"))),
            };
            written = format!("{written} {operator} {right}");
            Ok(Expr::Call { function, arguments: vec![left, self.compile(right)?], written: Written(written.clone()) })
        })
    }

    fn operand(&self, sql: &Sql) -> Result<Expr> {
        let make = |function: &str, arguments: Vec<Expr>| Expr::Call {
            function: function.into(),
            arguments,
            written: Written(sql.to_string()),
        };
        let call = |function: &str, parts: &[&Sql]| {
            Ok(make(function, parts.iter().map(|part| self.compile(part)).collect::<Result<_>>()?))
        };
        let unless =
            |negated: bool, test: Result<Expr>| test.map(|test| if negated { make("not", vec![test]) } else { test });
        let is =
            |value: &Sql, truth: bool| Ok(make("same", vec![self.compile(value)?, constant(Value::Boolean(truth))]));
        match sql {
            Sql::Identifier(name) => self.column(None, name),
            Sql::CompoundIdentifier(parts) if parts.len() == 2 => self.column(Some(&parts[0]), &parts[1]),
            Sql::Nested(inner) => self.compile(inner),
            Sql::Value(literal) => Ok(constant(match &literal.value {
                ast::Value::Number(digits, _) => digits
                    .parse()
                    .map(Value::Integer)
                    .or(digits.parse().map(Value::Number))
                    .map_err(|_| unsupported(digits))?,
                ast::Value::SingleQuotedString(text) => Value::Text(text),
                ast::Value::Boolean(truth) => Value::Boolean(*truth),
                ast::Value::Null => Value::Missing,
                other => return Err(unsupported(other)),
            })),
            Sql::TypedString(typed) => {
                let kind = kind_named(&typed.data_type)?;
                let text = typed.value.value.clone().into_string().unwrap_or_default();
                let Some(moment) = date::parse(&text, false).filter(|moment| kind.is_time() && !moment.needs_order)
                else {
                    refuse!("“{text}” is not a date. Write it as 2024-12-31, or 2024-12-31 23:59:00.")
                };
                Ok(make(&format!("as {kind}"), vec![constant(moment.value)]))
            }
            Sql::UnaryOp { op: Unary::Plus, expr } => self.compile(expr),
            Sql::UnaryOp { op: Unary::Minus, expr } => {
                Ok(make("-", vec![constant(Value::Integer(0)), self.compile(expr)?]))
            }
            Sql::UnaryOp { op: Unary::Not, expr } => call("not", &[expr]),
            Sql::IsNull(value) | Sql::IsNotNull(value) => {
                unless(matches!(sql, Sql::IsNotNull(_)), call("is missing", &[value]))
            }
            Sql::IsTrue(value) | Sql::IsNotTrue(value) => unless(matches!(sql, Sql::IsNotTrue(_)), is(value, true)),
            Sql::IsFalse(value) | Sql::IsNotFalse(value) => unless(matches!(sql, Sql::IsNotFalse(_)), is(value, false)),
            Sql::Between { expr, negated, low, high } => {
                unless(*negated, Ok(make("and", vec![call(">=", &[expr, low])?, call("<=", &[expr, high])?])))
            }
            Sql::InList { expr, list, negated } => {
                unless(*negated, call("in", &[&**expr].into_iter().chain(list).collect::<Vec<_>>()))
            }
            Sql::InSubquery { expr, subquery, negated } => {
                unless(*negated, Ok(Expr::Among(Box::new(self.compile(expr)?), self.one_column(subquery)?)))
            }
            Sql::Subquery(query) => match self.one_column(query)? {
                column if column.len() > 1 => refuse!("This subquery must give one row, and gives {}.", column.len()),
                column => Ok(Expr::Constant(column.take_or_missing(&[0]))),
            },
            Sql::Like { negated, any: false, expr, pattern, escape_char: None } => {
                unless(*negated, call("like", &[expr, pattern]))
            }
            Sql::ILike { negated, any: false, expr, pattern, escape_char: None } => {
                unless(*negated, call("ilike", &[expr, pattern]))
            }
            Sql::RLike { negated, expr, pattern, .. } => unless(*negated, call("regexp_like", &[expr, pattern])),
            Sql::Cast { kind: ast::CastKind::Cast | ast::CastKind::TryCast, expr, data_type, format: None } => {
                call(&format!("as {}", kind_named(data_type)?), &[expr])
            }
            Sql::Case { operand, conditions, else_result, .. } => {
                let mut arguments = vec![];
                for arm in conditions {
                    arguments.push(operand.as_ref().map_or_else(
                        || self.compile(&arm.condition),
                        |operand| call("=", &[operand, &arm.condition]),
                    )?);
                    arguments.push(self.compile(&arm.result)?);
                }
                arguments.push(
                    else_result.as_ref().map_or(Ok(constant(Value::Missing)), |otherwise| self.compile(otherwise))?,
                );
                Ok(make("if", arguments))
            }
            Sql::Ceil { expr, field: ast::CeilFloorKind::DateTimeField(ast::DateTimeField::NoDateTime) } => {
                call("ceil", &[expr])
            }
            Sql::Floor { expr, field: ast::CeilFloorKind::DateTimeField(ast::DateTimeField::NoDateTime) } => {
                call("floor", &[expr])
            }
            Sql::Trim { expr, trim_where: None, trim_what: None, trim_characters: None } => call("trim", &[expr]),
            Sql::Substring { expr, substring_from: Some(from), substring_for, .. } => {
                call("substring", &[&**expr, from].into_iter().chain(substring_for.as_deref()).collect::<Vec<_>>())
            }
            Sql::Extract { field, expr, .. } => match field.to_string().to_lowercase().as_str() {
                part @ ("year" | "quarter" | "month" | "day" | "hour" | "minute") => call(part, &[expr]),
                _ => Err(unsupported(sql)),
            },
            Sql::Function(function) => self.function(function, sql),
            Sql::Exists { .. } => Err(unsupported("EXISTS")),
            _ => Err(unsupported(sql)),
        }
    }

    fn function(&self, function: &ast::Function, sql: &Sql) -> Result<Expr> {
        let [ast::ObjectNamePart::Identifier(word)] = &function.name.0[..] else {
            return Err(unsupported(&function.name));
        };
        let list = match &function.args {
            _ if function.over.is_some() => {
                refuse!("Window functions (OVER) are not supported. Use the step “Rank, running total, lag”.")
            }
            ast::FunctionArguments::List(list)
                if list.clauses.is_empty()
                    && function.filter.is_none()
                    && function.within_group.is_empty()
                    && function.null_treatment.is_none() =>
            {
                list
            }
            // The parser takes a few bare words, such as user, for functions.
            ast::FunctionArguments::None => return self.column(None, word),
            _ => return Err(unsupported(sql)),
        };
        let name = word.value.to_lowercase();
        let distinct = list.duplicate_treatment == Some(ast::DuplicateTreatment::Distinct);
        if name == "count"
            && !distinct
            && matches!(list.args[..], [ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Wildcard)])
        {
            return Ok(Expr::Aggregate { statistic: Statistic::Rows, arguments: vec![], distinct });
        }
        let argument = |argument: &ast::FunctionArg| match argument {
            ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Expr(inner)) => self.compile(inner),
            _ => Err(unsupported(sql)),
        };
        let arguments: Vec<Expr> = list.args.iter().map(argument).collect::<Result<_>>()?;
        let refused = |message: String| Err(self.at(word, &Problem::new(message)));
        if let Some((_, statistic)) = AGGREGATES.iter().find(|(names, _)| names.split(' ').any(|each| each == name)) {
            let wanted = if matches!(statistic, Statistic::Percentile | Statistic::Correlation) { 2 } else { 1 };
            if arguments.len() != wanted {
                return refused(format!(
                    "{name} takes {}. To compare within a row, use least or greatest.",
                    notebook::format::counted(wanted, "value")
                ));
            }
            return Ok(Expr::Aggregate { statistic: *statistic, arguments, distinct });
        }
        let name = SYNONYMS.iter().find(|(synonym, _)| *synonym == name).map_or(name.as_str(), |(_, name)| name);
        let names = || FUNCTIONS.iter().filter_map(|(signature, ..)| Some((signature.split_once('(')?.0, *signature)));
        let Some((_, signature)) = names().find(|(known, _)| *known == name && !distinct) else {
            let near = names()
                .map(|(known, _)| known)
                .min_by_key(|known| strsim::levenshtein(known, name))
                .filter(|known| strsim::levenshtein(known, name) <= 2);
            return refused(format!(
                "There is no function “{name}”.{}",
                near.map_or(String::new(), |near| format!(" Did you mean {near}?"))
            ));
        };
        let listed = signature.matches(',').count() + 1;
        let allowed = match name {
            _ if signature.contains('…') => 1..=usize::MAX,
            "round" | "substring" | "regexp_extract" => listed - 1..=listed,
            _ => listed..=listed,
        };
        if !allowed.contains(&arguments.len()) {
            return refused(format!("Write it as {signature}."));
        }
        Ok(Expr::Call { function: name.into(), arguments, written: Written(sql.to_string()) })
    }
}
