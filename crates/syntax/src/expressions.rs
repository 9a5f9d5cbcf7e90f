//! The parser's expressions as the notebook's.

use crate::parse::{DISTINCT, POWER};
use crate::source::{Manner, Source};
use crate::spreadsheet;
use crate::{controls, functions};
use notebook::expr::{Aggregate, Expr, Literal, Name, Operator, Place, Query, unsupported};
use notebook::functions::Function;
use notebook::steps::Statistic;
use notebook::{Kind, Result, refuse};
use sqlparser::ast::{
    BinaryOperator as Binary, Expr as Sql, Ident, UnaryOperator as Unary, {self},
};

const LONGEST_CHAIN: usize = 200;
const MOST_COPIED: usize = 50_000;

pub struct Translator<'a> {
    pub source: &'a Source<'a>,
    pub subquery: &'a dyn Fn(&ast::Query) -> Result<Query>,
}

fn place_of(word: &Ident) -> Place {
    Place {
        line: word.span.start.line as usize,
        column: word.span.start.column as usize,
    }
}

pub fn name_of(table: Option<&Ident>, name: &Ident) -> Name {
    Name {
        table: table.map(|table| table.value.clone()),
        name: name.value.clone(),
        place: place_of(table.unwrap_or(name)),
        is_double_quoted: name.quote_style == Some('"'),
    }
}

fn kind_named(data_type: &ast::DataType) -> Result<Kind> {
    Ok(
        match data_type
            .to_string()
            .to_lowercase()
            .split(['(', ' '])
            .next()
            .unwrap_or_default()
        {
            "int" | "integer" | "bigint" | "long" => Kind::Integer,
            "double" => Kind::Number,
            "string" | "varchar" | "text" => Kind::Text,
            "boolean" => Kind::Boolean,
            "date" => Kind::Date,
            "timestamp" => Kind::Datetime,
            "time" => Kind::Time,
            "interval" | "duration" => Kind::Duration,
            _ => refuse!(
                "The type {data_type} is not supported. Use BIGINT, DOUBLE, STRING, BOOLEAN, \
                 DATE, TIMESTAMP, TIME or INTERVAL."
            ),
        },
    )
}

fn length_of_time(interval: &ast::Interval) -> Result<Expr> {
    if !matches!(*interval.value, ast::Expr::Value(_)) || interval.last_field.is_some() {
        return Err(unsupported(interval));
    }
    let unit = interval
        .leading_field
        .as_ref()
        .map_or(String::new(), |unit| format!(" {unit}"));
    let text = interval.value.to_string().replace('\'', "") + &unit;
    Ok(Expr::Literal(Literal::Moment(Kind::Duration, text)))
}

fn literal(value: &ast::Value) -> Result<Expr> {
    match value {
        ast::Value::Number(digits, _) => Expr::number(digits).ok_or_else(|| unsupported(digits)),
        ast::Value::SingleQuotedString(text) => Ok(Expr::text(text)),
        ast::Value::Boolean(truth) => Ok(Expr::truth(*truth)),
        ast::Value::Null => Ok(Expr::MISSING),
        other => Err(unsupported(other)),
    }
}

fn binary(operator: &Binary, both: [Expr; 2]) -> Result<Expr> {
    let operator = match operator {
        Binary::StringConcat => return Ok(Function::Concat.of(both)),
        Binary::Plus => Operator::Add,
        Binary::Minus => Operator::Subtract,
        Binary::Multiply => Operator::Multiply,
        Binary::Divide => Operator::Divide,
        Binary::Modulo => Operator::Remainder,
        Binary::Eq => Operator::Equal,
        Binary::NotEq => Operator::NotEqual,
        Binary::Lt => Operator::Less,
        Binary::LtEq => Operator::AtMost,
        Binary::Gt => Operator::Greater,
        Binary::GtEq => Operator::AtLeast,
        Binary::And => Operator::And,
        Binary::Or => Operator::Or,
        Binary::Spaceship => Operator::Same,
        _ if *operator == DISTINCT => Operator::Distinct,
        Binary::BitwiseXor => {
            refuse!("The operator ^ is not supported. For a power, write power(x, y).")
        }
        _ => return Err(unsupported(format!("The operator {operator}"))),
    };
    Ok(operator.of(both))
}

