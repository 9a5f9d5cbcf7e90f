//! Steps that run on all the rows as one table, once those are few or narrow enough to hold.

use crate::stream::Reading;
use notebook::Result;
use notebook::format::counted;
use notebook::plan::{Node, Op, Source};
use notebook::steps::{Makes, Reads, Rows, Step};
use recipe::sampled::{Sampled, Stream};
use recipe::{Input, Made, Other};
use table::limits::{GATHERED_BYTES, too_large_to_hold};
use table::{Appender, Table};

/// About how many rows there are of a table that has so many in the sample, or a refusal if they
/// would not fit.
fn room_for(like: &Table, sampled: &Sampled) -> Result<usize> {
    let width = |column: &table::Column| match column.dictionary() {
        // Texts that hardly repeat are each held.
        Some(texts) if texts.codes() * 10 > sampled.rows * 9 => 4 + texts.bytes() / texts.codes(),
        Some(_) => 4,
        None => 8,
    };
    let rows = sampled.in_the_file(like.rows);
    too_large_to_hold(
        rows * like.columns.iter().map(width).sum::<usize>() as f64,
        GATHERED_BYTES,
    )?;
    Ok((rows * 1.02) as usize)
}

/// All the rows of some columns. `like` has those of the sample.
fn gathered(like: &Table, sampled: &Sampled, stream: &Stream, reading: &Reading) -> Result<Table> {
    let mut all = Appender::like(like, room_for(like, sampled)?);
    reading.each(stream, &mut |batch| {
        all.push(batch)?;
        too_large_to_hold(all.bytes() as f64, 1.2 * GATHERED_BYTES)
    })?;
    Ok(all.finish())
}

/// The whole result of a row-wise step that drops rows or columns. `stream` ends with it.
pub fn narrowed(
    step: &Step,
    made: &Made,
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Option<Made>> {
    let given = reading.input.table;
    let drops_rows = step.effect().rows == Rows::Picks && made.table.rows < given.rows;
    let drops_columns =
        step.effect().makes == Makes::Nothing && made.table.columns.len() < given.columns.len();
    if !drops_rows && !drops_columns {
        return Ok(None);
    }
    let mut whole = Made::table(gathered(&made.table, sampled, stream, reading)?);
    (whole.test, whole.tests, whole.fitted) =
        (made.test.clone(), made.tests.clone(), made.fitted.clone());
    let told = |text: &String| notebook::result::Note::warning(format!("In the sample: {text}"));
    Ok(Some(
        whole.noting(
            made.result
                .warnings()
                .filter(|_| made.table.rows > 0)
                .map(told),
        ),
    ))
}

/// For a step that picks from all rows what it would pick from its picks of each batch.
pub fn picked(
    step: &Step,
    made: &Made,
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Option<Made>> {
    let mut generous = step.clone();
    if let Step::Top(top) = &mut generous {
        // One more shows whether there is a tie.
        top.count += 1;
    }
    if made.table.rows * 2 > sampled.rows {
        room_for(&made.table, sampled)?;
    }
    let (like, mut rows, mut most) = (reading.input.table, 0, sampled.rows);
    let mut all = Appender::like(like, 0);
    reading.each(stream, &mut |batch| {
        rows += batch.rows;
        all.push(&reading.run_on(&generous, batch)?.table)?;
        if all.rows > most {
            let so_far = std::mem::replace(&mut all, Appender::like(like, 0)).finish();
            all.push(&reading.run_on(&generous, &so_far)?.table)?;
            most = most.max(2 * all.rows);
        }
        too_large_to_hold(all.bytes() as f64, GATHERED_BYTES)
    })?;
    let mut whole = reading.run_on(step, &all.finish())?;
    for note in whole
        .result
        .notes
        .iter_mut()
        .filter(|_| matches!(step, Step::Top(_)))
    {
        note.text.insert_str(0, "At least ");
    }
    let summary = format!(
        "{} → {}",
        notebook::format::count(rows),
        counted(whole.table.rows, "row")
    );
    Ok(Some(whole.says(summary)))
}

/// For a step that makes a table of its own from the columns that its form names.
pub fn read_columns(
    step: &Step,
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Option<Made>> {
    let mut like = reading.input.table.clone();
    if step.effect().reads != Reads::All {
        like.columns
            .retain(|column| reading.reads.contains(&column.name));
    }
    // One that names none may choose its own.
    if like.columns.is_empty() {
        like = reading.input.table.clone();
    }
    reading
        .run_on(step, &gathered(&like, sampled, stream, reading)?)
        .map(Some)
}

fn add_read(node: &Node, table: usize, columns: &mut Option<Vec<usize>>) {
    if let Op::Read(Source::Table(at), read) = &node.op
        && *at == table
    {
        columns
            .get_or_insert_default()
            .extend(read.iter().map(|(id, _)| *id as usize));
    }
    for input in &node.inputs {
        add_read(input, table, columns);
    }
}

/// A query, on all rows of the columns that its plan reads.
pub fn query(
    step: &Step,
    made: &Made,
    samples: &[Option<&Sampled>],
    reading: &Reading,
) -> Result<Option<Made>> {
    let (input, plan) = (
        reading.input,
        made.query.as_ref().expect("a query has a plan"),
    );
    let mut all = vec![Other {
        id: String::new(),
        table: input.table.clone(),
    }];
    all.extend_from_slice(input.others);
    for (at, (Other { table, .. }, sampled)) in all.iter_mut().zip(samples).enumerate() {
        let mut read = None;
        for node in plan.parts.iter().flatten().chain([&plan.root]) {
            add_read(node, at, &mut read);
        }
        let (
            Some(read),
            Some(
                sampled @ Sampled {
                    stream: Some(stream),
                    ..
                },
            ),
        ) = (read, sampled)
        else {
            continue;
        };
        let wanted = table
            .columns
            .iter()
            .enumerate()
            .filter(|(at, _)| read.contains(at));
        let like = table.with_columns(wanted.map(|(_, column)| column.clone()).collect());
        let whole = gathered(&like, sampled, stream, reading)?;
        // The others are never read, and only keep their names and places.
        for column in &mut table.columns {
            *column = whole
                .find(&column.name)
                .cloned()
                .unwrap_or_else(|| column.take(vec![]));
        }
        table.rows = whole.rows;
    }
    reading
        .run(
            step,
            Input {
                table: &all[0].table,
                others: &all[1..],
                ..input
            },
        )
        .map(Some)
}
