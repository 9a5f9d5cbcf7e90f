//! The files of SPSS, Stata and SAS, whose columns and values have labels.

mod sas;
mod spss;
mod stata;
mod variable;

use crate::panics::without_panics;
use files::{Raw, Reader};
use notebook::Result;

/// The columns of the file, with its decisions told to `reader`.
pub fn read(bytes: Vec<u8>, reader: &mut Reader) -> Result<Vec<Raw>> {
    without_panics(|| {
        let (format, variables) = match bytes.first() {
            Some(b'$') => ("spss", spss::read(&bytes, reader)?),
            Some(0) => ("sas", sas::read(bytes, reader)?),
            _ => ("stata", stata::read(&bytes, reader)?),
        };
        (reader.reading.format, reader.reading.header) = (format.into(), true);
        Ok(variable::settle(variables, reader))
    })
}

/// Refuses, since no download is of these kinds.
pub fn write(_: &table::Table) -> Result<Vec<u8>> {
    notebook::refuse!("Quern does not write SPSS, Stata or SAS files.")
}
