//! The worker that holds the tables. It does one cell between messages, so that a newer request can
//! overtake an older.

use engine::Session;
use engine::limits::CACHE_BYTES;
use engine::read::File;
use engine::session::Payload;
use js_sys::Uint8Array;
use notebook::protocol::Reply;
use parts::Remote;
use quern_worker::BrowserHost;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync, MessageChannel};

struct BrowserFile {
    blob: Blob,
}

impl File for BrowserFile {
    fn size(&self) -> u64 {
        self.blob.size() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
        let piece = self
            .blob
            .slice_with_f64_and_f64(offset as f64, offset as f64 + buffer.len() as f64);
        let bytes = piece
            .and_then(|piece| FileReaderSync::new()?.read_as_array_buffer(&piece))
            .map_err(|_| std::io::Error::other("it has changed or moved since it was chosen"))?;
        Uint8Array::new(&bytes).copy_to(buffer);
        Ok(())
    }
}

fn emit(reply: Reply, bytes: Option<Vec<u8>>) {
    quern_worker::send(
        &serde_wasm_bindgen::to_value(&reply).expect("a reply is plain data"),
        bytes.as_deref(),
    );
}

struct Worker {
    session: RefCell<Session>,
    /// A message to itself waits its turn behind the page's, without a timer's minimum delay.
    channel: MessageChannel,
    is_due: Cell<bool>,
}

impl Worker {
    fn wake(&self) {
        if !self.is_due.replace(true) {
            _ = self.channel.port1().post_message(&JsValue::NULL);
        }
    }

    fn advance(&self) {
        self.is_due.set(false);
        if self.session.borrow_mut().advance(&emit) {
            self.wake();
        }
    }

    fn part_settled(&self) {
        self.session.borrow_mut().part_settled(&emit);
        self.wake();
    }

    fn receive(&self, message: JsValue, payload: JsValue) {
        let request =
            serde_wasm_bindgen::from_value(message).expect("the page is of the same build");
        let payload = match payload.dyn_into::<Blob>() {
            Ok(blob) => Payload::File(Rc::new(BrowserFile { blob })),
            Err(buffer) if buffer.is_object() => Payload::Bytes(Uint8Array::new(&buffer).to_vec()),
            Err(_) => Payload::None,
        };
        self.session.borrow_mut().handle(request, payload, &emit);
        self.wake();
    }
}

fn main() {
    let worker = Rc::new_cyclic(|worker: &Weak<Worker>| {
        let worker = worker.clone();
        let host = BrowserHost::new(move || {
            worker
                .upgrade()
                .expect("its listeners keep it")
                .part_settled()
        });
        Worker {
            session: Session::with_parts(Box::new(Remote::new(host)), CACHE_BYTES).into(),
            channel: MessageChannel::new().expect("workers have channels"),
            is_due: Cell::new(false),
        }
    });
    let woken = worker.clone();
    let advance = Closure::<dyn Fn()>::new(move || woken.advance());
    worker
        .channel
        .port2()
        .set_onmessage(Some(advance.into_js_value().unchecked_ref()));
    quern_worker::listen(move |message, payload| worker.receive(message, payload));
}
