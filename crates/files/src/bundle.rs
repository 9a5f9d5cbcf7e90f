//! A notebook and its data, or any files, as one zip archive.

use crate::source::File;
use notebook::document::FILE_SUFFIX;
use notebook::{Notebook, Problem, Result};
use std::io::Write;
use std::rc::Rc;

/// A notebook and its named files, as one zip archive.
pub fn bundle(notebook: &Notebook, files: &[(Rc<dyn File>, String)]) -> Result<Vec<u8>> {
    let text: Rc<dyn File> = Rc::new(notebook.to_json().into_bytes());
    let data = files
        .iter()
        .map(|(file, name)| (file.clone(), format!("data/{name}")));
    let entries: Vec<_> = [(text, notebook.file_stem() + FILE_SUFFIX)]
        .into_iter()
        .chain(data)
        .collect();
    zipped(
        &entries,
        "The bundle",
        "Download the notebook alone, and copy its files beside it.",
    )
}

/// Named files as one zip archive. `what` and `cure` are for a refusal.
pub fn zipped(files: &[(Rc<dyn File>, String)], what: &str, cure: &str) -> Result<Vec<u8>> {
    const PIECE: u64 = 1 << 22;
    table::limits::fits(
        files.iter().map(|(file, _)| file.size() as f64).sum(),
        what,
        cure,
    )?;
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(vec![]));
        let options = zip::write::SimpleFileOptions::default().compression_level(Some(2));
        for (file, name) in files {
            archive.start_file(name, options)?;
            for offset in (0..file.size()).step_by(PIECE as usize) {
                let mut piece = vec![0; PIECE.min(file.size() - offset) as usize];
                file.read_at(offset, &mut piece)?;
                archive.write_all(&piece)?;
            }
        }
        Ok(archive.finish()?.into_inner())
    };
    write().map_err(|error| Problem::new(format!("{what} could not be made: {error}.")))
}
