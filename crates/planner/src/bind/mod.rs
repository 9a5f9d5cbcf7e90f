//! From a query's tree to a first plan, in which every name is a slot.

mod binder;
mod expressions;
mod from;
mod grouping;
mod query;
mod scope;
mod select;
mod stage;
mod subqueries;

use binder::Binder;
use notebook::Result;
use notebook::expr::Query;
use notebook::plan::{Offered, Plan};

pub fn bound(query: &Query, source: &str, tables: &[Offered]) -> Result<Plan> {
    let mut binder = Binder::new(source, tables);
    let rows = binder.query(query)?;
    Ok(Plan {
        portable: binder.is_portable.then(|| query.clone()),
        parts: binder.parts,
        root: rows.node,
        columns: rows.columns,
    })
}
