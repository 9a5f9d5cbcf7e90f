//! The jobs, as Quern's steps do them.

use crate::data::Data;
use notebook::expr::{Assignment, Expr};
use notebook::functions::Function;
use notebook::steps::{Statistic, Window};
use notebook::{Cell, Kind, json};
use recipe::fitted::Assign;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::ops::join::Pairs;
use table::ops::order::{Key, order};
use table::parse::convert::{Style, converted};
use table::{Column, Table};

pub fn table(data: &Data) -> Table {
    Table::new(vec![
        Column::of_labels(&data.town).named("town"),
        Column::of_numbers(data.amount.clone()).named("amount"),
        Column::of_labels(&data.written).named("written"),
        Column::of_wholes(
            Kind::Date,
            data.days.iter().map(|days| i64::from(*days)).collect(),
        )
        .named("day"),
        Column::of_numbers(data.ended.clone()).named("ended"),
    ])
}

pub fn run(job: &str, table: &Table) -> f64 {
    let column = |name: &str| table.column(name).expect("the table has it");
    let made = |step: Assign| {
        step.columns(table)
            .expect("the step suits the table")
            .remove(0)
    };
    let call = |function: Function, name: &str| {
        let formula = function.of([Expr::column(name)]).into();
        made(Assign::Formulas(vec![Assignment {
            name: "made".into(),
            formula,
        }]))
    };
    let moving_mean = |name: &str, span: usize| {
        let cell = Cell::new(
            "",
            "window",
            json!({"function": "moving_mean", "columns": [name], "span": span}),
        );
        let step = Window::from_settings(&cell.settings).expect("the settings are good");
        made(Assign::Window {
            step: step.into(),
            naturally: true,
        })
    };
    let last = |column: Column| column.get(column.len() - 1).to_string();
    let number = |column: Column| last(column).parse().expect("it is a number");
    let cast = |name: &str, to: Kind| {
        converted(column(name), to, Style::default(), false).expect("it converts")
    };
    match job {
        "text to numbers" => number(cast("written", Kind::Number)),
        "numbers to text" => number(cast("amount", Kind::Text)),
        "upper case, few values" => last(call(Function::Upper, "town")).len() as f64,
        "upper case, all different" => last(call(Function::Upper, "written")).len() as f64,
        "year of a date" => number(call(Function::Year, "day")),
        "moving mean of 7" => number(moving_mean("amount", 7)),
        "moving mean of 365" => number(moving_mean("amount", 365)),
        "moving mean of seven zeros" => number(moving_mean("ended", 7)),
        "sum by group" => {
            let groups = Groups::of(&[column("town")], table.rows);
            Aggregate::new(Statistic::Sum, Some(column("amount")))
                .of(&groups)
                .expect("they are numbers")
                .len() as f64
        }
        "sort" => number(
            column("amount")
                .take(order(&[Key::ascending(column("amount"))], table.rows))
                .dense(),
        ),
        "join" => {
            let groups = Groups::of(&[column("town")], table.rows);
            let towns = groups.keys(&[column("town")]).remove(0);
            let sizes = (table.rows, towns.len());
            Pairs::matching(&[(column("town").clone(), towns)], sizes, 1)
                .expect("the keys suit")
                .left
                .len() as f64
        }
        _ => unreachable!("there is no job “{job}”"),
    }
}
