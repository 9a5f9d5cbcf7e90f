//! A source whose table is a sample of its file.

use files::{Batched, Loaded};
use notebook::result::Note;
use notebook::steps::Source;
use notebook::{Result, json, refuse};
use recipe::sampled::{Coverage, Sampled, Stream};
use recipe::{Input, Made};
use steps::basics;
use table::limits::needs_a_sample;
use table::ops::order::{Key, order};
use table::{Appender, Column, Table, rows_where};

const USUAL_ROWS: usize = 1_000_000;
const USUAL_CELLS: usize = 10_000_000;
/// A file that is smaller than this is read whole unless that fails.
const SMALL_BYTES: u64 = 20_000_000;

/// Every row draws a lot, and those with the lowest stay, in their order.
struct Drawing {
    size: usize,
    rows: Appender,
    lots: Vec<i64>,
    /// No row that draws this or more can stay.
    bar: i64,
}

impl Drawing {
    fn new(like: &Table, size: Option<usize>) -> Self {
        let size = size.unwrap_or(USUAL_ROWS.min(USUAL_CELLS / like.columns.len()));
        Self {
            size,
            rows: Appender::like(like, 0),
            lots: vec![],
            bar: i64::MAX,
        }
    }

    fn add(&mut self, batch: &Table, lots: &[i64]) -> Result<()> {
        let lucky = rows_where(batch.rows, |row| lots[row] < self.bar);
        self.lots.extend(stats::pick(lots, &lucky));
        self.rows.push(&batch.take(lucky))?;
        if self.lots.len() > 2 * self.size {
            let kept = self.settled();
            self.rows = Appender::like(&kept, 0);
            self.rows.push(&kept)?;
        }
        Ok(())
    }

    /// Takes out the rows that stay so far.
    fn settled(&mut self) -> Table {
        let all = std::mem::replace(&mut self.rows, Appender::like(&Table::default(), 0)).finish();
        let lots = Column::of_wholes(notebook::Kind::Integer, self.lots.clone());
        if let Some(first_out) = order(&[Key::ascending(&lots)], all.rows).get(self.size) {
            self.bar = self.lots[*first_out as usize];
        }
        let kept = all.keep(|row| self.lots[row] < self.bar);
        self.lots.retain(|lot| *lot < self.bar);
        kept.with_columns(kept.columns.iter().cloned().map(Column::dense).collect())
    }
}

fn sampled(step: &Source, mut file: Batched, input: Input) -> Result<Made> {
    let (mut drawing, mut dice, mut file_rows) = (None, stats::seeded(0, 0), 0);
    let loaded = file.settle(input.formats, input.progress, &mut |batch, before| {
        if before == 0 {
            (drawing, dice) = (None, stats::seeded(step.seed as u64, 0));
        }
        file_rows = before + batch.rows;
        let lots = Vec::from_iter((0..batch.rows).map(|_| dice.i64(0..i64::MAX)));
        drawing
            .get_or_insert_with(|| Drawing::new(&batch, step.sample))
            .add(&batch, &lots)
    })?;
    let table = file.typed(drawing.expect("a file that has settled has rows").settled());
    let stream = Some(Stream {
        file: file.into(),
        steps: vec![],
    });
    let sampled = Sampled {
        rows: table.rows,
        file_rows,
        stream,
    };
    let mut made = basics::of_loaded(Loaded { table, ..loaded });
    if sampled.rows == file_rows {
        return Ok(made);
    }
    let warning = Note::warning(format!(
        "This shows {}, drawn at random. Groups, counts, tops and charts below use them all. So \
         does every step, once a filter or a choice of columns leaves little enough to hold.",
        sampled.described()
    ));
    let offer = |label: &str, step: &str| Note::suggestion(label, step, json!({}));
    let another = warning.sets("Draw another sample", json!({"seed": step.seed + 1}));
    let offers = [
        another,
        offer("Filter rows", "filter"),
        offer("Choose columns", "keep_columns"),
    ];
    made.result.notes.splice(..0, offers);
    made.coverage = Coverage::Sample(sampled);
    Ok(made)
}

/// Reads a source's file whole, or else draws a sample of it.
pub fn source(step: &Source, input: Input) -> Result<Made> {
    let Ok(file) = input.file(&step.file) else {
        return basics::source(step, input);
    };
    let batched = || Batched::open(file.clone(), step, input.format, input.formats);
    if step.sample.is_some() {
        let Some(batched) = batched()? else {
            refuse!(
                "A sample can be drawn only from one file of delimited text or Parquet, with no \
                 rows dropped at its end. Clear that setting, and add “Sample rows” below."
            );
        };
        return sampled(step, batched, input);
    }
    if file.size() > SMALL_BYTES
        && Batched::is_too_large(&*file, step, input.formats)?
        && let Some(batched) = batched()?
    {
        return sampled(step, batched, input);
    }
    match basics::source(step, input) {
        Err(problem) if needs_a_sample(&problem) => match batched() {
            Ok(Some(batched)) => sampled(step, batched, input),
            _ => Err(problem),
        },
        read => read,
    }
}
