use super::*;

fn value(formula: &str) -> String {
    table(
        &mut run("n\n1", json!([{"step": "formula", "formula": formula}])),
        "last",
    )
    .columns[1]
        .get(0)
        .to_string()
}

#[test]
fn every_function_gives_the_value_in_its_help() {
    for (_, _, example, expected) in notebook::functions::FUNCTIONS {
        assert_eq!(value(example), *expected, "{example}");
    }
}

#[test]
fn values_mean_what_the_manual_says() {
    let cases = [
        ("7 / 2", "3.5"),
        ("1 / 0", ""),
        ("5 % 0", ""),
        ("-7 % 3", "-1"),
        ("ln(0)", ""),
        ("sqrt(-1)", ""),
        ("round(2.5)", "3"),
        ("round(-2.5)", "-3"),
        ("round(1.005, 2)", "1.01"),
        ("round(1.0049999, 2)", "1"),
        ("round(1250, -2)", "1300"),
        ("CAST(-2.9 AS INT)", "-2"),
        ("NULL OR true", "true"),
        ("NULL AND true", ""),
        ("1 IN (2, NULL)", ""),
        ("false AND 1 IS DISTINCT FROM 2 OR true", "true"),
        ("NOT 1 IS NOT DISTINCT FROM 1 AND false", "false"),
        ("DATE '2024-01-02' > '2024-01-01'", "true"),
        ("9007199254740993 + 0", "9007199254740993"),
        ("'a_c' LIKE 'a\\_c'", "true"),
    ];
    cases
        .into_iter()
        .for_each(|(formula, expected)| assert_eq!(value(formula), expected, "{formula}"));
}

#[test]
fn errors_point_at_the_place() {
    let formula = |formula: &str, expected: &str| {
        refused(
            "price,name\n1,a",
            json!([{"step": "formula", "formula": formula}]),
            expected,
        )
    };
    formula(
        "price + prize",
        "(line 1, character 9)\nprice + prize\n        ^",
    );
    formula(
        "sqr(price)",
        "There is no function “sqr”. Did you mean sqrt?",
    );
    formula("price * (2 +", "Expected an expression, but found the end");
    formula(
        "price + name",
        "In price + name: “name” is text, where number is needed",
    );
    formula(
        "9223372036854775807 + price",
        "too large for a whole number",
    );
    formula("regexp_like(name, '(')", "unclosed group");
    formula(&"1+".repeat(50_000), "more than 2000 operators");
    formula(&"(".repeat(5000), "nested too deeply");
}

#[test]
fn no_mix_of_tokens_panics() {
    let words: Vec<&str> = "n t d NULL 0 1 -1 2.5 1e308 'a' '' true + - * / % = < || AND OR IN( \
                            round( if( coalesce( substring( left( split_part( date_add( trunc( \
                            year( least( concat_ws( regexp_extract( sum( count( , , , ) ) )"
        .split(' ')
        .collect();
    let mut dice = fastrand::Rng::with_seed(2);
    let mut session = session_with("n,t,d\n1,é,2024-01-01\n,,\n-9,é,\n3,b,9999-12-31");
    let mut accepted = 0;
    for _ in 0..6000 {
        let formula = (0..dice.usize(1..8))
            .map(|_| words[dice.usize(..words.len())])
            .collect::<Vec<_>>()
            .join(" ");
        let closers = ")".repeat(
            formula
                .matches('(')
                .count()
                .saturating_sub(formula.matches(')').count()),
        );
        session.run(&notebook(
            json!([{"step": "sql", "query": format!("SELECT {formula}{closers} FROM data")}]),
        ));
        accepted += usize::from(session.result("last").unwrap().status == Status::Ok);
    }
    assert!(
        accepted > 300,
        "only {accepted} formulas were valid, too few to test much"
    );
}
