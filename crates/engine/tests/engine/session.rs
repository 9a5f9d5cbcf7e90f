//! The protocol, with the page's part played in this process.

use super::*;
use notebook::problem::Cause;
use notebook::protocol::{Answer, Question, Reply, Request};
use quern_engine::session::Payload;

/// The cells that had to be worked on.
fn rerun(session: &mut Session, notebook: &Notebook, stopped: &[&str]) -> Vec<String> {
    let finished = std::cell::RefCell::new(vec![]);
    let emit = |reply: Reply, _| {
        finished
            .borrow_mut()
            .extend(if let Reply::Finished { cell, .. } = reply {
                Some(cell)
            } else {
                None
            })
    };
    let stopped = stopped
        .iter()
        .map(|id| ((*id).into(), "Stopped.".into()))
        .collect();
    session.handle(
        Request::Run {
            revision: 1,
            notebook: notebook.to_json(),
            stopped,
            trainers: 1,
        },
        Payload::None,
        &emit,
    );
    while session.advance(&emit) {}
    finished.take()
}

fn chain() -> Notebook {
    notebook(
        json!([{"id": "sum", "step": "describe"}, {"id": "top", "step": "top", "count": 2}, {"id": "note", "step": "text"}, {"step": "describe"}]),
    )
}

#[test]
fn an_edit_reruns_only_its_dependants_and_the_page_expects_the_same() {
    let (mut session, before) = (session_with("n\n1\n2\n3"), chain());
    assert_eq!(rerun(&mut session, &before, &[]).len(), 5);
    let mut after = before.clone();
    after.cells[2].settings.insert("count".into(), json!(1));
    after.cells[1].title = "Only a title".into();
    assert_eq!(rerun(&mut session, &after, &[]), ["top", "last"]);
    assert_eq!(after.changed_since(&before), ["top", "last"]);
}

#[test]
fn a_cell_that_is_off_hands_on_its_input() {
    check(
        "n\n1\n2",
        json!([{"id": "top", "step": "top", "count": 1, "off": true}, {"step": "sort", "input": "top", "keys": [{"column": "n"}]}]),
        "n\n1\n2",
    );
}

#[test]
fn a_stopped_cell_blocks_its_dependants_until_it_is_retried() {
    let mut session = session_with("n\n1");
    rerun(&mut session, &chain(), &["top"]);
    assert_eq!(
        ["sum", "top", "last"].map(|id| session.result(id).unwrap().status),
        [Status::Ok, Status::Error, Status::Blocked]
    );
    assert_eq!(rerun(&mut session, &chain(), &[]), ["top", "last"]);
    assert_eq!(session.result("last").unwrap().status, Status::Ok);
}

#[test]
fn an_absent_file_is_asked_for_and_a_replaced_one_is_compared() {
    let mut session = Session::default();
    session.run(&chain());
    assert_eq!(
        session
            .result("data")
            .unwrap()
            .problem
            .as_ref()
            .unwrap()
            .cause,
        Cause::AbsentFile("example.csv".into())
    );
    for csv in ["a,b,n\n1,2,3", "n,b,c\n1,2.5,3"] {
        session.add_file("example.csv", Rc::new(csv.as_bytes().to_vec()));
        session.run(&chain());
    }
    assert_noted(
        session.result("data").unwrap(),
        "Gone: a. New: c. Changed type: b (integer to number).",
    );
}

#[test]
fn evicted_tables_are_made_again() {
    let adds: Json = (0..12)
        .map(|_| json!({"step": "formula", "name": "n", "formula": "n + 1"}))
        .collect();
    let mut session = Session::with_budget(1);
    session.add_file(
        "example.csv",
        Rc::new(format!("n{}", "\n0".repeat(1000)).into_bytes()),
    );
    session.run(&notebook(adds));
    let Ok((Answer::Size(bytes), _)) = session.answer(Question::Memory) else {
        panic!()
    };
    assert!(bytes < 6.0 * 8000.0, "{bytes} bytes are held");
    assert_eq!(
        ["step2", "last"].map(|id| table(&mut session, id).columns[0].wholes()[0]),
        [3, 12]
    );
}

#[test]
fn a_window_is_cut_to_the_table() {
    let answer = run("a,b\n1,x\n2,\n3,z", json!([])).answer(Question::Window {
        cell: "data".into(),
        rows: (1, 9),
        columns: (1, 9),
    });
    let Ok((Answer::Window(window), _)) = answer else {
        panic!()
    };
    assert_eq!(
        (
            window.columns.len(),
            &window.columns[0].values[..],
            window.columns[0].glance.missing
        ),
        (1, &[None, Some("z".into())][..], 1)
    );
}

#[test]
fn a_report_keeps_markup_inert_and_leaves_cells_out() {
    let markup = "<script>alert(1)</script><img src=x onerror=alert(1)>";
    let steps = json!([{"step": "text", "text": format!("{markup}\n\n![x](https://example.com/x.png) [x](javascript:alert(1))")}, {"step": "chart", "x": markup, "title": markup}, {"step": "describe", "title": "Secret", "unreported": true}]);
    let html = String::from_utf8(
        run(&format!("{markup},n\n{markup}!,1"), steps)
            .answer(Question::Report)
            .unwrap()
            .1
            .unwrap(),
    )
    .unwrap();
    assert!(html.contains("<svg") && html.matches("&lt;script&gt;").count() > 3);
    ["<script", "<img", "javascript:", "example.com", "Secret"]
        .iter()
        .for_each(|text| assert!(!html.contains(text), "{text}"));
}
