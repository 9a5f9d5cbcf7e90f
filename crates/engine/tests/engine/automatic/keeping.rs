use super::*;
use notebook::protocol::{Question, Reply, Request, TRAININGS};
use quern_engine::session::Payload;
use std::cell::RefCell;

/// Runs a notebook as the page does, with answers coming last first. Gives what was trained and
/// shown, in order.
fn drive(session: &mut Session, notebook: &Notebook, trainers: usize) -> Vec<String> {
    let (tasks, events) = (RefCell::new(vec![]), RefCell::new(vec![]));
    let emit = |reply: Reply, bytes: Option<Vec<u8>>| match reply {
        Reply::Train {
            job, part, doing, ..
        } => {
            tasks.borrow_mut().push((job, part, bytes.unwrap()));
            events.borrow_mut().push(doing);
        }
        Reply::Provisional { result, .. } => events.borrow_mut().push(result.summary[..11].into()),
        _ => {}
    };
    session.handle(
        Request::Run {
            revision: 1,
            notebook: notebook.to_json(),
            stopped: vec![],
            trainers,
        },
        Payload::None,
        &emit,
    );
    while session.advance(&emit) || !tasks.borrow().is_empty() {
        for (job, part, task) in tasks.take().into_iter().rev() {
            let answer = learn::task::run(&task, &mut |_| {});
            session.handle(
                Request::Trained { job, part },
                Payload::Bytes(answer),
                &emit,
            );
        }
    }
    let mut events = events.take();
    events.dedup();
    events
}

#[test]
fn it_shows_provisional_results_ends_alike_with_any_workers_and_trains_only_once() {
    let notebook = Notebook {
        format: 2,
        ..notebook(json!([{"step": "model", "target": "y"}]))
    };
    let mut first = session_with(customers(700));
    assert_eq!(
        drive(&mut first, &notebook, 1),
        [
            "Taking a first look",
            "Provisional",
            "Trying methods",
            "Provisional",
            "Training",
            "Judging"
        ]
    );
    let expected = numbers(&table(&mut first, "last"), "probability_yes");
    let stored = first.answer(Question::Trainings).unwrap().1.unwrap();
    assert_eq!(first.answer(Question::Trainings).unwrap().1, None);

    let mut damaged = stored.clone();
    damaged[100] ^= 1;
    for (trainings, trains) in [(stored, false), (damaged, true)] {
        let mut again = session_with(customers(700));
        again.add_file(TRAININGS, Rc::new(trainings));
        assert_eq!(!drive(&mut again, &notebook, 4).is_empty(), trains);
        assert_eq!(
            numbers(&table(&mut again, "last"), "probability_yes"),
            expected
        );
    }
}

fn orders(count: usize, seed: u64) -> String {
    let dice = &mut fastrand::Rng::with_seed(seed);
    rows("secret,on,size,shop,note,y", count, |row| {
        let (size, shop, mood) = (dice.u32(1..50), dice.usize(..3), dice.usize(..2));
        format!(
            "person{row},2024-{:02}-{:02},{},{},it was {} at till {},{}",
            dice.u32(1..=12),
            dice.u32(1..=28),
            if row % 9 == 0 {
                String::new()
            } else {
                size.to_string()
            },
            [" a", "b ", "c"][shop],
            ["poor", "fine"][mood],
            dice.u32(..99),
            size + 10 * (shop + mood) as u32 + dice.u32(..5),
        )
    })
}

fn trained(algorithm: &str, target: &str) -> (Trial, Vec<u8>) {
    let steps = json!([
        {"step": "trim", "columns": ["shop"]},
        {"step": "split"},
        {"step": "fill_missing", "columns": ["size"], "method": "mean"},
        {"step": "scale", "columns": ["size"]},
        {"step": "word_columns", "column": "note", "most": 3},
        {"id": "model", "step": "model", "target": target, "algorithm": algorithm, "trees": 5},
        {"id": "new", "step": "source", "file": "new.csv"},
        {"step": "predict", "model": "model"},
    ]);
    let mut trial = Trial::with_new_rows(2, &orders(120, 1), &orders(6, 2), steps);
    let (_, file) = trial
        .session
        .answer(Question::Model {
            cell: "model".into(),
        })
        .unwrap();
    (trial, file.unwrap())
}

fn scored_with(file: &[u8], csv: &str) -> Session {
    let mut session = session_with(csv);
    session.add_file("m", Rc::new(file.to_vec()));
    session.run(&Notebook {
        format: 2,
        ..notebook(json!([{"step": "predict", "from": "file", "file": "m"}]))
    });
    session
}

const METHODS: [(&str, &str); 7] = [
    ("auto", "y"),
    ("ridge", "y"),
    ("boosting", "y"),
    ("neighbours", "y"),
    ("svm", "y"),
    ("naive_bayes", "shop"),
    ("auto", "shop"),
];

#[test]
fn a_saved_model_scores_a_raw_table_as_its_notebook_does() {
    for (algorithm, target) in METHODS {
        let (mut trial, file) = trained(algorithm, target);
        let (theirs, ours) = (
            trial.table("last"),
            table(&mut scored_with(&file, &orders(6, 2)), "last"),
        );
        assert_eq!(text(&ours), text(&theirs), "{algorithm}");
        let last = &theirs.columns.last().unwrap().name;
        assert_eq!(numbers(&ours, last), numbers(&theirs, last));

        let mut plain = vec![];
        std::io::Read::read_to_end(&mut flate2::read::GzDecoder::new(&file[22..]), &mut plain)
            .unwrap();
        let plain = String::from_utf8_lossy(&plain);
        assert!(!plain.contains("person1"), "{algorithm} keeps its rows");
        // A named method takes each note as a category.
        assert!(algorithm != "auto" || !plain.contains("at till"));
    }
}

/// The samples are never written again: a later Quern must read them as they are.
#[test]
fn frozen_models_give_their_predictions() {
    let csv = String::from_utf8(project_file("tests/formats/models/1/rows.csv")).unwrap();
    for (algorithm, target) in METHODS {
        let sample = |end: &str| {
            project_file(&format!(
                "tests/formats/models/1/{algorithm}_{target}.{end}"
            ))
        };
        let scored = text(&table(
            &mut scored_with(&sample("quern-model"), &csv),
            "last",
        ));
        assert_eq!(scored, String::from_utf8(sample("csv")).unwrap());
    }
}

#[test]
fn a_damaged_or_newer_file_is_refused() {
    let (_, file) = trained("ridge", "y");
    let said = |bytes: &[u8]| {
        scored_with(bytes, &orders(6, 2))
            .result("last")
            .unwrap()
            .problem
            .clone()
            .unwrap()
            .message
    };
    let dice = &mut fastrand::Rng::with_seed(9);
    for _ in 0..40 {
        let (mut flipped, at) = (file.clone(), dice.usize(32..file.len() - 9));
        flipped[at] ^= 1 << dice.u8(..8);
        assert!(said(&flipped).contains("is damaged") && said(&file[..at]).contains("is damaged"));
    }
    assert!(said(b"a,b\n1,2").contains("is not a Quern model"));
    assert!(said(&[b"Quern model, format 7", &file[21..]].concat()).contains("from a newer Quern"));
}
