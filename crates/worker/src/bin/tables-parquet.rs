//! The part that reads Parquet and Arrow, and writes Parquet.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, parts::serve::parquet);
}

fn main() {}
