//! Parts that run in a memory of their own, so that one that crashes takes no table with it.

use crate::part::{Part, Parts};
use crate::wire::{
    Decided, EncodingCall, FormatCall, Message, ParserCall, Queue, receive, receive_each, send,
    send_each,
};
use export::Export;
use files::{BinaryFormat, Formats, LegacyEncodings, Raw, Reader};
use notebook::controls::Given;
use notebook::expr::Expr;
use notebook::plan::{Offered, Plan};
use notebook::{Result, refuse};
use query::Parser;
use std::cell::Cell;
use table::Table;

/// Whether a part can be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Ready,
    /// It is being fetched. The host tells the session when that ends.
    Coming,
    Unreachable,
}

/// Fetches and runs parts.
pub trait Host {
    /// Carries one call and its answer.
    type Queue: Queue + Default;

    /// Starts to fetch the part, if that has not been done.
    fn prepare(&self, part: Part) -> Readiness;

    /// Has a ready part answer what is in the queue. The error is what it said as it crashed.
    fn call(
        &self,
        part: Part,
        queue: &mut Self::Queue,
        progress: &dyn Fn(f64),
    ) -> std::result::Result<(), String>;
}

/// Reaches each part through a [`Host`].
pub struct Remote<H> {
    host: H,
    misses: Cell<usize>,
}

impl<H: Host> Remote<H> {
    /// No part is fetched until it is called.
    pub fn new(host: H) -> Self {
        Self {
            host,
            misses: Cell::new(0),
        }
    }

    fn open(&self, part: Part) -> Result<H::Queue> {
        match self.host.prepare(part) {
            Readiness::Ready => Ok(H::Queue::default()),
            Readiness::Coming => {
                self.misses.update(|misses| misses + 1);
                refuse!("The part for {} is on its way.", part.purpose())
            }
            Readiness::Unreachable => refuse!(
                "The part of Quern for {} could not be fetched. Check the connection, then reload \
                 the page.",
                part.purpose()
            ),
        }
    }

    /// Makes the call, and takes the first piece of the answer.
    fn call<T>(&self, part: Part, queue: &mut H::Queue, progress: &dyn Fn(f64)) -> Result<T>
    where
        Result<T>: Message,
    {
        if let Err(last_words) = self.host.call(part, queue, progress) {
            let cure = match part {
                Part::Format(_) | Part::Encodings => {
                    "The data may be damaged or too large: try it as CSV, or try less of it."
                }
                Part::Parser | Part::Exporters | Part::Training => "Try it in smaller pieces.",
            };
            refuse!(
                "It crashed its worker's part for {}. {cure} Details: {last_words}",
                part.purpose()
            );
        }
        receive(queue)
    }

    fn ask<T>(&self, part: Part, question: &impl Message) -> Result<T>
    where
        Result<T>: Message,
    {
        let mut queue = self.open(part)?;
        send(&mut queue, question);
        self.call(part, &mut queue, &|_| {})
    }
}

impl<H: Host> Formats for Remote<H> {
    fn read(
        &self,
        format: BinaryFormat,
        bytes: &dyn Fn() -> Result<Vec<u8>>,
        reader: &mut Reader,
    ) -> Result<Vec<Raw>> {
        let part = Part::Format(format);
        let mut queue = self.open(part)?;
        send(&mut queue, &format);
        send(
            &mut queue,
            &FormatCall::Read(reader.step.clone().into(), Decided::by(reader).into()),
        );
        queue.push(&bytes()?);
        self.call::<Decided>(part, &mut queue, reader.progress)?
            .hand_to(reader);
        Ok(receive_each(&mut queue))
    }

    fn write(&self, format: BinaryFormat, table: &Table) -> Result<Vec<u8>> {
        let part = Part::Format(format);
        let mut queue = self.open(part)?;
        send(&mut queue, &format);
        send(&mut queue, &FormatCall::Write { rows: table.rows });
        send_each(&mut queue, table.columns.clone());
        self.call::<()>(part, &mut queue, &|_| {})?;
        Ok(queue.pop())
    }

    fn write_sheets(&self, sheets: &[(String, Table)]) -> Result<Vec<u8>> {
        let part = Part::Format(BinaryFormat::Workbook);
        let mut queue = self.open(part)?;
        send(&mut queue, &BinaryFormat::Workbook);
        let sizes = sheets
            .iter()
            .map(|(name, table)| (name.clone(), table.rows));
        send(&mut queue, &FormatCall::Sheets(sizes.collect()));
        for (_, table) in sheets {
            send_each(&mut queue, table.columns.clone());
        }
        self.call::<()>(part, &mut queue, &|_| {})?;
        Ok(queue.pop())
    }
}

impl<H: Host> LegacyEncodings for Remote<H> {
    fn named(&self, label: &str) -> Result<String> {
        self.ask(Part::Encodings, &EncodingCall::Named(label.into()))
    }

    fn guess(&self, sample: &[u8]) -> Result<String> {
        self.ask(Part::Encodings, &EncodingCall::Guess(sample.into()))
    }

    fn decode(&self, name: &str, bytes: &[u8]) -> Result<(String, bool)> {
        let mut queue = self.open(Part::Encodings)?;
        send(&mut queue, &EncodingCall::Decode(name.into()));
        queue.push(bytes);
        self.call(Part::Encodings, &mut queue, &|_| {})
    }

    fn decompose(&self, texts: Vec<String>) -> Result<Vec<String>> {
        self.ask(Part::Encodings, &EncodingCall::Decompose(texts))
    }
}

impl<H: Host> Parser for Remote<H> {
    fn formula(&self, source: &str, controls: &[Given]) -> Result<Expr> {
        self.ask(
            Part::Parser,
            &ParserCall::Formula(source.into(), controls.into()),
        )
    }

    fn query(&self, source: &str, controls: &[Given], tables: Vec<Offered>) -> Result<Plan> {
        self.ask(
            Part::Parser,
            &ParserCall::Query(source.into(), controls.into(), tables),
        )
    }
}

impl<H: Host> Parts for Remote<H> {
    fn export(&self, export: &Export) -> Result<Vec<String>> {
        self.ask(Part::Exporters, export)
    }

    fn train(&self, task: &[u8]) -> Result<Vec<u8>> {
        let mut queue = self.open(Part::Training)?;
        queue.push(task);
        self.call::<()>(Part::Training, &mut queue, &|_| {})?;
        Ok(queue.pop())
    }

    fn misses(&self) -> usize {
        self.misses.get()
    }
}
