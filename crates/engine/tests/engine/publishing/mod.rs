//! Results for other people: styled charts, controls, the readers' view and the app.

mod apps;
mod controls;
mod readers;
mod styles;

use super::*;

const SALES: &str = "day,city,units,price
2024-01-05,Ely,1000,2
2024-01-20,Rye,3000,4
2024-02-03,Ely,5000,3
2024-02-11,Hay,2000,5
2024-03-09,Rye,8000,6
2024-03-30,Hay,1500,1";

/// As [`notebook`], in the newest format.
fn newest(steps: Json) -> Notebook {
    Notebook {
        format: 2,
        ..notebook(steps)
    }
}

fn run_newest(csv: &str, steps: Json) -> Session {
    let mut session = session_with(csv);
    session.run(&newest(steps));
    session
}

#[track_caller]
fn good<'a>(session: &'a Session, id: &str) -> &'a CellResult {
    let result = session.result(id).unwrap();
    assert_eq!(result.problem, None, "{id}");
    result
}
