use super::*;
use crate::schema::Accepts::{Numeric, Time};
use crate::steps::{
    Calculate, DateDifference, DatePart, DateParts, Function, Operation, Round, TimeUnit, Transform, or,
};

pub fn calculate(step: &Calculate, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let mut formula = one(schema, &step.column, Numeric)?;
    for (at, term) in step.terms.iter().enumerate() {
        let left = if at > 0 { format!("({formula})") } else { formula };
        let right = if term.column.is_empty() {
            crate::format::exact(term.number)
        } else {
            one(schema, &term.column, Numeric)?
        };
        formula = match term.operation {
            Operation::Add => format!("{left} + {right}"),
            Operation::Subtract => format!("{left} - {right}"),
            Operation::Multiply => format!("{left} * {right}"),
            Operation::Divide => format!("{left} / {right}"),
            Operation::Remainder => format!("{left} % {right}"),
            Operation::Power => format!("power({left}, {right})"),
        };
    }
    named(&step.name, step.places.map_or(formula.clone(), |places| format!("round({formula}, {places})")))
}

pub fn round(step: &Round, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    if step.places.fract() != 0.0 {
        refuse!("“Decimal places” must be a whole number.");
    }
    in_place(schema, &step.columns, Numeric, |name| format!("round({name}, {})", step.places))
}

pub fn transform(step: &Transform, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let mut made = in_place(schema, &step.columns, Numeric, |name| match step.function {
        Function::Square => format!("power({name}, 2)"),
        Function::Inverse => format!("1 / {name}"),
        other => format!("{}({name})", other.id()),
    })?;
    if !step.replace {
        made.iter_mut().for_each(|(name, _)| *name = format!("{name}_{}", step.function.id()));
    }
    Ok(made)
}

pub fn date_parts(step: &DateParts, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let assignment = |column: &ColumnInfo, part: &DatePart| {
        let name = lexer::name(&column.name);
        let formula = match part {
            DatePart::Week => format!("weekofyear({name})"),
            DatePart::Weekday => format!("weekday({name}) + 1"),
            DatePart::MonthStart => format!("trunc({name}, 'month')"),
            DatePart::Date => format!("CAST({name} AS DATE)"),
            other => format!("{}({name})", other.id()),
        };
        (format!("{}_{}", column.name, part.id()), formula)
    };
    let columns = several(schema, &step.columns, Time)?;
    Ok(columns.iter().flat_map(|column| step.parts.iter().map(move |part| assignment(column, part))).collect())
}

pub fn date_difference(step: &DateDifference, schema: &[ColumnInfo]) -> Result<Vec<Assignment>> {
    let from = one(schema, &step.from, Time)?;
    let to = one(schema, &step.to, Time)?;
    let seconds = match step.unit {
        TimeUnit::Seconds => 1,
        TimeUnit::Minutes => 60,
        TimeUnit::Hours => 3600,
        TimeUnit::Days => 86_400,
        TimeUnit::Weeks => 604_800,
        TimeUnit::Years => 31_557_600,
    };
    named(or(&step.name, step.unit.id()), format!("(unix_timestamp({to}) - unix_timestamp({from})) / {seconds}"))
}
