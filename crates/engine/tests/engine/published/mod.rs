//! Files as systems publish them.

mod headers;
mod json;
mod mangled;
mod pages;
mod stacks;
mod text;
mod values;

use super::*;
use crate::trial::{Trial, kinds};

fn read(text: &str) -> Trial {
    read_as(2, text, json!({}))
}

fn read_as(format: u64, text: &str, settings: Json) -> Trial {
    read_files(format, &[("example.csv", text)], settings)
}

fn read_files(format: u64, files: &[(&str, &str)], settings: Json) -> Trial {
    let mut cell = Cell::new("last", "source", settings);
    cell.add_files(files.iter().map(|(name, _)| name.to_string()).collect());
    let mut session = Session::default();
    for (name, text) in files {
        session.add_file(name, Rc::new(text.as_bytes().to_vec()));
    }
    let notebook = Notebook {
        format,
        cells: vec![cell],
        ..Notebook::new("")
    };
    session.run(&notebook);
    Trial { session, notebook }
}

/// Each text reads as its table, whose rows are parted by ` / `. All that do not are told at once.
#[track_caller]
fn all_read(cases: &[(&str, &str)]) {
    let fault = |(given, expected): &(&str, &str)| {
        let mut trial = read(given);
        let found = match &trial.session.result("last").unwrap().problem {
            Some(problem) => problem.message.clone(),
            None => text(&trial.table("last")).replace('\n', " / "),
        };
        (found != *expected).then(|| format!("{given}\n  gives {found}\n  not   {expected}\n"))
    };
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_format_1_cell_keeps_its_reading_and_is_offered_the_better_one() {
    let cases = [
        (
            "a,b,\n,x,y\nk,1,2\nl,3,4",
            "a,b,column_3\n,x,y\nk,1,2\nl,3,4",
        ),
        ("t,v\ns,m\n1,2\n3,4", "t,v\ns,m\n1,2\n3,4"),
        ("# of rooms,city\nsix,Oslo\ntwo,Bonn", "six,Oslo\ntwo,Bonn"),
        ("a,b\n'x',1\n'y',2", "a,b\n'x',1\n'y',2"),
        ("a    b\nx y  1\nz    2", "a b\nx y  1\nz    2"),
        ("m,v\n1949-01,:\n1949-02,2", "m,v\n1949-01,:\n1949-02,2"),
        ("date\n20240128", "date\n20240128"),
        ("d\n6/17/47\n5/17/81", "d\n2047-06-17\n1981-05-17"),
        (r#"{"a":{"0":1,"1":2}}"#, "a.0,a.1\n1,2"),
        (r#"[["a"],["1"]]"#, "column_1\na\n1"),
    ];
    for (given, as_before) in cases {
        let (mut trial, better) = (
            read_as(1, given, json!({})),
            text(&read(given).table("last")),
        );
        assert_ne!(better, as_before);
        trial.gives(as_before).warns("as it first was");
        trial.accept("Read it so").gives(&better);
    }
    read_as(1, "a,b\nx,1\ny,2", json!({})).is_quiet();
}
