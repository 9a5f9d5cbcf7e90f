use super::*;
use chart::{Scene, Theme};
use notebook::figure::{Figure, Legend, Region, Shape};
use notebook::protocol::{Answer, Question};
use notebook::result::Block;
use notebook::steps::ChartKind;

pub fn figures(result: &CellResult) -> Vec<Figure> {
    result
        .sections
        .iter()
        .flat_map(|section| &section.blocks)
        .filter_map(|block| {
            if let Block::Figure(figure) = block {
                Some((**figure).clone())
            } else {
                None
            }
        })
        .collect()
}

fn figure(csv: &str, settings: Json) -> Figure {
    let session = run(csv, json!([settings]));
    figures(session.result("last").unwrap())
        .pop()
        .unwrap_or_else(|| panic!("{:?}", session.result("last").unwrap().problem))
}

#[track_caller]
pub fn assert_labels_are_whole_and_apart(figure: &Figure, about: &str) {
    for width in [330.0, 720.0, 1250.0] {
        let scene = Scene::new(figure, width, &Theme::LIGHT);
        let labels: Vec<_> = scene.labels().collect();
        for (at, (text, [low, high])) in labels.iter().enumerate() {
            assert!(
                low[0] >= 0.0 && low[1] >= 0.0 && high[0] <= width && high[1] <= scene.height,
                "{about} at {width}: “{text}” is cut"
            );
            let overlaps = |(_, [other_low, other_high]): &&(&str, [[f64; 2]; 2])| {
                (0..2).all(|side| {
                    low[side] + 0.5 < other_high[side] && other_low[side] + 0.5 < high[side]
                })
            };
            assert_eq!(
                labels[..at].iter().find(overlaps).map(|(other, _)| other),
                None,
                "{about} at {width}: “{text}” lies on another"
            );
        }
    }
}

#[test]
fn awkward_data_gives_a_tidy_picture_or_a_clear_message() {
    let table = |rows: usize, row: &dyn Fn(usize) -> String| {
        "c,x,y,g".to_owned()
            + &(0..rows)
                .map(|n| format!("\n{},{}", row(n), ["p", "q", "r"][n % 3]))
                .collect::<String>()
    };
    let tables = [
        table(1, &|_| "US,5,5".into()),
        table(9, &|n| format!("CA,{n},")),
        table(5000, &|n| format!("category {n},{},{}", n % 170, n % 83)),
        table(40, &|n| format!("DE,{}e300,-{n}e15", n % 7)),
        table(40, &|n| format!("TX,{}e-300,1.00000000000{n:02}", n % 7)),
        table(40, &|n| {
            format!(
                "{}{},2024-01-{:02},{n}",
                ["東京都千代田区", "A very long label that goes on "][n % 2].repeat(4),
                n % 9,
                n % 28 + 1
            )
        }),
    ];
    let mut drawn = 0;
    for (case, csv) in tables.iter().enumerate() {
        let mut session = session_with(csv);
        for (kind, x) in ChartKind::ALL
            .iter()
            .flat_map(|kind| [(kind, "c"), (kind, "x")])
        {
            for extra in [
                json!({}),
                json!({"colour": "c", "facet": "g", "log_y": true}),
                json!({"colour": "g", "values": "show", "prefix": "$", "heading": "A long title ".repeat(12), "subtitle": "Below it", "source": "A survey", "highlight": "q", "lines": [{"value": "5", "text": "Target"}], "notes": [{"x": "3", "text": "Something happened here"}]}),
                json!({"line": "x", "errors": "interval"}),
            ] {
                let mut step = json!({"step": "chart", "kind": kind.id(), "x": x, "y": "y"});
                step.as_object_mut()
                    .unwrap()
                    .extend(extra.as_object().unwrap().clone());
                session.run(&notebook(json!([step])));
                let result = session.result("last").unwrap();
                assert!(
                    result
                        .problem
                        .as_ref()
                        .is_none_or(|problem| problem.message.ends_with('.'))
                );
                drawn += figures(result).len();
                figures(result).iter().for_each(|figure| {
                    assert_labels_are_whole_and_apart(figure, &format!("table {case}, {step}"))
                });
            }
        }
    }
    assert!(drawn > 200, "only {drawn} were drawn");
}

#[test]
fn the_examples_run_and_their_labels_are_tidy() {
    for name in [
        "orders",
        "survey",
        "weather",
        "penguins",
        "world",
        "hires",
        "dashboard",
    ] {
        let notebook = Notebook::from_json(
            &String::from_utf8(project_file(&format!("examples/{name}.quern.json"))).unwrap(),
        )
        .unwrap();
        let mut session = session_with("");
        notebook.files().iter().for_each(|file| {
            session.add_file(
                file,
                Rc::new(project_file(&format!("examples/data/{file}"))),
            )
        });
        session.run(&notebook);
        for (id, result) in notebook
            .cells
            .iter()
            .map(|cell| (&cell.id, session.result(&cell.id).unwrap()))
        {
            assert_eq!(result.problem, None, "{name}/{id}");
            figures(result).iter().for_each(|figure| {
                assert_labels_are_whole_and_apart(figure, &format!("{name}/{id}/{}", figure.title))
            });
        }
    }
}

