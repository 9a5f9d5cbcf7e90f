//! Files that are read in batches must give what they would if they were read whole.

use super::*;
use crate::trial::Trial;
use notebook::protocol::{Question, TableFormat};

const ROWS: usize = 6000;

fn sales() -> String {
    let mut dice = fastrand::Rng::with_seed(1);
    (0..ROWS).fold("id,shop,kind,day,units,price".to_owned(), |text, id| {
        let day = Value::Date(19_700 + dice.i64(0..200));
        let price = match dice.u8(..10) {
            0 => String::new(),
            // Whole numbers only, at first.
            _ if id < 1000 => dice.u32(..90).to_string(),
            _ => format!("{:.2}", dice.f64() * 90.0),
        };
        let shop = if id == 5990 { 99 } else { dice.u8(..12) };
        let kind = ["tea", "rye", ""][dice.usize(..3)];
        format!(
            "{text}\n{id},shop {shop},{kind},{day},{},{price}",
            dice.u8(..9)
        )
    })
}

fn session(file: &[u8], sample: Json, steps: &Json) -> Session {
    let (mut session, mut notebook) = (session_with(file), notebook(steps.clone()));
    notebook.format = 2;
    notebook.cells[0].settings.insert("sample".into(), sample);
    session.run(&notebook);
    session
}

/// Batches add numbers up in another order, which can move the last digits.
#[track_caller]
fn assert_alike(got: &Table, want: &Table, steps: &Json) {
    assert_eq!(
        (got.schema(), got.rows),
        (want.schema(), want.rows),
        "{steps}"
    );
    for (got, want) in got.columns.iter().zip(&want.columns) {
        for pair in got.values().zip(want.values()) {
            let is_alike = match pair {
                (Value::Number(a), Value::Number(b)) => (a - b).abs() <= 1e-12 * b.abs().max(1.0),
                (a, b) => a == b,
            };
            assert!(is_alike, "{pair:?} in {}: {steps}", want.name);
        }
    }
}

#[track_caller]
fn agrees(file: &[u8], steps: &Json) {
    let [mut whole, mut batched] = [Json::Null, json!(300)].map(|size| session(file, size, steps));
    assert_alike(
        &table(&mut batched, "last"),
        &table(&mut whole, "last"),
        steps,
    );
    assert_alike(
        &batched.shown("last").unwrap(),
        &whole.shown("last").unwrap(),
        steps,
    );
    let result = batched.result("last").unwrap();
    assert!(!result.summary.starts_with("Sample"), "{steps}");
    assert!(
        !json!(result).to_string().contains(table::FREQUENCY),
        "{steps}"
    );
}

fn endings() -> Vec<Json> {
    let of = |statistic: &str| json!({"statistic": statistic, "columns": ["price", "units"], "with": "id"});
    let each = "rows share count distinct sum mean median percentile min max std variance \
                skewness kurtosis correlation";
    let measures = Vec::from_iter(each.split(' ').map(of));
    let of_tea = json!({"statistic": "sum", "columns": ["units"], "only": "kind", "value": "tea"});
    let last_shop = json!({"statistic": "max", "columns": ["shop"]});
    vec![
        json!({"step": "group", "by": ["shop", "kind"], "totals": "subtotals", "measures": measures}),
        json!({"step": "group", "measures": [of("mean"), last_shop]}),
        json!({"step": "group", "by": ["day"], "period": "month", "percent": "total", "measures": [of_tea]}),
        json!({"step": "pivot", "rows": ["shop"], "across": "kind", "summary": "mean", "value": "price", "totals": "grand"}),
        json!({"step": "value_counts", "columns": ["kind"], "share": true}),
        json!({"step": "distinct", "columns": ["shop"]}),
        json!({"step": "top", "by": "price", "count": 2, "per": ["shop"]}),
        json!({"step": "remove_duplicates", "columns": ["shop", "units"], "keep": "last"}),
        json!({"step": "chart", "x": "shop", "y": "price", "colour": "kind"}),
        json!({"step": "chart", "kind": "line", "x": "day", "y": "price", "summary": "sum"}),
        json!({"step": "chart", "kind": "pie", "x": "kind"}),
        json!({"step": "chart", "kind": "histogram", "x": "price", "bins": 7}),
        json!({"step": "chart", "kind": "box", "x": "kind", "y": "price"}),
        json!({"step": "big_number", "value": "price", "time": "day"}),
        json!({"step": "describe", "columns": ["price"]}),
        json!({"step": "sql", "query": "SELECT kind, median(price), count(*) FROM input GROUP BY 1"}),
        json!({"step": "sql", "query": "SELECT count(*) FROM data"}),
        json!({"step": "filter", "conditions": [{"column": "units", "test": "above", "value": "6"}]}),
        json!({"step": "keep_columns", "columns": ["shop", "price"]}),
    ]
}

#[test]
fn what_comes_to_a_small_result_runs_over_all_rows() {
    let file = sales();
    for ending in endings() {
        agrees(file.as_bytes(), &json!([ending]));
    }
}

#[test]
fn it_does_so_below_row_wise_steps_and_joins() {
    let file = sales();
    for ending in endings() {
        let steps = json!([
            {"id": "rates", "step": "sql", "query": "FROM (VALUES ('tea', 2), ('rye', 3)) AS t (kind, rate)"},
            {"step": "join", "input": "data", "other": "rates", "keep": "left"},
            {"step": "formula", "name": "price", "formula": "price * coalesce(rate, 1)"},
            {"step": "change_case", "columns": ["shop"], "case": "upper"},
            ending,
        ]);
        agrees(file.as_bytes(), &steps);
    }
}

