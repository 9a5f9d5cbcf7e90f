//! Ways for the target, or the test rows, to reach what a model learns from.

mod ancestry;
mod in_lineage;
mod in_values;
mod leak;
mod test_rows;

use crate::wish::Wish;
pub use leak::{Leak, Suspects};
use learn::Target;
use recipe::lineage::Lineage;

/// All that the lineage and the training rows show. A feature is named once.
pub fn find(wish: &Wish, lineage: &Lineage, mut suspects: Suspects, target: &Target) -> Vec<Leak> {
    let mut leaks = test_rows::find(wish, lineage, &suspects);
    leaks.extend(in_lineage::find(wish, lineage, &mut suspects, target));
    leaks.extend(in_values::find(wish, &mut suspects, target));
    leaks
}
