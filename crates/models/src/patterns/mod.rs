//! Ways in which rows are not independent, so that a split at random would flatter a model.

mod drift;
mod repeats;
mod subjects;
mod survey;

pub use drift::offer_a_forecast;
pub use survey::{Pattern, Survey};

/// Those of a table, in the order in which they claim the split.
pub fn find(survey: &Survey) -> Vec<Pattern> {
    [
        subjects::find(survey),
        drift::find(survey),
        repeats::find(survey),
    ]
    .into_iter()
    .flatten()
    .collect()
}
