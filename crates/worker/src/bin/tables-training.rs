//! Trains: in a training worker, or as the part that trains a model again after the cache has let
//! it go. It links no tables.

use js_sys::{Array, Date, Function, Uint8Array};
use wasm_bindgen::prelude::*;

const PROGRESS_EVERY_MS: f64 = 100.0;

#[wasm_bindgen]
pub fn serve(pieces: Array, progress: &Function) {
    quern_worker::serve(pieces, progress, |queue, _| parts::serve::training(queue));
}

/// Makes this worker a training worker: bytes in, progress and then bytes out.
#[wasm_bindgen]
pub fn train() {
    quern_worker::listen(|_, task| {
        let mut told = Date::now();
        let answer = learn::task::run(&Uint8Array::new(&task).to_vec(), &mut |share| {
            if Date::now() - told > PROGRESS_EVERY_MS {
                told = Date::now();
                quern_worker::send(&share.into(), None);
            }
        });
        quern_worker::send(&1.into(), Some(&answer));
    });
}

fn main() {}
