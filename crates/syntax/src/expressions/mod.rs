//! The parser's expressions as the notebook's.

mod calls;
mod comparisons;

use crate::dates::{self, Interval};
use crate::respelling::{DISTINCT, POWER};
use crate::source::{Manner, Source};
use crate::{controls, spreadsheet, synonyms, types};
use notebook::expr::{Asked, Expr, Literal, Name, Operator, OrderTerm, Place, Query, unsupported};
use notebook::functions::Function;
use notebook::{Kind, Result, refuse};
use sqlparser::ast::{
    BinaryOperator as Binary, Expr as Sql, Ident, UnaryOperator as Unary, {self},
};

const LONGEST_CHAIN: usize = 200;
const MOST_COPIED: usize = 50_000;

pub struct Translator<'a> {
    pub source: &'a Source<'a>,
    pub subquery: &'a dyn Fn(&ast::Query) -> Result<Query>,
    /// Those that the SELECT names.
    pub windows: &'a [ast::NamedWindowDefinition],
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

fn literal(value: &ast::Value) -> Result<Expr> {
    match value {
        ast::Value::Number(digits, _) => Expr::number(digits).ok_or_else(|| unsupported(digits)),
        ast::Value::SingleQuotedString(text) => Ok(Expr::text(text)),
        ast::Value::Boolean(truth) => Ok(Expr::truth(*truth)),
        ast::Value::Null => Ok(Expr::MISSING),
        other => Err(unsupported(other)),
    }
}

fn operator_of(operator: &Binary) -> Result<Operator> {
    Ok(match operator {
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
    })
}

