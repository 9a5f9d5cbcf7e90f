use super::*;
use crate::charts::figures;
use chart::{Scene, Theme};
use notebook::figure::{Figure, Legend, Paint, Shape};

fn drawn(session: &Session, id: &str) -> Figure {
    figures(good(session, id)).remove(0)
}

fn chart_step(mut settings: Json) -> Json {
    settings["step"] = json!("chart");
    settings
}

fn chart(settings: Json) -> Figure {
    drawn(&run_newest(SALES, json!([chart_step(settings)])), "last")
}

fn words(figure: &Figure, width: f64) -> Vec<String> {
    let scene = Scene::picture(figure, width, &Theme::LIGHT);
    scene.labels().map(|(text, _)| text.to_owned()).collect()
}

#[track_caller]
fn assert_says(figure: &Figure, width: f64, expected: &[&str]) {
    let words = words(figure, width);
    for text in expected {
        assert!(
            words.iter().any(|own| own == text),
            "no “{text}” among {words:?}"
        );
    }
}

fn key(figure: &Figure) -> Vec<(String, Paint)> {
    match &figure.legend {
        Legend::Series { entries, .. } => entries.clone(),
        other => panic!("{other:?}"),
    }
}

fn bar_paints(figure: &Figure) -> Vec<Paint> {
    let bars = figure.panels[0]
        .marks
        .iter()
        .filter(|mark| matches!(mark.shape, Shape::Rect(..)));
    bars.map(|mark| mark.paint).collect()
}

#[test]
fn a_summary_by_month_is_ready_for_a_slide() {
    let session = run_newest(
        SALES,
        json!([
            {"id": "months", "step": "group", "by": ["day"], "period": "month", "measures": [{"statistic": "sum", "columns": ["units"]}]},
            chart_step(json!({"input": "months", "kind": "bar", "x": "day", "y": "sum_units", "prefix": "$", "format": "slide", "heading": "Sales", "subtitle": "By month", "source": "The till"})),
        ]),
    );
    let figure = drawn(&session, "last");
    assert_says(
        &figure,
        300.0,
        &[
            "Jan 2024",
            "Mar 2024",
            "$4,000",
            "$9,500",
            "$8k",
            "sum_units",
            "Sales",
            "By month",
            "Source: The till",
        ],
    );
    assert_eq!(good(&session, "last").columns[1].name, "Mean of sum_units");
}

#[test]
fn every_kind_fills_its_fixed_size_exactly() {
    for kind in [
        "bar",
        "pie",
        "line",
        "scatter",
        "box",
        "histogram",
        "heat_map",
        "pair_plot",
    ] {
        for (format, size) in [
            ("slide", [800.0, 450.0]),
            ("page", [640.0, 420.0]),
            ("square", [540.0; 2]),
        ] {
            let figure = chart(
                json!({"kind": kind, "x": "price", "y": "units", "format": format, "heading": "A title", "source": "A source"}),
            );
            let scene = Scene::picture(&figure, 333.0, &Theme::LIGHT);
            assert_eq!([scene.width, scene.height], size, "{kind}");
        }
    }
}

#[test]
fn values_are_shortened_together_before_they_are_left_out() {
    let csv: String = (1..=8)
        .map(|n| format!("\nc{n},{}", n * 1_234_567))
        .collect();
    let figure = drawn(
        &run_newest(
            &format!("c,n{csv}"),
            json!([chart_step(json!({"x": "c", "y": "n"}))]),
        ),
        "last",
    );
    assert_says(&figure, 1000.0, &["1,234,567", "9,876,536"]);
    assert_says(&figure, 480.0, &["1.23M", "9.88M"]);
    assert!(
        !words(&figure, 250.0)
            .iter()
            .any(|text| text.starts_with("1.23"))
    );
}

