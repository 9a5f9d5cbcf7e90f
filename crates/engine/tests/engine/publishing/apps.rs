use super::*;
use base64::Engine;
use notebook::protocol::{APP_NOTEBOOK, Answer, Question, Reply, Request, SITE};
use quern_engine::session::Payload;
use std::collections::BTreeMap;
use std::io::Read;

struct App {
    told: String,
    assets: Vec<String>,
    files: BTreeMap<String, Vec<u8>>,
}

impl App {
    fn of(csv: &str, steps: Json, is_trimmed: bool) -> Self {
        let mut session = run_newest(csv, steps);
        let Answer::AppContents { data, assets } = session
            .answer(Question::AppContents { is_trimmed })
            .unwrap()
            .0
        else {
            panic!()
        };
        for name in &assets {
            session.add_file(&format!("{SITE}{name}"), Rc::new(vec![]));
        }
        let page = String::from_utf8(
            session
                .answer(Question::App { is_trimmed })
                .unwrap()
                .1
                .unwrap(),
        )
        .unwrap();
        let file = |element: &str| {
            let (name, rest) = element.split_once("\">").unwrap();
            let packed = base64::engine::general_purpose::STANDARD
                .decode(rest.split('<').next().unwrap())
                .unwrap();
            let mut bytes = vec![];
            flate2::read::GzDecoder::new(&packed[..])
                .read_to_end(&mut bytes)
                .unwrap();
            (name.to_owned(), bytes)
        };
        Self {
            told: data.join(" "),
            assets,
            files: page.split("data-name=\"").skip(1).map(file).collect(),
        }
    }

    fn holds(&self, text: &str) -> bool {
        self.files
            .values()
            .any(|bytes| String::from_utf8_lossy(bytes).contains(text))
    }

    /// Runs it with a control set. It must not need to train.
    fn opened(&self, name: &str, value: &str) -> Session {
        let mut notebook =
            Notebook::from_json(str::from_utf8(&self.files[APP_NOTEBOOK]).unwrap()).unwrap();
        notebook.set_control(name, &[value]).unwrap();
        let mut session = Session::default();
        for (name, bytes) in &self.files {
            session.add_file(name, Rc::new(bytes.clone()));
        }
        let emit =
            |reply: Reply, _| assert!(!matches!(reply, Reply::Train { .. }), "it trains again");
        session.handle(
            Request::Run {
                revision: 1,
                notebook: notebook.to_json(),
                stopped: vec![],
                trainers: 1,
            },
            Payload::None,
            &emit,
        );
        while session.advance(&emit) {}
        session
    }
}

const STAFF: &str = "name,team,site,pay,bonus
Quillon,red,Ely,10,1
Zephyrine,red,Rye,20,2
Ottoline,blue,Rye,40,3
Barnaby,covert,Skye,80,4";

fn pay_by_team() -> Json {
    json!([
        {"step": "formula", "name": "all", "formula": "pay + bonus"},
        {"step": "filter", "conditions": [{"column": "pay", "test": "below", "value": "50"}]},
        {"id": "site", "step": "control", "column": "site"},
        {"step": "filter", "conditions": [{"column": "site", "follows": {"value": "site"}}]},
        {"id": "private", "step": "value_counts", "columns": ["name"], "unreported": true},
        {"step": "chart", "x": "team", "y": "all", "summary": "sum"},
    ])
}

#[test]
fn an_app_holds_only_the_rows_columns_and_parts_that_its_results_need() {
    let app = App::of(STAFF, pay_by_team(), true);
    assert_eq!(
        app.told,
        "3 rows from example.csv, with 3 columns: team, site and all."
    );
    for secret in ["Zephyrine", "covert", "Skye", "private"] {
        assert!(!app.holds(secret), "{secret}");
    }
    assert!(!app.assets.iter().any(|name| name.starts_with("tables-")));
    let mut session = app.opened("site", "Rye");
    assert_eq!(
        text(&table(&mut session, "last")),
        "team,Sum of all\nblue,43\nred,22"
    );
    assert_eq!(session.notebook().tiles().len(), 1);
    assert_eq!(
        session.notebook().method(&|_| None)[2].heading,
        "Keep rows where pay < 50"
    );
}

#[test]
fn an_untrimmed_app_holds_the_whole_table() {
    let app = App::of(STAFF, pay_by_team(), false);
    assert!(
        app.told
            .starts_with("4 rows from example.csv, with 5 columns")
            && app.holds("Skye")
    );
    assert!(app.assets.contains(&"tables-sql.js".into()));
    assert_eq!(
        text(&table(&mut app.opened("site", "Ely"), "last")),
        "team,Sum of all\nred,11"
    );
}

#[test]
fn a_what_if_works_through_its_preparation_without_training_again() {
    let rows = String::from_iter(
        (0..80).map(|n| format!("\nperson{n},{},{}", n * 7 % 31, 6 * (n * 7 % 31) + 5)),
    );
    let app = App::of(
        &format!("who,x,y{rows}"),
        json!([
            {"step": "formula", "name": "twice", "formula": "x * 2"},
            {"id": "model", "step": "model", "target": "y", "features": ["twice"], "algorithm": "least_squares"},
            {"id": "x", "step": "control", "kind": "slider"},
            {"step": "what_if", "model": "model", "values": [{"column": "x", "follows": {"value": "x"}}]},
        ]),
        true,
    );
    assert!(!app.holds("person7"), "{}", app.told);
    assert!(
        good(&app.opened("x", "10"), "last")
            .summary
            .starts_with("Predicted: 65")
    );
}

#[test]
fn more_stays_in_where_less_would_change_a_result() {
    let app = App::of(
        "a,b\n1,1\n1,2",
        json!([
            {"id": "k", "step": "control", "kind": "slider"},
            {"step": "sql", "query": "SELECT count(*) + :k AS n FROM (SELECT DISTINCT * FROM input)"},
        ]),
        true,
    );
    assert_eq!(text(&table(&mut app.opened("k", "0"), "last")), "n\n2");
}
