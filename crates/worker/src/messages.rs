//! A worker's messages. Each is an array of a value and an optional buffer; a panic is sent as a
//! bare string.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Sends a message to the page, and hands over the bytes.
pub fn send(message: &JsValue, bytes: Option<&[u8]>) {
    _ = match bytes.map(|bytes| Uint8Array::from(bytes).buffer()) {
        Some(buffer) => {
            scope().post_message_with_transfer(&Array::of2(message, &buffer), &Array::of1(&buffer))
        }
        None => scope().post_message(&Array::of1(message)),
    };
}

/// Hands each message from the page to `receive`, with its payload.
pub fn listen(receive: impl Fn(JsValue, JsValue) + 'static) {
    std::panic::set_hook(Box::new(|panic| {
        _ = scope().post_message(&panic.to_string().into())
    }));
    let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let parts: Array = event.data().unchecked_into();
        receive(parts.get(0), parts.get(1));
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}
