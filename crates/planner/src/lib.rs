//! Turns the tree of a query into a plan. It sees names and types, and no rows.
//!
//! `bind` resolves names and makes every subquery a part or a join. `rewrite` then moves tests down
//! and drops what nothing reads.

mod bind;
mod decimals;
mod domain;
mod nodes;
mod rewrite;

use notebook::Result;
use notebook::expr::Query;
use notebook::plan::{Offered, Plan};

/// The plan of a query over some tables. `source` is the text that it was parsed from.
pub fn plan(query: &Query, source: &str, tables: &[Offered]) -> Result<Plan> {
    Ok(rewrite::improved(bind::bound(query, source, tables)?))
}
