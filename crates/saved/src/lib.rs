//! A trained model as a file: a line that gives its format, then gzipped CBOR.
//!
//! CBOR names the fields and the variants of every type in [`Saved`]. So none can be renamed, and a
//! new field needs `#[serde(default)]`. `tests/formats` has frozen samples.

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use learn::Model;
use learn::margins::Margins;
use learn::metrics::Decision;
use notebook::steps::{Sort, Statistic, Step, Text};
use notebook::{Problem, Result, refuse};
use recipe::encoder::Encoder;
use recipe::fitted::Fitted;
use recipe::lineage::{Key, Lineage};
use recipe::{Kept, Stage, Trained};
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::rc::Rc;
use table::ops::aggregate::Aggregate;
use table::ops::groups::Groups;
use table::parse::convert::widened;
use table::{Column, Table};

const OPENING: &str = "Quern model, format ";
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct SavedStage {
    key: Key,
    fitted: Option<Fitted>,
    /// No other step is run again.
    sort: Option<Box<Sort>>,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    target: String,
    model: Rc<Model>,
    encoder: Encoder,
    classes: Option<Column>,
    decision: Decision,
    margins: Option<Margins>,
    usual: Vec<f64>,
    lineage: Lineage,
    /// The columns where the path starts, each as its [`outline`].
    start: Vec<Column>,
    stages: Vec<SavedStage>,
    needs: Vec<String>,
}

/// Two values that stand for a column's: the ends of its range, if the model needs its numbers.
fn outline(column: &Column, is_needed: bool) -> Result<Column> {
    if !is_needed || !column.kind.is_numeric() {
        return Ok(Column::missing(column.kind, 2).named(&column.name));
    }
    let all = Groups::of(&[], column.len());
    let end = |statistic: Statistic| -> Result<Column> {
        Ok(widened(
            &Aggregate::new(statistic, Some(column)).of(&all)?,
            column.kind,
        ))
    };
    Ok(Column::stacked(&[end(Statistic::Min)?, end(Statistic::Max)?]).named(&column.name))
}

/// The file's bytes. The rows that it was trained on stay behind.
pub fn write(trained: &Trained) -> Result<Vec<u8>> {
    let stage = |stage: &Rc<Stage>| SavedStage {
        key: stage.key,
        fitted: stage.fitted.clone(),
        sort: if let Step::Sort(sort) = &stage.step {
            Some(sort.clone())
        } else {
            None
        },
    };
    let start = trained.kept.start.columns.iter();
    let saved = Saved {
        target: trained.target.clone(),
        model: trained.model.clone(),
        encoder: trained.encoder.clone(),
        classes: trained.classes.clone(),
        decision: trained.decision,
        margins: trained.margins.clone(),
        usual: trained.usual.clone(),
        lineage: trained.lineage.bare(),
        start: start
            .map(|column| outline(column, trained.needs.contains(&column.name)))
            .collect::<Result<_>>()?,
        stages: trained.kept.stages.iter().map(stage).collect(),
        needs: trained.needs.clone(),
    };
    let mut plain = vec![];
    ciborium::into_writer(&saved, &mut plain).expect("a model is plain data");
    let mut packer = GzEncoder::new(
        format!("{OPENING}{FORMAT}\n").into_bytes(),
        Compression::fast(),
    );
    Ok(std::io::Write::write_all(&mut packer, &plain)
        .and_then(|()| packer.finish())
        .expect("memory can be written to"))
}

/// `name` is the file's, for messages.
pub fn read(name: &str, bytes: &[u8]) -> Result<Trained> {
    let damaged = || {
        Problem::new(format!(
            "“{name}” is damaged or cut short. Download the model again."
        ))
    };
    let Some(rest) = bytes.strip_prefix(OPENING.as_bytes()) else {
        refuse!(
            "“{name}” is not a Quern model. To get one, choose “Download the model” in the menu \
             of a trained one."
        )
    };
    let (format, packed) = rest.split_at(
        rest.iter()
            .position(|byte| *byte == b'\n')
            .ok_or_else(damaged)?,
    );
    match String::from_utf8_lossy(format).parse() {
        Ok(1..=FORMAT) => {}
        Ok(newer @ 2..) => refuse!(
            "“{name}” is in format {newer}, from a newer Quern; this one reads format {FORMAT}. \
             Update Quern to use it."
        ),
        _ => return Err(damaged()),
    }
    // Reading to the end checks gzip's checksum.
    let mut plain = vec![];
    GzDecoder::new(&packed[1..])
        .take(table::limits::WHOLE_FILE_BYTES)
        .read_to_end(&mut plain)
        .map_err(|_| damaged())?;
    // By way of a tree of values, since reading each type from bytes takes far more code.
    let tree: ciborium::Value = ciborium::from_reader(&plain[..]).map_err(|_| damaged())?;
    drop(plain);
    let saved: Saved = tree.deserialized().map_err(|_| damaged())?;
    let stage = |SavedStage { key, fitted, sort }: SavedStage| {
        let step = sort.map_or_else(
            || {
                Step::Text(Box::new(Text {
                    text: String::new(),
                }))
            },
            Step::Sort,
        );
        Rc::new(Stage {
            key,
            step,
            fitted,
            others: vec![],
        })
    };
    Ok(Trained {
        target: saved.target,
        model: saved.model,
        encoder: saved.encoder,
        classes: saved.classes,
        decision: saved.decision,
        margins: saved.margins,
        usual: saved.usual,
        lineage: saved.lineage,
        kept: Kept {
            start: Table::new(saved.start).into(),
            split: None,
            stages: saved.stages.into_iter().map(stage).collect(),
        },
        needs: saved.needs,
        folds: None,
    })
}