impl Translator<'_> {
    pub fn expr(&self, sql: &Sql) -> Result<Expr> {
        self.source.deeper(|| self.chain(sql))
    }

    fn chain(&self, sql: &Sql) -> Result<Expr> {
        // Left-leaning chains are unwound in a loop, since they can be far longer than the stack
        // allows.
        let (mut chain, mut first) = (vec![], sql);
        let mut special = None;
        while let Sql::BinaryOp { left, op, right } = first {
            special = self.special_equality(left, op, right)?;
            if special.is_some() {
                break;
            }
            chain.push((op, &**right));
            first = left;
        }
        if chain.len() > LONGEST_CHAIN {
            refuse!(
                "It chains more than {LONGEST_CHAIN} operators. Use IN, or break it into steps."
            );
        }
        let mut whole = special.map_or_else(|| self.operand(first), Ok)?;
        while let Some((operator, right)) = chain.pop() {
            if let (Binary::Plus | Binary::Minus, Sql::Interval(interval)) = (operator, right) {
                whole = self
                    .interval(interval)?
                    .moving(whole, *operator == Binary::Minus);
                continue;
            }
            let mut right = self.expr(right)?;
            // A power takes only the value before it.
            let is_power =
                |operator: &Binary| *operator == POWER && self.source.manner == Manner::Spreadsheet;
            while !is_power(operator)
                && let Some((_, exponent)) = chain.pop_if(|(next, _)| is_power(next))
            {
                right = Function::Power.of([right, self.expr(exponent)?]);
            }
            whole = self.binary(operator, [whole, right])?;
        }
        Ok(whole)
    }

    fn binary(&self, operator: &Binary, both: [Expr; 2]) -> Result<Expr> {
        Ok(match (operator, self.source.manner) {
            (Binary::StringConcat, _) => Function::Concat.of(both),
            (Binary::BitwiseAnd, Manner::Formula | Manner::Spreadsheet) => {
                spreadsheet::joined(both)
            }
            (&POWER, Manner::Spreadsheet) => Function::Power.of(both),
            (Binary::DuckIntegerDivide | Binary::MyIntegerDivide, _) => {
                Operator::Cast(Kind::Integer).of([Operator::Divide.of(both)])
            }
            _ => self.at(operator, operator_of(operator).map(|own| own.of(both)))?,
        })
    }

    pub fn each<'s>(&self, parts: impl IntoIterator<Item = &'s Sql>) -> Result<Vec<Expr>> {
        parts.into_iter().map(|part| self.expr(part)).collect()
    }

    fn operand(&self, sql: &Sql) -> Result<Expr> {
        const WHOLE: ast::CeilFloorKind =
            ast::CeilFloorKind::DateTimeField(ast::DateTimeField::NoDateTime);
        Ok(match sql {
            Sql::Identifier(name) => Expr::Column(name_of(None, name)),
            Sql::CompoundIdentifier(parts) => match &parts[..] {
                [table, name] => Expr::Column(name_of(Some(table), name)),
                _ => return Err(self.source.refusal(sql)),
            },
            Sql::Nested(inner)
            | Sql::UnaryOp {
                op: Unary::Plus,
                expr: inner,
            } => self.expr(inner)?,
            Sql::Value(value) => match controls::named(sql, self.source.controls)? {
                Some(control) => controls::value(control)?,
                None => self.at(value, literal(&value.value))?,
            },
            Sql::Interval(interval) => self.at(interval, self.interval(interval)?.length())?,
            Sql::TypedString(typed) => {
                let text = typed.value.value.clone().into_string().unwrap_or_default();
                match types::named(&typed.data_type)? {
                    (kind, _) if kind.is_time() || kind.is_clock() => {
                        Expr::Literal(Literal::Moment(kind, text))
                    }
                    _ => types::cast(Expr::text(&text), &typed.data_type)?,
                }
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
            Sql::Subquery(query) => self.asking(query, Asked::Value, vec![])?,
            Sql::Cast {
                expr,
                data_type,
                format: None,
                ..
            } => self.at(data_type, types::cast(self.expr(expr)?, data_type))?,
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
            Sql::Trim {
                expr,
                trim_where,
                trim_what,
                trim_characters,
            } => {
                let listed = trim_characters.iter().flatten().next();
                let characters = match trim_what.as_deref().or(listed) {
                    Some(characters) => self.expr(characters)?,
                    None => Expr::text(" "),
                };
                let ends = [ast::TrimWhereField::Trailing, ast::TrimWhereField::Leading];
                synonyms::trimmed(
                    self.expr(expr)?,
                    &characters,
                    ends.map(|other| *trim_where != Some(other)),
                )?
            }
            Sql::Position { expr, r#in } => Function::Instr.of(self.each([&**r#in, expr])?),
            Sql::Substring {
                expr,
                substring_from,
                substring_for,
                ..
            } => {
                let from = substring_from
                    .as_ref()
                    .map_or(Ok(Expr::count(1)), |from| self.expr(from))?;
                let count = self.each(substring_for.as_deref())?;
                Function::Substring.of([self.expr(expr)?, from].into_iter().chain(count))
            }
            Sql::Extract { field, expr, .. } => self.at(
                field,
                dates::part(field.to_string().trim_matches('\''), self.expr(expr)?),
            )?,
            Sql::Function(function) => self.function(function, sql)?,
            _ => self.test(sql)?,
        })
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

    pub fn order(&self, terms: &[ast::OrderByExpr]) -> Result<Vec<OrderTerm>> {
        let one = |each: &ast::OrderByExpr| {
            if let Some(fill) = &each.with_fill {
                return Err(self.source.refusal(fill));
            }
            Ok(OrderTerm {
                value: self.expr(&each.expr)?,
                descending: each.options.asc == Some(false),
                missing_first: each.options.nulls_first == Some(true),
            })
        };
        terms.iter().map(one).collect()
    }

    fn interval(&self, interval: &ast::Interval) -> Result<Interval> {
        let unit = interval.leading_field.as_ref().map(ToString::to_string);
        let is_constant = matches!(&*interval.value, Sql::Value(value)
            if !matches!(value.value, ast::Value::Placeholder(_)));
        match unit {
            _ if interval.last_field.is_some() => Err(self.source.refusal(interval)),
            _ if is_constant => {
                let count = interval.value.to_string().replace('\'', "");
                Ok(Interval::spelled(&format!(
                    "{count} {}",
                    unit.unwrap_or_default()
                )))
            }
            Some(unit) => Ok(Interval::counted(self.expr(&interval.value)?, &unit)),
            None => Err(self.source.refusal(interval)),
        }
    }

    /// Adds the place of a piece of SQL to a problem with it.
    fn at(&self, piece: impl std::fmt::Display, made: Result<Expr>) -> Result<Expr> {
        made.map_err(|problem| self.source.placed(piece, problem))
    }
}
