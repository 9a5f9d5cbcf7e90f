//! The part that reads Parquet, Arrow, SPSS, Stata and SAS, and writes Parquet.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, parts::serve::typed);
}

fn main() {}
