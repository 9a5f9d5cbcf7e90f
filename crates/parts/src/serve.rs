//! Each part's side of a call. A module names one of these, and so links no other.

use crate::wire::{
    Decided, EncodingCall, FormatCall, ParserCall, Queue, receive, receive_each, send, send_each,
};
use export::Export;
use files::{Raw, Reader};
use formats::encodings;
use notebook::Result;
use table::Table;

/// Reads or writes a workbook.
pub fn workbook(queue: &mut dyn Queue, progress: &dyn Fn(f64)) {
    format(
        queue,
        progress,
        formats::workbook::read,
        formats::workbook::write,
    );
}

/// Reads Parquet or Arrow, or writes Parquet.
pub fn parquet(queue: &mut dyn Queue, progress: &dyn Fn(f64)) {
    format(
        queue,
        progress,
        formats::parquet::read,
        formats::parquet::write,
    );
}

/// Reads a file of SPSS, Stata or SAS.
pub fn labelled(queue: &mut dyn Queue, progress: &dyn Fn(f64)) {
    format(
        queue,
        progress,
        formats::labelled::read,
        formats::labelled::write,
    );
}

/// Names, guesses or decodes a legacy encoding.
pub fn encodings(queue: &mut dyn Queue) {
    match receive(queue) {
        EncodingCall::Named(label) => send(queue, &encodings::named(&label)),
        EncodingCall::Guess(sample) => send(queue, &Result::Ok(encodings::guess(&sample))),
        EncodingCall::Decode(name) => {
            let decoded = encodings::decode(&name, &queue.pop());
            send(queue, &decoded);
        }
    }
}

/// Parses a formula or a query.
pub fn parser(queue: &mut dyn Queue) {
    match receive(queue) {
        ParserCall::Formula(source) => send(queue, &syntax::formula(&source)),
        ParserCall::Query(source) => send(queue, &syntax::query(&source)),
    }
}

/// Makes a report or a script.
pub fn exporters(queue: &mut dyn Queue) {
    let export: Export = receive(queue);
    send(queue, &export.texts());
}

/// Does a training task.
pub fn training(queue: &mut dyn Queue) {
    let answer = learn::task::run(&queue.pop(), &mut |_| {});
    send(queue, &Result::Ok(()));
    queue.push(&answer);
}

fn format(
    queue: &mut dyn Queue,
    progress: &dyn Fn(f64),
    read: fn(Vec<u8>, &mut Reader) -> Result<Vec<Raw>>,
    write: fn(&Table) -> Result<Vec<u8>>,
) {
    let outcome = match receive(queue) {
        FormatCall::Read(step, decided) => {
            let mut reader = Reader::new(&step, progress);
            decided.hand_to(&mut reader);
            read(queue.pop(), &mut reader).map(|columns| {
                send(queue, &Result::Ok(Decided::by(&reader)));
                send_each(queue, columns);
            })
        }
        FormatCall::Write { rows } => {
            let table = Table {
                columns: receive_each(queue),
                rows,
                is_test: None,
            };
            write(&table).map(|bytes| {
                send(queue, &Result::Ok(()));
                queue.push(&bytes);
            })
        }
    };
    if outcome.is_err() {
        send(queue, &outcome);
    }
}
