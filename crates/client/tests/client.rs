//! The client, told what the workers do. Files and buffers are plain texts here.

use notebook::protocol::{Answer, Question, Reply, Request};
use notebook::result::CellResult;
use notebook::{Cell, MAP_FILES, Notebook, Problem, json};
use quern_client::{Change, Client, Command};

type Tested = Client<&'static str>;

fn notebook(count: usize) -> Notebook {
    let cells = vec![
        Cell::new("data", "source", json!({"file": "a.csv"})),
        Cell::new("top", "top", json!({"count": count})),
    ];
    Notebook {
        cells,
        ..Notebook::new("")
    }
}

/// At revision 1, which the worker has taken in.
fn opened() -> Tested {
    let mut client = Client::new(2);
    client.open(notebook(1), vec![("a.csv".into(), "bytes")], None);
    client.receive(
        Reply::Planned {
            revision: 1,
            cells: vec!["data".into(), "top".into()],
        },
        None,
    );
    client.take_commands();
    client
}

/// The commands that reach a worker or end in a result, in short.
fn done(client: &mut Tested) -> Vec<String> {
    let short = |command| {
        Some(match command {
            Command::Send(Request::AddFile { name }, _) => format!("file {name}"),
            Command::Send(Request::Run { stopped, .. }, _) => {
                stopped.iter().fold("run".to_owned(), |text, (cell, _)| {
                    format!("{text} without {cell}")
                })
            }
            Command::Send(Request::Trained { job, part }, bytes) => {
                format!("trained {job} {part} {}", bytes?)
            }
            Command::Answer(ticket, outcome) => format!("answer {ticket} {}", outcome.is_ok()),
            Command::Show(Change::Finished(cell, _)) => format!("finished {cell}"),
            Command::Show(Change::Problem(_)) => "problem".into(),
            Command::Send(..) | Command::Show(_) | Command::NoteWorking(_) => return None,
            other => format!("{other:?}"),
        })
    };
    client
        .take_commands()
        .into_iter()
        .filter_map(short)
        .collect()
}

fn finished(revision: u32, cell: &str, problem: Option<Problem>) -> Reply {
    Reply::Finished {
        revision,
        cell: cell.into(),
        result: CellResult {
            problem,
            ..CellResult::default()
        }
        .into(),
    }
}

fn train(job: u32, part: usize) -> Reply {
    Reply::Train {
        job,
        part,
        parts: 2,
        cell: "top".into(),
        doing: "Training".into(),
    }
}

#[test]
fn a_late_result_is_shown_only_if_the_next_plan_lets_it_stand() {
    let mut client = opened();
    client.edit(notebook(2));
    client.receive(finished(1, "data", None), None);
    client.receive(finished(1, "top", None), None);
    client.run();
    assert_eq!(done(&mut client), ["RunAfterPause", "run"]);
    assert!(!client.has_latest_edit());
    client.receive(
        Reply::Planned {
            revision: 3,
            cells: vec!["top".into()],
        },
        None,
    );
    assert_eq!(done(&mut client), ["finished data"]);
    assert!(client.has_latest_edit());
}

#[test]
fn only_stopping_the_running_cell_costs_the_worker() {
    let mut client = opened();
    client.receive(
        Reply::Working {
            cell: "data".into(),
        },
        None,
    );
    client.stop("top");
    assert_eq!(done(&mut client), ["run without top"]);
    client.stop("data");
    assert_eq!(
        done(&mut client),
        ["StartTables", "file a.csv", "run without data without top"]
    );
    client.retry("data");
    client.edit(notebook(2));
    client.run();
    assert_eq!(
        done(&mut client),
        ["run without top", "RunAfterPause", "run"]
    );
}

#[test]
fn a_crash_holds_its_cell_back_and_fails_the_open_questions() {
    let mut client = opened();
    let [first, _] = [Question::Memory, Question::Report].map(|question| client.ask(question));
    client.receive(
        Reply::Answer {
            ticket: first,
            answer: Answer::Size(0.0),
        },
        None,
    );
    client.receive(
        Reply::Working {
            cell: "data".into(),
        },
        None,
    );
    client.crashed("panic");
    let expected = [
        "answer 1 true",
        "StartTables",
        "answer 2 false",
        "file a.csv",
        "run without data",
    ];
    assert_eq!(done(&mut client), expected);
    client.supply("a.csv", "mended");
    client.run();
    assert_eq!(done(&mut client), ["file a.csv", "RunAfterPause", "run"]);
}

#[test]
fn a_worker_that_never_starts_is_given_up() {
    let mut client = opened();
    for _ in 0..2 {
        client.crashed("not found");
        assert_eq!(done(&mut client), ["StartTables", "file a.csv", "run"]);
    }
    client.crashed("not found");
    client.ask(Question::Memory);
    assert_eq!(
        done(&mut client),
        ["EndTables", "problem", "answer 1 false"]
    );
}

#[test]
fn another_notebook_gets_a_fresh_worker_and_only_its_own_files() {
    let mut client = opened();
    client.open(
        notebook(1),
        vec![("b.csv".into(), "")],
        Some(("top".into(), "too large".into())),
    );
    assert_eq!(
        done(&mut client),
        ["StartTables", "file b.csv", "run without top"]
    );
}

#[test]
fn trainers_are_reused_and_one_that_fails_or_is_not_wanted_ends_alone() {
    let mut client = opened();
    client.receive(train(1, 0), Some("a"));
    client.receive(train(1, 1), Some("b"));
    assert_eq!(
        done(&mut client),
        [
            "StartTrainer(0)",
            "Train(0, \"a\")",
            "StartTrainer(1)",
            "Train(1, \"b\")"
        ]
    );
    client.trainer_progressed(1, 0.5);
    let [Command::Show(Change::Progress(_, progress))] = &client.take_commands()[..] else {
        panic!()
    };
    assert_eq!(progress.share, Some(0.25));
    client.trainer_finished(0, "model");
    client.receive(train(2, 0), Some("c"));
    client.receive(Reply::Abandon { job: 1 }, None);
    client.trainer_finished(1, "too late");
    client.trainer_crashed(0, "no memory");
    let expected = [
        "trained 1 0 model",
        "Train(0, \"c\")",
        "EndTrainer(1)",
        "EndTrainer(0)",
        "run without top",
    ];
    assert_eq!(done(&mut client), expected);
}

#[test]
fn maps_are_fetched_once_for_all_the_cells_that_want_them() {
    let mut client = opened();
    let wanting = |client: &mut Tested, revision| {
        for cell in ["data", "top"] {
            client.receive(
                finished(revision, cell, Some(Problem::absent_file(MAP_FILES[0]))),
                None,
            );
        }
        assert_eq!(done(client), ["FetchMaps"]);
    };
    wanting(&mut client, 1);
    client.maps_fetched(Err(Problem::new("offline")));
    assert_eq!(done(&mut client), ["run without data without top"]);
    wanting(&mut client, 2);
    client.maps_fetched(Ok(vec![("map".into(), "")]));
    client.crashed("lost");
    assert_eq!(
        done(&mut client)
            .iter()
            .filter(|each| *each == "file map")
            .count(),
        2
    );
}
