//! Every part, built into this program.

use crate::part::Parts;
use export::Export;
use files::{BinaryFormat, Formats, LegacyEncodings, Raw, Reader};
use notebook::Result;
use notebook::controls::Given;
use notebook::expr::Expr;
use notebook::plan::{Offered, Plan};
use query::Parser;
use table::Table;

/// Calls each part directly. A program that never names this does not link them.
pub struct Linked;

impl Formats for Linked {
    fn read(
        &self,
        format: BinaryFormat,
        bytes: &dyn Fn() -> Result<Vec<u8>>,
        reader: &mut Reader,
    ) -> Result<Vec<Raw>> {
        match format {
            BinaryFormat::Workbook => formats::workbook::read(bytes()?, reader),
            BinaryFormat::Parquet => formats::parquet::read(bytes()?, reader),
            BinaryFormat::Labelled => formats::labelled::read(bytes()?, reader),
        }
    }

    fn write(&self, format: BinaryFormat, table: &Table) -> Result<Vec<u8>> {
        match format {
            BinaryFormat::Workbook => formats::workbook::write(table),
            BinaryFormat::Parquet => formats::parquet::write(table),
            BinaryFormat::Labelled => formats::labelled::write(table),
        }
    }

    fn write_sheets(&self, sheets: &[(String, Table)]) -> Result<Vec<u8>> {
        formats::workbook::write_sheets(sheets)
    }
}

impl LegacyEncodings for Linked {
    fn named(&self, label: &str) -> Result<String> {
        formats::encodings::named(label)
    }

    fn guess(&self, sample: &[u8]) -> Result<String> {
        Ok(formats::encodings::guess(sample))
    }

    fn decode(&self, name: &str, bytes: &[u8]) -> Result<(String, bool)> {
        formats::encodings::decode(name, bytes)
    }

    fn decompose(&self, texts: Vec<String>) -> Result<Vec<String>> {
        Ok(formats::encodings::decompose(&texts))
    }
}

impl Parser for Linked {
    fn formula(&self, source: &str, controls: &[Given]) -> Result<Expr> {
        syntax::formula_given(source, controls)
    }

    fn query(&self, source: &str, controls: &[Given], tables: Vec<Offered>) -> Result<Plan> {
        planner::plan(&syntax::query_given(source, controls)?, source, &tables)
    }
}

impl Parts for Linked {
    fn export(&self, export: &Export) -> Result<Vec<String>> {
        export.texts()
    }

    fn train(&self, task: &[u8]) -> Result<Vec<u8>> {
        Ok(learn::task::run(task, &mut |_| {}))
    }

    fn misses(&self) -> usize {
        0
    }
}
