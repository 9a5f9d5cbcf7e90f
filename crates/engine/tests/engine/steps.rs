use super::*;
use notebook::steps::SPECS;

#[test]
fn every_example_gives_its_table() {
    for spec in SPECS {
        let mut session = session_with(spec.example.input);
        session.run(&spec.example_notebook());
        let made = text(&table(&mut session, "example"));
        assert!(
            spec.example.output.is_empty() || made == spec.example.output,
            "{}:\n{made}",
            spec.id
        );
    }
}

#[test]
fn every_step_survives_empty_one_row_and_all_missing_tables() {
    for spec in SPECS {
        let mut session = session_with(spec.example.input);
        session.run(&notebook(json!([])));
        let schema = table(&mut session, "data").schema();
        let columns = session.result("data").unwrap().candidates();
        let emptied = schema.iter().map(|column| {
            format!(
                "if(true, NULL, {0}) AS {0}",
                notebook::lexer::name(&column.name)
            )
        });
        let all_missing = format!(
            "SELECT {} FROM data",
            emptied.collect::<Vec<_>>().join(", ")
        );
        for query in [
            "SELECT * FROM data LIMIT 0",
            "SELECT * FROM data LIMIT 1",
            &all_missing,
        ] {
            for (variation, settings) in spec.example_variations(&columns).into_iter().enumerate() {
                let mut notebook = spec.example_notebook();
                let example = Cell {
                    input: "awkward".into(),
                    settings,
                    ..notebook.cells.pop().unwrap()
                };
                notebook.cells.extend([
                    Cell::new("awkward", "sql", json!({ "query": query })),
                    example,
                ]);
                session.run(&notebook);
                let result = session.result("example").unwrap().clone();
                // What needs rows to learn from, test or draw may refuse; the others must work.
                let may_refuse = variation > 0
                    || [
                        "chart",
                        "pca",
                        "model",
                        "compare_models",
                        "kmeans",
                        "dbscan",
                        "agglomerative",
                        "reasons",
                        "compare_groups",
                        "regression",
                        "survival",
                        "forecast",
                        "tick_all",
                        "ratings",
                    ]
                    .contains(&spec.id);
                assert!(
                    result.status == Status::Ok || (may_refuse && result.status == Status::Error),
                    "{} on {query}: {:?}",
                    spec.id,
                    result.problem
                );
                if let Ok(output) = session.output("example") {
                    assert!(
                        output
                            .table
                            .columns
                            .iter()
                            .all(|column| column.len() == output.table.rows),
                        "{} on {query}",
                        spec.id
                    );
                }
            }
        }
    }
}

#[test]
fn a_new_step_shows_a_result_at_once() {
    let rows: String = (0..60)
        .map(|n| {
            format!(
                "\n{},2024-01-{:02},{},{},{}",
                ["CA", "DE", "PA"][n % 3],
                n % 28 + 1,
                ["x y", "z"][n % 2],
                n % 17,
                n as f64 * 0.7
            )
        })
        .collect();
    let mut session = session_with(format!("place,day,label,lon,lat{rows}"));
    let base =
        notebook(json!([{"id": "model", "step": "model", "target": "lat", "algorithm": "tree"}]));
    session.run(&base);
    let schema = table(&mut session, "data").schema();
    let columns = session.result("data").unwrap().candidates();
    // With one file there is no second table to read.
    let needs_an_answer = ["source", "ordinal", "append", "join", "compare"];
    let from_menus = schema.iter().enumerate().flat_map(|(at, column)| {
        let columns = &columns;
        notebook::palette::for_column(&column.name, column.kind)
            .into_iter()
            .filter(move |entry| notebook::starter::suits(entry.spec.id, columns, at))
            .map(|entry| (entry, Some(column.name.as_str())))
    });
    for (entry, picked) in notebook::palette::search("")
        .into_iter()
        .map(|entry| (entry, None))
        .chain(from_menus)
        .filter(|(entry, _)| {
            !needs_an_answer.contains(&entry.spec.id)
                && entry.preset["from"] != "file"
                && entry.preset["kind"] != "region_map"
                && entry.preset["algorithm"] != "multinomial_bayes"
        })
    {
        let mut notebook = base.clone();
        let id = notebook.insert(
            2,
            notebook::starter::new_cell(entry.spec, entry.preset, &columns, picked, &base, 2),
        );
        session.run(&notebook);
        assert_eq!(
            session.result(&id).unwrap().problem,
            None,
            "{} {picked:?}",
            entry.name
        );
    }
}

#[test]
fn a_vanished_column_is_named_and_blocks_only_its_dependants() {
    let session = run(
        "Area,n\n1,2",
        json!([{"id": "sort", "step": "sort", "keys": [{"column": "area"}]}, {"id": "below", "step": "describe"}, {"step": "describe", "input": "data"}]),
    );
    assert_eq!(
        session
            .result("sort")
            .unwrap()
            .problem
            .as_ref()
            .unwrap()
            .message,
        "There is no column “area”. Did you mean “Area”?"
    );
    assert_eq!(
        ["below", "last"].map(|id| session.result(id).unwrap().status),
        [Status::Blocked, Status::Ok]
    );
}

#[test]
fn a_mistyped_column_is_recognised() {
    for typed in ["Wieght", "weigt_kg"] {
        refused(
            "Weight (kg),n\n1,2",
            json!([{"step": "formula", "formula": typed}]),
            "Did you mean “Weight (kg)”?",
        );
    }
    refused(
        "Weight (kg),n\n1,2",
        json!([{"step": "formula", "formula": "depth"}]),
        "The table has Weight (kg) and n",
    );
}

