//! The pieces of a call on a part. They wait in JavaScript's memory, which both modules can reach.

use js_sys::{Array, Function, Uint8Array};
use parts::Queue;
use wasm_bindgen::prelude::*;

#[derive(Default)]
pub struct Pieces {
    pub array: Array,
}

impl Queue for Pieces {
    fn push(&mut self, piece: &[u8]) {
        self.array.push(&Uint8Array::from(piece));
    }

    fn pop(&mut self) -> Vec<u8> {
        self.array.shift().unchecked_into::<Uint8Array>().to_vec()
    }
}

/// A part's side of a call. A panic is thrown to the caller, which lets the part's memory go.
pub fn serve(array: Array, progress: &Function, answer: impl FnOnce(&mut dyn Queue, &dyn Fn(f64))) {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
    answer(&mut Pieces { array }, &|share| {
        _ = progress.call1(&JsValue::NULL, &share.into())
    });
}