#[test]
fn a_sample_is_seeded_spread_over_the_file_and_marked_below() {
    let steps = json!([
        {"id": "twice", "step": "formula", "formula": "units * 2"},
        {"id": "sorted", "step": "sort", "keys": [{"column": "price"}]},
        {"step": "group", "by": ["kind"]},
    ]);
    let [mut first, mut second] = [(); 2].map(|()| session(sales().as_bytes(), json!(300), &steps));
    let sample = table(&mut first, "data");
    assert_eq!(text(&sample), text(&table(&mut second, "data")));
    let ids = sample.columns[0].floats();
    assert!(ids.len() == 300 && ids.is_sorted());
    assert!((stats::mean(&ids) - 3000.0).abs() < 400.0);
    for (id, why) in [
        ("data", "drawn at random"),
        ("twice", "use them all"),
        ("sorted", "This step cannot run over them all"),
        ("last", "A step above cannot"),
    ] {
        let result = first.result(id).unwrap();
        assert!(result.summary.starts_with("Sample: "), "{id}");
        assert_noted(result, "a sample of 300 of the file's 6,000 rows");
        assert_noted(result, why);
    }
}

/// A column that has one value all the way down, and then another.
fn ending_in(usual: &str, last: &str) -> String {
    let rows = (0..ROWS).map(|id| format!("{id};{}\n", if id == ROWS - 9 { last } else { usual }));
    format!("id;v\n{}", String::from_iter(rows))
}

#[test]
fn a_late_value_settles_how_the_whole_column_is_read() {
    let counts = json!([{"step": "value_counts", "columns": ["v"]}]);
    for (usual, last) in [
        ("7", "7.5"),
        ("7", "seven"),
        ("12", "007"),
        ("", "3"),
        ("01/02/2024", "25/02/2024"),
        ("01/02/2024", "02/25/2024"),
        ("1.234", "1,5"),
        ("1,234", "1.5"),
        ("2024-01-01", "2024-01-01 10:00"),
    ] {
        agrees(ending_in(usual, last).as_bytes(), &counts);
    }
    let western = ending_in("cafe", "caf@").replace('@', "\u{e9}");
    agrees(&Vec::from_iter(western.chars().map(|c| c as u8)), &counts);
    let mixed = session(ending_in("7", "seven").as_bytes(), json!(300), &counts);
    assert_noted(mixed.result("data").unwrap(), "both “7” and “seven”");
}

#[test]
fn a_warning_from_outside_the_sample_is_passed_on() {
    let steps = json!([{"step": "formula", "formula": "1 / v"}, {"step": "group"}]);
    let run = session(ending_in("7", "0").as_bytes(), json!(20), &steps);
    assert_noted(run.result("last").unwrap(), "outside the sample");
}

#[test]
fn parquet_is_read_in_batches_too() {
    let mut own = Trial::new(&sales(), json!([])).session;
    let (cell, format) = ("data".into(), TableFormat::Parquet);
    let (_, bytes) = own.answer(Question::Download { cell, format }).unwrap();
    agrees(&bytes.unwrap(), &json!([endings()[0]]));
}

/// A long column has its unusual numbers parsed as they come, and a short one is read as text.
#[test]
fn a_long_column_is_read_as_a_short_one_is() {
    let usual = ["12", "1.25", "1,25", "1.234", "1,234"];
    let others =
        "1e-06 $5 $1,234.50 12% (3) +4 .5 1.234,5 007 9007199254740993 1.5 2,5 x 1,234,567 -";
    for (usual, other) in usual
        .iter()
        .flat_map(|a| others.split(' ').map(move |b| (a, b)))
    {
        for (before, after) in [(0, 1), (1, 0)] {
            let read = |rows: usize| {
                let [above, below] =
                    [before, after].map(|has| format!("a;{usual}\n").repeat(has * rows));
                let loaded = load(format!("k;v\n{above}a;{other}\n{below}"), json!({})).unwrap();
                let column = &loaded.table.columns[1];
                let ends = [0, rows].map(|row| column.get(row).to_string());
                let notes = loaded
                    .notes
                    .into_iter()
                    .filter(|note| !note.text.contains(" in row "));
                (
                    column.kind,
                    ends,
                    Vec::from_iter(notes),
                    loaded.reading.columns,
                )
            };
            assert_eq!(read(10_001), read(20), "{usual} and {other}");
        }
    }
}

#[test]
fn a_column_whose_name_is_a_space_weighs_nothing() {
    let steps = json!([
        {"id": "wide", "step": "pivot", "rows": ["k"], "across": "s", "summary": "sum", "value": "n"},
        {"input": "wide", "step": "value_counts", "columns": ["k"]},
    ]);
    let file = br#"[{"k": "a", "s": " ", "n": 10}, {"k": "b", "s": " ", "n": 20}]"#;
    let mut run = session(file, Json::Null, &steps);
    assert_eq!(table(&mut run, "wide").columns[1].name, " ");
    assert_eq!(table(&mut run, "last").columns[1].wholes()[..], [1, 1]);
}
