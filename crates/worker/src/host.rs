//! The table worker's side of `site/parts.js`.

use crate::queue::Pieces;
use js_sys::{Array, Error};
use parts::{Host, Part, Readiness};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = fetchPart)]
    fn fetch_part(module: &str, settled: JsValue);

    #[wasm_bindgen(js_name = callPart, catch)]
    fn call_part(module: &str, pieces: &Array, progress: &dyn Fn(f64)) -> Result<(), JsValue>;
}

/// Fetches each part on first use, and runs it in a memory of its own.
pub struct BrowserHost {
    readiness: Rc<RefCell<HashMap<Part, Readiness>>>,
    settled: Rc<dyn Fn()>,
}

impl BrowserHost {
    /// `settled` is called when a part has been fetched, or could not be.
    pub fn new(settled: impl Fn() + 'static) -> Self {
        Self {
            readiness: Rc::default(),
            settled: Rc::new(settled),
        }
    }
}

impl Host for BrowserHost {
    type Queue = Pieces;

    fn prepare(&self, part: Part) -> Readiness {
        *self.readiness.borrow_mut().entry(part).or_insert_with(|| {
            let (readiness, settled) = (self.readiness.clone(), self.settled.clone());
            let then = move |has_come: bool| {
                readiness.borrow_mut().insert(
                    part,
                    if has_come {
                        Readiness::Ready
                    } else {
                        Readiness::Unreachable
                    },
                );
                settled();
            };
            fetch_part(part.module(), Closure::once_into_js(then));
            Readiness::Coming
        })
    }

    fn call(&self, part: Part, queue: &mut Pieces, progress: &dyn Fn(f64)) -> Result<(), String> {
        call_part(part.module(), &queue.array, &|share| progress(share))
            .map_err(|thrown| thrown.unchecked_into::<Error>().message().into())
    }
}
