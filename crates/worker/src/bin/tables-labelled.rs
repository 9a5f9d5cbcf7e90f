//! The part that reads the files of SPSS, Stata and SAS.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, parts::serve::labelled);
}

fn main() {}
