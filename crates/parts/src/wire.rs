//! What a caller and a part say to each other. A table goes a column at a time, so neither side
//! holds it twice.

use files::Reader;
use notebook::controls::Given;
use notebook::plan::Offered;
use notebook::result::{Note, Reading};
use notebook::steps::Source;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use table::parse::convert::Style;

/// Pieces of bytes, first in and first out. A part empties it of the call, and fills it with the
/// answer.
pub trait Queue {
    /// Adds a piece at the back.
    fn push(&mut self, piece: &[u8]);

    /// Takes the piece at the front.
    fn pop(&mut self) -> Vec<u8>;
}

/// Adds one value as one piece.
pub fn send(queue: &mut dyn Queue, value: &impl Serialize) {
    queue.push(&bincode::serialize(value).expect("it is plain data"));
}

/// Takes one piece as a value.
pub fn receive<T: DeserializeOwned>(queue: &mut dyn Queue) -> T {
    bincode::deserialize(&queue.pop()).expect("both sides are of one build")
}

pub fn send_each<T: Serialize>(queue: &mut dyn Queue, items: Vec<T>) {
    send(queue, &items.len());
    for item in items {
        send(queue, &item);
    }
}

pub fn receive_each<T: DeserializeOwned>(queue: &mut dyn Queue) -> Vec<T> {
    let count: usize = receive(queue);
    (0..count).map(|_| receive(queue)).collect()
}

/// A call on a file format.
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
}

impl Decided {
    /// A copy of what a reader has settled.
    pub fn by(reader: &Reader) -> Self {
        Self {
            notes: reader.notes.clone(),
            reading: reader.reading.clone(),
            usual: reader.usual,
            format: reader.format,
        }
    }

    pub fn hand_to(self, reader: &mut Reader) {
        reader.notes = self.notes;
        reader.reading = self.reading;
        reader.usual = self.usual;
        reader.format = self.format;
    }
}
