//! Files that are too large to hold. A source gives a sample, and every step runs on that first.
//! Those that come to a small result then go through the whole file, a batch at a time.

mod condensing;
mod gathering;
mod source;
mod stream;

pub use source::source;

use notebook::Result;
use notebook::format::count;
use notebook::result::Note;
use notebook::steps::{Rows, Step};
use recipe::sampled::{Coverage, Sampled, Stream};
use recipe::{Input, Made, Outcome};
use stream::Reading;
use table::limits::needs_a_sample;

/// Runs a step, on tables of which some may be samples. `samples` has an entry for its input, and
/// then one for each other table. `reads` gives the input's columns that its form names.
pub fn run(
    step: &Step,
    input: Input,
    samples: &[Option<&Sampled>],
    reads: &dyn Fn() -> Result<Vec<String>>,
) -> Result<Outcome> {
    let Some(sampled) = samples.iter().copied().flatten().next() else {
        return (input.run)(step, input);
    };
    let on_the_sample = match (input.run)(step, input)? {
        Outcome::Done(made) if samples.iter().flatten().all(|each| each.stream.is_some()) => *made,
        other => return Ok(other),
    };
    // Only a query can read a large table that is not its input.
    let stream = samples[0]
        .and_then(|own| own.stream.as_ref())
        .filter(|_| samples[1..].iter().all(Option::is_none));
    let reading = Reading::new(input, reads()?);
    let whole = match (step, stream) {
        (Step::Sql(_), _) => gathering::query(step, &on_the_sample, samples, &reading),
        (_, None) => Ok(None),
        (_, Some(stream)) if stream::is_row_wise(step, &on_the_sample) => {
            let stream = stream::extended(stream, step, &on_the_sample, input);
            match unless_too_large(gathering::narrowed(
                step,
                &on_the_sample,
                sampled,
                &stream,
                &reading,
            ))? {
                None => return Ok(going_on(on_the_sample, sampled, stream).into()),
                whole => Ok(whole),
            }
        }
        (_, Some(stream)) => summarised(step, &on_the_sample, sampled, stream, &reading),
    };
    let Some(mut made) = unless_too_large(whole)? else {
        return Ok(on_the_sample.into());
    };
    made.coverage = Coverage::All;
    let all = Note::plain(format!(
        "From all {} rows of the file.",
        count(sampled.file_rows)
    ));
    made.result
        .notes
        .splice(..0, [all].into_iter().chain(reading.warnings()));
    Ok(made.into())
}

fn unless_too_large(made: Result<Option<Made>>) -> Result<Option<Made>> {
    match made {
        Err(problem) if needs_a_sample(&problem) => Ok(None),
        other => other,
    }
}

/// A row-wise step's result on the sample, from which the steps below can still reach all rows.
fn going_on(mut made: Made, sampled: &Sampled, stream: Stream) -> Made {
    let text = format!(
        "This shows {}. Groups, counts, tops and charts below use them all.",
        sampled.described()
    );
    made.result.notes.insert(0, Note::plain(text));
    let stream = Some(stream);
    made.coverage = Coverage::Sample(Sampled { stream, ..*sampled });
    made
}

/// `None` if the step cannot run over all rows.
fn summarised(
    step: &Step,
    on_the_sample: &Made,
    sampled: &Sampled,
    stream: &Stream,
    reading: &Reading,
) -> Result<Option<Made>> {
    if let Some(made) = condensing::run(step, sampled, stream, reading)? {
        return Ok(Some(made));
    }
    match step {
        Step::Top(_) | Step::RemoveDuplicates(_) => {
            gathering::picked(step, on_the_sample, sampled, stream, reading)
        }
        _ if step.effect().rows == Rows::Combines => {
            gathering::read_columns(step, sampled, stream, reading)
        }
        _ => Ok(None),
    }
}