#[test]
fn a_category_keeps_its_colour_through_filters_summaries_and_kinds() {
    let session = run_newest(
        SALES,
        json!([
            chart_step(json!({"id": "all", "kind": "line", "x": "day", "y": "units", "colour": "city"})),
            chart_step(json!({"id": "pie", "kind": "pie", "x": "city", "y": "units"})),
            {"step": "filter", "conditions": [{"column": "city", "test": "differs", "value": "Ely"}]},
            {"id": "sums", "step": "group", "by": ["city", "price"]},
            chart_step(json!({"input": "sums", "kind": "bar", "x": "price", "colour": "city"})),
        ]),
    );
    let all = key(&drawn(&session, "all"));
    assert_eq!(all[2], ("Rye".into(), Paint::Series(2)));
    for id in ["pie", "last"] {
        assert!(
            key(&drawn(&session, id))
                .iter()
                .all(|entry| all.contains(entry)),
            "{id}"
        );
    }
    assert_eq!(bar_paints(&drawn(&session, "last"))[0], Paint::Series(1));
}

#[test]
fn colours_orders_and_highlights_are_as_chosen() {
    let bars = |more: Json| {
        let mut settings = json!({"kind": "bar", "x": "city", "y": "units", "summary": "sum"});
        settings
            .as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        chart(settings)
    };
    let order = |figure: Figure| {
        figure
            .data
            .rows
            .iter()
            .map(|row| row[0].clone())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(order(bars(json!({"order": "smallest"}))), "Hay Ely Rye");
    assert_eq!(order(bars(json!({"order": "table"}))), "Ely Rye Hay");
    assert_eq!(
        order(bars(json!({"order": "listed", "listed": ["Hay", "Rye"]}))),
        "Hay Rye Ely"
    );
    for direction in ["vertical", "horizontal"] {
        let figure = bars(
            json!({"direction": direction, "highlight": "Ely", "colours": [{"hue": "code", "code": "#102030"}]}),
        );
        assert_eq!(
            bar_paints(&figure),
            [Paint::Muted, Paint::Exact([16, 32, 48]), Paint::Muted]
        );
    }
    assert_eq!(
        bars(json!({"highlight": "Elly"})).notes,
        ["There is no “Elly” to highlight."]
    );
}

#[test]
fn several_measures_are_named_at_the_ends_of_their_lines() {
    let mut session = run_newest(
        "year,a,b\n2020,1,5\n2021,,6\n2022,3,8",
        json!([chart_step(json!({"x": "year", "y": "a", "more": ["b"]}))]),
    );
    let rows = text(&table(&mut session, "last"));
    assert_eq!(
        rows,
        "measure,year,Mean of value\na,2020,1\nb,2020,5\na,2021,\nb,2021,6\na,2022,3\nb,2022,8"
    );
    let scene = Scene::new(&drawn(&session, "last"), 700.0, &Theme::LIGHT);
    let names: Vec<_> = scene
        .labels()
        .filter(|(text, _)| ["a", "b"].contains(text))
        .collect();
    assert!(names.len() == 2 && names.iter().all(|(_, [low, _])| low[0] > 600.0));
}

#[test]
fn error_bars_are_scipys() {
    // scipy.stats: sem([1, 2, 6]) = 1.52752523, and t.ppf(0.975, 2) = 4.30265273.
    for (errors, margin) in [
        ("error", 1.527_525_23),
        ("interval", 6.572_410_6),
        ("deviation", 2.645_751_31),
    ] {
        for kind in ["bar", "line"] {
            let step = chart_step(json!({"kind": kind, "x": "g", "y": "n", "errors": errors}));
            let data = table(
                &mut run_newest("g,n\n1,1\n1,2\n1,6\n2,4", json!([step])),
                "last",
            );
            let high = data.column("high").unwrap().floats();
            assert!(
                (high[0] - 3.0 - margin).abs() < 1e-6 && high[1].is_nan(),
                "{errors}: {}",
                high[0]
            );
        }
    }
    refused(
        SALES,
        json!([chart_step(
            json!({"x": "city", "y": "units", "summary": "sum", "errors": "error"})
        )]),
        "for a mean",
    );
}

#[test]
fn a_line_over_bars_has_its_own_axis_if_it_needs_one() {
    let figure = chart(
        json!({"x": "city", "y": "units", "summary": "sum", "line": "price", "line_summary": "mean"}),
    );
    assert_eq!(figure.data.rows[0], ["Rye", "11,000", "5.0"]);
    let overlay = figure.panels[0].overlay.as_ref().unwrap();
    assert!(!overlay.y.is_quiet && overlay.y.max < 6.0);
    assert_eq!(key(&figure).len(), 2);
}

#[test]
fn ranges_lines_and_notes_are_drawn_or_told_of() {
    let figure = chart(
        json!({"kind": "line", "x": "day", "y": "units", "x_min": "2024-02", "lines": [{"value": "10,000", "text": "Target"}], "notes": [{"x": "2024-03-09", "text": "Fair"}, {"x": "2025", "text": "Lost"}]}),
    );
    assert_says(&figure, 700.0, &["Target", "Fair"]);
    assert!(figure.panels[0].marks.iter().any(|mark| matches!(
        mark.shape,
        Shape::Note {
            at: [_, 8000.0],
            ..
        }
    )));
    let notes = figure.notes.join(" ");
    assert!(
        notes.contains("outside the axes") && notes.contains("no point at 2025"),
        "{notes}"
    );
    let cut = chart(json!({"kind": "bar", "x": "city", "y": "units", "y_min": 1000}));
    assert_eq!(cut.notes, ["The bars do not start at 0."]);
    refused(
        SALES,
        json!([chart_step(
            json!({"x": "city", "y": "units", "y_max": "lots"})
        )]),
        "Type a number",
    );
}

#[test]
fn regions_of_a_geojson_file_are_matched_by_the_property_that_fits() {
    let square = |x: f64, size: f64| {
        json!([
            [x, x],
            [x + size, x],
            [x + size, x + size],
            [x, x + size],
            [x, x]
        ])
    };
    let region = |name: &str, rings: Json| json!({"type": "Feature", "properties": {"code": 7, "NAME": name}, "geometry": {"type": "Polygon", "coordinates": rings}});
    let outlines = json!({"type": "FeatureCollection", "features": [
        region("RYE", json!([square(1.0, 1.0)])),
        region("Ely", json!([square(0.0, 3.0), square(1.0, 1.0)])),
    ]});
    let mut session = session_with(SALES);
    session.add_file("towns.geojson", Rc::new(outlines.to_string().into_bytes()));
    let notebook = newest(json!([chart_step(
        json!({"kind": "region_map", "file": "towns.geojson", "x": "city", "y": "units", "summary": "sum"})
    )]));
    assert_eq!(notebook.files(), ["example.csv", "towns.geojson"]);
    session.run(&notebook);
    let figure = drawn(&session, "last");
    assert_eq!(figure.data.rows, [["RYE", "11,000"], ["Ely", "6,000"]]);
    assert_eq!(
        figure.notes,
        [
            "Regions are matched by their “NAME”.",
            "1 name did not match: Hay."
        ]
    );
    let on_top = figure.panels[0].marks.last().unwrap();
    assert!(on_top.tip.starts_with("RYE"), "the enclave is hidden");
}

#[test]
fn long_names_take_two_lines_before_they_are_turned() {
    let csv = "c,n\nStation Square,1\nOld Harbour,2\nUniversity,3";
    let figure = drawn(
        &run_newest(
            csv,
            json!([chart_step(json!({"x": "c", "y": "n", "colour": "c"}))]),
        ),
        "last",
    );
    assert_says(&figure, 330.0, &["Station", "Square", "University"]);
    assert!(matches!(figure.legend, Legend::None));
}

#[test]
fn a_line_over_several_measures_counts_each_row_once() {
    let step =
        chart_step(json!({"x": "c", "y": "a", "more": ["b"], "summary": "sum", "line": "n"}));
    check(
        "c,a,b,n\nx,1,2,10\nx,,3,20",
        json!([step]),
        "c,measure,Sum of value,Sum of n\nx,a,1,30\nx,b,5,30",
    );
}
