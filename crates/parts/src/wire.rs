//! What a caller and a part say to each other. A table goes a column at a time, so neither side
//! holds it twice.

use export::Export;
use files::{BinaryFormat, Raw, Reader, Stretch};
use notebook::Result;
use notebook::controls::Given;
use notebook::expr::Expr;
use notebook::plan::{Offered, Plan};
use notebook::result::{Note, Reading};
use notebook::steps::Source;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use table::Column;
use table::parse::convert::Style;

/// Pieces of bytes, first in and first out. A part empties it of the call, and fills it with the
/// answer.
pub trait Queue {
    /// Adds a piece at the back.
    fn push(&mut self, piece: &[u8]);

    /// Takes the piece at the front.
    fn pop(&mut self) -> Vec<u8>;
}

/// What can pass between parts. Each kind has code of its own here, where it is compiled for size.
pub trait Message {
    fn send(&self, queue: &mut dyn Queue);
    fn receive(queue: &mut dyn Queue) -> Self;
}

fn send_plain(queue: &mut dyn Queue, value: &impl Serialize) {
    queue.push(&bincode::serialize(value).expect("it is plain data"));
}

fn receive_plain<T: DeserializeOwned>(queue: &mut dyn Queue) -> T {
    bincode::deserialize(&queue.pop()).expect("both sides are of one build")
}

macro_rules! plain_messages {
    ($($kind:ty),*) => {$(
        impl Message for $kind {
            #[inline(never)]
            fn send(&self, queue: &mut dyn Queue) {
                send_plain(queue, self);
            }

            #[inline(never)]
            fn receive(queue: &mut dyn Queue) -> Self {
                receive_plain(queue)
            }
        }
    )*};
}

plain_messages!(usize, BinaryFormat, FormatCall, EncodingCall);
plain_messages!(ParserCall, Export);
plain_messages!(Result<()>, Result<Decided>, Result<Expr>, Result<Plan>);
plain_messages!(Result<String>, Result<(String, bool)>, Result<Vec<String>>);

impl Message for Column {
    fn send(&self, queue: &mut dyn Queue) {
        queue.push(&self.to_bytes());
    }

    fn receive(queue: &mut dyn Queue) -> Self {
        Self::from_bytes(&queue.pop())
    }
}

impl Message for Raw {
    fn send(&self, queue: &mut dyn Queue) {
        self.column.send(queue);
        send_plain(queue, self);
    }

    fn receive(queue: &mut dyn Queue) -> Self {
        Self {
            column: Column::receive(queue),
            ..receive_plain(queue)
        }
    }
}

/// Adds one message.
pub fn send(queue: &mut dyn Queue, value: &impl Message) {
    value.send(queue);
}

/// Takes one message.
pub fn receive<T: Message>(queue: &mut dyn Queue) -> T {
    T::receive(queue)
}

pub fn send_each<T: Message>(queue: &mut dyn Queue, items: Vec<T>) {
    send(queue, &items.len());
    for item in items {
        send(queue, &item);
    }
}

pub fn receive_each<T: Message>(queue: &mut dyn Queue) -> Vec<T> {
    let count: usize = receive(queue);
    (0..count).map(|_| receive(queue)).collect()
}

/// A call on a file format, which follows that format.
#[derive(Serialize, Deserialize)]
pub enum FormatCall {
    /// The file's bytes follow. The answer is the [`Decided`], and then each raw column.
    Read(Box<Source>, Box<Decided>),
    /// Each column follows. The answer is success or a problem, and then the file's bytes.
    Write { rows: usize },
    /// As `Write`, for sheets of these names and numbers of rows.
    Sheets(Vec<(String, usize)>),
}

/// A call on the legacy encodings.
#[derive(Serialize, Deserialize)]
pub enum EncodingCall {
    Named(String),
    Guess(Vec<u8>),
    /// The bytes follow.
    Decode(String),
    Decompose(Vec<String>),
}

/// A call on the parser.
#[derive(Serialize, Deserialize)]
pub enum ParserCall {
    Formula(String, Vec<Given>),
    Query(String, Vec<Given>, Vec<Offered>),
}

/// What a [`Reader`] has settled so far.
#[derive(Serialize, Deserialize)]
pub struct Decided {
    notes: Vec<Note>,
    reading: Reading,
    usual: Style,
    format: u64,
    stretch: Option<Stretch>,
}

impl Decided {
    /// A copy of what a reader has settled.
    pub fn by(reader: &Reader) -> Self {
        Self {
            notes: reader.notes.clone(),
            reading: reader.reading.clone(),
            usual: reader.usual,
            format: reader.format,
            stretch: reader.stretch.clone(),
        }
    }

    pub fn hand_to(self, reader: &mut Reader) {
        reader.notes = self.notes;
        reader.reading = self.reading;
        reader.usual = self.usual;
        reader.format = self.format;
        reader.stretch = self.stretch;
    }
}
