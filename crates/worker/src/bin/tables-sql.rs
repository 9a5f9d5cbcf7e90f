//! The part that parses formulas and plans queries.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, |queue, _| parts::serve::parser(queue));
}

fn main() {}
