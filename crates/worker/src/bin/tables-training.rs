//! The part that trains a model again, after the cache has let it go.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, |queue, _| parts::serve::training(queue));
}

fn main() {}
