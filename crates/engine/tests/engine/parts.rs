//! Parts that arrive late, or crash, as they can in a browser.

use super::*;
use ::parts::{Host, Part, Queue, Readiness, Remote, serve};
use files::BinaryFormat;
use notebook::protocol::{Answer, Question, Reply, Request, TableFormat};
use quern_engine::session::Payload;
use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};

#[derive(Default)]
struct Pieces(VecDeque<Vec<u8>>);

impl Queue for Pieces {
    fn push(&mut self, piece: &[u8]) {
        self.0.push_back(piece.into());
    }

    fn pop(&mut self) -> Vec<u8> {
        self.0.pop_front().unwrap()
    }
}

#[derive(Clone, Default)]
struct Network {
    asked: Rc<RefCell<HashMap<Part, Readiness>>>,
    crashes: bool,
}

impl Host for Network {
    type Queue = Pieces;

    fn prepare(&self, part: Part) -> Readiness {
        *self
            .asked
            .borrow_mut()
            .entry(part)
            .or_insert(Readiness::Coming)
    }

    fn call(&self, part: Part, queue: &mut Pieces, progress: &dyn Fn(f64)) -> Result<(), String> {
        match part {
            _ if self.crashes => return Err("on purpose".into()),
            Part::Format(BinaryFormat::Workbook) => serve::workbook(queue, progress),
            Part::Format(_) => serve::typed(queue, progress),
            Part::Encodings => serve::encodings(queue),
            Part::Parser => serve::parser(queue),
            Part::Training => serve::training(queue),
            Part::Exporters => serve::exporters(queue),
        }
        Ok(())
    }
}

impl Network {
    fn session(&self) -> Session {
        let mut session = Session::with_parts(Box::new(Remote::new(self.clone())), usize::MAX);
        for (name, bytes) in supplied() {
            session.add_file(name, Rc::new(bytes));
        }
        session
    }

    /// Settles every part that has been asked for, and gives the answers that were waiting.
    fn settle(
        &self,
        session: &mut Session,
        readiness: Readiness,
    ) -> Vec<(Answer, Option<Vec<u8>>)> {
        for state in self.asked.borrow_mut().values_mut() {
            *state = readiness;
        }
        let answers = RefCell::new(vec![]);
        let emit = |reply, bytes| {
            if let Reply::Answer { answer, .. } = reply {
                answers.borrow_mut().push((answer, bytes));
            }
        };
        session.part_settled(&emit);
        while session.advance(&emit) {}
        answers.take()
    }
}

fn supplied() -> [(&'static str, Vec<u8>); 3] {
    [
        ("example.csv", "n,t\n1,é\n,b".into()),
        ("a.parquet", project_file("tests/files/zstd.parquet")),
        ("a.ods", project_file("tests/files/open.ods")),
    ]
}

fn mixed() -> Notebook {
    notebook(json!([
        {"id": "picked", "step": "filter", "conditions": [{"column": "n", "test": "missing"}]},
        {"id": "typed", "step": "formula", "name": "m", "formula": "upper(t)"},
        {"id": "parquet", "step": "source", "file": "a.parquet"},
        {"id": "sheet", "step": "source", "file": "a.ods"},
        {"id": "no_sheet", "step": "source", "file": "a.ods", "sheet": "absent"},
        {"id": "query", "step": "sql", "input": "data", "query": "SELECT count(*) FROM input"},
    ]))
}

#[test]
fn cells_and_questions_wait_for_their_part_and_then_give_the_same() {
    let (network, mut linked) = (Network::default(), Session::default());
    for (name, bytes) in supplied() {
        linked.add_file(name, Rc::new(bytes));
    }
    linked.run(&mixed());
    let mut remote = network.session();
    remote.run(&mixed());
    let finished = mixed()
        .cells
        .into_iter()
        .map(|cell| cell.id)
        .filter(|id| remote.result(id).is_some());
    assert_eq!(finished.collect::<Vec<_>>(), ["data", "picked"]);
    network.settle(&mut remote, Readiness::Ready);
    for Cell { id, .. } in mixed().cells {
        assert_eq!(
            json!(remote.result(&id).unwrap()),
            json!(linked.result(&id).unwrap()),
            "{id}"
        );
    }
    for id in ["parquet", "sheet"] {
        assert_eq!(text(&table(&mut remote, id)), text(&table(&mut linked, id)));
    }

    let questions = [Question::Report, Question::Spark { jupyter: false }];
    for question in questions.clone() {
        remote.handle(
            Request::Ask {
                ticket: 0,
                question,
            },
            Payload::None,
            &|_, _| panic!("too early"),
        );
    }
    let answers: Vec<_> = network
        .settle(&mut remote, Readiness::Ready)
        .into_iter()
        .map(|(_, bytes)| bytes)
        .collect();
    assert_eq!(
        answers,
        questions.map(|question| linked.answer(question).unwrap().1)
    );
    let download = Question::Download {
        cell: "data".into(),
        format: TableFormat::Parquet,
    };
    assert_eq!(
        remote.answer(download.clone()).unwrap().1,
        linked.answer(download).unwrap().1
    );
}

#[test]
fn a_part_that_crashes_or_cannot_be_fetched_fails_only_its_own_cells() {
    for (crashes, readiness, expected) in [
        (true, Readiness::Ready, "on purpose"),
        (false, Readiness::Unreachable, "Check the connection"),
    ] {
        let network = Network {
            crashes,
            ..Network::default()
        };
        let mut session = network.session();
        session.run(&mixed());
        network.settle(&mut session, readiness);
        for id in ["typed", "parquet", "sheet"] {
            let problem = session.result(id).unwrap().problem.as_ref().unwrap();
            assert!(problem.message.contains(expected), "{problem}");
        }
        assert_eq!(text(&table(&mut session, "picked")), "n,t\n,b");
    }
}

#[test]
fn a_model_that_was_let_go_is_trained_again_in_its_part() {
    let network = Network::default();
    let mut session = Session::with_parts(Box::new(Remote::new(network.clone())), 0);
    session.add_file(
        "example.csv",
        Rc::new(b"x,y\n1,2\n2,4\n3,7\n4,8\n5,9\n6,13".to_vec()),
    );
    let model = |id: &str| json!({"id": id, "step": "model", "target": "y", "trees": id.len()});
    session.run(&notebook(json!([model("first"), model("second")])));
    assert!(
        session
            .output("first")
            .err()
            .unwrap()
            .message
            .contains("on its way")
    );
    network.settle(&mut session, Readiness::Ready);
    assert_eq!(
        table(&mut session, "first")
            .column("predicted")
            .unwrap()
            .missing_count(),
        0
    );
}
