//! What is suggested under a table that has just been read.

use super::*;
use notebook::result::{Action, Tone};
use trial::Trial;

fn offers(trial: &Trial) -> Vec<Action> {
    let notes = trial.session.result("data").unwrap().notes.iter();
    let suggested = notes.filter(|note| note.tone == Tone::Suggestion);
    suggested.filter_map(|note| note.action.clone()).collect()
}

/// But for the last, which is always the check of quality.
fn labels(csv: &str) -> Vec<String> {
    let mut all = offers(&Trial::new(csv, json!([])));
    assert_eq!(all.pop().unwrap().step, "profile");
    all.into_iter().map(|action| action.label).collect()
}

fn rows(header: &str, count: usize, row: impl Fn(usize) -> String) -> String {
    let lines = [header.to_owned()].into_iter().chain((0..count).map(row));
    lines.collect::<Vec<_>>().join("\n")
}

/// Each of four months has 25 orders of 2 × 1.5.
fn orders(more: &str, cell: &str) -> String {
    rows(&format!("day,product,qty,unit price{more}"), 100, |n| {
        let (product, price) = [("tea", "2,1.5"), ("rice", "1,3")][n % 7 / 4];
        format!("2025-0{}-1{},{product},{price}{cell}", 1 + n / 25, n % 3)
    })
}

#[test]
fn sales_by_month_come_from_the_quantity_and_the_price_of_the_cleaned_rows() {
    let first_three = json!([{"step": "top", "count": 90}]);
    let mut trial = Trial::new(&orders("", ""), first_three);
    let action = offers(&trial).remove(0);
    assert_eq!(action.label, "Sales by month");
    let chart = trial.notebook.add_steps(0, action.steps());
    trial.session.run(&trial.notebook);
    assert_eq!(
        text(&trial.table("group")),
        "day,Sales\n2025-01-01,75\n2025-02-01,75\n2025-03-01,75\n2025-04-01,45"
    );
    assert_eq!(trial.table(&chart).rows, 4);
}

#[test]
fn beside_another_file_the_steps_read_their_own() {
    let other = json!([{"step": "source", "file": "new.csv"}]);
    let mut trial = Trial::with_new_rows(2, &orders("", ""), "a\n1", other);
    let action = offers(&trial).remove(0);
    trial.notebook.add_steps(0, action.steps());
    trial.session.run(&trial.notebook);
    assert_eq!(trial.table("group").rows, 4);
}

#[test]
fn a_total_that_is_there_is_not_worked_out_again() {
    let csv = rows("day,qty,price,total", 100, |n| {
        format!("2025-0{}-1{},2,{n},{}", 1 + n / 25, n % 3, 2 * n - n % 2)
    });
    assert_eq!(labels(&csv)[0], "Add up total by month");
}

#[test]
fn prices_and_temperatures_are_never_added_up() {
    for name in ["unit price", "temp"] {
        let csv = rows(&format!("day,{name}"), 100, |n| {
            format!("2025-0{}-1{},{n}.5", 1 + n / 25, n % 3)
        });
        assert_eq!(labels(&csv)[0], "Count rows by month");
    }
}

#[test]
fn the_span_of_a_long_sorted_file_is_seen() {
    let csv = rows("day,kind", 90_000, |n| {
        format!("2025-0{}-01,a", 1 + n / 10_000)
    });
    assert_eq!(labels(&csv)[0], "Count rows by month");
}

#[test]
fn copies_are_offered_for_removal_only_if_an_id_then_names_each_row() {
    let removes = |csv: &str| labels(csv).iter().any(|label| label.starts_with("Remove"));
    let listed = |order: fn(usize) -> usize| {
        let own = rows("order,item", 200, |n| format!("A{},x{}", order(n), n % 3));
        own + "\nA0,x0"
    };
    assert!(removes(&listed(|n| n)));
    // One order has two items, so another may have the same one twice.
    assert!(!removes(&listed(|n| n - usize::from(n == 101))));
    assert!(!removes(&orders(",size", ",3")));
}

#[test]
fn odd_tables_get_only_steps_that_run() {
    let wide = rows(
        &Vec::from_iter((1900..2020).map(|year| year.to_string())).join(","),
        0,
        |_| String::new(),
    );
    let wide = format!(
        "town,{wide}\nEly{}\nRye{}",
        ",1.5".repeat(120),
        ",2.5".repeat(120)
    );
    let taken = orders(",Rows", ",x");
    let lone = [
        "a",
        "a\n1",
        "a,b\n,\n,",
        "day,n\n2025-01-01,1\n2025-01-02,",
        "y\n1\n2\n3",
    ];
    for csv in lone.into_iter().chain([&*wide, &*taken]) {
        for action in offers(&Trial::new(csv, json!([]))) {
            let mut trial = Trial::new(csv, json!([]));
            let last = trial.notebook.add_steps(0, action.steps());
            trial.session.run(&trial.notebook);
            let result = trial.session.result(&last).unwrap();
            assert_eq!(result.status, Status::Ok, "{}: {csv}", action.label);
        }
    }
    assert_eq!(labels(&wide), ["Turn the years into rows"]);
}

#[test]
fn a_code_for_missing_is_never_added_up_and_is_mended_once() {
    let mut trial = Trial::new(&(orders("", "") + "\n2025-01-10,tea,-999,1.5"), json!([]));
    let [mend, sales, ..] = &offers(&trial)[..] else {
        panic!("there are two offers");
    };
    assert_eq!(mend.label, "Treat -999 as missing");
    for taken in [vec![sales], vec![mend, sales]] {
        trial.notebook.cells.truncate(1);
        for action in taken {
            trial.notebook.add_steps(0, action.steps());
        }
        trial.session.run(&trial.notebook);
        assert_eq!(trial.notebook.cells.len(), 5);
        assert!(text(&trial.table("group")).contains("2025-01-01,75\n"));
    }
}

#[test]
fn one_order_a_day_with_a_discount_is_still_sales() {
    let csv = rows("day,qty,price,discount amount", 100, |n| {
        format!("2025-0{}-{:02},{},{n}.5,{n}", 1 + n / 25, 1 + n % 25, n % 4)
    });
    assert_eq!(labels(&csv)[0], "Sales by month");
}
