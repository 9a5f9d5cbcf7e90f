//! What the parts are, and what they offer.

use export::Export;
use files::{BinaryFormat, Formats};
use notebook::Result;
use query::Parser;

/// Code that is fetched as one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Format(BinaryFormat),
    Encodings,
    Parser,
    Exporters,
    /// For a model that the cache has let go. Otherwise the training workers train.
    Training,
}

impl Part {
    /// The name of its module, which is a binary of the worker crate.
    pub fn module(self) -> &'static str {
        match self {
            Self::Format(BinaryFormat::Workbook) => "tables-workbook",
            Self::Format(BinaryFormat::Parquet | BinaryFormat::Labelled) => "tables-parquet",
            Self::Encodings => "tables-encodings",
            Self::Parser => "tables-sql",
            Self::Exporters => "tables-export",
            Self::Training => "tables-training",
        }
    }

    /// What it is for, as in "the part for …".
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Format(BinaryFormat::Workbook) => "workbooks",
            Self::Format(BinaryFormat::Parquet) => "Parquet and Arrow files",
            Self::Format(BinaryFormat::Labelled) => "SPSS, Stata and SAS files",
            Self::Encodings => "older text encodings and accents",
            Self::Parser => "formulas and SQL",
            Self::Exporters => "exports",
            Self::Training => "training again",
        }
    }
}

/// Reaches every part, wherever it runs.
pub trait Parts: Formats + Parser {
    /// See [`Export::texts`].
    fn export(&self, export: &Export) -> Result<Vec<String>>;

    /// See [`learn::task::run`].
    fn train(&self, task: &[u8]) -> Result<Vec<u8>>;

    /// How many calls have failed only because their part was still on its way. Work that raises
    /// this is done again when a part arrives.
    fn misses(&self) -> usize;
}
