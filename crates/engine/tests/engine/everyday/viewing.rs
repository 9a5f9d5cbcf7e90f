use super::*;
use notebook::protocol::{Answer, Question};
use notebook::result::{Found, Rectangle, Spot};

fn whole(csv: &str) -> Trial {
    one(csv, json!({"step": "keep_columns"}))
}

fn find(trial: &mut Trial, text: &str, from: Spot, backwards: bool) -> Option<Found> {
    let question = Question::Find {
        cell: "last".into(),
        text: text.into(),
        from,
        backwards,
    };
    let (Answer::Found(found), _) = trial.session.answer(question).unwrap() else {
        panic!()
    };
    found
}

#[test]
fn a_column_has_one_format() {
    for (csv, expected) in [
        ("price\n700\n14.95\n1700", "700.00 14.95 1,700.00"),
        ("sum\n1813586.4400000065\n0.1", "1,813,586.44 0.10"),
        ("mean\n18.811428571\n7.5", "18.81 7.50"),
        (
            "p\n0.0123456789\n0.5\n0.00000000000001",
            "0.0123 0.5000 1e-14",
        ),
        ("lat\n37.77492951\n-3.5", "37.774930 -3.500000"),
        ("Order ID\n141234\n141234", "141234 141234"),
        ("Invoice Number\n536365", "536365"),
        ("No. of people\n536365\n1039", "536,365 1,039"),
        ("built\n1999\n2024", "1999 2024"),
        ("n\n9007199254740993", "9,007,199,254,740,993"),
    ] {
        assert_eq!(shown(&mut whole(csv)).join(" "), expected);
    }
    let money =
        json!({"step": "label_columns", "columns": ["n"], "show": "money", "currency": "€"});
    assert_eq!(shown(&mut one("n\n-1200", money)), ["-€1,200.00"]);
}

#[test]
fn a_number_as_it_shows_can_be_filtered_for() {
    let is = |value| json!({"step": "filter", "conditions": [{"column": "n", "value": value}]});
    one("n\n18.811428571\n7.5", is("18.81"))
        .has("n", "18.811428571")
        .notes("as it is shown");
    one("n\n18.811428571\n18.81", is("18.81")).has("n", "18.81");
}

#[test]
fn a_search_finds_just_the_cells_that_show_its_text() {
    let mut random = fastrand::Rng::with_seed(7);
    let row = |_| {
        let word = ["Éclair", "tea 12", "", "TEA"][random.usize(..4)];
        let (month, hour) = (random.u8(1..13), random.u8(..24));
        let (whole, cents) = (random.i32(-3000..3000), random.i32(-200..20_000));
        format!(
            "\n{word},{whole},{},2024-{month:02}-12 {hour:02}:05:00,{hour}:20:00,{}",
            f64::from(cents) / 100.0,
            random.bool()
        )
    };
    let mut trial = whole(&format!(
        "word,whole,price,at,time,flag{}",
        String::from_iter((0..150).map(row))
    ));
    let cells = Vec::from_iter(
        shown(&mut trial)
            .iter()
            .map(|row| row.replace(',', "").to_lowercase()),
    );
    for text in [
        "tea", "éCL", "12", "-1", ".5", "0.0", "03-12 1", ":20", "tru", "zzz",
    ] {
        let spots = cells.iter().enumerate().flat_map(|(row, cells)| {
            let found = cells
                .split('|')
                .enumerate()
                .filter(|(_, cell)| cell.contains(&text.to_lowercase()));
            found.map(move |(column, _)| Spot { row, column })
        });
        let (expected, mut from) = (Vec::from_iter(spots), Spot::default());
        for (at, spot) in expected.iter().enumerate() {
            let found = Found {
                spot: *spot,
                number: at + 1,
                count: expected.len(),
            };
            assert_eq!(find(&mut trial, text, from, false), Some(found), "{text}");
            from = Spot {
                column: spot.column + 1,
                ..*spot
            };
        }
        let spot = |found: Option<Found>| found.map(|found| found.spot);
        assert_eq!(
            spot(find(&mut trial, text, from, false)),
            expected.first().copied()
        );
        assert_eq!(
            spot(find(&mut trial, text, Spot::default(), true)),
            expected.last().copied()
        );
    }
}

#[test]
fn a_selection_counts_totals_only_by_themselves() {
    let pivot = json!({"step": "pivot", "rows": ["shop"], "across": "kind", "summary": "sum", "value": "worth", "totals": "grand"});
    let mut trial = one(SALES, pivot);
    for (row, column, sum) in [(0, 0, "200"), (2, 1, "200"), (0, 3, "200"), (1, 2, "60")] {
        let cells = Rectangle {
            from: Spot { row, column },
            to: Spot { row: 9, column: 9 },
        };
        let question = Question::Selection {
            cell: "last".into(),
            cells,
        };
        let (Answer::Selected(selected), _) = trial.session.answer(question).unwrap() else {
            panic!()
        };
        assert_eq!(selected.figures.unwrap().0, sum);
    }
}

#[test]
fn the_mean_of_whole_numbers_keeps_its_fraction() {
    let mut trial = one(
        SALES,
        json!({"step": "pivot", "rows": ["shop"], "across": "kind"}),
    );
    let cells = Rectangle {
        from: Spot { row: 0, column: 1 },
        to: Spot { row: 0, column: 2 },
    };
    let question = Question::Selection {
        cell: "last".into(),
        cells,
    };
    let (Answer::Selected(selected), _) = trial.session.answer(question).unwrap() else {
        panic!()
    };
    assert_eq!(selected.figures, Some(("3".into(), "1.5".into())));
}

#[test]
fn copied_text_stays_text_and_in_its_cell() {
    let mut trial = whole("=a,n\n\"x\ty \"\"z\"\"\",0.30000000000000004\n@SUM(1),-2\n");
    let cells = Rectangle {
        from: Spot::default(),
        to: Spot { row: 1, column: 1 },
    };
    let (_, bytes) = trial
        .session
        .answer(Question::Copy {
            cell: "last".into(),
            cells,
            with_names: true,
        })
        .unwrap();
    assert_eq!(
        String::from_utf8(bytes.unwrap()).unwrap(),
        "'=a\tn\n\"x\ty \"\"z\"\"\"\t0.3\n'@SUM(1)\t-2"
    );
}

#[test]
fn arranging_columns_runs_nothing_again() {
    let mut trial = whole(SALES);
    let (before, key) = (trial.notebook.clone(), trial.result().key.clone());
    trial.notebook.cells[0]
        .settings
        .insert("view".into(), json!({"shop": {"pinned": true}}));
    trial.session.run(&trial.notebook);
    assert_eq!(
        (trial.notebook.changed_since(&before), &trial.result().key),
        (vec![], &key)
    );
}
