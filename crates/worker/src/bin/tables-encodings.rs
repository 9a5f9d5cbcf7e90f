//! The part that decodes legacy encodings.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, |queue, _| parts::serve::encodings(queue));
}

fn main() {}
