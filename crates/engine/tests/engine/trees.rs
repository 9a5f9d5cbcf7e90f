//! The expression tree and the registry of functions, against the engine that evaluates them.

use super::*;
use notebook::expr::{Expr, Operator, Plain, printed, printed_query};
use notebook::functions::Function;

#[test]
fn the_registry_gives_the_type_that_each_function_does() {
    for function in Function::ALL {
        let example = function.signature().example;
        let Some(declared) = syntax::formula(example).unwrap().kind(&|_| None) else {
            continue;
        };
        let made = table(
            &mut run(
                "n\n1",
                json!([{"step": "formula", "name": "x", "formula": example}]),
            ),
            "last",
        );
        assert_eq!(made.column("x").unwrap().kind, declared, "{example}");
    }
}

fn random_tree(random: &mut fastrand::Rng, depth: usize, is_test: bool) -> Expr {
    use Operator::*;
    if depth == 0 && !is_test {
        let leaves = [
            Expr::column("a"),
            Expr::column("odd `name`"),
            Expr::count(3),
            Expr::number("-0.5").unwrap(),
        ];
        return random.choice(leaves).unwrap();
    }
    let shapes: &[(Operator, &[bool])] = match is_test {
        true if depth == 0 => &[(Less, &[false, false])],
        true => &[
            (And, &[true, true]),
            (Or, &[true, true]),
            (Not, &[true]),
            (Equal, &[true, true]),
            (IsMissing, &[true]),
            (AtMost, &[false, false]),
            (Between, &[false, false, false]),
            (In, &[false, false, false]),
        ],
        false => &[
            (Add, &[false, false]),
            (Subtract, &[false, false]),
            (Multiply, &[false, false]),
            (Divide, &[false, false]),
            (Remainder, &[false, false]),
            (Negate, &[false]),
            (Case, &[true, false, false]),
        ],
    };
    let (operator, arguments) = random.choice(shapes).unwrap();
    operator.of(arguments
        .iter()
        .map(|is_test| random_tree(random, depth.saturating_sub(1), *is_test)))
}

#[test]
fn a_printed_tree_parses_to_the_same_tree() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..500 {
        let tree = random_tree(&mut random, round % 5, round % 2 == 0);
        let text = printed(&tree, &Plain);
        assert_eq!(syntax::formula(&text).unwrap(), tree, "{text}");
    }
}

#[test]
fn a_tree_passes_between_parts_unchanged() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..200 {
        let tree = random_tree(&mut random, round % 5, round % 2 == 0);
        let bytes = bincode::serialize(&tree).unwrap();
        assert_eq!(bincode::deserialize::<Expr>(&bytes).unwrap(), tree);
    }
}

#[test]
fn a_printed_query_gives_the_same_rows() {
    let rows = |query: &str| {
        text(&table(
            &mut run(
                "k,n\na,1\nb,\na,3\nc,4",
                json!([{"step": "sql", "query": query}]),
            ),
            "last",
        ))
    };
    for query in [
        "select k, sum(n) as total from input group by 1 having count(*) > 0 order by 2 desc \
         limit 2 offset 1",
        "with t as (select distinct k from input) select t.k, b.n from t left join input b on t.k \
         = b.k and b.n > 1",
        "select k from input where n not in (select max(n) from input) union select 'it''s' order \
         by k",
        "select * from input a join (select k, count(distinct n) as c from input group by k) b \
         using (k) order by n nulls first",
        "select k, sum(n) over (partition by k order by n rows 1 preceding) a, rank() over w b from \
         input window w as (order by n desc) qualify lag(k) over w is not null",
        "select k, grouping(k) g, count(*) filter (where n > 1) c from input group by rollup (k)",
        "select k from input a where exists (select 1 from input where n > a.n) except all \
         select * from (values ('a')) as t (k)",
    ] {
        assert_eq!(
            rows(&printed_query(&syntax::query(query).unwrap(), &Plain)),
            rows(query),
            "{query}"
        );
    }
}
