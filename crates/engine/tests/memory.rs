//! The cache's count against the allocator's. It is a program of its own, so that no other test
//! allocates meanwhile.

use notebook::protocol::{Answer, Question};
use notebook::{Cell, Notebook, json};
use peak_alloc::PeakAlloc;
use quern_engine::Session;
use std::rc::Rc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

const ROWS: usize = 100_000;
const JOINS: usize = 6;
/// For what is not counted: results, lineage and the notebook.
const SLACK: usize = 500_000;

/// Joins, queries and sorts, each of which makes rows or values of its own.
fn heavy() -> Notebook {
    let mut notebook = Notebook::new("");
    let mut add =
        |id: String, step: &str, settings| notebook.cells.push(Cell::new(&id, step, settings));
    add("keys".into(), "source", json!({"file": "keys.csv"}));
    add("rows".into(), "source", json!({"file": "rows.csv"}));
    for round in 0..JOINS {
        let query = format!("SELECT key, n + {round} AS n, concat(key, 'x', n) AS label FROM rows");
        add(format!("query{round}"), "sql", json!({"query": query}));
        add(
            format!("sort{round}"),
            "sort",
            json!({"input": format!("query{round}"), "keys": [{"column": "key"}]}),
        );
        add(
            format!("join{round}"),
            "join",
            json!({"other": "keys", "keep": "full"}),
        );
    }
    Notebook::from_json(&notebook.to_json()).unwrap()
}

/// What the session says that it holds, and what the allocator says.
fn held(budget: usize) -> (usize, usize) {
    let rows: String = (0..ROWS)
        .map(|n| format!("\n{},{n}", n * 7919 % 1000))
        .collect();
    let keys: String = (0..1001).map(|key| format!("\n{key},name {key}")).collect();
    let mut session = Session::with_budget(budget);
    session.add_file("rows.csv", Rc::new(format!("key,n{rows}").into_bytes()));
    session.add_file("keys.csv", Rc::new(format!("key,name{keys}").into_bytes()));
    let before = ALLOCATOR.current_usage();
    session.run(&heavy());
    for id in [format!("join{}", JOINS - 1), "join0".into()] {
        assert_eq!(session.output(&id).unwrap().table.rows, ROWS + 1);
    }
    let Ok((Answer::Size(counted), _)) = session.answer(Question::Memory) else {
        panic!()
    };
    (counted as usize, ALLOCATOR.current_usage() - before)
}

/// The count is a little high, since it leaves room for each dictionary's sort order.
fn is_near(counted: usize, really: usize) -> bool {
    (counted / 10 * 9..counted + SLACK).contains(&really)
}

#[test]
fn the_cache_counts_what_is_held_and_keeps_to_its_budget() {
    let (everything, really) = held(usize::MAX);
    assert!(
        is_near(everything, really),
        "{everything} counted, {really} held"
    );
    let budget = everything / 3;
    let (counted, really) = held(budget);
    assert!(
        counted <= budget && counted > budget / 2,
        "{counted} counted of {budget}"
    );
    assert!(is_near(counted, really), "{counted} counted, {really} held");
}
