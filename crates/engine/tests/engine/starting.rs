//! What a newly added step starts with.

use super::*;
use notebook::problem::Cause;
use notebook::starter::{new_cell, refit_chart};

/// Two ids come first, and one column never varies.
fn orders() -> String {
    let row = |n: usize| {
        let city = ["Agra", "Goa", "Pune"][n % 3];
        let product = ["tea", "rice"][n / 3 % 2];
        format!(
            "\n{},A-{n},INR,2025-01-{:02},{city},{product},{},{}.5",
            n + 1,
            n % 28 + 1,
            n * 7 % 50,
            n * 13 % 90
        )
    };
    format!(
        "row,order,currency,day,city,product,weight,price{}",
        (0..600).map(row).collect::<String>()
    )
}

fn started(csv: &str, name: &str) -> Cell {
    let entry = notebook::palette::search(name).remove(0);
    let columns = run(csv, json!([])).result("data").unwrap().candidates();
    new_cell(
        entry.spec,
        entry.preset,
        &columns,
        None,
        &notebook(json!([])),
        1,
    )
}

#[test]
fn ids_and_constants_are_passed_over() {
    for (name, sentence) in [
        ("Count values", "Count rows by city"),
        ("Group and summarise", "Summarise by city: count of rows"),
        ("Pivot", "Pivot city by product: count"),
        ("Cross-table", "Cross city with product"),
        (
            "Merge rare values",
            "Merge values of city with fewer than 5 rows into “others”",
        ),
        (
            "Outliers",
            "Drop outliers in weight, by interquartile range",
        ),
        ("Top rows", "Keep the 10 rows with the highest weight"),
        ("Pie chart", "Pie chart: city"),
        ("Histogram", "Histogram: weight"),
        ("Box plot", "Box plot: price by city"),
        ("Scatter plot", "Scatter plot: price against weight"),
        ("Line chart", "Line chart: price by day"),
        ("Heat map", "Heat map: product by city"),
        (
            "Cluster with k-means",
            "Find 3 clusters in weight and price",
        ),
        ("Pair plot", "Pair plot: weight and price"),
        ("Train a model", "Predict price"),
        (
            "Logistic regression",
            "Predict product by logistic regression",
        ),
    ] {
        assert_eq!(started(&orders(), name).sentence(), sentence);
    }
}

#[test]
fn a_table_with_one_row_for_each_name_charts_its_number() {
    assert_eq!(
        started("shop,total\na,5\nb,7\nc,9", "Bar chart").sentence(),
        "Bar chart: total by shop"
    );
    let countries = "region,Country name,income\nx,Peru,1\nx,Chad,2\ny,Laos,3\ny,Cuba,4";
    assert_eq!(
        started(countries, "Map of countries").sentence(),
        "Map of countries: income by Country name"
    );
}

#[test]
fn a_chart_can_change_to_any_kind() {
    let csv = orders();
    let mut session = session_with(&csv);
    session.run(&notebook(json!([])));
    let columns = session.result("data").unwrap().candidates();
    let kinds = || {
        notebook::steps::ChartKind::ALL.iter().filter(|kind| {
            !kind.to_string().to_lowercase().contains("map") || kind.id() == "heat_map"
        })
    };
    for from in kinds() {
        let first = started(
            &csv,
            &if from.id() == "auto" {
                "Chart".into()
            } else {
                from.to_string()
            },
        );
        for to in kinds().filter(|to| to.id() != "auto") {
            let (mut cell, mut notebook) = (first.clone(), notebook(json!([])));
            cell.settings.insert("kind".into(), json!(to.id()));
            refit_chart(&mut cell.settings, &columns);
            notebook.cells.push(cell);
            session.run(&notebook);
            assert_eq!(
                session.result("chart").unwrap().problem,
                None,
                "{from} to {to}"
            );
        }
    }
}

#[test]
fn a_chart_keeps_its_columns_while_its_input_has_no_result() {
    let mut cell = Cell::new(
        "chart",
        "chart",
        json!({"kind": "scatter", "x": "a", "y": "b"}),
    );
    refit_chart(&mut cell.settings, &[]);
    assert_eq!(cell.sentence(), "Scatter plot: b against a");
}

#[test]
fn a_step_that_lacks_a_setting_asks_for_it() {
    for name in [
        "Read a file",
        "Join a table",
        "What if",
        "Point map",
        "Number ordered categories",
    ] {
        let mut session = session_with(orders());
        let mut notebook = notebook(json!([]));
        let id = notebook.insert(1, started(&orders(), name));
        session.run(&notebook);
        assert_eq!(
            session.result(&id).unwrap().problem.as_ref().unwrap().cause,
            Cause::Unfinished,
            "{name}"
        );
    }
}

#[test]
fn only_columns_that_differ_are_marked_as_changed() {
    let session = run(
        "a,b\nX,y",
        json!([{"step": "change_case", "columns": "text"}]),
    );
    assert_eq!(
        ["a", "b"].map(|name| session.result("last").unwrap().has_changed(&name.into())),
        [true, false]
    );
}
