//! What steps declare, what they keep, and the graph that they leave.

use super::*;
use notebook::steps::{Learns, Makes, Rows, SPECS, Spec};
use recipe::lineage::{Lineage, Replay};
use recipe::{Kept, Trained};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn copied<T: Serialize + DeserializeOwned>(value: &T) -> T {
    bincode::deserialize(&bincode::serialize(value).unwrap()).unwrap()
}

/// Each step that reads a table, run on its own example.
fn examples() -> impl Iterator<Item = (&'static Spec, Table, Rc<quern_engine::session::Output>)> {
    SPECS
        .iter()
        .filter(|spec| !["source", "text"].contains(&spec.id))
        .map(|spec| {
            let mut session = session_with(spec.example.input);
            session.run(&spec.example_notebook());
            let output = session.output("example").unwrap();
            let input = output.lineage.graph.last().tables[0];
            let id = ["data", "model"]
                .into_iter()
                .find(|id| session.output(id).unwrap().lineage.key == input);
            (spec, table(&mut session, id.unwrap()), output)
        })
}

#[test]
fn every_step_does_what_it_declares() {
    for (Spec { id, .. }, input, output) in examples() {
        let node = output.lineage.graph.last();
        let (before, after) = (input.rows, output.table.rows);
        match node.effect.rows {
            Rows::Keeps | Rows::Reorders | Rows::Splits | Rows::LooksAcross | Rows::Mends => {
                assert_eq!(before, after, "{id}")
            }
            Rows::Picks => assert!(after <= before, "{id}"),
            Rows::Appends => assert!(after >= before, "{id}"),
            Rows::Brings | Rows::Matches | Rows::Combines => {}
        }
        let made = node
            .columns
            .iter()
            .filter(|(_, derivation)| !derivation.is_copy);
        let made: Vec<&String> = made.map(|(name, _)| name).collect();
        match &node.effect.makes {
            Makes::Nothing => assert!(
                made.is_empty() || node.effect.rows == Rows::Appends,
                "{id}: {made:?}"
            ),
            Makes::InPlace | Makes::Fills => assert!(
                made.iter().all(|name| node.reads.contains(name)),
                "{id}: {made:?}"
            ),
            Makes::Named(name) => assert_eq!(made, [name], "{id}"),
            Makes::Suffixed(endings) => {
                let is_declared =
                    |name: &&String| endings.iter().any(|ending| name.ends_with(ending));
                assert!(
                    !made.is_empty() && made.iter().all(is_declared),
                    "{id}: {made:?}"
                );
            }
            Makes::Others | Makes::Table => {}
        }
        if node.replay == Replay::Apply {
            let derived = node
                .columns
                .values()
                .filter(|derivation| !derivation.is_copy);
            for edge in derived
                .flat_map(|derivation| &derivation.from)
                .filter(|edge| edge.table == 0)
            {
                assert!(
                    node.reads.iter().any(|name| **name == *edge.column),
                    "{id}: {edge:?}"
                );
            }
        }
    }
}

#[test]
fn a_fitted_step_is_the_same_after_it_has_been_stored() {
    let mut fitted_steps = 0;
    for (Spec { id, .. }, input, output) in examples() {
        let (graph, kept): (Lineage, Kept) =
            (copied(&output.lineage.graph), copied(&output.lineage.kept));
        assert_eq!(graph, output.lineage.graph, "{id}");
        if graph.last().replay == Replay::Apply {
            let fitted = kept.stage(graph.last().key).fitted.as_ref().unwrap();
            assert_eq!(
                text(&fitted.apply(&input).unwrap()),
                text(&output.table),
                "{id}"
            );
            fitted_steps += 1;
        }
    }
    assert!(fitted_steps > 30, "{fitted_steps}");
}

#[test]
fn a_step_that_declares_no_learning_treats_a_row_alone_as_among_the_others() {
    for (spec, _, output) in examples() {
        let effect = &output.lineage.graph.last().effect;
        if effect.rows != Rows::Keeps
            || effect.learns != Learns::Nothing
            || spec.role != notebook::steps::Role::Flow
        {
            continue;
        }
        // Reading the same file and then keeping one row leaves the types as they were.
        let mut notebook = spec.example_notebook();
        notebook
            .cells
            .insert(1, Cell::new("first", "top", json!({"count": 1})));
        let mut session = session_with(spec.example.input);
        session.run(&notebook);
        assert_eq!(
            text(&table(&mut session, "example")),
            text(&output.table.head(1)),
            "{}",
            spec.id
        );
    }
}

const SALES: &str =
    "shop,price,units,note\na,2,10,x\nb,3,20,y\na,4,30,z\nb,5,45,x\na,6,50,y\nb,7,66,z";

#[test]
fn a_column_is_traced_through_renames_groups_joins_and_queries() {
    let steps = json!([
        {"id": "takings", "step": "formula", "name": "takings", "formula": "price * units"},
        {"id": "renamed", "step": "rename_columns", "renames": [{"column": "takings", "name": "money"}]},
        {"id": "totals", "step": "group", "by": ["shop"], "measures": [{"statistic": "sum", "columns": ["money"]}]},
        {"id": "halves", "step": "sql", "input": "totals", "query": "SELECT shop, sum_money / 2 AS half FROM input"},
        {"step": "join", "input": "data", "other": "halves", "keep": "left"},
    ]);
    let mut session = run(SALES, steps);
    table(&mut session, "last");
    let graph = session.output("last").unwrap().lineage.graph.clone();
    let traced = |column: &str| {
        let found = graph.trace(column, |_, _| true);
        found
            .iter()
            .map(|(node, name)| format!("{} {name}", node.step))
            .collect::<Vec<_>>()
    };
    let half = traced("half");
    for step in [
        "join half",
        "sql half",
        "group sum_money",
        "rename_columns money",
        "formula takings",
        "source price",
        "source units",
    ] {
        assert!(half.iter().any(|found| found == step), "{step}: {half:?}");
    }
    assert!(!half.contains(&"source note".into()), "{half:?}");
    assert_eq!(traced("note"), ["source note"]);
}

#[test]
fn a_stored_model_has_its_steps_and_knows_what_it_needs() {
    let steps = json!([
        {"step": "formula", "name": "double", "formula": "price * 2"},
        {"id": "scaled", "step": "scale", "columns": ["double"]},
        {"step": "model", "target": "units", "features": ["double"], "algorithm": "least_squares"},
    ]);
    let mut session = run(SALES, steps);
    let model = session.output("last").unwrap().model.clone().unwrap();
    let stored: Trained = copied(&*model);
    assert_eq!(
        (&stored.model, &stored.needs[..]),
        (&model.model, &["price".to_owned()][..])
    );
    let mut rows = table(&mut session, "data");
    for node in stored.lineage.catch_up(None).steps {
        rows = stored
            .kept
            .stage(node.key)
            .fitted
            .as_ref()
            .unwrap()
            .apply(&rows)
            .unwrap();
    }
    assert_eq!(text(&rows), text(&table(&mut session, "scaled")));
}
