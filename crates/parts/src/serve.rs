//! Each part's side of a call. A module names one of these, and so links no other.

use crate::wire::{
    Decided, EncodingCall, FormatCall, ParserCall, Queue, receive, receive_each, send, send_each,
};
use export::Export;
use files::{BinaryFormat, Raw, Reader};
use formats::encodings;
use notebook::Result;
use table::Table;

/// Reads or writes a workbook.
pub fn workbook(queue: &mut dyn Queue, progress: &dyn Fn(f64)) {
    let _: BinaryFormat = receive(queue);
    format(
        queue,
        progress,
        formats::workbook::read,
        formats::workbook::write,
        Some(formats::workbook::write_sheets),
    );
}

/// Reads the files of Parquet, Arrow, SPSS, Stata and SAS, or writes Parquet. They share a module,
/// since most of each would be the same code.
pub fn typed(queue: &mut dyn Queue, progress: &dyn Fn(f64)) {
    use formats::{labelled, parquet};
    match receive(queue) {
        BinaryFormat::Labelled => format(queue, progress, labelled::read, labelled::write, None),
        _ => format(queue, progress, parquet::read, parquet::write, None),
    }
}

/// Names, guesses or decodes a legacy encoding, or decomposes texts.
pub fn encodings(queue: &mut dyn Queue) {
    match receive(queue) {
        EncodingCall::Named(label) => send(queue, &encodings::named(&label)),
        EncodingCall::Guess(sample) => send(queue, &Result::Ok(encodings::guess(&sample))),
        EncodingCall::Decompose(texts) => send(queue, &Result::Ok(encodings::decompose(&texts))),
        EncodingCall::Decode(name) => {
            let decoded = encodings::decode(&name, &queue.pop());
            send(queue, &decoded);
        }
    }
}

/// Parses a formula, or plans a query.
pub fn parser(queue: &mut dyn Queue) {
    match receive(queue) {
        ParserCall::Formula(source, controls) => {
            send(queue, &syntax::formula_given(&source, &controls))
        }
        ParserCall::Query(source, controls, tables) => {
            let query = syntax::query_given(&source, &controls);
            send(
                queue,
                &query.and_then(|query| planner::plan(&query, &source, &tables)),
            )
        }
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

type WriteSheets = fn(&[(String, Table)]) -> Result<Vec<u8>>;

fn format(
    queue: &mut dyn Queue,
    progress: &dyn Fn(f64),
    read: fn(Vec<u8>, &mut Reader) -> Result<Vec<Raw>>,
    write: fn(&Table) -> Result<Vec<u8>>,
    write_sheets: Option<WriteSheets>,
) {
    let table = |queue: &mut dyn Queue, rows: usize| Table {
        columns: receive_each(queue),
        rows,
        is_test: None,
    };
    let hand_over = |queue: &mut dyn Queue, bytes: Vec<u8>| {
        send(queue, &Result::Ok(()));
        queue.push(&bytes);
    };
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
            write(&table(queue, rows)).map(|bytes| hand_over(queue, bytes))
        }
        FormatCall::Sheets(sizes) => {
            let sheets = Vec::from_iter(
                sizes
                    .into_iter()
                    .map(|(name, rows)| (name, table(queue, rows))),
            );
            write_sheets.expect("only a workbook has sheets")(&sheets)
                .map(|bytes| hand_over(queue, bytes))
        }
    };
    if outcome.is_err() {
        send(queue, &outcome);
    }
}
