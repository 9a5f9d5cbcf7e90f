use super::*;
use notebook::palette::search;
use notebook::starter::new_cell;

fn started(csv: &str, name: &str, notebook: &Notebook) -> Cell {
    let entry = search(name).remove(0);
    let columns = run(csv, json!([])).result("data").unwrap().candidates();
    new_cell(
        entry.spec,
        entry.preset,
        &columns,
        None,
        notebook,
        notebook.cells.len(),
    )
}

#[test]
fn the_palette_knows_a_spreadsheets_words() {
    for (words, name) in [
        ("sumif", "Sum where (SUMIF)"),
        ("COUNTIF", "Count where (COUNTIF)"),
        ("fill down", "Fill down"),
        ("text to columns", "Split text into columns"),
        ("pivot table", "Pivot table"),
        ("transpose", "Swap rows and columns (transpose)"),
        ("vlookup", "Join a table"),
    ] {
        assert_eq!(search(words)[0].name, name);
    }
}

#[test]
fn ids_and_years_are_never_the_thing_to_sum() {
    let sum_of = |csv: &str| {
        started(csv, "sumif", &notebook(json!([]))).settings["measures"][0]["columns"].clone()
    };
    assert_eq!(
        sum_of("order_id,year,kg\n7,2020,5\n7,2021,5\n7,2020,6\n9,2022,6"),
        json!(["kg"])
    );
    assert_eq!(
        sum_of("order_id,year\n7,2020\n7,2021\n7,2020\n9,2022"),
        json!([])
    );
}

#[test]
fn a_second_table_is_never_one_that_is_already_in_this_one() {
    let other = |steps: Json| {
        started(SALES, "append", &notebook(steps))
            .settings
            .get("other")
            .cloned()
    };
    let (sort, may) = (
        json!({"id": "sorted", "step": "sort"}),
        json!({"id": "may", "step": "source", "file": "may.csv"}),
    );
    assert_eq!(other(json!([sort, {"step": "group"}])), None);
    assert_eq!(other(json!([sort, may])), Some(json!("sorted")));
    assert_eq!(
        other(json!([sort, may, {"step": "append", "other": "sorted"}])),
        None
    );
}

#[test]
fn the_table_seen_above_skips_text_and_charts() {
    let notebook = notebook(
        json!([{"id": "g", "step": "group"}, {"step": "chart", "input": "g"}, {"step": "text"}]),
    );
    let seen = |at| notebook.table_seen_at(at, &|cell| cell.step != "chart");
    assert_eq!(
        [0, 1, 2, 3, 4].map(seen),
        [None, Some(0), Some(1), Some(1), Some(1)]
    );
}

#[test]
fn a_new_step_knows_its_question() {
    for (name, label) in [
        ("filter", Some("Value")),
        ("replace text", Some("Find")),
        ("rename columns", Some("New name")),
        ("sort", None),
    ] {
        assert_eq!(
            started(SALES, name, &notebook(json!([]))).question(),
            label,
            "{name}"
        );
    }
}
