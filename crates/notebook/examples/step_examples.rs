//! Prints each step's example as JSON, for the test that runs them on Spark.

use quern_notebook::steps::SPECS;
use quern_notebook::{Json, json};

fn main() {
    let each = SPECS
        .iter()
        .map(|spec| json!({"step": spec.id, "input": spec.example.input, "notebook": spec.example_notebook()}));
    println!("{}", each.collect::<Json>());
}
