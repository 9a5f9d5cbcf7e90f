//! The worker that holds the tables. It does one cell between messages, so that a newer request can overtake an older.

use engine::Session;
use engine::read::File;
use engine::session::Payload;
use js_sys::Uint8Array;
use notebook::protocol::Reply;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync, MessageChannel};

struct BrowserFile(Blob);

impl File for BrowserFile {
    fn size(&self) -> u64 {
        self.0.size() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
        let piece = self.0.slice_with_f64_and_f64(offset as f64, offset as f64 + buffer.len() as f64);
        let bytes = piece
            .and_then(|piece| FileReaderSync::new()?.read_as_array_buffer(&piece))
            .map_err(|_| std::io::Error::other("it has changed or moved since it was chosen"))?;
        Uint8Array::new(&bytes).copy_to(buffer);
        Ok(())
    }
}

fn emit(reply: Reply, bytes: Option<Vec<u8>>) {
    quern_worker::send(&serde_wasm_bindgen::to_value(&reply).expect("a reply is plain data"), bytes.as_deref());
}

fn main() {
    let session = Rc::new(RefCell::new(Session::default()));
    let is_due = Rc::new(Cell::new(false));
    // A message to itself waits its turn behind the page's, without a timer's minimum delay.
    let channel = MessageChannel::new().expect("workers have channels");
    let (port, due) = (channel.port1(), is_due.clone());
    let wake = Rc::new(move || {
        if !due.replace(true) {
            _ = port.post_message(&JsValue::NULL);
        }
    });
    let (running, again) = (session.clone(), wake.clone());
    let advance = Closure::<dyn Fn()>::new(move || {
        is_due.set(false);
        if running.borrow_mut().advance(&emit) {
            again();
        }
    });
    channel.port2().set_onmessage(Some(advance.into_js_value().unchecked_ref()));
    quern_worker::listen(move |message, payload| {
        let payload = match payload.dyn_into::<Blob>() {
            Ok(blob) => Payload::File(Rc::new(BrowserFile(blob))),
            Err(buffer) if buffer.is_object() => Payload::Bytes(Uint8Array::new(&buffer).to_vec()),
            Err(_) => Payload::None,
        };
        session.borrow_mut().handle(
            serde_wasm_bindgen::from_value(message).expect("the page is of the same build"),
            payload,
            &emit,
        );
        // The channel must live as long as the worker.
        _ = &channel;
        wake();
    });
}
