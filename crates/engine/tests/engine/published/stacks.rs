use super::*;

fn stack(first: &str, second: &str) -> Trial {
    read_files(2, &[("a.csv", first), ("b.csv", second)], json!({}))
}

#[test]
fn columns_match_by_name_and_differences_are_told() {
    stack("x,y\n1,p", "y,x\nq,2.5")
        .gives("x,y,file\n1,p,a.csv\n2.5,q,b.csv")
        .is_quiet();
    stack("Unit Price,file\n1,p", "unit_price,z\n2,q")
        .gives("Unit Price,file,z,file_2\n1,p,,a.csv\n2,,q,b.csv")
        .notes("Matched “unit_price” with “Unit Price”")
        .warns("no column z in a.csv")
        .warns("no column file in b.csv");
    stack("x\n1\n\n2", "[{\"x\": 3}]")
        .has("x", "1|2|3")
        .notes("a.csv: 1 blank row");
}

#[test]
fn types_are_settled_over_all_files() {
    stack("d\n01/02/2024", "d\n13/02/2024")
        .has("d", "2024-02-01|2024-02-13")
        .is_quiet();
    stack("code\n12", "code\n007").has("code", "12|007");
    stack("d\n02/13/2024", "d\n13/02/2024")
        .has("d", "2024-02-13|2024-02-13")
        .warns("different ways");
    stack("n,t\n1.5,a", "n;t\n2,5;b").has("n", "1.5|2.5");
}

#[test]
fn a_file_that_comes_later_is_asked_for_and_then_followed() {
    let mut trial = stack("x\n1", "x\n2");
    trial.notebook.cells[0].add_files(vec!["c.csv".into()]);
    trial.notebook.cells[0].id = "data".into();
    trial.notebook.insert(
        1,
        Cell::new(
            "last",
            "sql",
            json!({"query": "SELECT sum(x) AS s FROM input"}),
        ),
    );
    trial.session.run(&trial.notebook);
    let problem = trial
        .session
        .result("data")
        .unwrap()
        .problem
        .clone()
        .unwrap();
    assert!(problem.message.contains("c.csv"), "{problem}");
    for (text, sum) in [("x\n4", "7"), ("x\n5", "8")] {
        trial
            .session
            .add_file("c.csv", Rc::new(text.as_bytes().to_vec()));
        trial.session.run(&trial.notebook);
        trial.has("s", sum);
    }
}
