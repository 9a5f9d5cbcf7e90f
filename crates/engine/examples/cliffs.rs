//! Runs every step's example, with each of its choices, on ten times the rows and ten times the
//! columns, and prints those whose time or memory grows by much more. Steps can be named.

use notebook::steps::{SPECS, Spec};
use notebook::{Json, MAP_FILES, Settings, json};
use peak_alloc::PeakAlloc;
use quern_engine::{Session, Table, Value};
use std::rc::Rc;
use std::time::Instant;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

/// A sort that falls out of the processor's cache grows by about 20 times.
const STEEP: f64 = 30.0;
/// Less than these is not noticed, however it grew.
const NOTICED: Cost = Cost {
    seconds: 0.5,
    megabytes: 100.0,
};
/// A run that takes longer than this is printed, and not tried at ten times the size.
const SLOW_SECONDS: f64 = 2.0;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

#[derive(Clone, Copy)]
struct Shape {
    rows: usize,
    /// The example's columns are copied until there are this many.
    columns: usize,
    /// One row in ten has texts that no other has.
    has_rare_texts: bool,
}

impl Shape {
    const fn new(rows: usize, columns: usize, has_rare_texts: bool) -> Self {
        Self {
            rows,
            columns,
            has_rare_texts,
        }
    }
}

const GROWTHS: [(&str, [Shape; 2]); 3] = [
    (
        "rows",
        [
            Shape::new(100_000, 0, false),
            Shape::new(1_000_000, 0, false),
        ],
    ),
    (
        "rows and texts",
        [Shape::new(100_000, 0, true), Shape::new(1_000_000, 0, true)],
    ),
    (
        "columns",
        [Shape::new(2000, 100, false), Shape::new(2000, 1000, false)],
    ),
];

fn session_with(csv: Vec<u8>) -> Session {
    let mut session = Session::default();
    session.add_file("example.csv", Rc::new(csv));
    for name in MAP_FILES {
        let map = std::fs::read(format!("crates/cli/{name}")).expect("it runs in the project");
        session.add_file(name, Rc::new(map));
    }
    session
}

/// A value that is like one of the example's.
fn varied(value: Value, row: usize, shape: Shape, dice: &mut fastrand::Rng) -> String {
    match value {
        Value::Integer(whole) if whole > 9 => (whole + dice.i64(0..=row as i64 / 10)).to_string(),
        Value::Number(number) => format!("{:.5}", number + dice.f64()),
        Value::Text(text) if shape.has_rare_texts && row % 10 == 9 => {
            let more = String::from_iter((0..6).map(|_| dice.lowercase()));
            format!("\"{} {more}\"", text.replace('"', ""))
        }
        Value::Text(text) => format!("\"{}\"", text.replace('"', "")),
        other => other.to_string(),
    }
}

/// The example as a larger file, and the names of its columns. A copy of `x` is `x #1`.
fn grown(example: &Table, shape: Shape) -> (Vec<u8>, Vec<String>) {
    let (width, mut dice) = (example.columns.len(), fastrand::Rng::with_seed(1));
    let names = Vec::from_iter((0..shape.columns.max(width)).map(|at| {
        let name = &example.columns[at % width].name;
        match at / width {
            0 => name.to_string(),
            copy => format!("{name} #{copy}"),
        }
    }));
    let mut csv = names.join(",");
    for row in 0..shape.rows {
        for at in 0..names.len() {
            let from = if at < width { row } else { dice.usize(..) };
            let value = example.columns[at % width].get(from % example.rows);
            csv.push(if at == 0 { '\n' } else { ',' });
            csv += &varied(value, row, shape, &mut dice);
        }
    }
    (csv.into(), names)
}

/// Where the settings list columns, they list the copies too.
fn widened(mut settings: Settings, names: &[String]) -> Settings {
    if let Some(Json::Array(chosen)) = settings.get_mut("columns") {
        let is_copy = |name: &&String| {
            let original = name.split_once(" #").map(|(original, _)| json!(original));
            original.is_some_and(|original| chosen.contains(&original))
        };
        let copies = Vec::from_iter(names.iter().filter(is_copy).map(|name| json!(name)));
        chosen.extend(copies);
    }
    settings
}

/// The cost of each of the settings, on a table that is already read.
fn costs(spec: &Spec, example: &Table, shape: Shape, all: &[&Settings]) -> Vec<Cost> {
    let (csv, names) = grown(example, shape);
    let (mut session, mut notebook) = (session_with(csv), spec.example_notebook());
    let mut last = notebook.cells.pop().expect("an example has a cell");
    let above = notebook.clone();
    let cost = |settings: &&Settings| {
        session.run(&above);
        last.settings = widened((*settings).clone(), &names);
        notebook.cells = [&above.cells[..], std::slice::from_ref(&last)].concat();
        MEMORY.reset_peak_usage();
        let (before, start) = (MEMORY.current_usage(), Instant::now());
        session.run(&notebook);
        Cost {
            seconds: start.elapsed().as_secs_f64(),
            megabytes: (MEMORY.peak_usage() - before) as f64 / 1e6,
        }
    };
    all.iter().map(cost).collect()
}

fn print(spec: &Spec, settings: &Settings, growth: &str, costs: &[Cost]) {
    let usual = spec.example.settings();
    let chosen = settings.iter().filter(|(key, own)| usual[key] != **own);
    let chosen = String::from_iter(chosen.map(|(key, own)| format!(", {key} {own}")));
    let each = |part: fn(&Cost) -> String| Vec::from_iter(costs.iter().map(part)).join(" → ");
    println!(
        "| {}{chosen} | {growth} | {} | {} |",
        spec.id,
        each(|cost| format!("{:.2}", cost.seconds)),
        each(|cost| format!("{:.0}", cost.megabytes))
    );
}

fn is_steep(small: Cost, large: Cost) -> bool {
    large.seconds > NOTICED.seconds.max(STEEP * small.seconds)
        || large.megabytes > NOTICED.megabytes.max(STEEP * small.megabytes)
}

fn sweep(spec: &Spec) {
    let mut session = session_with(spec.example.input.into());
    session.run(&spec.example_notebook());
    let example = session.shown("data").expect("an example's file is sound");
    let columns = session.result("data").expect("it has run").candidates();
    let all = spec.example_variations(&columns);
    for (growth, [small, large]) in GROWTHS {
        let first = costs(spec, &example, small, &Vec::from_iter(&all));
        let (slow, quick): (Vec<_>, Vec<_>) = all
            .iter()
            .zip(first)
            .partition(|(_, cost)| cost.seconds > SLOW_SECONDS);
        for (settings, cost) in slow {
            print(spec, settings, growth, &[cost]);
        }
        let again = Vec::from_iter(quick.iter().map(|(settings, _)| *settings));
        for ((settings, small), large) in quick.iter().zip(costs(spec, &example, large, &again)) {
            if is_steep(*small, large) || large.seconds > 2.0 * SLOW_SECONDS {
                print(spec, settings, growth, &[*small, large]);
            }
        }
    }
}

fn main() {
    let named = Vec::from_iter(std::env::args().skip(1));
    println!("| Step | More | Seconds | MB |\n| --- | --- | ---: | ---: |");
    SPECS
        .iter()
        .filter(|spec| named.is_empty() || named.iter().any(|name| name == spec.id))
        .for_each(sweep);
}
