//! Which function or aggregate a name means.

use notebook::expr::{Aggregate, Expr};
use notebook::format::counted;
use notebook::functions::Function;
use notebook::steps::Statistic;
use notebook::{Problem, Result, refuse};

/// A name this many letters from a function's is taken for a slip.
const NEAR: usize = 2;

fn statistic_named(name: &str) -> Option<Statistic> {
    Some(match name {
        "count" => Statistic::Count,
        "sum" => Statistic::Sum,
        "avg" | "mean" => Statistic::Mean,
        "median" => Statistic::Median,
        "percentile" => Statistic::Percentile,
        "stddev" | "stddev_samp" | "std" => Statistic::Deviation,
        "variance" | "var_samp" => Statistic::Variance,
        "min" => Statistic::Min,
        "max" => Statistic::Max,
        "skewness" => Statistic::Skewness,
        "kurtosis" => Statistic::Kurtosis,
        "corr" => Statistic::Correlation,
        _ => return None,
    })
}

fn unknown(name: &str) -> Problem {
    let names = Function::ALL
        .iter()
        .map(|function| function.signature().name);
    let nearest = names.min_by_key(|known| strsim::levenshtein(known, name));
    let cure = match nearest {
        Some(known) if strsim::levenshtein(known, name) <= NEAR => {
            format!(" Did you mean {known}?")
        }
        _ => String::new(),
    };
    Problem::new(format!("There is no function “{name}”.{cure}"))
}

/// A call of `name`, in small letters, if its signature allows it.
pub fn call(name: &str, arguments: Vec<Expr>, distinct: bool) -> Result<Expr> {
    if let Some(statistic) = statistic_named(name) {
        let wanted = if matches!(statistic, Statistic::Percentile | Statistic::Correlation) {
            2
        } else {
            1
        };
        if arguments.len() != wanted {
            refuse!(
                "{name} takes {}. To compare within a row, use least or greatest.",
                counted(wanted, "value")
            );
        }
        return Ok(Expr::Aggregate(Aggregate {
            statistic,
            arguments,
            distinct,
        }));
    }
    let Some(function) = Function::named(name) else {
        return Err(unknown(name));
    };
    let signature = function.signature();
    if distinct || !signature.argument_counts().contains(&arguments.len()) {
        refuse!("Write it as {}.", signature.usage);
    }
    Ok(function.of(arguments))
}