fn negated_if(negated: bool, test: Expr) -> Expr {
    if negated {
        Operator::Not.of([test])
    } else {
        test
    }
}

impl Translator<'_> {
    pub fn expr(&self, sql: &Sql) -> Result<Expr> {
        self.source.deeper(|| self.chain(sql))
    }

    /// The values of the drop-down or the multiple choice that an expression names, if it does.
    fn choices(&self, sql: &Sql) -> Result<Option<Vec<Expr>>> {
        Ok(controls::named(sql, self.source.controls)?.and_then(controls::list))
    }

    fn among(&self, value: &Sql, list: &[Sql]) -> Result<Expr> {
        let mut all = vec![self.expr(value)?];
        for item in list {
            match self.choices(item)? {
                Some(choices) => all.extend(choices),
                None => all.push(self.expr(item)?),
            }
        }
        let mut test = Operator::In.of(all);
        for item in list {
            if let Some(is_all) =
                controls::named(item, self.source.controls)?.and_then(controls::is_at_all)
            {
                test = Operator::Or.of([test, is_all]);
            }
        }
        Ok(test)
    }

    /// `city = :city` as `city IN (:city)`, so that "All" keeps every row.
    fn equal_to_a_choice(&self, sql: &Sql) -> Result<Option<Expr>> {
        if let Sql::BinaryOp {
            left,
            op: Binary::Eq,
            right,
        } = sql
        {
            for (value, choice) in [(left, right), (right, left)] {
                if self.choices(choice)?.is_some() && !matches!(**value, Sql::Value(_)) {
                    return self.among(value, std::slice::from_ref(choice)).map(Some);
                }
            }
        }
        Ok(None)
    }

    fn chain(&self, sql: &Sql) -> Result<Expr> {
        // Left-leaning chains are unwound in a loop, since they can be far longer than the stack
        // allows.
        let (mut chain, mut first) = (vec![], sql);
        let mut choice = None;
        while let Sql::BinaryOp { left, op, right } = first {
            choice = self.equal_to_a_choice(first)?;
            if choice.is_some() {
                break;
            }
            chain.push((op, right));
            first = left;
        }
        if chain.len() > LONGEST_CHAIN {
            refuse!(
                "It chains more than {LONGEST_CHAIN} operators. Use IN, or break it into steps."
            );
        }
        let mut whole = choice.map_or_else(|| self.operand(first), Ok)?;
        let mut rest = Vec::<(&Binary, Expr)>::new();
        for (operator, right) in chain.into_iter().rev() {
            let right = self.expr(right)?;
            if *operator != POWER || self.source.manner != Manner::Spreadsheet {
                rest.push((operator, right));
                continue;
            }
            // A power takes only the value before it.
            let base = rest.last_mut().map_or(&mut whole, |(_, value)| value);
            *base = Function::Power.of([std::mem::replace(base, Expr::MISSING), right]);
        }
        for (operator, right) in rest {
            let both = [whole, right];
            whole = match operator {
                Binary::BitwiseAnd if self.source.manner != Manner::Query => {
                    spreadsheet::joined(both)
                }
                _ => binary(operator, both)?,
            };
        }
        Ok(whole)
    }

    fn each<'s>(&self, parts: impl IntoIterator<Item = &'s Sql>) -> Result<Vec<Expr>> {
        parts.into_iter().map(|part| self.expr(part)).collect()
    }

    fn operand(&self, sql: &Sql) -> Result<Expr> {
        const WHOLE: ast::CeilFloorKind =
            ast::CeilFloorKind::DateTimeField(ast::DateTimeField::NoDateTime);
        Ok(match sql {
            Sql::Identifier(name) => Expr::Column(name_of(None, name)),
            Sql::CompoundIdentifier(parts) => match &parts[..] {
                [table, name] => Expr::Column(name_of(Some(table), name)),
                _ => return Err(unsupported(sql)),
            },
            Sql::Nested(inner)
            | Sql::UnaryOp {
                op: Unary::Plus,
                expr: inner,
            } => self.expr(inner)?,
            Sql::Value(value) => match controls::named(sql, self.source.controls)? {
                Some(control) => controls::value(control)?,
                None => literal(&value.value)?,
            },
            Sql::Interval(interval) => length_of_time(interval)?,
            Sql::TypedString(typed) => {
                let text = typed.value.value.clone().into_string().unwrap_or_default();
                Expr::Literal(Literal::Moment(kind_named(&typed.data_type)?, text))
            }
            Sql::UnaryOp {
                op: Unary::Minus,
                expr,
            } => match &**expr {
                Sql::Value(ast::ValueWithSpan {
                    value: ast::Value::Number(digits, _),
                    ..
                }) => Expr::number(&format!("-{digits}")).ok_or_else(|| unsupported(digits))?,
                _ => Operator::Negate.of([self.expr(expr)?]),
            },
            Sql::UnaryOp {
                op: Unary::Not,
                expr,
            } => Operator::Not.of([self.expr(expr)?]),
            Sql::Subquery(query) => Expr::Subquery((self.subquery)(query)?.into()),
            Sql::Cast {
                kind: ast::CastKind::Cast | ast::CastKind::TryCast,
                expr,
                data_type,
                format: None,
            } => Operator::Cast(kind_named(data_type)?).of([self.expr(expr)?]),
            Sql::Case {
                operand,
                conditions,
                else_result,
                ..
            } => self.case(operand.as_deref(), conditions, else_result.as_deref())?,
            Sql::Ceil { expr, field } if *field == WHOLE => Function::Ceil.of([self.expr(expr)?]),
            Sql::Floor { expr, field } if *field == WHOLE => Function::Floor.of([self.expr(expr)?]),
            Sql::Floor {
                expr,
                field: ast::CeilFloorKind::Scale(step),
            } if let Some(call) = spreadsheet::call(
                "floor",
                &[self.expr(expr)?, literal(step)?],
                self.source.manner,
            ) =>
            {
                call?
            }
            Sql::Trim {
                expr,
                trim_where: None,
                trim_what: None,
                trim_characters: None,
            } => spreadsheet::trimmed(self.expr(expr)?, self.source.manner),
            Sql::Substring {
                expr,
                substring_from: Some(from),
                substring_for,
                ..
            } => Function::Substring
                .of(self.each([&**expr, from].into_iter().chain(substring_for.as_deref()))?),
            Sql::Extract { field, expr, .. } => match field.to_string().to_lowercase().as_str() {
                part @ ("year" | "quarter" | "month" | "day" | "hour" | "minute") => {
                    functions::call(part, vec![self.expr(expr)?], false)?
                }
                _ => return Err(unsupported(sql)),
            },
            Sql::Function(function) => self.function(function, sql)?,
            _ => self.test(sql)?,
        })
    }

    /// The tests that can have a NOT inside them.
    fn test(&self, sql: &Sql) -> Result<Expr> {
        let is = |value: &Sql, truth: bool| {
            Ok(Operator::Same.of([self.expr(value)?, Expr::truth(truth)]))
        };
        let (negated, test) = match sql {
            Sql::IsNull(value) => (false, Operator::IsMissing.of([self.expr(value)?])),
            Sql::IsNotNull(value) => (true, Operator::IsMissing.of([self.expr(value)?])),
            Sql::IsTrue(value) => (false, is(value, true)?),
            Sql::IsNotTrue(value) => (true, is(value, true)?),
            Sql::IsFalse(value) => (false, is(value, false)?),
            Sql::IsNotFalse(value) => (true, is(value, false)?),
            Sql::Between {
                expr,
                negated,
                low,
                high,
            } => (
                *negated,
                Operator::Between.of(self.each([&**expr, low, high])?),
            ),
            Sql::InList {
                expr,
                list,
                negated,
            } => (*negated, self.among(expr, list)?),
            Sql::InSubquery {
                expr,
                subquery,
                negated,
            } => (
                *negated,
                Expr::Among(self.expr(expr)?.into(), (self.subquery)(subquery)?.into()),
            ),
            Sql::Like {
                negated,
                any: false,
                expr,
                pattern,
                escape_char: None,
            } => (*negated, Operator::Like.of(self.each([&**expr, pattern])?)),
            Sql::ILike {
                negated,
                any: false,
                expr,
                pattern,
                escape_char: None,
            } => (
                *negated,
                Operator::LikeAnyCase.of(self.each([&**expr, pattern])?),
            ),
            Sql::RLike {
                negated,
                expr,
                pattern,
                ..
            } => (
                *negated,
                Function::RegexpLike.of(self.each([&**expr, pattern])?),
            ),
            Sql::Exists { .. } => return Err(unsupported("EXISTS")),
            _ => return Err(unsupported(sql)),
        };
        Ok(negated_if(negated, test))
    }

    fn case(
        &self,
        subject: Option<&Sql>,
        arms: &[ast::CaseWhen],
        otherwise: Option<&Sql>,
    ) -> Result<Expr> {
        let subject = subject.map(|subject| self.expr(subject)).transpose()?;
        // Each arm gets a copy of the subject, so one CASE as the subject of another multiplies.
        if subject
            .as_ref()
            .is_some_and(|subject| subject.size().saturating_mul(arms.len()) > MOST_COPIED)
        {
            refuse!(
                "What this CASE tests is too long to repeat for every WHEN. Compute it in a step \
                 of its own."
            );
        }
        let mut arguments = vec![];
        for arm in arms {
            arguments.push(match &subject {
                Some(subject) => Operator::Equal.of([subject.clone(), self.expr(&arm.condition)?]),
                None => self.expr(&arm.condition)?,
            });
            arguments.push(self.expr(&arm.result)?);
        }
        arguments.push(otherwise.map_or(Ok(Expr::MISSING), |otherwise| self.expr(otherwise))?);
        Ok(Operator::Case.of(arguments))
    }

    fn function(&self, function: &ast::Function, sql: &Sql) -> Result<Expr> {
        let [ast::ObjectNamePart::Identifier(word)] = &function.name.0[..] else {
            return Err(unsupported(&function.name));
        };
        if function.over.is_some() {
            refuse!(
                "Window functions (OVER) are not supported. Use the step “Rank, running total, \
                 lag”."
            );
        }
        let is_plain = function.filter.is_none()
            && function.within_group.is_empty()
            && function.null_treatment.is_none();
        let list = match &function.args {
            ast::FunctionArguments::List(list) if is_plain && list.clauses.is_empty() => list,
            // The parser takes a few bare words, such as user, for functions.
            ast::FunctionArguments::None => return Ok(Expr::Column(name_of(None, word))),
            _ => return Err(unsupported(sql)),
        };
        let name = word.value.to_lowercase();
        let distinct = list.duplicate_treatment == Some(ast::DuplicateTreatment::Distinct);
        let is_star = matches!(
            list.args[..],
            [ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Wildcard)]
        );
        if name == "count" && is_star && !distinct {
            return Ok(Expr::Aggregate(Aggregate {
                statistic: Statistic::Rows,
                arguments: vec![],
                distinct,
            }));
        }
        let argument = |argument: &ast::FunctionArg| match argument {
            ast::FunctionArg::Unnamed(ast::FunctionArgExpr::Expr(inner)) => self.expr(inner),
            _ => Err(unsupported(sql)),
        };
        let arguments: Vec<Expr> = list.args.iter().map(argument).collect::<Result<_>>()?;
        spreadsheet::call(&name, &arguments, self.source.manner)
            .unwrap_or_else(|| functions::call(&name, arguments, distinct))
            .map_err(|problem| place_of(word).problem(self.source.text, &problem.message))
    }
}