#[test]
fn a_kind_is_suggested_from_the_types() {
    let rows: String = (0..40)
        .map(|n| {
            format!(
                "\n{n}.5,{n},2024-01-{:02},t{},u{}",
                n % 28 + 1,
                n % 3,
                n % 2
            )
        })
        .collect();
    for (x, y, kind) in [
        ("a", "", "Histogram"),
        ("t", "", "Bar"),
        ("a", "b", "Scatter"),
        ("d", "a", "Line"),
        ("a", "t", "Bar"),
        ("t", "u", "Heat map"),
    ] {
        let session = run(
            &format!("a,b,d,t,u{rows}"),
            json!([{"step": "chart", "x": x, "y": y}]),
        );
        assert!(
            session.result("last").unwrap().summary.starts_with(kind),
            "{x} {y}"
        );
    }
}

#[test]
fn top_n_and_missing_rows_are_stated() {
    let csv = "shop,n\na,1\na,5\nb,4\nc,2\nc,";
    let step = json!({"step": "chart", "x": "shop", "y": "n", "summary": "mean", "top": 2});
    check(csv, json!([step]), "shop,Mean of n\nb,4\na,3");
    assert_eq!(
        figure(csv, step).notes,
        [
            "1 row left out, where n is missing.",
            "The top 2 of the 3 values of shop."
        ]
    );
}

#[test]
fn colours_with_as_many_rows_are_chosen_by_their_totals() {
    let mut csv = "year,land,people\n2002,a,0".to_owned();
    for (people, land) in ('a'..='l').enumerate() {
        csv += &format!("\n2000,{land},{people}\n2001,{land},{people}");
    }
    for kind in ["line", "bar", "scatter"] {
        let step =
            json!({"step": "chart", "kind": kind, "x": "year", "y": "people", "colour": "land"});
        let Legend::Series { entries, .. } = figure(&csv, step).legend else {
            panic!("{kind} has no legend");
        };
        let labels: Vec<_> = entries.into_iter().map(|(label, _)| label).collect();
        assert_eq!(labels.join(" "), "a e f g h i j k l Other", "{kind}");
    }
}

#[test]
fn every_bar_of_a_histogram_selects_its_own_rows() {
    let csv = "x".to_owned()
        + &(0..200)
            .map(|n| format!("\n{}", f64::from(n * n % 101) / 10.0))
            .collect::<String>();
    for mark in &figure(
        &csv,
        json!({"step": "chart", "kind": "histogram", "x": "x", "bins": 10}),
    )
    .panels[0]
        .marks
    {
        let (Shape::Rect(_, [_, count]), conditions) = (
            &mark.shape,
            mark.filter
                .iter()
                .map(|each| serde_json::from_str::<Json>(each).unwrap()),
        ) else {
            panic!()
        };
        assert_eq!(
            table(
                &mut run(
                    &csv,
                    json!([{"step": "filter", "conditions": conditions.collect::<Json>()}])
                ),
                "last"
            )
            .rows as f64,
            *count
        );
    }
}

#[test]
fn many_points_become_a_density_and_a_zoom_brings_dots_back() {
    let mut session = run(
        &("x,y".to_owned()
            + &(0..30_000)
                .map(|n| format!("\n{},{}", n % 300, n / 300))
                .collect::<String>()),
        json!([{"step": "chart", "x": "x", "y": "y"}]),
    );
    let Shape::Cells { values, .. } =
        &figures(session.result("last").unwrap())[0].panels[0].marks[0].shape
    else {
        panic!()
    };
    assert_eq!(values.iter().sum::<f64>(), 30_000.0);
    let Ok((Answer::Figure(zoomed), _)) = session.answer(Question::Zoom {
        cell: "last".into(),
        region: Region {
            x: (0.0, 9.0),
            y: (0.0, 4.0),
        },
    }) else {
        panic!()
    };
    assert!(
        matches!(&zoomed.panels[0].marks[0].shape, Shape::Dots(dots) if dots.centres.len() == 2 * 50)
    );
}

#[test]
fn places_match_by_name_or_code_and_the_rest_are_listed() {
    let map = |kind: &str| json!({"step": "chart", "kind": kind, "x": "place", "y": "n", "summary": "sum", "id": "last"});
    let world = "place,n\nCôte d'Ivoire,1\nCIV,2\nthe Netherlands,4\nAustralia,8\nAtlantis,16";
    let mut matched = figure(world, map("world_map"));
    matched.data.rows.sort();
    assert_eq!(
        matched.data.rows,
        [
            ["Australia", "8"],
            ["Côte d'Ivoire", "3"],
            ["Netherlands", "4"]
        ]
    );
    assert_eq!(matched.notes, ["1 name did not match: Atlantis."]);
    check(
        "place,n\nny,1\nNew York,2\n36,4",
        json!([map("state_map")]),
        "place,Sum of n\nNew York,7",
    );
}

#[test]
fn numbers_that_happen_to_be_place_codes_are_warned_of() {
    let orders: String = (1..=600).map(|n| format!("\n{n:05}")).collect();
    let map = json!([{"step": "chart", "kind": "state_map", "x": "place"}]);
    assert_noted(
        run(&format!("place{orders}"), map.clone())
            .result("last")
            .unwrap(),
        "may not hold places",
    );
    assert_eq!(
        run("place\nOhio\nTX\nAtlantis", map)
            .result("last")
            .unwrap()
            .notes,
        []
    );
}

#[test]
fn every_bar_of_a_code_keeps_its_label() {
    let codes: Vec<String> = (1..=25).map(|n| format!("{n:05}")).collect();
    let bars = figure(
        &format!("code\n{}", codes.join("\n")),
        json!({"step": "chart", "x": "code"}),
    );
    let scene = Scene::new(&bars, 950.0, &Theme::LIGHT);
    assert!(
        codes
            .iter()
            .all(|code| scene.labels().any(|(text, _)| text == code))
    );
}
