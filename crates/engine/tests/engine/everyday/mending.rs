use super::*;
use notebook::edit::Typed;

fn rice_is(value: &str) -> Json {
    let edit =
        json!({"row": 2, "column": "kg", "was": "2", "value": value, "row_was": ["rice", "2"]});
    json!({"step": "edit_cells", "edits": [edit], "known_by": ["item", "kg"]})
}

#[test]
fn an_edit_finds_its_row_or_is_held_back() {
    one("item,kg\ntea,2\nrice,2", rice_is("2.5"))
        .has("kg", "2|2.5")
        .is_quiet();
    one("item,kg\nrice,2\nrice,2", rice_is(""))
        .has("kg", "2|")
        .is_quiet();
    one("item,kg,new\nrice,2,x\ntea,2,y", rice_is("9"))
        .has("kg", "9|2")
        .notes("had moved")
        .is_quiet();
    one("item,kg\ntea,1\nrice,3", rice_is("9"))
        .has("kg", "1|3")
        .warns("has changed or is gone");
    one("item,kg\ntea,1\nsalt,2", rice_is("9"))
        .has("kg", "1|2")
        .warns("kg in row 2 (item rice)");
    one("item,kg\nrice,2\ntea,1\nrice,2", rice_is("9"))
        .has("kg", "2|1|2")
        .warns("several rows");
    one("item,g\ntea,1\nrice,2", rice_is("9")).warns("its column is gone");
    refused(
        "item,kg\ntea,1\nrice,2",
        json!([rice_is("much")]),
        "does not fit",
    );
}

#[test]
fn typed_values_collect_in_one_step_that_every_reader_follows() {
    let steps = json!([{"id": "sum", "step": "group", "input": "data"}, {"step": "append", "other": "data"}]);
    let mut notebook = notebook(steps);
    let typed = |row, value: &str| Typed {
        row,
        column: "kg".into(),
        value: value.into(),
        was: "1".into(),
        known_by: vec![],
        row_was: vec![],
    };
    for (at, row, value) in [(0, 0, "5"), (0, 1, "6"), (1, 0, "7"), (1, 1, "1")] {
        assert_eq!(notebook.type_into(at, typed(row, value)), "edit_cells");
    }
    assert_eq!(
        notebook.cells[1].sentence(),
        "Change kg from 1 to 7 in row 1"
    );
    assert_eq!(notebook.cells[2].input, "edit_cells");
    assert_eq!(notebook.cells[3].settings["other"], "edit_cells");
}

#[test]
fn an_edit_does_not_replace_that_of_the_row_which_stood_in_its_place() {
    let mut trial = one("item,kg\nrice,2\ntea,1", rice_is("9"));
    for (row, item, was, value, expected) in
        [(1, "tea", "1", "5", "9|5"), (0, "rice", "2", "2", "2|5")]
    {
        let typed = Typed {
            row,
            column: "kg".into(),
            value: value.into(),
            was: was.into(),
            known_by: vec!["item".into(), "kg".into()],
            row_was: vec![item.into(), was.into()],
        };
        trial.notebook.type_into(1, typed);
        trial.session.run(&trial.notebook);
        trial.has("kg", expected);
    }
}

#[test]
fn checks_are_quiet_until_a_file_breaks_them() {
    let checks = json!([
        {"columns": ["id"], "rule": "unique"},
        {"columns": ["id", "size"], "rule": "present"},
        {"columns": ["kg"], "rule": "range", "low": "0", "high": "10"},
        {"columns": ["size"], "rule": "listed", "values": ["S", "M"]},
    ]);
    let step = json!({"step": "checks", "checks": checks});
    one("id,kg,size\n1,0,S\n2,,M\n3,10,M", step.clone())
        .has("id", "1|2|3")
        .is_quiet();
    let broken = "id,kg,size\n1,11,S\n1,5,XL\n,5,S\n,5,S";
    let trial = one(broken, step);
    trial
        .warns("“id is unique” fails in 2 rows: “1” in row 1, “1” in row 2.")
        .warns("“id is not missing” fails in 2 rows: missing in row 3")
        .warns("“11” in row 1")
        .warns("“XL” in row 2");
    assert_eq!(trial.result().summary, "4 of 5 checks failed on 4 rows");
    refused(
        broken,
        json!([{"step": "checks", "checks": checks, "failing": "stop"}]),
        "is unique",
    );
}
