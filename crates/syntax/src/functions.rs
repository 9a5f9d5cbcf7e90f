//! Which function of one row a name means.

use crate::synonyms;
use notebook::expr::Expr;
use notebook::functions::{ACROSS_ROWS, Function};
use notebook::{Problem, Result, refuse};

/// A name this many letters from a function's is taken for a slip.
const NEAR: usize = 2;
const MOST_COPIED: usize = 50_000;

fn unknown(name: &str) -> Problem {
    let own = Function::ALL
        .iter()
        .map(|function| function.signature().name);
    let names = own.chain(
        ACROSS_ROWS
            .iter()
            .filter_map(|(usage, _)| usage.split('(').next()),
    );
    let nearest = names.min_by_key(|known| strsim::levenshtein(known, name));
    let cure = match nearest {
        Some(known) if strsim::levenshtein(known, name) <= NEAR => {
            format!(" Did you mean {known}?")
        }
        _ => String::new(),
    };
    Problem::new(format!("There is no function “{name}”.{cure}"))
}

/// Refuses a rewriting that repeats its arguments, once nested ones have multiplied too far.
pub fn bounded(rewritten: Expr) -> Result<Expr> {
    if rewritten.size() > MOST_COPIED {
        refuse!("It is too long. Break it into steps.");
    }
    Ok(rewritten)
}

/// A call of `name`, in small letters, if its signature allows it.
pub fn call(name: &str, arguments: Vec<Expr>) -> Result<Expr> {
    if let Some(rewritten) = synonyms::call(name, &arguments)? {
        return bounded(rewritten);
    }
    let Some(function) = Function::named(name) else {
        return Err(unknown(name));
    };
    let signature = function.signature();
    if !signature.argument_counts().contains(&arguments.len()) {
        refuse!("Write it as {}.", signature.usage);
    }
    Ok(function.of(arguments))
}
