//! The names of types.

use notebook::expr::{Expr, Operator};
use notebook::functions::Function;
use notebook::{Kind, Result, refuse};
use sqlparser::ast::DataType;

const KINDS: [(Kind, &str); 8] = [
    (
        Kind::Integer,
        "int integer bigint long smallint tinyint hugeint short byte int2 int4 int8 int16 int32 \
         int64 signed unsigned ubigint uinteger usmallint utinyint mediumint",
    ),
    (
        Kind::Number,
        "double float real float4 float8 float32 float64",
    ),
    (
        Kind::Text,
        "string varchar text char character nvarchar nchar varchar2 bpchar",
    ),
    (Kind::Boolean, "boolean bool"),
    (Kind::Date, "date"),
    (Kind::Datetime, "timestamp datetime timestamp_ntz"),
    (Kind::Time, "time"),
    (Kind::Duration, "interval duration"),
];
const DECIMALS: [&str; 4] = ["decimal", "numeric", "dec", "number"];

/// The kind, and for a DECIMAL that gives its size, the places.
pub fn named(data_type: &DataType) -> Result<(Kind, Option<usize>)> {
    let text = data_type.to_string().to_lowercase();
    let words = Vec::from_iter(
        text.split(['(', ')', ',', ' '])
            .filter(|word| !word.is_empty()),
    );
    let is_plain = !text.contains(['[', '<']) && !words.contains(&"with");
    match words[..] {
        [name] if is_plain && DECIMALS.contains(&name) => return Ok((Kind::Number, None)),
        [name, _, ref rest @ ..] if is_plain && DECIMALS.contains(&name) => {
            if let Ok(places) = rest.first().map_or(Ok(0), |places| places.parse()) {
                return Ok((Kind::Number, Some(places).filter(|places| *places <= 18)));
            }
        }
        [name, ..] if is_plain => {
            let is_named = |(_, names): &&(Kind, &str)| names.split(' ').any(|each| each == name);
            if let Some((kind, _)) = KINDS.iter().find(is_named) {
                return Ok((*kind, None));
            }
        }
        _ => {}
    }
    refuse!(
        "The type {data_type} is not supported. Use BIGINT, DOUBLE, DECIMAL, STRING, BOOLEAN, \
         DATE, TIMESTAMP, TIME or INTERVAL."
    )
}

/// A value as another type.
pub fn cast(value: Expr, data_type: &DataType) -> Result<Expr> {
    let (kind, places) = named(data_type)?;
    let converted = Operator::Cast(kind).of([value]);
    Ok(match places {
        Some(places) => Function::Round.of([converted, Expr::count(places)]),
        None => converted,
    })
}
