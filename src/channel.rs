//! One web worker, which ends when this is dropped.

use gloo::events::EventListener;
use js_sys::{Array, ArrayBuffer};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent, Worker, WorkerOptions};

pub enum Message {
    Value {
        value: JsValue,
        bytes: Option<JsValue>,
    },
    Crash(String),
}

pub struct Channel {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Channel {
    pub fn open(name: &str, receive: impl Fn(Message) + 'static) -> Self {
        let options = WorkerOptions::new();
        options.set_name(name);
        let worker = Worker::new_with_options(&crate::browser::asset("worker.js"), &options)
            .expect("the browser has workers");
        let on_message = Rc::new(receive);
        let on_error = on_message.clone();
        let messages = EventListener::new(&worker, "message", move |event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            if let Some(reason) = data.as_string() {
                return on_message(Message::Crash(reason));
            }
            let parts: Array = data.unchecked_into();
            on_message(Message::Value {
                value: parts.get(0),
                bytes: Some(parts.get(1)).filter(JsValue::is_object),
            });
        });
        let errors = EventListener::new_with_options(
            &worker,
            "error",
            gloo::events::EventListenerOptions::enable_prevent_default(),
            move |event| {
                event.prevent_default();
                on_error(Message::Crash(
                    event
                        .dyn_ref::<ErrorEvent>()
                        .map_or("it could not be loaded".into(), ErrorEvent::message),
                ));
            },
        );
        Self {
            worker,
            _listeners: [messages, errors],
        }
    }

    /// A buffer is handed over, not copied.
    pub fn send(&self, message: &JsValue, payload: &JsValue) {
        let transferred: Array = payload.dyn_ref::<ArrayBuffer>().into_iter().collect();
        _ = self
            .worker
            .post_message_with_transfer(&Array::of2(message, payload), &transferred);
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