#[test]
fn a_step_that_leaves_no_row_says_so() {
    assert_noted(
        run("a,b\n1,\n,2", json!([{"step": "drop_missing"}]))
            .result("last")
            .unwrap(),
        "No row is left",
    );
}

#[test]
fn bins_keep_their_order_in_sorts_and_groups() {
    let bin = json!({"step": "bin", "column": "n", "method": "edges", "edges": [{"at": 2}, {"at": 3, "belongs": "below"}], "labels": ["low", "medium", "high"]});
    check(
        "n\n4\n3\n2\n1",
        json!([bin, {"step": "group", "by": ["n_bin"]}]),
        "n_bin,count\nlow,1\nmedium,2\nhigh,1",
    );
}

#[test]
fn a_join_reports_unmatched_and_multiplied_rows() {
    let other = json!({"id": "other", "step": "sql", "query": "SELECT 1 AS k, 'a' AS v UNION ALL SELECT 1, 'b' UNION ALL SELECT 9, 'c' UNION ALL SELECT NULL, 'd'"});
    let mut session = run(
        "k,n\n1,5\n2,6\n,7",
        json!([other, {"step": "join", "other": "other", "keep": "full"}]),
    );
    assert_eq!(
        text(&table(&mut session, "last")),
        "k,n,v\n1,5,a\n1,5,b\n2,6,\n,7,\n9,,c\n,,d"
    );
    [
        "2 rows of this table had no match",
        "2 rows of the other table",
        "1 row matched more than one",
    ]
    .iter()
    .for_each(|note| assert_noted(session.result("last").unwrap(), note));
}

#[test]
fn a_join_that_is_too_large_is_refused_before_it_is_made() {
    refused(
        &format!("k{}", "\n1".repeat(100_000)),
        json!([{"step": "join", "other": "data"}]),
        "with 10,000,000,000 rows, would need about",
    );
}

#[test]
fn a_change_of_type_lists_the_cells_that_fail() {
    assert_noted(
        run(
            "n\n1\n2.5\n3",
            json!([{"step": "change_type", "columns": ["n"], "to": "integer"}]),
        )
        .result("last")
        .unwrap(),
        "“2.5” in row 2",
    );
}

#[test]
fn spellings_with_different_numbers_are_not_merged() {
    check(
        "p\nSector 12\nSector 13\n-5 kg\n5 kg\nRohini\nRohini\nRohnii",
        json!([{"step": "merge_spellings", "columns": ["p"], "likeness": "typos"}]),
        "p\nSector 12\nSector 13\n-5 kg\n5 kg\nRohini\nRohini\nRohini",
    );
}

#[test]
fn every_offer_of_a_profile_runs() {
    let rows: String = (0..40)
        .map(|n| {
            format!(
                "\n{n},same,{},{},{}",
                ["Oslo", "oslo", "?"][n % 3],
                ["1", "", "-999", "2"][n % 4],
                if n == 7 { 9000 } else { n }
            )
        })
        .collect();
    let mut session = run(
        &format!("id,constant,city,gaps,far{rows}"),
        json!([{"step": "profile"}]),
    );
    let offers: Vec<_> = session
        .result("last")
        .unwrap()
        .notes
        .iter()
        .filter_map(|note| note.action.clone())
        .collect();
    assert_eq!(
        offers
            .iter()
            .map(|offer| offer.step.as_str())
            .collect::<Vec<_>>(),
        [
            "drop_useless",
            "mark_missing",
            "merge_spellings",
            "fill_missing",
            "mark_missing",
            "outliers"
        ]
    );
    for offer in offers {
        let mut mended = notebook(json!([]));
        mended.cells.push(Cell::new(
            "last",
            &offer.step,
            serde_json::from_str(&offer.settings).unwrap(),
        ));
        session.run(&mended);
        assert_ne!(
            text(&table(&mut session, "last")),
            text(&table(&mut session, "data")),
            "{}",
            offer.label
        );
    }
}

#[test]
fn sorting_and_grouping_agree_with_the_plain_way() {
    let mut dice = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let spread = [3, 1000, i64::MAX][dice.usize(..3)];
        let rows: Vec<(i64, f64)> = (0..dice.usize(2..400))
            .map(|_| {
                (
                    dice.i64(-spread..spread),
                    [dice.f64() - 0.5, 1.0 + dice.f64() * 1e-12, 1e300][dice.usize(..3)],
                )
            })
            .collect();
        let csv: String = rows.iter().map(|(a, b)| format!("\n{a},{b:e}")).collect();
        let sort = json!({"id": "sorted", "step": "sort", "keys": [{"column": "a", "order": "descending"}, {"column": "b"}]});
        let mut session = run(
            &format!("a,b{csv}"),
            json!([sort, {"step": "remove_duplicates"}]),
        );
        let mut expected = rows;
        expected.sort_by(|x, y| y.0.cmp(&x.0).then(x.1.total_cmp(&y.1)));
        let pairs = |table: Table| {
            table.columns[0]
                .wholes()
                .iter()
                .copied()
                .zip(table.columns[1].floats().iter().copied())
                .collect::<Vec<_>>()
        };
        assert_eq!(pairs(table(&mut session, "sorted")), expected);
        expected.dedup();
        assert_eq!(pairs(table(&mut session, "last")), expected);
    }
}

#[test]
fn an_amount_named_in_capitals_is_not_taken_for_an_id() {
    check(
        "USERID,AMOUNT_PAID,BID\n7,120,30\n500,4500,999\n9000,80,12",
        json!([{"step": "drop_useless", "ids": true}]),
        "AMOUNT_PAID,BID\n120,30\n4500,999\n80,12",
    );
}
